"""A scale and a survey together: the entropy, the forecast, the groups, and the buildings in order of urgency."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from reliab_core.records import Floats
from reliab_core.wear.condition import CLASSES, UNUSABLE, class_of, due_now
from reliab_core.wear.entropy import band_of, entropy, entropy_table
from reliab_core.wear.forecast import Forecast, ages_of, forecast
from reliab_core.wear.inputs import MAJOR_REPAIR, Scale, Survey, WearInputs
from reliab_core.wording import counted, listed, number, quoted

SURVIVORS = (
    "One survey sees only the buildings that still stand, some of them repaired, so old buildings look sounder than "
    "they would unaided. The forecast assumes no further repairs."
)
MOST_GROUPS = 12


@dataclass(frozen=True)
class WearResult:
    """`counts` is by band, and is empty without a survey. `forecast` needs ages."""

    inputs: WearInputs
    counts: tuple[int, ...] = ()
    due_now: int = 0
    forecast: Forecast | None = None
    warnings: tuple[str, ...] = ()

    @property
    def scale_entropy(self) -> float:
        """The entropy of the scale's own probabilities, in bits."""
        return entropy(self.inputs.scale.probabilities)

    @property
    def survey_scale(self) -> Scale | None:
        """The scale with the survey's shares as its probabilities."""
        if not self.counts:
            return None
        shares = tuple(count / sum(self.counts) for count in self.counts)
        return self.inputs.scale.replace(name="survey", probabilities=shares)

    @property
    def survey_entropy(self) -> float | None:
        """The entropy of the survey's shares, in bits."""
        return entropy(scale.probabilities) if (scale := self.survey_scale) else None

    @property
    def information(self) -> float:
        """The information in the independent signals of defects, in bits: by the survey if there is one."""
        return self.inputs.signals * (self.scale_entropy if self.survey_entropy is None else self.survey_entropy)

    @property
    def sentence(self) -> str:
        """The answer in a line."""
        if not self.counts:
            most = np.log2(len(self.inputs.scale.edges))
            return f"This scale has {self.scale_entropy:.2f} bits of entropy, of at most {most:.2f}."
        need = "needs" if self.due_now == 1 else "need"
        text = f"{self.due_now:,} of {counted(sum(self.counts), 'building')} {need} major repair now"
        if self.forecast:
            coming = self.forecast.coming
            about = f"about {number(round(coming))} more" if coming >= 0.5 else "probably no more"
            text += f", and {about} will within {counted(self.inputs.horizon, 'year')}"
        return text + "."


@lru_cache(maxsize=8)
def analyse_wear(inputs: WearInputs) -> WearResult:
    """Sort the survey into the scale's bands and, where it has ages, forecast it."""
    survey, scale = inputs.survey, inputs.scale
    if survey is None:
        return WearResult(inputs)
    counts = np.bincount(band_of(survey.wear, scale.edges), minlength=len(scale.edges))
    ages, impossible = ages_of(survey, inputs.survey_year)
    fitted = None if np.isnan(ages).all() else forecast(survey, ages, scale, inputs.horizon)
    warnings = [*_age_warnings(survey, inputs.survey_year, ages, impossible), *_class_warnings(survey)]
    if fitted and fitted.ageing.caveat:
        warnings.append(f"The forecast uses a simpler model ({fitted.ageing.form}), because {fitted.ageing.caveat}.")
    return WearResult(inputs, tuple(counts.tolist()), int(due_now(survey).sum()), fitted, tuple(warnings))


def _age_warnings(survey: Survey, survey_year: int | None, ages: Floats, impossible: np.ndarray) -> list[str]:
    found = []
    built, stated = survey.figures("year_built"), survey.figures("age")
    if impossible.any():
        typed = np.where(np.isnan(stated), built, stated)
        which = listed(f"“{survey.names[i]}” ({typed[i]:g})" for i in np.flatnonzero(impossible))
        found.append(
            f"An impossible year or age leaves {counted(impossible.sum(), 'building')} out of the forecast: {which}."
        )
    missing = np.isnan(ages) & ~impossible
    if survey_year is None and (missing & ~np.isnan(built)).any():
        found.append("The survey has years built but no survey year, so they give no forecast. Give the survey year.")
    elif missing.any() and not missing.all():
        found.append(
            f"The forecast leaves out {counted(missing.sum(), 'building')} with no age, and so counts too few."
        )
    return found


