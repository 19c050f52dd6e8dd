"""Substances: what makes them toxic, how they burn, and how they behave as liquids. The built-in ones, with sources."""

import math
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from reliab_core.errors import InputError
from reliab_core.records import Name, Positive, Record
from reliab_core.wording import listed

Share = Annotated[float, Field(gt=0, le=1)]
Kelvin = Annotated[float, Field(ge=2, le=2000)]
Reactivity = Literal["low", "average", "high", "liquid"]
ROOM = 288.15
PROBIT = ("a", "b", "n")


class Substance(Record):
    """One substance or mixture. A model asks only for the properties that it needs.

    The probit is Y = a + b·ln(Cⁿ·t), with C in `unit` and t in minutes; the `thresholds` for effect distances are in
    ppm. Heats of combustion are in MJ/kg: `fireball_heat` is what remains once the liquid has boiled. `radiated` is
    the share χ of a flame's heat, `burning_flux` is in kg/m²s and its coefficient k in 1/m. `vapour_temperature` is
    that of a cold cloud. Temperatures are in K, the molar mass in g/mol and densities in kg/m³. The other heats are
    in kJ/kg: `flashing_heat` turns the liquid under pressure into vapour. log₁₀ Pv = a − b/(T + c) is in Pa.
    """

    name: Name
    molar_mass: Annotated[float, Field(gt=0, le=1e4)] | None = None
    a: Annotated[float, Field(ge=-200, le=50)] | None = None
    b: Annotated[float, Field(ge=0.05, le=20)] | None = None
    n: Annotated[float, Field(ge=0.2, le=10)] | None = None
    unit: Literal["mg/m³", "ppm"] = "mg/m³"
    injury_threshold: Positive | None = None
    life_threshold: Positive | None = None
    heat: Annotated[float, Field(gt=0, le=200)] | None = None
    flammable_limit: Annotated[float, Field(ge=0.001, lt=1)] | None = None
    reactivity: Reactivity | None = None
    burning_flux: Annotated[float, Field(gt=0, le=5)] | None = None
    burning_k: Positive | None = None
    radiated: Share = 0.3
    smoky: bool = False
    fireball_heat: Annotated[float, Field(gt=0, le=200)] | None = None
    vapour_temperature: Kelvin | None = None
    flash_point: Kelvin | None = None
    boiling_point: Kelvin | None = None
    critical_temperature: Kelvin | None = None
    boiling_density: Annotated[float, Field(ge=10, le=20_000)] | None = None
    room_density: Annotated[float, Field(ge=10, le=20_000)] | None = None
    heat_of_vaporisation: Annotated[float, Field(ge=10, le=10_000)] | None = None
    heat_capacity: Annotated[float, Field(gt=0, le=20)] | None = None
    gamma: Annotated[float, Field(gt=1, le=1.7)] | None = None
    antoine_a: Annotated[float, Field(ge=7, le=14)] | None = None
    antoine_b: Positive | None = None
    antoine_c: float | None = None
    flashing_heat: Annotated[float, Field(ge=0, le=10_000)] | None = None
    source: str = ""

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        if 0 < len(self.lacks(*PROBIT)) < len(PROBIT):
            raise ValueError("a probit needs a, b and n")
        if self.unit == "ppm" and self.molar_mass is None:
            raise ValueError("a probit in ppm needs the molar mass")
        if self.boiling_point and self.critical_temperature and self.boiling_point >= self.critical_temperature:
            raise ValueError("the boiling point must be below the critical temperature")
        return self

    @property
    def is_toxic(self) -> bool:
        """Whether it has a probit."""
        return self.a is not None

    def lacks(self, *fields: str) -> list[str]:
        """Those of some properties that are not given."""
        return [field for field in fields if getattr(self, field) is None]

    def figures(self, *fields: str) -> list[float]:
        """Some properties. One that is not given raises `InputError`."""
        if lacking := self.lacks(*fields):
            names = dict.fromkeys("probit" if field in PROBIT else field.replace("_", " ") for field in lacking)
            raise InputError(f"“{self.name}” has no {listed(names)}; add that to the table of substances")
        return [getattr(self, field) for field in fields]

    def vapour_pressure(self, kelvin: float) -> float:
        """In Pa, by Antoine's fit; without one, by Clausius and Clapeyron from the boiling point."""
        if not self.lacks("antoine_a", "antoine_b", "antoine_c"):
            a, b, c = self.figures("antoine_a", "antoine_b", "antoine_c")
            return math.pow(10, a - b / max(kelvin + c, 1))
        boiling, heat, molar_mass = self.figures("boiling_point", "heat_of_vaporisation", "molar_mass")
        return 101_325 * math.exp(min(heat * molar_mass / 8.31446 * (1 / boiling - 1 / kelvin), 20))

    def liquid_density(self, kelvin: float) -> float:
        """In kg/m³: linear in the temperature through the two that are given, and at least half of the lesser."""
        if self.boiling_density and self.room_density and self.boiling_point and abs(self.boiling_point - ROOM) > 1:
            slope = (self.room_density - self.boiling_density) / (ROOM - self.boiling_point)
            return max(self.room_density + slope * (kelvin - ROOM), min(self.room_density, self.boiling_density) / 2)
        return self.boiling_density or self.figures("room_density")[0]


