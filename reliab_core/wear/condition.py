"""Condition classes by the degree of survivability R, which despite its name grows with damage."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reliab_core.records import Floats
from reliab_core.wear.inputs import MAJOR_REPAIR, Survey

CLASSES = (
    (2, "normal", "as just built", "nothing"),
    (12, "satisfactory", "the end of the safe life", "repair"),
    (36, "unusable", "wear is over 50%", "major repair"),
    (84, "emergency", "the limit of life", "take out of use"),
)
"""The R at which each class is reached, its name, what it means, and what to do."""
UNUSABLE = 2


def class_of(survivability: Floats) -> NDArray[np.intp]:
    """The index in `CLASSES` of the worst class that each R has reached, or −1 where there is no R.

    >>> class_of(np.array([1, 11.9, 12, 36, 500, np.nan])).tolist()
    [0, 0, 1, 2, 3, -1]
    """
    reached = np.searchsorted([limit for limit, *_ in CLASSES[1:]], survivability, side="right")
    return np.where(np.isnan(survivability), -1, reached)


def due_now(survey: Survey) -> NDArray[np.bool_]:
    """Whether each building needs major repair already, by its wear or by its class."""
    return (survey.figures("wear") > MAJOR_REPAIR) | (class_of(survey.figures("survivability")) >= UNUSABLE)


def classes_table(survey: Survey | None = None) -> pd.DataFrame:
    """The classes, with the number of buildings in each where the survey has R."""
    table = pd.DataFrame(CLASSES, columns=["R reached", "class", "meaning", "what to do"])
    if survey is not None and survey.survivability:
        table["buildings"] = np.bincount(class_of(survey.figures("survivability")) + 1, minlength=len(CLASSES) + 1)[1:]
    return table
