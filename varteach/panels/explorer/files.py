"""The files that the explorer writes. It never overwrites one."""

import itertools
import re
from pathlib import Path

UPLOADS = Path("uploads")


def unused_path(path: Path) -> Path:
    """Return `path`, or the same with the first number that no file has."""
    numbered = (
        path.with_name(f"{path.stem}-{number}{path.suffix}") for number in itertools.count(2)
    )
    return next(each for each in itertools.chain([path], numbered) if not each.exists())


def keep_upload(name: str, content: bytes) -> Path:
    """Save an upload beside the notebook, so that the script can read it again."""
    path = UPLOADS / (re.sub(r"[^\w .()-]", "_", name).strip(". ")[-100:] or "upload")
    if not (path.is_file() and path.read_bytes() == content):
        UPLOADS.mkdir(exist_ok=True)
        path = unused_path(path)
        path.write_bytes(content)
    return path
