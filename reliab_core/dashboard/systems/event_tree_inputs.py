"""Editing an event tree: its links one at a time, or the whole of it as a table."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.controls.fields import attempt, show_problem
from reliab_core.errors import InputError, ReliabError
from reliab_core.event_trees import Branch, EventTree, Initiator, event_trees_table, read_event_trees
from reliab_core.event_trees.editing import with_branch, with_fork, with_sibling, without_branch
from reliab_core.event_trees.frequencies import linked
from reliab_core.event_trees.open_psa.importing import Imported, read_trees
from reliab_core.event_trees.open_psa.writing import write_event_tree
from reliab_core.locations import DATA
from reliab_core.study import Study
from reliab_core.systems.io.mef_writing import check_laws
from reliab_core.tables import ReadOptions, Source

CHOSEN = "event trees"
_OFFERED = 2_000
_TYPED, _REST, _NONE = ("number", ""), ("rest", ""), ""
Origin = tuple[str, str]


def _store(old: str, tree: EventTree) -> None:
    state.update(event_trees=inputs.swapped(state.study().event_trees, old, tree))
    inputs.select(CHOSEN, tree.name)


def _origin_field(
    title: str, item: Initiator | Branch, study: Study, apply: Callable[[Origin], object], key: str
) -> Origin:
    is_branch = isinstance(item, Branch)
    now = ("system", item.system) if item.system else ("component", item.component) if item.component else _TYPED
    now = _REST if isinstance(item, Branch) and item.is_rest else now
    components = [c.name for c in study.components if is_branch or c.failure_rate is not None]
    components = list(dict.fromkeys([*components[:_OFFERED], *(name for name in components if name == item.component)]))
    choices = [*([_REST] if now == _REST else []), _TYPED, *(("system", system.name) for system in study.systems)]

    def words(origin: Origin) -> str:
        fixed = {_TYPED: "A number", _REST: "The rest: what the other branches leave"}
        return fixed.get(origin) or f"{origin[0].capitalize()} {'down' if is_branch else 'failing'}: {origin[1]}"

    inputs.choice_field(
        title, [*choices, *(("component", name) for name in components)], now, apply, key=key, words=words
    )
    return now


def initiator_form(tree: EventTree, study: Study, frequency: float | None) -> None:
    """The initiating event. `frequency` is its present one, which a change from a link to a number starts from."""
    start, key = tree.initiator, f"tree:{tree.name}:start"

    def change(**fields: Any) -> None:
        _store(tree.name, tree.replace(initiator=start.replace(**fields)))
        pick(tree, fields.get("name", start.name))

    def link(origin: Origin) -> None:
        given = {"frequency": 0.01 if frequency is None else frequency} if origin == _TYPED else dict([origin])
        change(**dict.fromkeys(("frequency", "system", "component")) | given)

    inputs.text_field("Initiating event", start.name, lambda to: change(name=to), key=f"{key}:name")
    if _origin_field("Its frequency comes from", start, study, link, f"{key}:origin") == _TYPED:
        inputs.number_field(
            "Frequency (per year)", start.frequency, lambda to: change(frequency=to), key=f"{key}:value"
        )


def pick(tree: EventTree, name: str) -> None:
    """Make the initiating event, or a branch, the one that is edited."""
    state.session().forms[f"tree:{tree.name}:picked"] = name


def toolbar(tree: EventTree) -> str:
    """The tools that reshape the tree at the picked event, whose name is returned."""
    key, ordered = f"tree:{tree.name}", tree.in_order()
    names = [tree.initiator.name, *(branch.name for branch in ordered)]
    name = wish if (wish := state.session().forms.get(f"{key}:picked")) in names else names[-1]
    picked = next((branch for branch in ordered if branch.name == name), None)

    def reshape(how: Callable[[EventTree, str], EventTree]) -> None:
        _store(tree.name, changed := how(tree, name))
        pick(tree, changed.branches[-1].name)

    def button(label: str, how: Callable[[EventTree, str], EventTree], *, allowed: bool = True) -> None:
        st.button(
            label, key=f"{key}:{label}", on_click=attempt, args=(key, partial(reshape, how)), disabled=not allowed
        )

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        inputs.choice_field("Picked: click the tree", names, name, partial(pick, tree), key=f"{key}:pick")
        button("Add a barrier after it", with_fork)
        linked = picked is None or any(branch.is_linked for branch in tree.forks[picked.after])
        button("Add an outcome beside it", with_sibling, allowed=not linked)
        button("Remove it", without_branch, allowed=picked is not None)
    show_problem(key, once=True)
    return name


def branch_form(tree: EventTree, name: str, study: Study, probabilities: dict[str, float | None]) -> None:
    """One branch: what decides it, and where it leads."""
    key, picked = f"tree:{tree.name}:branch", next(branch for branch in tree.branches if branch.name == name)

    def change(**fields: Any) -> None:
        _store(tree.name, with_branch(tree, name, **fields))
        pick(tree, fields.get("name", name))

    def link(origin: Origin) -> None:
        present = probabilities.get(name)
        change(**({"probability": 0.1 if present is None else min(present, 1)} if origin == _TYPED else dict([origin])))

    inputs.text_field("Its name", name, lambda to: change(name=to), key=f"{key}:name")
    if _origin_field("Its probability comes from", picked, study, link, f"{key}:origin") == _TYPED:
        inputs.number_field("Probability", picked.probability, lambda to: change(probability=to), key=f"{key}:value")
    if name not in tree.forks:
        inputs.choice_field(
            "It feeds the scenario",
            [_NONE, *(scenario.name for scenario in study.site.scenarios)],
            picked.scenario or _NONE,
            lambda to: change(scenario=to or None),
            key=f"{key}:scenario",
            words=lambda scenario: scenario or "None",
        )
        inputs.number_field("Damage", picked.damage, lambda to: change(damage=to), key=f"{key}:damage")


def tree_table(tree: EventTree, study: Study) -> None:
    """The whole tree as the table that a file holds."""

    def take(trees: Sequence[EventTree]) -> None:
        if not trees:
            raise InputError("A tree cannot be empty. To remove it, use “Rename or delete” above.")
        if len(trees) > 1:
            raise InputError("This table holds one tree. Give every row the same tree, or leave that cell empty.")
        _store(tree.name, trees[0])

    st.caption(
        "The row with no “after” starts the tree. A branch with no probability, system or component takes the rest."
    )
    choices = {
        "system": [system.name for system in study.systems],
        "component": [component.name for component in study.components[:_OFFERED]],
        "scenario": [scenario.name for scenario in study.site.scenarios],
    }
    frame, key = event_trees_table([tree]), f"tree:{tree.name}:table"
    inputs.table_editor("event tree", frame, read_event_trees, take, key=key, choices=choices)


def export(tree: EventTree, study: Study) -> None:
    """Offer the tree with its systems in Open-PSA."""
    try:
        # A download's own errors cannot be shown, so a law that the format lacks is looked for first.
        check_laws(linked(tree, study.systems, study.parts)[1])
    except ReliabError as error:
        st.button("↓ Open-PSA", disabled=True, type="tertiary", help=widgets.plain(str(error)))
        return
    st.download_button(
        "↓ Open-PSA",
        lambda: write_event_tree(tree, study.systems, study.parts),
        f"{widgets.file_stem(tree.name)}.xml",
        on_click="ignore",
        type="tertiary",
        help=(
            "Other programs take barriers at the mission time, and leave out what they share with the initiating event."
        ),
    )


def uploader() -> None:
    """A file's trees take the place of those with their names, and the others are added."""

    def take(found: Imported) -> None:
        trees, study = found[0], state.study()
        if not trees:
            raise InputError("The file has no rows under its header. Fill in the template.")
        merged = {tree.name: tree for tree in (*study.event_trees, *trees)}
        systems = {system.name: system for system in (*study.systems, *found[1])}
        state.update(event_trees=tuple(merged.values()), systems=tuple(systems.values()))
        inputs.select(CHOSEN, trees[0].name)

    inputs.files_input(
        "Upload event trees (a table, or Open-PSA files)", read_trees, take, key="trees:files", paste=True
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        template = (DATA / "terminal" / "event_trees.csv").read_bytes
        st.download_button("↓ Template", template, "event_trees_template.csv", on_click="ignore", type="tertiary")
        published = DATA / "published" / "boiler_house.csv"
        inputs.action(
            "Add the published examples",
            lambda: take(read_trees([Source.from_path(published)], ReadOptions()).value),
            key="trees:published",
            type="tertiary",
        )
