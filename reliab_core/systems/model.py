"""A system in each form that people give it, and the parts that it is made of."""

from collections.abc import Callable
from functools import lru_cache
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliab_core.components import Component
from reliab_core.components.catalogue import Catalogue
from reliab_core.errors import ReliabError
from reliab_core.records import HOURS_PER_YEAR, Name, Probability, Record
from reliab_core.systems.expression import expression_text, names_in, parse_expression, renamed
from reliab_core.systems.fault_tree import FaultTree
from reliab_core.wording import quoted

MAX_HOURS = 1e12
MAX_CHANNELS = 8


class Expression(Record):
    """An expression that is true while the system works."""

    form: Literal["expression"] = "expression"
    text: str

    @model_validator(mode="after")
    def _parses(self) -> Self:
        try:
            parse_expression(self.text)
        except ReliabError as error:
            raise ValueError(str(error)) from None
        return self

    @property
    def elements(self) -> tuple[str, ...]:
        """Each name, once."""
        return tuple(dict.fromkeys(names_in(parse_expression(self.text))))

    def renamed(self, rename: Callable[[str], str]) -> Self:
        """The same expression over other names."""
        return self.replace(text=expression_text(renamed(parse_expression(self.text), rename)))


class Link(Record):
    """A connection between two nodes. One with no name never fails; links of one name fail together."""

    start: Name
    end: Name
    name: Name | None = None
    directed: bool = False


class Network(Record):
    """Works while `source` reaches `target`. A node can fail where a component has its name."""

    form: Literal["network"] = "network"
    links: tuple[Link, ...]
    source: Name
    target: Name

    @model_validator(mode="after")
    def _connects(self) -> Self:
        nodes = self.nodes
        for role, node in (("source", self.source), ("target", self.target)):
            if node not in nodes:
                raise ValueError(f"the {role} “{node}” is on no link; the nodes are {quoted(nodes)}")
        if self.source == self.target:
            raise ValueError(f"“{self.source}” is both the source and the target; choose two different nodes")
        onward: dict[str, list[str]] = {node: [] for node in nodes}
        for link in self.links:
            onward[link.start].append(link.end)
            onward[link.end] += [link.start] if not link.directed else []
        reached = [self.source]
        for node in reached:
            reached += onward.pop(node, [])
        if self.target in onward:
            raise ValueError(
                f"the source “{self.source}” cannot reach the target “{self.target}” even when everything works; "
                f"it reaches only {quoted(dict.fromkeys(reached))}. Add the missing link, or check the directions"
            )
        return self

    @property
    def nodes(self) -> tuple[str, ...]:
        """Each node, once."""
        return tuple(dict.fromkeys(node for link in self.links for node in (link.start, link.end)))

    @property
    def elements(self) -> tuple[str, ...]:
        """The named links, then the nodes."""
        return tuple(dict.fromkeys([*(link.name for link in self.links if link.name), *self.nodes]))

    def renamed(self, rename: Callable[[str], str]) -> Self:
        """The same network with other names for its links and nodes."""
        links = tuple(
            link.replace(start=rename(link.start), end=rename(link.end), name=link.name and rename(link.name))
            for link in self.links
        )
        return self.replace(links=links, source=rename(self.source), target=rename(self.target))


class SetList(Record):
    """Works while every element of some path works, or fails when every element of some cut has failed."""

    form: Literal["paths", "cuts"]
    sets: Annotated[tuple[Annotated[tuple[Name, ...], Field(min_length=1)], ...], Field(min_length=1)]

    @property
    def elements(self) -> tuple[str, ...]:
        """Each name, once."""
        return tuple(dict.fromkeys(name for names in self.sets for name in names))

    def renamed(self, rename: Callable[[str], str]) -> Self:
        """The same sets over other names."""
        return self.replace(sets=tuple(tuple(map(rename, names)) for names in self.sets))


class Subsystem(Record):
    """Works while `need` of its like `channels` work. The component of its name has one channel's figures.

    The share `beta` of undetected failures strikes all channels, and `beta_d` of detected ones. `staggered` channels
    are tested in turn, evenly spread.
    """

    name: Name
    need: Annotated[int, Field(ge=1)] = 1
    channels: Annotated[int, Field(ge=1, le=MAX_CHANNELS)] = 1
    beta: Probability = 0.0
    beta_d: Probability = 0.0
    staggered: bool = False

    @model_validator(mode="after")
    def _has_enough(self) -> Self:
        if self.need > self.channels:
            raise ValueError(f"{self.vote} needs more channels than it has; write M first in MooN")
        return self

    @property
    def vote(self) -> str:
        """As it is written, such as 2oo3."""
        return f"{self.need}oo{self.channels}"


class SafetyFunction(Record):
    """Subsystems in series, such as sensors, logic and final elements."""

    form: Literal["safety function"] = "safety function"
    subsystems: Annotated[tuple[Subsystem, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _has_names(self) -> Self:
        if len(set(self.elements)) < len(self.subsystems):
            raise ValueError("each subsystem needs a name of its own")
        return self

    @property
    def elements(self) -> tuple[str, ...]:
        """The subsystems' names."""
        return tuple(part.name for part in self.subsystems)

    def renamed(self, rename: Callable[[str], str]) -> Self:
        """The same function over other names."""
        return self.replace(subsystems=tuple(part.replace(name=rename(part.name)) for part in self.subsystems))


Model = Expression | Network | FaultTree | SetList | SafetyFunction


class System(Record):
    """A structure and its mission time. `figures` came in the model's file; the study's components override them."""

    name: Name
    model: Annotated[Model, Field(discriminator="form")]
    hours: Annotated[float, Field(ge=0, le=MAX_HOURS)] = HOURS_PER_YEAR
    figures: tuple[Component, ...] = ()

    @property
    def elements(self) -> tuple[str, ...]:
        """Every name that a component could give figures to. A network's nodes are among them, and need none."""
        return self.model.elements

    def renamed_element(self, old: str, new: str) -> Self:
        """The same system with one element under a new name."""
        if old not in self.elements:
            return self

        def rename(name: str) -> str:
            return new if name == old else name

        figures = tuple(own.replace(name=new) if own.name == old else own for own in self.figures)
        return self.replace(model=self.model.renamed(rename), figures=figures)


class CommonCause(Record):
    """A β-factor group: the share `beta` of its members' failures strikes all of them at once."""

    name: Name
    members: tuple[Name, ...]
    beta: Probability

    @model_validator(mode="after")
    def _has_members(self) -> Self:
        if not 2 <= len(self.members) == len(set(self.members)):
            raise ValueError("a group needs two or more members, each listed once")
        return self


class Spare(Record):
    """One more identical unit in parallel with a component. The share `beta` of its failures strikes both."""

    component: Name
    beta: Probability


class Parts(Record):
    """What systems are made of."""

    components: tuple[Component, ...] = ()
    common_causes: tuple[CommonCause, ...] = ()
    spares: tuple[Spare, ...] = ()

    @property
    def catalogue(self) -> Catalogue:
        """The components by name."""
        return _catalogue(self)


@lru_cache(maxsize=64)
def _catalogue(parts: Parts) -> Catalogue:
    return Catalogue(parts.components)
