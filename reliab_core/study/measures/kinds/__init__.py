"""The kinds of change that a measure can make. A new one is an entry in a module here, a name and a case below."""

from typing import Literal, assert_never, get_args

from reliab_core.study.measures.kinds import accidents, components, equipment, people
from reliab_core.study.measures.kinds.base import ChangeKind

ChangeName = Literal[
    "scale rate",
    "scale frequency",
    "set repair time",
    "set test interval",
    "add spare",
    "scale inventory",
    "set closing time",
    "add bund",
    "move equipment",
    "strengthen",
    "move people",
]
"""In the order in which a set's changes are carried out."""


def kind_of(name: ChangeName) -> ChangeKind:
    """A kind's entry."""
    match name:
        case "scale rate":
            return components.SCALE_RATE
        case "scale frequency":
            return accidents.SCALE_FREQUENCY
        case "set repair time":
            return components.SET_REPAIR_TIME
        case "set test interval":
            return components.SET_TEST_INTERVAL
        case "add spare":
            return components.ADD_SPARE
        case "scale inventory":
            return accidents.SCALE_INVENTORY
        case "set closing time":
            return equipment.SET_CLOSING_TIME
        case "add bund":
            return equipment.ADD_BUND
        case "move equipment":
            return equipment.MOVE_EQUIPMENT
        case "strengthen":
            return accidents.STRENGTHEN
        case "move people":
            return people.MOVE_PEOPLE
        case _:
            assert_never(name)


CHANGES: dict[ChangeName, ChangeKind] = {name: kind_of(name) for name in get_args(ChangeName)}
