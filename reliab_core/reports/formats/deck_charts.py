"""Plots as native PowerPoint charts, whose data can be edited."""

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import xlsxwriter
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import XL_AXIS_CROSSES, XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE, XL_TICK_LABEL_POSITION
from pptx.enum.dml import MSO_LINE
from pptx.oxml.xmlchemy import OxmlElement
from pptx.util import Pt

from reliab_core.reports.formats.deck_text import INK, Box, colour
from reliab_core.reports.formats.plots import Axis, Plot, Series

_DASHES = {
    "dash": MSO_LINE.DASH,
    "dot": MSO_LINE.SQUARE_DOT,
    "dashdot": MSO_LINE.DASH_DOT,
    "longdash": MSO_LINE.LONG_DASH,
}
_SYMBOLS = {
    "square": XL_MARKER_STYLE.SQUARE,
    "diamond": XL_MARKER_STYLE.DIAMOND,
    "triangle-up": XL_MARKER_STYLE.TRIANGLE,
}


def add_chart(slide: Any, plot: Plot, box: Box) -> None:
    """Add a bar chart, or a scatter chart of lines and markers."""
    if bars := [series for series in plot.series if series.bars]:
        chart, shown = _bar_chart(slide, plot, bars, box), bars
    else:
        if plot.x.log and plot.x.span:
            # Ticks are counted from an axis's start, so that must be a power of ten.
            plot = replace(plot, x=replace(plot.x, span=(10.0 ** round(np.log10(plot.x.span[0])), plot.x.span[1])))
        # LibreOffice loses a series that is shorter than a later one.
        shown = sorted(_lines(plot), key=lambda series: -len(series.x))
        chart = _scatter_chart(slide, plot, shown, box)
    chart.has_title = False
    chart.font.size, chart.font.name, chart.font.color.rgb = Pt(13), "Arial", colour(INK)
    chart.has_legend = sum(bool(series.name) for series in shown) > 1
    if chart.has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
        for index in reversed([index for index, series in enumerate(shown) if not series.name]):
            entry = OxmlElement("c:legendEntry")
            entry.extend([_element("c:idx", index), _element("c:delete", 1)])
            chart.legend._element.legendPos.addnext(entry)


def _element(tag: str, value: object) -> Any:
    element = OxmlElement(tag)
    element.set("val", str(value))
    return element


def _rgb(series: Series) -> Any:
    return colour("#" + bytes(round(255 * part) for part in series.colour[:3]).hex())


def _lines(plot: Plot) -> Iterator[Series]:
    """A scatter chart has no areas: a named one, the band, becomes its outline, and the criteria's shading goes."""
    for series in plot.series:
        if series.name or not series.fill:
            keep = np.isfinite(series.x + series.y) & ((series.y > 0) | (not plot.y.log))
            # Office programs differ on points beyond a log axis, so a line that drops out of view stops at the axis.
            y = np.maximum(series.y, plot.y.span[0]) if plot.y.log and plot.y.span and len(series.y) > 2 else series.y
            width = 1.2 if series.fill else series.width
            x = np.maximum(series.x, plot.x.span[0]) if plot.x.log and plot.x.span and len(series.x) > 2 else series.x
            yield replace(series, x=x[keep], y=y[keep], width=width)


