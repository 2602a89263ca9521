"""The outputs of an exercise's answer cell and of its solution."""

import math
import numbers
from typing import Any

from credit_lib.errors import InputError
from credit_lib.report.output import emit


def show_answer(name: str, value: Any) -> None:
    """Write the answer into the cell's output, where `credit-book mark` finds it."""
    if value is None:
        words = "Not answered yet: put your number, or the code that gives it, in place of None."
    else:
        words = f"Your answer to {name}: {_number(name, value)!r}"
    emit({"text/plain": words}, "notebook_only")


def show_solution(name: str, value: Any, tolerance: float) -> None:
    """Show the right answer, and record it for `credit-book assign`."""
    right, margin = _number(name, value), abs(float(tolerance))
    words = f"Answer: {right:.5g}, within {margin:.2g}"
    finite = right if math.isfinite(right) else None
    emit({"text/plain": words}, "solution", name=name, answer=finite, tolerance=margin)


def _number(name: str, value: Any) -> float:
    if getattr(value, "size", None) == 1:
        value = value.item()
    if not isinstance(value, numbers.Real):
        raise InputError(f"the answer to {name} must be one number; got {type(value).__name__}")
    return float(value)
