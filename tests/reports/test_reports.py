import html
import io
import re
from functools import cache

import openpyxl
import pytest
from pptx import Presentation
from pypdf import PdfReader

from reliab_core.components import read_components
from reliab_core.errors import InputError
from reliab_core.plant import Equipment
from reliab_core.reports import FORMATS, report_bytes
from reliab_core.site import FnData, History
from reliab_core.study import Study, assess, choose, edited, example_study, provenance_notice, rank_drivers
from reliab_core.tables import ReadOptions, Source
from reliab_core.wording import money, number, rough_percent
from tests.study.by_hand import STUDY, pll

AWKWARD = '=1+1 <b>Насос</b> $x$ #let _a_ "\\'


report = cache(report_bytes)


@cache
def pdf_pages(study):
    """The text of each page up to the first of the appendices, since reading a page is slow."""
    pages = []
    for page in PdfReader(io.BytesIO(report(study, ".pdf"))).pages:
        pages.append(page.extract_text())
        if len(pages) > 2 and "Appendix A" in pages[-1]:
            break
    return pages


@cache
def workbook(study):
    return openpyxl.load_workbook(io.BytesIO(report(study, ".xlsx")))


def slide_texts(data):
    for slide in Presentation(io.BytesIO(data)).slides:
        texts = [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]
        texts += [cell.text for shape in slide.shapes if shape.has_table for cell in shape.table.iter_cells()]
        yield " ".join(texts)


@cache
def text_of(study, suffix):
    data = report(study, suffix)
    if suffix == ".pptx":
        text = " ".join(slide_texts(data))
    elif suffix == ".pdf":
        text = " ".join(pdf_pages(study))
    elif suffix == ".html":
        text = html.unescape(re.sub(r"<script.*?</script>|<[^>]*>", " ", data.decode(), flags=re.S))
    else:
        book = workbook(study)
        text = " ".join(str(cell.value) for sheet in book for row in sheet for cell in row if cell.data_type == "s")
    return squeezed(text)


def squeezed(text):
    return re.sub(r"[\s\u200b]", "", text)


@pytest.mark.parametrize("suffix", FORMATS)
def test_each_report_has_the_studys_own_numbers(suffix):
    study = example_study()
    top = next(driver for driver in rank_drivers(study) if driver.kind == "scenario")
    wanted = [
        f"{number(assess(study).pll, 2)} a year",
        f"{rough_percent(top.share)} of the expected deaths",
        f"Spend {money(choose(study).recommended.cost, '€')}",
        "Not acceptable",
        "major repair",
        "Test the isolation and deluge valves every quarter",
        "screening model",
        f"{money(choose(study).cheapest.cost, '€')} already crosses no limit",
        provenance_notice(study),
        "to a lower cell",
        "fewer with the measures",
        "“Hose bursts” has a frequency of",
        "1% chance of death outdoors reaches",
    ]
    text = text_of(study, suffix)
    assert [phrase for phrase in wanted if squeezed(phrase) not in text] == []


def test_the_deck_is_wide_flags_every_slide_and_has_an_editable_log_log_curve():
    study = example_study()
    data = report(study, ".pptx")
    deck = Presentation(io.BytesIO(data))
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9, abs=0.01)
    assert all("Invented" in text for text in slide_texts(data))
    chart = next(shape.chart for slide in deck.slides for shape in slide.shapes if shape.has_chart)
    assert len(chart._chartSpace.xpath(".//c:logBase")) == 2
    today = next(series for series in chart.plots[0].series if series.name == "Today")
    assert today.values[0] == pytest.approx(assess(study).curve.at(1))
    assert openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active.max_row > len(
        today.values
    )


def test_the_pdf_has_a_summary_contents_findings_with_a_map_to_a_page_and_appendices():
    summary, contents, *others = pages = pdf_pages(example_study())
    assert "HOW SURE ARE WE" in summary
    assert "Published frame" not in summary
    assert any("Warning" in page and "Published frame" in page for page in others)
    assert "Not acceptable" not in contents
    for title in ("Findings", "Bow-ties", "Appendix A. Tables of results"):
        assert title in pages[int(re.search(re.escape(title) + r"[ .]*(\d+)", contents)[1]) - 1]
    assert "Deaths in one accident" not in next(page for page in others if "Where the risk is" in page)


def test_a_fingerprint_tells_studies_apart():
    found = [
        re.search(r"inputs([0-9a-f]{16})", text_of(case, ".pdf"))[1] for case in (example_study(), awkward_study())
    ]
    assert found[0] != found[1]


