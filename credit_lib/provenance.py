"""Where an input came from: written by `data`, shown by `report`."""

from dataclasses import dataclass
from typing import Literal

Tier = Literal["own", "public", "embedded", "printed", "simulated"]


@dataclass(frozen=True)
class Source:
    """One input as it reached a chapter.

    `file` is a bare name, never a path. `improve` says which file would give stronger evidence.
    """

    title: str
    tier: Tier
    coverage: str = ""
    file: str = ""
    sha256: str = ""
    improve: str = ""
