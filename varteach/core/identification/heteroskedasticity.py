"""Identification by a change in the shocks' variances (Rigobon 2003; Lanne and Lütkepohl 2008)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
import pandas as pd

from varteach.core.basics import checks
from varteach.core.basics.arrays import Array, chunks
from varteach.core.basics.dates import Date
from varteach.core.basics.errors import IdentificationError, VarteachError
from varteach.core.basics.hypothesis import HypothesisTest, chi2_pvalue, chi2_test
from varteach.core.basics.reporting import notify
from varteach.core.basics.text import fixed
from varteach.core.estimation.fitted import FittedVAR, as_estimate, as_fitted, as_least_squares
from varteach.core.estimation.least_squares import residuals_of
from varteach.core.estimation.resampling import Replicas
from varteach.core.estimation.two_regimes import (
    TwoRegimeVAR,
    common_axes,
    maximum_likelihood,
    regime_covariances,
    regime_loglik,
)
from varteach.core.process.parameters import Parameters
from varteach.core.process.var import VARProcess
from varteach.core.structural.scheme import Scheme
from varteach.core.structural.svar import StructuralVAR


def shortest_regime(model: FittedVAR) -> int:
    """Return the fewest dates that keep a regime's Σ well away from singular."""
    return len(model.regressor_names) + 2 * len(model.names)


def _ordinal(number: int) -> str:
    """Write "2nd", since titles and sentences put the word "shock" after a name."""
    endings = {} if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"


@dataclass(eq=False, repr=False, kw_only=True)
class HeteroskedasticSVAR(StructuralVAR):
    """Σ_1 = S S′ and Σ_2 = S Λ S′, with the `relative_variances` on Λ's diagonal, descending.

    `regime_nobs` counts each regime's dates. The standard errors and tests assume normal shocks.
    """

    relative_variances: Array
    regime_nobs: tuple[int, int]

    @property
    def regime_covariances(self) -> tuple[Array, Array]:
        """Σ_1 and Σ_2."""
        return regime_covariances(self._fitted.residuals.to_numpy(), self.regime_nobs[0])

    @property
    def loglik(self) -> float:
        """The Gaussian log-likelihood, with each regime's own covariance."""
        return regime_loglik(*self.regime_covariances, self.regime_nobs)

    @property
    def relative_variances_se(self) -> Array:
        """λ √(2/T_1 + 2/T_2)."""
        return self.relative_variances * np.sqrt(sum(2 / count for count in self.regime_nobs))

    @property
    def impact_se(self) -> Array:
        """The standard errors of S, which grow without limit as two λ approach each other."""
        assert isinstance(self.scheme, Heteroskedasticity)
        step = 1 if self.scheme.regime == 1 else -1
        (own, other), ratios = self.regime_nobs[::step], self.relative_variances**step
        ratio = ratios[:, None] / ratios + np.eye(len(ratios))
        # The variance of how much of column i finds its way into column j.
        mixing = (own + other * ratio) * ratio / (own * other * (ratio - 1) ** 2)
        np.fill_diagonal(mixing, 1 / (2 * own))
        return np.sqrt(self.impact**2 @ mixing)

    @property
    def distinctness(self) -> pd.DataFrame:
        """A Wald test that two relative variances are equal, for each pair.

        If they are, the estimate is free to turn their two shocks, and picks the angle that parts
        them most. So in large samples the statistic is χ²(2), and χ²(1) would reject 15% of the
        time at 5%. It cannot exceed 1/(2/T_1 + 2/T_2), so in short regimes it rejects too seldom.
        """
        i, j = np.triu_indices(len(self.names), 1)
        ratios, errors = self.relative_variances, self.relative_variances_se
        wald = (ratios[i] - ratios[j]) ** 2 / (errors[i] ** 2 + errors[j] ** 2)
        pairs = [
            f"{self.shock_names[a]} = {self.shock_names[b]}" for a, b in zip(i, j, strict=True)
        ]
        return pd.DataFrame(
            {"wald": wald, "pvalue": [chi2_pvalue(each, 2) for each in wald]}, pairs
        )

    def test_ordering(self, order: Sequence[checks.Name] | None = None) -> HypothesisTest:
        """Test by likelihood ratio that S is triangular in this `order`, by default the data's.

        A recursive system is a regression for each variable on those before it, so its likelihood
        is the sum of theirs.
        """
        model, split, size = self._fitted, self.regime_nobs[0], len(self.names)
        places = checks.positions(
            self.names if order is None else checks.in_order(order, "order"), self.names
        )
        if len(places) != size or size < 2:
            raise VarteachError(
                "order must list every variable once, and there must be two or more."
            )
        u = model.residuals.to_numpy()[:, places]
        lags = model.regressors if isinstance(model, TwoRegimeVAR) else u[:, :0]
        recursive = 0.0
        for n in range(size):
            Z, y = np.hstack([lags, u[:, :n]]), u[:, n : n + 1]
            errors = y - Z @ maximum_likelihood(Z, y, split)[0] if Z.size else y
            recursive += regime_loglik(*regime_covariances(errors, split), self.regime_nobs)
        chain = " → ".join(self.names[place] for place in places)
        words = f"the ordering {chain} is right", "one of the ordering's zeros is false"
        return chi2_test(
            "LR test of a recursive ordering",
            *words,
            2 * (self.loglik - recursive),
            size * (size - 1) // 2,
        )

    @property
    def _fitted(self) -> FittedVAR:
        return as_fitted(self.model, "A change of variance")

    def _headline(self) -> str:
        assert isinstance(self.scheme, Heteroskedasticity)
        ratios = ", ".join(fixed(each) for each in self.relative_variances)
        return (
            f"Structural VAR identified by {self.description}. Relative variances: {ratios}. "
            f"Impact matrix in regime {self.scheme.regime}:"
        )


