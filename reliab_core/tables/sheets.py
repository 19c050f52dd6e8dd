"""A file as rows of raw cells: spreadsheets, and text with any separator."""

import csv
import datetime
import io
import itertools
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from reliab_core.errors import InputError, LimitError
from reliab_core.tables.source import MAX_CELLS, MAX_ROWS, Source

Cell = str | float
"""Text, or a number that a spreadsheet stored as one and that so has no doubtful separators."""
Rows = Sequence[Sequence[Cell]]
Place = tuple[int, int]

_COLUMNS_OF_SPACES, _SPACES = "  ", " "
_SEPARATORS = ("\t", ";", "|", ",", _COLUMNS_OF_SPACES, _SPACES)
_MAX_UNPACKED = 600 * 2**20
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\u00ad"))
_UNCOMPUTED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>|</c>)')
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


@dataclass(frozen=True)
class Sheet:
    """Trimmed cells, without empty rows; `numbers` has each row's number in the file."""

    name: str
    rows: list[list[Cell]]
    numbers: list[int]
    separator: str = ""

    @property
    def spaced(self) -> bool:
        """Whether only spaces part the columns, so that an empty cell leaves no trace."""
        return self.separator.startswith(" ")


def is_workbook(source: Source) -> bool:
    """Whether the content, whatever the file's name, is xlsx, ods or xls."""
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def cell_text(cell: Cell) -> str:
    """A cell as it would be typed."""
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def read_sheets(
    source: Source, encoding: str | None = None, merit: Callable[[Rows], float] = lambda _: 0
) -> list[Sheet]:
    """Every sheet that has cells. For text, the separator is the one whose rows have the most `merit`."""
    sheets = _workbook(source) if is_workbook(source) else [_text_sheet(source, source.text(encoding), merit)]
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError(f"{source.name}: the file is empty. It needs a header row and rows of data.")
    return sheets


def _check_size(source: Source, rows: int, cells: int) -> None:
    if rows > MAX_ROWS + 100 or cells > MAX_CELLS:
        raise LimitError(
            f"{source.name}: the table is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. "
            "Remove unused rows or columns."
        )


def _workbook(source: Source) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    sheets = []
    try:
        _check_packed(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            _check_size(source, sheet.height, sheet.height * sheet.width)
            rows = [[_stored(cell) for cell in row] for row in sheet.to_python()]
            _fill_merged(rows, sheet.merged_cell_ranges or (), sheet.start or (0, 0))
            sheets.append(_sheet(about.name, enumerate(rows, 1 + (sheet.start or (0, 0))[0])))
    except (CalamineError, zipfile.BadZipFile, NotImplementedError, ValueError, OSError) as error:
        raise InputError(
            f"{source.name}: this is not a spreadsheet that can be opened ({error}). "
            "Save it again as xlsx or CSV, with no password."
        ) from None
    return sheets


def _check_packed(source: Source) -> None:
    """Refuse a huge workbook before its cells are unpacked, and one whose formulas would be read as empty cells."""
    if not source.data.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED:
            raise LimitError(f"{source.name}: it unpacks to over {_MAX_UNPACKED >> 20} MB. Save just the table as CSV.")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and b"</f>" in (xml := archive.read(name)) and _UNCOMPUTED.search(xml):
                raise InputError(f"{source.name}: it has formulas with no stored values. Open it in Excel and save it.")


def _fill_merged(rows: list[list[Cell]], merged: Sequence[tuple[Place, Place]], origin: Place) -> None:
    """A cell that is merged downward holds for each of its rows, unless it is a header over a row of units."""
    for (top, column), (bottom, _) in merged:
        first, at = top - origin[0], column - origin[1]
        if 0 <= first < len(rows) and 0 <= at < len(rows[first]) and not all(isinstance(c, str) for c in rows[first]):
            for row in rows[first + 1 : bottom - origin[0] + 1]:
                row[at] = rows[first][at]


def _stored(cell: object) -> Cell:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return float(cell)
    if isinstance(cell, datetime.timedelta):
        return f"{cell.total_seconds() / 3600!r} h"
    return str(cell).translate(_INVISIBLE).strip()


def _sheet(name: str, numbered: Iterator[tuple[int, list[Cell]]], separator: str = "") -> Sheet:
    rows, numbers = [], []
    for number, row in numbered:
        if row.count("") < len(row):
            rows.append(row)
            numbers.append(number)
    return Sheet(name, rows, numbers, separator)


def _text_sheet(source: Source, text: str, merit: Callable[[Rows], float]) -> Sheet:
    _check_size(source, text.count("\n"), max(map(text.count, ",;\t")))
    if "```" in text:
        text = re.sub(r"(?m)^```\w*$", "", text)
    if not text.isascii():
        text = text.translate(_INVISIBLE)
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*(?=\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(
            [mark for mark in _SEPARATORS if mark == "," or mark in text[:60_000]],
            key=lambda candidate: _fitness(text[:60_000], candidate, merit),
        )
    try:
        return _sheet("", _split(text, separator, source), separator)
    except (csv.Error, ValueError) as error:
        raise InputError(f"{source.name}: the text is not a table ({error}). Check its quotation marks.") from None


def _fitness(head: str, separator: str, merit: Callable[[Rows], float]) -> tuple[float, float, bool]:
    try:
        rows = _sheet("", itertools.islice(_split(head, separator), 200)).rows
    except csv.Error:
        rows = []
    if not rows:
        return (-1, 0, False)
    width, count = Counter(map(len, rows)).most_common(1)[0]
    worth = merit(rows)
    # With no header to go by, a separator that splits nothing is the worst; with one, a single column is fine.
    even = count / len(rows) if width > 1 or worth > 0 else 0
    if width == 1 and worth > 0:
        even *= 0.5 * (worth <= 3)
    # Spaces cut any header into words, some of which fit a role by luck, so they count only as far as rows agree.
    return (worth * even * (even > 0.5 and width > 1) if separator == _SPACES else worth, even, width > 1)


def _split(text: str, separator: str, source: Source | None = None) -> Iterator[tuple[int, list[Cell]]]:
    if separator.startswith(" "):
        for number, line in enumerate(text.split("\n"), 1):
            if separator == _SPACES:
                yield number, [quoted or bare for quoted, bare in _WORD.findall(line)]
            else:
                yield number, [cell.strip('"') for cell in re.split(r"[ \t]{2,}|\t", line.strip())]
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    for row in reader:
        if source and reader.line_num > number and any(cell.count(separator) >= 2 and _runs_on(cell) for cell in row):
            raise InputError(f"{source.name}, row {number}: a quotation mark is never closed. Close it or remove it.")
        yield number, [cell.strip() for cell in row]
        number = reader.line_num + 1


def _runs_on(cell: str) -> bool:
    """Whether a cell of several lines has swallowed whole rows of figures."""
    return "\n" in cell and (cell.endswith("\n") or len(re.findall(r"[,;\t|]\s*[\d.]+\s*\n", cell)) > 0)
