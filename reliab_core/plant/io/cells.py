"""An equipment list's words and sizes, as plants write them."""

import re
from collections.abc import Container, Sequence

import numpy as np

from reliab_core.plant.equipment import ISOLATIONS, LINES, TYPES
from reliab_core.plant.io.roles import AREA, BORE
from reliab_core.records import Floats
from reliab_core.site.io.columns import FLOW
from reliab_core.site.io.parameters import worded
from reliab_core.tables import Table
from reliab_core.tables.headers import fold, is_plain, words
from reliab_core.tables.numbers import read_number
from reliab_core.tables.units.columns import measured

LEAVE_OUT, _A_SYSTEM = "leave out", "by a system of that name"
_TYPE_WORDS = {
    "pressure vessel": (
        r"(?:pressure|pressuri[sz]ed)(?: storage)? (?:vessel|tank)|pressuri[sz]ed storage|(?:storage |lpg "
        r")?(?:sphere|bullet)(?: tank)?|spherical tank|storage vessel|сосуд под давлением"
    ),
    "process vessel": (
        r"reactor(?: vessel)?|(?:distillation )?column|tower|separator|(?:knock ?out |ko |flash |reflux )?drum|"
        r"scrubber|filter|реактор|колонна|сепаратор"
    ),
    "atmospheric tank": r"atm(?:ospheric)?(?: storage)? tank|(?:fixed|floating|cone) roof tank|refrigerated tank|рвс",
    "heat exchanger": (
        "exchanger|hx|shell (?:and )?tube(?: exchanger)?|condenser|reboiler|cooler|vapori[sz]er|теплообменник"
    ),
    "pipe": "piping|pipework|pipe ?line|(?:process |transfer )?line|трубопровод|труба",
    "pump": "centrifugal pump|насос",
    "canned pump": "(?:canned motor|sealless|mag(?:netic)? drive) pump|герметичный насос",
    "compressor": "(?:centrifugal|reciprocating) compressor|компрессор",
    "relief valve": "(?:pressure )?(?:relief|safety) (?:valve|device)|psv|prv|предохранительный клапан",
}
_CLOSING = {
    "none": "n|no|not isolated|нет",
    "automatic": r"auto(?:matic)?(?: \w+)?|автоматическое",
    "remote": r"remote(?:ly)?(?: \w+)*|rosov|rov|mov",
    "manual": r"manual(?:ly)?(?: \w+)?|hand(?: valve)?|ручное",
}
_FRACTION = re.compile(r'(?:(\d+)[ -])?(\d+)[/⁄]([248]|16)\s*(?:"|in\w*)?')


def type_of(text: str) -> str:
    """The type of equipment that a cell names, if any."""
    return next((name for name, said in _TYPE_WORDS.items() if re.fullmatch(f"(?:{name}|{said})s?", words(text))), "")


def types(table: Table) -> list[str]:
    """A plain “tank” or “vessel” is asked about, since the frequencies of its kinds differ tenfold."""
    texts, known = table.text("type", required=True), {"": ""}
    for text in dict.fromkeys(filter(None, texts)):
        prompt = (
            f"Which type of equipment is “{text[:40]}”? Hoses, loading arms and tankers are not covered: "
            "leave them out, and give their accidents as scenarios."
        )
        known[text] = type_of(text) or table.ask(f"type:{text}", prompt, (*TYPES, LEAVE_OUT))
    return [known[text] for text in texts]


def isolations(table: Table, kinds: Sequence[str], systems: Container[str]) -> list[str]:
    """Words that are no known manner, and no system of the study, are asked about."""
    found = list(worded()(table, "isolation"))
    for index, text in enumerate(found):
        manner = next((name for name, said in _CLOSING.items() if re.fullmatch(f"{name}|{said}", words(text))), "")
        if text and text not in systems:
            if not manner and kinds[index] in LINES:
                manner = table.ask(
                    f"isolation:{text}",
                    f"How does the isolation “{text[:40]}” close?",
                    (*ISOLATIONS, "none", _A_SYSTEM),
                )
            found[index] = {_A_SYSTEM: text, "none": ""}.get(manner, manner)
    return found


def bores(table: Table, kinds: Sequence[str]) -> Floats:
    """Diameters in mm. Bare figures that could as well be inches are asked about."""
    if not table.has("diameter"):
        return table.numbers("diameter")
    at, header, bare = table.positions["diameter"], table.header("diameter"), []
    for row, text, kind in zip(table.rows, table.text("diameter"), kinds, strict=True):
        if parts := _FRACTION.fullmatch(text):
            row[at] = f"{int(parts[1] or 0) + int(parts[2]) / int(parts[3]):.4f} inch"
        elif (size := read_number(text)) is not None:
            bare += [size] if kind in LINES else []
        elif text:
            row[at] = re.sub(r'(?<=\d)\s*["”]$', " inch", re.sub(r"(?i)^(?:dn|ду)\s*(\d+)$", r"\1 mm", text))
    could_be_inches = min(bare, default=np.inf) < (15 if is_plain(header, table.roles["diameter"]) else 50)
    is_open = could_be_inches and words(header) != "dn" and not BORE.named_in(fold(header))
    return measured(table, "diameter", BORE, "mm", bare=None if is_open else "mm")


def bunds(table: Table) -> Floats:
    """Areas in m². A bund of no stated size counts as none, which is the safe side."""
    for row, text in zip(table.rows, table.text("bund_area"), strict=True):
        if words(text) in ("yes", "y", "no", "n", "none"):
            row[table.positions["bund_area"]] = ""
            if text[0] in "yY":
                table.warn("A bund with no area was not counted. Give its area.")
    areas = measured(table, "bund_area", AREA, "m²", bare="m²")
    return np.where(areas == 0, np.nan, areas)


def pump_flows(table: Table, kinds: Sequence[str]) -> Floats:
    """Only a pump caps a rupture. A line's usual flow does not, unless the header or the user says that a pump feeds
    it.
    """
    flows, others = measured(table, "flow", FLOW, "kg/s", bare="kg/s"), np.array(["pump" not in kind for kind in kinds])
    if (flows[others] > 0).any() and "pump" not in words(header := table.header("flow")):
        prompt = f"Does a pump, with the flow under “{header}”, feed the items that are no pumps?"
        if table.ask("pump-fed", prompt, ("no", "yes"), "no") == "no":
            table.note(f"“{header}” caps only the ruptures of pumps. If a pump feeds a pipe too, say so.")
            flows[others] = np.nan
    return np.where(flows == 0, np.nan, flows)
