"""Open-PSA event trees, against SCRAM 0.16.2."""

import random
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import pytest
from pytest import approx

from reliab_core.event_trees import end_frequencies
from reliab_core.event_trees.open_psa.importing import read_trees
from reliab_core.event_trees.open_psa.writing import write_event_tree
from reliab_core.study import example_study
from reliab_core.systems import Parts
from reliab_core.tables import ReadOptions, Source

CASES = Path(__file__).parents[1] / "cases" / "trees"
LEAK = {"Stopped": 0.9702, "Diluted": 0.01881, "Cloud": 0.01099}
VALUES = {
    "et_shared.xml": ("Leak", LEAK),
    "et_linked.xml": ("Leak", LEAK),
    "et_two_paths.xml": ("Leak", {"Safe": 0.98901, "Cloud": 0.01099}),
    "et_house.xml": ("Demand", {"Dry": 0.03, "Fed": 0.97}),
    "et_expressions.xml": ("Spill", {"Dispersed": 0.9, "SmallFire": 0.056, "LargeFire": 0.044}),
}
needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")


def scram(path):
    report = subprocess.run(
        ["scram", "--bdd", "--probability", "true", path], capture_output=True, text=True, check=True
    )
    return {name: float(value) for name, value in re.findall(r'<sequence name="(\S+)" value="(\S+)"', report.stdout)}


def by_sequence(tree, systems):
    found = Counter()
    for end, frequency in zip(tree.ends, end_frequencies(tree, systems, Parts())[:, 0], strict=True):
        found[end.name.split(" (")[0]] += frequency
    return found


@pytest.mark.parametrize("file", VALUES)
def test_a_case_is_evaluated_written_and_taken_into_a_study(command, tmp_path, file):
    start, values = VALUES[file]
    assert command("trees", ["system", file, "--export", tmp_path / "out.xml"])["sequences"] == {start: approx(values)}
    assert command("trees", ["system", tmp_path / "out.xml"])["sequences"] == {start: approx(values)}
    loaded = read_trees([Source.from_path(CASES / file)], ReadOptions(answers={f"frequency of {start}": "1"}))
    assert by_sequence(loaded.value[0][0], loaded.value[1]) == approx(values)
    assert not loaded.warnings


def random_model(seed):
    """Three forks on gates that share events, with a house event, a named branch, a rule and a test."""
    pick = random.Random(seed)

    def fork(depth):
        if depth == 3 or (depth and pick.random() < 0.2):
            return f'<sequence name="S{pick.randrange(3)}"/>'
        gate = f'<gate name="G{pick.randrange(4)}"/>'
        paths = "".join(
            f'<path state="{state}"><collect-formula>{formula}</collect-formula>{fork(depth + 1)}</path>'
            for state, formula in (("up", f"<not>{gate}</not>"), ("down", gate))
        )
        return f'<fork functional-event="F{depth}">{paths}</fork>'

    def gate(name):
        kind, events = (
            pick.choice(["and", "or"]),
            "".join(f'<basic-event name="E{n}"/>' for n in pick.sample(range(5), 2)),
        )
        return (
            "<define-gate "
            f'name="{name}"><{kind}>{events}{pick.choice(["", HOUSE * (kind == "and")])}</{kind}></define-gate>'
        )

    return (
        '<opsa-mef><define-initiating-event name="I" event-tree="T"/><define-rule name="R"><if>'
        '<test-initiating-event name="I"/><set-house-event name="H"><constant value="true"/></set-house-event></if>'
        '</define-rule><define-event-tree name="T">'
        + "".join(f'<define-functional-event name="F{n}"/>' for n in range(3))
        + "".join(f'<define-sequence name="S{n}"/>' for n in range(3))
        + f'<define-branch name="B">{fork(0)}</define-branch><initial-state><rule name="R"/><branch name="B"/>'
        + '</initial-state></define-event-tree><define-fault-tree name="FT">'
        + "".join(gate(f"G{n}") for n in range(4))
        + '<define-house-event name="H"><constant value="false"/></define-house-event>'
        + "".join(
            f'<define-basic-event name="E{n}"><float value="{pick.uniform(0.1, 0.5)}"/></define-basic-event>'
            for n in range(5)
        )
        + "</define-fault-tree></opsa-mef>"
    )


HOUSE = '<house-event name="H"/>'


@needs_scram
@pytest.mark.parametrize("seed", range(12))
def test_random_trees_agree_with_scram_before_and_after_writing(command, tmp_path, seed):
    (tmp_path / "in.xml").write_text(random_model(seed))
    ours = command("trees", ["system", tmp_path / "in.xml", "--export", tmp_path / "out.xml"])["sequences"]["I"]
    for file in ("in.xml", "out.xml"):
        assert scram(tmp_path / file) == approx(ours, rel=1e-5)
    (tree,), systems = read_trees(
        [Source.from_path(tmp_path / "in.xml")], ReadOptions(answers={"frequency of I": "1"})
    ).value
    assert by_sequence(tree, systems) == approx(ours)


@pytest.mark.parametrize("tree", example_study().event_trees, ids=lambda tree: tree.name)
def test_a_studys_tree_is_written_and_read_back(tree, tmp_path):
    study = example_study()
    tree = tree.replace(initiator=tree.initiator.replace(frequency=0.5, system=None, component=None))
    (tmp_path / "out.xml").write_bytes(write_event_tree(tree, study.systems, study.parts))
    (again,), systems = read_trees([Source.from_path(tmp_path / "out.xml")], ReadOptions()).value
    before = dict(
        zip((end.name for end in tree.ends), end_frequencies(tree, study.systems, study.parts)[:, 0], strict=True)
    )
    after = dict(zip((end.name for end in again.ends), end_frequencies(again, systems, Parts())[:, 0], strict=True))
    assert after == approx(before, rel=1e-6)
    assert {(end.name, end.scenario, end.damage) for end in again.ends} == {
        (e.name, e.scenario, e.damage) for e in tree.ends
    }
    if shutil.which("scram"):
        assert sum(scram(tmp_path / "out.xml").values()) == approx(1, rel=1e-5)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "<initial-state>",
            '<initial-state><set-gate name="Top"><constant value="true"/></set-gate>',
            "<set-gate> is not",
        ),
        ('<set-house-event name="Service"', '<set-house-event direction="backward" name="Service"', "backward"),
        (
            '<define-sequence name="Dry" />',
            '<define-sequence name="Dry"><event-tree name="FeedTree"/></define-sequence>',
            "loop",
        ),
        ('<sequence name="Fed" />', '<sequence name="Fde" />', "“Fde” is not defined"),
    ],
)
def test_what_is_not_built_is_refused_by_name(command, tmp_path, old, new, words):
    (tmp_path / "in.xml").write_text((CASES / "et_house.xml").read_text().replace(old, new))
    assert words in command("trees", ["system", tmp_path / "in.xml"])
