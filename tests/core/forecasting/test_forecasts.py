import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import varteach as vt
from tests.economies import PAIR, assert_rate
from tests.effort import exhaustive
from tests.reference import DATA


def test_a_random_walk_has_growing_uncertainty_and_a_stable_process_bounded():
    walk = vt.forecast(vt.VARProcess([1.0], 4.0, 0.5), 9, data=[10.0])
    assert_allclose(walk.values.ravel(), 10 + 0.5 * np.arange(1, 10))
    assert_allclose(walk.standard_errors.ravel(), 2 * np.sqrt(np.arange(1, 10)))
    far = vt.forecast(PAIR, 200, data=[[0.0, 0.0]])
    assert_allclose(far.values[-1], PAIR.mean)
    assert_allclose(far.mse[-1], PAIR.autocovariance(0)[0])


METHODS = {
    "formula": lambda data, seed: vt.forecast(vt.fit_var(data, 1), 4, 0.9, True),
    "with a trend": lambda data, seed: vt.forecast(vt.fit_var(data, 1, "ct"), 4, 0.9, True),
    "bootstrap": lambda data, seed: vt.forecast(
        vt.fit_var(data, 1), 4, 0.9, bands=vt.Bootstrap(200, seed)
    ),
    "posterior": lambda data, seed: vt.forecast(
        vt.fit_bayesian_var(data, 1, vt.Jeffreys(), 200, seed), 4, 0.9, seed=seed + 1
    ),
}


@exhaustive
@pytest.mark.parametrize("method", METHODS)
def test_intervals_cover(method):
    hits = []
    for seed in range(400):
        data = PAIR.simulate(204, seed)
        found, outcome = METHODS[method](data.iloc[:200], seed), data.to_numpy()[200:]
        hits.append((found.lower <= outcome) & (outcome <= found.upper))
    assert_rate(np.array(hits)[:, 0, 0], 0.9)
    assert_rate(np.array(hits)[:, 3, 1], 0.9)


@pytest.mark.parametrize(
    ("index", "following"),
    [
        (pd.date_range("2000-01-01", periods=40, freq="QS"), "2010Q1"),
        (pd.date_range("2000-01-31", periods=40, freq="ME"), "2003-05"),
        (pd.bdate_range("2024-01-01", periods=40), "2024-02-26"),
        (pd.Index(range(1950, 1990)), "1990"),
        (pd.period_range("2000Q1", periods=40, freq="Q").astype(str), "2010Q1"),
    ],
)
def test_forecasts_carry_their_dates(index, following):
    model = vt.fit_var(PAIR.simulate(40, seed=0).set_axis(index), 1)
    assert str(vt.forecast(model, 2).to_frame().index[0]) == following


def test_backtest_refits_at_each_origin():
    found = vt.backtest(DATA, 2, "2005Q1", 3, "ct")
    for row in (0, 7):
        origin = found.origins[row]
        alone = vt.forecast(vt.fit_var(DATA.loc[:origin], 2, "ct"), 3)
        assert_allclose(found.errors[row], DATA.loc[alone.dates] - alone.values)
        assert_allclose(found.random_walk_errors[row], DATA.loc[alone.dates] - DATA.loc[origin])
    assert np.isnan(found.errors[-1, 1:]).all()


def test_backtest_with_a_prior_uses_the_posterior_mean():
    found = vt.backtest(DATA, 2, "2005Q1", 2, prior=vt.Minnesota(0.1))
    posterior = vt.fit_bayesian_var(DATA.loc[:"2005Q1"], 2, vt.Minnesota(0.1), draws=1)
    mean = vt.VARProcess(posterior.coefs, posterior.sigma, posterior.intercept, posterior.names)
    alone = vt.forecast(mean, 2, data=DATA.loc[:"2005Q1"])
    assert_allclose(found.errors[0], DATA.loc[alone.dates] - alone.values)
