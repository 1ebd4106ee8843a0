import re
import subprocess
import sys
import zipfile
from pathlib import Path

from nbformat.v4 import new_markdown_cell

from tests.cli.web.lectures import write
from tests.effort import exhaustive
from varteach.cli.course import notebooks

ROOT = Path(__file__).parents[2]


@exhaustive
def test_a_wheel_carries_the_chapters_and_data(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    write(tmp_path / "notes", "one", new_markdown_cell("$x$"))
    script = (
        "import sys; sys.path.insert(0, 'site'); import varteach as vt; "
        "from varteach.cli.main import main;"
        "main(['init', 'course']); main(['export', 'pages', '--notebooks', 'notes']);"
        "print(vt.__file__, len(vt.load_dataset('romer_romer')))"
    )
    printed = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, check=True, capture_output=True, text=True
    ).stdout
    assert re.search(r"site.varteach.__init__\.py 336", printed)
    assert len(list((tmp_path / "course").glob("*.ipynb"))) == len(notebooks())
    assert (tmp_path / "pages/assets/katex/fonts/KaTeX_Main-Regular.woff2").exists()


def test_importing_the_package_loads_no_drawing_or_widgets():
    script = (
        "import sys, varteach; print([m for m in ('matplotlib', 'ipywidgets', 'statsmodels') if "
        "m in sys.modules])"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
        == "[]\n"
    )
