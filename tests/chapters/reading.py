"""A chapter's cells, and the figures that its prose quotes.

quotes/NN.txt has a line per claim. "rises by «expression:format» points" must appear in the prose
once the expression, evaluated after the whole chapter has run, is filled in. A line that starts
with "assert" is a condition that a sentence relies on.
"""

import re
from pathlib import Path

import nbformat

from varteach import panels
from varteach.cli.course import chapters

QUOTES = Path(__file__).parent / "quotes"
CHAPTERS = {path.name[:2]: path for path in chapters()}


def cells(number, kind):
    notebook = nbformat.read(CHAPTERS[number], as_version=4)
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def prose(number):
    return "\n\n".join(cell.source for cell in cells(number, "markdown"))


def run(sources):
    """Run code cells in this process and return their variables."""
    variables = {"panels": panels}
    for source in sources:
        exec(source, variables)
    return variables


def filled(template, variables):
    def figure(match):
        expression, spec = match[1].rsplit(":", 1)
        return re.sub("^-", "−", format(eval(expression, variables), spec))

    return re.sub("«(.*?)»", figure, template)
