"""Small files made of blocks of cells, for the reader's tests."""

import csv
import io
import warnings
from itertools import product

import numpy as np
import openpyxl
import pandas as pd
import pytest

import varteach as vt
from tests.effort import sampled


def placed(*blocks):
    """Return the rows of a sheet that has each (top, left, rows) block in its place."""
    cells = {
        (top + r, left + c): cell
        for top, left, rows in blocks
        for r, row in enumerate(rows)
        for c, cell in enumerate(row)
    }
    height, width = (max(places) + 1 for places in zip(*cells, strict=True))
    return [[cells.get((r, c), "") for c in range(width)] for r in range(height)]


def turned(rows):
    return [list(column) for column in zip(*placed((0, 0, rows)), strict=True)]


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows, **cells):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    for address, value in cells.items():
        book.active[address] = value
    book.save(file := io.BytesIO())
    return file.getvalue()


def read(content, **options):
    """Return the table in some bytes, text or rows, and the notice that came with it."""
    content = as_csv(content) if isinstance(content, list) else content
    file = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    with warnings.catch_warnings(
        record=True, action="always", category=vt.VarteachWarning
    ) as heard:
        table = vt.read_data(file, **options)
    return table, " ".join(str(each.message) for each in heard)


def dates(table):
    return [str(date) for date in table.index]


def series(start, count, names=("gdp", "cpi"), base=10.5):
    index = pd.period_range(pd.Period(start), periods=count, name="date")
    values = base + np.arange(count * len(names)).reshape(count, -1) ** 2 / 4
    return pd.DataFrame(values, index, list(names))


def block(table, corner="date", spell=str):
    spell = (lambda date: date.year) if spell is str and table.index.freqstr[0] == "Y" else spell
    return [[corner, *table], *([spell(date), *row.tolist()] for date, row in table.iterrows())]


def assert_reads(content, expected, **options):
    pd.testing.assert_frame_equal(read(content, **options)[0], expected, check_column_type=False)


def assert_holds(content, *tables):
    with pytest.raises(vt.VarteachError, match=rf"second table.*table={len(tables)} for"):
        read(content)
    for number, table in enumerate(tables, 1):
        assert_reads(content, table, table=number)


def cases(names, *choices):
    return pytest.mark.parametrize(names, sampled(product(*choices), 16), ids=str)
