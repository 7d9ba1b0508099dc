"""Imports modules from their texts, whatever has become of their files.

The binary runs this with `python -c`, and sends the host's own modules as a line of JSON.
"""

from __future__ import annotations

import sys

if __name__ == "__main__":
    # The current folder must not shadow the modules below.
    sys.path[:] = [folder for folder in sys.path if folder]

import importlib.machinery
import importlib.util
import json
import linecache
import types
from typing import Any

# For each module's name: its path and its text.
Sources = dict[str, tuple[str, str]]


class Importer:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources

    def find_spec(self, name: str, path: object = None, target: object = None) -> Any:
        if name not in self.sources:
            return None
        file, text = self.sources[name]
        # Tracebacks then quote what ran.
        linecache.cache[file] = (len(text), None, [it + "\n" for it in text.split("\n")], file)

        class Loader(importlib.machinery.SourceFileLoader):
            def get_code(self, fullname: str | None) -> types.CodeType:
                return compile(text, file, "exec", dont_inherit=True)

        return importlib.util.spec_from_file_location(name, file, loader=Loader(name, file))


class BareFolders(Importer):
    """The last resort for a package without `__init__.py`, whose folder may be gone."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> Any:
        is_package = any(module.startswith(name + ".") for module in self.sources)
        return importlib.machinery.ModuleSpec(name, None, is_package=True) if is_package else None


class ScriptName(str):
    """`sys.argv[0]`, which brings the modules along when it is pickled.

    `multiprocessing` and `joblib` send `sys.argv` to a new interpreter before anything else.
    """

    sources: Sources

    def __reduce__(self) -> tuple[Any, ...]:
        call = "exec(text, space) or space['install'](sources, script)"
        text, space = self.sources["slackline._importer"][1], {"__name__": "slackline._importer"}
        names = {"text": text, "space": space, "sources": self.sources, "script": str(self)}
        return eval, (call, names)


def install(sources: Sources, script: str) -> ScriptName:
    """Also modules that are added to `sources` later are found. Returns the new `sys.argv[0]`."""
    sys.meta_path[:] = [Importer(sources), *sys.meta_path, BareFolders(sources)]
    name = ScriptName(script)
    name.sources = sources
    return name


def start() -> None:
    task = json.loads(sys.stdin.buffer.readline())
    sources = {
        name: ("<slackline>/" + (name.partition(".")[2] or "__init__") + ".py", text)
        for name, text in task["host"].items()
    }
    sys.argv[:] = [install(sources, sys.argv[1])]
    importlib.import_module("slackline._main").main(task, sources)


if __name__ == "__main__":
    start()
