"""From one table's cells to dated floats, with an account of all that is left out."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from varteach.core.basics import checks
from varteach.core.basics.arrays import Array
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.limits import check_size
from varteach.core.basics.reporting import track
from varteach.data.reading.blocks import Table
from varteach.data.reading.calendar import to_periods
from varteach.data.reading.cell_kinds import MISSING, NUMBER
from varteach.data.reading.date_columns import Dating, PeriodColumns, is_date_word, period_columns
from varteach.data.reading.date_labels import NUMBERED, as_years
from varteach.data.reading.grid import Grid, Places
from varteach.data.reading.names import distinct_names, names_of
from varteach.data.reading.numbers import convert

_COUNTER = re.compile(r"column \d+|unnamed: ?0|index|obs|id|no\.?|nr\.?|#|row|\.\.\.1", re.I)
_VALUE = re.compile(r"(obs[_ ]?)?value|valeur|wert|valore?|waarde", re.I)
_ID = re.compile(r"(\w*[_ ])?(id|code)|region|country|state|unit|firm|sector", re.I)
_ATTRIBUTE = re.compile(
    r"\w*[_ ](id|code)|unit[_ ]?mult\w*|decimals|base[_ ]?(per|year)\w*|scalar\w*|coordinate", re.I
)
_FLAG = re.compile(r".*(flag|status|footnote|comment|note).*", re.I)
_SUMMARY = re.compile(r"\b(total|sum|average|mean|annual)\b", re.I)


@dataclass(frozen=True)
class Options:
    dayfirst: bool | None
    decimal: str | None
    frequency: str | None
    fiscal: str | None
    missing: Collection[object]


def frame_of(table: Table, options: Options) -> pd.DataFrame:
    """Read the table, and add to its grid's notes what was skipped or assumed."""
    table = replace(table, grid=_without(table, options.missing))
    grid, dating, notes = table.grid, table.dating, table.grid.notes
    _check_undated_rows(grid, dating)
    rows, periods, across = _dated_rows(grid, dating, options)
    columns = _Columns(table, rows, across)
    keys = columns.keys(periods)
    places, series = columns.by_period(across) if across else columns.series(list(keys))
    series = distinct_names(series, notes)
    columns.account({*places[:12].ravel().tolist(), *keys})
    values = convert(
        grid, (rows[:, None], places), series, periods, options.decimal, options.missing
    )
    if not keys:
        return _on_full_calendar(pd.DataFrame(values, periods, series), notes)
    notes.append(f"made a column for each value of {checks.listed(columns.names[c] for c in keys)}")
    return _on_full_calendar(_widened(values, periods, series, pd.DataFrame(keys)), notes)


def _dated_rows(
    grid: Grid, dating: Dating, options: Options
) -> tuple[Places, pd.PeriodIndex, PeriodColumns | None]:
    """Return the rows to read and their periods. A row that holds a year comes once a period."""
    rows, stamps, notes = dating.rows, dating.stamps, grid.notes
    if len(marked := rows[stamps.marked & (stamps.kind != NUMBERED)]):
        example = grid.text(marked[0], dating.columns[0])
        notes.append(f"ignored the marks on dates such as {example!r}")
    years = as_years(stamps) if dating.columns else None
    across = None if years is None else period_columns(grid, rows[0], dating.columns[0])
    if across and years is not None:
        count = len(across.periods)
        rows, stamps = rows.repeat(count), years.repeat(count).view(np.recarray)
        stamps.kind, stamps.a = across.periods.kind[0], np.tile(across.periods.a, len(years))
        notes.append(f"joined the {count} periods of each year into one series")
    periods, kept = to_periods(stamps, notes, options.dayfirst, options.frequency, options.fiscal)
    notes += filter(None, [dating.note])
    return rows[kept], periods, across


def _without(table: Table, missing: Collection[object]) -> Grid:
    """Return the table's grid, with the user's marks for a missing value known as such."""
    if not missing:
        return table.grid
    grid, rows = table.grid, table.dating.rows
    marks = {f"{each:.15g}" if isinstance(each, float) else str(each) for each in missing}
    kinds = grid.kinds.copy()
    for column in track(range(len(grid.columns)), "Finding missing values"):
        kinds[rows[grid.labels(rows, column).isin(marks)], column] = MISSING
    return replace(grid, kinds=kinds)