def test_the_map_fills_its_slide_and_nothing_leaves_any_slide():
    deck = Presentation(io.BytesIO(report(example_study(), ".pptx")))
    for shape in (shape for slide in deck.slides for shape in slide.shapes):
        assert 0 <= shape.left <= shape.left + shape.width <= deck.slide_width
        assert 0 <= shape.top <= shape.top + shape.height <= deck.slide_height
    drawn = next(shape for slide in deck.slides for shape in slide.shapes if hasattr(shape, "image"))
    assert drawn.width > 0.9 * deck.slide_width
    assert drawn.height > 0.6 * deck.slide_height


def test_the_workbook_has_every_scenarios_distances_and_marks_what_is_unchecked():
    study = example_study()
    book = workbook(study)
    assert {row[0] for row in list(book["Effect distances"].values)[1:]} == {s.name for s in study.site.scenarios}
    assert {row[-1] for row in book["In - Substances"].values} == {"Checked", "yes", "no"}
    remarks = {row[0]: row[-1] for row in book["In - Physical constants"].values}
    assert "not checked" in remarks["Factor on a pool flame's tilt"]


def test_the_workbook_has_numbers_as_numbers_and_its_inputs_read_back():
    data = report(STUDY, ".xlsx")
    header, *rows = openpyxl.load_workbook(io.BytesIO(data))["Accidents"].values
    assert sum(row[header.index("PLL (deaths per year)")] for row in rows) == pytest.approx(pll())
    assert read_components(Source("r.xlsx", data), ReadOptions("In - Components")).value == STUDY.components


def test_the_html_loads_nothing_from_elsewhere():
    markup = re.sub(r"(<script[^>]*>).*?</script>", r"\1", report(example_study(), ".html").decode(), flags=re.S)
    assert not re.search(r'\b(src|href)=(?!"#)', markup)


def awkward_study():
    pump, relay, valve, nozzle = STUDY.components
    untested = valve.replace(probability=None, base_rate=1e-6, repair_time=8)
    study = STUDY.replace(name=AWKWARD, components=(pump, relay, untested, nozzle))
    return edited(study, components=(pump.replace(name=AWKWARD + " pump"), *study.components[1:]))


@pytest.mark.parametrize("suffix", FORMATS)
def test_markup_stays_text_and_an_untested_barrier_is_warned_of(suffix):
    text = text_of(awkward_study(), suffix)
    assert squeezed(AWKWARD + " pump") in text
    assert re.search(r"Warning.*valve", text)
    assert "Invented" not in text


def test_a_name_is_no_formula_in_a_charts_own_sheet():
    slides = Presentation(io.BytesIO(report(awkward_study(), ".pptx"))).slides
    books = [
        shape.chart.part.chart_workbook.xlsx_part.blob for slide in slides for shape in slide.shapes if shape.has_chart
    ]
    cells = [cell for book in books for row in openpyxl.load_workbook(io.BytesIO(book)).active for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=1+1")} == {"s"}


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_wear_survey_alone_gives_a_short_report(suffix):
    text = text_of(Study(wear=example_study().wear), suffix)
    assert "majorrepair" in text
    assert "acceptable" not in text.lower()


def test_an_equipment_list_alone_gives_a_deck_with_its_items_and_no_deaths():
    text = text_of(
        Study(equipment=[Equipment(name="T-1", type="atmospheric tank", substance="hexane", inventory=1e4)]), ".pptx"
    )
    assert "from1itemofequipment" in text
    assert "deathsperyear" not in text


def test_an_accident_history_is_judged_for_one_installation():
    history = History(deaths=[1, 6], years=10)
    assert "overthelimit" in text_of(Study(fn_data=FnData(history=history)), ".xlsx")
    assert "overthelimit" not in text_of(Study(fn_data=FnData(history=history.replace(installations=1000))), ".xlsx")


def test_a_broken_link_is_reported_in_place_of_a_verdict():
    text = text_of(STUDY.replace(systems=()), ".html")
    assert "Brokenlink" in text
    assert "Expecteddeaths" not in text


def test_an_empty_study_and_an_unknown_format_are_refused():
    with pytest.raises(InputError, match="empty"):
        report_bytes(Study(), ".pdf")
    with pytest.raises(InputError, match=".docx"):
        report_bytes(STUDY, ".docx")
