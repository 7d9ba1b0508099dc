"""Measures online deadline schedulers against the offline optimum.

Each function runs the `slackline` command of its name. A keyword is that command's flag:
`time_limit="2s"` is `--time-limit 2s`.
"""

from ._binary import InputError, RunError, SlacklineError
from ._commands import compare, generate, instance, opt, report, search, simulate, sweep, verify
from .algorithm import Algorithm, Job, Machines, Setting
from .answers import Admission, Bracket, Comparison, Entry, Optimum, Piece, Simulation
from .results import Figure, Results
from .workload import Game, Released, adversary

__all__ = [
    "Admission",
    "Algorithm",
    "Bracket",
    "Comparison",
    "Entry",
    "Figure",
    "Game",
    "InputError",
    "Job",
    "Machines",
    "Optimum",
    "Piece",
    "Released",
    "Results",
    "RunError",
    "Setting",
    "Simulation",
    "SlacklineError",
    "adversary",
    "compare",
    "generate",
    "instance",
    "opt",
    "report",
    "search",
    "simulate",
    "sweep",
    "verify",
]
