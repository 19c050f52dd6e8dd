import contextlib
import csv
import datetime
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reliab_core.components import Component, components_table, read_components
from reliab_core.errors import InputError, LimitError, ReliabError
from reliab_core.systems import parse_expression
from reliab_core.tables import (
    AmbiguityError,
    ReadOptions,
    Role,
    Source,
    amounts,
    parse_number,
    read_table,
    to_csv,
    to_xlsx,
)

NAMES = ["007", "NA", "Pump A", "a,b", "x;y", 'say "hi"', "=1+1", "'=1", "-5", "@a", "<b>x</b>", "![a](b)", "1e3", "#4"]
LOCAL = {"windows-1251": "Насос главный", "windows-1252": "Réducteur côté"}


def figures(data, name="rates.csv", **options):
    return [
        (c.name, c.failure_rate, c.repair_time)
        for c in read_components(Source(name, data), ReadOptions(**options)).value
    ]


@st.composite
def saved_tables(draw):
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", *LOCAL]))
    names = draw(st.lists(st.sampled_from([*NAMES[:6], LOCAL.get(encoding, "Ω клапан")]), min_size=1, unique=True))
    rows = [
        (n, float(f"{draw(st.integers(100, 999))}e-{draw(st.integers(7, 11))}"), draw(st.integers(4, 9000)) / 4)
        for n in names
    ]
    mark, group = draw(st.sampled_from([(".", ""), (".", ","), (",", ""), (",", " "), (",", "\u00a0")]))
    spell = draw(
        st.sampled_from(["{:.2e}".format, "{:.2E}".format, "{:.12f}".format, lambda x: f"{x:.2e}".replace("e", "*10^")])
    )
    case = draw(st.sampled_from([str, str.upper, str.title]))
    marks = str.maketrans({".": mark, ",": group})
    head = [["name", "failure rate (1/h)", "repair time (h)"]]
    if draw(st.booleans()):
        head = [["name", "failure_rate", "repair_time"], ["", "1/h", "h"]]
    cells = [[case(c) for c in row] for row in head]
    cells += [[n, spell(rate).translate(marks), f"{time:,.2f}".translate(marks)] for n, rate, time in rows]
    order, pad = draw(st.permutations([0, 1, 2])), [""] * draw(st.integers(0, 2))
    cells = [pad + [row[i] for i in order] for row in cells]
    cells.insert(draw(st.integers(0, len(cells))), [])
    separator, end = draw(st.sampled_from(",;\t")), draw(st.sampled_from(["\n", "\r\n"]))
    out = io.StringIO()
    out.write(draw(st.sampled_from(["", f"sep={separator}{end}", f"Plant data{end}{end}", f"# exported today{end}"])))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    csv.writer(out, delimiter=separator, lineterminator=end, quoting=quoting).writerows(cells)
    return out.getvalue().encode(encoding), rows


@settings(max_examples=200)
@given(saved_tables())
@example(
    (
        b"# exported today\n\nname\tfailure rate (1/h)\trepair time (h)\n007\t1e-5\t1\nNA\t1e-5\t1\n",
        [("007", 1e-5, 1.0), ("NA", 1e-5, 1.0)],
    )
)
def test_a_table_reads_the_same_however_it_was_saved(case):
    data, rows = case
    assert figures(data) == rows


PIECES = [
    b"name",
    b"MTBF",
    b"failure_rate",
    b"failures",
    b"exposure (h)",
    b"FOR",
    b"MTTR",
    b"PK\x03\x04",
    b"\xff\xfe",
    b"atleast(",
]
PIECES += [bytes([c]) for c in b',;\t\n\n\n"0159.e-%^ &|()\0\xe0'] + [b"1e308", b"1e-320"]


@settings(max_examples=400)
@given(st.binary(max_size=80) | st.lists(st.sampled_from(PIECES), max_size=40).map(b"".join))
def test_random_bytes_give_a_result_or_our_own_error(data):
    text = data.decode("latin-1")
    for parse, kind in ((parse_number, float), (parse_expression, object), (lambda _: figures(data), list)):
        with contextlib.suppress(ReliabError):
            assert isinstance(parse(text), kind)


@pytest.mark.parametrize("write", [to_csv, lambda table: to_xlsx({"rates": table})])
def test_downloads_read_back_unchanged(write):
    components = [
        Component(name=n, base_rate=(i + 1) / 7e6, repair_time=1.234, error_factor=3) for i, n in enumerate(NAMES)
    ]
    components += [
        Component(name="counted", base_rate=2e-4, failures=2, exposure=1e4),
        Component(name="p", probability=0.1),
    ]
    assert list(read_components(Source("out", write(components_table(components)))).value) == components


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers():
    table = pd.DataFrame({"name": ["=1+1", "007", "http://a.b"], "rate": [1e-9, 2.0, 3.0]})
    sheet = openpyxl.load_workbook(io.BytesIO(to_xlsx({"a/b": table}))).active
    assert [[(cell.value, cell.data_type, cell.hyperlink) for cell in row] for row in sheet.iter_rows(min_row=2)] == [
        [(name, "s", None), (rate, "n", None)] for name, rate in table.itertuples(index=False)
    ]


