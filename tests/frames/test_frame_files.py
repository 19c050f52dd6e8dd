import math

import pytest

from benchmarks.frames_simulation import REFERENCE, frame_of
from reliab_core.errors import InputError
from reliab_core.frames import Hazard, hazard_table, read_hazard, read_storeys, storeys_table
from reliab_core.tables import AmbiguityError, ReadOptions, Source, to_csv, to_xlsx

STOREYS = frame_of(REFERENCE["industrial"]).storeys
HEADER = "mass,height,ei,moment_top,moment_bottom\n"


def source(text):
    return Source("file.csv", text.encode())


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "120,4.8,260e3,700,1000\n60,6,200e3,0,900\n",
        "Этаж;Масса, т;Высота, м;Жёсткость EI, кН·м²;Момент вверху, кН·м;Момент внизу, кН·м\n"
        "2;60;6;200000;0;900\n1;120;4,8;260000;700;1000\n",
        "Level,Floor mass (kg),h [mm],EI (MN m2),Mp bottom (kNm),Mp top (N·m)\n"
        "roof,60000,6000,200,900,0\nground,120000,4800,260,1000,700000\n",
        "m\th\tEI\tM_top\tM_bot\nt\tm\tkN*m^2\tkN*m\tkN*m\n120\t4.8\t260000\t700\t1000\n60\t6\t200000\t0\t900\n",
        "Mass,Height,Ei (K N·M²),Moment Top (K N·M),moment_bottom_k_n_m\n120,4.8,260e3,700,1000\n60,6,200e3,0,900\n",
        "mass_t,height_m,ei_kNm2,moment_top_kNm,moment_bottom_kNm\n120,4.8,260e3,700,1000\n60,6,200e3,0,900\n",
    ],
)
def test_storeys_however_they_are_written(text):
    assert storeys_table(read_storeys(source(text)).value).to_numpy() == pytest.approx(
        storeys_table(STOREYS).to_numpy()
    )


@pytest.mark.parametrize(
    "header", ["weight,height,ei", "mass,height,stiffness (kN/m)", "mass (lb),height,ei", "mass,height,EI (M N·m²)"]
)
def test_a_doubtful_unit_is_asked_for(header):
    with pytest.raises(AmbiguityError, match="What is the unit"):
        read_storeys(source(header + ",moment_top,moment_bottom\n120,4.8,260e3,700,1000\n"))


def test_wrong_storeys_are_named_by_row():
    with pytest.raises(InputError, match=r"(?s)row 2: “ei” has 0.*row 3: a storey pinned at both ends"):
        read_storeys(source(HEADER + "120,4.8,0,700,1000\n60,6,200e3,0,0\n"))
    with pytest.raises(InputError, match="13 storeys"):
        read_storeys(source(HEADER + "60,6,200e3,0,900\n" * 13))


@pytest.mark.parametrize("measure", ["PGA", "SA(0.3)", "an unstated measure"])
def test_tables_read_back(measure):
    hazard = Hazard(pga=(0.05, 0.123, 1.125), annual_rate=(1.234, 3e-9, 0), measure=measure)
    for write in (to_csv, lambda table: to_xlsx({"sheet": table})):
        assert read_hazard(Source("hazard", write(hazard_table(hazard)))).value == hazard
        assert read_storeys(Source("storeys", write(storeys_table(STOREYS)))).value == STOREYS


@pytest.mark.parametrize(
    "text",
    [
        "pga,annual_rate\n0.2,0.001\n0.1,0.01\n",
        "PGA (m/s²),Return period (years)\n0.981,100\n1.962,1000\n",
        "Ускорение, см/с²;Частота превышения, 1/год\n98,1;0,01\n196,2;0,001\n",
        "PGA (%g),Probability of exceedance in 100 years\n10,63.2120559%\n20,9.5162582%\n",
        "PGA,annual probability of exceedance\n0.1,0.00995016625\n0.2,0.000999500167\n",
        "Баллы MSK-64;Период повторяемости, лет\n7;100\n8;1000\n",
        "# kind='mean', investigation_time=50.0, imt='PGA'\nlon,lat,depth,poe-0.01,poe-0.1,poe-0.2\n"
        "9,45,0,1.0,0.39346934,0.04877058\n",
    ],
)
def test_hazard_curves_however_they_are_written(text):
    hazard = read_hazard(source(text)).value
    assert (*hazard.pga, *hazard.annual_rate, hazard.measure) == pytest.approx((0.1, 0.2, 0.01, 0.001, "PGA"))


def test_one_workbook_can_hold_both_tables():
    hazard = Hazard(pga=(0.1, 0.2), annual_rate=(0.01, 0.001))
    book = Source("frame.xlsx", to_xlsx({"first": storeys_table(STOREYS), "second": hazard_table(hazard)}))
    assert (read_storeys(book).value, read_hazard(book).value) == (STOREYS, hazard)


def test_doubtful_hazard_curves():
    with pytest.raises(AmbiguityError, match="how many years"):
        read_hazard(source("pga,poe\n0.1,0.5\n"))
    with pytest.raises(InputError, match=r"row 3: 0\.2 g is exceeded more often"):
        read_hazard(source("pga,annual_rate\n0.1,0.001\n0.2,0.01\n"))
    with pytest.raises(InputError, match="hazard map"):
        read_hazard(source("lon,lat,PGA-0.1,PGA-0.02\n9,45,0.2,0.4\n"))
    assert read_hazard(source("SA(1.0),annual_rate\n0.1,0.001\n")).value.measure == "SA(1.0)"


def test_an_openquake_export(shared):
    export = Source.from_path(shared / "frames" / "openquake_pga.csv")
    loaded = read_hazard(export)
    assert loaded.value.pga == (0.1, 0.4, 0.6)
    assert loaded.value.annual_rate == pytest.approx([-math.log(1 - p) for p in (0.4553861, 0.05754043, 0.006354517)])
    assert "Of 4 sites, number 1" in loaded.notes[0]
    second = read_hazard(export, ReadOptions(answers={"site": "2"})).value
    assert second.annual_rate == pytest.approx((-math.log(1 - 0.1522633), 0, 0))
    assert read_hazard(Source("sa.csv", export.data.replace(b"'PGA'", b"'SA(0.2)'"))).value.measure == "SA(0.2)"
