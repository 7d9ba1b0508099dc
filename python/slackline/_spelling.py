"""Writes Python's values as the command reads them."""

from __future__ import annotations

import csv
import datetime
import io
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._numbers import exact, is_computed

TIMES = ("release", "processing", "deadline")
# All denominators up to 16 divide it. Guessing any other might take the jobs beyond exact time.
_COMMON_DENOMINATOR = 720720
# Among larger floats, chance alone would make many a multiple of its inverse.
_LARGEST_GUESS = 10**6


def spelt(value: object) -> str:
    """The value of a flag, a key or a parameter."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, float) and math.isfinite(value) and is_computed(value):
        return str(exact(value))
    text = str(value)
    return text.lower() if text in ("True", "False", "None") and text is not value else text


def as_csv(jobs: Any) -> str:
    """An instance file for a DataFrame, a dict of columns, or rows."""
    header: Sequence[object] = ()
    if isinstance(jobs, Mapping) or hasattr(jobs, "columns"):
        if getattr(getattr(jobs, "index", None), "name", None):
            jobs = jobs.reset_index()
        header = list(getattr(jobs, "columns", jobs))
        jobs = zip(*(_values(jobs[name]) for name in header))
    rows = [list(map(_cell, job)) for job in jobs]
    if not any(isinstance(name, str) for name in header):
        header = (*TIMES, "weight") if rows and len(rows[0]) == 4 else TIMES
    table = io.StringIO()
    csv.writer(table).writerows([header, *rows])
    return table.getvalue()


def _values(column: Any) -> Iterable[object]:
    # Iterating would widen a float32, and 0.1 would become 0.10000000149.
    is_narrow = str(getattr(column, "dtype", "")).lower() in ("float16", "float32")
    return column.to_numpy() if is_narrow and hasattr(column, "to_numpy") else column  # type: ignore[no-any-return]


def _cell(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if isinstance(value, float) and abs(value) < _LARGEST_GUESS and is_computed(value):
        steps = round(value * _COMMON_DENOMINATOR)
        if steps / _COMMON_DENOMINATOR == value:
            return f"{steps}/{_COMMON_DENOMINATOR}"
    return str(value)
