"""What each cell holds: nothing, words, or a number as people and programs write it.

Cells that differ only in their digits share a shape. A million cells have a few dozen shapes, so
the patterns are matched once a shape, and the digits are then read as arrays.
"""

import re
from functools import lru_cache, reduce

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from varteach.core.basics.arrays import Array
from varteach.core.basics.reporting import track

Places = NDArray[np.intp]
BATCH = 40_000  # cells between reports of progress
TYPED = "\2"  # starts a number that a workbook holds as one, and so has no doubtful mark
# A CODE is words with a digit, as a date is. A FLAGGED number comes with a unit or a flag.
BLANK, MISSING, WORD, CODE, NUMBER, FLAGGED = range(6)

_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x00\x1a]")
# Text in quotes, or protected from a spreadsheet with ="…" or a leading apostrophe.
_QUOTED = re.compile(r"""=?"([^"]*)"|['‘“„«]([^'’]*)['’”“»]|'([-=+@\d].*)""")
_MISSING = re.compile(
    r"[-–—−.…:*?_/]+|: ?[@|]?[a-z]{1,3}|x|\(x\)|\.[a-z]|<na>|nat|nan|null|none|nil|missing|"
    r"\(?n[./ ]?[adc]\.?\)?|not available|k\.a\.|"
    r"#(n/?a|nv|value!|div/1!|ref!|num!|null!|name\?)( n/a)?",
    re.I,
)
# Letters that scale a number (k, m, bn) or make it a date (1 Q, 5 Feb) are not flags.
_FLAG = (
    r" ?[*†‡¹²³⁰⁴-⁹ᵃ-ᶻ]+| ?[(\[]\w{1,2}[)\]]| (?:/\w{1,2}|\w/)|[prefPREF]| [agijlovxAGJLO]|"
    r" (?i:(?!bn|feb|de[cz]|sep)[bcdefnprsuz]{1,4})| [a-z]{0,3}[@|][A-Z]"
)
_NUMBER = re.compile(
    r"(?P<open>\()?(?P<sign>[-+]? ?(?:[$€£¥] ?)?-?)(?P<digits>[1.,' ]*1[.,]?)"
    rf"(?P<power>[eEdD][-+]?1+)?(?P<end>-?)(?P<unit> ?[%$€£¥])?(?(open)\))(?P<flag>{_FLAG})?"
)
_STYLES = {
    mark: re.compile(rf"(?:1*|(1{{1,3}}(?:[{other}' ]1{{2,3}})*[{other}' ]111))(?:[{mark}]1*)?")
    for mark, other in (".,", ",.")
}
_SIGNS = str.maketrans("−–—‐‑’－．，", "-----'-.,")
_ONES = bytes.maketrans(b"0123456789", b"1" * 10)
_DATE_RANGES = [1499, 2201, 9999, 6e4, 1500e2, 2201e2, 1500e4, 2201e4]  # from, to, from, to, …
_MASKS = np.array([256**size - 1 for size in range(9)], np.uint64)


@lru_cache(maxsize=2**12)
def as_text(cell: str) -> str:
    if cell.startswith(TYPED):
        return f"{float(cell[1:]):.15g}"
    text = " ".join(_INVISIBLE.sub("", cell).split())
    return found[found.lastindex or 0].strip() if (found := _QUOTED.fullmatch(text)) else text


@lru_cache(maxsize=2**14)
def _form(shape: bytes) -> tuple[int, dict[str, tuple[str, bool]]]:
    """Return a shape's kind and, by decimal mark, its plain form and whether it has thousands."""
    if (text := shape.decode()).startswith(TYPED):
        return (NUMBER, dict.fromkeys(".,", (text[1:], False))) if "1" in text else (WORD, {})
    text = as_text(text)
    if not text or _MISSING.fullmatch(text):
        return MISSING if text else BLANK, {}
    forms = {}
    if len(text) < 60 and (found := _NUMBER.fullmatch(text.translate(_SIGNS))):
        sign = "-" * bool(found["open"] or "-" in found["sign"] + found["end"])
        power = f"e{found['power'][1:]}" if found["power"] else ""
        for mark, style in _STYLES.items():
            if fit := style.fullmatch(found["digits"]):
                digits = re.sub(f"[^1{mark}]", "", found["digits"]).replace(",", ".")
                forms[mark] = sign + digits + power, bool(fit[1])
        if forms:
            return FLAGGED if found["flag"] or found["unit"] else NUMBER, forms
    return CODE if "1" in text else WORD, {}


