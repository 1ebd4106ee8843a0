"""The model or data that a panel works on, and the code that stands for it."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from IPython.core.getipython import get_ipython

import varteach as vt

_IMPORTS = {"np": "import numpy as np", "pd": "import pandas as pd", "vt": "import varteach as vt"}


@dataclass(frozen=True, eq=False)
class Given:
    name: str
    value: Any
    example: str | None = None  # the code that made the value, unless the user did

    def code(self) -> str:
        """Return the lines that define `name`, using the user's own variable if there is one."""
        if self.example is not None:
            return self.example
        shell: Any = get_ipython()
        variables = list(shell.user_ns.items()) if shell else []
        theirs = [name for name, value in variables if value is self.value and name[0] != "_"]
        if theirs and self.name not in theirs:
            return f"{self.name} = {theirs[0]}"
        return f"# `{self.name}` is what you gave the panel."


def given(name: str, value: Any, example: str) -> Given:
    """Return the user's `value`, or if it is None the one that the `example` code calls `name`."""
    if value is not None:
        return Given(name, value)
    return Given(name, _run(example)[name], example)


@cache
def _run(example: str) -> dict[str, Any]:
    # Running the very lines that "Show code" prints keeps the two from drifting apart.
    namespace = {"np": np, "pd": pd, "vt": vt}
    exec(example, namespace)
    return namespace


def with_imports(script: str) -> str:
    """Put the imports that a script needs above it."""
    needed = [line for alias, line in _IMPORTS.items() if re.search(rf"\b{alias}\.", script)]
    return "\n".join([*needed, "", script, ""])


def literal(value: Any) -> str:
    """Write a value as Python, so that a name with quotes in it stays a name."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{literal(k)}: {literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, float) and np.isnan(value):
        return "np.nan"
    return repr(str(value) if isinstance(value, pd.Period) else value)
