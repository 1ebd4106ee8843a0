"""Files whose filled cells are few and whose rectangle is huge, and long reads."""

import io
import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

import varteach as vt
from tests.data.sheets import as_csv, as_xlsx, read
from varteach.core.basics.reporting import reporting_to
from varteach.data.reading.date_labels import packed, stamp, stamps_in

ROWS = [["date", "x"], *([year, year / 8] for year in range(1990, 2010))]
VALUES = [row[1] for row in ROWS[1:]]


def rewritten(content, change, part="worksheets/"):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if part in name else old.read(name))
    return file.getvalue()


SPELLINGS = {
    "plain": lambda xml: xml,
    "prefixed": lambda xml: re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(
        b"xmlns=", b"xmlns:x="
    ),
    "reordered": lambda xml: re.sub(rb'<c r="(\w+)"([^>]*)>', rb"<c\2 r='\1'>", xml),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("column", ["XFD", "S", "A"])
def test_a_far_off_cell_in_xlsx_is_refused_by_its_place(column, spelling):
    with pytest.raises(vt.VarteachError, match=r"and row 1,048,576.*far-off cell"):
        read(rewritten(as_xlsx(ROWS, **{f"{column}1048576": 1}), SPELLINGS[spelling]))


@pytest.mark.parametrize(("address", "words"), [("XFD5", "XFD|16384"), ("C9000", "row 9000")])
def test_a_nearer_stray_cell_is_read_with_a_notice(address, words):
    table, notice = read(as_xlsx(ROWS, **{address: 1}))
    assert table["x"].tolist() == VALUES
    assert re.search(words, notice + " ".join(table))


@pytest.mark.parametrize("folder", [b"/xl/worksheets", b"worksheets"])
def test_a_far_off_cell_matters_only_on_a_sheet_that_is_read(folder):
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(ROWS)))
    scrap = book.create_sheet("Scrap", 0)
    scrap["A1"] = scrap["S1048576"] = 1
    book.save(file := io.BytesIO())
    content = rewritten(
        file.getvalue(), lambda xml: xml.replace(b"/xl/worksheets", folder), ".rels"
    )
    assert read(content, sheet="Sheet")[0]["x"].tolist() == VALUES
    for sheet in (None, "Scrap"):
        with pytest.raises(vt.VarteachError, match="far-off cell"):
            read(content, sheet=sheet)


def test_scattered_cells_are_refused():
    diagonal = {f"{chr(65 + n // 26)}{chr(65 + n % 26)}A{4000 * n + 99}": 1 for n in range(200)}
    unplaced = rewritten(
        as_xlsx([ROWS[0] * 50, *ROWS[1:]], A1048576=1),
        lambda xml: re.sub(rb'<c r="\w+"', b"<c", xml),
    )
    for content in (as_xlsx(ROWS, **diagonal), unplaced):
        with pytest.raises(vt.VarteachError, match="far-off cell"):
            read(content)


def ods(more):
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'.format
    rows = "".join(f"<table:table-row>{cell(y)}{cell(x)}</table:table-row>" for y, x in ROWS[1:])
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{rows}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def repeated(rows, columns, text=""):
    value = (
        f' office:value-type="string"><text:p>{text}</text:p></table:table-cell' if text else "/"
    )
    return (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}"{value}></table:table-row>'
    )


@pytest.mark.parametrize(
    "more",
    [
        repeated(1_048_000, 1000) + repeated(1, 1000, "a"),
        repeated(1_000_000, 16_000, "a"),
        repeated(900, 900, "a" * 9000),
        repeated(1, 1, '<text:s text:c="4000000000"/>'),
    ],
    ids=["far off", "repeated", "long text", "spaces"],
)
def test_a_small_ods_that_would_fill_the_memory_is_refused(more):
    with pytest.raises(vt.VarteachError, match="mostly blank or repeated"):
        read(ods(more))


