"""What a table's columns are called."""

import re
from itertools import accumulate, chain, combinations, pairwise, takewhile

import numpy as np

from varteach.core.basics.errors import VarteachError
from varteach.data.reading.blocks import Table
from varteach.data.reading.cell_kinds import CODE, MISSING, NUMBER, WORD, kind_of
from varteach.data.reading.date_columns import Dating, is_date_word
from varteach.data.reading.date_labels import stamp
from varteach.data.reading.grid import Grid

_NAME_ROW = re.compile(
    r"(cdid|series[ _]?(id|code|key|name)?|mnemonic|variable|(indicator )?name|code):?", re.I
)
_METADATA = re.compile(
    r"(units?|unit[éà]|unidade?|einheit|dimension|source|quelle|f(ue|o)nte|fre[qc]uen\w+|stand|"
    r"last|update\w*|release\w*|notes?|[ck]omment\w*|de[cz]imal\w*|scale|multiplier|type|base|"
    r"seasonal\w*|currency|status|mise à jour|(última )?a[ck]?tuali[zs]\w+|aggiorn\w+)\b",
    re.I,
)
_TIME = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}\b|.{0,25}\d:\d\d\b|(last )?updated\b", re.I)
_UNITS = re.compile(
    r"\(.*\)|\[.*\]|.*[%$€£¥=].*|.*\b(p(er ?c|ro[cz]|o?u?r ?c)ent|index|[bm]illions?|thousands?|"
    r"units?|usd|euros?|eur|dollars|bn|mn|mio|mrd|n?sa|saar)\b.*",
    re.I,
)
_CODE = re.compile(r"[A-Z\d]{4,}|(?=.*[A-Za-z])\w+([._]\w+)+")


def names_of(table: Table, numeric: list[int]) -> tuple[list[int], list[str]]:
    """Return the rows that hold the names, and a name or "" for each column."""
    grid, dating = table.grid, table.dating
    if grid.sideways:
        header, names = _row_labels(grid, dating, numeric)
        source = f", and took the names from {grid.where(header)}" if header else ""
        grid.notes.append(f"read the dates across the top{source}")
        return header, names
    if header := _header_rows(grid, dating, numeric):
        return header, _column_names(grid, header, dating, numeric)
    while table.upper:
        table = table.upper
        if header := _header_rows(table.grid, table.dating, numeric):
            grid.notes.append(f"took the names from the table above, in {table.grid.where(header)}")
            return [], _column_names(table.grid, header, table.dating, numeric)
    grid.notes.append("found no header, and named the columns y1, y2, …")
    numbers = {c: f"y{number}" for number, c in enumerate(numeric, 1)}
    return [], [numbers.get(c, "") for c in range(len(grid.columns))]


class _Line:
    """A row above the data: its label over the dates, and its texts over the numbers."""

    def __init__(self, grid: Grid, row: int, dating: Dating, columns: list[int]) -> None:
        self.row, self.blanks_above = row, grid.rows[row] - row
        self.labels = [text for text in grid.texts(row, dating.columns) if text]
        self.texts = grid.texts(row, columns)
        self.named = [text for text in self.texts if text]
        self.over_dates = any(map(is_date_word, self.labels))
        self.numeric = all(kind_of(text) >= NUMBER for text in self.named)
        self.times = all(stamp(text) or _TIME.match(text) for text in self.named)
        self.described = any(_METADATA.match(text) or text[-1] == ":" for text in self.labels)
        self.units = [bool(_UNITS.fullmatch(text)) for text in self.named]
        self.distinct = len(set(self.named)) == len(columns)
        self.codes = self.distinct and all(map(_CODE.fullmatch, self.named))


def _header_rows(grid: Grid, dating: Dating, columns: list[int]) -> list[int]:
    """Return the rows that name the `columns`: one, several if the names wrap, or none."""
    lines = [_Line(grid, row, dating, columns) for row in range(dating.rows[0])[:-100:-1]]
    main = _main_line([line for line in lines if 2 * len(line.named) >= len(columns)])
    if main is None or main.codes:
        return [main.row] if main else []

    def continues(line: _Line) -> bool:
        if line.blanks_above != main.blanks_above or line.described or not line.named:
            return False
        longest = max(len(text.split()) for text in line.named)
        lone = len(columns) > 1 and not any(line.texts[1:])
        title = lone and (longest > 1 or line.row == main.row - 1)
        if not main.distinct:
            return not title and (line.row < main.row or not (line.labels or line.numeric))
        # Names that are already distinct take on only what reads like a piece of a name.
        if title or line.numeric or line.times or 2 * sum(line.units) >= len(line.units):
            return False
        return (
            (line.over_dates or not line.labels)
            and (lone or not _are_groups(line.texts))
            and longest <= (3 if len(line.named) > 1 else 1)
            and (line.row < main.row or not all(text.islower() for text in main.named))
        )

    at = lines.index(main)
    wrapped = [*takewhile(continues, lines[at + 1 :]), *takewhile(continues, lines[:at][::-1])]
    return sorted(line.row for line in [main, *wrapped])


