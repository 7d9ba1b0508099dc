"""`cargo test` runs these on the sources, and scripts/check-wheel.sh on the installed wheel."""

import contextlib
import importlib.util
import io
import math
import os
import select
import shutil
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import slackline

JOBS = [(0, 4, 6), ("1/3", 1, 2.5), (Fraction(1, 2), 1, 3)]
ALGORITHMS = """
from slackline import Algorithm

class Idle(Algorithm):
    def on_release(self, job, machines):
        print("saw job", job.id)

class Faulty(Algorithm):
    def on_release(self, job, machines):
        raise KeyError("oops")

class Coin(Algorithm):
    randomised = True
    def __init__(self, setting, chance=0.5):
        self.setting, self.chance = setting, chance
    def on_release(self, job, machines):
        if self.setting.rng.random() < self.chance:
            machines.assign(job, 0, -job.id)

def pair(setting, speed=1):
    yield 0, speed, 9, 0.5
    yield 1, 1, 9

class Stuck(Algorithm):
    def on_release(self, job, machines):
        import time
        print("stuck")
        time.sleep(600)
"""
EXPERIMENT = """
algorithms = ["edf", "mine.py:Idle", "mine.py:Faulty"]
grid.epsilon = [0.5, 1]
workload = [{ family = "poisson", name = "007", jobs = 5 }]
"""


