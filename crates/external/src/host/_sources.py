"""Finds out which files a user's code consists of."""

from __future__ import annotations

import ast
import hashlib
import importlib.machinery
import importlib.util
import json
import os
import re
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from typing import Any

from ._importer import Sources

# The user's file gets a name that no other module has.
MAIN = "__algorithm__"


def read(path: str) -> tuple[str, str]:
    with open(path, "rb") as file:
        return os.path.join(os.getcwd(), path), importlib.util.decode_source(file.read())


def add_local_modules(sources: Sources, loaded: Iterable[str]) -> None:
    """Adds those that the file has `loaded`, and those that its functions may import later."""
    found = [(name, getattr(sys.modules[name], "__dict__", {}).get("__file__")) for name in loaded]
    found += [it for module in imported_by(MAIN, *sources[MAIN]) for it in located(module)]
    while found:
        name, file = found.pop()
        if name not in sources and file and is_local(file):
            sources[name] = read(file)
            found += [it for module in imported_by(name, *sources[name]) for it in located(module)]


def is_local(path: str) -> bool:
    """Whether this is a module's source, and neither Python's own nor an installed package's."""
    if not path.endswith(".py") or not os.path.isfile(path):
        return False
    installed = {"site-packages", "dist-packages"} & set(path.split(os.sep))
    standard = os.path.realpath(sysconfig.get_path("stdlib")) + os.sep
    return not installed and not os.path.realpath(path).startswith(standard)


def imported_by(name: str, path: str, text: str) -> Iterator[str]:
    """The modules that a text may import, also inside its functions."""
    package = name if path.endswith("__init__.py") else name.rpartition(".")[0]
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except SyntaxError:
        return
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level <= package.count(".") + bool(package):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def located(name: str) -> Iterator[tuple[str, str | None]]:
    """A module and the packages above it, each with its file. None of them is run."""
    parts, folders = name.split("."), sys.path
    for end, part in enumerate(parts, 1):
        spec = importlib.machinery.PathFinder.find_spec(part, folders)
        if spec is None or parts[0] == "slackline":
            return
        yield ".".join(parts[:end]), spec.origin
        folders = list(spec.submodule_search_locations or [])


def may_mention(word: str, name: str, sources: Sources) -> bool:
    """False only if `word` is nowhere but in definitions that `name` has no way to reach."""
    if any(word in text for module, (_, text) in sources.items() if module != MAIN):
        return True
    reached, unreached = {name}, ast.parse(sources[MAIN][1]).body
    while found := [it for it in unreached if getattr(it, "name", name) in reached]:
        reached.update(*(re.findall(r"\w+", ast.dump(statement)) for statement in found))
        unreached = [it for it in unreached if it not in found]
    return word in reached


def describe(sources: Sources) -> dict[str, Any]:
    """The modules, for a copy and for later processes, and their checksum."""
    texts = sorted((name, text) for name, (_, text) in sources.items())
    modules = {
        # A path need not be UTF-8, and JSON must be.
        name: {
            "file": place(name, path),
            "origin": os.fsencode(path).decode("latin-1"),
            "text": text,
        }
        for name, (path, text) in sources.items()
    }
    return {"modules": modules, "checksum": hashlib.sha256(json.dumps(texts).encode()).hexdigest()}


def from_json(modules: dict[str, dict[str, str]]) -> Sources:
    return {
        name: (os.fsdecode(module["origin"].encode("latin-1")), module["text"])
        for name, module in modules.items()
    }


def place(name: str, path: str) -> str:
    """A module's path within a copy."""
    file = os.path.basename(path)
    if name == MAIN:
        return file
    return name.replace(".", "/") + ("/__init__.py" if file == "__init__.py" else ".py")
