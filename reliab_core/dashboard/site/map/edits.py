"""What the map reports, and what each report does to the study."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.errors import InputError
from reliab_core.site.drawing import Point
from reliab_core.study import Study
from reliab_core.study.marks import Mark, marks_of, moved, without

PICKED, SKETCH, TURN = "map:picked", "map:sketch", "map:turn"
POINT, DETAIL = "map:point", "map:detail"
"""These two are no part of an edit, and so outlast an undo."""


@dataclass(frozen=True)
class Sketch:
    """What was drawn with a tool, while it waits for the answers that make it part of the study."""

    tool: str
    corners: tuple[Point, ...]


def marks(study: Study) -> dict[str, Mark]:
    """All that can be picked and moved, by key."""
    return {mark.key: mark for mark in marks_of(study)}


def pick(key: str | None) -> None:
    """Show a mark's form beside the map, or none, and drop any sketch."""
    state.session().forms.update({PICKED: key, SKETCH: None})


def move(mark: Mark, corners: Sequence[Point]) -> None:
    """Put a mark at a new point, or a line through new corners."""
    state.update(**moved(state.study(), mark, corners))


def delete(mark: Mark) -> None:
    """Take a mark, and all that it stands for, out of the study."""
    state.update(**without(state.study(), mark))
    pick(None)


def take(edit: Mapping[str, Any]) -> None:
    """Carry out one report: `do` says what happened, at `corners`, to the mark `key`."""
    # The count tells the browser that it was heard, even where nothing else changes.
    st.session_state[TURN] = st.session_state.get(TURN, 0) + 1
    corners = tuple((float(x), float(y)) for x, y in edit.get("corners", ()))
    if edit["do"] == "ask":
        pick(None)
        st.session_state[POINT] = corners[0]
    elif edit["do"] == "sharpen":
        st.session_state[DETAIL] = {state.session().draft.key: (*corners[0], *corners[1])}
    elif edit["do"] == "draw":
        state.session().forms.update({PICKED: None, SKETCH: Sketch(edit["tool"], corners)})
    elif (mark := marks(state.study()).get(edit["key"])) is None:
        raise InputError("That is no longer on the map. Pick it again.")
    else:
        pick(mark.key)
        if edit["do"] == "move":
            move(mark, corners)
