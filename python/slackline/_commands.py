"""One function for each command."""

from __future__ import annotations

import csv
import io
import json
import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._binary import run
from ._spelling import TIMES, as_csv
from .answers import Comparison, Optimum, Simulation, _from_json
from .results import Results

if TYPE_CHECKING:
    # An instance file, a DataFrame, or a (release, processing, deadline) for each job.
    Jobs = str | os.PathLike[str] | Iterable[Any]

_GENERATE_FLAGS = (
    *("machines", "delta", "objective", "seed", "call_limit"),
    *("algorithm", "param", "beta", "gamma", "speed", "trials"),
)


def simulate(jobs: Jobs, algorithm: str = "blocking", **options: object) -> Simulation:
    """Runs one algorithm: `simulate([(0, 2, 3)], "mine.py:Patient", machines=2)`."""
    return _from_json(Simulation, _answer("simulate", jobs, {"algorithm": algorithm, **options}))


def opt(jobs: Jobs, **options: object) -> Optimum:
    """Brackets the offline optimum: `opt("jobs.csv", machines=2, migration=True)`."""
    return _from_json(Optimum, _answer("opt", jobs, options))


def compare(jobs: Jobs, **options: object) -> Comparison:
    """Runs every built-in algorithm, and yours: `compare(jobs, algorithm="mine.py:Patient")`."""
    return _from_json(Comparison, _answer("compare", jobs, options, partly=True))


def generate(
    family: str,
    epsilon: Fraction | float | str,
    *,
    keys: Mapping[str, object] | None = None,
    **options: object,
) -> list[tuple[Fraction, ...]]:
    """One instance of a family, with its keys: `generate("poisson", 0.5, machines=2, jobs=100)`.

    A job is (release, processing, deadline), and then its weight if it has one. `keys` is for
    those keys that have the name of a flag.
    """
    options = _as_flags(options)
    flags = {name: options.pop(name) for name in _GENERATE_FLAGS if name in options}
    flags.update(epsilon=epsilon, output="-", set={**options, **(keys or {})})
    rows = csv.DictReader(io.StringIO(run("generate", family, flags)))
    columns = [name for name in (*TIMES, "weight") if name in (rows.fieldnames or ())]
    return [tuple(Fraction(row[name]) for name in columns) for row in rows]


def sweep(
    path: str | os.PathLike[str], out: str | os.PathLike[str] | None = None, **options: object
) -> Results:
    """Runs or resumes an experiment. A run that fails is a row with the status "failed"."""
    folder = Path("out", Path(path).stem) if out is None else out
    run("sweep", os.fspath(path), {"out": os.fspath(folder), **_as_flags(options)}, partly=True)
    return Results(folder)


def _answer(command: str, jobs: Jobs, options: Mapping[str, object], partly: bool = False) -> Any:
    file, text = (
        (os.fspath(jobs), "") if isinstance(jobs, (str, os.PathLike)) else ("-", as_csv(jobs))
    )
    return json.loads(run(command, file, {**_as_flags(options), "json": True}, text, partly))


def _as_flags(options: Mapping[str, object]) -> dict[str, object]:
    """`for` is a keyword of Python, and `parameters` is what an experiment calls `--param`."""
    flags = {"for_": "for", "parameters": "param"}
    return {flags.get(name, name): value for name, value in options.items()}
