"""The bridge to OxiDD: its managers, and its diagrams as arrays, by way of the DDDMP text format."""

import io
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from reliab_core.systems.diagram import Ints

# Each manager starts a worker that would reserve a 1 GB stack, though it does none of our work.
os.environ.setdefault("OXIDD_STACK_SIZE", str(16 * 2**20))


class Exported(NamedTuple):
    """Nodes from the bottom up, numbered from 1 with the terminals first. A negative number is a negation."""

    terminals: list[bytes]
    variables: list[int]
    widths: list[int]
    high: Ints
    low: Ints
    roots: Ints


def exported(manager: Any, roots: Sequence[Any]) -> Exported:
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
    return Exported(terminals, variables[::-1], widths[::-1], nodes[:, 1], nodes[:, 2], root_numbers)
