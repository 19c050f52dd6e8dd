"""What the subcommands share: their output, and the options that settle what a file leaves open."""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from reliab_core.errors import InputError
from reliab_core.tables import Loaded, ReadOptions, Source, parse_number, row_list

T = TypeVar("T")

_TABLE_QUESTIONS = {
    "decimal": "point|comma: the decimal mark, where a number such as 1,234 leaves it open",
    "encoding": "the code page of a file that is not Unicode, such as windows-1251",
    "rate-unit": "per-hour|per-day|per-year|per-million-hours|fit, where a header gives none",
    "time-unit": "minutes|hours|days|years, where a header gives none",
    "length-unit": "m|km|ft|miles, where a header gives none",
    "power": "multiply|divide: what a power of ten beside a column's name, as in T·10³, does to its figures",
    "share-unit": "fraction|percent: how probabilities are stored",
}
RATE_QUESTIONS = {
    "outage-unit": "fraction|percent: how an outage rate is stored",
    "exposure-of": "total|each: whether an exposure is for all units together",
    "downtime-of": "total|each: whether a downtime is for all failures together",
}


@dataclass(frozen=True)
class Output:
    """A command's result: the object for `--json`, the readable summary, and warnings for standard error."""

    data: dict[str, Any]
    text: str
    warnings: Sequence[str] = ()


def number_argument(text: str) -> float:
    """An argparse type that reads numbers as the tables do."""
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _pair(text: str) -> tuple[str, str]:
    role, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"“{text}” has no “=”. Write, for example, failure_rate=Lambda.")
    return role.strip().lower().replace("-", "_").replace(" ", "_"), value.strip()


def add_table_options(parser: argparse.ArgumentParser, questions: dict[str, str] | None = None) -> None:
    """Add the options of a command that reads tables. `questions` adds `--KEY` for each `Table.ask` key, with help."""
    group = parser.add_argument_group("reading tables")
    pairs: dict[str, Any] = {"action": "append", "type": _pair, "default": []}
    group.add_argument("--column", metavar="ROLE=HEADER", help="the column that plays a role", **pairs)
    group.add_argument("--unit", metavar="ROLE=UNIT", help="one column's unit, whatever its header says", **pairs)
    group.add_argument("--sheet", metavar="NAME", help="the sheet that holds the table")
    for key, help_text in (_TABLE_QUESTIONS | (questions or {})).items():
        group.add_argument(f"--{key}", dest=f"answer:{key}", metavar="X", help=help_text)


def read_options(args: argparse.Namespace) -> ReadOptions:
    """The options that `add_table_options` gathered."""
    answers = {key.removeprefix("answer:"): v for key, v in vars(args).items() if key.startswith("answer:") and v}
    return ReadOptions(args.sheet, dict(args.column), answers | {f"{role}:unit": unit for role, unit in args.unit})


def warn(message: str) -> None:
    """Write to standard error."""
    print(message, file=sys.stderr)


def report(name: str, loaded: Loaded[T]) -> T:
    """Tell how a file was read, and return its value."""
    for note in loaded.notes:
        warn(f"note: {name}: {note}")
    for line in row_list(loaded.left_out):
        warn(f"note: {name}: left out {line}")
    return loaded.value


def load(path: str, read: Callable[[Source, ReadOptions], Loaded[T]], args: argparse.Namespace) -> T:
    """Read a file with the command's options."""
    source = Source.from_path(path)
    loaded = read(source, read_options(args))
    vars(args).setdefault("roles_offered", set()).update(setting.key for setting in loaded.settings)
    return report(source.name, loaded)
