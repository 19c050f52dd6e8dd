"""Tell a table's data from what stands among it: comments, legends, sums, and the other rows of merged cells."""

import math
import re
from collections.abc import Sequence

from reliab_core.tables.cells import Cell, Sheet, cell_text, is_error
from reliab_core.tables.headers import fold, is_unit
from reliab_core.tables.numbers import read_number
from reliab_core.tables.table import Table
from reliab_core.wording import shorten

_SUM = r"(?:grand |sub[ -]?)?totals?|sum|итог[ои]?|всего|сумма|gesamt|(?:zwischen)?summe|totale|somme|suma|soma"
_MEAN = r"average|avg|mean|median|среднее|mittelwert|durchschnitt|moyenne|promedio|m[eé]dia"
_ONLY_TOTAL = re.compile(rf"(?:{_SUM}):?", re.IGNORECASE)
_ONLY_MEAN = re.compile(rf"(?:(?:overall|grand|weighted) )?(?:{_MEAN}):?", re.IGNORECASE)
_SUMMARY = re.compile(rf"^(?:{_SUM}|{_MEAN}|all|overall|все)\b|\b(?:{_SUM}|{_MEAN}|ergebnis):?$", re.IGNORECASE)
_LEGEND = re.compile(
    r"(?:data )?(?:as of|as at|valid from)\b.*|(?:sources?|notes?|legend|date|(?:last )?(?:updated|revised|modified)"
    r"|rev(?:ision)?\.?|version|issue|page|(?:prepared|checked|approved|printed|exported|generated)(?: by| on)?"
    r"|copyright|©|stand|quelle|источник|примечани[ея]|дата)(?::.*)?",
    re.IGNORECASE,
)
_EXPLAINED = re.compile(r"[#\s]*([^\s:=][^:=]{0,24}?)\s*[:=]\s*(.+)")
_OTHER_UNIT = re.compile(
    r"(?:\b(?:per|in|pro|в|на) |/)(?:\S+ )?(?:hours?|h|days?|years?|yr|annum|minutes|months?|km|ft|feet|tonnes|percent"
    r"|thousands|millions?|fit|fpmh|jahr|год\w*|час\w*)\b"
)
_LAST_ROWS, _LEGEND_LINES = 5, 60
_LABELS = ("name", "year", "date", "direction")
_MOST_SUMS = 5_000


def is_number(cell: Cell) -> bool:
    """Whether a cell is a figure."""
    return not isinstance(cell, str) or read_number(cell) is not None


def with_legend(headers: list[str], sheet: Sheet, start: int) -> list[str]:
    """Give a header the unit that a line such as `FF: wind speed (in 0.1 m/s)`, above or below the table, states."""
    units = {}
    for row in (*sheet.rows[:start], *sheet.rows[max(start + 1, _data_end(sheet, start + 1)) :]):
        line = _EXPLAINED.fullmatch(_line(row))
        stated = re.search(r"\((?:in )?([^()]*)\)|\bin (.+)|\b(per .+)", line[2]) if line else None
        if line and stated and is_unit(unit := next(filter(None, stated.groups()), "").rstrip(".")):
            units[line[1].lower()] = unit
    return [f"{h} ({units[h.lower()]})" if h.lower() in units and not re.search(r"[(\[]", h) else h for h in headers]


def take_rows(table: Table, sheet: Sheet, start: int, first: int) -> None:
    """Fill the table with the rows of data that follow the header at `start`, from `first` on."""
    width, end = len(table.headers), _data_end(sheet, first)
    takes_rest = any(table.roles[name].rest and at == width - 1 for name, at in table.positions.items())
    numbering = [str(n) for n in range(1, width + 1)] if width > 2 and not "".join(table.headers).isascii() else None
    for index in range(first, len(sheet.rows)):
        row, number = sheet.rows[index], sheet.numbers[index]
        why = ""
        if row == sheet.rows[start]:
            why = "it repeats the header"
        elif index == first and numbering == list(map(cell_text, row)) and re.search("[а-я]", fold(table.headers[0])):
            why = "it only numbers the columns"
        elif index >= end or len(row) != width or "" in row[:2] or str(row[0])[0] == "#":
            why = _remark(table, sheet, index, first, end)
        if why:
            table.left_out.append((number, why))
            continue
        if len(row) != width:
            if takes_rest and len(row) > width:
                row = [*row[: width - 1], ", ".join(filter(None, map(cell_text, row[width - 1 :])))]
            elif any(cell != "" for cell in row[width:]) or (sheet.spaced and len(row) < width):
                cure = "put quotation marks around a value that holds the separator, and write NA for a missing one"
                table.wrong.append((number, f"it has {len(row)} cells under {width} headers; {cure}"))
                continue
            row = (row + [""] * width)[:width]
        table.rows.append(row)
        table.row_numbers.append(number)
    table.drop(_summaries(table))
    if sheet.merged:
        _unmerge(table, sheet.merged)


