"""The HTML report: one file with its charts live, which contacts no host."""

from html import escape

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from reliab_core.figures.theme import CHART_CONFIG, MARKS, TONES
from reliab_core.records import Progress
from reliab_core.reports.content import Panel, Report, Section, Table

_PANEL_ROWS, _ANNEX_ROWS = 12, 500
_POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:"
_STYLE = """
body { font: 16px/1.45 "Segoe UI", Helvetica, Arial, sans-serif; color: #1f2430; max-width: 76rem; margin: 0 auto;
  padding: 0 1.5rem 3rem; overflow-wrap: anywhere; }
h2 { margin: 2.5rem 0 0.4rem; font-size: 1rem; text-transform: uppercase; letter-spacing: 0.04em; color: #5c6270; }
.finding { font-size: 1.45rem; line-height: 1.3; font-weight: 600; border-left: 5px solid; padding-left: 0.8rem; }
.row { display: flex; flex-wrap: wrap; gap: 1rem; margin: 1rem 0; }
.figure { flex: 1 1 12rem; background: #f2f3f5; border-radius: 0.5rem; padding: 0.6rem 0.9rem; }
.figure b { display: block; font-size: 1.5rem; }
/* A chart measures itself before its neighbour exists, so the columns are fixed beforehand. */
.panels { display: grid; gap: 1rem; margin: 1rem 0; grid-template-columns: minmax(0, 1fr); }
@media (min-width: 60rem) { .panels.of2 { grid-template-columns: repeat(2, minmax(0, 1fr)); } }
.warning, .notice { background: #fcf0d6; padding: 0.4rem 0.9rem; border-radius: 0.4rem; }
.notice { position: sticky; top: 0; z-index: 2000; margin: 0; }
details { margin: 0.4rem 0; overflow-x: auto; } summary { cursor: pointer; }
table { border-collapse: collapse; width: 100%; margin: 0.4rem 0; overflow-wrap: break-word; }
th, td { text-align: left; padding: 0.25rem 0.8rem 0.25rem 0; border-bottom: 1px solid #d9dbe0; }
"""


def table_html(table: Table, most: int, digits: int = 3) -> str:
    """The first rows of a table, with all text escaped."""
    headers, rows, cut = table.as_text(most, digits)
    lines = (
        "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
        for tag, cells in [("th", headers), *(("td", row) for row in rows)]
    )
    return f'<table class="rl-table">{"".join(lines)}</table>' + _tag("p", cut)


def render(report: Report, _progress: Progress) -> bytes:
    """Lay out the report."""
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"{_tag('title', report.title)}<style>{_STYLE}</style><script>{get_plotlyjs()}</script></head><body>",
        _tag("p", report.notice, "notice"),
        _tag("h1", report.title),
        *(_section(section, f"chart{index}") for index, section in enumerate(report.sections)),
        _tag("h2", "Inputs"),
        *(_folded(table, 6) for table in report.inputs),
        _tag("h2", "Methods, assumptions and limits"),
        *(f"<p>{_tag('b', title + '.')} {escape(text)}</p>" for title, text in report.methods),
        f"{_tag('footer', report.provenance)}</body></html>",
    ]
    return "\n".join(parts).encode()


def _tag(name: str, text: str, kind: str = "") -> str:
    return f"""<{name}{(f' class="{kind}"' if kind else "")}>{escape(text)}</{name}>""" if text else ""


def _section(section: Section, name: str) -> str:
    figures = (f'<div class="figure">{escape(a)}{_tag("b", b)}{escape(c)}</div>' for a, b, c in section.figures)
    rows = (
        f'<div class="panels of{len(row)}">'
        + "".join(_panel(panel, f"{name}-{section.panels.index(panel)}") for panel in row)
        + "</div>"
        for row in section.rows
    )
    finding = escape(MARKS[section.tone] + section.finding)
    return "".join(
        [
            _tag("h2", section.topic),
            f'<p class="finding" style="border-color: {TONES[section.tone]}">{finding}</p>',
            f'<div class="row">{"".join(figures)}</div>',
            *(_tag("p", f"Warning: {warning}", "warning") for warning in section.warnings),
            *rows,
            *(_tag("p", line) for line in section.lines),
            *(_folded(table, 4) for table in section.tables if len(table.frame)),
        ]
    )


def _panel(panel: Panel, name: str) -> str:
    if isinstance(panel, Table):
        body = table_html(panel, _PANEL_ROWS)
    else:
        figure = go.Figure(panel.figure).update_layout(height=460)
        body = figure.to_html(include_plotlyjs=False, full_html=False, config=CHART_CONFIG, div_id=name)
    return f'<div class="panel">{_tag("b", panel.title + ".")} {escape(panel.note)}{body}</div>'


def _folded(table: Table, digits: int) -> str:
    return f"<details>{_tag('summary', table.title)}{table_html(table, _ANNEX_ROWS, digits)}</details>"
