"""Variables on a circle, with an arrow for each significant link."""

from collections.abc import Sequence

import numpy as np

from varteach.plots import style
from varteach.plots.marks import Arrow, Mark, Text
from varteach.plots.scene import Chart


def network_chart(
    pvalues: np.ndarray,
    names: Sequence[str],
    places: Sequence[str] | None = None,
    significance: float = 0.05,
) -> Chart:
    """Draw `pvalues`, [effect, cause]. `places` lists every seat on the circle, taken or not."""
    seats = list(places or names)
    angles = np.pi / 2 - 2 * np.pi * np.arange(len(seats)) / len(seats)
    spots = dict(zip(seats, np.column_stack([np.cos(angles), np.sin(angles)]), strict=True))
    marks: list[Mark] = []
    for effect, cause in np.argwhere(np.nan_to_num(pvalues, nan=1) < significance):
        tail, head = spots[names[cause]], spots[names[effect]]
        along = (head - tail) / np.linalg.norm(head - tail)
        aside = 0.045 * np.array(
            [along[1], -along[0]]
        )  # so that a two-way link shows as two arrows
        marks.append(
            Arrow(
                tuple(tail + 0.2 * along + aside),
                tuple(head - 0.2 * along + aside),
                color=style.color(seats.index(names[cause])),
                width=3.2 if pvalues[effect, cause] < significance / 10 else 1.4,
            )
        )
    for name, (x, y) in spots.items():
        color = style.INK if name in names else style.FAINT
        marks.append(
            Text(1.14 * x, 1.02 * y, name, color=color, bold=name in names, room=(1.0, 0.3))
        )
    return Chart(
        marks,
        title=f"Helps to forecast: thin p < {significance:g}, thick p < {significance / 10:g}",
        xlim=(-1.55, 1.55),
        ylim=(-1.2, 1.2),
        xticks="none",
        yticks="none",
        frame=False,
    )
