"""A table's cells as people read them: results to two digits, and one notation for figures that are compared."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.figures.notation import one_notation
from reliab_core.wording import number

RESULT_DIGITS, INPUT_DIGITS = 2, 6
_LEAST_DECIMAL = 0.01
_FORBIDDEN = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text without the control characters that XML forbids."""
    return _FORBIDDEN.sub(" ", text)


def columns_as_text(
    headers: Sequence[str], columns: Sequence[Sequence[Any]], digits: int, *, abscissa: bool = False
) -> list[list[str]]:
    """Columns whose headers end in the same unit share a notation. A curve's first column gets a third digit.

    >>> columns_as_text(["Risk (per year)", "Limit (per year)"], [[0.0213, 3.16e-6], [0.01, 0.01]], 2)
    [['2.1 × 10⁻²', '3.2 × 10⁻⁶'], ['1.0 × 10⁻²', '1.0 × 10⁻²']]
    >>> columns_as_text(["Share (%)", "Year", "Availability"], [[91.4, 2e-5], [2031, 2032], [0.9, 0.99987]], 2)
    [['91', '< 0.01'], ['2031', '2032'], ['0.90', '0.99987']]
    """
    units = [found[1] if (found := re.search(r"(\([^()]*\))$", header)) else header for header in headers]
    numbers = [[float(value) for value in column if _is_number(value)] for column in columns]
    texts = []
    for index, (unit, column) in enumerate(zip(units, columns, strict=True)):
        alike = [value for other, values in zip(units, numbers, strict=True) if other == unit for value in values]
        if digits > RESULT_DIGITS:
            write = _as_given(digits)
        elif all(value.is_integer() and abs(value) < 1e9 for value in alike):
            write = ("{:.0f}" if max(alike, default=0) < 1e4 else "{:,.0f}").format
        else:
            write = _rounded(unit, alike, digits + (abscissa and not index))
        texts.append([write(float(value)) if _is_number(value) else _words(value) for value in column])
    return texts


def _is_number(value: object) -> bool:
    numeric = isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)
    return numeric and value == value


def _words(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    return "" if value is None or value is pd.NA or value != value else printable(str(value))


def _nines(value: float) -> int:
    """The further digits that keep a chance near 1 from reading as certain."""
    return -math.floor(math.log10(1 - value)) - 1 if 0.99 < value < 1 - 1e-14 else 0


def _as_given(digits: int) -> Callable[[float], str]:
    def write(value: float) -> str:
        if value.is_integer() and abs(value) < 1e9:
            return f"{value:.0f}" if abs(value) < 1e4 else f"{value:,.0f}"
        return re.sub(r"\.?0+ ×", " ×", number(value, min(digits + _nines(value), 16)))

    return write


def _rounded(unit: str, values: Sequence[float], digits: int) -> Callable[[float], str]:
    finite = [abs(value) for value in values if math.isfinite(value)]
    largest = max(finite, default=0)
    # Beside tens of metres, deaths or percent, a trace is better shown as such than all of them as powers of ten.
    traces = unit == "(%)" or (10 <= largest < 1e9 and "year" not in unit)
    shown = [value for value in finite if value >= _LEAST_DECIMAL or not traces]
    usual = one_notation(shown, digits)

    def write(value: float) -> str:
        if traces and 0 < abs(value) < _LEAST_DECIMAL:
            return f"< {_LEAST_DECIMAL}" if value > 0 else f"> −{_LEAST_DECIMAL}"
        if largest <= 1 and (more := _nines(value)):
            return one_notation(shown, digits + more)(value)
        return f"{value:.{_nines(value / 100)}f}" if unit == "(%)" and _nines(value / 100) else usual(value)

    return write
