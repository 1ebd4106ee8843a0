"""The residual bootstrap (Runkle 1987)."""

from collections.abc import Iterator
from dataclasses import dataclass

from varteach.core import checks, limits
from varteach.core.arrays import Array, Seed, chunks, gather, quantiles
from varteach.core.bands.replicas import Replicas, rebuild_samples
from varteach.core.reduced.fitted import FittedVAR, as_fitted
from varteach.core.reporting import track
from varteach.core.structural.summary import Bands, Statistic, tails
from varteach.core.structural.svar import StructuralVAR, report_unsolved, solved_draws


@dataclass(eq=False)
class Bootstrap(Bands):
    """Resample the residuals, rebuild the data, refit and re-identify; report percentiles."""

    draws: int = 1000
    seed: Seed = None

    def __post_init__(self) -> None:
        checks.whole_number(self.draws, "draws", 2, limits.MAX_DRAWS)
        checks.generator(self.seed)

    def _replicas(self, model: FittedVAR) -> Iterator[Replicas]:
        """Yield the draws in chunks. They depend on the model alone, so they serve any scheme."""
        rng = checks.generator(self.seed)
        residuals = model.residuals.to_numpy()
        # Without a constant the residuals' mean is not zero, and would act as a drift.
        centred = residuals - residuals.mean(axis=0)
        numbers_each = residuals.size * (model.lags + 1)
        for part in track(chunks(self.draws, numbers_each), "Bootstrap"):
            rows = rng.integers(model.nobs, size=(part.stop - part.start, model.nobs))
            samples = rebuild_samples(model, model.parameters, centred.take(rows, axis=0))
            yield Replicas(model.refit(samples), samples, rows)

    def _interval(
        self, svar: StructuralVAR, statistic: Statistic, values: Array, level: float
    ) -> tuple[Array, Array]:
        model = as_fitted(svar.model, "The bootstrap")
        limits.check_size((self.draws, values.size), "The bootstrap", "Use fewer draws or periods.")

        def results() -> Iterator[Array]:
            for replicas in self._replicas(model):
                impacts = svar.scheme._bootstrap_impacts(svar, replicas)
                solved = solved_draws(impacts)
                yield statistic(replicas.parameters[solved], impacts[solved])

        draws = gather(results(), self.draws)
        report_unsolved(len(draws), self.draws, "bootstrap")
        lower, upper = quantiles(draws, tails(level))
        return lower, upper
