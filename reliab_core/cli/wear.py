"""`reliab wear`: the entropy of a scale and a survey, and the forecast."""

import argparse
from functools import partial
from typing import Any

from reliab_core.cli.common import Output, add_table_options, load
from reliab_core.wear import (
    AGES,
    SCALES,
    SURVIVORS,
    WearInputs,
    analyse_wear,
    bands_table,
    read_survey,
    repairs_table,
)


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", nargs="?", help="a survey: name, wear (%%), and optionally year_built or age")
    parser.add_argument("--scale", choices=SCALES, required=True, help="the bands of wear")
    parser.add_argument("--survey-year", type=int, metavar="Y", help="turns years built into ages")
    parser.add_argument("--horizon", type=int, default=20, metavar="YEARS", help="of the repairs; 20 by default")
    add_table_options(parser)


def run(args: argparse.Namespace) -> Output:
    """Give the entropy table and, with ages, the forecast."""
    inputs = WearInputs.checked(scale=SCALES[args.scale], survey_year=args.survey_year, horizon=args.horizon)
    if args.file:
        inputs = inputs.replace(survey=load(args.file, partial(read_survey, survey_year=args.survey_year), args))
    result = analyse_wear(inputs)
    data: dict[str, Any] = {"scale_entropy": result.scale_entropy}
    lines = [
        result.sentence,
        bands_table(result).to_string(index=False),
        f"entropy of the scale: {result.scale_entropy:.6f} bits",
    ]
    if result.counts:
        data |= {"counts": result.counts, "survey_entropy": result.survey_entropy, "due_now": result.due_now}
        lines.append(f"entropy of the survey: {result.survey_entropy:.6f} bits")
    if forecast := result.forecast:
        repairs = repairs_table(forecast, inputs.survey_year)
        by_age = zip(AGES.astype(int), forecast.probabilities, strict=True)
        data["forecast"] = [{"age": age, "probabilities": chances} for age, chances in by_age]
        data["repairs"] = repairs["newly need major repair"].to_numpy()
        lines += [
            f"half of the buildings pass 50% wear by the age of {forecast.ageing.repair_age:.0f} years",
            repairs.to_string(index=False, float_format="{:.1f}".format),
            SURVIVORS,
        ]
    return Output(data, "\n".join(lines), result.warnings)