def _line(row: Sequence[Cell]) -> str:
    return ", ".join(cell_text(cell) for cell in row if cell != "")


def _filled(row: Sequence[Cell]) -> int:
    return len(row) - row.count("")


def _is_legend(row: Sequence[Cell]) -> bool:
    lead = next(cell for cell in row if cell != "")
    return isinstance(lead, str) and _filled(row) <= 2 and _LEGEND.fullmatch(lead) is not None


def _data_end(sheet: Sheet, first: int) -> int:
    """Where the notes under the table begin: after a gap, rows that are plainly legends or have no figures."""
    end = len(sheet.rows)
    headers = {cell_text(cell).lower() for row in sheet.rows[max(first - 2, 0) : first] for cell in row}
    for index in range(end - 1, max(end - _LEGEND_LINES, first), -1):
        if _filled(sheet.rows[index]) >= _filled(sheet.rows[first]):
            break
        if (line := _EXPLAINED.fullmatch(cell_text(sheet.rows[index][0]))) and line[1].lower() in headers:
            end = index  # It explains a column, so the legend has begun.
    index = end
    while index > first + 1 and _filled(sheet.rows[first]) > 1:
        index -= 1
        row = sheet.rows[index]
        worded = not any(is_number(cell) for cell in row if cell != "")
        prose = worded and (_filled(row) == 1 or _EXPLAINED.fullmatch(str(row[0]))) and not is_error(_line(row))
        if not (prose or _is_legend(row)):
            break
        apart = sheet.numbers[index] - sheet.numbers[index - 1] > 1
        if (
            apart
            or (prose and _filled(row) == 1 and _line(row).count(" ") > 2)
            or (_is_legend(row) and " as " in f" {_line(row).lower()}")
        ):
            end = index
    return end


def _remark(table: Table, sheet: Sheet, index: int, first: int, end: int) -> str:
    """Why a row is no data but a remark about the data, if it is one."""
    row = sheet.rows[index]
    lead, line = next(cell for cell in row if cell != ""), _line(row)
    if index >= end:
        table.footnotes.append(line)
        return f"it is a footnote: “{shorten(line, 70)}”"
    if not isinstance(lead, str) or is_error(lead):
        return ""
    figures = any(is_number(cell) for cell in row if cell != "")
    comment = lead[0] == "#" and ((not figures and not lead[1:2].isdigit()) or lead.startswith("# ") or lead == "#")
    alone = _filled(row) == 1 and not figures and max(map(_filled, sheet.rows[first : first + 2])) > 1
    if (comment or alone) and index < end - 1 and _OTHER_UNIT.search(fold(line)):
        prompt = f"Row {sheet.numbers[index]} says “{shorten(line, 70)}”. Do the headers' units hold below it too?"
        table.ask("remarks", f"{prompt} If not, convert those rows, or give each figure its own unit.", ("ignore",))
    elif not comment and not (alone and index > end - _LAST_ROWS and lead.count(" ") > 2):
        return ""
    return f"it is a comment: “{shorten(line, 70)}”"


def _figure(cell: Cell) -> float | None:
    return read_number(cell) if isinstance(cell, str) else cell


