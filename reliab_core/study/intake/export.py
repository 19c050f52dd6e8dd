"""A study as plain tables. They are read back at once, and whatever they did not carry goes into the settings."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from reliab_core import frames, markov, wear
from reliab_core.components import components_table
from reliab_core.errors import InputError, ReliabError
from reliab_core.event_trees.table import event_trees_table
from reliab_core.plant import equipment_table, overrides_table
from reliab_core.saving import save
from reliab_core.site import places_table, population_table, scenarios_table, weather_table
from reliab_core.site.io.fn_tables import frequencies_table, history_table
from reliab_core.site.io.record_tables import SUBSTANCES
from reliab_core.site.substances import BUILT_IN
from reliab_core.study.intake.gathering import files_in, stem_of, take_in
from reliab_core.study.intake.settings import FILES, Row, Settings, differences, read_settings, settings_table
from reliab_core.study.measures.table import measures_table
from reliab_core.study.model import Study
from reliab_core.systems import Expression
from reliab_core.systems.io.writing import common_causes_table, expressions_table, model_table
from reliab_core.tables import Loaded, ReadOptions, Source, to_csv, to_xlsx
from reliab_core.tables.writing import sheet_name
from reliab_core.wording import quoted

_LONGEST_CELL = 32_000


class Part(NamedTuple):
    """One table. Where it is a single item of the study's `field`, that item has the `name`."""

    name: str
    holding: str
    table: pd.DataFrame
    field: str = ""


def _parts(study: Study) -> Iterator[Part]:
    site, data = study.site, study.fn_data
    for holding, table in {
        "equipment": equipment_table(study.equipment),
        "overrides": overrides_table(study.overrides),
        "substances": SUBSTANCES.table([row for row in site.constants.substances if row not in BUILT_IN]),
        "scenarios": scenarios_table(site.typed),
        "weather": weather_table(site.weather),
        "people": population_table(site.population),
        "places": places_table(site.places),
        "failure rates": components_table(study.components),
        "common causes": common_causes_table(study.common_causes),
        "systems as expressions": expressions_table(study.systems),
        "event trees": event_trees_table(study.event_trees),
        "measures": measures_table(study.measures),
    }.items():
        yield Part(holding, holding, table)
    yield Part("accident history", "accidents", history_table(data.history))
    yield Part("accident frequencies", "accidents", frequencies_table(data.table))
    yield Part("wear survey", "a wear survey", wear.survey_table(study.wear.survey))
    for system in study.systems:
        if not isinstance(system.model, Expression):
            yield Part(system.name, "a system", model_table(system.model, system.figures), "systems")
    yield from (Part(chain.name, "a Markov chain", markov.chain_table(chain), "chains") for chain in study.chains)
    yield from (Part(f.name, "a frame's storeys", frames.storeys_table(f.storeys), "frames") for f in study.frames)
    hazards = {frame.hazard for frame in study.frames}
    for frame in study.frames[: 1 if len(hazards) == 1 else None]:
        name = "seismic hazard" if len(hazards) == 1 else f"{frame.name} hazard"
        yield Part(name, "a hazard curve", frames.hazard_table(frame.hazard))


def _tables(study: Study, picture: Source | None = None) -> dict[str, pd.DataFrame]:
    """The tables by a name that suits a file and a sheet. One that does not read back goes into the settings whole."""
    taken, parts = {"settings", "plan", "history"}, {}
    for part in _parts(study):
        texts = part.table.select_dtypes(exclude="number").to_numpy().flat
        if len(part.table) and all(len(str(cell)) <= _LONGEST_CELL for cell in texts):
            parts[sheet_name(re.sub(r"[^\w ,()+-]|_", " ", part.name), taken)] = part
    sources = [Source(f"{name}.csv", to_csv(part.table)) for name, part in parts.items()]
    plan = {"plan-width": repr(study.site.plan.width)} if study.site.plan else {}
    answers = {f"holds:{name}.csv": part.holding for name, part in parts.items()} | plan
    intake = take_in([*sources, *filter(None, [picture])], lambda _: ReadOptions(answers=answers))
    if failed := {stem_of(entry.sources[0]) for entry in intake.entries if not isinstance(entry.outcome, Loaded)}:
        parts = {name: part for name, part in parts.items() if name not in failed and part.holding != "a hazard curve"}
        kept = [source for source in sources if stem_of(source) in parts]
        intake = take_in([*kept, *filter(None, [picture])], lambda _: ReadOptions(answers=answers))
    rows: list[Row] = [((FILES, name), part.holding) for name, part in parts.items()]
    rows += [((FILES, "plan"), "a site plan")] if picture else []
    renames: list[Row] = [((p.field, name, "name"), p.name) for name, p in parts.items() if p.field and name != p.name]
    renamed = (
        read_settings(Source("settings.csv", to_csv(settings_table(renames)))).value.applied_to(intake.study)
        if renames
        else intake.study
    )
    rest = list(differences(renamed.model_dump(mode="json"), study.model_dump(mode="json")))
    rows += [rest.pop(at) for at in [at for at, (path, _) in enumerate(rest) if path == ("invented",)]]
    if picture and study.site.plan and all(path != ("site", "plan", "width") for path, _ in rest):
        rest.append((("site", "plan", "width"), study.site.plan.width))
    return {"settings": settings_table([*renames, *rest, *rows] or [(("name",), study.name)])} | {
        n: p.table for n, p in parts.items()
    }


def workbook_bytes(study: Study) -> bytes:
    """The study as one workbook."""
    return to_xlsx(_tables(study))


def folder_files(study: Study) -> dict[str, bytes]:
    """The study as CSV files and its plan, by their names."""
    plan = study.site.plan
    picture = Source("plan.png" if plan.image.startswith(b"\x89PNG") else "plan.jpg", plan.image) if plan else None
    files = {f"{name.replace(' ', '_')}.csv": to_csv(table) for name, table in _tables(study, picture).items()}
    return files | ({picture.name: picture.data} if picture else {})


def export(study: Study, path: str | Path) -> None:
    """Write a workbook if the path ends in .xlsx, and else a folder. That must be new, empty, or an earlier export."""
    if (out := Path(path)).suffix.lower() == ".xlsx":
        save(out, workbook_bytes(study))
        return
    files = folder_files(study)
    try:
        out.mkdir(exist_ok=True)
        old = files_in(out)
        if foreign := [file.name for file in old if not _was_exported(out, file)]:
            raise InputError(
                f"{out}: it holds {quoted(foreign, 3)}, which no export wrote. Choose a new or empty folder."
            )
        for name, content in sorted(files.items(), key=lambda file: file[0] == "settings.csv"):
            save(out / name, content)
        for file in old:
            if not any(file.samefile(out / name) for name in files):
                file.unlink()
    except OSError as error:
        raise InputError(f"{out}: the folder cannot be written ({error.strerror}). Choose another.") from None


def _was_exported(folder: Path, file: Path) -> bool:
    try:
        settings = read_settings(Source.from_path(folder / "settings.csv")).value
    except ReliabError:
        settings = Settings(())
    named = (
        bool(settings.rows) if file.name == "settings.csv" else settings.text(FILES, stem_of(Source(file.name, b"")))
    )
    return file.parent == folder and bool(named)
