"""Every form of model as a fault tree, and as a solved diagram over its independent events."""

import itertools
from collections.abc import Container, Mapping, Sequence
from functools import lru_cache

from reliab_core.errors import LimitError
from reliab_core.records import Progress, no_progress
from reliab_core.systems.bdd.building import solve
from reliab_core.systems.bdd.circuit import Builder, Circuit, negated_variables, variable
from reliab_core.systems.bdd.diagram import Solution
from reliab_core.systems.bdd.limits import FULL, Budget, built_once
from reliab_core.systems.bdd.sweep import sweep
from reliab_core.systems.bdd.sweep_plan import Step, Wire, plan
from reliab_core.systems.events import Scope
from reliab_core.systems.expression import Block, parse_expression
from reliab_core.systems.fault_tree import FaultTree, Gate, GateKind
from reliab_core.systems.model import Expression, Model, Network, SafetyFunction, SetList

MAX_NETWORK_STATES = 20_000
Causes = Mapping[str, tuple[int, ...]]


def solved(model: Model, scope: Scope, progress: Progress = no_progress, budget: Budget = FULL) -> Solution:
    """The diagram of "the system is down". It does not depend on the figures, so a changed rate finds it again."""
    if isinstance(model, Network):
        return _swept(model, scope.causes, budget, progress)
    return solve(circuit_of(as_fault_tree(model, ()), scope), budget, progress)


def circuit_of(tree: FaultTree, scope: Scope, tops: Sequence[str] = ()) -> Circuit:
    """The circuit of the tree's top, or of other gates and elements."""
    builder = Builder(len(scope.events))
    elements = element_literals(builder, scope, [variable(index) for index in range(len(scope.events))])
    literals = builder.add(tree.gates_under(tops or [tree.top]), elements)
    return builder.circuit(literals[top] for top in tops or [tree.top])


def element_literals(builder: Builder, scope: Scope, events: Sequence[int]) -> dict[str, int]:
    """An element is down when any of the events that strike it has come."""
    return {name: builder.any_of(events[index] for index in causes) for name, causes in scope.causes.items()}


def negated_events(model: Model, scope: Scope) -> set[int]:
    """The events whose coming might bring the system back up. There are none in a coherent system."""
    return negated_variables(circuit_of(model, scope)) if isinstance(model, FaultTree) else set()


def sweep_of(network: Network, causes: Causes) -> list[Step]:
    """The plan for sweeping a network."""
    return plan(_wires(network, causes), network.source, network.target)


def _wires(network: Network, causes: Causes) -> tuple[Wire, ...]:
    def needs(*names: str | None) -> tuple[int, ...]:
        return tuple(dict.fromkeys(event for name in names for event in causes.get(name or "", ())))

    return tuple(Wire(k.start, k.end, k.directed, needs(k.name, k.start, k.end)) for k in network.links)


def _swept(network: Network, causes: Causes, budget: Budget, progress: Progress) -> Solution:
    key = (_wires(network, causes), network.source, network.target, budget)
    return built_once(key, lambda: (sweep(sweep_of(network, causes), budget, progress),))


def as_fault_tree(model: Model, failing: Container[str]) -> FaultTree:
    """The same structure said in terms of failures. Nodes of a network that are not in `failing` never fail."""
    if isinstance(model, FaultTree):
        return model
    return _converted(
        model, tuple(name for name in model.elements if name in failing or not isinstance(model, Network))
    )


@lru_cache(maxsize=32)
def _converted(model: Expression | Network | SetList | SafetyFunction, elements: tuple[str, ...]) -> FaultTree:
    taken = set(elements)
    names = (name for count in itertools.count(1) if (name := f"G{count}") not in taken)
    gates: list[Gate] = []

    def gate(kind: GateKind, inputs: Sequence[str] = (), least: int | None = None) -> str:
        gates.append(Gate(name=next(names), kind=kind, inputs=tuple(inputs), least=least))
        return gates[-1].name

    def failure(block: Block | str) -> str:
        if isinstance(block, str):
            return block
        inputs, least = [failure(part) for part in block.parts], len(block.parts) - block.need + 1
        if least in (1, len(inputs)):
            return gate("or" if least == 1 else "and", inputs)
        # A name that votes twice needs a second name of its own.
        return gate("atleast", [gate("or", [x]) if x in inputs[:i] else x for i, x in enumerate(inputs)], least)

    if isinstance(model, Expression):
        top = failure(parse_expression(model.text))
    elif isinstance(model, SafetyFunction):
        top = gate("or", model.elements)
    elif isinstance(model, SetList):
        kinds: tuple[GateKind, GateKind] = ("or", "and")
        inner, outer = kinds if model.form == "paths" else kinds[::-1]
        top = gate(outer, [gate(inner, members) if len(members) > 1 else members[0] for members in model.sets])
    else:
        made = {0: gate("false"), 1: gate("true")}
        (diagram,) = _small_network(model, elements)
        for source, span in diagram.levels():
            for entry in range(span.start, span.stop, 2):
                low, high = int(diagram.low[entry]), int(diagram.high[entry])
                failed = elements[source] if high == 1 else gate("and", [elements[source], made[high]])
                made[entry] = failed if low == 0 else gate("or", [failed, made[low]])
        top = made[diagram.roots[0]]
    top = gate("or", [top]) if top in taken else top
    return FaultTree(gates=tuple(gates), top=top)


def _small_network(network: Network, elements: Sequence[str]) -> Solution:
    try:
        causes = {name: (index,) for index, name in enumerate(elements)}
        return _swept(network, causes, Budget(nodes=MAX_NETWORK_STATES), no_progress)
    except LimitError:
        raise LimitError(
            f"The network is over the limit of {MAX_NETWORK_STATES:,} states for use as a fault tree or in an event "
            "tree. Analyse it alone, and enter its result as one component."
        ) from None
