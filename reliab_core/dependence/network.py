"""A network's reliability when every join of two parts has the dependence λ."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from reliab_core.errors import LimitError
from reliab_core.records import Floats
from reliab_core.systems import Block, names_in, parse_expression

MOST_ELEMENTS = 200
MOST_REPEATED = 14
_MOST_VOTE_WORK = 5e6
Tree = Block | str


@dataclass(frozen=True)
class Network:
    """A structure with its elements in order of mention. λ below 1 has a meaning only if it is `series_parallel`."""

    tree: Tree
    elements: tuple[str, ...]
    repeated: tuple[str, ...]
    series_parallel: bool

    def reliability(self, element: Callable[[str], ArrayLike], dependence: Floats | float = 1.0) -> Floats:
        """The chance that it works, given each element's. Arrays broadcast."""
        if not self.repeated:
            return joined(self.tree, element, dependence)
        # Once each repeated element is fixed as working or failed, the parts are independent again.
        shape = np.broadcast_shapes(*(np.shape(element(name)) for name in self.elements))
        cases = np.arange(2 ** len(self.repeated)).reshape(-1, *[1] * len(shape))
        fixed = {name: cases >> bit & 1 for bit, name in enumerate(self.repeated)}
        given = joined(self.tree, lambda name: fixed[name] if name in fixed else element(name), 1.0)
        for name, works in fixed.items():
            given = given * np.where(works, element(name), 1 - np.asarray(element(name)))
        return np.asarray(given.sum(axis=0))


@lru_cache(maxsize=64)
def network(expression: str) -> Network:
    """Read an expression for “the network works”."""
    tree = _flattened(parse_expression(expression))
    counts = Counter(names_in(tree))
    repeated = tuple(name for name, count in counts.items() if count > 1)
    if counts.total() > MOST_ELEMENTS or len(repeated) > MOST_REPEATED:
        raise LimitError(
            f"A shape can have {MOST_ELEMENTS} elements, and up to {MOST_REPEATED} of them can appear more than once. "
            "Simplify it, or analyse it as a system."
        )
    if _vote_steps(tree) * (1000 + 2 ** len(repeated)) > _MOST_VOTE_WORK:
        raise LimitError("The votes (atleast) in this shape are too large to rate. Analyse it as a system.")
    return Network(tree, tuple(counts), repeated, not repeated and not _vote_steps(tree))


def joined(tree: Tree, element: Callable[[str], ArrayLike], dependence: Floats | float) -> Floats:
    """The reliability of a tree whose parts share no element. k parts have k − 1 joins, each with its factor λ.

    >>> float(joined(parse_expression("a & (b | c)"), lambda _: 0.5, 0.5))
    0.21875
    """
    if isinstance(tree, str):
        return np.asarray(element(tree), dtype=float)
    first, *others = (joined(part, element, dependence) for part in tree.parts)
    if tree.need == len(tree.parts):
        for part in others:
            first = first * part * dependence
        return first
    if tree.need == 1:
        for part in others:
            first = 1 - (1 - first) * (1 - part) * dependence
        return first
    at_least = [np.array(1.0)] + [np.array(0.0)] * tree.need
    for part in (first, *others):
        at_least[1:] = [part * at_least[k] + (1 - part) * at_least[k + 1] for k in range(tree.need)]
    return at_least[-1]


def kind(tree: Tree) -> str:
    """Whether a tree is an element, or joins its parts in series, in parallel or by a vote."""
    if isinstance(tree, str):
        return "element"
    return "series" if tree.need == len(tree.parts) else "parallel" if tree.need == 1 else "vote"


def _flattened(tree: Tree) -> Tree:
    """Without the brackets that change nothing, as in a & (b & c)."""
    if isinstance(tree, str):
        return tree
    parts: list[Tree] = []
    for part in map(_flattened, tree.parts):
        parts += part.parts if isinstance(part, Block) and kind(part) == kind(tree) != "vote" else [part]
    return Block(len(parts) if kind(tree) == "series" else tree.need, tuple(parts))


def _vote_steps(tree: Tree) -> int:
    if isinstance(tree, str):
        return 0
    return (kind(tree) == "vote") * tree.need * len(tree.parts) + sum(map(_vote_steps, tree.parts))
