"""The HTML report: one file with its charts live, which contacts no host."""

from collections.abc import Iterable
from html import escape

from plotly.io import to_html
from plotly.offline import get_plotlyjs

from reliab_core.figures.theme import CHART_CONFIG, MARKS, TONES, Tone
from reliab_core.records import Progress
from reliab_core.reports.content import Chart, Panel, Report, Section, Table
from reliab_core.reports.maps import widened

_PANEL_ROWS, _ANNEX_ROWS = 12, 500
_HEIGHTS = {"chart": 440, "map": 760}
_SUMMARY_WARNINGS = 3
_POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:"
_STYLE = """
body { font: 16px/1.45 "Segoe UI", Helvetica, Arial, sans-serif; color: #1f2430; max-width: 76rem; margin: 0 auto;
  padding: 0 1.5rem 3rem; overflow-wrap: anywhere; }
h2 { margin: 3rem 0 0.4rem; font-size: 1.7rem; color: #0072b2; border-bottom: 1px solid #d9dbe0; }
h3 { margin: 2rem 0 0.4rem; font-size: 1rem; text-transform: uppercase; letter-spacing: 0.04em; color: #5c6270; }
h2, h3 { scroll-margin-top: 3rem; } a { color: #0072b2; } footer { margin-top: 2rem; color: #5c6270; }
.panel { margin: 1.5rem 0; } .panel .finding { font-size: 1.1rem; }
.finding { margin: 0.4rem 0; font-size: 1.3rem;
  line-height: 1.3; font-weight: 600; border-left: 5px solid; padding-left: 0.8rem; }
.row { display: flex; flex-wrap: wrap; gap: 1rem; margin: 1rem 0; }
.figure { flex: 1 1 12rem; background: #f2f3f5; border-radius: 0.5rem; padding: 0.6rem 0.9rem; }
.figure b { display: block; font-size: 1.5rem; }
.warning, .notice { background: #fcf0d6; padding: 0.4rem 0.9rem; border-radius: 0.4rem; }
.notice { position: sticky; top: 0; z-index: 2000; margin: 0; }
details { margin: 0.4rem 0; overflow-x: auto; } summary { cursor: pointer; }
table { border-collapse: collapse; width: 100%; margin: 0.4rem 0; overflow-wrap: break-word; }
th, td { text-align: left; padding: 0.25rem 0.8rem 0.25rem 0; border-bottom: 1px solid #d9dbe0; }
"""


def table_html(table: Table, most: int) -> str:
    """The first rows of a table, with all text escaped."""
    headers, rows, cut = table.as_text(most)
    lines = (
        "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
        for tag, cells in [("th", headers), *(("td", row) for row in rows)]
    )
    return f'<table class="rl-table">{"".join(lines)}</table>' + _tag("p", cut)


def render(report: Report, _progress: Progress) -> bytes:
    """Lay out the report as the PDF is: a summary, contents, the findings, and appendices."""
    names = {section: f"section{index}" for index, section in enumerate(report.sections)}
    briefed = report.briefing
    chapters = [
        (title, members, "".join(_section(section, names[section], section in briefed) for section in members))
        for title, members in report.chapters
    ]
    appendices = {
        "Tables of results": "".join(_tag("h3", s.topic) + _folded(s.tables) for s in report.sections if s.tables),
        "Inputs": _folded(report.inputs),
        "Methods, assumptions and limits": _glossary(report.methods),
    }
    filled = [(title, body) for title, body in appendices.items() if body]
    chapters += [(f"Appendix {key}. {title}", (), body) for key, (title, body) in zip("ABC", filled, strict=False)]
    contents = (
        f"<li><b>{_link(title, f'chapter{index}')}</b><br>{' · '.join(_link(s.topic, names[s]) for s in members)}</li>"
        for index, (title, members, _) in enumerate(chapters)
    )
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"{_tag('title', report.title)}<style>{_STYLE}</style><script>{get_plotlyjs()}</script></head><body>",
        _tag("p", report.notice, "notice"),
        _tag("h1", report.title),
        _summary(report),
        f"{_tag('h2', 'Contents')}<ul>{''.join(contents)}</ul>",
        _tag("h3", "Terms" if report.terms else "") + _glossary(report.terms),
        *(f'<h2 id="chapter{index}">{title}</h2>{body}' for index, (title, _, body) in enumerate(chapters)),
        f"{_tag('footer', report.provenance)}</body></html>",
    ]
    return "\n".join(parts).encode()


