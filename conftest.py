"""Settings for the whole test run, the notebooks' kernels included."""

import os
import sys

# A progress bar appears only on a slow machine, and nbval would take it for a changed output.
os.environ["VARTEACH_PROGRESS"] = "0"
os.environ["VARTEACH_LECTURE"] = "0"
# Tests run in several processes at once, where BLAS threads only get in each other's way.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# Container images often turn Python's cache off, and each of a hundred kernels would then compile
# the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

pytest_plugins = ["tests.chapters.in_kernel", "tests.pace"]
