"""What the terminal says once chapters have run."""

from collections.abc import Sequence

from credit_lib.run.harvest import Run
from credit_lib.summary import counts


def report(runs: Sequence[Run]) -> None:
    """For each paper: how its numbers came out, and which kinds of data reached it."""
    for run in runs:
        if not run.paper.exhibits:
            continue
        compared, matches, misses = counts(run.results)
        verdict = f"{matches} of {compared} printed numbers match, {misses} differ"
        tiers = ", ".join(dict.fromkeys(source.tier for source in run.sources))
        print(
            f"{run.name}: {verdict if compared else 'nothing judged against print'}. Data: {tiers}."
        )
    if problems := sum(bool(result.problem) for run in runs for result in run.results):
        print(f"{problems} results would fail `credit-book check`.")
