"""The stated limits on building a diagram, and the bounded store of those that were built."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from reliab_core.errors import LimitError
from reliab_core.systems.diagram import Solution, entries

MAX_EVENTS = 20_000
MAX_WORK = 5_000_000_000
"""Diagram entries times the moments at which they are evaluated."""
_KEPT_ENTRIES = 40_000_000
_KEPT_SOLUTIONS = 256


class DiagramLimitError(LimitError):
    """An exact diagram is out of reach, though bounds are not."""


@dataclass(frozen=True)
class Budget:
    """How many nodes a diagram may have while it is built, and how long that may take."""

    nodes: int = 20_000_000
    seconds: float = 60.0
    spent: float = 0.0

    def refusal(self) -> DiagramLimitError:
        """The error to raise when it is spent."""
        return DiagramLimitError(f"The diagram is past the limit of {self.nodes:,} nodes or {self.seconds:g} seconds.")


FULL = Budget()
EXTRA = Budget(nodes=16_000_000, seconds=20.0)
"""For what a result can do without."""
_kept: dict[Hashable, Solution | str] = {}
_lock = threading.Lock()


def remembered(key: Hashable, build: Callable[[], Solution]) -> Solution:
    """Build once. A refusal is kept too, so that a page does not spend the whole budget at every redraw."""
    with _lock:
        found = _kept.get(key)
    if found is None:
        try:
            found = build()
        except DiagramLimitError as error:
            found = str(error)
    with _lock:
        is_new = _kept.pop(key, None) is None
        while is_new and _kept and (len(_kept) >= _KEPT_SOLUTIONS or _size(found, *_kept.values()) > _KEPT_ENTRIES):
            del _kept[next(iter(_kept))]
        _kept[key] = found
    if isinstance(found, str):
        raise DiagramLimitError(found)
    return found


def _size(*kept: Solution | str) -> int:
    return sum(entries(solution) for solution in kept if not isinstance(solution, str))
