"""Two shocks drawn as arrows over a cloud of residuals."""

import ipywidgets as widgets
import numpy as np
import pandas as pd

from varteach.core.basics.arrays import Array
from varteach.panels.machinery import controls
from varteach.panels.machinery.equations import number


def residual_notes(residuals: pd.DataFrame) -> list[str]:
    """Return what pointing at each residual reads out."""
    first, second = residuals.columns
    return [
        f"{date}: {first} {number(x)}, {second} {number(y)}"
        for date, (x, y) in zip(residuals.index, residuals.to_numpy().tolist(), strict=True)
    ]


def dragged_angle(slider: widgets.Widget, root: Array, x: float, y: float, second: bool) -> float:
    """Return the slider's angle at which the first arrow, or the second, points to (x, y)."""
    # The arrows lie along the columns of root Q, so root⁻¹ takes the pointer to a column of Q.
    cosine, sine = np.linalg.solve(root, [x, y])
    angle = np.degrees(np.arctan2(sine, cosine)) - 90 * second
    return controls.nearest_value(slider, (angle + 180) % 360 - 180)
