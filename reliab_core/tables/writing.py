"""Tables out: files that open correctly in Excel, keep text as text, and read back unchanged."""

import csv
import io
import math
import re
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from reliab_core.tables.cells import cell_text

_FORMULA = re.compile(r"'*[=+\-@]")
_MAX_CELL_TEXT = 32_767


class _AllDigits(float):
    """XlsxWriter formats numbers to 16 digits, one short of what a float needs to read back the same."""

    def __format__(self, _spec: str) -> str:
        return cell_text(float(self)).upper()


def _rows(frame: pd.DataFrame) -> Iterator[list[str | float]]:
    yield [str(column) for column in frame.columns]
    for row in frame.itertuples(index=False, name=None):
        yield [_cell(value) for value in row]


def _cell(value: object) -> str | float:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, int | float | np.integer | np.floating):
        number = float(value)
        return number if math.isfinite(number) else "" if math.isnan(number) else "∞" if number > 0 else "−∞"
    return "" if value is None or value is pd.NA or value is pd.NaT else str(value)


def as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """Every cell as it would be typed, with all its digits."""
    headers, *rows = ([cell_text(cell) for cell in row] for row in _rows(frame))
    return pd.DataFrame(rows, columns=headers, dtype="string")


def _field(cell: str | float) -> str:
    if isinstance(cell, str):
        return "'" + cell if _FORMULA.match(cell) else cell
    text = cell_text(cell)
    # A fourth decimal shows that the point in 1.234 does not part thousands.
    return text + "0" if text[-4:-3] == "." and 1 <= abs(cell) < 1000 else text


def to_csv(frame: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs. An apostrophe keeps `=1+1` from becoming a formula; our reader drops it."""
    out = io.StringIO()
    csv.writer(out).writerows(list(map(_field, row)) for row in _rows(frame))
    return out.getvalue().encode("utf-8-sig")


def to_xlsx(frames: Mapping[str, pd.DataFrame], notes: Mapping[tuple[str, str], str] | None = None) -> bytes:
    """A workbook with one sheet for each table: numbers as numbers, and all text as text.

    `notes` are comments on headers, by sheet and header.
    """
    import xlsxwriter

    out = io.BytesIO()
    book = xlsxwriter.Workbook(out, {"in_memory": True})
    heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"})
    small, prose = book.add_format({"num_format": "0.000E+00"}), book.add_format({"text_wrap": True, "valign": "top"})
    taken: set[str] = set()
    for title, frame in frames.items():
        sheet = book.add_worksheet(sheet_name(title, taken))
        widths = [12] * len(frame.columns)
        for r, row in enumerate(_rows(frame)):
            for c, cell in enumerate(row):
                if not isinstance(cell, str):
                    sheet.write_number(r, c, _AllDigits(cell), small if 0 < abs(cell) < 1e-3 else None)
                elif cell:
                    style = heading if r == 0 else prose if len(cell) > 70 else None
                    sheet.write_string(r, c, _not_rich(cell[:_MAX_CELL_TEXT]), style)
                    widths[c] = max(widths[c], min(len(cell) + 2, 28 if r == 0 else 80))
        for c, width in enumerate(widths):
            sheet.set_column(c, c, width)
            if note := (notes or {}).get((title, frame.columns[c])):
                sheet.write_comment(0, c, note, {"width": 340, "height": 130})
        sheet.freeze_panes(1, 0)
    book.close()
    return out.getvalue()


def _not_rich(text: str) -> str:
    # XlsxWriter copies a string of this shape into the file as raw XML.
    return text + " " if text.startswith("<r>") and text.endswith("</r>") else text


def _cut(text: str, units: int) -> str:
    """Excel counts UTF-16 units, of which an emoji takes two."""
    return text.encode("utf-16-le", "ignore")[: 2 * units].decode("utf-16-le", "ignore").rstrip()


def sheet_name(title: str, taken: set[str]) -> str:
    """A name that Excel allows and that is not `taken`, which it then joins."""
    stem = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title).split()) or "Table"
    name, count = _cut(stem, 31), 1
    while name.lower() in taken:
        count += 1
        name = f"{_cut(stem, 26)} {count}"
    taken.add(name.lower())
    return name
