"""What the subcommands share: their output, and the options that settle what a file leaves open."""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from reliab_core.errors import InputError
from reliab_core.tables import Loaded, Question, ReadOptions, Source, fold, parse_number
from reliab_core.tables.reading import NOT_USED

if TYPE_CHECKING:
    from reliab_core.components import Component

T = TypeVar("T")

_TABLE_QUESTIONS = {
    "decimal": "point|comma: the decimal mark, where a number such as 1,234 leaves it open",
    "encoding": "the code page of a file that is not Unicode, such as windows-1251",
    "rate-unit": "per-hour|per-day|per-year|per-million-hours|fit, where a header gives none",
    "time-unit": "minutes|hours|days|years, where a header gives none",
    "length-unit": "m|km|ft|miles, where a header gives none",
    "power": "multiply|divide: what a power of ten beside a column's name, as in T·10³, does to its figures",
    "share-unit": "fraction|percent: how probabilities are stored",
    "merged": "each|shared: whether a count or frequency in a merged cell is for each of its rows",
    "lookups": "empty: take #N/A as an empty cell",
    "remarks": "ignore: go on past a line inside the table that names another unit",
}
RATE_QUESTIONS = {
    "outage-unit": "fraction|percent: how an outage rate is stored",
    "exposure-of": "total|each: whether an exposure is for all units together",
    "downtime-of": "total|each: whether a downtime is for all failures together",
    "repeats": "add|first: what to do with rows that repeat a name and are no failure modes",
    "rate-of": "item|mode: whose rate stands beside a mode's ratio",
    "d-means": "day|demand: what the unit /d stands for",
    "observed": "a log's period: hours, or “2 years”, or “2024-01-01 to 2025-12-31”",
    "observed-as": "running: the period counts only running hours, and may be shorter than the log",
    "date-order": "day-first|month-first, where dates leave it open",
    "failure-types": "the kinds of work in a log that are failures, with commas, or all",
    "overlaps": "count|merge: failures that begin while their tag is down",
    "tags": "same|different: tags in a log that are spelled nearly alike",
    "by": "tag|class: rates for each tag, or pooled by class",
    "form": "rates|log|lives|register: what each row is",
    "name": "the name of the one population or item in a file",
    "working": "the status that marks a unit that still works",
    "all-failed": "yes: lives with no status all ended in a failure",
    "law": "weibull|exponential: which fit of lives the models use",
    "age": "the present age in hours, for a Weibull fit",
    "outliers": "keep: take a rate that looks impossible as it stands",
}


@dataclass(frozen=True)
class Output:
    """A command's result: the object for `--json`, the readable summary, and warnings for standard error."""

    data: dict[str, Any]
    text: str
    warnings: Sequence[str] = ()


@dataclass
class Reading:
    """What a command has read so far: the files, what was assumed in them, and the options that they could take."""

    paths: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    settings: list[Question] = field(default_factory=list)


def reading(args: argparse.Namespace) -> Reading:
    """The command's record of its input."""
    found: Reading = vars(args).setdefault("reading", Reading())
    return found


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
    group.add_argument("--ignore", metavar="HEADER", action="append", default=[], help="a column that is not needed")
    group.add_argument("--answer", metavar="KEY=VALUE", action="append", default=[], help="the answer to any question")
    group.add_argument("--sheet", metavar="NAME", help="the sheet that holds the table")
    for key, help_text in (_TABLE_QUESTIONS | (questions or {})).items():
        group.add_argument(f"--{key}", dest=f"answer:{key}", metavar="X", help=help_text)


def read_options(args: argparse.Namespace) -> ReadOptions:
    """The options that `add_table_options` gathered. A command that reads several files sets `args.shared`."""
    answers = {key.removeprefix("answer:"): v for key, v in vars(args).items() if key.startswith("answer:") and v}
    answers |= {f"{role}:unit": unit for role, unit in args.unit} | {f"unused:{h}": NOT_USED for h in args.ignore}
    answers |= {key: value for key, _, value in (text.rpartition("=") for text in args.answer)}
    return ReadOptions(args.sheet, dict(args.column), answers, getattr(args, "shared", False))


