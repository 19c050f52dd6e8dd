"""An item's loss-of-containment (LOC) cases, each with its frequency, rate and duration. Source: [Purple Book]."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reliab_core.errors import InputError
from reliab_core.plant.discharge import Contents, flash_fraction, mass_flux
from reliab_core.plant.equipment import ISOLATIONS, LINES, Equipment, Override
from reliab_core.plant.generic import FREQUENCIES
from reliab_core.plant.working import Working

_TEN_MINUTES = 600


@dataclass(frozen=True)
class Release:
    """One case, or where isolation splits it, the `share` of it in which that worked or failed.

    `frequency` is the whole case's, a year. The hole is in mm, the rate in kg/s and the duration in seconds; a burst
    has none of them. A `component` stands in for the frequency, and a `system` for the share.
    """

    case: str
    frequency: float
    hole: float | None
    rate: float | None
    duration: float
    mass: float
    flashed: float
    work: Working
    isolated: bool | None = None
    share: float = 1.0
    component: str | None = None
    system: str | None = None

    @property
    def own_frequency(self) -> float | None:
        """Its frequency a year, unless a link decides that."""
        return None if self.component or self.system else self.frequency * self.share


def _family(item: Equipment) -> str:
    if item.type == "pipe":
        size = item.diameter or 0
        return "pipe under 75 mm" if size < 75 else "pipe of 75 to 150 mm" if size <= 150 else "pipe over 150 mm"
    return item.side if item.type == "heat exchanger" and item.side and item.side != "shell" else item.type


def releases_of(item: Equipment, contents: Contents, overrides: Sequence[Override]) -> Iterator[Release]:
    """The rate stays at its first value, which errs on the safe side."""
    family = _family(item)
    cases = [name.partition(": ")[2] for name in FREQUENCIES if name.startswith(f"{family}: ")]
    for case in cases:
        component = item.leak_component if case == cases[-1] else None
        whole = _release(item, contents, case, Working(case, overrides), component)
        if item.type not in LINES or not item.isolation:
            yield whole
            continue
        cut, uncut = (
            _release(item, contents, case, Working(f"{case}, {words}", overrides), component, isolated)
            for words, isolated in (("isolated", True), ("not isolated", False))
        )
        yield from (cut, uncut) if cut.duration < uncut.duration else (whole,)


def _frequency(item: Equipment, case: str, work: Working) -> float:
    frequency = work.generic(f"{_family(item)}: {case}")
    if item.type == "pipe":
        frequency *= work.noted("length", max(item.metres, work.generic("least length of pipe")), "m", "the list")
    if item.impact and case in ("all at once", "all in 10 min"):
        frequency += work.generic("impact or error")
    return work.worked("frequency", frequency * item.count, f"those above, for a count of {item.count:g}")


def _hole(item: Equipment, case: str, work: Working) -> float:
    if case == "hole":
        return work.generic("hole in a vessel")
    bore = work.generic("diameter of a tube") if "tube" in case else item.diameter or 0
    if "leak" in case:
        return min(work.generic("leak over the diameter") * bore, work.generic("largest leak"))
    return bore * math.sqrt(10) if case == "ten tubes break" else bore


def _rate(item: Equipment, contents: Contents, case: str, work: Working) -> tuple[float | None, float]:
    """The hole, and the rate through it."""
    if case == "opens":
        return None, work.worked("release rate", item.release_rate or 0, "the list")
    if case == "all in 10 min":
        return None, work.worked("release rate", (item.inventory or 0) / _TEN_MINUTES, "the inventory over 600 s")
    hole = work.worked("hole", _hole(item, case, work), "the case, and the diameter")
    is_bore = case == "full bore" or "break" in case
    rate = work.generic(f"discharge coefficient of a {'full bore' if is_bore else 'hole'}")
    rate *= math.pi / 4 * (hole / 1e3) ** 2 * mass_flux(contents, item.liquid_head)
    if not rate:
        raise InputError("with no pressure and no liquid head, nothing escapes. Give one of them")
    if item.flow and case == "full bore":
        rate = min(rate, work.generic("full bore over a pump's flow") * item.flow)
    return hole, work.worked(
        "release rate", rate, f"Yellow Book, for a {contents.phase} at {contents.pressure / 1e5:.4g} bar abs"
    )


def _release(
    item: Equipment, contents: Contents, case: str, work: Working, component: str | None, isolated: bool | None = None
) -> Release:
    frequency, flashed = 0.0 if component else _frequency(item, case, work), flash_fraction(contents)
    hole, rate = (None, None) if case == "all at once" else _rate(item, contents, case, work)
    if contents.phase == "flashing liquid":
        flashed = work.worked("flash fraction", flashed, "cp·(T − Tb)/Hv")
    if rate is None:
        return Release(case, frequency, None, None, 0.0, item.inventory or 0, flashed, work)
    duration, how = (
        min((item.inventory or math.inf) / rate, work.generic("longest release")),
        "until the inventory is gone",
    )
    share, system = 1.0, item.isolating_system if isolated is not None else None
    manner = item.isolation if item.isolation in ISOLATIONS else ISOLATIONS[0]
    if isolated is not None and not system:
        fails = work.generic(f"isolation fails: {manner}")
        share = 1 - fails if isolated else fails
    if isolated:
        held = math.pi / 4 * ((item.diameter or 0) / 1e3) ** 2 * item.metres * contents.density
        closing = item.closing_time or work.generic(f"closing time: {manner}")
        duration, how = (
            min(duration, closing + held / rate),
            f"{closing:g} s to close, and {held:.4g} kg in the section",
        )
    duration = work.worked("duration", duration, how)
    return Release(
        case, frequency, hole, rate, duration, rate * duration, flashed, work, isolated, share, component, system
    )
