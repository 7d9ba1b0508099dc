#!/usr/bin/env python3
"""Runs `slackline opt` beside HiGHS and CP-SAT, and prints a Markdown table of the brackets.

Every solver gets one thread and the same time limit. The peers solve the compact flow model;
their times leave out building it, while ours include starting the program and reading the file.
Files are named KIND-nN-mM.csv and hold whole numbers, as scripts/make_instances.py writes them.
The exit status is 1 if two brackets of an instance do not overlap.

Needs: pip install highspy ortools
Example: scripts/peer_benchmark.py crates/offline/tests/cases/benchmark/*-m*.csv
"""

import argparse
import csv
import json
import math
import multiprocessing
import re
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Bracket:
    lower: int
    upper: int
    seconds: float

    def width(self) -> float:
        return (self.upper - self.lower) / max(self.upper, 1)

    def __str__(self) -> str:
        if self.lower < self.upper:
            return f"{self.lower}–{self.upper}"
        took = f"{self.seconds:.1f} s" if self.seconds >= 1 else f"{1000 * self.seconds:.0f} ms"
        return f"**{self.lower}** in {took}"


@dataclass(frozen=True)
class Problem:
    file: Path
    machines: int
    seconds: float

    def jobs(self) -> list[tuple[int, int, int]]:
        with self.file.open() as file:
            rows = csv.DictReader(file)
            return [(int(r["release"]), int(r["processing"]), int(r["deadline"])) for r in rows]


def add_flow_model(problem: Problem, variable: Callable[[int, bool], Any], add: Any) -> list[Any]:
    """Builds the model without migration, and returns its binaries.

    `variable(most, is_binary)` makes a variable from 0 to `most`.
    `add(terms, least, most)` bounds the sum of (variable, coefficient) terms.
    """
    jobs = problem.jobs()
    times = sorted({t for release, _, deadline in jobs for t in (release, deadline)})
    place = {t: k for k, t in enumerate(times)}
    lengths = [end - start for start, end in pairwise(times)]
    loads: dict[tuple[int, int], list[Any]] = {}
    binaries = []
    for release, size, deadline in jobs:
        completes = [variable(1, True) for _ in range(problem.machines)]
        for machine, taken in enumerate(completes):
            work = {k: variable(lengths[k], False) for k in range(place[release], place[deadline])}
            add([(x, 1) for x in work.values()] + [(taken, -size)], 0, 0)
            for k, x in work.items():
                loads.setdefault((machine, k), []).append((x, 1))
        add([(taken, 1) for taken in completes], 0, 1)
        binaries += completes
    for (_, k), terms in loads.items():
        add(terms, 0, lengths[k])
    return binaries


def bracket_of(problem: Problem, found: float | None, bound: float, started: float) -> Bracket:
    seconds, jobs = time.perf_counter() - started, len(problem.jobs())
    upper = min(jobs, math.floor(bound + 1e-6)) if math.isfinite(bound) else jobs
    return Bracket(round(found or 0), upper, seconds)


