"""What the browser is given to draw, as plain lists in the site's metres."""

import os
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from streamlit import runtime

from reliab_core.figures.site.map import LEVEL_COLOURS, LEVEL_NAMES
from reliab_core.records import Floats
from reliab_core.site import Origin, Plan, Population, RiskMap
from reliab_core.site.geography import to_degrees
from reliab_core.site.individual.zones import zone_rings
from reliab_core.study.marks import Mark
from reliab_core.wording import number, shorten

Layer = dict[str, Any]
_MOST_CELLS, _MOST_OUTLINES = 20_000, 1_000
_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


def _flat(points: Floats) -> list[float]:
    return list(points.round(2).ravel().tolist())


@lru_cache(maxsize=8)
def zones_layer(risk_map: RiskMap) -> Layer:
    """Each level's rings, the lowest first, and the box between the outermost cells, along which they are closed."""
    rings = reversed(zone_rings(risk_map).items())
    return {
        "box": [float(side) for side in (risk_map.x[0], risk_map.y[0], risk_map.x[-1], risk_map.y[-1])],
        "levels": [
            {"name": LEVEL_NAMES[level], "colour": LEVEL_COLOURS[level], "rings": [_flat(ring) for ring in own]}
            for level, own in rings
        ],
    }


@lru_cache(maxsize=4)
def people_layer(people: Population) -> Layer:
    """Cells as x, y, side and shade from 0 to 1, and polygons as their rings. Very many cells are drawn in blocks."""
    x, y = np.array(people.x), np.array(people.y)
    count = np.maximum(people.people, people.night or people.people)
    side = np.array(people.size or np.zeros(len(x)))
    outlined = np.flatnonzero([bool(text) for text in people.outline])[-_MOST_OUTLINES:]
    kept = count > 0
    kept[outlined] = False
    x, y, side, count = x[kept], y[kept], side[kept], count[kept]
    if len(x) > _MOST_CELLS:
        block = max(np.ptp(x), np.ptp(y), 1) / 140
        places, of_row = np.unique(x // block + 1j * (y // block), return_inverse=True)
        x, y, count = (places.real + 0.5) * block, (places.imag + 0.5) * block, np.bincount(of_row, count)
        side = np.full(len(x), block)
    cells = np.column_stack([x, y, side, np.sqrt(count / count.max(initial=1e-300))])
    return {"cells": _flat(cells), "areas": [_rings(people.outline[row]) for row in outlined]}


def _rings(outline: str) -> list[list[float]]:
    import shapely

    return [
        _flat(shapely.get_coordinates(ring)) for ring in shapely.get_rings(shapely.get_parts(shapely.from_wkt(outline)))
    ]


def plan_layer(plan: Plan) -> Layer:
    """The picture is served as a file, so that the browser fetches it once and not at every redraw."""
    kind = "image/png" if plan.image.startswith(b"\x89PNG") else "image/jpeg"
    address = runtime.get_instance().media_file_mgr.add(plan.image, kind, "site plan")
    return {"address": address.lstrip("/"), "box": [plan.x, plan.y, plan.x + plan.width, plan.y + plan.height]}


def streets_layer(origin: Origin, near: tuple[float, float]) -> Layer:
    """Where the tiles are, and how they lie: the Web Mercator place, from 0 to 1, of a point and of a metre east and
    north.
    """
    longitude, latitude = to_degrees(origin, np.array([(0, 0), (100.0, 0), (0, 100)]) + near).T
    across = (np.unwrap(longitude, period=360) + 180) / 360
    at, east, north = np.column_stack([across, 0.5 - np.arcsinh(np.tan(np.radians(latitude))) / (2 * np.pi)])
    return {
        "address": os.environ.get("RELIAB_TILES", _TILES),
        "near": near,
        "at": at.tolist(),
        "east": ((east - at) / 100).tolist(),
        "north": ((north - at) / 100).tolist(),
    }


def mark_layer(mark: Mark, notes: Mapping[str, float]) -> Layer:
    """A mark with its label. `notes` has the risk a year to write beside some of them, by key."""
    more = f" + {len(mark.members) - 1}" if len(mark.members) > 1 else ""
    return {
        "key": mark.key,
        "kind": mark.kind,
        "name": shorten(mark.name, 32) + more,
        "note": number(notes[mark.key], 2) if mark.key in notes else "",
        "corners": mark.corners,
    }
