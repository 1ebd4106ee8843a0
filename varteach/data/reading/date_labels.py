"""Dates as they are written. What only the whole column can settle is left open here."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from varteach.core.basics.arrays import Array
from varteach.data.reading.cell_kinds import as_text

NUMBERED = "n"  # period `a`, of an unknown length
FRACTION = "f"  # the digits `a`, in `b` places after a decimal mark
EITHER = "e"  # `a` and `b` are day and month, in some order
NO_YEAR = -1


class Stamp(NamedTuple):
    """`kind` is Y, H, Q, M or D, with `a` the period or month and `b` the day; or one of the open
    kinds above; or "" for no date. A year below 100 lacks its century."""

    kind: str = ""
    year: int = 0
    a: int = 1
    b: int = 1
    fiscal: bool = False  # the year was written as a span, such as 2015-16
    marked: bool = False  # a footnote mark was ignored


# A column of them, as a np.recarray. Its own type hints forget the fields once it is sliced.
Stamps: TypeAlias = Any
FIELDS = np.dtype(list(zip(Stamp._fields, ["U1", "i4", "i2", "i2", "?", "?"], strict=True)))

# English, French, German, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = [
    "january janvier januar janner enero gennaio janeiro januari",
    "february fevrier februar febrero febbraio fevereiro februari",
    "march mars marz maerz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
]
_ORDINALS = [
    "first premier primer primero primo primeiro erstes eerste",
    "second deuxieme segundo secondo zweites tweede",
    "third troisieme tercer tercero terzo terceiro drittes derde",
    "fourth quatrieme cuarto quarto viertes vierde",
]
# Each way to write a month or an ordinal, as the one word that the forms below use for it.
_SYNONYMS = {
    name[:length]: names[:3]
    for names in _MONTH_NAMES
    for name in names.split()
    for length in range(3 + name.startswith("jui"), len(name) + 1)  # juin or juillet
} | {word: str(n) for n, words in enumerate(_ORDINALS, 1) for word in words.split()}
_FILLER = re.compile(
    r"(?:(?<=\b\d)|(?<=\b\d\d))\.?(st|nd|rd|th|[dt]?[eo]|ste|nde|e?r[eo]?|i?eme|a)\b|\b(del?|of)\b"
)
_MONTHS = [names[:3] for names in _MONTH_NAMES]
_ROMAN, _THREE_MONTHS = ["i", "ii", "iii", "iv"], ["jan mar", "apr jun", "jul sep", "oct dec"]
_NUMBERS = {word: n for row in (_MONTHS, _ROMAN, _THREE_MONTHS) for n, word in enumerate(row, 1)}
_YEAR, _MONTH, _DAY = r"(?:1[5-9]\d\d|2[01]\d\d|2200)", "0?[1-9]|1[0-2]", r"0?[1-9]|[12]\d|3[01]"
_PARTS = {
    "year": f"(?P<year>{_YEAR})",
    "yy": r"(?P<year>\d\d)",
    "span": rf"(?P<year>{_YEAR}) (?P<end>\d\d|{_YEAR})( fy)?",
    "m": f"(?P<a>{_MONTH})",
    "d": f"(?P<b>{_DAY})",
    "d_m": f"(?P<a>{_DAY}) (?P<b>{_MONTH})",
    "month": f"(?P<a>{'|'.join(_MONTHS)})",
    "quarter": "(q|qu?a?r?te?r|quartal|t|trim?|trimestre|k|k[vw](artaa?l)?|vj|vierteljahr|ceyrek)",
}
Forms: TypeAlias = list[tuple[str, ...]]  # each a kind, and the ways to write it
# The forms of a label, with a space for each separator. The first that fits gives its kind.
_IN_DIGITS: Forms = [
    ("Y", "{year}"),
    (NUMBERED, "{m}", "{year} {m}", "{m} {year}", "{year}(?P<a>[1-4]|0[1-9]|1[0-2])"),
    ("D", "{year} {m} {d}", r"{year}(?=\d\d\d\d)(?P<a>0[1-9]|1[0-2]){d}"),
    (EITHER, "{m} {d} {year}", "{m} {d} {yy}", "{d_m} {year}", "{d_m} {yy}"),
    ("Y", "{span}"),  # 2009-10 was taken for a month, and its column settles that
]
_QUARTERS_AND_MONTHS: Forms = [
    ("Q", "{quarter} 0?(?P<a>[1-4])", "(?P<a>[1-4]) {quarter}"),
    ("Q", "({quarter} |q)?(?P<a>iv|i|ii|iii)( {quarter})?", f"(?P<a>{'|'.join(_THREE_MONTHS)})"),
    ("M", "m {m}", "{month}"),
]
_PERIODS: Forms = [
    *_QUARTERS_AND_MONTHS,
    ("Y", "m 13"),  # the Bureau of Labor Statistics' annual average
    ("H", "[hs] 0?(?P<a>[12])", "(?P<a>[12]) (h|s|half|sem|semest(er|re)|halbjahr|hj)"),
]
_DAYS = ("D", "{d} {month}", "{month} {d}")
_IN_WORDS = [("Y", "(x|y|yr|fy) {year}"), ("W", r"{year} w (?P<a>\d\d?)"), *_PERIODS] + [
    (kind, *(with_year.replace("…", form) for form in forms))
    for with_year, parts in {
        "… {span}": _QUARTERS_AND_MONTHS,
        "{span} …": _QUARTERS_AND_MONTHS,
        "… {year}": [*_PERIODS, _DAYS],
        "{year} …": [*_PERIODS, _DAYS],
        "… {yy}": [*_PERIODS, _DAYS],
        "{yy} …": _PERIODS,
    }.items()
    for kind, *forms in parts
]
_DIGITS, _WORDS = (
    [(kind, re.compile(form.format(**_PARTS))) for kind, *forms in table for form in forms]
    for table in (_IN_DIGITS, _IN_WORDS)
)
_MOVABLE_YEAR = re.compile(rf"{_YEAR}(?![\W_]*[wW])")  # a week's days depend on its year
# Footnote marks: those that are never part of a date, and those tried if the whole is no date.
_MARK = re.compile(r"^[*†‡]+|( ?([*†‡#§¹²³⁰⁴-⁹ᵃ-ᶻ⁽⁾]+|\[[\w ]+\]|\(\d\d?\))| \d\d?[/)]| /\d\d?)+$")
_LIKELY_MARK = re.compile(
    r"^\(?[pre][) ]|(\([^()]+\)|/ ?[a-z]{1,2}\d?|(?<![a-z])(?![ivx]+$|[qtmhsw]$)"
    r"([a-z]{1,2}[/).]?|[pre]\d/?|(pro[vjy]|pre[lv]|est|rev|forec|vorl)[a-z]*\.?))$"
)
# What adds nothing to a date: a time of day, a weekday, and FY before a span of years.
_AROUND = re.compile(
    r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?( ?(z|utc|[+-]\d\d:?\d\d))?$|"
    r"^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b[, ]*|fy ?(?=.*\d{4}[-–/]\d)"
)


def stamp(cell: str) -> Stamp | None:
    """Return the date in a cell, or None."""
    return label if len(cell) > 3 and (label := _label(cell)) and label.year != NO_YEAR else None


def period_of(cell: str) -> Stamp | None:
    """Read a period without its year: "Q1", "M03", "March", "III" or a bare number."""
    return label if (label := _label(cell)) and label.year == NO_YEAR else None


def stamps_in(cells: list[str]) -> Stamps:
    """Return each cell's date. Dates are spelt alike in every year, so each is read as if in 2000,
    which takes 366 readings at most, and then given its year. Spans of years are the exception."""
    years = [found[0] if (found := _MOVABLE_YEAR.search(cell)) else "2000" for cell in cells]
    moved = [cell.replace(year, "2000", 1) for cell, year in zip(cells, years, strict=True)]
    codes, spellings = pd.factorize(np.array(moved, object))
    stamps = packed(map(stamp, spellings)).take(codes)
    others = np.flatnonzero(stamps.fiscal | (stamps.year != 2000))
    stamps.year = list(map(int, years))
    stamps[others] = packed(stamp(cells[n]) for n in others)
    return stamps


@lru_cache(maxsize=2**14)
def _label(cell: str) -> Stamp | None:
    """Read a cell without its footnote marks."""
    if len(text := re.sub(r" \[YR\d+\]$", "", as_text(cell))) > 45:
        return None
    # 1990(1) is a period or a footnote, and the column settles which.
    doubtful = re.fullmatch(r"\d{4}( ?\(\d\d?\)| \d)", text)
    bare = text if doubtful else _MARK.sub("", text)
    if label := _parsed(folded := _folded(bare)):
        return label._replace(marked=bool(doubtful) or bare != text)
    shorter = _LIKELY_MARK.sub("", folded).strip(" ,-")
    return (
        label._replace(marked=True) if shorter != folded and (label := _parsed(shorter)) else None
    )


def _folded(text: str) -> str:
    text = re.sub(r"кв(артал)?|季度|四半期|분기", " q ", re.sub("[ºª°]", " ", text.lower()))
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).strip()


def _parsed(text: str) -> Stamp | None:
    text = _AROUND.sub("", text)
    if re.fullmatch(rf"{_YEAR}[.,]\d{{4,}}", text):  # rounding noise makes 1991 into 1990.99999
        text = f"{float(text.replace(',', '.')):.3f}".rstrip("0")
    if found := re.fullmatch(rf"({_YEAR})[.,](\d+)", text):
        return Stamp(FRACTION, int(found[1]), int(found[2]), len(found[2]))
    words = [_SYNONYMS.get(word, word) for word in re.findall(r"\d+|[a-z]+", _FILLER.sub("", text))]
    in_digits, spelt = all(map(str.isdigit, words)), " ".join(words)
    if in_digits and not re.fullmatch(r"\d[\d\-–/.: _年月日()]*,?", text):
        return None
    for kind, form in _DIGITS if in_digits else _WORDS:
        if found := form.fullmatch(spelt):
            given = {
                part: int(_NUMBERS.get(word, word)) for part, word in found.groupdict().items()
            }
            label = Stamp(kind, given.get("year", NO_YEAR), given.get("a", 1), given.get("b", 1))
            if "end" not in given:
                return _sunday(label) if kind == "W" else label
            if given["end"] in (label.year + 1, (label.year + 1) % 100):
                return label._replace(fiscal=True)
    return None


def _sunday(week: Stamp) -> Stamp | None:
    try:
        return Stamp("D", *dt.date.fromisocalendar(week.year, week.a, 7).timetuple()[:3])
    except ValueError:
        return None


def packed(stamps: Iterable[Stamp | None]) -> Stamps:
    return np.array([each or Stamp() for each in stamps], FIELDS).view(np.recarray)


def stamps_from(kind: str, year: ArrayLike, a: ArrayLike = 1, b: ArrayLike = 1) -> Stamps:
    stamps = np.zeros(np.shape(year), FIELDS).view(np.recarray)
    stamps["kind"], stamps["year"], stamps["a"], stamps["b"] = kind, year, a, b
    return stamps


def keys_of(stamps: Stamps) -> Array:
    """Return numbers that are equal where the dates are."""
    date = (stamps.year.astype(np.int64) * 1000 + stamps.a) * 100 + stamps.b
    return date * 128 + stamps.kind.view(np.int32)


def as_years(stamps: Stamps) -> Stamps | None:
    """Return the stamps as years, if all could be: 2011-12 is a month or a fiscal year."""
    spans = (stamps.kind == NUMBERED) & (stamps.a == (stamps.year + 1) % 100)
    if not (spans | (stamps.kind == "Y")).all():
        return None
    years = stamps_from("Y", stamps.year)
    years.fiscal, years.marked = stamps.fiscal | spans, stamps.marked
    return years
