"""python -m tests.benchmarks [numbers | reading | web [SITE] | panels [PANEL...]]"""

import os
import sys

from tests.benchmarks import latency, numbers, reading, web
from tests.browser.lab import find_chromium

os.environ["VARTEACH_PROGRESS"] = "0"
part, *names = sys.argv[1:] or ["all"]
if part not in ("all", "numbers", "reading", "web", "panels"):
    sys.exit(__doc__)
if part in ("all", "numbers"):
    numbers.report()
if part in ("all", "reading"):
    reading.main()
if part in ("all", "web"):
    web.report(*names) if find_chromium() else print("Chromium was not found; web pages skipped.")
if part in ("all", "panels"):
    latency.report(names) if find_chromium() else print("Chromium was not found; panels skipped.")
