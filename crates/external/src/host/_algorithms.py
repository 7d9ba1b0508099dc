"""Speaks the line protocol for a class."""

from __future__ import annotations

import difflib
import sys
import time
from typing import Any, TextIO

from ._importer import Sources
from ._numbers import exact
from ._parameters import Mistake, Parameters, setting_of
from .algorithm import Algorithm, Machines, _whole


class AlgorithmServer:
    def __init__(self, names: dict[str, Any], name: str, _: TextIO, replies: TextIO) -> None:
        self.kind = find(names, name)
        self.parameters = Parameters(self.kind, name)
        self.replies = replies
        self.algorithm: Algorithm
        self.machines: Machines
        self.events: list[tuple[Any, ...]] = []

    def is_randomised(self, _: Sources) -> bool:
        return bool(self.kind.randomised)

    def describe(self) -> dict[str, Any]:
        warn_of_misspellings(self.kind)
        return {"is_adversary": False}

    def hear(self, words: list[str]) -> None:
        word = words[0]
        if word == "time":
            self.machines.now = int(words[1])
        elif word == "release":
            job = self.machines._release(int(words[2]), int(words[3]), words[4])
            self.events.append((self.algorithm.on_release, job))
        elif word == "completion":
            job = self.machines._jobs[int(words[1])]
            self.machines._take_off(job.id)
            self.events.append((self.algorithm.on_completion, job, int(words[2])))
        elif word == "decide":
            self.decide()
        elif word == "start":
            setting = setting_of(words[1:])
            self.algorithm = self.kind(setting, **self.parameters.values)
            self.machines = Machines(setting.machines)
            if self.algorithm.randomised != self.kind.randomised:
                raise Mistake("`randomised` is needed before any run; set it on the class")
            print(ready(self.algorithm), file=self.replies, flush=True)

    def decide(self) -> None:
        machines, began = self.machines, time.monotonic()
        for call, *arguments in self.events:
            call(*arguments, machines)
            if time.monotonic() - began > 0.001:
                print("next", file=self.replies, flush=True)
                began = time.monotonic()
        self.events.clear()
        wake = self.algorithm.decide(machines)
        if wake is not None:
            wake = _whole(wake, "decide's time")
        machines._actions.append("done\n" if wake is None else f"done {wake}\n")
        self.replies.write("".join(machines._actions))
        self.replies.flush()
        machines._actions.clear()


def find(names: dict[str, Any], name: str) -> type[Algorithm]:
    classes = {
        key: value
        for key, value in names.items()
        if isinstance(value, type) and issubclass(value, Algorithm) and value is not Algorithm
    }
    if name in classes:
        return classes[name]
    if not classes:
        raise Mistake("no class in it derives from slackline.Algorithm; see `slackline init a.py`")
    problem = f"it has no algorithm `{name}`" if name else "the class is missing"
    raise Mistake(f"{problem}; after the file, write :{' or :'.join(classes)}")


def warn_of_misspellings(algorithm: type) -> None:
    """A misspelt `commitment` would silently leave the checker with nothing to check."""
    own = {key for kind in algorithm.__mro__ if kind not in Algorithm.__mro__ for key in vars(kind)}
    unused = [key for key in vars(Algorithm) if key not in own and not key.startswith("_")]
    for key in sorted(own - set(vars(Algorithm))):
        for meant in difflib.get_close_matches(key.lower(), unused, n=1, cutoff=0.85):
            problem = f"{algorithm.__name__} has `{key}`, which Slackline does not look at"
            print(f"warning: {problem}; did you mean `{meant}`?", file=sys.stderr, flush=True)


def ready(algorithm: Algorithm) -> str:
    commitment, migrates = algorithm.commitment, algorithm.migrates
    if commitment not in ("none", "admission", "arrival", "delta"):
        raise Mistake(
            f'commitment = {commitment!r} is unknown; use "none", "admission", "arrival" or "delta"'
        )
    if migrates not in (False, True):
        raise Mistake(f"migrates = {migrates!r} is neither True nor False")
    try:
        bound = "none" if algorithm.bound is None else exact(algorithm.bound)
    except ValueError:
        problem = f"bound = {algorithm.bound!r} is no number"
        raise Mistake(f"{problem}; set self.bound in __init__") from None
    denominator = _whole(algorithm.denominator(), "the denominator")
    promise = f"{commitment} {'yes' if migrates else 'no'} {bound}"
    return f"ready {promise} {denominator} {algorithm.bound_objective}"
