import math
import re
import shutil
import subprocess
from random import Random

import pytest
from pytest import approx
from scipy.integrate import quad

from reliab_core.components import Component
from reliab_core.errors import ReliabError
from reliab_core.systems import CommonCause, Parts, Spare, analyse, probability, read_system, write_mef
from reliab_core.tables import AmbiguityError, Source
from tests.systems.oracle import ANY, random_network, random_tree, repairable, system_in

TIME = "<system-mission-time/>"
TOP = '<define-gate name="top"><event name="a"/></define-gate>'


def mef(body):
    return f'<opsa-mef><define-fault-tree name="t">{body}</define-fault-tree></opsa-mef>'


def tag(name, *parts):
    return f"<{name}>" + "".join(p if isinstance(p, str) else f'<float value="{p}"/>' for p in parts) + f"</{name}>"


def event(law, name="a"):
    return f'<define-basic-event name="{name}">{law}</define-basic-event>'


def solved(body, hours=1000, **answers):
    return analyse(system_in(mef(body), "m.xml", **answers).replace(hours=hours), Parts())


@pytest.fixture
def scram(tmp_path):
    if not shutil.which("scram"):
        pytest.skip("SCRAM is not installed")

    def run(xml, hours=8760):
        (tmp_path / "m.xml").write_bytes(xml)
        command = ["scram", "--probability", "true", "--mission-time", str(hours), tmp_path / "m.xml"]
        report = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
        assert report.returncode == 0, report.stderr
        return float(re.search(r'<sum-of-products [^>]*probability="([^"]+)"', report.stdout)[1])

    return run


@pytest.mark.parametrize(
    ("law", "value"),
    [
        (tag("exponential", 1e-3, 24), 1 - math.exp(-0.024)),
        (tag("exponential", 1e-3, tag("div", TIME, 2)), 1 - math.exp(-0.5)),
        (tag("Weibull", 2000, 2, 200, TIME), 1 - math.exp(-0.16)),
        (tag("GLM", 0.1, 1e-3, 2e-3, TIME), 1 / 3 + (0.1 - 1 / 3) * math.exp(-3)),
        (tag("periodic-test", 1e-3, 300, 50, TIME), 1 - math.exp(-0.05)),
        (tag("sub", 1, tag("pow", 0.9, 2), tag("mul", 1e-5, TIME)), 0.18),
        (tag("uniform-deviate", 0.1, 0.3), 0.2),
        (tag("lognormal-deviate", -3, 1), math.exp(-2.5)),
        (tag("beta-deviate", 1, 9), 0.1),
        (tag("gamma-deviate", 2, 0.01), 0.02),
        (tag("histogram", 0, tag("bin", 0.2, 1), tag("bin", 0.4, 3)), 0.25),
        (tag("switch", tag("case", tag("lt", TIME, 10), 0.1), tag("case", tag("gt", 2, 1), 0.2), 0.3), 0.2),
    ],
)
def test_laws(law, value):
    assert solved(TOP + event(law)).unavailability == approx(value)


@pytest.mark.parametrize(("scale", "shape"), [(2000, 0.4), (300, 1.5), (500, 12)])
def test_the_average_of_a_weibull_law(scale, shape):
    exact = quad(lambda t: -math.expm1(-(((t - 100) / scale) ** shape)), 100, 1000, limit=200)[0] / 1000
    assert solved(TOP + event(tag("Weibull", scale, shape, 100, TIME))).average_unavailability == approx(
        exact, rel=1e-6
    )


@pytest.mark.parametrize(
    "figures",
    [
        (7e-4, 4e-2, 4020, 4740),
        (1e-3, 1e-3, 500, 0),
        (2e-3, 1e-4, 1000, 9000),
        (7e-4, 6e-4, 4e-2, 420, 47, 0.01, 20, 1, 0.9, 0.02),
        (7e-4, 6e-3, 4e-3, 120, 0, 0.01, 20, 0, 0.9, 0.02),
        (7e-4, 6e-3, 4e-3, 120, 0, 0.01, 20, 1, 0.5, 0),
    ],
)
def test_a_periodic_test_with_repair_agrees_with_scram(scram, figures):
    body = TOP + event(tag("periodic-test", *figures, TIME))
    assert solved(body, 8770).unavailability == approx(scram(mef(body).encode(), 8770), rel=1e-5)


