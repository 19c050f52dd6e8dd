"""The expression for "the system works": `&` is series, `|` is parallel, and `atleast(k, …)` is k out of n."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from reliab_core.errors import InputError, LimitError

MAX_DEPTH = 100
MAX_LENGTH = 1_000_000
_BARE = r'[^\s&|(),;"“”«»]+'
_TOKEN = re.compile(
    rf'(?P<comment>(?m:^)[ \t]*#(?!\S*\d)[^\n]*)|(?P<sign>&&?|\|\|?|[(),;])|"(?P<quoted>(?:[^"]|"")*)"'
    rf"|[“«](?P<typeset>[^”»]*)[”»]|(?P<bare>{_BARE})|(?P<stray>\S)"
)


@dataclass(frozen=True)
class Block:
    """Works while at least `need` of its parts do: all of them in series, one in parallel. A part may be a name."""

    need: int
    parts: tuple["Block | str", ...]


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    start: int
    end: int


@lru_cache(maxsize=64)
def parse_expression(text: str) -> Block | str:
    """Read an expression. `&` binds tighter than `|`, and a name with spaces goes in double quotes.

    >>> parse_expression('A & "feed pump" | B')
    Block(need=1, parts=(Block(need=2, parts=('A', 'feed pump')), 'B'))
    """
    if len(text) > MAX_LENGTH:
        raise LimitError(f"The expression is over the limit of {MAX_LENGTH:,} characters. Use a fault tree.")
    parser = _Parser(text)
    if parser.next.kind == "end":
        raise InputError("The expression is empty. Type one such as A & (B | C).")
    tree = parser.parallel(0)
    parser.expect("end", "& or |")
    return tree


def names_in(tree: Block | str) -> Iterator[str]:
    """Every name from left to right, as often as it appears."""
    if isinstance(tree, str):
        yield tree
    else:
        for part in tree.parts:
            yield from names_in(part)


def comments_in(text: str) -> list[str]:
    """The lines of an expression that are only remarks."""
    return [match["comment"] for match in _TOKEN.finditer(text) if match["comment"]]


def spelled(name: str) -> str:
    """A name as it must be typed in an expression.

    >>> spelled("P-101"), spelled("feed pump")
    ('P-101', '"feed pump"')
    """
    bare = re.fullmatch(_BARE, name) and not name.startswith("#")
    return name if bare else '"' + name.replace('"', '""') + '"'


def expression_text(tree: Block | str, *, nested: bool = False) -> str:
    """Write a tree so that it parses back."""
    if isinstance(tree, str):
        return spelled(tree)
    parts = [expression_text(part, nested=True) for part in tree.parts]
    if 1 < tree.need < len(parts):
        return f"atleast({tree.need}, {', '.join(parts)})"
    text = (" | " if tree.need == 1 else " & ").join(parts)
    return f"({text})" if nested and len(parts) > 1 else text


def renamed(tree: Block | str, rename: Callable[[str], str]) -> Block | str:
    """The same structure over other names."""
    if isinstance(tree, str):
        return rename(tree)
    return Block(tree.need, tuple(renamed(part, rename) for part in tree.parts))


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = self._scan()
        self.next = next(self.tokens)

    def _scan(self) -> Iterator[_Token]:
        for match in _TOKEN.finditer(self.text):
            kind = str(match.lastgroup)
            word = match[kind]
            if kind == "sign":
                yield _Token(word[0].replace(";", ","), word, *match.span())
            elif kind == "bare":
                yield _Token("bare", word, *match.span())
            elif kind == "stray":
                raise self.error(match.start(), "this quotation mark has no partner. Close it or remove it")
            elif kind != "comment":
                if not word.strip():
                    raise self.error(match.start(), "the name in quotes is empty. Fill it in")
                yield _Token("name", word.replace('""', '"').strip(), *match.span())
        yield _Token("end", "", len(self.text.rstrip()), len(self.text))

    def error(self, at: int, cause: str) -> InputError:
        line, column = self.text.count("\n", 0, at) + 1, at - self.text.rfind("\n", 0, at)
        return InputError(f"In the expression, line {line}, character {column}: {cause}.")

    def take(self) -> _Token:
        token, self.next = self.next, next(self.tokens, self.next)
        return token

    def expect(self, kind: str, wanted: str) -> _Token:
        if self.next.kind != kind:
            found = "the text ends" if self.next.kind == "end" else f"“{self.next.text[:40]}” stands"
            hint = ". A name with spaces goes in double quotes" if self.next.kind == "bare" else ""
            raise self.error(self.next.start, f"{found} where {wanted} should be{hint}")
        return self.take()

    def joined(self, sign: str, part: Callable[[int], Block | str], depth: int) -> tuple[Block | str, ...]:
        parts = [part(depth)]
        while self.next.kind == sign:
            self.take()
            parts.append(part(depth))
        return tuple(parts)

    def parallel(self, depth: int) -> Block | str:
        parts = self.joined("|", self.series, depth)
        return Block(1, parts) if len(parts) > 1 else parts[0]

    def series(self, depth: int) -> Block | str:
        parts = self.joined("&", self.single, depth)
        return Block(len(parts), parts) if len(parts) > 1 else parts[0]

    def single(self, depth: int) -> Block | str:
        if depth > MAX_DEPTH:
            raise LimitError(f"The expression nests brackets over {MAX_DEPTH} deep. Use a fault tree.")
        if self.next.kind == "(":
            self.take()
            inner = self.parallel(depth + 1)
            self.expect(")", "&, | or a closing bracket")
            return inner
        token = self.take() if self.next.kind == "bare" else self.expect("name", "a name or an opening bracket")
        if token.kind == "bare" and token.text.lower() in ("atleast", "at_least") and self.next.kind == "(":
            return self.vote(depth)
        return token.text

    def vote(self, depth: int) -> Block | str:
        self.take()
        count = self.expect("bare", "the number that must work")
        self.expect(",", "a comma")
        parts = self.joined(",", self.parallel, depth + 1)
        self.expect(")", "a comma or a closing bracket")
        if not re.fullmatch("[0-9]{1,9}", count.text) or not 1 <= int(count.text) <= len(parts):
            raise self.error(
                count.start, f"atleast needs a whole number from 1 to {len(parts)}, the count of its parts"
            )
        return Block(int(count.text), parts) if len(parts) > 1 else parts[0]
