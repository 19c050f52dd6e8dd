"""Changes to a study that touch more than one part: renaming, and new failure data."""

from collections.abc import Sequence
from typing import Any

from reliab_core.components import Component
from reliab_core.spelling import near_misses
from reliab_core.study.model import Study
from reliab_core.wording import counted, listed, quoted


def edited(study: Study, **fields: Any) -> Study:
    """The study with some fields replaced. Where one item differs only in its name, its links follow it."""
    changed = study.replace(**fields)
    for (kind, before), after in zip(_named(study).items(), _named(changed).values(), strict=True):
        if len(before) == len(after):
            pairs = [(old, new) for old, new in zip(before, after, strict=True) if old is not new and old != new]
            if len(pairs) == 1 and pairs[0][0].replace(name=pairs[0][1].name) == pairs[0][1]:
                changed = _relinked(changed, kind, pairs[0][0].name, pairs[0][1].name)
    old, new = study.site.population, changed.site.population
    if old.name != new.name and (old.x, old.y) == (new.x, new.y):
        kept = {*new.name, *(place.name for place in changed.site.places), *(frame.name for frame in changed.frames)}
        for was, now in dict(zip(old.name, new.name, strict=False)).items():
            changed = _relinked(changed, "place", was, now) if was and now and was not in kept else changed
    return changed


def _named(study: Study) -> dict[str, Sequence[Any]]:
    return {
        "component": study.components,
        "system": study.systems,
        "event tree": study.event_trees,
        "scenario": study.site.typed,
        "equipment": study.equipment,
        "frame": study.frames,
        "place": study.site.places,
        "measure": study.measures,
    }


def _relinked(study: Study, kind: Any, old: str, new: str) -> Study:
    def follow(name: str) -> str:
        return new if name == old else name

    target = "item of equipment" if kind == "equipment" else kind
    fields: dict[str, Any] = {
        "measures": [
            measure.replace(
                changes=[
                    change.replace(target=follow(change.target)) if target in change.model.targets else change
                    for change in measure.changes
                ]
            )
            for measure in study.measures
        ]
    }
    if kind in ("component", "system", "scenario"):
        fields["event_trees"] = [tree.renamed(kind, old, new) for tree in study.event_trees]
    if kind == "component":
        fields["systems"] = [system.renamed_element(old, new) for system in study.systems]
        fields["common_causes"] = [g.replace(members=tuple(map(follow, g.members))) for g in study.common_causes]
        fields["spares"] = [spare.replace(component=follow(spare.component)) for spare in study.spares]
    if kind in ("component", "system"):
        link = "leak_component" if kind == "component" else "isolation"
        fields["equipment"] = [
            item.replace(**{link: new}) if getattr(item, link) == old else item for item in study.equipment
        ]
    if kind == "equipment":
        fields["overrides"] = [own.replace(equipment=follow(own.equipment)) for own in study.overrides]
    if kind == "scenario":
        fields["frames"] = [f.replace(scenario=new) if f.scenario == old else f for f in study.frames]
    if kind == "measure" and study.appraisal.chosen:
        fields["appraisal"] = study.appraisal.replace(chosen=tuple(map(follow, study.appraisal.chosen)))
    study = study.replace(**fields)
    fed = {frame.scenario for frame in study.frames} | {end.scenario for tree in study.event_trees for end in tree.ends}
    for name in filter(None, fed) if kind == "equipment" else ():
        if name.startswith(f"{old}: "):
            study = _relinked(study, "scenario", name, new + name.removeprefix(old))
    return study


def with_rates(study: Study, components: Sequence[Component]) -> Study:
    """Take the figures that these components give, by name. Other figures stay, and new names are added."""
    merged = {component.name: component for component in study.components}
    for new in components:
        merged[new.name] = _overlaid(merged[new.name], new) if new.name in merged else new
    return study.replace(components=tuple(merged.values()))


def _overlaid(old: Component, new: Component) -> Component:
    if new.modes:
        known = {mode.name: mode for mode in old.modes}
        return new.each_row(lambda mode: _overlaid(known.get(mode.name, old), mode).replace(name=mode.name))
    given = {field: value for field, value in new if field in new.model_fields_set and value is not None}
    # An old probability would hide a new rate, old counts are not behind it, and new ones bring their own limits.
    outdated = ["shape", "scale", "probability"] if new.failure_rate is not None else []
    has_figure = new.failure_rate is not None or new.probability is not None
    outdated += ["failures", "exposure", "demands", "evidence", "family"] if has_figure else []
    outdated += ["error_factor", "demands"] if new.failures is not None else []
    outdated += ["base_rate"] if old.modes or new.shape else []
    return old.replace(**{"modes": (), "repeated": False} | dict.fromkeys(outdated) | given)


def with_evidence(components: Sequence[Component], earlier: Sequence[Component]) -> tuple[Component, ...]:
    """A table does not show what a plant's records did. It stays with each component whose counts were not edited."""

    def counts(component: Component) -> tuple[object, ...]:
        return tuple((row.failures, f"{row.exposure or row.demands or 0:.9g}") for row in component.rows)

    by_name = {(item.name, counts(item)): item.evidence for item in earlier if item.evidence}
    return tuple(
        item.model_copy(update={"evidence": found}) if (found := by_name.get((item.name, counts(item)))) else item
        for item in components
    )


def rates_notes(study: Study, components: Sequence[Component]) -> list[str]:
    """Say what `with_rates` does to this study, so that a misspelt name is not taken for an update."""
    old = {component.name: component for component in study.components}
    added = [new.name for new in components if new.name not in old]
    pairs = [(old[new.name], new, _overlaid(old[new.name], new)) for new in components if new.name in old]
    untouched = sorted(old.keys() - {new.name for new in components})[:2000]
    notes = [
        f"{counted(len(pairs), 'component')} took new figures, {len(added):,} had new names and were added, "
        f"and {len(old) - len(pairs):,} stayed as they were."
    ]
    close = near_misses(added[:100], untouched, closeness=0.88)
    if misses := [f"“{name}” for “{found[0]}”" for name, found in close.items() if found]:
        notes.append(f"Check the spelling of these new names, which replaced nothing: {listed(misses)}.")
    if kept := [new.name for _, new, now in pairs if now.correction != 1 and "correction" not in new.model_fields_set]:
        notes.append(f"The study's correction factor still multiplies the rate of {quoted(kept)}.")
    if switched := [f"“{was.name}” is now {now.behaviour}" for was, _, now in pairs if was.behaviour != now.behaviour]:
        notes.append(f"The new figures change how some components are treated: {listed(switched)}.")
    return notes if old else []
