"""Splitting a sheet into tables: rectangles that each have one run of dates."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from varteach.core.basics.errors import VarteachError
from varteach.core.basics.reporting import track
from varteach.data.reading.calendar import to_periods
from varteach.data.reading.cell_kinds import CODE, NUMBER, WORD
from varteach.data.reading.date_columns import Dating, datings, is_date_word
from varteach.data.reading.date_labels import as_years, keys_of
from varteach.data.reading.grid import Grid

MAX_STACKED = 500
_CONTINUED = re.compile(r"\bcont(in|'?d|\.)", re.I)
_BASE = re.compile(r"\bbas(e|is)\b|= ?100\b|\d prices\b", re.I)
_LETTER = re.compile(r"[^\W\d]")


@dataclass(frozen=True)
class Table:
    grid: Grid  # its own rectangle, turned if need be so that the dates run down
    dating: Dating
    echoes: tuple[int, ...] = ()  # columns that give the same dates again
    upper: Table | None = None  # the table above in the same columns, whose names it may share

    def describe(self) -> str:
        grid, rows = self.grid, self.dating.rows
        filled = np.flatnonzero(grid.kinds[rows].any(0))
        places = [
            grid.where(np.arange(rows[0], rows[-1] + 1)),
            grid.turned().where(np.arange(filled[0], filled[-1] + 1)),
        ]
        first, last = (" ".join(grid.texts(row, self.dating.columns)) for row in rows[[0, -1]])
        return f"{', '.join(sorted(places, reverse=True))} ({first.strip()} to {last.strip()})"


def tables_in(grid: Grid) -> list[Table]:
    """Return the sheet's tables in reading order. Between them they cover all of it."""
    views = [(view, datings(view)) for view in (grid, grid.turned())]
    (view, found), (_, crossing) = sorted(views, key=lambda v: -v[1][0].size if v[1] else 0)
    if not found or found[0].size < 2:
        return []
    for other in [each for each in crossing if _is_orderly(each)][:3]:
        if tables := _crosswise(view, found[0], other):
            return tables
    starts = [min(each.columns) for each in found]
    runs = [run for each in track(found, "Finding tables") for run in _stacked(view, each, starts)]
    return _rectangles(view, _joined(view, _side_by_side(view, runs)))


def _is_orderly(dating: Dating) -> bool:
    years = np.diff(dating.stamps.year)
    return dating.size >= max(3, len(dating.rows)) and (all(years >= 0) or all(years <= 0))


def _crosswise(grid: Grid, down: Dating, across: Dating) -> list[Table]:
    """Cut at a blank line between dates that run down and dates that run across."""
    for view, extents in (
        (grid, (down.rows, across.columns)),
        (grid.turned(), (down.columns, across.rows)),
    ):
        (_, end), (start, _) = sorted((min(each), max(each)) for each in extents)
        gaps = [n for n in range(end + 1, start + 1) if view.rows[n] > view.rows[n - 1] + 1]
        for cut in [n for n in gaps if n < start][-1:] or gaps:  # leave room for a header
            halves = view.part(slice(cut)), view.part(slice(cut, None))
            first, second = (tables_in(each.turned() if each.sideways else each) for each in halves)
            if first and second:
                return first + second
    return []


