"""Every generic figure that turns equipment into scenarios, with its source. A user can replace any of them."""

import math
from typing import NamedTuple


class Figure(NamedTuple):
    """`checked` says whether it was read in public code or notes that cite the source; the books were not at hand."""

    value: float
    unit: str
    source: str
    checked: bool = False

    @property
    def most(self) -> float:
        """The largest value that makes sense."""
        return 1.0 if self.unit == "share" else math.inf

    @property
    def may_be_zero(self) -> bool:
        """Whether a value of 0 makes sense."""
        return self.unit == "share" or self.unit.startswith("per")

    @property
    def origin(self) -> str:
        """The source, with a word on whether it was checked."""
        return self.source if self.checked or self.source == OWN else f"{self.source}, from memory and not checked"


OWN, _PURPLE, _BEVI, _YELLOW = "our own choice", "Purple Book", "Bevi manual", "Yellow Book"
VESSEL_CASES, LINE_CASES = ("all at once", "all in 10 min", "hole"), ("full bore", "leak")
TUBE_CASES = ("ten tubes break", "one tube breaks", "one tube leaks")
BANDS = ("small", "medium", "large")


def _row(name: str, parts: tuple[str, ...], values: tuple[float, ...], *about: object) -> dict[str, Figure]:
    return {f"{name}: {part}": Figure._make((value, *about)) for part, value in zip(parts, values, strict=False)}


_YEARLY, _BY_METRE = "per year", "per metre and year"
FREQUENCIES = {
    **_row("pressure vessel", VESSEL_CASES, (5e-7, 5e-7, 1e-5), _YEARLY, f"{_PURPLE}, table 3.3", True),
    **_row("process vessel", VESSEL_CASES, (5e-6, 5e-6, 1e-4), _YEARLY, _BEVI, True),
    **_row("atmospheric tank", VESSEL_CASES, (5e-6, 5e-6, 1e-4), _YEARLY, _PURPLE, False),
    **_row("heat exchanger", VESSEL_CASES, (5e-5, 5e-5, 1e-3), _YEARLY, _PURPLE, False),
    **_row("tubes", TUBE_CASES, (1e-5, 1e-3, 1e-2), _YEARLY, _PURPLE, False),
    **_row("tubes in a strong shell", TUBE_CASES, (1e-6,), _YEARLY, _PURPLE, False),
    **_row("pipe under 75 mm", LINE_CASES, (1e-6, 5e-6), _BY_METRE, _BEVI, True),
    **_row("pipe of 75 to 150 mm", LINE_CASES, (3e-7, 2e-6), _BY_METRE, _BEVI, True),
    **_row("pipe over 150 mm", LINE_CASES, (1e-7, 5e-7), _BY_METRE, _BEVI, True),
    **_row("pump", LINE_CASES, (1e-4, 5e-4), _YEARLY, _PURPLE, True),
    **_row("canned pump", LINE_CASES, (1e-5, 5e-5), _YEARLY, _PURPLE, False),
    **_row("compressor", LINE_CASES, (1e-4, 4.4e-3), _YEARLY, _BEVI, False),
    **_row("relief valve", ("opens",), (2e-5,), _YEARLY, _PURPLE, False),
}
_IGNITION = f"{_PURPLE}, table 4.5"
FIGURES = FREQUENCIES | {
    "impact or error": Figure(5e-6, _YEARLY, _PURPLE, True),
    "least length of pipe": Figure(10, "m", _BEVI),
    "hole in a vessel": Figure(10, "mm", _PURPLE, True),
    "leak over the diameter": Figure(0.1, "factor", _BEVI, True),
    "largest leak": Figure(50, "mm", _BEVI, True),
    "diameter of a tube": Figure(20, "mm", OWN),
    "discharge coefficient of a hole": Figure(0.62, "factor", _PURPLE),
    "discharge coefficient of a full bore": Figure(1, "factor", _PURPLE),
    "full bore over a pump's flow": Figure(1.5, "factor", _PURPLE),
    "longest release": Figure(1800, "s", _PURPLE, True),
    **_row("closing time", ("automatic", "remote", "manual"), (120, 600, 1800), "s", _PURPLE, False),
    **_row("isolation fails", ("automatic", "remote", "manual"), (0.001, 0.01, 0.01), "share", _PURPLE, False),
    "least depth of a pool": Figure(5, "mm", _BEVI),
    "pool over the bund after a burst": Figure(1.5, "factor", _BEVI),
    "wind over a pool": Figure(5, "m/s", OWN),
    "Schmidt number": Figure(0.8, "factor", _YELLOW, True),
    "time over which boiling is averaged": Figure(60, "s", OWN),
    "conductivity of the ground": Figure(1.3, "W/m K", _YELLOW),
    "diffusivity of the ground": Figure(5.9e-7, "m²/s", _YELLOW),
    **_row("direct ignition, low reactivity", BANDS, (0.02, 0.04, 0.09), "share", _IGNITION, True),
    **_row("direct ignition, higher reactivity", BANDS, (0.2, 0.5, 0.7), "share", _IGNITION, True),
    "direct ignition, liquid": Figure(0.065, "share", _IGNITION, True),
    "direct ignition, flash point of 21 to 55 °C": Figure(0.01, "share", _BEVI),
    "delayed ignition": Figure(1, "share", f"{_PURPLE}'s free-field rule, read on the safe side", True),
    "explosions among cloud fires": Figure(0.4, "share", _PURPLE, True),
    "fireballs among ignited bursts": Figure(0.7, "share", _PURPLE, True),
    "burst over relief pressure": Figure(1.21, "factor", _PURPLE, True),
    "blast yield": Figure(0.03, "factor", OWN),
}
OF_A_CASE = {
    "frequency": Figure(0, _YEARLY, ""),
    "hole": Figure(0, "mm", ""),
    "release rate": Figure(0, "kg/s", ""),
    "duration": Figure(0, "s", ""),
    "flash fraction": Figure(0, "share", ""),
    "airborne share": Figure(0, "share", ""),
    "pool area": Figure(0, "m²", ""),
    "cloud rate": Figure(0, "kg/s", ""),
    "direct ignition": Figure(0, "share", ""),
    "exploding mass": Figure(0, "kg", ""),
}
"""The figures that are worked out for each case, and that a user can replace too."""
