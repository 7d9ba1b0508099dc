"""The instances on which the optimum is measured, and how to solve one of them."""

import csv
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

CASES = Path(__file__).parent.parent / "crates/offline/tests/cases"
RICC, KTH = "RICC-2010-2.swf.gz", "KTH-SP2-1996.swf.gz"
LOGS = {
    "NASA iPSC": "NASA-iPSC-1993-3.1-cln.swf.gz",
    "KTH SP2": KTH,
    "HPC2N": "HPC2N-excerpt.swf",
    "RICC": RICC,
}


@dataclass(frozen=True)
class Case:
    name: str
    file: Path
    machines: int
    migration: bool = False
    objective: str = "jobs"

    def flags(self) -> list[str]:
        flags = [str(self.file), f"--machines={self.machines}", *["--migration"] * self.migration]
        return flags + [f"--objective={self.objective}"] * (self.objective != "jobs")

    def by_size(self) -> "Case":
        return replace(self, name=f"{self.name}, by size", objective="size")

    def migrating(self) -> "Case":
        return replace(self, name=f"{self.name}, migration", migration=True)


@dataclass(frozen=True)
class Output:
    text: str
    notes: str
    seconds: float
    mebibytes: float


@dataclass(frozen=True)
class Answer:
    lower: float
    upper: float
    output: Output

    @property
    def width(self) -> float:
        return 1 - self.lower / self.upper if self.upper else 0


def run(*command: str | Path) -> Output:
    """What a whole command prints, with its wall-clock time and peak memory."""
    with tempfile.TemporaryFile("w+") as text, tempfile.TemporaryFile("w+") as notes:
        start = time.monotonic()
        process = subprocess.Popen(command, stdout=text, stderr=notes)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status  # Or another thread's Popen would wait for this id again.
        seconds = time.monotonic() - start
        text.seek(0)
        notes.seek(0)
        if status != 0:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{notes.read()}")
        return Output(text.read(), notes.read(), seconds, usage.ru_maxrss / 1024)


def solve(binary: Path, case: Case, *flags: str) -> Answer:
    # Printing a schedule as JSON would take a share of the limit.
    output = run(binary, "opt", *case.flags(), *flags)
    ends = re.findall(r"\d[\d.]*", output.text.splitlines()[1].replace(",", ""))
    return Answer(float(ends[0]), float(ends[-1]), output)


@dataclass(frozen=True)
class Maker:
    """Generates instances into `folder`. `logs` holds the files of `LOGS`, or is None."""

    binary: Path
    folder: Path
    logs: Path | None
    seed: int = 1

    def generate(self, name: str, family: str, epsilon: float, m: int, **keys: object) -> Case:
        file = self.folder / f"{name}, m = {m}.csv"
        if not file.exists():
            flags = [f"--epsilon={epsilon}", f"--machines={m}"]
            flags += [f"--set={key}={value}" for key, value in keys.items()]
            flags += [] if family == "trace" else [f"--seed={self.seed}"]
            run(self.binary, "generate", family, *flags, "-o", file)
        return Case(file.stem, file, m)

    def log(self, name: str, file: str, epsilon: float, m: int, **keys: object) -> list[Case]:
        if self.logs is None:
            return []
        return [self.generate(name, "trace", epsilon, m, path=self.logs / file, **keys)]

    def poisson(self, jobs: int, m: int) -> Case:
        return self.generate(f"`poisson`, {jobs:,} jobs", "poisson", 0.1, m, jobs=jobs)

    def large(self) -> list[Case]:
        start = self.log("RICC's first 30,000", RICC, 0.5, 16, jobs=30_000)
        return [
            *(case for m in (1, 64) for case in self.log("RICC", RICC, 0.5, m)),
            *start,
            *(case.migrating() for case in start),
            *self.log("KTH SP2", KTH, 0.5, 4),
            *(case.by_size() for m in (1, 4) for case in self.log("KTH SP2", KTH, 0.5, m)),
            self.poisson(10_000, 64),
            self.poisson(100_000, 4),
            self.poisson(1_000_000, 4),
        ]

    def windows(self) -> list[Case]:
        """The first 1000 jobs of each log."""
        return [
            case
            for (name, file), epsilon, m in product(LOGS.items(), (0.1, 1), (1, 2, 4))
            for case in self.log(f"{name}, ε = {epsilon}", file, epsilon, m, jobs=1000)
        ]

    def overnight(self) -> list[Case]:
        """The hardest families of experiments/overnight.toml, at four of its values of ε."""
        kinds = [("poisson", "log-uniform"), ("poisson", "pareto"), ("bursty", "log-uniform")]
        keys = {"jobs": 1000, "load": 4, "max_size": 1000}
        cases = [
            self.generate(f"{family}, {sizes}, ε = {eps}", family, eps, m, sizes=sizes, **keys)
            for (family, sizes), eps, m in product(kinds, (0.035, 0.11, 0.33, 1), (2, 4, 8))
        ]
        return with_migration_too(cases)


def stored(folder: str, objective: str) -> dict[Case, dict[str, str]]:
    """The instances of a folder of the tests, each with what HiGHS and CP-SAT reach in 10 s."""
    with (CASES / folder / "expected.csv").open() as file:
        rows = {row["instance"]: row for row in csv.DictReader(file)}
    return {
        Case(name, CASES / folder / f"{name}.csv", int(row["machines"]), objective=objective): row
        for name, row in rows.items()
    }


def with_migration_too(cases: list[Case]) -> list[Case]:
    return cases + [case.migrating() for case in cases if case.machines > 1]


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))