_PHYSICAL_FIELDS = (
    "molar_mass",
    "boiling_point",
    "critical_temperature",
    "boiling_density",
    "room_density",
    "heat_of_vaporisation",
    "heat_capacity",
    "gamma",
    "antoine_a",
    "antoine_b",
    "antoine_c",
)
_BURNING_FIELDS = ("heat", "flammable_limit", "reactivity", "burning_flux", "burning_k")
_TOXIC_FIELDS = (*PROBIT, "injury_threshold", "life_threshold")
_PHYSICAL = {
    "hydrogen": (2.016, 20.369, 33.145, 70.85, None, 448.7, 9.771, 1.407, 8.22782, 80.082, 4.47),
    "methane": (16.04, 111.67, 190.56, 422.4, None, 510.8, 3.481, 1.308, 9.00774, 451.886, 1.205),
    "ethane": (30.069, 184.57, 305.32, 543.8, 365.7, 489.4, 2.439, 1.194, 9.15642, 743.454, -5.458),
    "ethylene": (28.053, 169.38, 282.35, 567.6, None, 482.4, 2.418, 1.247, 9.11856, 668.707, -6.802),
    "propane": (44.1, 231.04, 369.89, 580.9, 507.5, 425.6, 2.4, 1.132, 9.0956, 878.225, -16.308),
    "propylene": (42.08, 225.53, 364.21, 610.1, 523, 438.9, 2.335, 1.152, 9.11671, 861.655, -15.935),
    "butane": (58.12, 272.66, 425.12, 601.3, 584.3, 385.7, 2.347, 1.095, 9.01277, 973.158, -29.807),
    "butadiene": (54.09, 268.66, 425.13, 650.8, 627.5, 415.6, 2.191, 1.121, 9.03634, 960.955, -30.258),
    "vinyl chloride": (62.498, 259.44, 424.96, 970.5, 919.9, 357, 1.453, 1.188, 9.09189, 938.624, -29.739),
    "ethylene oxide": (44.053, 283.66, 468.92, 883.4, 877.1, 578.1, 1.985, 1.217, 9.28044, 1067.005, -34.056),
    "pentane": (72.149, 309.21, 469.7, 610, 631.1, 357.7, 2.272, 1.076, 9.00618, 1078.96, -39.502),
    "hexane": (86.175, 341.87, 507.82, 613.4, 663.9, 335.1, 2.232, 1.064, 9.02188, 1181.371, -47.718),
    "heptane": (100.2, 371.55, 540.2, 613.5, 688.1, 316.7, 2.209, 1.055, 9.06183, 1288.346, -53.953),
    "benzene": (78.112, 353.22, 562.02, 813.9, 884.2, 393.7, 1.708, 1.119, 9.02805, 1209.399, -52.552),
    "toluene": (92.138, 383.75, 591.75, 779.2, 871.5, 360.7, 1.67, 1.091, 9.12167, 1371.009, -50.709),
    "methanol": (32.042, 337.63, 513.38, 748.4, 795.7, 1101, 2.476, 1.237, 10.225, 1595.067, -32.063),
    "ethanol": (46.068, 351.57, 514.71, 736.4, 793.7, 849.6, 2.359, 1.15, 10.30805, 1643.547, -41.723),
    "acetone": (58.079, 329.22, 508.1, 749, 795.8, 501.4, 2.119, 1.129, 9.24293, 1208.667, -43.985),
    "acrylonitrile": (53.063, 350.35, 540, 738.9, 812.4, 585.5, 2.38, 1.153, 9.21476, 1320.626, -36.925),
    "ammonia": (17.03, 239.83, 405.56, 681.6, 617.7, 1370, 4.564, 1.308, 9.62271, 979.06, -27.779),
    "chlorine": (70.9, 239.2, 416.87, 1564, 1423, 287, 0.9534, 1.327, 9.12832, 890.027, -23.31),
    "hydrogen sulphide": (34.08, 212.85, 373.1, 949.2, 799.4, 546.4, 2.027, 1.324, 9.29027, 838.842, -17.069),
    "carbon monoxide": (28.01, 81.638, 132.86, 793.2, None, 214.7, 2.146, 1.399, 8.8801, 304.996, -2.964),
    "hydrogen chloride": (36.46, 188.17, 324.68, 1185, 862.1, 443.8, 1.764, 1.399, 9.45278, 813.586, -5.214),
    "sulphur dioxide": (64.07, 263.14, 430.64, 1462, 1395, 389.6, 1.368, 1.266, 9.38308, 988.103, -37.408),
    "phosgene": (98.92, 280.65, 455, 1403, 1386, 249.5, 1.034, 1.171, 9.13115, 1014.335, -34.815),
    "hydrogen fluoride": (20.01, 293.15, 461, 954, 966.6, 376.8, 2.599, 1.399, 9.90577, 1548.836, 23.279),
}
_BURNING = {
    "hydrogen": (120, 0.04, "high", 0.267, None),
    "methane": (50, 0.05, "low", 0.14, 1.1),
    "ethane": (47.51, 0.024, "average", 0.0971, None),
    "ethylene": (47.17, 0.023, "average", 0.0978, None),
    "propane": (46.35, 0.021, "average", 0.099, 1.4),
    "propylene": (45.78, 0.02, "average", 0.104, None),
    "butane": (45.7, 0.018, "average", 0.078, 2.7),
    "butadiene": (44.54, 0.014, "average", 0.107, None),
    "vinyl chloride": (18.29, 0.036, "average", 0.0512, None),
    "ethylene oxide": (27.65, 0.026, "high", 0.0478, None),
    "pentane": (45.34, 0.011, "liquid", 0.112, None),
    "hexane": (45.1, 0.01, "liquid", 0.074, 1.9),
    "heptane": (44.92, 0.0085, "liquid", 0.101, 1.1),
    "benzene": (40.58, 0.012, "liquid", 0.085, 2.7),
    "toluene": (40.94, 0.01, "liquid", 0.0787, None),
    "methanol": (21.11, 0.06, "liquid", 0.0173, None),
    "ethanol": (27.74, 0.031, "liquid", 0.0278, None),
    "acetone": (29.09, 0.025, "liquid", 0.041, 1.9),
    "acrylonitrile": (32.49, 0.028, "liquid", 0.0443, None),
    "ammonia": (18.62, 0.15, "low", 0.0136, None),
    "hydrogen sulphide": (15.2, 0.04, "high", 0.0278, None),
    "carbon monoxide": (10.1, 0.109, "low", None, None),
    "LPG": (46, 0.02, "average", 0.099, 1.4),
    "LNG": (50, 0.05, "low", 0.14, 1.1),
    "gasoline": (43.7, 0.014, "liquid", 0.055, 2.1),
    "kerosene": (43.2, 0.007, "liquid", 0.039, 3.5),
    "diesel": (43, 0.006, "liquid", 0.045, 2.1),
}
_TOXIC = {
    "chlorine": (-6.35, 0.5, 2.75, 3, 20),
    "ammonia": (-15.6, 1, 2, 150, 1500),
    "hydrogen sulphide": (-11.5, 1, 1.9, 30, 100),
    "carbon monoxide": (-7.4, 1, 1, 350, 500),
    "hydrogen chloride": (-37.3, 3.69, 1, 20, 150),
    "sulphur dioxide": (-19.2, 1, 2.4, 3, 25),
    "phosgene": (-10.6, 2, 1, 0.5, 1.5),
    "hydrogen fluoride": (-8.4, 1, 1.5, 20, 50),
    "ethylene oxide": (-6.8, 1, 1, 50, 500),
    "acrylonitrile": (-8.6, 1, 1.3, 35, 75),
}
_MIXTURES = {
    "LPG": (48, *_PHYSICAL["propane"][1:]),
    "LNG": _PHYSICAL["methane"],
    "gasoline": (72, 320, 500, None, 740, 370, 2.2, 1.07, None, None, None),
    "kerosene": (170, 470, 670, None, 800, 260, 2, 1.03, None, None, None),
    "diesel": (200, 520, 720, None, 840, 250, 1.9, 1.03, None, None, None),
}
_OTHER: dict[str, dict[str, Any]] = {
    "propane": {"fireball_heat": 41.153, "flashing_heat": 345},
    "LPG": {"flashing_heat": 345},
    "LNG": {"radiated": 0.25, "vapour_temperature": 111},
    "methane": {"radiated": 0.2},
    "hydrogen": {"radiated": 0.15},
    "chlorine": {"flashing_heat": 250},
    "ammonia": {"flashing_heat": 1190},
    "hydrogen fluoride": {"flashing_heat": 1000},
    "gasoline": {"smoky": True},
    "kerosene": {"smoky": True, "flash_point": 311},
    "diesel": {"smoky": True, "flash_point": 333},
    "benzene": {"smoky": True},
    "toluene": {"smoky": True},
}
BUILT_IN = tuple(
    Substance(
        name=name,
        **dict(zip(_PHYSICAL_FIELDS, physical, strict=True)),
        **dict(zip(_BURNING_FIELDS, _BURNING.get(name, ()), strict=False)),
        **dict(zip(_TOXIC_FIELDS, _TOXIC.get(name, ()), strict=False)),
        **_OTHER.get(name, {}),
    )
    for name, physical in sorted((_PHYSICAL | _MIXTURES).items(), key=lambda item: item[0].lower())
)
_OTHER_NAMES = {
    "chlorine": "cl2, хлор",
    "ammonia": "nh3, anhydrous ammonia, аммиак",
    "hydrogen sulphide": "h2s, hydrogen sulfide, сероводород",
    "carbon monoxide": "co, угарный газ, оксид углерода",
    "hydrogen chloride": "hcl, хлороводород, хлористый водород",
    "sulphur dioxide": "so2, sulfur dioxide, диоксид серы, сернистый ангидрид",
    "phosgene": "cocl2, фосген",
    "hydrogen fluoride": "hf, фтороводород, фтористый водород",
    "propane": "c3h8, пропан",
    "butane": "n butane, c4h10, бутан",
    "lpg": "liquefied petroleum gas, суг",
    "lng": "liquefied natural gas, спг",
    "methane": "ch4, natural gas, метан, природный газ",
    "hydrogen": "h2, водород",
    "gasoline": "petrol, бензин",
    "kerosene": "jet fuel, kerosine, керосин",
    "diesel": "diesel fuel, gas oil, дизельное топливо",
    "ethane": "c2h6, этан",
    "ethylene": "ethene, c2h4, этилен",
    "propylene": "propene, c3h6, пропилен",
    "butadiene": "1,3 butadiene, бутадиен",
    "vinyl chloride": "vcm, винилхлорид",
    "ethylene oxide": "eo, оксид этилена",
    "pentane": "n pentane, пентан",
    "hexane": "n hexane, гексан",
    "heptane": "n heptane, гептан",
    "benzene": "c6h6, бензол",
    "toluene": "толуол",
    "methanol": "meoh, methyl alcohol, метанол",
    "ethanol": "etoh, ethyl alcohol, этанол",
    "acetone": "ацетон",
    "acrylonitrile": "acn, акрилонитрил",
}
USUAL_NAME = {other: name for name, others in _OTHER_NAMES.items() for other in others.split(", ")}


