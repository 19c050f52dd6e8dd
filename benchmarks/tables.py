"""Read failure data of growing size, beside pandas reading the same bytes with no checks."""

import gc
import io
import statistics
import timeit

import numpy as np
import pandas as pd

from reliab_core.components import read_components
from reliab_core.tables import Source


def table(rows, separator, mark):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "name": [f"Pump {index}" for index in range(rows)],
            "failure rate (per hour)": 10 ** random.uniform(-8, -4, rows),
            "repair time (hours)": random.uniform(1, 100, rows).round(2),
        }
    )
    return frame.to_csv(index=False, sep=separator, decimal=mark, float_format="%.5g").encode()


def with_pandas(data, **dialect):
    return pd.read_csv(io.BytesIO(data), **dialect)


def seconds(work, *args, **kwargs):
    """The median of three runs."""
    return statistics.median(
        timeit.repeat(lambda: work(*args, **kwargs), "gc.enable()", repeat=3, number=1, globals={"gc": gc})
    )


print("| rows | dialect | Reliab, s | pandas.read_csv, s |\n| --- | --- | --- | --- |")
for rows in (10_000, 100_000, 1_000_000):
    for dialect, separator, mark in (("commas", ",", "."), ("semicolons, decimal commas", ";", ",")):
        data = table(rows, separator, mark)
        ours = seconds(read_components, Source("rates.csv", data))
        peer = seconds(with_pandas, data, sep=separator, decimal=mark)
        print(f"| {rows:,} | {dialect} | {ours:.2f} | {peer:.3f} |")
