"""A sheet's cells as arrays. Blank rows and columns are left out, so they cost nothing."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from varteach.core.basics.arrays import Array
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.reporting import track
from varteach.data.reading.cell_kinds import BATCH, TYPED, Places, as_text, classified, factorised
from varteach.data.reading.date_labels import FIELDS, Stamps, stamps_in

Place = int | np.integer
MAX_CELLS = 50_000_000


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Refuse a damaged file, for which each library has errors of its own."""
    try:
        yield
    except Exception as error:
        raise VarteachError(
            f"The file cannot be read as {kind}: {error}. Save it again, or as CSV."
        ) from None


def check_bytes(size: int, limit: int, verb: str = "holds") -> None:
    if size > limit:
        raise VarteachError(
            f"The file {verb} {size / 1e6:,.0f} MB, past the limit of {limit / 1e6:.0f} MB. "
            "Keep only the series you need."
        )


def is_too_sparse(cells: int, filled: int) -> bool:
    return cells > 400_000 + 50 * filled


def letters(column: int) -> str:
    """Name a column, counted from 0, as a spreadsheet does."""
    return (letters(column // 26 - 1) if column > 25 else "") + chr(65 + column % 26)


def joined(rows: Iterable[list[str]]) -> str:
    """Return rows as one text, with the character 0 between cells and 1 between rows."""
    return "\1".join("\0".join(row) or " " * len(row) for row in rows)


@dataclass(frozen=True, eq=False)
class Grid:
    content: bytes  # the text of all cells
    starts: Places  # [cell]: each filled one's stretch of it
    sizes: Places
    values: Array  # [decimal mark, cell]: the number with a point, and with a comma
    datelike: NDArray[np.bool_]  # [cell]
    stamps: Stamps  # [cell]: the dates read so far, which all parts of the sheet share
    cells: NDArray[np.int32]  # [row, column]: which cell stands there; the last is the blank one
    kinds: NDArray[np.int8]  # [row, column]
    rows: Places  # where each row stands in the file
    columns: Places
    lengths: Places  # how many cells each of the file's rows has
    sheet: str = ""
    separator: str | None = None
    start: str | None = None  # the first date, where a header gives it in place of a column
    notes: list[str] = field(default_factory=list)
    sideways: bool = False  # the rows are the file's columns
    is_part: bool = False

    @classmethod
    def of(cls, text: str) -> Grid:
        """Gather the cells of a text such as `joined` gives."""
        if not text.isascii():
            text = re.sub("[０-９٠-٩]", lambda digit: str(int(digit[0])), text)
        # One more cell stands for all blank ones, and padding lets eight bytes be read at a time.
        content = text.encode(errors="replace") + b"\1 \1" + b" " * 8
        starts, sizes, row, column, lengths = _filled(content)
        kinds, values, datelike = classified(content, starts, sizes)
        filled = np.flatnonzero(kinds)
        (rows, row), (columns, column) = _used(row[filled]), _used(column[filled])
        if (size := len(rows) * len(columns)) > MAX_CELLS or is_too_sparse(size, lengths.sum()):
            raise VarteachError(
                f"The table spreads over {len(rows):,} rows and {len(columns):,} columns, which is "
                "too many. Keep only the series you need."
            )
        cells = np.full((len(rows), len(columns)), -1, np.int32)
        cells[row, column] = filled
        cells = np.asfortranarray(cells) if len(rows) > len(columns) else cells  # quicker to sum
        each_cell = starts, sizes, values, datelike, np.zeros(len(sizes), FIELDS)
        return cls(content, *each_cell, cells, kinds[cells], rows, columns, lengths)

    @classmethod
    def of_values(cls, rows: Sequence[Sequence[object]]) -> Grid:
        """Gather rows of numbers, dates and texts."""

        def spelt(cell: object) -> str:
            if isinstance(cell, float | int):
                return TYPED + repr(float(cell))
            return re.sub("[\0-\2]", "", str(cell))

        rows_read = track(rows, "Reading rows")
        return cls.of(joined(["" if c == "" else spelt(c) for c in row] for row in rows_read))

    def part(self, top: int, bottom: int) -> Grid:
        """Return these rows, without the columns that are blank in them."""
        rows, columns = slice(top, bottom), self.kinds[top:bottom].any(0)
        cells, kinds = self.cells[rows, columns], self.kinds[rows, columns]
        grid = replace(self, cells=cells, kinds=kinds, is_part=True)
        return replace(grid, rows=self.rows[rows], columns=self.columns[columns])

    def turned(self) -> Grid:
        grid = replace(self, cells=self.cells.T, kinds=self.kinds.T, sideways=not self.sideways)
        return replace(grid, rows=self.columns, columns=self.rows)

    def numbers(self, rows: Places, columns: Place | Places) -> Array:
        """Return these cells' values with a decimal point, and with a decimal comma."""
        return self.values.take(self.cells[rows, columns], 1)

    def text(self, row: Place, column: Place) -> str:
        start = self.starts[cell := self.cells[row, column]]
        return as_text(self.content[start : start + self.sizes[cell]].decode())

    def texts(self, row: Place, columns: Iterable[int] | None = None) -> list[str]:
        columns = range(len(self.columns)) if columns is None else columns
        return [self.text(row, column) for column in columns]

    def above(self, row: int, column: int) -> list[str]:
        """Return the nearest texts over a cell, the lowest first."""
        rows = np.flatnonzero(self.kinds[:row, column])
        return [self.text(each, column) for each in rows[:-30:-1]]

    def distinct(self, rows: Places, column: int) -> tuple[Places, list[str]]:
        """Return a code for each of these cells, and the untrimmed text of each code."""
        cells = self.cells[rows, column]
        codes, texts = factorised(self.content, self.starts[cells], self.sizes[cells])
        return codes, [text.decode() for text in texts]

    def dates(self, rows: Places, column: int) -> Stamps:
        """Return these cells' dates. However a sheet is cut, each cell is read once."""
        cells = self.cells[rows, column]
        unread = rows[self.stamps["b"][cells] == 0]  # no stamp has that day
        for first in track(range(0, len(unread), BATCH), "Reading dates"):
            codes, texts = self.distinct(batch := unread[first : first + BATCH], column)
            self.stamps.put(self.cells[batch, column], stamps_in(texts).take(codes))
        return self.stamps.take(cells).view(np.recarray)

    def labels(self, rows: Places, column: int) -> pd.Categorical:
        codes, cells = self.distinct(rows, column)
        return pd.Categorical([as_text(cell) for cell in cells])[codes]

    def where(self, rows: list[int] | Places) -> str:
        """Name ascending rows as the file does: "rows 1–3, 7", or sideways "column B"."""
        name = letters if self.sideways else lambda row: str(row + 1)
        ends = np.flatnonzero(np.diff(rows) > 1) + 1
        runs = np.split(self.rows[rows], ends[:7])
        spans = [name(run[0]) + f"–{name(run[-1])}" * (len(run) > 1) for run in runs[:6]]
        noun = ("column" if self.sideways else "row") + "s" * (len(rows) > 1)
        return f"{noun} {', '.join(spans)}" + ", …" * (len(runs) > 6)


def _used(places: Places) -> tuple[Places, Places]:
    """Return the distinct places, and the rank of each; np.unique would sort millions."""
    used = np.bincount(places) > 0
    return np.flatnonzero(used), (np.cumsum(used) - 1)[places]


def _filled(content: bytes) -> tuple[NDArray, ...]:
    """Return each filled cell's start, size, row and column, and the length of each row."""
    letters = np.frombuffer(content, np.uint8)
    starts, ends = np.flatnonzero(np.diff(letters > 1, prepend=False))[:-1].reshape(-1, 2).T
    breaks = np.r_[0, np.flatnonzero(letters == 1) + 1]
    # A cell's number is the count of separators before it: the bytes that no cell has taken.
    taken, earlier = np.r_[0, np.cumsum(ends - starts)], np.searchsorted(starts, breaks)
    firsts, row = breaks - taken[earlier], np.repeat(np.arange(len(breaks) - 1), np.diff(earlier))
    lengths = np.diff(firsts) * (np.diff(breaks) > 1)
    places = starts, ends - starts, row, starts - taken[:-1] - firsts[row]
    return *(each.astype(np.int32) for each in places), lengths
