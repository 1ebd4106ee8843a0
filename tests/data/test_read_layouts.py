"""Several tables in a sheet, names, fiscal years, and the account of what is left out."""

import calendar
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

import varteach as vt
from tests.data.sheets import (
    as_csv,
    as_xlsx,
    assert_holds,
    assert_reads,
    block,
    cases,
    dates,
    placed,
    read,
    series,
    turned,
)
from tests.effort import EXHAUSTIVE

DOWNLOADS = Path(__file__).parent / "downloads"
EXPECTED = json.loads((DOWNLOADS / "expected.json").read_text(encoding="utf-8"))
MONTHS = list(calendar.month_abbr)[1:]


@pytest.mark.parametrize("name", EXPECTED)
def test_invented_numbers_in_the_layouts_of_real_downloads(name):
    right, content = EXPECTED[name], (DOWNLOADS / name).read_bytes()
    if "refuse" in right:
        with pytest.raises(vt.VarteachError, match=right["refuse"]):
            read(content)
        return
    table, notice = read(content)
    assert table.index.equals(pd.period_range(right["first"], right["last"], freq=right["freq"]))
    assert table.shape[1] == right["columns"]
    assert table.iloc[:, 0].tolist() == right["values"]
    assert all(part in name for part, name in zip(right.get("names", []), table, strict=False))
    assert right.get("notice", "") in notice


PAIRS = [
    ("1929", 5, "1947Q1", 12),
    ("2010Q1", 12, "2010", 3),
    ("1990", 6, "1995", 6),
    ("2001-01", 14, "2001Q1", 14),
    ("2001-01", 6, "2001-02", 9),
    ("2001Q1", 8, "1980", 8),
    ("2020-01-27", 9, "2019-11", 4),
]


@cases("pair, spacing, corner", PAIRS, [(0, 0), (1, 0), (3, 2)], ["date", "", "Vuosi"])
def test_tables_side_by_side(pair, spacing, corner):
    gap, drop = spacing
    left, right = series(*pair[:2]), series(*pair[2:], ["debt"], 70.5)
    rows = placed((1, 1, block(left, corner)), (1 + drop, 4 + gap, block(right, corner)))
    assert_holds([["A title"], *rows], left, right)


@cases("pair, spacing, corner", [*PAIRS, ("1990", 4) * 2], [(0, 0), (2, 0), (1, 1)], ["date", ""])
def test_stacked_tables(pair, spacing, corner):
    gap, shift = spacing
    upper, lower = series(*pair[:2]), series(*pair[2:], ["debt", "tax", "aid"], 70.5)
    rows = placed((0, 0, block(upper, corner)), (pair[1] + 1 + gap, shift, block(lower, corner)))
    assert_holds(rows, upper, lower)


@pytest.mark.parametrize("second", ["2001", "2003", "1990"])
@pytest.mark.parametrize("arrange", [list, turned])
@pytest.mark.parametrize("save", [as_csv, as_xlsx])
def test_the_same_names_under_another_title_are_another_table(save, arrange, second):
    upper, lower = series("2001", 5), series(second, 5, base=70.5)
    one, two = (arrange(block(each, "")) for each in (upper, lower))
    assert_holds(save([["Levels"], *one, [], ["Rebased"], *two]), upper, lower)


@pytest.mark.parametrize("title", ["(Base: {0}-05 = 100)", "Index, {0}=100", "At {0} prices"])
def test_a_new_base_starts_a_table_though_the_dates_run_on(title):
    upper, lower = series("1999", 5), series("2004", 4, base=70.5)
    head, *rows = block(upper)
    rows = [head, [title.format(1994)], *rows, [title.format(2004)], *block(lower)[1:]]
    assert_holds(rows, upper, lower)