@lru_cache(maxsize=2048)
def plain_name(name: str) -> str:
    """A name as it is looked up."""
    return " ".join(name.casefold().translate(str.maketrans("_-₂₃₄", "  234")).split())


def source_of(substance: Substance, field: str) -> tuple[str, bool]:
    """Where a property comes from, and whether it was checked against that source or public code that cites it."""
    name, usual = substance.name, next((item for item in BUILT_IN if item.name == substance.name), None)
    if usual is None or getattr(usual, field) != getattr(substance, field):
        return substance.source or "your own", False
    if field in _PHYSICAL_FIELDS or (field == "heat" and name in _PHYSICAL):
        stand_in = {"LPG": "as propane", "LNG": "as methane"}.get(name, "our own, for a typical mixture")
        return ("the thermo 0.6.1 and chemicals 1.5.2 libraries", True) if name in _PHYSICAL else (stand_in, False)
    if field in (*PROBIT, "unit"):
        return "Purple Book", name not in ("ethylene oxide", "acrylonitrile")
    if field in ("burning_flux", "burning_k"):
        if name in ("LNG", "methane"):
            return "the Montoir trials", field == "burning_flux"
        return (
            ("Babrauskas's table", name in ("propane", "butane")) if usual.burning_k else ("Burgess's formula", False)
        )
    if field == "flammable_limit" and name in _PHYSICAL and name not in ("propane", "butane", "methane"):
        return "the chemicals 1.5.2 library", True
    if field == "reactivity":
        return "Purple Book", name in ("methane", "propane", "butane", "ethylene", "hydrogen")
    named = {"injury_threshold": "ERPG-2", "life_threshold": "ERPG-3", "fireball_heat": "Yellow Book"}
    return named.get(field, "a usual value, from memory"), field == "fireball_heat"
