"""Raw cells, and a sheet of them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reliab_core.errors import LimitError
from reliab_core.tables.source import MAX_CELLS, MAX_ROWS, Source

Cell = str | float
"""Text, or a number that a spreadsheet stored as one and that so has no doubtful separators."""
Rows = Sequence[Sequence[Cell]]

INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\u00ad"))
_ERROR = re.compile(
    r"#(?:(?:REF|VALUE|NUM|NULL|DIV/0|SPILL|CALC|ERROR|FIELD|BEZUG|WERT|ZAHL|VALEUR|NOMBRE|ССЫЛКА|ЗНАЧ|ЧИСЛО|ДЕЛ/0)!"
    r"|(?:NAME|NOM|ИМЯ)\?|#{3,})|Err:\d{3}"
)


@dataclass(frozen=True)
class Sheet:
    """Trimmed cells, without empty rows; `numbers` has each row's number in the file.

    `merged` has the row number and the column of each cell that only repeats a merged one above it.
    """

    name: str
    rows: list[list[Cell]]
    numbers: list[int]
    separator: str = ""
    merged: frozenset[tuple[int, int]] = frozenset()

    @property
    def spaced(self) -> bool:
        """Whether only spaces part the columns, so that an empty cell leaves no trace."""
        return self.separator.startswith(" ")


def sheet_of(name: str, numbered: Iterable[tuple[int, list[Cell]]], separator: str = "") -> Sheet:
    """A sheet of the rows that are not empty."""
    rows, numbers = [], []
    for number, row in numbered:
        if row.count("") < len(row):
            rows.append(row)
            numbers.append(number)
    return Sheet(name, rows, numbers, separator)


def cell_text(cell: Cell) -> str:
    """A cell as it would be typed."""
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def is_error(text: str) -> bool:
    """Whether a formula failed here. A lookup's `#N/A` is apart, since people also type it for a missing value."""
    return _ERROR.fullmatch(text) is not None


def check_size(source: Source, rows: int, cells: int) -> None:
    """Refuse a table that is past the limits."""
    if rows > MAX_ROWS + 100 or cells > MAX_CELLS:
        raise LimitError(
            f"{source.name}: the table is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. "
            "Remove unused rows or columns."
        )


def carried_on(texts: list[str]) -> list[str]:
    """Labels that are written once, with each empty cell taking the one before it.

    >>> carried_on(["", "a", "", "b"])
    ['', 'a', 'a', 'b']
    """
    last = ""
    return [last := text or last for text in texts]
