"""What a study's verdict covers, and what it must leave unjudged."""

from collections.abc import Sequence
from dataclasses import dataclass

from reliab_core.site import FnCurve, Verdict, judge
from reliab_core.site.societal.history import installation_curve, table_curves
from reliab_core.site.warnings import far_apart
from reliab_core.study.chain.individuals import SpotRisk
from reliab_core.study.chain.links import Links
from reliab_core.study.model import Study
from reliab_core.wording import per_year

SOCIETAL = "Societal risk"


@dataclass(frozen=True)
class Unjudged:
    """Something in the study that no limit was applied to: the reason with its cure, and its risk a year if known."""

    name: str
    why: str
    risk: float | None = None

    def __str__(self) -> str:
        return f"“{self.name}”{'' if self.risk is None else f', at {per_year(self.risk)},'} is not judged: {self.why}."


def has_people(study: Study) -> bool:
    """Whether anyone is exposed to any accident, so that an empty curve would mean something."""
    return (bool(study.site.scenarios) and is_peopled(study)) or any(frame.occupants for frame in study.frames)


def is_peopled(study: Study) -> bool:
    """Whether anyone is on or around the site."""
    return any(study.site.population.people) or any(study.site.population.night)


def judge_society(study: Study, curve: FnCurve) -> Verdict | None:
    """The verdict on the F-N curve, or None where the study has no people."""
    return judge(curve, study.criteria) if has_people(study) else None


def unjudged_in(
    study: Study, links: Links, societal: Verdict | None, spots: Sequence[SpotRisk]
) -> tuple[Unjudged, ...]:
    """All that the study holds and that was not judged."""
    site, criteria = study.site, study.criteria
    found = [Unjudged(spot.name, _why(study, spot), spot.risk) for spot in spots if spot.region == "not judged"]
    if societal and societal.region == "not judged":
        found.append(Unjudged(SOCIETAL, "the criteria have no F-N line; add one"))
    elif (
        site.scenarios and not is_peopled(study) and (societal or not any(p.use != "out of scope" for p in site.places))
    ):
        found.append(Unjudged(SOCIETAL, "the site has scenarios but no people; add them"))
    elif far_apart(site):
        found.append(Unjudged(SOCIETAL, "everyone is far from the scenarios; check that they share one origin"))
    if not (site.scenarios or societal):
        return tuple(found)
    idle = [inputs.tree for inputs in links.trees if not inputs.feeds and not any(e.damage for e in inputs.tree.ends)]
    found += [Unjudged(tree.name, "this event tree has no scenario or damage at any end; link one") for tree in idle]
    found += [
        Unjudged(place.name, "the site has no scenarios; add them") for place in site.places if not site.scenarios
    ]
    table, history = study.fn_data.table, study.fn_data.history
    records = (table_curves(table) if table else {}) | ({history.name: installation_curve(history)} if history else {})
    why = "this curve on the F-N page is over the limit, but is no part of the site's; add its accidents, or remove it"
    found += [Unjudged(name, why) for name, curve in records.items() if judge(curve, criteria).region == "intolerable"]
    return tuple(found)


def _why(study: Study, spot: SpotRisk) -> str:
    if not spot.use and study.criteria.public_limit:
        return "that is over the public's limit, and the study does not say who is there; give its use"
    who = "workers" if spot.use == "workers" else "the public"
    return f"the criteria set no limit for {who}; set one, or give its use as “out of scope”"


def out_of_scope(study: Study) -> list[str]:
    """Those whose individual risk the user has said is not to be judged."""
    people = study.site.population
    rows = zip(people.use, people.name or ["unnamed people"] * len(people.use), strict=False)
    named = [*((place.use, place.name) for place in study.site.places), *((f.use, f.name) for f in study.frames), *rows]
    return list(dict.fromkeys(name or "unnamed people" for use, name in named if use == "out of scope"))
