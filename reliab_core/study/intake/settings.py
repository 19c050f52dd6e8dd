"""The table of settings: whatever a study holds that its other tables do not, as paths and values."""

import json
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import pandas as pd
from pydantic import ValidationError

from reliab_core.errors import InputError
from reliab_core.records import explain
from reliab_core.site import PRESETS
from reliab_core.study.model import Study
from reliab_core.study.provenance import marked_as_example
from reliab_core.tables import Loaded, ReadOptions, Role, Source, parse_number, read_table
from reliab_core.wording import listed

Path = tuple[str, ...]
Row = tuple[Path, Any]
SETTING_ROLES = (Role("setting", required=True, names=True), Role("value", required=True, rest=True))
FILES, ORDER, ADD, MORE = "files", "(order)", "(add)", "(continued)"
_CELL = 15_000
_STEP = re.compile(r'\s*("(?:[^"\\]|\\.)*"|[^/]+?)\s*(?:/|$)')


@dataclass(frozen=True)
class Settings:
    """Each row's path, and its value as it was typed."""

    rows: tuple[tuple[Path, str], ...]

    def text(self, *path: str) -> str | None:
        """The value at a path."""
        return dict(self.rows).get(path)

    def applied_to(self, study: Study) -> Study:
        """The study with each setting made in turn."""
        document = study.model_dump(mode="json")
        for path, text in self.rows:
            try:
                if [step.lower() for step in path] == ["criteria"] and not text.startswith("{"):
                    if text not in PRESETS:
                        raise InputError(f"choose among {listed(PRESETS)}.")
                    document["criteria"] = PRESETS[text].model_dump(mode="json")
                elif path[0] != FILES and (path, text) != (("invented",), "all"):
                    _put(document, path, text)
            except InputError as error:
                raise InputError(f"The setting “{' / '.join(path)}” cannot be made: {error}") from None
        try:
            study = Study.model_validate_json(json.dumps(document))
        except ValidationError as error:
            raise InputError(f"The settings are wrong: {explain(error, document)}.") from None
        return marked_as_example(study) if self.text("invented") == "all" else study


def _value(text: str, now: object) -> Any:
    with suppress(ValueError):
        value = json.loads(text)
        return value if not isinstance(now, str) or isinstance(value, str | None) else text
    return parse_number(text) if not isinstance(now, str) and re.fullmatch(r"[-+\d][\d\s.,eE+-]*", text) else text


def _names(items: Any) -> list[str]:
    """What a path calls each item of a list: its name, or else its number."""
    names = [item.get("name") if isinstance(item, dict) else None for item in items]
    distinct = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
    return list(map(str, names)) if distinct else [f"#{at}" for at in range(1, len(items) + 1)]


def _put(holder: Any, path: Path, text: str) -> None:
    step, known = path[0], _names(holder) if isinstance(holder, list) else list(holder)
    if isinstance(holder, list) and step == ADD:
        holder.append(_value(text, None))
    elif isinstance(holder, list) and step == ORDER:
        wanted = _value(text, None)
        rank = {str(name): at for at, name in enumerate(wanted if isinstance(wanted, list) else ())}
        holder[:] = [holder[at] for at in sorted(range(len(holder)), key=lambda at: rank.get(known[at], len(rank)))]
    else:
        step = step if step in known else step.lower().replace(" ", "_")
        if step not in known:
            raise InputError(
                f"there is no “{path[0]}”{f', only {listed(known, 20)}' if known else ''}. Correct it, or "
                "delete the row."
            )
        key = known.index(step) if isinstance(holder, list) else step
        if len(path) == 1:
            holder[key] = _value(text, holder[key])
        elif isinstance(holder[key], dict | list):
            _put(holder[key], path[1:], text)
        else:
            raise InputError(f"“{step}” has no parts. Add its file, give its whole value, or delete the row.")


def differences(have: Any, want: Any, path: Path = ()) -> Iterator[Row]:
    """The settings that turn one dump into another. What differs only by rounding counts as the same."""
    if _is_same(have, want):
        return
    if isinstance(have, dict) and isinstance(want, dict) and have.keys() == want.keys():
        for key in sorted(want, key=lambda key: key == "name"):
            yield from differences(have[key], want[key], (*path, key))
    elif isinstance(have, list) and isinstance(want, list) and have and isinstance(have[0], dict):
        had, wanted = (dict(zip(_names(items), items, strict=True)) for items in (have, want))
        if had.keys() - wanted.keys():
            yield path, want
            return
        for name, item in wanted.items():
            yield from differences(had[name], item, (*path, name)) if name in had else [((*path, ADD), item)]
        if list(had | wanted) != list(wanted):
            yield (*path, ORDER), list(wanted)
    else:
        yield path, want


def _is_same(have: Any, want: Any) -> bool:
    if have == want:
        return True
    if isinstance(have, list) and isinstance(want, list):
        return len(have) == len(want) and all(map(_is_same, have, want))
    return isinstance(have, float) and isinstance(want, float) and math.isclose(have, want, rel_tol=1e-13)


def settings_table(rows: Sequence[Row]) -> pd.DataFrame:
    """The settings as `read_settings` reads them. A value that is too long for a cell goes on in further rows."""
    cells = []
    for path, value in rows:
        steps = (
            step if re.fullmatch(r'[^\s/"](?:[^/\n]*[^\s/])?', step) else json.dumps(step, ensure_ascii=False)
            for step in path
        )
        plain = isinstance(value, str) and re.fullmatch(
            r"(?!(?:true|false|null|all|NaN|Infinity)$)[^\W\d][\w ']{0,200}\w", value
        )
        text = value if plain else json.dumps(value, ensure_ascii=False)
        if len(text) <= _CELL:
            cells.append((" / ".join(steps), text))
        else:
            cells.append((" / ".join(steps), text[0]))
            cells += [
                (MORE, json.dumps(text[at : at + _CELL], ensure_ascii=False)) for at in range(1, len(text), _CELL)
            ]
    return pd.DataFrame(cells, columns=["setting", "value"])


def read_settings(source: Source, options: ReadOptions | None = None) -> Loaded[Settings]:
    """Read settings. A path's steps are parted by slashes, and a value is a word, a number or JSON."""
    table, rows = read_table(source, SETTING_ROLES, options), list[tuple[Path, list[str]]]()
    for index, (setting, text) in enumerate(zip(table.text("setting"), table.text("value"), strict=True)):
        try:
            if setting == MORE:
                rows[-1][1].append(str(json.loads(text)))
            elif text:
                steps = tuple(json.loads(step) if step[0] == '"' else step for step in _STEP.findall(setting))
                rows.append((steps or (setting,), [text]))
        except (ValueError, IndexError):
            table.reject(index, "its quotation marks do not pair up; correct them")
    return table.finish(Settings(tuple((path, "".join(parts)) for path, parts in rows)))
