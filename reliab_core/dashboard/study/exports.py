"""The buttons that build reports."""

import io
import zipfile

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import widgets
from reliab_core.reports import FORMATS, report_bytes, report_warnings
from reliab_core.study import Study
from reliab_core.study.intake import folder_files


def report_buttons(study: Study) -> None:
    """Build a report on request, with progress, and offer it for as long as the study is unchanged."""
    forms = state.session().forms
    built: dict[str, bytes] = forms["reports"][1] if forms.get("reports", (None,))[0] is study else {}
    forms["reports"] = (study, built)
    columns = st.columns(len(FORMATS))
    for column, (suffix, form) in zip(columns, FORMATS.items(), strict=True):
        slot = column.empty()
        column.caption(form.about)
        if suffix not in built and slot.button(f"Make {form.name}", key=f"report:{suffix}", width="stretch"):
            with widgets.guarded(), widgets.progress() as progress:
                built[suffix] = report_bytes(study, suffix, progress)
        if suffix in built:
            widgets.notes(report_warnings(study, suffix))
            name = widgets.file_stem(study.name) + suffix
            slot.download_button(
                f"↓ Download {form.name}",
                built[suffix],
                name,
                form.mime,
                on_click="ignore",
                type="primary",
                width="stretch",
            )


def zipped_tables(study: Study) -> bytes:
    """The study's folder of plain tables, as a browser can download it."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in folder_files(study).items():
            archive.writestr(f"{widgets.file_stem(study.name)}/{name}", content)
    return out.getvalue()
