"""python -m tests.benchmarks [numbers | panels [PANEL...]]"""

import os
import sys

from tests.benchmarks import latency, numbers
from tests.browser.lab import find_chromium

os.environ["VARTEACH_PROGRESS"] = "0"
part, *names = sys.argv[1:] or ["all"]
if part not in ("all", "numbers", "panels"):
    sys.exit(__doc__)
if part != "panels":
    numbers.report()
if part != "numbers":
    latency.report(names) if find_chromium() else print("Chromium was not found; panels skipped.")
