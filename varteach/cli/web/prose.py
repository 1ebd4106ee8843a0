"""A notebook's Markdown as HTML, with its links and pictures pointing into the site."""

import base64
import html
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import quote, unquote, urlsplit

import nh3
from bs4 import BeautifulSoup, Tag
from markdown_it import MarkdownIt
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from varteach.cli.web.book import Book, Chapter
from varteach.cli.web.formulas import Formulas
from varteach.cli.web.site_files import SiteFiles

HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"]
_ATTRIBUTES = {tag: set(names) for tag, names in nh3.ALLOWED_ATTRIBUTES.items()} | {
    "*": {"class", "id", "style", "title", "align", "name"},
    "details": {"open"},
}


def highlighted(code: str, language: str = "python", _: str = "") -> str:
    """Return code as HTML, to go inside <pre>."""
    try:
        return highlight(code, get_lexer_by_name(language), HtmlFormatter(nowrap=True))
    except ClassNotFound:
        return html.escape(code)


_MARKDOWN = MarkdownIt("commonmark", {"highlight": highlighted}).enable(["table", "strikethrough"])


class Prose:
    """Writes the Markdown of one page."""

    def __init__(self, book: Book, chapter: Chapter, files: SiteFiles) -> None:
        self._pages = {each.path.name: each.page for each in book.chapters}
        self._chapter, self._files = chapter, files
        self._anchors: set[str] = set()
        self.missing: list[str] = []
        """Addresses that the text gives, and the site cannot supply."""

    def written(self, text: str, attachments: Mapping[str, Any] | None = None) -> BeautifulSoup:
        """Return the HTML. As in JupyterLab, tags in the text are kept, and scripts are not."""
        schemes = {*nh3.ALLOWED_URL_SCHEMES, "attachment", "data"}
        formulas = Formulas()
        safe = nh3.clean(
            _MARKDOWN.render(formulas.taken_from(text)),
            attributes=_ATTRIBUTES,
            url_schemes=schemes,
            link_rel=None,
        )
        soup = BeautifulSoup(safe, "html.parser")
        formulas.put_back(soup)
        for heading in soup.find_all(HEADINGS):
            self.anchor(heading, heading.get_text())
        for tag, attribute in (("a", "href"), ("img", "src")):
            for element in soup.select(f"{tag}[{attribute}]"):
                element[attribute] = self._address(str(element[attribute]), attachments or {})
        for table in soup.find_all("table"):
            table.wrap(soup.new_tag("div", attrs={"class": "scrolls"}))
        return soup

    def anchor(self, element: Tag, words: str) -> None:
        """Give an element the name by which JupyterLab would link to it, once on a page."""
        name = stem = str(element.get("id") or words.strip().replace(" ", "-"))
        for number in range(2, len(self._anchors) + 3):
            if name not in self._anchors:
                break
            name = f"{stem}-{number}"
        self._anchors.add(name)
        element["id"] = name

    def _address(self, address: str, attachments: Mapping[str, Any]) -> str:
        parts = urlsplit(address)
        name, fragment = unquote(parts.path), f"#{parts.fragment}" * bool(parts.fragment)
        if parts.scheme == "attachment" and name in attachments:
            kind, content = next(iter(attachments[name].items()))
            suffix = "." + kind.partition("/")[2].partition("+")[0]
            return self._files.asset(
                base64.b64decode(content), suffix if suffix[1:].isalnum() else ""
            )
        if parts.scheme or parts.netloc or not name:
            return address
        if (page := self._pages.get(str(PurePosixPath(name)))) is not None:
            return quote(page) + fragment
        folder = self._chapter.path.parent.resolve()
        path = Path(folder, name).resolve()
        # A link must not publish a file from elsewhere on the lecturer's machine.
        if not (path.is_relative_to(folder) and path.is_file()):
            self.missing.append(address)
            return address
        copy = f"notebooks/{path.relative_to(folder).as_posix()}"
        self._files[copy] = path.read_bytes()
        return quote(copy) + fragment
