"""What every notebook must be. nbval checks the outputs, and in_kernel.py the quoted figures."""

import re
from urllib.parse import unquote

import pytest

from tests.chapters.quoting import panel_texts
from tests.chapters.reading import CHAPTERS, anchors, cells, prose, read
from tests.effort import EXHAUSTIVE
from tools.refresh_notebooks import HIDDEN, due_stamp
from tools.try_steps import panel_cells, quoted_steps
from varteach import panels
from varteach.cli.course import label, notebooks
from varteach.cli.editions import cell_prints, first_edition, stamp_of

NOTEBOOKS = {path.name: path for path in notebooks()}
each_chapter = pytest.mark.parametrize("number", CHAPTERS)
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS.values(), ids=label)


@each_chapter
def test_each_panel_has_its_predict_try_and_explain(number):
    texts = panel_texts(read(CHAPTERS[number]))
    assert all(all(text) for text in texts)
    assert prose(number).count("**Predict.**") >= prose(number).count("**Try.**") == len(texts)
    assert any(
        "Panel(" in c.source for n in CHAPTERS if n[:2] == number[:2] for c in cells(n, "code")
    )
    assert "## Summary" in prose(number)


@each_notebook
def test_links_lead_somewhere(path):
    text = "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")
    text = re.sub(r"\$\$.*?\$\$|\$.*?\$|`.*?`", "", text, flags=re.S)
    for link in re.findall(r"\]\((?!https?://)(.*?)\)", text):
        name, _, anchor = unquote(link).partition("#")
        assert not name or name in NOTEBOOKS, link
        assert not anchor or anchor in anchors(read(NOTEBOOKS.get(name, path))), link


@each_chapter
def test_committed_form(number):
    saved = CHAPTERS[number].read_text("utf-8")
    assert len(saved.encode()) < 1_500_000
    assert "jupyter.widget" not in saved
    for count, cell in enumerate(cells(number, "code"), 1):
        assert cell.execution_count == count
        assert cell.metadata in ({}, HIDDEN) or "Panel(" in cell.source
        assert "NBVAL" not in cell.source
        assert all(output.output_type != "error" for output in cell.outputs)
        if "Panel(" in cell.source:
            assert set(cell.outputs[-1].data) == {"image/png", "text/plain"}


@each_chapter
def test_a_panel_s_cell_carries_its_try_steps(number):
    path = CHAPTERS[number]
    due = [{"varteach": {"try": steps}} for steps in quoted_steps(path)]
    assert [cell.metadata for cell in panel_cells(read(path))] == due, (
        "Run python -m tools.try_steps"
    )


@each_notebook
def test_a_later_edition_will_know_an_unedited_copy(path):
    notebook = read(path)
    if stamp_of(notebook).fingerprint or cell_prints(notebook) != first_edition().get(path.name):
        remedy = f"Run python -m tools.refresh_notebooks notebooks/{path.name}"
        if not stamp_of(notebook).fingerprint and not EXHAUSTIVE:  # it matters only for a release
            pytest.skip(remedy)
        assert stamp_of(notebook) == due_stamp(notebook), remedy


def test_the_whole_course_keeps_its_file_names():
    assert set(first_edition()) <= set(NOTEBOOKS)


def test_every_panel_has_a_chapter():
    code = "".join(cell.source for number in CHAPTERS for cell in cells(number, "code"))
    assert {"Panel", *re.findall(r"panels\.(\w+)\(", code)} == set(panels.__all__)
