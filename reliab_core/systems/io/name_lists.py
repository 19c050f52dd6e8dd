"""Several names in one cell."""

import re
from collections.abc import Collection, Sequence

_QUOTED = r'"((?:[^"]|"")*)"'


def split_names(text: str, whole: Collection[str] = ()) -> tuple[str, ...]:
    """Commas or semicolons part the names, or else spaces do. Quotes keep a name together, as does being in `whole`.

    >>> split_names("a b"), split_names("feed pump, b"), split_names('"a, b"')
    (('a', 'b'), ('feed pump', 'b'), ('a, b',))
    """
    if text in whole:
        return (text,)
    if text.startswith("{") and text.endswith("}"):
        text = text[1:-1]
    marks = r",;\n" if re.search(r"[,;\n]", re.sub(_QUOTED, "", text)) else r"\s"
    found = re.findall(rf"\s*(?:{_QUOTED}(?=[ \t]*(?:[{marks}]|$))|([^{marks}]+))", text)
    return tuple(name for in_quotes, bare in found if (name := (in_quotes.replace('""', '"') or bare).strip()))


def join_names(names: Sequence[str]) -> str:
    """The cell that `split_names` reads back."""
    special = r'[,;\n"{}\s]' if len(names) == 1 else r'[,;\n"{}]'
    return ", ".join('"' + name.replace('"', '""') + '"' if re.search(special, name) else name for name in names)
