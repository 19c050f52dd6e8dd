"""Longitude and latitude to the site's metres and back, by the azimuthal equidistant projection about its origin."""

import re

import numpy as np

from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.site.model import Origin
from reliab_core.tables import read_number


def to_metres(origin: Origin, degrees: Floats) -> Floats:
    """Rows of longitude and latitude as rows of x and y, to the millimetre."""
    from pyproj import Geod

    start = np.broadcast_to((origin.longitude, origin.latitude), degrees.shape)
    azimuth, _, distance = Geod(ellps="WGS84").inv(*start.T.tolist(), *degrees.T.tolist())
    return np.round(np.column_stack([turn(np.radians(azimuth)) * distance for turn in (np.sin, np.cos)]), 3)


def to_degrees(origin: Origin, metres: Floats) -> Floats:
    """Rows of x and y as rows of longitude and latitude."""
    from pyproj import Geod

    start = np.broadcast_to((origin.longitude, origin.latitude), metres.shape)
    azimuth, distance = np.degrees(np.arctan2(*metres.T)), np.hypot(*metres.T)
    return np.column_stack(Geod(ellps="WGS84").fwd(start[:, 0], start[:, 1], azimuth, distance)[:2])


def parse_numbers(text: str, count: int | None, example: str) -> list[float]:
    """A few typed numbers. A comma is a decimal mark only where semicolons or spaces part them.

    >>> parse_numbers("24.9,60.2", 2, ""), parse_numbers("24,9; 60,2", 2, ""), parse_numbers("1, 2, 1", None, "")
    ([24.9, 60.2], [24.9, 60.2], [1.0, 2.0, 1.0])
    """
    text = text.strip(" ()[]")
    parts = re.split(r"\s*;\s*|,?\s+", text)
    if len(parts) == 1 or (count and len(parts) < count):
        parts = text.split(",")
    values = [read_number(part.strip().replace(",", ".")) for part in parts]
    if None in values or len(values) != (count or len(values)):
        raise InputError(f"“{text[:40]}” is not {count or 'a list of'} numbers. Write it as {example}.")
    return [value for value in values if value is not None]


def parse_point(text: str) -> tuple[float, float]:
    """A point typed as x, y."""
    x, y = parse_numbers(text, 2, "x,y in metres: 300,-50")
    if max(abs(x), abs(y)) > 1e8:
        raise InputError(f"The point “{text[:40]}” is not on the Earth. Give x and y in metres.")
    return x, y


def parse_origin(text: str) -> Origin:
    """An origin typed as longitude, latitude."""
    longitude, latitude = parse_numbers(text, 2, "longitude, latitude: 24.94, 60.17")
    return Origin.checked(longitude=longitude, latitude=latitude)


def origin_text(origin: Origin | None) -> str:
    """An origin as `parse_origin` reads it."""
    return f"{origin.longitude!r}, {origin.latitude!r}" if origin else ""
