"""Changes to failure data. Factors multiply, and of two set times the shorter holds."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.study.measures.kinds.base import ChangeKind
from reliab_core.systems import Spare

if TYPE_CHECKING:
    from reliab_core.study.measures.records import Change
    from reliab_core.study.model import Study


def _each(
    change: Callable[[Component, float], Component], join: Callable[[list[float]], float]
) -> Callable[[Study, Sequence[Change]], Study]:
    def apply(study: Study, changes: Sequence[Change]) -> Study:
        values = {one.target: join([c.value for c in changes if c.target == one.target]) for one in changes}
        changed = tuple(change(item, values[item.name]) if item.name in values else item for item in study.components)
        return study.model_copy(update={"components": changed})

    return apply


def _scaled(component: Component, factor: float) -> Component:
    if component.modes:
        return component.each_row(lambda mode: _scaled(mode, factor))
    if component.shape and factor:
        return component.replace(correction=component.correction * factor)
    rate, chance, detected = component.base_rate, component.probability, component.lambda_dd
    return component.replace(
        base_rate=0 if component.shape else rate and rate * factor,
        probability=chance and min(chance * factor, 1),
        lambda_dd=detected and detected * factor,
        standby_rate=component.standby_rate and component.standby_rate * factor,
        **dict.fromkeys(("shape", "scale")),
    )


def _timed(field: str, component: Component, hours: float) -> Component:
    tested = field == "test_interval"
    if component.modes:
        # A time goes to the modes that have one of its kind, or else to all.
        fitting = [m for m in component.modes if m.probability is None and (m.test_interval is not None) == tested]
        return component.each_row(lambda mode: _timed(field, mode, hours) if mode in fitting or not fitting else mode)
    if component.probability is not None:
        raise InputError(f"“{component.name}” has a probability per demand, which no time changes. Scale its rate.")
    if not tested and component.test_interval is not None and not component.is_channel:
        raise InputError(f"“{component.name}” is proof-tested, so its repair time is not used. Set its test interval.")
    return component.replace(**{field: hours})


def _spared(study: Study, changes: Sequence[Change]) -> Study:
    added = (Spare(component=change.target, beta=change.value) for change in changes)
    return study.model_copy(update={"spares": (*study.spares, *added)})


_kind = partial(ChangeKind, targets=("component",), effect="failure data")
SCALE_RATE = _kind(value="the factor on its failure rate or probability", bounds="any", apply=_each(_scaled, math.prod))
SET_REPAIR_TIME = _kind(
    value="the new repair time in hours", bounds="any", apply=_each(partial(_timed, "repair_time"), min)
)
SET_TEST_INTERVAL = _kind(
    value="the new proof-test interval in hours", bounds="above 0", apply=_each(partial(_timed, "test_interval"), min)
)
ADD_SPARE = _kind(value="β, the share of failures that strike the new unit too", bounds="from 0 to 1", apply=_spared)
