"""The only part of the library that touches the network."""

import importlib
from typing import Any


def __getattr__(name: str) -> Any:
    """This was once a module of these names. They load late, since `requests` is slow to."""
    if name not in ("DownloadError", "Patience", "Progress", "download"):
        raise AttributeError(name)
    return getattr(importlib.import_module(f"{__name__}.transfer"), name)
