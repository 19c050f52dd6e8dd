"""The error factor of a figure: stated, or from the lower and upper values that a handbook prints beside its mean."""

import re
from statistics import NormalDist

import numpy as np

from reliab_core.records import Floats
from reliab_core.tables.headers import LOWER, UNDER, UPPER, fit, words
from reliab_core.tables.table import Table

Z95 = NormalDist().inv_cdf(0.95)


def error_factors(table: Table) -> Floats:
    """√(upper / lower), taking them as the 5% and 95% points. With no lower, that of the lognormal with this mean."""
    stated = table.numbers("error_factor", low=1)
    role = next(filter(table.has, ("failure_rate", "lambda_du", "probability", "mtbf", "mttf")), None)
    if role is None or (top := _bound(table, role, UPPER)) is None:
        return stated
    bottom, wrong = _bound(table, role, LOWER), len(table.wrong)
    mean, upper = table.numbers(role, gaps=True), table.numbers(top, gaps=True)
    lower = np.zeros(len(table)) if bottom is None else np.nan_to_num(table.numbers(bottom, gaps=True))
    del table.wrong[wrong:]
    given = (mean > 0) & (upper > 0)
    fitting = given & (lower >= 0) & (lower <= mean) & (mean <= upper)
    if (given & ~fitting).any():
        row = table.row_numbers[int(np.argmax(given & ~fitting))]
        table.warn(f"In row {row}, “{table.header(role)}” lies outside its bounds. Such rows have no error factor.")
    if fitting.any():
        table.note(f"The bounds of “{table.header(role)}” were taken as its 5% and 95% points, for its error factor.")
    with np.errstate(divide="ignore", invalid="ignore"):
        spread = Z95 - np.sqrt(np.maximum(Z95**2 - 2 * np.log(upper / mean), 0))
        found = np.where(lower > 0, np.sqrt(upper / lower), np.exp(Z95 * spread))
    return np.where(np.isnan(stated) & fitting, found, stated)


def _bound(table: Table, role: str, side: str) -> int | None:
    """A column that is that side of this figure, or that says no more than its side."""
    for at in table.unused():
        header = table.headers[at]
        group, under, statistic = header.partition(UNDER)
        if under and group == table.header(role) and re.search(rf"\b(?:{side})\b", words(statistic)):
            return at
        rest, count = re.subn(rf"\b(?:{side})\b", "", words(header))
        rest = " ".join(re.sub(r"\b(?:bound|limit|value|percentile)\b", "", rest).split())
        beside = abs(at - table.positions[role]) <= 2
        if count and not under and (fit(rest, table.roles[role]) if rest else beside):
            return at
    return None
