"""The F-N page's views: the site's curve, a table's, a history's, and the criteria that judge them."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.fn.fn_diagram import Slots, compare_curves, offer_steps, show_curves, show_nothing
from reliab_core.errors import InputError
from reliab_core.figures.site.fn import fg_figure
from reliab_core.reports.findings import verdict_finding
from reliab_core.site import PRESETS, FrequencyTable, History, judge, read_fn
from reliab_core.site.individual.summary import damage_curve, leading_curves
from reliab_core.site.io.fn_tables import frequencies_table, history_table
from reliab_core.site.io.record_tables import LINES
from reliab_core.site.societal import history as past
from reliab_core.study import Assessment, accident_table, assess, study_warnings
from reliab_core.study.chain.verdict import has_people
from reliab_core.tables import Loaded, ReadOptions, Source
from reliab_core.wording import money, number, per_year, quoted

VIEW = "fn:view"
SITE, TABLE, HISTORY = "Site", "Frequency table", "Accident history"
_OWN = "Your own"
_TABLE_TEMPLATE = FrequencyTable(name=("Pool fire", "Explosion"), frequency=(2e-4, 5e-6), deaths=(2, 30))
_HISTORY_TEMPLATE = History(deaths=(0, 2, 1), year=(2004, 2011, 2023))


def _assessed() -> Assessment:
    with widgets.progress() as report:
        return assess(state.study(), report)


def _change(**fields: Any) -> None:
    state.update(fn_data=state.study().fn_data.replace(**fields))


def _change_criteria(field: str, value: object) -> None:
    state.update(criteria=state.study().criteria.replace(name=_OWN, **{field: value}))


def take_upload(data: FrequencyTable | History) -> None:
    """Keep a file as whichever it is, and turn to its view."""
    _change(**{"history" if isinstance(data, History) else "table": data})
    st.session_state[VIEW] = HISTORY if isinstance(data, History) else TABLE


def criteria_choice() -> None:
    """The presets, and the user's own criteria once they differ from all of those."""
    name = state.study().criteria.name
    choices = list(dict.fromkeys([*PRESETS, name]))
    inputs.choice_field(
        "Criteria",
        choices,
        name,
        lambda to: state.update(criteria=PRESETS.get(to, state.study().criteria)),
        key="fn:preset",
    )


def site_panel(slots: Slots, *, by_scenario: bool = False) -> None:
    """The site's own curve, alone or over those of its leading scenarios."""
    study = state.study()
    if not has_people(study):
        show_nothing(slots, "The site has no scenarios with people around them yet. Add those, or upload a table here.")
        with slots.side:
            layout.link("risk_map", "Add scenarios and people")
        return
    result = _assessed()
    parts = leading_curves(result.terms) if by_scenario else {}
    show_curves(
        slots,
        {"The whole site": result.curve} | {f"{name} ": curve for name, curve in parts.items()},
        judge(result.curve, study.criteria),
    )
    formats = {"Share of the PLL (%)": "%.1f", "Worst case (deaths)": "%,.1f"}
    widgets.folded_table("Contribution of each scenario", partial(_contributions, result), formats)
    offer_steps(result.curve)
    with slots.answer:
        if result.region != judge(result.curve, study.criteria).region:
            widgets.notes([verdict_finding(study, result)])
    widgets.notes(study_warnings(study))


def _contributions(result: Assessment) -> pd.DataFrame:
    table = accident_table(result)
    table["Share of the PLL (%)"] = 100 * table.iloc[:, -1] / (table.iloc[:, -1].sum() or 1)
    return table


def money_panel(slots: Slots) -> None:
    """The F-G curve."""
    study = state.study()
    curve, currency = damage_curve(study.site, _assessed().frequencies), study.appraisal.currency
    with slots.answer:
        if not len(curve.deaths):
            widgets.headline("No scenario carries a damage yet. Give them one on the risk map, under Scenarios.")
            return
        widgets.headline(
            f"The scenarios' damage comes to {money(curve.pll, currency)} a year on average. The largest loss, "
            f"{money(curve.worst, currency)}, comes {per_year(float(curve.frequency[-1]))}."
        )
    with slots.diagram:
        widgets.large_chart(fg_figure(curve), "fn:money")
    widgets.notes(
        [f"These carry no damage, and are left out: {quoted(names)}."]
        if (names := [s.name for s in study.site.scenarios if s.damage is None])
        else (),
        "info",
    )
    widgets.result_table(
        past.curve_table(curve).set_axis(["G (money)", "F of G or more (per year)"], axis=1), "F-G curve"
    )


def _edited_table(data: FrequencyTable | History) -> None:
    if isinstance(data, History):
        raise InputError("The table needs a frequency in each row. Fill that in.")
    _change(table=data)


