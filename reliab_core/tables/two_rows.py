"""Headers of two rows: a quantity over its lower, mean and upper values, or a condition over its quantities."""

import re
from collections.abc import Iterator

from reliab_core.tables.cells import Rows, carried_on, cell_text
from reliab_core.tables.headers import BOUND, UNDER, is_unit, words
from reliab_core.tables.numbers import read_number

_CENTRAL = r"mean|average|avg|best(?: estimate)?|estimate|value|mid|typical|nominal|rec|recommended|средн\w+|mittel\w*"
_KEPT_AT = r"temp|press|^[pt]\b"
_CONDITION = r"(design|operating|working|normal|test)(?: operating)?(?: conditions?| data)?"


def _statistic(cell: str) -> str:
    """`mean`, `other`, or nothing for a cell that names no statistic."""
    text = words(cell).removesuffix(" value").removesuffix(" bound").removesuffix(" limit")
    if re.fullmatch(_CENTRAL, text):
        return "mean"
    named = re.fullmatch(rf"(?:(?:{BOUND})(?: |th|$))+(?: ?percentile)?|median", text)
    return "other" if named and (read_number(cell) is None or cell.endswith("%")) else ""


def _pairs(rows: Rows, *tops: int) -> Iterator[tuple[int, int, list[str], list[str]]]:
    """Each row that could be the upper one, the pair's width, and the texts of both, padded past that width."""
    for top in (at for at in tops if 0 <= at < len(rows) - 1):
        width = max(len(rows[top]), len(rows[top + 1]))
        above, below = ([" ".join(cell_text(c).split()) for c in row] + [""] * width for row in rows[top : top + 2])
        yield top, width, above, below


def with_statistics(rows: Rows, start: int) -> tuple[list[str], int] | None:
    """The joined headers and the first row of data, if the row at `start` is one of such a pair."""
    for top, width, above, below in _pairs(rows, start, start - 1):
        kinds = list(map(_statistic, below[:width]))
        figures = any(read_number(cell) is not None and not kind for cell, kind in zip(below, kinds, strict=False))
        spanned = any(kind == "mean" and at and below[at - 1] and not above[at] for at, kind in enumerate(kinds))
        if figures or not (("other" in kinds and len(list(filter(None, kinds))) > 1) or (spanned and top == start)):
            continue
        headers = [_joined(above[at] * (top == start or not below[at]), below[at]) for at in range(width)]
        grouped = False
        for run in _runs(above, below, kinds):
            if group := next(filter(None, (above[at] for at in run)), ""):
                grouped = True
                has_mean = any(kinds[at] == "mean" for at in run)
                for at in run:
                    central = kinds[at] == "mean" or (not has_mean and words(below[at]) == "median")
                    headers[at] = group if central else f"{group}{UNDER}{below[at]}"
        if grouped:
            return headers, top + 2
    return None


def with_conditions(rows: Rows, start: int) -> tuple[list[str], int] | None:
    """The same for an equipment list, where “Design” and “Operating” each stand over a pressure and a temperature."""
    for top, width, above, below in _pairs(rows, start - 1, start):
        groups = [re.fullmatch(_CONDITION, words(cell)) for cell in carried_on(above[:width])]
        kept = [re.search(_KEPT_AT, words(cell)) for cell in below[:width]]
        conditions = {group[1] for group, quantity in zip(groups, kept, strict=True) if group and quantity}
        if len(conditions) > 1 and all(read_number(cell) is None for cell in below):
            over = [f"{group[1].capitalize()} " if group else "" for group in groups]
            return [over[at] + below[at] if kept[at] else below[at] or above[at] for at in range(width)], top + 2
    return None


def _joined(above: str, below: str) -> str:
    return f"{above} ({below.strip('()[]')})" if above and below and is_unit(below) else f"{above} {below}".strip()


def _runs(above: list[str], below: list[str], kinds: list[str]) -> list[list[int]]:
    """Neighbouring statistics of one quantity, whose name may stand over any of them."""
    runs: list[list[int]] = []
    for at in (at for at, kind in enumerate(kinds) if kind):
        run = runs[-1] if runs and runs[-1][-1] == at - 1 else []
        other = above[at] and any(above[i] not in ("", above[at]) for i in run)
        if run and not other and below[at] not in (below[i] for i in run):
            run.append(at)
        else:
            runs.append([at])
    for run in runs:  # The quantity may stand over a statistic whose word is not known.
        while run[0] and below[run[0] - 1] and not any(above[at] for at in run):
            run.insert(0, run[0] - 1)
    return runs
