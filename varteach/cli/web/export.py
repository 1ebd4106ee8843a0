"""`varteach export`: notebooks as a site that needs no Python, no server and no network."""

import math
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from varteach.cli.course import make_folder
from varteach.cli.web.assets import add_assets
from varteach.cli.web.book import FRONT, Book, own_book, the_course
from varteach.cli.web.cells import Page, PageWriter
from varteach.cli.web.rendering import templates
from varteach.cli.web.running import run_all
from varteach.cli.web.search import LISTS
from varteach.cli.web.site_files import SiteFiles
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.text import counted

FRONT_PAGE = f"{FRONT}.html"


def export(folder: Path, notebooks: Path | None, title: str | None, panel_seconds: float) -> str:
    """Write the course's site, or that of a folder of notebooks, and say what was written."""
    if not (math.isfinite(panel_seconds) and panel_seconds >= 0):
        raise VarteachError(f"--panel-seconds must be 0 or more, not {panel_seconds:g}.")
    book = the_course(title) if notebooks is None else own_book(notebooks, title)
    return export_book(book, folder, panel_seconds)


def export_book(book: Book, folder: Path, panel_seconds: float) -> str:
    """Write nothing until every notebook has run."""
    files = SiteFiles(
        {f"notebooks/{each.path.name}": each.path.read_bytes() for each in book.chapters}
    )
    make_folder(folder)
    files.refuse_to_overwrite(folder, [FRONT_PAGE, *files, *(each.page for each in book.chapters)])
    with closing(run_all(book.chapters, panel_seconds)) as finished:
        written = {each: PageWriter(book, each, files).written(run) for each, run in finished}
    pages = [written[chapter] for chapter in book.chapters]
    _add_pages(book, pages, files)
    files.write(folder)
    return _summary(pages, files, folder)


def _add_pages(book: Book, pages: Sequence[Page], files: SiteFiles) -> None:
    chapters = [page for page in pages if page.chapter.page != FRONT_PAGE]
    shared = {
        "book": book,
        "chapters": chapters,
        "assets": add_assets(files, pages),
        "lists": [
            (passage.heading, page.chapter.page, passage.anchor)
            for page in pages
            for passage in page.passages
            if passage.heading in LISTS
        ],
    }
    own_front = next((page for page in pages if page not in chapters), None)
    with_panel = next((page for page in chapters if page.panels), None)
    front = templates.get_template("front.html")
    files[FRONT_PAGE] = front.render(shared, page=own_front, with_panel=with_panel).encode()
    for before, page, after in zip(
        [None, *chapters], chapters, [*chapters[1:], None], strict=False
    ):
        text = templates.get_template("chapter.html").render(
            shared, page=page, before=before, after=after
        )
        files[page.chapter.page] = text.encode()


def _summary(pages: Sequence[Page], files: SiteFiles, folder: Path) -> str:
    lines = [
        f"{page.chapter.path.name} links to {address}, which is no file inside its folder."
        for page in pages
        for address in dict.fromkeys(page.missing)
    ]
    count = len({FRONT_PAGE, *(page.chapter.page for page in pages)})
    panels = counted(sum(len(page.panels) for page in pages), "panel")
    states = counted(sum(page.states for page in pages), "state")
    size = sum(map(len, files.values())) / 1e6
    done = f"Wrote {counted(count, 'page')}, with {panels} in {states}: {size:.0f} MB."
    return "\n".join([*lines, f"{done} Open {folder / FRONT_PAGE}."])
