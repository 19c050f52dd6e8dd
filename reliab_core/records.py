"""The base of everything that a study holds, and the few types that all topics share."""

from collections.abc import Callable
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from reliab_core.errors import InputError

HOURS_PER_YEAR = 8760.0

Floats = NDArray[np.float64]
Name = Annotated[str, Field(min_length=1)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Probability = Annotated[float, Field(ge=0, le=1)]

Progress = Callable[[float, str], None]
"""Long work reports the share that is done, from 0 to 1, and what it is doing."""


def no_progress(_share: float, _doing: str) -> None:
    """Take progress reports that nobody watches."""


class Record(BaseModel):
    """An immutable, validated, hashable value. Collections in it are tuples, so it can be the key of a cache."""

    __slots__ = ("_hash",)
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        ser_json_bytes="base64",
        val_json_bytes="base64",
    )

    def __hash__(self) -> int:
        """Kept once it is known, since a large study is the key of many caches."""
        try:
            return int(object.__getattribute__(self, "_hash"))
        except AttributeError:
            object.__setattr__(self, "_hash", known := hash(tuple(self.__dict__.values())))
            return known

    @classmethod
    def checked(cls, **fields: Any) -> Self:
        """Build a record from a user's values; a wrong one raises `InputError`."""
        try:
            return cls(**fields)
        except ValidationError as error:
            name = fields.get("name")
            raise InputError((f"“{name}”: " if name else "") + explain(error)) from None

    def replace(self, **changes: Any) -> Self:
        """Return a validated copy with some fields changed."""
        return self.checked(**{name: getattr(self, name) for name in type(self).model_fields} | changes)


def explain(error: ValidationError, given: object = None) -> str:
    """Say in one line which fields are wrong, and why. An item of what was `given` goes by its name."""
    parts = []
    for item in error.errors()[:5]:
        steps, inner = [], given
        for step in item["loc"]:
            try:
                inner = inner[step]  # type: ignore[index]
            except (LookupError, TypeError):
                inner = None
            named = isinstance(step, int) and isinstance(inner, dict) and inner.get("name")
            steps.append(f"“{named}”" if named else str(step).replace("_", " "))
        cause = item["msg"].removeprefix("Value error, ").replace("Input should", "it should")
        cause = "there is no such key" if item["type"] == "extra_forbidden" else cause
        parts.append(f"{' → '.join(steps)}: {cause}" if steps else cause)
    return "; ".join(parts)


def chance_within(frequency: Floats | float, years: float) -> Any:
    """The chance of at least one event, 1 − exp(−F·t), for a frequency F a year.

    >>> round(float(chance_within(1 / 475, 50)), 3)
    0.1
    """
    return -np.expm1(-frequency * years)
