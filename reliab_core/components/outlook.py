"""What a table of failure rates says by itself, before there is any system."""

import math
from collections.abc import Sequence

from reliab_core.components.record import Component
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.wording import number, per_year, percent, quoted


def outlook(components: Sequence[Component]) -> list[str]:
    """Which component costs the most downtime, and what it means if all are needed and they fail independently."""
    rated = [component for component in components if component.failure_rate and component.probability is None]
    if not rated:
        return []
    rate = math.fsum(component.failure_rate or 0 for component in rated) * HOURS_PER_YEAR
    whole = f"all {len(components):,} are" if len(components) > 1 else "it is"
    down = {component.name: share for component in components if (share := component.unavailability) is not None}
    lines = []
    if costly := {c.name: down[c.name] * HOURS_PER_YEAR for c in rated if down.get(c.name)}:
        worst = max(costly, key=costly.__getitem__)
        lines.append(
            f"“{worst}” costs the most "
            f"downtime{'' if len(costly) == len(rated) else ' of those with a repair time or a test'}: "
            f"{number(costly[worst], 2)} hours a year."
        )
    if unknown := [component.name for component in components if component.name not in down]:
        return [
            *lines,
            f"If {whole} needed, failures come at {per_year(rate)}. For the availability, give repair times for "
            f"{quoted(unknown, 3)}.",
        ]
    up = math.prod(1 - share for share in down.values())
    hours = number((1 - up) * HOURS_PER_YEAR, 2)
    return [
        *lines,
        f"If {whole} needed, failures come at {per_year(rate)}, and the whole works {percent(up)} of the time: "
        f"it is down {hours} hours a year.",
    ]
