"""A test statistic against its distribution under the null."""

from typing import Any

import numpy as np
from scipy import stats

from varteach.plots import style
from varteach.plots.marks import Band, Bars, Line, Rule
from varteach.plots.scene import Chart, Scene


def hypothesis_scene(
    name: str, statistic: float, df: int | tuple[int, int] | None, pvalue: float
) -> Scene:
    """Draw the χ² or F density with its 5% tail; with no such density, the p-value against 5%."""
    if df is None:
        marks = [Bars([0], [pvalue], width=0.4), Rule(y=0.05, color=style.VERMILION, label="5%")]
        chart = Chart(marks, title=name, ylabel="p-value", xlim=(-1, 1), ylim=(0, 1), xticks="none")
        return Scene([[chart]], size=(420, 280))
    null: Any = stats.f(*df) if isinstance(df, tuple) else stats.chi2(df)
    x = np.linspace(null.ppf(0.002), null.ppf(0.9995), 300)
    x = x[null.pdf(x) < 4 * null.pdf(null.median())]
    tail = np.linspace(null.ppf(0.95), x[-1], 60)
    density = [
        Band(
            tail,
            0 * tail,
            null.pdf(tail),
            color=style.VERMILION,
            alpha=0.5,
            label="rejection at 5%",
        ),
        Line(x, null.pdf(x), label="under the null"),
        Rule(x=statistic, color=style.INK, width=2, style="dashed", label="statistic"),
    ]
    xlim = (0, 1.05 * max(x[-1], statistic))
    chart = Chart(density, title=name, xlabel="statistic", ylabel="density", xlim=xlim)
    return Scene([[chart]], size=(560, 280))