def warn(message: str) -> None:
    """Write to standard error."""
    print(message, file=sys.stderr)


def report(args: argparse.Namespace, name: str, loaded: Loaded[T], what: str = "") -> T:
    """Tell how a file was read, and return its value. In the JSON, `what` the file is stands before each note."""
    record, lead = reading(args), f"{what}: " if what else ""
    record.settings += loaded.settings
    record.notes += [lead + remark for remark in loaded.remarks]
    record.warnings += [lead + warning for warning in loaded.warnings]
    for remark in loaded.remarks:
        warn(f"note: {name}: {remark}" if name else f"note: {remark}")
    return loaded.value


def source_at(args: argparse.Namespace, path: str | Path) -> Source:
    """Open an input, which no output may then overwrite."""
    reading(args).paths.append(Path(path))
    return Source.from_path(path)


def load(path: str, read: Callable[[Source, ReadOptions], Loaded[T]], args: argparse.Namespace, what: str = "") -> T:
    """Read a file with the command's options."""
    source = source_at(args, path)
    return report(args, source.name, read(source, read_options(args)), what)


def add_rates_options(parser: argparse.ArgumentParser) -> None:
    """Add the files that may come with a table of failure data."""
    parser.add_argument("--register", metavar="FILE", help="tags with their class, quantity and length")
    parser.add_argument("--own", metavar="FILE", help="the plant's own log or counts, which update the rates")


def load_rates(
    path: str | None, args: argparse.Namespace, what: str = "", known: "Sequence[Component]" = ()
) -> "Loaded[tuple[Component, ...]]":
    """Read failure data, with the files that `add_rates_options` gathered."""
    if path is None:
        if args.register or args.own:
            raise InputError("--register and --own need the rates that they go with. Add --rates FILE.")
        return Loaded(())
    from reliab_core.components import read_failure_data

    sources = [source_at(args, file) for file in (path, args.own) if file]
    register = source_at(args, args.register) if args.register else None
    loaded = read_failure_data(sources, read_options(args), register, known)
    report(args, sources[0].name if len(sources) == 1 and not args.register else "", loaded, what)
    return loaded


def check_input(args: argparse.Namespace, *outputs: str | None, may_replace: Sequence[str | None] = ()) -> None:
    """Once all is read: refuse an option that no file took, and an output that is an input or another output.

    `may_replace` is the one pair of an output and an input that may be the same file.
    """
    record = reading(args)
    answers = {(setting.key, fold(setting.answer or "")) for setting in record.settings}
    offered = sorted({key.removeprefix("column:") for key, _ in answers if key.startswith("column:")})
    for role, _ in (*args.column, *args.unit) if offered else ():
        if role not in offered:
            raise InputError(f"there is no role “{role}”. The roles here are {', '.join(offered)}.")
    for role, header in args.column if getattr(args, "shared", False) else ():
        if header and not any(key == f"column:{role}" and answer.startswith(fold(header)) for key, answer in answers):
            raise InputError(f"no file has a column “{header}” that could be the {role}. Check its spelling.")
    workbooks = any(path.suffix.lower() in (".xlsx", ".xls", ".ods", ".xlsm") for path in record.paths)
    if args.sheet and workbooks and getattr(args, "shared", False) and ("sheet", fold(args.sheet)) not in answers:
        raise InputError(f"no file has a sheet “{args.sheet}”. Check its spelling.")
    written = [path for path in outputs if path]
    for at, path in enumerate(written):
        for other in (*map(str, record.paths), *written[:at]):
            if _is_same(Path(path), Path(other)) and [path, str(Path(other))] != [
                *may_replace[:1],
                *(str(Path(p or "")) for p in may_replace[1:]),
            ]:
                raise InputError(f"{path}: this file is also read or written by this command. Choose another name.")


def _is_same(one: Path, other: Path) -> bool:
    return one.samefile(other) if one.exists() and other.exists() else one.resolve() == other.resolve()
