"""Footprints from the rows of a consequence program's results."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from reliab_core.records import Floats, Positive, Probability, Record
from reliab_core.site.consequence.outline import Outline
from reliab_core.site.consequence.shapes import DISTANCES, Radial
from reliab_core.site.constants import CLASSES, MAX_REACH, Stability
from reliab_core.site.ragged import ragged

_LETHALITY_STEP = 0.04


class FootprintRow(Record):
    """One row of a consequence program's results, in metres. Without a class it holds in any weather."""

    distance: Annotated[float, Field(ge=-MAX_REACH, le=MAX_REACH)]
    lethality: Probability
    half_width: Annotated[float, Field(ge=0, le=MAX_REACH)] | None = None
    stability: Stability | None = None
    speed: Positive | None = None


def rows_for(rows: Sequence[FootprintRow], stability: Stability, speed: float) -> tuple[FootprintRow, ...]:
    """The rows of the same class, else those for any class, else the nearest class's; of these, the nearest speed's.

    A tie goes to the more stable class and the lower speed.
    """

    def misfit(row: FootprintRow) -> tuple[float, float]:
        gap = 0.5 if row.stability is None else abs(CLASSES.index(row.stability) - CLASSES.index(stability) - 0.1)
        return gap, 1e-3 if row.speed is None else abs(row.speed - speed + 1e-6)

    best = min(rows, key=misfit)
    return tuple(row for row in rows if (row.stability, row.speed) == (best.stability, best.speed))


def tabulated_footprint(rows: Sequence[FootprintRow], indoor_factor: float) -> Radial | Outline:
    """Lethality is linear between rows, that of the first row back to the source, and nothing past the last."""
    rows = sorted(rows, key=lambda row: (row.distance, -row.lethality))
    x, width, lethality = np.array([(row.distance, row.half_width or 0, row.lethality) for row in rows]).T
    if rows[0].half_width is None:

        def outdoors(distance: Floats) -> Floats:
            return np.asarray(np.interp(distance, x, lethality, right=0))

        return Radial(outdoors, lambda distance: indoor_factor * outdoors(distance), max(x[-1], DISTANCES[0]))
    levels = np.unique(lethality)
    if not _are_nested([x[lethality == level] for level in levels]):
        return _cloud(x, width, lethality)
    clouds = [
        _cloud(x[lethality == level], width[lethality == level], np.full(np.sum(lethality == level), rise))
        for level, rise in zip(levels, np.diff(levels, prepend=0), strict=True)
    ]
    return Outline(
        *(np.hstack([getattr(cloud, name) for cloud in clouds]) for name in ("x", "half_width", "lethality"))
    )


def _are_nested(contours: list[Floats]) -> bool:
    """Whether the rows are whole contours, one for each lethality, that lie one inside the other."""
    return all(len(x) > 2 for x in contours) and all(a[0] < b[-1] and b[0] < a[-1] for a, b in pairwise(contours))


def _cloud(x: Floats, width: Floats, lethality: Floats) -> Outline:
    if x[0] > 0:
        x, width, lethality = np.append(0, x), np.append(width[0], width), np.append(lethality[0], lethality)
    # An arc has one lethality, so a slab in which it changes much is cut into thinner ones.
    cuts = np.maximum(np.ceil(np.abs(np.diff(lethality)) / _LETHALITY_STEP), 1)
    slab, place = ragged(cuts)
    rows = np.append(slab + place / cuts[slab], len(x) - 1)
    return Outline.through(*(np.interp(rows, np.arange(len(x)), column) for column in (x, width, lethality)))
