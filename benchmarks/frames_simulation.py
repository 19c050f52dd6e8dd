"""The Markov frame against a nonlinear time-history simulation of the same shear building.

The simulation shares no mechanics with the product: bilinear storeys with kinematic hardening, 5% modal damping, and
stationary Kanai-Tajimi motions that meet the building at rest. A frame fails when a drift reaches its mechanism.
"""

import argparse
import sys
import time

import numpy as np
from scipy.linalg import eigh, expm, solve_continuous_lyapunov

from reliab_core.frames import SOILS, Frame, Storey, analyse_frame, frame_states

REFERENCE = {
    "industrial": [(120, 4.8, 260e3, 700, 1000), (60, 6.0, 200e3, 0, 900)],
    "regular": [(90, 3.6, 190e3, 520, 750), (70, 3.6, 130e3, 330, 480)],
    "equal moments": [(90, 3.6, 190e3, 600, 600), (70, 3.6, 130e3, 400, 400)],
    "five storeys": [(100, 3.3, 500e3 - 60e3 * i, 1500 - 220 * i, 1900 - 280 * i) for i in range(5)],
}
FURTHER = {
    "one stiff storey": [(50, 3.0, 200e3, 400, 560)],
    "flexible shed": [(80, 8.0, 120e3, 0, 900)],
    "soft ground storey": [(150, 5.0, 300e3, 1100, 1500)] + [(130, 3.0, 400e3, 1500, 2000)] * 3,
    "very unequal ends": [(90, 3.6, 190e3, 200, 1000), (70, 3.6, 130e3, 130, 650)],
    "twelve storeys": [(100, 3.3, 1200e3 - 60e3 * i, 3500 - 220 * i, 4400 - 280 * i) for i in range(12)],
}
ACCEPTED = (0.85, 1.10)


def frame_of(rows, soil="firm"):
    storeys = tuple(Storey(**dict(zip(Storey.model_fields, row, strict=True))) for row in rows)
    return Frame(name="benchmark", storeys=storeys, soil=soil)


def motions(soil, step, duration, count, seed):
    """Ground accelerations (time by motion) in m/s² at a PGA of 1 g, sampled exactly from the stationary filter."""
    omega, zeta = SOILS[soil]
    system = np.array([[0, 1], [-(omega**2), -2 * zeta * omega]])
    covariance = solve_continuous_lyapunov(system, -np.diag([0.0, 1.0]))
    advance = expm(system * step)
    kick = np.linalg.cholesky(covariance - advance @ covariance @ advance.T)
    output = system[1] * 9.81 / 3 / np.sqrt(system[1] @ covariance @ system[1])
    random = np.random.default_rng(seed)
    state = np.linalg.cholesky(covariance) @ random.standard_normal((2, count))
    ground = np.empty((round(duration / step), count))
    for row in ground:
        row[:] = output @ state
        state = advance @ state + kick @ random.standard_normal((2, count))
    return ground


def simulated_median(rows, soil="firm", count=1500, duration=15.0, seed=1):
    """The PGA (g) at which half of the motions make a mechanism."""
    mass, height, ei, top, bottom = np.array(rows, dtype=float).T[:, :, None]
    weak, strong = np.minimum(top, bottom), np.maximum(top, bottom)
    first, limit = weak * height**2 / (6 * ei), (2 * strong - weak) * height**2 / (6 * ei)
    elastic, hinged = 12 * ei / height**3, 3 * ei / height**3
    to_drift = np.eye(len(rows)) - np.eye(len(rows), k=-1)
    squares, shapes = eigh(to_drift.T @ (np.where(weak > 0, elastic, hinged) * to_drift), np.diagflat(mass))
    damping = shapes @ np.diag(2 * 0.05 * np.sqrt(squares)) @ np.linalg.inv(shapes)
    step = min(0.004, 0.25 / np.sqrt(squares[-1]))
    ground = motions(soil, step, duration, count, seed)
    from_shear = to_drift.T / mass

    def demand(pga):
        """ln of the median over the motions of the largest drift, as a share of its limit."""
        position, speed, drift, spring, peak = np.zeros((5, len(rows), count))
        for acceleration in ground:
            speed -= step * (from_shear @ (hinged * drift + (elastic - hinged) * spring) + damping @ speed)
            speed -= step * pga * acceleration
            position += step * speed
            before, drift = drift, to_drift @ position
            spring = np.clip(spring + drift - before, -first, first)
            np.maximum(peak, np.abs(drift), out=peak)
        return np.log(np.median((peak / limit).max(axis=0)))

    log_pga, slope = np.log(0.15), 1.0
    miss = demand(0.15)
    for _ in range(20):
        move = -miss / slope
        if abs(move) < 0.002:
            return float(np.exp(log_pga + move))
        log_pga, before, miss = log_pga + move, miss, demand(np.exp(log_pga + move))
        slope = np.clip((miss - before) / move, 0.5, 3)
    raise RuntimeError("the search for the median did not settle")


def nearly_pinned():
    """Twelve storeys whose weak ends hinge at once, so that the chain has 4,108 states and fast rates."""
    frame = frame_of([(*row[:3], 1, row[4]) for row in FURTHER["twelve storeys"]]).replace(duration=60)
    start = time.perf_counter()
    result = analyse_frame(frame)
    ours, states = time.perf_counter() - start, frame_states(frame.storeys, frame.soil)
    pgas = np.exp(result.chain_curve.log_pga[::15])
    start = time.perf_counter()
    stepped = [states.history(pga, frame.duration)[-1, states.standing :].sum() for pga in pgas]
    theirs, gap = time.perf_counter() - start, np.abs(result.chain_curve.at(pgas) / stepped - 1).max()
    print("\n| frame | all results, s | its curve by uniformisation, s | largest relative difference |")
    print("| --- " * 4 + "|")
    print(f"| twelve storeys, nearly pinned, 60 s of shaking | {ours:.1f} | {theirs:.1f} | {gap:.0e} |")
    return ours <= 5 and gap < 1e-6


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--all", action="store_true", help="further frames, and every soil")
    parser.add_argument("--motions", type=int, default=1500)
    args = parser.parse_args()
    frames = REFERENCE | (FURTHER if args.all else {"twelve storeys": FURTHER["twelve storeys"]})
    missed = []
    print("| frame | soil | period, s | simulated, g | Markov, g | ratio | simulated median, s | whole curve, s |")
    print("| --- " * 8 + "|")
    for soil in SOILS if args.all else ["firm"]:
        for name, rows in frames.items():
            start = time.perf_counter()
            result = analyse_frame(frame_of(rows, soil))
            solved = time.perf_counter()
            simulated = simulated_median(rows, soil, args.motions)
            ratio, ours, theirs = result.median_pga / simulated, solved - start, time.perf_counter() - solved
            inside = ACCEPTED[0] <= ratio <= ACCEPTED[1]
            print(
                f"| {name} | {soil} | {result.periods[0]:.3f} | {simulated:.3f} | {result.median_pga:.3f} "
                f"| {ratio:.2f}{'' if inside else ' (outside)'} | {theirs:.1f} | {ours:.3f} |",
                flush=True,
            )
            if (name in REFERENCE and soil == "firm" and not inside) or ours > (1 if len(rows) <= 5 else 5):
                missed.append(name)
    missed += [] if nearly_pinned() else ["nearly pinned"]
    sys.exit(f"targets missed: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
