"""Reading the files that economists download."""

from collections.abc import Collection
from typing import Literal

import pandas as pd

from varteach.core.basics import checks
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.reporting import notify
from varteach.data.reading.blocks import Table
from varteach.data.reading.date_columns import counted_from
from varteach.data.reading.files import Source, grids_of, read_bytes
from varteach.data.reading.grid import Grid
from varteach.data.reading.layout import tables_in
from varteach.data.reading.table import Options, frame_of


def read_data(
    path: Source,
    *,
    sheet: str | None = None,
    table: int | None = None,
    dayfirst: bool | None = None,
    decimal: Literal[".", ","] | None = None,
    frequency: Literal["Y", "Q", "M", "W", "D"] | None = None,
    fiscal: Literal["start", "end"] | None = None,
    start: str | pd.Period | None = None,
    missing: str | float | Collection[str | float] = (),
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a CSV, TSV, Excel, OpenDocument, Stata or JMulTi file as floats on a PeriodIndex.

    It finds the table, the dates and their frequency, and gives notice of what it skipped or
    assumed. Where a file can be read in two ways it stops, and names the option that settles it:
    `table` (1, 2, … where a sheet holds several), `dayfirst` (01/02/2020), `decimal`, `frequency`,
    or `fiscal` (whether a fiscal year is named by the year of its start or its end). `sheet` picks
    a sheet, `start` ("1990Q1") dates a table that has no dates, and `missing` lists extra marks
    for a missing value.
    """
    options = Options(
        dayfirst,
        decimal and checks.one_of(decimal, "decimal", [".", ","]),
        frequency and checks.one_of(frequency, "frequency", ["Y", "Q", "M", "W", "D"]),
        fiscal and checks.one_of(fiscal, "fiscal", ["start", "end"]),
        [missing] if isinstance(missing, str | int | float) else list(missing),
    )
    number = None if table is None else checks.whole_number(table, "table", 1, 1_000_000)
    content, name = read_bytes(path)
    grids = grids_of(content, name, sheet, encoding)
    sheets = [tables for grid in grids if (tables := _tables(grid, start, frequency))]
    if not sheets:
        raise VarteachError(
            f"No table of dates and numbers was found in {name}. Give it a column of dates such as "
            "1990Q1, 1990-01 or 1990-01-31, or pass the first row's date as start='1990Q1'."
        )
    tables = max(sheets, key=lambda tables: max(each.dating.size for each in tables))
    title, notes = tables[0].grid.sheet, tables[0].grid.notes
    if others := [grid.sheet for grid in grids if grid.sheet != title]:
        notes.insert(0, f"read the sheet {title!r} and not {checks.listed(others)} (see sheet=)")
    stray = next((text for each in tables for text in each.stray_dates()), None)
    doubts = [f"{stray} (put a blank line between any tables that touch)"] * bool(stray)
    notes += doubts
    try:
        frame = frame_of(_picked(tables, number), options)
    except VarteachError as error:
        message = " ".join([str(error), *(f"Also, {doubt}." for doubt in doubts)])
        if others:
            message = (
                f"In the sheet {title!r}, which has the most dates: {message} "
                f"Or pass sheet= to read {checks.listed(others, 'or')}."
            )
        raise VarteachError(message) from None
    if notes:
        notify(f"In {name}: {'; '.join(dict.fromkeys(notes))}.")
    return frame


def _tables(grid: Grid, start: object, frequency: str | None) -> list[Table]:
    if first := start or grid.start:
        dating = counted_from(grid, str(first).strip(), frequency)
        return [Table(grid, dating)] if dating else []
    return tables_in(grid)


def _picked(tables: list[Table], number: int | None) -> Table:
    """Return the table asked for, or the only one; otherwise say where each stands."""
    if len(tables) == 1 and number in (None, 1):
        return tables[0]
    if number is not None and number <= len(tables):
        table = tables[number - 1]
        table.grid.notes.append(f"read table {number} of {len(tables)}, in {table.describe()}")
        return table
    fault = (
        f"There is no table {number}."
        if number
        else f"There is a second table, with a second set of dates: {len(tables)} tables in all."
    )
    choices = [f"table={n} for {each.describe()}" for n, each in enumerate(tables[:12], 1)]
    raise VarteachError(
        f"{fault} Pass {'; '.join(choices)}{'; and so on' * (len(tables) > 12)}. "
        "vt.join puts tables together."
    )
