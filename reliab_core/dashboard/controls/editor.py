"""A table of the study that can be edited in place, uploaded, pasted and downloaded, all through one reader."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls.fields import attempt, show_problem
from reliab_core.dashboard.controls.uploads import file_input, forget_upload
from reliab_core.dashboard.controls.widgets import downloads, notes, template_button
from reliab_core.errors import InputError
from reliab_core.tables import ReadOptions, Source, TableError, as_text, to_csv
from reliab_core.tables.reading import Reader

T = TypeVar("T")
_EDITABLE_ROWS = 2_000
_NAME = "the table"


@dataclass
class _Sheet:
    """The cells that an editor started from. It keeps them, and so its cursor, while the changes are its own.

    `shows` is the study's table when it was last drawn, and `typed` has every edit, those that were refused too.
    """

    cells: pd.DataFrame
    shows: pd.DataFrame | None
    typed: pd.DataFrame | None = None
    widget: str = field(default_factory=lambda: secrets.token_hex(8))
    remarks: Sequence[str] = ()


def table_input(
    noun: str,
    frame: pd.DataFrame,
    read: Reader[T],
    apply: Callable[[T], object],
    *,
    key: str,
    template: pd.DataFrame | None = None,
    clear: Callable[[], object] | None = None,
    choices: Mapping[str, Sequence[str]] | None = None,
) -> None:
    """An upload box over an editor of `frame`, which `read` must read back.

    `clear` is called when every row is deleted. `choices` makes drop-downs of some columns.
    """
    file_input(f"Upload {noun}", read, apply, key=key, paste=True)
    table_editor(noun, frame, read, apply, key=key, template=template, clear=clear, choices=choices)


def table_editor(
    noun: str,
    frame: pd.DataFrame,
    read: Reader[T],
    apply: Callable[[T], object],
    *,
    key: str,
    template: pd.DataFrame | None = None,
    clear: Callable[[], object] | None = None,
    choices: Mapping[str, Sequence[str]] | None = None,
) -> None:
    """The editor and its downloads alone. Cells are text, because Streamlit's number columns drop a typed `3e-9`."""
    sheet = _sheet(key, as_text(frame.head(_EDITABLE_ROWS)))

    def take() -> None:
        cells = sheet.typed = _with_edits(sheet.cells, st.session_state[sheet.widget])
        sheet.remarks = ()
        if clear and not (cells != "").any(axis=None):
            clear()
        else:
            try:
                loaded = read(Source(_NAME, to_csv(cells)), ReadOptions())
            except TableError as error:
                raise InputError(_refusal(error, cells)) from None
            apply(loaded.value)
            sheet.remarks = [
                *loaded.warnings,
                *loaded.notes,
                *(f"{_row(cells, n)} is not used: {why}." for n, why in loaded.left_out),
            ]
        sheet.shows = None
        forget_upload(key)

    too_long = len(frame) > _EDITABLE_ROWS
    columns = {
        column: st.column_config.SelectboxColumn(options=list(dict.fromkeys(["", *offered, *sheet.cells[column]])))
        for column, offered in (choices or {}).items()
    }
    st.data_editor(
        sheet.cells,
        key=sheet.widget,
        num_rows="fixed" if too_long else "dynamic",
        disabled=too_long,
        hide_index=True,
        column_config=columns,
        placeholder="",
        on_change=attempt,
        args=(key, take),
    )
    show_problem(key)
    notes(sheet.remarks, "info")
    with st.container(horizontal=True, vertical_alignment="center"):
        downloads(frame, noun, key)
        if template is not None:
            template_button(noun, template, key)
        if too_long:
            st.caption(f"The first {_EDITABLE_ROWS:,} of {len(frame):,} rows. To edit them, download and upload.")


def _sheet(key: str, cells: pd.DataFrame) -> _Sheet:
    now = state.session()
    sheet: _Sheet | None = now.forms.get(f"{key}:sheet")
    if sheet is None or not (sheet.shows is None or sheet.shows.equals(cells)):
        sheet = _Sheet(cells, cells)
        now.problems.pop(key, None)
    elif sheet.widget not in st.session_state:
        # Streamlit forgets an editor's changes once it has been out of sight.
        sheet = _Sheet(sheet.cells if sheet.typed is None else sheet.typed, cells, remarks=sheet.remarks)
    now.forms[f"{key}:sheet"] = sheet
    sheet.shows = cells
    return sheet


def _with_edits(cells: pd.DataFrame, edits: Mapping[str, Any]) -> pd.DataFrame:
    rows = [row | edits["edited_rows"].get(index, {}) for index, row in enumerate(cells.to_dict("records"))]
    kept = [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]]
    return pd.DataFrame([*kept, *edits["added_rows"]], columns=cells.columns, dtype="string").fillna("")


def _row(cells: pd.DataFrame, number: int) -> str:
    """A reader counts the header as row 1; in the editor a row is best known by its first cell."""
    first = cells.iat[number - 2, 0] if 2 <= number < len(cells) + 2 else ""
    return f"Row {number - 1}" + (f" (“{first!s}”)" if first else "")


def _refusal(error: TableError, cells: pd.DataFrame) -> str:
    causes = [f"{_row(cells, number)}: {cause}." for number, cause in error.rows]
    return "\n".join(
        [
            "The study keeps its earlier table, and takes no edit, until this is mended.",
            *(causes or [str(error).replace(f"{_NAME}: it ", "The table ").removeprefix(f"{_NAME}: ")]),
        ]
    )
