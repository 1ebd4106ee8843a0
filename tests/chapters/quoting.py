"""The figures that a chapter's prose quotes. docs/chapters.md gives the format of quotes/NN.txt."""

import re
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

QUOTES = Path(__file__).parent / "quotes"
FIGURE = re.compile("«(.*?)»")


class PanelText(NamedTuple):
    predict: str
    steps: str
    explain: str


def panel_texts(notebook):
    """Return the Predict, Try and Explain that surround each cell that shows a panel."""
    runs = [""]
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            runs[-1] += source + "\n\n"
        elif "Panel(" in source:
            runs.append("")
    texts = []
    for before, after in pairwise(runs):
        asked = re.search(r".*\*\*Predict\.\*\*(.*)\*\*Try\.\*\*(.*)", before, re.S)
        explained = re.search(r"<summary><b>Explain</b>.*?</summary>(.*?)</details>", after, re.S)
        predict, steps = asked.groups() if asked else ("", "")
        texts.append(PanelText(predict, steps, explained[1] if explained else ""))
    return texts


def parts(text):
    """Return the lines of a quotes file before its @investigation, and those after."""
    before, _, after = f"\n{text}".partition("\n@investigation")
    return [
        [line for line in part.splitlines() if line.strip() and not line.startswith("# ")]
        for part in (before, after)
    ]


def sections(lines):
    """Yield each line with the number, from 0, of the panel that it is about, or None."""
    panel = None
    for line in lines:
        if line.startswith("@panel "):
            panel = int(line.split()[1]) - 1
        elif line.strip() == "@prose":
            panel = None
            continue
        yield panel, line


def try_step(line):
    """Return the words of a @try line, and the settings that they come to."""
    words, _, settings = line.removeprefix("@try ").rpartition(" -> ")
    return words, settings


def filled(template, variables):
    def figure(match):
        expression, spec = match[1].rsplit(":", 1)
        return re.sub("^-", "−", format(eval(expression, variables), spec))

    return FIGURE.sub(figure, template)


def untested(text, lines):
    """Yield what a panel's lines leave out: a Try step, their order, or a figure of Explain."""
    steps = [try_step(line)[0] for line in lines if line.startswith("@try ")]
    if not steps:
        yield "it has no @try line"
    reached = 0
    for words in steps:
        place = text.steps.find(words, reached) if words else -1
        if place < 0:
            yield f"Try does not go on to say {words!r}"
        reached = max(reached, place + len(words))
    for item in re.findall(r"(?m)^\d+\. +(.*)", text.steps):
        if not any(words in item for words in steps):
            yield f"no @try line follows the step {item!r}"
    rest = text.explain
    held = [False] * len(rest)
    for line in lines:
        if not line.startswith(("@", "assert ")):
            pattern = r"[−+]?[\w.,%]+".join(map(re.escape, FIGURE.split(line)[::2]))
            for found in re.finditer(pattern, rest):
                held[found.start() : found.end()] = [True] * len(found[0])
    number = r"\d+\.\d+|\d+%"
    settings = set(re.findall(number, text.predict + text.steps))
    for found in re.finditer(number, rest):
        if found[0] not in settings and not held[found.start()]:
            yield f"no line holds the figure {found[0]} of Explain"


def broken(lines, variables, prose, texts, panels):
    """Follow the lines in order, and yield each that does not hold, with the reason."""
    for number, line in sections(lines):
        try:
            if line.startswith("@panel "):
                variables["panel"] = panels[number].set()
            elif line.startswith("@try "):
                panel, settings = variables["panel"], try_step(line)[1]
                panel.set(**eval(f"dict({settings})", variables))
            elif line.startswith("@sweep "):
                if line.removeprefix("@sweep ") not in [*variables["panel"].controls, "handles"]:
                    yield f"{line}\n    names no control"
            elif line.startswith("@let "):
                exec(line.removeprefix("@let "), variables)
            elif line.startswith("assert "):
                if not eval(line.removeprefix("assert "), variables):
                    yield f"{line}\n    is false"
            elif (words := filled(line, variables)) not in (
                prose if number is None else texts[number].explain
            ):
                yield f"{line}\n    {'the prose' if number is None else 'Explain'} lacks: {words}"
        except Exception as error:
            yield f"{line}\n    {type(error).__name__}: {error}"
