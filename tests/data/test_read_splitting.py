"""Where a sheet is cut: between any two tables, and never inside one."""

from itertools import permutations

import pandas as pd
import pytest

import varteach as vt
from tests.data.sheets import assert_holds, assert_reads, block, cases, placed, read, series, turned

# A first date, and the cells that a date is written as.
SPELLINGS = {
    "year": ("1971", lambda date: [date.year]),
    "span": ("2008", lambda date: [f"{date.year}-{date.year - 1999:02}"]),
    "quarter": ("1985Q2", lambda date: [str(date)]),
    "fraction": ("1950Q3", lambda date: [date.year + (date.quarter - 1) / 4]),
    "two columns": ("1998Q1", lambda date: [date.year, date.quarter]),
    "digits": ("2001-08", lambda date: [100 * date.year + date.month]),
    "month first": ("1960-06", lambda date: [date.strftime("%m.%Y")]),
    "day number": ("2015-03-02", lambda date: [date.ordinal + 25569]),
}


def spelt(spelling, names, base, count=9):
    """Return a table, and its rows."""
    start, spell = SPELLINGS[spelling]
    table = series(start, count, names, base)
    corner = ["Year", "Quarter"] if spelling == "two columns" else ["Date"]
    return table, [[*corner, *names], *([*spell(d), *row] for d, row in table.iterrows())]


@cases("first, second, gap", SPELLINGS, SPELLINGS, [0, 1])
def test_stacked_tables_each_write_dates_in_their_own_way(first, second, gap):
    (upper, one), (lower, two) = spelt(first, ["a", "b"], 10.5), spelt(second, ["c"], 70.5)
    assert_holds(placed((0, 0, one), (len(one) + gap, 0, two)), upper, lower)


@cases("first, second, beside, gap", SPELLINGS, SPELLINGS, [False, True], [0, 1])
def test_tables_that_run_different_ways(first, second, beside, gap):
    (down, one), (across, two) = spelt(first, ["a", "b"], 10.5), spelt(second, ["c"], 70.5, 7)
    at = (0, len(one[0]) + gap) if beside else (len(one) + gap, 0)
    assert_holds(placed((0, 0, one), (*at, turned(two))), down, across)


def test_a_stack_beside_a_long_table():
    parts = (
        spelt("fraction", ["a"], 1.5),
        spelt("digits", ["b"], 2.5),
        spelt("year", ["c"], 3.5, 22),
    )
    rows = placed((0, 0, parts[0][1]), (10, 0, parts[1][1]), (0, 3, parts[2][1]))
    assert_holds(rows, *(table for table, _ in parts))


def test_one_name_under_a_wider_table_is_a_header():
    upper, lower = series("1990", 5), series("2001", 4, ["debt"])
    assert_holds(placed((0, 0, block(upper)), (6, 0, block(lower, ""))), upper, lower)


def test_a_header_that_a_blank_row_parts_from_its_numbers_stays_with_them():
    upper, lower = series("1990", 5), series("2001", 4, ["debt", "tax"])
    head, *rows = block(lower)
    assert_holds([*block(upper), [], head, ["Column", 1, 2], [], *rows], upper, lower)


DRESSES = {
    "spaced": lambda head, rows: [head, *(line for row in rows for line in (row, []))],
    "in fours": lambda head, rows: [head, *rows[:4], [], *rows[4:8], [], *rows[8:]],
    "in pages": lambda head, rows: [head, [], *rows[:5], [], head, [], *rows[5:]],
    "remark": lambda head, rows: [head, *rows[:5], ["New method"], *rows[5:]],
    "dated title": lambda head, rows: [["Updated", "2024-03-01", 3], [], head, *rows],
    "notes": lambda head, rows: [head, *rows, [], ["Notes"], [1, "Revised"], [2, "Estimated"]],
    "series apart": lambda head, rows: [[*row[:-1], "", row[-1]] for row in (head, *rows)],
    "released": lambda head, rows: [
        [*head[:-1], "flag", head[-1], "released"],
        *([*row[:-1], "p", row[-1], f"2024-01-{10 + n}"] for n, row in enumerate(rows)),
        ["Source: the office"],
    ],
}


@cases("spelling, dress, base", SPELLINGS, DRESSES, [10.5, 1990.5])
def test_one_table_stays_whole(spelling, dress, base):
    table, (head, *rows) = spelt(spelling, ["a", "b"], base, 11)
    assert_reads(placed((0, 0, DRESSES[dress](head, rows))), table)


@pytest.mark.parametrize("title", [["Base year", 2015], ["Updated", "2024-03-01", 3]])
def test_a_date_in_a_title_over_the_dates_is_not_a_row(title):
    head, *rows = block(table := series("2001Q1", 6))
    numbered = [["obs", *head], *([n, *row] for n, row in enumerate(rows, 1))]
    assert_reads(placed((0, 0, [title, *numbered])), table)


