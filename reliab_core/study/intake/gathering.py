"""Any number of files into one study: tell what each holds, read it, and gather the questions."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePath
from typing import Any

from reliab_core.errors import InputError, LimitError, ReliabError
from reliab_core.site.geography import origin_text, parse_origin
from reliab_core.study.intake.holdings import HOLDINGS, LEAVE_OUT, Found, replaces
from reliab_core.study.intake.settings import FILES, Settings, read_settings
from reliab_core.study.intake.telling import parts_of
from reliab_core.study.model import Reading, Study
from reliab_core.tables import AmbiguityError, Loaded, Question, ReadOptions, Source
from reliab_core.tables.source import MAX_BYTES
from reliab_core.wording import listed

MOST_FILES = 500
_NO_INPUTS = (".md", ".pdf", ".pptx", ".html", ".docx", ".py", ".reliab", ".ini", ".db")
Options = Callable[[str], ReadOptions]


@dataclass(frozen=True)
class Entry:
    """Files that are read as one, what they hold, and what came of them. Those left out have no outcome."""

    sources: tuple[Source, ...]
    holding: str | None
    outcome: Loaded[Any] | ReliabError | None = None

    @property
    def label(self) -> str:
        """The name under which its answers are kept."""
        return ", ".join(source.name for source in self.sources)

    def questions(self) -> list[Question]:
        """What each of its files holds, which the user may overrule."""
        choices = (*HOLDINGS, LEAVE_OUT)
        return [Question(f"holds:{s.name}", f"What does {s.name} hold?", choices, self.holding) for s in self.sources]


@dataclass(frozen=True)
class Intake:
    """The study with all that could be read. It is whole only if there are no `problems`.

    A saved or an exported study `stands_alone`: nothing of the study that was given is in it.
    """

    study: Study
    entries: tuple[Entry, ...]
    stands_alone: bool = False

    @property
    def problems(self) -> list[ReliabError]:
        """The refusals, and the questions that are open."""
        return [entry.outcome for entry in self.entries if isinstance(entry.outcome, ReliabError)]

    def whole(self) -> Study:
        """The study with a record of how each file was read. The first problem is raised."""
        for problem in self.problems:
            raise problem
        study = self.study
        for entry in self.entries:
            if entry.holding and isinstance(entry.outcome, Loaded):
                study = study.with_reading(
                    Reading.of(re.sub("^(?:a|one) ", "", entry.holding), entry.label, entry.outcome)
                )
        return study


def files_in(folder: Path) -> list[Path]:
    """The inputs in a folder and below it. Hidden files, documents, reports and saved studies are passed over."""
    found: list[Path] = []
    for path in sorted(folder.iterdir()):
        if _is_input(path.name):
            found += ([] if path.is_symlink() else files_in(path)) if path.is_dir() else [path]
        if len(found) > MOST_FILES:
            raise LimitError(f"{folder}: it holds over {MOST_FILES} files. Give a folder with only the study's own.")
    return found


def sources_at(paths: Iterable[str | Path], opener: Callable[[Path], Source] = Source.from_path) -> list[Source]:
    """Open some files, and those in some folders."""
    found: list[Source] = []
    for path in map(Path, paths):
        try:
            files = files_in(path) if path.is_dir() else [path]
        except OSError as error:
            raise InputError(f"{path}: the folder cannot be read ({error.strerror}).") from None
        if not files:
            raise InputError(f"{path}: the folder holds no tables.")
        found += map(opener, files)
    return found


def stem_of(source: Source) -> str:
    """The name that a file or a sheet gives to the system, frame or chain in it."""
    return source.sheet or PurePath(source.name).stem.replace("_", " ").strip() or source.name


def take_in(
    sources: Sequence[Source], options: Options = lambda _: ReadOptions(), study: Study | None = None
) -> Intake:
    """Add files to a study. `options` gives the answers so far, by a file's name or an entry's label."""
    sources = [inner for source in sources for inner in _unpacked(source)]
    settings = _settings_among(sources)
    is_export = any(path[0] == FILES for path, _ in settings.rows)
    study = Study() if is_export else study
    told, study, entries = list(_told(sources, options, settings)), study or Study(), list[Entry]()
    known = _known_answers(settings)
    for name, holding in HOLDINGS.items():
        own = [entry for entry in told if entry.holding == name]
        if holding.together and own:
            own = [Entry(tuple(source for entry in own for source in entry.sources), name)]
        for at, entry in enumerate(own):
            known |= {"origin": origin_text(study.site.origin)} if study.site.origin else {}
            own[at] = replace(entry, outcome=_read(entry, options(entry.label), known, study, own[:at]))
            study = _with_origin(study, own[at])
        if own and isinstance(first := own[0].outcome, Loaded):
            try:
                if replaces(holding, study, first.value, options(own[0].label), own[0].label):
                    study = holding.emptied(study)
            except AmbiguityError as doubt:
                own[0] = replace(own[0], outcome=doubt)
        if found := [Found(stem_of(e.sources[0]), e.outcome.value) for e in own if isinstance(e.outcome, Loaded)]:
            try:
                if name != "settings" or not Intake(study, tuple(entries)).problems:
                    study = holding.add(study, found)
            except ReliabError as error:
                own[-1] = replace(own[-1], outcome=InputError(f"{own[-1].label}: {error}"))
        entries += own
    return Intake(
        study,
        (*entries, *(entry for entry in told if entry.holding not in HOLDINGS)),
        is_export or any(entry.holding == "a saved study" for entry in told),
    )


def _unpacked(source: Source) -> list[Source]:
    """A zipped folder as its files."""
    if source.suffix != ".zip":
        return [source]
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            members = [
                m for m in archive.infolist() if not m.is_dir() and all(map(_is_input, PurePath(m.filename).parts))
            ]
            if len(members) > MOST_FILES or sum(member.file_size for member in members) > 4 * MAX_BYTES:
                raise LimitError(f"{source.name}: it unpacks to over {MOST_FILES} files or {4 * MAX_BYTES >> 20} MB.")
            return [Source(PurePath(member.filename).name, archive.read(member)) for member in members]
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError) as error:
        raise InputError(f"{source.name}: it cannot be unpacked ({error}). Give the files themselves.") from None


def _is_input(name: str) -> bool:
    return not name.startswith((".", "~$", "__")) and PurePath(name).suffix.lower() not in _NO_INPUTS


def _settings_among(sources: Sequence[Source]) -> Settings:
    """Settings may say what the other files hold and how to read them, so they are looked at first."""
    for source in sources:
        with suppress(ReliabError):
            if stem_of(source).lower() == "settings":
                return read_settings(source).value
            if source.suffix == ".xlsx":
                return read_settings(replace(source, sheet="settings")).value
    return Settings(())


def _known_answers(settings: Settings) -> dict[str, str]:
    known = {"plan-width": width, "plan-placed": "yes"} if (width := settings.text("site", "plan", "width")) else {}
    degrees = re.findall(r"-?\d[\d.]*", settings.text("site", "origin") or "")
    return known | (
        {"origin": ", ".join(degrees)}
        if len(degrees) == 2 and '{"lon' in (settings.text("site", "origin") or "")
        else {}
    )


def _told(sources: Sequence[Source], options: Options, settings: Settings) -> Iterator[Entry]:
    if len(sources) > MOST_FILES:
        raise LimitError(f"There are {len(sources):,} files, and the limit is {MOST_FILES}. Join some.")
    for whole in sources:
        stated = settings.text(FILES, stem_of(whole)) if whole.suffix != ".xlsx" else None
        try:
            parts = [(whole, stated)] if stated else list(parts_of(whole))
        except ReliabError as error:
            chosen = options(whole.name).answers.get(f"holds:{whole.name}")
            yield Entry((whole,), chosen, None if chosen else error)
            continue
        for source, seen in parts:
            listed_as = settings.text(FILES, stem_of(source)) if seen != LEAVE_OUT else None
            entry = Entry((source,), options(source.name).answers.get(f"holds:{source.name}", listed_as or seen))
            if entry.holding in (*HOLDINGS, LEAVE_OUT):
                yield entry
            else:
                question = replace(entry.questions()[0], answer=None)
                yield Entry(
                    (source,), None, AmbiguityError(f"{source.name}: it is not clear what this holds.", question)
                )


def _read(
    entry: Entry, options: ReadOptions, known: dict[str, str], study: Study, before: Sequence[Entry]
) -> Loaded[Any] | ReliabError:
    holding, others = HOLDINGS[entry.holding or ""], listed(other.label for other in before)
    if before and holding.one:
        return InputError(f"{entry.label}: {others} holds {entry.holding} too, and a study takes one. Leave one out.")
    if before and entry.holding == "people" and options.answers.get("more-people") != "add":
        question = Question("more-people", f"Are these people as well as those in {others}?", ("add",))
        return AmbiguityError(f"{entry.label}: {question.prompt} If so, add them; if not, leave a file out.", question)
    try:
        return holding.read(entry.sources, replace(options, answers=known | dict(options.answers)), study)
    except ReliabError as error:
        return error.with_traceback(None)


def _with_origin(study: Study, entry: Entry) -> Study:
    """An origin that one file had to ask for serves the rest."""
    asked = entry.outcome.settings if isinstance(entry.outcome, Loaded) else ()
    for answer in (setting.answer for setting in asked if setting.key == "origin" and setting.answer):
        return study.replace(site=study.site.replace(origin=parse_origin(answer)))
    return study
