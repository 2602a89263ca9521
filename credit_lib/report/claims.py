"""Testing a claim on its variants and placebo, and drawing them."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
from matplotlib.figure import Figure

from credit_lib.claims import Claim, Finding, Variant, untested, verdict_on
from credit_lib.markup import Html, join, tag
from credit_lib.report import plot

_NUMBERS = ["estimate", "low", "high"]


def variants_of(frame: pd.DataFrame) -> list[Variant]:
    """A frame's rows as variants. Its columns other than the numbers are the choices."""
    if "estimate" not in frame or frame.empty:
        raise ValueError("variants and placebo each need rows, and the columns estimate, low, high")
    numbers = frame.reindex(columns=_NUMBERS).to_numpy(dtype=float).tolist()
    choices = {str(name): frame[name].tolist() for name in frame.columns if name not in _NUMBERS}
    return [
        Variant(str(label), estimate, low, high, {k: str(v[row]) for k, v in choices.items()})
        for row, (label, (estimate, low, high)) in enumerate(zip(frame.index, numbers, strict=True))
    ]


def weigh(
    chapter: str,
    claim: Claim,
    variants: Sequence[Variant],
    placebo: Sequence[Variant],
    evidence: str,
) -> Finding:
    """The finding, with what decided it as its note."""
    draws = [draw for draw in placebo if not math.isnan(draw.estimate)]
    rate = sum(map(claim.met_by, draws)) / len(draws) if draws else None
    if evidence == "simulated":
        verdict, why = "untested", "Only a simulation reaches it."
    elif rate is None:
        verdict, why = "untested", "The test cannot be run on these data."
    else:
        verdict, why = verdict_on(claim, variants, rate)
    meeting = [claim.met_by(variant) for variant in variants]
    rows = [
        (v.label, *(x if math.isfinite(x) else None for x in (v.estimate, v.low, v.high)), met)
        for v, met in zip(variants, meeting, strict=True)
    ]
    return replace(
        untested(chapter, claim, why),
        evidence=evidence,
        verdict=verdict,
        agreeing=sum(meeting),
        variants=len(rows),
        placebo_rate=rate,
        rows=rows,
    )


def reading(claim: Claim, found: Finding, draws: int) -> Html:
    """What stands under a claim's figure."""
    words = f"A variant agrees if {claim.criterion}: {found.agreeing} of {found.variants} do. "
    if found.placebo_rate is not None:
        passed = f"passes in {found.placebo_rate:.0%} of {draws} draws"
        if draws == 1:
            passed = "passes" if found.placebo_rate else "does not pass"
        words += f"Placebo: {claim.placebo.rstrip('.')}. It {passed}. "
    return join([tag("p", words, found.note, class_="cb-notes")])


def variants_figure(claim: Claim, variants: Sequence[Variant]) -> Figure:
    """Each estimate and interval against the criterion. A filled mark meets it."""
    labels = [textwrap.fill(variant.label, 32) for variant in variants]
    line = 0.3 if any("\n" in label for label in labels) else 0.19
    size = (4.4, 1.35 + line * len(variants))
    figure, ax = plot.axes(size=size)
    room = 56 - max(len(line) for label in labels for line in label.splitlines() or [""])
    ax.set_xlabel(textwrap.fill(claim.statistic, room), fontsize=8.5)
    for row, variant in enumerate(variants):
        met = claim.met_by(variant)
        color = plot.BLUE if met else plot.ORANGE
        ax.plot([variant.low, variant.high], [row, row], color=color, lw=1.2)
        face = color if met else "white"
        ax.plot(variant.estimate, row, "o" if row else "D", color=color, mfc=face, ms=5)
    for limit in claim.limits.values():
        ax.axvline(limit, color=plot.BLACK, lw=0.9, ls="--")
    left, right = ax.get_xlim()
    ax.axvspan(max(claim.above, left), min(claim.below, right), color=plot.SKY, alpha=0.12, lw=0)
    ax.set(xlim=(left, right), ylim=(len(variants) - 0.4, -0.6))
    ax.set_yticks(range(len(variants)), labels, fontsize=8, parse_math=False)
    ax.get_yticklabels()[0].set_fontweight("bold")
    ax.grid(axis="y", visible=False)
    first = "nearest the paper" if claim.whose == "paper" else "our main one"
    key = f"◆ {first}    ● agrees    ○ does not    shaded: the criterion"
    figure.suptitle(key, size=7.5, color=plot.GREY)
    return figure
