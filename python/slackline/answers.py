"""The commands' JSON as plain objects. Times are exact, and machines count from 1."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Bracket(NamedTuple):
    """The optimum lies between these two, and is proven if they are equal."""

    lower: int | Fraction
    upper: int | Fraction


@dataclass(frozen=True)
class _Asked:
    objective: str = field(init=False, repr=False)
    speed: Fraction = field(init=False, repr=False)
    seed: int = field(init=False, repr=False)


@dataclass(frozen=True)
class _Score:
    """Of a randomised algorithm, `value` is the mean, and `completed` that of the first trial."""

    value: int | Fraction = field(init=False)
    parameters: dict[str, Fraction | str] = field(init=False, repr=False)
    trials: int = field(init=False, repr=False)
    completed_mean: float = field(init=False, repr=False)
    completed_mean_lower: float | None = field(init=False, repr=False)
    completed_mean_upper: float | None = field(init=False, repr=False)
    bound_source: str | None = field(init=False, repr=False)


@dataclass(frozen=True)
class Piece:
    """An interval in which a machine processes a job."""

    job: str
    machine: int
    start: Fraction
    end: Fraction


@dataclass(frozen=True)
class Admission:
    """When a job was taken. The last three fields are the blocking algorithm's."""

    job: str
    machine: int
    time: Fraction
    completion: Fraction | None
    parent: str | None
    interval_end: Fraction | None
    blocking: list[list[Fraction]] | None


@dataclass(frozen=True)
class Simulation(_Asked, _Score):
    """One checked run of an online algorithm."""

    algorithm: str
    epsilon: Fraction
    delta: Fraction | None
    delta_effective: Fraction | None
    machines: int
    guaranteed: bool
    jobs: int
    completed: int
    late: int
    admissions: list[Admission] = field(repr=False)
    schedule: list[Piece] = field(repr=False)
    bound: float | None = field(init=False, repr=False)
    sharp_bound: float | None = field(init=False, repr=False)


@dataclass(frozen=True)
class Optimum:
    """The bracket of the optimum, and a schedule that is worth `lower`."""

    lower: int | Fraction
    upper: int | Fraction
    lower_method: str
    upper_method: str
    schedule: list[Piece] = field(repr=False)
    objective: str = field(init=False, repr=False)
    certified_upper: int | Fraction | None = field(init=False, repr=False)


@dataclass(frozen=True)
class Entry(_Score):
    """One algorithm in a comparison. A ratio is a Fraction, or else `math.inf`."""

    algorithm: str
    commitment: str
    migrates: bool
    completed: int
    late: int
    opt_lower: int | Fraction
    opt_upper: int | Fraction
    ratio_lower: Fraction | float
    ratio_upper: Fraction | float
    bound: float | None
    sharp_bound: float | None
    exceeds_bound: bool = field(init=False, repr=False)


@dataclass(frozen=True)
class Comparison(_Asked):
    """Every algorithm on one instance, by name. `failed` has the reasons of those that failed."""

    epsilon: Fraction
    delta: Fraction | None
    machines: int
    jobs: int
    optimum: Bracket
    migratory_optimum: Bracket
    algorithms: dict[str, Entry]
    failed: dict[str, str]
    left_out: list[str] = field(init=False, repr=False)


def _from_json(kind: type[T], json: dict[str, Any]) -> T:
    known = fields(kind)  # type: ignore[arg-type]
    answer = kind(**{it.name: _field(it.name, json) for it in known if it.init})
    # Fields that a release adds stay out of the constructor, whose order must not change.
    vars(answer).update((it.name, _field(it.name, json)) for it in known if not it.init)
    return answer


def _field(name: str, json: dict[str, Any]) -> Any:
    value: Any = json.get(name)
    if name in ("ratio_lower", "ratio_upper"):
        if gained := Fraction(json["value"]):
            return Fraction(json[name.replace("ratio", "opt")]) / gained
        return math.inf if value is None else Fraction(value)
    return _READERS[name](value) if name in _READERS and value is not None else value


def _worth(number: int | str) -> int | Fraction:
    exact = Fraction(number)
    return exact.numerator if exact.denominator == 1 else exact


def _parameter(text: str) -> Fraction | str:
    try:
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        return text


_READERS: dict[str, Any] = {
    **dict.fromkeys(("epsilon", "delta", "delta_effective", "speed"), Fraction),
    **dict.fromkeys(
        ("value", "lower", "upper", "certified_upper", "opt_lower", "opt_upper"), _worth
    ),
    **dict.fromkeys(("start", "end", "time", "completion", "interval_end"), Fraction),
    **dict.fromkeys(
        ("optimum", "migratory_optimum"),
        lambda ends: Bracket(_worth(ends["lower"]), _worth(ends["upper"])),
    ),
    "parameters": lambda values: {name: _parameter(text) for name, text in values.items()},
    "blocking": lambda parts: [[Fraction(time) for time in part] for part in parts],
    "schedule": lambda pieces: [_from_json(Piece, it) for it in pieces],
    "admissions": lambda admissions: [_from_json(Admission, it) for it in admissions],
    "algorithms": lambda entries: {it["algorithm"]: _from_json(Entry, it) for it in entries},
    "failed": lambda failures: {it["algorithm"]: it["reason"] for it in failures},
}
