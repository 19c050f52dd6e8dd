"""Find the table in a file: its sheet, its header, its row of units, and the column for each role."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from reliab_core.tables.cells import Rows, Sheet, cell_text
from reliab_core.tables.headers import LOOSE, Role, fit, fold, is_unit
from reliab_core.tables.numbers import is_no_data, read_number
from reliab_core.tables.reading import NOT_USED, Question, ReadOptions
from reliab_core.tables.rows import is_number, take_rows, with_legend
from reliab_core.tables.sheets import read_sheets
from reliab_core.tables.source import CODE_PAGES, Source
from reliab_core.tables.table import Table
from reliab_core.tables.two_rows import with_conditions, with_statistics
from reliab_core.tables.workbooks import is_workbook
from reliab_core.wording import listed, quoted

Narrow = Callable[[Table, Rows], Sequence[Role]]
_HEADER_WITHIN = 60
_MAX_COLUMNS = 2000
_UNITS_LABEL = re.compile(r"|-+|—|–|units?|text|name|ед\.? ?изм\w*\.?|единиц\w* измерения")


def read_table(
    source: Source,
    roles: Sequence[Role],
    options: ReadOptions | None = None,
    narrow: Narrow | None = None,
    unwritten: Sequence[str] = (),
) -> Table:
    """Open the table whose header best fits the roles. Earlier roles choose their columns first.

    Where a table may have several forms, `roles` has those of all, and `narrow` picks by the headers and first rows.
    `unwritten` is the header of a table that has none.
    """
    options = options or ReadOptions()
    table = Table(source.name, options, {role.name: role for role in roles})
    wanted = {name: header for name, header in options.columns.items() if name in table.roles}

    def merit(rows: Rows) -> float:
        return _best_header(rows, roles, wanted)[0]

    sheet = _choose_sheet(table, read_sheets(source, _encoding(table, source), merit), roles, wanted)
    if unwritten:
        sheet = replace(sheet, rows=[list(unwritten), *sheet.rows], numbers=[0, *sheet.numbers])
    start = 0 if unwritten else _best_header(sheet.rows, roles, wanted)[1]
    table.separator, table.preamble = sheet.separator, sheet.rows[:start]
    headers = [" ".join(cell_text(cell).split()) for cell in sheet.rows[start]]
    if len(headers) > _MAX_COLUMNS:
        raise table.error(f"it has over {_MAX_COLUMNS:,} columns. Put each record in a row of its own.")
    if sheet.spaced and headers[0] == "#":
        del headers[0]
    first = start + 1
    for at in range(len(headers)) if sheet.merged and first < len(sheet.rows) else ():
        if (sheet.numbers[first], at) in sheet.merged:  # A header that is merged over a row of units.
            sheet.rows[first][at] = ""
    if stacked := with_statistics(sheet.rows, start) or with_conditions(sheet.rows, start):
        headers, first = stacked
    named = [i for i, header in enumerate(headers) if any(role.names and fit(header, role) for role in roles)]
    if _is_units_row(sheet.rows[first : first + 30], named):
        units = [cell_text(cell) for cell in sheet.rows[first]] + [""] * len(headers)
        headers = [f"{h} ({u.strip('()[]')})" if is_unit(u) else h for h, u in zip(headers, units, strict=False)]
        first += 1
    table.headers = _distinct(with_legend(headers, sheet, start))
    if narrow:
        roles = narrow(table, sheet.rows[first : first + 2000])
        table.roles = {role.name: role for role in roles}
        wanted = {name: header for name, header in wanted.items() if name in table.roles}
    if options.shared:
        wanted = {
            name: h for name, h in wanted.items() if h in (NOT_USED, "") or any(_same(x, h) for x in table.headers)
        }
        others = {name: header for name, header in options.columns.items() if name not in table.roles}
        table.options = replace(options, columns=others | wanted)
    _assign(table, roles, wanted, sheet.rows[first : first + 2000])
    take_rows(table, sheet, start, first)
    return table


def _encoding(table: Table, source: Source) -> str | None:
    if is_workbook(source):
        return None
    encoding = source.encoding()
    if encoding in CODE_PAGES:
        chosen = table.options.answers.get("encoding")
        encoding = table.ask("encoding", "Encoding", dict.fromkeys([*CODE_PAGES, chosen or encoding]), encoding)
        table.note(f"The file is not UTF-8, and was read as {encoding}. If names look wrong, change the encoding.")
    return encoding


def _same(header: str, wanted: str) -> bool:
    return fold(wanted) in (fold(header), fold(re.sub(r" \([^()]*\)$", "", header)))


def _best_header(rows: Rows, roles: Sequence[Role], wanted: dict[str, str]) -> tuple[float, int]:
    """The score and index of the likeliest header. Where nothing fits, it is the first of the widest rows."""
    rows = rows[:_HEADER_WITHIN]
    filled = [len(row) - row.count("") for row in rows]
    widest = filled.index(max(filled))
    # The header of a matrix often has an empty corner.
    cornerless = widest > 0 and rows[widest - 1][0] == "" and filled[widest - 1] == filled[widest] - 1
    best = (0.0, widest - cornerless)
    for index, row in enumerate(rows):
        texts = [cell for cell in row[:_MAX_COLUMNS] if isinstance(cell, str) and cell and read_number(cell) is None]
        fits: dict[str, int] = {}
        for role in roles:
            named = wanted.get(role.name)
            scores = {t: 4 if named and _same(t, named) else fit(t, role) for t in texts if t not in fits}
            if any(scores.values()):
                text = max(scores, key=scores.__getitem__)
                fits[text] = scores[text]
        # A title or a "key, value" line above a wider table is no header, whatever words it has.
        narrow = filled[index] <= 2 and any(count > filled[index] for count in filled[index + 1 : index + 4])
        score = sum(fits.values()) * (0.3 if narrow or len(texts) * 2 < filled[index] else 1)
        if score > best[0]:
            best = (score, index)
    return best


def _choose_sheet(table: Table, sheets: list[Sheet], roles: Sequence[Role], wanted: dict[str, str]) -> Sheet:
    if not sheets[0].name:
        return sheets[0]
    names = tuple(sheet.name for sheet in sheets)
    question = Question("sheet", "Sheet", names)
    best = [sheet for sheet in sheets if sheet.name == table.options.sheet]
    best = best or [sheet for sheet in sheets if fold(sheet.name) == fold(table.options.sheet or "")]
    if not best and table.options.sheet is not None and not table.options.shared:
        raise table.doubt(question, f"it has no sheet “{table.options.sheet}”. Its sheets are {quoted(names)}.")
    if not best:
        scores = [_best_header(sheet.rows, roles, wanted)[0] for sheet in sheets]
        best = [sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)]
        if len(best) > 1:
            raise table.doubt(question, f"which sheet holds the table? It could be {quoted(s.name for s in best)}.")
    if len(sheets) > 1 or table.options.sheet:
        table.settings["sheet"] = Question("sheet", "Sheet", names, best[0].name)
    if len(sheets) > 1:
        table.note(f"Of the {len(sheets)} sheets, “{best[0].name}” was read.")
    return best[0]


def _is_units_row(rows: Rows, named: Sequence[int]) -> bool:
    if not rows:
        return False
    cells = [cell_text(cell) for cell in rows[0]]
    units = [i for i, cell in enumerate(cells) if not _UNITS_LABEL.fullmatch(cell.lower())]
    if not units or all(re.fullmatch("[A-Za-z]", cell) for cell in cells):
        return not any(cell.strip("-–—") for cell in cells)
    if any(i in named and not _UNITS_LABEL.fullmatch(cells[i].strip("()[]").lower()) for i in units):
        return False

    def over_figures(i: int) -> bool:
        below = [row[i] for row in rows[1:] if i < len(row) and not is_no_data(cell_text(row[i]))]
        return not below or any(map(is_number, below))

    plain_number = re.compile(r"[\d.,\s%]*\d[\d.,\s%]*|.*\d[.,]\d.*|[2-9]e-?\d+", re.IGNORECASE)
    if any(not is_unit(cells[i]) or plain_number.fullmatch(cells[i]) for i in units):
        return False
    return any(not is_number(cells[i]) for i in units) and all(over_figures(i) or cells[i][0] in "([" for i in units)


def _distinct(headers: list[str]) -> list[str]:
    seen: dict[str, int] = {}
    names = []
    for position, header in enumerate(headers, 1):
        seen[header] = seen.get(header, 0) + 1
        names.append(
            f"(column {position})" if not header else header + (f" (column {position})" if seen[header] > 1 else "")
        )
    return names


def _assign(table: Table, roles: Sequence[Role], wanted: dict[str, str], rows: Rows) -> None:
    headers = table.headers
    ignored = {at for at, header in enumerate(headers) if table.is_ignored(header)}

    def question(role: Role, answer: str | None = None) -> Question:
        return table.column_question(role.name, answer, required=role.required)

    for name, header in wanted.items():
        found = [i for i, h in enumerate(headers) if h == header] or [
            i for i, h in enumerate(headers) if _same(h, header)
        ]
        if found:
            table.positions[name] = found[0]
        elif header not in (NOT_USED, ""):
            message = f"there is no column “{header}”. Its columns are {quoted(headers, 20)}."
            raise table.doubt(question(table.roles[name]), message)
    for least in (LOOSE + 1, LOOSE):
        for role in (role for role in roles if role.name not in wanted and not table.has(role.name)):
            taken = {*table.positions.values(), *ignored}
            found = [i for i, h in enumerate(headers) if i not in taken and fit(h, role) >= least]
            if len(found) > 1:  # An empty column is no rival.
                found = [i for i in found if any(i < len(row) and row[i] != "" for row in rows)] or found[:1]
            exact = [i for i in found if fold(headers[i]) == role.words]
            if len(found) > 1 and not ((role.name == "name" or role.any_one) and (found := exact or found[:1])):
                message = f"which column gives the {role.words}? It could be {quoted(headers[i] for i in found)}."
                raise table.doubt(question(role), message)
            if found:
                table.positions[role.name] = found[0]
                if least == LOOSE:
                    table.note(f"Column “{headers[found[0]]}” was taken as the {role.words}.")
    for role in roles:
        if table.has(role.name) or not role.required:
            answer = table.header(role.name) if table.has(role.name) else NOT_USED
            table.settings[f"column:{role.name}"] = question(role, answer)
    if missing := [role for role in roles if role.required and not table.has(role.name)]:
        message = (
            f"no column was found for {listed(role.name for role in missing)}. Its columns are {quoted(headers, 12)}. "
            "Check that this is the right file, then rename the column or choose it."
        )
        raise table.doubt(question(missing[0]), message)
