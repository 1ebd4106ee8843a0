"""Chapter 20: what do the horizon and the treatment of hours do to a technology shock?"""

from typing import Any

import numpy as np

from varteach.core.basics.text import fixed
from varteach.core.process.responses import Responses
from varteach.core.structural.svar import StructuralVAR
from varteach.panels.machinery import controls, models
from varteach.panels.machinery.base import Panel, Settings
from varteach.panels.machinery.user_inputs import given_data
from varteach.plots import Band, Chart, Line, Points, Rule, Scene, style
from varteach.plots.marks import Mark

HORIZON, DRAWS, LEVEL = 20, 200, 0.68
STEPS = [1, 4, 8, 12, 20, 40, 80, 200]
PERIODS = {"simulated": 288, "long": 50_000}
FIRST_SEED = 11  # a sample whose estimates are near the middle of their distributions
ANGLES = np.arange(-90, 91, 2)

US_DATA = """\
us = vt.load_dataset("us_productivity")
data = pd.DataFrame({
    "growth": 100 * np.log(us["productivity"]).diff(),
    "hours": 100 * np.log(us["hours"] / us["population"]),
}).loc["1948Q1":"2019Q4"]
"""

# Hours are stationary, only technology is permanent, and extra hours lower output per hour.
KNOWN_TRUTH = """\
S = np.array([[0.6, -0.4], [0.3, 0.8]])
economy = vt.VARProcess([[0, 0.025], [0, 0.95]], S @ S.T, names=["growth", "hours"])
truth = vt.identify(economy, vt.KnownImpact(S))
"""


