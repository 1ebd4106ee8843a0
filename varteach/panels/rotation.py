"""Chapter 09: every rotation of the shocks fits the data equally well."""

import numpy as np

from varteach.core.basics.text import fixed
from varteach.core.basics.units import amount, axis_label, change_unit
from varteach.core.estimation.fitted import FittedVAR, as_least_squares
from varteach.core.structural.svar import StructuralVAR
from varteach.panels.machinery import controls, examples, models
from varteach.panels.machinery.base import Panel, Settings
from varteach.panels.machinery.equations import (
    block,
    number,
    symbol,
    total,
)
from varteach.panels.machinery.shock_arrows import dragged_angle, residual_notes
from varteach.panels.machinery.user_inputs import given
from varteach.plots import Arrow, Chart, Line, Points, Rule, Scene, style
from varteach.plots.scene import Handle

HORIZON = 20


class RotationPanel(Panel):
    """Turn the two shocks of a two-variable model through an angle."""

    def __init__(self, model: FittedVAR | None = None) -> None:
        source = given("model", model, examples.GDP_AND_RATE_MODEL)
        self.model = as_least_squares(source.value, "The rotation panel")
        models.require_variables(self.model.names, 2, 2)
        self._notes = residual_notes(self.model.residuals)
        super().__init__({"angle": controls.slider("angle (°)", 0, -90, 90, 2)}, given=[source])

    def _dragged(self, handle: str, x: float, y: float, start: Settings) -> Settings:
        root = np.linalg.cholesky(self.model.sigma)
        return {"angle": dragged_angle(self.controls["angle"], root, x, y, handle == "second")}

    def script(self, settings: Settings) -> str:
        return (
            f"angle = np.radians({settings['angle']})\n"
            "Q = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])\n"
            "S = np.linalg.cholesky(model.sigma) @ Q\n"
            "result = vt.identify(model, vt.KnownImpact(S, shock_names=['first', 'second']))"
        )

    def draw(self, result: StructuralVAR, settings: Settings) -> Scene:
        S, u, theta = result.impact, self.model.residuals.to_numpy(), result.irf(HORIZON).values
        labels = [
            axis_label(name, change_unit(unit))
            for name, unit in zip(result.names, self.model.units, strict=True)
        ]
        turn, reach = np.linspace(0, 2 * np.pi, 91), 3.3 * np.sqrt(np.diag(self.model.sigma))
        cloud = Chart(
            [
                Rule(y=0, color=style.FAINT),
                Rule(x=0, color=style.FAINT),
                Points(*u.T, color=style.GREY, size=4, alpha=0.5, notes=self._notes),
                Line(
                    *(2 * S @ [np.cos(turn), np.sin(turn)]),
                    color=style.INK,
                    width=1.2,
                    label="2 s.d., from S S′",
                ),
                *(
                    Arrow(
                        (0, 0),
                        tuple(2 * S[:, n]),
                        color=style.color(n),
                        width=3,
                        label=f"{name} shock",
                    )
                    for n, name in enumerate(result.shock_names)
                ),
            ],
            title="Residuals, and shocks of 2 s.d.",
            xlabel=labels[0],
            ylabel=labels[1],
            xlim=(-reach[0], reach[0]),
            ylim=(-reach[1], reach[1]),
            handles=[
                Handle(name, *head, hint="Drag the tip of an arrow.")
                for name, head in zip(result.shock_names, (2 * S.T).tolist(), strict=True)
            ],
        )
        x, widest = np.arange(HORIZON + 1), 1.1 * np.linalg.norm(theta, axis=2).max(axis=0)
        responses = [
            Chart(
                [
                    Rule(y=0),
                    *(
                        Line(x, theta[:, row, n], color=style.color(n), label=f"{name} shock")
                        for n, name in enumerate(result.shock_names)
                    ),
                ],
                title="Responses" * (row == 0),
                xlabel=f"{self.model.period}s" * (row == 1),
                ylabel=labels[row],
                ylim=(-widest[row], widest[row]),
                xticks="integer",
            )
            for row in range(2)
        ]
        return Scene([[cloud, responses[0]], [cloud, responses[1]]], widths=[3, 2])

    def _beside(self, result: StructuralVAR, settings: Settings) -> str:
        S, names = result.impact, result.names
        moving = controls.matrix_html(
            "S moves", S, names, result.shock_names, abs(S) < 1e-11 * abs(S).max(axis=1)[:, None]
        )
        still = controls.matrix_html("S S′ does not", S @ S.T, names, names)
        shocks = [symbol(name) for name in result.shock_names]
        lines = [
            f"{symbol(f'u({name})')} = {total(zip(row, shocks, strict=True))}"
            for name, row in zip(names, S, strict=True)
        ]
        fit = controls.note(number(result.loglik), "Log-likelihood")
        return block("Residuals from shocks", *lines) + moving + still + fit

    def describe(self, result: StructuralVAR, settings: Settings) -> str:
        effects = " and ".join(
            f"{name} by {amount(effect, change_unit(unit))}"
            for name, effect, unit in zip(
                result.names, result.impact[:, 1], self.model.units, strict=True
            )
        )
        return (
            f"At {settings['angle']}°, the second shock moves {effects} on impact. "
            f"The log-likelihood is {fixed(result.loglik)}."
        )
