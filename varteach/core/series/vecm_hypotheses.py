"""Likelihood-ratio tests on β and α, given the rank (Johansen and Juselius 1990, 1992)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from varteach.core.basics import checks
from varteach.core.basics.arrays import Array, r_factor
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.hypothesis import HypothesisTest, chi2_pvalue
from varteach.core.basics.reporting import notify
from varteach.core.basics.text import counted
from varteach.core.estimation.least_squares import least_squares
from varteach.core.process.var import in_var_form
from varteach.core.series import cointegrating_vectors as vectors
from varteach.core.series.cointegrated_var import CointegratedVAR
from varteach.core.series.error_correction import Columns, best_relations, net_of
from varteach.core.series.vecm import VECM, relations_frame

MOST_SWITCHES = 500
STRIDES = [0, *(3**power for power in range(13))]


@dataclass(eq=False, repr=False)
class VECMTest(HypothesisTest):
    """The test, with `alpha` and `beta` as estimated under its null."""

    alpha: Array
    beta: Array
    _rows: tuple[str, ...]

    @property
    def estimates(self) -> pd.DataFrame:
        """β and α under the null, labelled."""
        return relations_frame(self.alpha, self.beta, self._rows)


def weak_exogeneity(vecm: VECM, variables: checks.Names) -> VECMTest:
    """Test that `variables` do not adjust to any relation: their rows of α are zero."""
    model = _checked(vecm)
    if not (fixed := checks.positions(variables, model.names)):
        raise VarteachError("Name at least one variable to test for weak exogeneity.")
    return _test(model, "Weak exogeneity test", [], model._span, 0, fixed)


def beta_test(
    vecm: VECM,
    beta: vectors.Vectors | None = None,
    *,
    zero: vectors.Vectors | checks.Names | None = None,
    weakly_exogenous: checks.Names | None = None,
) -> VECMTest:
    """Test a hypothesis about the relations, given by `beta` or by `zero`.

    `beta` holds vectors, such as {"c": 1, "gdp": -1}. As many as the rank are the relations;
    fewer are among the relations; and more are what every relation is a combination of.
    `zero` holds sums of coefficients that are zero in every relation: {"c": 1, "gdp": 1} says that
    the two are equal and opposite, and a plain name that the variable is absent.
    A restricted term stays free unless it is named. `weakly_exogenous` makes the test a joint one.
    """
    model = _checked(vecm)
    rows, size, rank = model._form.beta_names, len(model.names), model.rank
    if (beta is None) == (zero is None):
        raise VarteachError(
            "Give the hypothesis as beta=, the vectors themselves, or as zero=, the sums of "
            "coefficients that vanish, and not both. vt.weak_exogeneity tests α alone."
        )
    if model._span.shape[1] < len(rows):
        raise VarteachError("This VECM took β as known. Fit it without beta=, and test that fit.")
    scales, known = vectors.row_scales(model.data, len(rows)), 0
    if beta is not None:
        given = vectors.read_vectors(beta, "beta", rows, size)
        span, listed = vectors.span_of(given, scales, size, rank), _written(given, rows)
        known = given.shape[1] if given.shape[1] < rank else 0
        if given.shape[1] > rank:
            claim = f"every relation is a combination of {listed}"
        else:
            verb = "is a cointegrating relation" if given.shape[1] == 1 else "are cointegrating"
            claim = f"{listed} {verb}"
    else:
        given = _weights(zero, rows, size)
        span = vectors.span_without(given, scales)
        claim = f"in every relation {_written(given, [f'β[{row}]' for row in rows], ' = 0')}"
        if np.count_nonzero(np.abs(span[:size]).sum(axis=0)) < rank:
            raise VarteachError(
                f"These restrictions leave too few variables for {counted(rank, 'relation')}. "
                "Drop one of them, or lower the rank."
            )
    fixed = [] if weakly_exogenous is None else checks.positions(weakly_exogenous, model.names)
    name = "Joint test of β and α" if fixed else "Test of β"
    return _test(model, name, [claim], span, known, fixed)


def _checked(vecm: VECM) -> CointegratedVAR:
    model = checks.instance(in_var_form(vecm), "vecm", CointegratedVAR, "the result of vt.fit_vecm")
    if not model.rank:
        raise VarteachError("At rank 0 there is no α or β to test. vt.johansen tests the rank.")
    return model


def _weights(zero: vectors.Vectors | checks.Names, rows: tuple[str, ...], size: int) -> Array:
    """Read sums of coefficients, where a plain name stands for its own coefficient."""
    if isinstance(zero, Mapping | pd.Series | pd.DataFrame | np.ndarray):
        return vectors.read_vectors(zero, "zero", rows, size)
    several = isinstance(zero, list | tuple) and checks.find(zero, rows) is None
    parts = list(zero) if several else [zero]  # type: ignore[arg-type]
    named = [{part: 1} if checks.find(part, rows) is not None else part for part in parts]
    if not all(isinstance(part, Mapping) for part in named):
        if not several or any(isinstance(part, str) for part in named):
            checks.position(next(p for p in named if not isinstance(p, Mapping)), rows)
        return vectors.read_vectors(parts, "zero", rows, size)
    return vectors.read_vectors(named, "zero", rows, size)


def _written(given: Array, rows: tuple[str, ...] | list[str], ending: str = "") -> str:
    """Write each column as a sum, such as "c − 0.5 gdp"."""
    sums = []
    for column in given.T:
        text = " ".join(
            f"{'+' if weight > 0 else '−'} {f'{abs(weight):.4g} ' * bool(abs(weight) != 1)}{row}"
            for weight, row in zip(column, rows, strict=False)
            if weight
        )
        sums.append(text.removeprefix("+ ") + ending)
    return " and ".join(sums)


def _test(
    model: CointegratedVAR, name: str, claims: list[str], span: Array, known: int, fixed: list[int]
) -> VECMTest:
    """Test that β lies in `span`, or its first `known` columns do, and α's `fixed` rows are 0."""
    (changes, levels, others), rank, size = model._columns, model.rank, len(model.names)
    if len(fixed) > size - rank:
        raise VarteachError(
            f"At rank {rank}, at least {rank} of the {size} variables must adjust, so at most "
            f"{size - rank} can be weakly exogenous. vt.johansen tests the rank."
        )
    lost = model._span.shape[1] - span.shape[1]
    df = rank * len(fixed) + (known * (lost - rank + known) if known else rank * lost)
    if df <= 0:
        raise VarteachError(
            f"At rank {rank} this hypothesis restricts nothing: some combination of the relations "
            "always satisfies it. Restrict more, or lower the rank."
        )
    # Variables that do not adjust say nothing about β, so the others are modelled given them.
    adjusting = np.delete(np.arange(size), fixed)
    given = Columns(changes[:, adjusting], levels, np.hstack([others, changes[:, fixed]]))
    if known:
        scaled = span[:, :known] * vectors.row_scales(model.data, len(span))
        rest = np.delete(np.eye(len(span)), vectors.independent_rows(scaled, "beta"), axis=1)
        beta = _by_switching(given, (known, span), (rank - known, rest))
    else:
        beta = best_relations(given, rank, span)
    Z = np.hstack([levels @ beta, given.others])
    alpha = np.zeros((size, rank))
    alpha[adjusting] = least_squares(Z, given.changes)[:rank].T
    restricted = _log_det(Z, given.changes) + _log_det(others, changes[:, fixed])
    free = _log_det(np.hstack([levels @ model._solution.beta, others]), changes)
    statistic = max(model.nobs * (restricted - free), 0.0)
    if fixed:
        names = " and ".join(model.names[place] for place in fixed)
        claims = [*claims, f"{names} {'is' if len(fixed) == 1 else 'are'} weakly exogenous"]
    alternative = "at least one restriction is false"
    if not lost:
        alternative = f"{' or '.join(model.names[p] for p in fixed)} adjusts to the relations"
    return VECMTest(
        name, ", and ".join(claims), alternative, statistic, df, chi2_pvalue(statistic, df),
        alpha, beta, model._form.beta_names,
    )  # fmt: skip


