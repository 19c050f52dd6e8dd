"""A chain's transitions as a table, in and out."""

from typing import cast

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.markov.chain import MOST_STATES, Chain, TimeUnit, Transition
from reliab_core.tables import TIME, Loaded, ReadOptions, Role, Source, Table, fold, rates, read_table
from reliab_core.wording import quoted

_ROLES = (
    Role(
        "from",
        r"(?:from|source|start|origin|initial|current)(?: state)?|state from|src|из(?: состояния)?|от|откуда"
        r"|(?:исходное|начальное) состояние",
        True,
    ),
    Role(
        "to",
        r"(?:to|target|end|destination|final|next)(?: state)?|state to|dst|в(?: состояние)?|до|куда"
        r"|(?:конечное|следующее) состояние",
        True,
    ),
    Role(
        "rate",
        r"(?:transition )?(?:rate|intensity)(?: λ| lambda| q)?|lambda|λ|q|интенсивность(?: переход\w*)?(?: λ)?",
        True,
        r"rate|интенсивность",
    ),
)


def read_chain(
    source: Source, options: ReadOptions | None = None, like: Chain | None = None, unit: TimeUnit | None = None
) -> Loaded[Chain]:
    """Read transitions; the first row's source is the start.

    The chain's time is in `unit`, or else in the unit of the rates. It takes its other settings from `like` where they
    still apply. Failing that, its failed states are those with no way out.
    """
    table = read_table(source, _ROLES, options)
    sources, targets = table.text("from", required=True), table.text("to", required=True)
    if (count := len({*sources, *targets})) > MOST_STATES:
        raise table.error(f"it has {count:,} states, and the limit is {MOST_STATES}. Merge states that are alike.")
    unit = unit or _stated_unit(table) or (like.time_unit if like else "seconds")
    per_unit = f"per-{unit.removesuffix('s')}"
    values = rates(table, "rate", per_unit, bare=per_unit, required=True)
    transitions = []
    for index, (start, end, rate) in enumerate(zip(sources, targets, values.tolist(), strict=True)):
        try:
            if start and end and not np.isnan(rate):
                transitions.append(Transition.checked(source=start, target=end, rate=rate))
        except InputError as error:
            table.reject(index, str(error))
    table.check()
    if not transitions:
        raise table.error("it has no transitions. Give each in a row: from, to and rate.")
    if len(set(zip(sources, targets, strict=True))) < len(transitions):
        table.note("Some transitions are listed more than once; their rates add up.")
    chain = Chain(name=source.name or "chain", transitions=tuple(transitions), time_unit=unit)
    return table.finish(_settled(table, chain, like) if like else chain.replace(failed=_dead_ends(chain)))


def _stated_unit(table: Table) -> TimeUnit | None:
    answers = table.options.answers
    texts = (answers.get("rate:unit", ""), table.header("rate"), answers.get("rate-unit", ""), *table.text("rate")[:1])
    named = (TIME.named_in(fold(text).replace("fpmh", "h").replace("fit", "h")) for text in texts)
    return cast("TimeUnit | None", next(filter(None, named), None))


def _dead_ends(chain: Chain) -> tuple[str, ...]:
    left = {move.source for move in chain.transitions}
    return tuple(state for state in chain.states if state not in left)


def _settled(table: Table, chain: Chain, like: Chain) -> Chain:
    states = chain.states
    failed = tuple(state for state in like.failed if state in states)
    same = set(like.states) == set(states)
    if failed and not same:
        table.note(f"The states have changed, and {quoted(failed)} are still marked as failed. Check that choice.")
    if not failed and (failed := _dead_ends(chain)):
        table.note(f"The states with no way out, {quoted(failed)}, were marked as failed. Change that if it is wrong.")
    if chain.time_unit != like.time_unit:
        table.note(f"The rates are per {chain.time_unit.removesuffix('s')}, so the time is now in {chain.time_unit}.")
    return chain.replace(name=like.name, failed=failed, time=like.time, sketch=like.sketch if same else None)


def chain_table(chain: Chain) -> pd.DataFrame:
    """The transitions, as `read_chain` reads them."""
    rows = [(move.source, move.target, move.rate) for move in chain.transitions]
    return pd.DataFrame(rows, columns=["from", "to", f"rate (per {chain.time_unit.removesuffix('s')})"])
