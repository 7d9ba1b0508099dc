"""Turns the numbers of Python and of NumPy into exact ones."""

from __future__ import annotations

import math
import numbers
from decimal import Decimal
from fractions import Fraction

# A float holds this many decimal digits. One that shows more was computed, not typed.
FLOAT_DIGITS = 15
# What `rounded` keeps.
DECIMALS = 9
_LARGEST_GUESS = 10**6
_FINEST_DECIMAL = Fraction(10, 10**DECIMALS)
_FINEST_DIGIT = Fraction(10, 10**FLOAT_DIGITS)


def exact(number: object) -> Fraction:
    """The number that its writer meant: 1/10 for 0.1, and one third for 1/3."""
    written = Fraction(str(number))
    if isinstance(number, float) and is_computed(number):
        simple = written.limit_denominator(_LARGEST_GUESS)
        if float(simple) == number:
            return simple
    return written


def is_computed(number: float) -> bool:
    return float(f"{number:.{FLOAT_DIGITS}g}") != number


def is_float(number: object) -> bool:
    return isinstance(number, numbers.Real) and not isinstance(number, numbers.Rational)


def rounded(number: object, what: str) -> Fraction:
    """A float with nine decimals, or with nine digits if it is below 1. Others stay as they are."""
    if type(number) is Fraction:
        return number
    if type(number) is int:
        return Fraction(number)
    if type(number) is not float:
        if not isinstance(number, (numbers.Real, Decimal, str)) or isinstance(number, bool):
            raise TypeError(f"the {what} {number!r} is no number")
        if not is_float(number):
            return Fraction(str(number))
        number = float(str(number))
    if not math.isfinite(number):
        raise ValueError(f"the {what} is {number}; give a finite number")
    if number.is_integer():
        return Fraction(int(number))
    digits = math.floor(math.log10(abs(number))) + 1
    scale = 10 ** max(0, min(DECIMALS - min(digits, 0), FLOAT_DIGITS - digits))
    return Fraction(round(number * scale), scale)


def rounding_error(time: Fraction) -> Fraction:
    """More than `rounded` changes a number of at most this size."""
    return min(time, Fraction(1)) * _FINEST_DECIMAL + time * _FINEST_DIGIT
