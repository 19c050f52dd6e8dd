"""The open warnings that go with a study's verdict."""

from functools import lru_cache

from reliab_core.event_trees import tree_warnings
from reliab_core.frames import frame_warnings
from reliab_core.site import site_warnings
from reliab_core.study.frequencies import feeds, tree_inputs
from reliab_core.study.links import blocking_links, feeding_trees, links
from reliab_core.study.model import Study
from reliab_core.wording import quoted


def study_warnings(study: Study) -> tuple[str, ...]:
    """Everything that could make the study's risk wrong. A link that blocks the verdict is raised by `assess`."""
    return _warnings(study.plant)


@lru_cache(maxsize=32)
def _warnings(study: Study) -> tuple[str, ...]:
    blocking = blocking_links(study)
    found = [link.problem for link in links(study) if link.missing and link not in blocking][:10]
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
    return tuple(dict.fromkeys(found))
