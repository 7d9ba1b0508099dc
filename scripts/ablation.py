#!/usr/bin/env python3
"""Takes each method of the solver out in turn, and prints how much wider the brackets get.

    scripts/ablation.py target/release/slackline --logs FOLDER --parallel 2

Solves have a work limit, so the table is the same on every computer. A cell is the change of a
set's mean width in percentage points, and in brackets that of the number of proven optima. A method
earns its place if some cell of its row is clearly above 0, or if proofs are lost without it.
"""

import argparse
import re
import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from optimum_cases import (
    Answer,
    Case,
    Maker,
    print_header,
    print_row,
    solve,
    stored,
    with_migration_too,
)


@dataclass(frozen=True)
class Trial:
    binary: Path
    case: Case
    work: float

    def solve(self, *flags: str) -> Answer:
        return solve(self.binary, self.case, f"--work-limit={self.work}", *flags)


def methods_of(answer: Answer) -> set[str]:
    """The methods that had a turn, from the table of `--stats`."""
    return set(re.findall(r"(?m)^(\w.*?) {2,}\d+\.\d+ ", answer.output.notes))


def summary(answers: list[Answer]) -> tuple[float, int]:
    return statistics.mean(100 * it.width for it in answers), sum(it.width == 0 for it in answers)


def without(method: str, trials: list[Trial], whole: list[Answer], pool: ThreadPoolExecutor) -> str:
    def again(trial: Trial, answer: Answer) -> Answer:
        return trial.solve(f"--without={method}") if method in methods_of(answer) else answer

    if not any(method in methods_of(answer) for answer in whole):
        return ""
    before, after = summary(whole), summary(list(pool.map(again, trials, whole)))
    proofs = f" ({after[1] - before[1]:+})" if after[1] != before[1] else ""
    return f"{after[0] - before[0]:+.2f}{proofs}"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", type=Path)
    parser.add_argument("--logs", type=Path, metavar="FOLDER", help="as for bench_optimum.py")
    parser.add_argument("--work", type=float, default=0.3, help="for each solve (default: 0.3)")
    parser.add_argument("--parallel", type=int, default=1, help="solves at a time (default: 1)")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(arguments.parallel) as pool:
        maker = Maker(arguments.binary, Path(scratch), arguments.logs)
        benchmark = with_migration_too(list(stored("benchmark", "jobs")))
        hard = [it for it in benchmark if re.fullmatch(r"tight-n\d00+-m(4|16)", it.name)]
        # Each set, and how many times the work it gets.
        sets = {
            "Benchmark": (benchmark, 1),
            "Weighted": (list(stored("weighted-benchmark", "weight")), 1),
            "Its hardest, 20x": (hard, 20),
            "Random": (maker.overnight(), 1),
            "Log windows": (maker.windows(), 1),
            "Large": (maker.large(), 1),
            "Large, 10x": (maker.large(), 10),
        }
        trials = {
            title: [Trial(arguments.binary, case, factor * arguments.work) for case in cases]
            for title, (cases, factor) in sets.items()
            if cases
        }
        whole = [list(pool.map(lambda it: it.solve("--stats"), set_)) for set_ in trials.values()]
        print_header("Without", *trials)
        print_row("(nothing)", *("{:.2f}% ({})".format(*summary(answers)) for answers in whole))
        for method in sorted({name for set_ in whole for it in set_ for name in methods_of(it)}):
            pairs = zip(trials.values(), whole, strict=True)
            print_row(f"`{method}`", *(without(method, *pair, pool) for pair in pairs))


if __name__ == "__main__":
    main()
