import csv
import itertools
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.regression.linear_model import OLS
from statsmodels.tools import add_constant

import varteach as vt
from tests.effort import sampled
from tests.panels.driving import (
    assert_code_reproduces_result,
    charts_of,
    on_screen,
    opened,
    press,
    settled,
    wait_until,
)
from tests.reference import DATA
from varteach import panels
from varteach.core.basics.reporting import track
from varteach.panels.explorer.schemes import SCHEMES
from varteach.panels.explorer.script import VIEWS
from varteach.panels.machinery.controls import IPYWIDGETS_7

pytestmark = pytest.mark.filterwarnings("ignore::varteach.VarteachWarning")
NAMES = ["<b>x</b>", "$a_$", "it's", "=1+1"]
INSTRUMENT = "<b>z's</b> \\ $"
CONTENT = (
    DATA.assign(extra=DATA["infl"] ** 2, z=(DATA.iloc[:, 2].diff() ** 3).iloc[60:])
    .set_axis([*NAMES, INSTRUMENT], axis=1)
    .to_csv()
)


@pytest.fixture
def panel(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return opened(panels.ExplorerPanel())


def upload(panel, name, text, wait=True):
    """Send what the browser sends."""
    button, content = panel._form.upload, memoryview(text.encode())
    about = {"name": name, "type": "", "size": len(text)}
    if IPYWIDGETS_7:
        button.set_state({"metadata": [about], "data": [content], "_counter": button._counter + 1})
    else:
        button.set_state({"value": [about | {"content": content, "last_modified": 0}]})
    if wait:
        for thread in threading.enumerate():
            if thread.name == "varteach":
                thread.join()


def test_an_upload_goes_through_every_view_and_scheme(panel):
    upload(panel, "it's mine.csv", CONTENT)
    panel.set(**{"variable 4": "=1+1", "transform 3": "change", "cumulate": True, "lags": 2})
    panel.set(instrument=INSTRUMENT, target="$a_$", shock="it's", horizon=6)
    for view, scheme in [
        *sampled(itertools.product(VIEWS, SCHEMES), 5),
        *zip(VIEWS, [*SCHEMES, "instrument"], strict=True),
    ]:
        panel.set(view=view, scheme=scheme)
        if view == "local projections" and scheme not in ("recursive", "instrument"):
            assert panel.result is None
        else:
            assert panel.result is not None, panel.sentence
            assert_code_reproduces_result(panel)
        assert "<b>" not in on_screen(panel)["svg"]
    assert panel.result.names == tuple(NAMES)


def test_a_bad_upload_leaves_the_work_in_place(panel):
    result, settings = panel.set(lags=2).result, panel.settings
    upload(panel, "<i>essay.csv", "Dear professor,\nplease find attached")
    assert (panel.result, panel.settings) == (result, settings)
    assert "&lt;i&gt;essay.csv was not loaded" in panel._form.status.value
    assert not Path("uploads").exists()


def test_an_ambiguous_upload_is_read_again_when_its_option_is_set(panel):
    upload(panel, "short.csv", "date,x\n01/02/2020,1\n01/03/2020,2\n01/04/2020,4\n")
    assert "dayfirst=True" in panel._form.status.value
    panel._form.reading["dayfirst"].value = True
    assert str(panel.result.index[0]) == "2020-02"
    assert_code_reproduces_result(panel)


def test_any_of_a_file_s_many_tables_can_be_picked(panel):
    tables = (f"year,x{n}\n2001,1\n2002,3\n2003,{n}\n" for n in range(1, 28))
    upload(panel, "countries.csv", "\n".join(tables))
    assert "27 tables in all" in panel._form.status.value
    panel._form.reading["table"].value = 27
    assert panel.result["x27"].tolist() == [1, 3, 27]


def test_uploads_and_saved_files_never_overwrite(panel):
    upload(panel, "../a.csv", CONTENT)
    upload(panel, "../a.csv", CONTENT.replace("2.34", "2.35"))
    assert len(list(Path("uploads").iterdir())) == 2
    panel.set(**{"variable 1": "=1+1", "view": "forecasts"})
    for button in (panel._form.save_figure, panel._form.save_table, panel._form.save_table):
        button.click()
    saved = sorted(path.name for path in Path().glob("varteach-*"))
    assert saved == [
        "varteach-forecasts-2.csv",
        "varteach-forecasts.csv",
        "varteach-forecasts.pdf",
        "varteach-forecasts.png",
    ]
    with open(saved[1], encoding="utf-8-sig") as file:
        header, first, *_ = csv.reader(file)
    assert header[1] == "'=1+1 / value"
    assert float(first[1]) == panel.result.values[0, 0]


@pytest.mark.parametrize("what", ["table", "figure"])
def test_nothing_is_saved_while_the_picture_is_out_of_date(panel, monkeypatch, what):
    go, forecast = threading.Event(), vt.forecast
    monkeypatch.setattr(vt, "forecast", lambda *a, **k: go.wait(60) and forecast(*a, **k))
    panel.controls["view"].set_state({"index": VIEWS.index("forecasts")})
    getattr(panel._form, f"save_{what}").click()
    go.set()
    assert "Not saved" in panel._form.status.value
    assert not list(Path().iterdir())
    settled(panel)._form.save_table.click()
    assert Path("varteach-forecasts.csv").read_text("utf-8-sig").count("2007Q1") == 1


def test_reading_an_upload_shows_progress_and_can_be_stopped(panel, monkeypatch):
    def endless(file):
        for _ in track(range(6000), "Reading rows"):
            threading.Event().wait(0.01)

    result = panel.result
    monkeypatch.setattr(vt, "read_data", endless)
    upload(panel, "big.csv", CONTENT, wait=False)
    wait_until(lambda: panel._view.display.progress.get("label") == "Reading rows")
    press(panel, "stop")
    wait_until(lambda: panel._reading.finished)
    assert "big.csv was not loaded" in panel._form.status.value
    assert (panel.result, panel._view.display.progress) == (result, {})
    assert not Path("uploads").exists()


def test_the_growth_of_a_bundled_price_index_is_called_inflation(panel):
    assert panel.result.names == ("gdp", "inflation", "fedfunds")
    assert panel.set(**{"transform 2": "100 × log"}).result.names[1] == "deflator"


def test_the_log_of_a_negative_value_is_explained(panel):
    panel.set(source="us_monthly", **{"variable 1": "nonborrowed", "transform 1": "100 × log"})
    assert "'nonborrowed' is -" in panel.sentence
    assert "2008-01" in panel.sentence


def test_annualised_growth_is_cumulated_into_the_level_itself():
    found = [
        panels.ExplorerPanel().set(**{"transform 1": kind, "cumulate": True, "bands": False}).result
        for kind in ("annualised %", "growth, %")
    ]
    assert_allclose(found[0].values, found[1].values, atol=1e-10)
    assert found[0].names == ("gdp", "deflator", "fedfunds")


A = np.array([[0.6, 0.1, -0.2], [0.1, 0.5, 0.0], [0.1, 0.2, 0.4]])
S = np.array([[1.0, 0.4, -0.5], [0.3, 1.0, 0.2], [0.5, -0.3, 1.0]])


def economy(rows=240, late_spreads=(1, 1, 1)):
    """Simulate y = A y(−1) + S ε. The instrument z sees the last shock, from a third of the way."""
    rng = np.random.default_rng(0)
    shocks, y = rng.normal(size=(rows, 3)), np.zeros((rows, 3))
    shocks[rows // 2 :] *= late_spreads
    for t in range(1, rows):
        y[t] = A @ y[t - 1] + S @ shocks[t]
    table = pd.DataFrame(y, pd.period_range("1700Q1", periods=rows, freq="Q"), ["a", "b", "c"])
    z = pd.Series(shocks[:, 2] + 0.5 * rng.normal(size=rows), table.index).iloc[rows // 3 :]
    return table.assign(z=z, noise=rng.normal(size=rows), level=np.exp(table["a"].cumsum() / 100))


def exploring(table, **settings):
    start = {"lags": 1, "horizon": 6, "bands": False, "view": "responses"}
    return opened(panels.ExplorerPanel(table)).set(**start | settings)


def visible(panel):
    return {name for name, each in panel.controls.items() if each.layout.display != "none"}


@pytest.mark.parametrize("cumulate", [False, True])
def test_no_other_shock_explains_more_than_the_max_share_shock(cumulate):
    table = economy()
    panel = exploring(table, scheme="max-share", target="b", steps=7, cumulate_target=cumulate)
    model = vt.fit_var(table[["a", "b", "c"]], 1)
    direct = vt.identify(model, vt.MaxShare("b", 7, cumulate))
    assert_allclose(panel.result.values, direct.irf(6).values)

    root = np.linalg.cholesky(model.sigma)
    rivals = np.array([np.linalg.matrix_power(model.coefs[0], h)[1] @ root for h in range(7)])
    ours = panel.result.values[:, 1, 0]
    if cumulate:
        rivals, ours = rivals.cumsum(axis=0), ours.cumsum()
    assert_allclose(np.linalg.norm(ours), np.linalg.norm(rivals, 2))
    share = f"{ours @ ours / (rivals**2).sum():.0%}"
    assert f"of {'cumulated ' * cumulate}b at step 7: {share}." in panel.sentence
    said = panel.set(view="variance shares", horizon=7).sentence
    assert said.endswith(
        "b, not cumulated." if cumulate else f"{share} of the forecast-error variance of b."
    )


def test_a_variance_break_recovers_the_true_shocks_in_both_regimes():
    table, spreads = economy(2000, (3, 1, 0.4)), np.array([3, 1, 0.4])
    panel = exploring(table, scheme="variance break", break_date="1950Q1")
    direct = vt.identify(vt.fit_var(table[["a", "b", "c"]], 1), vt.Heteroskedasticity("1950Q1"))
    assert_allclose(panel.result.values, direct.irf(6).values)
    assert_allclose(panel.result.values[0], S * np.sign(S[0]), atol=0.12)
    assert "in 1950Q1" in panel.sentence
    assert "before the break" in panel.sentence
    assert_allclose(panel.set(regime=2).result.values[0] / spreads, S * np.sign(S[0]), atol=0.12)
    assert "after the break" in panel.sentence
    history = panel.set(view="history").result
    assert_allclose(history.values.sum(axis=2) + history.baseline, history.data, atol=1e-8)


def test_the_break_slider_has_the_samples_dates_and_never_moves_by_itself(panel):
    slider = panel.set(scheme="variance break", bands=False, first="1970Q1").controls["break_date"]
    assert (slider.options[0][1], slider.value, slider.options[-1][1]) == (
        "1970Q1",
        "1984Q1",
        "2006Q4",
    )
    assert "A break in 1984Q1 leaves one regime empty" in panel.set(last="1980Q4").sentence
    assert panel.set(last="2000Q4").variables["svar"].regime_nobs == (51, 68)
    assert "leaves one regime empty" in panel.set(break_date="1971Q2").sentence
    assert "A regime is too short" in panel.set(break_date="1971Q3").sentence
    assert panel.set(source="west_germany").settings["break_date"] == "1971Q2"


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(240),
        pd.period_range("2015-01-02", periods=240, freq="W-FRI"),
        pd.bdate_range("2020-01-02", periods=241).delete(12),
        pd.Index(1980 + np.arange(240) / 12),
    ],
    ids=["rows", "weeks", "trading days", "fractional years"],
)
def test_the_break_and_the_instrument_keep_their_rows_on_any_dates(index):
    panel = exploring(economy().set_axis(index), **{"transform 2": "change"})
    panel.controls["first"].index = 10
    assert panel.set(scheme="variance break").variables["svar"].regime_nobs == (107, 121)
    dated = exploring(economy(), first="1702Q3", **{"transform 2": "change"})
    for each in (panel, dated):
        each.set(scheme="instrument", instrument="z", view="local projections")
    assert_allclose(panel.result.values, dated.result.values)


def test_a_short_instrument_finds_its_shock_and_reports_its_robust_f():
    table = economy(1500)
    panel = exploring(table, scheme="instrument", instrument="z", bands=True)
    model = vt.fit_var(table[["a", "b", "c"]], 1)
    bands = vt.Bootstrap(500, seed=0, method="block")
    direct = vt.identify(model, vt.Proxy(table["z"].dropna(), "c")).irf(6, bands)
    assert_allclose(panel.result.lower, direct.lower)
    assert_allclose(panel.result.values[0, :, 0], S[:, 2], atol=0.1)
    stage = OLS(model.residuals["c"].iloc[-1000:], add_constant(table["z"].dropna()))
    f = stage.fit(cov_type="HC0").tvalues["z"] ** 2
    for view in ("responses", "variance shares", "history", "local projections"):
        said = panel.set(view=view, bands=False, instrument="z").sentence
        assert f"robust first-stage F of {f:.1f} on 1,000 dates" in said
        assert "weak" not in said
        assert "The instrument is weak" in panel.set(instrument="noise").sentence


def test_the_instrument_is_one_of_the_other_columns():
    panel = exploring(economy(), scheme="instrument")
    assert "Choose the instrument" in panel.sentence
    assert [name for _, name in panel.controls["instrument"].options] == ["", "z", "noise", "level"]
    assert "has values at only 0" in panel.set(instrument="z", last="1715Q1").sentence
    assert "'z', is also a variable" in panel.set(**{"variable 4": "z"}).sentence
    assert panel.set(source="us_monthly").settings["instrument"] == ""


@pytest.mark.parametrize("trend", ["c", "ct", "n"])
def test_projections_are_regressions_on_the_vars_own_shock(trend):
    table = economy()
    panel = exploring(table, view="local projections", shock="b", trend=trend)
    y = table[["a", "b", "c"]]
    assert_allclose(panel.result.lower, vt.local_projections(y, "b", 1, 6, trend=trend).lower)
    assert_allclose(
        panel.result.values[0, :, 0], panel.variables["responses"].values[0, :, 1], atol=1e-10
    )
    terms = np.vander(np.arange(240), {"n": 0, "c": 1, "ct": 2}[trend])
    regressors = np.column_stack([y[["b", "a"]], y.shift(), terms])
    fit = OLS(y["c"].shift(-3).to_numpy(), regressors, missing="drop").fit(cov_type="HC1")
    assert_allclose(
        [panel.result.lower[3, 2, 0], panel.result.upper[3, 2, 0]], fit.conf_int(0.1)[0]
    )


def test_instrumented_projections_and_the_var_agree_with_the_truth():
    table = economy(2000)
    panel = exploring(table, view="local projections", scheme="instrument", instrument="z")
    direct = vt.local_projections(table[["a", "b", "c"]], "c", 1, 6, table["z"].dropna())
    assert_allclose(panel.result.upper, direct.upper)
    truth = [np.linalg.matrix_power(A, h) @ S[:, 2] for h in range(7)]
    for found in (panel.result, panel.variables["responses"]):
        assert_allclose(found.values[..., 0], truth, atol=0.15)


@pytest.mark.parametrize("kind", ["annualised %", "growth, %"])
@pytest.mark.parametrize("shock", ["level", "b"])
def test_projections_are_cumulated_into_the_same_levels_as_the_responses(kind, shock):
    model = {"variable 1": "b", "variable 2": "level", "transform 2": kind}
    panel = exploring(economy(), **model, cumulate=True, shock=shock)
    column = panel.result.shock_names.index(shock)
    levels = panel.result.values[..., column] / panel.result.values[0, column, column]
    panel.set(view="local projections")
    assert_allclose(panel.variables["responses"].values[..., column], levels, atol=1e-10)
    assert_allclose(panel.result.values[0, :, 0], levels[0], atol=1e-10)
    y = economy()[["b", "a", "c"]].iloc[1:]  # a is the growth of the level, in per cent
    regressors = add_constant(np.column_stack([y.shift(), y.iloc[:, : column + 1]]))
    fit = OLS(y["a"].rolling(5).sum().shift(-4).to_numpy(), regressors, missing="drop").fit()
    assert_allclose(panel.result.values[4, 1, 0], fit.params[-1])
    assert "level, cumulated (%)" in on_screen(panel)["svg"]


@pytest.mark.parametrize("bands", [False, True])
def test_the_picture_the_code_and_the_table_hold_both_estimates(panel, bands):
    panel.set(view="local projections", bands=bands)
    var, projected = (
        panel.variables["responses"].path("gdp", "fedfunds"),
        panel.result.values[:, 0, 0],
    )
    assert len(charts_of(panel)) == 3
    assert "local projections, 90% band" in on_screen(panel)["svg"]
    *lines, drawing = panel.code().splitlines()
    exec("\n".join(lines), variables := {})
    for figure in (panel.figure, eval(drawing, variables)):
        drawn = [line.get_ydata() for line in figure.axes[0].lines]
        for path in (var, projected):
            assert any(len(each) == 21 and np.allclose(each, path) for each in drawn)
    panel._form.save_table.click()
    saved = pd.read_csv("varteach-local-projections.csv")
    assert saved.shape == (21, 1 + 9 + (9 if bands else 3))
    assert_allclose(saved["VAR / gdp / fedfunds / value"], var)
    assert_allclose(saved["local projections / gdp / fedfunds / value"], projected)


@pytest.mark.parametrize("scheme", ["long run", "signs on impact", "max-share", "variance break"])
def test_a_scheme_without_a_projection_says_so(panel, scheme):
    panel.set(view="local projections", scheme=scheme)
    assert panel.result is None
    assert panel.sentence.startswith(f"No local projection corresponds to “{scheme}”")


def test_each_scheme_shows_only_its_own_controls_and_reset_undoes_them(panel):
    start, usual = panel.settings, visible(panel) - {"bands"}
    assert not usual & {"target", "break_date", "instrument", "shock", "sign 1"}
    panel.set(view="data")
    for scheme, own in {
        "long run": {"bands"},
        "signs on impact": {"sign 1", "sign 2", "sign 3"},
        "max-share": {"bands", "target", "steps", "cumulate_target"},
        "variance break": {"bands", "break_date", "regime"},
        "instrument": {"bands", "instrument", "shock"},
    }.items():
        assert visible(panel.set(scheme=scheme)) == usual | own
    assert visible(panel.set(scheme="recursive", view="local projections")) - usual == {
        "bands",
        "shock",
    }
    panel.set(source="us_monthly", scheme="variance break", instrument="gs1", target="ppiaco")
    press(panel, "reset")
    assert (settled(panel).settings, visible(panel)) == (start, usual | {"bands"})


def test_the_target_and_the_shock_stay_with_their_variables(panel):
    panel.set(view="data", target="inflation", **{"transform 2": "100 × log"})
    assert panel.settings["target"] == "deflator"
    panel.set(**{"variable 1": "fedfunds", "transform 1": "as it is", "variable 3": "gdp"})
    assert (panel.settings["target"], panel.settings["shock"]) == ("deflator", "fedfunds")
    panel.set(**{f"variable {slot}": "" for slot in (1, 2, 3)})
    assert "Choose at least one variable" in panel.sentence
