"""An exercise as data, for a page that has no Python. Every verdict is written here."""

import base64
import io
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from varteach.exercises.checker import numbers
from varteach.exercises.checker.answers import ChoiceExercise, NumericExercise, _value
from varteach.exercises.checker.base import Exercise
from varteach.exercises.checker.feedback import Feedback
from varteach.exercises.checker.investigations.steps import FigureStep, NumberStep

Key = dict[str, Any]
PERIODS_A_YEAR = {"Y-DEC": 1, "Q-DEC": 4, "M": 12}


def answer_key(exercise: Exercise) -> Key:
    """Return the hints and the solution, and under `check` what is needed to mark an answer."""
    key: Key = {
        "id": exercise.id,
        "hints": list(exercise.hints),
        "worked": exercise.worked,
        "solution": exercise._model_answer(),
    }
    if isinstance(exercise, ChoiceExercise):
        letters = sorted([exercise._answer, *exercise._slips])
        verdicts = {letter: _said(exercise._judge(letter)) for letter in letters}
        key["check"] = {"kind": "choice", "verdicts": verdicts}
    elif isinstance(exercise, NumericExercise):
        slips = {words: _value(slip) for words, slip in exercise._slips.items()}
        key["check"] = _number(exercise, _value(exercise._answer), slips)
    elif isinstance(exercise, NumberStep):
        right = exercise._run(exercise._code)[0]
        if not isinstance(right, pd.Period):
            slips = {words: exercise._run(code)[0] for words, code in exercise._slips.items()}
            key |= {"check": _number(exercise, right, slips), "result": f"{right:.6g}"}
        elif right.freqstr in PERIODS_A_YEAR:
            key |= {"check": _date(exercise, right), "result": str(right)}
    elif isinstance(exercise, FigureStep):
        key["picture"] = _picture(exercise._run(exercise._code)[0])
    return key


def _said(feedback: Feedback) -> dict[str, str]:
    return {"status": feedback.status, "text": feedback.message.replace("`.hint()`", "a hint")}


def _number(
    exercise: NumericExercise | NumberStep, right: float, slips: Mapping[str, float]
) -> Key:
    def rule(target: float, reach: float, feedback: Feedback) -> Key:
        return {"target": float(target), "reach": float(reach * numbers.SLACK), **_said(feedback)}

    tolerance, wrong = exercise._tolerance, exercise._wrong
    own = [rule(right, tolerance, exercise._right(exercise.worked))]
    own += [
        rule(slip, tolerance, wrong(words)) for words, slip in slips.items() if np.isfinite(slip)
    ]
    common = numbers.common_slips(right, tolerance)
    return {
        "kind": "number",
        "per_cent": exercise._per_cent,
        "own": own,
        "common": [rule(target, reach, wrong(words)) for target, reach, words in common],
        "high": _said(wrong(numbers.TOO_HIGH)),
        "low": _said(wrong(numbers.TOO_LOW)),
        "unread": _said(wrong(numbers.NO_NUMBER)),
    }


def _date(exercise: NumberStep, right: pd.Period) -> Key:
    """Return the verdict on each date near the answer or a slip, by its periods since 1970."""

    def said(answer: Any) -> dict[str, str]:
        fault = exercise._fault(answer)
        return _said(exercise._wrong(fault) if fault else exercise._right(exercise.worked))

    reach = math.floor(exercise._tolerance) + 1
    named = [right, *(exercise._run(code)[0] for code in exercise._slips.values())]
    near = {date + shift for date in named for shift in range(-reach, reach + 1)}
    example = pd.Period("1960-01-01", freq=right.freq)
    return {
        "kind": "date",
        "periods": PERIODS_A_YEAR[right.freqstr],
        "right": right.ordinal,
        "verdicts": {date.ordinal: said(str(date)) for date in near},
        "high": said(str(max(near) + 1)),
        "low": said(str(min(near) - 1)),
        "unread": _said(exercise._wrong(f"The answer is a date, written like {example}.")),
    }


def _picture(drawn: Any) -> str | None:
    """Return the solution's figure as a PNG, so that the next step can be read off it."""
    figure = getattr(np.ravel(np.asarray(drawn, dtype=object))[0], "figure", drawn)
    if not isinstance(figure, Figure):
        return None
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=150)
    return base64.b64encode(file.getvalue()).decode()