def test_the_blank_rest_of_an_ods_sheet_costs_nothing():
    assert read(ods(repeated(1_048_000, 16_384)))[0]["y1"].tolist() == VALUES


def test_a_far_off_cell_in_xls_is_refused():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for row, column in [(0, 0), (65535, 255)]:
        sheet.write(row, column, 1.5)
    book.save(file := io.BytesIO())
    with pytest.raises(vt.VarteachError, match="column IV and row 65,536"):
        read(file.getvalue())


def test_a_far_off_cell_in_a_csv():
    table, notice = read(as_csv(ROWS) + b",,,\n" * 100_000 + b"," * 16_000 + b"1\n")
    assert table["x"].tolist() == VALUES
    assert "row 100022 (with numbers)" in notice


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=2, max_size=20),
    st.booleans(),
)
def test_every_float_comes_back_exactly(values, comma):
    cells = [f"{x:.17e}" if n % 2 else repr(x) for n, x in enumerate(values)]
    text = "date;x\n" + "".join(f"{1990 + n}Q1;{cell}\n" for n, cell in enumerate(cells))
    table, notice = read(text.replace(".", ",") if comma else text, decimal=".,"[comma])
    assert table["x"].tolist() == values or "missing value" in notice


class Stopper:
    shows_progress = True

    def __init__(self, patience):
        self.patience, self.heard = patience, []

    def progress(self, label, fraction):
        self.heard.append((label, fraction))
        if len(self.heard) > self.patience:
            raise InterruptedError

    def notice(self, message):
        pass


def test_a_long_read_reports_progress_and_can_be_stopped():
    index = pd.period_range("1990-01-01", periods=4000, name="date")
    table = pd.DataFrame(np.random.default_rng(0).integers(9999, size=(4000, 50)) / 8, index)
    text = table.add_prefix("x").to_csv()
    with reporting_to(listener := Stopper(10**6)):
        assert (read(text)[0].to_numpy() == table.to_numpy()).all()
    shares = [fraction for label, fraction in listener.heard if label == "Reading cells"]
    assert np.diff([*shares, 1]).max() < 0.25
    for content in (text, as_xlsx(ROWS)):
        with reporting_to(Stopper(0)), pytest.raises(InterruptedError):
            read(content)


SPELT = [
    "{y}",
    "{y}Q3",
    "{y}.75",
    "{y}.99999",
    "{y}07",
    "07.{y}",
    "31/01/{y}",
    "{y}0229",
    "{y}-W53",
]
SPELT += ["{y}-01", "{y}-01 Q1", "FY{y}/{z:02}", "Mar {y}-{z:02}", "{y} 1/", "{y}1", "{y}7", "{y}x"]


@given(st.lists(st.tuples(st.sampled_from(SPELT), st.integers(1495, 2205)), min_size=1))
def test_a_column_of_dates_is_read_as_each_is_alone(drawn):
    cells = [form.format(y=year, z=(year + 1) % 100) for form, year in drawn]
    assert stamps_in(cells).tolist() == packed(map(stamp, cells)).tolist()


def test_a_long_download_s_dates_are_found_among_many_codes():
    days = pd.period_range("1950-01-01", periods=25_000, name="date")
    table = pd.DataFrame({f"DIM{n}": f"S13{n}X" for n in range(16)}, range(len(days)))
    table.insert(9, "TIME_PERIOD", days)
    table.insert(10, "OBS_VALUE", np.arange(len(days)) / 4)
    pd.testing.assert_series_equal(
        read(table.to_csv(index=False))[0]["OBS_VALUE"], table["OBS_VALUE"].set_axis(days)
    )


@pytest.mark.parametrize("years", [11, 23, 24, 25, 48, 49])
def test_a_heading_over_each_year_does_not_hide_its_months(years):
    months = pd.period_range("1950-01", periods=12 * years, freq="M")
    lines = [f"Budget {m.year} (final),\n" * (m.month == 1) + f"{m},{m.month}\n" for m in months]
    assert read("date,x\n" + "".join(lines))[0].index.equals(months)
