"""The PDF report: a summary, contents, the findings, and the tables in appendices."""

import re
from collections.abc import Iterable
from itertools import zip_longest
from pathlib import Path
from typing import Any

from reliab_core.figures.theme import MARKS, TONES
from reliab_core.records import Progress
from reliab_core.reports.cells import printable
from reliab_core.reports.content import Chart, Panel, Report, Section, Table
from reliab_core.reports.formats.pictures import picture
from reliab_core.reports.formats.plots import plot_of
from reliab_core.reports.formats.typesetting import typeset

_PANEL_ROWS, _PAGE_ROWS = 12, 45
_MOST_COLUMNS, _HALF_A_PAGE = 9, 64
_WIDTH, _TYPE = 499, 8
_HEIGHTS = {"chart": 215, "map": 640, "drawing": 400}
_BEFORE_A_MAP = 330
"""A map takes a page of its own, so the chart before it has room to spare."""
_LONG_WORD = re.compile(r"\S{20,}")


def render(report: Report, progress: Progress) -> bytes:
    """Lay out the report."""
    files: dict[str, bytes] = {}
    sections = {}
    for index, section in enumerate(report.sections):
        progress(0.5 * index / len(report.sections), f"Drawing: {section.topic}")
        sections[section] = _section(section, files)
    content = {
        "title": report.title,
        "notice": report.notice,
        "provenance": report.provenance,
        "summary": [sections[section] for section in report.summary],
        "briefed": bool(report.briefing),
        "warnings": report.warnings,
        "terms": report.terms,
        "chapters": [(title, [sections[section] for section in members]) for title, members in report.chapters],
        "results": [(s.topic, tables) for s in report.sections if (tables := _appendix(s.tables))],
        "inputs": _appendix(report.inputs),
        "methods": report.methods,
    }
    progress(0.5, "Setting the pages")
    data: bytes = typeset(Path(__file__).with_name("report.typ").read_bytes(), _breakable(content), files)
    return data


def _section(section: Section, files: dict[str, bytes]) -> dict[str, Any]:
    has_map = any(isinstance(item, Chart) and item.form == "map" for item in section.panels)

    def panel(item: Panel) -> dict[str, Any]:
        if isinstance(item, Table):
            return _tables(item, _PANEL_ROWS)[0] | {"form": "table"}
        plot, file = plot_of(item.figure), f"{len(files)}.svg"
        height = _BEFORE_A_MAP if item.form == "chart" and has_map else _HEIGHTS[item.form]
        height = min(height, 45 + 17 * len(plot.y.categories)) if plot.y.categories else height
        files[file], width, _ = picture(plot, _WIDTH, height, _TYPE)
        finding = item.finding if item.finding != section.finding else ""
        return {
            "form": item.form,
            "title": item.title,
            "note": item.note,
            "finding": finding,
            "file": file,
            "width": width,
        }

    return {
        "topic": section.topic,
        "finding": MARKS[section.tone] + section.finding,
        "colour": TONES[section.tone],
        "figures": section.figures,
        "lines": section.lines,
        "warnings": section.warnings,
        "panels": [panel(item) for item in section.in_turn],
    }


def _appendix(tables: Iterable[Table]) -> list[dict[str, Any]]:
    return [part for table in tables if len(table.frame) for part in _tables(table, table.most)]


def _tables(table: Table, most: int) -> list[dict[str, Any]]:
    """A wide table is split into several, each with the first column."""
    headers, rows, cut = table.as_text(most)
    count = -(-max(len(headers) - 1, 1) // (_MOST_COLUMNS - 1))
    step = -(-max(len(headers) - 1, 1) // count)
    parts = []
    for start in range(1, max(len(headers), 2), step):
        head, *body = ([row[0], *row[start : start + step]] for row in (headers, *rows))
        longest = [
            max([len(row[i]) for row in body] + [len(word) for word in text.split()] + [len(text) * 2 // 5])
            for i, text in enumerate(head)
        ]
        weights = [min(length, 16) + min(max(length - 16, 0), 90) / 2 + 2.5 for length in longest]
        if sum(weights) <= _HALF_A_PAGE and _PANEL_ROWS < len(body) <= 2 * _PAGE_ROWS:
            half, blank = -(-len(body) // 2), [""] * len(head)
            body = [[*left, "", *right] for left, right in zip_longest(body[:half], body[half:], fillvalue=blank)]
            head, weights = [*head, "", *head], [*weights, 3, *weights]
        title = table.title + (" (continued)" if start > 1 else "")
        parts.append(
            {"title": title, "note": f"{table.note} {cut}".strip(), "head": head, "body": body, "weights": weights}
        )
    return parts


def _breakable(value: Any) -> Any:
    """Let a very long word wrap, where it would run out of its cell, and keep a power of ten with its number."""
    if isinstance(value, str):
        text = _LONG_WORD.sub(lambda word: "\u200b".join(re.findall(".{1,8}", word[0])), printable(value))
        return text.replace(" × 10", "\u00a0×\u00a010")
    if isinstance(value, dict):
        return {key: _breakable(item) for key, item in value.items()}
    return [_breakable(item) for item in value] if isinstance(value, list | tuple) else value
