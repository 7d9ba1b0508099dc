#!/usr/bin/env python3
"""Writes fresh benchmark instances, named KIND-nN-mM.csv, at a load of about 2.

tight  Poisson releases, sizes log-uniform from 20 to 2000, slack from 0.1p to 0.3p
loose  the same, with slack from p to 3p
wide   releases up to H/2 with H = 25N/M, sizes from 1 to 100, slack p plus up to H/2

Example: scripts/make_instances.py out/instances --seed 7
"""

import argparse
import math
import random
import re
from collections.abc import Iterator
from pathlib import Path

LOAD = 2
SMALLEST, LARGEST = 20, 2000
SLACKS = {"tight": (0.1, 0.3), "loose": (1.0, 3.0)}
STANDARD = [
    *(f"{kind}-n{n}-m{m}" for kind in SLACKS for n in (50, 200, 1000) for m in (1, 2, 4)),
    *(f"{kind}-n1000-m16" for kind in SLACKS),
    *("wide-n200-m1", "wide-n1000-m1", "wide-n200-m4"),
]

Job = tuple[int, int, int]


def poisson(kind: str, jobs: int, machines: int, rng: random.Random) -> Iterator[Job]:
    """Release, size and deadline of each job of a tight or loose instance."""
    spread = math.log(LARGEST / SMALLEST)
    mean_size = (LARGEST - SMALLEST) / spread
    now = 0.0
    for _ in range(jobs):
        now += rng.expovariate(LOAD * machines / mean_size)
        size = round(SMALLEST * math.exp(spread * rng.random()))
        slack = math.ceil(size * rng.uniform(*SLACKS[kind]))
        yield int(now), size, int(now) + size + slack


def wide(jobs: int, machines: int, rng: random.Random) -> Iterator[Job]:
    """Release, size and deadline of each job of a wide instance."""
    half = 25 * jobs // machines // 2
    for _ in range(jobs):
        release, size = rng.randint(0, half), rng.randint(1, 100)
        yield release, size, release + 2 * size + rng.randint(0, half)


def write(name: str, folder: Path, seed: int) -> None:
    """Writes the instance that `name` describes."""
    match = re.fullmatch(r"(tight|loose|wide)-n([1-9]\d*)-m([1-9]\d*)", name)
    if not match:
        raise SystemExit(f"{name!r} names no instance; write it like tight-n200-m4")
    kind, jobs, machines = match[1], int(match[2]), int(match[3])
    rng = random.Random(f"{name} {seed}")
    rows = wide(jobs, machines, rng) if kind == "wide" else poisson(kind, jobs, machines, rng)
    with (folder / f"{name}.csv").open("w") as file:
        file.write("id,release,processing,deadline\n")
        file.writelines(f"j{i},{r},{p},{d}\n" for i, (r, p, d) in enumerate(rows, 1))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=STANDARD, help="default: the standard 23")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    for name in args.names:
        write(name, args.folder, args.seed)


if __name__ == "__main__":
    main()
