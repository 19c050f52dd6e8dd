"""Gather all that a report says about a study."""

import hashlib

from reliab_core import __version__
from reliab_core.errors import InputError
from reliab_core.records import Progress, no_progress
from reliab_core.reports.briefing import answered, questions
from reliab_core.reports.content import Report, Section, Table
from reliab_core.reports.exhibits import exhibits
from reliab_core.reports.inputs import input_tables, readings_table
from reliab_core.reports.methods import TERMS, methods
from reliab_core.reports.topics import topics
from reliab_core.study import Study, provenance_notice
from reliab_core.study.chain.links import resolve
from reliab_core.wording import counted


def describe(study: Study, progress: Progress = no_progress) -> Report:
    """Work out every section that the study has the data for."""
    asked, shown = questions(study), exhibits(study, lambda _, doing: progress(0, doing))
    if not (makers := asked | shown | topics(study)):
        raise InputError("The study is empty, so there is nothing to report. Add some data first.")
    sections: list[Section] = []

    def within(_share: float, doing: str) -> None:
        progress(len(sections) / len(makers), doing)

    for topic, maker in makers.items():
        within(0, topic)
        sections.append(answered(topic, maker, study, within))
    if len(read := readings_table(study)):
        finding = f"Reading {counted(len(study.readings), 'file')} took these assumptions. Check each against the file."
        sections.append(Section("How the files were read", "study", finding, panels=(Table("Assumptions", read),)))
    fingerprint = hashlib.sha256(study.model_dump_json().encode()).hexdigest()[:16]
    return Report(
        study.name,
        provenance_notice(study),
        tuple(sections[: len(asked)]),
        tuple(sections[len(asked) : len(asked | shown)]),
        tuple(sections[len(asked | shown) :]),
        input_tables(study),
        methods(study, makers.keys()),
        TERMS if asked and not resolve(study).blocking else (),
        f"Reliab {__version__}; fingerprint of the inputs {fingerprint}",
    )
