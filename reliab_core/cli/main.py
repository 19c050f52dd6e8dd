"""The entry point: it picks the subcommand, prints its output, and turns our errors into exit status 2."""

import argparse
import importlib
import io
import json
import math
import re
import sys
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from reliab_core import __version__
from reliab_core.cli.common import Output, check_input, reading, warn
from reliab_core.errors import ReliabError
from reliab_core.tables import AmbiguityError, Question

# Each is a module beside this one with `configure` and `run`. Only the one that is called gets imported.
COMMANDS = {
    "app": "open the dashboard",
    "rates": "read a table of failure data",
    "system": "availability and importance of a system",
    "dependence": "integral reliability of a series-parallel network",
    "wear": "entropy of a wear scale or survey, and the forecast",
    "markov": "state probabilities of a Markov chain",
    "frame": "a building frame in an earthquake",
    "weather": "weather cases from a table or an hourly year",
    "effects": "concentration, heat or overpressure, and effect distances, in one weather",
    "plant": "releases and scenarios from an equipment list",
    "site": "territorial risk, zones and the F-N curve of a site",
    "fn": "an F-N curve from frequencies or an accident history",
    "study": "a whole linked study, and its reports",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run `reliab` and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    args = _parse(list(sys.argv[1:] if argv is None else argv))
    try:
        output: Output = args.run(args)
        if "column" in args:
            check_input(args)
    except AmbiguityError as error:
        warn(f"error: {error}\nSettle it with {_cure(error.question, args)}")
        return 2
    except ReliabError as error:
        warn(f"error: {error}")
        return 2
    warnings = list(dict.fromkeys([*reading(args).warnings, *output.warnings]))
    for warning in warnings:
        warn(f"warning: {warning}")
    told = {"notes": reading(args).notes, "warnings": warnings}
    data = output.data | {key: lines for key, lines in told.items() if key not in output.data and lines}
    with suppress(BrokenPipeError):  # The reader, such as `head`, has seen enough.
        print(json.dumps(_plain(data), allow_nan=False) if args.json else output.text, flush=True)
    return 0


def _cure(question: Question, args: argparse.Namespace) -> str:
    """The option that takes the answer. Not every command has a flag for each question."""
    flag = question.option.split()[0].removeprefix("--")
    has_flag = f"answer:{flag}" in args or flag.replace("-", "_") in args
    return question.option if has_flag else question.general_option


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="reliab", description="Risk studies, from failure rates to lives at risk.")
    parser.add_argument("--version", action="version", version=f"reliab {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if argv[:1] == [name]:
            module = importlib.import_module(f"reliab_core.cli.{name}")
            module.configure(command)
            command.add_argument("--json", action="store_true", help="print one JSON object")
            command.set_defaults(run=module.run)
    # argparse would take the value in "--at -300,0" for an option.
    joined: list[str] = []
    for word in argv:
        if joined and re.match(r"-[\d.]", word) and re.fullmatch(r"--[\w-]+", joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return parser.parse_args(joined)


def _plain(value: object) -> object:
    """JSON's own types, with null for a figure that is undefined or infinite."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
