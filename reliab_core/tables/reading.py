"""What passes between a reader and its user: options in; questions, notes and the value out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from reliab_core.errors import InputError
from reliab_core.tables.source import Source

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
NOT_USED = "(not used)"


@dataclass(frozen=True)
class ReadOptions:
    """What settles a file: its sheet, a header for a role, and answers by the key of their `Question`.

    Options that are `shared` with other files may name a sheet or a column that this one lacks.
    """

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    shared: bool = False

    def answered(self, key: str, answer: str) -> "ReadOptions":
        """These options with one more question settled."""
        if key == "sheet":
            return replace(self, sheet=answer, columns={})
        if key.startswith("column:"):
            others = {role: header for role, header in self.columns.items() if header != answer or header == NOT_USED}
            return replace(self, columns={**others, key.removeprefix("column:"): answer})
        return replace(self, answers={**self.answers, key: answer})


@dataclass(frozen=True)
class Question:
    """Something that a file leaves open, or that a user may overrule. With no `choices` the answer is typed."""

    key: str
    prompt: str
    choices: tuple[str, ...] = ()
    answer: str | None = None
    flag: str = ""

    @property
    def option(self) -> str:
        """How the command takes the answer."""
        if self.key.startswith("column:"):
            return f"--column {self.key.removeprefix('column:')}=HEADER"
        if self.key.startswith("unused:"):
            return f'--ignore "{self.key.removeprefix("unused:")}"'
        if self.key.endswith(":unit") and not self.flag:
            return f"--unit {self.key.removesuffix(':unit')}={'|'.join(self.choices)}"
        if ":" in self.key and not self.flag:
            return self.general_option
        return f"--{self.flag or self.key} {'|'.join(self.choices) or 'VALUE'}"

    @property
    def general_option(self) -> str:
        """The way to answer that every command has."""
        return f'--answer "{self.key}={"|".join(self.choices) or "VALUE"}"'


class TableError(InputError):
    """A table was refused. `settings` says how it was being read, and `rows` lists every wrong row with its cause."""

    def __init__(self, message: str, settings: Sequence[Question] = (), rows: Sequence[tuple[int, str]] = ()) -> None:
        super().__init__(message)
        self.settings = tuple(settings)
        self.rows = tuple(rows)


class AmbiguityError(TableError):
    """A file can be read in more than one way, and `question` must be answered first."""

    def __init__(self, message: str, question: Question, settings: Sequence[Question] = ()) -> None:
        super().__init__(message, settings)
        self.question = question


@dataclass(frozen=True)
class Loaded(Generic[T_co]):
    """What a reader made of a file, and how. `left_out` has the number of each row that was not used, and why.

    `notes` say what was assumed, and `warnings` what looks wrong but was read as it stands.
    """

    value: T_co
    notes: tuple[str, ...] = ()
    left_out: tuple[tuple[int, str], ...] = ()
    settings: tuple[Question, ...] = ()
    rows: int = 0
    warnings: tuple[str, ...] = ()

    @property
    def remarks(self) -> tuple[str, ...]:
        """The notes, and a line for each reason why rows were left out."""
        return (*self.notes, *(f"Left out {line}{'.' if line[-1] != '”' else ''}" for line in row_list(self.left_out)))


Reader = Callable[[Source, ReadOptions], Loaded[T_co]]


def joined(files: Sequence[tuple[str, Loaded[object]]], value: T) -> Loaded[T]:
    """What was made of several files together. With more than one, each remark names its file."""
    if len(files) == 1:
        only = files[0][1]
        return Loaded(value, only.notes, only.left_out, only.settings, only.rows, only.warnings)
    settings: dict[str, Question] = {}
    for setting in (setting for _, loaded in files for setting in loaded.settings):
        if setting.key not in settings or settings[setting.key].answer == NOT_USED:
            settings[setting.key] = setting
    return Loaded(
        value,
        tuple(f"{file}: {remark}" for file, loaded in files for remark in loaded.remarks),
        (),
        tuple(setting for key, setting in settings.items() if key != "form"),
        sum(loaded.rows for _, loaded in files),
        tuple(f"{file}: {warning}" for file, loaded in files for warning in loaded.warnings),
    )


def row_list(rows: Sequence[tuple[int, str]], most: int = 200) -> list[str]:
    """One line for each cause, with runs of rows joined.

    >>> row_list([(2, "no data"), (3, "no data"), (7, "no data"), (5, "a total")])
    ['rows 2–3, 7: no data', 'row 5: a total']
    """
    runs: dict[str, list[list[int]]] = {}
    for number, cause in rows:
        spans = runs.setdefault(cause, [])
        if spans and spans[-1][1] + 1 >= number >= spans[-1][1]:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    lines = []
    for cause, spans in list(runs.items())[:most]:
        shown = ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in spans[:most]) + (
            ", …" if len(spans) > most else ""
        )
        lines.append(f"row{'' if shown.isdigit() else 's'} {shown}: {cause}")
    return lines + ([f"and {len(runs) - most:,} more"] if len(runs) > most else [])


def rows_named(numbers: Iterable[int]) -> str:
    """Some rows, in words.

    >>> rows_named([2, 3, 7])
    'rows 2–3, 7'
    """
    return row_list([(number, "") for number in numbers], 12)[0].removesuffix(": ")
