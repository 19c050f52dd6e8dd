"""Figures that are compared, written in one notation, and round steps between figures."""

import math
from collections.abc import Callable, Iterable

from reliab_core.wording import power_of_ten


def one_notation(values: Iterable[float], digits: int = 2) -> Callable[[float], str]:
    """A writer for these values: all as decimals, or all with a power of ten if one is very small or large.

    >>> [one_notation([0.02, 3.21e-6])(value) for value in (0.02, 3.21e-6, 0)]
    ['2.0 × 10⁻²', '3.2 × 10⁻⁶', '0']
    >>> [one_notation([0.02, 31708.2])(value) for value in (0.02, 31708.2, 0.996)]
    ['0.020', '32,000', '1.0']
    """
    exponents = [_split(value, digits)[1] for value in values if value and math.isfinite(value)]
    powers = any(not -2 <= exponent < 9 for exponent in exponents)

    def write(value: float) -> str:
        if not math.isfinite(value):
            return "—" if math.isnan(value) else "∞" if value > 0 else "−∞"
        if value == 0:
            return "0"
        mantissa, exponent = _split(value, digits)
        if powers:
            return f"{mantissa} × {power_of_ten(exponent)}"
        return f"{float(f'{mantissa}e{exponent}'):,.{max(digits - 1 - exponent, 0)}f}"

    return write


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10 … that is at least so large.

    >>> round_step(130)
    200.0
    """
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * times for times in (1, 2, 5, 10) if decade * times >= least * (1 - 1e-9))


def _split(value: float, digits: int) -> tuple[str, int]:
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return mantissa, int(exponent)
