"""A chart with its place on the page, and its marks as outlines in the data's units."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from varteach.plots import marks as m
from varteach.plots import style
from varteach.plots.scene import Chart, Limits
from varteach.plots.typeset import Label


@dataclass(frozen=True)
class Frame:
    chart: Chart
    left: float
    bottom: float
    width: float
    height: float
    xlim: Limits
    ylim: Limits
    xticks: dict[float, Label]
    yticks: dict[float, Label]
    title: Label
    xlabel: Label
    ylabel: Label

    @property
    def xtick_height(self) -> float:
        return max((label.height for label in self.xticks.values()), default=0.0)

    @property
    def ytick_width(self) -> float:
        return max((label.width for label in self.yticks.values()), default=0.0)

    @property
    def stretch(self) -> tuple[float, float]:
        """Pixels per unit of x and of y."""
        return self.width / (self.xlim[1] - self.xlim[0]), self.height / (
            self.ylim[1] - self.ylim[0]
        )

    def pixel(self, x: float, y: float) -> tuple[float, float]:
        across, up = self.stretch
        return self.left + (x - self.xlim[0]) * across, self.bottom + (y - self.ylim[0]) * up

    def to_pixels(self) -> Affine2D:
        across, up = self.stretch
        return Affine2D.from_values(across, 0, 0, up, *self.pixel(0, 0))

    def lines(self, mark: m.Line | m.Rule | m.Arrow) -> list[tuple[m.Numbers, m.Numbers]]:
        """Return the x and y of each stroke in a mark."""
        if isinstance(mark, m.Rule):
            return [(self.xlim, [mark.y] * 2) if mark.x is None else ([mark.x] * 2, self.ylim)]
        if isinstance(mark, m.Arrow):
            neck = self._arrow_head(mark)[1:].mean(axis=0)
            return [([mark.tail[0], neck[0]], [mark.tail[1], neck[1]])]
        y = np.asarray(mark.y, dtype=float)
        return [(mark.x, column) for column in (y.T if y.ndim == 2 else [y])]

    def areas(self, mark: m.Band | m.Bars | m.Span | m.Arrow) -> list[tuple[Path, str]]:
        """Return each filled outline in a mark, with its colour."""
        if isinstance(mark, m.Band):
            x, lower, upper = np.broadcast_arrays(
                *map(np.asarray, (mark.x, mark.lower, mark.upper))
            )
            known = np.isfinite(lower) & np.isfinite(upper)
            x, lower, upper = x[known], lower[known], upper[known]
            ring = np.column_stack([np.r_[x, x[::-1]], np.r_[lower, upper[::-1]]])
            return [(_polygons(ring[None]), mark.color)] if len(x) else []
        if isinstance(mark, m.Arrow):
            return [(_polygons(self._arrow_head(mark)[None]), mark.color)]
        if isinstance(mark, m.Span):
            return [(_rectangles(mark.left, mark.right, *self.ylim), mark.color)]
        half = np.asarray(mark.width) / 2
        sides = np.broadcast_arrays(
            np.atleast_1d(mark.x - half),
            mark.x + half,
            mark.bottom,
            np.add(mark.bottom, mark.height),
        )
        if mark.colors is None:
            return [(_rectangles(*sides), mark.color)]
        colors = np.asarray(mark.colors)
        return [
            (_rectangles(*(side[colors == c] for side in sides)), c)
            for c in dict.fromkeys(mark.colors)
        ]

    def placed_text(self, mark: m.Text) -> tuple[Label, float, float]:
        """Return a text mark's label and the pixel at its centre, moved inside the chart."""
        label = Label(
            mark.text, style.TEXT_PIXELS * style.scale() * mark.scale, mark.color, mark.bold
        )
        room = (
            np.abs(np.multiply(mark.room, self.stretch)) if mark.room else (self.width, self.height)
        )
        shrink = min(1, room[0] / max(label.width, 1), room[1] / max(label.height, 1))
        label = Label(
            mark.text, max(math.floor(2 * label.size * shrink) / 2, 1), mark.color, mark.bold
        )
        x, y = self.pixel(mark.x, mark.y)
        if mark.relative:
            x, y = self.left + mark.x * self.width, self.bottom + mark.y * self.height
        half_width, half_height = label.width / 2, label.height / 2
        x += {"left": 1, "center": 0, "right": -1}[mark.align] * half_width
        y += {"bottom": 1, "center": 0, "top": -1}[mark.valign] * half_height
        x = min(max(x, self.left + half_width), self.left + self.width - half_width)
        return (
            label,
            x,
            min(max(y, self.bottom + half_height), self.bottom + self.height - half_height),
        )

    def _arrow_head(self, mark: m.Arrow) -> np.ndarray:
        along = np.subtract(mark.head, mark.tail) * self.stretch
        length = max(float(np.hypot(*along)), 1e-9)
        along = along * min((5 + 2.5 * mark.width) * style.scale(), length) / length
        across = 0.42 * np.array([-along[1], along[0]])
        return mark.head - np.array([0 * along, along + across, along - across]) / self.stretch


def dashes(mark: m.Line | m.Rule | m.Arrow) -> tuple[float, float] | None:
    """Return the lengths of a dash and a gap, in line widths."""
    return {"solid": None, "dashed": (3.5, 2.0), "dotted": (1.0, 1.6)}[mark.style]


def _rectangles(left: m.Numbers, right: m.Numbers, bottom: m.Numbers, top: m.Numbers) -> Path:
    corners = np.array([[left, bottom], [right, bottom], [right, top], [left, top]], dtype=float)
    rings = np.moveaxis(corners.reshape(4, 2, -1), -1, 0)
    return _polygons(rings[np.isfinite(rings).all(axis=(1, 2))])


def _polygons(rings: np.ndarray) -> Path:
    """Join closed outlines, [outline, corner, x or y], into one path."""
    closed = np.concatenate([rings, rings[:, :1]], axis=1)
    codes = np.full(closed.shape[:2], Path.LINETO)
    codes[:, 0], codes[:, -1] = Path.MOVETO, Path.CLOSEPOLY
    return Path(closed.reshape(-1, 2), codes.ravel())
