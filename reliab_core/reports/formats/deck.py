"""The PowerPoint report: a 16:9 deck whose titles state the findings."""

import io
from dataclasses import replace
from typing import Any

from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR
from pptx.util import Inches, Pt

from reliab_core.figures.theme import MAIN, MARKS, TONES
from reliab_core.records import Progress
from reliab_core.reports.cells import printable
from reliab_core.reports.content import Chart, Panel, Report, Section, Table
from reliab_core.reports.formats.deck_charts import add_chart
from reliab_core.reports.formats.deck_text import GREY, Box, colour, fill_text, lines_needed, text_box
from reliab_core.reports.formats.pictures import picture
from reliab_core.reports.formats.plots import plot_of
from reliab_core.reports.formats.typesetting import as_png
from reliab_core.wording import shorten

_WIDTH, _HEIGHT, _MARGIN = 13.333, 7.5, 0.55
_INSIDE = _WIDTH - 2 * _MARGIN
_TOP, _BOTTOM, _CARD_WIDTH = 1.65, 6.95, 4.3
_TITLE_SLIDE, _TITLE_ONLY = 0, 5
_WARNINGS_A_SLIDE, _WARNING_SLIDES = 6, 3
_MOST_ROWS, _LONGEST_CELL = 14, 160
_Picture = tuple[Any, bytes, Box]
_AMBER, _CARD = "#FCF0D6", "#F2F3F5"


def render(report: Report, progress: Progress) -> bytes:
    """Lay out the report."""
    deck = Presentation()
    deck.slide_width, deck.slide_height = Inches(_WIDTH), Inches(_HEIGHT)
    about = deck.core_properties
    about.title, about.last_modified_by, about.comments = printable(report.title)[:200], "Reliab", report.provenance
    _cover(deck, report)
    behind = {section: "Background: " for section in report.topics if report.briefing}
    sections = [replace(s, topic=behind.get(s, "") + s.topic) for _, members in report.chapters for s in members]
    screens = [screen for section in sections for screen in section.screens()]
    pictures: list[_Picture] = []
    for count, screen in enumerate(screens):
        progress(count / len(screens), f"Slide {count + 2}: {screen.topic}")
        _content(_slide(deck, report, screen), screen, pictures)
    for (slide, _, box), data in zip(pictures, as_png([drawn for _, drawn, _ in pictures]), strict=True):
        slide.shapes.add_picture(io.BytesIO(data), *box.emu)
    warnings = tuple(dict.fromkeys(warning for section in sections for warning in section.warnings))
    hidden = any(len(section.warnings) > 1 for section in sections)
    shown = warnings[: _WARNINGS_A_SLIDE * _WARNING_SLIDES] if hidden else ()
    for start in range(0, len(shown), _WARNINGS_A_SLIDE):
        cut = (
            f" The first {len(shown)} are here, and the PDF report has them all." if len(shown) < len(warnings) else ""
        )
        finding = f"Open warnings, of all parts of the study: {len(warnings)}.{cut}"
        slide = _slide(deck, report, Section("Warnings", "", finding, "caution"))
        text_box(slide, Box(_MARGIN, _TOP, _INSIDE, _BOTTOM - _TOP), shown[start : start + _WARNINGS_A_SLIDE], 20)
    out = io.BytesIO()
    deck.save(out)
    return out.getvalue()


def _cover(deck: Any, report: Report) -> None:
    slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_SLIDE])
    _patch(slide, Box(1.1, 3.45, 2, 0.06), MAIN)
    fill_text(
        slide.shapes.title, Box(1, 1.45, _WIDTH - 2, 1.9), [report.title], 44, bold=True, anchor=MSO_ANCHOR.BOTTOM
    )
    first = report.sections[0]
    fill_text(slide.placeholders[1], Box(1, 3.6, _WIDTH - 2, 1.9), [MARKS[first.tone] + first.finding], 24)
    _footer(deck, slide, report)


def _slide(deck: Any, report: Report, screen: Section) -> Any:
    slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY])
    text_box(slide, Box(_MARGIN, 0.2, _INSIDE, 0.35), [screen.topic.upper()], 13, ink=GREY, bold=True)
    _patch(slide, Box(_MARGIN, 0.6, 0.07, 0.9), TONES[screen.tone])
    title = [MARKS[screen.tone] + screen.finding]
    fill_text(
        slide.shapes.title, Box(_MARGIN + 0.12, 0.55, _INSIDE - 0.12, 1), title, 24, bold=True, anchor=MSO_ANCHOR.MIDDLE
    )
    _footer(deck, slide, report)
    return slide


def _footer(deck: Any, slide: Any, report: Report) -> None:
    if report.notice:
        box = Box(_MARGIN, 7.02, 7.4, 0.34)
        fill_text(_patch(slide, box, _AMBER), box, [report.notice], 12, anchor=MSO_ANCHOR.MIDDLE)
    text_box(slide, Box(8.1, 7.05, 4.8, 0.3), [f"{report.provenance}   {len(deck.slides)}"], 10, ink=GREY)


