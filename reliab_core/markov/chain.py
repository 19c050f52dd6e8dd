"""A continuous-time Markov chain, as a user states it."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reliab_core.records import Floats, Name, Record
from reliab_core.wording import quoted

MOST_STATES = 500
LARGEST = 1e30
"""The bound on a rate and on a time, which keeps their product far from overflow."""

TimeUnit = Literal["seconds", "minutes", "hours", "days", "weeks", "months", "years"]


class Transition(Record):
    """A move between two states, at a rate per unit of the chain's time."""

    source: Name
    target: Name
    rate: Annotated[float, Field(ge=0, le=LARGEST)]

    @model_validator(mode="after")
    def _moves(self) -> Self:
        if self.source == self.target:
            raise ValueError(f"“{self.source}” leads to itself; list only moves between different states")
        return self


class Chain(Record):
    """States joined by constant rates. It starts in the first transition's source and is evaluated at `time`.

    `sketch` names the published frame whose states these are, so that their hinges can be drawn.
    """

    name: Name
    transitions: Annotated[tuple[Transition, ...], Field(min_length=1)]
    failed: tuple[Name, ...] = ()
    time: Annotated[float, Field(ge=0, le=LARGEST)] = 15.0
    time_unit: TimeUnit = "seconds"
    sketch: Literal["industrial", "regular"] | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        states = self.states
        if len(states) > MOST_STATES:
            raise ValueError(
                f"there are {len(states):,} states and the limit is {MOST_STATES}; merge states that are alike"
            )
        if unknown := [name for name in self.failed if name not in states]:
            raise ValueError(f"no transition has the failed state {quoted(unknown)}; choose among {quoted(states)}")
        return self

    @property
    def states(self) -> tuple[str, ...]:
        """The states in order of first mention, the start first."""
        return tuple(dict.fromkeys(name for move in self.transitions for name in (move.source, move.target)))

    @property
    def rates(self) -> Floats:
        """The rate from each state (row) to each other (column). Repeated transitions add up."""
        index = {name: i for i, name in enumerate(self.states)}
        matrix = np.zeros((len(index), len(index)))
        for move in self.transitions:
            matrix[index[move.source], index[move.target]] += move.rate
        return matrix
