"""The open warnings that go with a study's verdict."""

from collections.abc import Iterator
from functools import lru_cache

from reliab_core.event_trees import tree_warnings
from reliab_core.frames import frame_warnings
from reliab_core.site import site_warnings
from reliab_core.site.criteria import ON_THE_LINE
from reliab_core.study.assessment import assess, is_peopled
from reliab_core.study.frequencies import feeds, tree_inputs
from reliab_core.study.links import blocking_links, broken_links, elements_behind, feeding_trees
from reliab_core.study.model import Study
from reliab_core.wording import per_year, quoted


def study_warnings(study: Study) -> tuple[str, ...]:
    """Everything that could make the study's risk wrong. A link that blocks the verdict is raised by `assess`."""
    return _warnings(study.plant)


@lru_cache(maxsize=32)
def _warnings(study: Study) -> tuple[str, ...]:
    blocking = blocking_links(study)
    found = [link.problem for link in broken_links(study) if link not in blocking][:10]
    if blocking:
        return tuple(found)
    trees = feeding_trees(study)
    for tree in trees:
        found += tree_warnings(tree, *tree_inputs(study, tree))
    if study.site.scenarios:
        found += site_warnings(study.site)
        if idle := [tree.name for tree in study.event_trees if tree not in trees]:
            found.append(f"No end of {quoted(idle)} feeds a scenario, so the risk to people leaves it out.")
    for frame in study.frames:
        if frame.scenario or frame.occupants:
            found += (text if frame.name in text else f"“{frame.name}”: {text}" for text in frame_warnings(frame))
    typed = {feed.accident for feed in feeds(study) if feed.source.kind == "frequency"}
    if both := sorted({f.accident for f in feeds(study) if f.source.kind != "frequency"} & typed):
        found.append(
            f"The typed frequency of {quoted(both)} is added to what its links bring. Empty it if it repeats them."
        )
    return tuple(dict.fromkeys([*found, *_doubtful_inputs(study), *_unseen_by_the_curve(study)]))


def _doubtful_inputs(study: Study) -> Iterator[str]:
    trees = feeding_trees(study)
    if study.site.scenarios and not is_peopled(study):
        yield "The site has no people, so its scenarios add no deaths. Add them on the Risk map page."
    behind = {name for tree in trees for name in elements_behind(study, tree)}
    used = (c for c in study.components if c.name in behind)
    if perfect := [c.name for c in used if (c.failure_rate if c.probability is None else c.probability) == 0]:
        yield f"With a figure of 0, {quoted(perfect)} is taken never to fail. Check the failure rates."
    if spared := [s.component for s in study.spares if any(t.initiator.component == s.component for t in trees)]:
        yield (
            f"With a spare, the event tree that {quoted(spared)} starts is entered only when both units are down. That "
            "suits a lost function, but not a leak, which a second unit does not prevent."
        )
    costly = {scenario.name for scenario in study.site.scenarios if scenario.damage}
    if twice := sorted({e.scenario for t in trees for e in t.ends if e.damage and e.scenario and e.scenario in costly}):
        yield f"{quoted(twice)} and the end that feeds it both have a damage. A measure's benefit counts the two."


def _unseen_by_the_curve(study: Study) -> Iterator[str]:
    """The F-N curve counts expected deaths, so it leaves out outcomes that only sometimes kill one person."""
    result = assess(study)
    for role, milder in (("limit", ("tolerable", "acceptable")), ("negligible", ("acceptable",))):
        if result.societal.region in milder and result.fatal_frequency > study.criteria.limit(1, role) * ON_THE_LINE:
            yield (
                "The verdict is too kind: outcomes with under one expected death lie left of the F-N lines. With them, "
                f"someone dies about {per_year(result.fatal_frequency)}, which is over the {role} line at N = 1."
            )
            return