def _tag(name: str, text: str, kind: str = "") -> str:
    return f"""<{name}{(f' class="{kind}"' if kind else "")}>{escape(text)}</{name}>""" if text else ""


def _link(text: str, name: str) -> str:
    return f'<a href="#{name}">{escape(text)}</a>'


def _glossary(entries: Iterable[tuple[str, str]]) -> str:
    return "".join(f"<p>{_tag('b', title + '.')} {escape(text)}</p>" for title, text in entries)


def _finding(text: str, tone: Tone = "plain") -> str:
    return f'<p class="finding" style="border-color: {TONES[tone]}">{escape(MARKS[tone] + text)}</p>'


def _warnings(warnings: Iterable[str]) -> str:
    return "".join(_tag("p", f"Warning: {warning}", "warning") for warning in warnings)


def _numbers(section: Section) -> str:
    cards = "".join(f'<div class="figure">{escape(a)}{_tag("b", b)}{escape(c)}</div>' for a, b, c in section.figures)
    tables = (
        f'<div class="panel">{_caption(panel)}{table_html(panel, _PANEL_ROWS)}</div>'
        for panel in section.panels
        if isinstance(panel, Table)
    )
    return (f'<div class="row">{cards}</div>' if cards else "") + "".join(tables)


def _summary(report: Report) -> str:
    answers = (
        _tag("h3", section.topic)
        + _finding(section.finding, section.tone)
        + (_numbers(section) if report.briefing else "")
        + "".join(_tag("p", item.finding) for item in section.panels if isinstance(item, Chart) and item.form == "map")
        for section in report.summary
    )
    count = len(report.warnings)
    more = (
        f"These are {_SUMMARY_WARNINGS} of {count} warnings. All are with the findings."
        if count > _SUMMARY_WARNINGS
        else ""
    )
    return _tag("h2", "Summary") + "".join(answers) + _warnings(report.warnings[:_SUMMARY_WARNINGS]) + _tag("p", more)


def _section(section: Section, name: str, briefed: bool) -> str:
    """The summary has a briefing's figures and tables already."""
    charts = (panel for panel in section.in_turn if isinstance(panel, Chart))
    return "".join(
        [
            f'<h3 id="{name}">{escape(section.topic)}</h3>',
            _finding(section.finding, section.tone),
            "" if briefed else _numbers(section),
            *(_tag("p", line) for line in section.lines),
            _warnings(section.warnings),
            *(_chart(chart, f"{name}-{index}", section) for index, chart in enumerate(charts)),
        ]
    )


def _caption(panel: Panel) -> str:
    return f"{_tag('b', panel.title + '.')} {escape(panel.note)}"


def _chart(chart: Chart, name: str, section: Section) -> str:
    figure = (widened(chart.figure, 1.4) if chart.form == "map" else chart.figure).to_dict()
    figure["layout"]["height"] = _HEIGHTS.get(chart.form, figure["layout"].get("height"))
    body = to_html(figure, CHART_CONFIG, include_plotlyjs=False, full_html=False, validate=False, div_id=name)
    finding = _finding(chart.finding) if chart.finding not in ("", section.finding) else ""
    return f'<div class="panel">{finding}{_caption(chart)}{body}</div>'


def _folded(tables: Iterable[Table]) -> str:
    return "".join(
        f"<details>{_tag('summary', table.title)}{_tag('p', table.note)}{table_html(table, _ANNEX_ROWS)}</details>"
        for table in tables
        if len(table.frame)
    )
