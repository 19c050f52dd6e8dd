"""The tools over a system's diagram: add in series or in parallel, make a vote, replace and delete."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.controls.fields import attempt, show_problem
from reliab_core.dashboard.systems.system_start import store
from reliab_core.errors import InputError
from reliab_core.systems import System, names_in, parse_expression
from reliab_core.systems.editing import BlockEditor, Editor, GateEditor, Part, Path, editor_of, with_like_units
from reliab_core.systems.model import Model
from reliab_core.tables import parse_number
from reliab_core.wording import counted, quoted

_KEY = "system:tools"
_OFFERED, _MOST_UNITS = 5_000, 12


def pick(system: System, path: Path) -> None:
    """Make a part the one that the tools change."""
    state.session().forms[f"system:{system.name}:picked"] = path


def toolbar(system: System, editor: Editor, parts: Sequence[Part]) -> Part:
    """Draw the tools, and return the one of `parts` that they change."""
    forms, by_path = state.session().forms, {part.path: part for part in parts}
    path = forms.get(f"system:{system.name}:picked", ())
    picked = next((by_path[path[:end]] for end in range(len(path), -1, -1) if path[:end] in by_path), parts[0])
    known = [component.name for component in (*system.figures, *state.study().components[:_OFFERED])]
    name, in_tree = forms.get(f"{_KEY}:name"), isinstance(editor, GateEditor)

    def button(label: str, change: Callable[[], Model], *, needs_name: bool = True) -> None:
        def do() -> None:
            if needs_name and not name:
                raise InputError("Choose the component first, in the box beside the buttons.")
            store(system.replace(model=change()))
            forms[f"{_KEY}:name"] = None

        st.button(label, key=f"{_KEY}:{label}", on_click=attempt, args=(_KEY, do))

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        words = _distinct(parts)
        inputs.choice_field(
            "Picked: click the diagram",
            list(by_path),
            picked.path,
            lambda to: pick(system, to),
            key=f"{_KEY}:part",
            words=words.__getitem__,
        )
        inputs.choice_field(
            "Component to add",
            list(dict.fromkeys([*known, *filter(None, [name])])),
            name,
            lambda to: forms.update({f"{_KEY}:name": to and to.strip()}),
            key=f"{_KEY}:component",
            placeholder="Choose, or type a name",
            optional=True,
            accept_new_options=True,
        )
        button(
            "Add in series" + (" (OR)" if in_tree else ""), lambda: editor.joined(picked.path, str(name), series=True)
        )
        button(
            "Add in parallel" + (" (AND)" if in_tree else ""),
            lambda: editor.joined(picked.path, str(name), series=False),
        )
        button("Replace", lambda: editor.replaced(picked.path, str(name)))
        with st.popover("k out of n", disabled=picked.need is None):
            _vote_form(system, picked)
        button("Delete", lambda: editor.without(picked.path), needs_name=False)
    show_problem(_KEY, once=True)
    if remark := _remark(editor, picked):
        st.caption(widgets.plain(remark))
    return picked


def _distinct(parts: Sequence[Part]) -> dict[Path, str]:
    """A drop-down tells its options apart by their words."""
    seen, words = Counter[str](), {}
    for part in parts:
        seen[part.words] += 1
        words[part.path] = part.words + (f" (place {seen[part.words]})" if seen[part.words] > 1 else "")
    return words


def _remark(editor: Editor, picked: Part) -> str:
    if isinstance(editor, BlockEditor):
        twice = [name for name, uses in Counter(names_in(parse_expression(editor.model.text))).items() if uses > 1]
        words = f"One name is one unit, wherever it is drawn: {quoted(twice)}. For a like unit, use “k out of n”."
        return words if twice else ""
    shared = editor.shared(picked.path)
    return f"A change inside {quoted(shared)} also holds where else that gate is used." if shared else ""


def _vote_form(system: System, picked: Part) -> None:
    key = f"{_KEY}:vote:{system.name}:{picked.path}:{picked.count}"
    counts = range(max(picked.count, 2), max(_MOST_UNITS if picked.unit else 0, picked.count, 2) + 1)
    with st.form(key, border=False, width=340):
        left, right = st.columns(2)
        left.selectbox("k must work", range(1, counts[-1] + 1), 1, key=f"{key}:k")
        right.selectbox("out of n", counts, int(not picked.is_group), key=f"{key}:n")
        if picked.unit:
            st.caption(
                widgets.plain(f"Further units get the present figures of “{picked.unit}”, under names of their own.")
            )
            about = (
                "The share of failures that strike all the like units. If the unit is in a group already, they "
                "join that."
            )
            st.text_input("Their common-cause share β", "0.1", key=f"{key}:beta", help=about)

        def typed(field: str) -> Any:
            return st.session_state.get(f"{key}:{field}", "")

        def apply() -> None:
            _make_vote(system, picked, typed("k"), typed("n"), typed("beta"))

        st.form_submit_button("Make the vote", type="primary", on_click=attempt, args=(f"{_KEY}:vote", apply))
    show_problem(f"{_KEY}:vote", once=True)


def _make_vote(system: System, picked: Part, need: int, count: int, beta: str) -> None:
    study, names = state.study(), list[str]()
    parts = study.parts
    if count > picked.count:
        if not picked.unit:
            raise InputError("This group has no unit to copy. Add its parts first.")
        if not beta.strip():
            raise InputError("Give the common-cause share β, or 0 for independent units.")
        taken = {name for other in study.systems for name in other.elements}
        system, parts, names = with_like_units(
            system, parts, picked.unit, count - picked.count, parse_number(beta), taken
        )
    if editor := editor_of(system.model):
        system = system.replace(model=editor.voted(picked.path, need, names))
        systems = inputs.swapped(study.systems, system.name, system)
        state.update(systems=systems, components=parts.components, common_causes=parts.common_causes)
    if names:
        state.session().done = f"Added {counted(len(names), 'like unit')}, each with figures of its own."
