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

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        ser_json_bytes="base64",
        val_json_bytes="base64",
    )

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


def explain(error: ValidationError) -> str:
    """Say in one line which fields are wrong, and why."""
    parts = []
    for item in error.errors()[:5]:
        place = " → ".join(str(step).replace("_", " ") for step in item["loc"])
        cause = item["msg"].removeprefix("Value error, ").replace("Input should", "it should")
        parts.append(f"{place}: {cause}" if place else cause)
    return "; ".join(parts)
