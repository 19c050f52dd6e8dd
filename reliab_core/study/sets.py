"""Evaluate many sets of measures, each as a whole. A part of the study is redone only for measures that touch it."""

from collections.abc import Callable
from typing import Generic, TypeVar

import numpy as np

from reliab_core.event_trees import EventTree
from reliab_core.frames import Frame
from reliab_core.records import Floats
from reliab_core.study.assessment import accident_outcomes, assess, place_lethality
from reliab_core.study.changes import with_measures
from reliab_core.study.frequencies import accidents, frame_feeds, tree_ends, tree_inputs
from reliab_core.study.measures import ON_COMPONENTS, Change, Measure
from reliab_core.study.model import Study

T = TypeVar("T")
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
        assess(study)
        with_measures(study, study.measures)
        self.study = study
        self._row = {name: index for index, name in enumerate(accidents(study))}
        self._allowed = study.criteria.limit(_SCREEN)
        self._damage = np.zeros(len(self._row) + 1)
        self._damage[: len(study.site.scenarios)] = [scenario.damage or 0 for scenario in study.site.scenarios]
        self._damage[-1] = 1
        self._sources = [
            _Part(study, lambda change: change.kind == "scale frequency", self._typed),
            *(self._tree(t) for t in study.event_trees if any(end.scenario or end.damage for end in t.ends)),
            *(self._frame(frame) for frame in study.frames),
        ]
        self._harm = _Part(study, lambda change: change.kind in ("scale inventory", "move people"), self._consequences)

    def members(self, mask: int) -> tuple[Measure, ...]:
        """The measures in a set."""
        return tuple(measure for index, measure in enumerate(self.study.measures) if mask >> index & 1)

    def losses(self, mask: int) -> tuple[float, float]:
        """The deaths and the damage expected a year with a set carried out."""
        frequencies = self._frequencies(mask)
        return float(self._harm.under(mask)[0] @ frequencies[:-1]), float(self._damage @ frequencies)

    def meets_limits(self, mask: int) -> bool:
        """Whether nothing is over a limit. A quick look at some whole N rules most sets out before the full verdict."""
        if (self._harm.under(mask)[1] @ self._frequencies(mask)[:-1] > 1.001).any():
            return False
        return assess(with_measures(self.study, self.members(mask))).region != "intolerable"

    def excess(self, mask: int) -> float:
        """Roughly the largest ratio of a risk to its limit, to guide a search."""
        return float((self._harm.under(mask)[1] @ self._frequencies(mask)[:-1]).max(initial=0))

    def _frequencies(self, mask: int) -> Floats:
        """Each accident's frequency, and last the damage a year at the ends of event trees."""
        total = self._blank()
        for source in self._sources:
            total += source.under(mask)
        return total

    def _blank(self) -> Floats:
        return np.zeros(len(self._row) + 1)

    def _typed(self, study: Study) -> Floats:
        vector = self._blank()
        vector[: len(study.site.scenarios)] = list(study.site.typed_frequencies().values())
        return vector

    def _tree(self, tree: EventTree) -> _Part[Floats]:
        index = self.study.event_trees.index(tree)
        read = {component.name for component in tree_inputs(self.study, tree)[1].components}
        fed = [[float(end.scenario == name) for end in tree.ends] for name in self._row]
        matrix = np.array([*fed, [end.damage or 0 for end in tree.ends]])

        def touches(change: Change) -> bool:
            on_tree = change.kind == "scale frequency" and change.target == tree.name
            return on_tree or (change.kind in ON_COMPONENTS and change.target in read)

        return _Part(self.study, touches, lambda study: matrix @ tree_ends(study, study.event_trees[index]))

    def _frame(self, frame: Frame) -> _Part[Floats]:
        index = self.study.frames.index(frame)

        def compute(study: Study) -> Floats:
            vector = self._blank()
            for feed in frame_feeds(study, study.frames[index]):
                vector[self._row[feed.accident]] += feed.frequency
            return vector

        return _Part(self.study, lambda change: change.kind == "strengthen" and change.target == frame.name, compute)

    def _consequences(self, study: Study) -> tuple[Floats, Floats]:
        """Each accident's mean deaths, and for unit frequency its ratio to the limit at some N and at each place."""
        means, ratios = np.zeros(len(self._row)), np.zeros((len(_SCREEN) + len(study.site.places), len(self._row)))
        limits = np.array([study.criteria.place_limit(place) for place in study.site.places])
        for (name, outcomes), lethality in zip(accident_outcomes(study).items(), place_lethality(study).T, strict=True):
            means[self._row[name]] = outcomes.mean
            ratios[:, self._row[name]] = np.append(outcomes.exceedance(_SCREEN) / self._allowed, lethality / limits)
        return means, ratios
