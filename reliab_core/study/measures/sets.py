"""Evaluate many sets of measures, each as a whole. A part of the study is redone only for measures that touch it."""

import math
from collections.abc import Callable
from typing import Generic, TypeVar

import numpy as np

from reliab_core.frames import Frame
from reliab_core.records import Floats
from reliab_core.study.assessment import accident_outcomes, assess
from reliab_core.study.earthquake import earthquake
from reliab_core.study.frequencies import accidents, frame_feeds, tree_ends
from reliab_core.study.individuals import exposure_of
from reliab_core.study.links import TreeInputs, resolve
from reliab_core.study.measures.carrying_out import alternatives, with_measures
from reliab_core.study.measures.records import Change, Measure
from reliab_core.study.model import Study

T = TypeVar("T")
_SPOTS = 100
_SCREEN = np.unique(np.round(np.geomspace(1, 1e4, 60)))


class _Part(Generic[T]):
    """A result that depends on only some of the changes, remembered for each subset of the measures that hold them."""

    def __init__(self, study: Study, touches: Callable[[Change], bool], compute: Callable[[Study], T]) -> None:
        own = ((index, tuple(filter(touches, measure.changes))) for index, measure in enumerate(study.measures))
        self._measures = {1 << i: study.measures[i].replace(changes=changes) for i, changes in own if changes}
        self._bits, self._study, self._compute = sum(self._measures), study, compute
        self._known: dict[int, T] = {}

    def under(self, mask: int) -> T:
        mask &= self._bits
        if mask not in self._known:
            chosen = (measure for bit, measure in self._measures.items() if bit & mask)
            self._known[mask] = self._compute(with_measures(self._study, chosen))
        return self._known[mask]


class MeasureSets:
    """The sets of a study's measures. A set is a mask, whose bit i says that measure i is in it."""

    def __init__(self, study: Study) -> None:
        today = assess(study)
        for measure in study.measures:
            with_measures(study, [measure])
        self.study, self._today = study, today.frequencies
        self.rivals = alternatives(study, study.measures)
        self._row = {name: index for index, name in enumerate(accidents(study))}
        self._allowed = study.criteria.limit(_SCREEN)
        self._damage = np.zeros(len(self._row) + 1)
        self._damage[: len(study.site.scenarios)] = [scenario.damage or 0 for scenario in study.site.scenarios]
        self._damage[-1] = 1
        self._sources = [
            _Part(study, lambda change: change.model.effect == "frequency", self._typed),
            *(
                self._tree(index, t)
                for index, t in enumerate(today.links.trees)
                if t.feeds or any(end.damage for end in t.tree.ends)
            ),
        ]
        self._frames = [self._frame(frame) for frame in study.frames]
        self._twice = _Part(study, lambda change: change.model.effect in ("consequences", "strength"), _overlap)
        self._harm = _Part(study, lambda change: change.model.effect == "consequences", self._consequences)

    def members(self, mask: int) -> tuple[Measure, ...]:
        """The measures in a set."""
        return tuple(measure for index, measure in enumerate(self.study.measures) if mask >> index & 1)

    def allows(self, mask: int) -> bool:
        """Whether a set holds at most one of any alternatives."""
        return not any(mask >> index & 1 and mask & rivals for index, rivals in enumerate(self.rivals) if rivals)

    def losses(self, mask: int) -> tuple[float, float]:
        """The deaths and the damage expected a year with a set carried out."""
        frequencies = self._frequencies(mask)
        twice = self._twice.under(mask) if sum(bool(frame.scenario) for frame in self.study.frames) > 1 else 0
        return math.fsum(self._harm.under(mask)[0] * frequencies[:-1]) - twice, math.fsum(self._damage * frequencies)

    def meets_limits(self, mask: int) -> bool:
        """Whether nothing is over a limit. A quick look at some whole N rules most sets out before the full verdict."""
        if self.excess(mask) > 1.001:
            return False
        return assess(with_measures(self.study, self.members(mask))).region != "intolerable"

    def excess(self, mask: int) -> float:
        """At most the largest ratio of a risk to its limit. Of an earthquake's accidents, one alone is counted."""
        _, societal, individual = self._harm.under(mask)
        own = sum((source.under(mask) for source in self._sources), self._blank())[:-1]
        shaken = [societal * frame.under(mask)[:-1] for frame in self._frames]
        largest = np.max([np.zeros(len(societal)), *(part.max(axis=1, initial=0) for part in shaken)], axis=0)
        return float(np.append(societal @ own + largest, individual @ self._frequencies(mask)[:-1]).max(initial=0))

    def _frequencies(self, mask: int) -> Floats:
        """Each accident's frequency, and last the damage a year at the ends of event trees."""
        total = self._blank()
        for source in (*self._sources, *self._frames):
            total += source.under(mask)
        return total

    def _blank(self) -> Floats:
        return np.zeros(len(self._row) + 1)

    def _typed(self, study: Study) -> Floats:
        vector = self._blank()
        vector[: len(study.site.scenarios)] = list(study.site.typed_frequencies().values())
        return vector

    def _tree(self, index: int, inputs: TreeInputs) -> _Part[Floats]:
        tree, read = inputs.tree, {component.name for component in inputs.parts.components}
        fed = [[float(end.scenario == name) for end in tree.ends] for name in self._row]
        matrix = np.array([*fed, [end.damage or 0 for end in tree.ends]])

        def touches(change: Change) -> bool:
            on_tree = change.model.effect == "frequency" and change.target == tree.name
            return on_tree or (change.model.effect == "failure data" and change.target in read)

        return _Part(self.study, touches, lambda study: matrix @ tree_ends(resolve(study).trees[index]))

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

    def _consequences(self, study: Study) -> tuple[Floats, Floats, Floats]:
        """Each accident's mean deaths, and for unit frequency its ratio to the limit at some N and some spots."""
        means, societal = np.zeros(len(self._row)), np.zeros((len(_SCREEN), len(self._row)))
        for name, outcomes in accident_outcomes(study).items():
            means[self._row[name]], societal[:, self._row[name]] = (
                outcomes.mean,
                outcomes.exceedance(_SCREEN) / self._allowed,
            )
        exposure = exposure_of(study)
        limits = exposure.limits(study.criteria)
        spots = np.argsort(-exposure.risks({name: self._today[name] for name in exposure.lethality}) / limits)[:_SPOTS]
        individual = np.zeros((len(spots), len(self._row)))
        individual[:, [self._row[name] for name in exposure.lethality]] = exposure.matrix(spots) / limits[spots, None]
        return means, societal, individual


def _overlap(study: Study) -> float:
    return earthquake(study.site, study.frames, accident_outcomes(study)).overlap()
