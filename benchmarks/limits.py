"""How quickly each stated limit refuses under a cap on memory, and whether memory levels off. Linux only."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from reliab_core.reports.briefing import answered, questions
from reliab_core.study import example_study

CAP = 3 * 2**30
TERMINAL = Path(__file__).resolve().parents[1] / "data" / "terminal"
CIRCLE = "name,kind,frequency,x,y,reach\n"
SITE = ["--weather", TERMINAL / "weather.csv"]


def rows(head, row, count):
    return head + "".join(row.format(i=i, j=i + 1) + "\n" for i in range(count))


CASES = {
    "Start-up alone, on a missing column": ("rates", "name\nA\n"),
    "A file over 50 MB": ("rates", "x" * 51 * 2**20),
    "Over a million rows": ("rates", rows("name,FIT\n", "{i},1", 1_001_000)),
    "Over 2,000 columns": ("rates", ",".join(["name", "FIT", *(f"c{i}" for i in range(2100))]) + "\nA,1\n"),
    "Over 20,000 events": (
        "system",
        rows("from,to,probability\n", "{i},{j},0.1", 20_100),
        "--source",
        "0",
        "--target",
        "20100",
    ),
    "Over 500 states": ("markov", rows("from,to,rate\n", "{i},{j},1", 5_000), "--time", "1"),
    "Over 12 storeys": (
        "frame",
        rows("mass,height,ei,moment_top,moment_bottom\n", "90,3,2e5,500,700", 13),
        "--pga",
        "0.2",
    ),
    "Over 20,000 scenarios": ("site", rows(CIRCLE, "s{i},circle,1e-6,0,0,100", 20_001), *SITE),
    "A map over 1,000 cells a side": ("site", rows(CIRCLE, "s,circle,1e-6,0,0,100", 1), *SITE, "--cells", "100000"),
    "A reach over 100 km": ("site", rows(CIRCLE, "s,circle,1e-6,0,0,1e9", 1), *SITE),
    "Over 250,000 rows of people": ("site", rows("x,y,people\n", "{i},0,1", 250_001), *SITE, "--population"),
    "Over 400 weather conditions": (
        "weather",
        rows("direction,stability,speed,probability\n", "0,D,1.{i}1,1", 5_000),
        "--sectors",
        "12",
    ),
}


def refusal(folder, command, content, *options):
    (given := folder / "input.csv").write_text(content)
    (scenario := folder / "scenario.csv").write_text(rows(CIRCLE, "s,circle,1e-6,0,0,100", 1))
    files = [scenario, *options, given] if options[-1:] == ("--population",) else [given, *options]
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "reliab_core", command, *files],
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )
    return f"{time.perf_counter() - start:.1f} | {done.returncode} | {done.stderr.strip().splitlines()[-1][:110]}"


def long_run(turns):
    """Brief a new study each turn, with another failure rate and another release rate."""
    study = example_study()
    for turn in range(1, turns + 1):
        first, *others = study.site.scenarios
        components = [c.replace(base_rate=c.base_rate * 1.0001) if c.base_rate else c for c in study.components]
        site = study.site.replace(scenarios=[first.replace(release_rate=first.release_rate * 1.0001), *others])
        study = study.replace(components=components, site=site, measures=study.measures[:3])
        for topic, maker in questions(study).items():
            answered(topic, maker, study)
        if turn % (turns // 6) == 0:
            yield turn, int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2**20


with tempfile.TemporaryDirectory() as name:
    print("| input | seconds | exit status | message |\n| --- | --- | --- | --- |")
    for title, case in CASES.items():
        print(f"| {title} | {refusal(Path(name), *case)} |", flush=True)
print("\n| studies briefed | memory in use, MB |\n| --- | --- |")
for turn, megabytes in long_run(int(sys.argv[1]) if sys.argv[1:] else 1_440):
    print(f"| {turn} | {megabytes:.0f} |", flush=True)
