"""Estimating a VAR by least squares."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from varteach.core import checks, limits
from varteach.core.arrays import Array, r_factor
from varteach.core.errors import VarteachError
from varteach.core.reduced.fitted import FittedVAR
from varteach.core.reduced.least_squares import least_squares, regressor_matrix, unstack
from varteach.core.reduced.terms import Terms, terms_for
from varteach.core.sample import as_sample, check_not_constant
from varteach.core.text import counted
from varteach.core.units import Units


def fit_var(
    data: Any,
    lags: int,
    trend: str = "c",
    exog: Any = None,
    *,
    seasonal: bool | int = False,
    units: Units = None,
) -> FittedVAR:
    """Regress each variable on `lags` lags of all of them: B = (Z′Z)⁻¹Z′Y, Σ = U′U/(T − m).

    `trend` is "n" (nothing), "c" (a constant) or "ct" (a constant and a linear trend).
    `exog` adds regressors, matched by date. `seasonal=True` adds quarterly or monthly dummies.
    `units`, such as {"gdp": "100 × log", "ff": "%"}, only label figures and sentences.
    """
    sample = as_sample(data)
    lags = checks.whole_number(lags, "lags", 0, limits.MAX_LAGS)
    terms = terms_for(sample, trend, seasonal, exog)
    Z, Y = checked_regression(sample, lags, terms)

    B = least_squares(Z, Y)
    U = Y - Z @ B
    T, m = Z.shape
    sigma = U.T @ U / (T - m)

    return FittedVAR(unstack(B, sigma, lags), sample, terms, units)


def checked_regression(sample: pd.DataFrame, lags: int, terms: Terms) -> tuple[Array, Array]:
    """Return Z and Y, or explain why least squares cannot use them."""
    rows, size = sample.shape
    count = len(terms.names) + lags * size
    # Σ is singular unless the residuals keep a degree of freedom for each variable.
    needed = lags + count + size
    if rows < max(needed, 2):
        most = (rows - size - len(terms.names)) // (size + 1)
        remedy = f"Use at most {counted(most, 'lag')}, fewer" if most >= 0 else "Use fewer"
        raise VarteachError(
            f"Too few observations: {counted(lags, 'lag')} of {counted(size, 'variable')} need at "
            f"least {max(needed, 2)} rows, and there are {rows}. "
            f"{remedy} variables or a longer sample."
        )
    limits.check_size((rows, count + size), "The regressors", "Use fewer lags or variables.")
    check_not_constant(sample)
    y = sample.to_numpy()
    Z, Y = regressor_matrix(y, lags, terms.values), y[lags:]
    check_not_collinear(np.hstack([Z, Y]), [*terms.names, *list(sample.columns) * (lags + 1)])
    return Z, Y


def check_not_collinear(columns: Array, owners: Sequence[str]) -> None:
    """Refuse a column that those before it determine; `owners` names each column's variable."""
    lengths = np.linalg.norm(columns, axis=0)
    r = r_factor(columns / np.where(lengths > 0, lengths, 1))
    dependent = np.abs(np.diag(r)) < 1e-10
    if not dependent.any():
        return
    culprit = int(dependent.argmax())
    weights = np.linalg.solve(r[:culprit, :culprit], r[:culprit, culprit])
    partners = dict.fromkeys(owners[int(index)] for index in np.flatnonzero(np.abs(weights) > 1e-6))
    if not partners:
        raise VarteachError(f"Column {owners[culprit]!r} is zero over the fitted sample. Drop it.")
    lagged = " (or their lags)" if len(set(owners)) < len(owners) else ""
    raise VarteachError(
        f"Column {owners[culprit]!r} is collinear: it is an exact linear combination of "
        f"{checks.listed(partners)}{lagged}, so their effects cannot be told apart. "
        "Drop one of them."
    )
