"""Channels that vote and spares that wait. Each such group enters a system as one event, with a law of its own."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from reliab_core.components import Component
from reliab_core.components.laws.any_of import AnyOf
from reliab_core.components.laws.base import Law
from reliab_core.components.laws.standby import MAX_UNITS, Standby, Unit
from reliab_core.components.laws.voted import Voted
from reliab_core.errors import InputError
from reliab_core.systems.expression import Block, names_in, parse_expression
from reliab_core.systems.fault_tree import FaultTree
from reliab_core.systems.model import Expression, Model, SafetyFunction, SetList, Subsystem, System


class Parallel(NamedTuple):
    """Elements that back each other up, of which `need` must work."""

    need: int
    names: tuple[str, ...]


def votes_in(systems: Sequence[System], direct: Sequence[str] = ()) -> dict[str, Subsystem]:
    """The subsystems of several channels. One name is one element, so it must have the same vote everywhere."""
    functions = [system.model for system in systems if isinstance(system.model, SafetyFunction)]
    parts = [part for function in functions for part in function.subsystems]
    votes = {part.name: part for part in parts if part.channels > 1}
    plain = {name for s in systems if votes and not isinstance(s.model, SafetyFunction) for name in s.elements}
    for part in parts:
        if part.name in votes and (part != votes[part.name] or part.name in plain or part.name in direct):
            raise InputError(
                f"“{part.name}” is voted {votes[part.name].vote} in a safety function, but is used otherwise beside "
                "it. Give each its own name."
            )
    return votes


def voted_law(part: Subsystem, channel: Component) -> Law:
    """β parts the rates between each channel and one more that strikes all. It is 0 where every channel is needed.

    A staggered test that finds a failure is taken to lead to a check of all channels, and so finds a common cause.
    """
    beta, beta_d = (part.beta, part.beta_d) if part.need < part.channels else (0, 0)
    turns = part.channels if part.staggered else 1

    def tested(row: Component, offset: float, interval: float) -> Component:
        hours = row.test_interval or 0
        times = {"test_offset": row.test_offset + offset * hours, "test_interval": interval * hours}
        return row.model_copy(update=times) if hours else row

    def law(component: Component, offset: float = 0, interval: float = 1) -> Law:
        return component.each_row(lambda row: tested(row, offset, interval)).law

    own = channel.times(1 - beta, 1 - beta_d)
    group = Voted(part.need, tuple(law(own, at % turns / turns) for at in range(part.channels)))
    return AnyOf((group, law(channel.times(beta, beta_d), interval=1 / turns))) if beta or beta_d else group


def waiting_groups(
    systems: Sequence[System], components: Mapping[str, Component], barred: Sequence[str]
) -> list[Parallel]:
    """The groups with a spare that waits, their running units first. No unit may be used anywhere else."""
    if all(component.standby_rate is None for component in components.values()):
        return []
    groups, uses = Counter[Parallel](), Counter(barred)
    for system in systems:
        uses.update(_mentions(system.model))
        groups.update(_parallels(system.model))
    found = []
    for (need, names), count in groups.items():
        units = [components[name] for name in names if name in components and uses[name] == count]
        kinds = {unit.behaviour if unit.repair_time != 0 and not unit.modes else "" for unit in units}
        spares = sum(unit.standby_rate is not None for unit in units)
        if len(units) == len(names) <= MAX_UNITS and spares and kinds in ({"repairable"}, {"not repaired"}):
            found.append(
                Parallel(need, tuple(sorted(names, key=lambda name: components[name].standby_rate is not None)))
            )
    return found


def standby_law(group: Parallel, components: Mapping[str, Component], shares: Mapping[str, float]) -> Standby:
    """The law of a group, with the share of each unit's failures that common causes leave to it."""

    def unit(name: str) -> Unit:
        item, share = components[name], shares[name]
        running = (item.failure_rate or 0) * share
        waiting = running if item.standby_rate is None else item.standby_rate * item.correction * share
        return Unit(name, running, waiting, item.switch_failure, item.repair_time)

    return Standby(group.need, tuple(map(unit, group.names)))


def _mentions(model: Model) -> Iterator[str]:
    if isinstance(model, Expression):
        yield from names_in(parse_expression(model.text))
    elif isinstance(model, FaultTree):
        yield from (name for gate in model.gates_under([model.top]) for name in gate.inputs)
    else:
        yield from (name for names in model.sets for name in names) if isinstance(model, SetList) else model.elements


def _parallels(model: Model) -> Iterator[Parallel]:
    if isinstance(model, FaultTree):
        for gate in model.gates_under([model.top]):
            least = {"and": len(gate.inputs), "atleast": gate.least or 0}.get(gate.kind, 0)
            yield from [Parallel(len(gate.inputs) - least + 1, gate.inputs)] if least > 1 else ()
    elif isinstance(model, SetList) and model.form == "cuts":
        yield from (Parallel(1, names) for names in model.sets if len(names) > 1)
    elif isinstance(model, Expression):
        blocks = [parse_expression(model.text)]
        for block in (block for block in blocks if isinstance(block, Block)):
            blocks += block.parts
            names = tuple(part for part in block.parts if isinstance(part, str))
            yield from [Parallel(block.need, names)] if block.need < len(names) == len(block.parts) else ()
