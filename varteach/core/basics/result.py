"""What every result shares: it cannot be changed, and it shows itself as a table and a figure."""

from __future__ import annotations

import html
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from varteach.core.basics.arrays import Array, read_only
from varteach.core.basics.latex import frame_as_latex
from varteach.core.basics.text import ROUNDING_ERROR, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from varteach.plots.scene import AxesLike, Scene

_TABLES = pd.DataFrame, pd.Series


class Immutable:
    """Attributes are set once.

    Arrays become read-only and pandas objects are handed out as copies.
    """

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.__dict__:
            raise AttributeError(f"{name} cannot be changed. Make a new {type(self).__name__}.")
        if isinstance(value, np.ndarray):
            value = read_only(value)
        super().__setattr__(name, value)

    if not TYPE_CHECKING:  # or mypy would accept any attribute

        def __getattribute__(self, name: str) -> Any:
            value = object.__getattribute__(self, name)
            return value.copy() if isinstance(value, _TABLES) else value


class Result(Immutable, ABC):
    """A labelled result. Subclass it as `@dataclass(eq=False, repr=False)`."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """Return the numbers as a labelled table."""

    def plot(
        self,
        *,
        title: str | None = None,
        figsize: tuple[float, float] | None = None,
        ax: AxesLike | None = None,
    ) -> Figure:
        """Draw the result and return the matplotlib Figure.

        `figsize` is in inches. `ax` is one Axes of your own, or an array with one for each chart.
        """
        return self._scene().figure(title=title, figsize=figsize, ax=ax)

    def to_latex(
        self, digits: int = 3, *, caption: str | None = None, label: str | None = None
    ) -> str:
        """Return `to_frame()` as a table for LaTeX's booktabs package, to `digits` decimals."""
        return frame_as_latex(self.to_frame(), digits, caption, label)

    @abstractmethod
    def _scene(self) -> Scene:
        """Describe what `plot` draws."""

    @abstractmethod
    def _headline(self) -> str:
        """Say in a sentence or two what the result is."""

    def _table(self) -> pd.DataFrame | None:
        """Return the table to show under the headline."""
        return self.to_frame()

    def __repr__(self) -> str:
        table = self._table()
        return self._headline() + ("" if table is None else "\n" + table.to_string(**_shown(table)))

    def _repr_html_(self) -> str:
        table = self._table()
        headline = html.escape(self._headline()).replace("\n", "<br>")
        body = "" if table is None else table.to_html(border=0, **_shown(table))
        return f'<div class="{PLAIN_TEXT}"><p>{headline}</p>{body}</div>'


# These classes stop MathJax from typesetting a name that has dollar signs in it.
PLAIN_TEXT = "tex2jax_ignore mathjax_ignore"


def _shown(table: pd.DataFrame) -> dict[str, Any]:
    """Show tiny numbers as the rounding error that they are, unless the units make them real."""
    sizes = np.abs(np.nan_to_num(table.select_dtypes(float).to_numpy()))
    tiny = (sizes > 0) & (sizes < ROUNDING_ERROR)
    whole_lines = [tiny.all(axis).any() for axis in (0, 1) if tiny.shape[axis] > 1]
    zero = 0 if sizes.max(initial=0) > 1e8 or any(whole_lines) else ROUNDING_ERROR
    return {
        "float_format": lambda value: significant(value, 4, zero),
        "max_rows": 16,
        "max_cols": 12,
        "na_rep": "",
    }


def cube_frame(
    cubes: Mapping[str, Array | None],
    index: pd.Index,
    names: Sequence[str],
    shock_names: Sequence[str],
) -> pd.DataFrame:
    """Lay [time, variable, shock] arrays out with a column per variable and shock.

    Where there are several arrays, such as values and bands, a third column level names them.
    """
    present = {label: cube for label, cube in cubes.items() if cube is not None}
    levels = {"variable": list(names), "shock": list(shock_names)}
    if len(present) > 1:
        levels["bound"] = list(present)
    # Codes in the given order let pandas select frame[variable, shock] without sorting.
    codes = np.indices([len(level) for level in levels.values()]).reshape(len(levels), -1)
    columns = pd.MultiIndex(list(levels.values()), codes.tolist(), names=list(levels))
    numbers = np.stack(list(present.values()), axis=-1).reshape(len(index), -1)
    return pd.DataFrame(numbers, index=index, columns=columns)
