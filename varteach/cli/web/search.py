"""The passages among which the site's search looks."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from bs4 import BeautifulSoup, Tag
from bs4.element import PageElement

from varteach.cli.web.prose import HEADINGS

LISTS = {"Glossary", "Bibliography"}  # sections in which each paragraph is looked up by itself


@dataclass
class Passage:
    anchor: str
    heading: str
    text: str = ""
    names: str = ""
    """Those in its code."""


def until_next_heading(heading: Tag) -> Iterator[PageElement]:
    for element in heading.next_siblings:
        if isinstance(element, Tag) and element.name in HEADINGS:
            return
        yield element


def _words(element: PageElement) -> str:
    """Return the text, with an ellipsis for any formula longer than a letter or two."""
    if not isinstance(element, Tag):
        return str(element)
    if "tex" in element.get_attribute_list("class"):
        return element.get_text() if re.fullmatch(r"[\w.]{1,4}", element.get_text()) else "…"
    return "".join(map(_words, element.children))


class Passages:
    """Cuts one page at its headings."""

    def __init__(self, anchor: Callable[[Tag, str], None]) -> None:
        self.found = [Passage("", "")]
        self._anchor, self._listing = anchor, False

    def add_prose(self, soup: BeautifulSoup) -> None:
        for element in soup.children:
            words = " ".join(_words(element).split())
            if isinstance(element, Tag) and element.name in HEADINGS:
                self.found.append(Passage(str(element["id"]), words))
                self._listing = words in LISTS if element.name <= "h2" else self._listing
                continue
            if self._listing and isinstance(element, Tag) and (term := _entry(element, words)):
                self._anchor(element, re.sub(r"\W+", " ", term))
                self.found.append(Passage(str(element["id"]), term))
            self.found[-1].text = f"{self.found[-1].text} {words}".strip()

    def add_code(self, source: str) -> None:
        names = [*self.found[-1].names.split(), *re.findall(r"(?<=\.)[A-Za-z]\w{2,}", source)]
        self.found[-1].names = " ".join(dict.fromkeys(names))


def _entry(paragraph: Tag, words: str) -> str | None:
    """Return the term that a glossary's paragraph defines, or the work that a reference names."""
    first = next(iter(paragraph.children), None)
    if isinstance(first, Tag) and first.name == "strong":
        return _words(first).rstrip(".")
    cited = re.match(r"[^()]{1,120}, [^()]*\(\d{4}[a-z]?\)(?=\.)", words)
    return cited[0] if cited else None