def test_four_tables_are_numbered_as_they_are_read():
    tables = [
        series(start, 4, [f"x{n}", "y"], n)
        for n, start in enumerate(["1990", "1990Q1", "1980", "2000-03"])
    ]
    corners = [(0, 0), (0, 4), (7, 0), (7, 4)]
    rows = placed(*((*at, block(each)) for at, each in zip(corners, tables, strict=True)))
    assert_holds(as_xlsx(rows), *tables)
    with pytest.raises(vt.VarteachError, match=r"no table 5.*table=4 for rows 9–12, columns E–G"):
        read(rows, table=5)


@pytest.mark.parametrize("at", [(9, 0), (0, 7)])
@pytest.mark.parametrize("counts", [(4, 5), (5, 4)])
def test_a_table_that_runs_down_and_one_that_runs_across(at, counts):
    down, across = series("2001Q1", counts[0]), series("1990", counts[1], ["debt"])
    blocks = block(down), turned(block(across))
    assert_holds(placed((0, 0, blocks[0]), (*at, blocks[1])), down, across)
    assert_holds(placed((0, 0, blocks[1]), (*at, blocks[0])), across, down)


@pytest.mark.parametrize("gap", [0, 1])
def test_tables_whose_dates_come_last(gap):
    left, right = series("2001Q1", 4, ["gdp"]), series("1990Q1", 4, ["debt"], 3.5)
    one, two = ([row[::-1] for row in block(each)] for each in (left, right))
    assert_holds(placed((0, 0, one), (0, 2 + gap, two)), left, right)


def test_each_frequency_of_each_table_is_a_table():
    parts = [series(start, 3, base=n) for n, start in enumerate(["2001-05"] * 2 + ["2001"] * 2)]
    titled = [[[f"Part {'abcd'[n]}"], *block(each, ""), []] for n, each in enumerate(parts)]
    assert_holds([row for rows in titled for row in rows], *parts)
    assert_reads(titled[0] + titled[2], parts[0])
    assert_reads(titled[0] + titled[2], parts[2], frequency="Y")


def test_what_only_looks_like_a_second_table():
    table = series("2001Q1", 8)
    rows, other = block(table), series("2001Q1", 6, ["debt"])
    assert_reads([*rows[:5], [], *rows[5:]], table)
    assert_reads([*rows[:5], [], ["Table 1 (continued)"], rows[0], *rows[5:]], table)
    assert_reads(placed((0, 0, rows), (0, 4, block(other))), table.join(other))
    released = [["released"], *([str(day)] for day in pd.period_range("2005-01-01", periods=8))]
    assert_reads(placed((0, 0, rows), (0, 3, released)), table)
    years = table.assign(year=table.index.year)[["gdp", "year", "cpi"]]
    assert_reads(block(years), table)
    near = table.assign(index=[2001.0, 2003, 2002, 2004, 2003, 2005, 2004, 2002])
    assert_reads(block(near[["gdp", "index", "cpi"]]), near[["gdp", "index", "cpi"]])
    long = "c,date,x\nA,2001,1\nA,2002,2\n\nB,2001,3\nB,2002,4\n"
    assert read(long)[0].to_dict("list") == {"A": [1, 2], "B": [3, 4]}


def test_a_series_that_counts_like_years_is_kept_with_a_notice():
    table = series("1990Q1", 5).assign(stock=np.arange(2001.0, 2006))[["gdp", "stock", "cpi"]]
    assert_reads(block(table), table)
    assert "column C ('stock'), though 2001.0 to 2005.0 look like dates" in read(block(table))[1]


def test_a_trend_that_equals_the_years_is_a_series():
    table = series("1990", 5).assign(t=np.arange(1990.0, 1995))[["gdp", "t", "cpi"]]
    assert_reads(block(table), table)


@pytest.mark.parametrize(("years", "gap"), [([1950, 1960, 1970], 0), ([1950, 1951, 1955, 1964], 1)])
def test_a_side_table_of_scattered_years(years, gap):
    right = [["Poll", "y"], *([year, 0.5] for year in years)]
    rows = placed((0, 0, block(series("2001Q1", 8))), (0, 3 + gap, right))
    assert read(rows, table=2)[0].dropna().index.year.tolist() == years


