"""Evaluate many sets of measures, each as a whole. A part of the study is redone only for measures that touch it."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial, reduce
from operator import or_
from typing import Generic, TypeVar

import numpy as np

from reliab_core.frames import Frame
from reliab_core.records import Floats
from reliab_core.site import unit_risk_at
from reliab_core.site.integration.hazards import layout_of
from reliab_core.site.ragged import Indices
from reliab_core.study.chain.assessment import Assessment, accident_outcomes, assess
from reliab_core.study.chain.earthquake import earthquake
from reliab_core.study.chain.equipment_trees import trees_of
from reliab_core.study.chain.frequencies import accidents, frame_feeds, tree_ends
from reliab_core.study.chain.links import TreeInputs, resolve
from reliab_core.study.measures.carrying_out import alternatives, with_measures
from reliab_core.study.measures.harm import FEW_MOVES, TOLLS, AddedHarm, CountedHarm, Harm
from reliab_core.study.measures.moves import Moves
from reliab_core.study.measures.records import Change, Measure
from reliab_core.study.model import Study

T = TypeVar("T")
_SPOTS_TODAY, _SPOTS_LATER = 100, 10
# How far over a limit the screen must find a set to rule it out: with frequencies alone changed, and with more.
_SURELY_OVER, _SURELY_OVER_IF_ESTIMATED = 1.001, 1.03


class _Part(Generic[T]):
    """A result that depends on only some of the changes, remembered for each subset of the measures that hold them."""

    def __init__(self, study: Study, touches: Callable[[Change], bool], compute: Callable[[Study], T]) -> None:
        own = ((index, tuple(filter(touches, measure.changes))) for index, measure in enumerate(study.measures))
        self._measures = {1 << i: study.measures[i].replace(changes=changes) for i, changes in own if changes}
        self.bits, self._study, self._compute = sum(self._measures), study, compute
        self._known: dict[int, T] = {}

    def study(self, mask: int) -> Study:
        return with_measures(self._study, (measure for bit, measure in self._measures.items() if bit & mask))

    def under(self, mask: int) -> T:
        mask &= self.bits
        if mask not in self._known:
            self._known[mask] = self._compute(self.study(mask))
        return self._known[mask]


@dataclass(frozen=True, eq=False)
class _Accidents:
    """Accidents that the same measures alter, as they are in `study`, where some of those are carried out.

    They have `rows` among today's accidents, and those of altered equipment have `sources` of frequency of their own.
    """

    study: Study
    names: Sequence[str]
    rows: Indices
    sources: Sequence[_Part[Floats]]
    damage: Floats
    harm: Harm
    unaltered: bool


@dataclass(frozen=True, eq=False)
class _Watch:
    """Some spots that were near their `limits` in an assessment. Moves can bring a spot (`needs`), or end it."""

    at: Floats
    limits: Floats
    needs: Indices
    ends: Indices
    today: Mapping[str, Floats]
    known: dict[_Accidents, Floats] = field(default_factory=dict)

    def ratios(self, group: _Accidents) -> Floats:
        """The ratio to the limit at each spot (row), for a frequency of 1 of each accident."""
        if group not in self.known:
            if self.today and group.unaltered:
                found = self.today
            else:
                wanted, placed = set(group.names), ~np.isnan(self.at[:, 0])
                some = tuple(item for item in group.study.site.scenarios if item.name in wanted)
                site = group.study.site.model_copy(update={"scenarios": some})
                risks = unit_risk_at(site, np.nan_to_num(self.at).tolist()) if some and placed.any() else {}
                found = {**self.today, **{item.name: risks.get(item.name, 0.0) * placed for item in some}}
            nothing = np.zeros(len(self.at))
            self.known[group] = (
                np.array([found.get(name, nothing) for name in group.names]).reshape(len(group.names), len(nothing)).T
                / self.limits[:, None]
            )
        return self.known[group]


class MeasureSets:
    """The sets of a study's measures. A set is a mask, whose bit i says that measure i is in it.

    Sets are ranked and screened by parts. Whether one meets the limits is settled by assessing the whole study.
    """

    def __init__(self, study: Study) -> None:
        today = assess(study)
        for measure in study.measures:
            with_measures(study, [measure])
        self.study, self.rivals = study, alternatives(study, study.measures)
        self._row = {name: index for index, name in enumerate(accidents(study))}
        self._allowed = study.criteria.limit(TOLLS)
        moving = _Part(study, _moves_people, lambda done: done)
        bits = (1 << index for index in range(len(study.measures)))
        self._moves = Moves(study, {bit: moving.under(bit) for bit in bits if bit & moving.bits})
        self._many_moves = len(self._moves.alone) > FEW_MOVES
        self._adds = self._many_moves and not layout_of(study.site).is_crowded

        altering: dict[str, int] = {}
        for index, measure in enumerate(study.measures):
            for change in filter(_alters, measure.changes):
                altering[change.target] = altering.get(change.target, 0) | 1 << index
        self._altered = altering.keys() & {item.name for item in study.equipment}
        own_trees = _trees_of(study, self._altered)
        trees = [i for i, inputs in enumerate(today.links.trees) if inputs.tree not in own_trees]
        typed = _Part(study, lambda change: change.model.effect == "frequency", self._typed)
        self._sources = [typed, *_tree_parts(study, trees, self._row)]
        self._frames = [self._frame(frame) for frame in study.frames]
        self._groups = list(self._grouped(altering))
        self._estimated = reduce(or_, altering.values(), moving.bits)
        self._watches = [self._watch(today, 0)]

    def members(self, mask: int) -> tuple[Measure, ...]:
        """The measures in a set."""
        return tuple(measure for index, measure in enumerate(self.study.measures) if mask >> index & 1)

    def allows(self, mask: int) -> bool:
        """Whether a set holds at most one of any alternatives."""
        return not any(mask >> index & 1 and mask & rivals for index, rivals in enumerate(self.rivals) if rivals)

    def losses(self, mask: int) -> tuple[float, float]:
        """The deaths and the damage expected a year with a set carried out. Among many moves, deaths are added up."""
        moves, (total, shaking) = mask & self._moves.bits, self._frequencies(mask)
        deaths, damage, shaken, unmoved = [], [float(total[-2])], 0.0, 0.0
        quakes = sum(shaking, self._blank())
        for group in (part.under(mask) for part in self._groups):
            of_frames = quakes[group.rows]
            frequencies, means = self._own(group, total, mask) + of_frames, group.harm.means(moves)
            deaths.append(float(means @ frequencies))
            damage.append(float(group.damage @ frequencies))
            if self._twice and self._many_moves:
                shaken, unmoved = shaken + float(means @ of_frames), unmoved + float(group.harm.means(0) @ of_frames)
        twice = self._twice.under(mask) * (shaken / unmoved if unmoved else 1) if self._twice else 0
        return math.fsum(deaths) - twice, math.fsum(damage)

    def settled_losses(self, mask: int) -> tuple[float, float]:
        """The same, with the deaths from the whole study wherever they would only be added up."""
        pll, damage = self.losses(mask)
        return assess(self._done(mask)).pll if self._many_moves and mask & self._estimated else pll, damage

    def meets_limits(self, mask: int) -> bool:
        """Whether nothing is over a limit. The screen rules most sets out, and learns the spots that it misses."""
        margin = _SURELY_OVER_IF_ESTIMATED if mask & self._estimated else _SURELY_OVER
        if self.excess(mask, margin) > margin:
            return False
        result = assess(self._done(mask))
        over = max((spot.risk / spot.limit for spot in result.spots if spot.region == "intolerable"), default=0)
        if over > _SURELY_OVER_IF_ESTIMATED * self._spot_excess(mask):
            self._watches.append(self._watch(result, mask))
        return result.region != "intolerable"

    def excess(self, mask: int, enough: float = math.inf) -> float:
        """About the largest ratio of a risk to its limit, or less; the sum stops once it is over `enough`.

        Of an earthquake's accidents, one alone is counted.
        """
        worst = self._spot_excess(mask)
        (total, shaking), (curve, quake) = self._frequencies(mask), np.zeros((2, len(TOLLS)))
        for group in (part.under(mask) for part in self._groups) if worst <= enough else ():
            own, shaken = self._own(group, total, mask), np.max([self._blank(), *shaking], axis=0)[group.rows]
            for some, chances in group.harm.exceedances(mask & self._moves.bits):
                curve += chances @ own[some]
                if len(fed := np.flatnonzero(shaken[some])):
                    quake = np.maximum(quake, (chances[:, fed] * shaken[some][fed]).max(axis=1))
                if (worst := max(worst, float(((curve + quake) / self._allowed).max()))) > enough:
                    return worst
        return worst

    def _spot_excess(self, mask: int) -> float:
        (total, shaking), worst = self._frequencies(mask), 0.0
        total, groups = sum(shaking, total), [part.under(mask) for part in self._groups]
        frequencies = [self._own(group, total, mask) for group in groups]
        for watch in self._watches:
            parts = (watch.ratios(group) @ own for group, own in zip(groups, frequencies, strict=True))
            ratios = np.minimum(sum(parts, np.zeros(len(watch.at))), 1 / watch.limits)
            worst = max(worst, ratios[(watch.needs & ~mask == 0) & (watch.ends & mask == 0)].max(initial=0))
        return float(worst)

    def _watch(self, result: Assessment, mask: int) -> _Watch:
        """The spots nearest to their limits. For the study as it is, the assessment has their risks already."""
        exposure, limits = result.exposure, result.exposure.limits(self.study.criteria)
        spots = np.argsort(-exposure.risks(result.frequencies) / limits)[: _SPOTS_LATER if mask else _SPOTS_TODAY]
        needs, ends = (
            np.array([self._moves.presence(exposure, s, mask) for s in spots.tolist()], np.int64).reshape(-1, 2).T
        )
        known = {} if mask else dict(zip(exposure.lethality, exposure.matrix(spots).T, strict=True))
        return _Watch(exposure.at[exposure.point[spots]], limits[spots], needs, ends, known)

    def _done(self, mask: int) -> Study:
        return with_measures(self.study, self.members(mask))

    def _frequencies(self, mask: int) -> tuple[Floats, list[Floats]]:
        """The frequencies of today's accidents from all but earthquakes, and from each frame."""
        return sum((source.under(mask) for source in self._sources), self._blank()), [
            f.under(mask) for f in self._frames
        ]

    def _own(self, group: _Accidents, total: Floats, mask: int) -> Floats:
        return sum((source.under(mask)[:-2] for source in group.sources), total[group.rows])

    def _blank(self) -> Floats:
        """A place for each accident, one for the damage a year at the ends of event trees, and one that stays 0."""
        return np.zeros(len(self._row) + 2)

    def _typed(self, study: Study) -> Floats:
        given = [0 if item.equipment in self._altered else item.frequency or 0 for item in study.site.scenarios]
        return np.append(given, self._blank()[len(given) :])

    def _frame(self, frame: Frame) -> _Part[Floats]:
        index = self.study.frames.index(frame)

        def compute(study: Study) -> Floats:
            vector = self._blank()
            for feed in frame_feeds(study, study.frames[index]):
                vector[self._row[feed.accident]] += feed.frequency
            return vector

        return _Part(
            self.study, lambda change: change.model.effect == "strength" and change.target == frame.name, compute
        )

    def _grouped(self, altering: Mapping[str, int]) -> Iterator[_Part[_Accidents]]:
        """The accidents by the measures that alter them. Those that are slow to screen, on routes, come last."""
        site = self.study.site
        routes = [*((s.name, s.route) for s in site.typed), *((item.name, item.route) for item in self.study.equipment)]
        routed = {name for name, route in routes if route and self._adds}
        collapses = list(self._row)[len(site.scenarios) :]
        groups: dict[tuple[bool, int], set[str]] = {}
        for owner in (*(name for name, _ in routes), *collapses):
            groups.setdefault((owner in routed, altering.get(owner, 0)), set()).add(owner)
        for index, ((slow, _), owners) in enumerate(sorted(groups.items())):
            compute = partial(self._accidents, index, owners, [name for name in collapses if name in owners], slow)
            yield _Part(self.study, partial(_alters, owners=owners), compute)

    def _accidents(self, index: int, owners: set[str], collapses: list[str], slow: bool, study: Study) -> _Accidents:
        scenarios = [item for item in study.site.scenarios if (item.equipment or item.name) in owners]
        names, sources = [*(item.name for item in scenarios), *collapses], []
        rows = np.array([self._row.get(name, -1) for name in names], dtype=np.intp)
        if altered := owners & self._altered:
            given = np.zeros(len(names) + 2)
            given[: len(scenarios)] = [(item.frequency or 0) if item.equipment else 0 for item in scenarios]
            own = _trees_of(study, altered)
            trees = [at for at, inputs in enumerate(resolve(study).trees) if inputs.tree in own]
            sources = [_Part(study, lambda _: False, lambda _: given)]
            sources += _tree_parts(study, trees, {name: at for at, name in enumerate(names)})
        harm: Harm
        if self._adds and not slow:
            unaltered = None if study is self.study else self._groups[index].under(0).harm
            harm = AddedHarm(names, self._moves, study, self._frequencies(0)[0][rows], unaltered)
        else:
            harm = CountedHarm(names, self._moves, _Part(study, _moves_people, id).study)
        damage = np.array([*(item.damage or 0 for item in scenarios), *(0 for _ in collapses)], dtype=float)
        return _Accidents(study, names, rows, sources, damage, harm, study is self.study)

    @cached_property
    def _twice(self) -> _Part[float] | None:
        """The deaths that the releases of one earthquake share. Among many moves it is scaled, and not counted anew."""
        fed = [frame.scenario for frame in self.study.frames if frame.scenario]
        owners = {item.equipment or item.name for item in self.study.site.scenarios if item.name in fed}

        def touches(change: Change) -> bool:
            moves = _moves_people(change) and not self._many_moves
            return moves or change.model.effect == "strength" or _alters(change, owners)

        return _Part(self.study, touches, _overlap) if len(fed) > 1 else None


