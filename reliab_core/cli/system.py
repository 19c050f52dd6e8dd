"""`reliab system`: availability and importance of a system."""

import argparse
from pathlib import Path
from typing import Any, Literal

import numpy as np

from reliab_core.cli.common import (
    RATE_QUESTIONS,
    Output,
    add_table_options,
    check_input,
    load,
    number_argument,
    read_options,
    report,
    source_at,
)
from reliab_core.components import read_components
from reliab_core.errors import InputError, LimitError
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.saving import save
from reliab_core.systems import (
    FaultTree,
    MinimalSets,
    Network,
    Parts,
    System,
    SystemResult,
    analyse,
    approximations,
    bounds,
    importance_table,
    minimal_sets,
    probability,
    read_common_causes,
    read_system,
    without_repair,
    write_mef,
)
from reliab_core.systems.bdd.limits import DiagramLimitError
from reliab_core.systems.curves import phase_unavailabilities
from reliab_core.systems.warnings import data_warnings
from reliab_core.tables import Source
from reliab_core.wording import number

_SHOWN = 15


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("models", nargs="+", metavar="MODEL", help="an expression (.txt), a table, GraphML, or Open-PSA files")
    add("--rates", metavar="FILE", help="failure data; it overrides the model's own by name")
    add("--common-causes", metavar="FILE", help="β-factor groups: group, members, beta")
    add("--source", dest="answer:source", metavar="NODE", help="where a network starts")
    add("--target", dest="answer:target", metavar="NODE", help="what it must reach")
    add("--top", dest="answer:top", metavar="GATE", help="a fault tree's top gate")
    add("--alignment", dest="answer:alignment", metavar="NAME", help="which of an Open-PSA model's alignments holds")
    add("--hours", type=number_argument, default=HOURS_PER_YEAR, metavar="T", help="the mission time (8760)")
    add("--probability-only", action="store_true", help="give only the availability and the unavailability")
    add("--export", metavar="OUT.xml", help="also write the model as an Open-PSA fault tree")
    add_table_options(parser, RATE_QUESTIONS | {"nodes": "same|different: nodes that are spelled nearly alike"})


def run(args: argparse.Namespace) -> Output:
    """Solve the model exactly, or else bound it."""
    args.shared = bool(args.rates or args.common_causes)
    parts = Parts(
        components=load(args.rates, read_components, args, "rates") if args.rates else (),
        common_causes=load(args.common_causes, read_common_causes, args, "common causes") if args.common_causes else (),
    )
    system = _system(args)
    check_input(args, args.export)
    if args.export:
        save(args.export, write_mef(system, parts))
    try:
        if not args.probability_only:
            return _in_full(analyse(system, parts))
        up, down = probability(system, parts)
    except DiagramLimitError as error:
        found = bounds(system, parts)
        data = {"availability": None, "unavailability": None, "unavailability_bounds": [found.lower, found.upper]}
        return Output(data, found.sentence, [f"{error} Only bounds are given.", *data_warnings(system, parts)])
    text = f"availability    {up:.12g}\nunavailability  {down:.10g}"
    return Output({"availability": up, "unavailability": down}, text, data_warnings(system, parts))


def _system(args: argparse.Namespace) -> System:
    sources, options = [source_at(args, path) for path in args.models], read_options(args)

    def beside(name: str) -> Source | None:
        folder = Path(args.models[0]).resolve().parent
        path = (folder / name).resolve()
        return source_at(args, path) if path.is_relative_to(folder) and path.is_file() else None

    system = report(args, sources[0].name, read_system(sources, options, beside)).replace(hours=args.hours)
    for option, form in (("source", Network), ("target", Network), ("top", FaultTree)):
        if option in options.answers and not isinstance(system.model, form):
            raise InputError(f"--{option} does not apply to this model ({system.model.form}). Leave it out.")
    return system


def _in_full(result: SystemResult) -> Output:
    warnings, hours = list(result.warnings), result.system.hours

    def sets(kind: Literal["cut", "path"]) -> MinimalSets | None:
        try:
            return minimal_sets(result, kind)
        except LimitError as error:
            warnings.append(f"The minimal {kind}s are missing; all else is exact. {error}")
            return None

    cuts, paths, reliability = sets("cut"), sets("path"), result.reliability(hours)
    figures: dict[str, Any] = {
        "availability": result.availability,
        "unavailability": result.unavailability,
        "average_unavailability": result.average_unavailability,
        "failure_frequency": result.failure_frequency,
        "mean_up_time": result.mean_up_time,
        "mean_down_time": result.mean_down_time,
        "reliability": reliability,
        "readiness": None if reliability is None else result.availability * reliability,
        "reliability_without_repair": float(without_repair(result, np.array([hours]))[0]),
        "minimal_cut_count": cuts.count if cuts else None,
        "minimal_path_count": paths.count if paths else None,
    }
    if cuts and cuts.by_order is None:
        warnings.append("The counts of cuts by order are missing: they would take too much memory.")
    importance = {
        event.name: {measure: values[index] for measure, values in result.importance.items()}
        for index, event in enumerate(result.scope.events)
    }
    more = {
        "sil": result.sil,
        **({"phases": phases} if (phases := phase_unavailabilities(result)) else {}),
        "minimal_cuts_by_order": cuts.by_order if cuts else None,
        "approximations": approximations(cuts, paths) if result.coherent else {},
        "importance": importance,
    }
    lines = [
        result.sentence,
        "",
        f"Times are in hours and the frequency is per hour; the mission is {number(hours, 6)}.",
    ]
    lines += [f"{key.replace('_', ' '):28}{_shown(value)}" for key, value in figures.items()]
    for frame in (importance_table(result), *([cuts.table()] if cuts else [])):
        if len(frame):
            lines += ["", frame.head(_SHOWN).to_string(index=False, na_rep="-", float_format="{:.4g}".format)]
    return Output(figures | more, "\n".join(lines), warnings)


def _shown(value: float | None) -> str:
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else f"{value:.10g}"
