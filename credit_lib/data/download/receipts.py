"""The data folder's record of what was downloaded: address, checksum and day."""

import datetime as dt
import json
from pathlib import Path

FILE = "downloads.json"


def retrieved(folder: Path, name: str, sha256: str) -> str:
    """The day on which this very file was downloaded, or nothing if it came another way."""
    receipt = _read(folder).get(name, {})
    return str(receipt.get("retrieved", "")) if receipt.get("sha256") == sha256 else ""


def record(folder: Path, scratch: Path, name: str, url: str, sha256: str) -> None:
    """Note a download, by way of a `scratch` folder on the same disk."""
    receipt = {"url": url, "sha256": sha256, "retrieved": dt.date.today().isoformat()}
    text = json.dumps(_read(folder) | {name: receipt}, indent=2, sort_keys=True)
    (scratch / FILE).write_text(text + "\n", encoding="utf-8")
    (scratch / FILE).replace(folder / FILE)


def _read(folder: Path) -> dict[str, dict[str, str]]:
    """The record decides nothing, so a damaged one counts as empty."""
    try:
        receipts = json.loads((folder / FILE).read_text(encoding="utf-8"))
        return {name: receipt for name, receipt in receipts.items() if isinstance(receipt, dict)}
    except (OSError, ValueError, AttributeError):
        return {}
