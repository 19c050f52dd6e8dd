"""Editing a system: its model, its mission time, its data and its common causes."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.systems.system_start import store
from reliab_core.errors import ReliabError
from reliab_core.study import Study
from reliab_core.systems import (
    CommonCause,
    Expression,
    FaultTree,
    Network,
    System,
    common_causes_table,
    missing_data,
    model_table,
    read_common_causes,
    read_system,
    write_mef,
)
from reliab_core.systems.events import own_figures, scope_of
from reliab_core.systems.fault_tree import top_gates
from reliab_core.systems.io.mef_writing import check_laws
from reliab_core.systems.io.writing import elements_table, with_model
from reliab_core.systems.starters import published_systems
from reliab_core.systems.structure import as_fault_tree
from reliab_core.tables import AmbiguityError, Loaded, ReadOptions, Source
from reliab_core.wording import quoted

_HELP = {
    "expression": "& is series, | is parallel, and atleast(2, A, B, C) is two out of three. Quote names with spaces.",
    "network": "One row for each link. A link fails with the figures under its name. So does a node, if it has any.",
    "fault tree": "One row for each gate, of type and, or, not, xor or atleast 2. Put commas between its inputs.",
    "safety function": (
        "One row for each subsystem in series. 2oo3 works while two of its three channels work. The rates are one "
        "channel's."
    ),
    "paths": "One row for each set of components that is enough to keep the system up, with commas between them.",
    "cuts": "One row for each set of components whose failure brings the system down, with commas between them.",
}
_CHOICES = 2_000


def misspellings(system: System, study: Study) -> None:
    """Offer to mend the names that have no data but are near one that has."""
    missing = missing_data(system, study.parts)
    meant = {name: near[0] for name, near in missing.items() if near}

    def respell() -> None:
        store(system.replace(model=system.model.renamed(lambda name: meant.get(name, name))))

    if missing:
        rows = [(name, meant.get(name, "")) for name in missing]
        widgets.result_table(
            pd.DataFrame(rows, columns=["name with no data", "nearest component"]), "Names with no data"
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            if meant:
                inputs.action("Use the nearest components", respell, key="systems:respell")
            layout.link("rates", "Add their failure rates")


def model_editor(system: System, study: Study) -> None:
    """The model in its own form, its settings and its downloads."""
    model, key, stem = system.model, f"system:{system.name}", widgets.file_stem(system.name)
    if isinstance(model, Expression):

        def retype(text: str) -> None:
            store(system.replace(model=Expression.checked(text=text)))

        lines = 1 if len(model.text) < 130 and "\n" not in model.text else 4
        inputs.text_field("The system works when", model.text, retype, key=f"{key}:text", lines=lines)
        st.caption(widgets.plain(_HELP[model.form]))
    else:
        st.caption(_HELP[model.form])
        example = published_systems()[model.form.capitalize()]
        inputs.table_editor(
            system.name,
            model_table(model, system.figures),
            partial(_read_edit, system),
            lambda edited: store(with_model(system, edited)),
            key=f"{key}:table",
            template=None if isinstance(example.model, Expression) else model_table(example.model, example.figures),
        )
    own = own_figures(system).keys() & set(system.elements)
    if overridden := [component.name for component in study.components if component.name in own]:
        widgets.notes([f"The study's failure rates override the model's own figures for {quoted(overridden)}."], "info")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.number_field(
            "Mission time (hours)",
            system.hours,
            lambda to: store(system.replace(hours=to)),
            key=f"{key}:hours",
            width=170,
        )
        _ends(system, key)
        if isinstance(model, Expression):
            st.download_button("↓ Expression", model.text, f"{stem}.txt", on_click="ignore", type="tertiary")
        _export(system, study, stem)


def _export(system: System, study: Study, stem: str) -> None:
    parts = study.parts
    try:
        # A download's own errors cannot be shown, so whatever could refuse is tried first.
        as_fault_tree(system.model, (scope := scope_of([system], parts)).causes)
        check_laws(scope)
    except ReliabError as error:
        st.button("↓ Open-PSA", disabled=True, type="tertiary", help=widgets.plain(str(error)))
    else:
        st.download_button(
            "↓ Open-PSA", lambda: write_mef(system, parts), f"{stem}.xml", on_click="ignore", type="tertiary"
        )


def _read_edit(system: System, source: Source, options: ReadOptions) -> Loaded[System]:
    """An edit must not stop at a question: it keeps the top gate, or the source and the target, that were chosen."""
    for _ in range(2):
        try:
            return read_system([source], options)
        except AmbiguityError as doubt:
            if (kept := getattr(system.model, doubt.question.key, None)) not in doubt.question.choices:
                raise
            options = options.answered(doubt.question.key, str(kept))
    return read_system([source], options)


def _ends(system: System, key: str) -> None:
    model = system.model

    def choose(field: str, title: str, names: Sequence[str]) -> None:
        def apply(name: str) -> None:
            store(system.replace(model=model.replace(**{field: name})))

        now = getattr(model, field)
        inputs.choice_field(
            title, list(dict.fromkeys([*names[:_CHOICES], now])), now, apply, key=f"{key}:{field}", width=220
        )

    if isinstance(model, Network):
        choose("source", "Source", model.nodes)
        choose("target", "Target", model.nodes)
    elif isinstance(model, FaultTree) and (tops := top_gates(model.gates)) != (model.top,):
        choose("top", "Top gate", tops)


def data_view(system: System, study: Study) -> None:
    """Where each element's figures come from, and the study's β-factor groups."""
    with widgets.guarded():
        widgets.result_table(elements_table(system, study.parts), "Data in use")
    layout.link("rates", "Change the failure rates")
    st.caption("Common causes, for all systems: the share β of the members' failures strikes all of them at once.")
    inputs.table_input(
        "common causes",
        common_causes_table(study.common_causes),
        read_common_causes,
        lambda groups: state.update(common_causes=groups),
        key="common causes",
        template=common_causes_table([CommonCause(name="Pumps", members=("Pump A", "Pump B"), beta=0.1)]),
        clear=lambda: state.update(common_causes=()),
    )
