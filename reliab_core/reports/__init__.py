"""Reports in four formats, laid out from one description of the content."""

import importlib
from dataclasses import dataclass

from reliab_core.errors import InputError
from reliab_core.records import Progress, no_progress
from reliab_core.reports.formats.fonts import missing_fonts
from reliab_core.study import Study
from reliab_core.wording import listed

__all__ = ["FORMATS", "report_bytes", "report_warnings"]


@dataclass(frozen=True)
class Format:
    """A kind of report. Its `module` has `render(report, progress)`, and is imported only when it is used."""

    name: str
    module: str
    mime: str
    about: str


_OFFICE = "application/vnd.openxmlformats-officedocument"
FORMATS = {
    ".pptx": Format(
        "PowerPoint", "deck", f"{_OFFICE}.presentationml.presentation", "A short deck with editable charts"
    ),
    ".pdf": Format("PDF", "pdf", "application/pdf", "Summary, results, inputs and methods, for an auditor"),
    ".html": Format("HTML", "web", "text/html", "One file with live charts, which works offline"),
    ".xlsx": Format("Excel", "workbook", f"{_OFFICE}.spreadsheetml.sheet", "Every input and result table"),
}


def report_bytes(study: Study, suffix: str, progress: Progress = no_progress) -> bytes:
    """The content of a report; `suffix` is `.pptx`, `.pdf`, `.html` or `.xlsx`."""
    from reliab_core.reports.describe import describe

    if suffix.lower() not in FORMATS:
        raise InputError(f"“{suffix}” is not a kind of report. End the file's name in one of {listed(FORMATS)}.")
    form = FORMATS[suffix.lower()]
    report = describe(study, lambda share, doing: progress(share / 2, doing))
    progress(0.5, f"Laying out the {form.name} report")
    render = importlib.import_module(f"{__name__}.formats.{form.module}").render
    try:
        data: bytes = render(report, lambda share, doing: progress(0.5 + share / 2, doing))
    except OSError as error:
        raise InputError(
            f"The {form.name} report needs working files, which cannot be written ({error.strerror}). "
            "Free some space in the temporary folder."
        ) from None
    return data


def report_warnings(study: Study, suffix: str) -> list[str]:
    """What will be wrong with a report on this machine."""
    text = study.model_dump_json(exclude={"site": {"plan"}}) if suffix.lower() == ".pdf" else ""
    return list(filter(None, [text and missing_fonts(text)]))
