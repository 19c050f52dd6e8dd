"""Changes to an item of equipment. Its scenarios follow."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from reliab_core.errors import InputError
from reliab_core.plant import Equipment
from reliab_core.plant.equipment import ISOLATIONS, LINES
from reliab_core.plant.generic import FIGURES
from reliab_core.study.measures.kinds.base import ChangeKind

if TYPE_CHECKING:
    from reliab_core.study.measures.records import Change
    from reliab_core.study.model import Study


def with_items(alter: Callable[[Equipment, Change], Equipment], study: Study, changes: Sequence[Change]) -> Study:
    """The study once those of the changes that name equipment are made."""
    items = {item.name: item for item in study.equipment}
    own = [change for change in changes if change.target in items]
    for change in own:
        items[change.target] = alter(items[change.target], change)
    return study.replace(equipment=tuple(items.values())) if own else study


def with_less(item: Equipment, change: Change) -> Equipment:
    """An item with its inventory scaled."""
    if not item.inventory:
        raise InputError(f"“{item.name}” has no inventory. Give it one.")
    return item.replace(inventory=item.inventory * change.value)


def _faster(item: Equipment, change: Change) -> Equipment:
    if item.type not in LINES:
        raise InputError(f"isolation does not stop a leak from the {item.type} “{item.name}” itself. Act on its pipes.")
    manner = next((name for name in ISOLATIONS if change.value <= FIGURES[f"closing time: {name}"].value), "manual")
    known = [name for name in ISOLATIONS if name in (manner, item.isolation)]
    return item.replace(
        isolation=item.isolating_system or known[0], closing_time=min(change.value, item.closing_time or change.value)
    )


def _bunded(item: Equipment, change: Change) -> Equipment:
    return item.replace(bund_area=min(change.value, item.bund_area or change.value))


def _moved(item: Equipment, change: Change) -> Equipment:
    if change.to is None or change.value != 1:
        raise InputError(f"to move “{item.name}”, give a value of 1, and “to x” and “to y”.")
    (x, y), route = change.to, item.route
    if route:
        route = route.replace(x=[at + x - route.x[0] for at in route.x], y=[at + y - route.y[0] for at in route.y])
    return item.replace(x=x, y=y, route=route)


_ON_EQUIPMENT = partial(ChangeKind, targets=("item of equipment",), bounds="above 0", effect="consequences")
SET_CLOSING_TIME = _ON_EQUIPMENT(value="the seconds that its isolation takes", apply=partial(with_items, _faster))
ADD_BUND = _ON_EQUIPMENT(value="the bund's area in m²", apply=partial(with_items, _bunded))
MOVE_EQUIPMENT = _ON_EQUIPMENT(value="1, with its destination", extras=("to",), apply=partial(with_items, _moved))
