"""A process that runs a notebook again and again for its numbers alone, as a sweep needs.

Imports are paid for once. Each run has a fresh namespace, draws no figure and skips solutions.
Requests and answers are lines of JSON on the process's standard streams.
"""

import contextlib
import json
import os
import subprocess
import sys
import traceback
from collections.abc import Mapping
from typing import Any

from nbformat import NotebookNode, from_dict

from credit_lib.errors import ChapterError, InputError
from credit_lib.installed import STEADY
from credit_lib.run.forms import tags
from credit_lib.spec import Value


class Worker:
    """The process, started when first needed and again if it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def execute(
        self,
        chapter: str,
        notebook: NotebookNode,
        parameters: Mapping[str, Value],
        environment: Mapping[str, str],
    ) -> NotebookNode:
        """The notebook less its solutions, with outputs that hold records and nothing to see."""
        cells = [cell for cell in notebook.cells if "solution" not in tags(cell)]
        request = {"cells": cells, "parameters": parameters, "environment": environment}
        answer = self._ask(request)
        if answer is None:
            raise ChapterError(f"{chapter}: its kernel died, as happens when memory runs out")
        if "error" in answer:
            raise (InputError if answer["input"] else ChapterError)(f"{chapter}: {answer['error']}")
        return from_dict({**notebook, "cells": answer["cells"]})

    def kill(self) -> None:
        """End the process, so that a thread waiting on it returns."""
        if process := self._process:
            process.kill()

    def close(self) -> None:
        """End the process and release its pipes."""
        process, self._process = self._process, None
        if process:
            with contextlib.suppress(OSError), process:
                process.kill()

    def _ask(self, request: dict[str, Any]) -> Any:
        if self._process is None:
            command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
            self._process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, env=os.environ | STEADY, start_new_session=True
            )
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(json.dumps(request).encode("ascii") + b"\n")
            self._process.stdin.flush()
            return json.loads(self._process.stdout.readline())
        except (OSError, ValueError):
            self.close()
            return None


def _serve() -> None:
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for descriptor in (0, 1):  # Whatever a cell reads or prints stays out of the conversation.
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    os.environ["MPLBACKEND"] = "agg"
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    from credit_lib.report import plot

    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    for line in requests:
        # A notebook may ask of a figure what a blank one cannot say, so a failure is tried again.
        for drawing in (False, True):
            plot.drawing = drawing
            answer = _run(shell, **json.loads(line))
            if "error" not in answer or answer["input"]:
                break
        answers.write(json.dumps(answer, default=lambda number: number.item()).encode() + b"\n")
        answers.flush()


def _run(
    shell: Any, cells: list[Any], parameters: dict[str, Value], environment: dict[str, str]
) -> dict[str, Any]:
    from IPython.display import display
    from IPython.utils.capture import capture_output

    os.environ.update(environment)
    namespace = {"__name__": "__main__", "display": display, "get_ipython": lambda: shell}
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    for number, cell in enumerate(code, start=1):
        try:
            with capture_output(stdout=False, stderr=False) as shown:
                exec(compile(shell.transform_cell(cell["source"]), "<cell>", "exec"), namespace)
        except (Exception, SystemExit) as error:
            mistake = isinstance(error, InputError)
            raised = f"cell {number} raised {traceback.format_exception_only(error)[-1].strip()}"
            return {"error": str(error) if mistake else raised, "input": mistake}
        cell["outputs"] = [{"metadata": output.metadata or {}} for output in shown.outputs]
        if "parameters" in cell["metadata"].get("tags", []):
            namespace.update(parameters)
    return {"cells": cells}


if __name__ == "__main__":
    _serve()
