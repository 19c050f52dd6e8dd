"""The first page's drop zone: any number of files, what was understood of each, and all the questions in one place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath

import pandas as pd
import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.controls.outcomes import ask, show_outcome
from reliab_core.dashboard.controls.uploads import own_study_notice
from reliab_core.errors import ReliabError
from reliab_core.study import Study
from reliab_core.study.intake import Entry, Intake, take_in
from reliab_core.study.provenance import names_in
from reliab_core.tables import Loaded, Question, ReadOptions, Source
from reliab_core.wording import counted, listed

_KEY = "drop"


@dataclass(frozen=True)
class _Drop:
    """The files, the answers by file, and what came of them. `change` is the study before and after, once they are
    in.
    """

    sources: Sequence[Source]
    options: Mapping[str, ReadOptions] = field(default_factory=dict)
    outcome: Intake | ReliabError | None = None
    change: tuple[Study, Study] | None = None
    own: bool = False


def _take(drop: _Drop) -> None:
    """Nothing goes into the study until every file is settled, so that no verdict rests on half of them."""

    def into(study: Study) -> Intake:
        return take_in(drop.sources, lambda label: drop.options.get(label, ReadOptions()), study)

    before, own = drop.change[0] if drop.change else state.study(), drop.own
    try:
        if not drop.change and state.is_foreign(set()):
            fresh = Study(name=PurePath(drop.sources[0].name).stem[:200] if len(drop.sources) == 1 else "My study")
            alone = into(fresh)
            before, own = (
                (fresh, True) if alone.stands_alone or state.is_foreign(names_in(alone.study)) else (before, False)
            )
        intake = alone if own and not drop.change else into(before)
        drop = replace(drop, outcome=intake)
        if not intake.problems and any(entry.outcome for entry in intake.entries):
            after = intake.whole()
            if not drop.change and (own or intake.stands_alone):
                state.start(after)
            else:
                with state.amending(*(drop.change or (before, before))):
                    state.update(**{name: value for name, value in after if value != getattr(before, name)})
            drop = replace(drop, change=(before, state.study()), own=own)
    except ReliabError as error:
        drop = replace(drop, outcome=error.with_traceback(None))
    state.session().forms[_KEY] = drop


def drop_zone() -> None:
    """The box. Files that come while questions are open join those that wait."""

    def uploaded() -> None:
        st.session_state[f"{_KEY}:turn"] = turn + 1
        last: _Drop | None = state.session().forms.get(_KEY)
        waiting = last if last and not last.change else _Drop(())
        try:
            given = {file.name: Source(file.name, file.getvalue()) for file in st.session_state[box]}
        except ReliabError as error:
            state.session().forms[_KEY] = replace(waiting, outcome=error)
            return
        if given:
            kept = {label: options for label, options in waiting.options.items() if label not in given}
            _take(_Drop([*(source for source in waiting.sources if source.name not in given), *given.values()], kept))

    turn = st.session_state.get(f"{_KEY}:turn", 0)
    box = f"{_KEY}:file:{turn}"
    st.file_uploader(
        "Drop in your plant's files: an equipment list, weather, people, failure rates, a log, a workbook…",
        accept_multiple_files=True,
        key=box,
        on_change=uploaded,
    )


def drop_report() -> bool:
    """What came of the last files. It says whether they are still waiting for an answer."""
    drop: _Drop | None = state.session().forms.get(_KEY)
    if drop is None:
        return False
    if isinstance(drop.outcome, Intake):
        _entries(drop, drop.outcome)
    else:
        widgets.notes([f"{drop.outcome}\nThe study stays as it was."], "error")
    if not drop.change:
        st.button(
            "Forget these files",
            key=f"{_KEY}:dismiss",
            on_click=state.session().forms.pop,
            args=(_KEY, None),
            type="tertiary",
        )
    return not drop.change


def _entries(drop: _Drop, intake: Intake) -> None:
    def answer(label: str, question: Question, text: str) -> None:
        label = question.key.removeprefix("holds:") if question.key.startswith("holds:") else label
        options = drop.options.get(label, ReadOptions()).answered(question.key, text)
        _take(replace(drop, options={**drop.options, label: options}))

    def show(entry: Entry) -> None:
        key, reply = f"{_KEY}:{entry.label}", partial(answer, entry.label)
        show_outcome(entry.outcome, reply, key)
        for question in entry.questions() if entry.holding or not hasattr(entry.outcome, "question") else ():
            ask(question, reply, key, width=420)

    troubled = [entry for entry in intake.entries if isinstance(entry.outcome, ReliabError)]
    read = [entry for entry in intake.entries if isinstance(entry.outcome, Loaded)]
    if troubled:
        widgets.headline(
            f"{counted(len(troubled), 'file needs', 'files need')} an answer before anything goes into the study."
        )
    elif not read:
        widgets.headline("These files have no rows to read.")
    for entry in troubled:
        with st.container(border=True):
            show(entry)
    if drop.own and not intake.stands_alone:
        own_study_notice(_KEY, lambda: _take(_Drop(drop.sources, drop.options)))
    others = {entry.label: entry for entry in intake.entries if entry not in troubled}
    if not others:
        return
    remarks = sum(len(entry.outcome.remarks) for entry in read if isinstance(entry.outcome, Loaded))
    title = f"✓ Understood: {listed(dict.fromkeys(str(entry.holding) for entry in read), 6) or 'nothing'}"
    with st.expander(title + (f", with {counted(remarks, 'note')}" if remarks else ""), expanded=bool(troubled)):
        rows = [
            (e.label, e.holding, e.outcome.rows or None, " ".join((*e.outcome.warnings, *e.outcome.remarks)))
            if isinstance(e.outcome, Loaded)
            else (e.label, e.holding, None, "")
            for e in others.values()
        ]
        widgets.show_table(pd.DataFrame(rows, columns=["File", "Holds", "Rows", "Notes"]), {"Rows": "%,d"})
        if chosen := st.selectbox("Look at one, or change how it is read", others, index=None, key=f"{_KEY}:chosen"):
            show(others[chosen])