def kind_of(text: str) -> int:
    return _form(text.encode(errors="replace").translate(_ONES))[0]


def factorised(content: bytes, starts: Places, sizes: Places) -> tuple[Places, list[bytes]]:
    """Return a code for each stretch of `content`, and the bytes that each code stands for."""
    words = np.ndarray(len(content) - 7, "<u8", content, strides=(1,))
    codes = pd.factorize(words[starts] & _MASKS[np.minimum(sizes, 8)])[0]
    for offset in range(8, min(sizes.max(initial=0), 200), 8):  # eight more bytes at a time
        long = np.flatnonzero(sizes > offset)
        word = words[starts[long] + offset] & _MASKS[np.minimum(sizes[long] - offset, 8)]
        codes[long] = pd.factorize(codes[long] * len(long) + pd.factorize(word)[0])[0]
        codes[long] += offset * len(codes)
    codes = pd.factorize(np.where(sizes > 200, -np.arange(len(codes)) - 1, codes))[0]
    sample = np.zeros(codes.max(initial=-1) + 1, int)
    sample[codes] = np.arange(len(codes))
    ends = zip(starts[sample].tolist(), (starts + sizes)[sample].tolist(), strict=True)
    return codes, [content[start:end] for start, end in ends]


def classified(content: bytes, starts: Places, sizes: Places) -> tuple[NDArray, ...]:
    """Return each cell's kind, its values with a decimal point and with a decimal comma, and
    whether it could be a date."""
    kinds, values = np.zeros(len(starts), np.int8), np.full((2, len(starts)), np.nan)
    letters, ones, datelike = np.frombuffer(content, np.uint8), content.translate(_ONES), []
    for first in track(range(0, len(starts), BATCH), "Reading cells"):
        batch = slice(first, first + BATCH)
        codes, shapes = factorised(ones, starts[batch], sizes[batch])
        order = first + np.argsort(codes.astype(np.uint16), kind="stable")
        groups = np.split(order, np.cumsum(np.bincount(codes))[:-1])
        for group, shape in zip(groups, shapes, strict=True):
            kinds[group], marks = _form(shape)
            for mark, (plain, thousands) in marks.items():
                places = np.flatnonzero(np.frombuffer(shape, np.uint8) == ord("1"))
                digits = letters[places[: plain.count("1"), None] + starts[group]]
                padded = thousands & (digits[0] == ord("0"))  # 0,123 is not 123
                values[".,".index(mark), group] = np.where(padded, np.nan, _spelt(plain, digits))
        value = np.fmin(*values[:, batch]).clip(0, 1e9)
        kinds[batch][(kinds[batch] >= NUMBER) & np.isnan(value)] = CODE
        datelike.append(_could_be_dates(kinds[batch], value, sizes[batch]))
    return kinds, values, np.concatenate(datelike)


def _could_be_dates(kinds: NDArray[np.int8], value: Array, sizes: Places) -> NDArray[np.bool_]:
    """A quick sieve, for such as 1990Q1, 1990, 1990.25, 01.1990, 199001 and day numbers."""
    part, within = value - np.floor(value), np.searchsorted(_DATE_RANGES, value) % 2 == 1
    small = (value < 13) & (part >= 0.15) & (part <= 0.22) & (sizes > 5)
    return (kinds == CODE) & (sizes > 3) | within & ((value < 2201) | (part == 0)) | small


def _spelt(plain: str, digits: NDArray[np.uint8]) -> Array:
    """Return the numbers made by putting each column of digits into a form such as "-11.1"."""
    if len(digits) <= 15 and "e" not in plain:  # both terms of the division are exact
        whole = reduce(lambda sum_, digit: 10 * sum_ + digit, digits - ord("0"), np.zeros(1))
        return whole / ((-1) ** plain.count("-") * 10 ** len(plain.partition(".")[2]))
    texts = np.tile(np.frombuffer(plain.encode(), np.uint8), (digits.shape[1], 1))
    texts[:, texts[0] == ord("1")] = digits.T
    with np.errstate(over="ignore"):
        return texts.view(f"S{len(plain)}")[:, 0].astype(float)
