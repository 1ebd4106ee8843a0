"""`varteach export`: what it refuses, and what it leaves alone. tests/browser reads its pages."""

import json
import signal
import subprocess
import sys

import psutil
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.cli.web.lectures import ODD, write
from tests.effort import exhaustive
from tests.panels.driving import wait_until
from varteach.cli.main import main
from varteach.cli.web.site_files import LEDGER, digest

IN_R = json.dumps(
    new_notebook(
        cells=[new_code_cell("x <- 1")],
        metadata={"kernelspec": {"name": "ir", "display_name": "R", "language": "R"}},
    )
)


@pytest.fixture
def notes(tmp_path):
    for name in ("one", "two"):
        write(tmp_path / "notes", name, new_markdown_cell(f"# Lecture {name}\n\nWords."))
    return tmp_path / "notes"


def export(notes, *options):
    return main(["export", str(notes.parent / "site"), "--notebooks", str(notes), *options])


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_second_export_replaces_the_first_and_keeps_every_other_file(notes, tmp_path):
    site = tmp_path / "site"
    assert export(notes) == 0
    first = contents(site)
    assert export(notes) == 0
    assert contents(site) == first
    (site / "CNAME").write_text("mine")
    (site / "notebooks" / "two.ipynb").write_text("a student's answers")
    (notes / "two.ipynb").unlink()
    write(notes, "one", new_markdown_cell("# Changed"))
    assert export(notes) == 0
    assert "Changed" in (site / "one.html").read_text("utf-8")
    assert not (site / "two.html").exists()
    assert (site / "CNAME").read_text() == "mine"
    assert (site / "notebooks" / "two.ipynb").read_text() == "a student's answers"


@pytest.mark.parametrize("name", ["index.html", "notebooks/one.ipynb", "assets/site.css"])
@pytest.mark.parametrize("exported", [False, True])
def test_a_file_that_is_not_as_an_export_left_it_is_never_replaced(notes, name, exported, capsys):
    site = notes.parent / "site"
    assert not exported or export(notes) == 0
    (site / name).parent.mkdir(parents=True, exist_ok=True)
    with open(site / name, "a") as file:
        file.write("my work")
    before = contents(site)
    assert export(notes) == 2
    assert contents(site) == before
    assert ("has been changed" if exported else "not from an earlier") in capsys.readouterr().err


def test_notebooks_that_lie_where_their_copies_would_go_are_never_removed(notes, tmp_path):
    own = write(tmp_path / "site" / "notebooks", "mine", new_markdown_cell("[data](x.csv)"))
    (own / "x.csv").write_text("1")
    before = contents(own)
    for source in (own, own, notes):
        assert main(["export", str(own.parent), "--notebooks", str(source)]) == 0
    assert before.items() <= contents(own).items()


@pytest.mark.parametrize(
    ("text", "formulas", "words"),
    [
        ("a\n$$\nx = 1\n- y\n$$\nb", ["x = 1\n- y"], "a b"),
        (
            r"\begin{equation}x_1*y_2*z\end{equation} b",
            [r"\begin{equation}x_1*y_2*z\end{equation}"],
            "b",
        ),
        ("> a $$x\n> <y$$", ["x\n<y"], "a"),
        (r"\$5, `$a$` and $b$, or $6", ["b"], "$5, $a$ and , or $6"),
        ("$1\n\n$2", [], "$1 $2"),
        ("```\n$a$\n```\n\n    $b$", [], "$a$ $b$"),
        ("| a |\n|-|\n| $|x|$ |", ["|x|"], "a"),
        ("<details><summary>$x$</summary></details>\n\n![$y$](#)", ["x"], ""),
    ],
)
def test_formulas_are_found_where_jupyterlab_finds_them(notes, tmp_path, text, formulas, words):
    write(notes, "one", new_markdown_cell(text))
    assert export(notes) == 0
    page = BeautifulSoup((tmp_path / "site" / "one.html").read_bytes(), "html.parser")
    prose = page.select(".prose")[-1]
    assert [each.extract().text.strip() for each in prose.select(".tex")] == formulas
    assert " ".join(prose.text.split()) == words
    assert all(image["alt"] == "$y$" for image in prose.select("img"))


