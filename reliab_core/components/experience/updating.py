"""A handbook's figure, updated with a plant's own counts."""

import math

from reliab_core.components.evidence import Updated
from reliab_core.components.experience.register import basis, failures
from reliab_core.components.record import Component
from reliab_core.components.spread import Z95
from reliab_core.errors import InputError

_VAGUE = 0.5


def updated(handbook: Component, own: Component) -> Component:
    """Gamma-Poisson: λ = (α + n) / (α/λ₀ + T), for n failures in T hours and a prior of mean λ₀.

    The prior's shape α matches the variance of the handbook's error factor, or is its own count of failures, or else
    is ½, the vaguest that keeps the mean. The same sum in demands is the beta-binomial update of a probability.
    Modes keep their shares. The rate must be constant, and the plant one of the handbook's kind. Source:
    [NUREG/CR-6823].
    """
    on_demand = any(row.demands for row in own.rows)
    mean = handbook.probability if on_demand else handbook.failure_rate if handbook.probability is None else None
    if not mean or any(row.shape for row in handbook.rows):
        counts = "demands" if on_demand else "hours"
        raise InputError(
            f"“{handbook.name}” cannot be updated with failures in {counts}: the handbook gives no constant "
            f"{'probability' if on_demand else 'rate'} above 0 for it. Take one of the two rows out."
        )
    weight, count, whole = _weight(handbook), failures(own), basis(own)
    posterior = (weight + count) / (weight / mean + whole)

    def moved(row: Component) -> Component:
        stated = (row.probability if on_demand else row.failure_rate) or 0
        share = stated / mean
        figure, field = ("probability", "demands") if on_demand else ("base_rate", "exposure")
        changes = {figure: posterior * share, field: weight / mean + whole, "failures": (weight + count) * share}
        repair = {"repair_time": own.repair_time} if row.repair_time is None and own.repair_time is not None else {}
        return row.model_copy(update=changes | repair | {"correction": 1.0, "error_factor": None}) if stated else row

    evidence = Updated(handbook=mean, failures=count, basis=whole)
    return handbook.each_row(moved).model_copy(update={"evidence": evidence})


def _weight(handbook: Component) -> float:
    """The number of failures that the handbook's figure is worth."""
    if factors := [row.error_factor for row in handbook.rows if row.error_factor]:
        return 1 / max(math.expm1((math.log(max(factors)) / Z95) ** 2), 1e-9)
    return failures(handbook) or _VAGUE
