import datetime as dt
import io

import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

import varteach as vt
from tests.data import sheets
from varteach.core.basics.dates import calendar_of
from varteach.data.reading import files

pytestmark = pytest.mark.filterwarnings("ignore::varteach.VarteachWarning")

VALUES = np.column_stack([1234.5 + 7.25 * np.arange(14) ** 2, -0.25 * np.arange(14) + 1.5])


def clean(frequency="Q", start="1999Q1"):
    return pd.DataFrame(
        VALUES, pd.period_range(start, periods=14, freq=frequency, name="date"), ["gdp", "chômage"]
    )


def read(content, **options):
    return vt.read_data(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


def same(found, expected):
    pd.testing.assert_frame_equal(found, expected, check_column_type=False, check_freq=False)


def dated_as(table, spell):
    return table.set_axis([spell(date) for date in table.index]).to_csv(index_label="date")


QUARTERS = [
    "%YQ%q",
    "%Y-Q%q",
    "%Y Q%q",
    "Q%q %Y",
    "%Yq%q",
    "%Y:%q",
    "%Y:0%q",
    "%Y.%q",
    "%Y-T%q",
    "%qQ%y",
    "Q%q-%y",
    "%Y%q",
    "%Y-%m",
    "%Y-%m-01",
    "%m/%d/%Y",
    "01/%m/%Y",
    "%b-%y",
    "%Y%m%d",
    "%Y-%m-%d 00:00:00",
]
MONTHS = [
    "%Y-%m",
    "%YM%m",
    "%Y%m",
    "%Y.%m",
    "%m/%Y",
    "%b %Y",
    "%Y%b",
    "%B %Y",
    "%Y %b",
    "%b-%y",
    "01.%m.%Y",
    "%m/01/%y",
    "01%b%Y",
    "%B %d, %Y",
    "%Y-%m-%dT00:00:00Z",
]


@pytest.mark.parametrize(
    ("frequency", "start", "spelling"),
    [
        *(("Q", "1999Q1", s) for s in QUARTERS),
        *(("M", "1999-06", s) for s in MONTHS),
        *(("Y", "1995", s) for s in ["%Y", "%Y.0", "%Y-01-01", "31/12/%Y", "%Y [YR%Y]"]),
        *(
            ("D", "2020-02-20", s)
            for s in ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%y", "%a %d %b %Y"]
        ),
        ("W-FRI", "2020-01-03", "%Y-%m-%d"),
    ],
)
def test_ways_to_write_dates(frequency, start, spelling):
    table = clean(frequency, start)
    same(read(dated_as(table, lambda date: date.strftime(spelling))), table)


@pytest.mark.parametrize(
    "spell",
    [
        lambda date: date.year + (date.quarter - 1) / 4,
        lambda date: f"{date.year}-{['I', 'II', 'III', 'IV'][date.quarter - 1]}",
        lambda date: f"{['janv.', 'avr.', 'Juli', 'oct'][date.quarter - 1]}-{date.year}",
        lambda date: (date.start_time - pd.Timestamp("1899-12-30")).days,
    ],
)
def test_fractions_numerals_languages_and_day_numbers(spell):
    same(read(dated_as(clean(), spell)), clean())


@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from([",", ";", "\t", "|"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([",.", ".,", " ,", "'."]),
    st.booleans(),
    st.booleans(),
)
def test_an_ordinary_file_reads_as_a_clean_one(
    encoding, separator, line_end, marks, newest_first, dressed
):
    table = clean().map(lambda value: f"{value:,.2f}".translate(str.maketrans(",.", marks)))
    table = (table.iloc[::-1] if newest_first else table).reset_index()
    if dressed:
        table.insert(2, "", "")
    text = table.to_csv(sep=separator, index=dressed, lineterminator="\n")
    text = (
        f"Table 3, revised 2024\nUnits{separator}billions\n\n{text}\nSource: an office, 2024\n"
        if dressed
        else text
    )
    same(read(text.replace("\n", line_end).encode(encoding)), clean())


def layouts():
    table = clean()
    split = table.assign(year=table.index.year, quarter=table.index.quarter)[
        ["year", "quarter", *table]
    ]
    long = (
        table.reset_index()
        .melt("date", var_name="series", value_name="Value")
        .assign(unit="EUR", flag="p")
    )
    yield "year and quarter", split.to_csv(index=False)
    yield (
        "year written once",
        split.assign(
            year=split["year"].astype(str).where(split["quarter"] == 1),
            quarter="Q" + split["quarter"].astype(str),
        ).to_csv(index=False),
    )
    yield "dates across", table.T.to_csv()
    yield (
        "dates across with labels",
        table.T.assign(country="US").set_index("country", append=True).swaplevel().to_csv(),
    )
    yield "long", long.to_csv(index=False)
    yield "long, shuffled", long.sort_values("date", kind="stable").to_csv(index=False)
    yield "units row", table.to_csv().replace("\n", "\n,(bn),%\n", 1)
    yield "codes row", table.to_csv().replace("\n", "\nTransform:,5,2\n", 1)
    yield "minus signs", table.to_csv().replace("-", "−")
    yield "spaces", table.to_csv(sep=" ")
    yield "row names from R", table.to_csv(sep=" ").removeprefix("date ")
    yield "declared separator", "sep=;\n" + table.to_csv(sep=";")
    yield (
        "JMulTi",
        "/* a comment,\nof two lines */\n<1999 Q1>\n" + table.to_csv(sep=" ", index=False),
    )
    yield "a repeated row", table.iloc[[0, 0, *range(1, 14)]].to_csv()


@pytest.mark.parametrize("text", dict(layouts()).values(), ids=dict(layouts()))
def test_layouts(text):
    same(read(text), clean())


@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%d/%m/%Y", "%b %d, %Y", "%Y%m%d", "%d.%m.%y"])
def test_a_long_column_of_days(spelling):
    days = pd.period_range("1999-12-01", "2000-03-31", freq="D", name="date")
    table = pd.DataFrame({"x": np.arange(len(days)) / 4}, days)
    same(read(dated_as(table, lambda date: date.strftime(spelling))), table)


@pytest.mark.parametrize(("spelling", "freq"), [("%G-W%V", "W"), ("%YQ%q", "Q"), ("%b-%y", "M")])
def test_a_long_column_of_longer_periods(spelling, freq):
    index = pd.period_range("1995-01-02", periods=120, freq=freq, name="date")
    table = pd.DataFrame({"x": np.arange(120) / 4}, index)
    dates = index.end_time if freq == "W" else index
    same(read(table.set_axis(dates.strftime(spelling)).to_csv()), table)


@pytest.mark.parametrize(
    ("dates", "period"),
    [
        ([f"{2000 + n // 2}-S{n % 2 + 1}" for n in range(30)], "half-year"),
        (pd.date_range("2000-06-30", periods=30, freq="6ME"), "half-year"),
        (pd.date_range("2020-01-03", periods=30, freq="14D"), "fortnight"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_half_years_and_fortnights_go_into_a_model(dates, period):
    values = np.random.default_rng(0).normal(size=(30, 2))
    table = read(pd.DataFrame(values, dates, ["a", "b"]).to_csv())
    assert calendar_of(table.index).period == period
    np.testing.assert_allclose(vt.fit_var(table, 1).coefs, vt.fit_var(values, 1).coefs)


def test_a_year_to_a_row():
    found = read("Year,Q1,Q2,Q3,Q4,Annual\n2001,1,2,3,4,2.5\n2002,5,6,7,,\n")
    assert found["value"].dropna().tolist() == [1, 2, 3, 4, 5, 6, 7]
    assert str(found.index[4]) == "2002Q1"


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_workbooks_with_notes_first(tmp_path, suffix):
    with pd.ExcelWriter(path := tmp_path / f"book.{suffix}") as book:
        pd.DataFrame({"notes": ["Updated", dt.date(2024, 5, 1), 7]}).to_excel(
            book, sheet_name="README"
        )
        clean().to_timestamp().to_excel(book, sheet_name="Data", startrow=3, startcol=1)
    with pytest.warns(vt.VarteachWarning, match="sheet 'Data' and not 'README'"):
        same(vt.read_data(path), clean())
    with pytest.raises(vt.VarteachError, match="Did you mean 'Data'"):
        vt.read_data(path, sheet="data")


def test_old_excel_and_stata(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("FRED Graph")
    for row, cells in enumerate(
        [["date", *clean()], *([str(date), *values] for date, values in clean().iterrows())]
    ):
        for column, cell in enumerate(cells):
            sheet.write(row + 2, column, cell)
    book.save(tmp_path / "old.xls")
    same(vt.read_data(tmp_path / "old.xls"), clean())
    table = clean().set_axis(["gdp", "rate"], axis=1)
    table.astype("float32").to_timestamp().to_stata(
        tmp_path / "file.dta", convert_dates={"date": "tq"}
    )
    same(vt.read_data(tmp_path / "file.dta"), table)


@pytest.mark.parametrize(
    "mark", ["", ".", "..", "NA", "#N/A", "n/a", "-", ":", "NaN", "null", "-999", "…"]
)
def test_marks_for_a_missing_value(mark):
    assert read(f"date,x\n2001,1.5\n2002,{mark}\n2003,2.5\n")["x"].isna().tolist() == [
        False,
        True,
        False,
    ]


def test_what_was_skipped_or_assumed_is_reported():
    text = "My title\ndate,x,note\n2000,9,\n2001Q1,1,a\n2001Q2,2 p,b\n2001Q4,4,c\n"
    with pytest.warns(
        vt.VarteachWarning,
        match="left out 1 yearly.*skipped row 1.*'note'.*'2 p'.*the first 2001Q3",
    ):
        assert read(text)["x"].fillna(0).tolist() == [1, 2, 0, 4]
    assert read(text, frequency="Y")["x"].tolist() == [9]


@pytest.mark.parametrize(
    ("text", "option", "first"),
    [
        ("date,x\n01/02/2020,1\n01/03/2020,2\n", {"dayfirst": True}, ("2020-02", 1)),
        ("date,x\n01/02/2020,1\n01/03/2020,2\n", {"dayfirst": False}, ("2020-01-02", 1)),
        ('date,x\n2001,"1,234"\n2002,"1,301"\n', {"decimal": "."}, ("2001", 1234)),
        ("date;x\n2001;1,234\n2002;1,301\n", {"decimal": ","}, ("2001", 1.234)),
        ("date;x\n2001;1.234\n2002;1.301\n", {"decimal": ","}, ("2001", 1234)),
        ("date,x\n2001:1,5\n2001:2,6\n", {"frequency": "Q"}, ("2001Q1", 5)),
        ("x,y\n5,1\n6,3\n", {"start": "1990Q3"}, ("1990Q3", 5)),
        ("date,x\n2001,1\n2002,2\n2003,tba\n", {"missing": ["tba"]}, ("2001", 1)),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, option, first):
    with pytest.raises(vt.VarteachError, match=f"{next(iter(option))}="):
        read(text)
    found = read(text, **option)
    assert (str(found.index[0]), found.iloc[0, 0]) == first


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("<!DOCTYPE html><p>Not found", "web page"),
        (b"PK\x03\x04 cut short", "cannot be read as an Excel"),
        ("date,x\n2001Q1,1\n2001Q5,2\n2001Q3,3\n", "Row 3 .* '2001Q5' is not a date"),
        ("date,x\n2001Q1,1\n2001Q1,2\n2001Q2,3\n", "2001Q1 appears more than once"),
        ("date,x\n2001Q1,1,234.5\n2001Q2,1,301.5\n", "Row 2 has 3 cells"),
        ("date;x\n2001Q1;1,5\n2001Q2;1.5\n", "mixes decimal"),
        ("date,x\n2021-02-27,1\n2021-02-30,2\n", "no such date"),
        (
            "date,x,date,y\n2001Q1,1,1990Q1,5\n2001Q2,2,1990Q2,6\n2001Q3,3,1990Q3,8\n",
            "second set of dates",
        ),
        ("date,x\n2001,1\n2002,2\n\ndate,y\n2003,5\n2004,6\n", "second table"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(content, words):
    with pytest.raises(vt.VarteachError, match=words):
        read(content)


def test_paths_and_sizes(tmp_path, monkeypatch):
    clean().to_csv(tmp_path / "download.csv")
    with pytest.raises(vt.VarteachError, match=r"Did you mean 'download\.csv'"):
        vt.read_data(tmp_path / "downlaod.csv")
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(files.MAX_FILE_BYTES + 1)
    with pytest.raises(vt.VarteachError, match="limit of 100 MB"):
        vt.read_data(tmp_path / "huge.csv")


@given(
    st.lists(
        st.lists(
            st.sampled_from(
                [
                    "2001Q1",
                    "2001",
                    "2002",
                    "1,5",
                    "3",
                    "x",
                    "",
                    "Q2",
                    "date",
                    "01/02/03",
                    '"',
                    "Jan",
                    "1e999",
                    "--",
                ]
            ),
            max_size=4,
        ),
        max_size=6,
    )
)
def test_any_jumble_gives_a_table_or_a_clear_error(rows):
    try:
        table = read("\n".join(";".join(row) for row in rows))
    except vt.VarteachError:
        return
    assert table.index.is_monotonic_increasing
    assert (table.dtypes == "float64").all()


@pytest.mark.parametrize(
    ("text", "dates", "first_row"),
    [
        ("id,year,x\n1,2019,1.5\n1,2020,2.5\n2,2019,4.5\n2,2020,5.5", "2019 2020", [1.5, 4.5]),
        (
            "c,year,rank,x\nA,2019,2,7.5\nA,2020,1,8\nB,2019,4,9\nB,2020,5,6",
            "2019 2020",
            [2, 7.5, 4, 9],
        ),
        ("Year,x\n2018,2.5\n2019 1/,3.5\n2020 2/,4.5", "2018 2019 2020", [2.5]),
        ("Year,x\n2010-11,1.5\n2011-12,2.5\n2012-13,3.5", "2010 2011 2012", [1.5]),
        ("Period,x\nJan-Mar 2020,4.0\nApr-Jun 2020,4.1", "2020Q1 2020Q2", [4]),
        ("Year,Quarter,x\n2019,Q4,2.5\n2020,Q1,3.5\n,Q2,4.5", "2019Q4 2020Q1 2020Q2", [2.5]),
        ("year,month,day,x\n2020,1,1,1.5\n2020,2,1,2.5", "2020-01 2020-02", [1.5]),
    ],
)
def test_numbers_beside_a_year_are_not_always_its_periods(text, dates, first_row):
    found = read(text)
    assert list(map(str, found.index)) == dates.split()
    assert found.iloc[0].tolist() == first_row


def read_days(days, **options):
    return sheets.read([["date", "x"], *([day, 0.25] for day in days)], **options)


MEETINGS = ["2019-01-30", "2019-03-20", "2019-05-01", "2019-06-19", "2019-07-31", "2019-09-18"]


@pytest.mark.parametrize("days", [MEETINGS, MEETINGS[::-1], MEETINGS[::2] + MEETINGS[-1:]])
def test_events_keep_their_days(days):
    assert sheets.dates(read_days(days)[0]) == sorted(days)


def test_events_go_to_their_months_if_asked():
    table, notice = read_days(MEETINGS, frequency="M")
    assert sheets.dates(table.dropna()) == [day[:7] for day in MEETINGS]
    assert "2019-01-30 is 2019-01" in notice
    summed = vt.to_frequency(read_days(MEETINGS)[0], "M", "sum")
    assert sheets.dates(summed.dropna()) == sheets.dates(table.dropna())


@pytest.mark.parametrize(
    ("days", "period"),
    [
        (["2019-01-10", "2019-02-07", "2019-03-21", "2019-04-11"], "month"),
        (["2019-03-20", "2019-06-19", "2019-09-18", "2019-12-11"], "quarter"),
        (["2008-01-15", "2008-09-15", "2009-02-15"], "month"),
        (["2019-04-05", "2019-04-12", "2019-04-18", "2019-04-26", "2019-05-03"], "week"),
    ],
)
def test_days_that_become_periods_are_announced_and_can_be_kept(days, period):
    table, notice = read_days(days)
    assert f"by the {period} that holds its day" in notice
    assert table.dropna().index.equals(pd.PeriodIndex(days, freq=table.index.freq))
    assert sheets.dates(read_days(days, frequency="D")[0]) == days


@pytest.mark.parametrize("step", ["MS", "ME", "BMS", "BME", "BQE", "YE-JUN", "W-FRI"])
def test_days_that_name_their_periods_need_no_notice(step):
    table, notice = read_days(pd.date_range("2019-01-01", periods=30, freq=step).date)
    assert (len(table), table.index.freqstr[0], notice) == (30, step.lstrip("B")[0], "")
