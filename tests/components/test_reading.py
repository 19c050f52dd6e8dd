import csv

import pytest
from scipy.stats import chi2

from reliab_core.components import ranking_table, read_components
from reliab_core.tables import AmbiguityError, ReadOptions, Source, TableError


def read(text, **options):
    return read_components(Source("rates.csv", text.encode()), ReadOptions(**options))


@pytest.mark.parametrize(
    ("header", "cell", "per_hour"),
    [
        ("failure rate (per hour)", "2e-6", 2e-6),
        ("Failure Rate [1/day]", "0.024", 1e-3),
        ("failureRatePerYear", "0.876", 1e-4),
        ("failures per year", "0.876", 1e-4),
        ("FPMH", "2.5", 2.5e-6),
        ("failure rate per million hours", "2.5", 2.5e-6),
        ("Failure rate (per 10^6 h)", "2.5", 2.5e-6),
        ("failure rate (1/1000 h)", "2.5", 2.5e-3),
        ("FIT", "300", 3e-7),
        ("λ_D (1/h)", "1e-6", 1e-6),
        ("Failures per unit-year", "0.876", 1e-4),
        ("λ·10⁶, 1/ч", "2,5", 2.5e-6),
        ("λ, 10⁻⁶ ч⁻¹", "2,5", 2.5e-6),
        ("Интенсивность отказов, 1/год", "0,876", 1e-4),
        ("AFR (% per year)", "8.76", 1e-5),
        ("MTBF (years)", "2", 1 / 17520),
        ("MTTF [days]", "100", 1 / 2400),
        ("MTBF (million hours)", "2", 5e-7),
        ("Наработка на отказ, тыс. ч", "50", 2e-5),
        ("MTBF", "5 years", 1 / 43800),
        ("failure rate", "0.876 /yr", 1e-4),
    ],
)
def test_a_stated_unit_is_converted(header, cell, per_hour):
    (component,) = read(f"name;{header}\nP;{cell}\n").value
    assert component.failure_rate == pytest.approx(per_hour, rel=1e-12)


@pytest.mark.parametrize(
    ("header", "cell", "hours"),
    [
        ("MTTR (min)", "90", 1.5),
        ("Repair time, days", "2", 48),
        ("Время восстановления, ч", "8", 8),
        ("MTTR", "1:30", 1.5),
        ("MTTR (mm:ss)", "10:30", 0.175),
        ("Тв, 10^-3 год", "60", 525.6),
        ("Repair (1/h)", "0.125", 8),
    ],
)
def test_repair_times(header, cell, hours):
    assert read(f"name;FIT;{header}\nP;5;{cell}\n").value[0].repair_time == pytest.approx(hours)


def test_a_bare_header_is_read_per_hour_with_a_note():
    loaded = read("name,failure_rate,repair_time\nP,1e-4,8\n")
    assert (loaded.value[0].failure_rate, loaded.value[0].repair_time) == (1e-4, 8)
    assert any("per hour" in note for note in loaded.notes)
    assert any("in hours" in note for note in loaded.notes)


@pytest.mark.parametrize(
    "text",
    [
        "name,failure_rate\nA,0.2\nB,0.5\n",
        "name,MTBF\nA,5\nB,12\n",
        "name,Perm OutRate\nA,1e-5\n",
        "name,failure rate per 106 h\nA,3\n",
        "name,failure rate (per cycle)\nA,1e-6\n",
        "name,λ_D\nA,1e-6\n",
        "name,MTTF_D\nA,150\n",
        "name,failure rate (per mill. hours)\nA,5\n",
        "name,failure rate (ppm/h)\nA,5\n",
        "name,failure rate (years)\nA,25\n",
        "name,MTBF (k hrs)\nA,500\n",
        "All rates are per year\nname,failure rate,MTTR (h)\nA,1e-3,8\n",
    ],
)
def test_a_doubtful_unit_is_asked_for(text):
    with pytest.raises(AmbiguityError) as caught:
        read(text)
    assert caught.value.question.key.endswith(":unit")


def test_an_answer_settles_the_unit_but_does_not_overrule_a_header():
    answers = {"rate-unit": "per-year"}
    assert read("name,failure_rate\nA,0.876\n", answers=answers).value[0].failure_rate == pytest.approx(1e-4)
    assert read("name,FIT\nA,1000\n", answers=answers).value[0].failure_rate == pytest.approx(1e-6)


@pytest.mark.parametrize("header", ["Units", "Basis", "Ед. изм.", "Remark"])
@pytest.mark.parametrize("unit", ["1/yr", "f/yr", "events per year", "отказов/год"])
def test_a_column_of_units_is_used_however_it_is_headed(header, unit):
    assert read(f"name;failure rate;{header}\nA;0.876;{unit}\n").value[0].failure_rate == pytest.approx(1e-4)