@dataclass(eq=False)
class Heteroskedasticity(Scheme):
    """The shocks' variances change at `date`, each by its own factor, and their effects do not.

    "ml" re-estimates the coefficients by maximum likelihood; "two_step" keeps the model's. Shocks
    have unit variance in `regime` 1 or 2, which responses, shares and scenarios then describe.
    They are numbered by relative variance, and each raises the first variable: the data find
    the shocks, but cannot name them.
    """

    date: Date
    method: str = "ml"
    _: KW_ONLY
    regime: int = 1
    shock_names: Sequence[checks.Name] | None = None

    def __post_init__(self) -> None:
        checks.one_of(self.method, "method", ["ml", "two_step"])
        checks.one_of(self.regime, "regime", [1, 2])

    def _identify(self, model: VARProcess) -> HeteroskedasticSVAR:
        from scipy.optimize import linear_sum_assignment

        model = as_estimate(model, "Identification by heteroskedasticity")
        split, size = model._fitted_dates.locate(self.date), len(model.names)
        counts, needed = (split, model.nobs - split), shortest_regime(model)
        if min(counts) < needed:
            raise IdentificationError(
                f"A regime is too short: they have {counts[0]} and {counts[1]} observations, and "
                f"each needs {needed}. Choose a date nearer the middle, or fewer lags."
            )
        if self.method == "ml":
            model = TwoRegimeVAR(as_least_squares(model, 'method="ml"'), split)
        impact, ratios = self._axes(model.residuals.to_numpy(), split)
        if (np.abs(np.diff(np.log(ratios))) < 1e-6).any():
            raise IdentificationError(
                "Two relative variances are equal, so their shocks cannot be told apart."
            )
        numbered = [_ordinal(number + 1) for number in range(size)]
        sizes = np.abs(impact) / np.linalg.norm(impact, axis=1, keepdims=True)
        svar = HeteroskedasticSVAR(
            model,
            self,
            impact * np.where(impact[0] < 0, -1, 1),
            checks.distinct_names(
                numbered if self.shock_names is None else self.shock_names, size, "shock_names"
            ),
            f"a change of variances in {model.residuals.index[split]}",
            tuple(linear_sum_assignment(sizes.T, maximize=True)[1].tolist()),
            relative_variances=ratios,
            regime_nobs=counts,
        )
        if len(close := svar.distinctness.query("pvalue > 0.05")):
            notify(
                "Some relative variances are too close to tell apart "
                f"({'; '.join(close.index)}), so those shocks may be mixtures of each other."
            )
        return svar

    def _axes(self, residuals: Array, split: int) -> tuple[Array, Array]:
        impact, ratios = common_axes(*regime_covariances(residuals, split))
        return impact * np.sqrt(ratios[..., None, :]) ** (self.regime - 1), ratios

    def _regime_starts(self, svar: StructuralVAR) -> tuple[int, ...]:
        assert isinstance(svar, HeteroskedasticSVAR)
        return svar.regime_nobs[:1]

    def _bootstrap_impacts(self, svar: StructuralVAR, replicas: Replicas) -> Array:
        """A draw's shocks take the places and signs of the estimate's that they resemble."""
        from scipy.optimize import linear_sum_assignment

        assert isinstance(svar, HeteroskedasticSVAR)
        fits, terms = replicas.uncorrected or replicas.parameters, svar._fitted.terms.values
        impacts = np.empty(fits.sigma.shape)
        for part in chunks(len(fits), replicas.samples[0].size * (svar.model.lags + 1)):
            residuals = residuals_of(fits[part], replicas.samples[part], terms)
            impacts[part] = self._axes(residuals, svar.regime_nobs[0])[0]
        spread = np.linalg.norm(svar.impact, axis=1, keepdims=True)
        likeness = np.linalg.inv(svar.impact / spread) @ (impacts / spread)
        likeness /= np.linalg.norm(likeness, axis=-2, keepdims=True)
        for draw, each in enumerate(likeness):
            ours, theirs = linear_sum_assignment(np.abs(each), maximize=True)
            impacts[draw] = impacts[draw][:, theirs] * np.sign(each[ours, theirs])
        return impacts

    def _impacts(self, svar: StructuralVAR, draws: Parameters) -> Array:
        raise VarteachError("These shocks are found from two covariances, and a draw has only one.")

    def _check_bootstrap(self, method: str) -> None:
        if method == "wild":
            raise VarteachError(
                "The wild bootstrap leaves both regimes' covariances almost as they were, so "
                'these bands would be far too narrow. Use method="residual" or "block".'
            )

    def _check_delta(self) -> None:
        raise VarteachError(
            "vt.Delta() assumes one Σ. Use vt.Bootstrap(), which keeps the regimes."
        )
