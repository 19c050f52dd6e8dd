"""The sources of the models. Docstrings cite them in square brackets, and the manual and the reports list them."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Key = Literal[
    "Abakarov and Gasanov",
    "Briggs",
    "Britter and McQuaid",
    "EPA",
    "Garwood",
    "HSE",
    "HyRAM+",
    "IEC 61508-6",
    "Kinney and Graham",
    "Meeker and Escobar",
    "NUREG-0492",
    "NUREG/CR-6823",
    "Open-PSA",
    "Pavlov",
    "Purple Book",
    "Rausand and Høyland",
    "Rice",
    "Shannon",
    "Tajimi",
    "Yellow Book",
]
Checked = Literal["first hand", "second hand", "recalled"]

CHECKED: dict[Checked, str] = {
    "first hand": "checked against the source itself",
    "second hand": "checked against public code or notes that cite it, not against the source",
    "recalled": "from memory, and not checked against the source",
}


class Source(NamedTuple):
    """A publication, and how far what Reliab takes from it was checked."""

    title: str
    checked: Checked


SOURCES: dict[Key, Source] = {
    "Abakarov and Gasanov": Source(
        "A. D. Abakarov and R. G. Gasanov, Calculation of the reliability of frame systems under "
        "seismic impact and survivability assessment during the formation of plastic hinges in the "
        "nodes",
        "second hand",
    ),
    "Briggs": Source("G. A. Briggs, Diffusion estimation for small emissions, ATDL 79, 1973", "second hand"),
    "Britter and McQuaid": Source(
        "R. E. Britter and J. McQuaid, Workbook on the dispersion of dense gases, HSE CRR 17, 1988", "second hand"
    ),
    "EPA": Source(
        "US EPA, Meteorological monitoring guidance for regulatory modeling applications, EPA-454/R-99-005, 2000",
        "recalled",
    ),
    "Garwood": Source("F. Garwood, Fiducial limits for the Poisson distribution, Biometrika 28, 1936", "recalled"),
    "HSE": Source("UK Health and Safety Executive, Reducing risks, protecting people, 2001", "second hand"),
    "HyRAM+": Source(
        "Sandia National Laboratories, HyRAM+ 6.1, whose results our jet flame is fitted to", "second hand"
    ),
    "IEC 61508-6": Source("IEC 61508-6:2010, Functional safety: guidelines, Annex B", "second hand"),
    "Kinney and Graham": Source("G. F. Kinney and K. J. Graham, Explosive shocks in air, 1985", "second hand"),
    "Meeker and Escobar": Source(
        "W. Q. Meeker and L. A. Escobar, Statistical methods for reliability data, 1998", "recalled"
    ),
    "NUREG-0492": Source("W. E. Vesely and others, Fault tree handbook, NUREG-0492, 1981", "recalled"),
    "NUREG/CR-6823": Source(
        "C. L. Atwood and others, Handbook of parameter estimation for probabilistic risk assessment, 2003", "recalled"
    ),
    "Open-PSA": Source("The Open-PSA Model Exchange Format, version 2.0", "first hand"),
    "Pavlov": Source(
        "A. N. Pavlov, Investigation of structural reliability of P-networks with independent and "
        "dependent elements failures",
        "second hand",
    ),
    "Purple Book": Source("Guidelines for quantitative risk assessment, CPR 18E, 1999", "second hand"),
    "Rausand and Høyland": Source("M. Rausand and A. Høyland, System reliability theory, 2004", "recalled"),
    "Rice": Source(
        "S. O. Rice, Mathematical analysis of random noise, Bell System Technical Journal 23 and 24, 1944", "recalled"
    ),
    "Shannon": Source(
        "C. E. Shannon, A mathematical theory of communication, Bell System Technical Journal 27, 1948", "recalled"
    ),
    "Tajimi": Source(
        "H. Tajimi, A statistical method of determining the maximum response of a building "
        "structure during an earthquake, 1960",
        "recalled",
    ),
    "Yellow Book": Source("Methods for the calculation of physical effects, CPR 14E, 1997", "second hand"),
}


def cited(keys: Iterable[Key]) -> list[tuple[str, str]]:
    """Each source once, by its key, with its title and how it was checked."""
    return [
        (f"[{key}]", f"{SOURCES[key].title}. What is taken from it is {CHECKED[SOURCES[key].checked]}.")
        for key in sorted(set(keys))
    ]