def _patch(slide: Any, box: Box, fill: str) -> Any:
    shape = slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, *box.emu)
    shape.fill.solid()
    shape.fill.fore_color.rgb = colour(fill)
    shape.line.fill.background()
    shape._element.remove(shape._element.xpath("p:style")[0])  # It brings the theme's shadow.
    return shape


def _card(slide: Any, figure: tuple[str, str, str], box: Box) -> None:
    _patch(slide, box, _CARD)
    text_box(slide, box._replace(y=box.y + 0.04, height=0.33), [figure[0]], 14)
    text_box(slide, box._replace(y=box.y + 0.33, height=0.55), [figure[1]], 26, bold=True)
    text_box(slide, box._replace(y=box.y + 0.85, height=0.48), [figure[2]], 12, ink=GREY)


def _content(slide: Any, screen: Section, pictures: list[_Picture]) -> None:
    top, bottom, left = _TOP, _BOTTOM, _MARGIN
    beside = any(isinstance(panel, Chart) for panel in screen.panels)
    for index, figure in enumerate(screen.figures):
        stacked = Box(left, top + 1.4 * index, _CARD_WIDTH, 1.3)
        _card(slide, figure, stacked if beside else Box(left, top, _INSIDE, 1.35).column(index, len(screen.figures)))
    if screen.figures:
        top, left = (top, left + _CARD_WIDTH + 0.25) if beside else (top + 1.5, left)
    edge = left if beside else _MARGIN
    inside = _WIDTH - _MARGIN - edge
    if screen.warnings:
        more = f" (and {len(screen.warnings) - 1} more, on the last slides)" if len(screen.warnings) > 1 else ""
        box, bottom = Box(_MARGIN, bottom - 0.5, _INSIDE, 0.5), bottom - 0.55
        fill_text(
            _patch(slide, box, _AMBER), box, [f"Warning: {screen.warnings[0]}{more}"], 13, anchor=MSO_ANCHOR.MIDDLE
        )
    if screen.lines:
        needed = 0.15 + 0.24 * sum(lines_needed(line, inside, 12) for line in screen.lines)
        height = min(needed, 1.5) if screen.panels else bottom - top
        text_box(slide, Box(edge, bottom - height, inside, height), screen.lines, 13 if screen.panels else 20)
        bottom -= height
    for panel in screen.panels:
        _panel(slide, panel, Box(left, top, _WIDTH - _MARGIN - left, bottom - top), pictures)


def _panel(slide: Any, panel: Panel, box: Box, pictures: list[_Picture]) -> None:
    caption = f"{panel.title}. {panel.note}"
    height = 0.12 + 0.22 * min(lines_needed(caption, box.width, 13), 2)
    text_box(slide, Box(box.x, box.y, box.width, height), [caption], 13, ink=GREY)
    box = Box(box.x, box.y + height, box.width, box.height - height)
    if isinstance(panel, Table):
        _table(slide, panel, box)
    elif panel.form == "chart":
        add_chart(slide, plot_of(panel.figure), box)
    else:
        drawn, width, height = picture(plot_of(panel.figure), 72 * box.width, 72 * box.height, 12)
        pictures.append((slide, drawn, Box(box.x + (box.width - width / 72) / 2, box.y, width / 72, height / 72)))


def _table(slide: Any, table: Table, box: Box) -> None:
    """Use the largest type at which all rows fit, and at the smallest, as many rows as do."""
    count = min(len(table.frame), _MOST_ROWS)
    for size, most in (*((size, count) for size in (16, 14, 12)), *((12, most) for most in range(count - 1, 0, -1))):
        headers, body, cut = table.as_text(most)
        rows = [[shorten(cell, _LONGEST_CELL) for cell in row] for row in (headers, *body)]
        lengths = [
            max(len(row[i]) for row in (*rows[1:], [h[: len(h) // 2 + 3] for h in headers]))
            for i in range(len(headers))
        ]
        shares = [min(length, 60) + 5 for length in lengths]
        widths = [box.width * share / sum(shares) for share in shares]
        lines = [
            max(lines_needed(cell, w, size, bold=row is rows[0]) for cell, w in zip(row, widths, strict=True))
            for row in rows
        ]
        heights = [0.12 + 1.2 * size / 72 * taken for taken in lines]
        if sum(heights) + 0.3 * bool(cut) <= box.height:
            break
    grid = slide.shapes.add_table(len(rows), len(headers), *box._replace(height=sum(heights)).emu).table
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = Inches(width)
    for line, texts, height in zip(grid.rows, rows, heights, strict=True):
        line.height = Inches(height)
        for cell, text in zip(line.cells, texts, strict=True):
            cell.text = text or " "
            font = cell.text_frame.paragraphs[0].runs[0].font
            font.size, font.name = Pt(size), "Arial"
    if cut:
        text_box(slide, Box(box.x, box.y + sum(heights), box.width, 0.3), [cut], 11, ink=GREY)
