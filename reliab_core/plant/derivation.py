"""One row of equipment, followed through its releases to its scenarios."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from reliab_core.errors import InputError
from reliab_core.plant.discharge import Contents, contents_of
from reliab_core.plant.equipment import LINES, MAX_EQUIPMENT, Equipment, Override
from reliab_core.plant.ignition import Fields, endings_of
from reliab_core.plant.releases import Release, releases_of
from reliab_core.site.constants import Constants
from reliab_core.site.kinds import KINDS
from reliab_core.site.scenarios import Scenario
from reliab_core.wording import quoted

_LARGE_POOL = 2_000


class Outcome(NamedTuple):
    """The chance that a release ends as the scenario of that name."""

    release: Release
    scenario: str
    chance: float


@dataclass(frozen=True, eq=False)
class Derived:
    """All that follows from one item. A scenario that a link feeds has no frequency of its own."""

    item: Equipment
    contents: Contents
    releases: tuple[Release, ...]
    outcomes: tuple[Outcome, ...]
    scenarios: tuple[Scenario, ...]

    def warnings(self) -> Iterator[str]:
        """What was assumed about it, and where it is outside the method's range."""
        item, pools = self.item, (release.work.steps.get("pool area") for release in self.releases)
        yield from filter(None, [self.contents.remark])
        if not item.bund_area and self.contents.phase == "liquid" and any(p and p.value > _LARGE_POOL for p in pools):
            yield "a large spill with no bund has an area that is a guess. Give the bund's area."
        if item.type == "heat exchanger" and not item.side:
            yield "its substance was taken to be in the shell. If it is in the tubes, give its side."
        if item.isolation and item.type not in LINES:
            yield "isolation does not stop a leak from a vessel itself, so it was not used."
        if item.height > 10 and any(scenario.height for scenario in self.scenarios):
            yield "it leaks from over 10 m above the ground, which spares the people below. Check that height."
        if not item.inventory:
            yield "it has no inventory, so its releases last as long as any can. Give that of the vessel that feeds it."
        if not self.scenarios and item.count:
            yield "it neither ignites nor poisons by this method, so it adds no risk."


@lru_cache(maxsize=2 * MAX_EQUIPMENT)
def derive(item: Equipment, overrides: tuple[Override, ...], constants: Constants) -> Derived:
    """Outcomes of one case that come out the same are one scenario. A row that cannot be right raises `InputError`."""
    try:
        contents = contents_of(item, constants.substance(item.substance))
        releases = tuple(releases_of(item, contents, overrides))
        alike: dict[object, tuple[Fields, list[tuple[Release, float]]]] = {}
        for release in releases if item.count else ():
            for chance, fields in endings_of(item, contents, release, constants):
                if chance > 0:
                    alike.setdefault((release.case, *sorted(fields.items())), (fields, []))[1].append((release, chance))
        repeats, outcomes, scenarios = Counter((parts[0][0].case, f["kind"]) for f, parts in alike.values()), [], []
        for fields, parts in alike.values():
            first = parts[0][0]
            case = first.work.case if repeats[first.case, fields["kind"]] > 1 else first.case
            name = f"{item.name}: {case}, {KINDS[fields['kind']].title}"
            known = [chance * own for release, chance in parts if (own := release.own_frequency) is not None]
            place = {"x": item.x, "y": item.y, "route": item.route, "equipment": item.name}
            scenarios.append(
                Scenario.checked(name=name, frequency=math.fsum(known) if known else None, **place, **fields)
            )
            scenarios[-1].check_materials(constants)
            outcomes += [Outcome(release, name, chance) for release, chance in parts]
    except InputError as error:
        raise InputError(f"“{item.name}”: {str(error).rstrip('.')}") from None
    return Derived(item, contents, releases, tuple(outcomes), tuple(scenarios))


@lru_cache(maxsize=16)
def derive_all(
    items: tuple[Equipment, ...], overrides: tuple[Override, ...], constants: Constants
) -> tuple[Derived, ...]:
    """Each item, with the overrides that concern it."""
    own: dict[str, tuple[Override, ...]] = {}
    for override in overrides:
        own[override.equipment] = (*own.get(override.equipment, ()), override)
    return tuple(derive(item, own.get("", ()) + own.get(item.name, ()), constants) for item in items)


def scenarios_of(derived: Sequence[Derived]) -> tuple[Scenario, ...]:
    """The scenarios of all the items."""
    return tuple(scenario for one in derived for scenario in one.scenarios)


def plant_warnings(derived: Sequence[Derived], overrides: Sequence[Override]) -> list[str]:
    """Each warning with the items that it concerns, and the overrides that change nothing."""
    concerned: dict[str, list[str]] = {}
    for one in derived:
        for warning in one.warnings():
            concerned.setdefault(warning, []).append(one.item.name)
    found = [f"{quoted(names, 4)}: {warning}" for warning, names in concerned.items()]
    used = {override for one in derived for release in one.releases for override in release.work.used}
    if idle := [
        ", ".join(filter(None, (o.equipment, o.case, o.figure))) for o in overrides if o.equipment and o not in used
    ]:
        found.append(f"The override of {quoted(idle, 4)} changes nothing. Check the names of its item and its case.")
    return found
