"""Splitting a sheet into tables. It is cut right across wherever its numbers break off, each
piece is dated by itself, and the cuts stay where a new table starts. The same is then done to each
part, down or across, until none comes apart."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from varteach.core.basics.reporting import track
from varteach.data.reading.blocks import Block, Table
from varteach.data.reading.cell_kinds import CODE, NUMBER
from varteach.data.reading.date_columns import is_date_word
from varteach.data.reading.grid import Grid
from varteach.data.reading.neighbours import is_credible, new_tables

MAX_PIECES = 200


def tables_in(grid: Grid) -> list[Table]:
    """Return the sheet's tables in reading order. Between them they cover all of it."""
    tables: list[Table] = []
    for table in _tables(Block(grid)):
        above = (t for t in tables[::-1] if np.array_equal(t.grid.columns, table.grid.columns))
        tables.append(replace(table, upper=next(above, None)))
    return tables if any(each.dating.size > 1 for each in tables) else []


def _tables(block: Block) -> list[Table]:
    """Try the seams at blank lines first, since they seldom run through a table."""
    tried = []
    for blank_only, grid in product((True, False), block.grids):
        seams = _seams(block, grid, blank_only)
        if seams and (grid, seams) not in tried and (cuts := _cuts(block, grid, seams)):
            parts = pairwise([0, *cuts, len(grid.rows)])
            return [table for part in parts for table in _tables(block.piece(grid, *part))]
        tried.append((grid, seams))
    return [block.table] if block.table else []


def _seams(block: Block, grid: Grid, blank_only: bool) -> list[int]:
    """Return a row to cut before in each break in the numbers: a blank row, a row of words, or
    one of dates that run across."""
    across = [each for each in block.readings[not grid.sideways] if each.is_evident]
    is_data = np.any(grid.kinds >= NUMBER, 1)
    is_data[[row for each in across for row in each.dating.columns]] = False
    if block.table and block.table.grid is grid:
        is_data[block.table.dating.rows] = True
    data = np.flatnonzero(is_data)
    if len(breaks := np.flatnonzero(np.diff(grid.rows[data]) > 1)) > MAX_PIECES:
        breaks = np.flatnonzero(np.diff(data) > 1)[:MAX_PIECES]  # blank rows are only spacing
    seams, touching = [], []
    for before, after in zip(data[breaks].tolist(), data[breaks + 1].tolist(), strict=True):
        if blanks := np.flatnonzero(np.diff(grid.rows[before : after + 1]) > 1).tolist():
            seams.append(before + 1 + blanks[0])
        else:
            touching.append(range(before + 1, after + 1))
    if blank_only or not len(data):
        return seams
    return sorted({*seams, *_between_touching(grid, across, touching, data[0], data[-1])})


def _between_touching(
    grid: Grid, across: list[Table], gaps: list[range], top: int, bottom: int
) -> list[int]:
    """Dates go with the numbers after them, unless the first or last of them show otherwise.
    Then tables are told apart by how far their cells reach."""
    titles = {min(each.dating.columns): each.title for each in across}
    first, last = min(titles, default=0), max(titles, default=0)
    if not titles or (first < top and last < bottom):
        return [gap[0] for gap in gaps]
    if top < first < bottom < last:
        ends = titles[first], titles[last]
        if ends[0] == ends[1] or all(map(is_date_word, ends)):
            return [gap[-1] for gap in gaps]
    filled = grid.kinds[:, ::-1] >= CODE
    rows = np.flatnonzero(filled.any(1))
    steps = rows[1:][np.diff(filled.argmax(1)[rows]) != 0].tolist()
    second = min({*steps} & {*titles} - {first}, default=first)  # back to back with the first
    seams = [second if first < second and {first, second} <= {*gap} else gap[0] for gap in gaps]
    return seams + steps[-1:] * bool(bottom < last)


def _cuts(block: Block, grid: Grid, seams: list[int]) -> list[int]:
    """Return the seams at which a new table starts. A piece without dates stays with the one
    before it, unless the next has no header."""

    def table_in(top: int, bottom: int) -> Table | None:
        table = block.piece(grid, top, bottom).table
        return table if table and is_credible(table, block.table or table) else None

    spans = list(pairwise([0, *seams, len(grid.rows)]))
    lesser = sorted(spans, key=lambda span: span[1] - span[0])[:-1]
    if not any(table_in(*span) for span in track(lesser, "Finding tables")):
        return []  # without the cost of dating the largest piece
    tables, undated = {}, None
    for top, bottom in track(spans, "Finding tables"):
        if (table := table_in(top, bottom)) and undated is not None:
            headless = table.grid.sideways == grid.sideways and not table.dating.rows[0]
            if headless and (headed := table_in(undated, bottom)):
                top, table = undated, headed
        if table:
            tables[top] = table
        undated = None if table else top
    return new_tables(tables, grid.sideways)
