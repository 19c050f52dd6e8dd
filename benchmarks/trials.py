"""Score the dispersion models against field trials, and draw predicted against measured.

python benchmarks/trials.py [TRIALS_CSV [PICTURE]]

MG is the geometric mean of measured over predicted, so above 1 is the unsafe side. VG is the scatter, and FAC2 the
share within a factor of two.
"""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).parents[1]))

from reliab_core.site import Constants, Scenario
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.effects import Accident
from reliab_core.site.substances import Substance

DATA = Path(os.environ.get("RELIAB_TEST_DATA") or Path(__file__).parents[2] / "shared" / "data")

# Metres along a level jet to 35, 12.5 and 4.7 kW/m², by HyRAM+ 6.1 (Sandia).
HYRAM = (
    ("methane", 6.471, (29.3, 38.7, 51.1)),
    ("methane", 103.5, (99.8, 140, 195)),
    ("hydrogen", 1.959, (24.0, 29.1, 36.2)),
    ("propane", 3.352, (20.6, 28.0, 37.3)),
)
# Wind, air temperature, humidity, distance, bearing and kW/m² at the Montoir LNG fires, from NIST's firemodels/exp.
MONTOIR = (
    (6.8, 21, 0.54, 105, 2, 15.1),
    (6.8, 21, 0.54, 140, 2, 7.5),
    (6.8, 21, 0.54, 70, 88, 12.5),
    (6.8, 21, 0.54, 70, 178, 5.9),
    (4.8, 25, 0.53, 70, 20, 39.9),
)


def predicted(arc, model):
    """The highest concentration in ppm on one arc."""
    constants = Constants(roughness=arc.roughness_m, averaging_time=arc.averaging_s)
    constants = constants.with_substances([Substance(name=arc.substance, molar_mass=arc.molar_mass)])
    release = {"release_rate": arc.rate_kg_s, "duration": arc.duration_s / 60, "height": arc.height_m}
    if model == "flash fire":
        fields = {"kind": "flash_fire", "fuel": arc.substance, "source": arc.source}
    else:
        fields = {"kind": "toxic", "substance": arc.substance}
        fields |= {"source": arc.source, "source_size": arc.source_size_m} if model == "dense" else {}
    weather = Condition(arc.stability, arc.wind_10m_m_s, arc.air_temperature_k - 273.15)
    field = Accident(Scenario(name="a", **release, **fields), constants, weather).field(
        "concentration", arc.sampler_height_m
    )
    return field(np.array([float(arc.distance_m)]), np.zeros(1))[0]


def scored(path):
    arcs = pd.read_csv(path)
    arcs["group"] = arcs["trial"].str.replace(r" \d+$", "", regex=True)
    for model in ("dense", "passive"):
        arcs[model] = [predicted(arc, model) for arc in arcs.itertuples()]
    arcs["flash fire"] = [predicted(arc, "flash fire") if arc.source == "pool" else np.nan for arc in arcs.itertuples()]
    return arcs


def score(arcs, model):
    logs = np.log(arcs["observed_ppm"] / arcs[model].where(arcs[model] > 0)).dropna()
    return len(logs), np.exp(logs.mean()), np.exp((logs**2).mean()), (logs.abs() <= np.log(2)).mean()


def draw(arcs, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 4), layout="constrained")
    titles = {"dense": "Toxic, with a source", "passive": "Toxic, passive", "flash fire": "Flash fire"}
    for axes, (model, title) in zip(figure.subplots(1, 3, sharex=True, sharey=True), titles.items(), strict=True):
        ends = np.array([0.01, 3e6])
        axes.fill_between(ends, ends / 2, ends * 2, color="0.88")
        for (name, some), marker in zip(arcs.groupby("group"), "os^vDP*X<>", strict=False):
            axes.loglog(some["observed_ppm"], some[model], marker, markersize=4, label=name)
        axes.set(title=title, xlabel="Measured (ppm)", xlim=ends, ylim=ends)
    figure.axes[0].set_ylabel("Predicted (ppm)")
    figure.axes[0].legend(fontsize=8)
    figure.savefig(path, dpi=90)


def fires():
    """Rows of the case, the flux that was measured or the distance by HyRAM+, and ours."""
    for fuel, rate, peer in HYRAM:
        jet = Scenario(name="a", kind="jet_fire", fuel=fuel, release_rate=rate, height=1)
        for reach, theirs in zip(Accident(jet, Constants(), Condition("D", 5, 15)).distances, peer, strict=False):
            yield "jet", f"{fuel}, {rate} kg/s, to {reach.level} kW/m²", theirs, reach.distance
    pool = Scenario(name="a", kind="pool_fire", fuel="LNG", diameter=35)
    for speed, celsius, humidity, distance, degrees, measured in MONTOIR:
        point = distance * np.exp(1j * np.radians([degrees]))
        flux = Accident(pool, Constants(humidity=humidity), Condition("D", speed, celsius)).field("flux")
        yield "pool", f"{speed} m/s, {distance} m, {degrees}° off downwind", measured, flux(point.real, point.imag)[0]


def main():
    arcs = scored(sys.argv[1] if sys.argv[1:] else DATA / "site" / "trials.csv")
    print("| Trials | Arcs | With a source: MG / VG / FAC2 | Passive |\n| --- | --- | --- | --- |")
    for name, some in [*arcs.groupby("group", sort=False), ("All", arcs)]:
        cells = ("{1:.3g} / {2:.2g} / {3:.0%}".format(*score(some, model)) for model in ("dense", "passive"))
        print(f"| {name} | {len(some)} | {' | '.join(cells)} |")
    print("Flash fire, {} arcs: {:.2f} / {:.2g} / {:.0%}".format(*score(arcs, "flash fire")))
    for kind, rows in pd.DataFrame(fires(), columns=["kind", "case", "theirs", "ours"]).groupby("kind"):
        ratios = rows["ours"] / rows["theirs"]
        print(rows.round(1).to_string(index=False))
        print(
            f"{kind}: ours over theirs {ratios.min():.2f} to {ratios.max():.2f}, mean "
            f"{np.exp(np.log(ratios).mean()):.2f}"
        )
    if sys.argv[2:]:
        draw(arcs, sys.argv[2])


if __name__ == "__main__":
    main()
