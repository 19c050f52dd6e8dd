"""A file as rows of raw cells: spreadsheets, and text with any separator."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache

from reliab_core.errors import InputError
from reliab_core.tables.cells import INVISIBLE, Cell, Rows, Sheet, check_size, sheet_of
from reliab_core.tables.source import MAX_BYTES, Source
from reliab_core.tables.workbooks import is_workbook, read_workbook

_COLUMNS_OF_SPACES, _SPACES = "  ", " "
_SEPARATORS = ("\t", ";", "|", ",", _COLUMNS_OF_SPACES, _SPACES)
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


def read_sheets(
    source: Source, encoding: str | None = None, merit: Callable[[Rows], float] = lambda _: 0
) -> list[Sheet]:
    """Every sheet that has cells. For text, the separator is the one whose rows have the most `merit`."""
    if source.sheet:
        sheets = [
            replace(sheet, rows=list(map(list, sheet.rows)))
            for sheet in _kept(source.data)
            if sheet.name == source.sheet
        ]
    else:
        sheets = read_workbook(source) if is_workbook(source) else [_text_sheet(source, source.text(encoding), merit)]
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError(f"{source.name}: the file is empty. It needs a header row and rows of data.")
    return sheets


@lru_cache(maxsize=1)
def _kept(workbook: bytes) -> list[Sheet]:
    """So that a workbook whose sheets are read one by one is opened once."""
    return read_workbook(Source("the workbook", workbook))


def _text_sheet(source: Source, text: str, merit: Callable[[Rows], float]) -> Sheet:
    check_size(source, text.count("\n"), max(map(text.count, ",;\t")))
    if "```" in text:
        text = re.sub(r"(?m)^```\w*$", "", text)
    if not text.isascii():
        text = text.translate(INVISIBLE)
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*(?=\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:60_000], merit)
    # A district's outline in one cell can be far longer than the module's own limit.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    try:
        return sheet_of("", _split(text, separator, source), separator)
    except (csv.Error, ValueError) as error:
        raise InputError(f"{source.name}: the text is not a table ({error}). Check its quotation marks.") from None


def _separator(head: str, merit: Callable[[Rows], float]) -> str:
    """The file's shape comes first: a mark that parts every row alike beats spaces, whatever the headers say."""
    rows = {mark: _first_rows(head, mark) for mark in _SEPARATORS if mark == "," or mark in head}
    shapes = {mark: _shape(found) for mark, found in rows.items()}
    marked = max((even for mark, (width, even) in shapes.items() if width > 1 and mark.strip(" ")), default=0)

    def fitness(mark: str) -> tuple[float, float, bool]:
        (width, even), spaces = shapes[mark], not mark.strip(" ")
        if not width or (spaces and marked > 0.75 and (even < marked or even == marked == 1)):
            return (-1, 0, False)
        if width == 1 and any(other > 1 and share == 1 for other, share in shapes.values()) and even < 1:
            return (0, 0, False)
        worth = merit(rows[mark])
        # With no header to go by, a separator that splits nothing is the worst; with one, a single column is fine.
        if width == 1:
            even *= 0.5 * (0 < worth <= 3)
        # Spaces cut any header into words, some of which fit a role by luck, so they count only as far as rows agree.
        return (worth * even * (even > 0.5 and width > 1) if mark == _SPACES else worth, even, width > 1)

    return max(rows, key=fitness)


def _first_rows(head: str, separator: str) -> list[list[Cell]]:
    try:
        return sheet_of("", itertools.islice(_split(head, separator), 200)).rows
    except csv.Error:
        return []


def _shape(rows: Rows) -> tuple[int, float]:
    """The usual number of cells in a row, and the share of the rows that have it."""
    if not rows:
        return 0, 0.0
    rows = [row for row in rows if not str(row[0]).startswith("# ") and row[0] != "#"] or rows
    width, count = Counter(map(len, rows)).most_common(1)[0]
    return width, count / len(rows)


def _split(text: str, separator: str, source: Source | None = None) -> Iterator[tuple[int, list[Cell]]]:
    if separator.startswith(" "):
        for number, line in enumerate(text.split("\n"), 1):
            if line.startswith("#") and ", " in line:  # As NumPy writes a header over columns of spaces.
                yield number, [cell.strip() for cell in line.lstrip("# ").split(",")]
            elif separator == _SPACES:
                yield number, [quoted or bare for quoted, bare in _WORD.findall(line)]
            else:
                yield number, [cell.strip('"') for cell in re.split(r"[ \t]{2,}|\t", line.strip())]
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    for row in reader:
        if source and reader.line_num > number and any(cell.count(separator) >= 2 and _runs_on(cell) for cell in row):
            raise InputError(f"{source.name}, row {number}: a quotation mark is never closed. Close it or remove it.")
        yield number, list(map(str.strip, row))
        number = reader.line_num + 1


def _runs_on(cell: str) -> bool:
    """Whether a cell of several lines has swallowed whole rows of figures."""
    return "\n" in cell and (cell.endswith("\n") or len(re.findall(r"[,;\t|]\s*[\d.]+\s*\n", cell)) > 0)
