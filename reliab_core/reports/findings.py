"""The sentences that answer a manager's questions, each computed from the study."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from reliab_core.figures.notation import one_notation
from reliab_core.figures.theme import Tone
from reliab_core.site import REGION_WORDS
from reliab_core.site.societal.criteria import Region
from reliab_core.study import Assessment, Choice, Driver, Package, Study, Uncertainty, assess, with_measures
from reliab_core.study.chain.verdict import SOCIETAL, Unjudged, out_of_scope
from reliab_core.wording import at_least, counted, listed, money, number, per_year, quoted, rough_percent

PLL_TERM = "PLL, the potential loss of life: deaths a year, on average"
FN_TERM = "F-N curve: how often (F) an accident kills N or more people. Lower is safer."
ALARP_TERM = "ALARP, as low as reasonably practicable: reduce the risk until the cost is out of all proportion."
DRIVER_TERM = "A share is what would go if that one thing never failed. Shares overlap, and can add up to over 100%."

REGION_TONES: dict[Region, Tone] = {
    "intolerable": "bad",
    "tolerable": "caution",
    "acceptable": "good",
    "not judged": "caution",
}
_UNJUDGED = 5


def lowered(words: str) -> str:
    """Words that begin a sentence, for use within one."""
    return words[0].lower() + words[1:]


def verdict_finding(study: Study, result: Assessment) -> str:
    """Is it acceptable?"""
    criteria, societal = f"the “{study.criteria.name}” criteria", result.societal
    if result.region == "intolerable":
        causes = []
        if societal and societal.region == "intolerable":
            times, size = number(societal.ratio, 2 if societal.ratio >= 1.1 else 4), at_least(societal.deaths or 1)
            causes.append(f"accidents with {size} or more deaths are {times} times as frequent as the limit allows")
        if over := [spot.name for spot in result.spots if spot.region == "intolerable"]:
            # Of very many spots only the worst are listed, so the others are not counted.
            where = listed([*(f"“{name}”" for name in over[:2]), *(["elsewhere"] if over[2:] else [])])
            causes.append(f"the risk at {where} is over its limit")
        more = f" Not judged: {_unjudged(result, 1)}." if result.unjudged else ""
        return f"Not acceptable under {criteria}: {', and '.join(causes)}.{more}"
    if result.region == "not judged":
        if not result.unjudged:
            return f"Not judged: the study has nobody, and no place, to whom {criteria} apply."
        return f"Not judged in full under {criteria}: nothing can be said yet of {_unjudged(result, 2)}."
    subject = (
        "The risk" if societal and result.spots else "Societal risk" if societal else "The risk at the named places"
    )
    if result.region == "tolerable":
        return f"{subject} is under the limits of {criteria}, but tolerable only if as low as reasonably practicable."
    return f"{subject} is acceptable under {criteria}."


def _unjudged(result: Assessment, most: int) -> str:
    def named(item: Unjudged) -> str:
        risk = "" if item.risk is None else f" ({number(item.risk, 2)} a year)"
        return item.name.lower() if item.name == SOCIETAL else f"“{item.name}”{risk}"

    return listed(map(named, result.unjudged), most)


def spot_finding(result: Assessment) -> str:
    """The spot that fares worst; empty where there is none."""
    if not result.spots:
        return ""
    worst = result.spots[0]
    verdict = REGION_WORDS[worst.region]
    return (
        f"Of all places and occupied spots, “{worst.name}” is worst off against its limit, at "
        f"{per_year(worst.risk)}: {lowered(verdict)}."
    )


def verdict_lines(study: Study, result: Assessment) -> list[str]:
    """What stands behind the verdict, and what it covers."""
    lines = [result.societal.sentence if result.societal else "The study has no people, so it has no societal risk."]
    lines += filter(None, [spot_finding(result)])
    if outside := out_of_scope(study):
        lines.append(f"Individual risk is out of scope at {quoted(outside, 4)}, by your choice.")
    kinds = Counter(item.model.title for item in study.site.scenarios)
    covered = [counted(count, kind) for kind, count in kinds.items()]
    if frames := [frame.name for frame in study.frames if frame.occupants or frame.scenario]:
        covered.append(f"earthquakes at {quoted(frames, 3)}")
    lines += [f"The verdict covers {listed(covered, 10)}, and no other hazard."] if covered else []
    return lines + ([ALARP_TERM] if any("ALARP" in line for line in lines) else [])


def unjudged_lines(result: Assessment) -> list[str]:
    """What was not judged, each with its risk and its cure."""
    more = len(result.unjudged) - _UNJUDGED
    return [*map(str, result.unjudged[:_UNJUDGED]), *([f"{more:,} more are not judged."] if more > 0 else [])]


def drivers_finding(ranked: Sequence[Driver], place: str | None = None) -> str:
    """What drives it?"""
    risk = f"the risk at “{place}”" if place else "the expected deaths"
    causes = [driver for driver in ranked if driver.share > 0]
    if not causes:
        return f"Nothing in the study adds to {risk}."
    scenario = next((driver for driver in causes if driver.kind in ("equipment", "scenario")), None)
    part = next((driver for driver in causes if driver.kind in ("component", "frame")), None)
    clauses = [f"“{scenario.name}” brings {rough_percent(scenario.share)} of {risk}"] if scenario else []
    if part:
        whole = "" if scenario else f" of {risk}"
        clauses.append(f"{rough_percent(part.share)}{whole} would go if “{part.name}” never failed")
    return (
        f"{'; '.join(clauses)}."
        if clauses
        else f"“{causes[0].name}” is behind {rough_percent(causes[0].share)} of {risk}."
    )


def measures_finding(study: Study, chosen: Package, choice: Choice) -> tuple[str, Tone]:
    """What should we spend? It speaks of the user's own selection where that is not the recommended one."""
    before, after = assess(study), assess(with_measures(study, chosen.measures))
    tone, advised = REGION_TONES[after.region], chosen.names == choice.recommended.names
    if not chosen.measures:
        if not advised:
            return "No measure is switched on, so the risk stays as it is.", tone
        if after.region == "intolerable":
            return "No set of the listed measures was found that meets the limits. Others are needed.", tone
        return (
            "Spend nothing on the listed measures: no set was found that is worth its cost and breaks no limit.",
            tone,
        )
    currency, budget = study.appraisal.currency, study.appraisal.budget
    what = f"{money(chosen.cost, currency)} on {counted(len(chosen.measures), 'measure')}"
    if not chosen.lives_saved:
        effect = "expected deaths stay as they are"
    elif before.pll:
        share = rough_percent(abs(chosen.lives_saved) / before.pll)
        effect = f"expected deaths {'fall' if chosen.lives_saved > 0 else 'rise'} by {share}"
    else:
        effect = f"expected deaths rise to {number(after.pll, 2)} a year"
    outcome = {
        "intolerable": f", but the risk is {'still' if before.region == 'intolerable' else 'then'} over a limit",
        "tolerable": " and the risk comes under the limits" if before.region == "intolerable" else "",
        "acceptable": " and the risk is acceptable",
        "not judged": f", but {_unjudged(after, 1)} is not judged" if after.unjudged else "",
    }[after.region]
    asides = (
        [f"that is over the budget of {money(budget, currency)}"] if budget is not None and chosen.cost > budget else []
    )
    if (least := choice.cheapest) and least.cost < chosen.cost:
        enough = f"{money(least.cost, currency)} already crosses no limit"
        asides.append(enough if least.measures else "no limit is crossed without it")
    aside = f" {(text := ', and '.join(asides))[0].upper()}{text[1:]}." if asides else ""
    return f"{f'Spend {what}' if advised else f'With your own choice, {what}'}: {effect}{outcome}.{aside}", tone


