"""Finding the columns that date a grid's rows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import pandas as pd

from varteach.core.basics.arrays import Array
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.reporting import track
from varteach.data.reading.cell_kinds import CODE, MISSING, NUMBER, WORD
from varteach.data.reading.date_labels import (
    FRACTION,
    NUMBERED,
    Stamps,
    as_years,
    keys_of,
    packed,
    period_of,
    stamp,
    stamps_from,
)
from varteach.data.reading.grid import Grid, Places

_DATE_WORD = re.compile(
    r"(observation|obs|ref|sas)?[ _]?dates?|time([ _]?(period|stamp))?|p[eé]r[ií]odo?e?|"
    r"datum|fecha|data|zeit|((fiscal|financial|calendar) )?years?|yr|fy|jahr|jaar|ann[eé]e|"
    r"a[nñ]n?o|quarter|qtr|quartal|trimestre|month|monat|mois|mes|day|tag|jour|week|yyyyq|"
    r"yyyymm(dd)?",
    re.I,
)
_PERIOD_WORDS = {
    "Q": re.compile(r"q|qq|qtr|qrt|quarter|quartal|trim(estre)?", re.I),
    "M": re.compile(r"m|mm|mo|mon|mth|month|monat|mois|mes", re.I),
    NUMBERED: re.compile(r"per|p[eé]riodo?e?|half|semest(er|re)", re.I),
}
_DAY_WORD = re.compile(r"day|dd?|tag|jour|d[ií]a", re.I)
_SPACINGS = {2}, {4}, {5}, {10}  # years between surveys, elections and censuses
SEARCHED_COLUMNS = 30
MAX_UNTITLED_PERIODS = 4000  # over three centuries of months
_SAMPLE = np.arange(24) * 0.618 % 1  # even steps might all fall on headings


@dataclass(frozen=True, eq=False)
class Dating:
    columns: tuple[int, ...]
    rows: Places
    stamps: Stamps
    note: str = ""
    per_row: int = 1  # 12 or 4, where a row holds a year's months or quarters

    @cached_property
    def keys(self) -> Array:
        return keys_of(self.stamps)

    @cached_property
    def size(self) -> int:
        return len(pd.unique(self.keys)) * self.per_row

    @property
    def repeats(self) -> bool:
        """Whether each date has several rows, as a vintage, a base year or the date's year has."""
        return 2 * self.size <= len(self.rows)

    def only(self, kept: Places) -> Dating:
        return replace(self, rows=self.rows[kept], stamps=self.stamps.take(kept))

    def numbers(self, grid: Grid) -> Array:
        """Say which cells of the dated rows hold numbers, apart from the dates."""
        found = grid.kinds[self.rows] >= NUMBER
        found[:, self.columns] = False
        return found


class PeriodColumns(NamedTuple):
    """A header that gives each of a year's months or quarters a column."""

    row: int
    periods: Stamps
    columns: Places  # [series, period]


def is_date_word(text: str) -> bool:
    return _DATE_WORD.fullmatch(text.lstrip("# ")) is not None


def datings(grid: Grid) -> list[Dating]:
    """Return the ways to date rows of numbers: most dates first, and among equals the leftmost."""
    datelike, total = grid.datelike[grid.cells].sum(0), (grid.kinds >= CODE).sum(0)
    enough = (5 * datelike > total) | ((grid.kinds == CODE).sum(0) > 2)
    likely = np.flatnonzero(enough & (datelike >= total.clip(1, 2)))
    searched = np.union1d(likely[:SEARCHED_COLUMNS], likely[-3:]).tolist()
    found: list[Dating] = []
    for column in track(searched, "Finding dates"):
        if (dating := _dates_in(grid, column)) is None:
            continue
        if (years := as_years(dating.stamps)) is not None:
            found += _with_period_column(grid, replace(dating, stamps=years))
            if across := period_columns(grid, dating.rows[0], column):
                dating = replace(dating, per_row=len(across.periods))
        found.append(dating)
    found = [body for each in found if (body := _body(grid, each))]
    most = max((each.size for each in found), default=0)
    return sorted(found, key=lambda each: (-min(each.size, 0.9 * most), each.columns[0]))


def _body(grid: Grid, dating: Dating) -> Dating | None:
    """Leave out a dated title or footnote: set apart, with no numbers or words in their place."""
    numbers, ends = dating.numbers(grid), np.flatnonzero(np.diff(grid.rows[dating.rows]) > 1) + 1
    runs, usual = list(pairwise([0, *ends, len(numbers)])), 2 * numbers.sum(0) > len(numbers)

    def is_data(run: tuple[int, int]) -> bool:
        worded = grid.kinds[dating.rows[slice(*run)][:9]][:, usual] == WORD
        return bool(numbers[slice(*run)].any()) and (len(runs) == 1 or not worded.all(0).any())

    first, last = (next(filter(is_data, each), None) for each in (runs, runs[::-1]))
    return dating.only(np.arange(first[0], last[1])) if first and last else None


