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
from .answers import Bracket, Comparison, Optimum, Simulation, _from_json, _worth
from .results import Results

if TYPE_CHECKING:
    # An instance file, a DataFrame, or a (release, processing, deadline) for each job.
    Jobs = str | os.PathLike[str] | Iterable[Any]

_GENERATE_FLAGS = (
    *("machines", "delta", "objective", "seed", "call_limit"),
    *("algorithm", "sweep", "param", "parameters", "beta", "gamma", "speed", "trials"),
)


def simulate(jobs: Jobs, algorithm: str = "blocking", **options: object) -> Simulation:
    """Runs one algorithm: `simulate([(0, 2, 3)], "mine.py:Reserve", parameters={"kappa": 3})`."""
    return _from_json(Simulation, _answer("simulate", jobs, {"algorithm": algorithm, **options}))


def opt(jobs: Jobs, **options: object) -> Optimum:
    """Brackets the offline optimum: `opt("jobs.csv", machines=2, migration=True)`."""
    return _from_json(Optimum, _answer("opt", jobs, options))


def verify(subject: Jobs, proof: str | os.PathLike[str] | None = None) -> dict[str, Any]:
    """Checks a certificate, `verify(jobs, "jobs.proof")`, or a sweep's folder, `verify("out/x")`.

    It returns the fields of `--json`, and raises `RunError` if anything is refused.
    """
    file, text = _file_or_text(subject)
    answer = json.loads(run("verify", [file, *filter(None, [proof])], {"json": True}, text))
    return {name: _worth(it) if name in Bracket._fields else it for name, it in answer.items()}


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
    flags = {name: options.pop(name) for name in _GENERATE_FLAGS if name in options}
    flags.update(epsilon=epsilon, set={**options, **(keys or {})})
    return _instance("generate", [family], flags)


def search(
    epsilon: Fraction | float | str, from_: Jobs | None = None, **options: object
) -> list[tuple[Fraction, ...]]:
    """The worst instance that is found: `search(1, algorithm="region", against="edf")`.

    If the algorithm fails on it, the jobs are still returned, and the reason is printed.
    """
    file, text = (None, "") if from_ is None else _file_or_text(from_)
    return _instance("search", [], {"epsilon": epsilon, "from": file, **options}, text, partly=True)


def instance(folder: str | os.PathLike[str], row: int) -> list[tuple[Fraction, ...]]:
    """The jobs behind a row of a sweep: `instance(results.folder, results[16]["row"])`."""
    return _instance("instance", [folder, str(row)], {})


def sweep(
    path: str | os.PathLike[str], out: str | os.PathLike[str] | None = None, **options: object
) -> Results:
    """Runs or resumes an experiment. A run that fails is a row with the status "failed"."""
    folder = Path("out", Path(path).stem) if out is None else out
    run("sweep", [path], {"out": folder, **options}, partly=True)
    return Results(folder)


def report(
    folder: str | os.PathLike[str],
    *others: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
) -> Results:
    """Redraws a sweep's report and runs nothing. Several sweeps get one report, in `out`."""
    run("report", [folder, *others], {"out": out})
    return Results(folder if out is None else out)


def _answer(command: str, jobs: Jobs, options: Mapping[str, object], partly: bool = False) -> Any:
    file, text = _file_or_text(jobs)
    return json.loads(run(command, [file], {**options, "json": True}, text, partly))


def _instance(
    command: str,
    subjects: Iterable[str | os.PathLike[str]],
    options: Mapping[str, object],
    text: str = "",
    partly: bool = False,
) -> list[tuple[Fraction, ...]]:
    rows = csv.DictReader(
        io.StringIO(run(command, subjects, {**options, "output": "-"}, text, partly))
    )
    columns = [name for name in (*TIMES, "weight") if name in (rows.fieldnames or ())]
    return [tuple(Fraction(row[name]) for name in columns) for row in rows]


def _file_or_text(jobs: Jobs) -> tuple[str, str]:
    """The file to name, and what to give on standard input."""
    return (os.fspath(jobs), "") if isinstance(jobs, (str, os.PathLike)) else ("-", as_csv(jobs))
