"""Paint a layout with matplotlib's Agg renderer, without Axes.

A Figure spends most of its drawing time on ticks and text. Here each label is rendered once and
stamped thereafter, so a picture costs about the same whether or not its axes have changed.
"""

import io
import math
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from PIL import Image

from varteach.plots import marks as m
from varteach.plots import style
from varteach.plots.frame import Frame, dashes
from varteach.plots.layout import EDGE, GAP, Layout
from varteach.plots.typeset import LINE_HEIGHT, Label, font

DENSITY = 2  # image pixels per screen pixel, so that pictures are sharp on a dense screen
_LIFT = np.full((1, 2), np.nan)


def paint(layout: Layout) -> Image.Image:
    """Return the picture."""
    painter = _Painter(layout.size)
    for frame in layout.frames:
        painter.chart(frame)
    for entry in layout.legend:
        painter.chart(entry.key)
        painter.stamp(entry.label, entry.x, entry.y)
    painter.stamp(layout.caption, layout.size[0] / 2, EDGE + layout.caption.height / 2)
    pixels = np.asarray(painter.renderer.buffer_rgba())
    return Image.frombuffer("RGBX", pixels.shape[1::-1], pixels, "raw", "RGBX", 0, 1)


def as_jpeg(picture: Image.Image) -> bytes:
    """Encode for a live panel: several times sooner than PNG, and as clean at this density."""
    buffer = io.BytesIO()
    picture.save(buffer, "jpeg", quality=88)
    return buffer.getvalue()


def as_png(picture: Image.Image) -> bytes:
    """Encode for a saved notebook, with a palette that keeps the file small."""
    buffer = io.BytesIO()
    picture.convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(buffer, "png")
    return buffer.getvalue()


class _Painter:
    def __init__(self, size: tuple[int, int]) -> None:
        # At 72 dpi a point is a pixel.
        self.renderer: Any = RendererAgg(DENSITY * size[0], DENSITY * size[1], 72)
        np.asarray(self.renderer.buffer_rgba()).fill(255)

    def chart(self, frame: Frame) -> None:
        transform = frame.to_pixels().scale(DENSITY)
        (x0, x1), (y0, y1) = frame.xlim, frame.ylim
        if frame.chart.frame:
            grid = [point for y in frame.yticks for point in ([x0, y], [x1, y], [np.nan, np.nan])]
            self._stroke(np.reshape(grid, (-1, 2)), transform, self._pen(style.GRID, width=1))
            tick = 3 / frame.stretch[1]
            outline = [[x0, y1], [x0, y0], [x1, y0]]
            outline += [
                p for x in frame.xticks for p in ([np.nan, np.nan], [x, y0], [x, y0 - tick])
            ]
            self._stroke(np.array(outline), transform, self._pen(style.GREY, width=1))
        box = np.array([frame.left - 1, frame.bottom - 1, frame.width + 2, frame.height + 2])
        clip = Bbox.from_bounds(*(DENSITY * box))
        for mark in frame.chart.marks:
            if mark.alpha:
                self._mark(mark, frame, transform, clip)
        self._labels(frame)

    def stamp(self, label: Label, x: float, y: float, upright: bool = True) -> None:
        """Put a label's centre at (x, y)."""
        if label.text:
            image = _rendered(label, upright)
            corner = DENSITY * x - image.shape[1] / 2, DENSITY * y - image.shape[0] / 2
            self.renderer.draw_image(
                self.renderer.new_gc(), round(corner[0]), round(corner[1]), image
            )

    def _labels(self, frame: Frame) -> None:
        middle, top = frame.left + frame.width / 2, frame.bottom + frame.height
        for x, label in frame.xticks.items():
            self.stamp(label, frame.pixel(x, 0)[0], frame.bottom - GAP - label.height / 2)
        for y, label in frame.yticks.items():
            self.stamp(label, frame.left - GAP - label.width / 2, frame.pixel(0, y)[1])
        below = frame.bottom - GAP - (frame.xtick_height and frame.xtick_height + GAP)
        beside = frame.left - GAP - (frame.ytick_width and frame.ytick_width + GAP)
        self.stamp(frame.title, middle, top + GAP + frame.title.height / 2)
        self.stamp(frame.xlabel, middle, below - frame.xlabel.height / 2)
        self.stamp(
            frame.ylabel, beside - frame.ylabel.height / 2, top - frame.height / 2, upright=False
        )

    def _mark(self, mark: m.Mark, frame: Frame, transform: Affine2D, clip: Bbox) -> None:
        if isinstance(mark, m.Line | m.Rule | m.Arrow):
            pen = self._pen(mark.color, mark.alpha, mark.width * style.scale(), clip)
            if pattern := dashes(mark):
                pen.set_dashes(0, [length * pen.get_linewidth() for length in pattern])
            # A row of nan lifts the pen, so that several lines cost one call.
            strokes = [(np.column_stack(line), _LIFT) for line in frame.lines(mark)]
            self._stroke(
                np.concatenate([part for pair in strokes for part in pair]), transform, pen
            )
        if isinstance(mark, m.Band | m.Bars | m.Span | m.Arrow):
            pen = self._pen(mark.color, mark.alpha, 0, clip)
            for outline, color in frame.areas(mark):
                self.renderer.draw_path(pen, outline, transform, to_rgba(color, mark.alpha))
        if isinstance(mark, m.Points) and np.size(mark.x):
            outlined = mark.hollow or mark.shape == "x"
            pen = self._pen(mark.color, mark.alpha, 1.5 * style.scale() * outlined, clip)
            marker = MarkerStyle(mark.shape)
            sized = marker.get_transform() + Affine2D().scale(DENSITY * mark.size * style.scale())
            face = None if outlined else to_rgba(mark.color, mark.alpha)
            places = Path(np.column_stack([mark.x, mark.y]))
            self.renderer.draw_markers(pen, marker.get_path(), sized, places, transform, face)
        if isinstance(mark, m.Text):
            self.stamp(*frame.placed_text(mark))

    def _pen(self, color: str, alpha: float = 1, width: float = 0, clip: Bbox | None = None) -> Any:
        pen = self.renderer.new_gc()
        pen.set_foreground(to_rgba(color, alpha), isRGBA=True)
        pen.set_linewidth(DENSITY * width)
        pen.set_clip_rectangle(clip)
        return pen

    def _stroke(self, points: np.ndarray, transform: Affine2D, pen: Any) -> None:
        self.renderer.draw_path(pen, Path(points), transform)


@lru_cache(maxsize=1024)
def _rendered(label: Label, upright: bool) -> np.ndarray:
    """Return a label as RGBA pixels, bottom row first."""
    size, lines = DENSITY * label.size, label.text.splitlines()
    width, height = math.ceil(DENSITY * label.width) + 8, math.ceil(DENSITY * label.height) + 4
    renderer: Any = RendererAgg(width, height, 72)
    pen = renderer.new_gc()
    pen.set_foreground(label.color)
    for number, line in enumerate(lines):
        indent = (width - DENSITY * Label(line, label.size, bold=label.bold).width / 1.02) / 2
        baseline = 2 + size * (LINE_HEIGHT * number + 0.96)
        renderer.draw_text(pen, round(indent), round(baseline), line, font(size, label.bold), 0)
    pixels = np.asarray(renderer.buffer_rgba())
    return np.ascontiguousarray((pixels if upright else np.rot90(pixels))[::-1])
