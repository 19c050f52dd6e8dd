"""Uploads and pastes: read them, say how they were read, and let the user overrule that."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls.fields import choice_field, text_field
from reliab_core.dashboard.controls.previews import as_understood
from reliab_core.dashboard.controls.widgets import notes, plain, result_table, show_table
from reliab_core.errors import ReliabError
from reliab_core.study import Study
from reliab_core.study.model import Reading
from reliab_core.tables import AmbiguityError, Loaded, Question, ReadOptions, Source, TableError, row_list
from reliab_core.tables.reading import NOT_USED, Reader
from reliab_core.wording import counted

T = TypeVar("T")
_LISTED, _PREVIEWED = 20, 6


@dataclass(frozen=True)
class _Upload:
    """The last files given to an input, what came of them, and the study before and after they were taken in."""

    sources: Sequence[Source]
    options: ReadOptions
    outcome: Loaded[Any] | ReliabError | None = None
    change: tuple[Study, Study] | None = None


def file_input(
    label: str, read: Reader[T], apply: Callable[[T], object], *, key: str, paste: bool = False, **options: Any
) -> None:
    """Take one file, or with `paste` some cells too. `options`, such as `help`, go to `st.file_uploader`."""
    files_input(label, lambda sources, how: read(sources[0], how), apply, key=key, paste=paste, many=False, **options)


def files_input(
    label: str,
    read: Callable[[Sequence[Source], ReadOptions], Loaded[T]],
    apply: Callable[[T], object],
    *,
    key: str,
    paste: bool = False,
    many: bool = True,
    **options: Any,
) -> None:
    """Take several files that belong together. A refused file leaves the study as it was."""
    forms = state.session().forms

    def take(upload: _Upload) -> None:
        try:
            loaded = read(upload.sources, upload.options)
            with state.amending(*(upload.change or (state.study(), state.study()))):
                before = state.study()
                apply(loaded.value)
                state.note_reading(Reading.of(_part(label), ", ".join(s.name for s in upload.sources), loaded))
            forms[f"{key}:upload"] = replace(upload, outcome=loaded, change=(before, state.study()))
        except ReliabError as error:
            forms[f"{key}:upload"] = replace(upload, outcome=error.with_traceback(None))

    def receive(given: Sequence[tuple[str, bytes]]) -> None:
        # A new key empties the box, so that the same file can be given again once it is mended.
        st.session_state[f"{key}:turn"] = turn + 1
        try:
            take(_Upload([Source(name, data) for name, data in given], ReadOptions()))
        except ReliabError as error:
            forms[f"{key}:upload"] = _Upload((), ReadOptions(), error)

    def uploaded() -> None:
        if files := st.session_state[box]:
            receive([(file.name, file.getvalue()) for file in (files if many else [files])])

    turn = st.session_state.get(f"{key}:turn", 0)
    box, pasted = f"{key}:file:{turn}", f"{key}:paste:{turn}"
    with st.container(horizontal=True, vertical_alignment="bottom", key=f"{key}-upload"):
        st.file_uploader(plain(label), accept_multiple_files=many, key=box, on_change=uploaded, **options)
        if paste:
            with st.popover("Paste"), st.form(f"{pasted}:form", border=False):
                st.text_area("Cells copied from a spreadsheet, with their header row", key=pasted, height=180)
                st.form_submit_button(
                    "Read", on_click=lambda: receive([("pasted cells", st.session_state[pasted].encode())])
                )
    if upload := forms.get(f"{key}:upload"):
        _report(upload, take, f"{key}:{turn}")
        if not isinstance(upload.outcome, Loaded):
            st.button("Dismiss", key=f"{key}:dismiss", on_click=forget_upload, args=(key,), type="tertiary")


def _part(label: str) -> str:
    return re.sub(r"^(?:Upload|Open) (?:an? |the |your )?| \(.*", "", label).lower()


def before_upload(key: str, sources: Sequence[Source]) -> Study:
    """The study without what these files brought, so that a changed answer does not take them in twice."""
    upload: _Upload | None = state.session().forms.get(f"{key}:upload")
    return upload.change[0] if upload and upload.change and upload.sources is sources else state.study()


def last_read(key: str) -> Loaded[Any] | None:
    """What the last upload under this key gave, if it was taken in."""
    upload = state.session().forms.get(f"{key}:upload")
    return upload.outcome if upload and isinstance(upload.outcome, Loaded) else None


def forget_upload(key: str) -> None:
    """Stop reporting on an upload, once it is dismissed or its table has been edited."""
    state.session().forms.pop(f"{key}:upload", None)


def _report(upload: _Upload, take: Callable[[_Upload], None], key: str) -> None:
    def answer(question: Question, text: str) -> None:
        take(replace(upload, options=upload.options.answered(question.key, text)))

    def ask(question: Question, **options: Any) -> None:
        field: dict[str, Any] = {"key": f"{key}:{question.key}", "apply": partial(answer, question), **options}
        if question.choices:
            choice_field(question.prompt, question.choices, question.answer, **field)
        else:
            text_field(question.prompt, question.answer or "", **field)

    outcome = upload.outcome
    if isinstance(outcome, Loaded):
        rows = f": {counted(outcome.rows, 'row')}" if outcome.rows else ""
        st.success(plain(f"Read {', '.join(source.name for source in upload.sources)}{rows}."))
        notes(outcome.warnings)
        notes([*outcome.notes, *(f"Left out {line}." for line in row_list(outcome.left_out, _LISTED))], "info")
        if len(understood := as_understood(outcome.value)):
            st.caption("What was understood: the first rows, as they will be used.")
            show_table(understood.head(_PREVIEWED).dropna(axis=1, how="all"))
        if len(outcome.left_out) > _LISTED:
            with st.expander(f"All {len(outcome.left_out):,} rows that were left out"):
                result_table(pd.DataFrame(outcome.left_out, columns=["row", "why"]), f"left out {key}")
    elif isinstance(outcome, AmbiguityError):
        notes([f"{outcome}\nThe study stays as it was until this is settled."])
        ask(replace(outcome.question, answer=None))
    else:
        notes([f"{outcome}\nThe study stays as it was."], "error")
        if isinstance(outcome, TableError) and len(outcome.rows) > _LISTED:
            result_table(pd.DataFrame(outcome.rows, columns=["row", "what is wrong"]), f"wrong rows {key}")
    settings = outcome.settings if isinstance(outcome, Loaded | TableError) else ()
    if settings:
        with st.expander("How it was read", expanded=isinstance(outcome, Loaded)):
            unused = [question for question in settings if question.answer == NOT_USED]
            with st.container(horizontal=True, vertical_alignment="bottom"):
                for question in settings:
                    if question not in unused:
                        ask(question, width=230)
                if unused:
                    with st.popover("Other columns"):
                        for question in unused:
                            ask(question)
