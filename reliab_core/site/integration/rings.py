"""The deaths in evenly spaced directions of the wind, with the people binned on rings and bearings.

On each ring, turning a footprint past the people is a correlation round the circle, and so a product of spectra.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.shapes import Aimed, Array, Radial, Smooth
from reliab_core.site.integration.deaths import Exposure
from reliab_core.site.integration.hazards import AT_SOURCE, Hazard, lethality_at_source
from reliab_core.site.integration.wind import TURN, Rose
from reliab_core.site.kinds.base import Footprint
from reliab_core.site.ragged import Indices
from reliab_core.site.societal.fn import Outcomes

_OWN_RINGS = 400
_NEAREST = 0.5


class Grain(NamedTuple):
    """How finely people are binned: the step in the logarithm of the radius, and about how many directions.

    Within `core` metres the rings are evenly spaced.
    """

    step: float
    directions: int
    dtype: Any = np.float32
    core: float = 0.0


@dataclass(frozen=True, eq=False)
class RingPeople:
    """The people round each place of an accident. Each place has a run of rows from its `first`, one for each `ring`.

    `spectra` is indexed by period, shelter, real or imaginary part, row and harmonic. `central` has those who stand at
    the source itself, by period, shelter and place.
    """

    chances: Floats
    radii: Floats
    ring: Indices
    first: Indices
    spectra: Array
    central: Floats
    count: int

    @classmethod
    def of(cls, exposure: Exposure, layout: Rose, grain: Grain) -> "RingPeople":
        """Bin people on the directions of a rose. Each is shared between two rings and two bearings."""
        count = math.ceil(grain.directions / len(layout.shares)) * len(layout.shares)
        away = exposure.radii >= AT_SOURCE
        if len(away) <= _OWN_RINGS and len(exposure.chances) == 1 and grain.dtype is np.float64:
            radii, ring = np.unique(np.maximum(exposure.radii, AT_SOURCE), return_inverse=True)
            ring, ring_share = ring[None], np.ones((1, len(away)))
        else:
            whole, part = np.divmod(
                np.log(np.maximum((exposure.radii + grain.core) / (_NEAREST + grain.core), 1)) / grain.step, 1
            )
            ring, ring_share = whole.astype(np.intp) + np.array([[0], [1]]), np.stack([1 - part, part])
            radii = (_NEAREST + grain.core) * np.exp(grain.step * np.arange(ring.max() + 1)) - grain.core
        cell = ring + exposure.place * len(radii)
        used = np.bincount(cell.ravel()) > 0
        row, cells = (np.cumsum(used) - 1)[cell], np.flatnonzero(used)
        whole, part = np.divmod((exposure.bearings - layout.start) * (count / TURN) - 0.5, 1)
        column = (whole.astype(np.intp) + np.array([[0], [1]])) % count
        index, share = (
            (row[:, None] * count + column).ravel(),
            (ring_share * away)[:, None] * np.stack([1 - part, part]),
        )
        groups, spectra = exposure.counts.reshape(-1, len(away)), []
        for people in groups:
            binned = np.bincount(index, (share * people).ravel(), len(cells) * count) if people.any() else None
            found = (
                np.zeros((len(cells), count // 2 + 1))
                if binned is None
                else np.fft.rfft(binned.astype(grain.dtype).reshape(-1, count))
            )
            spectra.append([found.real, found.imag])
        shape = exposure.counts.shape[:2]
        return cls(
            exposure.chances,
            radii,
            cells % len(radii),
            np.searchsorted(cells // len(radii), np.arange(len(exposure.chances) + 1)),
            np.array(spectra, dtype=grain.dtype).reshape(*shape, 2, len(cells), -1),
            np.array([exposure.by_place(people * ~away) for people in groups]).reshape(*shape, -1),
            count,
        )


def ring_deaths(hazard: Hazard, people: RingPeople, known: dict[int, Array] | None = None) -> Array:
    """The deaths by place, weather condition, period and direction. `known` keeps the footprints' own spectra."""
    shapes, dtype = [shape for shape, _ in hazard.parts], people.spectra.dtype
    inside = [shape.indoors for shape, _ in hazard.smooth if shape.indoors] if people.spectra[:, 1].any() else []
    needed = np.flatnonzero(np.bincount(people.ring)) if known is None else np.arange(len(people.radii))
    needed = needed[people.radii[needed] <= hazard.reach]
    found = np.zeros((len(people.chances), len(shapes), len(people.spectra), 2, people.spectra.shape[-1]), dtype=dtype)
    central = np.zeros(found.shape[:3])
    groups: list[Sequence[Footprint]] = [shapes, inside] if inside else [shapes]
    for sheltered, some in enumerate(groups):
        weights = np.array([1 - sheltered, sheltered if inside else hazard.indoor_factor], dtype=dtype)
        kept = {} if known is None else known
        if sheltered not in kept or kept[sheltered].shape[1] < len(needed):
            kept[sheltered] = _spectra(some, people.radii[needed], people.count, dtype)
        spectra = kept[sheltered]
        for place, (start, stop) in enumerate(zip(people.first[:-1], people.first[1:], strict=True)):
            rings = np.searchsorted(needed, people.ring[start:stop])
            rings = rings[rings < len(needed)]
            own = people.spectra[:, :, :, start : start + len(rings)]
            exposed = own[:, sheltered] if inside else own[:, 0] + weights[1] * own[:, 1]
            found[place] += np.einsum(
                "pirk,crk->cpik", exposed, spectra if len(rings) == spectra.shape[1] else spectra[:, rings]
            )
        if people.central.any():
            central += np.einsum(
                "s,psl,c->lcp", weights, people.central, np.array([lethality_at_source(shape) for shape in some])
            )
    deaths = np.fft.irfft(found[..., 0, :] + 1j * found[..., 1, :], people.count)
    # The transform leaves crumbs where nobody dies.
    crumbs = 8 * np.finfo(dtype).eps * np.abs(deaths).max(axis=-1, keepdims=True)
    return np.asarray(np.where(deaths > crumbs, deaths, 0) + central[..., None])