def test_private_names_house_events_and_parameters_across_files():
    tree = mef(
        '<define-gate name="top"><and><gate name="c.g"/><event name="a"/><not><house-event name="h"/></not></and>'
        '</define-gate><define-house-event name="h"/><define-component name="c" role="private">'
        f'<define-gate name="g"><event name="a"/></define-gate>{event(tag("add", 0.5))}</define-component>'
    )
    data = '<define-parameter name="p"><float value="0.2"/></define-parameter>' + event('<parameter name="p"/>')
    files = [Source("a.xml", tree.encode()), Source("b.xml", tag("opsa-mef", tag("model-data", data)).encode("utf-16"))]
    system = read_system(files).value
    assert probability(system, Parts())[1] == approx(0.1)
    assert probability(system, Parts(components=(Component(name="a", probability=0.5),)))[1] == approx(0.25)


def test_several_tops_give_a_choice_and_unread_parts_are_named():
    body = TOP + event(tag("add", 0.2)) + '<define-gate name="other"><not><event name="a"/></not></define-gate>'
    with pytest.raises(AmbiguityError) as asked:
        solved(body)
    assert asked.value.question.choices == ("top", "other")
    assert solved(body, top="other").unavailability == approx(0.8)
    loaded = read_system([Source("m.xml", mef(TOP + '<define-extern-library name="x"/>').encode())])
    assert "<define-extern-library>" in loaded.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (mef('<define-gate name="top"><gate name="lost"/></define-gate>'), "“lost” is not defined"),
        (mef(TOP), "no failure data for 1 name: “a”"),
        (mef(TOP + '<define-gate name="a"><gate name="top"/></define-gate>'), "top → a → top"),
        (mef(TOP + event(tag("add", 1.5))), "1.5, but it must be from 0 to 1"),
        (mef(TOP + event(tag("mul", 0.5, TIME))), "no probability"),
        (mef(TOP + event(tag("div", 1, 0))), "no finite value"),
        (mef(TOP + event(tag("extern-function", 1))), "<extern-function> is not supported"),
        (mef(TOP + event(tag("add", 0.1)) * 2), "defined twice"),
        (mef(TOP + '<define-parameter name="p"><parameter name="p"/></define-parameter>'), "p → p"),
        (mef(TOP + '<define-substitution name="s"/>'), "<define-substitution>"),
        (mef('<define-gate name="top"><inhibit><event name="a"/></inhibit></define-gate>'), "<inhibit>"),
        ('<!DOCTYPE x [<!ENTITY a "b">]>' + mef("&a;"), "entities"),
        (mef("<and>" * 500 + "</and>" * 500), "nest over"),
        (mef(TOP)[:-4], "damaged"),
        ("<html/>", "not an Open-PSA model"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_wrong_model_is_refused_with_its_cause(text, cause):
    with pytest.raises(ReliabError, match=re.escape(cause)):
        analyse(system_in(text, "m.xml"), Parts())


def exported_cases():
    for seed in range(12):
        random = Random(seed)
        system = random_network(random) if seed % 4 == 0 else random_tree(random, ANY)
        yield system, repairable(random, system.elements)
    system = system_in("from,to,name\ns,t,A\nt,x,dead end", "m.csv", source="s", target="t")
    group = CommonCause(name="g", members=("A", "dead end"), beta=0.1)
    yield system, repairable(Random(0), group.members).replace(common_causes=(group,))
    names = ["насос 1", "насос 2", "7 <b>&", "a.b", "A_B"]
    figures = [{"base_rate": 1e-4}, {"base_rate": 1e-3, "repair_time": 90}, *[{"probability": 0.2}] * 3]
    yield (
        system_in('atleast(2, "насос 1", "насос 2", "7 <b>&", "насос 1") & (a.b | A_B)'),
        Parts(
            components=tuple(Component(name=name, **given) for name, given in zip(names, figures, strict=True)),
            common_causes=(CommonCause(name="pumps", members=names[:2], beta=0.1),),
            spares=(Spare(component="a.b", beta=0.05),),
        ),
    )


def test_an_exported_model_reads_back_with_its_names_and_its_answer():
    for system, parts in exported_cases():
        back = read_system([Source("m.xml", write_mef(system, parts))]).value
        assert probability(back, Parts()) == approx(probability(system, parts))
    assert "7 <b>&" in back.elements


def test_scram_gets_our_answer_from_an_exported_model(scram):
    for system, parts in exported_cases():
        assert scram(write_mef(system, parts)) == approx(probability(system, parts)[1], rel=1e-5)
