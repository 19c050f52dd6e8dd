"""Contours of a risk map, and the zones within them."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.records import Floats
from reliab_core.site.individual.maps import LEVELS, Extent, RiskMap, regridded
from reliab_core.site.integration.hazards import CROWD
from reliab_core.site.integration.routes import corners
from reliab_core.site.integration.unit_risk import Grid

# A plateau that equals a level, as under a circle of 1e-6 a year, must not cross it by rounding.
_ABOVE = 1 + 1e-6
_LATTICE = np.linspace(0, 1, 4)
_SAMPLES = 3_000
_LARGE, _STEEP = 500, 1.5
_MOST_WORK = 600_000


@dataclass(frozen=True)
class Zone:
    """Where the risk a year is above `level`: its area in m², its share of the map, and whether the edge cuts it."""

    level: float
    area: float
    share: float
    cut: bool

    @property
    def equivalent_radius(self) -> float:
        """The radius of a circle with the same area, in metres."""
        return float(np.sqrt(self.area / np.pi))


def contours(risk_map: RiskMap) -> dict[float, list[Floats]]:
    """The lines of each level, as rows of x and y. A line that the map's edge cuts is open."""
    return {
        level: list(map(np.asarray, _tracer(closer(risk_map, level)).lines(float(np.log(level * _ABOVE)))))
        for level in LEVELS
    }


def zone_rings(risk_map: RiskMap) -> dict[float, list[Floats]]:
    """The closed rings around each level's zone and around its holes, which run the other way."""
    rings = {}
    for level in LEVELS:
        points, offsets = _tracer(closer(risk_map, level)).filled(float(np.log(level * _ABOVE)), 1.0)
        rings[level] = [ring for area, cuts in zip(points, offsets, strict=True) for ring in np.split(area, cuts[1:-1])]
    return rings


def closer(risk_map: RiskMap, level: float) -> RiskMap:
    """The map or, where a level's zone is only a few of its cells across, a finer one that holds that zone.

    Its size and place change in coarse steps, so that the scenarios' own maps are mostly at hand.
    """
    inside = np.argwhere(risk_map.risk > level * _ABOVE)[:, ::-1]
    if not len(inside) or len(risk_map.terms) > CROWD:
        return risk_map
    low, high = inside.min(axis=0) - 1, inside.max(axis=0) + 2
    counts = np.array([len(risk_map.x), len(risk_map.y)])
    for side in (side for side in (8, 16, 32, 64) if side <= counts.min() / 3):
        column, row = corner = low // (side // 8) * (side // 8)
        if (corner >= 0).all() and (high <= corner + side).all() and (corner + side <= counts).all():
            x0, x1 = _edges(risk_map.x)[[column, column + side]].tolist()
            y0, y1 = _edges(risk_map.y)[[row, row + side]].tolist()
            if level not in cut_levels(finer := regridded(risk_map, Grid((x0, y0, x1, y1), 128))):
                return finer
    return risk_map


def _edges(centres: Floats) -> Floats:
    """Where cells meet. They need not be equal: a report's map has finer ones in its middle."""
    padded = np.pad(centres, 1, mode="reflect", reflect_type="odd")
    return (padded[1:] + padded[:-1]) / 2


def _tracer(risk_map: RiskMap) -> Any:
    import contourpy

    # Risk falls off about exponentially, so lines are placed between cells by its logarithm.
    heights = np.log(np.maximum(risk_map.risk, LEVELS[-1] / 100))
    return contourpy.contour_generator(risk_map.x, risk_map.y, heights, line_type="Separate", fill_type="OuterOffset")


def extent_around(risk_map: RiskMap, level: float) -> Extent:
    """A square a little larger than a level's zone, for a closer look; the whole map where it has no such zone."""
    rows, columns = np.nonzero(risk_map.risk > level * _ABOVE)
    if not len(rows):
        return risk_map.extent
    x, y = risk_map.x[columns], risk_map.y[rows]
    half = float(0.6 * max(np.ptp(x), np.ptp(y)) + 2 * (risk_map.x[1] - risk_map.x[0]) + 1)
    east, north = float(x.min() + x.max()) / 2, float(y.min() + y.max()) / 2
    return (east - half, north - half, east + half, north + half)


def cut_levels(risk_map: RiskMap) -> tuple[float, ...]:
    """The levels whose zones run off the map."""
    edge = max(risk_map.risk[[0, -1]].max(), risk_map.risk[:, [0, -1]].max())
    return tuple(level for level in LEVELS if edge > level * _ABOVE)


