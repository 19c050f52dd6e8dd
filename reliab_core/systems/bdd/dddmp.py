"""The bridge to OxiDD: its managers, and its diagrams as arrays, by way of the DDDMP text format."""

import io
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from reliab_core.systems.bdd.diagram import Diagram, Ints, paired

# Each manager starts a worker that would reserve a 1 GB stack, though it does none of our work.
os.environ.setdefault("OXIDD_STACK_SIZE", str(16 * 2**20))


class _Exported(NamedTuple):
    """Nodes from the bottom up, numbered from 1 with the terminals first. A negative number is a negation."""

    terminals: list[bytes]
    variables: list[int]
    widths: list[int]
    high: Ints
    low: Ints
    roots: Ints


def _exported(manager: Any, roots: Sequence[Any]) -> _Exported:
    """Read diagrams out of a manager, far faster than a walk in Python could."""
    with tempfile.TemporaryDirectory(prefix="reliab-") as folder:
        path = Path(folder, "nodes")
        manager.export_dddmp(path, roots, ascii=True)
        head, _, body = path.read_bytes().partition(b".nodes\n")
    fields = {words[0]: words[1:] for line in head.splitlines() if (words := line.split())}
    lines, terminals = io.BytesIO(body), []
    for words in map(bytes.split, lines):
        if len(words) < 4 or words[1].isdigit():
            break
        terminals.append(words[1])
    count = int(fields[b".nnodes"][0]) - len(terminals)
    lines.seek(0)
    nodes = np.zeros((0, 3), np.int32)
    if count:
        nodes = np.loadtxt(lines, np.int32, skiprows=len(terminals), max_rows=count, usecols=(1, 2, 3), ndmin=2)
    variables, widths = [int(word) for word in fields[b".ids"]], np.bincount(nodes[:, 0]).tolist()
    root_numbers = np.array(fields[b".rootids"]).astype(np.int32)
    return _Exported(terminals, variables[::-1], widths[::-1], nodes[:, 1], nodes[:, 2], root_numbers)


def as_diagram(manager: Any, roots: Sequence[Any], inputs: Sequence[int]) -> Diagram:
    """The functions of a manager with complement edges, whose variables stand for `inputs` from the top down."""

    def entry(numbers: Ints) -> Ints:
        # Node 1 is "true", and so the negation of entry 0.
        size = np.abs(numbers)
        return np.asarray((2 * size - 2) | ((numbers < 0) ^ (size == 1)), np.int32)

    nodes = _exported(manager, roots)
    used = [inputs[variable] for variable in nodes.variables]
    return paired(used, nodes.widths, entry(nodes.low), entry(nodes.high), entry(nodes.roots).tolist())


def as_family(manager: Any, root: Any, inputs: Sequence[int]) -> Diagram:
    """The sets in a zero-suppressed diagram."""
    nodes = _exported(manager, [root])
    entry = np.array([0, *(name == b"B" for name in nodes.terminals), *range(2, 2 + len(nodes.low))], np.int32)
    low, high = (np.concatenate([np.arange(2, dtype=np.int32), entry[side]]) for side in (nodes.low, nodes.high))
    starts = tuple(np.cumsum([2, *nodes.widths]).tolist())
    return Diagram(tuple(inputs[v] for v in nodes.variables), starts, low, high, (int(entry[nodes.roots[0]]),))
