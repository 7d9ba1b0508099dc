"""The package `slackline` as the command supplies it to users' code, with the host that runs it."""

from typing import NoReturn

from .algorithm import *
from .workload import Game as Game
from .workload import Released as Released
from .workload import adversary as adversary


def _refuse(*arguments: object, **keywords: object) -> NoReturn:
    raise RuntimeError(
        'Slackline is running this file; put that below `if __name__ == "__main__":`'
    )


simulate = opt = verify = compare = generate = search = sweep = report = instance = _refuse
