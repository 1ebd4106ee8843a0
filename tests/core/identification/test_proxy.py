import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

import varteach as vt
from tests.economies import A, assert_rate, dated
from tests.effort import exhaustive

S = np.array([[1.0, 0.6], [-0.5, 1.0]])
PROCESS = vt.VARProcess(A, S @ S.T, names=["rate", "output"])
TRUTH = vt.identify(PROCESS, vt.KnownImpact(S))


def economy(seed, periods=300, strength=0.7):
    rng = np.random.default_rng(seed)
    shocks = rng.standard_normal((periods, 2))
    data = dated(PROCESS.simulate(periods, innovations=shocks @ S.T))
    return data, pd.Series(strength * shocks[:, 0] + rng.standard_normal(periods), data.index)


def test_a_short_instrument_with_gaps_finds_the_true_column():
    data, z = economy(0, 8000)
    z.iloc[::7] = np.nan
    svar = vt.identify(vt.fit_var(data, 1), vt.Proxy(-z.iloc[2000:], "rate", shock_name="policy"))
    assert_allclose(svar.impact, S[:, :1], atol=0.05)
    assert svar.shock_names == ("policy",)
    assert svar.first_stage.nobs == z.iloc[2000:].count()


@pytest.mark.parametrize("controls", [False, True])
def test_first_stage_matches_statsmodels(controls):
    data, z = economy(1)
    model = vt.fit_var(data, 2)
    stage = vt.identify(model, vt.Proxy(z.iloc[102:], "rate", controls=controls)).first_stage
    others = model.regressors[100:] if controls else np.ones(198)
    regression = sm.OLS(
        model.residuals["rate"].to_numpy()[100:], np.column_stack([z.iloc[102:], others])
    )
    expected = [
        regression.fit(cov_type=kind).tvalues[0] ** 2 for kind in ("nonrobust", "HC0", "HC1")
    ]
    assert_allclose([stage.f, stage.robust_f, stage.robust_f_hc1], expected)


def test_a_weak_instrument_warns_and_gives_unbounded_sets():
    data, z = economy(0, strength=0)
    with pytest.warns(vt.WeakInstrumentWarning, match="robust F"):
        svar = vt.identify(vt.fit_var(data, 1), vt.Proxy(z, "rate"))
    with pytest.warns(vt.VarteachWarning, match="unbounded"):
        assert np.isinf(svar.weak_instrument_sets(4).upper[1:]).all()


@pytest.mark.parametrize("bands", [vt.Bootstrap(method="wild"), vt.Delta()])
def test_invalid_bands_are_refused(bands):
    data, z = economy(0)
    with pytest.raises(vt.VarteachError, match='method="block"'):
        vt.identify(vt.fit_var(data, 1), vt.Proxy(z, "rate")).irf(4, bands)


def ordinary(data, z):
    return vt.identify(vt.fit_var(data, 1), vt.Proxy(z.iloc[60:], "rate"))


KINDS = {
    "weak sets, strong instrument": (
        0.7,
        lambda d, z, seed: ordinary(d, z).weak_instrument_sets(3),
    ),
    "weak sets, weak instrument": (0.1, lambda d, z, seed: ordinary(d, z).weak_instrument_sets(3)),
    "block bootstrap": (
        0.7,
        lambda d, z, seed: ordinary(d, z).irf(
            3, vt.Bootstrap(199, seed, method="block", block_length=4), unit=True
        ),
    ),
    "posterior": (
        0.7,
        lambda d, z, seed: vt.identify(
            vt.fit_bayesian_var(d, 1, vt.Jeffreys(), 199, seed), vt.Proxy(z.iloc[60:], "rate")
        ).irf(3, unit=True),
    ),
}


@pytest.mark.filterwarnings("ignore::varteach.VarteachWarning")
@exhaustive
@pytest.mark.parametrize("kind", KINDS)
def test_coverage(kind):
    (strength, method), truth = KINDS[kind], TRUTH.irf(3, unit=True).values[..., :1]
    found = [method(*economy(seed, strength=strength), seed) for seed in range(200)]
    hits = np.array([(each.lower <= truth) & (truth <= each.upper) for each in found])
    # An unbounded set is reported as the whole line, so with a weak instrument it covers more.
    if strength < 0.5:
        assert hits[:, 0, 1].mean() > 0.87
    else:
        assert_rate(hits[:, 0, 1, 0], 0.9)
        assert_rate(hits[:, 3, 0, 0], 0.9)
