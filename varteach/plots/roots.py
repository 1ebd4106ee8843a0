"""Eigenvalues against the unit circle."""

import numpy as np

from varteach.plots import style
from varteach.plots.marks import Line, Points, Rule
from varteach.plots.scene import Chart


def roots_chart(eigenvalues: np.ndarray, title: str = "Eigenvalues of F") -> Chart:
    """Plot the eigenvalues in the complex plane; those not inside the circle are red crosses."""
    turn = np.linspace(0, 2 * np.pi, 121)
    inside = np.abs(eigenvalues) < 1 - 1e-7
    reach = max(1.4, 1.1 * float(np.abs(eigenvalues).max()))
    marks = [
        Rule(y=0, color=style.FAINT),
        Rule(x=0, color=style.FAINT),
        Line(np.cos(turn), np.sin(turn), color=style.INK, width=1.2),
        Points(eigenvalues[inside].real, eigenvalues[inside].imag, size=8),
        Points(
            eigenvalues[~inside].real,
            eigenvalues[~inside].imag,
            color=style.VERMILION,
            shape="x",
            size=9,
        ),
    ]
    limits = (-reach, reach)
    return Chart(
        marks, title=title, xlabel="real", ylabel="imaginary", xlim=limits, ylim=limits, equal=True
    )