def alternatives(study: Study, chosen: Package, choice: Choice) -> list[str]:
    """What less money would buy, where the chosen set is over the budget or dearer than the limits require."""
    currency, budget, lines = study.appraisal.currency, study.appraisal.budget, []
    if budget is not None and chosen.cost > budget and (best := choice.for_budget):
        verdict = REGION_WORDS[assess(with_measures(study, best.measures)).region]
        buys = f"{quoted(best.names, 3)}, for {money(best.cost, currency)}" if best.measures else "to buy nothing"
        lines.append(
            f"The best that was found within the budget is {buys}: "
            f"{number(best.pll_after, 2)} deaths a year, {lowered(verdict)}."
        )
    if (least := choice.cheapest) and least.measures and least.cost < chosen.cost:
        lines.append(
            f"The cheapest found that crosses no limit costs {money(least.cost, currency)}: {quoted(least.names, 3)}."
        )
    return lines


def sets_table(study: Study, choice: Choice) -> pd.DataFrame:
    """The recommended set, the cheapest that meets the limits, and the best within the budget."""
    terms = study.appraisal
    unit = f" ({terms.currency})" if terms.currency else ""
    sets = {"Recommended": choice.recommended, "Cheapest that meets the limits": choice.cheapest}
    if terms.budget is not None:
        sets[f"Best for {money(terms.budget, terms.currency)}"] = choice.for_budget
    rows = []
    for name, found in sets.items():
        row: dict[str, object] = {"Set": name + ("" if choice.exact else " (by a search)")}
        if found:
            row[f"Cost{unit}"], row["PLL after (deaths per year)"] = found.cost, found.pll_after
            row["Verdict after"] = REGION_WORDS[assess(with_measures(study, found.measures)).region]
        rows.append(row | {"Measures": "no such set was found" if found is None else "; ".join(found.names) or "none"})
    return pd.DataFrame(rows)


def sureness_finding(today: Uncertainty, after: Uncertainty | None, judged: bool) -> str:
    """How sure are we?"""
    if not judged:
        low, high = map(one_notation([today.pll_low, today.pll_high]), (today.pll_low, today.pll_high))
        return f"In 9 of 10 draws, expected deaths lie between {low} and {high} a year."
    later = f", and {chance(after)} with the measures" if after else ""
    return f"Allowing for doubt in the failure rates, the chance of crossing no limit is {chance(today)} today{later}."


def rough_money(amount: float, currency: str) -> str:
    """A sum that was worked out, to two digits."""
    return money(float(f"{amount:.2g}"), currency)


def chance(sampled: Uncertainty) -> str:
    """A sampled chance, which can never show certainty."""
    if not 0.01 <= sampled.chance_met <= 0.99:
        return "under 1%" if sampled.chance_met < 0.5 else "over 99%"
    return f"{sampled.chance_met:.0%}"
