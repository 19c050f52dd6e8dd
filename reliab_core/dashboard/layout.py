"""What surrounds every page: the navigation, the undo button, and the notice on invented data."""

import html
from pathlib import Path

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.controls.fields import action
from reliab_core.dashboard.state.browser import cookie_script
from reliab_core.locations import ROOT
from reliab_core.study import provenance_notice
from reliab_core.study.chain.links import resolve
from reliab_core.study.missing import gaps
from reliab_core.wording import counted

# A page's address is its script's name, and is promised to last.
PAGES = {
    "Decide": {"overview": "Overview", "drivers": "Drivers", "measures": "Measures", "compare": "Compare"},
    "Reliability": {
        "rates": "Failure rates",
        "systems": "Systems",
        "dependence": "Dependence",
        "event_trees": "Event trees",
    },
    "Site": {"equipment": "Equipment", "risk_map": "Risk map", "fn": "F-N diagram"},
    "Buildings": {"wear": "Wear and entropy", "frames": "Seismic frames"},
    "File": {"study": "Study and reports"},
}
TITLES = {name: title for group in PAGES.values() for name, title in group.items()}


def script(name: str) -> Path:
    """The file of a page."""
    return ROOT / "pages" / f"{name}.py"


def link(name: str, label: str = "") -> None:
    """A link to another page."""
    st.page_link(script(name), label=f"{label or TITLES[name]} →")


def run() -> None:
    """Draw the page that the address names."""
    st.set_page_config(layout="wide", initial_sidebar_state=205)
    pages = {
        group: [st.Page(script(name), title=title, default=name == "overview") for name, title in members.items()]
        for group, members in PAGES.items()
    }
    page = st.navigation(pages, expanded=True)
    st.set_page_config(page_title=f"{page.title} · Reliab")
    st.html(Path(__file__).with_name("style.css"))
    state.show_address()
    now = state.session()
    with st.sidebar.container(horizontal=True):
        st.button("↶ Undo", on_click=state.undo, disabled=not (now.history or now.problems))
        st.button("Redo", on_click=state.redo, disabled=not now.undone, type="tertiary")
    st.sidebar.html(cookie_script(now.browser), unsafe_allow_javascript=True)
    if now.done:
        st.toast(now.done)
        now.done = ""
    # This place is always taken, so that a message which comes or goes does not rebuild the page below it.
    with st.container(gap=None):
        notice = provenance_notice(now.study)
        st.html(f'<p class="rl-invented">{html.escape(notice)}</p>' if notice else "<span></span>")
        widgets.notes(filter(None, [now.trouble]))
        _other_browsers(now)
        with st.container(key="next-step"):
            if broken := resolve(now.study).broken:
                st.page_link(script("drivers"), label=f"**✕ {counted(len(broken), 'broken link')} →**")
            elif gap := next(gaps(now.study), None):
                st.page_link(script(gap.page), label=f"**Next: {gap.step.lower()} →**", help=widgets.plain(gap.text))
    with widgets.guarded():
        page.run()


def _other_browsers(now: state.Session) -> None:
    """Say when someone else who has this address has changed the study."""
    if not (now.theirs or now.draft.is_overtaken()):
        return
    kept = (
        "Yours is now under a new address, and theirs stays at the old one."
        if now.theirs
        else "This is an older version."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(f"Another browser with this study's address has changed it. {kept}")
        action("Open their version", lambda: state.open_draft(now.theirs or now.draft.key), key="draft:theirs")
        if now.theirs:
            action("Keep mine", lambda: setattr(now, "theirs", ""), key="draft:mine", type="tertiary")
