"""Users' files and typed numbers as clean, typed rows. Only this package knows encodings and units."""

from reliab_core.tables.cells import Sheet, cell_text
from reliab_core.tables.finding import read_table
from reliab_core.tables.headers import Role, fold, words
from reliab_core.tables.numbers import is_no_data, parse_number, read_number
from reliab_core.tables.reading import AmbiguityError, Loaded, Question, ReadOptions, TableError, row_list
from reliab_core.tables.sheets import read_sheets
from reliab_core.tables.source import Source
from reliab_core.tables.table import Table
from reliab_core.tables.units.columns import (
    LENGTH,
    TIME,
    Dimension,
    amounts,
    choose_unit,
    measured,
    says_percent,
    shares,
)
from reliab_core.tables.units.rates import rates
from reliab_core.tables.workbooks import is_workbook
from reliab_core.tables.writing import as_text, to_csv, to_xlsx

__all__ = [
    "LENGTH",
    "TIME",
    "AmbiguityError",
    "Dimension",
    "Loaded",
    "Question",
    "ReadOptions",
    "Role",
    "Sheet",
    "Source",
    "Table",
    "TableError",
    "amounts",
    "as_text",
    "cell_text",
    "choose_unit",
    "fold",
    "is_no_data",
    "is_workbook",
    "measured",
    "parse_number",
    "rates",
    "read_number",
    "read_sheets",
    "read_table",
    "row_list",
    "says_percent",
    "shares",
    "to_csv",
    "to_xlsx",
    "words",
]
