"""The risk along a site's fence, and so which zones reach beyond it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.individual.maps import LEVELS, RiskMap
from reliab_core.site.scenarios import Route
from reliab_core.wording import counted, number, power_of_ten

_SAMPLES = 400
_MOST_SUMMED = 200


@dataclass(frozen=True)
class FenceRisk:
    """The highest and lowest risk a year on the fence, and where the highest is.

    `outside` counts the sources that are wholly or partly beyond it. `cell` is the size in metres of the map's cells if
    the risk was read between those, as it is for very many scenarios, and else 0.
    """

    highest: float
    lowest: float
    at: tuple[float, float]
    outside: int
    cell: float

    @property
    def level(self) -> float | None:
        """The highest of the map's levels that is passed somewhere on the fence."""
        return next((level for level in LEVELS if self.highest > level * (1 + 1e-6)), None)

    @property
    def sentence(self) -> str:
        """The answer in a line or two."""
        name = power_of_ten(round(np.log10(self.level or LEVELS[-1])))
        if self.level is None:
            text = "No contour reaches the fence."
        elif self.lowest > self.level:
            text = f"The whole fence lies inside the {name} contour."
        else:
            text = f"The {name} contour crosses the fence."
        text += f" Outside it, wholly or in part: {counted(self.outside, 'source')}." if self.outside else ""
        return text + (
            f" Read from cells of {number(self.cell, 2)} m, so a narrow peak can be missed." if self.cell else ""
        )


@lru_cache(maxsize=8)
def fence_risk(risk_map: RiskMap, fence: Route) -> FenceRisk:
    """Take the risk at even steps, at the corners, and at the point that is nearest to each source."""
    import shapely

    ring = shapely.LinearRing([*zip(fence.x, fence.y, strict=True), (fence.x[0], fence.y[0]), (fence.x[0], fence.y[0])])
    points = shapely.get_coordinates(shapely.segmentize(ring, ring.length / _SAMPLES))
    sources = np.array(
        [
            shapely.LineString(np.column_stack([at.x, at.y])) if isinstance(at, Route) else shapely.Point(at)
            for at in dict.fromkeys(location for _, location, _ in risk_map.terms)
        ],
        dtype=object,
    )
    if len(risk_map.terms) > _MOST_SUMMED and covers(risk_map, fence):
        risk, cell = _between_cells(risk_map, points), float(risk_map.x[1] - risk_map.x[0])
    else:
        nearest = shapely.get_coordinates(shapely.shortest_line(ring, sources))[::2]
        points = np.vstack([points, nearest, shapely.get_coordinates(shapely.intersection(ring, sources))])
        risk, cell = risk_map.at(*points.T), 0.0
    outside = int(np.sum(~shapely.covers(shapely.make_valid(shapely.Polygon(ring)), sources)))
    x, y = points[risk.argmax()].tolist()
    return FenceRisk(float(risk.max()), float(risk.min()), (x, y), outside, cell)


def covers(risk_map: RiskMap, fence: Route) -> bool:
    """Whether the whole fence lies between the map's outermost cells."""
    return all(
        axis[0] <= min(own) and max(own) <= axis[-1] for axis, own in ((risk_map.x, fence.x), (risk_map.y, fence.y))
    )


def _between_cells(risk_map: RiskMap, points: Floats) -> Floats:
    from scipy.interpolate import interpn

    return np.asarray(interpn((risk_map.y, risk_map.x), risk_map.risk, points[:, ::-1]))
