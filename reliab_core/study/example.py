"""The bundled example: an invented chemical terminal beside a town, read from the files that a user would bring."""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

from reliab_core.components import read_components
from reliab_core.dependence import DependenceInputs
from reliab_core.event_trees import read_event_trees
from reliab_core.frames import Frame, read_hazard, read_storeys
from reliab_core.locations import DATA
from reliab_core.markov import PUBLISHED
from reliab_core.site import Site, read_places, read_population, read_scenarios, read_weather
from reliab_core.study.measures.records import Appraisal
from reliab_core.study.measures.table import read_measures
from reliab_core.study.model import Study
from reliab_core.study.provenance import marked_as_example
from reliab_core.systems import System, read_common_causes, read_system
from reliab_core.tables import Loaded, Source
from reliab_core.wear import WearInputs, read_survey

T = TypeVar("T")
_SYSTEMS = (
    "Refrigeration.txt",
    "Emergency_isolation.csv",
    "Water_spray.csv",
    "Pressure_trip.csv",
    "Pressure_relief.txt",
    "Filling_control.txt",
    "Overfill_protection.txt",
)


def _read(name: str, read: Callable[[Source], Loaded[T]]) -> T:
    return read(Source.from_path(DATA / "terminal" / name)).value


def _system(file: str) -> System:
    system = _read(f"systems/{file}", lambda source: read_system([source]))
    return system.replace(name=system.name.replace("_", " "))


@cache
def example_study() -> Study:
    """The terminal as a whole study, with the two published frames as chains."""
    hazard = _read("seismic_hazard.csv", read_hazard)
    frames = (
        Frame(
            name="Control building",
            storeys=_read("control_building.csv", read_storeys),
            hazard=hazard,
            occupants=14,
            use="workers",
        ),
        Frame(
            name="LPG sphere support",
            storeys=_read("sphere_support.csv", read_storeys),
            hazard=hazard,
            scenario="LPG fireball",
            release_probability=0.1,
        ),
    )
    site = Site(
        scenarios=_read("scenarios.csv", read_scenarios),
        weather=_read("weather.csv", read_weather),
        population=_read("population.csv", read_population),
        places=_read("places.csv", read_places),
    )
    study = Study(
        name="Chemical terminal",
        components=_read("failure_rates.csv", read_components),
        common_causes=_read("common_causes.csv", read_common_causes),
        systems=tuple(map(_system, _SYSTEMS)),
        event_trees=_read("event_trees.csv", read_event_trees),
        site=site,
        wear=WearInputs(survey=_read("wear_survey.csv", read_survey), survey_year=2026),
        dependence=DependenceInputs(expression='Condenser & ("Compressor A" | "Compressor B")'),
        chains=tuple(PUBLISHED),
        frames=frames,
        measures=_read("measures.csv", read_measures),
        appraisal=Appraisal(budget=250_000),
    )
    return marked_as_example(study)
