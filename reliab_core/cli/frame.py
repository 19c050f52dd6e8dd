"""`reliab frame`: a building frame in an earthquake, from its storeys."""

import argparse
from pathlib import Path

from reliab_core.cli.common import Output, add_table_options, load, number_argument
from reliab_core.frames import (
    INTENSITIES,
    SCREENING,
    SOILS,
    Frame,
    analyse_frame,
    read_hazard,
    read_storeys,
    storey_results_table,
)
from reliab_core.wording import listed, number, per_year

_QUESTIONS = {
    "site": "which site of an OpenQuake export, counting from 1",
    "investigation-time": "the years to which probabilities of exceedance refer, where the file does not say",
    "first-row": "ground|top: which storey comes first, where the storeys' labels leave it open",
    "mass-unit": "t|kg|kN, where a header gives none",
    "ei-unit": "such as kN·m², where a header gives none",
    "moment-unit": "such as kN·m, where a header gives none",
    "pga-unit": "g|%%g|m/s²|cm/s², where a header gives none",
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", help="storeys from the ground up: mass, height, ei, moment_top, moment_bottom")
    shaking = parser.add_mutually_exclusive_group(required=True)
    shaking.add_argument("--pga", type=number_argument, metavar="G", help="peak ground acceleration, in g")
    shaking.add_argument("--intensity", type=int, choices=INTENSITIES, help="MSK-64, taken as 0.1, 0.2 or 0.4 g")
    parser.add_argument("--duration", type=number_argument, default=15.0, metavar="S", help="in seconds; 15 by default")
    parser.add_argument("--soil", choices=SOILS, default="firm", help="firm by default")
    parser.add_argument("--hazard", metavar="FILE", help="pga and annual_rate, or an OpenQuake export")
    parser.add_argument(
        "--dispersion", type=number_argument, default=0.4, metavar="B", help="widens the fragility; 0.4 by default"
    )
    add_table_options(parser, _QUESTIONS)


def run(args: argparse.Namespace) -> Output:
    """Generate the frame's chain, and solve it."""
    args.shared = bool(args.hazard)
    frame = Frame.checked(
        name=Path(args.file).stem or "frame",
        storeys=load(args.file, read_storeys, args),
        soil=args.soil,
        duration=args.duration,
        pga=INTENSITIES[args.intensity] if args.intensity else args.pga,
        dispersion=args.dispersion,
        hazard=load(args.hazard, read_hazard, args, "hazard") if args.hazard else None,
    )
    result = analyse_frame(frame)
    data = {
        "states": result.states,
        **result.history.indicators,
        "periods": result.periods,
        "median_pga": result.median_pga,
        "widened_failure": result.widened_failure,
        "mean_time_to_mechanism": result.mean_time_to_mechanism,
        "first_storey": result.first_storey,
    }
    lines = [
        result.sentence,
        f"median PGA at a mechanism: {number(result.median_pga)} g",
        f"periods: {listed(map(number, result.periods), 12)} s",
        "the chain alone, before widening:",
        *(f"  {name}: {value:.6g}" for name, value in result.history.indicators.items()),
        f"  mean time to a mechanism: {number(result.mean_time_to_mechanism)} s",
        storey_results_table(result).to_string(index=False, na_rep="-", float_format="{:.3g}".format),
        SCREENING,
    ]
    if result.annual_frequency is not None:
        data |= {"annual_frequency": result.annual_frequency, "chance_in_50_years": result.chance_in_50_years}
        lines.insert(1, f"frequency of a mechanism: {per_year(result.annual_frequency)}")
    return Output(data, "\n".join(lines), result.warnings)
