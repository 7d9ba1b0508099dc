#!/usr/bin/env python3
"""Prints the tables of docs/performance.md on the optimum. It needs two idle cores and Linux.

    scripts/bench_optimum.py target/release/slackline --logs FOLDER [--beside OTHER] [NAME ...]

FOLDER holds the logs that optimum_cases.py names, from the Parallel Workloads Archive. Without it
their rows are left out. OTHER is a second binary, which gets the same instances in the same run,
as far as they count jobs.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from optimum_cases import Answer, Case, Maker, print_header, print_row, solve, stored

WIDTHS = "Proven", "Mean width", "Widest"
PEERS = {"HiGHS": "highs", "CP-SAT": "cpsat"}


@dataclass(frozen=True)
class Bench:
    maker: Maker
    beside: Path | None
    parallel: int

    def within(self, binary: Path, case: Case, seconds: float, *flags: str) -> Answer:
        return solve(binary, case, f"--time-limit={seconds * 1000:.0f}ms", *flags)

    def both(self, case: Case, seconds: float) -> list[Answer]:
        """This binary's answer, and the other's. Their brackets must overlap."""
        others = [self.beside] if self.beside and case.objective == "jobs" else []
        answers = [self.within(binary, case, seconds) for binary in [self.maker.binary, *others]]
        print(f"{case.name}: {' beside '.join(map(bracket, answers))}", file=sys.stderr)
        if max(it.lower for it in answers) > min(it.upper for it in answers):
            raise SystemExit(f"{case.name}: the brackets contradict each other")
        return answers

    def all(self, cases: Iterable[Case], seconds: float) -> dict[Case, list[Answer]]:
        with ThreadPoolExecutor(self.parallel) as pool:
            return dict(pool.map(lambda case: (case, self.both(case, seconds)), cases))


def bracket(answer: Answer) -> str:
    if answer.lower == answer.upper:
        return f"{answer.lower:,.0f}, proven"
    return f"{answer.lower:,.0f}–{answer.upper:,.0f} ({answer.width:.1%})"


def print_widths(title: str, widths: list[float]) -> None:
    proven = f"{widths.count(0)} of {len(widths)}"
    print_row(title, proven, f"{statistics.mean(widths):.2%}", f"{max(widths):.1%}")


def print_summary(title: str, rows: Iterable[list[Answer]]) -> None:
    for suffix, answers in zip(["", ", the other binary"], zip(*rows, strict=True), strict=False):
        print_widths(title + suffix, [answer.width for answer in answers])


def beside_peers(bench: Bench, cases: dict[Case, dict[str, str]]) -> None:
    """The peers' brackets are those stored with the instances; peer_benchmark.py measures anew."""
    without = bench.all(cases, 10)
    migrating = bench.all([case.migrating() for case in cases], 10)
    print_header("Solver", *WIDTHS)
    print_summary("Slackline", without.values())
    for title, peer in PEERS.items():
        ends = {
            it: [int(row[f"{peer}_{end}"]) for end in ("lower", "upper")]
            for it, row in cases.items()
        }
        print_widths(title, [1 - lower / upper for lower, upper in ends.values()])
        for case, (lower, upper) in ends.items():
            if lower > without[case][0].lower or upper < without[case][0].upper:
                print(f"{case.name}: {title} has a better end, in {lower}–{upper}", file=sys.stderr)
    print_summary("Slackline, with migration", migrating.values())


def counted(bench: Bench) -> None:
    beside_peers(bench, stored("benchmark", "jobs"))


def weighted(bench: Bench) -> None:
    beside_peers(bench, stored("weighted-benchmark", "weight"))


def overnight(bench: Bench) -> None:
    rows = bench.all(bench.maker.overnight(), 0.5)
    print_header("Optimum", *WIDTHS)
    print_summary("Without migration", (row for case, row in rows.items() if not case.migration))
    print_summary("With migration", (row for case, row in rows.items() if case.migration))
    print_summary("Both", rows.values())


def large(bench: Bench) -> None:
    cases = bench.maker.large()
    quick, rows = bench.all(cases, 2), bench.all(cases, 10)
    print_header("Input", "Width after 2 s", "Bracket after 10 s", "Memory")
    for case, (own, *_) in rows.items():
        memory = f"{own.output.mebibytes:.0f} MiB"
        print_row(case.name, f"{quick[case][0].width:.1%}", bracket(own), memory)


def threads(bench: Bench) -> None:
    """Two threads are 1.7 times as quick if the second width is no more than the first."""
    print_header("Input", "Width after 5 s on one thread", "After 2.9 s on two")
    for case in bench.maker.large():
        runs = [(5, "--threads=1"), (5 / 1.7, "--threads=2")]
        answers = [bench.within(bench.maker.binary, case, *run) for run in runs]
        print_row(case.name, *(f"{answer.width:.2%}" for answer in answers))


def main() -> None:
    named = {it.__name__: it for it in [counted, weighted, overnight, large, threads]}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", type=Path)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(named)} (default: all)")
    parser.add_argument("--logs", type=Path, metavar="FOLDER")
    parser.add_argument("--beside", type=Path, metavar="OTHER")
    parser.add_argument("--seed", type=int, default=1, help="of the random instances")
    parser.add_argument("--parallel", type=int, default=1, help="instances at a time (default: 1)")
    arguments = parser.parse_intermixed_args()
    if not set(arguments.names) <= set(named):
        parser.error(f"the benchmarks are {', '.join(named)}")
    with tempfile.TemporaryDirectory() as scratch:
        maker = Maker(arguments.binary, Path(scratch), arguments.logs, arguments.seed)
        for name in arguments.names or named:
            named[name](Bench(maker, arguments.beside, arguments.parallel))


if __name__ == "__main__":
    main()
