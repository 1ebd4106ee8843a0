"""Chapter 19: two clouds of residuals, and the one pair of axes that fits both."""

import dataclasses

import ipywidgets as widgets
import numpy as np

from varteach.core.basics.arrays import Array
from varteach.core.basics.dates import Date
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.units import axis_label, change_unit
from varteach.core.estimation.fitted import FittedVAR, as_least_squares
from varteach.core.identification.heteroskedasticity import shortest_regime
from varteach.panels.machinery import controls, examples, models
from varteach.panels.machinery.base import Panel, Settings
from varteach.panels.machinery.equations import number
from varteach.panels.machinery.shock_arrows import dragged_angle, residual_notes
from varteach.panels.machinery.timeline import Timeline
from varteach.panels.machinery.user_inputs import given
from varteach.plots import Arrow, Band, Chart, Line, Points, Rule, Scene, style
from varteach.plots.marks import Mark
from varteach.plots.scene import Handle

SHOCKS = ("first", "second")
RELATIVE_VARIANCES = [0.1, 0.25, 0.4, 0.6, 1]
ECONOMY = """
impact = np.linalg.inv([[1, 0.8], [-0.5, 1]])
process = vt.VARProcess([[0.5, -0.2], [0.1, 0.7]], impact @ impact.T, names=["growth", "ff"])
truth = vt.identify(process, vt.KnownImpact(impact, shock_names=["growth", "policy"]))
"""