@lru_cache(maxsize=15)
def zone(risk_map: RiskMap, level: float) -> Zone:
    """The zone of one of `LEVELS`."""
    x0, y0, x1, y1 = risk_map.extent
    share = _cells_above(risk_map, level * _ABOVE) / risk_map.risk.size
    return Zone(level, share * (x1 - x0) * (y1 - y0), share, level in cut_levels(risk_map))


def zones(risk_map: RiskMap) -> list[Zone]:
    """The zone of each level, the highest first."""
    return [zone(risk_map, level) for level in LEVELS]


def zones_table(risk_map: RiskMap) -> pd.DataFrame:
    """Each zone's size."""
    rows = [
        (item.level, item.area / 1e4, item.equivalent_radius, 100 * item.share, "yes" if item.cut else "no")
        for item in zones(risk_map)
    ]
    headers = ["Risk above (per year)", "Area (ha)", "Equivalent radius (m)", "Share of the map (%)", "Cut by the edge"]
    return pd.DataFrame(rows, columns=headers)


def _between_cells(risk_map: RiskMap, points: Floats, level: float) -> tuple[Floats, Any]:
    """The risk near a level, by its logarithm between the cells' centres, and where it is too steep for that.

    Points are in cells from the map's corner.
    """
    place = np.clip(points - 0.5, 0, len(risk_map.risk) - 1.000001)
    (column, row), (east, north) = place.astype(np.intp).T, (place % 1).T
    logs = [np.log(np.clip(risk_map.risk[row + i, column + j], level / 10, level * 10)) for i in (0, 1) for j in (0, 1)]
    between = (logs[0] * (1 - east) + logs[1] * east) * (1 - north) + (logs[2] * (1 - east) + logs[3] * east) * north
    return np.exp(between), np.ptp(logs, axis=0) > _STEEP


def _cells_above(risk_map: RiskMap, level: float) -> float:
    """The area in cells. Those on the contour or at a source are cut in nine, again and again while they are few.

    So a zone that is smaller than one cell is still found and measured. On a large zone's gentle slopes, and where the
    scenarios are very many, the risk between cells is interpolated.
    """
    if sum(frequency for _, _, frequency in risk_map.terms) <= level:
        return 0.0
    above = risk_map.risk > level
    origin = np.array(risk_map.extent[:2])
    cell = (risk_map.extent[2:] - origin) / len(above)
    locations = dict.fromkeys(location for _, location, _ in risk_map.terms)
    sources = (np.vstack([corners(at)[:: max(len(corners(at)) // 20, 1)] for at in locations]) - origin) / cell
    around = np.lib.stride_tricks.sliding_window_view(np.pad(above, 1, mode="edge"), above.shape)
    doubtful = np.asarray(around.any(axis=(0, 1)) & ~around.all(axis=(0, 1)))
    for column, row in np.floor(sources[((sources >= 0) & (sources < len(above))).all(axis=1)]).astype(int):
        doubtful[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2] = True
    area, size = float(np.sum(above & ~doubtful)), 1.0
    squares = np.argwhere(doubtful)[:, ::-1].astype(float)
    while len(squares):
        nodes = squares[:, None, None] + size * np.stack(np.meshgrid(_LATTICE, _LATTICE), axis=-1)
        points = nodes.reshape(-1, 2)
        risk, steep = _between_cells(risk_map, points, level)
        steep |= above.sum() < _LARGE
        affordable = (steep.sum() + 2_000) * len(risk_map.terms) <= _MOST_WORK
        if affordable and steep.any():
            risk[steep] = risk_map.at(*(origin + points[steep] * cell).T)
        inside = 1 * (risk > level).reshape(-1, 4, 4)
        count = (inside[:, 1:, 1:] + inside[:, 1:, :-1] + inside[:, :-1, 1:] + inside[:, :-1, :-1]).ravel()
        squares, size = nodes[:, :-1, :-1].reshape(-1, 2), size / 3
        doubtful = (count > 0) & (count < 4)
        if size > 1 / 300:
            for source in sources if affordable and (not above.any() or len(squares) < _SAMPLES) else ():
                doubtful |= np.abs(squares + size / 2 - source).max(axis=1) <= size / 2
        if 16 * doubtful.sum() > _SAMPLES or size < 1e-4:
            return area + size**2 * float(count.sum()) / 4
        area, squares = area + size**2 * float(count[~doubtful].sum()) / 4, squares[doubtful]
    return area