@pytest.mark.parametrize(
    ("header", "cell"), [("TI (months)", "6"), ("T1 (h)", "4380"), ("Test frequency (per year)", "2")]
)
def test_test_intervals(header, cell):
    assert read(f"name,FIT,{header}\nA,300,{cell}\n").value[0].test_interval == pytest.approx(4380)


@pytest.mark.parametrize(
    "text",
    [
        "direction,stability,speed,probability\n0,D,5,1\n",
        "name,kind,frequency (per year),x,y\nA,circle,1e-4,0,0\n",
        "name;FIT;Тв·10³, лет\nA;5;60\n",
        "name,Base failure rate (FPMH),Predicted failure rate (FPMH)\nA,1,12\n",
        "name,Probability of failure (per year)\nA,0.01\n",
        "name,failures,operating hours,downtime (h)\nA,10,87600,200\n",
        "name,failures,observation period (years),units\nA,2,5,40\n",
    ],
)
def test_a_column_that_reads_two_ways_is_asked_about(text):
    with pytest.raises(AmbiguityError):
        read(text)


def test_a_zero_that_fills_the_probability_column_makes_no_perfect_component():
    assert read("name,FIT,MTTR (h),probability\nA,1000,8,0\n").value[0].behaviour == "repairable"


def test_a_column_that_is_not_used_is_named():
    assert any("“K factor”" in note for note in read("name,FIT,K factor\nA,1000,2\n").notes)


def test_a_rate_per_length_is_multiplied_by_the_length():
    (line,) = read("name,failure rate (1/km/year),length (m)\nL,0.876,500\n").value
    assert line.failure_rate == pytest.approx(5e-5)


def test_counts_give_a_rate_and_poisson_limits_and_never_a_perfect_component():
    components = read("name,failures,exposure (years)\nA,3,10\nB,0,10\n").value
    assert [c.failure_rate for c in components] == pytest.approx([3 / 87600, 0.5 / 87600])
    table = ranking_table(components)
    assert table["lower 5% limit (per hour)"].tolist() == pytest.approx([chi2.ppf(0.05, 6) / 2 / 87600, 0])
    assert table["upper 95% limit (per hour)"].tolist() == pytest.approx(chi2.ppf(0.95, [8, 2]) / 2 / 87600)


@pytest.mark.parametrize("column", ["FOR\nA,10,0.02\nB,10,0.05", "FOR\nA,10,2\nB,10,5", "FOR\nA,10,2%\nB,10,5%"])
def test_an_outage_rate_is_the_share_of_time_down(column):
    assert [c.unavailability for c in read(f"name,MTTR (h),{column}\n").value] == pytest.approx([0.02, 0.05])


def test_names_stay_as_typed_and_repeats_are_told_apart():
    loaded = read("name,FIT\n007,1\nNA,2\n1e3,3\nNA,4\n")
    assert [c.name for c in loaded.value] == ["007", "NA", "1e3", "NA (2)"]
    assert any("Repeated" in note for note in loaded.notes)


def test_rows_without_data_are_left_out_by_number():
    loaded = read("name,MTTF (h)\nA,1000\nB,0\nC,нет данных\nD,n/a\n")
    assert [c.name for c in loaded.value] == ["A"]
    assert [row for row, _ in loaded.left_out] == [3, 4, 5]


def test_all_wrong_rows_are_listed_at_once():
    with pytest.raises(TableError) as caught:
        read("Title\n\nname,FIT,MTTR (h)\nA,-1,8\nB,5,8\nC,often,8\nD,5,soon\n")
    assert [row for row, _ in caught.value.rows] == [4, 6, 7]


def test_columns_that_disagree_are_reported():
    loaded = read("name,failure rate (1/h),MTBF (h)\nA,1e-3,1000\nB,1e-3,1500\n")
    assert any("disagree" in note and "row 3" in note for note in loaded.notes)
    with pytest.raises(AmbiguityError, match="another rate.*row 3"):
        read("name,failure rate (1/h),MTBF (h)\nA,1e-3,1000\nB,1e-3,5000\n")


@pytest.mark.parametrize("index", range(6))
def test_other_peoples_files(shared, index):
    with (shared / "rates" / "expected.csv").open(encoding="utf-8") as file:
        row = list(csv.DictReader(file))[index]
    source, options = Source.from_path(shared / "rates" / row["file"]), ReadOptions()
    if row["units_in_file"] == "no":
        with pytest.raises(AmbiguityError):
            read_components(source)
        options = ReadOptions(answers={"rate-unit": "per-year", "time-unit": "hours"})
    components = read_components(source, options).value
    assert len(components) == int(row["components"])
    for end, component in (("first", components[0]), ("last", components[-1])):
        assert component.name.split(" (")[0] == row[f"{end}_name"]
        assert component.failure_rate == pytest.approx(float(row[f"{end}_rate_per_hour"]), rel=1e-5)
        assert component.repair_time == (float(hours) if (hours := row[f"{end}_repair_hours"]) else None)
