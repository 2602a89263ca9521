"""Runs jobs on a Dask cluster. Notebook and data travel to the workers, so no disk is shared."""

import tempfile
from collections.abc import Generator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from credit_lib.errors import ChapterError, InputError
from credit_lib.run.cache import library_digest
from credit_lib.run.files import write
from credit_lib.run.runner import DataFolder, Job, Outcome, attempt, with_progress

_CONNECT_SECONDS = 10


def run_on_cluster(jobs: Sequence[Job], address: str) -> Generator[tuple[Job, Outcome], None, None]:
    """Yield each job with its outcome as it ends. Workers need this same `credit_lib`."""
    if not jobs:
        return
    try:
        from distributed import Client, as_completed
    except ImportError as error:
        raise InputError("--scheduler needs Dask: pip install distributed") from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers there") from error
    with client:
        if not client.nthreads():
            print("Waiting for the cluster's first worker", flush=True)
            client.wait_for_workers(1)
        files = _files(jobs[0])
        (shipped,) = client.scatter([files], hash=False, broadcast=True)
        library = library_digest(jobs[0].chapter)
        running = {client.submit(_work, job, shipped, library, pure=False): job for job in jobs}
        ended = ((running[future], _outcome(future)) for future in as_completed(running))
        yield from with_progress(ended, len(jobs))


def _files(job: Job) -> dict[str, bytes]:
    """The files that the chapter reads, and an empty stand-in for each that it may name."""
    read = job.data.checksums_for(job.chapter, job.notebook)
    named = [name + "-" * name.endswith("/") for name in job.data.unread_for(job.notebook)]
    return dict.fromkeys(named, b"") | {name: (job.data.path / name).read_bytes() for name in read}


def _outcome(future: Any) -> Outcome:
    try:
        return future.result()
    except Exception as error:  # A lost worker fails its point, and no other.
        return ChapterError(f"the worker failed: {type(error).__name__}: {error}")


def _work(job: Job, files: dict[str, bytes], library: str) -> Outcome:
    if library_digest(job.chapter) != library:
        return ChapterError("the worker's credit_lib is not the same as this machine's")
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in files.items():
            write(Path(scratch) / name, content)
        return attempt(replace(job, data=DataFolder(Path(scratch))))
