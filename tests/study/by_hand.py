"""A linked study small enough to work out by hand.

A pump fails 0.876 times a year. The trip needs the relay and the valve; the spray needs the same relay and a nozzle.
The trip alone failing kills 2 people; both failing kills 10. A typed scenario kills the same 10 at 1e-4 a year.
"""

from reliab_core.components import Component
from reliab_core.event_trees import Branch, EventTree, Initiator
from reliab_core.site import Place, Population, Scenario, Site
from reliab_core.study import Change, Measure, Study
from reliab_core.systems import Expression, System

FIGURES = {"pump": 1e-4, "relay": 0.01, "valve": 0.02, "nozzle": 0.05}


def frequencies(pump=1e-4, relay=0.01, valve=0.02, nozzle=0.05):
    """The frequencies a year of the small and the large release."""
    start = pump * 8760
    return start * (1 - relay) * valve * (1 - nozzle), start * (relay + (1 - relay) * valve * nozzle)


def pll(**figures):
    small, large = frequencies(**figures)
    return 2 * small + 10 * large + 10 * 1e-4


def measure(name, cost, *changes, life=10):
    return Measure(name=name, cost=cost, life=life, changes=[Change(kind=k, target=t, value=v) for k, t, v in changes])


STUDY = Study(
    components=[Component(name="pump", base_rate=1e-4)]
    + [Component(name=name, probability=FIGURES[name]) for name in ("relay", "valve", "nozzle")],
    systems=[
        System(name="trip", model=Expression(text="relay & valve")),
        System(name="spray", model=Expression(text="relay & nozzle")),
    ],
    event_trees=[
        EventTree(
            name="leak",
            initiator=Initiator(name="pump fails", component="pump"),
            branches=[
                Branch(name="tripped"),
                Branch(name="not tripped", system="trip"),
                Branch(name="sprayed", after="not tripped", scenario="small"),
                Branch(name="not sprayed", after="not tripped", system="spray", scenario="large"),
            ],
        )
    ],
    site=Site(
        scenarios=[
            Scenario(name="small", kind="circle", reach=100),
            Scenario(name="large", kind="circle", reach=500),
            Scenario(name="typed", kind="circle", reach=500, frequency=1e-4),
        ],
        population=Population(x=(50, 300), y=(0, 0), people=(2, 8), name=("yard", "street"), use=("out of scope",) * 2),
        places=[Place(name="gate", x=0, y=300)],
    ),
)