def direction_weights(hazard: Hazard, periods: int, count: int) -> Floats:
    """The probability of each weather condition, period and direction."""
    roses = [(wind.always,) if periods == 1 else (wind.day, wind.night) for _, wind in hazard.parts]
    shares = np.array([[rose.shares for rose in pair] for pair in roses])
    return np.asarray(np.repeat(shares, count // shares.shape[-1], axis=-1) * (shares.shape[-1] / count))


def ring_outcomes(hazard: Hazard, people: RingPeople, known: dict[int, Array] | None = None) -> Outcomes:
    """The outcomes of a hazard that turns, or of one that is the same all round."""
    if not hazard.is_still:
        weights = direction_weights(hazard, len(people.spectra), people.count)
        return Outcomes(ring_deaths(hazard, people, known).ravel(), np.multiply.outer(people.chances, weights).ravel())
    radii = np.append(people.radii[people.ring], 0.0)
    counts = np.concatenate([people.spectra[:, :, 0, :, 0], people.central], axis=-1)
    shapes = [shape for shape, _ in hazard.parts if isinstance(shape, Radial)]
    deaths = [counts[:, 0] @ shape.outdoors(radii) + counts[:, 1] @ shape.indoors(radii) for shape in shapes]
    sectors = len(hazard.parts[0][1].always.shares)
    return Outcomes(np.ravel(deaths), direction_weights(hazard, len(counts), sectors).sum(axis=-1).ravel())


def _spectra(shapes: Sequence[Footprint], radii: Floats, count: int, dtype: Any) -> Array:
    """Each footprint's spectrum on each ring. It is real, since a footprint is the same on both sides of its axis."""
    found = np.zeros((len(shapes), len(radii), count // 2 + 1), dtype=dtype)
    for at, shape in enumerate(shapes):
        near = radii[: np.searchsorted(radii, shape.reach, side="right")]
        if len(near):
            values = _on_rings(shape, near, count, dtype)
            found[at, : len(near)] = _cosine_transform(count, values.shape[1], dtype)(values)
    return found


def _on_rings(shape: Footprint, radii: Floats, count: int, dtype: Any) -> Array:
    """The lethality at whole steps off the axis, as far as it matters; with a hard edge, its mean in each step."""
    step = TURN / count
    assert not isinstance(shape, Radial | Aimed)
    if isinstance(shape, Smooth):
        floor, steps = shape.floor(radii), np.minimum(shape.spans(radii)[1] // step + 1, count // 2 + 1)
        values = np.zeros((len(radii), count // 2 + 1 if floor.any() else int(steps.max())), dtype=dtype)
        values += floor[:, None].astype(dtype)
        ring, turn = np.nonzero(np.arange(values.shape[1]) < steps[:, None])
        values[ring, turn] = shape.on(radii.astype(dtype)[ring], (turn * step).astype(dtype))
        return values
    arcs = shape.arcs(radii)
    width = min(int(arcs.high.max(initial=0) / step + 1.5), count // 2 + 1)
    changes = np.zeros(len(radii) * (width + 2))
    for angle, sign in ((arcs.low, 1), (arcs.high, -1)):
        whole, part = np.divmod(angle / step + 0.5, 1)
        index = arcs.circle * (width + 2) + whole.astype(np.intp)
        changes += np.bincount(
            np.append(index, index + 1), sign * np.tile(arcs.lethality, 2) * np.append(1 - part, part), len(changes)
        )
    values = np.cumsum(changes.reshape(len(radii), -1), axis=1)[:, :width]
    values[:, [0, -1] if 2 * (width - 1) == count else 0] *= 2
    return np.asarray(values.astype(dtype))


def _cosine_transform(count: int, steps: int, dtype: Any) -> Callable[[Array], Array]:
    if count > 1_000 and steps > 100:
        return lambda values: np.fft.irfft(values, count)[:, : count // 2 + 1] * count
    return lambda values: values @ _cosines(count, dtype)[:steps]


@lru_cache(maxsize=16)
def _cosines(count: int, dtype: Any) -> Array:
    """They are rounded, since a product of two crumbs is a subnormal number, and those are very slow."""
    steps = np.arange(count // 2 + 1 if count <= 1_000 else 100)[:, None]
    cosines = np.cos(steps * np.arange(count // 2 + 1) * (TURN / count)).round(13)
    return np.asarray(cosines * np.where(2 * steps % count, 2, 1), dtype)
