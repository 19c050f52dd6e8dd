"""The Excel report: a summary, then every result and input as a sheet of its own."""

import pandas as pd

from reliab_core.records import Progress
from reliab_core.reports.content import Report
from reliab_core.tables import to_xlsx


def render(report: Report, _progress: Progress) -> bytes:
    """Lay out the report. Sheets of inputs can be uploaded again as they are."""
    rows = [("Study", report.title), *([("Notice", report.notice)] if report.notice else [])]
    for section in report.sections:
        rows.append((section.topic, section.finding))
        rows += [(label, f"{value} ({hint})" if hint else value) for label, value, hint in section.figures]
        rows += [("", line) for line in section.lines] + [("Warning", warning) for warning in section.warnings]
    rows.append(("Made with", report.provenance))
    results = [(table.title, table.frame) for section in report.sections for table in section.tables]
    inputs = [(f"In - {table.title}", table.frame) for table in report.inputs]
    sheets = {"Summary": pd.DataFrame(rows, columns=["Topic", "Finding"])}
    for title, frame in (*results, *inputs):
        if len(frame):
            sheets[title + " " * sum(other.rstrip() == title for other in sheets)] = frame
    sheets["Methods and limits"] = pd.DataFrame(report.methods, columns=["Topic", "Method, assumptions and limits"])
    return to_xlsx(sheets)
