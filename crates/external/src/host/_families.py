"""Runs a workload or an adversary. `family/mod.rs` lists the lines that it writes."""

from __future__ import annotations

import contextlib
import inspect
import numbers
import os
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from typing import Any, TextIO

from ._importer import Sources
from ._parameters import Mistake, Parameters, setting_of
from ._sources import MAIN, may_mention
from .algorithm import Setting
from .workload import _ADVERSARY_MARK, Game, Released, _job_line, _numbers_of

SCHEDULE = "return nothing, or the offline schedule as {job: machine} or as a list of jobs"


class FamilyServer:
    def __init__(self, names: dict[str, Any], name: str, requests: TextIO, replies: TextIO) -> None:
        self.name, self.requests, self.replies = name, requests, replies
        self.function = find(names, name)
        self.is_adversary = hasattr(self.function, _ADVERSARY_MARK)
        self.parameters = Parameters(self.function, name)
        if self.is_adversary and inspect.isgeneratorfunction(self.function):
            raise Mistake("an adversary does not yield its jobs; call game.release for each")

    def is_randomised(self, sources: Sources) -> bool:
        return may_mention("rng", self.name, sources)

    def describe(self) -> dict[str, Any]:
        return {"is_adversary": self.is_adversary}

    def hear(self, words: list[str]) -> None:
        setting = setting_of(words[1:])
        with silenced() if words[0] == "repeat" else contextlib.nullcontext():
            jobs, schedule = self.play(setting) if self.is_adversary else self.generate(setting)
        for job, machine in assignment(schedule, jobs, setting.machines).items():
            self.replies.write(f"offline {job} {machine}\n")
        print("done", file=self.replies, flush=True)

    def play(self, setting: Setting) -> tuple[int, object]:
        """The number of jobs, and what the function returned."""
        game = Game(setting, self.replies.write, self.ask)
        schedule = self.function(game, **self.parameters.values)
        return len(game._jobs), schedule

    def ask(self, question: str) -> str:
        self.replies.write(question)
        self.replies.flush()
        answer = self.requests.readline()
        if not answer:
            raise SystemExit
        return answer.strip()

    def generate(self, setting: Setting) -> tuple[int, object]:
        """The number of jobs, and what the generator returned."""
        made = self.function(setting, **self.parameters.values)
        if not isinstance(made, Iterable):
            raise Mistake("it gave no jobs; for each, `yield release, processing, deadline`")
        jobs, count, stretch = iter(made), 0, 1 + setting.epsilon
        while True:
            try:
                job = next(jobs)
            except StopIteration as end:
                return count, end.value
            count += 1
            try:
                self.replies.write(_job_line(*_numbers_of(job, stretch)))
            except (TypeError, ValueError) as error:
                error.args = (f"job j{count}: {error}",)
                # The traceback then shows the `yield`.
                if isinstance(jobs, Generator):
                    jobs.throw(error)
                raise


def find(names: dict[str, Any], name: str) -> Callable[..., Any]:
    found = names.get(name)
    if callable(found) and not isinstance(found, type):
        return found  # type: ignore[no-any-return]
    functions = [
        key
        for key, value in names.items()
        if inspect.isfunction(value) and value.__module__ == MAIN and not key.startswith("_")
    ]
    problem = f"it has no function `{name}`" if name else "the function is missing"
    if not functions:
        raise Mistake(f"{problem}; a workload is a function that yields jobs")
    raise Mistake(f"{problem}; after the file, write :{' or :'.join(functions)}")


def assignment(schedule: object, jobs: int, machines: int) -> dict[int, int]:
    """The machine of each job in what a function has returned."""
    if schedule is None:
        return {}
    if not isinstance(schedule, Iterable) or isinstance(schedule, (str, Released)):
        raise Mistake(f"it returned {schedule!r}; {SCHEDULE}")
    pairs = schedule.items() if isinstance(schedule, Mapping) else ((job, 0) for job in schedule)
    return {
        index(job.id if isinstance(job, Released) else job, "job", jobs): index(
            machine, "machine", machines
        )
        for job, machine in pairs
    }


def index(number: object, what: str, count: int) -> int:
    if isinstance(number, numbers.Integral) and 0 <= int(number) < count:
        return int(number)
    problem = f"its offline schedule has the {what} {number!r}, which is not among 0 to {count - 1}"
    raise Mistake(f"{problem}; {SCHEDULE}")


@contextlib.contextmanager
def silenced() -> Iterator[None]:
    """What a function prints when it is only repeated has been seen already."""
    kept, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(nowhere, 1)
        os.dup2(nowhere, 2)
        yield
    finally:
        os.dup2(kept, 1)
        os.dup2(kept, 2)
        os.close(kept)
        os.close(nowhere)
