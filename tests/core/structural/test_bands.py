import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import varteach as vt
from tests.economies import PAIR, assert_rate
from tests.effort import exhaustive
from tests.reference import MODEL
from varteach.core.basics.arrays import quantiles
from varteach.core.estimation.bias import less_bias
from varteach.core.estimation.resampling import resample

SVAR = vt.identify(MODEL, vt.Cholesky())
METHODS = {
    "delta": vt.Delta(),
    "residual": vt.Bootstrap(199),
    "hall": vt.Bootstrap(199, interval="hall"),
    "wild": vt.Bootstrap(199, method="wild"),
    "block": vt.Bootstrap(199, method="block", block_length=5),
    "bias-corrected": vt.Bootstrap(199, bias_corrected=True),
}


@exhaustive
@pytest.mark.parametrize("name", METHODS)
def test_each_band_covers_on_a_known_process(name):
    found = vt.coverage(
        PAIR, {name: METHODS[name]}, 300, 4, samples=200, variable="a", shock="b", seed=0
    )
    assert_rate(found.covered[0, :, 2], 0.9)
    assert found.joint[name] <= found.to_frame()[name].min()


def test_a_methods_bands_do_not_depend_on_the_methods_beside_it():
    kinds = [{"bias_corrected": True}, {}, {"interval": "hall"}, {"method": "wild"}]
    kinds += [{"method": "block", "block_length": length} for length in (2, 3)]
    methods = {str(kind): vt.Bootstrap(9, **kind) for kind in kinds} | {"more": vt.Bootstrap(11)}
    for order in (list(methods), list(methods)[::-1]):
        together = vt.coverage(PAIR, {n: methods[n] for n in order}, 60, 3, samples=2, seed=0)
        for name, lower in zip(order, together.lower, strict=True):
            alone = vt.coverage(PAIR, {name: methods[name]}, 60, 3, samples=2, seed=0)
            assert (alone.lower[0] == lower).all()


@pytest.mark.parametrize(
    "scheme", [vt.LongRun(), vt.ShortRun(A=[[1, 0.5], [np.nan, 1]], B=np.diag([np.nan] * 2))]
)
@exhaustive
def test_bands_cover_under_other_schemes(scheme):
    methods = {name: METHODS[name] for name in ("delta", "residual")}
    found = vt.coverage(PAIR, methods, 400, 1, samples=100, scheme=scheme, seed=0)
    for hits in found.covered[:, :, 0]:
        assert_rate(hits, 0.9)


def test_credible_bands_cover():
    truth, hits = vt.identify(PAIR, vt.Cholesky()).irf(2).values[2, 1, 0], []
    for seed in range(200):
        irf = vt.identify(
            vt.fit_bayesian_var(PAIR.simulate(200, seed), 1, vt.Jeffreys(), 199, seed),
            vt.Cholesky(),
        ).irf(2)
        hits.append(irf.lower[2, 1, 0] <= truth <= irf.upper[2, 1, 0])
    assert_rate(hits, 0.9)


def test_the_batched_bootstrap_equals_a_plain_loop():
    u = MODEL.residuals.to_numpy()
    responses = []
    for rows in np.random.default_rng(0).integers(len(u), size=(30, len(u))):
        y = list(MODEL.data.to_numpy()[:4])
        for shock in (u - u.mean(axis=0))[rows]:
            y.append(
                MODEL.intercept + sum(a @ y[-lag] for lag, a in enumerate(MODEL.coefs, 1)) + shock
            )
        responses.append(
            vt.identify(vt.fit_var(np.array(y), 4), vt.Cholesky()).irf(6, cumulate=True).values
        )
    found = SVAR.irf(6, vt.Bootstrap(30, seed=0), cumulate=True)
    assert_allclose(
        [found.lower, found.upper], np.quantile(responses, [0.05, 0.95], axis=0), atol=1e-9
    )


def test_hall_reflects_the_percentile_band():
    plain, hall = (
        SVAR.irf(4, vt.Bootstrap(50, 0, interval=kind)) for kind in ("percentile", "hall")
    )
    assert_allclose(hall.lower, 2 * plain.values - plain.upper)


def test_delta_for_a_cumulated_ar1():
    model = vt.fit_var(vt.ARMA([0.6]).simulate(100, seed=0), 1)
    rho, error = model.coefs.item(), model.standard_errors.iloc[1, 0]
    found = vt.forecast_error_responses(model, 2, vt.Delta(), 0.95, cumulate=True)
    assert_allclose(
        (found.upper - found.values)[2, 0, 0], 1.959964 * (1 + 2 * rho) * error, rtol=1e-6
    )


def test_bias_correction_removes_kendalls_bias_and_stops_short_of_a_unit_root():
    model = vt.fit_var(vt.ARMA([0.6]).simulate(60, seed=0), 1)
    rho = model.coefs.item()
    plain, corrected = (
        next(vt.Bootstrap(5000, 0, bias_corrected=flag)._replicas(model)).parameters.coefs.mean()
        for flag in (False, True)
    )
    assert_allclose(
        [plain, corrected], [rho - (1 + 3 * rho) / 59, rho + (1 + 3 * rho) / 59], atol=0.01
    )
    shifted = less_bias(
        np.array([0.5, 0.98, 1.01]).reshape(3, 1, 1, 1), np.full((1, 1, 1), -0.05)
    ).ravel()
    assert_allclose(shifted, [0.55, 0.9995, 1.01], atol=5e-4)


def test_blocks_are_runs_of_dates_with_mean_zero():
    innovations, rows = resample(
        np.arange(20.0)[:, None], 20_000, "block", 4, np.random.default_rng(0)
    )
    assert (np.diff(rows.reshape(-1, 4)) == 1).all()
    assert np.abs(innovations.mean(axis=0)).max() < 0.15


@given(st.integers(1, 40), st.floats(0, 1))
def test_quantiles_are_numpys(count, probability):
    draws = np.random.default_rng(count).standard_normal((count, 2, 3))
    assert_allclose(
        quantiles(draws, [probability]), np.quantile(draws, [probability], axis=0), atol=1e-12
    )


@pytest.mark.parametrize("bands", [vt.Delta(), vt.Bootstrap(50, 0, interval="hall"), None])
def test_several_levels_are_each_level_alone(bands):
    model = MODEL if bands else vt.fit_bayesian_var(MODEL.data, 1, draws=50, seed=0)
    svar = vt.identify(model, vt.Cholesky())
    both = svar.irf(3, bands, [0.68, 0.9])
    assert (list(both.bands), both.level) == ([0.9, 0.68], 0.9)
    for level, limits in both.bands.items():
        alone = svar.irf(3, bands, level)
        assert_allclose(limits, [alone.lower, alone.upper])
