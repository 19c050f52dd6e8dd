"""Spreadsheets as sheets of raw cells, with the error values and merged cells that their library would hide."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reliab_core.errors import InputError, LimitError
from reliab_core.tables.cells import INVISIBLE, Cell, Sheet, check_size, sheet_of
from reliab_core.tables.source import Source

Place = tuple[int, int]
Merges = Sequence[tuple[Place, Place]]

_MAX_UNPACKED = 600 * 2**20
_UNCOMPUTED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>|</c>)')
_XLSX_ERROR = re.compile(rb'(<(?:\w+:)?c [^>]*)\bt="e"')
_ODS_ERROR = re.compile(rb'<table:table-cell [^>]*calcext:value-type="error"[^>]*>')
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def is_workbook(source: Source) -> bool:
    """Whether the content, whatever the file's name, is xlsx, ods or xls."""
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(source: Source) -> list[Sheet]:
    """Every worksheet. An error value is its own text, as it would be in a CSV."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    sheets = []
    try:
        data, spans = _unpacked(source) if source.data.startswith(b"PK") else (source.data, {})
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        errors = {} if source.data.startswith(b"PK") else _xls_errors(data)
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            check_size(source, sheet.height, sheet.height * sheet.width)
            rows, (top, left) = [[_stored(cell) for cell in row] for row in sheet.to_python()], sheet.start or (0, 0)
            for (row, column), text in errors.get(about.name, {}).items():
                rows[row - top][column - left] = text
            merged = frozenset(_fill_merged(rows, sheet.merged_cell_ranges or spans.get(about.name, ()), (top, left)))
            sheets.append(replace(sheet_of(about.name, enumerate(rows, 1 + top)), merged=merged))
    except (CalamineError, zipfile.BadZipFile, NotImplementedError, ValueError, SyntaxError, OSError) as error:
        raise InputError(
            f"{source.name}: this is not a spreadsheet that can be opened ({error}). "
            "Save it again as xlsx or CSV, with no password."
        ) from None
    return sheets


def _unpacked(source: Source) -> tuple[bytes, dict[str, Merges]]:
    """The workbook with its error values turned into text, and the merged cells of an ods.

    A huge one is refused before its cells are read, and so is one whose formulas would be read as empty cells.
    """
    changed: dict[str, bytes] = {}
    spans: dict[str, Merges] = {}
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED:
            raise LimitError(f"{source.name}: it unpacks to over {_MAX_UNPACKED >> 20} MB. Save just the table as CSV.")
        for name in archive.namelist():
            xml = archive.read(name) if name.startswith("xl/worksheets/") or name == "content.xml" else b""
            if b"</f>" in xml and _UNCOMPUTED.search(xml):
                raise InputError(f"{source.name}: it has formulas with no stored values. Open it in Excel and save it.")
            if b't="e"' in xml:
                changed[name] = _XLSX_ERROR.sub(rb'\1t="str"', xml)
            if b'value-type="error"' in xml:
                changed[name] = _ODS_ERROR.sub(
                    lambda tag: re.sub(rb' (?:office:string-value=""|calcext:value-type="error")', b"", tag[0]), xml
                )
            if b"number-rows-spanned" in xml:
                spans = _ods_merges(xml)
        if not changed:
            return source.data, spans
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, changed.get(name) or archive.read(name))
    return out.getvalue(), spans


def _ods_merges(xml: bytes) -> dict[str, Merges]:
    from defusedxml.ElementTree import fromstring

    found: dict[str, Merges] = {}
    for table in fromstring(xml).iter(f"{_ODS_TABLE}table"):
        top, merges = 0, []
        for row in table.iter(f"{_ODS_TABLE}table-row"):
            column = 0
            for cell in row:
                if (height := int(cell.get(f"{_ODS_TABLE}number-rows-spanned", 1))) > 1:
                    merges.append(((top, column), (top + height - 1, column)))
                column += int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
            top += int(row.get(f"{_ODS_TABLE}number-rows-repeated", 1))
        found[table.get(f"{_ODS_TABLE}name", "")] = merges
    return found


def _xls_errors(data: bytes) -> dict[str, dict[Place, str]]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, LookupError, AssertionError) as error:
        raise ValueError(error) from None
    return {
        sheet.name: {
            (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
        for sheet in book.sheets()
    }


def _fill_merged(rows: list[list[Cell]], merged: Merges, origin: Place) -> Iterator[tuple[int, int]]:
    """Copy each cell that is merged downward into its other rows, and yield those copies' row numbers and columns."""
    for (top, column), (bottom, _) in merged:
        first, at = top - origin[0], column - origin[1]
        if 0 <= first < len(rows) and 0 <= at < len(rows[first]) and rows[first][at] != "":
            for number, row in enumerate(rows[first + 1 : bottom - origin[0] + 1], top + 2):
                row[at] = rows[first][at]
                yield number, at


def _stored(cell: object) -> Cell:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return float(cell)
    if isinstance(cell, datetime.timedelta):
        return f"{cell.total_seconds() / 3600!r} h"
    return str(cell).translate(INVISIBLE).strip()
