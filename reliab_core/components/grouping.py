"""Rows that share a name: a component's failure modes, its counts period by period, or a repeat to ask about."""

import math
import re
from collections.abc import Sequence

import numpy as np

from reliab_core.components.record import Component
from reliab_core.records import Floats
from reliab_core.tables import Table, shares, words
from reliab_core.wording import quoted

_ALL_MODES = re.compile(
    r"(?:all|any|total|sum|overall)(?: (?:of )?(?:all )?(?:failure )?modes?| failures)?|итого|всего"
)
_SEVERITY = re.compile(r"(?:critical|degraded|incipient)(?: failures?| total)?|subtotal")
_PERIOD = re.compile(r"\b(?:month|year|quarter|week|period|date|monat|jahr|месяц|год|квартал|период|дата)\b")
_CLOSE = 0.05

Rows = list[tuple[int, Component]]


def _by_name(names: Sequence[str]) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        groups.setdefault(name, []).append(index)
    return groups


def share_among_modes(table: Table, names: Sequence[str], columns: dict[str, Floats]) -> None:
    """Where a figure is the whole item's, given once or merged across its modes, leave each mode its share."""
    if not (table.has("mode") or table.has("mode_share") or table.merged):
        return
    groups = list(_by_name(names).values())
    ratios = shares(table, "mode_share", guess=True)
    for field, role in (("base_rate", "failure_rate"), ("probability", "probability")):
        values = columns[field]
        copies = np.any(
            [table.continued(name) for name in ([role] if role == field else (role, "mtbf", "mttf", "lambda_du"))],
            axis=0,
        )
        if table.has("mode_share") and not np.isnan(values).all() and _is_the_items(table, groups, values, ratios):
            for rows in groups:
                whole = np.where(np.isnan(values[rows]), values[rows[0]], values[rows])
                values[rows] = np.where(np.isnan(ratios[rows]), values[rows], whole * ratios[rows])
            table.note(f"Each mode has its “{table.header('mode_share')}” of the item's figure.")
            continue
        for rows in (rows for rows in groups if len(rows) > 1 and copies[rows[1:]].any()):
            cell = np.cumsum(~copies[rows])
            values[rows] /= np.bincount(cell)[cell]
            table.note("A figure that is merged across an item's modes counts once, shared evenly among them.")


def _is_the_items(table: Table, groups: list[list[int]], values: Floats, ratios: Floats) -> bool:
    """One figure beside unequal shares is the item's, and figures that follow the shares are each mode's own."""
    signs = set()
    for rows in groups:
        parts = [row for row in rows if 0 < ratios[row] < 1]
        given = values[parts]
        if len(parts) > 1 and (np.isnan(given[1:]).all() or np.ptp(ratios[parts]) > 0):
            same = np.isnan(given[1:]).all() or np.ptp(given) == 0
            follows = np.allclose(given / ratios[parts], given[0] / ratios[parts[0]], rtol=2 * _CLOSE, atol=0)
            signs.add("item" if same else "mode" if follows else "")
    if not signs and not ((ratios < 1) & ~np.isnan(values)).any():
        return False
    prompt = f"Is the figure beside “{table.header('mode_share')}” that of the whole item, or already the mode's own?"
    return table.ask("rate-of", prompt, ("item", "mode"), (signs.pop() or None) if len(signs) == 1 else None) == "item"


def grouped(table: Table, names: Sequence[str], found: Sequence[Component | None]) -> tuple[Component, ...]:
    """One component for each name, in the order of the file."""
    if not table.has("mode") and len(set(names)) == len(names):
        return tuple(filter(None, found))
    modes = table.text("mode")
    periods = [at for at in table.unused() if _PERIOD.search(words(table.headers[at]))]
    when = list(zip(*map(table.text, periods), strict=True))
    placed: dict[int, Component] = {}
    repeats: dict[str, list[int]] = {}
    for name, indices in _by_name(names).items():
        rows = [(index, row) for index in indices if (row := found[index])]
        if periods and len(rows) > 1:
            pooled = _pooled(rows, modes, when)
            if len(pooled) < len(rows):
                rows, indices[:] = pooled, [index for index, _ in pooled]
                table.used.update(periods)
                table.note(
                    f"The failures and hours of each name were added up over {quoted(map(table.header, periods))}."
                )
        if rows and any(modes[index] for index, _ in rows):
            placed[rows[0][0]] = _with_modes(table, name, rows, modes)
        else:
            placed |= dict(rows)
            repeats |= {name: indices} if len(indices) > 1 and rows else {}
    if repeats:
        _settle_repeats(table, repeats, placed, set(names))
    return tuple(placed[index] for index in sorted(placed))


