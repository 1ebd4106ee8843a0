import html
import re
from urllib.parse import unquote

import nbformat

from tools.notebook_text import from_text
from varteach.cli import course
from varteach.cli.course import notebooks
from varteach.cli.main import main


def test_export_writes_linked_pages_with_pictures_and_mathematics(tmp_path):
    assert main(["export", str(tmp_path)]) == main(["export", str(tmp_path)]) == 0
    pages = {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()}
    assert len(pages) == len(notebooks()) + 1
    for name, text in pages.items():
        for link in re.findall(r'href="(?!https?://)([^"]+)"', text):
            other, _, anchor = unquote(html.unescape(link)).partition("#")
            assert other in {"", *pages}
            assert not anchor or f'id="{html.escape(anchor)}"' in pages[other or name]
        assert "Panel<" not in text or re.search(r'<img [^>]*alt="\w+Panel: ', text)
        # A command that the converter does not know comes through with its backslash.
        assert not re.findall(r"\\[a-zA-Z]+", "".join(re.findall("<math.*?</math>", text)))
    assert "<mtable" in pages["04_companion_form.html"]
    (tmp_path / "index.html").write_text("my home page")
    assert main(["export", str(tmp_path)]) == 2
    assert (tmp_path / "index.html").read_text() == "my home page"


def test_hidden_code_is_folded_and_a_second_sitting_is_linked(tmp_path, monkeypatch):
    text = "# %% [markdown]\n# # A <b>\n# [on](05b_more.ipynb#A)\n# %% hidden\nx\n# %%\ny"
    nbformat.write(from_text(text), tmp_path / "05b_more.ipynb")
    monkeypatch.setattr(course, "bundled_folder", lambda _: tmp_path)
    assert main(["export", str(tmp_path / "site")]) == 0
    page = (tmp_path / "site" / "05b_more.html").read_text("utf-8")
    assert 'href="05b_more.html#A"' in page
    (folded,) = re.findall("<details>.*?</details>", page, re.S)
    assert ">x<" in folded
    assert ">y<" in page.replace(folded, "")
