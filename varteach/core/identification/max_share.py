"""The one shock that explains most of a variable's forecast-error variance."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

import numpy as np

from varteach.core.basics import checks, limits
from varteach.core.basics.arrays import Array, transpose
from varteach.core.basics.errors import IdentificationError
from varteach.core.basics.reporting import notify
from varteach.core.process.dynamics import impulse_responses
from varteach.core.process.parameters import Parameters
from varteach.core.process.var import VARProcess, require_finite
from varteach.core.structural.scheme import Scheme
from varteach.core.structural.svar import StructuralVAR

OBJECTIVES = ["share", "summed_variances", "summed_shares"]


@dataclass(eq=False, repr=False, kw_only=True)
class MaxShareSVAR(StructuralVAR):
    """`share` is the shock's part of the target's variance at the last step.

    With `cumulate` that is the variance of the level, whereas `.fevd()` is of the growth rate.
    """

    share: float


@dataclass(eq=False)
class MaxShare(Scheme):
    """Find the shock with the largest share of `target`'s variance, `steps` ahead.

    A shock chol(Σ) q explains q′Wq of that variance, so q is the leading eigenvector of W
    (Francis, Owyang, Roush and DiCecio 2014). `cumulate` takes the level of a growth rate.
    `objective="summed_variances"` adds W over steps 1 … `steps` (Uhlig 2004), and "summed_shares"
    adds the shares; with `zero_impact`, that is Barsky and Sims's (2011) news shock.
    The shock raises the target at the last step.
    """

    target: checks.Name
    steps: int = 20
    cumulate: bool = False
    _: KW_ONLY
    objective: str = "share"
    zero_impact: bool = False
    shock_name: str | None = None

    def __post_init__(self) -> None:
        checks.whole_number(self.steps, "steps", 1, limits.MAX_HORIZON)
        checks.flag(self.cumulate, "cumulate")
        checks.flag(self.zero_impact, "zero_impact")
        checks.one_of(self.objective, "objective", OBJECTIVES)

    def _solve(self, parameters: Parameters, target: int) -> tuple[Array, Array, Array]:
        """Return the shock's column, its share from each horizon, and W's scaled eigenvalues."""
        root = np.linalg.cholesky(parameters.sigma)
        r = require_finite(impulse_responses(parameters.coefs, root, self.steps - 1))[
            ..., target, :
        ]
        r = r.cumsum(axis=-2) if self.cumulate else r
        # Horizon h counts towards every later step, each with that step's weight.
        variances = (r**2).sum(axis=-1).cumsum(axis=-1)
        by_step = {
            "share": np.arange(self.steps) == self.steps - 1,
            "summed_variances": np.ones(self.steps),
            "summed_shares": 1 / variances,
        }[self.objective]
        weights = by_step[..., ::-1].cumsum(axis=-1)[..., ::-1, None]
        W = transpose(r) @ (weights * r)
        W = W / np.trace(W, axis1=-2, axis2=-1)[..., None, None]
        if self.zero_impact:
            impact = r[..., :1, :] / np.sqrt(variances[..., :1, None])
            allowed = np.eye(root.shape[-1]) - transpose(impact) @ impact
            W = allowed @ W @ allowed
        values, vectors = np.linalg.eigh(W)
        q = vectors[..., -1:]
        q = q * np.where(r[..., -1:, :] @ q < 0, -1, 1)
        column = root @ q
        if self.zero_impact:
            column[..., target, :] = 0
        return column, (r @ q)[..., 0] ** 2 / variances[..., -1:], values

    def _identify(self, model: VARProcess) -> MaxShareSVAR:
        target = checks.position(self.target, model.names)
        impact, parts, values = self._solve(model.parameters, target)
        name, runner_up = model.names[target], values[-2] if len(values) > 1 else 0
        if values[-1] - runner_up < 1e-10:
            raise IdentificationError(
                f"No one shock explains more of {name!r} than every other at these steps. "
                "Use more steps, or more variables."
            )
        if runner_up > 0.8 * values[-1]:
            notify(
                f"A second shock explains nearly as much of {name!r} as the first, so a small "
                "change in the data could turn this one into a mixture of the two."
            )
        shock = (
            name + " news" * bool(self.zero_impact) if self.shock_name is None else self.shock_name
        )
        return MaxShareSVAR(
            model,
            self,
            impact,
            (checks.as_name(shock),),
            self._description(name),
            (target,),
            share=float(parts.sum()),
        )

    def _description(self, name: str) -> str:
        target = f"cumulated {name}" if self.cumulate else name
        aim = {
            "share": f"share of {target} at step",
            "summed_variances": f"summed variance of {target} over steps 1 to",
            "summed_shares": f"summed share of {target} over steps 1 to",
        }[self.objective]
        return f"the largest {aim} {self.steps}" + ", with no impact on it" * bool(self.zero_impact)

    def _impacts(self, svar: StructuralVAR, draws: Parameters) -> Array:
        impacts = self._solve(draws, checks.position(self.target, svar.names))[0]
        # A response that is near zero at the last step would flip draws at random.
        likeness = np.linalg.solve(svar.model.sigma, svar.impact).T @ impacts
        return impacts * np.where(likeness < 0, -1, 1)
