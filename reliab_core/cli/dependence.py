"""`reliab dependence`: the integral reliability of a network's shape."""

import argparse

from reliab_core.cli.common import Output, number_argument
from reliab_core.dependence import integral_reliability
from reliab_core.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("expression", help='when the network works, such as "a & (b | c)"')
    parser.add_argument(
        "--lambda",
        dest="dependence",
        type=number_argument,
        default=1.0,
        metavar="X",
        help="from 0 (incompatible events) to 1 (independent, the default)",
    )


def run(args: argparse.Namespace) -> Output:
    """Give the three indicators."""
    if not 0 <= args.dependence <= 1:
        raise InputError(f"--lambda is {args.dependence:g}. Give a value from 0 to 1.")
    indicators = integral_reliability(args.expression, args.dependence)
    return Output(indicators, "\n".join(f"{name}: {value:.10g}" for name, value in indicators.items()))
