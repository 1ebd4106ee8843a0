import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.arima_process import ArmaProcess
from statsmodels.tsa.stattools import adfuller

import varteach as vt
from tests.economies import assert_rate
from tests.reference import DATA


def test_arma_matches_statsmodels():
    ours, theirs = vt.ARMA([1.1, -0.4], [0.5], 2.0), ArmaProcess([1, -1.1, 0.4], [1, 0.5])
    assert_allclose(ours.ma_weights(9), theirs.arma2ma(10))
    assert_allclose(ours.ar_weights(9), -theirs.arma2ar(10)[1:])
    assert_allclose(ours.autocovariance(9), 2 * theirs.acovf(10))
    assert_allclose(ours.autocorrelation(9), theirs.acf(10))
    assert_allclose(np.sort_complex(ours.roots), np.sort_complex(theirs.arroots))
    assert_allclose(ours.simulate(10, shocks=np.eye(10)[0]), ours.ma_weights(9))


def test_two_state_chain():
    chain = vt.MarkovChain([[0.9, 0.1], [0.3, 0.7]], ["up", "down"])
    assert_allclose(chain.stationary, [0.75, 0.25])
    assert_allclose(chain.forecast("down", 5)["down"], 0.25 + 0.75 * 0.6 ** np.arange(6))
    assert_allclose((chain.simulate(50_000, seed=0) == "down").mean(), 0.25, atol=0.015)
    with pytest.raises(vt.VarteachError, match="several stationary"):
        _ = vt.MarkovChain(np.eye(2)).stationary


def test_ols_on_an_ar1_is_biased_but_consistent():
    table = vt.ar1_experiment(0.9, 200, 20_000, seed=0).table
    assert round(table["estimate"].mean(), 2) == 0.88
    assert round(table["standard_error"].mean(), 3) == 0.034
    assert 0.0355 < table["estimate"].std() < 0.0375
    assert_allclose(
        vt.ar1_experiment(0.9, 5000, 200, seed=0).table["estimate"].mean(), 0.9, atol=0.002
    )


def test_regressions_are_spurious_only_in_levels():
    assert (vt.spurious_regression(100, seed=0).table["t"].abs() > 1.98).mean() > 0.7
    assert_rate(vt.spurious_regression(100, seed=0, differenced=True).table["t"].abs() > 1.98, 0.05)


@pytest.mark.parametrize(
    ("trend", "t", "f"), [("n", -1.95, None), ("c", -2.89, 4.71), ("ct", -3.45, 6.49)]
)
def test_simulation_reproduces_the_dickey_fuller_tables(trend, t, f):
    table = vt.dickey_fuller_experiment(100, trend, draws=60_000, seed=0).table
    assert_allclose(table["t"].quantile(0.05), t, atol=0.025)
    if f:
        assert_allclose(table["f"].quantile(0.95), f, atol=0.08)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("lags", [0, 3])
def test_adf_matches_statsmodels(trend, lags):
    ours, theirs = (
        vt.adf(DATA["infl"], lags, trend),
        adfuller(DATA["infl"], lags, trend, autolag=None),
    )
    assert_allclose(
        [ours.statistic, ours.pvalue, ours.critical_value], [*theirs[:2], theirs[4]["5%"]]
    )


def test_the_f_test_compares_two_regressions():
    y = DATA["tbilrate"]
    free, walk = vt.fit_var(y, 3, "ct"), vt.fit_var(y.diff().dropna(), 2)
    expected = (walk.sigma_ml - free.sigma_ml).item() * free.nobs / 2 / free.sigma.item()
    assert_allclose(vt.adf_f(y, 2).statistic, expected)


def test_hp_limits_and_definition():
    y = DATA["tbilrate"]
    assert_allclose(vt.hp_filter(y, 0).cycle, 0)
    assert_allclose(vt.hp_filter(y, 1e14).cycle, vt.detrend(y).cycle, atol=1e-5)
    assert_allclose(vt.detrend(y).trend, np.polyval(np.polyfit(range(202), y, 1), range(202)))
    long = np.random.default_rng(0).standard_normal(100_000).cumsum()
    found = vt.hp_filter(long, 1600)
    assert_allclose(found.cycle[2:-2], 1600 * np.diff(found.trend, 4), atol=1e-6)


@pytest.mark.parametrize(("frequency", "smoothing"), [("Y", 100), ("Q", 1600), ("M", 14400)])
def test_default_smoothing_follows_the_frequency(frequency, smoothing):
    y = DATA["infl"].set_axis(pd.period_range("1800", periods=202, freq=frequency))
    assert vt.hp_filter(y).cycle.equals(vt.hp_filter(y, smoothing).cycle)
