"""Runs chapters side by side, from the cache where it can, and shows progress."""

import math
import os
import sys
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from nbformat import NotebookNode

from credit_lib.errors import ChapterError, InputError
from credit_lib.run import cache
from credit_lib.run.datafolder import DataFolder
from credit_lib.run.files import digest, write
from credit_lib.run.pairing import cells_digest
from credit_lib.spec import Value

Outcome = NotebookNode | InputError | ChapterError
_MOST_AT_ONCE = 4  # On a vendor's panel a chapter can need a few GiB.


@dataclass(frozen=True)
class Job:
    """One run of a notebook.

    For a chapter built on the papers, `beside` holds the text of their `results.csv` and of the
    files that go with it, by name.
    """

    chapter: str
    notebook: NotebookNode
    parameters: dict[str, Value]
    data: DataFolder
    title: str = ""
    beside: dict[str, str] = field(default_factory=dict)

    @cached_property
    def key(self) -> str:
        code = (cells_digest(self.notebook), cache.library_digest(self.chapter), cache.versions())
        data = (
            self.data.checksums_for(self.chapter, self.notebook),
            self.data.unread_for(self.notebook),
        )
        return digest(code, self.parameters, data, self.beside)

    def run(self) -> NotebookNode:
        """Execute the notebook here."""
        from credit_lib.run.execute import execute  # Slow to import; cached builds need none.

        with self.environment() as environment:
            return execute(self.chapter, self.notebook, self.parameters, environment)

    @contextmanager
    def environment(self) -> Iterator[dict[str, str]]:
        """The variables that lead the notebook to its data and to the others' results."""
        with tempfile.TemporaryDirectory() as scratch:
            results = Path(scratch) / "results.csv"
            for name, text in {results.name: "", **self.beside}.items():
                write(results.with_name(name), text)
            yield {"CREDIT_BOOK_DATA": str(self.data.path), "CREDIT_BOOK_RESULTS": str(results)}


def run_cached(jobs: Sequence[Job]) -> list[Outcome]:
    """Each job's executed notebook or its error, in the order given."""
    outcomes: dict[str, Outcome] = {}
    for job in jobs:
        if (notebook := cache.recall(job.chapter, job.key)) is not None:
            outcomes[job.key] = notebook
            print(f"  {job.title or job.chapter}: cached", flush=True)
    pending = {job.key: job for job in jobs if job.key not in outcomes}
    # The longest notebooks are the slowest; starting them first keeps every core busy.
    longest_first = sorted(pending.values(), key=lambda job: -len(job.notebook.cells))
    with closing(run_here(longest_first)) as ended:
        for job, outcome in ended:
            outcomes[job.key] = outcome
            if not isinstance(outcome, Exception):
                cache.remember(job.chapter, job.key, outcome)
    return [outcomes[job.key] for job in jobs]


def succeeded(outcomes: Sequence[Outcome]) -> list[NotebookNode]:
    """The notebooks, or one error that reports every failure."""
    errors = [outcome for outcome in outcomes if isinstance(outcome, Exception)]
    if errors:
        kind = InputError if all(isinstance(e, InputError) for e in errors) else ChapterError
        raise kind("\n".join(map(str, errors)))
    return [outcome for outcome in outcomes if not isinstance(outcome, Exception)]


def run_here(jobs: Sequence[Job]) -> Generator[tuple[Job, Outcome], None, None]:
    """Run each job in a kernel process of its own, yielding them as they end."""
    if not jobs:
        return
    from credit_lib.run.execute import stop_kernels

    yield from _side_by_side(jobs, Job.run, stop_kernels)


def run_for_numbers(jobs: Sequence[Job]) -> Generator[tuple[Job, Outcome], None, None]:
    """Like `run_here`, but with no pictures, in processes that serve many jobs each."""
    if sys.platform != "linux":  # Windows cannot fork, and macOS cannot do so safely.
        yield from run_here(jobs)
        return
    from credit_lib.run.worker import Worker

    workers: defaultdict[int, Worker] = defaultdict(Worker)

    def run(job: Job) -> NotebookNode:
        with job.environment() as environment:
            done = workers[threading.get_ident()].execute(job.notebook, job.parameters, environment)
        return done or job.run()  # A kernel has the last word on a failure.

    def stop() -> None:
        from credit_lib.run.execute import stop_kernels

        for worker in list(workers.values()):
            worker.kill()
        stop_kernels()

    # Neighbours share stages. Each core takes its own stretch, so that two do not compute the same.
    stretch = math.ceil(len(jobs) / _workers())
    in_turn = [job for n in range(stretch) for job in jobs[n::stretch]]
    try:
        yield from _side_by_side(in_turn, run, stop)
    finally:
        for worker in workers.values():
            worker.close()


def _side_by_side(
    jobs: Sequence[Job], run: Callable[[Job], NotebookNode], stop: Callable[[], None]
) -> Generator[tuple[Job, Outcome], None, None]:
    with ThreadPoolExecutor(_workers()) as pool:
        running = {pool.submit(_announced, job, run): job for job in jobs}
        try:
            ended = ((running[future], future.result()) for future in as_completed(running))
            yield from with_progress(ended, len(jobs))
        finally:
            for future in running:
                future.cancel()
            while not all(future.done() for future in running):
                stop()
                time.sleep(0.1)


def with_progress(
    ended: Iterable[tuple[Job, Outcome]], total: int
) -> Iterator[tuple[Job, Outcome]]:
    """Pass each job on, then print a line for it: by then its outcome has been stored."""
    start = time.monotonic()
    for count, (job, outcome) in enumerate(ended, start=1):
        yield job, outcome
        state = "FAILED" if isinstance(outcome, Exception) else "done"
        clock = f"{count} of {total}, {time.monotonic() - start:.0f} s"
        print(f"  {job.title or job.chapter}: {state} ({clock})\n", end="", flush=True)


def attempt(job: Job, run: Callable[[Job], NotebookNode] = Job.run) -> Outcome:
    """Run a job, and return its error rather than raise it."""
    try:
        return run(job)
    except (InputError, ChapterError) as error:
        return error


def _announced(job: Job, run: Callable[[Job], NotebookNode]) -> Outcome:
    print(f"  {job.title or job.chapter}: running\n", end="", flush=True)
    return attempt(job, run)


def _workers() -> int:
    asked = os.environ.get("CREDIT_BOOK_JOBS", "")
    if not asked:
        return min(os.cpu_count() or 1, _MOST_AT_ONCE)
    if not asked.isdecimal() or int(asked) < 1:
        raise InputError(f"CREDIT_BOOK_JOBS must be a whole number from 1; got {asked!r}")
    return int(asked)
