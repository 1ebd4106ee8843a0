"""A notebook that has been run, as the body of a page."""

import base64
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from bs4 import BeautifulSoup
from markupsafe import Markup
from nbformat.v4 import new_output
from PIL import Image

from varteach.cli.kernel import without_colours
from varteach.cli.web import search
from varteach.cli.web.book import Book, Chapter, is_hidden
from varteach.cli.web.prose import Prose
from varteach.cli.web.recorder import EXERCISE, PANEL
from varteach.cli.web.rendering import parts
from varteach.cli.web.site_files import SiteFiles, digest
from varteach.panels.machinery.view import WIDGET_VIEW

MAP = "The map"
# What is left of an exercise's cell once the page has a form for its answer.
_STUB = re.compile(r"(?m)^(\w+ = \.\.\.|[\w.]+\.check\(\w+\)|\s*)$")


@dataclass
class Page:
    chapter: Chapter
    title: str = ""
    opening: str = ""
    """Its first paragraph, as HTML."""
    body: list[str] = field(default_factory=list)
    headings: list[tuple[str, str, str]] = field(default_factory=list)
    """The tag, anchor and HTML of each."""
    panels: list[str] = field(default_factory=list)
    states: int = 0
    map: str = ""
    passages: list[search.Passage] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)


class PageWriter:
    def __init__(self, book: Book, chapter: Chapter, files: SiteFiles) -> None:
        self._files, self._prose = files, Prose(book, chapter, files)
        self._page = Page(chapter, missing=self._prose.missing)
        self._passages = search.Passages(self._prose.anchor)

    def written(self, notebook: Any) -> Page:
        page = self._page
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                soup = self._prose.written(cell.source, cell.get("attachments"))
                self._note(soup)
                page.body.append(Markup(f'<div class="prose">{soup}</div>'))
            elif cell.cell_type == "code" and cell.source.strip():
                page.body.append(self._code(cell))
                self._passages.add_code(cell.source)
            elif cell.source.strip():
                page.body.append(parts.text(cell.source, "raw"))
        if not page.title:
            page.title = page.chapter.path.stem.replace("_", " ")
            page.body.insert(0, Markup('<div class="prose"><h1>{}</h1></div>').format(page.title))
        page.passages = self._passages.found
        return page

    def _note(self, soup: BeautifulSoup) -> None:
        """Take from a cell what the contents, the front page and the search need."""
        page = self._page
        self._passages.add_prose(soup)
        if not page.title and soup.h1:
            page.title = soup.h1.get_text()
        if not page.opening and soup.p:
            page.opening = Markup(_without_links(soup.p))
        for heading in (each for each in soup.find_all(["h2", "h3"]) if each.get_text().strip()):
            page.headings.append(
                (heading.name, str(heading["id"]), Markup(_without_links(heading)))
            )
            if heading.get_text() == MAP:
                section = search.until_next_heading(heading)
                page.map = Markup("".join(map(str, section)))

    def _code(self, cell: Any) -> str:
        keys = [each.data[EXERCISE] for each in cell.outputs if EXERCISE in each.get("data", {})]
        first = cell.source.strip().partition("\n")[0]
        caption = first.lstrip("# ") if first.startswith("#") else ""
        replaced = keys and all("check" in key for key in keys)
        source = "" if replaced and not _STUB.sub("", cell.source).strip() else cell.source
        # A question may ask for two numbers, which the stubs' names tell apart.
        names = re.findall(r"\.check\((\w+)\)", cell.source)
        for key, name in zip(keys, names if len(names) == len(keys) else [], strict=False):
            if f"{name} = ..." in cell.source:
                key["label"] = name.replace("_", " ")
        return parts.cell(
            source, is_hidden(cell), caption, list(self._outputs(cell.outputs, caption))
        )

    def _outputs(self, outputs: list[Any], caption: str) -> Iterator[str]:
        answered = False
        for output in _joined_streams(outputs):
            data = output.get("data", {})
            if not answered:  # after an exercise's key comes the verdict on its empty stub
                yield self._output(output, data, caption)
            answered = EXERCISE in data

    def _output(self, output: Any, data: Any, caption: str) -> str:
        plain = data.get("text/plain", "")
        if PANEL in data:
            return self._panel(data[PANEL])
        if EXERCISE in data:
            key = data[EXERCISE]
            picture = key.get("picture") and self._picture(key["picture"], "The solution's figure")
            return parts.exercise(key, picture)
        if "text/html" in data:
            return parts.table(Markup(data["text/html"]))
        if text := data.get("text/markdown") or data.get("text/latex"):
            return Markup(f'<div class="prose">{self._prose.written(text)}</div>')
        if "image/svg+xml" in data:
            address = self._files.asset(data["image/svg+xml"].encode(), ".svg")
            return parts.picture(address, caption or plain, None, None)
        for kind in ("image/png", "image/jpeg"):
            if kind in data:
                width = output.metadata.get(kind, {}).get("width")
                return self._picture(data[kind], caption or plain, width)
        if WIDGET_VIEW in data:
            return parts.widget()
        if output.output_type == "error":
            return parts.text(f"{output.ename}: {output.evalue}", "stderr")
        text = without_colours(output.get("text", plain))
        return parts.text(text.rstrip(), output.get("name", "stdout"))

    def _picture(self, encoded: str, description: str, width: float | None = None) -> str:
        content = base64.b64decode(encoded)
        with Image.open(io.BytesIO(content)) as image:
            (across, down), kind = image.size, str(image.format).lower()
        width = width or across
        address = self._files.asset(content, f".{kind}")
        return parts.picture(address, description, round(width), round(width * down / across))

    def _panel(self, panel: Any) -> str:
        name = digest(panel["packed"].encode())
        # A page opened from a folder may load a script, but may not fetch a file.
        script = f'varteachStates("{name}", "{panel["packed"]}");\n'
        address = self._files.asset(script.encode(), ".js", "panels")
        written = parts.panel({"name": name, "address": address, "opening": panel["opening"]})
        self._page.panels.append(written)
        self._page.states += panel["count"]
        return written


def _joined_streams(outputs: list[Any]) -> Iterator[Any]:
    """Make one output of printing that came in parts, with a progress bar's last state only."""
    for stream, run in groupby(outputs, key=lambda each: each.get("name")):
        if stream is None:
            yield from run
        else:
            text = re.sub(r".*\r(?=[^\n])", "", "".join(each.text for each in run))
            yield new_output("stream", name=stream, text=text)


def _without_links(element: Any) -> str:
    """Return an element's contents, fit to stand inside a link on another page."""
    copy = BeautifulSoup(element.decode_contents(), "html.parser")
    for link in copy.find_all("a"):
        link.unwrap()
    return str(copy)
