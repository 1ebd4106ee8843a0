"""Lining a dated argument up with a sample: exogenous variables, instruments, paths, outcomes."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from varteach.core.basics import checks
from varteach.core.basics.arrays import Array
from varteach.core.basics.dates import Calendar
from varteach.core.basics.dates.inference import check_distinct
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.reporting import notify
from varteach.core.basics.sample import Data, as_numbers, check_not_constant, has_own_names


def redated(table: pd.DataFrame, calendar: Calendar, argument: str) -> pd.DataFrame | None:
    """Return the table on the calendar's own labels, or None if only one of the two has dates."""
    labels = calendar.read(table.index, argument)
    if labels is None:
        return None
    check_distinct(table.index, labels)
    return table.set_axis(labels).sort_index()


def row_by_row(table: pd.DataFrame, dates: pd.Index, argument: str) -> pd.DataFrame:
    """Give the table these dates in place of its own labels, and say so if it had any."""
    if not checks.counts_from_zero(table.index):
        notify(
            f"The labels of {argument}, such as {table.index[0]}, cannot be compared with the "
            f"data's, such as {dates[0]}, so the rows are matched in order."
        )
    return table.set_axis(dates)


def over_the_sample(
    given: Data,
    table: pd.DataFrame,
    calendar: Calendar,
    argument: str,
    presample: int = 0,
    *,
    whole: bool = False,
) -> pd.DataFrame:
    """Return a row for each of the sample's, blank where `table`, made from `given`, has none.

    Without dates it needs as many rows as the sample, with or without the `presample`. With
    `whole`, every date needs a row, since a table that starts or ends elsewhere may be misdated.
    """
    index, parts = calendar.index, given.values() if isinstance(given, dict) else [given]
    has_index = any(isinstance(part, pd.Series | pd.DataFrame | dict) for part in parts)
    dated = redated(table, calendar, argument) if has_index else None
    if dated is None:
        if len(table) not in (len(index), len(index) - presample):
            raise VarteachError(
                f"{argument} has {len(table)} rows and the sample has {len(index)}. Give it one "
                "row per row of the sample, or give both the same dates."
            )
        dated = row_by_row(table, index[-len(table) :], argument)
    if whole and not (covered := index.isin(dated.index)).all():
        raise VarteachError(
            f"{argument} has no row for {index[covered.argmin()]}: it runs from {dated.index[0]} "
            f"to {dated.index[-1]}. Shorten the data to the dates that it covers, or add the row, "
            "which may be blank if it only serves as a lag."
        )
    between = (dated.index > index[0]) & (dated.index < index[-1]) & ~dated.index.isin(index)
    if not whole and (lost := between & dated.fillna(0).to_numpy().any(axis=1)).any():
        notify(
            f"{argument} has values on dates for which the data have no row, such as "
            f"{dated.index[lost][0]}, and they are left out. Move them to the row that they affect."
        )
    return dated.reindex(index)


def instrument_after_lags(instrument: Data, calendar: Calendar, lags: int) -> Array:
    """Return one series at the sample's dates after the first `lags`, nan where it is unseen."""
    table = as_numbers(instrument, "instrument", "z")
    if table.shape[1] != 1:
        raise VarteachError(
            f"The instrument must be one series, and it has {table.shape[1]} columns. Select one."
        )
    table = over_the_sample(instrument, table, calendar, "The instrument", lags).iloc[lags:]
    if (shared := int(table.notna().to_numpy().sum())) < 5:
        raise VarteachError(
            f"The instrument has values at only {shared} of the residuals' dates, {table.index[0]} "
            f"to {table.index[-1]}. It needs at least 5, and many more to be of use. "
            "Check its dates."
        )
    check_not_constant(table.dropna())
    return table.to_numpy()[:, 0]


def after_the_sample(
    table: pd.DataFrame, calendar: Calendar, future: pd.Index, argument: str
) -> pd.DataFrame | None:
    """Return the table on the calendar's labels. Without dates, its rows are the steps from 1.

    None means that it has no dates and more rows than there are steps.
    """
    are_steps = checks.counts_from_zero(table.index) and len(table) <= len(future)
    dated = None if are_steps else redated(table, calendar, argument)
    if dated is not None or len(table) > len(future):
        return dated
    if (
        not are_steps
        and len(table) < len(future)
        and list(table.index) != list(range(1, len(table) + 1))
    ):
        raise VarteachError(
            f"The labels of {argument}, such as {table.index[0]}, cannot be compared with the "
            f"dates ahead, {future[0]} to {future[-1]}. Use those, or give a plain list."
        )
    return row_by_row(table, future[: len(table)], argument)


def columns_for(
    given: Data, table: pd.DataFrame, names: Sequence[str], argument: str
) -> pd.DataFrame:
    """Return the columns called `names`, in that order; a table with no names goes by position."""
    found = {checks.find(label, names): place for place, label in enumerate(table.columns)}
    if isinstance(given, pd.DataFrame) and not has_own_names(given):
        numbered = {checks.find(label, names): place for place, label in enumerate(given.columns)}
        found = numbered if set(range(len(names))) <= set(numbered) else found
    unnamed = not has_own_names(given) or (
        isinstance(given, pd.Series) and checks.has_default_names(names)
    )
    if set(range(len(names))) <= set(found) and (not unnamed or isinstance(given, pd.DataFrame)):
        table = table.iloc[:, [found[place] for place in range(len(names))]]
    elif not unnamed:
        checks.positions(names, list(table.columns), f"column in {argument} called")
    return table.set_axis(list(names), axis=1) if table.shape[1] == len(names) else table