def test_the_pages_of_a_site_with_no_ledger_are_known_as_ours(notes, tmp_path):
    (tmp_path / "site").mkdir()
    old = '<!doctype html><meta charset="utf-8"><meta name="generator" content="varteach">'
    (tmp_path / "site" / "index.html").write_text(old)
    assert export(notes) == 0
    assert "Lecture two" in (tmp_path / "site" / "index.html").read_text("utf-8")


def test_a_ledger_cannot_remove_a_file_outside_the_site(notes, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "mine").write_bytes(b"x")
    names = ["../mine", str(tmp_path / "mine")]
    (tmp_path / "site" / LEDGER).write_text(json.dumps({name: [digest(b"x")] for name in names}))
    assert export(notes) == 0
    assert (tmp_path / "mine").exists()


def test_a_notebook_called_index_is_the_front_page_and_a_title_stays_text(notes, tmp_path):
    write(notes, "Index", new_markdown_cell("# Welcome\n\n[Begin](./one.ipynb)"))
    assert export(notes, "--title", ODD) == 0
    front = BeautifulSoup((tmp_path / "site" / "index.html").read_bytes(), "html.parser")
    assert (front.h1.text, front.find("a", string="Begin")["href"]) == ("Welcome", "one.html")
    assert front.title.text == front.select_one(".home").text == ODD
    assert [link.text for link in front.select(".contents a")] == ["Lecture one", "Lecture two"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda notes: (notes / "one.ipynb").write_text("{"), "one.ipynb is not a notebook"),
        (lambda notes: (notes / "one.ipynb").write_text("[]"), "one.ipynb is not a notebook"),
        (lambda notes: (notes / "one.ipynb").write_text(IN_R), "one.ipynb is in R"),
        (lambda notes: [path.unlink() for path in notes.iterdir()], "holds no notebooks"),
        (lambda notes: notes.rename(notes.with_name("gone")), "is not a folder"),
        (lambda notes: notes.with_name("site").write_text(""), "is a file"),
        (
            lambda notes: write(notes, "x", new_code_cell("", metadata={"varteach": {"try": 3}})),
            "In cell 1 of x.ipynb, the Try steps should be a list",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(notes, spoil, words, capsys):
    spoil(notes)
    assert export(notes) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize("seconds", ["-1", "nan", "inf"])
def test_the_time_for_a_panel_is_a_number_of_seconds(notes, seconds, capsys):
    assert export(notes, f"--panel-seconds={seconds}") == 2
    assert "--panel-seconds" in capsys.readouterr().err


@exhaustive
@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (new_code_cell("1 / 0"), "x.ipynb does not run. In code cell 2: ZeroDivisionError"),
        (
            new_code_cell("panels.ARMAPanel()", metadata={"varteach": {"try": [{"lags": 1}]}}),
            "cell 2 of x.ipynb cannot be exported. A Try step is {'lags': 1}, but the panel's",
        ),
    ],
)
def test_a_notebook_that_fails_is_named_and_nothing_is_written(notes, cell, words, capsys):
    write(notes, "x", new_code_cell("from varteach import panels"), cell, new_code_cell("2"))
    assert export(notes) == 2
    assert words in capsys.readouterr().err
    assert not contents(notes.parent / "site")


@exhaustive
@pytest.mark.skipif(sys.platform == "win32", reason="it has no signal for one process")
def test_ctrl_c_stops_the_kernels_and_writes_nothing(notes, tmp_path):
    write(notes, "x", new_code_cell("open('started', 'w').close()\nwhile True: pass"))
    command = [sys.executable, "-m", "varteach", "export", tmp_path / "site", "--notebooks", notes]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as running:
        wait_until((notes / "started").exists)
        kernels = psutil.Process(running.pid).children()
        running.send_signal(signal.SIGINT)
        assert b"Traceback" not in running.communicate(timeout=60)[1]
    assert running.returncode == 130
    assert kernels and not any(kernel.is_running() for kernel in kernels)
    assert not contents(tmp_path / "site")
