"""`reliab effects`: each scenario's concentration, heat or overpressure in one weather, and its effect distances."""

import argparse
from functools import partial
from typing import Any

import numpy as np

from reliab_core.cli.common import Output, add_table_options, load, number_argument
from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.site import Constants, read_scenarios
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.shapes import Aimed
from reliab_core.site.constants import CLASSES, ZERO_CELSIUS
from reliab_core.site.effects import UNITS, Accident
from reliab_core.site.geography import parse_numbers
from reliab_core.site.io.record_tables import SUBSTANCES
from reliab_core.wording import number

_SETTINGS = {
    "humidity": ("humidity", "H", "relative humidity, as a fraction"),
    "roughness": ("roughness", "M", "the ground's roughness length, for a toxic release with a source"),
    "averaging": ("averaging_time", "S", "averaging time, of at least 20 s; by default the release's own, up to 600 s"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", help="scenarios, as for `site`; frequencies are not needed")
    parser.add_argument("--wind-speed", metavar="U", type=number_argument, default=5.0, help="m/s at 10 m, toward +x")
    parser.add_argument("--stability", metavar="C", type=str.upper, choices=CLASSES, default="D", help="Pasquill class")
    parser.add_argument("--air-temperature", metavar="K", type=number_argument, default=288.15, help="in kelvins")
    for flag, (_, name, about) in _SETTINGS.items():
        parser.add_argument(f"--{flag}", metavar=name, type=number_argument, help=about)
    parser.add_argument("--at", metavar="X,Y[,Z]", action="append", default=[], help="a point on the site, in metres")
    add_substances_option(parser)
    add_table_options(parser, {"origin": "LON,LAT of x = 0, y = 0", "coordinates": "metres|degrees"})


def run(args: argparse.Namespace) -> Output:
    """Run each scenario's model."""
    if not 180 <= args.air_temperature <= 335:
        raise InputError("--air-temperature is in kelvins, from 180 to 335. For 15 °C, give 288.15.")
    if not 0.1 <= args.wind_speed <= 100:
        raise InputError("--wind-speed must be from 0.1 to 100 m/s.")
    args.shared = bool(args.substances)
    given = {field: vars(args)[flag] for flag, (field, *_) in _SETTINGS.items() if vars(args)[flag] is not None}
    constants = constants_of(args).replace(**given)
    condition = Condition(args.stability, args.wind_speed, args.air_temperature - ZERO_CELSIUS)
    points = np.array([_point(text) for text in args.at]).reshape(-1, 3)
    effects, lines, warnings = {}, [], []
    for scenario in load(args.file, partial(read_scenarios, constants=constants, harmless=True), args, "scenarios"):
        accident = Accident(scenario, constants, condition)
        found = _at(accident, points)
        lines += [scenario.name, *(f"  {reach.title}: {number(reach.distance)} m" for reach in accident.distances)]
        for index, text in enumerate(args.at):
            values = (f"{key} {number(row[index])} {UNITS.get(key, '')}".strip() for key, row in found.items())
            lines.append(f"  at ({text}): {', '.join(values)}")
        effects[scenario.name] = found | {"distances": [reach._asdict() for reach in accident.distances]}
        doubts = (
            scenario.model.doubts(scenario, constants, [(condition, accident.footprint)])
            if accident.footprint
            else ["its substance has no probit, so it has no lethality."]
        )
        warnings += [f"“{scenario.name}”: {doubt}" for doubt in doubts]
    return Output({"effects": effects}, "\n".join(lines), warnings)


def _point(text: str) -> list[float]:
    numbers = list(parse_numbers(text, None, "--at 300,0,1.5"))
    if len(numbers) not in (2, 3) or min(numbers[2:], default=0) < 0 or max(map(abs, numbers)) > 1e8:
        raise InputError(f"--at {text}: give x and y, and perhaps a height of 0 or more, as in --at 300,0,1.5.")
    return [*numbers, 0.0][:3]


def _at(accident: Accident, points: Floats) -> dict[str, Any]:
    scenario = accident.scenario
    east, north = (scenario.route.x[0], scenario.route.y[0]) if scenario.route else (scenario.x, scenario.y)
    x, y = points[:, 0] - east, points[:, 1] - north
    if isinstance(accident.footprint, Aimed):
        x, y = accident.footprint.turned(x, y)
    found = {"lethality": accident.lethality(x, y) if len(x) else x}
    if effect := accident.effect:
        found[effect.quantity] = effect.at(x, y, points[:, 2]) if len(x) else x
    return found


def add_substances_option(parser: argparse.ArgumentParser) -> None:
    """Let a command take the user's own substances."""
    parser.add_argument("--substances", metavar="FILE", help="more substances, or other properties for built-in ones")
    parser.add_argument("--probit-unit", dest="answer:probit-unit", metavar="X", help="mg/m3|ppm, where it gives none")


def constants_of(args: argparse.Namespace) -> Constants:
    """The built-in constants, with the substances that `add_substances_option` gathered."""
    more = load(args.substances, SUBSTANCES.read, args, "substances") if args.substances else ()
    return Constants().with_substances(more)
