"""Our numbers against those of R's vars and urca, statsmodels and gretl."""

import numpy as np
import pytest

import varteach as vt
from tests.reference import DATA, EXPECTED, LAGS, MODEL, TREND, assert_close, assert_test

FIRST, LAST = DATA.columns[[0, -1]]


def assert_coefficients(model, expected, tolerance=1e-7):
    assert_close(model.coefs, expected["coefs"], tolerance)
    assert_close(model.intercept, expected["intercept"], tolerance)


def assert_standard_errors(model, expected, tolerance=1e-7):
    errors, size = model.standard_errors, len(model.names)
    assert_close(errors.loc["const"], expected["intercept_se"], tolerance)
    lagged = errors.to_numpy()[len(model.term_names) :].reshape(LAGS, size, size)
    assert_close(lagged.swapaxes(1, 2), expected["coefs_se"], tolerance)


def test_fit():
    fit = EXPECTED["fit"]
    assert_coefficients(MODEL, fit)
    assert_standard_errors(MODEL, fit)
    assert MODEL.nobs == fit["nobs"]
    assert_close(MODEL.residuals, fit["residuals"])
    assert_close(MODEL.sigma, fit["sigma_df"])
    assert_close(MODEL.sigma_ml, fit["sigma_ml"])
    assert_close(MODEL.loglik, fit["loglik"])
    assert_close(np.abs(MODEL.eigenvalues), fit["eig_moduli"])


@pytest.mark.parametrize("criterion", ["aic", "hq", "sc", "fpe"])
def test_lag_selection(criterion):
    expected, found = EXPECTED["lag_selection"], vt.select_lags(DATA, 8, TREND)
    assert_close(found.table[criterion].loc[1:], expected[criterion])
    assert_close(found.table[criterion].loc[0], expected["lag0"][criterion])
    assert found.best[criterion] == expected["pick"][criterion]


RESIDUAL_TESTS = {
    "portmanteau": lambda: vt.portmanteau(MODEL, 16),
    "portmanteau_adjusted": lambda: vt.portmanteau(MODEL, 16, adjusted=True),
    "breusch_godfrey": lambda: vt.breusch_godfrey(MODEL, 4),
    "edgerton_shukur": lambda: vt.breusch_godfrey(MODEL, 4, kind="f"),
    "jarque_bera": lambda: vt.jarque_bera(MODEL),
    "jb_skewness": lambda: vt.jarque_bera(MODEL, "skewness"),
    "jb_kurtosis": lambda: vt.jarque_bera(MODEL, "kurtosis"),
    "jarque_bera_reversed": lambda: vt.jarque_bera(vt.fit_var(DATA.iloc[:, ::-1], LAGS, TREND)),
    "arch_lm": lambda: vt.arch_lm(MODEL, 4),
}


@pytest.mark.parametrize("name", RESIDUAL_TESTS)
def test_residual_tests(name):
    assert_test(RESIDUAL_TESTS[name](), EXPECTED["tests"][name])


def test_causality():
    expected = EXPECTED["causality"]
    for kind in ("wald", "f"):
        assert_test(vt.granger(MODEL, FIRST, kind=kind), expected["first_to_rest"][kind])
        assert_test(vt.granger(MODEL, [LAST], FIRST, kind), expected["last_to_first"][kind])
    assert_test(vt.instantaneous_causality(MODEL, FIRST), expected["instantaneous_first"])
    assert_test(vt.instantaneous_causality(MODEL, LAST), expected["instantaneous_last"])
    assert_close(
        vt.granger_table(MODEL).pvalues[0, -1], expected["last_to_first"]["wald"]["pvalue"]
    )


def test_responses_and_variance_shares():
    expected, svar = EXPECTED["irf"], vt.identify(MODEL, vt.Cholesky())
    assert_close(vt.forecast_error_responses(MODEL, 12).values, expected["reduced"])
    assert_close(svar.irf(12).values, expected["cholesky"])
    backwards = vt.identify(MODEL, vt.Cholesky(order=list(DATA.columns[::-1])))
    assert_close(backwards.irf(12).values, expected["cholesky_reversed"])
    assert_close(svar.fevd(12).values, EXPECTED["fevd"]["cholesky"])