def highs(problem: Problem) -> Bracket:
    import highspy

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    options = {"output_flag": False, "threads": 1, "time_limit": problem.seconds, "mip_rel_gap": 0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    uppers: list[int] = []
    rows: list[tuple[list[tuple[int, int]], int, int]] = []

    def variable(most: int, _: bool) -> int:
        uppers.append(most)
        return len(uppers) - 1

    binaries = add_flow_model(problem, variable, lambda *row: rows.append(row))
    solver.addVars(len(uppers), [0] * len(uppers), uppers)
    solver.changeColsIntegrality(len(binaries), binaries, [1] * len(binaries))
    solver.changeColsCost(len(binaries), binaries, [1] * len(binaries))
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
    starts: list[int] = []
    entries: list[tuple[int, int]] = []
    for terms, _, _ in rows:
        starts.append(len(entries))
        entries.extend(terms)
    least, most = [row[1] for row in rows], [row[2] for row in rows]
    solver.addRows(len(rows), least, most, len(entries), starts, *map(list, zip(*entries)))

    started = time.perf_counter()
    solver.run()
    info = solver.getInfo()
    found = info.objective_function_value if info.primal_solution_status == 2 else None
    return bracket_of(problem, found, info.mip_dual_bound, started)


def cp_sat(problem: Problem) -> Bracket:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()

    def add(terms: list[tuple[Any, int]], least: int, most: int) -> None:
        total = cp_model.LinearExpr.weighted_sum([x for x, _ in terms], [c for _, c in terms])
        model.add_linear_constraint(total, least, most)

    binaries = add_flow_model(problem, lambda most, _: model.new_int_var(0, most, ""), add)
    model.maximize(cp_model.LinearExpr.sum(binaries))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = problem.seconds

    started = time.perf_counter()
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return bracket_of(problem, None, math.inf, started)
    return bracket_of(problem, solver.objective_value, solver.best_objective_bound, started)


def apart(peer: Callable[[Problem], Bracket], problem: Problem) -> Bracket:
    """Runs a peer in a fresh process: each of the two packages brings its own HiGHS library."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(peer, problem).result()


def ours(binary: str, problem: Problem, *flags: str) -> Bracket:
    command = [binary, "opt", str(problem.file), "-m", str(problem.machines), "--json", *flags]
    command += ["--threads", "1", "--time-limit", f"{round(1000 * problem.seconds)}ms"]
    started = time.perf_counter()
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    seconds, answer = time.perf_counter() - started, json.loads(output)
    return Bracket(answer["lower"], answer["upper"], seconds)


def problem_of(file: Path, seconds: float) -> Problem:
    match = re.search(r"-m([1-9]\d*)$", file.stem)
    if not match:
        raise SystemExit(f"{file}: the name must end in the number of machines, as in x-m4.csv")
    return Problem(file, int(match[1]), seconds)


def natural(file: Path) -> list[str]:
    return [word.zfill(20) for word in re.split(r"(\d+)", file.stem)]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--binary", default="target/release/slackline")
    parser.add_argument("--seconds", type=float, default=10, help="the time limit (default: 10)")
    parser.add_argument("--parallel", type=int, default=1, help="instances at a time (default: 1)")
    parser.add_argument("--no-peers", action="store_true", help="run only slackline")
    args = parser.parse_args()

    columns: dict[str, Callable[[Problem], Bracket]] = {"Slackline": lambda p: ours(args.binary, p)}
    if not args.no_peers:
        columns |= {"HiGHS": lambda p: apart(highs, p), "CP-SAT": lambda p: apart(cp_sat, p)}
    columns["Slackline, `--migration`"] = lambda p: ours(args.binary, p, "--migration")
    problems = [problem_of(file, args.seconds) for file in sorted(args.files, key=natural)]

    print("| Instance |", " | ".join(columns), "|\n|---|" + "---|" * len(columns))
    table, status = [], 0
    with ThreadPoolExecutor(args.parallel) as pool:
        rows = pool.map(lambda problem: [run(problem) for run in columns.values()], problems)
        for problem, row in zip(problems, rows):
            print("|", problem.file.stem, "|", " | ".join(map(str, row)), "|", flush=True)
            table.append(row)
            # Migration can only help, so its upper end bounds the others too.
            if max(b.lower for b in row[:-1]) > min(b.upper for b in row):
                status = 1
    for title, measure in (
        ("Proven", lambda column: f"{sum(b.width() == 0 for b in column)} of {len(column)}"),
        ("Mean width", lambda column: f"{sum(b.width() for b in column) / len(column):.2%}"),
    ):
        print("|", title, "|", " | ".join(map(measure, zip(*table))), "|")
    if status:
        print("\nThe brackets of an instance contradict each other.")
    return status


if __name__ == "__main__":
    raise SystemExit(main())
