"""The core's speed beside its peers, and how its time and memory grow."""

import tracemalloc

import numpy as np

import varteach as vt
from tests.benchmarks import peers
from tests.benchmarks.peers import median_of
from tests.reference import DATA
from varteach import panels

FREE = np.nan
OVER = vt.ShortRun(
    A=[[1, 0, 0], [FREE, 1, 0], [0, 0, 1]], B=[[FREE, 0, 0], [0, FREE, 0], [0, FREE, FREE]]
)


def bands(data, lags, horizon, scheme=None, draws=1000):
    """Return the work from a fitted model to its bands."""
    model = vt.fit_var(data, lags)
    return lambda: vt.identify(model, scheme or vt.Cholesky()).irf(horizon, vt.Bootstrap(draws, 0))


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def row(work, ours, peer, theirs):
    against = (
        "not installed; skipped"
        if theirs is None
        else f"{1000 * theirs:6.0f} ms  {theirs / ours:6.1f}× ours"
    )
    print(f"{work:34}{1000 * ours:5.0f} ms   {peer:14}{against}", flush=True)


def numbered(data):
    return data.set_axis([f"y{n}" for n in range(data.shape[1])], axis=1)


def report():
    monthly = panels.SignPanel().model
    # In changes, because on log levels gretl falls back on a slower solver.
    small, large = numbered(DATA), numbered(monthly.data.diff().iloc[1:501])
    ours = median_of(15, bands(small, 4, 20))
    row("bands, 3 variables, 4 lags", ours, "statsmodels", peers.statsmodels_bands(small, 4, 20))
    row("", ours, "gretl", peers.gretl_bands(small, 4, 20, 15))
    row(
        "bands, 6 variables, 12 lags",
        median_of(5, bands(large, 12, 48)),
        "gretl",
        peers.gretl_bands(large, 12, 48, 5),
    )
    print(f"  peak allocation {peak_megabytes(bands(large, 12, 48)):.0f} MB")
    over = median_of(7, bands(small, 4, 20, OVER))
    print(
        f"{'bands, over-identified AB-model':34}{1000 * over:5.0f} ms   {over / ours:.1f}× "
        "our Cholesky bands"
    )
    subset = vt.identify(vt.select_subset(vt.fit_var(small, 4)), vt.Cholesky())
    restricted = median_of(7, lambda: subset.irf(20, vt.Bootstrap(1000, 0)))
    print(f"{'bands, subset VAR':34}{1000 * restricted:5.0f} ms   {restricted / ours:.1f}× as long")
    signs = {"ff": 1, "prices": -1, "commodities": -1, "nonborrowed": -1}
    scheme = vt.Rotations(
        [vt.Sign("policy", name, sign, range(6)) for name, sign in signs.items()], 1000, 0
    )
    row(
        "1,000 sign-restricted draws",
        median_of(7, lambda: vt.identify(monthly, scheme)),
        "plain loop",
        peers.looped_signs(monthly, signs, 6, 1000),
    )
    growth(small)
    scenarios(small)
    kalman(small)
    wide = vt.fit_var(np.random.default_rng(0).normal(size=(800, 30)), 12)
    seconds = median_of(5, lambda: vt.granger_table(wide))
    print(f"{'Granger table, 30 variables':34}{1000 * seconds:5.0f} ms")


def scenarios(data):
    svar = vt.identify(vt.fit_var(data, 4), vt.Cholesky())
    short, long = (
        median_of(7, lambda steps=steps: vt.scenario(svar, {"y2": [5.0] * 8}, steps))
        for steps in (200, 2000)
    )
    print(f"ten times a scenario's steps  time ×{long / short:4.1f}")


def kalman(data):
    model = vt.fit_var(data, 4)
    space, sample = vt.StateSpace.from_var(model, data), model.simulate(5000, seed=0)
    sample = sample.mask(np.random.default_rng(0).random(sample.shape) < 0.2)
    short, long = (
        median_of(7, lambda rows=rows: space.filter(sample.iloc[:rows])) for rows in (500, 5000)
    )
    print(f"ten times the Kalman filter's rows  time ×{long / short:4.1f}")


def growth(data):
    long = vt.fit_var(data, 4).simulate(10 * len(data), seed=0)
    usual = bands(data, 4, 20)
    seconds = median_of(15, usual)
    megabytes = peak_megabytes(usual)
    cases = {
        "rows": bands(long, 4, 20),
        "draws": bands(data, 4, 20, draws=10_000),
        "horizon": bands(data, 4, 200),
    }
    for name, work in cases.items():
        print(
            f"ten times the {name:8} time ×{median_of(7, work) / seconds:4.1f}   memory "
            f"×{peak_megabytes(work) / megabytes:4.1f}"
        )
