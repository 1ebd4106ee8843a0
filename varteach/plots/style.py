"""The palette, and the size of text and lines."""

import os

# Okabe and Ito's (2008) colours, which stay distinct under the common kinds of colour blindness.
BLUE = "#0072B2"
VERMILION = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
ORANGE = "#E69F00"
SKY = "#56B4E9"
YELLOW = "#F0E442"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, YELLOW)

INK = "#1A1A1A"
GREY = "#777777"
FAINT = "#B8B8B8"
GRID = "#ECECEC"
PAPER = "#FFFFFF"

TEXT_PIXELS = 12.0
LECTURE_SCALE = 1.45

_lecture = os.environ.get("VARTEACH_LECTURE") == "1"


def color(position: int) -> str:
    """Return the colour of the shock or series in this position."""
    return PALETTE[position % len(PALETTE)]


def lecture_mode(on: bool = True) -> None:
    """Use large text and heavy lines in every panel and figure shown from now on."""
    global _lecture
    _lecture = bool(on)


def scale() -> float:
    """Return the factor on the size of text and lines."""
    return LECTURE_SCALE if _lecture else 1.0