def _read(grid: Grid, rows: Places, column: int) -> Stamps:
    """Return each cell's date; but none at all if most of a long column is no date."""
    sample = (_SAMPLE * len(rows)).astype(int)
    if len(rows) > 100 and np.mean(grid.dates(rows[sample], column).kind == "") > 0.5:
        return stamps_from("", 0 * rows)
    return grid.dates(rows, column)


def _dates_in(grid: Grid, column: int) -> Dating | None:
    """Return a column's dates, whether they are written as text or as numbers."""
    kinds = grid.kinds[:, column]
    coded, numbers = np.flatnonzero(kinds == CODE), np.flatnonzero(kinds >= NUMBER)
    written, note = _read(grid, coded, column), ""
    found = [(coded, written)]
    # Blank rows and words both add to this count. Past them, a number may be a title's or a note's.
    stretches = (kinds == WORD).cumsum()[numbers] + grid.rows[numbers] - numbers
    datelike = np.bincount(stretches, grid.datelike[grid.cells[numbers, column]], 1)
    best = numbers[stretches == datelike.argmax()]
    numbers = numbers[datelike[stretches] > 0]
    for rows in [numbers] * bool(len(numbers)) + [best] * (2 < len(best) < len(numbers)):
        if dated := _numbers_as_dates(grid, rows, column, written):
            found, note = [*found, (rows, dated[0])], dated[1]
            break
    rows, stamps = map(np.concatenate, zip(*found, strict=True))
    dated_rows = (order := rows.argsort(kind="stable"))[stamps["kind"][order] != ""]
    dating = Dating((column,), rows, stamps.view(np.recarray), note).only(dated_rows)
    return dating if len(dated_rows) else None


