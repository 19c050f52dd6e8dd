"""Equipment lists under the headers of a process department."""

import pandas as pd
import pytest
from pytest import approx

from reliab_core.plant.io.tables import equipment_table, read_equipment
from reliab_core.tables import Source, to_csv, to_xlsx


def read(header, *rows):
    text = "\n".join([f"Tag,Type,Substance,x,y,Temperature (°C),{header}", *rows])
    return read_equipment(Source("list.csv", text.encode())).value


SPHERE, PIPE = "V,sphere,propane,0,0,15", "L,pipe,propane,0,0,15"


@pytest.mark.parametrize("header", ["Normal level (%)", "Operating fill (%)", "% full"])
def test_the_level_scales_the_inventory(header):
    (full,), (part,) = read("Volume (m3)", f"{SPHERE},100"), read(f"Volume (m3),{header}", f"{SPHERE},100,40")
    assert part.inventory == approx(0.4 * full.inventory)


@pytest.mark.parametrize("header", ["ESD closure time (min)", "Valve closing time (min)", "Time to isolate (min)"])
def test_the_closing_time_is_found(header):
    (pipe,) = read(f"Inventory (t),Diameter (mm),Length (m),Isolation,{header}", f"{PIPE},50,80,40,remote,5")
    assert pipe.closing_time == 300


def test_a_relief_valves_capacity_is_its_release_rate():
    rows = "R,PSV,propane,0,0,15,50,,3600", "P,pump,propane,0,0,15,50,80,90000"
    valve, pump = read("Inventory (short tons),Diameter (mm),Capacity (lb/h)", *rows)
    assert (valve.release_rate, valve.inventory, pump.release_rate) == (approx(0.45359237), approx(45359.237), None)


@pytest.mark.parametrize("names_above", [True, False])
@pytest.mark.parametrize("workbook", [True, False])
def test_operating_conditions_are_told_from_design_ones(names_above, workbook):
    names, blank = ["Tag", "Type", "Substance", "Inventory (t)"], [""] * 4
    rows = [
        [*(names if names_above else blank), "Design", "", "Operating", ""],
        [*(blank if names_above else names), *["Pressure (barg)", "Temp (°C)"] * 2],
        ["V", "sphere", "propane", 50, 18, 60, 9, 20],
    ]
    data = to_xlsx({"list": pd.DataFrame(rows[1:], columns=rows[0])}) if workbook else None
    text = "\n".join(",".join(map(str, row)) for row in rows)
    (item,) = read_equipment(Source("list.xlsx" if workbook else "list.csv", data or text.encode())).value
    assert (item.pressure, item.temperature) == approx((10.01325, 293.15))


def test_a_routed_pipe_is_written_with_no_position_of_its_own():
    items = read("Inventory (t),Diameter (mm),Route", 'L,pipe,propane,,,15,50,80,"LINESTRING (50 50, 90 50)"')
    table = equipment_table(items)
    assert table["x (m)"].isna().all()
    assert read_equipment(Source("list.csv", to_csv(table))).value == items
