"""An output folder that is replaced whole or not at all, and loses no file of the user's."""

import json
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from credit_lib.errors import InputError
from credit_lib.run.files import files_under, sha256, write


class OutDir:
    """One command's hold on an output folder: write under `staging`, then `commit`.

    A manifest for each command lists the files that it wrote. Only those are ever removed.
    """

    def __init__(self, path: Path, command: str) -> None:
        self.path = path
        self.private = path / ".credit-book"
        self.staging = self.private / "new"
        self._replaced = self.private / "old"
        self._manifest = self.private / f"{command}.json"

    def refuse_foreign(self, names: Iterable[str]) -> None:
        """Raise if writing any of these files would overwrite one that we did not write."""
        ours = {name for path in self.private.glob("*.json") for name in _read(path)["files"]}
        for name in names:
            top = self.path / name.split("/")[0]
            in_the_way = top if top.is_symlink() or top.is_file() else self.path / name
            if in_the_way.exists() and in_the_way.relative_to(self.path).as_posix() not in ours:
                raise InputError(
                    f"{in_the_way} was not written by credit-book and would be replaced: "
                    "move it, or choose another --out"
                )

    def holds(self, key: str) -> bool:
        """Whether the folder still holds, unaltered, what was committed under `key`."""
        manifest = _read(self._manifest)
        return manifest["key"] == key and all(
            (self.path / name).is_file() and sha256(self.path / name) == checksum
            for name, checksum in manifest["files"].items()
        )

    def commit(self, key: str = "") -> None:
        """Put what is staged in place of this command's earlier output."""
        new = {name: sha256(self.staging / name) for name in files_under(self.staging)}
        old = _read(self._manifest)["files"]
        self.refuse_foreign(new)
        entries = sorted({name.split("/")[0] for name in new | old})
        for entry in entries:
            self._carry_over(entry, (new | old).keys())
        write(self._manifest, json.dumps({"key": "", "files": old | new}))
        self._swap(entries)
        write(self._manifest, json.dumps({"key": key, "files": new}))

    def clean(self) -> None:
        """Put back whatever a killed swap had moved aside, then drop our scratch folders."""
        for entry in self._replaced.glob("*"):
            if not (self.path / entry.name).exists():
                entry.replace(self.path / entry.name)
        shutil.rmtree(self._replaced, ignore_errors=True)
        shutil.rmtree(self.staging, ignore_errors=True)

    def _carry_over(self, entry: str, ours: Iterable[str]) -> None:
        """Copy others' files from a folder that is about to be swapped into its successor."""
        present = (f"{entry}/{name}" for name in files_under(self.path / entry))
        for name in set(present).difference(ours):
            (self.staging / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(self.path / name, self.staging / name, follow_symlinks=False)

    def _swap(self, entries: list[str]) -> None:
        self._replaced.mkdir()
        moves = [
            (source / entry, target / entry)
            for entry in entries
            for source, target in ((self.path, self._replaced), (self.staging, self.path))
            if (source / entry).exists()
        ]
        done = 0
        try:
            for source, target in moves:
                source.replace(target)
                done += 1
        except BaseException:
            for source, target in reversed(moves[:done]):
                target.replace(source)
            raise
        shutil.rmtree(self._replaced, ignore_errors=True)


@contextmanager
def open_outdir(path: Path, command: str) -> Iterator[OutDir]:
    """Hold the folder. A second command on the same folder waits for the first."""
    out = OutDir(path, command)
    try:
        out.private.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--out {path} cannot be used as a folder: {error.strerror}") from error
    lock = FileLock(out.private / "lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        print(f"Waiting for another credit-book that is writing to {path}", file=sys.stderr)
        lock.acquire()
    try:
        out.clean()
        out.staging.mkdir()
        yield out
    finally:
        out.clean()
        lock.release()


def _read(manifest: Path) -> dict:
    try:
        return json.loads(manifest.read_bytes())
    except (OSError, ValueError):
        return {"key": "", "files": {}}