def _stacked(grid: Grid, dating: Dating, starts: list[int]) -> list[Dating]:
    """Split a column of dates where a new header stands, or the same dates start again."""
    rows, stamps, numbers = dating.rows, dating.stamps, dating.numbers(grid)
    valued = np.flatnonzero(numbers.any(0))
    # Look no further than the next column of dates, which may be another table's.
    right = valued[valued > max(dating.columns)]
    end = min((c for c in starts if len(right) and c > right[0]), default=len(grid.columns))
    near = range(min(dating.columns) if len(right) else 0, end)
    valued = valued[(valued >= near.start) & (valued < end)]
    filled = np.any(grid.kinds[:, near.start : end], 1)
    spaced = np.diff(grid.rows[rows]) > 1
    breaks = (np.diff(np.cumsum(filled)[rows]) > 1) | (spaced & (2 * spaced.sum() < len(spaced)))
    # A run without numbers is a dated title or footnote.
    runs = np.split(np.arange(len(rows)), np.flatnonzero(breaks) + 1)
    runs = [run for run in runs if numbers[run[0] : run[-1] + 1].any()]
    if len(runs) == 1:
        return [dating.only(runs[0])]

    def line(row: int) -> str:
        return "\t".join(grid.texts(row, near[:200]))

    def is_header(row: int) -> bool:
        words, corner = np.isin(grid.kinds[row, valued], (WORD, CODE)).sum(), dating.columns[0]
        set_off = words > 1 or grid.kinds[row, corner] or grid.rows[row] > grid.rows[row - 1] + 1
        return is_date_word(grid.text(row, corner)) or (2 * words >= len(valued) and set_off)

    def labels(run: np.ndarray) -> dict[int, str]:
        """Return what is written in every row of the run, as a long table names its series."""
        first, last = (grid.texts(row, range(end)[:200]) for row in rows[run[[0, -1]]])
        worded = (c for c in range(len(first)) if c < near.start or c not in valued)
        return {c: first[c] for c in worded if first[c] == last[c] and c not in dating.columns}

    top, bottom = rows[runs[0][0]], rows[runs[-1][-1]]
    known = {line(row) for row in [*range(top)[-30:], *range(bottom + 1, len(filled))[:30]]}
    keys = keys_of(stamps)
    seen = set(keys[runs[0]])
    certain, possible = [], []
    for number, (earlier, run) in enumerate(pairwise(runs), 1):
        between = [row for row in range(rows[earlier[-1]] + 1, rows[run[0]])[-30:] if filled[row]]
        headers = [row for row in between if is_header(row)]
        new = [row for row in between if line(row) not in known]
        titles = [line(row) for row in new if not (grid.kinds[row, valued] >= NUMBER).any()]
        retitled = titles and not any(map(_CONTINUED.search, titles))
        rebased = any(map(_BASE.search, titles))
        ends = stamps[[earlier[0], run[0]]]
        alike = ends.kind[0] == ends.kind[1] or as_years(ends) is not None
        dates = set(keys[run])
        again = not seen.isdisjoint(dates) and (len(run) > 1 or headers)
        if set(headers) & set(new) or (
            (again or ((headers or rebased) and retitled and alike))
            and all(text == labels(earlier).get(c, text) for c, text in labels(run).items())
        ):
            certain.append(number)
            seen = set()
        elif titles and (headers or not alike):  # another frequency, under the same names
            possible.append(number)
        seen |= dates
    cuts = [0, *(sorted(certain + possible) if certain else []), len(runs)]
    return [dating.only(np.concatenate(runs[a:b])) for a, b in pairwise(cuts[: MAX_STACKED + 1])]


class _Spine:
    """A run of dates, with what stands in its rows and the rectangle that it is given."""

    def __init__(self, grid: Grid, dating: Dating) -> None:
        self.dating, self.first, self.last = dating, dating.rows[0], dating.rows[-1]
        self.start, self.end = min(dating.columns), max(dating.columns) + 1
        self.valued = np.any(dating.numbers(grid), 0)
        self.filled = np.any(grid.kinds[dating.rows], 0)
        self.title = next(filter(_LETTER.search, grid.above(self.first, dating.columns[0])), "")
        self.left, self.right, self.echoes = 0, len(grid.columns), list[int]()

    def beside(self, others: list[_Spine]) -> list[_Spine]:
        """Return the nearest on each side of those that share rows with this one."""
        level = [s for s in others if max(s.first, self.first) <= min(s.last, self.last)]
        level = sorted((s for s in level if s is not self), key=lambda each: each.start)
        before = sum(each.start <= self.start for each in level)
        return level[max(before - 1, 0) : before + 1]


def _side_by_side(grid: Grid, runs: list[Dating]) -> list[_Spine]:
    """Keep the runs of dates that have numbers of their own, and share out the columns."""
    spines: list[_Spine] = []
    for spine in (_Spine(grid, run) for run in track(runs, "Finding tables")):
        others, titled = spine.beside(spines), is_date_word(spine.title)
        in_line = not spines or any(each.start == spine.start for each in spines)
        credible = (
            others or in_line or (spine.dating.size > 1 if titled else _is_orderly(spine.dating))
        )
        apart = all(_stands_apart(grid, spine, other) for other in others)
        if credible and apart and (titled or spine.dating.size > 1):
            spines.append(spine)
    for _ in range(2):  # a column of release dates turns out to have no numbers in its rectangle
        for spine in spines:
            spine.left, spine.right = 0, len(grid.columns)
            for other in spine.beside(spines):
                if other.start < spine.start:
                    spine.left = _cut(grid, other, spine) or spine.start
                else:
                    spine.right = _cut(grid, spine, other) or other.start
        spines = [each for each in spines if each.valued[each.left : each.right].any()]
    return spines


def _joined(grid: Grid, spines: list[_Spine]) -> list[_Spine]:
    """Make one table of neighbours whose dates agree row for row."""
    joined: list[_Spine] = []
    for spine in sorted(spines, key=lambda each: each.start):
        for other in [each for each in spine.beside(joined) if each.right == spine.left]:
            if _agree(spine.dating, other.dating) and not _headed_anew(grid, other, spine):
                short, long = sorted([spine, other], key=lambda each: len(each.dating.rows))
                long.left, long.right = other.left, spine.right
                long.echoes += [*short.dating.columns, *short.echoes]
                joined.remove(other)
                spine = long
        joined.append(spine)
    return joined