def _check_undated_rows(grid: Grid, dating: Dating) -> None:
    """Refuse a row of numbers among the dated ones, unless it is a total or the header again."""
    first, last, width = dating.rows[0], dating.rows[-1], range(len(grid.columns))[:200]
    numbered = np.any(np.delete(grid.kinds, dating.columns, 1) >= NUMBER, 1)
    numbered[dating.rows] = False
    for row in np.flatnonzero(numbered).tolist() if dating.columns else ():
        label = " ".join(grid.texts(row, dating.columns)).strip()
        adjoins = grid.rows[row] in (grid.rows[first] - 1, grid.rows[last] + 1)
        if first < row < last or (adjoins and len(label) < 12 and sum(map(str.isdigit, label)) > 3):
            texts = grid.texts(row, width)
            headers = (grid.texts(each, width) for each in range(min(first, row))[-10:])
            if texts not in headers and not _SUMMARY.search(" ".join(texts)):
                noun, place = grid.where([row]).split()
                raise VarteachError(
                    f"{noun.title()} {place} has values, but {label!r} is not a date. "
                    f"Correct the date or delete the {noun}."
                )


class _Columns:
    """A table's columns, by what they hold in the `rows` that are read and by their names."""

    def __init__(self, table: Table, rows: Places, across: PeriodColumns | None) -> None:
        self.grid, self.dating, self.rows = table.grid, table.dating, rows
        kinds = self.grid.kinds[rows]
        kinds[:, self.dating.columns] = MISSING
        self.present, numbers = (kinds > MISSING).sum(0), (kinds >= NUMBER).sum(0)
        numbers[list(table.echoes)] = 0
        self.numeric = np.flatnonzero((numbers > 0) & (2 * numbers >= self.present)).tolist()
        self.textual = np.flatnonzero(2 * numbers < self.present).tolist()
        if not self.numeric:
            raise VarteachError(
                "The file has dates but no column of numbers. Check that it is the right file."
            )
        if across:
            self.header, self.given = [across.row], self.grid.texts(across.row)
        else:
            self.header, self.given = names_of(table, self.numeric)
        self.names = [
            name or f"column {self.grid.columns[c] + 1}" for c, name in enumerate(self.given)
        ]

    def keys(self, periods: pd.PeriodIndex) -> dict[int, pd.Series]:
        """Return the fewest label columns that tell apart the rows of one date, in a long table."""
        if periods.is_unique:
            return {}
        ids = [c for c in self.numeric if _ID.fullmatch(self.names[c])]
        columns = [c for c in sorted(self.textual + ids)[:60] if not _FLAG.fullmatch(self.names[c])]
        table = pd.DataFrame(
            {c: self.grid.labels(self.rows, c) for c in columns} | {"date": periods.asi8}
        )
        varying = [c for c in columns if 1 < table[c].nunique() <= max(len(periods) / 2, 2)][:12]
        busiest = table[table["date"] == table["date"].mode()[0]]  # rules out most choices cheaply
        choices = [keys for count in (1, 2, 3, 4) for keys in combinations(varying, count)]
        for keys in track(choices, "Finding the series"):
            if not any(each.duplicated(["date", *keys]).any() for each in (busiest, table)):
                return {c: table[c] for c in keys}
        return {}

    def by_period(self, across: PeriodColumns) -> tuple[Places, list[str]]:
        """Return each series' column in each row, and its name, where a row holds a year."""
        titled = across.row and len(across.columns) > 1
        above = [self.grid.texts(across.row - 1, each) if titled else [] for each in across.columns]
        names = [next(filter(None, texts), "value") for texts in above]
        return np.tile(across.columns.T, (len(self.dating.rows), 1)), names

    def series(self, keys: list[int]) -> tuple[Places, list[str]]:
        """Return the places and names of the numbers that do not count, date or describe rows."""
        values = np.fmin(*self.grid.numbers(self.rows, np.c_[self.numeric])).clip(-1e300, 1e300)
        whole, steps = (values == np.floor(values)).all(1), np.diff(values)
        counts = whole & ((steps == 1).all(1) | (steps == -1).all(1)) & (len(self.rows) > 1)
        constant = np.fmin.reduce(values, axis=1) == np.fmax.reduce(values, axis=1)
        measured = [c for c in self.numeric if _VALUE.fullmatch(self.names[c])]
        # A long table repeats its attributes in every row, beside one column of values.
        long = (measured and self.textual) or (len(self.textual) > 1 and (~constant).sum() == 1)
        first, series = min(self.dating.columns, default=0), []
        for n, c in enumerate(self.numeric):
            name = self.names[c]
            counter = counts[n] and (c < first or _COUNTER.fullmatch(name))
            date = whole[n] and is_date_word(name) and name.lower() != "data"
            attribute = _ATTRIBUTE.fullmatch(name) and (constant[n] or measured or keys)
            attribute = attribute or (long and constant[n] and c not in measured)
            if not (c in keys or counter or date or (attribute and not self.grid.sideways)):
                series.append(c)
        series = (measured if keys else []) or series or self.numeric
        return np.array([series]), [self.names[c] for c in series]

    def account(self, read: set[int]) -> None:
        """Note every row and column that was not read, whichever step left it out."""
        grid, dating, names, notes = self.grid, self.dating, self.names, self.grid.notes
        unread = np.any(grid.kinds, 1)
        unread[dating.rows] = unread[self.header] = False
        if len(rows := np.flatnonzero(unread)):
            numbers = rows[(grid.kinds[rows] >= NUMBER).any(1)]
            some = f" in {grid.where(numbers)}" if 0 < len(numbers) < len(rows) else ""
            notes.append(
                f"skipped {grid.where(rows)}" + f" (with numbers{some})" * bool(len(numbers))
            )
        columns = [c for c in range(len(names)) if c not in read and c not in dating.columns]
        titles = min(dating.columns, default=0) * grid.sideways
        if empty := [c for c in columns if self.given[c] and not self.present[c] and c >= titles]:
            notes.append(f"skipped the empty {checks.listed(names[c][:60] for c in empty)}")
        numbered = np.any(grid.kinds[dating.rows] >= NUMBER, 0)
        if words := [c for c in columns if self.present[c] and not numbered[c]]:
            notes.append(f"skipped the labels or text in {checks.listed(names[c] for c in words)}")
        for c in (c for c in words if min(read) < c < max(read)):
            texts = {grid.text(row, c) for row in dating.rows[:9]}
            if sum(bool(re.search(r"\b(19|20)\d\d\b", text)) for text in texts) > 2:
                notes.append(f"did not date the series after {names[c]!r} by the dates in it")
        if others := [names[c] for c in columns if numbered[c]]:
            notes.append(f"skipped the numbers in {checks.listed(others)}, as not a series")


