"""The Excel report: a summary, then every result and input as a sheet of its own."""

import pandas as pd

from reliab_core.records import Progress
from reliab_core.reports.content import Chart, Report, Table
from reliab_core.tables import to_xlsx


def render(report: Report, _progress: Progress) -> bytes:
    """Lay out the report. Sheets of inputs can be uploaded again as they are."""
    rows = [("Study", report.title), *([("Notice", report.notice)] if report.notice else [])]
    for section in report.sections:
        rows.append((section.topic, section.finding))
        rows += [(label, f"{value} ({hint})" if hint else value) for label, value, hint in section.figures]
        rows += [("", panel.finding) for panel in section.panels if isinstance(panel, Chart) and panel.finding]
        rows += [("", line) for line in section.lines] + [("Warning", warning) for warning in section.warnings]
    shown = (panel for section in report.sections for panel in (*section.panels, *section.tables))
    tables = [(table.title, table) for table in shown if isinstance(table, Table) and len(table.frame)]
    tables += [(f"In - {table.title}", table) for table in report.inputs]
    rows += [(f"Sheet “{title}”", table.note) for title, table in tables if table.note]
    sheets = {"Summary": pd.DataFrame([*rows, ("Made with", report.provenance)], columns=["Topic", "Finding"])}
    for title, table in tables:
        sheets[title + " " * sum(other.rstrip() == title for other in sheets)] = table.frame
    sheets["Methods and limits"] = pd.DataFrame(report.methods, columns=["Topic", "Method, assumptions and limits"])
    return to_xlsx(sheets)
