"""What a file can hold: for each, its reader and how it joins a study. They are taken in in this order."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from reliab_core import frames, markov, wear
from reliab_core.components import read_failure_data
from reliab_core.errors import InputError
from reliab_core.event_trees.open_psa.importing import read_trees
from reliab_core.plant import read_equipment, read_overrides
from reliab_core.site import History, Population, read_fn, read_places, read_population, read_scenarios, read_weather
from reliab_core.site.io.plan import read_plan
from reliab_core.site.io.record_tables import SUBSTANCES
from reliab_core.site.people import together
from reliab_core.study.editing import rates_notes, with_rates
from reliab_core.study.intake.settings import read_settings
from reliab_core.study.measures.table import read_measures
from reliab_core.study.model import Study
from reliab_core.study.storage.file import read_study
from reliab_core.systems.io.reading import read_common_causes, read_expressions, read_system
from reliab_core.tables import AmbiguityError, Loaded, Question, ReadOptions, Source
from reliab_core.wording import listed, number, quoted

LEAVE_OUT = "leave out"


class Found(NamedTuple):
    """What a reader gave, with the name of its file or sheet."""

    name: str
    value: Any


@dataclass(frozen=True)
class Holding:
    """`add` gets what all the files of this sort gave. They are read `together`, or a study takes only `one`.

    Where a new file may as well replace what the study has as add to it, `held` names that, and `emptied` removes it.
    """

    read: Callable[[Sequence[Source], ReadOptions, Study], Loaded[Any]]
    add: Callable[[Study, Sequence[Found]], Study]
    together: bool = False
    one: bool = False
    held: Callable[[Study], Sequence[str]] = lambda _: ()
    emptied: Callable[[Study], Study] = lambda study: study


def _alone(
    read: Callable[[Source, ReadOptions], Loaded[Any]],
) -> Callable[[Sequence[Source], ReadOptions, Study], Loaded[Any]]:
    return lambda sources, options, _: read(sources[0], options)


def _by_name(old: Iterable[Any], new: Iterable[Any]) -> tuple[Any, ...]:
    """New items take the place of those of their name."""
    given = list(new)
    if twice := [name for name, count in Counter(item.name for item in given).items() if count > 1]:
        raise InputError(f"More than one file has {quoted(twice, 4)}. Rename those in one, or leave a file out.")
    return tuple(({item.name: item for item in old} | {item.name: item for item in given}).values())


def _items(found: Sequence[Found]) -> list[Any]:
    return [item for _, value in found for item in value]


def _in_study(field: str) -> Callable[[Study, Sequence[Found]], Study]:
    return lambda study, found: study.replace(**{field: _by_name(getattr(study, field), _items(found))})


def _named(field: str) -> Callable[[Study, Sequence[Found]], Study]:
    return lambda study, found: _in_study(field)(
        study, [Found(name, [value.replace(name=name)]) for name, value in found]
    )


def _on_site(study: Study, **fields: Any) -> Study:
    return study.replace(site=study.site.replace(**fields))


def _failure_data(sources: Sequence[Source], options: ReadOptions, study: Study) -> Loaded[Any]:
    loaded = read_failure_data(sources, options, known=study.components)
    return replace(loaded, notes=(*loaded.notes, *rates_notes(study, loaded.value)))


def _add_trees(study: Study, found: Sequence[Found]) -> Study:
    trees, systems = ([item for _, value in found for item in value[part]] for part in (0, 1))
    return study.replace(event_trees=_by_name(study.event_trees, trees), systems=_by_name(study.systems, systems))


def _add_overrides(study: Study, found: Sequence[Found]) -> Study:
    merged = {(own.equipment, own.case, own.figure): own for own in (*study.overrides, *_items(found))}
    return study.replace(overrides=tuple(merged.values()))


def _add_frames(study: Study, found: Sequence[Found]) -> Study:
    known = {frame.name: frame for frame in study.frames}
    new = (
        known[name].replace(storeys=rows) if name in known else frames.Frame.checked(name=name, storeys=rows)
        for name, rows in found
    )
    return study.replace(frames=_by_name(study.frames, new))


def _add_hazards(study: Study, found: Sequence[Found]) -> Study:
    """A curve that is named after a frame is its own. One that is not serves all the others."""
    own = {name.casefold().removesuffix(" hazard"): hazard for name, hazard in found}
    general = [name for name in own if all(frame.name.casefold() != name for frame in study.frames)]
    if len(general) > 1 or not study.frames:
        cure = (
            "Name each as its frame, with “hazard” after it"
            if study.frames
            else "Give its storeys too, or leave it out"
        )
        raise InputError(f"It is not clear which frame the hazard curve {quoted(general, 4)} is for. {cure}.")
    usual = own[general[0]] if general else None
    return study.replace(frames=[f.replace(hazard=own.get(f.name.casefold(), usual or f.hazard)) for f in study.frames])


def _add_accidents(study: Study, found: Sequence[Found]) -> Study:
    given = {"history" if isinstance(value, History) else "table": value for _, value in found}
    if len(given) < len(found):
        raise InputError("A study has one history of accidents and one F-N table. Join the files, or leave one out.")
    return study.replace(fn_data=study.fn_data.replace(**given))


HOLDINGS = {
    "a saved study": Holding(
        _alone(lambda source, _: Loaded(read_study(source))), lambda _, found: found[0].value, one=True
    ),
    "substances": Holding(
        _alone(SUBSTANCES.read),
        lambda study, found: _on_site(study, constants=study.site.constants.with_substances(_items(found))),
    ),
    "failure rates": Holding(_failure_data, lambda study, found: with_rates(study, _items(found)), together=True),
    "common causes": Holding(_alone(read_common_causes), _in_study("common_causes")),
    "systems as expressions": Holding(_alone(read_expressions), _in_study("systems")),
    "a system": Holding(lambda sources, options, _: read_system(sources, options), _named("systems")),
    "one Open-PSA model": Holding(
        lambda sources, options, _: read_system(sources, options), _named("systems"), together=True
    ),
    "event trees": Holding(lambda sources, options, _: read_trees(sources, options), _add_trees),
    "equipment": Holding(
        lambda sources, options, study: read_equipment(
            sources[0], options, study.site.constants, {system.name for system in study.systems}
        ),
        _in_study("equipment"),
        held=lambda study: [item.name for item in study.equipment],
        emptied=lambda study: study.replace(equipment=()),
    ),
    "overrides": Holding(_alone(read_overrides), _add_overrides),
    "scenarios": Holding(
        lambda sources, options, study: read_scenarios(sources[0], options, study.site.constants),
        lambda study, found: _on_site(study, scenarios=_by_name(study.site.typed, _items(found))),
        held=lambda study: [item.name for item in study.site.typed],
        emptied=lambda study: _on_site(study, scenarios=()),
    ),
    "weather": Holding(_alone(read_weather), lambda study, found: _on_site(study, weather=found[0].value), one=True),
    "people": Holding(
        _alone(read_population),
        lambda study, found: _on_site(
            study, population=together([study.site.population, *(value for _, value in found)])
        ),
        held=lambda study: (
            [f"{number(sum(study.site.population.people), 6)} people"] if study.site.population.x else []
        ),
        emptied=lambda study: _on_site(study, population=Population()),
    ),
    "places": Holding(
        _alone(read_places), lambda study, found: _on_site(study, places=_by_name(study.site.places, _items(found)))
    ),
    "a site plan": Holding(_alone(read_plan), lambda study, found: _on_site(study, plan=found[0].value), one=True),
    "accidents": Holding(_alone(read_fn), _add_accidents),
    "a frame's storeys": Holding(_alone(frames.read_storeys), _add_frames),
    "a hazard curve": Holding(_alone(frames.read_hazard), _add_hazards),
    "a Markov chain": Holding(_alone(markov.read_chain), _named("chains")),
    "a wear scale": Holding(
        _alone(wear.read_scale),
        lambda study, found: study.replace(wear=study.wear.replace(scale=found[0].value)),
        one=True,
    ),
    "a wear survey": Holding(
        _alone(wear.read_survey),
        lambda study, found: study.replace(wear=study.wear.replace(survey=found[0].value)),
        one=True,
    ),
    "measures": Holding(_alone(read_measures), _in_study("measures")),
    "settings": Holding(_alone(read_settings), lambda study, found: found[0].value.applied_to(study), one=True),
}


def replaces(holding: Holding, study: Study, value: Any, options: ReadOptions, label: str) -> bool:
    """Whether a file takes the place of what the study has. Where that would keep or lose anything, the user says."""
    given = {item.name for item in value} if isinstance(value, tuple) and holding.held(study) else set()
    if not (others := [name for name in holding.held(study) if name not in given]):
        return False
    question = Question(
        "joins", f"Does {label} add to what the study has ({listed(others, 3)}), or replace it?", ("add", "replace")
    )
    if options.answers.get(question.key) not in question.choices:
        raise AmbiguityError(f"{label}: the study already has some of these. {question.prompt}", question)
    return options.answers[question.key] == "replace"
