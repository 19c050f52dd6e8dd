"""What an item holds, how fast it escapes, and how much of it reaches the air. SI units, with absolute pressures."""

import math
from typing import Literal, NamedTuple

from reliab_core.errors import InputError
from reliab_core.plant.equipment import Equipment
from reliab_core.plant.working import Working
from reliab_core.site.constants import ATMOSPHERE, GRAVITY, ZERO_CELSIUS
from reliab_core.site.substances import Substance
from reliab_core.wording import number

_GAS_CONSTANT = 8314.46
_NEAR = 0.05


class Contents(NamedTuple):
    """A substance as an item holds it. `remark` says what was assumed about it."""

    substance: Substance
    phase: Literal["gas", "flashing liquid", "liquid"]
    kelvin: float
    pressure: float
    density: float
    remark: str = ""


def contents_of(item: Equipment, substance: Substance) -> Contents:
    """A gas above the critical temperature or below the vapour pressure; else a liquid, which flashes if it is hot."""
    boiling, critical, molar_mass = substance.figures("boiling_point", "critical_temperature", "molar_mass")
    kelvin, typed = item.temperature, 1e5 * (item.pressure or 0)
    at = f"at {kelvin - ZERO_CELSIUS:.4g} °C, {substance.name}"
    if kelvin < min(0.7 * boiling, 180):
        raise InputError(f"{at} is frozen, or nearly. Check whether the temperature is in K or in °C")
    must_be_liquid = item.state == "liquid" or item.type in ("atmospheric tank", "pump", "canned pump")
    must_be_gas = item.state == "gas" or item.type in ("compressor", "relief valve")
    if kelvin >= critical and (must_be_liquid or not (typed or item.type == "relief valve")):
        cure = (
            "cannot be a liquid. Check the temperature and the type" if must_be_liquid else "needs a pressure. Give it"
        )
        raise InputError(f"{at} is above its critical temperature of {critical - ZERO_CELSIUS:.4g} °C, and {cure}")
    vapour = substance.vapour_pressure(kelvin) if kelvin < critical else math.inf
    pressure = max(typed or (vapour if kelvin < critical else 0), ATMOSPHERE)
    is_gas = pressure < vapour * (1 + _NEAR if must_be_gas else 1 - _NEAR) or item.type == "relief valve"
    boils = f"{at} has a vapour pressure of {number(vapour / 1e5)} bar abs"
    if item.type == "atmospheric tank" and vapour > 1.5 * ATMOSPHERE:
        raise InputError(f"{boils}, which no atmospheric tank holds. Check the temperature and the type")
    if item.type == "atmospheric tank":
        is_gas, pressure = False, max(typed, ATMOSPHERE)
    elif (must_be_liquid and is_gas) or (must_be_gas and not is_gas):
        raise InputError(
            f"{boils}, so at {number(pressure / 1e5)} bar abs it is a {'gas' if is_gas else 'liquid'}. "
            "Check the temperature, and whether the pressure is gauge or absolute"
        )
    if is_gas:
        if pressure < 1.001 * ATMOSPHERE and item.type != "relief valve":
            raise InputError(f"{at} is a gas at the air's own pressure, so none escapes. Check whether that is gauge")
        remark = (
            ""
            if must_be_gas or kelvin >= critical
            else f"{boils}, so it was taken as a gas. If it is a liquid, empty its pressure."
        )
        if pressure > 50e5 and substance.name != "hydrogen":
            remark = (
                "above 50 bar an ideal gas understates the rate: by a fifth for methane at 150 bar, and by half "
                "for ethylene at 80."
            )
        return Contents(substance, "gas", kelvin, pressure, pressure * molar_mass / (_GAS_CONSTANT * kelvin), remark)
    remark = (
        "its pressure is within 5% of the vapour pressure, so it was taken as a liquid."
        if typed and vapour > ATMOSPHERE and abs(typed / vapour - 1) < _NEAR
        else ""
    )
    flashes = kelvin > boiling and item.type != "atmospheric tank"
    return Contents(
        substance,
        "flashing liquid" if flashes else "liquid",
        kelvin,
        pressure,
        substance.liquid_density(kelvin),
        remark,
    )


def mass_flux(contents: Contents, head: float) -> float:
    """The flow in kg/s through each m² of an ideal hole, which for a liquid lies `head` metres below its surface.

    A gas gives √(2γ/(γ−1)·P·ρ·(r^(2/γ) − r^((γ+1)/γ))), where r is Pa/P or, if it is larger, the critical ratio. It is
    taken as ideal, which holds to about 50 bar. A liquid gives √(2ρ·(P − Pa + ρgh)), and flashes outside the hole. In a
    long pipe it flashes inside, and the true rate may be a fifth of this. Source: [Yellow Book].
    """
    pressure, density = contents.pressure, contents.density
    if contents.phase != "gas":
        return math.sqrt(2 * density * (pressure - ATMOSPHERE + density * GRAVITY * head))
    gamma = contents.substance.figures("gamma")[0]
    ratio = max(ATMOSPHERE / pressure, (2 / (gamma + 1)) ** (gamma / (gamma - 1)))
    return math.sqrt(2 * gamma / (gamma - 1) * pressure * density * (ratio ** (2 / gamma) - ratio ** (1 + 1 / gamma)))


def flash_fraction(contents: Contents) -> float:
    """χ = cp·(T − Tb)/Hv, from 0 to 1, for a liquid whose pressure is let go. Source: [Yellow Book]."""
    if contents.phase != "flashing liquid":
        return 0.0
    capacity, boiling, heat = contents.substance.figures("heat_capacity", "boiling_point", "heat_of_vaporisation")
    return min(capacity * (contents.kelvin - boiling) / heat, 1)


def airborne_share(flashed: float) -> float:
    """The vapour and spray: 2χ below χ = 0.1, and then (0.8χ − 0.028)/0.26 up to 1. Source: [Purple Book]."""
    return 2 * flashed if flashed < 0.1 else min((0.8 * flashed - 0.028) / 0.26, 1)


def pool_flux(contents: Contents, diameter: float, ground: float, work: Working) -> float:
    """The vapour in kg/m²s off a pool on ground at so many kelvins: the larger of evaporation and boiling.

    Mackay and Matsugu's evaporation is k·M·Pv/(RT), with k = 0.004786·u^0.78·D^−0.11·Sc^−0.67. Boiling on concrete has
    the mean 2λ·ΔT/(Hv·√(πat)) over its first t seconds. The pool neither cools nor soaks away. Source: [Yellow Book].
    """
    substance = contents.substance
    boiling, molar_mass, heat = substance.figures("boiling_point", "molar_mass", "heat_of_vaporisation")
    kelvin = min(contents.kelvin, boiling)
    transfer = (
        0.004786 * work.generic("wind over a pool") ** 0.78 * diameter**-0.11 * work.generic("Schmidt number") ** -0.67
    )
    flux: float = transfer * molar_mass * substance.vapour_pressure(kelvin) / (_GAS_CONSTANT * kelvin)
    if boiling >= ground:
        return flux
    depth = math.sqrt(
        math.pi * work.generic("diffusivity of the ground") * work.generic("time over which boiling is averaged")
    )
    return max(flux, 2 * work.generic("conductivity of the ground") * (ground - boiling) / (1e3 * heat * depth))
