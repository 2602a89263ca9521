"""The market-wide side of the simulated economy, and the noise in its CDS rates."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from credit_lib.finance.cds import Array
from credit_lib.papers.cds_premia import ratings

MONTHS = pd.period_range("1982-01", "2015-12", freq="M")


@dataclass(frozen=True)
class Noise:
    """The error of equation 6: a daily AR(1) shared by all firms, plus one of each firm's own."""

    common: float = 0.12
    own: float = 0.39
    persistence: float = 0.9

    def draw(self, day: np.ndarray, rng: np.random.Generator) -> Array:
        """One error per row. `day` numbers each row's date; rows run by firm, then date."""
        shared = autoregression(self.common, self.persistence, int(day.max()) + 1, rng)
        return shared[day] + autoregression(self.own, self.persistence, len(day), rng)


def autoregression(
    deviation: float, persistence: float, shape: int | tuple[int, int], rng: np.random.Generator
) -> Array:
    """A stationary Gaussian AR(1) along the first axis, with this standard deviation."""
    from scipy.signal import lfilter  # Slow to import, and a kept simulation never needs it.

    shocks = deviation * rng.standard_normal(shape)
    shocks[1:] *= np.sqrt(1 - persistence**2)
    return lfilter([1.0], [1.0, -persistence], shocks, axis=0)


def stress_index(credit_spread: pd.Series) -> pd.Series:
    """The log of a real monthly credit spread, standardized over 2002-15."""
    logs = np.log(credit_spread.reindex(MONTHS))
    return (logs - logs["2002":].mean()) / logs["2002":].std()


def stand_in_series(stress: pd.Series, rng: np.random.Generator) -> dict[str, pd.Series]:
    """Sentiment and the VIX, for a reader without those files: both follow credit stress."""
    wobble = autoregression(0.08, 0.85, (len(stress), 2), rng)
    return {
        "sentiment": 82 * np.exp(-0.11 * stress + wobble[:, 0]),
        "vix": 19 * np.exp(0.3 * stress + 2 * wobble[:, 1]),
    }


def market_file(
    stress: pd.Series, notional: Mapping[str, float], rng: np.random.Generator
) -> pd.DataFrame:
    """A market file. CDS notional runs log-linearly through `notional`, keyed by year (June)."""
    junes = [pd.Period(f"{year}-06").ordinal for year in notional]
    half_years = MONTHS.asi8 - MONTHS.month % 6
    outstanding = np.exp(np.interp(half_years, junes, np.log(list(notional.values()))))
    wobble = autoregression(0.1, 0.8, (len(MONTHS), 3), rng)
    market = pd.DataFrame({"cds_notional": outstanding}, index=MONTHS)
    market["index_iv_atm"] = 0.18 * np.exp(0.28 * stress + wobble[:, 0])
    market["index_iv_otm"] = market["index_iv_atm"] * (1.25 + 0.5 * wobble[:, 1])
    for grade, yearly in (("ig", 4.0), ("hy", 60.0)):
        market[f"predicted_{grade}"] = yearly
        market[f"defaults_{grade}"] = rng.poisson(yearly / 12 * np.exp(0.5 * stress - 0.125))
    market["defaulted_debt"] = 0.6 * market["defaults_hy"].rolling(12).mean()
    market["recovery"] = (0.46 - 0.05 * stress + 0.5 * wobble[:, 2]).clip(0.05, 0.9)
    return market


def recovery_file() -> pd.DataFrame:
    """Recovery rates that fall with the rating and rise with the years left before default."""
    by_letter, by_year = np.linspace(0.46, 0.32, len(ratings.LETTERS)), 0.01 * np.arange(5)
    return pd.DataFrame(by_letter[:, None] + by_year, list(ratings.LETTERS), range(1, 6))
