import re
import time
from random import Random

import networkx as nx
import pytest
from pytest import approx

from reliab_core.components import Component
from reliab_core.errors import InputError, ReliabError
from reliab_core.systems import (
    Block,
    CommonCause,
    Parts,
    SetList,
    System,
    analyse,
    common_causes_table,
    expression_text,
    missing_data,
    model_table,
    parse_expression,
    probability,
    read_common_causes,
    read_system,
)
from reliab_core.systems.bdd.building import solve
from reliab_core.systems.bdd.isolation import isolated
from reliab_core.systems.bdd.limits import Budget, DiagramLimitError
from reliab_core.systems.events import scope_of
from reliab_core.systems.starters import published_systems
from reliab_core.systems.structure import circuit_of, solved
from reliab_core.tables import AmbiguityError, Source, to_csv, to_xlsx
from tests.systems.oracle import ANY, grid, random_network, random_tree, repairable, system_in

AWKWARD = ("=1+1", "007", "NA", "a, b", 'say "x"', "feed pump", "#3", "<b>x</b>", "насос; 1", "{x}")
TENTHS = Parts(components=tuple(Component(name=name, probability=0.1) for name in ("A", "B", "C", "feed pump")))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.txt", "A & (B | C)"),
        ("m.txt", "# the plant\nA &&\n  atleast(1; B; C)\n"),
        ("m.txt", "(B | C)\n& “feed pump”"),
        ("pasted cells", "A&B|A&C"),
        ("pasted cells", "gate\ttype\tinputs\nT\tOR\tA G\nG\tAND\tB C"),
        ("m.csv", "gate,type,inputs\nG,and,B,C\nT,or,feed pump,G"),
        ("m.csv", "gate,type,inputs,,\nT,or,A,G,\nG,2 of 2,B,C,"),
        ("m.csv", "Вентиль;Тип;Входы\nT;ИЛИ;A, G\nG;И;B, C"),
        ("m.csv", 'path\n"A, B"\nA C'),
        ("m.csv", "Minimal cut sets\nA\nB C"),
        ("m.csv", "cut\nA\nB,C"),
        ("m.csv", 'cut\nfeed pump\n"B, C"\n"feed pump, B"'),
        ("m.tsv", "from\tto\tMTBF (hours)\trepair time (hours)\tsource\ttarget\ns\tm\t9\t1\ts\tt" + "\nm\tt\t9\t1" * 2),
        ("m.csv", "from,to,name,source,target\ns,m,A,s,t\nm,t,B,,\nt,m,C,,"),
        ("m.csv", "from,to,probability,source,target\ns,m,0.1,s,t\nm,t,0.1,,\nm,t,10%,,"),
        ("m.csv", "from;to;source;target\n(0, 0);A;(0, 0);(1, 1)\nA;B\nA;C\nB;(1, 1)\nC;(1, 1)"),
        ("m.csv", "from,to,source,target\nA,B,A,t\nA,C,,\nB,t,,\nC,t,,"),
    ],
)
def test_one_system_in_many_spellings(name, text):
    assert probability(system_in(text, name), TENTHS)[0] == approx(0.9 * 0.99)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("m.txt", "A & (B | C", "character 11"),
        ("m.txt", "feed pump & B", "double quotes"),
        ("m.txt", "atleast(4, A, B, C)", "from 1 to 3"),
        ("m.txt", "", "empty"),
        ("m.txt", "(" * 500 + "A" + ")" * 500, "deep"),
        ("m.txt", "a & Feed_pump & Z", "“a” (did you mean “A”?), “Feed_pump” (did you mean “feed pump”?) and “Z”"),
        ("m.csv", "gate,type,inputs\nT,or,G A\nG,and,T B", "T → G → T"),
        ("m.csv", "gate,type,inputs\nT,maybe,A B", "row 2: the type “maybe”"),
        ("m.csv", "gate,type,inputs\nT,1oo2,A B", "working or failed"),
        ("m.csv", "gate,type,inputs\nT,or,A B\nT,and,A B", "row 3"),
        ("m.csv", "gate,type,inputs\n", "no gates"),
        ("m.csv", "gate,type\nT,or", "inputs"),
        ("m.csv", "from,to,name,source,target\ns,m,A,s,t\nx,t,B,,", "“s” cannot reach the target “t”"),
        ("m.csv", "from,to,name,directed,source,target\nt,s,A,yes,s,t", "cannot reach"),
        ("m.csv", "from,to,name,source,target\ns,t,AA,s,t", "no failure data"),
        ("m.csv", "from,to,probability,source,target\ns,m,0.1,s,t\nm,t,n/a", "1 name: “m–t”"),
        ("m.csv", "from,to,source,target\ns,t,s,t", "Nothing in the network"),
        ("m.csv", "from,to,name\ns,t,A", "Which node is the source?"),
        ("m.csv", "name,failure rate\nA,1e-6", "no model"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_wrong_model_is_refused_with_its_cause(name, text, cause):
    with pytest.raises(ReliabError, match=re.escape(cause)):
        analyse(system_in(text, name), TENTHS)


def test_near_misses_see_through_cyrillic_twins_and_are_given_for_nodes_too():
    assert missing_data(system_in("А & feed_pmup & B"), TENTHS) == {"А": ("A",), "feed_pmup": ("feed pump",)}
    network = system_in("from,to,name\ns,Feed Pump,A\nFeed Pump,t,", "m.csv", source="s", target="t")
    assert ["cannot fail" in text for text in analyse(network, TENTHS).warnings] == [True, True]
    twins = system_in("from,to,name\ns,Hub,A\nhub,t,B\ns,t,C", "m.csv", source="s", target="t", nodes="different")
    assert "“Hub” and “hub”" in analyse(twins, TENTHS).warnings[0]
    with pytest.raises(InputError, match="“b” \\(did you mean “B”"):
        analyse(network, TENTHS.replace(common_causes=(CommonCause(name="g", members=("A", "b"), beta=0.1),)))


def test_models_and_groups_read_back_unchanged():
    tree = Block(2, (Block(1, AWKWARD[:3]), Block(2, AWKWARD[3:6]), Block(4, AWKWARD[6:])))
    assert parse_expression(expression_text(tree)) == tree
    systems = [published_systems()["Network"], System(name="m", model=SetList(form="cuts", sets=(AWKWARD, ("a b",))))]
    for seed in range(8):
        system = (random_network(Random(seed)), random_tree(Random(seed), ANY))[seed % 2]
        for old, new in zip(system.elements, AWKWARD, strict=False):
            system = system.renamed_element(old, new)
        systems.append(system)
    for system in systems:
        frame = model_table(system.model, system.figures)
        for source in (Source("m.csv", to_csv(frame)), Source("m.xlsx", to_xlsx({"m": frame}))):
            back = read_system([source]).value
            assert (back.model, back.figures) == (system.model, system.figures)
    groups = (CommonCause(name="=g", members=AWKWARD, beta=0.05),)
    assert read_common_causes(Source("g.csv", to_csv(common_causes_table(groups)))).value == groups


@pytest.mark.parametrize(("kind", "value"), [(nx.MultiGraph, 1 - 0.1 * 0.1 * 0.1), (nx.MultiDiGraph, 1 - 0.1 * 0.1)])
def test_graphml_as_networkx_writes_it(kind, value):
    graph = kind()
    graph.add_edges_from([("s", "t"), ("s", "t"), ("t", "s")], probability=0.1, colour="red")
    graph.nodes["t"].update(MTBF_hours=900.0, MTTR_hours=100.0)
    text = "\n".join(nx.generate_graphml(graph))
    with pytest.raises(AmbiguityError):
        system_in(text, "m.graphml")
    assert probability(system_in(text, "m.graphml", source="s", target="t"), Parts())[0] == approx(0.9 * value)


def test_graphml_edges_take_their_figures_by_id():
    edges = '<edge id="A" source="s" target="m"/><edge id="B" source="t" target="m" directed="false"/>'
    text = f'<graphml><graph edgedefault="directed">{edges}</graph></graphml>'
    assert probability(system_in(text, "m.xml", source="s", target="t"), TENTHS)[0] == approx(0.81)


def test_a_changed_rate_reuses_the_diagram():
    system = random_tree(Random(1), ANY)
    one, other = (scope_of([system], repairable(Random(seed), system.elements)) for seed in (1, 2))
    assert one != other
    assert solved(system.model, one) is solved(system.model, other)


def test_a_spent_budget_is_a_clear_refusal():
    system = random_tree(Random(3), ANY, events=30, gates=80)
    circuit = circuit_of(system.model, scope_of([system], repairable(Random(0), system.elements)))
    with pytest.raises(DiagramLimitError, match="5 nodes"):
        solve(circuit, Budget(nodes=5))
    with pytest.raises(DiagramLimitError, match="500 nodes"):
        probability(grid(6), Parts(), budget=Budget(nodes=500))


def test_isolated_work_reports_progress_and_is_ended_on_time():
    reports = []
    assert isolated(divmod, (7, 2), Budget(), "Working", lambda *report: None) == (3, 1)
    with pytest.raises(DiagramLimitError, match="0.3 seconds"):
        isolated(time.sleep, (600,), Budget(seconds=0.3), "Working", lambda _, doing: reports.append(doing))
    assert reports[0].startswith("Working")
