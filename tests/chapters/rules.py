"""What a chapter is, from the second edition on. Each rule yields what a notebook lacks."""

import ast
import re

from tests.chapters import quoting
from tests.chapters.reading import CHAPTERS, cells, exercises_set, prose, read, statement
from varteach.cli.web.book import is_hidden
from varteach.exercises import ChoiceExercise
from varteach.exercises.checker.catalogue import course_exercises, ids_checked_in
from varteach.exercises.checker.investigations.steps import FigureStep, NumberStep, Step


def sittings(number):
    return [other for other in CHAPTERS if other[:2] == number[:2]]


def of_kind(number, kind):
    exercises = course_exercises()
    return {id: exercises[id] for id in exercises_set(number) if isinstance(exercises[id], kind)}


def options(number, id):
    """Return the text of each option of a choice, by its letter."""
    text = statement(number, id)
    text = text[max(text.rfind("(a) "), 0) :]
    pieces = re.split(r"(?:^|\s)(?:- )?\(([a-h])\) ", text)
    found = zip(pieces[1::2], pieces[2::2], strict=True)
    return {letter: words.strip().split("\n\n")[0] for letter, words in found}


def opening(number):
    text = read(CHAPTERS[number]).cells[0].source
    if not text.startswith(f"# {number} · "):
        yield f'The first cell should start "# {number} · ".'
    for words in ("?", "**You will be able to**", "**You need**", "**Time.**"):
        if words not in text:
            yield f"The first cell lacks {words}"


def ending(number):
    headings = [each.split(":")[0] for each in re.findall(r"(?m)^## (.*?) *$", prose(number))]
    if headings[-2:] != ["Summary", "Further reading"]:
        yield f"The last sections should be Summary and Further reading, not {headings[-2:]}."


def investigation(number):
    steps = of_kind(number, Step)
    if not steps and (number == "00" or number != sittings(number)[-1]):
        return
    every = [cell.source for cell in read(CHAPTERS[number]).cells]
    start = next((n for n, s in enumerate(every) if re.search(r"(?m)^## Investigation", s)), None)
    if start is None:
        yield 'No section is headed "## Investigation".'
        return
    section = "\n".join(every[start:]).partition("## Summary")[0]
    inside = [steps[id] for id in ids_checked_in(section) if id in steps]
    if len(inside) < 3 or not {FigureStep, NumberStep} <= set(map(type, inside)):
        yield "The investigation needs three steps or more, among them a figure and a number."
    if "<details><summary><b>Model answer</b>" not in section:
        yield "The investigation lacks a folded model answer."
    for place, step in enumerate(steps.values()):
        if not set(step._earlier) <= set(list(steps.values())[:place]):
            yield f"{step.id} follows a step that the notebook has not yet set."


def exercises(number):
    count = sum(len(exercises_set(each)) - len(of_kind(each, Step)) for each in sittings(number))
    if count < (least := 1 if number == "00" else 6):
        yield f"The chapter has {count} exercises beside its investigation, and needs {least}."
    for id, choice in of_kind(number, ChoiceExercise).items():
        if not sorted([choice._answer, *choice._slips]) == list(options(number, id)) == [*"abcd"]:
            yield f"{id} needs the four options (a) to (d), and a reason against each wrong one."


def outputs(number):
    for cell in cells(number, "code"):
        if not cell.outputs and not is_hidden(cell):
            body = ast.parse(cell.source).body
            if not body or not all(isinstance(each, ast.Import | ast.ImportFrom) for each in body):
                yield f"This cell shows nothing:\n{cell.source}"


def panels(number):
    lines = quoting.parts((quoting.QUOTES / f"{number}.txt").read_text("utf-8"))[0]
    for place, text in enumerate(quoting.panel_texts(read(CHAPTERS[number]))):
        own = [line for panel, line in quoting.sections(lines) if panel == place]
        yield from (f"@panel {place + 1}: {fault}" for fault in quoting.untested(text, own))


RULES = [opening, ending, investigation, exercises, outputs, panels]


def right_is_longest(number):
    """Say, for each choice, whether no option is longer than the right one."""
    for id, choice in of_kind(number, ChoiceExercise).items():
        lengths = {letter: len(words) for letter, words in options(number, id).items()}
        yield id, lengths.get(choice._answer) == max(lengths.values(), default=0)
