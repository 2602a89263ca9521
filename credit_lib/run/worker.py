"""A process that runs a notebook again and again for its numbers alone, as a sweep needs.

It pays for the notebook's imports once, and forks for each run, so that no run sees another's
state. Every cell runs in IPython, but figures do not become pictures. Requests and answers are
lines of JSON on the process's standard streams.
"""

import contextlib
import gc
import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Mapping
from typing import Any

from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from nbformat import NotebookNode, from_dict
from traitlets.config import Config

from credit_lib.installed import STEADY
from credit_lib.spec import Value

# Importing these ahead of a run changes nothing in it. The user's own modules might.
_SHARED = "credit_lib|arch|numpy|pandas|scipy|statsmodels"
_IMPORT = re.compile(rf"^(from|import) ({_SHARED})\b[\w., ]*(\([^)]*\))?", re.M)


class Worker:
    """The process, started when first needed and again if it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def execute(
        self,
        notebook: NotebookNode,
        parameters: Mapping[str, Value],
        environment: Mapping[str, str],
    ) -> NotebookNode | None:
        """The notebook with outputs that hold records and nothing to see; None if it failed."""
        if self._process is None:
            command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
            self._process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, env=os.environ | STEADY, start_new_session=True
            )
        assert self._process.stdin and self._process.stdout
        request = {"cells": notebook.cells, "parameters": parameters, "environment": environment}
        try:
            self._process.stdin.write(json.dumps(request).encode("ascii") + b"\n")
            self._process.stdin.flush()
            cells = json.loads(self._process.stdout.readline())
        except (OSError, ValueError):
            self.close()
            return None
        return cells and from_dict({**notebook, "cells": cells})

    def kill(self) -> None:
        """End the process and its fork, so that a thread waiting on it returns."""
        if process := self._process:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

    def close(self) -> None:
        """End the process and release its pipes."""
        self.kill()
        process, self._process = self._process, None
        if process:
            with contextlib.suppress(OSError):
                process.communicate()


class _Shell(InteractiveShell):
    def enable_gui(self, gui: str | None = None) -> None:
        """Matplotlib's inline backend asks for this."""


class _Records(DisplayPublisher):
    """Keeps the metadata of what the current cell displays, and updates it as Jupyter would."""

    outputs: list[dict[str, Any]]
    places: dict[str, dict[str, Any]] = {}

    def publish(self, data: Any, metadata: Any = None, *_: Any, **options: Any) -> None:
        output = {"metadata": json.loads(json.dumps(metadata or {}, default=lambda n: n.item()))}
        if place := (options.get("transient") or {}).get("display_id"):
            self.places.setdefault(place, output).update(output)
        if not options.get("update"):
            self.outputs.append(output)


def _serve() -> None:
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for descriptor in (0, 1, 2):  # Whatever a cell reads or prints stays out of the conversation.
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    os.environ.setdefault("MPLBACKEND", "module://matplotlib_inline.backend_inline")
    config = Config(
        HistoryManager={"enabled": False}, DisplayFormatter={"active_types": ["text/plain"]}
    )
    shell = _Shell.instance(config=config, display_pub_class=_Records)
    from credit_lib.report import plot

    plot.drawing = False
    for line in requests:
        request = json.loads(line)
        os.environ.update(request["environment"])
        _import_ahead(request["cells"])
        gc.freeze()  # Or each fork's collector would copy every page of what is imported.
        if not (fork := os.fork()):
            cells = _run(shell, request["cells"], request["parameters"])
            answers.write(json.dumps(cells).encode("ascii") + b"\n")
            answers.flush()
            os._exit(0)
        if os.waitpid(fork, 0)[1]:
            return


def _import_ahead(cells: list[Any]) -> None:
    code = "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code")
    for statement in ["import joblib", *(found[0] for found in _IMPORT.finditer(code))]:
        with contextlib.suppress(Exception):  # The run will report it.
            exec(statement, {})


def _run(shell: Any, cells: list[Any], parameters: dict[str, Value]) -> list[Any] | None:
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        cell["outputs"] = shell.display_pub.outputs = []
        if not shell.run_cell(cell["source"], store_history=True).success:
            return None
        if "parameters" in cell["metadata"].get("tags", []):
            shell.push(parameters)
    return cells


if __name__ == "__main__":
    _serve()