def _class_warnings(survey: Survey) -> list[str]:
    classes = class_of(survey.figures("survivability"))
    odd = np.flatnonzero((classes >= 0) & (classes < UNUSABLE) & (survey.figures("wear") > MAJOR_REPAIR))
    if not len(odd):
        return []
    names = quoted(survey.names[i] for i in odd)
    return [
        f"R is under 36 but wear is over 50% for {names}. The class follows R; the count of major repairs has them."
    ]


@lru_cache(maxsize=4)
def compare_groups(inputs: WearInputs) -> dict[str, Forecast]:
    """A forecast of its own for each of the `MOST_GROUPS` largest groups with ages, the largest first."""
    survey = inputs.survey
    if survey is None or not survey.group:
        return {}
    ages, group = ages_of(survey, inputs.survey_year)[0], np.array(survey.group, dtype=object)
    sizes = Counter(name for name in group[~np.isnan(ages)] if name is not None)
    return {
        name: forecast(survey, np.where(group == name, ages, np.nan), inputs.scale, inputs.horizon)
        for name, _ in sizes.most_common(MOST_GROUPS)
    }


def group_warnings(inputs: WearInputs) -> list[str]:
    """Which groups have a simpler model, and whether some are not compared."""
    groups = compare_groups(inputs)
    found = [
        f"“{name}” uses a simpler model ({own.ageing.form}), because {own.ageing.caveat}."
        for name, own in groups.items()
        if own.ageing.caveat
    ]
    if inputs.survey and (count := len(set(inputs.survey.group) - {None})) > len(groups):
        found.append(f"Of {count:,} groups, only the {len(groups)} with the most buildings of known age are compared.")
    return found


def groups_table(groups: dict[str, Forecast]) -> pd.DataFrame:
    """The groups side by side, with the model that each could support."""
    return pd.DataFrame(
        {
            "group": name,
            "with an age": len(own.ages),
            "mean age (years)": own.ages.mean(),
            "50% worn at (years)": own.ageing.repair_age,
            "due now": int(own.due[0]),
            f"more in {counted(len(own.due) - 1, 'year')}": own.coming,
            "model": own.ageing.form,
        }
        for name, own in groups.items()
    )


def bands_table(result: WearResult) -> pd.DataFrame:
    """The entropy table of the survey with its counts, or of the scale where there is no survey."""
    table = entropy_table(result.survey_scale or result.inputs.scale)
    if result.counts:
        table.insert(1, "buildings", np.array(result.counts))
    return table


def urgency_table(result: WearResult) -> pd.DataFrame:
    """Every building, the most urgent first: those due now by class and wear, then by the chance of becoming so."""
    survey = result.inputs.survey
    if survey is None:
        return pd.DataFrame()
    wear, due, classes = survey.figures("wear"), due_now(survey), class_of(survey.figures("survivability"))
    ages, chance, years = np.full((3, len(wear)), np.nan)
    if fitted := result.forecast:
        ages[fitted.members], chance[fitted.members], years[fitted.members] = fitted.ages, fitted.chance, fitted.years
    chance[due], years[due] = 1, 0
    # A building with no age is placed among those that are as worn as it is.
    alike = pd.Series(np.where(due, np.nan, chance)).groupby(wear // 10).transform("mean").fillna(0)
    placed = np.where(np.isnan(chance), alike, chance)
    severity = np.where(due, np.maximum(classes, UNUSABLE), 0)
    order = np.lexsort((-wear, np.nan_to_num(years), -placed, -severity))
    actions = np.array([action for *_, action in CLASSES])
    columns = {
        "name": np.array(survey.names, dtype=object),
        "group": np.array(survey.group or [None] * len(wear), dtype=object),
        "wear (%)": wear,
        "age (years)": ages,
        "class": np.array([name for _, name, *_ in CLASSES] + [None], dtype=object)[classes],
        "what to do now": actions[np.maximum(severity, classes)],
        f"chance of major repair within {counted(result.inputs.horizon, 'year')}": chance,
        "median wait (years)": years,
    }
    return pd.DataFrame({header: values[order] for header, values in columns.items()}).dropna(axis=1, how="all")
