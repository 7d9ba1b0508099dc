"""Finds and runs the `slackline` command."""

from __future__ import annotations

import contextlib
import importlib.metadata
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ._spelling import spelt

# Its input ends without a line if Python dies, in whatever way. It then stops the command.
GUARD = 'read -r _ || kill "$0"'
# The first two are keywords of Python, and the third is what an experiment calls it.
_OTHER_NAMES = {"for_": "for", "from_": "from", "parameters": "param"}


class SlacklineError(Exception):
    """The command failed. This is its message."""


class InputError(SlacklineError, ValueError):
    """The input was refused."""


class RunError(SlacklineError, RuntimeError):
    """A run failed."""


def binary() -> str:
    """The one that `SLACKLINE_BINARY` names, the wheel's own, or the one on the search path."""
    if chosen := os.environ.get("SLACKLINE_BINARY"):
        return chosen
    try:
        files = importlib.metadata.files("slackline") or []
    except importlib.metadata.PackageNotFoundError:
        files = []
    # After `pip install --target`, the list of files has it where it is not.
    beside = Path(__file__).parent.parent / "bin" / "slackline"
    own = [beside, *(file.locate() for file in files if file.name == "slackline")]
    return next(filter(os.path.isfile, map(str, own)), "slackline")


def flags(options: Mapping[str, object]) -> Iterator[str]:
    for name, value in options.items():
        flag = "--" + _OTHER_NAMES.get(name, name).replace("_", "-")
        if isinstance(value, Mapping):
            yield from (f"{flag}={key}={spelt(item)}" for key, item in value.items())
            continue
        for item in (
            value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        ):
            text = spelt(item)
            if text == "true" and not isinstance(item, str):
                yield flag
            elif isinstance(item, str) or text not in ("false", "none"):
                yield f"{flag}={text}"


def run(
    command: str,
    subjects: Iterable[str | os.PathLike[str]],
    options: Mapping[str, object],
    text: str = "",
    partly: bool = False,
) -> str:
    """The command's output for the input `text`. With `partly`, some of its runs may have failed."""
    with tempfile.TemporaryFile() as stdin, tempfile.TemporaryFile() as stdout:
        stdin.write(text.encode())
        stdin.seek(0)
        with (
            subprocess.Popen(
                [binary(), command, *flags(options), "--", *subjects],
                stdin=stdin,
                stdout=stdout,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
                env={"SLACKLINE_PYTHON": sys.executable, **os.environ},
            ) as process,
            ending_with_us(process),
        ):
            message = pass_on_until_error(process)
        stdout.seek(0)
        output = stdout.read().decode()
    if process.returncode == 0 or (partly and process.returncode == 1 and output):
        sys.stderr.write(message)
        return output
    message = message.removeprefix("error: ").strip() or f"status {process.returncode}"
    raise (InputError if process.returncode == 2 else RunError)(message)


@contextlib.contextmanager
def ending_with_us(process: subprocess.Popen[str]) -> Iterator[None]:
    """An orphaned sweep would work on unseen, and keep the next one out of its folder."""
    words = ["/bin/sh", "-c", GUARD, str(process.pid)]
    with subprocess.Popen(words, stdin=subprocess.PIPE, start_new_session=True) as guard:
        try:
            yield
        except BaseException:
            process.kill()
            raise
        finally:
            guard.communicate(b"\n")


def pass_on_until_error(process: subprocess.Popen[str]) -> str:
    """A notebook shows only what goes through `sys.stderr`. Returns the rest."""
    lines = iter(process.stderr or ())
    for line in lines:
        if line.startswith("error: "):
            return line + "".join(lines)
        sys.stderr.write(line)
    return ""
