"""State-space models: a VAR(1) for a state that is seen only in part, and with noise."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from varteach.core.basics import checks, labels, limits
from varteach.core.basics.arrays import Array, Seed, diagonal
from varteach.core.basics.dated_arguments import columns_for
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.estimate import normal_limits
from varteach.core.basics.reporting import notify
from varteach.core.basics.result import Result
from varteach.core.basics.sample import Data, read_table
from varteach.core.basics.text import counted, fixed
from varteach.core.process.dynamics import run_forward
from varteach.core.process.var import VARProcess, as_process, lag_names, require_finite
from varteach.core.series.kalman import Pass, kalman_filter, kalman_smoother

if TYPE_CHECKING:
    from varteach.plots.scene import Scene

VAGUEST_START = 1e10  # the first surprise's variance, as a multiple of the usual one


@dataclass(eq=False, repr=False)
class KalmanRun(Result):
    """The states given the data before each date (`predicted`), up to it (`filtered`) and all of
    them (`smoothed`), as [date, state]. Each has a `_cov`, [date, state, state].

    `innovations`, [date, series], are the one-step forecast errors, and nan where data are missing.
    """

    predicted: Array
    predicted_cov: Array
    filtered: Array
    filtered_cov: Array
    smoothed: Array
    smoothed_cov: Array
    innovations: Array
    innovation_cov: Array
    loglik: float
    dates: pd.Index
    states: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        """Return a row per date and, for each state, its filtered and smoothed means and s.d."""
        parts = {
            "filtered": self.filtered,
            "filtered s.d.": _spread(self.filtered_cov),
            "smoothed": self.smoothed,
            "smoothed s.d.": _spread(self.smoothed_cov),
        }
        columns = pd.MultiIndex.from_product([self.states, parts], names=["state", "estimate"])
        numbers = np.stack(list(parts.values()), axis=-1).reshape(len(self.dates), -1)
        return pd.DataFrame(numbers, self.dates, columns)

    def _scene(self) -> Scene:
        from varteach.plots import Band, Chart, Line, style
        from varteach.plots.axis import time_axis
        from varteach.plots.responses import wrapped

        x, ticks = time_axis(self.dates)
        lower, upper = normal_limits(self.smoothed, _spread(self.smoothed_cov), [0.9])[0.9]
        charts = []
        for n, name in enumerate(self.states):
            marks = [
                Band(x, lower[:, n], upper[:, n], label="90% band"),
                Line(x, self.filtered[:, n], color=style.VERMILION, width=1.2, label="filtered"),
                Line(x, self.smoothed[:, n], label="smoothed"),
            ]
            charts.append(Chart(marks, title=name, xticks=ticks))
        return wrapped(charts)

    def _headline(self) -> str:
        return (
            f"Kalman filter from {self.dates[0]} to {self.dates[-1]}: "
            f"log-likelihood {fixed(self.loglik)}."
        )


class StateSpace(Result):
    """x_t = F x_{t-1} + v_t and y_t = C x_t + η_t, for `transition` F and `loading` C.

    `state_cov` is Var v and `noise_cov` Var η; either may be singular. `start_mean` and `start_cov`
    describe x_1 before y_1 is seen. A loading that moves is [date, series, state], with a row
    for each of the data's. For a constant, add a state that stays at one.
    """

    def __init__(
        self,
        transition: labels.Matrix,
        loading: labels.Matrix,
        state_cov: labels.Matrix,
        noise_cov: labels.Matrix,
        start_mean: labels.Vector,
        start_cov: labels.Matrix,
        *,
        states: Sequence[checks.Name] | None = None,
        names: Sequence[checks.Name] | None = None,
    ) -> None:
        size = len(
            transition
            if isinstance(transition, pd.DataFrame)
            else _matrix(transition, "transition")
        )
        if states is None:
            states = labels.first_labels(transition, state_cov, start_cov) or labels.labels_on(
                loading, 1
            )
        self.states = checks.distinct_names(
            checks.default_names(size, "x") if states is None else states, size, "states"
        )
        names = (
            labels.labels_on(loading, 0) or labels.first_labels(noise_cov)
            if names is None
            else names
        )
        self._named = names is not None
        if isinstance(loading, pd.Series | Mapping):
            loading = labels.arranged(loading, "loading", self.states)
        count = (
            len(loading)
            if isinstance(loading, pd.DataFrame)
            else _matrix(loading, "loading").shape[-2]
        )
        self.names = checks.distinct_names(
            checks.default_names(count) if names is None else names, count
        )
        C = _matrix(labels.arranged(loading, "loading", self.names, self.states), "loading")
        self.loading = checks.float_array(C, "loading", (*C.shape[:-2][:1], count, size))
        self.transition = _square(transition, "transition", self.states)
        self.state_cov = _covariance(state_cov, "state_cov", self.states)
        self.noise_cov = _covariance(noise_cov, "noise_cov", self.names)
        self.start_cov = _covariance(start_cov, "start_cov", self.states)
        mean = checks.float_array(
            labels.arranged(start_mean, "start_mean", self.states), "start_mean"
        )
        self.start_mean = checks.float_array(np.atleast_1d(mean), "start_mean", (size,))

    @classmethod
    def from_var(cls, model: VARProcess, past: Data) -> StateSpace:
        """Return a VAR's companion form, seen without noise, for the dates that follow `past`.

        The states are the variables, their lags and the constant.
        """
        model = as_process(model)
        if model.term_names not in ((), ("const",)):
            raise VarteachError("from_var needs a model whose only term is a constant.")
        size, lags = len(model.names), max(model.lags, 1)
        latest = columns_for(past, read_table(past, "past").table, model.names, "past").to_numpy()[
            -lags:
        ]
        latest = checks.float_array(
            latest, f"The last {counted(lags, 'row')} of past", (lags, size)
        )
        F, Q = np.eye(size * lags + 1), np.zeros((size * lags + 1,) * 2)
        F[:-1, :-1], F[:size, -1], Q[:size, :size] = model.companion, model.intercept, model.sigma
        states = [*model.names, *lag_names(model.names, lags - 1), "const"]
        start, exact = F @ np.r_[latest[::-1].ravel(), 1], np.zeros((size, size))
        return cls(F, np.eye(size, len(F)), Q, exact, start, Q, states=states, names=model.names)

    def filter(self, y: Data) -> KalmanRun:
        """Predict and update through the data, then smooth back. A missing value is nan."""
        table = self._data(y)
        run = self._pass(table.to_numpy())
        variances = diagonal(run.innovation_cov)
        usual = np.median(variances, axis=0)
        if ((usual > 0) & (variances[0] > VAGUEST_START * usual)).any():
            notify(
                "start_cov is so large that rounding may spoil the first estimates. A million "
                "times the variance of the surprises is vague enough."
            )
        return KalmanRun(
            *run[:4],
            *kalman_smoother(run, self.transition),
            *run[4:6],
            run.loglik,
            table.index,
            self.states,
        )

    def simulate(self, periods: int, seed: Seed = None) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Draw the series, and the states behind them."""
        periods, rng = (
            checks.whole_number(periods, "periods", 1, limits.MAX_ROWS),
            checks.generator(seed),
        )
        limits.check_size(
            (periods, len(self.states), len(self.names)), "The simulation", "Ask for less."
        )
        inputs = _normal(self.state_cov, periods, rng)
        inputs[0] = self.start_mean + _normal(self.start_cov, 1, rng)[0]
        x = require_finite(run_forward(self.transition[None], inputs[..., None]))
        y = (self._loadings(periods) @ x)[..., 0] + _normal(self.noise_cov, periods, rng)
        return pd.DataFrame(y, columns=self.names), pd.DataFrame(x[..., 0], columns=self.states)

    def _data(self, y: Data) -> pd.DataFrame:
        table, calendar = read_table(y, "y")
        calendar.check_unbroken()
        table = columns_for(y, table, self.names, "y") if self._named else table
        if table.shape[1] != len(self.names):
            raise VarteachError(
                f"y has {counted(table.shape[1], 'column')}, and loading has a row for "
                f"{len(self.names)}."
            )
        return table

    def _loadings(self, periods: int) -> Array:
        if self.loading.ndim == 3 and len(self.loading) != periods:
            raise VarteachError(
                f"loading moves over {len(self.loading)} dates, and there are {periods}."
            )
        return np.broadcast_to(self.loading, (periods, *self.loading.shape[-2:]))

    def _pass(self, y: Array) -> Pass:
        limits.check_size((5, len(y), *self.transition.shape), "The filter", "Use fewer states.")
        system = self.transition, self._loadings(len(y)), self.state_cov, self.noise_cov
        try:
            with np.errstate(over="raise", invalid="raise"):
                return kalman_filter(y, *system, self.start_mean, self.start_cov)
        except FloatingPointError:
            raise VarteachError(
                "A state that the data do not show explodes. Check transition."
            ) from None

    def to_frame(self) -> pd.DataFrame:
        """Return the transition matrix above the loading, at its first date if it moves."""
        loading = self.loading if self.loading.ndim == 2 else self.loading[0]
        parts = {"transition": (self.transition, self.states), "loading": (loading, self.names)}
        return pd.concat({key: pd.DataFrame(*part, self.states) for key, part in parts.items()})

    def _scene(self) -> Scene:
        from varteach.plots.roots import roots_chart
        from varteach.plots.scene import Scene

        return Scene(
            [[roots_chart(np.linalg.eigvals(self.transition).astype(complex))]], size=(420, 340)
        )

    def _headline(self) -> str:
        return f"State space: {counted(len(self.states), 'state')} behind {len(self.names)} series."


