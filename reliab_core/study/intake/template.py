"""A blank workbook, with a note on each column."""

import pandas as pd

from reliab_core.plant import TYPES
from reliab_core.site.io.parameters import PARAMETERS
from reliab_core.site.kinds import KINDS
from reliab_core.study.measures.kinds import CHANGES
from reliab_core.tables import to_xlsx

_PLACE = {
    "x (m)": "Metres east of a point of your choice, the same on every sheet.",
    "y (m)": "Metres north of that point.",
}
_USE = "public or workers: which limit on individual risk holds."
EQUIPMENT_NOTES = {
    "name": "The item's tag. Fill in only the sheets that you need: this one alone gives a risk map.",
    "type": f"One of: {', '.join(TYPES)}.",
    **_PLACE,
    "substance": "Such as propane, chlorine, ammonia or gasoline.",
    "inventory (kg)": "What it holds. For a pipe, pump or compressor, what the vessel that feeds it holds.",
    "temperature (°C)": "Empty: 15 °C.",
    "pressure (bar abs)": "Empty: the vapour pressure, or the air's. For gauge pressures, write barg in the header.",
    "liquid head (m)": "The liquid above the hole. Empty: 2 m.",
    "bund area (m²)": "Empty: no bund.",
    "diameter (mm)": "Of a pipe, or of the largest pipe of a pump or compressor.",
    "length (m)": "Of a pipe.",
    "isolation": "automatic, remote, manual, or the name of a system. Empty: none.",
    "release rate (kg/s)": "Of a relief valve.",
    "leak component": "A component whose failure rate is the frequency of the smallest leak. Empty: the generic one.",
    "release height (m)": "Above the ground. Empty: on the ground.",
    "count": "How many like items this row stands for. Empty: 1.",
    "delayed ignition": "The chance, from 0 to 1, that a cloud which did not ignite at once does so later. Empty: 1.",
}


def _kinds_with(parameter: str) -> str:
    return ", ".join(kind for kind, model in KINDS.items() if parameter in model.parameters)


_SHEETS = {
    "equipment": EQUIPMENT_NOTES,
    "weather": {
        "direction (degrees)": "Where the wind comes from. An hourly year from a weather service will do instead.",
        "stability": "The Pasquill class, A to F.",
        "speed (m/s)": "At 10 m.",
        "probability": "The share of the year.",
    },
    "people": {
        "name": "The group's name, if it has one.",
        **_PLACE,
        "people": "How many are there by day.",
        "night": "How many at night. Empty: the same.",
        "indoors by day": "The share indoors, from 0 to 1. Empty: none.",
        "indoors at night": "Likewise.",
        "cell size (m)": "The side of the square over which they are spread. Empty: a point.",
        "use": _USE,
    },
    "places": {"name": "A school, say, that gets a verdict of its own.", **_PLACE, "use": _USE},
    "failure rates": {
        "name": "The component's tag.",
        "failure rate (per year)": "For another unit, write it in the header.",
        "repair time (hours)": "Empty: it is not repaired.",
        "probability per demand": "In place of a rate, for what fails on demand.",
        "test interval (hours)": "For a failure that stays hidden until a test.",
        "error factor": "The 95th percentile of the rate over its median.",
    },
    "systems": {
        "system": "Its name.",
        "works while": 'Such as: Pump & ("Valve A" | "Valve B"), or atleast(2, A, B, C).',
    },
    "event trees": {
        "tree": "The tree's name.",
        "event": "The initiating event, or a branch.",
        "after": "The event that it follows. Empty for the initiating event.",
        "frequency (per year)": "Of the initiating event, unless a system or a component gives it.",
        "probability": "Of a branch. Empty: it takes the rest.",
        "system": "A system whose failure takes this branch.",
        "component": "Likewise, a component.",
        "damage": "The money lost at this end.",
        "scenario": "The scenario that this end feeds.",
    },
    "scenarios": {
        "name": "An accident that the equipment list does not cover.",
        "kind": f"One of: {', '.join(kind for kind in KINDS if kind != 'footprint')}.",
        "frequency (per year)": "Empty if an event tree feeds it.",
        **_PLACE,
        **{
            parameter.header: f"For {_kinds_with(name)}. {parameter.help or ''}"
            for name, parameter in PARAMETERS.items()
        },
    },
    "measures": {
        "measure": "Its name. Rows that share it are one measure.",
        "cost": "The whole cost over its life, in its first row.",
        "life (years)": "In its first row.",
        "change": f"One of: {', '.join(CHANGES)}.",
        "target": "The name of what it changes.",
        "value": "A factor, a new time, an area or a share, as the change needs.",
        "to x (m)": "Where people or equipment move to.",
        "to y (m)": "Likewise.",
    },
    "settings": {
        "setting": "Such as: name, criteria, or appraisal / budget.",
        "value": "Such as: North depot, Netherlands, or 250000.",
    },
}


def template_bytes() -> bytes:
    """The workbook. A sheet that stays empty is passed over when it is read."""
    notes = {(sheet, header): note for sheet, columns in _SHEETS.items() for header, note in columns.items()}
    return to_xlsx({sheet: pd.DataFrame(columns=list(columns)) for sheet, columns in _SHEETS.items()}, notes)
