"""A first look at a file's tables, to tell what they hold before any reader is chosen."""

from dataclasses import dataclass
from functools import cached_property

from reliab_core.tables.cells import cell_text
from reliab_core.tables.headers import Role, fit
from reliab_core.tables.rows import is_number
from reliab_core.tables.sheets import read_sheets
from reliab_core.tables.source import Source
from reliab_core.tables.workbooks import is_workbook

_ROWS, _COLUMNS, _CHARACTERS = 40, 120, 60_000


@dataclass(frozen=True)
class Head:
    """The first rows of one sheet, as text. A text file's sheet has no name."""

    sheet: str
    rows: tuple[tuple[str, ...], ...]

    @cached_property
    def width(self) -> int:
        """The most cells that a row fills."""
        return max(sum(map(bool, row)) for row in self.rows)

    @cached_property
    def _headers(self) -> list[tuple[int, list[str]]]:
        """The rows that could be the header: the first few that are wide and mostly words."""
        worded = [(at, [cell for cell in row if cell and not is_number(cell)]) for at, row in enumerate(self.rows)]
        return [(at, cells) for at, cells in worded if 2 * len(cells) > self.width or len(cells) > 2][:3]

    def has(self, *roles: Role) -> bool:
        """Whether one row has a header for each of these."""
        return any(all(any(fit(cell, role) for cell in cells) for role in roles) for _, cells in self._headers)

    def under(self, role: Role) -> list[str]:
        """The cells below the first header that fits."""
        for at, _ in self._headers:
            for column in (column for column, cell in enumerate(self.rows[at]) if fit(cell, role)):
                return [row[column] for row in self.rows[at + 1 :] if column < len(row) and row[column]]
        return []


def heads_of(source: Source) -> list[Head]:
    """Each sheet that has cells."""
    if not is_workbook(source) and len(text := source.text()) > _CHARACTERS:
        lines = text.split("\n", _ROWS + 1)[:_ROWS]
        while lines and sum(line.count('"') for line in lines) % 2:
            lines.pop()
        source = Source(source.name, "\n".join(lines or [text]).encode())
    return [
        Head(sheet.name, tuple(tuple(cell_text(cell)[:200] for cell in row[:_COLUMNS]) for row in sheet.rows[:_ROWS]))
        for sheet in read_sheets(source)
    ]