def _rectangles(grid: Grid, spines: list[_Spine]) -> list[Table]:
    """Share out the rows among tables that stand in the same columns."""
    tables = []
    latest: dict[tuple[int, int, int], Table] = {}
    for spine in sorted(spines, key=lambda each: each.first):
        stack = [each for each in spines if each.left < spine.right and spine.left < each.right]
        top = max((each.last + 1 for each in stack if each.last < spine.first), default=0)
        bottom = min((each.first for each in stack if each.first > spine.last), default=None)
        if bottom:  # up to a blank row, short of the next table's header
            gaps = np.diff(grid.rows[spine.last : bottom]) > 1
            bottom = spine.last + 1 + (gaps.argmax() if gaps.any() else 0)
        columns = tuple(c - spine.left for c in spine.dating.columns)
        table = Table(
            grid.part(slice(top, bottom), slice(spine.left, spine.right)),
            replace(spine.dating, rows=spine.dating.rows - top, columns=columns),
            tuple(c - spine.left for c in spine.echoes),
            latest.get(place := (spine.left, spine.start, spine.right)),
        )
        latest[place] = table
        tables.append(((spine.left, top) if grid.sideways else (top, spine.left), table))
    return [table for _, table in sorted(tables, key=lambda pair: pair[0])]


def _gaps(grid: Grid, left: _Spine, right: _Spine) -> list[int]:
    """Return the columns between two runs of dates that follow a blank one."""
    between = np.arange(left.end, right.start + 1)
    blank = ~(left.filled | right.filled)[between - 1]
    return between[blank | (grid.columns[between] > grid.columns[between - 1] + 1)].tolist()


def _cut(grid: Grid, left: _Spine, right: _Spine) -> int | None:
    """Return the first column of the right-hand table, if each side has numbers of its own."""
    gaps, filled = _gaps(grid, left, right), np.flatnonzero(left.filled | right.filled)
    dates_last = left.valued[filled[0]] and not right.valued[filled[-1]]
    onward = right.valued[right.end :].any()
    if gaps and (dates_last or not (left.valued[gaps[-1] : right.start].any() and onward)):
        cut = gaps[-1]
    elif left.valued[left.end : right.start].any():
        cut = left.end if dates_last and left.title == right.title else right.start
    else:
        return None
    return cut if left.valued[:cut].any() and right.valued[cut:].any() else None


def _stands_apart(grid: Grid, spine: _Spine, other: _Spine) -> bool:
    """Say whether `spine` dates a table of its own, and is not just a column in that of `other`."""
    left, right = sorted([spine, other], key=lambda each: each.start)
    if left.end > right.start or _cut(grid, left, right) is None:
        return False
    dating, rows = spine.dating, spine.dating.rows
    if spine.title == other.title:
        return True
    parted = any(not left.valued[gap : right.start].any() for gap in _gaps(grid, left, right))
    if not parted and 2 * dating.size <= len(rows):  # a vintage, a base year or the date's year
        return False
    if parted or is_date_word(spine.title):
        return True
    if not spine.title or grid.kinds[rows[0], dating.columns[0]] < NUMBER:
        return 2 * len(rows) > spine.last - spine.first
    # Numbers under a name of their own may be a series.
    if dating.size > 2 and not _agree(dating, other.dating):
        if len(rows) != len(other.dating.rows) and _is_orderly(dating):
            return True
        grid.notes.append(f"took {spine.title!r} for a series, though its values look like dates")
    return False


def _agree(one: Dating, other: Dating) -> bool:
    """Say whether the shorter gives each of its rows the same date as the longer."""
    short, long = sorted([one, other], key=lambda each: len(each.rows))
    shared = np.flatnonzero(np.isin(long.rows, short.rows))
    if len(shared) < len(short.rows):
        return False
    if np.array_equal(keys_of(short.stamps), keys_of(long.stamps[shared])):
        return True
    try:
        periods, kept = to_periods(long.stamps, [])
        return periods[np.isin(kept, shared)].equals(to_periods(short.stamps, [])[0])
    except VarteachError:
        return False


def _headed_anew(grid: Grid, left: _Spine, right: _Spine) -> bool:
    """Say whether blocks with the same dates are still two tables: one's header stands among the
    other's rows, or the dates run across and the same series are listed again."""
    first, later = min(left.first, right.first), max(left, right, key=lambda each: each.first)
    names = [
        {tuple(grid.turned().texts(c, range(first))) for c in range(s.left, s.right) if s.valued[c]}
        for s in (left, right)
        if grid.sideways and first
    ]
    return any(grid.kinds[first : later.first, later.start]) or bool(names and names[0] & names[1])
