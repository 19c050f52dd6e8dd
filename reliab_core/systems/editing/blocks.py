"""Edit an expression by its blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reliab_core.errors import InputError
from reliab_core.systems.editing.part import Part, Path, check_vote
from reliab_core.systems.expression import Block, comments_in, expression_text, names_in, parse_expression
from reliab_core.systems.model import Expression
from reliab_core.wording import listed

Tree = Block | str


@dataclass(frozen=True)
class BlockEditor:
    """Each change gives a new expression.

    >>> BlockEditor(Expression(text="A & B")).joined((1,), "C", series=False).text
    'A & (B | C)'
    """

    model: Expression

    def parts(self) -> Iterator[Part]:
        """Every block and group, each before what is in it."""
        waiting: list[tuple[Path, Tree]] = [((), self._at(()))]
        while waiting:
            path, tree = waiting.pop()
            yield _described(path, tree)
            if isinstance(tree, Block):
                waiting += [((*path, at), part) for at, part in enumerate(tree.parts)][::-1]

    def joined(self, path: Path, name: str, *, series: bool) -> Expression:
        """With a component in series or in parallel with the part."""

        def group(parts: Sequence[Tree]) -> Block:
            return Block(len(parts) if series else 1, tuple(parts))

        part, around = self._at(path), self._at(path[:-1])
        if isinstance(part, Block) and part == group(part.parts):
            return self._put(path, group([*part.parts, name]))
        if path and isinstance(around, Block) and around == group(around.parts):
            return self._put(path[:-1], group([*around.parts[: path[-1] + 1], name, *around.parts[path[-1] + 1 :]]))
        return self._put(path, group([part, name]))

    def voted(self, path: Path, need: int, more: Sequence[str] = ()) -> Expression:
        """With the block, or the parts of the group, and `more` units, of which `need` must work."""
        part = self._at(path)
        parts = (*(part.parts if isinstance(part, Block) else [part]), *more)
        check_vote(need, len(parts))
        return self._put(path, Block(need, parts))

    def replaced(self, path: Path, name: str) -> Expression:
        """With a component in place of the part."""
        return self._put(path, name)

    def without(self, path: Path) -> Expression:
        """Without the part. A vote needs as many as before, or all that are left."""
        around = self._at(path[:-1])
        if not path or not isinstance(around, Block):
            raise InputError("A system needs at least one block. Replace it, or delete the system.")
        left = around.parts[: path[-1]] + around.parts[path[-1] + 1 :]
        return self._put(path[:-1], Block(min(around.need, len(left)), left))

    def _at(self, path: Path) -> Tree:
        tree = parse_expression(self.model.text)
        for at in path:
            if not isinstance(tree, Block) or at >= len(tree.parts):
                raise InputError("That part is no longer in the system. Pick another.")
            tree = tree.parts[at]
        return tree

    def _put(self, path: Path, new: Tree) -> Expression:
        self._at(path)
        new = new.parts[0] if isinstance(new, Block) and len(new.parts) == 1 else new
        around = self._at(path[:-1])
        if path and isinstance(around, Block):
            parts = (*around.parts[: path[-1]], new, *around.parts[path[-1] + 1 :])
            return self._put(path[:-1], Block(around.need, parts))
        return Expression.checked(text="\n".join([*comments_in(self.model.text), expression_text(new)]))


def _described(path: Path, tree: Tree) -> Part:
    if isinstance(tree, str):
        return Part(path, tree, tree)
    count, last = len(tree.parts), tree.parts[-1]
    kind = "In series" if tree.need == count else "In parallel" if tree.need == 1 else f"{tree.need} out of {count}"
    words = f"{kind}: {listed(names_in(tree), 3)}" if path else "The whole system"
    return Part(path, words, last if isinstance(last, str) else None, count, tree.need, is_group=True)
