"""Bring a saved study up to today's format, and say what that changes in its results."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from reliab_core.site import Constants, FnCurve, Outcomes, Site, judge
from reliab_core.site.societal.criteria import REGIONS, Region
from reliab_core.site.societal.fn import fn_curve, merged
from reliab_core.site.substances import BUILT_IN, plain_name
from reliab_core.study.chain.assessment import Assessment, assess
from reliab_core.study.chain.links import resolve
from reliab_core.study.chain.verdict import is_peopled
from reliab_core.study.model import Study
from reliab_core.wording import listed, quoted

Document = dict[str, Any]


_MOVED = {("LNG", "burning_flux"): 0.078, ("butane", "burning_flux"): 0.099, ("butane", "burning_k"): 1.4}
"""The defaults of format 1 that were corrected."""
_CORRECTED = ("jet_fire", "pool_fire", "fireball")


def _substances_from_1(constants: Document) -> list[Document]:
    """Substances and fuels were two tables. What the user gave stays, over the properties that are now built in."""
    rows = {plain_name(row.name): row.model_dump() for row in BUILT_IN}
    for old in (*constants.pop("fuels", ()), *constants.get("substances", ())):
        row = rows.setdefault(plain_name(old["name"]), {})
        for field, value in old.items():
            unsized = field == "burning_k" and old.get("burning_flux")
            was_empty = value is None and not unsized and field not in ("fireball_heat", "vapour_temperature")
            if not was_empty and (old["name"], field, value) not in {(*key, was) for key, was in _MOVED.items()}:
                row[field] = "" if value == "Purple Book (CPR 18E)" else value
    return list(rows.values())


def _from_1(study: Document) -> Document:
    """A measure's moves were made one after another. Now each is a share of the people as they are."""
    if constants := study.get("site", {}).get("constants"):
        constants["substances"] = _substances_from_1(constants)
    for measure in study.get("measures", ()):
        staying: dict[str, float] = {}
        for change in (item for item in measure["changes"] if item["kind"] == "move people"):
            left = staying.get(change["target"], 1.0)
            change["value"] *= left
            staying[change["target"]] = left - change["value"]
    return study | {"earlier_format": 1}


MIGRATIONS: dict[int, Callable[[Document], Document]] = {1: _from_1}
"""For each earlier version, the step that turns its `study` object into that of the next."""


def upgrade_notes(study: Study) -> tuple[str, ...]:
    """What has changed in the results of a study from an earlier Reliab, and why."""
    return () if study.earlier_format is None else (*_model_notes(study.site), *_verdict_notes(study))


def _model_notes(site: Site) -> Iterator[str]:
    if fires := [s.name for s in site.scenarios if s.kind in _CORRECTED or (s.kind == "flash_fire" and s.height)]:
        yield (
            "This study was saved by an earlier Reliab, whose fires erred on the unsafe side. The corrected models now "
            f"apply to {quoted(fires, 4)}, so the risk may be higher than it was."
        )
    burning = {row.name: row for s in site.scenarios if s.kind == "pool_fire" and (row := s.material(site.constants))}
    for name, field in _MOVED:
        usual = getattr(Constants().substance(name), field)
        if name in burning and (own := getattr(burning[name], field)) != usual:
            yield f"Your own {field.replace('_', ' ')} for {name}, {own}, was kept. The built-in one is now {usual}."


def _verdict_notes(study: Study) -> tuple[str, ...]:
    if resolve(study).blocking:
        return ()
    result = assess(study)
    earlier = _verdict_of_format_1(study, result)
    if earlier == result.region:
        return ()
    return (
        f"This study was saved by an earlier Reliab, by whose rules of judging it is “{earlier}”. It is now "
        f"“{result.region}”, "
        f"because {listed(_reasons(study, result)) or 'those rules were corrected'}.",
    )


def _apart(result: Assessment) -> list[tuple[Outcomes, float]]:
    return [(result.outcomes[name], frequency) for name, frequency in result.frequencies.items()]


def _society_of_format_1(study: Study, result: Assessment) -> Region:
    whole = merged(Outcomes(outcomes.deaths, outcomes.weights * frequency) for outcomes, frequency in _apart(result))
    curve = FnCurve(whole.deaths, np.cumsum(whole.weights[::-1])[::-1], whole.mean, whole.worst)
    region = judge(curve, study.criteria).region if result.societal else "not judged"
    return "not judged" if study.site.scenarios and not is_peopled(study) and region != "intolerable" else region


def _verdict_of_format_1(study: Study, result: Assessment) -> Region:
    """The worst of the curve and the named places, with whatever was not judged passed over."""
    regions = [_society_of_format_1(study, result), *(place.region for place in result.places)]
    return max((region for region in regions if region != "not judged"), key=REGIONS.index, default="not judged")


def _reasons(study: Study, result: Assessment) -> Iterator[str]:
    if result.societal:
        apart, earlier = judge(fn_curve(_apart(result)), study.criteria).region, _society_of_format_1(study, result)
        if earlier not in (apart, "not judged"):
            yield "outcomes with under one expected death now count at N = 1"
        if apart != result.societal.region:
            yield "one earthquake's deaths are now one accident"
    named = {place.name for place in result.places}
    if others := [spot.name for spot in result.spots if spot.region == result.region and spot.name not in named]:
        yield f"every occupied spot is now judged, not only named places ({quoted(others, 2)})"
    if result.region == "not judged" and result.unjudged:
        yield f"what is not judged no longer passes ({quoted((item.name for item in result.unjudged), 2)})"
