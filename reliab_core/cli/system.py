"""`reliab system`: availability and importance of a system."""

import argparse
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np

from reliab_core.cli.common import (
    RATE_QUESTIONS,
    Output,
    add_rates_options,
    add_table_options,
    check_input,
    load,
    load_rates,
    number_argument,
    read_options,
    report,
    source_at,
)
from reliab_core.errors import InputError, LimitError
from reliab_core.event_trees.open_psa.reading import Roots, has_event_trees, read_sequences
from reliab_core.event_trees.open_psa.sequences import sequence_probabilities, sum_warnings
from reliab_core.event_trees.open_psa.writing import write_sequences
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
from reliab_core.systems.io.mef_reading import read_mef
from reliab_core.systems.io.reading import xml_roots
from reliab_core.systems.io.xml_files import is_xml
from reliab_core.systems.safety import (
    formula_warnings,
    integrity,
    interval_sentence,
    longest_interval,
    subsystems_table,
)
from reliab_core.systems.warnings import data_warnings
from reliab_core.tables import Source, Table
from reliab_core.wording import listed, number

_SHOWN = 15


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add(
        "models",
        nargs="+",
        metavar="MODEL",
        help="an expression (.txt), a table such as a safety function, GraphML, or Open-PSA files",
    )
    add("--rates", metavar="FILE", help="failure data; it overrides the model's own by name")
    add("--common-causes", metavar="FILE", help="β-factor groups: group, members, beta")
    add("--source", dest="answer:source", metavar="NODE", help="where a network starts")
    add("--target", dest="answer:target", metavar="NODE", help="what it must reach")
    add("--top", dest="answer:top", metavar="GATE", help="a fault tree's top gate")
    add("--alignment", dest="answer:alignment", metavar="NAME", help="which of an Open-PSA model's alignments holds")
    add("--hours", type=number_argument, default=HOURS_PER_YEAR, metavar="T", help="the mission time (8760)")
    add("--probability-only", action="store_true", help="give only the availability and the unavailability")
    add("--target-pfd", type=number_argument, metavar="P", help="find the longest test interval that meets this PFDavg")
    add("--export", metavar="OUT.xml", help="also write the model in Open-PSA")
    add_rates_options(parser)
    add_table_options(parser, RATE_QUESTIONS | {"nodes": "same|different: nodes that are spelled nearly alike"})


def run(args: argparse.Namespace) -> Output:
    """Solve the model exactly, or else bound it."""
    args.shared = bool(args.rates or args.common_causes)
    parts = Parts(
        components=load_rates(args.rates, args, "rates").value,
        common_causes=load(args.common_causes, read_common_causes, args, "common causes") if args.common_causes else (),
    )
    sources = [source_at(args, path) for path in args.models]
    if any(map(is_xml, sources)) and has_event_trees(roots := xml_roots(sources, partial(_beside, args))):
        return _with_sequences(args, roots, parts)
    system = _system(args, sources)
    check_input(args, args.export)
    if args.export:
        save(args.export, write_mef(system, parts))
    return _solved(args, system, parts)


def _with_sequences(args: argparse.Namespace, roots: Roots, parts: Parts) -> Output:
    """The sequences of a model's event trees, and its fault tree too where one is the top."""
    table = Table(listed(file for file, _ in roots), read_options(args))
    model = read_sequences(table, roots)
    try:
        system = System.checked(name=Path(args.models[0]).stem, model=read_mef(table, roots), hours=args.hours)
        top = _solved(args, system, parts)
    except InputError:
        if "top" in table.options.answers:
            raise
        top = Output({}, "")
    report(args, table.file, table.finish(None))
    check_input(args, args.export)
    found = sequence_probabilities(model, parts, args.hours)
    if args.export:
        save(args.export, write_sequences(model, model.scope(parts, args.hours)))
    lines = [f"Each sequence's probability, given its initiating event, at {number(args.hours, 6)} hours."]
    for name, sequences in found.items():
        lines += ["", name, *(f"  {sequence:30} {chance:.10g}" for sequence, chance in sequences.items())]
    lines += ["", "Its one top gate, with the house events as they are defined:", top.text] if top.text else []
    return Output(top.data | {"sequences": found}, "\n".join(lines), [*sum_warnings(found), *top.warnings])


def _solved(args: argparse.Namespace, system: System, parts: Parts) -> Output:
    try:
        if not args.probability_only:
            result = analyse(system, parts)
            return _as_safety_function(_in_full(result), result, parts, args.target_pfd)
        up, down = probability(system, parts)
    except DiagramLimitError as error:
        found = bounds(system, parts)
        data = {"availability": None, "unavailability": None, "unavailability_bounds": [found.lower, found.upper]}
        return Output(data, found.sentence, [f"{error} Only bounds are given.", *data_warnings(system, parts)])
    text = f"availability    {up:.12g}\nunavailability  {down:.10g}"
    return Output({"availability": up, "unavailability": down}, text, data_warnings(system, parts))


def _as_safety_function(output: Output, result: SystemResult, parts: Parts, target: float | None) -> Output:
    found = integrity(result)
    if found is None and target is None:
        return output
    keys = ("pfd_avg", "risk_reduction", "pfh", "sil_high_demand")
    data = {key: getattr(found, key) for key in keys if found}
    lines = [f"{key.replace('_', ' '):28}{_shown(value)}" for key, value in data.items()]
    if len(frame := subsystems_table(result)):
        lines += ["", frame.to_string(index=False, na_rep="-", float_format="{:.4g}".format)]
        fields = ["name", "vote", "pfd_avg", "share", "simplified_pfd_avg", "simplified_pfh"]
        data["subsystems"] = frame.set_axis(fields, axis=1).to_dict("records")
    if target is not None:
        data["longest_test_interval"] = hours = longest_interval(result.system, parts, target)
        lines += ["", interval_sentence(hours, target)]
    text = "\n".join(
        [
            output.text,
            "",
            "As a safety function. The band is no SIL claim, and the PFH assumes a trip on a detected failure.",
            *lines,
        ]
    )
    return Output(output.data | data, text, [*output.warnings, *formula_warnings(result)])


def _beside(args: argparse.Namespace, name: str) -> Source | None:
    folder = Path(args.models[0]).resolve().parent
    path = (folder / name).resolve()
    return source_at(args, path) if path.is_relative_to(folder) and path.is_file() else None


def _system(args: argparse.Namespace, sources: list[Source]) -> System:
    options, beside = read_options(args), partial(_beside, args)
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
