"""A rectangle of a sheet, and the tables that it can be read as."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import chain

import numpy as np
import pandas as pd

from varteach.core.basics.errors import VarteachError
from varteach.data.reading.calendar import is_regular, to_periods
from varteach.data.reading.date_columns import Dating, datings, is_date_word
from varteach.data.reading.grid import Grid, Places

_LETTER = re.compile(r"[^\W\d]")


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid  # its own rectangle, turned if need be so that the dates run down
    dating: Dating
    echoes: tuple[int, ...] = ()  # columns that give the same dates again
    rivals: tuple[Table, ...] = ()  # every way to date the rectangle, this one included
    upper: Table | None = None  # the table above in the same columns, whose names it may share

    @cached_property
    def title(self) -> str:
        """The nearest words over the dates."""
        above = self.grid.above(self.dating.rows[0], self.dating.columns[0])
        return next(filter(_LETTER.search, above), "")

    @cached_property
    def lines_above(self) -> dict[int, str]:
        grid, rows = self.grid, range(self.dating.rows[0])[-30:]
        return {n: "\t".join(grid.texts(n, np.flatnonzero(grid.kinds[n])[:200])) for n in rows}

    @property
    def dated_rows(self) -> Places:
        """Counted as in the file, like `date_column`."""
        return self.grid.rows[self.dating.rows]

    @property
    def date_column(self) -> int:
        return self.grid.columns[self.dating.columns[0]]

    @cached_property
    def valued(self) -> Places:
        """The columns that hold numbers in the dated rows."""
        return np.flatnonzero(self.dating.numbers(self.grid).any(0))

    @cached_property
    def periods(self) -> tuple[pd.PeriodIndex, Places] | None:
        """As `to_periods` gives them, unless they need an option."""
        try:
            return to_periods(self.dating.stamps, [])
        except VarteachError:
            return None

    @cached_property
    def is_evident(self) -> bool:
        """Whether these must be a table's dates: they are called so, or run steadily one way."""
        if is_date_word(self.title):
            return True
        stamps, years = self.dating.stamps, np.diff(self.dating.stamps.year)
        if self.dating.size < max(3, len(stamps)) or not (all(years >= 0) or all(years <= 0)):
            return False
        if not self.periods:
            return len(set(stamps.kind)) == 1
        periods, kept = self.periods
        return len(kept) == len(stamps) and (periods.freqstr[0] == "Y" or is_regular(periods))

    def describe(self) -> str:
        grid, rows = self.grid, self.dating.rows
        filled = np.flatnonzero(grid.kinds[rows].any(0))
        places = [
            grid.where(np.arange(rows[0], rows[-1] + 1)),
            grid.turned().where(np.arange(filled[0], filled[-1] + 1)),
        ]
        return f"{', '.join(sorted(places, reverse=True))} ({self.span})"

    @property
    def span(self) -> str:
        ends = (self.grid.texts(row, self.dating.columns) for row in self.dating.rows[[0, -1]])
        return " to ".join(" ".join(texts).strip() for texts in ends)

    def stray_dates(self) -> Iterator[str]:
        """Name the dates that date nothing, which is the trace that any missed cut leaves."""
        for other in self.rivals:
            columns = sorted(other.dating.columns)
            if other.grid.sideways != self.grid.sideways:  # one for each series, as vintages are
                explained = {*self.valued} <= {*other.dating.rows}
            else:
                explained = bool({*columns} & {*self.dating.columns}) or other.agrees_with(self)
            if not (explained or other.dating.repeats) and other.is_evident:
                name = other.grid.turned().where(columns)
                name += f" ({other.title!r})" * bool(other.title)
                yield f"no series was dated by {name}, though {other.span} look like dates"

    def agrees_with(self, other: Table) -> bool:
        """Say whether the shorter gives each of its rows the same date as the longer."""
        short, long = sorted([self, other], key=lambda each: len(each.dating.rows))
        shared = np.flatnonzero(np.isin(long.dated_rows, short.dated_rows))
        if len(shared) < len(short.dating.rows):
            return False
        if np.array_equal(short.dating.keys, long.dating.keys[shared]):
            return True
        if not (long.periods and short.periods):
            return False
        periods, kept = long.periods
        return periods[np.isin(kept, shared)].equals(short.periods[0])

    def echoes_dates_of(self, other: Table) -> bool:
        """A full column with a name of its own, adjoining the rest, is a series such as a trend."""
        adjoins = self.date_column - 1 in self.grid.columns
        named = self.title not in ("", other.title) and not is_date_word(self.title)
        full = len(self.dating.rows) == len(other.dating.rows)
        return not (full and named and adjoins) and self.agrees_with(other)


class Block:
    def __init__(self, grid: Grid) -> None:
        self.grids = sorted([grid, grid.turned()], key=lambda each: each.sideways)
        # [whether the dates run across][the best first]
        self.readings = [[Table(each, dating) for dating in datings(each)] for each in self.grids]
        self.piece = cache(lambda grid, top, bottom: Block(grid.part(top, bottom)))

    @cached_property
    def table(self) -> Table | None:
        """The block as one table, by the longest of the runs of dates that agree with the best."""
        readings = max(self.readings, key=lambda each: each[0].dating.size if each else 0)
        if not readings:
            return None
        best, *others = readings
        alike = [best, *(each for each in others if each.echoes_dates_of(best))]
        longest = max(alike, key=lambda each: len(each.dating.rows))
        echoes = (c for each in alike if each is not longest for c in each.dating.columns)
        return replace(longest, echoes=tuple(echoes), rivals=tuple(chain(*self.readings)))
