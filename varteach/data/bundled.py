"""The data sets and notebooks that ship with the package."""

from functools import cache
from pathlib import Path

import pandas as pd

from varteach.core.basics import checks

FREQUENCIES = {
    "us_quarterly": "Q",
    "us_monthly": "M",
    "west_germany": "Q",
    "romer_romer": "M",
    "us_fiscal": "Q",
    "us_productivity": "Q",
    "nile": "Y",
}


def bundled_folder(name: str) -> Path:
    """Return "datasets" or "notebooks": inside an installed wheel, or beside a
    checkout's package.
    """
    package = Path(__file__).resolve().parents[1]
    installed = package / "_bundled" / name
    return installed if installed.is_dir() else package.parent / name


def load_dataset(name: str) -> pd.DataFrame:
    """Return a bundled data set, in its original units, on a PeriodIndex.

    "us_quarterly" and "us_monthly" hold US series from 1947 to 2022, blank before each begins;
    "west_germany" holds investment, income and consumption; "romer_romer" holds Romer and
    Romer's (2004) monetary shocks. "us_fiscal" has government spending and receipts,
    "us_productivity" output per hour and hours, and "nile" the river's yearly flow.
    """
    return _read(list(FREQUENCIES)[checks.position(name, list(FREQUENCIES), "data set")]).copy()


@cache
def _read(name: str) -> pd.DataFrame:
    table = pd.read_csv(
        bundled_folder("datasets") / f"{name}.csv", index_col="date", dtype={"date": str}
    )
    table.index = pd.PeriodIndex(table.index, freq=FREQUENCIES[name], name="date")
    return table.astype(float)