def test_the_sheet_that_holds_the_table_is_found_and_two_are_asked_about():
    rates, notes = pd.DataFrame({"name": ["P"], "FIT": [1000.0]}), pd.DataFrame({"About": ["Read me"]})
    assert figures(to_xlsx({"Notes": notes, "Data": rates})) == [("P", pytest.approx(1e-6), None)]
    twice = to_xlsx({"2024": rates, "2025": rates.assign(FIT=2000.0)})
    with pytest.raises(AmbiguityError, match="which sheet"):
        figures(twice)
    assert figures(twice, sheet="2025") == [("P", pytest.approx(2e-6), None)]


def workbook(rows, *merged):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(out)
    return out.getvalue()


def test_merged_cells_percent_formats_and_formulas_without_values():
    head = ["name", "MTBF (h)", "MTTR (h)"]
    assert figures(workbook([head, ["A", 500, 8], ["B", 250]], "C2:C3")) == [("A", 0.002, 8), ("B", 0.004, 8)]
    with pytest.raises(InputError, match="formulas"):
        figures(workbook([head, ["A", 500, "=2*4"]]))
    percent = workbook([["name", "failure rate (% per year)"], ["A", 0.0876]])
    with pytest.raises(AmbiguityError):
        figures(percent)
    assert figures(percent, answers={"share-unit": "fraction"})[0][1] == pytest.approx(1e-5)


@pytest.mark.parametrize(
    ("header", "value"),
    [("cost", 5), ("cost (k€)", 5e3), ("cost (MEUR)", 5e6), ("cost, тыс. руб", 5e3), ("cost ($000)", 5e3)],
)
def test_a_scale_in_the_header_of_an_amount(header, value):
    table = read_table(Source("a.csv", f"name;{header}\nA;5\n".encode()), [Role("name"), Role("cost")])
    assert amounts(table, "cost").tolist() == [value]


def test_an_ods_file():
    def row(*cells):
        text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return "<table:table-row>" + "".join(map(text.format, cells)) + "</table:table-row>"

    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="S">{row("name", "MTBF (h)")}{row("P", "500")}</table:table>'
        archive.writestr("content.xml", f"<office:document-content {spaces}>{table}</office:document-content>")
    assert figures(out.getvalue(), "rates.ods") == [("P", 0.002, None)]


def test_a_table_pasted_with_its_markdown_fence():
    assert figures(b"```csv\nname,MTBF (h)\nP,500\n```\n") == [("P", 0.002, None)]


def test_columns_parted_by_spaces():
    assert figures(b"name     MTBF (h)   MTTR (h)\nPump A   500        8\n") == [("Pump A", 0.002, 8)]
    assert figures(b"name mtbf mttr\nP 500 8\n") == [("P", 0.002, 8)]


def test_a_number_that_reads_two_ways_is_asked_about():
    with pytest.raises(AmbiguityError, match="1,250"):
        figures(b"name;MTBF (h)\nP;1,250\n")
    assert figures(b"name;MTBF (h)\nP;1,250\n", answers={"decimal": "point"})[0][1] == 1 / 1250
    assert figures(b"name;MTBF (h);MTTR (h)\nP;1,250;0,5\n")[0][1] == 0.8


@pytest.mark.parametrize("cell", ["1,234E-06", "1.234E-06", "1,234·10⁻⁶", "1.234x10^-6"])
@pytest.mark.parametrize("beside", ["0,5", "0.5", "8"])
def test_three_decimals_before_a_power_of_ten_are_never_thousands(cell, beside):
    assert parse_number(cell) == 1.234e-6
    assert figures(f"name;λ, 1/h;MTTR (h)\nP;{cell};8\nQ;{beside};{beside}\n".encode())[0][1] == 1.234e-6


def test_dates_ask_where_day_and_month_could_be_swapped():
    def dates(text):
        return read_table(Source("a.csv", text.encode()), [Role("date")]).dates("date")

    assert dates("date\n01/02/2024\n01/31/2024\n") == [datetime.date(2024, 1, 2), datetime.date(2024, 1, 31)]
    with pytest.raises(AmbiguityError):
        dates("date\n01/02/2024\n")


def test_a_stray_byte_in_utf8_is_placed_and_not_read_as_a_code_page():
    with pytest.raises(InputError, match="line 3"):
        figures("name,FIT\nНасос главный,1\n".encode() + b"B\x81,2\n")


def test_files_past_the_limits_are_refused():
    with pytest.raises(LimitError, match="50 MB"):
        Source("big.csv", bytes(51 * 2**20))
    with pytest.raises(LimitError, match="1,000,000 rows"):
        figures(b"name,FIT\n" + b"a,1\n" * 1_001_000)
