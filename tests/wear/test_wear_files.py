import pandas as pd
import pytest

from reliab_core.errors import InputError
from reliab_core.tables import AmbiguityError, ReadOptions, Source, to_csv, to_xlsx
from reliab_core.wear import SCALES, Survey, read_scale, read_survey, scale_table, survey_table


def source(text):
    return Source("file.csv", text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "name,wear,year_built,group\n007,20,1961,a\nNA,35.5,1990,b\n",
        "Адрес;Стены;Год постройки;Год капремонта;Физический износ, %\n007;a;1961 г.;2001;20\nNA;b;1990;;35,5\n",
        "Building ID,Type,Wall material,Construction date,Wear\n007,x,a,1961-05-01,20%\nNA,x,b,12/31/1990,35.50%\n",
        'id,year,material,wear (fraction)\n007,"1,961",a,0.2\nNA,"1,990",b,0.355\n',
    ],
)
def test_a_survey_however_it_is_written(text):
    expected = Survey(names=("007", "NA"), wear=(20, 35.5), year_built=(1961, 1990), group=("a", "b"))
    assert read_survey(source(text)).value == expected


def test_cells_formatted_as_percent_are_asked_about():
    book = Source("book.xlsx", to_xlsx({"survey": pd.DataFrame({"name": ["a", "b"], "wear, %": [0.2, 0.57]})}))
    with pytest.raises(AmbiguityError, match="fraction"):
        read_survey(book)
    assert read_survey(book, ReadOptions(answers={"share-unit": "fraction"})).value.wear == (20, 57)


def test_wrong_wear_stops_the_import_but_a_wrong_year_does_not():
    with pytest.raises(InputError, match=r"(?s)row 2: “wear” has 140%.*row 4: .*“bad”"):
        read_survey(source("name,wear\na,140%\nb,20\nc,bad\n"))
    loaded = read_survey(
        source("name,wear,year_built\na,10,19983\nb,20,old\nc,30,2030\nd,n/a,1950\n"), survey_year=2026
    )
    assert loaded.value.wear == (10, 20, 30)
    assert "row 3: “old”" in loaded.notes[0]
    assert "survey year 2026" in loaded.notes[1]
    assert "row 2: “19983”; row 4: “2030”" in loaded.notes[2]
    assert loaded.left_out == ((5, "it has no wear figure"),)


def test_each_building_may_have_its_own_survey_year():
    survey = read_survey(source("wear,year built,inspection year\n10,2000,2010\n20,2000,2020\n")).value
    assert (survey.names, survey.age) == (("row 2", "row 3"), (10.5, 20.5))


def test_tables_read_back():
    survey = Survey(
        names=("=1+1", "<b>x</b>", "Дом 3"),
        wear=(0, 20.125, 100),
        year_built=(19983, None, 1961),
        age=(None, 12.5, None),
        survivability=(2, None, 84),
        group=("a", None, "b"),
    )
    for write in (to_csv, lambda table: to_xlsx({"sheet": table})):
        assert read_survey(Source("survey", write(survey_table(survey)))).value == survey
        for scale in SCALES.values():
            assert read_scale(Source("scale", write(scale_table(scale)))).value == scale


def test_scales():
    assert read_scale(source("band\n0–20\n21-50\n51–80%\n81–100\n")).value == SCALES["industrial"]
    assert read_scale(source("to,probability\n30,25%\n100,75%\n")).value.probabilities == (0.25, 0.75)
    with pytest.raises(InputError, match=r"add up to 1\.1"):
        read_scale(source("to,probability\n30,0.5\n100,0.6\n"))
    with pytest.raises(InputError, match="row 3: its upper edge is not above"):
        read_scale(source("to\n30\n20\n100\n"))
