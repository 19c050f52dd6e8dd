"""Measures that move people: a named place's, a named group, or a frame's occupants."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from reliab_core.errors import InputError
from reliab_core.site import Place, Population, relocate
from reliab_core.site.individual.occupied import uses_of
from reliab_core.site.people import Move, with_group
from reliab_core.study.measures.kinds.base import ChangeKind

if TYPE_CHECKING:
    from reliab_core.study.measures.records import Change
    from reliab_core.study.model import Study


def moved_by(study: Study, change: Change) -> list[object]:
    """Whom a change moves: its target, and rows of the population."""
    if any(frame.name == change.target for frame in study.frames):
        return [change.target]
    return [change.target, *move_of(study.site.population, study.site.places, change).rows]


@lru_cache(maxsize=256)
def move_of(people: Population, places: tuple[Place, ...], change: Change) -> Move:
    """The rows within a change's radius of its place or group. A group lands on the destination with its middle."""
    target = change.target
    centres = [(place.x, place.y) for place in places if place.name == target][:1]
    centres = centres or sorted(
        {(x, y) for x, y, name in zip(people.x, people.y, people.name, strict=False) if name == target}
    )
    if not centres:
        raise InputError(
            f"“{target}” is not a place, a named group of people or a frame of this study. Add it, or correct the name."
        )
    x, y, near = np.array(people.x), np.array(people.y), np.zeros(len(people.x), dtype=bool)
    for east, north in centres:
        near |= np.hypot(x - east, y - north) <= change.radius + 1e-6
    if people.x and not near.any():
        raise InputError(f"no row of people lies within {change.radius:g} m of “{target}”. Give a wider radius.")
    east, north = np.mean(centres, axis=0).tolist()
    return Move(np.flatnonzero(near).tolist(), change.value, change.to and (change.to[0] - east, change.to[1] - north))


def with_moves(study: Study, changes: Sequence[Change]) -> Study:
    """The study once people have moved. They keep their use, and a place that all leave goes with them."""
    site, frames = study.site, {frame.name: frame for frame in study.frames}
    people, uses = site.population, uses_of(site.population, site.places)
    moves = [move_of(people, site.places, change) for change in changes if change.target not in frames]
    if moves and people.x:
        stated = people.model_copy(
            update={"use": tuple(uses.use.tolist()), "time_share": tuple(uses.time_share.tolist())}
        )
        people = relocate(stated, moves)
    places = {place.name: [place] for place in site.places}
    for target in dict.fromkeys(change.target for change in changes):
        own = [change for change in changes if change.target == target]
        staying = 1 - math.fsum(change.value for change in own)
        if staying < -1e-9:
            raise InputError(f"it moves more than all of “{target}”. Lower the shares, so that they add up to 1.")
        arrivals = [(change.value, change.to) for change in own if change.to and change.value]
        if frame := frames.get(target):
            frames[target] = frame.replace(occupants=frame.occupants * staying if staying > 1e-9 else 0)
            for share, (x, y) in arrivals if frame.occupants else ():
                people = with_group(
                    people, target, x, y, frame.occupants * share, use=frame.use, time_share=frame.time_share
                )
        elif target in places and staying < 1e-9:
            places[target] = [places[target][0].replace(x=x, y=y) for _, (x, y) in arrivals[:1]]
    kept = tuple(place for found in places.values() for place in found)
    moved = site.model_copy(update={"population": people, "places": kept})
    return study.model_copy(update={"site": moved, "frames": tuple(frames.values())})


MOVE_PEOPLE = ChangeKind(
    targets=("place", "group of people", "frame"),
    value="the share of the people who move",
    bounds="from 0 to 1",
    extras=("radius", "to"),
    effect="consequences",
    apply=with_moves,
)
