"""A rectangle of cells, each a trimmed string, a float or a date, with notes on how it was read."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

Cell = str | float | dt.date

_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x00\x1a]")


def clean(cell: Any) -> Cell:
    if isinstance(cell, dt.date):
        return cell
    if isinstance(cell, int | float):
        return float(cell)
    text = " ".join(_INVISIBLE.sub("", str(cell)).split())
    # Spreadsheets protect text with ="…" or a leading apostrophe.
    return (
        text[2:-1]
        if text.startswith('="') and text.endswith('"')
        else re.sub(r"^'(?=[-=+@\d])", "", text)
    )


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


@dataclass
class Grid:
    rows: list[list[Cell]]
    lengths: list[int]  # how many cells each row had in the file
    sheet: str = ""
    separator: str | None = None
    start: str | None = None  # the first date, where a header gives it in place of a column
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(
        cls, rows: Sequence[Sequence[Any]], sheet: str = "", separator: str | None = None
    ) -> Grid:
        width = max(map(len, rows), default=0)
        padded = [[*map(clean, row), *[""] * (width - len(row))] for row in rows]
        return cls(padded, list(map(len, rows)), sheet, separator)

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def column(self, number: int) -> list[Cell]:
        return [row[number] for row in self.rows]

    def transposed(self) -> Grid:
        rows = [self.column(number) for number in range(self.width)]
        return Grid(
            rows, [len(self.rows)] * self.width, self.sheet, self.separator, self.start, self.notes
        )
