import io
import json
import zipfile
from pathlib import Path

import pytest

from reliab_core.errors import InputError, ReliabError
from reliab_core.study import Study, assess, example_study, provenance_notice, read_study, study_bytes, study_warnings
from reliab_core.study.storage.drafts import Draft
from reliab_core.tables import Source
from tests.study.by_hand import STUDY

FIXTURES = Path(__file__).parent / "saved"


def document(data):
    return json.loads(zipfile.ZipFile(io.BytesIO(data)).read("study.json"))


def test_a_study_opens_as_it_was_saved():
    assert read_study(Source("a.reliab", study_bytes(example_study()))) == example_study()


def test_the_file_of_format_1_opens_whole():
    """Never rewrite this fixture: every later release must open it."""
    source = Source.from_path(FIXTURES / "format-1.reliab")
    study = read_study(source)
    now, saved = study.model_dump(mode="json", exclude_unset=True), document(source.data)["study"]
    constants = saved["site"]["constants"]
    moved = {("LNG", "burning_flux"): 0.14, ("butane", "burning_flux"): 0.078, ("butane", "burning_k"): 2.7}
    for row in (*constants.pop("fuels"), *constants.pop("substances")):
        for field in (field for field, value in row.items() if value is not None and field != "source"):
            kept = getattr(study.site.constants.substance(row["name"]), field)
            assert kept == moved.get((row["name"], field), row[field])
    del now["site"]["constants"]["substances"]
    assert now == saved | {"earlier_format": 1}
    assert study.site.plan.image.startswith(b"\x89PNG")
    assert 0.99 < assess(study).pll / float((FIXTURES / "format-1.pll").read_text()) < 1.03
    assert any("fires erred on the unsafe side" in warning for warning in study_warnings(study))
    assert "Invented" in provenance_notice(study)


def test_the_file_of_format_2_opens_whole():
    """Never rewrite this fixture: every later release must open it."""
    source = Source.from_path(FIXTURES / "format-2.reliab")
    study = read_study(source)
    assert study.model_dump(mode="json", exclude_unset=True) == document(source.data)["study"]
    assert assess(study).pll == pytest.approx(float((FIXTURES / "format-2.pll").read_text()), rel=0.01)


def test_a_constant_that_the_user_edited_stays_with_a_warning():
    saved = document((FIXTURES / "format-1.reliab").read_bytes())
    site = saved["study"]["site"]
    next(row for row in site["constants"]["fuels"] if row["name"] == "LNG")["burning_flux"] = 0.09
    next(row for row in site["scenarios"] if row["kind"] == "pool_fire")["fuel"] = "LNG"
    study = read_study(Source("a.json", json.dumps(saved).encode()))
    assert study.site.constants.substance("LNG").burning_flux == 0.09
    assert any("for LNG, 0.09, was kept" in warning for warning in study_warnings(study))


def test_the_documented_schema_is_the_current_one():
    documented = json.loads((Path(__file__).parents[3] / "docs" / "study.schema.json").read_text(encoding="utf-8"))
    current = Study.model_json_schema()
    for schema in (documented, current):
        schema["fields"] = {name: sorted(part.get("properties", ())) for name, part in schema["$defs"].items()}
    assert (documented["fields"], list(documented["properties"])) == (current["fields"], list(current["properties"]))


def test_damage_anywhere_is_refused_or_harmless():
    data = study_bytes(STUDY)
    refused = 0
    for at in range(0, len(data), 7):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :]):
            try:
                assert read_study(Source("a.reliab", damaged)) == STUDY
            except ReliabError:
                refused += 1
    assert refused > len(data) / 7


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"version": 99}, "newer"),
        ({"format": "other"}, "not a Reliab study"),
        ({"study": {"components": [{"name": "a"}]}}, "“a”: give a failure rate"),
    ],
)
def test_a_file_is_refused_with_its_reason(change, reason):
    with pytest.raises(InputError, match=reason):
        read_study(Source("a.reliab", json.dumps(document(study_bytes(STUDY)) | change).encode()))


def test_a_draft_comes_back_and_can_be_deleted():
    draft = Draft().saved(STUDY)
    assert Draft.find(draft.key)[0] == STUDY
    assert list(draft.path.parent.iterdir()) == [draft.path]
    draft.delete()
    assert Draft.find(draft.key) is None
    assert Draft.find("../elsewhere") is None


def test_two_tabs_on_one_draft_do_not_overwrite_each_other():
    first = Draft().saved(STUDY)
    _, second = Draft.find(first.key)
    first, second = first.saved(STUDY.replace(name="one")), second.saved(STUDY.replace(name="two"))
    assert [Draft.find(draft.key)[0].name for draft in (first, second)] == ["one", "two"]
