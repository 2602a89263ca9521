"""Runs one notebook under papermill, in this Python and no other."""

import contextlib
import copy
import logging
import os
import re
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from credit_lib.errors import ChapterError, InputError
from credit_lib.installed import STEADY
from credit_lib.spec import Value

_LONGEST_SOCKET_PATH = 90


class _ThisPython(KernelSpecManager):
    """Answers every request for a kernel with this interpreter, whatever is registered."""

    environment: dict[str, str]

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        # Not ipykernel_launcher, which can drop the first entry of PYTHONPATH.
        launch = [sys.executable, "-P", "-m", "ipykernel", "-f", "{connection_file}"]
        quiet = ["--HistoryManager.enabled=False", "--log-level=ERROR"]
        # Jupyter expands $NAME in these values.
        env = {name: value.replace("$", "$$") for name, value in self.environment.items()}
        return KernelSpec(argv=launch + quiet, env=env, language="python", display_name="Python 3")


class _Kernel(AsyncKernelManager):
    """A kernel that closes its own connection: papermill leaves that to whoever lent it one."""

    _connection: Any = None

    def client(self, **options: Any) -> Any:
        self._connection = super().client(**options)
        return self._connection

    def close(self) -> None:
        if self._connection is not None:
            self._connection.stop_channels()
        if self.has_kernel:
            run_sync(self.shutdown_kernel)(now=True)


_running: set[_Kernel] = set()


def execute(
    chapter: str,
    notebook: NotebookNode,
    parameters: Mapping[str, Value],
    environment: Mapping[str, str],
) -> NotebookNode:
    """The executed notebook. Raises `InputError` or `ChapterError`, naming the chapter."""
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    with tempfile.TemporaryDirectory(prefix="cb") as scratch:
        kernel = _kernel(Path(scratch), environment)
        _running.add(kernel)
        try:
            done = papermill.execute_notebook(
                copy.deepcopy(notebook),
                None,
                parameters=dict(parameters),
                kernel_name="python3",
                progress_bar=False,
                start_timeout=300,
                km=kernel,
            )
        except papermill.PapermillExecutionError as error:
            raise _failure(chapter, error) from None
        except (DeadKernelError, RuntimeError) as error:
            message = f"{chapter}: its kernel died, as happens when memory runs out ({error})"
            raise ChapterError(message) from None
        finally:
            _running.discard(kernel)
            kernel.close()
    return _tidy(done)


def stop_kernels() -> None:
    """Kill every kernel that is running, so that the threads waiting on them return."""
    for kernel in list(_running):
        process = getattr(kernel.provisioner, "process", None)
        with contextlib.suppress(OSError, AttributeError):
            process.kill()  # type: ignore[union-attr]


def _kernel(scratch: Path, environment: Mapping[str, str]) -> _Kernel:
    specs = _ThisPython()
    # Without the second, ipykernel 6.17 prints a warning about its debugger.
    private = {"IPYTHONDIR": str(scratch), "PYDEVD_DISABLE_FILE_VALIDATION": "1"}
    specs.environment = {**STEADY, **private, **environment}
    options: dict[str, Any] = {"connection_file": str(scratch / "kernel.json")}
    if os.name == "posix" and len(os.fsencode(scratch)) < _LONGEST_SOCKET_PATH:
        options |= {"transport": "ipc", "ip": str(scratch / "k")}  # No race for free ports.
    return _Kernel(kernel_name="python3", kernel_spec_manager=specs, **options)


def _failure(chapter: str, error: papermill.PapermillExecutionError) -> Exception:
    if error.ename == InputError.__name__:
        return InputError(f"{chapter}: {error.evalue}")
    if error.ename.endswith("MemoryError") or error.ename == "OutOfMemoryException":
        advice = "Close other programs, set CREDIT_BOOK_JOBS=1, or use fewer years of data."
        return ChapterError(f"{chapter}: memory ran out. {advice}")
    trace = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
    lines = [line for line in trace.splitlines() if re.match(r"Cell In|File |-+> ", line)]
    where = "".join(f"\n  {line}" for line in lines[:12])
    return ChapterError(
        f"{chapter}: cell {error.exec_count} raised {error.ename}: {error.evalue}{where}"
    )


def _tidy(notebook: NotebookNode) -> NotebookNode:
    """Drop clock readings, and warnings, which quote paths of this machine."""
    notebook.metadata.pop("papermill", None)
    for index, cell in enumerate(notebook.cells):
        cell.id = f"cell-{index}"
        cell.metadata = {"tags": cell.metadata.get("tags", [])}
        if cell.cell_type == "code":
            cell.outputs = _steady(cell.outputs)
    return notebook


def _steady(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Send warnings to the terminal, and rejoin printed text that timing happened to split."""
    kept: list[NotebookNode] = []
    for output in outputs:
        if output.get("name") == "stderr":
            print(output.text.rstrip(), file=sys.stderr)
        elif kept and output.get("name") == kept[-1].get("name") == "stdout":
            kept[-1].text += output.text
        else:
            kept.append(output)
    return kept
