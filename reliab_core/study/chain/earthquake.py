"""One earthquake is one accident: the deaths in all the frames that it fails, and from all the releases that follow."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.frames import Frame
from reliab_core.frames.risk import shared_levels
from reliab_core.records import Floats
from reliab_core.site import Outcomes, Site
from reliab_core.site.integration.together import Subset, together
from reliab_core.site.societal.fn import merged, step_starts, thinned

EXACT_RELEASES = 8
"""Up to this many frames with a release, every set of releases is tried. Among more, sets are sampled."""
_SAMPLES = 400
_STEPS = 400_000


@dataclass(frozen=True, eq=False)
class Earthquake:
    """The outcomes of earthquakes, whose weights are frequencies a year.

    `overlaps` has, for each set of two or more frames whose releases come together, how often that is and the deaths
    that would be counted twice.
    """

    outcomes: Outcomes
    overlaps: Mapping[frozenset[str], tuple[float, float]]

    def overlap(self, without: Collection[str] = ()) -> float:
        """The deaths a year that adding up the releases would count twice, if some frames never failed."""
        total = 0.0
        for frames, (rate, deaths) in self.overlaps.items():
            if len(left := frames.difference(without)) > 1:
                total += rate * self.overlaps.get(left, (0, deaths * (len(left) - 1) / (len(frames) - 1)))[1]
        return total


def earthquake(site: Site, frames: Sequence[Frame], alone: Mapping[str, Outcomes]) -> Earthquake:
    """At a given level of shaking frames fail independently, and their releases share one weather.

    `alone` has each scenario's outcomes by itself. Two frames that feed one scenario give two such releases.
    """
    frames = sorted((frame for frame in frames if frame.occupants or frame.scenario), key=lambda frame: frame.name)
    if not frames:
        return Earthquake(merged([]), {})
    rates, mechanism = shared_levels(tuple(frames))
    leaking = [index for index, frame in enumerate(frames) if frame.scenario]
    release = mechanism * np.array([[frame.release_probability if frame.scenario else 0.0] for frame in frames])
    subsets = _subsets(release[leaking], rates)
    names = [frames[index].scenario or "" for index in leaking]
    means = np.array([alone[name].mean for name in names])
    several = tuple(subset for subset in subsets if len(subset) > 1)
    by_name = {scenario.name: scenario for scenario in site.scenarios} if several else {}
    joint = dict(zip(several, together(site, [by_name[n] for n in names], several), strict=True)) if several else {}
    # Sampled sets, and the wind's steps, give the releases' own mean deaths only nearly. This makes them exact.
    wanted = rates @ (means @ release[leaking]) - sum(subsets[(j,)].sum() * means[j] for j in range(len(means)))
    found = sum(subsets[subset].sum() * item.apart for subset, item in joint.items())
    mend = float(np.clip(wanted / found, 0.5, 2)) if found > 0 else 1.0
    parts, overlaps = [], {}
    for subset, at_level in subsets.items():
        if not at_level.any():
            continue
        released = alone[names[subset[0]]] if len(subset) == 1 else merged([])
        if subset in joint:
            released = Outcomes(joint[subset].outcomes.deaths, joint[subset].outcomes.weights * mend)
            twice = joint[subset].apart * mend - released.mean
            overlaps[frozenset(frames[leaking[j]].name for j in subset)] = (
                at_level.sum(),
                twice if twice > 1e-9 * released.mean else 0.0,
            )
        crushed = _collapses(frames, mechanism, release, {leaking[j] for j in subset}, at_level)
        parts.append(_added(crushed, released, _STEPS * 4 // (len(subsets) + 3)))
    return Earthquake(merged(parts), overlaps)


def _subsets(chances: Floats, rates: Floats) -> dict[Subset, Floats]:
    """How often, at each level, exactly the frames of each set release."""
    count = len(chances)

    def rate_of(subset: Subset) -> Floats:
        return np.asarray(rates * np.where(np.isin(range(count), subset)[:, None], chances, 1 - chances).prod(axis=0))

    sizes = range(count + 1 if count <= EXACT_RELEASES else 2)
    found = {subset: rate_of(subset) for size in sizes for subset in itertools.combinations(range(count), size)}
    if count <= EXACT_RELEASES:
        return found
    # How often each number of frames release is exact. Only which ones they are is drawn, anew for each run of levels.
    by_size = rates * _ways(chances)[0]
    random = np.random.default_rng(1)
    for size in range(2, count + 1):
        runs = np.floor(np.cumsum(by_size[size]) / (by_size[size].sum() or 1) * (_SAMPLES // count + 1))
        for run in np.unique(runs[by_size[size] > 0]):
            levels = np.flatnonzero((runs == run) & (by_size[size] > 0))
            typical = np.average(chances[:, levels], axis=1, weights=by_size[size, levels])
            found.setdefault(_drawn(typical, size, random), np.zeros(len(rates)))[levels] += by_size[size, levels]
    return found


def _ways(chances: Floats) -> Floats:
    """The chance that, of the frames from each one on (rows), exactly so many (columns) release."""
    ways = np.zeros((len(chances) + 1, len(chances) + 1, *chances.shape[1:]))
    ways[-1, 0] = 1
    for at in range(len(chances) - 1, -1, -1):
        ways[at] = (1 - chances[at]) * ways[at + 1]
        ways[at, 1:] += chances[at] * ways[at + 1, :-1]
    return ways


def _drawn(chances: Floats, size: int, random: np.random.Generator) -> Subset:
    """Draw which frames release, given how many do."""
    ways, chosen = _ways(chances), list[int]()
    for at, chance in enumerate(chances):
        if (need := size - len(chosen)) and random.random() * ways[at, need] <= chance * ways[at + 1, need - 1]:
            chosen.append(at)
    return tuple(chosen)


def _collapses(
    frames: Sequence[Frame], mechanism: Floats, release: Floats, released: set[int], rates: Floats
) -> Outcomes:
    """The deaths in the frames, and how often a year, given which of them release."""
    levels = np.flatnonzero(rates)
    deaths, weights = np.zeros(1), rates[None, levels]
    for index, frame in enumerate(frames):
        if not frame.occupants:
            continue
        unseen = (mechanism[index] - release[index]) / np.maximum(1 - release[index], 1e-300)
        chance = frame.collapse_probability * (1 if index in released else unseen[levels])
        more = np.append(deaths, deaths + frame.occupants * frame.death_probability)
        order = np.argsort(more, kind="stable")
        deaths, weights = more[order], np.vstack([weights * (1 - chance), weights * chance])[order]
        starts = np.flatnonzero(np.diff(deaths, prepend=-1) > 1e-11 * deaths)
        starts = starts if len(starts) <= 1024 else step_starts(deaths, 1024)
        mass = weights.sum(axis=1) + 1e-300
        deaths = np.add.reduceat(mass * deaths, starts) / np.add.reduceat(mass, starts)
        weights = np.add.reduceat(weights, starts)
    return Outcomes(deaths, weights.sum(axis=1))


def _added(crushed: Outcomes, released: Outcomes, most: int) -> Outcomes:
    """Deaths in the frames plus deaths from the releases, whose weather does not depend on the shaking."""
    if len(crushed.deaths) * len(released.deaths) > most:
        crushed = thinned(crushed, max(int(np.sqrt(most)), most // len(released.deaths)))
        released = thinned(released, most // len(crushed.deaths))
    deaths, weights = np.append(0, released.deaths), np.append(max(1 - released.weights.sum(), 0), released.weights)
    return Outcomes(np.add.outer(crushed.deaths, deaths).ravel(), np.outer(crushed.weights, weights).ravel())
