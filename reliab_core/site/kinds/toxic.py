"""A release of toxic gas."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.dense import DenseCloud, DenseFootprint
from reliab_core.site.consequence.plume import NEAREST, Plume, Probit, ToxicPlume
from reliab_core.site.consequence.shapes import Smooth
from reliab_core.site.constants import AIR_MOLAR_MASS, ZERO_CELSIUS, Constants, gas_density
from reliab_core.site.kinds.base import Effect, ScenarioKind, Weathered, gas_levels
from reliab_core.site.substances import Substance

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario

_FITTED_RANGE = 10_000
_LONGEST = 1e7
_GAS_CONSTANT = 8314.46


def _substance(scenario: Scenario, constants: Constants) -> Substance:
    return constants.substance(scenario.substance or "")


def _plume(scenario: Scenario, constants: Constants, condition: Condition) -> Plume:
    spread = constants.spread(scenario.terrain, condition.stability)
    return Plume(scenario.flow[0], condition.speed, spread, scenario.height, constants.receptor_height)


def _heat(scenario: Scenario, substance: Substance, kelvin: float) -> float:
    """What turns the release into vapour at the air's temperature, in J/kg."""
    if scenario.source == "flashing":
        return 1e3 * (substance.flashing_heat or substance.figures("heat_of_vaporisation")[0])
    if scenario.source == "gas" or (boiling := substance.figures("boiling_point")[0]) >= kelvin:
        return 0.0
    gamma, molar_mass = substance.figures("gamma", "molar_mass")
    return gamma / (gamma - 1) * _GAS_CONSTANT / molar_mass * (kelvin - boiling)


def _cloud(scenario: Scenario, constants: Constants, condition: Condition) -> tuple[DenseCloud, float]:
    """The cloud, and its vapour's density."""
    substance, (rate, seconds) = _substance(scenario, constants), scenario.flow
    molar_mass = substance.figures("molar_mass")[0]
    density = gas_density(molar_mass, condition.kelvin)
    cloud = DenseCloud(
        volume=max(rate * min(seconds, _LONGEST) / density, 1e-30),
        seconds=min(max(seconds, 1), _LONGEST),
        molar_mass=molar_mass,
        heat=_heat(scenario, substance, condition.kelvin),
        flashing=scenario.source == "flashing",
        size=scenario.source_size,
        height=scenario.height,
        speed=condition.speed,
        kelvin=condition.kelvin,
        spread=constants.spread(scenario.terrain, condition.stability),
        constants=constants,
    )
    return cloud, density


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Smooth:
    probit = Probit.of(_substance(scenario, constants), condition.kelvin)
    if scenario.source:
        return DenseFootprint(*_cloud(scenario, constants, condition), probit)
    return ToxicPlume(
        _plume(scenario, constants, condition), probit, min(scenario.flow[1] / 60, constants.toxic_exposure)
    )


def _effect(scenario: Scenario, constants: Constants, condition: Condition) -> Effect:
    substance = _substance(scenario, constants)

    def ppm(x: Floats, y: Floats, z: Floats) -> Floats:
        if scenario.source:
            return 1e6 * _cloud(scenario, constants, condition)[0].fraction(x, y, z)
        plume, found = _plume(scenario, constants, condition), np.zeros(len(x))
        for height in np.unique(z).tolist():
            found[z == height] = replace(plume, receptor=height).log_concentration(np.maximum(x, NEAREST), y)[
                z == height
            ]
        return np.asarray(
            np.minimum(np.exp(found) * (x > 0) / gas_density(substance.figures("molar_mass")[0], condition.kelvin), 1e6)
        )

    return Effect("concentration", ppm, gas_levels(substance))


def _weather(scenario: Scenario, constants: Constants) -> tuple[str, ...]:
    by_volume = scenario.source or _substance(scenario, constants).unit == "ppm"
    return Condition._fields if by_volume else ("stability", "speed")


