"""The best set of 12 measures that change rates, move people or change inventories, each in a new process."""

import itertools
import math

from study import everything, run, seconds, with_scaled_rate

from reliab_core.site import Place
from reliab_core.study import Change, Measure, assess, choose, with_measures


def twelve_measures(study):
    more = [
        Measure(name=c.name, cost=5e4, life=10, changes=[Change(kind="scale rate", target=c.name, value=0.5)])
        for c in study.components[::4][:6]
    ]
    study = study.replace(measures=[*study.measures, *more])
    everything(study)
    chosen = seconds(choose, study)
    one = seconds(assess, with_scaled_rate(study, 9))
    return f"Every set of 12 measures | {chosen:.1f} s | one study a set, scaled from one: {4096 * one:.0f} s"


def with_moves(study, moves, inventories):
    """2,500 more cells of people, measures that clear places among them, and others that halve inventories."""
    people, side = study.site.population, range(-2450, 2500, 100)
    blank = {"name": "", "outline": "", "use": "", "time_share": 1.0, "size": 100.0, "people": 2.0, "night": 2.0}
    more = {name: [blank.get(name, 0.0)] * 2500 for name, column in people if column}
    more["x"], more["y"] = zip(*itertools.product(side, side), strict=True)
    people = people.replace(**{name: (*getattr(people, name), *column) for name, column in more.items()})
    places = [Place(name=f"P{i}", x=600 * math.cos(i), y=600 * math.sin(i)) for i in range(moves)]
    changes = [Change(kind="move people", target=place.name, value=1, radius=150) for place in places]
    scalable = [item.name for item in study.site.scenarios if item.model.inventory][:inventories]
    changes += [Change(kind="scale inventory", target=name, value=0.5) for name in scalable]
    measures = [Measure(name=c.target, cost=1e4 * (i + 1), life=20, changes=[c]) for i, c in enumerate(changes)]
    site = study.site.replace(population=people, places=(*study.site.places, *places))
    return study.replace(site=site, measures=measures)


def twelve_moves(study, moves):
    study = with_moves(study, int(moves), 12 - int(moves))
    assess(study)
    chosen = seconds(choose, study)
    one = seconds(assess, with_measures(study, study.measures[2:4]))
    title = f"12 measures: {moves} move people, {12 - int(moves)} change inventories"
    return f"{title} | {chosen:.1f} s | one study a set, scaled from one: {4096 * one / 60:.0f} min"


run(globals(), (["twelve_measures"], ["twelve_moves", "12"], ["twelve_moves", "6"]))