class MaxSharePanel(Panel):
    """Max-share beside the long-run scheme. Give it two columns: a growth rate, then a level."""

    def __init__(self, data: Any = None) -> None:
        self._built_in = data is None
        given = [] if data is None else [given_data(data, US_DATA)]
        self.names = list(given[0].value.columns) if given else ["growth", "hours"]
        models.require_variables(tuple(self.names), 2, 2)
        self._target = "productivity" if data is None else f"level of {self.names[0]}"
        treatments = {"in levels": "level", "differenced": "difference"}
        sliders = {
            "steps": controls.stops("horizon H", STEPS, 40),
            "hours": controls.choice(self.names[1], treatments),
        }
        if given:
            rows = len(given[0].value) - 1
            most = max(1, models.most_lags((rows, 2), 1, 8))
            sliders["lags"] = controls.slider("lags", min(4, most), 1, most)
        else:
            sources = {"United States": "us", "simulated": "simulated", "simulated, long": "long"}
            sliders["data"] = controls.choice("data", sources)
            sliders["seed"] = controls.Redraw("new sample")
            sliders["seed"].disabled = True
        super().__init__(sliders, given=given)

    def _follow(self, name: str) -> None:
        if name == "data":
            self.controls["seed"].disabled = self.controls["data"].value not in PERIODS

    def _model_code(self, settings: Settings) -> str:
        source, (first, second) = settings.get("data"), self.names
        code = US_DATA * (source == "us")
        if source in PERIODS:
            seed = FIRST_SEED + settings["seed"]
            code = f"{KNOWN_TRUTH}data = economy.simulate({PERIODS[source]}, seed={seed})\n"
        table = "data"
        if settings["hours"] == "difference":
            code += f"changes = pd.concat([data[{first!r}], data[{second!r}].diff()], axis=1)\n"
            table = "changes.iloc[1:]"
        return f"{code}model = vt.fit_var({table}, lags={settings.get('lags', 4)})\n"

    def _schemes_code(self, settings: Settings) -> str:
        return (
            f"{self._model_code(settings)}"
            "long_run = vt.identify(model, vt.LongRun()) if model.is_stable else None\n"
            f"scheme = vt.MaxShare({self.names[0]!r}, steps={settings['steps']}, cumulate=True)\n"
            "svar = vt.identify(model, scheme)\n"
        )

    def _cumulated(self, settings: Settings) -> list[str]:
        return self.names[: 2 if settings["hours"] == "difference" else 1]

    def script(self, settings: Settings) -> str:
        code, options = self._schemes_code(settings), ""
        if settings.get("data") != "long":
            code += f"bands = vt.Bootstrap({DRAWS}, seed=0, bias_corrected=True)\n"
            options = f", bands, level={LEVEL}"
        return f"{code}result = svar.irf({HORIZON}{options}, cumulate={self._cumulated(settings)})"

    def compute(self, settings: Settings) -> Responses:
        # The script's numbers, without refitting the bootstrap draws for each horizon.
        self.variables = self._run(self._schemes_code(settings))
        kept = self.remember(
            self._model_code(settings), lambda: models.KeptBootstrap(DRAWS, 0, bias_corrected=True)
        )
        bands = None if settings.get("data") == "long" else kept
        svar: StructuralVAR = self.variables["svar"]
        return svar.irf(HORIZON, bands, LEVEL, cumulate=self._cumulated(settings))

    def _rivals(self, settings: Settings) -> dict[str, np.ndarray]:
        """Return the levels' responses, [horizon, variable], to the other first shocks."""
        cumulated = {"long_run": self._cumulated(settings), "truth": self.names[:1]}
        return {
            name: svar.irf(HORIZON, cumulate=summed).values[:, :, 0]
            for name, summed in cumulated.items()
            if (svar := self.variables.get(name)) is not None
        }

    def draw(self, result: Responses, settings: Settings) -> Scene:
        horizons, rivals, charts = np.arange(HORIZON + 1), self._rivals(settings), []
        period = "quarters" if self._built_in else f"{result.period}s"
        for row, name in enumerate([self._target, self.names[1]]):
            marks: list[Mark] = [Rule(y=0)]
            for lower, upper in result.bands.values():
                edges = lower[:, row, 0], upper[:, row, 0]
                marks.append(Band(horizons, *edges, label=f"{LEVEL:.0%} band"))
            marks.append(Line(horizons, result.values[:, row, 0], label="max-share"))
            if "long_run" in rivals:
                path = rivals["long_run"][:, row]
                marks.append(
                    Line(horizons, path, color=style.VERMILION, style="dashed", label="long-run")
                )
            if "truth" in rivals:
                path = rivals["truth"][:, row]
                marks.append(Line(horizons, path, color=style.INK, style="dotted", label="truth"))
            charts.append(
                Chart(
                    marks,
                    title=f"Response of {name}",
                    xlabel=period,
                    ylabel="%" * self._built_in,
                    xticks="integer",
                )
            )
        return Scene([charts, [self._shares_chart(settings["steps"]), charts[1]]])

    def _shares_chart(self, steps: int) -> Chart:
        """Chart the share of every possible shock, chol(Σ) (cos ω, sin ω)′, against ω."""
        model = self.variables["model"]
        root = np.linalg.cholesky(model.sigma)
        rows = (model.wold(steps - 1) @ root)[:, 0].cumsum(axis=0)

        def share(degrees: np.ndarray) -> np.ndarray:
            q = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
            return np.asarray(((rows @ q) ** 2).sum(axis=0) / (rows**2).sum())

        marks: list[Mark] = [Line(ANGLES, share(ANGLES), color=style.GREY, reading="share")]
        for name, color, size in [("long_run", style.VERMILION, 12), ("svar", style.BLUE, 8)]:
            if (svar := self.variables[name]) is not None:
                q = np.linalg.solve(root, svar.impact[:, :1])
                angle = (np.degrees(np.arctan2(q[1], q[0])) + 90) % 180 - 90
                marks.append(Points(angle, share(angle), color=color, size=size, reading=""))
        return Chart(
            marks,
            title="Each shock's share at step H",
            xlabel="angle ω (degrees)",
            xlim=(-90, 90),
            ylim=(0, 1.1),
            xticks={angle: str(angle).replace("-", "−") for angle in range(-90, 91, 45)},
            yticks="percent",
        )

    def describe(self, result: Responses, settings: Settings) -> str:
        rivals = {name: fixed(paths[0, 1]) for name, paths in self._rivals(settings).items()}
        target = self._target if self._built_in else f"the {self._target}"
        long_run = (
            f", and the long-run scheme's by {rivals['long_run']}."
            if "long_run" in rivals
            else ". The VAR is not stable, so the long-run scheme has no answer."
        )
        truth = f" The truth is {rivals['truth']}." if "truth" in rivals else ""
        return (
            f"The max-share shock explains {self.variables['svar'].share:.0%} of the "
            f"forecast-error variance of {target} at step {settings['steps']}. On impact it moves "
            f"{self.names[1]} by {fixed(result.values[0, 1, 0])}{long_run}{truth}"
        )
