"""`reliab markov`: the state probabilities of any chain."""

import argparse
import csv
from functools import partial
from typing import get_args

from reliab_core.cli.common import Output, add_table_options, load, number_argument
from reliab_core.errors import InputError
from reliab_core.markov import TimeUnit, analyse_chain, read_chain, states_table
from reliab_core.wording import number, quoted


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", help="transitions: from, to, rate. The first “from” is the start")
    parser.add_argument("--time", type=number_argument, required=True, metavar="T", help="in the unit of the rates")
    parser.add_argument("--failed", metavar="A,B", help="the failed states; by default those with no way out")
    add_table_options(parser, {"time-unit": "the unit of --time, if not that of the rates, and of a bare “rate”"})


def run(args: argparse.Namespace) -> Output:
    """Solve the chain at one time and in the long run."""
    unit = vars(args)["answer:time-unit"]
    if unit not in (None, *get_args(TimeUnit)):
        raise InputError(f"“{unit}” is not a unit of time. Choose among {quoted(get_args(TimeUnit))}.")
    chain, warnings = load(args.file, partial(read_chain, unit=unit), args), []
    if args.failed is not None:
        chain = chain.replace(failed=_names(args.failed, chain.states))
    elif chain.failed:
        warnings.append(f"the states with no way out, {quoted(chain.failed)}, were taken as failed; see --failed.")
    result = analyse_chain(chain.replace(time=args.time))
    data = {
        "states": result.states,
        **result.history.indicators,
        "time_unit": chain.time_unit,
        "steady_state": dict(zip(chain.states, result.steady, strict=True)),
        "mean_time_to_failure": result.mean_time_to_failure,
        "ever_failed": result.ever_failed,
    }
    lines = [
        result.sentence,
        states_table(result).to_string(index=False, float_format="{:.6g}".format),
        *(f"{name}: {value:.10g}" for name, value in result.history.indicators.items()),
        f"mean time to the first failure: {number(result.mean_time_to_failure, 4)} {chain.time_unit}",
    ]
    return Output(data, "\n".join(lines), [*warnings, *result.warnings])


def _names(text: str, states: tuple[str, ...]) -> tuple[str, ...]:
    parts = [text] if text in states else next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True))
    return tuple(dict.fromkeys(filter(None, map(str.strip, parts))))
