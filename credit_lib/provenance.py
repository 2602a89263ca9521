"""Where an input came from: written by `data`, shown by `report`."""

from dataclasses import dataclass
from typing import Literal

Tier = Literal["own", "public", "embedded", "printed", "simulated"]


@dataclass(frozen=True)
class Source:
    """One input as it reached a chapter.

    `file` is a bare name, never a path. `improve` says which file would give stronger evidence.
    `notes` are sentences on whatever was dropped, unmatched or left unused on the way.
    """

    title: str
    tier: Tier
    coverage: str = ""
    file: str = ""
    sha256: str = ""
    improve: str = ""
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "notes", tuple(self.notes))  # JSON gives them back as a list.
