"""The keywords of a class or a function, which are its parameters, and its setting."""

from __future__ import annotations

import enum
import inspect
import math
import numbers
import random
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._numbers import exact
from .algorithm import Setting

# Slackline's numbers have at most this many digits above and below the bar.
MOST_DIGITS = 33


class Mistake(Exception):
    """An error that needs no traceback."""


class Parameters:
    """A keyword whose default is of another kind, such as a list, is left alone."""

    def __init__(self, call: Callable[..., Any], name: str) -> None:
        self.defaults: dict[str, Any] = {}
        self.values: dict[str, Any] = {}
        for keyword in list(inspect.signature(call).parameters.values())[1:]:
            if keyword.kind not in (keyword.POSITIONAL_OR_KEYWORD, keyword.KEYWORD_ONLY):
                continue
            if keyword.default is keyword.empty:
                raise Mistake(f"`{keyword.name}` of {name} has no default; give it one")
            if declared(keyword.default):
                self.defaults[keyword.name] = keyword.default

    def declaration(self) -> str:
        return "".join(f"parameter {name} {declared(it)}\n" for name, it in self.defaults.items())

    def hear(self, line: str) -> None:
        _, name, text = line.removesuffix("\n").split(" ", 2)
        self.values[name] = value(text, self.defaults[name])


def declared(default: object) -> str | None:
    """The kind of a parameter and its default, as the protocol says them."""
    if default is None:
        return "any none"
    if isinstance(default, bool):
        return f"flag {str(default).lower()}"
    if type(default) is str:
        return f"text {default}" if default.isprintable() and default == default.strip() else None
    if not isinstance(default, (numbers.Real, Decimal)) or isinstance(default, enum.Enum):
        return None
    number = (
        exact(default) if isinstance(default, numbers.Rational) or math.isfinite(default) else None
    )
    fits = number is not None and max(abs(number.numerator), number.denominator) < 10**MOST_DIGITS
    return f"number {number if fits else 'none'}"


def value(text: str, default: object) -> object:
    """A whole number is an int, unless the default shows that fractions are meant."""
    if isinstance(default, bool):
        return text == "true"
    if isinstance(default, str):
        return text
    if text == "none":
        return default
    try:
        number = Fraction(text)
    except (ValueError, ZeroDivisionError):
        return {"true": True, "false": False}.get(text, text)
    is_count = default is None or isinstance(default, numbers.Integral)
    return number.numerator if is_count and number.denominator == 1 else number


def setting_of(words: list[str]) -> Setting:
    """From the words after `start` or `generate`."""
    epsilon, delta, machines, objective, seed = words
    setting = Setting(
        Fraction(epsilon), None if delta == "none" else Fraction(delta), int(machines)
    )
    setting.objective = None if objective == "none" else objective
    if seed != "none":
        setting.rng = random.Random(int(seed))
    return setting