class VolatilityPanel(Panel):
    """Turn two shocks until they are uncorrelated both before and after a change in volatility.

    With no argument the economy is simulated. Give a two-variable `model` to see its residuals,
    split at `date` (by default the middle); a `date` alone splits US GDP and the funds rate.
    """

    def __init__(self, model: FittedVAR | None = None, date: Date | None = None) -> None:
        self._simulated = model is None and date is None
        sliders = {"angle": controls.slider("angle (°)", 0, -90, 90, 2)}
        if self._simulated:
            source = given("truth", None, ECONOMY)
            self._process = source.value.model
            sliders |= {
                "growth": controls.stops("λ of growth", RELATIVE_VARIANCES, 1),
                "policy": controls.stops("λ of policy", RELATIVE_VARIANCES, 0.25),
                "periods": controls.stops("dates in each", [50, 200, 800], 200),
                "seed": controls.Redraw("new sample"),
            }
        else:
            source = given("model", model, examples.GDP_AND_RATE_MODEL)
            self._process = as_least_squares(source.value, "The volatility panel")
            models.require_variables(self._process.names, 2, 2)
            sliders["date"] = _date_slider(self._process, date)
        super().__init__(sliders, given=[source])

    def _dragged(self, handle: str, x: float, y: float, start: Settings) -> Settings:
        root, second = self.variables["root"], handle.startswith("second")  # in either regime
        return {"angle": dragged_angle(self.controls["angle"], root, x, y, second)}

    def script(self, settings: Settings) -> str:
        date, sample = settings.get("date"), ""
        if self._simulated:
            date, ratios = settings["periods"], [settings["growth"], settings["policy"]]
            sample = (
                f"draws = np.random.default_rng({settings['seed']})"
                f".standard_normal(({2 * date}, 2))\n"
                f"shocks = draws * np.sqrt([[1, 1], {ratios}]).repeat({date}, axis=0)\n"
                f"data = truth.model.simulate({2 * date}, innovations=shocks @ truth.impact.T)\n"
                "model = vt.fit_var(data, lags=1)\n"
            )
        return (
            f"{sample}svar = vt.identify(model, vt.Heteroskedasticity({date!r}, 'two_step'))\n"
            "root = np.linalg.cholesky(svar.regime_covariances[0])\n"
            f"angle = np.radians({settings['angle']})\n"
            "S = root @ [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]\n"
            "# The shocks' covariance matrix after the break. Before it, it is I.\n"
            "result = np.linalg.inv(S) @ svar.regime_covariances[1] @ np.linalg.inv(S).T"
        )

    def draw(self, result: Array, settings: Settings) -> Scene:
        before, after = self._cloud(0, np.ones(2)), self._cloud(1, np.sqrt(np.diag(result)))
        curve = self._curve(result, settings["angle"])
        return Scene([[before, dataclasses.replace(after, ylabel="")], [curve] * 2], heights=[2, 1])

    def _cloud(self, regime: int, sizes: Array) -> Chart:
        """Chart one regime's residuals, with shocks whose standard deviations are `sizes`."""
        svar, arrows = self.variables["svar"], 2 * self.variables["S"] * sizes
        residuals, split = svar.model.residuals, svar.regime_nobs[0]
        u = (residuals.iloc[:split], residuals.iloc[split:])[regime]
        turn = np.linspace(0, 2 * np.pi, 91)
        circle = np.array([np.cos(turn), np.sin(turn)])
        ellipse = 2 * np.linalg.cholesky(svar.regime_covariances[regime]) @ circle
        notes = None if self._simulated else residual_notes(u)
        marks: list[Mark] = [
            Points(*u.to_numpy().T, color=style.GREY, size=3, alpha=0.45, notes=notes),
            Line(*ellipse, color=style.INK, width=1.2, label="data, 2 s.d.", reading=""),
            Line(*arrows @ circle, color=style.GREEN, style="dashed", label="model", reading=""),
        ]
        handles = []
        for n, name in enumerate(SHOCKS):
            if self._simulated:
                axis = np.outer(self.variables["truth"].impact[:, n], [-9, 9])
                true = Line(*axis, color=style.GREY, width=1, style="dotted", label="true axes")
                marks.insert(0, dataclasses.replace(true, reading=""))
            x, y = arrows[:, n].tolist()
            marks.append(
                Arrow((0, 0), (x, y), color=style.color(n), width=3, label=f"{name} shock")
            )
            handles.append(Handle(f"{name} {regime + 1}", x, y, hint="Drag the tip of an arrow."))
        reach = (2.7 if self._simulated else 3.8) * np.sqrt(np.diag(self._process.sigma))
        across, up = map(axis_label, svar.names, map(change_unit, self._process.units))
        when = f"{('before', 'after')[regime]} the break"
        if not self._simulated:
            when = f"{('before', 'from')[regime]} {residuals.index[split]}"
        return Chart(
            marks,
            title=f"Residuals {when}",
            xlabel=across,
            ylabel=up,
            xlim=(-reach[0], reach[0]),
            ylim=(-reach[1], reach[1]),
            handles=handles,
        )

    def _curve(self, result: Array, angle: float) -> Chart:
        """Chart the shocks' correlation in the second regime, at every angle."""
        angles = np.arange(-90, 91, 2)
        turn = np.radians(angles - angle)
        Q = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])
        curve = _correlation(np.einsum("ija,ik,kla->ajl", Q, result, Q))  # Q′ result Q
        # If the relative variances are equal, each regime's sample correlation is all there is.
        noise = 1.96 * np.sqrt(sum(1 / count for count in self.variables["svar"].regime_nobs))
        marks = [
            Band([-90, 90], [-noise] * 2, [noise] * 2, color=style.GREY, reading=""),
            Rule(y=0),
            Line(angles, curve, color=style.INK, reading="correlation"),
            Points([angle], [_correlation(result)], color=style.GREEN, size=10, reading=""),
        ]
        return Chart(
            marks,
            title="The shocks' correlation after the break (grey: chance, if the λ are equal)",
            xlabel="angle",
            xlim=(-92, 92),
            ylim=(-1, 1),
            xticks={x: _degrees(x) for x in range(-90, 91, 30)},
        )

    def _beside(self, result: Array, settings: Settings) -> str:
        impact = controls.matrix_html("S", self.variables["S"], self._process.names, SHOCKS)
        return impact + controls.matrix_html("Shocks' covariance after", result, SHOCKS, SHOCKS)

    def describe(self, result: Array, settings: Settings) -> str:
        svar = self.variables["svar"]
        cosine, sine = np.linalg.solve(self.variables["root"], svar.impact[:, 0])
        angle = round(np.degrees(np.arctan2(sine, cosine)) % 90)
        correlation = round(_correlation(result).item(), 2)
        (high, low), (x, y) = svar.relative_variances, svar.impact[:, 1]
        return (
            f"At {_degrees(settings['angle'])}, the shocks' correlation after the break is "
            f"{number(correlation)}. It is zero at {_degrees(angle - 90)} and "
            f"{_degrees(angle)}, where the relative variances are {number(high)} and "
            f"{number(low)}. The shock with the lower one moves {svar.names[0]} by "
            f"{number(x / y)} for each unit of {svar.names[1]}."
        )


def _degrees(angle: float) -> str:
    return f"{angle:g}°".replace("-", "−")


def _correlation(covariance: Array) -> Array:
    return covariance[..., 0, 1] / np.sqrt(covariance[..., 0, 0] * covariance[..., 1, 1])


def _date_slider(model: FittedVAR, date: Date | None) -> widgets.Widget:
    """Return a slider over the dates that leave both regimes long enough."""
    row = model.nobs // 2 if date is None else model._fitted_dates.locate(date)
    least = shortest_regime(model)
    if not least <= row <= model.nobs - least:
        raise VarteachError(
            f"A regime is too short: each needs {least} of the {model.nobs} observations. "
            "Choose a date nearer the middle, or fewer lags."
        )
    return Timeline(model.residuals.index).slider("break", row, slice(least, 1 - least))
