import csv
import json
import math

import pytest
from pytest import approx

from reliab_core.cli import system as command
from reliab_core.cli.main import main
from reliab_core.locations import DATA
from reliab_core.systems.bdd.limits import FULL

BRIDGE = DATA / "published" / "bridge_network.csv"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*words, status=0, **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_text(text)
        assert main(["system", *map(str, words), "--json"]) == status
        out, err = capsys.readouterr()
        return json.loads(out or "null"), err

    return call


def test_the_bridge(run, capsys):
    found, _ = run(BRIDGE, "--hours", 100)
    assert found["reliability"] == approx(math.exp(-100 / 31708.17365))
    assert found["readiness"] == approx(found["reliability"] * (1 - 1.9977066135e-4))
    assert (found["minimal_cut_count"], found["minimal_cuts_by_order"]) == (4, {"2": 2, "3": 2})
    assert found["importance"]["E"]["structural"] == 0.125
    assert set(run(BRIDGE, "--source", "Upper", "--probability-only")[0]) == {"availability", "unavailability"}
    assert main(["system", str(BRIDGE)]) == 0
    assert "weakest point is “D”" in capsys.readouterr().out


def test_two_of_the_first_three_generators(run, shared):
    path = shared / "rates" / "rts_gmlc_gen.csv"
    rows = list(csv.DictReader(path.read_text().splitlines()))[:3]
    a, b, c = (float(row["MTTF Hr"]) / (float(row["MTTF Hr"]) + float(row["MTTR Hr"])) for row in rows)
    found, _ = run("m.txt", "--rates", path, m_txt=f"atleast(2, {', '.join(row['GEN UID'] for row in rows)})")
    assert found["availability"] == approx(a * b + a * c + b * c - 2 * a * b * c)


def test_groups_export_and_an_infinite_rrw(run):
    files = {"m_txt": "A | B", "r_csv": "name,probability\nA,0.1\nB,0.1", "g_csv": "group,members,beta\nG,A B,10%"}
    assert run("m.txt", "--rates", "r.csv", **files)[0]["importance"]["A"]["rrw"] is None
    grouped, _ = run("m.txt", "--rates", "r.csv", "--common-causes", "g.csv", "--export", "m.xml")
    assert grouped["unavailability"] == approx(0.01 + 0.99 * 0.09**2) == run("m.xml")[0]["unavailability"]


def test_bad_input_gives_status_2(run):
    assert "“Nowhere”" in run(BRIDGE, "--target", "Nowhere", status=2)[1]
    assert "hours" in run(BRIDGE, "--hours", -1, status=2)[1]
    assert "--top does not apply" in run(BRIDGE, "--top", "G", status=2)[1]


def test_past_a_limit_the_rest_or_bounds_are_given_and_labelled(run, monkeypatch):
    def refuse(*_):
        raise FULL.refusal()

    monkeypatch.setattr(command, "minimal_sets", refuse)
    found, err = run(BRIDGE)
    assert (found["minimal_cut_count"], found["unavailability"]) == (None, approx(1.9977066135e-4))
    assert "minimal cuts are missing" in err
    monkeypatch.setattr(command, "analyse", refuse)
    found, err = run(BRIDGE)
    assert (found["unavailability"], found["unavailability_bounds"]) == (None, approx([1.9977066135e-4] * 2))
    assert "Only bounds" in err


@pytest.mark.parametrize("twin", ["in", "In.", "Ｉｎ"])
def test_a_node_that_is_spelled_two_ways_is_warned_of(tmp_path, capsys, twin):
    (tmp_path / "net.csv").write_text(f"from,to,probability\nIn,Out,0.1\n{twin},Out,0.1\n", encoding="utf-8")
    assert main(["system", str(tmp_path / "net.csv"), "--source", "In", "--target", "Out", "--nodes", "different"]) == 0
    assert "nearly alike" in capsys.readouterr().err