def _widened(
    values: Array, periods: pd.PeriodIndex, names: list[str], keys: pd.DataFrame
) -> pd.DataFrame:
    dates, index = periods.factorize()
    series = keys.groupby(list(keys), sort=False, observed=True).ngroup()
    labels = [" ".join(texts) for texts in keys.drop_duplicates().to_numpy()]
    shape = len(index), len(labels), len(names)
    check_size(shape, "A column for each series", "Keep only the series you need.")
    wide = np.full(shape, np.nan)
    wide[dates, series] = values
    names = [f"{label} {name}" if len(names) > 1 else label for label in labels for name in names]
    return pd.DataFrame(wide.reshape(len(index), -1), index, distinct_names(names, []))


def _on_full_calendar(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Sort by date, refuse conflicting duplicates, and give each missing period a blank row."""
    table = table.sort_index(kind="stable")
    if table.index.has_duplicates:
        distinct = table[~table.assign(**{"\0": table.index.asi8}).duplicated().to_numpy()]
        if distinct.index.has_duplicates:
            raise VarteachError(
                f"The date {distinct.index[distinct.index.duplicated()][0]} appears more than "
                "once, with different values. Keep one row per date, or add a column that names "
                "each row's series."
            )
        notes.append(f"dropped a repeat of the row for {table.index[table.index.duplicated()][0]}")
        table = distinct
    index = table.index
    if index.freqstr == "D":
        gaps = np.diff(index.asi8)
        even = len(gaps) > 2 and not np.ptp(gaps)  # as fortnights are, which a model recognises
        if gaps.max(initial=0) > 7 and not even:
            notes.append(
                f"took the dates as days, though they jump from {index[gaps.argmax()]} to "
                f"{index[gaps.argmax() + 1]}"
            )
    elif len(full := pd.period_range(index[0], index[-1], freq=index.freq)) > len(index):
        absent = full.difference(index)
        notes.append(f"added blank rows for {len(absent)} missing dates, the first {absent[0]}")
        table = table.reindex(full)
    return table.rename_axis("date")
