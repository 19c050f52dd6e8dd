"""Tell what a file holds from its content. Where that is not sure, nothing is said, and the user is asked."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from io import BytesIO

from reliab_core.components import FIGURE_ROLES
from reliab_core.components.experience.forms import AGE, FAILED, ROLES, TAG
from reliab_core.errors import ReliabError
from reliab_core.event_trees.table import EVENT_TREE_ROLES
from reliab_core.plant.io.roles import SIZES, SUBSTANCE
from reliab_core.plant.io.tables import lists_equipment
from reliab_core.plant.results import OVERRIDE_ROLES
from reliab_core.site import read_weather
from reliab_core.site.io.columns import POSITION
from reliab_core.site.io.fn_tables import FN_ROLES
from reliab_core.site.io.people_tables import PEOPLE_ROLES, PLACE_ROLES
from reliab_core.site.io.scenario_tables import SCENARIO_ROLES, kind_named
from reliab_core.site.io.weather.tables import WEATHER_ROLES
from reliab_core.study.intake.holdings import LEAVE_OUT
from reliab_core.study.intake.settings import SETTING_ROLES
from reliab_core.study.measures.table import MEASURE_ROLES
from reliab_core.study.storage.file import FORMAT
from reliab_core.systems.io.model_tables import NETWORK_ROLES, PARENT_ROLES, SET_ROLES, TREE_ROLES
from reliab_core.systems.io.reading import EXPRESSION_ROLES, GROUP_ROLES, read_system
from reliab_core.systems.io.safety_tables import SAFETY_ROLES
from reliab_core.systems.io.xml_files import is_xml
from reliab_core.tables import AmbiguityError, Role, Source
from reliab_core.tables.heads import Head, heads_of
from reliab_core.tables.rows import is_number
from reliab_core.tables.workbooks import is_workbook
from reliab_core.wear.survey_files import SURVEY_ROLES

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"RIFF", b"II*\0", b"MM\0*")
_PEOPLE = {role.name: role for role in PEOPLE_ROLES}
_FAILURES = (*(role for role in FIGURE_ROLES if role.name not in ("length", "age")), FAILED, AGE)
_SIGNS: tuple[tuple[str, tuple[Role, ...]], ...] = (
    ("settings", SETTING_ROLES),
    ("overrides", OVERRIDE_ROLES[:2]),
    ("measures", MEASURE_ROLES[1:5]),
    ("systems as expressions", EXPRESSION_ROLES),
    ("common causes", GROUP_ROLES),
    *(("a system", roles) for roles in (SAFETY_ROLES[:2], TREE_ROLES[1:3], PARENT_ROLES[:3])),
    ("event trees", EVENT_TREE_ROLES[1:3]),
    (
        "substances",
        (Role("molar_mass", "molecular weight|probit [abn]|lfl", loose="molar mass|boiling point|heat of combustion"),),
    ),
    ("a frame's storeys", (Role("ei", loose="ei|stiffness|ж[её]сткость"), Role("moment", loose="moment|момент"))),
    ("a hazard curve", (Role("pga", loose="pga|peak ground|poe|msk|ускорени\\w+"),)),
    ("a wear scale", (Role("upper_edge", "верхняя граница"),)),
    ("a wear survey", SURVEY_ROLES[:1]),
    ("accidents", (replace(FN_ROLES[0], avoid="^n$"),)),
    *(
        ("people", (_PEOPLE[count], place))
        for count in ("people", "day")
        for place in (POSITION[0], POSITION[2], _PEOPLE["outline"])
    ),
    (
        "people",
        (
            Role(
                "people",
                "population|residents|inhabitants|head ?count|pupils|students|staff|employees|workers"
                "|households|occupancy",
            ),
        ),
    ),
    ("accidents", FN_ROLES[:2]),
)


def parts_of(source: Source) -> Iterator[tuple[Source, str | None]]:
    """A file, or each sheet of a workbook, with what it holds."""
    if holding := by_form(source):
        yield source, holding
        return
    heads = heads_of(source)
    for head in heads:
        part = Source(f"{source.name} [{head.sheet}]", source.data, head.sheet) if len(heads) > 1 else source
        is_blank = len(head.rows) == 1 and (head.sheet or source.suffix == ".csv")
        holding = None if is_blank and len(heads) > 1 else _by_headers(head) or _by_trial(part, head)
        is_cover = is_blank or (head.width <= 2 and not any(is_number(cell) for row in head.rows[1:] for cell in row))
        yield part, holding or (LEAVE_OUT if is_cover and len(heads) > 1 else None)


def by_form(source: Source) -> str | None:
    """What a file holds, if it is no table."""
    if source.data.startswith(_PICTURES):
        return "a site plan"
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(BytesIO(source.data)) as archive:
        if any(name.endswith("study.json") for name in archive.namelist()):
            return "a saved study"
    if source.suffix == ".reliab":
        return "a saved study"
    if is_workbook(source):
        return None
    if is_xml(source):
        return "event trees" if "<define-event-tree" in source.text() else "a system"
    text = source.text().lstrip()
    if text.startswith("{"):
        return "a saved study" if FORMAT in text else "people"
    return "people" if re.match(r"(?i)n(?:cols|rows)\s", text) else None


def _by_headers(head: Head) -> str | None:
    if lists_equipment(head):
        return "equipment"
    if any(map(kind_named, head.under(SCENARIO_ROLES[0]))) and not head.has(FN_ROLES[0]):
        return "scenarios"
    if any(head.has(SUBSTANCE, size) for size in SIZES):
        return "equipment"
    if holding := next((holding for holding, roles in _SIGNS if head.has(*roles)), None):
        return holding
    if head.has(Role("from_state", "state from|из состояния")):
        return "a Markov chain"
    if head.has(*NETWORK_ROLES[:2]) and not head.has(WEATHER_ROLES[1]):
        is_network = head.width == 2 or any(head.has(role) for role in NETWORK_ROLES[2:] if role.name != "failure_rate")
        return "a system" if is_network else None
    if head.width == 1 and any(map(head.has, SET_ROLES)):
        return "a system"
    if any(head.has(WEATHER_ROLES[0], role) for role in WEATHER_ROLES[1:4]):
        return "weather"
    if any(head.has(PLACE_ROLES[0], place) for place in POSITION):
        return "places" if head.width <= sum(map(head.has, PLACE_ROLES)) else None
    return None


def _by_trial(source: Source, head: Head) -> str | None:
    """Weather services and expressions have no telling header, and failure data has very many."""
    if head.has(*NETWORK_ROLES[:2]) and not head.has(WEATHER_ROLES[1]):
        return None
    failing = any(map(head.has, _FAILURES)) or head.has(TAG, ROLES["register"][1])
    try:
        read_weather(source)
    except AmbiguityError as doubt:
        if not failing and not doubt.question.key.startswith("column:"):
            return "weather"
    except ReliabError:
        pass
    else:
        return "weather"
    if source.suffix == ".txt" and re.search(r"[&|(]", source.text()):
        with suppress(ReliabError):
            read_system([source])
            return "a system"
    return "failure rates" if failing and not any(map(head.has, POSITION[::2])) else None