def test_a_yearly_table_level_with_first_quarters_is_a_second_table():
    rows = [
        [f"{2001 + n // 4}Q{n % 4 + 1}", n, *[2001 + n // 4, 7] * (n % 4 == 0)] for n in range(9)
    ]
    assert dates(read([["q", "x", "year", "y"], *rows], table=2)[0]) == ["2001", "2002", "2003"]


def test_dates_that_cannot_be_read_beside_a_table_get_a_notice():
    text = "q,x,kk,y\n2010Q1,1,tammi 2005,5\n2010Q2,2,helmi 2005,6\n2010Q3,2,maalis 2005,7\n"
    assert "did not date the series after 'kk'" in read(text)[1]


def test_small_numbers_under_x_are_not_months():
    assert read("year,x,y\n2001,5,1\n2002,6,2\nTotal,11,3\n")[0]["x"].tolist() == [5, 6]


def test_a_scrap_sheet_is_named_and_can_be_passed_over(tmp_path):
    assert read((DOWNLOADS / "scrap_sheet.xlsx").read_bytes(), sheet="Main")[0].shape == (8, 2)
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        series("2001Q1", 3).rename(index=str).to_excel(book, sheet_name="Data")
        series("2001Q1", 6).set_axis(
            ["2001Q1", "2001Q2", "oops", "2001Q4", "2002Q1", "2002Q2"]
        ).to_excel(book, sheet_name="work")
    with pytest.raises(vt.VarteachError, match=r"sheet 'work'.*'oops'.*sheet= to read 'Data'"):
        vt.read_data(path)


def fiscal_rows(opening, spell, years=(2010, 2011, 2012)):
    """Return a row for each fiscal year, in which a month's value is its date as yyyy.mm."""
    months = [(opening - 1 + n) % 12 + 1 for n in range(12)]
    return [
        ["", *(MONTHS[month - 1] for month in months)],
        *([spell(y), *(y - 2000 + (m < opening) + m / 100 for m in months)] for y in years),
    ]


def assert_dated_by_value(table, count=36):
    assert len(table) == count
    np.testing.assert_allclose(table.iloc[:, 0], table.index.year - 2000 + table.index.month / 100)


@cases("opening, form", [4, 7, 10], ["{}-{:02}", "{}/{:02}", "FY{}-{}", "{}–20{}", "{}-{} (P)"])
def test_fiscal_years_of_months(opening, form):
    rows = fiscal_rows(opening, lambda year: form.format(year, year - 1999))
    long = [[row[0], *pair] for row in rows[1:] for pair in zip(rows[0][1:], row[1:], strict=True)]
    once = [["" if n % 12 else year, *rest] for n, (year, *rest) in enumerate(long)]
    head = [["Year", "Month", "x"]]
    for each in (
        rows,
        turned(rows),
        rows[:1] + rows[:0:-1],
        head + long,
        head + long[::-1],
        head + once,
    ):
        assert_dated_by_value(read(each)[0])
    assert_dated_by_value(read([[f"{month} {year}", x] for year, month, x in long])[0])


def test_a_fiscal_year_with_a_plain_name_needs_the_option():
    rows = fiscal_rows(10, lambda year: f"FY{year + 1}")
    with pytest.raises(vt.VarteachError, match=r"start in October.*fiscal='end'"):
        read(rows)
    assert_dated_by_value(read(rows, fiscal="end")[0])
    assert_dated_by_value(read(fiscal_rows(4, int), fiscal="start")[0])
    assert_dated_by_value(read(fiscal_rows(1, int))[0])
    assert_dated_by_value(read(fiscal_rows(4, "{}-15".format, [2014]))[0], 12)


@pytest.mark.parametrize("rows", [fiscal_rows(1, int), fiscal_rows(4, lambda y: f"{y}-{y - 1999}")])
def test_a_row_of_months_with_its_year_last(rows):
    assert_dated_by_value(read([[*row[1:], row[0]] for row in rows])[0])


def test_quarters_that_look_like_years_before_a_last_column_of_years():
    values = np.arange(1901, 1917)
    rows = np.c_[values.reshape(4, 4), 2000:2004].tolist()
    table, _ = read([["Q1", "Q2", "Q3", "Q4", "Year"], *rows])
    assert dates(table)[::15] == ["2000Q1", "2003Q4"]
    assert table["value"].tolist() == values.tolist()


def test_a_yearly_total_after_the_quarters_is_not_their_year():
    rows = [[2001 + n, 1, 2, 3, 4, 1950 + n] for n in range(3)]
    assert dates(read([["", "Q1", "Q2", "Q3", "Q4", "Total"], *rows])[0])[0] == "2001Q1"


def test_fiscal_quarters():
    text = "Year,{}\n2014-15,1,2,3,4\n2015-16,5,6,7,8\n"
    assert dates(read(text.format("Apr-Jun,Jul-Sep,Oct-Dec,Jan-Mar"))[0])[::7] == [
        "2014Q2",
        "2016Q1",
    ]
    assert "may not be the calendar's" in read(text.format("Q1,Q2,Q3,Q4"))[1]


def test_quarters_across_for_several_series_or_countries():
    two = ",Exports,,,,Imports,,,\nYear,Q1,Q2,Q3,Q4,Q1,Q2,Q3,Q4\n2001,1,2,3,4,5,6,7,8\n"
    long = "Land,Year,Q1,Q2,Q3,Q4\nExports,2001,1,2,3,4\nImports,2001,5,6,7,8\n"
    for text in (two, long):
        assert read(text)[0].to_dict("list") == {"Exports": [1, 2, 3, 4], "Imports": [5, 6, 7, 8]}
    quintiles = "Year,Q1,Q2,Q3,Q4,Q5\n2001,1,2,3,4,5\n2002,2,3,4,5,6\n"
    assert read(quintiles)[0].shape == (2, 5)


@cases("start, noise, every", ["1990Q1", "1990-01", "1990"], [1e-12, -1e-10, -1e-4, -2e-3], [1, 12])
def test_noise_in_year_fractions(start, noise, every):
    table = series(start, 26)
    rows = block(table, spell=lambda date: date.year + (date.asfreq("M", "s").month - 1) / 12)
    for row in rows[1::every]:
        row[0] += noise
    assert_reads(rows, table)


MARKS = [" /p1", " p/", " 1/", " /2", " (p)", " (1)", " 2)", "[a]", "*", "†", "¹", " ²", "p", " r"]


@cases(
    "mark, spelling",
    [*MARKS, " (provisional)", " est.", " P", " (R)", " a/"],
    [("2001", "%Y"), ("2001Q1", "%YQ%q"), ("2001-03", "%Y/%m"), ("2001-03", "%b %Y")],
)
def test_footnote_marks_on_dates(mark, spelling):
    start, form = spelling
    table = series(start, 7)
    rows = block(table, spell=lambda date: date.strftime(form))
    for row in (rows[1], rows[4], rows[-1]):
        row[0] += mark
    assert_reads(rows, table)


@pytest.mark.parametrize(
    "spell",
    [
        *(
            f"{{q}}{word} {{y}}"
            for word in ("º trim.", "° trimestre", ".º Trimestre de", "e kwartaal")
        ),
        *(
            "{q}ème trimestre {y}",
            "{q}. Quartal {y}",
            "{y} {q}. Vj",
            "{q} кв. {y}",
            "{y}年第{q}季度",
        ),
        *("{roman} trimestre {y}", "{word} quarter {y}", "{q}ºT {y}", "{y}({q})", "{y} ({roman})"),
        *("'{y}Q{q}'", "‘{y}-Q{q}’", '"{y} Q{q}"', "{q}er trimestre {y}", "{q}to trimestre {y}"),
    ],
)
def test_ordinal_and_quoted_quarters(spell):
    def spelt(date):
        roman, word = ["I", "II", "III", "IV"], ["First", "Second", "Third", "Fourth"]
        n = date.quarter - 1
        return spell.format(y=date.year, q=n + 1, roman=roman[n], word=word[n])

    assert_reads(block(table := series("2019Q3", 7), spell=spelt), table)


def test_single_quotes_round_every_cell():
    table, _ = read("'date','gdp, real'\n'Jan 1, 2020','1,204.5'\n'Feb 1, 2020','1,310.0'\n")
    assert table.to_dict("list") == {"gdp, real": [1204.5, 1310]}


@pytest.mark.parametrize(
    "flag", [" f", " n", " z", " bep", " E", "e", " (f)", " i", "¹", " 1/", " cd", " @C"]
)
def test_flags_after_a_value(flag):
    table, notice = read(f"geo\t2018\t2019\t2020\nAA\t5.1 \t58.4{flag}\t: z\n")
    assert table["AA"].dropna().tolist() == [5.1, 58.4]
    assert "kept only the number" in notice


@pytest.mark.parametrize("value", ["5 k", "5m", "5 bn", "5 M", "5 Feb"])
def test_letters_that_change_a_value_are_not_flags(value):
    with pytest.raises(vt.VarteachError, match="not a number"):
        read(f"date,x\n2001,1\n2002,2\n2003,{value}\n")


@pytest.mark.parametrize(
    ("header", "names"),
    [
        (
            ";AB.X1;AB.X2/;Zins;Kurs/Einheit;Prozent;Punkte/Stand;01.02.2021;02.02.2021",
            "AB.X1|AB.X2",
        ),
        (";Ränta;Kurs/Enhet;procent;kronor/Källa;banken;börsen", "Ränta|Kurs"),
        (
            "Série;Taux;Prix/Unité;points;euros/Mise à jour;2021-02-03 10:00;2021-02-03 11:00",
            "Taux|Prix",
        ),
        ("Title;Rate;Price/Last update;3 February 2021;4 February 2021", "Rate|Price"),
        (";Rate;Price/Date;2021-02-03 10:00;2021-02-03 10:00", "Rate|Price"),
        (";Rate;Price/Source;Bank;Office", "Rate|Price"),
        (";Real;Nominal/Date;GDP;GDP", "Real GDP|Nominal GDP"),
        ("A title;;/;Consumer;Interest/Date;prices;rate", "Consumer prices|Interest rate"),
        ("Date;Real;Real/;wage;rate", "Real wage|Real rate"),
        (";Long;/;interest;Share/;rate;price", "Long interest rate|Share price"),
        (
            ";Exports;;Imports;/Date;goods;other;goods;other",
            "Exports goods|Exports other|Imports goods|Imports other",
        ),
        (";Prices;;Output;/Date;cpi;ppi;gdp;ip", "cpi|ppi|gdp|ip"),
        ("Price;Close;High/Ticker;AAA;AAA/Date;;", "Close AAA|High AAA"),
        (";Real output;Prices/date;GDPC1;CPIAUCSL", "GDPC1|CPIAUCSL"),
        (";Table one;/date;gdp;cpi/;(bn);%", "gdp|cpi"),
        ("date;x;x;x", "x|x (2)|x (3)"),
        ("date;1;5", "1|5"),
    ],
)
def test_names(header, names):
    values = ";1.5" * (names.count("|") + 1)
    text = header.replace("/", "\n") + "".join(f"\n2001Q{n}{values}" for n in (1, 2, 3))
    assert "|".join(read(text)[0]) == names


@pytest.mark.parametrize(
    ("head", "row", "kept"),
    [
        (
            "REF_DATE,GEO,UOM_ID,SCALAR_ID,COORDINATE,VALUE,DECIMALS",
            "{y},CA,17,0,2.2,{x},1",
            "VALUE",
        ),
        ("Area,Item,Year,Flow,Multiplier,Amount", "A,B,{y},5510,3,{x}", "Amount"),
        ("TIME_PERIOD,OBS_VALUE,UNIT_MULT", "{y},{x},6", "OBS_VALUE"),
        ("date,rate,target", "{y},{x},2", "rate,target"),
        ("date,gdp,base rate", "{y},{x},2", "gdp,base rate"),
    ],
)
def test_constant_attributes_are_not_series(head, row, kept):
    table, notice = read("\n".join([head, *(row.format(y=2001 + n, x=n * n) for n in range(4))]))
    assert list(table) == kept.split(",")
    assert all(name in notice for name in head.split(",")[3:] if name not in kept)


@pytest.mark.parametrize("arrange", [list, turned])
@pytest.mark.parametrize("blank", ["", ".."])
def test_an_empty_series_is_named(arrange, blank):
    rows = block(series("2001", 4, ["a", "void", "b", "vacant"]).assign(void=blank, vacant=blank))
    table, notice = read(arrange(rows))
    assert list(table) == ["a", "b"]
    assert "empty 'void' and 'vacant'" in notice


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
def test_a_blank_cell_in_a_lone_undated_column_takes_up_its_period(save):
    assert read(save([["x"], [1], [""], [3]]), start="1990")[0].loc["1992", "x"] == 3


def test_a_first_row_of_missing_values_takes_up_its_period():
    assert read("x,y\nNA,NA\n1,2\n3,4\n", start="1990Q1")[0].loc["1990Q2"].tolist() == [1, 2]


@settings(
    max_examples=300 if EXHAUSTIVE else 25, derandomize=True, deadline=None, phases=[Phase.generate]
)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["1990", "1993", "1990Q1", "1990Q3", "1990-11"]),
            st.integers(3, 6),
            st.sampled_from(["date", "", "Rok"]),
            st.sampled_from([0, 1, 8, 10]),
            st.sampled_from([0, 3, 4]),
        ),
        min_size=1,
        max_size=3,
        unique_by=lambda each: (each[3] > 1, each[4] > 0),
    ),
    st.booleans(),
)
def test_no_number_is_lost_or_redated_without_a_word(specs, sideways):
    # Years under an unknown name, level with a table and touching it, are taken for its series.
    firsts = {(count, top) for _, count, _, top, left in specs if left == 0}
    years = {
        (n, top) for y, n, name, top, left in specs if (y.isdigit(), name, left) == (True, "Rok", 3)
    }
    assume(not firsts & years)
    blocks, truth = [], {}
    for n, (start, count, corner, top, left) in enumerate(specs):
        table = series(start, count, [f"a{n}", f"b{n}"], 100.0 * n + 0.125)
        blocks.append((top, left, block(table, corner)))
        truth |= {value: date for (date, _), value in table.stack().items()}
    rows = turned(placed(*blocks)) if sideways else placed(*blocks)
    try:
        readings = [read(rows)]
    except vt.VarteachError as error:
        numbers = re.findall(r"table=(\d)", str(error))
        assert numbers, error
        readings = [read(rows, table=int(number)) for number in numbers]
    found = {}
    for table, _ in readings:
        found |= {value: date for (date, _), value in table.stack().dropna().items()}
    assert found == truth


@pytest.mark.parametrize("form", ["Q{} FY2018-19", "2018-19 FY Q{}", "FY 2018/2019 Q{}"])
def test_a_quarter_beside_its_fiscal_year(form):
    table, notice = read([[form.format(quarter), 0.5] for quarter in (1, 2, 3)])
    assert dates(table) == ["2018Q1", "2018Q2", "2018Q3"]
    assert "may not be the calendar's" in notice


def test_a_year_has_no_third_half():
    with pytest.raises(vt.VarteachError, match="'2020-S3' is not a date"):
        read("date,x\n2020-S1,1\n2020-S2,2\n2020-S3,4\n")
