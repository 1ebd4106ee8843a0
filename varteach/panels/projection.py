"""Chapter 18: local projections against a VAR, in a thousand samples."""

import numpy as np

from varteach.core.basics.text import significant
from varteach.core.process.var import VARProcess, as_process
from varteach.core.structural.projection_experiment import ProjectionExperiment
from varteach.panels.machinery import controls, models
from varteach.panels.machinery.base import Panel, Settings
from varteach.panels.machinery.equations import Term, block, lag_terms, symbol, total
from varteach.panels.machinery.user_inputs import given
from varteach.plots import Scene

SAMPLES, HORIZON, DELAY = 1000, 12, 6
EXAMPLE = """
A = [[0.8, 0], [0.3, 0.6]]
process = vt.VARProcess(A, [[1, 0.6], [0.6, 1]], names=["spending", "output"])
"""


class ProjectionPanel(Panel):
    """Estimate the last variable's response to the first shock of `process`, by both methods.

    Two effects that come six periods late make a short VAR wrong: of the first innovation on the
    last variable, and of the last on the first. Both are in standard deviations.
    """

    def __init__(self, process: VARProcess | None = None) -> None:
        source = given("process", process, EXAMPLE)
        self._process = as_process(source.value, "process")
        models.require_variables(self._process.names, 2, 3)
        sliders = {
            "lags": controls.stops("lags", [1, 2, 4, 6, 8]),
            "periods": controls.stops("observations", [100, 200, 400], 200),
            "effect": controls.stops("late effect", [0.0, 0.1, 0.2, 0.4]),
            "feedback": controls.stops("late feedback", [0.0, 0.4, 0.8]),
        }
        super().__init__(sliders, given=[source])

    def script(self, settings: Settings) -> str:
        size = len(self._process.names)
        first, last = np.sqrt(np.diag(self._process.sigma))[[0, -1]]
        effect, feedback = settings["effect"] * last / first, settings["feedback"] * first / last
        return (
            f"ma = np.zeros(({DELAY}, {size}, {size}))\n"
            f"ma[-1, -1, 0], ma[-1, 0, -1] = {effect:.4g}, {feedback:.4g}  # effect, feedback\n"
            "truth = vt.VARMAProcess(process.coefs, ma, process.sigma, process.names)\n"
            f"result = vt.projection_experiment(truth, {settings['lags']}, {settings['periods']}, "
            f"{HORIZON}, samples={SAMPLES}, seed=0)"
        )

    def draw(self, result: ProjectionExperiment, settings: Settings) -> Scene:
        return result._scene()

    def _beside(self, result: ProjectionExperiment, settings: Settings) -> str:
        names, late = self._process.names, self.variables["ma"][-1]

        def equation(row: int, other: int) -> str:
            past = total(lag_terms(self._process, row), 4)
            news: list[Term | str] = [
                symbol(f"u({names[row]})"),
                (late[row, other], symbol(f"u({names[other]})", DELAY)),
            ]
            return f"{symbol(names[row])} = {past} + {total(news)}"

        return block("The truth", equation(0, -1), equation(-1, 0))

    def describe(self, result: ProjectionExperiment, settings: Settings) -> str:
        at, true = result.to_frame().loc[DELAY], result.truth[DELAY]

        def verdict(method: str) -> str:
            mean, spread = true + at["bias", method], at["spread", method]
            return (
                f"mean {significant(mean)}, spread {significant(spread)}, RMSE "
                f"{significant(at['rmse', method])}, coverage {at['coverage', method]:.0%}"
            )

        return (
            f"At horizon {DELAY} the true response of {self._process.names[-1]} is "
            f"{significant(true)}. Projections: {verdict('projections')}. VAR: {verdict('VAR')}."
        )
