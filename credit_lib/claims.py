"""A claim about the world, the rule that gives its verdict, and `claims.csv`."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from credit_lib.results import default_id, to_csv

VERDICTS = {
    "holds": "at least nine variants in ten meet the criterion, the paper's among them",
    "depends": "some reasonable variants meet the criterion and others do not",
    "fails": "at most one variant in ten meets the criterion, and the data could have shown it",
    "untested": "no real data reaches it, the intervals are too wide, or the placebo passes too",
}
COLUMNS = (
    "chapter",
    "claim",
    "statement",
    "whose",
    "evidence",
    "verdict",
    "agreeing",
    "variants",
    "placebo_rate",
    "source",
    "note",
)


@dataclass(frozen=True)
class Variant:
    """A statistic and its 95% interval under one set of choices. NaN is a missing number."""

    label: str
    estimate: float
    low: float = math.nan
    high: float = math.nan
    choices: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Claim:
    """A statement, and the criterion that a statistic must meet for it to be true.

    The statistic's interval, or only its estimate, must lie strictly between `above` and `below`.
    `expected` is the size that the claim leads one to expect.
    """

    name: str
    statement: str
    whose: str
    statistic: str
    placebo: str
    above: float = -math.inf
    below: float = math.inf
    on: str = "interval"
    expected: float | None = None

    def __post_init__(self) -> None:
        if self.whose not in ("paper", "ours") or self.on not in ("interval", "estimate"):
            raise ValueError(
                f"claim {self.name}: whose must be paper or ours, and on interval or estimate"
            )
        if not self.limits or self.above >= self.below:
            raise ValueError(f"claim {self.name} needs above or below, with room between them")
        if self.expected is not None and not self.above < self.expected < self.below:
            raise ValueError(f"claim {self.name}: expected must itself meet the criterion")

    @property
    def limits(self) -> dict[str, float]:
        """Those of `above` and `below` that are set."""
        both = {"above": self.above, "below": self.below}
        return {side: limit for side, limit in both.items() if math.isfinite(limit)}

    @property
    def criterion(self) -> str:
        """The criterion in words."""
        where = " and ".join(f"{side} {limit:g}" for side, limit in self.limits.items())
        what = "95% interval" if self.on == "interval" else "estimate"
        return f"the {what} lies {where}".replace("-", "−")

    def met_by(self, variant: Variant) -> bool:
        """Whether a variant meets the criterion. One that could not be computed does not."""
        ends = (variant.low, variant.high) if self.on == "interval" else (variant.estimate,)
        return all(self.above < end < self.below for end in ends)

    def ruled_out_by(self, variant: Variant) -> bool:
        """Whether a variant's interval misses the criterion wholly, or the expected size."""
        low, high = variant.low, variant.high
        if self.on == "estimate" and math.isnan(low):
            low = high = variant.estimate
        if high <= self.above or low >= self.below:
            return True
        if self.expected is None or self.met_by(variant):
            return False
        return (low <= self.above and high < self.expected) or (
            high >= self.below and low > self.expected
        )


@dataclass(frozen=True)
class Finding:
    """One row of `claims.csv`, then the variants behind it as rows of `variants.csv`."""

    chapter: str
    claim: str
    statement: str
    whose: str
    evidence: str = ""
    verdict: str = "untested"
    agreeing: int = 0
    variants: int = 0
    placebo_rate: float | None = None
    source: str = "live"
    note: str = ""
    rows: Sequence[Sequence[Any]] = ()

    @property
    def anchor(self) -> str:
        """Where the claim's test stands on its chapter's page."""
        return default_id("claim", self.claim).replace(".", "-").replace("_", "-")


def untested(chapter: str, claim: Claim, why: str) -> Finding:
    """The finding on a claim that no data reached."""
    return Finding(chapter, claim.name, claim.statement, claim.whose, note=why)


def verdict_on(claim: Claim, variants: Sequence[Variant], placebo_rate: float) -> tuple[str, str]:
    """The verdict, and a sentence on what decided it. The first variant is the paper's."""
    met = [claim.met_by(variant) for variant in variants]
    if all(math.isnan(variant.estimate) for variant in variants):
        return "untested", "The statistic cannot be computed on these data."
    if placebo_rate > 0.1:
        return "untested", f"The test is no evidence: {100 * placebo_rate:.3g}% of placebos pass."
    if 10 * sum(met) >= 9 * len(met) and met[0]:
        return "holds", ""
    if 10 * sum(met) > len(met):
        return "depends", _deciding_choice(variants, met)
    if 2 * sum(map(claim.ruled_out_by, variants)) > len(variants):
        return "fails", ""
    return "untested", "The intervals are too wide to tell."


def _deciding_choice(variants: Sequence[Variant], met: Sequence[bool]) -> str:
    """Names the choice that best sorts the variants, if knowing it alone is of any help."""

    def outcomes(choice: str) -> dict[str, list[bool]]:
        levels: dict[str, list[bool]] = {}
        for variant, passed in zip(variants, met, strict=True):
            levels.setdefault(variant.choices[choice], []).append(passed)
        return levels

    def misplaced(groups: Iterable[Sequence[bool]]) -> int:
        return sum(min(sum(group), len(group) - sum(group)) for group in groups)

    choice = min(
        variants[0].choices,
        key=lambda name: (misplaced(outcomes(name).values()), len(outcomes(name))),
        default=None,
    )
    if choice is None or misplaced(outcomes(choice).values()) >= misplaced([met]):
        side = 2 * sum(met) < len(met)
        fewer = [f"“{v.label}”" for v, passed in zip(variants, met, strict=True) if passed == side]
        return f"{'Met only' if side else 'Not met'} with {', '.join(fewer)}."
    kinds: dict[str, list[str]] = {"met": [], "sometimes met": [], "not met": []}
    for level, group in outcomes(choice).items():
        kind = "met" if all(group) else "sometimes met" if any(group) else "not met"
        kinds[kind].append(f"“{level}”")
    parts = (f"{kind} with {', '.join(levels)}" for kind, levels in kinds.items() if levels)
    return f"It turns on the {choice}: {'; '.join(parts)}."


def verdicts_in_words(verdicts: Iterable[str]) -> str:
    """A sentence that counts the verdicts."""
    tally = Counter(verdicts)
    plural = {"holds": "hold", "depends": "depend", "fails": "fail", "untested": "are untested"}
    single = {"untested": "is untested"}
    words = {w: plural[w] if n > 1 else single.get(w, w) for w, n in tally.items()}
    after = {"depends": " on a choice of method"}
    parts = [f"{tally[w]} {words[w]}{after.get(w, '')}" for w in VERDICTS if tally[w]]
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
    return f"Of {tally.total()} claims, {listed}."


def claims_csv(findings: Iterable[Finding]) -> str:
    """The text of `claims.csv`."""
    return to_csv([COLUMNS, *([getattr(found, name) for name in COLUMNS] for found in findings)])


def variants_csv(findings: Iterable[Finding]) -> str:
    """The text of `variants.csv`: every variant of every claim, the paper's first."""
    header = ("chapter", "claim", "variant", "estimate", "low", "high", "meets", "source")
    rows = ((f.chapter, f.claim, *row, f.source) for f in findings for row in f.rows)
    return to_csv([header, *rows])
