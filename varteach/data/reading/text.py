"""Text files: their encoding, their separator, and JMulTi's header."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from varteach.core.basics.errors import VarteachError
from varteach.data.reading.cell_kinds import FLAGGED, MISSING, NUMBER, as_text, kind_of
from varteach.data.reading.date_labels import stamp
from varteach.data.reading.grid import Grid, joined

_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """Return the text, and a note if its encoding had to be guessed."""
    encoding = encoding or next((name for name in _MARKS if content.startswith(_MARKS[name])), None)
    head = content[:2000]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), []
    except (UnicodeDecodeError, LookupError) as error:
        if encoding is not None:
            raise VarteachError(
                f"The file cannot be decoded as {encoding}: {error}. Set encoding=."
            ) from None
    old_mac = b"\n" not in content and re.search(rb"[a-z][\x80-\x9f][a-z]", content)
    guess = "mac-roman" if old_mac else "cp1252"
    # A few accents are too little for a detector to go on, but whole foreign words are enough.
    if re.search(rb"[\x80-\xff]{3}", content):
        from charset_normalizer import from_bytes

        wordy = b"\n".join(line for line in content.splitlines() if not line.isascii())[:100_000]
        likely = ["cp1252", "cp1251", "cp1253", "cp1250", "cp932", "gb18030", "cp949", "big5"]
        guess = best.encoding if (best := from_bytes(wordy, cp_isolation=likely).best()) else guess
    note = f"guessed the encoding {guess} (set encoding= if names look wrong)"
    return content.decode(guess, "replace"), [note]


def _split(text: str, separator: str, quote: str) -> Iterator[list[str]]:
    if separator == " ":
        text = "\n".join(line.replace("\t", " ").strip() for line in text.split("\n"))
    return csv.reader(
        io.StringIO(text), delimiter=separator, quotechar=quote, skipinitialspace=True
    )


def _legibility(rows: Iterator[list[str]]) -> float:
    """Score a split by how much of each line it turns into dates and numbers."""
    score = 0.0
    for row in (row for row in rows if len(row) > 1):
        cells = [as_text(cell) for cell in row if cell][:30]
        read = [
            cell for cell in cells if kind_of(cell) in (MISSING, NUMBER, FLAGGED) or stamp(cell)
        ]
        score += sum(map(len, read)) / max(sum(map(len, cells)), 1)
    return score


def text_grid(content: bytes, encoding: str | None) -> Grid:
    """Split a text file into cells."""
    text, notes = decode(content, encoding)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (
        re.match(r"\s*(<(!doctype|html|\?xml|table)|%PDF)", text, re.I)
        or len(re.findall("[\x00-\x08]", text[:2000])) > 10
    ):
        raise VarteachError(
            "This is a web page, a PDF or a binary file, not a table. "
            "Download the data as CSV or Excel."
        )
    text = text.replace("\0", "").replace("\1", "").replace("\2", "")
    if text.lstrip().startswith("/*") and "*/" in text:
        comment, text = text.split("*/", 1)
        text = "\n" * comment.count("\n") + text
    start = None
    if (tag := re.match(r"(\s*)<([^<>\n]+)>[ \t]*\n", text)) and stamp(tag[2]):
        start, text = tag[2], tag[1] + "\n" + text[tag.end() :]
    # The first lines that hold something, and others at even steps through the text.
    line, steps = re.compile(r"(?m)^[,;\t ]*[^,;\s].*"), range(0, len(text), len(text) // 150 + 1)
    lines = [*islice(line.finditer(text), 30), *(line.search(text, n, n + 10**5) for n in steps)]
    starts = {each.start(): each[0][:2000] for each in lines if each}
    sample = "\n".join(each for each in starts.values() if each.count('"') % 2 == 0)
    singly = re.search(r"(?m)(^|[,;\t|])'[^'\n]+'([,;\t| ]|$)", sample) and '"' not in sample
    quote = "'" if singly and sample.count("'") % 2 == 0 else '"'
    try:
        if declared := re.match(r'"?sep=(.)"?\n', text):
            separator, text = declared[1], text[declared.end() - 1 :]
        else:
            scores = {each: _legibility(_split(sample, each, quote)) for each in "\t;,| "}
            # Splitting "1990 Q1,5" at the space also yields a number, so spaces must win clearly.
            scores[" "] *= 0.7
            separator = max(scores, key=lambda each: scores[each])
        if separator == " " or quote in text:
            grid = Grid.of(joined(_split(text, separator, quote)))
        else:  # without quotes, cells need not be taken one by one
            grid = Grid.of(text.replace(separator, "\0").replace("\n", "\1"))
    except csv.Error:
        raise VarteachError(
            "A quotation mark is never closed, or this is not a table. Save it again as CSV."
        ) from None
    for cell in re.findall(rb"\n[^\0\1]*", grid.content):
        if min(cell.count(b"\n"), cell.count(separator.encode())) > 3 and (
            2 * len(re.findall(rb"\d", cell)) > len(cell)
        ):
            after = cell[1:20].decode(errors="ignore")
            raise VarteachError(f"A quotation mark before {after!r} is never closed. Remove it.")
    return replace(grid, separator=separator, start=start, notes=notes)
