"""Where people are, and the named places that get a verdict of their own."""

from collections.abc import Sequence
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from reliab_core.errors import InputError
from reliab_core.records import Floats, Name, Probability, Record
from reliab_core.site.scenarios import Coordinate

MAX_POPULATION_ROWS = 250_000

Use = Literal["public", "workers", "out of scope"]
Headcount = Annotated[float, Field(ge=0, le=1e9)]


class Population(Record):
    """Groups of people, column by column, in metres. A column that says nothing is empty.

    `people` are there by day, and at night too unless `night` is given. A row is a point, a square cell of side
    `size` about (x, y), or the polygon in `outline` (WKT) with its centre at (x, y). The shares indoors default to 0.
    `use` says which limit on individual risk holds, and `time_share` for how much of the year one worker is there.
    """

    x: tuple[Coordinate, ...] = ()
    y: tuple[Coordinate, ...] = ()
    people: tuple[Headcount, ...] = ()
    night: tuple[Headcount, ...] = ()
    indoors_day: tuple[Probability, ...] = ()
    indoors_night: tuple[Probability, ...] = ()
    size: tuple[Annotated[float, Field(ge=0, le=1e5)], ...] = ()
    outline: tuple[str, ...] = ()
    name: tuple[str, ...] = ()
    use: tuple[Annotated[Use | Literal[""], BeforeValidator(lambda use: use or "")], ...] = ()
    time_share: tuple[Probability, ...] = ()

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        lengths = {len(column) for _, column in self if column} | {len(self.x), len(self.y), len(self.people)}
        if len(lengths) > 1:
            raise ValueError("the population's columns differ in length")
        if len(self.x) > MAX_POPULATION_ROWS:
            raise ValueError(f"the population has over {MAX_POPULATION_ROWS:,} rows; keep those near the site")
        return self

    def present(self, day_share: float) -> Floats:
        """The people in each row, averaged over day and night."""
        day = np.array(self.people, dtype=float)
        return day_share * day + (1 - day_share) * np.array(self.night) if self.night else day


class Place(Record):
    """A named point, such as a school, that is judged against the limit for the public or for workers."""

    name: Name
    x: Coordinate
    y: Coordinate
    use: Use = "public"
    time_share: Probability = 1.0


class Move(NamedTuple):
    """A share of the people in some rows go `shift` metres east and north, or with no shift leave."""

    rows: Sequence[int]
    share: float
    shift: tuple[float, float] | None = None


def relocate(population: Population, moves: Sequence[Move]) -> Population:
    """Move shares of the people in some rows, with their layout and shelter. Each share is of the people as given."""
    columns = {name: list(column) for name, column in population if column}
    staying = np.ones(len(population.x))
    for rows, share, shift in moves:
        staying[list(rows)] -= share
        for row in rows if shift else ():
            moved = {name: column[row] for name, column in columns.items()}
            moved |= {name: moved[name] * share for name in ("people", "night") if name in moved}
            moved["x"], moved["y"] = np.add((moved["x"], moved["y"]), shift or 0).tolist()
            if moved.get("outline"):
                import shapely.affinity

                moved["outline"] = shapely.affinity.translate(shapely.from_wkt(moved["outline"]), *shift or ()).wkt
            for name, value in moved.items():
                columns[name].append(value)
    if (staying < -1e-9).any():
        raise InputError("it moves more than all of the same people. Lower the shares, so that they add up to 1.")
    for name in {"people", "night"} & columns.keys():
        columns[name][: len(staying)] = (np.where(staying < 1e-9, 0, staying) * getattr(population, name)).tolist()
    return Population.checked(**columns)


def with_group(
    population: Population, name: str, x: float, y: float, people: float, size: float = 0, **more: object
) -> Population:
    """The population with one more row, whose people are outdoors day and night."""
    if people <= 0:
        raise InputError("The group has no people. Type their number.")
    row = {"name": name, "x": x, "y": y, "people": people, "size": size, **more} | (
        {"night": people} if population.night else {}
    )
    columns = {}
    for field, column in population:
        blank = "" if field in ("name", "outline", "use") else float(field == "time_share")
        if column or row.get(field, blank) != blank or field in ("x", "y"):
            columns[field] = (*(column or [blank] * len(population.x)), row.get(field, blank))
    return Population.checked(**columns)


def together(groups: Sequence[Population]) -> Population:
    """Several tables of people as one."""
    columns: dict[str, list[object]] = {}
    for field in (field for field in Population.model_fields if any(getattr(group, field) for group in groups)):
        blank = "" if field in ("name", "outline", "use") else float(field == "time_share")
        given = (
            getattr(group, field) or (group.people if field == "night" else [blank] * len(group.x)) for group in groups
        )
        columns[field] = [cell for column in given for cell in column]
    return Population.checked(**columns)
