"""Read failure data of growing size, beside pandas reading the same bytes with no checks."""

import gc
import io
import statistics
import timeit

import numpy as np
import pandas as pd

from reliab_core.components import read_components
from reliab_core.tables import ReadOptions, Source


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


def log(rows, tags, spelling):
    random = np.random.default_rng(0)
    failed = pd.Timestamp("2015-01-01") + pd.to_timedelta(random.integers(0, 5_000_000, rows), "min")
    restored = failed + pd.to_timedelta(random.integers(10, 900, rows), "min")
    names = [f"P-{tag:05}" for tag in random.integers(0, tags, rows)]
    frame = pd.DataFrame({"work order": range(rows), "tag": names, "failed": failed, "restored": restored})
    return frame.to_csv(index=False, date_format=spelling).encode()


def counted_with_pandas(data, spelling):
    frame = pd.read_csv(io.BytesIO(data), parse_dates=["failed", "restored"], date_format=spelling)
    return (frame["restored"] - frame["failed"]).groupby(frame["tag"]).agg(["count", "mean"])


print("\n| log of 100,000 rows | Reliab, read and fitted, s | pandas, counts and means, s |\n| --- | --- | --- |")
for tags, spelling in ((500, "%Y-%m-%d %H:%M"), (500, "%d.%m.%Y %H:%M"), (20_000, "%m/%d/%Y %I:%M %p")):
    data = log(100_000, tags, spelling)
    ours = seconds(read_components, Source("log.csv", data), ReadOptions(answers={"observed": "10 years"}))
    example = pd.Timestamp("2024-01-31 14:30").strftime(spelling)
    print(f"| {tags:,} tags, dates as {example} | {ours:.2f} | {seconds(counted_with_pandas, data, spelling):.2f} |")
