"""A found table: typed columns by role, with a record of everything that was assumed, left out or wrong."""

import datetime
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import TypeVar, cast

import numpy as np

from reliab_core.records import Floats
from reliab_core.tables.cells import Cell, cell_text, is_error
from reliab_core.tables.dates import DateOrder, read_date
from reliab_core.tables.headers import Role, fold, words
from reliab_core.tables.numbers import Decimal, decimal_shown, doubtful_numbers, is_no_data, plain_numbers, read_number
from reliab_core.tables.reading import (
    NOT_USED,
    AmbiguityError,
    Loaded,
    Question,
    ReadOptions,
    TableError,
    row_list,
    rows_named,
)
from reliab_core.wording import quoted

T = TypeVar("T")
_YES = {"yes", "y", "true", "1", "x", "да", "истина"}
_NO = {"", "no", "n", "false", "0", "-", "нет", "ложь"}
_GUARDED = re.compile(r"'(?='*[=+\-@])")


@dataclass
class Table:
    """The rows under a header. Readers address a row by its index here; messages give its number in the file.

    A column is addressed by its role's name, or by its position in `headers`. `used` has the positions of the columns
    with no role whose figures were read. `gaps` has the rows and headers of failed lookups, and `general` the columns
    that took each general answer, such as `time-unit`, with the unit that their header seemed to give. Where lengths
    will come from another table, `per_km` gathers the rows whose rates were left per km.
    """

    file: str
    options: ReadOptions
    roles: dict[str, Role] = field(default_factory=dict)
    headers: list[str] = field(default_factory=list)
    positions: dict[str, int] = field(default_factory=dict)
    rows: list[list[Cell]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    preamble: list[list[Cell]] = field(default_factory=list)
    separator: str = ""
    notes: list[str] = field(default_factory=list)
    left_out: list[tuple[int, str]] = field(default_factory=list)
    wrong: list[tuple[int, str]] = field(default_factory=list)
    settings: dict[str, Question] = field(default_factory=dict)
    used: set[int] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)
    merged: frozenset[tuple[int, int]] = frozenset()
    gaps: dict[int, str] = field(default_factory=dict)
    general: dict[str, dict[str, str]] = field(default_factory=dict)
    per_km: set[int] | None = None

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def stem(self) -> str:
        """The file's name without its ending."""
        return PurePath(self.file).stem or self.file

    def has(self, role: str) -> bool:
        """Whether a column plays this role."""
        return role in self.positions

    def header(self, role: str | int) -> str:
        """The column's header as typed, with the unit from the row below it."""
        return self.headers[self.positions[role] if isinstance(role, str) else role]

    def cells(self, role: str | int) -> list[Cell]:
        """The raw cells; all empty where no column plays the role."""
        position = self.positions.get(role) if isinstance(role, str) else role
        return [""] * len(self) if position is None else [row[position] for row in self.rows]

    @property
    def surroundings(self) -> str:
        """The titles and footnotes, folded."""
        lines = [*(" ".join(map(cell_text, row)) for row in self.preamble), *self.footnotes]
        return " ".join(map(fold, lines))

    def continued(self, role: str) -> list[bool]:
        """Whether each cell only repeats a merged one above it."""
        return [(number, self.positions.get(role)) in self.merged for number in self.row_numbers]

    def unused(self) -> list[int]:
        """The columns that hold something, and that no reader has taken."""
        free = set(range(len(self.headers))) - self.used - set(self.positions.values())
        return [at for at in sorted(free) if any(row[at] != "" for row in self.rows[:1000])]

    def candidates(self) -> list[int]:
        """The unused columns that a reader may still take, since the user has not ruled them out."""
        return [at for at in self.unused() if not self.is_ignored(self.headers[at])]

    def take(self, role: str, position: int) -> None:
        """Give a column a role that its header alone did not, and say so."""
        for other in [name for name, at in self.positions.items() if at == position]:
            self.release(other)
        self.positions[role] = position
        self._show_column(role, self.headers[position])
        self.note(f"Column “{self.headers[position]}” was taken as the {self.roles[role].words}.")

    def release(self, role: str) -> None:
        """Take a role away from a column that only seemed to play it."""
        if self.positions.pop(role, None) is not None:
            self._show_column(role, NOT_USED)

    def _show_column(self, role: str, answer: str) -> None:
        question = self.column_question(role, answer)
        self.settings[question.key] = question

    def column_question(self, role: str, answer: str | None = None, *, required: bool = False) -> Question:
        """Which column plays a role. Unless it is `required`, none may."""
        choices = (*self.headers, *([] if required else [NOT_USED]))
        return Question(f"column:{role}", f"Column for {self.roles[role].words}", choices, answer)

    def is_ignored(self, header: str) -> bool:
        """Whether the user has said that a column is not needed."""
        return any(key.startswith("unused:") and fold(key[7:]) == fold(header) for key in self.options.answers)

    def text(self, role: str | int, *, required: bool = False) -> list[str]:
        """The cells as typed, less the marks that keep a spreadsheet from reading text as a formula."""
        if isinstance(role, str) and not self.has(role) and not required:
            return [""] * len(self)
        texts = [cell if isinstance(cell, str) else cell_text(cell) for cell in self.cells(role)]
        for index in [index for index, text in enumerate(texts) if text[:1] in "#E'="]:
            text = texts[index]
            if not text and required:
                self.reject(index, f"{self._title(role)} is empty; fill it in or delete the row")
            elif text[:1] in "#E" and is_error(text) and isinstance(role, str):
                self.reject(index, f"{self._title(role)} has the error value “{text}”; mend its formula")
            elif self.separator and text.startswith(("'", '="')):
                texts[index] = text[1:] if _GUARDED.match(text) else re.sub(r'^="([^"]*)"$', r"\1", text)
        return texts

    def numbers(
        self,
        role: str | int,
        *,
        low: float = -math.inf,
        high: float = math.inf,
        positive: bool = False,
        required: bool = False,
        percent: bool = False,
        cells: Sequence[Cell] | None = None,
        gaps: bool = False,
    ) -> Floats:
        """The column's values, NaN where there is no data. A wrong value rejects its row and is NaN too.

        `35%` is 0.35, or 35 with `percent`. `cells` stands in for the column's own, once units are cut from them.
        Unless `gaps` are expected, a failed lookup in a row that is used leads to a question.
        """
        if isinstance(role, str) and not self.has(role) and cells is None and not required:
            return np.full(len(self), np.nan)
        if isinstance(role, int):
            self.used.add(role)
        cells = self.cells(role) if cells is None else cells
        texts = [cell for cell in cells if isinstance(cell, str)]
        decimal = self._decimal(role, texts)
        values = plain_numbers(texts, decimal) if len(texts) == len(cells) else None
        if values is None:
            known = {cell: _value(cell, decimal, percent) for cell in set(cells)}
            values = np.array([known[cell] for cell in cells], dtype=float)
        title = self._title(role)
        for index in np.flatnonzero(np.isnan(values)).tolist():
            if is_error(text := cell_text(cells[index])):
                self.reject(index, f"{title} has the error value “{text}”; mend its formula, or empty the cell")
            elif not is_no_data(text):
                self.reject(index, f"{title} has “{text[:40]}”, which is not a number; correct it or empty the cell")
            elif required:
                self.reject(index, f"{title} has no value; fill it in or delete the row")
            elif text.startswith("#") and not gaps:
                self.gaps.setdefault(self.row_numbers[index], f"{title} has “{text}”")
        limits = (
            (values < low, f"at least {low:g}"),
            (values > high, f"at most {high:g}"),
            ((values <= 0) & (values >= low) & positive, "above 0"),
        )
        for outside, bound in limits:
            for index in np.flatnonzero(outside).tolist():
                self.reject(index, f"{title} has {cell_text(cells[index])}, but it must be {bound}; correct it")
            values[outside] = np.nan
        return values

    def flags(self, role: str, yes: Sequence[str] = (), no: Sequence[str] = ()) -> list[bool]:
        """A column of yes and no, which may have more words for either."""
        texts = [text.lower() for text in self.text(role)]
        for index, text in enumerate(texts):
            if text not in (*_YES, *_NO, *yes, *no):
                self.reject(index, f"“{self.header(role)}” has “{text[:40]}”; write yes or no")
        return [text in _YES or text in yes for text in texts]

    def dates(self, role: str) -> list[datetime.date | None]:
        """The column's dates, None where there is no data. Asks where day and month could be swapped."""
        day_first, month_first = (self._dates(role, order) for order in ("day-first", "month-first"))
        misses = day_first.count(None) - month_first.count(None)
        order = "month-first" if misses > 0 else "day-first"
        if misses == 0 and day_first != month_first:
            prompt = f"Does the day or the month come first in {self._title(role)}?"
            order = self.ask("date-order", prompt, ("day-first", "month-first"))
        return self._checked_dates(role, month_first if order == "month-first" else day_first)

    def years(self, role: str) -> Floats:
        """The year of each date or plain year, NaN where there is no data. The order of day and month is moot."""
        either = [a or b for a, b in zip(self._dates(role, "day-first"), self._dates(role, "month-first"), strict=True)]
        return np.array([date.year if date else np.nan for date in self._checked_dates(role, either)], dtype=float)

    def note(self, text: str) -> None:
        """Tell the user something that was assumed or done."""
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        """Tell the user of something that looks wrong, but was read as it stands."""
        if text not in self.warnings:
            self.warnings.append(text)

    def drop(self, rows: Mapping[int, str]) -> None:
        """Take rows out of the table, each with the reason."""
        for index, why in rows.items():
            self.leave_out(index, why)
        if rows:
            self.rows = [row for index, row in enumerate(self.rows) if index not in rows]
            self.row_numbers = [number for index, number in enumerate(self.row_numbers) if index not in rows]

    def keep_only(self, position: int, chosen: str, labels: Sequence[str]) -> None:
        """Of rows that a column labels as several cases, keep one case and the rows with no label."""
        self.used.add(position)
        self.drop({i: f"it is not for {chosen}" for i, label in enumerate(labels) if label not in ("", chosen)})

    def doubt_unused(self, position: int, seems: str, cure: str) -> None:
        """Ask about a column that no role takes, but that could change the answer."""
        header = self.headers[position]
        question = Question(f"unused:{header}", f"Use of “{header}”", (NOT_USED,))
        if not self.is_ignored(header):
            message = f"“{header}” seems to give {seems}, which could change the answer. {cure}, or leave it unused."
            raise self.doubt(question, message)

    def doubt_columns(self, pattern: str, seems: str, cure: str) -> None:
        """Ask about each unused column of figures, not all 1, whose header has these words."""
        for at in self.unused():
            if re.search(rf"\b(?:{pattern})\b", words(self.headers[at])):
                figures = {read_number(text) for text in self.text(at)[:1000]}
                if figures - {None, 1.0, 100.0}:
                    self.doubt_unused(at, seems, cure)

    def leave_out(self, index: int, why: str) -> None:
        """Record that a row is not used. The reader skips it."""
        self.left_out.append((self.row_numbers[index], why))

    def reject(self, index: int, cause: str) -> None:
        """Record a wrong row, with its cause and cure. `check` and `finish` refuse the file for it."""
        self.wrong.append((self.row_numbers[index], cause))

    def ask(
        self, key: str, prompt: str, choices: Iterable[str] = (), default: str | None = None, flag: str = ""
    ) -> str:
        """The user's answer, or else `default`; with neither, raise `AmbiguityError`. Say why in a note of your own."""
        question = Question(key, prompt, tuple(choices), flag=flag)
        answer = self.options.answers.get(key, default)
        if answer is None:
            raise self.doubt(question, prompt)
        if question.choices and answer not in question.choices:
            raise self.doubt(question, f"“{answer}” is not a possible answer. {prompt}")
        self.settings[key] = replace(question, answer=answer)
        return answer

    def doubt(self, question: Question, message: str) -> AmbiguityError:
        """The error that puts a question to the user."""
        others = [setting for setting in self.settings.values() if setting.key != question.key]
        return AmbiguityError(f"{self.file}: {message}", question, others)

    def error(self, message: str) -> TableError:
        """The error that refuses the whole table."""
        return TableError(f"{self.file}: {message}", list(self.settings.values()))

    def check(self) -> None:
        """Refuse the table if any row is wrong, listing them all."""
        if self.wrong:
            wrong = sorted(set(self.wrong))
            message = "\n".join([f"{self.file}: nothing was imported, because of these rows.", *row_list(wrong)])
            raise TableError(message, list(self.settings.values()), wrong)

    def finish(self, value: T) -> Loaded[T]:
        """Hand over what was read, unless a row was wrong."""
        self.check()
        if gaps := sorted(self.gaps.keys() - {number for number, _ in self.left_out}):
            prompt = f"In row {gaps[0]}, {self.gaps[gaps[0]]}: a lookup that failed. Mend it, unless no value is meant."
            self.ask("lookups", prompt, ("empty",))
            self.note(f"Failed lookups count as empty cells, in {rows_named(gaps)}.")
        if unused := [self.headers[at] for at in self.unused()]:
            self.note(f"Not used: {quoted(unused, 12)}. If one of these matters, choose its role.")
        left_out, settings = tuple(sorted(set(self.left_out))), tuple(self.settings.values())
        return Loaded(value, tuple(self.notes), left_out, settings, len(self), tuple(self.warnings))

    def _title(self, role: str | int) -> str:
        return f"“{self.header(role) if isinstance(role, int) or self.has(role) else role}”"

    def _dates(self, role: str, order: DateOrder) -> list[datetime.date | None]:
        texts = self.text(role)
        known = {text: read_date(text, order) for text in set(texts)}
        return [known[text] for text in texts]

    def _checked_dates(self, role: str, dates: list[datetime.date | None]) -> list[datetime.date | None]:
        for index, (text, date) in enumerate(zip(self.text(role), dates, strict=True)):
            if date is None and not is_no_data(text):
                self.reject(
                    index, f"{self._title(role)} has “{text[:40]}”, which is not a date; write it as 2024-01-31"
                )
            elif re.fullmatch(r"\d\d?\W\w+\W\d\d", text):
                self.note(f"Two-digit years in {self._title(role)} were read as falling in the last hundred years.")
        return dates

    def _decimal(self, role: str | int, texts: list[str]) -> Decimal:
        """Settle numbers such as 1,234 by the rest of the column, then of the table, and otherwise ask."""
        doubtful = doubtful_numbers(texts)
        if not doubtful:
            # Either mark gives the same values now, but the one in use reads faster.
            return "comma" if "," in "".join(texts[:50]) else "point"
        shown = {decimal_shown(text) for text in list(dict.fromkeys(texts))[:2000]} - {None}
        if not shown:
            shown = {decimal_shown(cell) for row in self.rows[:200] for cell in row if isinstance(cell, str)} - {None}
            if shown == {"comma"} and "." in doubtful:
                shown = {"comma", "point"}
        # A point among whole numbers is more likely to part thousands: nobody counts 1.500 deaths.
        counted = isinstance(role, str) and self.roles[role].counts and shown != {"point"}
        if counted and not self.separator:
            shown = set()
        plain_points = shown == {"point"} or (not shown and self.separator in (",", ""))
        if not shown and "," not in doubtful and self.separator != ";" and not counted:
            shown = {"point"}
        if plain_points and not counted and "," not in doubtful and "decimal" not in self.options.answers:
            return "point"
        example = doubtful.get(",") or doubtful["."]
        prompt = f"Is the decimal mark a point or a comma? “{example}” in {self._title(role)} can be read both ways."
        decimal = cast(
            "Decimal", self.ask("decimal", prompt, ("point", "comma"), shown.pop() if len(shown) == 1 else None)
        )
        self.note(f"The decimal mark is a {decimal}, so “{example}” was read as {read_number(example, decimal):g}.")
        return decimal


def _value(cell: Cell, decimal: Decimal, percent: bool) -> float:
    if not isinstance(cell, str):
        return cell if math.isfinite(cell) else math.nan
    value = read_number(cell.removesuffix("%").rstrip() if percent else cell, decimal)
    return math.nan if value is None else value
