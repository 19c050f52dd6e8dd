"""The open warnings that go with a study's verdict."""

from collections.abc import Iterator
from functools import lru_cache

from reliab_core.event_trees import tree_warnings
from reliab_core.frames import frame_warnings
from reliab_core.plant.derivation import plant_warnings
from reliab_core.site import site_warnings
from reliab_core.study.chain.assessment import assess
from reliab_core.study.chain.earthquake import EXACT_RELEASES
from reliab_core.study.chain.links import Links, Node, resolve
from reliab_core.study.chain.verdict import is_peopled
from reliab_core.study.model import Study
from reliab_core.study.storage.upgrades import upgrade_notes
from reliab_core.wording import quoted


def study_warnings(study: Study) -> tuple[str, ...]:
    """Everything that could make the study's risk wrong. A link that blocks the verdict is raised by `assess`."""
    doubts = (f"{reading.part.capitalize()}: {warning}" for reading in study.readings for warning in reading.warnings)
    return (*upgrade_notes(study), *_warnings(study.plant), *doubts)


@lru_cache(maxsize=32)
def _warnings(study: Study) -> tuple[str, ...]:
    links = resolve(study)
    found = [link.problem for link in links.broken if link not in links.blocking][:10]
    found += plant_warnings(study.derived, study.overrides)
    if links.blocking:
        return tuple(found)
    for inputs in links.feeding:
        found += tree_warnings(inputs.tree, inputs.systems, inputs.parts)
    if study.site.scenarios:
        found += site_warnings(study.site)
        if idle := [inputs.tree.name for inputs in links.trees if not inputs.feeds]:
            found.append(f"No end of {quoted(idle)} feeds a scenario, so the risk to people leaves it out.")
    for frame in study.frames:
        if frame.scenario or frame.occupants:
            found += (text if frame.name in text else f"“{frame.name}”: {text}" for text in frame_warnings(frame))
    feeds = assess(study).feeds
    typed = {feed.accident for feed in feeds if feed.source == Node("frequency", feed.accident)}
    if both := sorted({f.accident for f in feeds if f.source.kind != "frequency"} & typed):
        found.append(
            f"The typed frequency of {quoted(both)} is added to what its links bring. Empty it if it repeats them."
        )
    if (leaking := sum(bool(frame.scenario) for frame in study.frames)) > EXACT_RELEASES:
        found.append(
            f"With {leaking} frames that release, an earthquake's sets of releases are sampled, not all tried."
        )
    return tuple(dict.fromkeys([*found, *_doubtful_inputs(study, links)]))


def _doubtful_inputs(study: Study, links: Links) -> Iterator[str]:
    trees = [inputs.tree for inputs in links.feeding]
    if study.site.scenarios and not is_peopled(study):
        yield "The site has no people, so its scenarios add no deaths. Add them on the Risk map page."
    behind = {name for inputs in links.feeding for name in inputs.elements}
    used = (c for c in study.components if c.name in behind)
    if perfect := [c.name for c in used if not c.law.can_fail or c.unavailability == c.probability == 0]:
        yield f"With a figure of 0, {quoted(perfect)} is taken never to fail. Check the failure rates."
    if spared := [s.component for s in study.spares if any(t.initiator.component == s.component for t in trees)]:
        yield (
            f"With a spare, the event tree that {quoted(spared)} starts is entered only when both units are down. That "
            "suits a lost function, but not a leak, which a second unit does not prevent."
        )
    costly = {scenario.name for scenario in study.site.scenarios if scenario.damage}
    if twice := sorted({e.scenario for t in trees for e in t.ends if e.damage and e.scenario and e.scenario in costly}):
        yield f"{quoted(twice)} and the end that feeds it both have a damage. A measure's benefit counts the two."