def table_panel(slots: Slots) -> None:
    """Curves from accidents whose frequencies and deaths were worked out elsewhere."""
    table = state.study().fn_data.table
    if table:
        compare_curves(slots, past.table_curves(table))
    else:
        show_nothing(slots, "Upload a table of frequencies and deaths, or type it in below.")
    st.caption("Each row is one accident with its own frequency. Rows with the same “curve” form one curve.")
    template = frequencies_table(_TABLE_TEMPLATE)
    inputs.table_editor(
        "frequencies",
        frequencies_table(table),
        read_fn,
        _edited_table,
        key="fn:table",
        template=template,
        clear=lambda: _change(table=None),
    )


def together_panel(slots: Slots) -> None:
    """Every curve that the study has."""
    study = state.study()
    curves = {"The site": _assessed().curve} if has_people(study) else {}
    if study.fn_data.table:
        curves |= {
            name + (" (table)" if name in ("The site", HISTORY) else ""): curve
            for name, curve in past.table_curves(study.fn_data.table).items()
        }
    if history := study.fn_data.history:
        curves[HISTORY + (", per installation" if history.installations else "")] = past.installation_curve(history)
    if curves:
        compare_curves(slots, curves)
    else:
        show_nothing(slots, "There is no curve yet. Upload a table or an accident history.")


def _read_history(source: Source, options: ReadOptions) -> Loaded[FrequencyTable | History]:
    history = state.study().fn_data.history
    return read_fn(source, options.answered("years", repr(history.years)) if history and history.years else options)


def _change_history(field: str, value: object) -> None:
    if history := state.study().fn_data.history:
        _change(history=history.replace(**{field: value}))


def _edited_history(data: FrequencyTable | History) -> None:
    old = state.study().fn_data.history
    _change(history=data.replace(installations=old.installations, exposed=old.exposed) if old else data)


def history_panel(slots: Slots) -> None:
    """The observed curve with its confidence limits, and the risk per installation and per person."""
    history = state.study().fn_data.history
    if history:
        curve, band = past.observed_curve(history), past.history_band(history)
        each = {"Per installation": past.installation_curve(history)} if history.installations else {}
        verdict = judge(past.installation_curve(history), state.study().criteria)
        show_curves(
            slots,
            {"Observed": curve} | each,
            verdict,
            band,
            f"{past.history_sentence(history)} "
            + ("For one installation: " if each else "If all were at one installation: "),
        )
        with slots.side:
            for field, label in (
                ("years", "Years observed"),
                ("installations", "Installations"),
                ("exposed", "People exposed"),
            ):
                hint = f"{history.observed:g}, from the dates" if field == "years" else "On average; optional"
                inputs.number_field(
                    label,
                    getattr(history, field),
                    partial(_change_history, field),
                    key=f"fn:{field}",
                    optional=True,
                    placeholder=hint,
                )
        with slots.diagram:
            labels = (
                ("Technical risk", "accidents per installation a year"),
                ("Individual risk", "deaths per person a year"),
            )
            widgets.metrics(
                (label, number(risk), unit)
                for (label, unit), risk in zip(labels, past.observed_risks(history), strict=True)
                if risk is not None
            )
            if not each:
                st.caption("Criteria are set for one installation. If this history covers many, give their number.")
        widgets.result_table(past.curve_table(curve, band), "F-N curve")
    else:
        show_nothing(slots, "Upload a list of accidents with their dates and deaths, or type it in below.")
    template = history_table(_HISTORY_TEMPLATE)
    inputs.table_editor(
        "accidents",
        history_table(history),
        _read_history,
        _edited_history,
        key="fn:history",
        template=template,
        clear=lambda: _change(history=None),
    )


def criteria_panel(slots: Slots) -> None:
    """The lines and the limits at a place, over every curve that they judge."""
    criteria = state.study().criteria
    with slots.side:
        for field, label in (
            ("public_limit", "Limit at a public place (per year)"),
            ("worker_limit", "Limit for workers (per year)"),
            ("negligible_risk", "Broadly acceptable at a place (per year)"),
        ):
            inputs.number_field(
                label,
                getattr(criteria, field),
                partial(_change_criteria, field),
                key=f"fn:{field}",
                optional=True,
                placeholder="None",
            )
    st.caption(
        "A line is F = constant / N^slope, from its first N to its last. Above a “limit” risk is intolerable; below a "
        "“negligible” line it is broadly acceptable."
    )
    lines = partial(_change_criteria, "lines")
    inputs.table_editor(
        "criterion lines",
        LINES.table(criteria.lines),
        LINES.read,
        lines,
        key="fn:lines",
        clear=lambda: lines(()),
        choices=LINES.choices(),
    )
    together_panel(slots)
