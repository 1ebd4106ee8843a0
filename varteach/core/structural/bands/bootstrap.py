"""Bootstrap bands."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from varteach.core.basics import checks, limits
from varteach.core.basics.arrays import Array, Seed, chunks, gather
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.estimate import (
    Limits,
    central_limits,
)
from varteach.core.basics.reporting import notify, track
from varteach.core.estimation.bias import less_bias, with_coefs
from varteach.core.estimation.fitted import FittedVAR, as_fitted
from varteach.core.estimation.resampling import (
    RESAMPLING,
    Replicas,
    rebuild_samples,
    resample_by_regime,
)
from varteach.core.process.parameters import Parameters
from varteach.core.process.var import require_finite
from varteach.core.structural.summary import Bands, Statistic
from varteach.core.structural.svar import StructuralVAR, report_unsolved, solved_draws


@dataclass(eq=False)
class Bootstrap(Bands):
    """Resample the residuals, rebuild the data, refit and re-identify.

    `method`: "residual" draws dates at random (Runkle 1987); "wild" flips each date's sign
    (Gonçalves and Kilian 2004); "block" draws runs of `block_length` dates (Brüggemann, Jentsch
    and Trenkler 2016). `interval`: the draws' "percentile", or "hall", which reflects them in the
    estimate. `bias_corrected` is Kilian's (1998) method; it moves the bands, not the estimate.
    """

    draws: int = 1000
    seed: Seed = None
    _: KW_ONLY
    method: str = "residual"
    interval: str = "percentile"
    bias_corrected: bool = False
    block_length: int | None = None

    def __post_init__(self) -> None:
        checks.whole_number(self.draws, "draws", 2, limits.MAX_DRAWS)
        checks.generator(self.seed)
        checks.one_of(self.method, "method", RESAMPLING)
        checks.one_of(self.interval, "interval", ["percentile", "hall"])
        if self.block_length is not None:
            checks.whole_number(self.block_length, "block_length", 1, limits.MAX_ROWS)
            if self.method != "block":
                raise VarteachError('block_length applies only with method="block".')
        if checks.flag(self.bias_corrected, "bias_corrected") and self.interval == "hall":
            raise VarteachError(
                "Hall's interval would correct the bias a second time. Choose one of the two."
            )

    def _chunks(self, model: FittedVAR) -> list[slice]:
        return chunks(self.draws, 3 * model.nobs * len(model.names) + model.coefs.size)

    def _refits(
        self, model: FittedVAR, truth: Parameters, rng: np.random.Generator, starts: Sequence[int]
    ) -> Iterator[Replicas]:
        residuals = model.residuals.to_numpy()
        for part in track(self._chunks(model), "Bootstrap"):
            innovations, rows = resample_by_regime(
                residuals, starts, part.stop - part.start, self.method, self.block_length, rng
            )
            samples = rebuild_samples(model, truth, innovations)
            try:
                yield Replicas(model.refit(samples), samples, rows)
            except np.linalg.LinAlgError:
                raise VarteachError(
                    "A bootstrap sample could not be refitted: the sample is too short, or the VAR "
                    "too explosive, to resample. Use fewer lags or more data."
                ) from None

    def _replicas(self, model: FittedVAR) -> Iterator[Replicas]:
        """Yield the draws in chunks. They depend on the model alone, so they serve any scheme."""
        return self._replicas_by_regime(model, ())

    def _replicas_by_regime(self, model: FittedVAR, starts: Sequence[int]) -> Iterator[Replicas]:
        """Keep each residual in its regime; new ones begin at the rows `starts`."""
        rng = checks.generator(self.seed)
        corrects = self.bias_corrected and model._cointegration().rank == len(model.names)
        if self.bias_corrected and not corrects:
            notify("A VECM's unit roots are imposed, so these bands are not bias-corrected.")
        if not corrects:
            yield from self._refits(model, model.parameters, rng, starts)
            return
        total = sum(
            each.parameters.coefs.sum(axis=0)
            for each in self._refits(model, model.parameters, rng, starts)
        )
        bias = total / self.draws - model.coefs
        truth = with_coefs(model, less_bias(model.coefs[None], bias))[0]
        for each in self._refits(model, truth, rng, starts):
            corrected = with_coefs(
                model, less_bias(each.parameters.coefs, bias), each.parameters.sigma
            )
            yield Replicas(corrected, each.samples, each.rows, each.parameters)

    def _interval(
        self, svar: StructuralVAR, statistic: Statistic, values: Array, levels: list[float]
    ) -> Limits:
        model = as_fitted(svar.model, "The bootstrap")
        limits.check_size((self.draws, values.size), "The bootstrap", "Use fewer draws or periods.")
        svar.scheme._check_bootstrap(self.method)

        def results() -> Iterator[Array]:
            starts = svar.scheme._regime_starts(svar)
            for replicas in (
                self._replicas_by_regime(model, starts) if starts else self._replicas(model)
            ):
                try:
                    impacts = svar.scheme._bootstrap_impacts(svar, replicas)
                except np.linalg.LinAlgError:
                    raise VarteachError(
                        "A bootstrap sample had a singular covariance: the sample is too short to "
                        "resample. Use fewer lags or more data."
                    ) from None
                solved = np.flatnonzero(solved_draws(impacts))
                for part in chunks(len(solved), values.size):
                    yield statistic(replicas.parameters[solved[part]], impacts[solved[part]])

        draws = gather(results(), self.draws)
        report_unsolved(len(draws), self.draws, "bootstrap")
        found = central_limits(draws, levels)
        require_finite(np.array(found[levels[0]]))
        if self.interval == "hall":
            return {
                level: (2 * values - up, 2 * values - low) for level, (low, up) in found.items()
            }
        return found