def _main_line(lines: list[_Line]) -> _Line | None:
    """Pick the names from among titles, units, codes and metadata, given the lowest first."""
    worded = [line for line in lines if not line.numeric]
    plain = [line for line in worded if not (line.times or line.described)]
    block = [line for line in plain if line.blanks_above == plain[0].blanks_above]
    block = [line for line in block if not all(line.units)] or block[-1:]
    # Metadata come as labelled rows under the names, whose own label is often blank.
    bare = [line for line in block if not line.labels]
    labelled_below = [line for line in worded if bare and line.labels and line.row > bare[0].row]
    has_metadata = len(labelled_below) > 1 or worded[:1] != plain[:1]
    preferred = chain(
        (line for line in lines if line.over_dates and not line.times),
        (line for line in lines if any(map(_NAME_ROW.fullmatch, line.labels)) and not line.times),
        (line for line in bare if line.codes),
        bare + block[::-1] if has_metadata else block,
        (
            line for line in lines if line.over_dates or not (line.numeric or line.labels)
        ),  # vintages
        (line for line in worded if not line.times),
    )
    return next(preferred, None)


def _are_groups(texts: list[str]) -> bool:
    """Say whether each text heads several columns, as merged cells do."""
    starts = [n for n, text in enumerate(texts) if text]
    return starts[:1] == [0] and all(b - a > 1 for a, b in pairwise([*starts, len(texts)]))


def _column_names(grid: Grid, header: list[int], dating: Dating, numeric: list[int]) -> list[str]:
    """Name every column from the rows of the header; a column without a name gets ""."""
    lines = [grid.texts(row) for row in header]
    lines[-1] = _aligned(grid, header, dating, lines[-1])
    # Until the names differ, let more of the upper texts reach over the blanks to their right.
    groups = [_are_groups([line[c] for c in numeric]) for line in lines]
    repeats = len({lines[-1][c] for c in numeric}) < len(numeric)
    for spread in ([repeats and each for each in groups], [True] * len(lines)):
        upper = zip(lines[:-1], spread, strict=False)
        parts = [accumulate(line, lambda a, b: b or a) if wide else line for line, wide in upper]
        names = [" ".join(filter(None, words)) for words in zip(*parts, lines[-1], strict=True)]
        if len({names[c] for c in numeric}) == len(numeric):
            break
    if len(header) > 1:
        grid.notes.append(f"joined the names in {grid.where(header)}")
    return names


def _aligned(grid: Grid, header: list[int], dating: Dating, texts: list[str]) -> list[str]:
    """Return the header's texts, each over its own column; refuse rows that spill past them."""
    length, lengths = grid.lengths[grid.rows[header]].max(), grid.lengths[grid.rows[dating.rows]]
    spilling = (grid.kinds[:, grid.columns >= length][dating.rows] >= NUMBER).any(1)
    if grid.separator == " " and not spilling.any():
        spilling = lengths != length
    if not spilling.any():
        return texts
    # R leaves out the name of its column of row labels.
    dates_named = dating.columns[:1] == (0,) and is_date_word(texts[0])
    if (lengths == length + 1).all() and texts[0] and not dates_named:
        grid.notes.append("took the header, one name short, to start at the second column")
        return ["", *texts[:-1]]
    raise VarteachError(
        f"Row {grid.rows[dating.rows[spilling][0]] + 1} has {lengths[spilling][0]} cells and the "
        f"header has {length}. A separator inside a number or name, as in 1,234 without quotes, "
        "or a value left out, would do that. Correct the row."
    )


def _row_labels(grid: Grid, dating: Dating, numeric: list[int]) -> tuple[list[int], list[str]]:
    """Name the series of a sideways table by the fewest label columns that tell them apart."""
    undated = np.setdiff1d(np.arange(len(grid.rows)), dating.rows)
    worded = undated[np.isin(grid.kinds[undated][:, numeric], (MISSING, WORD, CODE)).any(1)][:12]
    labels = {row: grid.texts(row) for row in worded.tolist()}
    for chosen in (each for count in (1, 2, 3) for each in combinations(labels, count)):
        names = [" ".join(words).strip() for words in zip(*map(labels.get, chosen), strict=True)]
        if len({names[c] for c in numeric} - {""}) == len(numeric):
            return list(chosen), names
    names = next(iter(labels.values()), [""] * len(grid.columns))
    for c in numeric:
        names[c] = f"{names[c]} (row {grid.columns[c] + 1})".strip()
    return list(labels)[:1], names


def distinct_names(names: list[str], notes: list[str]) -> list[str]:
    """Number the names that repeat."""
    seen: dict[str, int] = {}
    for name in names:
        new = name
        while new in seen:
            seen[name] += 1
            new = f"{name} ({seen[name]})"
        if new != name and seen[name] == 2:
            notes.append(f"renamed a second column {name!r} to {new!r}")
        seen[new] = 1
    return list(seen)
