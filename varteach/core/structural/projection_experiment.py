"""Local projections against a VAR, in many samples from a known truth."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from varteach.core.basics import checks, limits
from varteach.core.basics.arrays import Array, Seed, chunks, transpose
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.estimate import normal_limits
from varteach.core.basics.reporting import track
from varteach.core.basics.result import Result
from varteach.core.basics.text import counted
from varteach.core.estimation.least_squares import regressor_matrix, unstack
from varteach.core.process.dynamics import impulse_responses, largest_modulus, run_forward
from varteach.core.process.var import BURN_IN, VARProcess, as_process
from varteach.core.process.varma import VARMAProcess
from varteach.core.structural.local_projections import SPARE_ROWS, STANDARD_ERRORS, slopes

if TYPE_CHECKING:
    from varteach.plots.scene import Scene

METHODS = ["projections", "VAR"]


@dataclass(eq=False, repr=False)
class ProjectionExperiment(Result):
    """`estimates` and `standard_errors` are [method, sample, horizon], with projections first.

    `bias`, `spread`, `rmse` and `coverage` have a row per horizon and a column per method.
    """

    estimates: Array
    standard_errors: Array
    truth: Array
    level: float
    description: str

    @property
    def bias(self) -> pd.DataFrame:
        """The mean estimate less the truth."""
        return _by_horizon(self.estimates.mean(axis=1) - self.truth)

    @property
    def spread(self) -> pd.DataFrame:
        """The standard deviation of the estimates."""
        return _by_horizon(self.estimates.std(axis=1))

    @property
    def rmse(self) -> pd.DataFrame:
        """The root mean squared error."""
        return (self.bias**2 + self.spread**2) ** 0.5

    @property
    def coverage(self) -> pd.DataFrame:
        """The share of the bands, estimate ± z standard errors, that contain the truth."""
        lower, upper = normal_limits(self.estimates, self.standard_errors, [self.level])[self.level]
        return _by_horizon(((lower <= self.truth) & (self.truth <= upper)).mean(axis=1))

    def to_frame(self) -> pd.DataFrame:
        """Return the four measures side by side."""
        measures = ("bias", "spread", "rmse", "coverage")
        return pd.concat({name: getattr(self, name) for name in measures}, axis=1)

    def _scene(self) -> Scene:
        """Draw the mean estimates beside the truth, and the spread, RMSE and coverage."""
        from varteach.plots import Line, Rule, Scene, style
        from varteach.plots.everyday import lines_chart

        horizons, zero = np.arange(len(self.truth)), Rule(y=0)
        truth = Line(
            horizons, self.truth, color=style.INK, width=1.4, style="dotted", label="truth"
        )
        promise = Rule(y=self.level, color=style.GREEN, label=f"promised {100 * self.level:g}%")
        means = self.bias.add(self.truth, axis=0)
        charts = [
            lines_chart(means, [zero, truth], True, title="Mean estimate", ylabel="response"),
            lines_chart(self.spread, [zero], True, title="Spread", ylabel="s.d.", share_y="error"),
            lines_chart(
                self.coverage, [promise], True,
                title="Coverage", ylabel="share of bands", ylim=(0, 1.02), yticks="percent",
            ),
            lines_chart(
                self.rmse, [zero], True, title="Total error", ylabel="RMSE", share_y="error"
            ),
        ]  # fmt: skip
        return Scene([charts[:2], charts[2:]], size=(720, 460))

    def _headline(self) -> str:
        samples = counted(self.estimates.shape[1], "sample")
        return f"{self.description}, in {samples}, with {100 * self.level:g}% bands."


def _by_horizon(values: Array) -> pd.DataFrame:
    return pd.DataFrame(values.T, pd.RangeIndex(values.shape[1], name="horizon"), METHODS)


def projection_experiment(
    process: VARProcess | VARMAProcess,
    lags: int = 4,
    periods: int = 200,
    horizon: int = 12,
    *,
    samples: int = 1000,
    variable: checks.Name | None = None,
    shock: checks.Name | None = None,
    se: str = "hc1",
    level: float = 0.9,
    seed: Seed = None,
) -> ProjectionExperiment:
    """Estimate one response by both methods, with the same lags and a constant, in each sample.

    It is that of `variable` (default: the last) to a unit Cholesky `shock` (default: the first).
    The projections' standard errors are of the kind `se`, and the VAR's are the delta method's.
    """
    process = _as_varma(process)
    names, size = process.names, len(process.names)
    row = size - 1 if variable is None else checks.position(variable, names)
    column = 0 if shock is None else checks.position(shock, names, "shock")
    lags = checks.whole_number(lags, "lags", 0, limits.MAX_LAGS)
    periods = checks.whole_number(periods, "periods", 1, limits.MAX_ROWS)
    horizon = checks.whole_number(horizon, "horizon", 0, limits.MAX_HORIZON)
    samples = checks.whole_number(samples, "samples", 2, limits.MAX_DRAWS)
    se, level = checks.one_of(se, "se", STANDARD_ERRORS), checks.band_level(level)
    regressors = 1 + size * (lags + 1)
    if periods < (needed := lags + horizon + regressors + SPARE_ROWS):
        raise VarteachError(
            f"Horizon {horizon} leaves too few rows in {periods} periods. "
            f"Use at least {needed}, fewer lags or a shorter horizon."
        )
    limits.check_size((4, samples, horizon + 1), "The experiment", "Use fewer samples.")
    limits.check_size(
        (8, periods, regressors + horizon), "Each sample", "Use fewer periods or a shorter horizon."
    )

    rng, found = checks.generator(seed), np.empty((2, 2, samples, horizon + 1))
    sizes = np.sqrt(np.diag(process.sigma))
    for part in track(chunks(samples, 4 * size * (BURN_IN + periods)), "Samples"):
        paths = _simulate(process, periods, part.stop - part.start, rng) / sizes
        # A few samples at a time stay in the processor's cache.
        for few in chunks(len(paths), periods * (regressors + horizon), budget=300_000):
            y = np.ascontiguousarray(paths[few])
            Z, now = regressor_matrix(y, lags, np.ones((periods, 1))), y[:, lags:]
            found[:, 0, part][:, few] = _by_projections(Z, now, row, column, horizon, se)
            found[:, 1, part][:, few] = _by_var(Z, now, row, column, horizon, lags)
    estimates, errors = found * sizes[row] / sizes[column]
    impact = np.linalg.cholesky(process.sigma)[:, column]
    truth = process.ma_weights(horizon)[:, row] @ (impact / impact[column])
    if row <= column:  # the impact is an identity, which should not show rounding error
        estimates[..., 0], errors[..., 0] = truth[0], 0
    description = (
        f"The response of {names[row]} to a unit {names[column]} shock, from "
        f"{counted(lags, 'lag')} and {periods} observations"
    )
    return ProjectionExperiment(estimates, errors, truth, level, description)


def _as_varma(process: VARProcess | VARMAProcess) -> VARMAProcess:
    if not isinstance(process, VARMAProcess):
        process = as_process(process, "process")
        if process.draws is not None or process.term_names not in ((), ("const",)):
            raise VarteachError(
                "The experiment needs one known process whose only term is a constant, such as "
                "vt.VARProcess(model.coefs, model.sigma)."
            )
        process = VARMAProcess(process.coefs, [], process.sigma, process.names)
    if (root := largest_modulus(process.ar)) > 1 + 1e-6:
        raise VarteachError(
            f"The process is explosive, with an eigenvalue of modulus {root:.4f}. "
            "Use one whose moduli are at most 1."
        )
    return process


def _simulate(process: VARMAProcess, periods: int, count: int, rng: np.random.Generator) -> Array:
    """Return [sample, time, variable]: what `count` calls of `process.simulate` would draw."""
    drawn = rng.standard_normal((count, BURN_IN + periods, len(process.names))).transpose(1, 2, 0)
    errors = np.linalg.cholesky(process.sigma) @ drawn[0 if process.is_stable else BURN_IN :].copy()
    averaged = errors.copy()
    for lag in np.flatnonzero(process.ma.any(axis=(1, 2))) + 1:
        averaged[lag:] += process.ma[lag - 1] @ errors[:-lag]
    return run_forward(process.ar, averaged)[-periods:].transpose(2, 0, 1)


def _by_projections(Z: Array, y: Array, row: int, column: int, horizon: int, se: str) -> Array:
    """Return the estimates and their standard errors, [2, sample, horizon]."""
    (count, rows, _), steps = y.shape, np.arange(horizon + 1)
    # Horizon h loses the last h rows, which is the same as giving each a dummy. With the dummies
    # last, the leading block of one Cholesky factor then serves every horizon.
    dummies = np.broadcast_to(np.eye(rows, horizon)[::-1], (count, rows, horizon))
    W = np.concatenate([Z, y[..., :column], dummies], axis=-1)
    root = np.linalg.inv(np.linalg.cholesky(transpose(W) @ W))  # (W′W)⁻¹ = root′ root
    controls = W.shape[-1] - horizon
    used = np.arange(W.shape[-1]) < controls + steps[:, None]
    ahead = sliding_window_view(np.pad(y[..., row], [(0, 0), (0, horizon)]), rows, axis=-1)
    outcomes, shocks = (
        (each - (each @ W @ transpose(root) * used) @ root @ transpose(W))[..., None]
        for each in (ahead.copy(), y[:, None, :, column])
    )
    found = [
        slopes(
            outcomes[:, h, :n], shocks[:, h, :n], shocks[:, h, :n], np.arange(n), controls, se, h
        )
        for h, n in enumerate(rows - steps)
    ]
    return np.concatenate(found, axis=-1)


def _by_var(Z: Array, y: Array, row: int, column: int, horizon: int, lags: int) -> Array:
    """Return the same, with the delta method's derivatives in closed form (Lütkepohl 1990)."""
    (count, rows, size), inverse = y.shape, np.linalg.inv(transpose(Z) @ Z)
    B = inverse @ (transpose(Z) @ y)
    U = y - Z @ B
    sigma = transpose(U) @ U / (rows - Z.shape[-1])
    S = np.linalg.cholesky(sigma)
    theta = impulse_responses(unstack(B, sigma, lags).coefs, S, horizon)
    own = S[:, None, column, column]
    unit = theta[..., column] / own[..., None]
    # An error in the coefficients acts like a shock at each date, in proportion to the state
    # there. moves[n] is its effect n periods later, by lagged variable and shock.
    moves = np.zeros((count, lags + horizon + 1, size, size))
    for n in range(horizon):
        moves[:, lags + n] = transpose(unit[:, : n + 1]) @ theta[:, n::-1, row]
    places = lags + np.arange(horizon + 1)[:, None] - np.arange(1, lags + 1)
    slope = moves[:, places].reshape(count, horizon + 1, lags * size, size)
    from_lags = (slope * (inverse[:, None, 1:, 1:] @ slope)).sum(axis=(-1, -2))
    # The impact is a regression on the shock, whose error is made of the later shocks.
    from_impact = (theta[:, :, row, column + 1 :] ** 2).sum(axis=-1) / (rows * own**2)
    return np.array([unit[..., row], np.sqrt(from_lags + from_impact)])
