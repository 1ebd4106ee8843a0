"""A notebook as text in the percent format, and as text with its outputs for reading."""

import base64
import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import v4

from tools.refresh_notebooks import HIDDEN
from varteach.cli import editions
from varteach.cli.web.book import is_hidden

EDITION = 2
_QUOTES = ('"""', "'''")


def to_text(notebook: Any) -> str:
    """Return the cells. Prose goes in a raw string, so that it is typed as it is shown."""
    parts = [f"# edition: {max(EDITION, editions.stamp_of(notebook).edition)}"]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            quotes = _QUOTES[_QUOTES[0] in cell.source]
            parts.append(f"# %% [markdown]\nr{quotes}\n{cell.source}\n{quotes}")
        else:
            parts.append(f"# %%{' hidden' * is_hidden(cell)}\n{cell.source}")
    return "\n\n".join(parts) + "\n"


def _prose(body: str) -> str:
    if quoted := re.fullmatch(r"r?(\"\"\"|''')(.*)\1", body, re.S):
        return quoted[2].strip("\n")
    if all(line[:2] in ("", "#", "# ") for line in body.splitlines()):
        return re.sub(r"(?m)^# ?", "", body)
    raise ValueError(f'Put this prose between r""" and """, with no code after it:\n{body[:200]}')


def from_text(text: str) -> Any:
    """Invert `to_text`."""
    head, *rest = re.split(r"(?m)^# %%(.*)$", text)
    edition = re.fullmatch(r"(?:# edition: (\d+))?", head.strip())
    if edition is None:
        raise ValueError('Only "# edition: N" may come before the first "# %%".')
    cells = []
    for marker, body in zip(map(str.strip, rest[::2]), rest[1::2], strict=True):
        if marker == "[markdown]":
            cells.append(v4.new_markdown_cell(_prose(body.strip())))
        elif marker in ("", "hidden"):
            cells.append(v4.new_code_cell(body.strip(), metadata=HIDDEN if marker else {}))
        else:
            raise ValueError(f'"# %% {marker}" is unknown. Write [markdown], hidden or nothing.')
    metadata = {editions.KEY: {"edition": int(edition[1] or EDITION)}}
    return nbformat.from_dict(v4.new_notebook(cells=cells, metadata=metadata))


def write_for_reading(notebook: Any, folder: Path) -> Path:
    """Write the text with its outputs, and each picture as a PNG. Return the text's path."""
    folder.mkdir(parents=True, exist_ok=True)
    for stale in folder.glob("cell-*.png"):
        stale.unlink()
    parts = []
    for number, cell in enumerate(notebook.cells):
        kind = "hidden code" if is_hidden(cell) else cell.cell_type
        parts.append(f"──── cell {number}, {kind}\n{cell.source}")
        for place, output in enumerate(cell.get("outputs", [])):
            data = output.get("data", {})
            shown = output.get("text") or data.get("text/plain") or output.get("evalue", "")
            if "image/png" in data:
                picture = folder / f"cell-{number}-{place}.png"
                picture.write_bytes(base64.b64decode(data["image/png"]))
                shown += f"\n[picture: {picture}]"
            parts.append(f"→ {shown.rstrip()}")
    (folder / "chapter.txt").write_text("\n\n".join(parts) + "\n", "utf-8")
    return folder / "chapter.txt"
