"""What an online algorithm in Python is written against."""

from __future__ import annotations

import heapq
import numbers
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from random import Random

_ONE = Fraction(1)


class _Setting(NamedTuple):
    epsilon: Fraction
    delta: Fraction | None
    machines: int


class Setting(_Setting):
    """What is known before the first job arrives. As a tuple, it is (ε, δ, m)."""

    objective: str | None = "jobs"
    """What is maximised: "jobs", "size" or "weight". None for a workload, which serves all."""
    rng: Random
    """The seeded coins of a randomised algorithm, a workload or an adversary."""

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name == "rng":
                advice = "; to draw random numbers, set `randomised = True` on your class"
            elif name in ("setting", "now", "release", "advance"):
                advice = "; to get a game, put @slackline.adversary above your function"
            else:
                advice = ""
            raise AttributeError(f"the setting has no `{name}`{advice}")


class _Job(NamedTuple):
    id: int
    release: int
    processing: int
    deadline: int


class Job(_Job):
    """A released job, with its times in ticks. `id` counts releases from 0, and orders jobs."""

    weight: Fraction = _ONE
    """What completing it is worth under the run's objective. It is no part of the tuple."""

    def __deepcopy__(self, memo: object) -> Job:
        return self


class Algorithm:
    """A scheduler that learns of each job at its release.

    Each run makes a new object. At each moment it hears of all completions, then of all releases,
    and then decides once. The keywords of `__init__` that have defaults are its parameters.
    """

    commitment: str = "none"
    """When it promises to finish a job: "none", "admission", "arrival" or "delta"."""
    migrates: bool = False
    """Whether it moves a started job to another machine."""
    bound: Fraction | float | None = None
    """Its proven competitive ratio, if it has one."""
    bound_objective: str = "jobs"
    """The objective that this ratio is proven for: "jobs", "size" or "weight"."""
    randomised: bool = False
    """Whether it draws from `setting.rng`. It is then scored by its mean over many trials."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting

    def denominator(self) -> int:
        """Every time and size of a job will be a multiple of this."""
        return 1

    def on_release(self, job: Job, machines: Machines) -> None:
        """`job` is released now."""
        raise NotImplementedError(f"{type(self).__name__} needs on_release(self, job, machines)")

    def on_completion(self, job: Job, machine: int, machines: Machines) -> None:
        """`job` has just finished on `machine`, on time or not."""

    def decide(self, machines: Machines) -> int | None:
        """Acts on this moment. May return a later time at which to be called again."""
        return None


class Machines:
    """All that an algorithm can see and do.

    Each machine runs the job of lowest priority value among those assigned to it, and preempts for
    it. Ties go to the lower id. Machines are counted from 0.
    """

    # This follows the simulator's machines, so that a question costs no message. The schedule
    # itself is made by the simulator, from `_actions`.

    def __init__(self, count: int) -> None:
        self.now = 0
        """The present time, in ticks."""
        self.count = count
        """The number of machines."""
        self._jobs: list[Job] = []
        self._remaining: list[int] = []
        # A queue's entry is (priority, id, machine). It counts while it is that job's place.
        self._places: dict[int, tuple[int, int, int]] = {}
        self._queues: list[list[tuple[int, int, int]]] = [[] for _ in range(count)]
        # Up to when each machine's work has been taken off `_remaining`.
        self._settled = [0] * count
        self._actions: list[str] = []

    def running(self, machine: int) -> Job | None:
        """The job that `machine` is processing."""
        queue = self._queues[self._machine(machine)]
        return self._jobs[queue[0][1]] if queue else None

    def remaining(self, job: Job) -> int:
        """The processing that `job` still needs."""
        place = self._places.get(self._id(job))
        if place:
            self._settle(place[2])
        return self._remaining[job.id]

    def assign(self, job: Job, machine: int, priority: int = 0) -> None:
        """Puts `job` on `machine` until it finishes or is withdrawn.

        The first time is its admission. Later times move it or change its priority.
        """
        place = (_whole(priority, "the priority"), self._id(job), self._machine(machine))
        self._actions.append(f"assign {job.id} {place[2]} {place[0]}\n")
        self._take_off(job.id)
        if self._remaining[job.id]:
            self._settle(place[2])
            self._places[job.id] = place
            heapq.heappush(self._queues[place[2]], place)

    def withdraw(self, job: Job) -> None:
        """Takes `job` off its machine, if it is on one. It keeps the processing that it has had."""
        self._take_off(self._id(job))
        self._actions.append(f"withdraw {job.id}\n")

    def _release(self, processing: int, deadline: int, weight: str) -> Job:
        job = Job(len(self._jobs), self.now, processing, deadline)
        if weight != "1":
            job.weight = Fraction(weight)
        self._jobs.append(job)
        self._remaining.append(processing)
        return job

    def _take_off(self, job: int) -> None:
        place = self._places.pop(job, None)
        if place:
            self._settle(place[2])
            queue = self._queues[place[2]]
            while queue and self._places.get(queue[0][1]) is not queue[0]:
                heapq.heappop(queue)

    def _settle(self, machine: int) -> None:
        queue = self._queues[machine]
        if queue:
            self._remaining[queue[0][1]] -= self.now - self._settled[machine]
        self._settled[machine] = self.now

    def _id(self, job: Job) -> int:
        if type(job) is Job and 0 <= job.id < len(self._jobs) and self._jobs[job.id] is job:
            return job.id
        raise ValueError(
            f"unknown job {job!r}; pass a job that on_release was given in this run, and keep "
            "your state on `self`, set up in __init__"
        )

    def _machine(self, machine: int) -> int:
        if type(machine) is not int:
            machine = _whole(machine, "the machine")
        if 0 <= machine < self.count:
            return machine
        raise ValueError(f"machine {machine} does not exist; use 0 to {self.count - 1}")


def _whole(number: object, what: str) -> int:
    if type(number) is int:
        return number
    if not isinstance(number, numbers.Rational):
        problem = f"is a {type(number).__name__}, not an int"
    elif number.denominator == 1:
        return int(number.numerator)
    else:
        problem = "falls between two ticks"
    raise TypeError(
        f"{what} {number} {problem}; round with // or math.ceil, or return the divisor from "
        "denominator() to get finer ticks"
    )
