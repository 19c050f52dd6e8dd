"""`reliab weather`: the weather cases that a table or an hourly year gives."""

import argparse

from reliab_core.cli.common import Output, add_table_options, load
from reliab_core.site import read_weather, weather_table
from reliab_core.site.roses import rose_table, weather_sentence
from reliab_core.wording import counted

WEATHER_QUESTIONS = {
    "sectors": "the number of equal sectors, where a table lists too few directions; 16 for an hourly year",
    "calm-speed": "the speed in m/s at which calms count; 1 by default",
    "stability": "A to F: the class where the weather gives none; D by default",
    "wind-speed": "the speed in m/s where the weather gives none; 5 by default",
    "direction-unit": "degrees|sector-numbers|tens-of-degrees|radians, where all directions are small numbers",
    "speed-unit": "m/s|km/h|mph|knots|ft/s|“0.1 m/s”, where a header gives none",
}
_KEYS = ["direction", "stability", "speed", "probability"]


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", help="a frequency table, long or as a matrix; or an hourly year (TMY3, EPW or CSV)")
    add_table_options(parser, WEATHER_QUESTIONS)


def run(args: argparse.Namespace) -> Output:
    """List the cases as a site's risk will sum them, with day and night together."""
    weather = load(args.file, read_weather, args)
    table = weather_table(weather).iloc[:, : len(_KEYS)].set_axis(_KEYS, axis="columns")
    cases = table.groupby(_KEYS[:-1], as_index=False).sum().to_dict("records")
    lines = [
        f"{counted(len(cases), 'case')} in {counted(weather.sectors, 'sector')}. {weather_sentence(weather)}",
        "Percent of the time, by the direction that the wind comes from:",
        rose_table(weather, "stability").rename_axis(columns=None).to_string(float_format="{:.2f}".format),
    ]
    return Output({"cases": cases, "sectors": weather.sectors}, "\n".join(lines))