def _numbers_as_dates(
    grid: Grid, rows: Places, column: int, written: Stamps
) -> tuple[Stamps, str] | None:
    """Read numbers as dates only if they could not well be data near 2000. Whole ones are vouched
    for by a title, by `written` dates, or by rising at the edge of a block; others run evenly."""
    values = np.fmin(*grid.numbers(rows, column)).clip(0, 1e9)
    top, steps, others = rows[0], np.sign(np.diff(values)), written.year[written.kind != ""]
    titled = any(map(is_date_word, grid.above(top, column)))
    rising = grid.is_part and column == 0 and (np.diff(np.r_[1800, values, 2041]) > 0).all()
    whole, accompanied = values == values.round(), 2 * len(others) >= len(rows)
    vouched = whole.all() and (titled or rising or accompanied or period_columns(grid, top, column))
    if not (vouched or titled or column < 2):
        in_order = abs(steps.sum()) >= 0.3 * np.abs(steps).sum()
        periods = values[values < 1e7]  # days have eight digits
        if not in_order or len(pd.unique(periods)) > MAX_UNTITLED_PERIODS:
            return None
    fractions = len(pd.unique(np.round(values[values > 13] + 1e-3, 2) * 100 % 100 // 1))
    if fractions > 16:  # twelve months, and some noise
        return None
    stamps, note = _read(grid, rows, column), ""
    serial = (values >= 1e4) & (values < 6e4) & whole
    if titled and serial.sum() > np.count_nonzero(stamps.kind):
        days = pd.to_datetime(values[serial], unit="D", origin="1899-12-30")
        stamps[serial] = stamps_from("D", days.year, days.month, days.day)
        note = "read the dates as a spreadsheet's day numbers"
    years = stamps.year[stamps.kind != ""]
    within = others.clip(years.min(initial=9999), years.max(initial=0))  # not a title's date
    gaps = np.diff(np.union1d(years, within))
    unbroken = (gaps == 1).sum() >= 0.85 * len(gaps) or (len(gaps) > 1 and set(gaps) in _SPACINGS)
    even = unbroken and fractions <= max(1, 2 * len(pd.unique(values)) / (len(gaps) + 1))
    return (stamps, note) if (vouched or note or even) and len(years) >= 0.8 * len(rows) else None


def _with_period_column(grid: Grid, dated: Dating) -> Iterator[Dating]:
    """Pair a year column with a neighbouring column of quarters or months, and perhaps of days."""
    (column,), width = dated.columns, len(grid.columns)
    first = (_body(grid, dated) or dated).rows[0]
    # A year is often written once, at its first period.
    latest = np.maximum.accumulate(np.arange(len(grid.rows)) * (grid.kinds[:, column] >= CODE))
    rows = np.flatnonzero(np.isin(latest, dated.rows))
    for other in (c for c in (column + 1, column - 1) if 0 <= c < width):
        header = grid.above(first, other)
        named = [k for k, words in _PERIOD_WORDS.items() if any(map(words.fullmatch, header))]
        # Under any other header, bare numbers may be data or a panel's ids.
        numbered, kinds = next(iter(named), "" if header else NUMBERED), grid.kinds[rows, other]
        own = rows[(kinds > MISSING) & ((kinds < NUMBER) | bool(numbered))]
        if not any(period_of(grid.text(row, other)) for row in own[:24]):
            continue
        codes, cells = grid.distinct(own, other)
        periods = packed(map(period_of, cells))[codes]
        periods.kind[periods.kind == NUMBERED] = numbered
        stamps = dated.stamps[np.searchsorted(dated.rows, latest[own])]
        stamps.kind, stamps.a = periods.kind, periods.a
        valid = (stamps.kind != "") & ((stamps.kind != "Q") | (stamps.a < 5))
        pair = Dating((column, other), own, stamps).only(np.flatnonzero(valid))
        if len(pair.rows) < max(2, 0.75 * len(dated.rows), 0.8 * (kinds >= NUMBER).sum()):
            continue
        if np.ptp(pair.stamps.a):
            yield pair
        for third in {max(column, other) + 1, min(column, other) - 1} - {-1, width}:
            if any(map(_DAY_WORD.fullmatch, grid.above(first, third))):
                days = grid.numbers(pair.rows, third)[0]
                daily = pair.only(valid := np.flatnonzero((days >= 1) & (days < 99)))
                daily.stamps.kind, daily.stamps.b = "D", days[valid]
                yield replace(daily, columns=(column, other, third))
                break


def period_columns(grid: Grid, first: int, column: int) -> PeriodColumns | None:
    """Find a row above `first` that names a whole year's months or quarters, once for each series.

    They stand to the right of the years in `column`; or to the left, if no other years lead them.
    """
    right = np.arange(column + 1, min(column + 200, len(grid.columns)))
    left = np.arange(max(column - 200, 0), column)
    for side, row in product((right, left), range(first)[:-11:-1]):
        worded = side[(grid.kinds[row, side] == WORD) | (grid.kinds[row, side] == CODE)]
        texts = grid.texts(row, worded)
        if len(texts) < 4 or {"Q5", "q5", "V"} & set(texts):  # quintiles
            continue
        periods = packed(map(period_of, texts))
        for kind, count in (("M", 12), ("Q", 4)):
            own, columns = periods[periods.kind == kind], worded[periods.kind == kind]
            if not len(own) or len(own) % count:
                continue
            numbers, title = own.a.reshape(-1, count), grid.text(row, column)
            led = columns[0] > 0 and grid.kinds[first, columns[0] - 1] >= CODE
            if side is left and (led or (len(right) and title and not is_date_word(title))):
                continue
            if (np.sort(numbers) == np.arange(1, count + 1)).all():
                by_period = np.take_along_axis(columns.reshape(-1, count), numbers.argsort(), 1)
                return PeriodColumns(row, own[:count], by_period[:, numbers[0] - 1])
    return None


def counted_from(grid: Grid, start: str, frequency: str | None) -> Dating | None:
    """Date the rows of numbers one after another."""
    first = stamp(start)
    if first and first.kind in (NUMBERED, FRACTION):
        first = first._replace(kind=frequency or ("M" if first.a > 4 or "-" in start else ""))
    if first is None or first.kind not in ("Y", "Q", "M"):
        raise VarteachError(
            f"The first date must be like '1990', '1990Q1' or '1990M1', not {start!r}. "
            "Pass it as start=."
        )
    wordless = ~np.any(np.isin(grid.kinds, (WORD, CODE)), 1)
    if not len(numeric := np.flatnonzero(wordless & (grid.kinds >= NUMBER).any(1))):
        return None
    # A row of missing marks, or one with a typing slip, still takes up its period; a rule does not.
    top = numeric[0]
    while top > 1 and wordless[top - 1] and not re.search("(?i)--|__|x", grid.text(top - 1, 0)):
        top -= 1
    rows = np.arange(top, numeric[-1] + 1)
    counts = np.cumsum(grid.lengths > 0)[grid.rows[rows]]
    years, periods = divmod(first.a - 1 + counts - counts[0], {"Y": 1, "Q": 4, "M": 12}[first.kind])
    return Dating((), rows, stamps_from(first.kind, first.year + years, periods + 1))
