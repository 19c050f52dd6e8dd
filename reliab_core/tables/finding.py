"""Find the table in a file: its sheet, its header, its row of units, and the column for each role."""

import re
from collections.abc import Sequence

from reliab_core.tables.headers import LOOSE, Role, fit, fold, is_unit
from reliab_core.tables.numbers import is_no_data, read_number
from reliab_core.tables.reading import NOT_USED, Question, ReadOptions
from reliab_core.tables.sheets import Cell, Rows, Sheet, cell_text, is_workbook, read_sheets
from reliab_core.tables.source import CODE_PAGES, Source
from reliab_core.tables.table import Table
from reliab_core.wording import listed, quoted

_HEADER_WITHIN = 60
_MAX_COLUMNS = 2000
_UNITS_LABEL = re.compile(r"|-+|—|–|units?|text|name|ед\.? ?изм\w*\.?|единиц\w* измерения")
_TOTAL = re.compile(r"(grand )?totals?:?|sum:?|итого:?|всего:?", re.IGNORECASE)


def read_table(source: Source, roles: Sequence[Role], options: ReadOptions | None = None) -> Table:
    """Open the table whose header best fits the roles. Earlier roles choose their columns first."""
    options = options or ReadOptions()
    table = Table(source.name, options, {role.name: role for role in roles})
    wanted = {name: header for name, header in options.columns.items() if name in table.roles}

    def merit(rows: Rows) -> float:
        return _best_header(rows, roles, wanted)[0]

    sheet = _choose_sheet(table, read_sheets(source, _encoding(table, source), merit), roles, wanted)
    start = _best_header(sheet.rows, roles, wanted)[1]
    table.separator, table.preamble = sheet.separator, sheet.rows[:start]
    headers = [" ".join(cell_text(cell).split()) for cell in sheet.rows[start]]
    if len(headers) > _MAX_COLUMNS:
        raise table.error(f"it has over {_MAX_COLUMNS:,} columns. Put each record in a row of its own.")
    if sheet.spaced and headers[0] == "#":
        del headers[0]
    first = start + 1
    named = [i for i, header in enumerate(headers) if any(role.names and fit(header, role) for role in roles)]
    if _is_units_row(sheet.rows[first : first + 30], named):
        units = [cell_text(cell) for cell in sheet.rows[first]] + [""] * len(headers)
        headers = [f"{h} ({u.strip('()[]')})" if is_unit(u) else h for h, u in zip(headers, units, strict=False)]
        first += 1
    table.headers = _distinct(headers)
    _assign(table, roles, wanted)
    _take_rows(table, sheet, start, first)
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
            scores = {t: 4 * _same(t, named) if named else fit(t, role) for t in texts if t not in fits}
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
    if table.options.sheet is not None:
        best = [sheet for sheet in sheets if sheet.name == table.options.sheet]
        best = best or [sheet for sheet in sheets if fold(sheet.name) == fold(table.options.sheet)]
        if not best:
            raise table.doubt(question, f"it has no sheet “{table.options.sheet}”. Its sheets are {quoted(names)}.")
    else:
        scores = [_best_header(sheet.rows, roles, wanted)[0] for sheet in sheets]
        best = [sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)]
        if len(best) > 1:
            raise table.doubt(question, f"which sheet holds the table? It could be {quoted(s.name for s in best)}.")
    if len(sheets) > 1:
        table.settings["sheet"] = Question("sheet", "Sheet", names, best[0].name)
        table.note(f"Of the {len(sheets)} sheets, “{best[0].name}” was read.")
    return best[0]


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or read_number(cell) is not None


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
        return not below or any(map(_is_number, below))

    plain_number = re.compile(r"[\d.,\s%]*\d[\d.,\s%]*|.*\d[.,]\d.*|[2-9]e-?\d+", re.IGNORECASE)
    if any(not is_unit(cells[i]) or plain_number.fullmatch(cells[i]) for i in units):
        return False
    return any(not _is_number(cells[i]) for i in units) and all(over_figures(i) or cells[i][0] in "([" for i in units)


def _distinct(headers: list[str]) -> list[str]:
    seen: dict[str, int] = {}
    names = []
    for position, header in enumerate(headers, 1):
        seen[header] = seen.get(header, 0) + 1
        names.append(f"(column {position})" if not header else header + f" (column {position})" * (seen[header] > 1))
    return names


def _assign(table: Table, roles: Sequence[Role], wanted: dict[str, str]) -> None:
    headers = table.headers

    def question(role: Role, answer: str | None = None) -> Question:
        choices = (*headers, *([] if role.required else [NOT_USED]))
        return Question(f"column:{role.name}", f"Column for {role.words}", choices, answer)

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
            found = [i for i, h in enumerate(headers) if i not in table.positions.values() and fit(h, role) >= least]
            exact = [i for i in found if fold(headers[i]) == role.words]
            if len(found) > 1 and not (role.name == "name" and (found := exact or found[:1])):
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


def _take_rows(table: Table, sheet: Sheet, start: int, first: int) -> None:
    width = len(table.headers)
    takes_rest = any(table.roles[name].rest and at == width - 1 for name, at in table.positions.items())
    last = len(sheet.rows) - 1
    numbering = [str(n) for n in range(1, width + 1)] if width > 2 and not "".join(table.headers).isascii() else None
    for index in range(first, last + 1):
        row, number = sheet.rows[index], sheet.numbers[index]
        lead = row[0] if row[0] != "" else next(cell for cell in row if cell != "")
        why = ""
        if row == sheet.rows[start]:
            why = "it repeats the header"
        elif index == first and numbering == list(map(cell_text, row)) and re.search("[а-я]", fold(table.headers[0])):
            why = "it only numbers the columns"
        elif isinstance(lead, str) and (lead[0] == "#" or index > last - 5):
            why = _remark(row, lead, sheet, index, first)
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


def _remark(row: list[Cell], lead: str, sheet: Sheet, index: int, first: int) -> str:
    """Why a row is no data but a remark about the data, if it is one."""
    figures = any(_is_number(cell) for cell in row if cell != "")
    if lead[0] == "#" and ((not figures and not lead[1:2].isdigit()) or lead.startswith("# ") or lead == "#"):
        return "it is a comment"
    if _TOTAL.fullmatch(lead) and index > first and figures:
        return "it is a total"
    alone = len(row) - row.count("") == 1 and len(sheet.rows[first]) - sheet.rows[first].count("") > 1
    apart = sheet.numbers[index] - sheet.numbers[first] > index - first
    return "it is a footnote" if alone and not figures and (apart or lead.count(" ") > 2) else ""
