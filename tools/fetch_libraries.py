"""Copy the web pages' libraries from npm into the package: python -m tools.fetch_libraries"""

import re
import shutil
import subprocess
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

LIBRARIES = Path(__file__).resolve().parents[1] / "varteach" / "cli" / "web" / "libraries"
# For each package, what to call the files that match a pattern. Every browser reads woff2.
WANTED = {
    "katex@0.19.1": {r"dist/(katex\.min\.(js|css)|fonts/.*\.woff2)": r"\1", "LICENSE": "LICENSE"},
    "minisearch@7.2.0": {r"dist/umd/index\.js": "minisearch.js", "LICENSE.txt": "LICENSE"},
}


def fetch(package: str, wanted: dict[str, str]) -> None:
    folder = LIBRARIES / package.partition("@")[0]
    with TemporaryDirectory() as scratch:
        subprocess.run(["npm", "pack", "--silent", package], cwd=scratch, check=True)
        shutil.rmtree(folder, ignore_errors=True)
        with tarfile.open(next(Path(scratch).iterdir())) as archive:
            for member in archive:
                for pattern, name in wanted.items():
                    found = re.fullmatch(f"package/{pattern}", member.name)
                    if found and (file := archive.extractfile(member)):
                        path = folder / found.expand(name)
                        path.parent.mkdir(parents=True, exist_ok=True)
                        path.write_bytes(file.read())


if __name__ == "__main__":
    for each in WANTED.items():
        fetch(*each)
