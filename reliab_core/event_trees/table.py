"""Event trees as one plain table: a row for each initiator, and a row for each branch."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd

from reliab_core.errors import InputError
from reliab_core.event_trees.tree import Branch, EventTree, Initiator
from reliab_core.tables import Loaded, ReadOptions, Role, Source, Table, amounts, rates, read_table, shares

EVENT_TREE_ROLES = (
    Role("tree", r"event tree|tree name|дерево(?: событий)?"),
    Role("event", r"name|branch|outcome|event name|событие|ветвь|исход|название|наименование", True),
    Role("after", r"parent|follows|previous|после|родитель|предыдущее(?: событие)?", True),
    Role("frequency", r"(?:initiating |annual )?freq(?:uency)?|частота"),
    Role("probability", r"(?:branch |conditional )?prob(?:ability)?|p|(?:условная )?вероятность"),
    Role("system", r"(?:system|barrier)(?: name)?|система|барьер"),
    Role("component", r"(?:component|element)(?: name)?|компонент|элемент"),
    Role("damage", r"loss|cost|consequence|ущерб|потери", loose="damage|ущерб"),
    Role("scenario", r"scenario (?:name|id)|(?:название )?сценари[йя]", loose="scenario"),
)
_COLUMNS = [
    "tree",
    "event",
    "after",
    "frequency (per year)",
    "probability",
    "system",
    "component",
    "damage",
    "scenario",
]
_REST = ("rest", "the rest", "else", "otherwise", "остальное", "иначе")


def read_event_trees(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[EventTree, ...]]:
    """Read event trees. The row that comes after nothing is a tree's initiator; an empty `tree` cell continues one."""
    table = read_table(source, EVENT_TREE_ROLES, options)
    for row in table.rows if table.has("probability") else ():
        if str(row[table.positions["probability"]]).lower() in _REST:
            row[table.positions["probability"]] = ""
    columns: dict[str, list[Any]] = {"name": table.text("event", required=True)}
    for role in ("after", "system", "component", "scenario"):
        columns[role] = [None if text in ("", "-", "—") else text for text in table.text(role)]
    numbers = {
        "frequency": rates(table, "frequency", "per-year", bare="per-year"),
        "probability": shares(table, "probability"),
        "damage": amounts(table, "damage"),
    }
    columns |= {role: [None if math.isnan(x) else x for x in values.tolist()] for role, values in numbers.items()}
    table.check()
    groups: dict[str, dict[int, dict[str, Any]]] = {}
    current = ""
    for index, name in enumerate(table.text("tree")):
        row_values = {role: values[index] for role, values in columns.items() if values[index] is not None}
        current = name or (current if current and "after" in row_values else row_values["name"])
        groups.setdefault(current, {})[index] = row_values
    trees = [_tree(table, name, rows) for name, rows in groups.items()]
    return table.finish(tuple(filter(None, trees)))


def _tree(table: Table, name: str, rows: dict[int, dict[str, Any]]) -> EventTree | None:
    starts = [index for index, row in rows.items() if "after" not in row]
    if len(starts) != 1:
        for index in starts[1:] or list(rows)[:1]:
            table.reject(index, f"the tree “{name}” needs exactly one row with “after” empty: its initiating event")
        return None
    wrong_before, names = len(table.wrong), {row["name"] for row in rows.values()}
    first, branches = rows[starts[0]], []
    ending = {role: first.pop(role) for role in ("damage", "scenario") if role in first}
    for index, row in rows.items():
        try:
            if row is first:
                if "probability" in row or (any(ending.values()) and len(rows) > 1):
                    raise InputError("an initiating event has no probability, damage or scenario; move it to a branch")
                initiator = Initiator.checked(**row)
            elif "frequency" in row:
                raise InputError("only an initiating event has a frequency; give this branch a probability")
            elif row["after"] not in names:
                raise InputError(f"the tree “{name}” has no event “{row['after']}” to come after; correct the name")
            else:
                branches.append(Branch.checked(**row | ({"after": None} if row["after"] == first["name"] else {})))
        except InputError as error:
            table.reject(index, str(error))
    if len(table.wrong) > wrong_before:
        return None
    try:
        branches = branches or [Branch.checked(name=f"{first['name']}: outcome", **ending)]
        return EventTree.checked(name=name, initiator=initiator, branches=tuple(branches))
    except InputError as error:
        table.reject(starts[0], str(error))
        return None


def event_trees_table(trees: Sequence[EventTree]) -> pd.DataFrame:
    """The trees as `read_event_trees` reads them."""
    rows: list[tuple[object, ...]] = []
    for tree in trees:
        start = tree.initiator
        rows.append((tree.name, start.name, None, start.frequency, None, start.system, start.component, None, None))
        rows += [
            (
                tree.name,
                b.name,
                b.after or start.name,
                None,
                b.probability,
                b.system,
                b.component,
                b.damage or None,
                b.scenario,
            )
            for b in tree.branches
        ]
    return pd.DataFrame(rows, columns=_COLUMNS)
