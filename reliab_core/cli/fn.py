"""`reliab fn`: an F-N curve from a table of frequencies or from a history of accidents."""

import argparse

import numpy as np

from reliab_core.cli.common import Output, add_table_options, load
from reliab_core.site import Band, FnCurve, History, read_fn
from reliab_core.site.societal.history import curve_table, history_band, history_sentence, observed_curve, table_curves
from reliab_core.wording import number, quoted

_SHOWN = 25
_QUESTIONS = {
    "years": "the years for which accidents were recorded; by default from the first year to the last",
    "table": "history|frequencies, where a file has both dates and frequencies",
    "vague": "leave-out: go on without the rows whose deaths are words, such as “yes” or “>5”",
    "deaths-in": "each|all: whether a row that stands for several accidents gives the deaths in each, or their sum",
    "frequencies": "own|cumulative: whether a frequency is that of its row, or of that many deaths or more",
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", help="date or year, and fatalities; or frequency and fatalities")
    add_table_options(parser, _QUESTIONS)


def run(args: argparse.Namespace) -> Output:
    """Give the curve and the expected deaths a year."""
    data = load(args.file, read_fn, args)
    if isinstance(data, History):
        curve, band = observed_curve(data), history_band(data)
        more = {"years": data.observed, "accidents": len(data.deaths), "limits": np.column_stack([band.low, band.high])}
        return Output(curve_json(curve) | more, f"{history_sentence(data)}\n{curve_text(curve, band)}")
    curves = table_curves(data)
    names = list(curves)
    text = "\n\n".join(f"{name}\n{curve_text(curve)}" for name, curve in curves.items())
    warnings = [f"The file has the curves {quoted(names)}. `fn` and `pll` are the first's."] if len(names) > 1 else []
    every = {"curves": {name: curve_json(curve) for name, curve in curves.items()}} if warnings else {}
    return Output(curve_json(curves[names[0]]) | every, text, warnings)


def curve_json(curve: FnCurve) -> dict[str, object]:
    """The keys that `fn` and `site` share."""
    return {"fn": curve.pairs(), "pll": curve.pll, "max_fatalities": curve.worst}


def curve_text(curve: FnCurve, band: Band | None = None) -> str:
    """A curve in a few lines: all its steps, or where they are many, F at round numbers."""
    lines = [
        f"Collective risk (PLL): {number(curve.pll, 4)} deaths a year. Worst case: {number(curve.worst, 4)} deaths."
    ]
    if len(curve.deaths) > _SHOWN and band is None:
        round_numbers = np.outer(10.0 ** np.arange(10), (1, 2, 5)).ravel()
        deaths = np.append(round_numbers[round_numbers < curve.worst], curve.worst)
        curve = FnCurve(deaths, curve.at(deaths), curve.pll, curve.worst)
    if len(curve.deaths):
        lines.append(curve_table(curve, band).to_string(index=False, float_format="{:.5g}".format))
    return "\n".join(lines)
