"""What a workload or an adversary in Python is written against."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, SupportsFloat, TypeVar

from ._numbers import is_float, rounded, rounding_error
from .algorithm import _ONE, Setting

_Function = TypeVar("_Function", bound=Callable[..., Any])
_ADVERSARY_MARK = "_is_slackline_adversary"


def adversary(function: _Function) -> _Function:
    """Marks a function as an adversary. It is called with a `Game`, and with its keywords."""
    setattr(function, _ADVERSARY_MARK, True)
    return function


class Released(NamedTuple):
    """An adversary's job, with its times in the instance's unit. `id` counts releases from 0."""

    id: int
    release: Fraction
    processing: Fraction
    deadline: Fraction
    weight: Fraction

    def __hash__(self) -> int:
        return self.id


class Game:
    """A run in progress, in which an adversary watches the algorithm and chooses the next job."""

    def __init__(
        self, setting: Setting, tell: Callable[[str], object], ask: Callable[[str], str]
    ) -> None:
        self.setting = setting
        """ε, δ, m and the objective, and `rng` for the adversary's own coins."""
        self._tell, self._ask = tell, ask
        self._stretch = 1 + setting.epsilon
        self._now = Fraction(0)
        self._jobs: list[Released] = []

    @property
    def now(self) -> Fraction:
        """The present time. It starts at 0, and `advance` moves it."""
        return self._now

    def release(
        self,
        processing: SupportsFloat,
        deadline: SupportsFloat,
        weight: SupportsFloat | None = None,
    ) -> Released:
        """Releases a job now. It needs the slack ε."""
        now, size, due, worth = _numbers_of(
            (self._now, processing, deadline, weight), self._stretch
        )
        if not size:
            raise ValueError(
                "a job of size 0 is never shown to the algorithm; give a positive size"
            )
        self._tell(_job_line(now, size, due, worth))
        self._jobs.append(
            Released(len(self._jobs), now, size, due, _ONE if worth is None else worth)
        )
        return self._jobs[-1]

    def advance(self, time: SupportsFloat) -> None:
        """Lets the algorithm run until `time`. It decides at `time` after the releases there."""
        then = rounded(time, "time")
        if then >= self._now:
            self._now = then
        elif not (is_float(time) and self._now - then <= rounding_error(self._now)):
            raise ValueError(
                f"the time {then} is before game.now = {self._now}; give a point in time, such as "
                "game.now + 1"
            )

    def admitted(self, job: Released) -> bool:
        """Whether the algorithm has taken `job`. It first decides on the jobs released just now."""
        return self._ask(f"admitted {self._id(job)} {self._now!s}\n") == "true"

    def remaining(self, job: Released) -> Fraction:
        """How much of the size of `job` the algorithm has yet to process."""
        above, _, below = self._ask(f"remaining {self._id(job)} {self._now!s}\n").partition("/")
        return Fraction(int(above), int(below or 1))

    def restart(self) -> None:
        """Forgets all jobs, and begins again at time 0. Only the last game is the instance."""
        self._tell("restart\n")
        self._now, self._jobs = Fraction(0), []

    def _id(self, job: Released) -> int:
        if type(job) is Released and job.id < len(self._jobs) and self._jobs[job.id] is job:
            return job.id
        raise ValueError(f"unknown job {job!r}; pass one that game.release returned in this game")


def _numbers_of(
    job: Any, stretch: Fraction
) -> tuple[Fraction, Fraction, Fraction, Fraction | None]:
    """A job's exact release, size, deadline and weight. Its window must be `stretch` times its size."""
    if not hasattr(job, "__len__") or isinstance(job, (str, dict)) or len(job) not in (3, 4):
        raise TypeError(
            f"{job!r} is no job; give release, processing, deadline, and perhaps a weight"
        )
    given = tuple(job)
    release, size = rounded(given[0], "release"), rounded(given[1], "processing time")
    deadline = rounded(given[2], "deadline")
    weight = None if len(given) == 3 or given[3] is None else rounded(given[3], "weight")
    for what, number in ("release", release), ("processing time", size), ("weight", weight):
        if number is not None and number.numerator < 0:
            raise ValueError(f"the {what} {_shown(number)} is negative; use 0 or more")
    if _lacks_slack(release, size, deadline, stretch):
        earliest = release + stretch * size
        is_rounding = any(map(is_float, given[:3])) and (
            earliest - deadline <= (2 + stretch) * rounding_error(earliest)
        )
        if not is_rounding:
            raise ValueError(
                f"the deadline {_shown(deadline)} leaves less slack than ε = {_shown(stretch - 1)}; "
                f"use release + (1 + setting.epsilon) * processing = {_shown(earliest)}, or later"
            )
        deadline = earliest
    return release, size, deadline, weight


def _lacks_slack(release: Fraction, size: Fraction, deadline: Fraction, stretch: Fraction) -> bool:
    """`deadline < release + stretch * size` in ints, which are several times as fast."""
    (r, r_below), (p, p_below) = release.as_integer_ratio(), size.as_integer_ratio()
    (d, d_below), (s, s_below) = deadline.as_integer_ratio(), stretch.as_integer_ratio()
    return (d * r_below - r * d_below) * s_below * p_below < s * p * r_below * d_below


def _job_line(
    release: Fraction, size: Fraction, deadline: Fraction, weight: Fraction | None
) -> str:
    return f"job {release!s} {size!s} {deadline!s}{'' if weight is None else f' {weight!s}'}\n"


def _shown(number: Fraction) -> str:
    return str(number) if number.denominator < 1000 else str(float(number))
