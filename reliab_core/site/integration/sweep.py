"""Footprints swept over the wind's directions, point by point: the reference that faster methods fall back on."""

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.plume import ToxicPlume
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.integration.hazards import AT_SOURCE, Hazard, lethality_at_source
from reliab_core.site.integration.wind import Rose
from reliab_core.site.kinds.base import Footprint
from reliab_core.site.ragged import ragged

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_MOST_PANELS = 40


def swept(hazard: Hazard, east: Floats, north: Floats) -> Floats:
    """The lethality outdoors, averaged over the weather, at a list of offsets from the source."""
    if hazard.is_radial:
        return np.asarray(sum(wind.always.total * footprint.at(east, north) for footprint, wind in hazard.parts))
    radii, bearings = np.hypot(east, north), np.arctan2(east, north)
    total = np.zeros(len(radii))
    block = 100 if hazard.is_plume else 16_384
    for footprint, wind in hazard.parts:
        near = np.flatnonzero((radii <= footprint.reach) & (radii >= AT_SOURCE))
        for start in range(0, len(near), block):
            points = near[start : start + block]
            total[points] += _swept_part(footprint, wind.always, radii[points], bearings[points])
        if (radii < AT_SOURCE).any():
            total[radii < AT_SOURCE] += wind.always.total * lethality_at_source(footprint)
    return total


def _swept_part(footprint: Footprint, rose: Rose, radii: Floats, bearings: Floats) -> Floats:
    if isinstance(footprint, ToxicPlume):
        return _swept_plume(footprint, rose, radii, bearings)
    assert not isinstance(footprint, Radial)
    arcs = footprint.arcs(radii)
    chance = rose.off_axis(bearings[arcs.circle], arcs.low, arcs.high)
    return np.bincount(arcs.circle, chance * arcs.lethality, len(radii)).astype(float)


def _swept_plume(plume: ToxicPlume, rose: Rose, radii: Floats, bearings: Floats) -> Floats:
    """Gauss's rule on panels that are narrow beside the plume and never straddle two sectors."""
    half = plume.half_angle(radii)
    per_sector = np.ceil(rose.width * np.minimum(2 * plume.depth(radii), _MOST_PANELS) / half).astype(np.intp)
    step, offset = rose.width / per_sector, bearings - rose.start
    first = np.floor((offset - half) / step).astype(np.intp)
    point, place = ragged(np.ceil((offset + half) / step) - first)
    panel = first[point] + place
    share = rose.shares[panel // per_sector[point] % len(rose.shares)] / per_sector[point]
    point, panel, share = point[share > 0], panel[share > 0], share[share > 0]
    angle = ((panel + (_NODES[:, None] + 1) / 2) * step[point] - offset[point]).astype(np.float32)
    lethality = plume.downwind(radii[point] * np.maximum(np.cos(angle), 1e-9), radii[point] * np.sin(angle))
    return np.bincount(point, share * (_WEIGHTS @ lethality) / 2, len(radii)).astype(float)
