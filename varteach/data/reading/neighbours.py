"""Whether a dated piece of a sheet starts a new table, or belongs to the one before it."""

import re

import numpy as np

from varteach.data.reading.blocks import Table
from varteach.data.reading.cell_kinds import CODE, NUMBER, WORD
from varteach.data.reading.date_columns import is_date_word
from varteach.data.reading.date_labels import as_years

SAME, DOUBTFUL, NEW = range(3)
_CONTINUED = re.compile(r"\bcont(in|'?d|\.)", re.I)
_BASE = re.compile(r"\bbas(e|is)\b|= ?100\b|\d prices\b", re.I)


def is_credible(table: Table, whole: Table) -> bool:
    """Tell a table from a dated title or footnote, and from metadata such as days of release."""
    level = np.isin(table.dated_rows, whole.dated_rows).any()
    alike = (
        level or table.date_column == whole.date_column
    ) and table.grid.sideways == whole.grid.sideways
    return table.is_evident or (alike and table.dating.size > 1)


def new_tables(tables: dict[int, Table], sideways: bool) -> list[int]:
    """Return the places of the pieces that start a table. They follow one another down the sheet,
    or across it if `sideways`. Doubtful ones count only in a sheet that has several anyway."""
    verdicts, group = {}, list[Table]()
    for top, table in tables.items():
        if group and table.grid.sideways != group[0].grid.sideways:
            verdicts[top] = NEW
        elif group and table.grid.sideways == sideways:
            verdicts[top] = _below(group, table)
        elif group:
            verdicts[top] = _beside(max(group, key=lambda each: each.dating.size), table)
        group = [*group, table] if verdicts.get(top) == SAME else [table]
    return [top for top in verdicts if verdicts[top]] if NEW in verdicts.values() else []


def _below(group: list[Table], lower: Table) -> int:
    """A new header starts a table; so do dates that come again, and a new title or base."""
    grid, dating, valued, upper = lower.grid, lower.dating, lower.valued, group[-1]
    known, lines = group[0].lines_above.values(), lower.lines_above
    new = {row for row in lines if lines[row] not in known}
    headers = {row for row in lines if _is_header(row, lower, upper)}
    if headers & new or (lines and lower.date_column != upper.date_column):
        return NEW
    titles = [lines[row] for row in new if not (grid.kinds[row, valued] >= NUMBER).any()]
    retitled = titles and not any(map(_CONTINUED.search, titles))
    ends = np.hstack([upper.dating.stamps[:1], dating.stamps[:1]]).view(np.recarray)
    alike = ends.kind[0] == ends.kind[1] or as_years(ends) is not None
    repeats = np.isin(np.hstack([each.dating.keys for each in group]), dating.keys).any()
    again = repeats and upper.dating.size >= len(upper.dating.rows)  # a long table repeats them
    if again or (retitled and alike and (headers or any(map(_BASE.search, titles)))):
        labels = _labels(upper)
        if all(labels.get(c, text) == text for c, text in _labels(lower).items()):
            return NEW
    return DOUBTFUL if titles and (headers or not alike) else SAME  # another frequency


def _is_header(row: int, table: Table, upper: Table) -> bool:
    """Words stand over the numbers. One word alone, close under the table above, is a remark."""
    grid, valued, corner = table.grid, table.valued, table.dating.columns[0]
    words = np.isin(grid.kinds[row, valued], (WORD, CODE)).sum()
    close = grid.rows[row] == upper.grid.rows[-1] + 1 and len(valued) >= len(upper.valued)
    remark = close and words == 1 and not grid.kinds[row, corner]
    return is_date_word(grid.text(row, corner)) or (2 * words >= len(valued) and not remark)


def _labels(table: Table) -> dict[int, str]:
    """Return what is written in every row, as a long table names its series, by its column."""
    grid, dates = table.grid, table.dating.columns
    others = np.setdiff1d(
        range(len(grid.columns)), [*dates, *table.valued[table.valued > dates[0]]]
    )
    first, last = (grid.texts(row, others[:200]) for row in table.dating.rows[[0, -1]])
    return {grid.columns[c]: a for c, a, b in zip(others, first, last, strict=False) if a == b}


def _beside(left: Table, right: Table) -> int:
    """Dates of its own start a table, unless they are the same dates or may be only a column."""
    if left.agrees_with(right):
        return NEW if _headed_anew(left, right) else SAME
    short, long = sorted([right, left], key=lambda each: each.dating.size)
    grid, dating = short.grid, short.dating
    if left.title == right.title or right.grid.columns[0] > left.grid.columns[-1] + 1:
        return NEW
    if dating.repeats:
        return SAME
    if right.valued[0] < right.dating.columns[0] and not is_date_word(right.title):
        return SAME  # such as days of release, after the numbers
    # Numbers under a name of their own, in just the same rows, may be a series.
    named = short.title and not is_date_word(short.title)
    level = np.array_equal(short.dated_rows, long.dated_rows) or dating.size < len(dating.rows)
    numeric = grid.kinds[dating.rows[0], dating.columns[0]] >= NUMBER
    return SAME if named and level and numeric else NEW


def _headed_anew(left: Table, right: Table) -> bool:
    """Say whether blocks with the same dates are still two tables: one's header stands among the
    other's rows, or the dates run across and the same series are listed again."""
    early, late = sorted([left, right], key=lambda each: each.dated_rows[0])
    if (late.grid.rows[: late.dating.rows[0]] >= early.dated_rows[0]).any():
        return True
    return left.grid.sideways and bool(_names(left) & _names(right) - {()})


def _names(table: Table) -> set[tuple[str, ...]]:
    grid, header = table.grid.turned(), range(table.dating.rows[0])
    return {tuple(grid.texts(column, header)) for column in table.valued}
