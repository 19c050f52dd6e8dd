"""`reliab site`: territorial risk, its zones, and with people the F-N curve."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from reliab_core.cli.common import Output, add_table_options, check_input, load, reading, source_at
from reliab_core.cli.effects import add_substances_option, constants_of
from reliab_core.cli.fn import curve_json, curve_text
from reliab_core.cli.plant import QUESTIONS, load_plant
from reliab_core.cli.weather import WEATHER_QUESTIONS
from reliab_core.errors import InputError
from reliab_core.plant import scenarios_of
from reliab_core.plant.io.tables import is_equipment
from reliab_core.saving import save
from reliab_core.site import (
    RiskMap,
    Site,
    fn_curve,
    map_warnings,
    read_population,
    read_scenarios,
    read_weather,
    risk_map,
    scenario_outcomes,
    site_warnings,
    zones_table,
)
from reliab_core.site.geography import parse_numbers, parse_origin, parse_point
from reliab_core.site.individual.summary import risks_at
from reliab_core.site.individual.zones import zones
from reliab_core.site.io.exports import contours_geojson, grid_ascii, grid_csv
from reliab_core.site.model import MAX_CELLS
from reliab_core.site.warnings import far_apart
from reliab_core.wording import per_year, quoted

SITE_QUESTIONS = (
    WEATHER_QUESTIONS
    | QUESTIONS
    | {
        "origin": "LON,LAT of the point x = 0, y = 0, for files in longitude and latitude and for GeoJSON output",
        "coordinates": "metres|degrees, where x and y could be either",
        "crs": "the projection of a people's file that does not state it, such as EPSG:25832",
        "year": "which year's rows to take, where a people's file has several",
        "presence": "count|share: what the day and night columns of the people's file hold",
        "cell-size": "the side in metres of the cell over which each row of people is spread; 0 (points) by default",
        "shelter": "outdoors|customary (93%% indoors by day, 99%% at night), where the people's file does not say",
    }
)


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument(
        "file", help="scenarios: name, kind, frequency, x and y or a route, and the kind's parameters; or equipment"
    )
    parser.add_argument("--overrides", metavar="FILE", help="your own figures for an equipment list")
    parser.add_argument("--weather", metavar="FILE", help="a frequency table or an hourly year")
    parser.add_argument("--population", metavar="FILE", help="people: a table or GeoJSON")
    parser.add_argument("--at", metavar="X,Y", action="append", default=[], help="a point at which to give the risk")
    parser.add_argument("--extent", metavar="X0,Y0,X1,Y1", help="the map's corners; by default it follows the hazards")
    parser.add_argument("--cells", metavar="N", type=int, default=200, help=f"cells a side, up to {MAX_CELLS}")
    parser.add_argument("--map", metavar="OUT", help="write the grid (.csv or .asc) or the contours (.geojson)")
    add_substances_option(parser)
    add_table_options(parser, SITE_QUESTIONS)


def run(args: argparse.Namespace) -> Output:
    """Sum the scenarios over the weather and the people."""
    points = list(map(parse_point, args.at))
    site = _site(args)
    check_input(args, args.map)
    if gap := far_apart(site):
        raise InputError(f"{Path(args.population).name}: {gap} If the file has a projection, give --origin LON,LAT.")
    export = _exporter(args.map, site) if args.map else None
    frequencies = site.typed_frequencies()
    risks, whole = risks_at(site, frequencies, points), risk_map(site, frequencies)
    keys = ("level", "area", "equivalent_radius", "cut")
    data: dict[str, Any] = {
        "risk_at": risks,
        "zones": [{key: getattr(zone, key) for key in keys} for zone in zones(whole)],
        "extent": whole.extent,
    }
    lines = [f"Risk at ({x:g}, {y:g}): {per_year(risk)}" for (x, y), risk in zip(points, risks, strict=True)]
    lines.append(zones_table(whole).to_string(index=False, float_format="{:.4g}".format))
    if args.population:
        curve = fn_curve((outcomes, frequencies[name]) for name, outcomes in scenario_outcomes(site).items())
        data |= curve_json(curve)
        lines.append(curve_text(curve))
    if export:
        save(args.map, export(whole))
    return Output(data, "\n".join(lines), (*site_warnings(site), *map_warnings(whole)))


def _site(args: argparse.Namespace) -> Site:
    origin = vars(args)["answer:origin"]
    site = Site.checked(
        cells=args.cells,
        extent=args.extent and parse_numbers(args.extent, 4, "--extent -500,-500,500,500"),
        origin=origin and parse_origin(origin),
    )
    args.shared = bool(args.weather or args.population or args.substances or args.overrides)
    constants = constants_of(args)
    if args.overrides or is_equipment(source_at(args, args.file), args.sheet):
        derived, warnings = load_plant(args, constants)
        scenarios = scenarios_of(derived)
        reading(args).warnings += warnings
    else:
        scenarios = load(args.file, partial(read_scenarios, constants=constants), args, "scenarios")
    if unknown := [scenario.name for scenario in scenarios if scenario.frequency is None]:
        raise InputError(f"{Path(args.file).name}: there is no frequency for {quoted(unknown)}. Give one, per year.")
    return site.replace(
        scenarios=scenarios,
        constants=constants,
        weather=load(args.weather, read_weather, args, "weather") if args.weather else None,
        population=load(args.population, read_population, args, "people") if args.population else site.population,
    )


def _exporter(path: str, site: Site) -> Callable[[RiskMap], bytes]:
    formats: dict[str, Callable[[RiskMap], bytes]] = {
        ".csv": grid_csv,
        ".asc": grid_ascii,
        ".geojson": partial(contours_geojson, origin=site.origin),
    }
    if (suffix := Path(path).suffix.lower()) not in formats:
        raise InputError(f"{path}: the map's format follows its extension. End the name with .csv, .asc or .geojson.")
    return formats[suffix]
