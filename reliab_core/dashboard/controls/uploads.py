"""Uploads and pastes: read them, say how they were read, and let the user overrule that."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any, TypeVar

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls.fields import action
from reliab_core.dashboard.controls.outcomes import show_outcome
from reliab_core.dashboard.controls.previews import starts_a_study
from reliab_core.dashboard.controls.widgets import plain
from reliab_core.errors import ReliabError
from reliab_core.study import Study, example_study
from reliab_core.study.model import Reading
from reliab_core.study.provenance import is_example, names_in
from reliab_core.tables import Loaded, Question, ReadOptions, Source
from reliab_core.tables.reading import Reader
from reliab_core.wording import counted

T = TypeVar("T")


@dataclass(frozen=True)
class _Upload:
    """The last files given to an input, what came of them, and the study before and after they were taken in."""

    sources: Sequence[Source]
    options: ReadOptions
    outcome: Loaded[Any] | ReliabError | None = None
    change: tuple[Study, Study] | None = None
    own: bool = False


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
            own = upload.own or (
                not upload.change and starts_a_study(loaded.value) and state.is_foreign(names_in(loaded.value))
            )
            if own and not upload.change:
                state.start(Study(name=PurePath(upload.sources[0].name).stem[:200] or "My study"))
            with state.amending(*(upload.change or (state.study(), state.study()))):
                before = state.study()
                apply(loaded.value)
                state.note_reading(Reading.of(_part(label), ", ".join(s.name for s in upload.sources), loaded))
            forms[f"{key}:upload"] = replace(upload, outcome=loaded, change=(before, state.study()), own=own)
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
        if upload.own:
            own_study_notice(key, lambda: take(_Upload(upload.sources, upload.options)))
        _report(upload, take, f"{key}:{turn}")
        if not isinstance(upload.outcome, Loaded):
            st.button("Dismiss", key=f"{key}:dismiss", on_click=forget_upload, args=(key,), type="tertiary")


def _part(label: str) -> str:
    return re.sub(r"^(?:Upload|Open) (?:an? |the |your )?| \(.*", "", label).lower()


def before_upload(key: str, sources: Sequence[Source]) -> Study:
    """The study without what these files brought, so that a changed answer does not take them in twice."""
    upload: _Upload | None = state.session().forms.get(f"{key}:upload")
    return upload.change[0] if upload and upload.change and upload.sources[0] is sources[0] else state.study()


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

    if isinstance(outcome := upload.outcome, Loaded):
        rows = f": {counted(outcome.rows, 'row')}" if outcome.rows else ""
        st.success(plain(f"Read {', '.join(source.name for source in upload.sources)}{rows}."))
    show_outcome(outcome, answer, key)


def own_study_notice(key: str, again: Callable[[], object]) -> None:
    """Say that an upload began a new study, and offer to take it `again` into the example."""

    def mix() -> None:
        state.start(next(filter(is_example, reversed(state.session().history)), example_study()))
        state.session().mixes = True
        again()

    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("This began a study of your own, with nothing of the example in it.", width="content")
        action("Add it to the example instead", mix, key=f"{key}:mix", type="tertiary")
