"""Chapter 03: a series is the sum of its past surprises."""

import numpy as np

from varteach.core.basics.text import counted, significant
from varteach.core.basics.units import axis_label, change_unit
from varteach.core.estimation.fitted import FittedVAR, as_fitted
from varteach.core.estimation.wold import Rebuilt
from varteach.panels.machinery import controls, examples
from varteach.panels.machinery.base import Panel, Settings
from varteach.panels.machinery.equations import (
    block,
    number,
    symbol,
    total,
)
from varteach.panels.machinery.timeline import Timeline
from varteach.panels.machinery.user_inputs import given
from varteach.plots import Bars, Chart, Line, Points, Rule, Scene, Span, style
from varteach.plots.scene import Handle

MOST = 40


class WoldPanel(Panel):
    """Rebuild the data from the latest few innovations, and see the sum term by term at
    one date.
    """

    def __init__(self, model: FittedVAR | None = None) -> None:
        source = given("model", model, examples.LABOUR_MODEL)
        self.model = as_fitted(source.value, "The Wold panel")
        self._dates, first = (
            Timeline(self.model.residuals.index),
            self.model.data.iloc[self.model.lags :, 0],
        )
        sliders = {
            "innovations": controls.slider("innovations", 1, 0, MOST),
            "date": self._dates.slider("date", int(first.argmax())),
            "variable": controls.choice("variable", self.model.names),
        }
        super().__init__(sliders, given=[source])

    def script(self, settings: Settings) -> str:
        return f"result = vt.rebuild(model, innovations={settings['innovations']})"

    def _place(self, settings: Settings) -> tuple[int, int]:
        return self._dates.row(settings["date"]), self.model.names.index(settings["variable"])

    def _dragged(self, handle: str, x: float, y: float, start: Settings) -> Settings:
        return {"date": self._dates.values[self._dates.nearest(x)]}

    def _terms(self, row: int, column: int) -> np.ndarray:
        """Return Φ_h u_{t−h} for one variable, from h = 0."""
        ages = np.arange(min(MOST, row + 1))
        weights = self.remember("weights", lambda: self.model.wold(MOST))[ages, column]
        return (weights * self.model.residuals.to_numpy()[row - ages]).sum(axis=1)

    def draw(self, result: Rebuilt, settings: Settings) -> Scene:
        (row, column), used, name = (
            self._place(settings),
            settings["innovations"],
            settings["variable"],
        )
        x, ticks, unit = self._dates.x, self._dates.ticks, self.model.units[column]
        whole = [
            Span(x[max(row - used + 1, 0)] if used else x[row], x[row], color=style.BLUE),
            Line(
                x,
                result.baseline[:, column],
                color=style.GREY,
                width=1.2,
                style="dotted",
                label="baseline",
            ),
            Line(x, result.data[:, column], color=style.INK, width=1.2, label="data"),
            Line(x, result.values[:, column], label="rebuilt"),
            Rule(x=x[row], color=style.BLUE),
            Points([x[row]], [result.values[row, column]], size=8, reading=""),
        ]
        terms = self._terms(row, column)
        ages = np.arange(len(terms))
        sums, gap = np.cumsum(terms), result.data[row, column] - result.baseline[row, column]
        # Each bar starts where the last one ended, so the staircase climbs to the data.
        steps = [
            Rule(y=0, style="dotted"),
            Rule(y=gap, color=style.INK, width=1.2),
            Bars(
                ages,
                terms,
                bottom=sums - terms,
                colors=[style.BLUE if age < used else style.FAINT for age in ages],
                reading="this term",
            ),
        ]
        handle = Handle("date", x[row], hint="Drag the date along the chart.")
        return Scene(
            [
                [Chart(whole, ylabel=axis_label(name, unit), xticks=ticks, handles=[handle])],
                [
                    Chart(
                        steps,
                        title=(
                            f"{settings['date']}: each bar adds one term Φₕ uₜ₋ₕ, from the "
                            "baseline to the data"
                        ),
                        xlabel=f"age h of the innovation ({self.model.period}s)",
                        ylabel=axis_label("above baseline", change_unit(unit)),
                        xlim=(-1, MOST),
                        xticks="integer",
                    )
                ],
            ],
            dates=self._dates.names,
        )

    def _beside(self, result: Rebuilt, settings: Settings) -> str:
        (row, column), used = self._place(settings), settings["innovations"]
        weighted = [f"Φ<sub>{age}</sub> {symbol('u', age)}" for age in range(used)]
        formula = total(
            ["baseline", *(weighted if used < 5 else [*weighted[:2], "…", weighted[-1]])]
        )
        parts = [result.baseline[row, column], *self._terms(row, column)[:used]]
        numbers = total([(part, "") for part in parts], 12)
        return block(
            f"{settings['variable']} in {settings['date']}, rebuilt",
            formula,
            f"= {numbers}",
            f"= <b>{number(result.values[row, column])}</b>",
        )

    def describe(self, result: Rebuilt, settings: Settings) -> str:
        row, column = self._place(settings)
        latest = counted(result.innovations, "innovation").removeprefix("1 ")
        return (
            f"With the latest {latest} at each date, "
            f"{result.explained[column]:.0%} of the variation "
            f"in {settings['variable']} is rebuilt. In {settings['date']} the baseline is "
            f"{significant(result.baseline[row, column], 3)}, "
            f"the rebuilt value {significant(result.values[row, column], 3)} and the data "
            f"{significant(result.data[row, column], 3)}."
        )
