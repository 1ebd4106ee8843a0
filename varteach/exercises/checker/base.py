"""What every kind of exercise shares: an id, a check, hints and a worked solution."""

import json
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

from varteach.exercises.checker.feedback import Feedback

# `varteach check` names a file in this variable, and reads the verdicts from it afterwards.
MARKS_VARIABLE = "VARTEACH_MARKS"
# `varteach export` listens here, to learn which exercise a cell sets.
listeners: list[Callable[["Exercise"], None]] = []


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, tuple | list) and answer:
        return all(part is ... for part in answer)
    return answer is ... or answer is None


class Exercise(ABC):
    """`id` appears on mark sheets and in students' notebooks, so it never changes."""

    def __init__(self, id: str, hints: Sequence[str], worked: str) -> None:
        self.id, self.hints, self.worked = id, tuple(hints), worked
        self._hints_given = 0

    def check(self, answer: Any) -> Feedback:
        """Say whether the answer is right and, if it is not, what may have gone wrong."""
        feedback = self._untouched() if _is_blank(answer) else self._judge(answer)
        if marks := os.environ.get(MARKS_VARIABLE):
            with open(marks, "a", encoding="utf-8") as file:
                print(json.dumps([self.id, feedback.status]), file=file)
        for listener in listeners:
            listener(self)
        return feedback.announced()

    def hint(self) -> Feedback:
        """Give the next hint."""
        self._hints_given += 1
        if self._hints_given > len(self.hints):
            message = "That was the last hint. `.solution()` shows a worked answer."
        else:
            message = (
                f"Hint {self._hints_given} of {len(self.hints)}: "
                f"{self.hints[self._hints_given - 1]}"
            )
        return Feedback("hint", message).announced()

    def solution(self) -> Feedback:
        """Show a worked solution."""
        return Feedback(
            "solution", f"Solution to {self.id}. {self.worked}", self._model_answer()
        ).announced()

    @abstractmethod
    def _judge(self, answer: Any) -> Feedback: ...

    @abstractmethod
    def _model_answer(self) -> str: ...

    def _untouched(self) -> Feedback:
        return Feedback("not attempted", f"Exercise {self.id}: not attempted yet.")

    def _right(self, reason: str = "") -> Feedback:
        return Feedback("passed", f"✓ Exercise {self.id}: correct. {reason}".rstrip())

    def _wrong(self, reason: str, detail: str = "") -> Feedback:
        return Feedback("failed", f"✗ Exercise {self.id}: not yet. {reason}", detail)

    def __repr__(self) -> str:
        return f"Exercise {self.id}: use .check(your answer), .hint() or .solution()."
