"""The record of a run: enough to repeat it, and a parameter file in its own right."""

import sys
from pathlib import Path
from typing import Any

import yaml

from credit_lib.data.download import receipts
from credit_lib.errors import InputError
from credit_lib.run.cache import library_digest, versions
from credit_lib.run.pairing import cells_digest
from credit_lib.run.project import read_yaml
from credit_lib.run.runner import Job

FORMAT = 1
_NUMERICAL = (
    "python",
    "credit-book",
    "numpy",
    "pandas",
    "scipy",
    "statsmodels",
    "arch",
    "quantlib",
)


def record_text(job: Job) -> str:
    """The record as YAML."""
    record = {"format": FORMAT, "chapter": job.chapter, "parameters": job.parameters}
    return yaml.safe_dump(record | _conditions(job), sort_keys=False, allow_unicode=True)


def read_params_file(path: Path, chapter: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The parameters in a file, and the whole record if it is one rather than a plain list."""
    content = read_yaml(path)
    if not isinstance(content.get("parameters"), dict):
        return content, {}
    if content.get("format", FORMAT) != FORMAT:
        raise InputError(f"{path} has format {content['format']}; this release reads {FORMAT}")
    if content.get("chapter", chapter) != chapter:
        raise InputError(f"{path} records a run of {content['chapter']}, not of {chapter}")
    return content["parameters"], content


def warn_of_drift(record: dict[str, Any], job: Job) -> None:
    """Say where this run's data, code or versions are not the recorded ones."""
    for section, now in _conditions(job).items():
        then = record.get(section)
        if not isinstance(then, dict):
            continue
        if section == "data":  # A record may list files that its chapter never read.
            idle = set(job.data.unused([])) - set(now) | {receipts.FILE}
            then = {name: checksum for name, checksum in then.items() if name not in idle}
        if names := sorted(str(n) for n in then.keys() | now.keys() if then.get(n) != now.get(n)):
            drift = f"{section} not as recorded: {', '.join(names)}"
            print(f"warning: this may not be an exact repeat; {drift}", file=sys.stderr)


def _conditions(job: Job) -> dict[str, dict[str, str]]:
    return {
        "data": job.data.checksums_for(job.chapter, job.notebook),
        "code": {"notebook": cells_digest(job.notebook), "library": library_digest(job.chapter)},
        "versions": {name: versions().get(name, "absent") for name in _NUMERICAL},
    }
