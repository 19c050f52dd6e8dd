"""A part of a system as its editors describe it."""

from dataclasses import dataclass

from reliab_core.errors import InputError

Path = tuple[int, ...]


@dataclass(frozen=True)
class Part:
    """One unit, or a group of `count` parts that works while `need` of them do. Some gates have no such `need`.

    `unit` is the unit itself, or a group's last part if that is one: what further like units would copy.
    """

    path: Path
    words: str
    unit: str | None
    count: int = 1
    need: int | None = 1
    is_group: bool = False


def check_vote(need: int, count: int) -> None:
    """Refuse a k out of n that cannot be."""
    if not 1 <= need <= count:
        raise InputError(f"From 1 to {count} of {count} can be needed, not {need}.")
