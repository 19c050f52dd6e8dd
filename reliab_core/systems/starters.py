"""Ways to begin a system: from picked components, or from a published example with its own figures."""

from collections.abc import Sequence
from functools import cache

from reliab_core.components import Component
from reliab_core.locations import DATA
from reliab_core.systems.expression import Block, expression_text
from reliab_core.systems.io.reading import read_system
from reliab_core.systems.model import Expression, SetList, System
from reliab_core.tables import Source


def in_stages(needed: Sequence[str], groups: Sequence[Block]) -> Expression:
    """All of `needed` in series with each redundant group. A name in a group is not needed by itself as well.

    >>> in_stages(["tank", "A"], [Block(1, ("A", "B"))]).text
    'tank & (A | B)'
    """
    grouped = {name for group in groups for name in group.parts}
    stages: tuple[Block | str, ...] = (*(name for name in needed if name not in grouped), *groups)
    return Expression.checked(text=expression_text(Block(len(stages), stages) if len(stages) != 1 else stages[0]))


@cache
def published_systems() -> dict[str, System]:
    """One example of each form, by what it shows."""
    bridge, tree = (
        read_system([Source.from_path(DATA / "published" / name)]).value
        for name in ("bridge_network.csv", "thirteen_event_tree.csv")
    )
    units = tuple(Component(name=f"Unit {count}", base_rate=1e-3, repair_time=10) for count in (1, 2, 3))
    vote = Expression(text='atleast(2, "Unit 1", "Unit 2", "Unit 3")')
    events = tuple(Component(name=name, probability=0.1) for name in tree.elements)
    paths = SetList(form="paths", sets=(("A", "B"), ("C", "D"), ("A", "E", "D"), ("C", "E", "B")))
    cuts = SetList(form="cuts", sets=(("A", "C"), ("B", "D"), ("A", "E", "D"), ("C", "E", "B")))
    sif = read_system([Source.from_path(DATA / "published" / "safety_function.csv")]).value
    return {
        "Safety function": sif.replace(name="High-pressure trip"),
        "Expression": System(name="Two out of three", model=vote, figures=units),
        "Network": bridge.replace(name="Bridge"),
        "Fault tree": tree.replace(name="Thirteen events", figures=events),
        "Paths": bridge.replace(name="Bridge by paths", model=paths),
        "Cuts": bridge.replace(name="Bridge by cuts", model=cuts),
    }
