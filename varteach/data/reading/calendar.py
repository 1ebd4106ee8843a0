"""A column of stamps as periods: centuries, day or month first, and the frequency."""

import numpy as np
import pandas as pd

from varteach.core.basics.arrays import Array
from varteach.core.basics.dates.frequencies import name_of
from varteach.core.basics.errors import VarteachError
from varteach.data.reading.date_labels import EITHER, FRACTION, NUMBERED, Stamps, as_years, keys_of
from varteach.data.reading.grid import Places

FREQUENCIES = {"Y": "yearly", "H": "half-yearly", "Q": "quarterly", "M": "monthly", "D": "daily"}
MONTHS = {"Y": 12, "H": 6, "Q": 3, "M": 1, "D": 1}  # in one step of a stamp's `a`
LATEST_SHORT_YEAR = 2040


def to_periods(
    given: Stamps,
    notes: list[str],
    dayfirst: bool | None = None,
    frequency: str | None = None,
    fiscal: str | None = None,
) -> tuple[pd.PeriodIndex, Places]:
    """Return the periods, and which stamps they stand for: other frequencies are left out."""
    codes = pd.factorize(keys_of(given))[0]
    stamps = given[np.unique(codes, return_index=True)[1]]  # a copy, settled in place
    _settle_centuries(stamps, notes)
    _settle_fractions(stamps)
    _settle_numbered(stamps, frequency, notes)
    _settle_day_order(stamps, dayfirst)
    # A spreadsheet turns the month names that it knows into dates, and leaves the others as text.
    if "M" in stamps.kind and (stamps.b == 1).all():
        stamps.kind[stamps.kind == "D"] = "M"
    kinds = [kind for kind in FREQUENCIES if kind in stamps.kind]
    kind = frequency if frequency in kinds else kinds[-1]
    wanted = stamps.kind == kind
    kept, stamps = np.flatnonzero(wanted[codes]), stamps[wanted]
    if others := " and ".join(FREQUENCIES[other] for other in kinds if other != kind):
        notes.append(
            f"took the {FREQUENCIES[kind]} rows and left out {len(given) - len(kept)} "
            f"{others} ones (see frequency=)"
        )
    if kind in ("M", "Q"):
        _settle_fiscal_years(stamps, fiscal, notes)
    elif stamps.fiscal.any():
        notes.append("read the dates as fiscal years, each dated by the year in which it starts")
    periods = _periods(stamps, frequency, notes)
    if frequency is not None and periods.freqstr[0] != frequency:
        raise VarteachError(
            f"frequency={frequency!r} was given, but the dates run {periods[0]}, "
            f"{periods[min(1, len(periods) - 1)]}, … "
            "Leave it out, and change the frequency afterwards with vt.to_frequency."
        )
    return periods[(np.cumsum(wanted) - 1)[codes[kept]]], kept