def _summaries(table: Table) -> dict[int, str]:
    """The rows of sums and means. One that is not plainly labelled so must add up."""
    rows, found = table.rows, dict[int, str]()
    labelled: dict[int, str] = {}
    for at in range(len(table.headers)):
        # A sum's label stands in a column of names or dates, or in the first one, wherever that is.
        if at == 0 or any(table.positions.get(role) == at for role in _LABELS):
            texts = {row[at] for row in rows}
            worded = (
                text
                for text in texts
                if isinstance(text, str) and (not text[-1:].isdigit() or _SUMMARY.match(text.lstrip("*")))
            )
            if labels := {text for text in worded if _SUMMARY.search(text.strip("*"))}:
                labelled |= {index: str(row[at]).strip("*") for index, row in enumerate(rows) if row[at] in labels}
    for index in range(max(len(rows) - _LAST_ROWS, 0), len(rows)):
        if isinstance(lead := next(cell for cell in rows[index] if cell != ""), str) and _SUMMARY.search(lead):
            labelled.setdefault(index, lead)
    for index in sorted(labelled)[:_MOST_SUMS]:
        label, at_end = labelled[index], index >= len(rows) - _LAST_ROWS
        if not index or not any(is_number(cell) for cell in rows[index] if cell != ""):
            continue
        block = rows[max(found, default=-1) + 1 : index]
        whole = [row for at, row in enumerate(rows[:index]) if at not in found] if at_end else []
        plain = _ONLY_TOTAL.fullmatch(label) or _ONLY_MEAN.fullmatch(label)
        # Beside a single row, only a subtotal's emptier cells tell it from a second row with the same figure.
        sparse = len(block) == 1 and _filled(rows[index]) < _filled(block[0])
        if (plain and at_end) or any(_adds_up(rows[index], part) for part in (block, whole) if len(part) > 1 or sparse):
            found[index] = "it is a mean" if re.search(_MEAN, label.lower()) else "it is a total"
        elif plain and len(block) == 1 and _adds_up(rows[index], block):
            found[index] = "it is a total"
    last = next((index for index in range(len(rows) - 1, 1, -1) if index not in found), 0)
    if (
        last
        and "" in rows[last]
        and _is_bare_sum(table, rows[last], [r for i, r in enumerate(rows[:last]) if i not in found])
    ):
        found[last] = "it has no name or date, and is the sum of the rows above"
    return found


def _matches(row: Sequence[Cell], above: Sequence[Sequence[Cell]], *, means: bool) -> list[bool]:
    """For each figure in a row, whether it is the sum of those above it, to the digits that it shows."""
    found = []
    for at, cell in enumerate(row):
        if cell != "" and (value := _figure(cell)):
            column = [figure for other in above if other[at] != "" and (figure := _figure(other[at])) is not None]
            sums = [math.fsum(column), *([math.fsum(column) / len(column)] if means and column else [])]
            exact = not re.search(r"[.,]\d", cell_text(cell))
            found.append(any(math.isclose(value, total, rel_tol=1e-9 if exact else 0.006) for total in sums))
    return found


def _adds_up(row: Sequence[Cell], above: Sequence[Sequence[Cell]]) -> bool:
    return any(_matches(row, above, means=re.search(_MEAN, _line(row).lower()) is not None))


def _is_bare_sum(table: Table, row: Sequence[Cell], above: Sequence[Sequence[Cell]]) -> bool:
    labels = [table.positions[role] for role in _LABELS if table.has(role)] or [0]
    if (
        len(above) < 2
        or any(row[at] != "" for at in labels)
        or not any(all(r[at] != "" for r in above) for at in labels)
    ):
        return False
    used = [cell if at in table.positions.values() else "" for at, cell in enumerate(row)]
    return bool(matches := _matches(used, above, means=False)) and all(matches)


def _unmerge(table: Table, merged: frozenset[tuple[int, int]]) -> None:
    """A merged name or rate holds for each of its rows, and a merged count or frequency only once."""
    used = set(table.positions.values())
    known = any(at in used for _, at in merged) and len(used) > 1
    table.drop(
        {
            index: "its merged cells continue the row above"
            for index, (number, row) in enumerate(zip(table.row_numbers, table.rows, strict=True))
            if known
            and any((number, at) in merged for at in used)
            and all((number, at) in merged or row[at] == "" for at in used)
            and not any(is_number(cell) for at, cell in enumerate(row) if cell != "" and (number, at) not in merged)
        }
    )
    table.merged = merged
    for name, at in table.positions.items():
        meaning, copies = table.roles[name].merged, table.continued(name)
        if meaning == "each" or not any(copies):
            continue
        if meaning == "ask":
            prompt = f"A cell of “{table.header(name)}” is merged over several rows. Is it for each, or shared by them?"
            if table.ask("merged", prompt, ("each", "shared")) == "each":
                continue
        starts = [index for index, copy in enumerate(copies) if not copy]
        for start, stop in zip(starts, [*starts[1:], len(table)], strict=True):
            if stop - start > 1 and (value := _figure(table.rows[start][at])) is not None:
                for index in range(start, stop):
                    own = value if index == start else ""
                    table.rows[index][at] = own if meaning == "first" else value / (stop - start)
        how = "counted once" if meaning == "first" else "shared evenly among its rows"
        table.note(f"A merged cell of “{table.header(name)}” was {how}.")
