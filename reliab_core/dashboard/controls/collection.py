"""Pick, add, copy, rename and delete among the study's named items of one kind."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, Self, TypeVar

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls.fields import action, text_field
from reliab_core.errors import InputError


class Named(Protocol):
    """A record with a name."""

    @property
    def name(self) -> str: ...
    def replace(self, **changes: Any) -> Self: ...


Item = TypeVar("Item", bound=Named)


def free_name(stem: str, items: Sequence[Named]) -> str:
    """The stem, with a number if an item has that name already."""
    taken = {item.name for item in items}
    names = (stem if count == 1 else f"{stem} {count}" for count in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def select(key: str, name: str) -> None:
    """Make a collection show the item of that name."""
    state.session().forms[key] = name


def swapped(items: Sequence[Item], name: str, item: Item) -> tuple[Item, ...]:
    """The items with `item` in place of the one of that name, or added at the end."""
    if all(other.name != name for other in items):
        return (*items, item)
    return tuple(item if other.name == name else other for other in items)


def collection(
    noun: str,
    items: Sequence[Item],
    apply: Callable[[tuple[Item, ...]], object],
    *,
    key: str,
    new: Callable[[str], Item] | None = None,
) -> Item | None:
    """One row of controls; returns the chosen item, or None where there is none. `new` makes an item from a name."""
    names = [item.name for item in items]
    name = state.session().forms.get(key)
    chosen = next((item for item in items if item.name == name), items[0] if items else None)

    def store(old: str, item: Item) -> None:
        if item.name != old and item.name in names:
            raise InputError(f"There is already a {noun} called “{item.name}”. Choose another name.")
        apply(swapped(items, old, item))
        select(key, item.name)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if chosen:
            st.session_state[key] = chosen.name
            st.selectbox(noun.capitalize(), names, key=key, on_change=lambda: select(key, st.session_state[key]))
            with st.popover("Rename or delete"):
                text_field(
                    "Name", chosen.name, lambda to: store(chosen.name, chosen.replace(name=to)), key=f"{key}:name"
                )
                copy = free_name(f"{chosen.name} (copy)", items)
                action("Make a copy", lambda: store("", chosen.replace(name=copy)), key=f"{key}:copy")
                action(
                    f"Delete this {noun}",
                    lambda: apply(tuple(item for item in items if item.name != chosen.name)),
                    key=f"{key}:delete",
                )
        if new:
            fresh = free_name(f"New {noun}", items)
            kind = "secondary" if chosen else "primary"
            action(f"New {noun}", lambda: store("", new(fresh)), key=f"{key}:new", type=kind)
    return chosen