def test_delta_standard_errors():
    one_standard_error = 0.6826894921370859
    reduced = vt.forecast_error_responses(MODEL, 12, vt.Delta(), one_standard_error)
    assert_close(reduced.upper - reduced.values, EXPECTED["irf"]["reduced_se"])
    recursive = vt.identify(MODEL, vt.Cholesky()).irf(12, vt.Delta(), one_standard_error)
    assert_close(recursive.values - recursive.lower, EXPECTED["irf"]["cholesky_se"])


@pytest.mark.parametrize(("key", "estimation_error"), [("plain", False), ("with_estimation", True)])
def test_forecast(key, estimation_error):
    expected, found = EXPECTED["forecast"], vt.forecast(MODEL, 8, 0.95, estimation_error)
    assert list(map(str, found.dates)) == expected["spec"]["dates"]
    assert_close(found.values, expected["mean"])
    assert_close(found.standard_errors, expected[key]["se"])
    assert_close(found.lower, expected[key]["lower"])
    assert_close(found.upper, expected[key]["upper"])


@pytest.mark.parametrize("method", ["ols", "fgls", "fgls_unrestricted_sigma", "iterated"])
def test_subset(method):
    expected = EXPECTED["subset"][method]
    found = vt.restrict(MODEL, EXPECTED["subset"]["spec"]["coefs_free"], method=method)
    assert_coefficients(found, expected, 1e-6)
    if "coefs_se" in expected:
        assert_standard_errors(found, expected, 1e-6)
    if "loglik" in expected:
        assert_close(found.loglik, expected["loglik"])


def test_blanchard_quah():
    svar = vt.identify(MODEL, vt.LongRun())
    assert_close(svar.impact, EXPECTED["blanchard_quah"]["impact"])
    assert_close(svar.multipliers().values, EXPECTED["blanchard_quah"]["long_run"])


@pytest.mark.parametrize("name", ["a_just", "a_over", "ab"])
def test_short_run(name):
    expected = EXPECTED["svar"][name]
    svar = vt.identify(
        MODEL, vt.ShortRun(expected["spec"]["A_pattern"], expected["spec"]["B_pattern"])
    )
    for part in ("A", "B", "A_se", "B_se", "impact"):
        assert_close(getattr(svar, part), expected[part])
    assert_close(svar.impact @ svar.impact.T, expected["implied_sigma"])
    if "lr" in expected:
        assert_test(svar.lr, expected["lr"])
    else:
        assert svar.lr is None


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_adf(trend):
    found = [vt.adf(DATA[name], 4, trend) for name in DATA]
    assert_close([test.statistic for test in found], EXPECTED["adf"][trend]["stat"])
    assert_close([test.pvalue for test in found], EXPECTED["adf"][trend]["pvalue_mackinnon1994"])


def test_johansen():
    expected, found = EXPECTED["johansen"], vt.johansen(DATA, LAGS)
    for name in ("eigenvalues", "trace", "max_eigen"):
        assert_close(getattr(found, name), expected[name])
    assert_close(found.trace_critical, expected["trace_cv95"])
    assert_close(found.max_eigen_critical, expected["max_eigen_cv95"])


def test_vecm():
    expected, found = EXPECTED["vecm"], vt.fit_vecm(DATA, LAGS, rank=1)
    assert_close(found.alpha[:, 0], expected["alpha"])
    assert_close(found.beta[:, 0], expected["beta"])
    for name in ("gamma", "intercept", "sigma_ml", "loglik"):
        assert_close(getattr(found, name), expected[name])
    assert_close(found.to_var().coefs, expected["level_coefs"])


def test_filters():
    assert_close(vt.hp_filter(DATA[FIRST]).cycle, EXPECTED["filters"]["hp_cycle"])
    assert_close(vt.bandpass_filter(DATA[FIRST]).cycle, EXPECTED["filters"]["bk_cycle"])
