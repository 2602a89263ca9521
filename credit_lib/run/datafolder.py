"""The data folder as a run sees it."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from credit_lib.data.catalogue import recognised_files
from credit_lib.run.files import sha256


@dataclass(frozen=True)
class DataFolder:
    """The data folder, with the checksums of the files in it that the book would read."""

    path: Path

    @cached_property
    def checksums(self) -> dict[str, str]:
        return {path.name: sha256(path) for path in recognised_files(self.path)}

    def checksums_for(self, chapter: str) -> dict[str, str]:
        """The checksums that a run of this chapter depends on."""
        return self.checksums
