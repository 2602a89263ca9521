"""Which months each exhibit reports, and whether the data there are the paper's."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from credit_lib.errors import InputError

LEAST_MONTHS = 24
BARCLAYS_START = pd.Period("1988-08", "M")


@dataclass(frozen=True)
class Samples:
    """The months reported, and those before and from the start of Barclays' excess returns."""

    whole: pd.PeriodIndex
    early: pd.PeriodIndex
    late: pd.PeriodIndex

    @property
    def panels(self) -> dict[str, pd.PeriodIndex]:
        """The panels of Exhibits 1 and 3 that are long enough to report."""
        panels = {"Panel A": self.early, "Panel B": self.late, "Panel C": self.whole}
        return {name: months for name, months in panels.items() if len(months) >= LEAST_MONTHS}

    @property
    def first(self) -> pd.PeriodIndex:
        """The early months, or all of them if too few are early."""
        return self.panels.get("Panel A", self.whole)


def split(usable: pd.PeriodIndex, start: str, end: str) -> Samples:
    """The usable months from `start` to `end`."""
    whole = usable[(usable >= start) & (usable <= end)]
    if len(whole) < LEAST_MONTHS:
        raise InputError(
            f"start ({start}) to end ({end}) must hold at least {LEAST_MONTHS} months of hedged "
            f"returns, and holds {len(whole)}: these data and window_months give {span(usable)}"
        )
    return Samples(whole, whole[whole < BARCLAYS_START], whole[whole >= BARCLAYS_START])


def span(months: pd.PeriodIndex) -> str:
    """The first and last month, in words."""
    return f"{months[0]} to {months[-1]}" if len(months) else "no month"


def evidence(
    genuine: pd.Series | pd.DataFrame, months: pd.PeriodIndex
) -> Literal["replicated", "proxy"]:
    """Replicated only if every flag in `genuine` is true in every one of `months`."""
    flags = genuine.reindex(months, fill_value=False).to_numpy(dtype=bool)
    return "replicated" if flags.size and flags.all() else "proxy"
