"""Keeping formulas away from Markdown, as JupyterLab does: it would read their * and - itself."""

import re

from bs4 import BeautifulSoup, NavigableString, Tag

_IN_A_PARAGRAPH = r"(?:\\.|(?!\n[ \t]*\n)[^$\\])+?"
_CODE_OR_FORMULA = re.compile(
    r"^[ \t>]*(?P<fence>```+|~~~+).*?^[ \t>]*(?P=fence)"
    r"|(?<!`)(?P<ticks>`+)(?!`)(?:(?!\n[ \t]*\n).)+?(?<!`)(?P=ticks)(?!`)"
    r"|\\[\\$]"
    r"|\$\$(?P<displayed>.+?)\$\$"
    r"|(?P<environment>\\begin\{(?P<name>[a-zA-Z]+\*?)\}.*?\\end\{(?P=name)\})"
    rf"|\$(?P<inline>{_IN_A_PARAGRAPH})\$",
    re.S | re.M,
)
_PLACE = re.compile("\ue000(\\d+)\ue001")  # two characters that Unicode leaves to private use


class Formulas:
    def __init__(self) -> None:
        self._found: list[re.Match[str]] = []

    def taken_from(self, text: str) -> str:
        """Return the text with a numbered place for each formula."""

        def place(found: re.Match[str]) -> str:
            if not (found["displayed"] or found["environment"] or found["inline"]):
                return found[0]
            self._found.append(found)
            return f"\ue000{len(self._found) - 1}\ue001"

        return _CODE_OR_FORMULA.sub(place, text.replace("\ue000", ""))

    def put_back(self, soup: BeautifulSoup) -> None:
        """Leave the LaTeX for KaTeX, which sets it in the browser. In code it stays as written."""
        for tag in soup.find_all(True):
            for name, value in tag.attrs.items():
                if isinstance(value, str):
                    tag[name] = self._as_written(value)
        for text in soup.find_all(string=_PLACE):
            if text.find_parent(["code", "pre"]):
                text.replace_with(self._as_written(str(text)))
                continue
            parts = _PLACE.split(str(text))
            text.replace_with(
                *(
                    _span(soup, self._found[int(part)]) if place % 2 else NavigableString(part)
                    for place, part in enumerate(parts)
                )
            )

    def _as_written(self, text: str) -> str:
        return _PLACE.sub(lambda place: self._found[int(place[1])][0], text)


def _span(soup: BeautifulSoup, found: re.Match[str]) -> Tag:
    latex = found["displayed"] or found["environment"] or found["inline"]
    line = found.string[found.string.rfind("\n", 0, found.start()) + 1 :]
    if line.lstrip().startswith(">"):  # a quotation's marks are not the formula's
        latex = re.sub(r"\n[ \t]*> ?", "\n", latex)
    span = soup.new_tag("span")
    span["class"], span.string = "tex" if found["inline"] else "tex tex-display", latex
    return span
