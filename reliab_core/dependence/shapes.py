"""Every series-parallel network of a few elements, ranked: a scale on which to place one's own."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count

import numpy as np
import pandas as pd
from numpy.polynomial import chebyshev

from reliab_core.dependence.indicators import INDICATORS, indicators
from reliab_core.dependence.network import Network, Tree, joined, kind
from reliab_core.records import Floats
from reliab_core.systems import Block, expression_text

SIZES = range(2, 9)


@lru_cache(maxsize=len(SIZES) + 1)
def shapes(size: int) -> tuple[Tree, ...]:
    """All networks of unnamed elements, the order of parts aside.

    >>> [len(shapes(size)) for size in (2, 3, 4)]
    [2, 4, 10]
    """
    if size == 1:
        return ("",)
    found: list[Tree] = []
    for join in ("parallel", "series"):
        pool = [(n, shape) for n in range(1, size) for shape in shapes(n) if kind(shape) != join]
        found += [Block(len(parts) if join == "series" else 1, parts) for parts in _choices(pool, size)]
    return tuple(found)


def _choices(pool: list[tuple[int, Tree]], size: int) -> Iterator[tuple[Tree, ...]]:
    """Every multiset of the pool's shapes with this many elements in all."""
    if size == 0:
        yield ()
    for at, (used, shape) in enumerate(pool):
        if used <= size:
            yield from ((shape, *rest) for rest in _choices(pool[at:], size - used))


def _signature(tree: Tree) -> str:
    """The same text for trees that differ only in names and in the order of parts."""
    return "" if isinstance(tree, str) else f"{tree.need}({','.join(sorted(map(_signature, tree.parts)))})"


def _lettered(tree: Tree, numbers: Iterator[int]) -> Tree:
    if isinstance(tree, str):
        return chr(next(numbers))
    return Block(tree.need, tuple(_lettered(part, numbers) for part in tree.parts))


@lru_cache(maxsize=len(SIZES))
def _texts(size: int) -> tuple[list[str], list[str]]:
    return [expression_text(_lettered(s, count(ord("a")))) for s in shapes(size)], list(map(_signature, shapes(size)))


@lru_cache(maxsize=32)
def _rated(size: int, dependence: float) -> Floats:
    # Each R(p) is a polynomial, so a few values give it exactly, and all shapes are then solved at once.
    nodes = chebyshev.chebpts1(size + 1)
    values = np.array([joined(shape, lambda _: (nodes + 1) / 2, dependence) for shape in shapes(size)])
    series = chebyshev.chebfit(nodes, values.T, size)
    return indicators(lambda p: np.asarray(chebyshev.chebval(2 * p - 1, series, tensor=False)), size).round(12)


def ranking_table(size: int, dependence: float, own: Network | None = None) -> pd.DataFrame:
    """The shapes from the most reliable to the least, by the heterogeneous indicator and then the others."""
    rated, (texts, signatures) = _rated(size, dependence), _texts(size)
    mine = _signature(own.tree) if own and own.series_parallel else None
    table = pd.DataFrame({"shape": texts} | dict(zip(INDICATORS, rated, strict=True)))
    table["homogeneous is between"] = (rated[1] - rated[0]) * (rated[1] - rated[2]) <= 0
    table["yours"] = [signature == mine for signature in signatures]
    # Near λ = 0 many shapes tie; they then keep the order that they have when independent.
    order = np.lexsort(-np.r_[rated, _rated(size, 1.0)][::-1])
    table = table.iloc[order].reset_index(drop=True)
    table.insert(0, "rank", np.arange(1, len(table) + 1))
    return table
