"""From a solved economic model to its VAR.

The method is that of Fernández-Villaverde, Rubio-Ramírez, Sargent and Watson (2007).
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from varteach.core.basics import checks, labels, limits
from varteach.core.basics.arrays import Array, Seed
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.estimate import Summary
from varteach.core.basics.reporting import notify
from varteach.core.basics.result import Result
from varteach.core.basics.text import counted, fixed
from varteach.core.process.dynamics import run_forward
from varteach.core.process.responses import Responses
from varteach.core.process.var import BURN_IN, UNIT_ROOT_TOLERANCE, VARProcess, require_finite

if TYPE_CHECKING:
    from varteach.plots.scene import Scene


class ABCD(Result):
    """x_t = A x_{t-1} + B ε_t and y_t = C x_{t-1} + D ε_t, with Var ε = I.

    The states x are hidden and the variables y are seen. There is a shock for each variable.
    """

    def __init__(
        self,
        A: labels.Matrix,
        B: labels.Matrix,
        C: labels.Matrix,
        D: labels.Matrix,
        names: Sequence[checks.Name] | None = None,
        shock_names: Sequence[checks.Name] | None = None,
    ) -> None:
        states = labels.first_labels(A) or labels.labels_on(B, 0) or labels.labels_on(C, 1)
        if names is None:
            names = labels.labels_on(D, 0) or labels.labels_on(C, 0)
        if shock_names is None:
            shock_names = labels.labels_on(D, 1) or labels.labels_on(B, 1)
        (count, _), (size, shocks) = _shape(A, "A"), _shape(D, "D")
        if shocks != size:
            raise VarteachError(
                f"D has {counted(size, 'variable')} and {counted(shocks, 'shock')}, and needs as "
                "many of each. Fewer variables cannot reveal every shock, and more have no VAR."
            )
        self.states = _named(states, count, "x", "The list of states")
        self.names = _named(names, size, "y", "names")
        self.shock_names = _named(shock_names, size, "shock ", "shock_names")
        self.A = _matrix(labels.square(A, "A", self.states), "A", self.states, self.states)
        self.B = _matrix(B, "B", self.states, self.shock_names)
        self.C = _matrix(C, "C", self.names, self.states)
        self.D = _matrix(D, "D", self.names, self.shock_names)
        spread = np.linalg.norm(self.D, axis=1, keepdims=True)
        if not spread.all() or np.linalg.cond(self.D / spread) > 1e6:
            raise VarteachError(
                "D has no inverse: some mixture of the shocks moves no variable on impact, so it "
                "cannot be recovered when it happens. Observe a variable that it moves at once."
            )
        # With ε_t = D⁻¹(y_t − C x_{t-1}), an error in the guess of x is multiplied by _feedback.
        self._reading = np.linalg.solve(self.D / spread, self.C / spread)
        self._feedback = self.A - self.B @ self._reading

    @property
    def eigenvalues(self) -> Array:
        """The eigenvalues of A − B D⁻¹ C, largest modulus first."""
        values = np.linalg.eigvals(self._feedback).astype(complex)
        return values[np.argsort(-np.abs(values), kind="stable")]

    @property
    def is_invertible(self) -> bool:
        """Whether they all lie inside the unit circle, so that present and past y reveal ε."""
        return bool(abs(self.eigenvalues[0]) < 1 - UNIT_ROOT_TOLERANCE)

    @property
    def recoverable(self) -> pd.Series:
        """The share of each shock's variance that present and past y reveal: diag(D′ Σ⁻¹ D)."""
        return pd.Series(np.diag(np.linalg.inv(self._steady_state()[1])), self.shock_names)

    def to_var(self, lags: int) -> VARProcess:
        """Return the first `lags` terms of the VAR(∞), A_j = C (A − gain C)^(j−1) gain, and its Σ.

        If the model is invertible, the gain is B D⁻¹ and Σ is D D′.
        """
        lags = checks.whole_number(lags, "lags", 1, limits.MAX_LAGS)
        if (np.abs(np.abs(self.eigenvalues) - 1) <= UNIT_ROOT_TOLERANCE).any():
            notify("An eigenvalue is on the unit circle, so the VAR's lags may never die out.")
        gain, variance = self._steady_state()
        weights = self._powers(self.A - gain @ self._reading, gain, lags)
        return VARProcess(
            weights @ np.linalg.inv(self.D), self.D @ variance @ self.D.T, names=self.names
        )

    def irf(self, horizon: int = 20) -> Responses:
        """Return the true responses: D on impact, and then C A^(h−1) B."""
        horizon = checks.whole_number(horizon, "horizon", 0, limits.MAX_HORIZON)
        theta = np.concatenate([self.D[None], self._powers(self.A, self.B, horizon)])

        def shares() -> Array:
            squares = np.cumsum(theta**2, axis=0)
            return squares / squares.sum(axis=-1, keepdims=True)

        units, impulse = ("",) * len(self.names), "one-standard-deviation shocks"
        return Responses(
            *Summary(theta), self.names, self.shock_names, units, "period", impulse, _shares=shares
        )

    def simulate(self, periods: int, seed: Seed = None) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Draw the variables, and the shocks behind them. A stable model has a burn-in."""
        periods = checks.whole_number(periods, "periods", 1, limits.MAX_ROWS)
        limits.check_size((periods, sum(self.B.shape)), "The simulation", "Ask for fewer periods.")
        stable = np.abs(np.linalg.eigvals(self.A)).max() < 1 - UNIT_ROOT_TOLERANCE
        shocks = checks.generator(seed).standard_normal((BURN_IN * stable + periods, len(self.D)))
        x = require_finite(run_forward(self.A[None], (shocks @ self.B.T)[..., None]))[..., 0]
        y = shocks @ self.D.T
        y[1:] += x[:-1] @ self.C.T
        return (
            pd.DataFrame(y[-periods:], columns=self.names),
            pd.DataFrame(shocks[-periods:], columns=self.shock_names),
        )

    def _powers(self, matrix: Array, first: Array, count: int) -> Array:
        """Return C matrix^j first, for j = 0 … count − 1."""
        limits.check_size((count, *first.shape), "The result", "Ask for fewer terms.")
        inputs = np.zeros((count + 1, *first.shape))
        inputs[0] = first
        return self.C @ require_finite(run_forward(matrix[None], inputs)[:-1])

    def _steady_state(self) -> tuple[Array, Array]:
        """Return the Kalman filter's final gain and surprise variance, for the series D⁻¹y."""
        from scipy.linalg import schur, solve_discrete_are

        # Doubt about the state lasts only in the directions in which an error would explode.
        T, U, count = schur(
            self._feedback, sort=lambda re, im: np.hypot(re, im) > 1 + UNIT_ROOT_TOLERANCE
        )
        T, U, identity = T[:count, :count], U[:, :count], np.eye(len(self.D))
        if not count:
            return self.B, identity
        try:
            W = U @ solve_discrete_are(T.T, (self._reading @ U).T, 0 * T, identity) @ U.T
        except np.linalg.LinAlgError:
            raise VarteachError(
                "A state that the variables do not show explodes. Check A."
            ) from None
        variance = self._reading @ W @ self._reading.T + identity
        return (self.A @ W @ self._reading.T + self.B) @ np.linalg.inv(variance), variance

    def to_frame(self) -> pd.DataFrame:
        """Return A and B above C and D."""
        return pd.DataFrame(
            np.block([[self.A, self.B], [self.C, self.D]]),
            [*self.states, *self.names],
            [*(f"{state}(-1)" for state in self.states), *self.shock_names],
        )

    def _scene(self) -> Scene:
        from varteach.plots.roots import roots_chart
        from varteach.plots.scene import Scene

        return Scene([[roots_chart(self.eigenvalues, "Eigenvalues of A − BD⁻¹C")]], size=(420, 340))

    def _headline(self) -> str:
        return (
            f"ABCD model, {'' if self.is_invertible else 'not '}invertible: the largest eigenvalue "
            f"of A − BD⁻¹C has modulus {fixed(abs(self.eigenvalues[0]), 3)}."
        )


def _shape(value: labels.Matrix, name: str) -> tuple[int, ...]:
    numbers = value.to_numpy() if isinstance(value, pd.DataFrame) else value
    shape = np.atleast_2d(checks.float_array(numbers, name)).shape
    if len(shape) > 2 or 0 in shape:
        raise VarteachError(f"{name} must be a number or a matrix, not of shape {shape}.")
    return shape


def _named(
    names: Sequence[checks.Name] | None, count: int, letter: str, argument: str
) -> tuple[str, ...]:
    given = checks.default_names(count, letter) if names is None else names
    return checks.distinct_names(given, count, argument)


def _matrix(value: labels.Matrix, name: str, rows: Sequence[str], columns: Sequence[str]) -> Array:
    """Read a matrix by its labels. A single row or column may be a flat list."""
    shape = len(rows), len(columns)
    array = checks.float_array(labels.arranged(value, name, rows, columns), name)
    flat = array.ndim < 2 and 1 in shape and array.size == max(shape)
    return checks.float_array(array.reshape(shape) if flat else array, name, shape)
