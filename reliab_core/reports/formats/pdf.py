"""The PDF report. Its content reaches the Typst template as data, so no text is ever read as markup."""

import json
import re
import tempfile
from pathlib import Path
from typing import Any

import matplotlib
import typst

from reliab_core.figures.theme import MARKS, TONES
from reliab_core.records import Progress
from reliab_core.reports.content import Panel, Report, Section, Table, printable
from reliab_core.reports.formats.pictures import picture
from reliab_core.reports.formats.plots import plot_of

_PANEL_ROWS, _RESULT_ROWS, _INPUT_ROWS = 12, 50, 200
_MOST_COLUMNS = 9


def render(report: Report, progress: Progress) -> bytes:
    """Lay out the report."""
    with tempfile.TemporaryDirectory() as name:
        folder, sections = Path(name), []
        for index, section in enumerate(report.sections):
            progress(0.8 * index / len(report.sections), f"Drawing: {section.topic}")
            sections.append(_section(section, folder, index))
        content = {
            "title": report.title,
            "notice": report.notice,
            "provenance": report.provenance,
            "sections": sections,
            "briefing": len(report.briefing),
            "warnings": report.warnings,
            "inputs": [part for table in report.inputs for part in _tables(table, _INPUT_ROWS, 6)],
            "methods": report.methods,
        }
        (folder / "content.json").write_text(json.dumps(_breakable(content)), encoding="utf-8")
        (folder / "report.typ").write_bytes(Path(__file__).with_name("report.typ").read_bytes())
        progress(0.85, "Setting the pages")
        fonts = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
        data: bytes = typst.compile(str(folder / "report.typ"), font_paths=[str(fonts)])
    return data


def _section(section: Section, folder: Path, index: int) -> dict[str, Any]:
    def panel(item: Panel, alone: bool) -> dict[str, Any]:
        if isinstance(item, Table):
            return _tables(item, _PANEL_ROWS, 3)[0]
        file = f"{index}-{section.panels.index(item)}.svg"
        (folder / file).write_bytes(picture(plot_of(item.figure), (8.6, 3.4) if alone else (4.3, 4.2), "svg", 9))
        return {"title": item.title, "note": item.note, "file": file}

    return {
        "topic": section.topic,
        "finding": MARKS[section.tone] + section.finding,
        "colour": TONES[section.tone],
        "figures": section.figures,
        "lines": section.lines,
        "warnings": section.warnings,
        "rows": [[panel(item, len(row) == 1) for item in row] for row in section.rows],
        "tables": [part for table in section.tables if len(table.frame) for part in _tables(table, _RESULT_ROWS, 4)],
    }


def _tables(table: Table, most: int, digits: int) -> list[dict[str, Any]]:
    """A wide table is split into several, each with the first column."""
    headers, rows, cut = table.as_text(most, digits)
    count = -(-max(len(headers) - 1, 1) // (_MOST_COLUMNS - 1))
    step = -(-max(len(headers) - 1, 1) // count)
    parts = []
    for start in range(1, max(len(headers), 2), step):
        head, *body = ([row[0], *row[start : start + step]] for row in (headers, *rows))
        longest = [
            max([len(row[i]) for row in body] + [len(word) for word in text.split()]) for i, text in enumerate(head)
        ]
        weights = [min(length, 16) + min(max(length - 16, 0), 90) / 3 + 2.5 for length in longest]
        title = table.title + (" (continued)" if start > 1 else "")
        parts.append(
            {"title": title, "note": f"{table.note} {cut}".strip(), "head": head, "body": body, "weights": weights}
        )
    return parts


def _breakable(value: Any) -> Any:
    """Let a very long word wrap, where it would run out of its cell."""
    if isinstance(value, str):
        return re.sub(r"\S{20,}", lambda word: "\u200b".join(re.findall(".{1,8}", word[0])), printable(value))
    if isinstance(value, dict):
        return {key: _breakable(item) for key, item in value.items()}
    return [_breakable(item) for item in value] if isinstance(value, list | tuple) else value
