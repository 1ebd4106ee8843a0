"""The site's templates. They escape every value that is not marked as HTML."""

import re
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from varteach.cli.web.prose import highlighted


def _with_code(text: str) -> Markup:
    """Set what stands between backticks as code, as the checker's feedback does."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


templates = Environment(
    loader=PackageLoader("varteach.cli.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
templates.filters |= {
    "highlighted": lambda code: Markup(highlighted(code).rstrip("\n")),
    "with_code": _with_code,
    "address": quote,
}
parts: Any = templates.get_template("parts.html").module
"""The macros that write a cell and each kind of output."""
