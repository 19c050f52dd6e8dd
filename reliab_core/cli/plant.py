"""`reliab plant`: the releases and scenarios of an equipment list."""

import argparse
from functools import partial
from pathlib import Path

from reliab_core.cli.common import Output, add_table_options, check_input, load
from reliab_core.cli.effects import add_substances_option, constants_of
from reliab_core.errors import InputError
from reliab_core.plant import Derived, derive_all, read_equipment, read_overrides, releases_table, scenarios_of
from reliab_core.plant.derivation import plant_warnings
from reliab_core.saving import save
from reliab_core.site import Constants, scenarios_table
from reliab_core.tables import to_csv, to_xlsx

QUESTIONS = {
    "pressure-is": "gauge|absolute, where an equipment list's header does not say",
    "relief-pressure-is": "gauge|absolute, likewise",
    "pressure-unit": "bar|kPa|MPa|psi and others, where a header gives none",
    "temperature-unit": "C|F|K, where a header gives none",
    "mass-unit": "kg|t|lb, where a header gives none",
    "diameter-unit": "mm|m|inches, where a header gives none",
    "flow-unit": "kg/s|kg/h|t/h and others, where a header gives none",
    "volume-unit": "m³|litres|bbl, where a header gives none",
    "area-unit": "m²|ft²|ha, where a header gives none",
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", help="equipment: name, type, x, y, substance, inventory, temperature and pressure")
    parser.add_argument("--scenarios", metavar="OUT", help="write the scenarios as a .csv or .xlsx table")
    parser.add_argument("--overrides", metavar="FILE", help="your own figures: equipment, case, figure and value")
    add_substances_option(parser)
    add_table_options(parser, QUESTIONS | {"origin": "LON,LAT of x = 0, y = 0", "coordinates": "metres|degrees"})


def load_plant(args: argparse.Namespace, constants: Constants) -> tuple[tuple[Derived, ...], list[str]]:
    """What follows from the command's equipment list, and the warnings about it."""
    items = load(args.file, partial(read_equipment, constants=constants), args, "equipment")
    overrides = load(args.overrides, read_overrides, args, "overrides") if args.overrides else ()
    for item in items:
        if link := item.isolating_system or item.leak_component:
            raise InputError(
                f"{Path(args.file).name}: “{item.name}” is linked to “{link}”. An isolation is automatic, remote or "
                "manual. For a system or a component, give this list with their files to `reliab study`."
            )
    derived = derive_all(items, overrides, constants)
    return derived, plant_warnings(derived, overrides)


def run(args: argparse.Namespace) -> Output:
    """Derive each item's cases."""
    args.shared = bool(args.substances or args.overrides)
    derived, warnings = load_plant(args, constants_of(args))
    check_input(args, args.scenarios)
    scenarios = scenarios_of(derived)
    if args.scenarios:
        table = scenarios_table(scenarios)
        save(
            args.scenarios, to_xlsx({"Scenarios": table}) if args.scenarios.lower().endswith(".xlsx") else to_csv(table)
        )
    releases = [
        {
            "equipment": one.item.name,
            "case": release.work.case,
            "hole": release.hole,
            "frequency": release.own_frequency,
            "release_rate": release.rate,
            "duration": release.duration,
            "flash_fraction": release.flashed,
        }
        for one in derived
        for release in one.releases
    ]
    listed = [{key: getattr(item, key) for key in ("name", "equipment", "kind", "frequency")} for item in scenarios]
    text = releases_table(derived).to_string(index=False, na_rep="", float_format="{:.4g}".format)
    return Output({"releases": releases, "scenarios": listed}, f"{text}\nScenarios: {len(scenarios):,}", warnings)
