import numpy as np
import pytest

from varteach.exercises import ChoiceExercise, NumericExercise, function_exercise


@pytest.fixture
def exercise():
    @function_exercise(
        "demo.twice", inputs=lambda rng: (rng.standard_normal((2, 2)),), hints=["First.", "Second."]
    )
    def twice(A):
        return 2 * A

    return twice


def empty(A):
    """Nothing yet."""


def unfinished(A):
    raise NotImplementedError


def no_return(A):
    A = 2 * A


def broken(A):
    doubled = 2 * A
    return np.linalg.inv(doubled[0])


def in_place(A):
    A *= 2
    return A


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (empty, "not attempted yet"),
        (unfinished, "not attempted yet"),
        (no_return, "end with `return`"),
        (in_place, "correct"),
        (lambda A: (2 * A).tolist(), "correct"),
        (lambda A: 2 * A.T, "transposed"),
        (lambda A: -2 * A, "wrong sign"),
        (lambda A: 2 * A[0], "shape (2,), and should have shape (2, 2)"),
        (lambda A: "two", "real numbers"),
        (lambda A: A * np.nan, "expected ="),
        (lambda: 0, "must take the arguments (A)"),
    ],
)
def test_feedback(exercise, answer, words):
    assert words in repr(exercise.check(answer))


def test_an_unknown_mistake_shows_one_input_and_both_results(exercise):
    assert [
        line for line in exercise.check(lambda A: 3 * A).detail.splitlines() if "=" in line
    ] == ["A =", "expected =", "yours ="]


def test_an_exception_is_shown_at_the_students_line(exercise):
    detail = exercise.check(broken).detail
    assert f"line {broken.__code__.co_firstlineno + 2}, in broken" in detail
    assert "return np.linalg.inv(doubled[0])\nLinAlgError" in detail


def test_hints_come_one_at_a_time(exercise):
    assert [exercise.hint().message[-7:] for _ in range(2)] == [" First.", "Second."]
    assert ".solution()" in exercise.hint().message
    assert exercise.solution().detail == "def twice(A):\n    return 2 * A"


def test_numbers_and_letters_are_read_kindly():
    assert NumericExercise("demo.third", 1 / 3).check(np.array([0.333])).passed
    assert "single number" in NumericExercise("demo.third", 1 / 3).check([1, 2]).message
    assert ChoiceExercise("demo.letter", "a", wrong={"b": "No."}).check(" (A) ").passed


def test_a_students_text_stays_text(exercise):
    assert "<b>" not in exercise.check(lambda A: "<b>x</b>")._repr_html_()