def _log_det(regressors: Array, targets: Array) -> float:
    """Return ln det U′U for the regression's residuals."""
    return float(2 * np.log(np.abs(np.diag(r_factor(net_of(regressors, targets))))).sum())


def _by_switching(columns: Columns, first: tuple[int, Array], second: tuple[int, Array]) -> Array:
    """Estimate two groups of relations, each a count and a span, in turn given the other."""
    changes, levels, others = columns

    def given(relations: Array) -> Columns:
        return Columns(changes, levels, np.hstack([others, levels @ relations]))

    count, span = first
    net = net_of(others, levels)

    def completed(weights: Array) -> tuple[float, Array, Array]:
        """Return the fit and β, when the first group is these combinations of its span."""
        beta = np.hstack([span @ weights, best_relations(given(span @ weights), *second)])
        return _log_det(given(beta).others, changes), beta, weights

    best, beta, weights = completed(
        least_squares(net @ span, net @ best_relations(columns, *first))
    )
    for _ in range(MOST_SWITCHES):
        previous, new = best, net @ best_relations(given(beta[:, count:]), *first)
        rescaled = new @ least_squares(new, net @ beta[:, :count])
        step = least_squares(net @ span, rescaled) - weights
        # Switching alone creeps along a ridge, so longer steps in its direction are tried too.
        tried = [completed(weights + stride * step) for stride in STRIDES]
        best, beta, weights = min(tried, key=lambda each: each[0])
        if previous - best < 1e-12:
            return beta
    notify("The restricted estimates had not quite settled, so the statistic may be too large.")
    return beta
