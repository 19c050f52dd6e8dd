"""The stated limits on building a diagram, and the bounded store of those that were built."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from reliab_core.cache import Cache
from reliab_core.errors import LimitError
from reliab_core.systems.bdd.diagram import Solution, entries

MAX_EVENTS = 20_000
MAX_WORK = 5_000_000_000
"""Diagram entries times the moments at which they are evaluated."""
_KEPT_MEGABYTES = 400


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


_SOLUTIONS: Cache[Solution | str] = Cache(
    _KEPT_MEGABYTES, lambda kept: 100_000 + (0 if isinstance(kept, str) else 12 * entries(kept))
)


def built_once(key: Hashable, build: Callable[[], Solution]) -> Solution:
    """A diagram. A refusal is kept too, so that a page does not spend the whole budget at every redraw."""

    def attempt() -> Solution | str:
        try:
            return build()
        except DiagramLimitError as error:
            return str(error)

    if isinstance(found := _SOLUTIONS.recall(key, attempt), str):
        raise DiagramLimitError(found)
    return found
