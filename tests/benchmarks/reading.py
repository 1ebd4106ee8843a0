"""read_data beside pandas.read_csv on files of about 12 MB."""

import io
import statistics
import time
import warnings
from functools import partial

import numpy as np
import pandas as pd

import varteach as vt


def files():
    """Yield a name, a file's text, and the options that pandas needs for it."""
    rng = np.random.default_rng(0)

    def table(rows, columns):
        days = pd.date_range("1700-01-01", periods=rows, name="date").strftime("%Y-%m-%d")
        return pd.DataFrame(rng.uniform(1, 9999, (rows, columns)), days).add_prefix("x")

    yield "20,000 × 100, two decimals", (table(20_000, 100) / 100).round(2).to_csv(), {}
    yield "20,000 × 32, every digit", table(20_000, 32).to_csv(), {}
    lines = (table(20_000, 100) / 100).round(2).to_csv().splitlines(keepends=True)
    yearly = "\n".join("".join(lines[n : n + 365]) for n in range(0, len(lines), 365))
    yield "20,000 × 100, yearly blanks", yearly, {}
    pages = "\n".join(lines[0] + "".join(lines[n : n + 50]) for n in range(1, len(lines), 50))
    yield "20,000 × 100, in 400 pages", pages, {"low_memory": False}
    flagged = (table(20_000, 75) / 100).round(2).to_csv().replace(",", ",p,")
    yield "20,000 × 75, each with a flag", flagged, {}
    rising = np.linspace(1550, 2150, 20_000)[:, None] + table(1, 80).to_numpy() / 300
    like_years = pd.DataFrame(rising.round(1), table(20_000, 1).index).add_prefix("x")
    yield "20,000 × 80, rising like years", like_years.to_csv(), {}
    european = {"sep": ";", "decimal": ","}
    yield "20,000 × 75, decimal commas", table(20_000, 75).round(2).to_csv(**european), european
    yield "150,000 × 9", table(150_000, 9).round(2).to_csv(), {}
    dayfirst = table(150_000, 9).round(2).rename(lambda day: f"{day[8:]}/{day[5:7]}/{day[:4]}")
    yield "150,000 × 9, day first", dayfirst.to_csv(), {}
    yield "dates across, 5,000 series", table(300, 5000).round(2).T.to_csv(), {}
    long = table(5000, 100).round(2).reset_index().melt("date")
    yield "long, 500,000 rows", long.to_csv(index=False), {}


def median_seconds(read, content, repeats=3):
    times = []
    for _ in range(repeats):
        started = time.process_time()
        read(io.BytesIO(content))
        times.append(time.process_time() - started)
    return statistics.median(times)


def main():
    with warnings.catch_warnings(action="ignore", category=vt.VarteachWarning):
        for name, text, options in files():
            content = text.encode()
            ours = median_seconds(vt.read_data, content)
            theirs = median_seconds(partial(pd.read_csv, **options), content)
            print(
                f"{name:32}{len(content) / 1e6:5.1f} MB {ours:5.2f} s   "
                f"pandas {theirs:5.2f} s   {ours / theirs:4.1f}× as long",
                flush=True,
            )


if __name__ == "__main__":
    main()