class _OwnSheet:
    """Chart data that writes its own sheet, because python-pptx would turn a name such as `=1+1` into a formula."""

    rows: list[list[Any]]

    @property
    def xlsx_blob(self) -> bytes:
        out, options = io.BytesIO(), {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        with xlsxwriter.Workbook(out, options) as book:
            sheet = book.add_worksheet("Sheet1")
            for index, row in enumerate(self.rows):
                sheet.write_row(index, 0, row)
        return out.getvalue()


class _Points(_OwnSheet, XyChartData):
    pass


class _Categories(_OwnSheet, CategoryChartData):
    pass


def _scatter_chart(slide: Any, plot: Plot, shown: list[Series], box: Box) -> Any:
    data: Any = _Points()  # type: ignore[no-untyped-call]
    data.rows = []
    for series in shown:
        points = np.column_stack([series.x, series.y]).tolist()
        added = data.add_series(series.name or " ")
        for point in points:
            added.add_data_point(*point)
        data.rows += [[None, series.name or " "], *points, []]
    chart = slide.shapes.add_chart(XL_CHART_TYPE.XY_SCATTER_LINES, *box.emu, data).chart
    for drawn, series in zip(chart.plots[0].series, shown, strict=True):
        line, marker = drawn.format.line, drawn.marker
        if series.width:
            line.color.rgb, line.width = _rgb(series), Pt(0.8 * series.width)
            line.dash_style = _DASHES.get(series.dash, MSO_LINE.SOLID)
        else:
            line.fill.background()
        marker.style = XL_MARKER_STYLE.NONE
        if series.sizes is not None:
            marker.style, marker.size = (
                _SYMBOLS.get(series.symbol, XL_MARKER_STYLE.CIRCLE),
                int(0.75 * series.sizes.mean()),
            )
            marker.format.fill.solid()
            marker.format.fill.fore_color.rgb = marker.format.line.color.rgb = _rgb(series)
    _set_axis(chart.category_axis, plot.x, "#,##0" if plot.x.log and plot.x.span and plot.x.span[0] >= 1 else "")
    _set_axis(chart.value_axis, plot.y)
    return chart


def _bar_chart(slide: Any, plot: Plot, bars: list[Series], box: Box) -> Any:
    lying = bool(plot.y.categories)
    names, values = (plot.y, plot.x) if lying else (plot.x, plot.y)
    data: Any = _Categories()  # type: ignore[no-untyped-call]
    data.categories = categories = list(names.categories or (f"{x:g}" for x in bars[0].x))
    columns = [(series.x if lying else series.y).tolist() for series in bars]
    for series, column in zip(bars, columns, strict=True):
        data.add_series(series.name or values.title, column)
    kind = XL_CHART_TYPE.BAR_CLUSTERED if lying else XL_CHART_TYPE.COLUMN_CLUSTERED
    header = [None, *(series.name or values.title for series in bars)]
    data.rows = [header, *map(list, zip(categories, *columns, strict=True))]
    chart = slide.shapes.add_chart(kind, *box.emu, data).chart
    chart.plots[0].gap_width, chart.plots[0].vary_by_categories = 40, False
    for drawn, series in zip(chart.plots[0].series, bars, strict=True):
        drawn.format.fill.solid()
        drawn.format.fill.fore_color.rgb = _rgb(series)
        if lying:
            labels, least = drawn.data_labels, series.x.min()
            digits = "0" if least >= 1 else "0.00" if least >= 0.02 else "0.0E+00"
            labels.show_value, labels.number_format, labels.number_format_is_linked = True, digits, False
    chart.category_axis.reverse_order = lying
    _set_title(chart.category_axis, names.title)
    _set_axis(chart.value_axis, values)
    if lying:
        chart.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.HIGH
    return chart


def _set_title(drawn: Any, title: str) -> None:
    if title:
        drawn.axis_title.text_frame.text = title
        font = drawn.axis_title.text_frame.paragraphs[0].runs[0].font
        font.size, font.bold = Pt(13), False


def _set_axis(drawn: Any, axis: Axis, number_format: str = "") -> None:
    _set_title(drawn, axis.title)
    drawn.has_major_gridlines = True
    drawn.major_gridlines.format.line.color.rgb = colour("#E1E3E6")
    drawn.tick_label_position, drawn.crosses = XL_TICK_LABEL_POSITION.LOW, XL_AXIS_CROSSES.MINIMUM
    labels = drawn.tick_labels
    labels.number_format = number_format or ("0E+00" if axis.log else "0%" if axis.percent else "General")
    labels.number_format_is_linked = False
    if axis.span:
        low, high = axis.span
        # The screen leaves a little room beyond 0 and 1, which here would put every tick on an odd value.
        drawn.minimum_scale = low if axis.log else max(low, 0)
        drawn.maximum_scale = 1 if 1 < high < 1.05 else high
    if axis.log:
        drawn._element.scaling.insert(0, _element("c:logBase", 10))
