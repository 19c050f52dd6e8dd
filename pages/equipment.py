"""Equipment: one row says what an item is and holds, and its releases and scenarios follow."""

from dataclasses import replace

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.site import equipment
from reliab_core.dashboard.state.site import with_origin
from reliab_core.plant import Equipment
from reliab_core.plant.derivation import plant_warnings
from reliab_core.site import Origin
from reliab_core.study.intake.holdings import HOLDINGS, replaces
from reliab_core.study.provenance import names_in
from reliab_core.tables import Loaded, ReadOptions, Source
from reliab_core.wording import counted, per_year

VIEWS = {
    "Items": equipment.item_panel,
    "List": equipment.list_panel,
    "All releases": equipment.releases_panel,
    "Generic figures": equipment.figures_panel,
}


def read_upload(source: Source, options: ReadOptions) -> Loaded[tuple[Equipment, ...]]:
    """The study's list as it will be with this file's."""
    loaded, now = equipment.read(source, options), inputs.before_upload("equipment", [source])
    is_own = state.is_foreign(names_in(loaded.value))
    kept = () if is_own or replaces(HOLDINGS["equipment"], now, loaded.value, options, source.name) else now.equipment
    return replace(loaded, value=tuple({item.name: item for item in (*kept, *loaded.value)}.values()))


def take_upload(upload: tuple[tuple[Equipment, ...], Origin | None]) -> None:
    """Store the list, and any origin that it asked for."""
    state.update(equipment=upload[0], site=state.study().site.replace(origin=upload[1]))


study = state.study()
widgets.page("Equipment", "Say what each item is and holds. Its releases, their frequencies and its scenarios follow.")
if study.equipment:
    releases = [release.own_frequency for one in study.derived for release in one.releases]
    scenarios = counted(len(study.site.scenarios) - len(study.site.typed), "scenario")
    often = "" if None in releases else f" Together they come {per_year(sum(filter(None, releases)))}."
    widgets.headline(
        f"From {counted(len(study.equipment), 'item')} follow {counted(len(releases), 'release')} and "
        f"{scenarios}.{often}"
    )
else:
    widgets.headline("The study has no equipment yet. Upload a list, or add an item.")
uploading = st.container()
with st.container(horizontal=True, vertical_alignment="center"):
    view = widgets.views("equipment:view", list(VIEWS))
    if study.equipment:
        layout.link("risk_map", "See the risk map")
if view == "List" or not study.equipment or inputs.last_read("equipment"):
    with uploading:
        inputs.file_input(
            "Upload an equipment list", with_origin(read_upload), take_upload, key="equipment", paste=True
        )
with widgets.guarded():
    VIEWS[view]()
widgets.notes(plant_warnings(study.derived, study.overrides))
st.caption(
    "The frequencies are generic, and leave out corrosion, fatigue, operator error and impact. Hoses, loading arms and "
    "tankers are not covered: add them as scenarios. Every flammable cloud is taken to ignite in the end, unless you "
    "give its delayed ignition. Figures marked “from memory” need a check before they support a permit."
)
widgets.method(
    """
The method is the Purple Book's, with the Yellow Book's physics.

- **Cases.** A vessel loses everything at once, everything in ten minutes, or leaks through a 10 mm hole. A pipe, pump
  or compressor breaks at full bore or leaks. Isolation splits those two into a case in which it works and one in
  which it fails.
- **Rate.** It stays at its first value, for at most 30 minutes. A gas is ideal, which understates the rate above 50
  bar. A liquid flashes outside the hole; in a long pipe the true rate may be a fifth of ours.
- **Pool and cloud.** What neither flashes nor is carried as spray forms a pool, 5 mm deep or as wide as the bund. The
  cloud of a burst is what is airborne at once, without the pool that stays.
- **Ignition.** At once it gives a jet fire, a pool fire or a BLEVE fireball. Later it gives a flash fire or a vapour
  cloud explosion, which is centred on the leak. What is both toxic and flammable poisons unless it ignites at once.
"""
)
