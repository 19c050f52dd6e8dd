"""A safety function as a table: a row for each subsystem, with one channel's figures."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from reliab_core.components import FIGURE_ROLES, NAME_ROLE, Component, components_in, components_table, has_failure_data
from reliab_core.components.columns import doubt_unused
from reliab_core.errors import InputError
from reliab_core.systems.model import SafetyFunction, Subsystem
from reliab_core.tables import Role, Table, fold, shares, words
from reliab_core.tables.cells import carried_on

_FIGURES = {role.name: role for role in FIGURE_ROLES}
# SIL sheets give these in months or years, often with no unit.
_OWN_ROLES = {
    "test_interval": replace(_FIGURES["test_interval"], firm=True),
    "mission": replace(
        _FIGURES["mission"],
        synonyms=_FIGURES["mission"].synonyms + "|mt|(?:useful |service |design )?life(?: ?time)?",
        usual=(1_000, math.inf),
        firm=True,
    ),
}
SAFETY_ROLES = (
    Role("name", NAME_ROLE.synonyms + "|subsystem(?: name)?|part|group|подсистема", True, loose="name|subsystem"),
    Role("vote", r"voting(?: logic)?|architecture|[mk] ?oo ?n|configuration|голосование|архитектура", True),
    Role("beta_d", r"(?:β|beta) ?d{1,2}(?: factor)?"),
    Role("beta", r"(?:β|beta|бета)(?: ?du)?(?: factor)?|ccf(?: factor)?|common cause(?: factor)?"),
    Role("staggered", r"stagger(?:ed)?(?: tests?| testing)?"),
    *(_OWN_ROLES.get(role.name, role) for role in FIGURE_ROLES if role.name not in ("shape", "scale", "age")),
    *(Role(name, avoid=".*") for name in ("shape", "scale", "age")),
)
_FUNCTION = re.compile(r"(?:sif|loop|(?:safety )?(?:instrumented )?function)(?: (?:id|no|number|name|tag|ref))?")
_IN_SERIES = "all in series"
_VOTE = re.compile(r"(\d{1,3}) ?(?:oo|00|out[ -]of|of|/|из) ?(\d{1,3})")


def safety_function_in(table: Table) -> tuple[SafetyFunction, tuple[Component, ...]]:
    """The function, and the figures in its rows. A row with none takes those of the component of its name."""
    _one_function(table)
    names, votes = table.text("name", required=True), table.text("vote", required=True)
    if not names:
        raise table.error("it has no rows under its header. Add a row for each subsystem.")
    figures = components_in(table, names) if has_failure_data(table) else []
    beta, beta_d = np.nan_to_num(shares(table, "beta", guess=True)), shares(table, "beta_d", guess=True)
    if any(item and item.lambda_dd and beta[at] and np.isnan(beta_d[at]) for at, item in enumerate(figures)):
        table.note("Where no βD is given, β holds for the detected failures too.")
    beta_d, staggered, parts = np.where(np.isnan(beta_d), beta, beta_d), table.flags("staggered"), []
    for index, (name, vote) in enumerate(zip(names, votes, strict=True)):
        try:
            if not (counts := _VOTE.fullmatch(fold(vote))):
                raise InputError(f"the vote “{vote[:40]}” is unknown; write 2oo3 where two of three channels must work")
            if name in names[:index]:
                raise InputError(f"the subsystem “{name}” is in an earlier row too; give each its own name")
            common = {"beta": beta[index], "beta_d": beta_d[index], "staggered": staggered[index]}
            parts.append(Subsystem.checked(name=name, need=int(counts[1]), channels=int(counts[2]), **common))
        except InputError as error:
            table.reject(index, str(error))
    table.check()
    doubt_unused(table)
    return SafetyFunction(subsystems=tuple(parts)), tuple(map(_as_channel, filter(None, figures)))


def _one_function(table: Table) -> None:
    """A register of several functions is not one long series. An empty cell continues the function above."""
    for at in (at for at in table.candidates() if _FUNCTION.fullmatch(words(table.headers[at]))):
        labels = carried_on(table.text(at))
        if len(functions := list(dict.fromkeys(filter(None, labels)))) > 1:
            prompt = f"“{table.headers[at]}” names several safety functions. Which is to be read?"
            if (chosen := table.ask("function", prompt, (*functions, _IN_SERIES))) != _IN_SERIES:
                table.keep_only(at, chosen, labels)


def _as_channel(item: Component) -> Component:
    """Here a tested rate is λDU under any header, so its repair after a test counts."""
    return item.replace(lambda_dd=0) if item.test_interval and item.lambda_dd is None else item


def safety_table(function: SafetyFunction, figures: Sequence[Component]) -> pd.DataFrame:
    """The function as `safety_function_in` reads it."""
    rows = [
        (part.name, part.vote, part.beta, part.beta_d, ("yes" if part.staggered else ""))
        for part in function.subsystems
    ]
    frame = pd.DataFrame(rows, columns=["name", "vote", "beta", "beta D", "staggered"]).astype({"name": "string"})
    own = components_table(figures, every_column=True).drop(columns=["mode", "class"])
    usual = own.columns.str.contains("lambda D|^repair time \\(|test interval|coverage|mission|^name")
    own = own.loc[:, usual | (own.notna() & (own != 1)).any().to_numpy()]
    return frame.merge(own[sorted(own.columns, key=lambda header: "lambda DU" not in header)], how="left", on="name")