class Package(unittest.TestCase):
    def setUp(self) -> None:
        self.stderr = io.StringIO()
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        stack.enter_context(contextlib.redirect_stderr(self.stderr))
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        stack.callback(os.chdir, os.getcwd())
        os.chdir(folder)
        Path("mine.py").write_text(ALGORITHMS)

    def test_times_are_exact(self) -> None:
        run = slackline.simulate(JOBS, "edf")
        self.assertEqual((run.epsilon, run.completed), (Fraction(1, 2), 3))
        self.assertEqual(run.schedule[1], slackline.Piece("j2", 1, Fraction(1, 3), Fraction(4, 3)))
        self.assertEqual(slackline.simulate(JOBS).admissions[0].interval_end, 5)

    def test_a_path_is_as_good_as_a_list(self) -> None:
        Path("-jobs.csv").write_text("r,p,d\n0,2,3\n0,2,3\n0,2,3\n")
        for jobs in (Path("-jobs.csv"), [(0, 2, 3)] * 3):
            optima = [slackline.opt(jobs, machines=2, migration=it) for it in (False, True)]
            self.assertEqual([(it.lower, it.upper) for it in optima], [(2, 2), (3, 3)])

    def test_compare_keeps_the_rows_beside_one_that_failed(self) -> None:
        comparison = slackline.compare(JOBS, algorithm=["mine.py:Idle", "mine.py:Faulty"])
        self.assertEqual(comparison.optimum, (3, 3))
        self.assertEqual(comparison.algorithms["blocking"].ratio_lower, Fraction(3))
        self.assertEqual(comparison.algorithms["mine.py:Idle"].ratio_upper, math.inf)
        self.assertIn("oops", comparison.failed["mine.py:Faulty"])
        self.assertIn("saw job 2", self.stderr.getvalue())

    def test_generate_takes_flags_and_keys(self) -> None:
        jobs = slackline.generate("poisson", Fraction(1, 3), seed=2, jobs=7)
        self.assertEqual([(d - r) / p for r, p, d in jobs], [Fraction(4, 3)] * 7)
        self.assertNotEqual(jobs, slackline.generate("poisson", "1/3", jobs=7))
        self.assertTrue(slackline.generate("starvation", 1, tight=True, rounds=1))

    def test_errors_carry_the_commands_message(self) -> None:
        with self.assertRaisesRegex(slackline.InputError, "did you mean `greedy`"):
            slackline.simulate(JOBS, "gredy")
        with self.assertRaisesRegex(slackline.InputError, "line 2"):
            slackline.opt([(0, "soon", 3)])
        with self.assertRaisesRegex(slackline.InputError, "missing.toml"):
            slackline.sweep("missing.toml")
        with self.assertRaisesRegex(slackline.RunError, 'raise KeyError."oops"'):
            slackline.simulate(JOBS, "mine.py:Faulty")

    def test_a_sweep_gives_rows_and_figures(self) -> None:
        Path("test.toml").write_text(EXPERIMENT)
        results = slackline.sweep("test.toml", threads=1)
        self.assertEqual([row["status"] for row in results], ["exact", "exact", "failed"] * 2)
        idle = [results[1][it] for it in ("workload", "epsilon", "ratio_lower", "delta", "jobs")]
        self.assertEqual(idle, ["007", 0.5, math.inf, None, 5])
        self.assertIs(results[0]["algorithm_migrates"], True)
        self.assertIn("<img", results._repr_html_())

    def test_a_row_of_a_sweep_can_be_repeated_and_sweeps_share_a_report(self) -> None:
        table = "[[algorithm]]\nname = 'ours'\nbase = 'mine.py:Coin'\nparameters.chance = 0.9"
        Path("test.toml").write_text(EXPERIMENT.replace("mine.py:Faulty", "ours") + table)
        results = slackline.sweep("test.toml")
        row = results[2]
        jobs = slackline.instance(results.folder, row["row"])
        run = slackline.simulate(jobs, "ours", epsilon=row["epsilon"], sweep=results.folder)
        self.assertAlmostEqual(run.completed_mean, row["completed_mean"])
        self.assertEqual(slackline.report(results.folder), results)
        both = slackline.report("out/test", slackline.sweep("test.toml", "b").folder, out="both")
        self.assertEqual(len({row["experiment"] for row in both}), 2)

    def test_the_search_returns_jobs_and_starts_from_them(self) -> None:
        options = {"algorithm": "region", "against": "greedy", "max_jobs": 20}
        jobs = slackline.search(1, steps=500, **options)
        region, greedy = (
            slackline.simulate(jobs, it, epsilon=1).completed for it in ("region", "greedy")
        )
        self.assertGreater(greedy, region)
        self.assertIn(f"against greedy: {greedy / region:.2f}", self.stderr.getvalue())
        self.assertIn(len(slackline.search(1, from_=jobs, steps=0, **options)), range(2, 21))

    def test_a_certificate_is_verified_for_its_own_jobs_only(self) -> None:
        jobs = [(0, 2, 3, Fraction(1, 3)), (0, 2, 3, 2.5)]
        optimum = slackline.opt(jobs, objective="weight", certificate=Path("jobs.proof"))
        verdict = slackline.verify(jobs, "jobs.proof")
        self.assertEqual([optimum.certified_upper, verdict["upper"]], [Fraction(5, 2)] * 2)
        with self.assertRaises(slackline.RunError):
            slackline.verify([(0, 2, 3, 1), (2, 2, 3, 1), (4, 2, 9, 1)], "jobs.proof")
        Path("test.toml").write_text(f"optimum.certificates = true{EXPERIMENT}")
        verdict = slackline.verify(slackline.sweep("test.toml").folder)
        self.assertEqual((verdict["confirmed"], verdict["failed"]), (4, 2))

    def test_a_float_stands_for_the_fraction_that_was_meant(self) -> None:
        run = slackline.simulate([(0, 1, 4 / 3), (2, 0.1, math.pi)], "blocking", epsilon=1 / 3)
        self.assertEqual((run.epsilon, run.completed), (Fraction(1, 3), 2))
        self.assertEqual(run.schedule[1].end, Fraction("2.1"))
        self.assertEqual(slackline.generate("waves", 1 / 7), slackline.generate("waves", "1/7"))

    def test_parameters_and_trials_give_the_ratio_of_the_mean(self) -> None:
        options = {"parameters": {"chance": 2 / 3}, "trials": 30}
        run = slackline.simulate(JOBS, "mine.py:Coin", **options)
        self.assertEqual((run.parameters, run.trials), ({"chance": Fraction(2, 3)}, 30))
        self.assertTrue(1 < run.completed_mean_lower < run.value < run.completed_mean_upper < 3)
        entry = slackline.compare(JOBS, algorithm="mine.py:Coin", **options).algorithms[
            "mine.py:Coin"
        ]
        self.assertEqual(entry.ratio_lower, 3 / Fraction(run.value))

    def test_speed_and_weights_are_exact(self) -> None:
        jobs = [(0, 2, 3, Fraction(1, 3)), (0, 2, 3, 2.5)]
        self.assertEqual(slackline.opt(jobs, objective="weight").upper, Fraction(5, 2))
        fast = slackline.simulate(jobs, "greedy", speed=4 / 3, objective="weight")
        self.assertEqual((fast.speed, fast.completed), (Fraction(4, 3), 2))
        self.assertEqual(fast.value, Fraction(17, 6))
        slow = slackline.compare(jobs, objective="weight").algorithms["greedy"]
        self.assertEqual(slow.ratio_upper, Fraction(15, 2))

    def test_generate_gives_a_python_workloads_weights(self) -> None:
        jobs = slackline.generate("mine.py:pair", 1, keys={"speed": 2})
        self.assertEqual(jobs, [(0, 2, 9, Fraction(1, 2)), (1, 1, 9, 1)])

    def test_columns_are_found_by_name(self) -> None:
        run = slackline.simulate({"deadline": [3], "id": ["a"], "p": [2], "release": [0]})
        self.assertEqual(run.schedule, [slackline.Piece("a", 1, 0, 2)])

    @unittest.skipUnless(importlib.util.find_spec("pandas"), "it needs pandas")
    def test_a_dataframe_and_numpys_scalars_are_taken(self) -> None:
        import numpy
        import pandas

        times = {"deadline": [3, 4], "processing": numpy.float32([0.1, 2]), "release": [0, 1]}
        table = pandas.DataFrame(times, index=pandas.Index(["a", "b"], name="id"))
        run = slackline.simulate(table, epsilon=numpy.float32(0.3), machines=numpy.int64(2))
        self.assertEqual((run.epsilon, run.machines), (Fraction("0.3"), 2))
        self.assertEqual(run.schedule[0], slackline.Piece("a", 1, 0, Fraction("0.1")))
        rows = numpy.array([(0, 2, 3)] * 3)
        for jobs, migration in (rows, numpy.True_), (pandas.DataFrame(rows), numpy.False_):
            optimum = slackline.opt(jobs, machines=2, migration=migration)
            self.assertEqual(optimum.lower, 3 if migration else 2)

    def test_a_sweep_ends_with_the_python_that_started_it(self) -> None:
        experiment = EXPERIMENT.replace("Idle", "Stuck")
        Path("test.toml").write_text(f"call_limit = '1h'\n{experiment}")
        # The sweep inherits the pipe, which therefore ends when the sweep does.
        watched, held = os.pipe()
        script = (
            "import functools, subprocess, slackline\n"
            f"subprocess.Popen.__init__ = functools.partialmethod(subprocess.Popen.__init__, pass_fds=[{held}])\n"
            "slackline.sweep('test.toml')"
        )
        with subprocess.Popen(
            [sys.executable, "-B", "-c", script], stderr=subprocess.PIPE, pass_fds=[held]
        ) as python:
            os.close(held)
            next(line for line in python.stderr if b"stuck" in line)
            python.kill()
        with open(watched) as pipe:
            self.assertTrue(select.select([pipe], [], [], 60)[0])

    def test_the_binary_is_found_after_an_installation_with_target(self) -> None:
        shutil.copytree(Path(slackline.__file__).parent, "target/slackline")
        os.mkdir("target/bin")
        os.symlink(shutil.which(slackline._binary.binary()), "target/bin/slackline")
        script = "import slackline; print(slackline._binary.binary())"
        found = subprocess.check_output(
            [sys.executable, "-c", script], env={"PYTHONPATH": "target"}
        )
        self.assertTrue(found.endswith(b"target/bin/slackline\n"), found)
