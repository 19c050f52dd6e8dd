"""The study that this browser has open: every change goes through here, is kept as a draft, and can be undone."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from reliab_core.dashboard.state.browser import browser_secret
from reliab_core.errors import ReliabError
from reliab_core.study import Study, edited, example_study
from reliab_core.study.model import Reading
from reliab_core.study.provenance import is_example, names_in
from reliab_core.study.storage.drafts import Draft, shelve
from reliab_core.wording import listed

_UNDO_STEPS = 30
_URL_KEY = "draft"


@dataclass
class Session:
    """One browser tab's work. `forms` has what each input remembers, and `problems` what it last refused.

    `done` says once what an undo did, and `trouble` why the draft is not being kept. `theirs` is the key of a draft
    that someone else changed while this tab was changing it too. `mixes` says that the user wants their files
    added to the example.
    """

    study: Study
    draft: Draft
    earlier_drafts: list[Draft] = field(default_factory=list)
    history: deque[Study] = field(default_factory=lambda: deque(maxlen=_UNDO_STEPS))
    undone: list[Study] = field(default_factory=list)
    forms: dict[str, Any] = field(default_factory=dict)
    problems: dict[str, str] = field(default_factory=dict)
    done: str = ""
    trouble: str = ""
    theirs: str = ""
    browser: str = field(default_factory=browser_secret)
    mixes: bool = False


def session() -> Session:
    """This tab's session, taken from the draft in its address or else started on the example."""
    if "session" not in st.session_state:
        st.session_state["session"] = _resumed(st.query_params.get(_URL_KEY, ""))
    found: Session = st.session_state["session"]
    return found


def _resumed(key: str) -> Session:
    try:
        if found := Draft.find(key):
            return Session(*found)
    except ReliabError as error:
        return Session(
            example_study(), Draft(), trouble=f"Your draft could not be opened, and was left as it is. {error}"
        )
    return Session(example_study(), Draft())


def show_address() -> None:
    """Keep the draft's key in the address, which a change of page clears."""
    if st.query_params.get(_URL_KEY) != session().draft.key:
        st.query_params[_URL_KEY] = session().draft.key


def study() -> Study:
    """The open study. In a callback call this afresh, since another input may just have changed it."""
    return session().study


def update(**fields: Any) -> None:
    """Change some parts of the study. A renamed item keeps its links; a wrong value raises `InputError`."""
    changed = edited(study(), **fields)
    if changed != study():
        session().history.append(study())
        session().undone.clear()
        _keep(changed)


def start(other: Study) -> None:
    """Open another study under a new address, so that the draft of this one stays."""
    now = session()
    now.history.append(now.study)
    now.undone.clear()
    now.earlier_drafts.append(now.draft)
    now.draft = Draft()
    _forget_inputs()
    _keep(other)


def open_draft(key: str) -> None:
    """Open the draft under a key as it now is on the disk. Undo brings back what this tab had."""
    now = session()
    if found := Draft.find(key):
        now.history.append(now.study)
        (now.study, now.draft), now.theirs = found, ""
        _forget_inputs()


def is_foreign(names: set[str]) -> bool:
    """Whether data with these names must start a study of its own, since under half are the open example's."""
    return is_example(study()) and not session().mixes and 2 * len(names & names_in(study())) < max(len(names), 1)


def note_reading(reading: Reading) -> None:
    """Keep with the study what was assumed in reading a file. It is part of the change that the file made."""
    if (noted := study().with_reading(reading)) != study():
        _keep(noted)


def undo() -> None:
    """Drop any typing that was refused; with none, take back the last change."""
    now = session()
    if now.problems:
        now.done = "Dropped what was typed but refused. The study is unchanged."
        _forget_inputs()
    elif now.history:
        now.undone.append(now.study)
        _step_to(now.history.pop(), "Took back")


def redo() -> None:
    """Make again the change that was last taken back."""
    now = session()
    if now.undone:
        now.history.append(now.study)
        _step_to(now.undone.pop(), "Made again")


def _step_to(other: Study, verb: str) -> None:
    parts = [name.replace("_", " ") for name, value in study() if value != getattr(other, name)]
    session().done = f"{verb} the change to the study's {listed(parts, 3)}."
    _forget_inputs()
    _keep(other)


def delete_drafts() -> None:
    """Remove from the disk every draft that this tab has kept, and go back to the example."""
    now = session()
    for draft in (now.draft, *now.earlier_drafts):
        draft.delete()
    st.session_state["session"] = Session(example_study(), Draft(), browser=now.browser)


@contextmanager
def amending(before: Study, after: Study) -> Iterator[None]:
    """Make a change in place of an earlier one: the parts that went from `before` to `after` first go back."""
    now = session()
    current = now.study
    now.study = current.model_copy(
        update={name: old for name, old in before if old != getattr(after, name) == getattr(current, name)}
    )
    try:
        yield
    except ReliabError:
        now.study = current
        raise
    _keep(now.study)


def _forget_inputs() -> None:
    session().forms.clear()
    session().problems.clear()


def _keep(changed: Study) -> None:
    now = session()
    now.study, now.trouble = changed, ""
    try:
        before, now.draft = now.draft, now.draft.saved(changed)
        shelve(now.browser, now.draft, changed.name)
        now.theirs = before.key if before.key != now.draft.key else now.theirs
    except ReliabError as error:
        now.trouble = f"{error} Download the study to keep it."
