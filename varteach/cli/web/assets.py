"""The scripts, styles and fonts that every page shares."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

from pygments.formatters import HtmlFormatter

from varteach.cli.web.cells import Page
from varteach.cli.web.site_files import SiteFiles, digest
from varteach.panels.machinery.view import browser_file

HERE = Path(__file__).parent
MODULES = ["controls", "panel", "exercise", "search", "site"]
STYLES = ["site", "cells", "panel", "print"]


def _own(name: str) -> str:
    return (HERE / "browser" / name).read_text("utf-8")


def _script() -> str:
    """Join the modules in one plain script: a page opened from a folder may not import them."""
    modules = [browser_file("picture.js"), *(_own(f"{name}.js") for name in MODULES)]
    joined = re.sub(r"(?m)^import .*\n|^export ", "", "\n".join(modules))
    return f'(() => {{\n"use strict";\n{joined}}})();\n'


def _code_colours(style: str, within: str) -> str:
    return "\n".join(HtmlFormatter(style=style).get_token_style_defs(within))


def _style() -> str:
    light = _code_colours("xcode", "pre")
    dark = _code_colours("github-dark", '[data-theme="dark"] pre')
    sheets = [browser_file("picture.css"), *(_own(f"{name}.css") for name in STYLES)]
    return "\n".join([*sheets, light, f"@media screen {{\n{dark}\n}}\n"])


def _search_index(pages: Sequence[Page]) -> str:
    passages = [
        {"page": page.chapter.page, "chapter": page.title, **vars(passage)}
        for page in pages
        for passage in page.passages
        if passage.text or passage.heading
    ]
    return f"window.varteachPassages = {json.dumps(passages, separators=(',', ':'))};\n"


def add_assets(files: SiteFiles, pages: Sequence[Page]) -> dict[str, str]:
    """Add the shared files, and return each one's address by its name."""
    libraries = HERE / "libraries"
    shared = {
        path.relative_to(libraries).as_posix(): path.read_bytes()
        for path in sorted(libraries.rglob("*"))
        if path.is_file()
    }
    made = {"site.js": _script(), "site.css": _style(), "theme.js": _own("theme.js")}
    shared |= {name: text.encode() for name, text in made.items()}
    shared["passages.js"] = _search_index(pages).encode()
    files.update({f"assets/{name}": content for name, content in shared.items()})
    return {name: f"assets/{name}?{digest(content)[:8]}" for name, content in shared.items()}