def _pooled(rows: Rows, modes: Sequence[str], when: Sequence[tuple[str, ...]]) -> Rows:
    """Counts of one mode in different periods, as one count."""
    pooled = []
    for places in _by_name([modes[index] for index, _ in rows]).values():
        part = [rows[place] for place in places]
        if len({when[index] for index, _ in part}) < len(part) or any(row.failures is None for _, row in part):
            return rows
        failures = math.fsum(row.failures or 0 for _, row in part)
        basis, figure = ("demands", "probability") if part[0][1].demands else ("exposure", "base_rate")
        whole = math.fsum(getattr(row, basis) or 0 for _, row in part)
        timed = [(row.failures or 1e-9, row.repair_time) for _, row in part if row.repair_time is not None]
        repair = {"repair_time": math.fsum(n * t for n, t in timed) / math.fsum(n for n, _ in timed)} if timed else {}
        changes = {"failures": failures, basis: whole, figure: (failures or 0.5) / whole, **repair}
        pooled.append((part[0][0], part[0][1].model_copy(update=changes)))
    return pooled


def _size(row: Component) -> float:
    return row.probability if row.probability is not None else row.failure_rate or 0


def _with_modes(table: Table, name: str, rows: Rows, modes: Sequence[str]) -> Component:
    rows = _without_totals(table, name, rows, modes)
    chances = [row.probability for _, row in rows if row.probability is not None and row.base_rate is None]
    if len(chances) == len(rows) > 1 and abs(sum(chances) - 1) < 0.02:
        raise table.error(
            f"the probabilities of the modes of “{name}” add up to 1, so they are shares of its failures, and give no "
            "rate. Add the item's failure rate, and head the shares “mode ratio”."
        )
    if len(rows) > 2 and len({_size(row) for _, row in rows}) == 1 and not table.merged:
        table.warn(f"Every mode of “{name}” has the same figure. They were added up; check that it is not the item's.")
    named: dict[str, Component] = {}
    for index, row in rows:
        own = row.name if row.name != name else modes[index] or f"row {table.row_numbers[index]}"
        own += f" (row {table.row_numbers[index]})" if own in named else ""
        named[own] = row.model_copy(update={"name": own})
    if len(named) > 1:
        table.note("Rows that share a name are that component's failure modes, and any one of them fails it.")
    return Component.of_modes(name, list(named.values()))


def _without_totals(table: Table, name: str, rows: Rows, modes: Sequence[str]) -> Rows:
    """A total is no further mode. What it has beyond the listed ones is kept, as “other modes”."""
    labels = [words(modes[index]) for index, _ in rows]
    heads = [at for at, label in enumerate(labels) if _SEVERITY.fullmatch(label) or _ALL_MODES.fullmatch(label)]
    sizes, sums = [_size(row) for _, row in rows], set()
    for at, stop in zip(heads, [*heads[1:], len(rows)], strict=False):
        if _SEVERITY.fullmatch(labels[at]) and math.isclose(sizes[at], sum(sizes[at + 1 : stop]), rel_tol=3 * _CLOSE):
            sums.add(at)
    rest: Rows = []
    for at, label in enumerate(labels):
        others = (
            sum(size for other, size in enumerate(sizes) if other != at and other not in sums)
            if not label or at in heads
            else 0
        )
        if others and (_ALL_MODES.fullmatch(label) or (not label and math.isclose(sizes[at], others, rel_tol=_CLOSE))):
            sums.add(at)
            if sizes[at] > others * (1 + _CLOSE):
                index, row = rows[at]
                field = "base_rate" if row.probability is None else "probability"
                left = {field: getattr(row, field) * (1 - others / sizes[at]), "name": "other modes"}
                rest.append((index, row.model_copy(update=left | dict.fromkeys(("failures", "exposure", "demands")))))
                table.note(f"The total of “{name}” is above the sum of its modes, and the rest is its “other modes”.")
            elif sizes[at] < others * (1 - _CLOSE):
                table.warn(f"The modes of “{name}” add up to more than its total. The modes were used.")
    for at in sums:
        table.leave_out(rows[at][0], "it is a total of modes")
    return [row for at, row in enumerate(rows) if at not in sums] + rest


def _settle_repeats(table: Table, repeats: dict[str, list[int]], placed: dict[int, Component], taken: set[str]) -> None:
    prompt = "Rows that repeat a name: keep them apart, add their rates, or take the first?"
    way = table.ask("repeats", prompt, ("apart", "add", "first"), "apart")
    for name, indices in repeats.items():
        rows, count = [(index, placed.pop(index)) for index in indices if index in placed], 0
        if way == "apart":
            own = dict(rows)
            for index in indices:
                count += 1
                while count > 1 and f"{name} ({count})" in taken:
                    count += 1
                change = {"name": f"{name} ({count})"} if count > 1 else {"repeated": len(rows) > 1}
                placed |= {index: own[index].model_copy(update=change)} if index in own else {}
        elif way == "add":
            parts = [row.model_copy(update={"name": f"row {table.row_numbers[index]}"}) for index, row in rows]
            placed[rows[0][0]] = Component.of_modes(name, parts)
        else:
            placed[rows[0][0]] = rows[0][1]
            for index, _ in rows[1:]:
                table.leave_out(index, "it repeats a name")
    done = {"apart": "told apart by a number in brackets", "add": "added up", "first": "taken from their first rows"}
    table.note(f"Repeated names were {done[way]}: {quoted(repeats)}.")
