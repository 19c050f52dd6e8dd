"""The study: everything that the user gave."""

from collections import Counter
from typing import Annotated, Self

from pydantic import Field, model_validator

from reliab_core.components import Component
from reliab_core.dependence import DependenceInputs
from reliab_core.errors import InputError
from reliab_core.event_trees import EventTree
from reliab_core.frames import Frame
from reliab_core.markov import Chain
from reliab_core.plant import Derived, Equipment, Override, derive_all, scenarios_of
from reliab_core.plant.equipment import MAX_EQUIPMENT
from reliab_core.records import Record
from reliab_core.site import Criteria, FnData, Site
from reliab_core.study.bands import Bands
from reliab_core.study.measures.records import MOST_MEASURES, Appraisal, Measure
from reliab_core.systems import CommonCause, Parts, Spare, System
from reliab_core.tables import Loaded
from reliab_core.wear import WearInputs
from reliab_core.wording import quoted


class Reading(Record):
    """What was assumed or left out, and what looked wrong, when a `file` was read into a `part` of the study."""

    part: str
    file: str
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, part: str, file: str, loaded: Loaded[object]) -> Self:
        """The record of a reader's result."""
        return cls(part=part, file=file, notes=loaded.remarks, warnings=loaded.warnings)


class Study(Record):
    """One immutable study. Its parts refer to each other by name, and such a link may be broken while it is edited.

    The site's scenarios include those that are derived from the `equipment`, and are kept in step with it.
    `spares` are the redundant units that measures have added. `invented` holds fingerprints of the example's data.
    `earlier_format` is the format from which it was brought up to date, until the user has taken note of what changed.
    """

    name: Annotated[str, Field(min_length=1, max_length=200)] = "Untitled study"
    components: tuple[Component, ...] = ()
    common_causes: tuple[CommonCause, ...] = ()
    spares: tuple[Spare, ...] = ()
    systems: tuple[System, ...] = ()
    event_trees: tuple[EventTree, ...] = ()
    equipment: Annotated[tuple[Equipment, ...], Field(max_length=MAX_EQUIPMENT)] = ()
    overrides: tuple[Override, ...] = ()
    site: Site = Site()
    criteria: Criteria = Criteria()
    bands: Bands = Bands()
    fn_data: FnData = FnData()
    dependence: DependenceInputs = DependenceInputs()
    wear: WearInputs = WearInputs()
    chains: tuple[Chain, ...] = ()
    frames: tuple[Frame, ...] = ()
    measures: tuple[Measure, ...] = ()
    appraisal: Appraisal = Appraisal()
    invented: tuple[int, ...] = ()
    readings: tuple[Reading, ...] = ()
    earlier_format: int | None = None

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        for field in (
            "components",
            "common_causes",
            "systems",
            "event_trees",
            "equipment",
            "chains",
            "frames",
            "measures",
        ):
            counts = Counter(item.name for item in getattr(self, field))
            if repeated := [name for name, count in counts.items() if count > 1]:
                raise ValueError(f"several {field.replace('_', ' ')} are called {quoted(repeated)}; rename one")
        if len(self.measures) > MOST_MEASURES:
            raise ValueError(f"a study can have {MOST_MEASURES} measures; merge or delete some")
        return self

    @model_validator(mode="after")
    def _derives_scenarios(self) -> Self:
        try:
            scenarios = (*self.site.typed, *scenarios_of(self.derived))
            if scenarios != self.site.scenarios:
                self.__dict__["site"] = self.site.replace(scenarios=scenarios)
        except InputError as error:
            raise ValueError(str(error)) from None
        return self

    @property
    def derived(self) -> tuple[Derived, ...]:
        """What follows from each item of equipment."""
        return derive_all(self.equipment, self.overrides, self.site.constants) if self.equipment else ()

    @property
    def parts(self) -> Parts:
        """The failure data that systems and event trees draw on."""
        return Parts.model_construct(components=self.components, common_causes=self.common_causes, spares=self.spares)

    @property
    def plant(self) -> "Study":
        """Only what risk depends on. As the key of a cache, it outlasts an edit to anything else."""
        fields = (
            "components",
            "common_causes",
            "spares",
            "systems",
            "event_trees",
            "equipment",
            "overrides",
            "site",
            "criteria",
            "frames",
            "fn_data",
        )
        return _EMPTY.model_copy(update={field: getattr(self, field) for field in fields})

    def with_reading(self, reading: Reading) -> Self:
        """The study with a record of how a file was read, in place of an earlier one of that file."""
        kept = [old for old in self.readings if (old.part, old.file) != (reading.part, reading.file)]
        return self.model_copy(update={"readings": (*kept, *([reading] if reading.notes or reading.warnings else []))})


_EMPTY = Study()
