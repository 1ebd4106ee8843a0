"""The files of a site, and writing them to a folder without harming any other file."""

import hashlib
import json
import os
from pathlib import Path, PurePosixPath

from varteach.cli.course import make_folder
from varteach.core.basics.errors import VarteachError

LEDGER = ".varteach-export.json"
OUR_PAGE = b'<meta name="generator" content="varteach">'  # how a site with no ledger is known


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


class SiteFiles(dict[str, bytes]):
    """Contents by path, from the site's root."""

    def asset(self, content: bytes, suffix: str, folder: str = "pictures") -> str:
        """Keep a file under a name that changes when it does, so that no cached copy is stale."""
        path = f"assets/{folder}/{digest(content)}{suffix}"
        self[path] = content
        return path

    def refuse_to_overwrite(self, folder: Path, names: list[str]) -> None:
        """Raise if a file of one of these names is there, and is not as an export left it."""
        ledger = _ledger(folder)
        for name in names:
            path = folder / name
            if not os.path.lexists(path) or _is_ours(folder, name, ledger):
                continue
            if not (path.is_file() and path.read_bytes() == self.get(name)):
                why = (
                    "has been changed since the last"
                    if name in ledger
                    else "is not from an earlier"
                )
                raise VarteachError(f"{path} {why} export. Move it, or choose another folder.")

    def write(self, folder: Path) -> None:
        """Write the site, and remove the untouched files of an earlier one that it lacks."""
        make_folder(folder)
        self.refuse_to_overwrite(folder, list(self))
        old = _ledger(folder)
        # A file that is there already, such as the very notebook that is exported, is not ours.
        new = {
            name: [digest(content)]
            for name, content in self.items()
            if not (folder / name).exists() or _is_ours(folder, name, old)
        }
        # Both versions are ours until the last file is written, in case this is interrupted.
        both = {name: [*old.get(name, ()), *new.get(name, ())] for name in old | new}
        _replace(folder / LEDGER, json.dumps(both).encode())
        for name in new:
            _replace(folder / name, self[name])
        for name in old.keys() - new.keys():
            if _is_ours(folder, name, old):
                (folder / name).unlink()
        _replace(folder / LEDGER, json.dumps(new, indent=0).encode())


def _is_ours(folder: Path, name: str, ledger: dict[str, list[str]]) -> bool:
    """Say whether a file is as an export left it."""
    path = folder / name
    if path.is_symlink() or not path.is_file():
        return False
    if ledger:
        return digest(path.read_bytes()) in ledger.get(name, ())
    return name.endswith(".html") and "/" not in name and OUR_PAGE in path.read_bytes()


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    os.replace(partial, path)


def _ledger(folder: Path) -> dict[str, list[str]]:
    """Return the digests of the files that earlier exports wrote inside the folder."""
    try:
        entries = json.loads((folder / LEDGER).read_bytes()).items()
        return {
            name: list(digests)
            for name, digests in entries
            if not (Path(name).anchor or ".." in (*PurePosixPath(name).parts, *Path(name).parts))
        }
    except (OSError, ValueError, AttributeError, TypeError):
        return {}
