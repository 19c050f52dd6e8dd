"""The first step on the Systems page: upload rates or a model, pick components, and get a system."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from reliab_core.components import Component, ranking_table, read_components
from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.controls.uploads import forget_upload
from reliab_core.errors import InputError
from reliab_core.study import Study, rates_notes, with_rates
from reliab_core.systems import Block, System, read_system
from reliab_core.systems.io.reading import NoModelError
from reliab_core.systems.starters import in_stages, published_systems
from reliab_core.systems.structure import as_fault_tree
from reliab_core.tables import AmbiguityError, Loaded, ReadOptions, Source

CHOSEN = "systems"
_OPEN, _UPLOAD = "systems:building", "systems:files"
_OFFERED, _PICKED, _GROUPS = 5_000, 30, 12
Upload = System | tuple[Component, ...]


def store(system: System) -> None:
    """Put a system in place of the one of its name, or add it, and show it."""
    state.update(systems=inputs.swapped(state.study().systems, system.name, system))
    inputs.select(CHOSEN, system.name)


def _just_uploaded(study: Study) -> list[str]:
    """The components of the latest table of rates that nothing uses yet."""
    reads = [
        read.value for key in (_UPLOAD, "rates") if (read := inputs.last_read(key)) and isinstance(read.value, tuple)
    ]
    if not reads:
        return []
    idle = {component.name for component in study.components}
    idle -= {name for system in study.systems for name in system.elements}
    idle -= {name for tree in study.event_trees for name in tree.components}
    return [component.name for component in reads[0] if component.name in idle]


def is_open(study: Study) -> bool:
    """The builder leads while there is no system, or while freshly uploaded components wait for one."""
    wish, fresh = state.session().forms.get(_OPEN, (None, None)), _just_uploaded(study)
    return not study.systems or (wish[0] if wish[1] == fresh else bool(fresh))


def set_open(wanted: bool) -> None:
    """Open or close the builder, until other components are uploaded."""
    state.session().forms[_OPEN] = wanted, _just_uploaded(state.study())


def _read(sources: Sequence[Source], options: ReadOptions) -> Loaded[Upload]:
    try:
        return read_system(sources, options)
    except InputError as refusal:
        if len(sources) > 1 or not (
            isinstance(refusal, NoModelError) or options.columns or sources[0].suffix == ".txt"
        ):
            raise
        try:
            return read_components(sources[0], options)
        except InputError as other:
            no_rates = isinstance(other, AmbiguityError) and other.question.key == "column:failure_rate"
            raise (refusal if no_rates else other) from None


def _take(upload: Upload) -> None:
    study, forms = state.study(), state.session().forms
    if isinstance(upload, System):
        stem = widgets.file_stem(upload.name)
        old = next((system for system in study.systems if widgets.file_stem(system.name) == stem), None)
        store(upload.replace(name=old.name, hours=old.hours) if old else upload)
        forms[_UPLOAD] = [f"It took the place of the system “{old.name}”. Undo brings that back."] if old else []
        forms[_OPEN] = False, _just_uploaded(state.study())
    else:
        forms[_UPLOAD] = rates_notes(study, upload)
        state.update(components=with_rates(study, upload).components)


def uploader(label: str) -> None:
    """One box for a model or a table of failure rates, so that neither can be the wrong file here."""
    inputs.files_input(label, _read, _take, key=_UPLOAD, paste=True)
    if loaded := inputs.last_read(_UPLOAD):
        widgets.notes(state.session().forms.get(_UPLOAD, ()), "info")
        if isinstance(loaded.value, System) and loaded.value.figures:
            st.caption("Its own figures. A wrong unit shows at once in the MTBF.")
            widgets.result_table(ranking_table(loaded.value.figures), "Uploaded components")


def _add(system: System) -> None:
    store(system.replace(name=inputs.free_name(system.name, state.study().systems)))
    forget_upload(_UPLOAD)
    set_open(False)


def builder(study: Study) -> None:
    """From a table of rates to a system in one click, or a few more where some components back each other up."""
    fresh = _just_uploaded(study)
    label = (
        "Upload failure rates (CSV or Excel), or a ready model: a table, a safety function, an expression, Open-PSA "
        "or GraphML"
    )
    if study.components and (fresh or not study.systems):
        widgets.headline("Say which components your system needs, then press Calculate.")
        _stages(study, fresh)
        uploader(label)
    else:
        widgets.headline(
            f"Upload your failure rates{', or pick from the study’s components' * bool(study.components)}."
        )
        uploader(label)
        if study.components:
            _stages(study, fresh)
        elif study.systems:
            _way_back()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Or edit a published example:", width="content")
        for form, system in published_systems().items():
            inputs.action(form, partial(_add, system), key=f"systems:example:{form}")


def _stages(study: Study, fresh: list[str]) -> None:
    own = fresh or ([] if study.systems else [component.name for component in study.components])
    names = list(dict.fromkeys([*own, *(component.name for component in study.components)]))[:_OFFERED]
    key = f"systems:pick:{hash(tuple(names))}:{len(study.systems)}"
    needed = st.multiselect(
        "These must all work", names, own if len(own) <= _PICKED else [], key=key, placeholder="Choose components"
    )
    groups: list[Block] = []
    while len(groups) < _GROUPS:
        left, right = st.columns([4, 1])
        label = "Another group that backs each other up" if groups else "These back each other up (optional)"
        members = left.multiselect(label, names, key=f"{key}:{len(groups)}", placeholder="Choose two or more")
        if not members:
            break
        need = right.selectbox("How many must work", range(1, len(members) + 1), key=f"{key}:{len(groups)}:need")
        groups.append(Block(need, tuple(members)))
    with st.container(horizontal=True, vertical_alignment="bottom"):

        def make(*, as_tree: bool) -> None:
            system = System(name="My system", model=in_stages(needed, groups))
            _add(system.replace(model=as_fault_tree(system.model, ())) if as_tree else system)

        idle = not needed and not groups
        inputs.action("Calculate", partial(make, as_tree=False), key="systems:make", type="primary", disabled=idle)
        inputs.action("Start a fault tree from these", partial(make, as_tree=True), key="systems:tree", disabled=idle)
        if study.systems:
            _way_back()


def _way_back() -> None:
    inputs.action("Back to the study's systems", partial(set_open, False), key="systems:back", type="tertiary")
