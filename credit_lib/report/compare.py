"""Judging a number against print, or against a simulation's truth."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from credit_lib.results import JUDGED, MISSED_TRUTH, STALE_REASON, Result, within
from credit_lib.spec import Printed


@dataclass(frozen=True)
class Allowance:
    """What widens one number's tolerance beyond the rounding of the print."""

    slack: float = 0.0
    low: float | None = None
    high: float | None = None
    cutoff: float | None = None


def rounding_bounds(function: Callable[..., Any], *inputs: tuple[Any, Any]) -> tuple[Any, Any]:
    """The lowest and highest value of `function` when its inputs are known only as rounded.

    Each input is a pair: its printed value and half a unit of its last digit. The function is
    tried at every corner, which finds the extremes if it is monotone in each input. It may work
    element by element on Series or frames.
    """
    ends = [(value - half, value + half) for value, half in inputs]
    low, *corners = (function(*corner) for corner in itertools.product(*ends))
    high = low
    for corner in corners:
        low, high = np.minimum(low, corner), np.maximum(high, corner)
    return low, high


def against_print(result: Result, printed: Printed, allowance: Allowance, changed: bool) -> Result:
    """Give `result` its printed value and, where the evidence permits, its verdict."""
    if math.isnan(printed.value):
        return replace(result, note=f"The paper prints {printed.printed}.")
    result = replace(result, published=printed.value, printed=printed.printed)
    if printed.role == "shown":
        return replace(result, note=printed.reason or "Shown beside print, not judged.")
    if result.evidence not in JUDGED:
        return replace(result, note=f"Not judged against print: {result.evidence} data.")
    if changed:
        return replace(result, note="Not judged: the parameters are not the paper's.")
    agrees, tolerance, how = _verdict(result.value, printed, allowance)
    if agrees:
        how = f"{STALE_REASON}: {printed.reason}" if printed.reason else how
        return replace(result, status="match", tolerance=tolerance, note=how)
    return replace(result, status="differs", tolerance=tolerance, note=printed.reason)


def against_truth(result: Result, truth: float, slack: float, reason: str) -> Result:
    """Judge a simulated estimate against the truth. Its status, which is about print, stays."""
    recovered = within(result.value, truth, slack)
    band = f"{truth:.4g} ± {slack:.2g}"
    if recovered:
        note = f"Recovers the simulation's truth, {band}."
    elif reason:
        note = f"Misses the simulation's truth, {band}. {reason}"
    else:
        note = f"{MISSED_TRUTH}: {band}."
    return replace(result, truth=truth, recovered=recovered, note=note)


def _verdict(
    value: float | None, printed: Printed, allowance: Allowance
) -> tuple[bool, float | None, str]:
    """Whether the two agree, the tolerance if there is one, and a note if there is none."""
    if value is None:
        return False, None, ""
    target, sign = printed.value, printed.printed.strip()[:1]
    if allowance.cutoff is not None:
        below = sign == "<" if target == allowance.cutoff else target < allowance.cutoff
        note = f"Only the side of {allowance.cutoff:g} is compared."
        return (value < allowance.cutoff) == below, None, note
    if sign in "<>":
        agrees = value < target if sign == "<" else value > target
        return agrees, None, f"The paper prints {printed.printed}."
    edge = allowance.high if target > value else allowance.low
    reach = 0.0 if edge is None else max(0.0, (edge - value) * math.copysign(1, target - value))
    tolerance = printed.half_unit + allowance.slack + reach
    return within(value, target, tolerance), tolerance, ""
