"""What a study still lacks, and the ways to another: a template, the examples, and this browser's earlier work."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.study import Study, example_study
from reliab_core.study.example import depot_study
from reliab_core.study.intake.template import template_bytes
from reliab_core.study.missing import gaps
from reliab_core.study.storage.drafts import Earlier, earlier_studies

_LISTED = 30


def missing() -> None:
    """Each gap, with its default or the way to its page."""

    def use(default: Callable[[Study], Study]) -> None:
        state.update(**dict(default(state.study())))

    for gap in gaps(state.study()):
        with st.container(horizontal=True, vertical_alignment="center", key=f"gap-{gap.step.replace(' ', '-')}"):
            st.markdown(f"**Still missing:** {widgets.plain(gap.text)}", width="stretch")
            if gap.default:
                inputs.action(gap.offer, partial(use, gap.default), key=f"gap:{gap.step}")
            if gap.page != "overview":
                layout.link(gap.page, gap.step)


def template_button() -> None:
    """Offer the blank workbook."""
    st.download_button("↓ Blank workbook", template_bytes, "reliab_template.xlsx", on_click="ignore", type="tertiary")


def beginnings(key: str) -> None:
    """Each opens under a new address."""
    inputs.action("Start an empty study", lambda: state.start(Study()), key=f"{key}:empty")
    inputs.action("Example: a chemical terminal", lambda: state.start(example_study()), key=f"{key}:example")
    inputs.action("Example: an LPG depot", lambda: state.start(depot_study()), key=f"{key}:depot")


def earlier() -> list[Earlier]:
    """This browser's other studies."""
    now = state.session()
    return [found for found in earlier_studies(now.browser) if found.key != now.draft.key][:_LISTED]


def earlier_buttons(found: list[Earlier], key: str) -> None:
    """One button for each, with its name and date."""
    for one in found:
        label = f"{widgets.plain(one.name)} · {one.changed:%d %b %Y, %H\u2236%M}"
        inputs.action(label, partial(state.open_draft, one.key), key=f"{key}:{one.key}", type="tertiary")