def _moves_people(change: Change) -> bool:
    return change.kind == "move people"


def _alters(change: Change, owners: set[str] | None = None) -> bool:
    """Whether it changes what happens in a scenario or at an item of equipment, and so perhaps how often."""
    return (
        change.model.effect == "consequences"
        and not _moves_people(change)
        and (owners is None or change.target in owners)
    )


def _trees_of(study: Study, items: set[str]) -> set[object]:
    return {tree for derived in study.derived if derived.item.name in items for tree in trees_of(derived)}


def _tree_parts(study: Study, indices: Iterable[int], row: Mapping[str, int]) -> list[_Part[Floats]]:
    """Some of the study's event trees, with those together that the same changes touch."""
    trees, changes = resolve(study).trees, {change for measure in study.measures for change in measure.changes}
    alike: dict[frozenset[Change], list[int]] = {}
    for index in indices:
        if trees[index].feeds or any(end.damage for end in trees[index].tree.ends):
            alike.setdefault(frozenset(filter(partial(_touches, trees[index]), changes)), []).append(index)

    def compute(members: list[int], done: Study) -> Floats:
        vector, now = np.zeros(len(row) + 2), resolve(done).trees
        for inputs in (now[index] for index in members):
            for end, frequency in zip(inputs.tree.ends, tree_ends(inputs).tolist(), strict=True):
                vector[-2] += frequency * end.damage
                if end.scenario:
                    vector[row[end.scenario]] += frequency
        return vector

    return [_Part(study, own.__contains__, partial(compute, members)) for own, members in alike.items()]


def _touches(inputs: TreeInputs, change: Change) -> bool:
    if change.model.effect == "failure data":
        return any(component.name == change.target for component in inputs.parts.components)
    return change.model.effect == "frequency" and change.target == inputs.tree.name


def _overlap(study: Study) -> float:
    return earthquake(study.site, study.frames, accident_outcomes(study)).overlap()