def _settle_centuries(stamps: Stamps, notes: list[str]) -> None:
    """Put each two-digit year as near as it can be to the one before it."""
    if not (short := stamps.year < 100).any():
        return
    years = np.unwrap(stamps.year % 100, period=100)
    if short.all():
        stamps.year = years + 100 * ((LATEST_SHORT_YEAR - years.max()) // 100)
        notes.append(f"read the two-digit years as {stamps.year.min()} to {stamps.year.max()}")
    else:
        stamps.year = years + pd.Series(stamps.year - years).mask(short).ffill().bfill()


def _settle_fractions(stamps: Stamps) -> None:
    """Settle 1990.1 and 1990.25: a period's number, or a fraction of the year."""
    if not (open_ := stamps.kind == FRACTION).any():
        return
    digits, places = stamps.a[open_], stamps.b[open_]
    months, stamps.b[open_] = 12 * digits / 10.0**places, 1
    # As a number, October's 1990.10 has lost its last zero.
    padded = ((places == 2) & (digits < 10)).any()
    numbers = np.where(padded & (places == 1), 10 * digits, digits)
    if not digits.any():
        stamps.kind[open_], stamps.a[open_] = "Y", 1
    elif ((numbers >= 1) & (numbers <= 12) & (places < 3)).all() and (digits != 5).any() | padded:
        stamps.kind[open_], stamps.a[open_] = NUMBERED, numbers
    # Some programs date a period by its middle.
    elif any((np.abs((months + shift) % 1 - 0.5) < 0.15).all() for shift in (0, 0.5)):
        carried, month = np.divmod((months + 0.2).astype(int), 12)
        stamps.year[open_] += carried
        stamps.kind[open_ | (stamps.kind == "Y")], stamps.a[open_] = "M", month + 1
    else:
        raise VarteachError(
            "The dates are fractions of a year that match no months or quarters. "
            "Write them as 1990Q1 or 1990-01."
        )


def _settle_numbered(stamps: Stamps, frequency: str | None, notes: list[str]) -> None:
    """Settle 1957:01: a quarter if the numbers start again after 4, and otherwise a month."""
    if not (open_ := stamps.kind == NUMBERED).any():
        return
    numbered, plain = stamps[open_], stamps.kind == "Y"
    highest, years = numbered.a.max(), set(numbered.year.tolist())
    footnoted = set(numbered.year[numbered.marked]) - set(stamps.year[plain])
    if len(stamps) > 1 and (spans := as_years(stamps)) is not None:
        stamps[:] = spans
    elif plain.any() and plain.sum() + len(footnoted) == len(stamps):
        notes.append(f"took the number after the year {numbered.year[0]} for a footnote mark")
        stamps.kind, stamps.a = "Y", 1
    elif highest <= 4 and frequency in ("Q", "M"):
        stamps.kind[open_] = frequency
    elif highest > 4 or "M" in stamps.kind:
        stamps.kind[open_] = "M"
    elif len(years) == 1:
        raise VarteachError(
            f"The dates are periods 1 to {highest} of {min(years)}, which could be quarters or "
            "months. Pass frequency='Q' or frequency='M'."
        )
    else:
        stamps.kind[open_] = kind = "H" if set(numbered.a) == {1, 2} and len(years) > 2 else "Q"
        if highest > 1:
            notes.append(
                f"read the periods, numbered 1 to {highest} in each year, as {FREQUENCIES[kind]}"
            )


def _settle_day_order(stamps: Stamps, dayfirst: bool | None) -> None:
    """Settle 01/02/2020: take the order that is possible, or else the one that is regular."""
    if not (open_ := stamps.kind == EITHER).any():
        return
    given = stamps[open_]
    orders = [(given.b, given.a), (given.a, given.b)]  # each as (month, day)
    orders = orders if dayfirst is None else [orders[not dayfirst]]
    stamps.kind[open_] = "D"

    def is_regular_in(order: tuple[Array, Array]) -> bool:
        stamps.a[open_], stamps.b[open_] = order
        return is_regular(_periods(stamps[stamps.kind == "D"], None, []))

    if not (possible := [order for order in orders if order[0].max() <= 12]):
        odd = given[orders[0][0] > 12][0]
        remedy = "The column mixes the two orders" if orders[1:] else f"Try dayfirst={not dayfirst}"
        raise VarteachError(
            f"The date {odd.a}/{odd.b}/{odd.year} does not fit the order of day and month. "
            f"{remedy}."
        )
    if len(possible) > 1 and len(odd := given[given.a != given.b]):
        possible = list(filter(is_regular_in, possible))
        if len(possible) != 1:
            raise VarteachError(
                f"Dates such as {odd.a[0]:02}/{odd.b[0]:02}/{odd.year[0]} are ambiguous: the day "
                "or the month could come first. Pass dayfirst=True or dayfirst=False."
            )
    stamps.a[open_], stamps.b[open_] = possible[0]


def _settle_fiscal_years(stamps: Stamps, fiscal: str | None, notes: list[str]) -> None:
    """Where one year's label covers April to March, move January to March into the next year."""
    kind, spans = stamps.kind[0], stamps.fiscal.any()
    years, steps = np.diff(stamps.year), np.diff(stamps.a)
    within = steps[years == 0]
    way = 1 if (within == 1).sum() >= (within == -1).sum() else -1
    orderly, turn = 2 * (within == way).sum() >= len(within), way * (1 - 12 // MONTHS[kind])
    if not (spans or (orderly and turn in within and turn not in steps[years == way])):
        return
    ordered = stamps[::way]
    opening = ordered.a[(ordered.year != ordered.year[0]).argmax()]  # the first year may be short
    if opening == 1 and kind == "Q":
        notes.append(
            "dated each fiscal year by the year in which it starts, and kept its quarters' "
            "numbers, which may not be the calendar's"
        )
        return
    if opening == 1 or not orderly:
        raise VarteachError(
            "The years are fiscal, but the order of the months does not show when one starts. "
            "Put the months in their fiscal order, or write calendar dates."
        )
    month = f"{pd.Timestamp(2000, (opening - 1) * MONTHS[kind] + 1, 1):%B}"
    if not spans and fiscal is None:
        raise VarteachError(
            f"The years are fiscal and start in {month}, so {ordered.year[0]} could be the year in "
            "which one starts or ends. Pass fiscal='start' or fiscal='end'."
        )
    notes.append(f"read the years as fiscal years that start in {month}, and gave calendar dates")
    stamps.year = stamps.year + (stamps.a < opening) - (fiscal == "end" and not spans)


def _steps(ordinals: Array) -> Array:
    """Return the steps from each distinct date to the next."""
    steps = np.diff(np.sort(ordinals))
    return steps[steps > 0]


def is_regular(periods: pd.PeriodIndex) -> bool:
    """Say whether few periods are absent; days may skip weekends and holidays."""
    if not len(steps := _steps(periods.asi8)):
        return False
    return steps.max() <= 7 if periods.freqstr == "D" else (steps == periods.freq.n).mean() > 0.8


def _periods(stamps: Stamps, frequency: str | None, notes: list[str]) -> pd.PeriodIndex:
    """Return the coarsest periods that the stamps' spacing shows."""
    kind = stamps.kind[0]
    months = 12 * (stamps.year.astype(np.int64) - 1970) + (stamps.a - 1) * MONTHS[kind]
    monthly = pd.PeriodIndex.from_ordinals(months, freq="M")
    step = int(np.gcd.reduce(_steps(months))) or MONTHS[kind]
    periods = monthly.asfreq("M" if step % 3 else "Q" if step % 12 else "Y")
    if step == 6:
        periods = pd.PeriodIndex.from_ordinals(months // 6 * 2, freq="2Q")
    if kind != "D":
        return periods
    days = monthly.asfreq("D", "start") + (stamps.b - 1)
    if len(odd := stamps[days.asfreq("M") != monthly]):
        raise VarteachError(
            f"There is no such date as {odd.year[0]}-{odd.a[0]:02}-{odd.b[0]:02}. Correct it."
        )
    return days if frequency == "D" else _named_by(days, periods, bool(frequency), notes)


def _named_by(
    days: pd.PeriodIndex, periods: pd.PeriodIndex, asked: bool, notes: list[str]
) -> pd.PeriodIndex:
    """Return the weeks or longer `periods` that the days stand for. Events keep their days."""
    gaps = _steps(days.asi8)
    if weekly := len(gaps) and np.median(gaps) == 7:
        periods = days.asfreq(pd.offsets.Week(weekday=np.bincount(days.day_of_week).argmax()))
    if len(_steps(periods.asi8)) < len(gaps) or (not weekly and (gaps < 20).any()):
        return days
    # A period is named by its first or last day, or steadily by a trading day or a day within.
    gone, left = days.day - 1, days.days_in_month - days.day
    at_an_end = not np.ptp(days.day_of_week) if weekly else min(gone.max(), left.max()) == 0
    steady, regular = min(gone.max(), left.max()) <= 3 or not np.ptp(gone), is_regular(periods)
    if not (weekly or steady or regular or asked):
        return days
    if not (at_an_end or (steady and regular)):
        notes.append(
            f"dated each row by the {name_of(periods.freqstr)} that holds its day, so {days[0]} "
            f"is {periods[0]} (frequency='D' keeps the days)"
        )
    return periods
