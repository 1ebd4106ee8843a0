import os

import pytest

from tests.browser.lab import find_chromium, running_chromium, running_lab


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        reason = "Chromium was not found on the PATH or in VARTEACH_CHROMIUM"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with running_chromium() as running:
        yield running


@pytest.fixture(scope="session")
def lab(browser, tmp_path_factory):
    with running_lab(tmp_path_factory.mktemp("lab"), browser) as running:
        yield running


@pytest.fixture(scope="session")
def window(lab):
    """The page that `varteach lab` opens. Loading it costs as much as running a chapter."""
    with lab.page("/") as page:
        yield page
