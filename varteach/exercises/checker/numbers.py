"""Reading a number as a student may write it, and naming the slips that any number can have."""

import math
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

WRONG_SIGN = "The size is right, but it has the wrong sign."
TIMES_100 = "It is 100 times too large: that is per cent, where a fraction is wanted."
OVER_100 = "It is 100 times too small: that is a fraction, where per cent is wanted."
OFF_BY_ONE = "It is off by one. Check where the count starts, and whether both ends belong to it."
ROUNDED = "You are close, but have rounded too far. Give more digits."
TOO_HIGH, TOO_LOW = "{} is too high. Try `.hint()`.", "{} is too low. Try `.hint()`."
NO_NUMBER = 'The answer is a single number, such as 0.25 or "1/4", and yours is {}.'
SLACK = 1 + 1e-9  # so that rounding does not fail a number on the edge of its tolerance


class Slip(NamedTuple):
    target: float
    reach: float
    diagnosis: str


def readings(answer: object, per_cent: bool | None = None) -> list[float]:
    """Return what the answer may mean, or nothing if it is not one real number.

    "25%" is 25 if the question asks for per cent, 0.25 if it does not, and either if unknown.
    """
    try:
        single = np.real_if_close(np.asarray(answer)).item()
        if not isinstance(single, str):
            return [] if isinstance(single, bool) else [float(single)]
        text = re.sub("[−–]", "-", "".join(single.lower().split()))
        text, marked = re.subn("(%|percent)$", "", text)
        thousands = re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text)
        top, slash, bottom = text.replace(",", "" if thousands else ".").partition("/")
        number = float(Fraction(float(top)) / Fraction(float(bottom) if slash else 1))
    except (TypeError, ValueError, ArithmeticError):
        return []
    if not marked:
        return [number]
    return {True: [number], False: [number / 100], None: [number / 100, number]}[per_cent]


def common_slips(right: float, tolerance: float) -> list[Slip]:
    """Return the wrong numbers that any question invites, the most telling first."""
    # A loose tolerance would let nearly any small number pass for the answer rescaled.
    rescaled = min(tolerance, abs(right) / 4)
    slips = [
        Slip(-right, tolerance, WRONG_SIGN),
        Slip(right * 100, rescaled * 100, TIMES_100),
        Slip(right / 100, rescaled / 100, OVER_100),
    ]
    if isinstance(right, int | np.integer):
        return [*slips, Slip(right - 1, 0, OFF_BY_ONE), Slip(right + 1, 0, OFF_BY_ONE)]
    rounded = (round(right, digits) for digits in range(1, 6))
    return [*slips, *(Slip(each, 0, ROUNDED) for each in rounded if each)]


def number_slip(number: float, right: float, tolerance: float) -> str:
    """Say how a wrong number stands to the right one."""
    if not math.isfinite(number):
        return f"Yours is {number}. Look for a division by zero, or a missing value."
    for target, reach, diagnosis in common_slips(right, tolerance):
        if abs(number - target) <= reach * SLACK:
            return diagnosis
    return (TOO_HIGH if number > right else TOO_LOW).format(f"{number:.6g}")


def judge_number(
    answer: object,
    right: float,
    tolerance: float,
    slips: Mapping[str, Callable[[], float]],
    per_cent: bool | None,
) -> str | None:
    """Return what is wrong with the answer, or None if it is right."""
    meant = readings(answer, per_cent)
    if not meant:
        given = repr(answer[:40]) if isinstance(answer, str) else f"a {type(answer).__name__}"
        return NO_NUMBER.format(given)

    def near(target: float) -> bool:
        return any(abs(number - target) <= tolerance * SLACK for number in meant)

    if near(right):
        return None
    named = next((diagnosis for diagnosis, slip in slips.items() if near(slip())), None)
    return named or number_slip(meant[-1], right, tolerance)