def _spread(covariances: Array) -> Array:
    return np.sqrt(np.maximum(diagonal(covariances), 0))


def _matrix(value: labels.Matrix, name: str) -> Array:
    return np.atleast_2d(checks.float_array(value, name))


def _square(value: labels.Matrix, name: str, axis: Sequence[str]) -> Array:
    return checks.float_array(
        _matrix(labels.square(value, name, axis), name), name, (len(axis),) * 2
    )


def _correlations(covariance: Array) -> tuple[Array, Array]:
    spread = np.sqrt(np.abs(np.diag(covariance)))
    spread = np.where(spread > 0, spread, 1)
    return covariance / np.outer(spread, spread), spread


def _covariance(value: labels.Matrix, name: str, axis: Sequence[str]) -> Array:
    matrix = _square(value, name, axis)
    scaled = _correlations(matrix)[0]
    if np.abs(scaled - scaled.T).max() > 1e-8 or np.linalg.eigvalsh(scaled)[0] < -1e-8:
        raise VarteachError(
            f"{name} must be symmetric, with no negative variance in any direction."
        )
    return (matrix + matrix.T) / 2


def _normal(covariance: Array, count: int, rng: np.random.Generator) -> Array:
    scaled, spread = _correlations(covariance)
    values, vectors = np.linalg.eigh(scaled)
    root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T  # the one root free of sign choices
    return rng.standard_normal((count, len(root))) @ root * spread
