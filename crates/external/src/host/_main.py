"""Loads a user's file, and answers Slackline's requests until there are no more."""

from __future__ import annotations

import atexit
import contextlib
import gc
import importlib
import io
import json
import os
import signal
import sys
import traceback
from typing import Any, NoReturn, TextIO

from . import _sources
from ._algorithms import AlgorithmServer
from ._families import FamilyServer
from ._importer import Sources
from ._parameters import Mistake


class Stopped(BaseException):
    """SIGTERM has come: the call has had its time, or a batch system is ending the job."""


def main(task: dict[str, Any], importable: Sources) -> None:
    # The protocol gets descriptors of its own, so that not even C code can print into it.
    requests = os.fdopen(os.dup(0), encoding="utf-8")
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="replace")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGTERM, stop)
    os.register_at_fork(after_in_child=lambda: signal.signal(signal.SIGTERM, signal.SIG_DFL))
    atexit.register(flush_files)
    try:
        serve(task, importable, requests, replies)
    except BaseException as error:  # noqa: BLE001
        with contextlib.suppress(OSError):
            print("error", explain(error).replace("\n", "\x1f"), file=replies, flush=True)
        sys.exit(128 + signal.SIGTERM if isinstance(error, Stopped) else 1)
    finally:
        # A thread of the user's may keep the interpreter from ever reaching its exit.
        flush_files()


def serve(task: dict[str, Any], importable: Sources, requests: TextIO, replies: TextIO) -> None:
    sent = _sources.from_json(task["modules"])
    sources = sent or {_sources.MAIN: _sources.read(str(sys.argv[0]))}
    importable.update(sources)
    sys.path.insert(0, os.path.dirname(sources[_sources.MAIN][0]))
    known = set(sys.modules)
    names = vars(importlib.import_module(_sources.MAIN))
    if not sent:
        _sources.add_local_modules(sources, set(sys.modules) - known)
        importable.update(sources)

    kind = AlgorithmServer if task["role"] == "algorithm" else FamilyServer
    server = kind(names, task["name"], requests, replies)
    randomised = "randomised\n" * server.is_randomised(sources)
    replies.write(f"\nslackline 2\n{server.parameters.declaration()}{randomised}done\n")
    replies.flush()
    for line in requests:
        if line == "describe\n":
            description = _sources.describe(sources)
            print(json.dumps({**description, **server.describe()}), file=replies, flush=True)
        elif line.startswith("parameter "):
            server.parameters.hear(line)
        else:
            server.hear(line.split())


def explain(error: BaseException) -> str:
    """The error, then the traceback through the user's code."""
    if isinstance(error, Mistake):
        return str(error)
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith("<")]
    if isinstance(error, Stopped):
        return "".join(["It was here:\n", *report.stack.format()]).rstrip()
    *details, _ = lines = list(report.format())
    return "".join([lines[-1], *details]).rstrip()


def stop(number: int, frame: object) -> NoReturn:
    raise Stopped


def flush_files() -> None:
    """Python loses what is buffered for a file that a cycle of references holds at its exit."""
    for file in gc.get_objects():
        if issubclass(type(file), (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)):
            with contextlib.suppress(OSError, ValueError):
                file.flush()