def dense_source(scenario: Scenario, constants: Constants) -> str:
    """The `source` that a passive release would likely have, if its cloud could be dense; else nothing."""
    if scenario.kind != "toxic" or scenario.source:
        return ""
    substance, kelvin = _substance(scenario, constants), constants.air_temperature + ZERO_CELSIUS
    liquefied = (substance.boiling_point or math.inf) < kelvin + 10 < (substance.critical_temperature or 0)
    if liquefied and substance.heat_of_vaporisation:
        return "flashing"
    return "gas" if (substance.molar_mass or 0) > AIR_MOLAR_MASS else ""


def _doubts(scenario: Scenario, constants: Constants, footprints: Weathered) -> Iterator[str]:
    if any(condition.speed < 1 for condition, _ in footprints):
        yield "some winds are below 1 m/s, where a steady plume does not hold."
    far = (shape for _, shape in footprints if shape.reach > _FITTED_RANGE)
    if any(shape.at(np.array([float(_FITTED_RANGE)]), np.zeros(1))[0] >= 0.01 for shape in far):
        yield "1% lethality reaches past 10 km, beyond the range of the plume's widths."
    if source := dense_source(scenario, constants):
        why = "is heavier than air" if source == "gas" else "makes a dense cloud if it escapes as a liquid"
        yield f"the gas {why}, but is modelled as a passive plume, which can be half too low. Give its source."
    if not scenario.source:
        return
    if _substance(scenario, constants).name == "hydrogen fluoride":
        yield "in field trials, this model's concentrations of hydrogen fluoride were 2 to 5 times too low."
    if scenario.terrain == "urban" or constants.roughness > 0.1:
        yield "the dense-gas model was fitted on smooth, open ground, and is not checked among buildings."
    if scenario.height > 2 and _cloud(scenario, constants, footprints[0][0])[0].buoyancy:
        yield "a heavy cloud would sink, but the model keeps it at its height. Put the release on the ground."


def _needs(scenario: Scenario, substance: Substance) -> None:
    if scenario.source or not substance.is_toxic:
        substance.figures("molar_mass")
    if scenario.source:
        _heat(scenario, substance, 400)


def _mistake(scenario: Scenario) -> str:
    if scenario.mass and not scenario.source and not (scenario.release_rate and scenario.duration):
        return "a mass needs a source: gas, flashing or pool. Give one, or a release rate and a duration"
    if scenario.mass and scenario.release_rate and scenario.source and not scenario.flow_agrees:
        return "its mass is not its release rate times its duration; give two of the three"
    lacks = [name for name in ("release_rate", "duration") if not getattr(scenario, name) and not scenario.mass]
    return f"the kind “toxic” needs {' and '.join(lacks).replace('_', ' ')}, or a mass; fill that in" if lacks else ""


KIND = ScenarioKind(
    title="toxic release",
    synonyms=r"toxic ?(?:release|plume|cloud|gas)|plume|токси\w*(?: \w+)?",
    required=("substance",),
    optional=("source", "release_rate", "duration", "mass", "source_size", "height", "terrain", "indoor_factor"),
    starter={"substance": "ammonia", "source": "flashing", "release_rate": 10, "duration": 10},
    inventory=(("release_rate", 1), ("mass", 1)),
    footprint=_footprint,
    effect=_effect,
    weather=_weather,
    doubts=_doubts,
    needs=_needs,
    mistake=_mistake,
    indoors=lambda constants: constants.toxic_indoors,
    sources=("Briggs", "Purple Book"),
    validity="With a source, the cloud may be dense, short or sudden. That formula has four constants that we fitted, "
    "and is no published model: on the trials that it was fitted to, four arcs in five are within a factor of two. It "
    "is for flat, open ground, 40 m to 11 km, with no jet momentum, rain-out or reaction. With no source it is a "
    "steady, passive plume, fitted from 100 m to 10 km, which for a dense cloud is about half too low.",
)
