import pytest

from reliab_core import api
from tests.study.by_hand import STUDY, pll


def test_the_public_names_take_a_study_from_its_file_to_a_report(tmp_path):
    api.save_study(STUDY, tmp_path / "a.reliab")
    (tmp_path / "rates.csv").write_text("name,failure_rate\npump,0.438\n")
    with pytest.raises(api.InputError, match="unit"):
        api.with_rates_file(STUDY, tmp_path / "rates.csv")
    with pytest.warns(UserWarning, match="1 component took new figures"):
        study = api.with_rates_file(api.open_study(tmp_path / "a.reliab"), tmp_path / "rates.csv", rate_unit="per-year")
    assert api.results(study)["pll"] == pytest.approx(pll(pump=5e-5))
    api.write_report(study, tmp_path / "a.html")
    assert "Not acceptable" in (tmp_path / "a.html").read_text(encoding="utf-8")
