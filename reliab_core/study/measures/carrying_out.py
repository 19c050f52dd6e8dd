"""Carry out measures on a study."""

from collections.abc import Iterable, Sequence
from typing import assert_never

from reliab_core.errors import InputError
from reliab_core.study.measures.kinds import CHANGES, ChangeName
from reliab_core.study.measures.kinds.base import Target
from reliab_core.study.measures.kinds.people import moved_by
from reliab_core.study.measures.records import Measure
from reliab_core.study.model import Study
from reliab_core.wording import quoted


def with_measures(study: Study, measures: Iterable[Measure]) -> Study:
    """The study once the measures are carried out, in whatever order they are given.

    Factors multiply, of two set times the shorter holds, and people are moved from where they are today.
    """
    chosen = sorted(measures, key=lambda measure: measure.name)
    for index, rivals in enumerate(alternatives(study, chosen)):
        if rivals:
            names = (chosen[index].name, chosen[rivals.bit_length() - 1].name)
            raise InputError(f"{quoted(names)} are alternatives, so only one can be carried out. Switch one off.")
    for kind, model in CHANGES.items():
        changes = sorted((change for measure in chosen for change in measure.changes if change.kind == kind), key=repr)
        try:
            for name in {change.target for change in changes}.difference(targets(study, kind) if changes else ()):
                raise InputError(f"“{name}” is not {model.target_words} of this study. Add it, or correct the name.")
            study = model.apply(study, changes) if changes else study
        except InputError as error:
            owners = quoted(
                measure.name for measure in chosen if any(change.kind == kind for change in measure.changes)
            )
            raise InputError(f"The measure {owners} cannot be carried out: {error}") from None
    return study


def names_of(study: Study, target: Target) -> Iterable[str]:
    """The names of a study's things of one sort."""
    match target:
        case "component":
            return (item.name for item in study.components)
        case "item of equipment":
            return (item.name for item in study.equipment)
        case "scenario":
            return (item.name for item in study.site.typed)
        case "event tree":
            return (item.name for item in study.event_trees)
        case "frame":
            return (item.name for item in study.frames)
        case "place":
            return (item.name for item in study.site.places)
        case "group of people":
            return filter(None, study.site.population.name)
        case _:
            assert_never(target)


def targets(study: Study, kind: ChangeName) -> list[str]:
    """The names that a kind of change can act on."""
    return list(dict.fromkeys(name for target in CHANGES[kind].targets for name in names_of(study, target)))


def alternatives(study: Study, measures: Sequence[Measure]) -> list[int]:
    """For each measure, a mask of the others that it excludes."""
    claims: list[set[object]] = []
    for measure in measures:
        claims.append({("label", measure.alternatives.casefold())} if measure.alternatives else set())
        claims[-1].update(("moved", change.target) for change in measure.changes if change.kind == "move equipment")
        try:
            claims[-1].update(key for c in measure.changes if c.kind == "move people" for key in moved_by(study, c))
        except InputError as error:
            raise InputError(f"The measure “{measure.name}” cannot be carried out: {error}") from None
    return [
        sum(1 << j for j, other in enumerate(claims) if j != i and not own.isdisjoint(other))
        for i, own in enumerate(claims)
    ]
