"""Judging a number against print, or against a simulation's truth."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from credit_lib.results import JUDGED, Result, within
from credit_lib.spec import Printed


@dataclass(frozen=True)
class Allowance:
    """What widens one number's tolerance beyond the rounding of the print."""

    slack: float = 0.0
    low: float | None = None
    high: float | None = None
    cutoff: float | None = None
    basis: str = ""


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
    result = replace(result, basis=allowance.basis or JUDGED[result.evidence], tolerance=tolerance)
    why = printed.reason
    if agrees:
        result = replace(result, status="match", note=how)
        return result.faulted("stale_reason", f": {why}") if why else result
    result = replace(result, status="differs", note=why)
    if why and printed.excused and not within(result.value, printed.value, float(printed.excused)):
        return result.faulted("beyond_reason", f" ({printed.excused}): {why}")
    return result


def against_truth(
    result: Result, truth: float, slack: float, reason: str, excused: float = math.inf
) -> Result:
    """Judge a simulated estimate against the planted value. Its status, about print, stays.

    A value smaller than its tolerance earns no pass, since an estimate of zero would earn one too.
    """
    recovered = within(result.value, truth, slack)
    band = f"{truth:.4g} ± {slack:.2g}"
    result = replace(result, truth=truth, recovered=recovered, fault="")
    if recovered and abs(truth) < slack:
        note = f"Not judged: the planted value is smaller than its tolerance, {band}."
        return replace(result, recovered=None, note=note)
    if recovered:
        note = f"Recovers the planted value, {band}."
    elif not reason:
        return result.faulted("missed_truth", f": {band}.")
    elif math.isinf(excused):
        note = f"Misses the planted value, {band}. {reason}"
    elif within(result.value, truth, excused):
        note = f"Misses the planted value, {band}, by under the {excused:.2g} excused. {reason}"
    else:
        return result.faulted("beyond_reason", f" ({excused:.2g}): planted {band}. {reason}")
    return replace(result, note=note)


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
