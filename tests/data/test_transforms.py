import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import varteach as vt

MONTHLY = vt.load_dataset("us_monthly")
QUARTERLY = vt.load_dataset("us_quarterly")


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [
        ("us_quarterly", "1947Q1", "2022Q3"),
        ("us_monthly", "1947-01", "2022-09"),
        ("west_germany", "1960Q1", "1982Q4"),
        ("romer_romer", "1969-01", "1996-12"),
    ],
)
def test_bundled_data_are_unbroken(name, first, last):
    table = vt.load_dataset(name)
    assert list(map(str, table.index)) == list(
        map(str, pd.period_range(first, last, freq=table.index.freq))
    )
    assert (table.isna() == table.interpolate(limit_area="inside").isna()).all(axis=None)


def test_the_impact_matrix_of_the_ordering_chapter():
    data = pd.DataFrame({"gdp": np.log(QUARTERLY["gdp"]), "ff": QUARTERLY["fedfunds"]}).loc[
        "1960Q1":"2006Q4"
    ]
    assert_allclose(
        vt.identify(vt.fit_var(data, 4), vt.Cholesky()).impact,
        [[0.00705, 0], [0.1289, 0.8884]],
        rtol=1e-3,
    )


def test_growth_is_annualised_by_the_frequency():
    for table, per_year in ((QUARTERLY["gdp"], 4), (MONTHLY["indpro"], 12)):
        assert_allclose(
            vt.growth(table).iloc[1], 100 * per_year * np.log(table.iloc[1] / table.iloc[0])
        )
    assert_allclose(
        vt.difference(QUARTERLY, 4)["gdp"].iloc[4],
        QUARTERLY["gdp"].iloc[4] - QUARTERLY["gdp"].iloc[0],
    )


def test_months_become_quarters_and_a_part_quarter_is_left_blank():
    with pytest.warns(vt.VarteachWarning, match="1980Q1"):
        found = vt.to_frequency(MONTHLY.loc["1980-02":"1990", "fedfunds"])
    assert np.isnan(found.iloc[0])
    assert_allclose(found.iloc[1:], QUARTERLY.loc["1980Q2":"1990", "fedfunds"], atol=1e-6)
    days = pd.Series(1.0, pd.bdate_range("2021-01-04", "2021-03-15"))
    with pytest.warns(vt.VarteachWarning, match="2021-03"):
        assert vt.to_frequency(days, "M", "sum").fillna(0).tolist() == [20, 20, 0]


def test_join_matches_dates():
    joined = vt.join(vt.load_dataset("romer_romer"), MONTHLY["gs1"].loc["1990":])
    assert joined.loc["1995-03"].tolist() == [
        vt.load_dataset("romer_romer").loc["1995-03", "rr"],
        MONTHLY.loc["1995-03", "gs1"],
    ]
    assert (str(joined.index[0]), str(joined.index[-1])) == ("1969-01", "2022-09")


def test_a_written_table_keeps_formulas_as_text_and_reads_back(tmp_path):
    table = QUARTERLY.iloc[:8, :2].set_axis(["=1+1", "@x"], axis=1) * -1
    vt.write_csv(table, tmp_path / "out.csv")
    assert (
        (tmp_path / "out.csv").read_text("utf-8-sig").startswith("date,'=1+1,'@x\n1947Q1,-2034.45")
    )
    assert vt.read_data(tmp_path / "out.csv").equals(table)
    with pytest.raises(vt.VarteachError, match="exists already"):
        vt.write_csv(table, tmp_path / "out.csv")