def test_a_long_table_with_holes_and_blank_rows_stays_whole():
    table = series("2001Q1", 6)
    table.iloc[2] = float("nan")
    rows = [["series", "date", "value"]]
    for name in table:
        rows += [*([name, d, "" if pd.isna(x) else x] for d, x in table[name].items()), []]
    assert_reads(rows, table)


def test_first_dates_in_the_metadata_are_not_a_table():
    head, *rows = block(table := series("2001Q1", 6, ["a", "b", "c"]), "")
    about = [["Series Start", "Sep-1959", "Mar-1970", "Jun-1980"], ["No. Obs", 244, 200, 100]]
    assert_reads([head, *about, ["Unit", "$m", "$m", "%"], *rows], table)


def test_a_longer_list_of_numbers_under_a_table_is_skipped_with_a_notice():
    table = series("2001", 8)
    rows = [*block(table), [], ["code", "weight"], *([n, 0.5] for n in range(1, 30))]
    assert_reads(rows, table)
    assert "with numbers in rows 12–40" in read(rows)[1]


def test_a_year_written_once_reaches_past_a_remark():
    text = "Year,Quarter,x\n2001,1,1\n,2,2\nNew method,,\n,3,3\n,4,4\n2002,1,5\n"
    assert read(text)[0]["x"].tolist() == [1, 2, 3, 4, 5]


def dates_last(rows):
    width = 1 + (rows[0][0] == "Year")
    return [[*row[width:], *row[:width]] for row in rows]


def said_of(rows):
    try:
        return read(rows)[1]
    except vt.VarteachError as error:
        return str(error)


def touching(first, second, last, drop, counts):
    """Return two tables, and a sheet in which they touch and those in `last` end in their dates."""
    left, right = spelt(first, ["a", "b"], 10.5, counts[0]), spelt(second, ["c"], 70.5, counts[1])
    one, two = (
        dates_last(rows) if n in last else rows for n, (_, rows) in enumerate([left, right])
    )
    return left[0], right[0], placed((0, 0, one), (drop, len(one[0]), two))


PAIRS, LAST = list(permutations(SPELLINGS, 2)), [[0], [1], [0, 1]]


@cases("pair, last, counts", PAIRS, LAST, [(12, 7), (7, 12)])
def test_touching_tables_with_their_dates_last(pair, last, counts):
    left, right, rows = touching(*pair, last, len(last) % 2, counts)
    assert_holds(rows, left, right)


@cases("pair, last", PAIRS, LAST)
def test_touching_tables_of_one_length_are_never_joined_without_a_word(pair, last):
    said = said_of(touching(*pair, last, 0, (8, 8))[2])
    assert "second table" in said or "put a blank line between any tables that touch" in said


def test_a_missed_cut_is_named_and_a_blank_column_mends_it():
    left, right, rows = touching("quarter", "year", [1], 0, (7, 7))
    assert "no series was dated by column E ('Date'), though 1971 to 1977 look" in said_of(rows)
    assert_holds([[*row[:3], "", *row[3:]] for row in rows], left, right)


@pytest.mark.parametrize(
    "text",
    [
        "date,2020-01-15,2020-02-15,2020-03-15\n2001,1,2,3\n2002,4,5,6\n2003,7,8,9\n2004,1,5,9\n",
        "date,x,year\n2020Q3,1,2020\n2020Q4,4,2020\n2021Q1,9,2021\n2021Q2,7,2021\n",
        "date,x,period\n2020Q3,1,2020-07-01\n2020Q4,4,2020-10-01\n2021Q1,9,2021-01-01\n",
    ],
    ids=["vintages", "the date's year", "the same dates again"],
)
def test_dates_that_belong_to_the_table_raise_no_doubt(text):
    assert "look like dates" not in read(text)[1]


@pytest.mark.parametrize("updated", ["1961-03-01", "2024-03-01"])
def test_a_title_s_date_does_not_hide_dates_in_digits_under_it(updated):
    table, (head, *rows) = spelt("digits", ["a"], 10.5)
    numbered = [["obs", "", *head[1:]], *([n, *row] for n, row in enumerate(rows, 1))]
    assert_reads(placed((0, 0, [["Updated", updated], *numbered])), table)


def test_numbered_footnotes_do_not_hide_years_that_are_written_once():
    text = "Year,Quarter,x\n2001,3,1\n,4,2\n2002,1,3\n,2,4\n\nNotes\n1,Revised\n2,Estimated\n"
    assert_reads(text, series("2001Q3", 4, ["x"]).assign(x=[1.0, 2, 3, 4]))


def test_many_long_tables_side_by_side_are_all_found():
    tables = [series(f"{1700 + 2 * n}-01-01", 20_000, [f"x{n}"]) for n in range(10)]
    columns = [
        each.set_axis(each.index.strftime("%Y%m%d")).rename_axis("date").reset_index()
        for each in tables
    ]
    assert_reads(pd.concat(columns, axis=1).to_csv(index=False), tables[6], table=7)
