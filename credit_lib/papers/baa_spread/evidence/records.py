"""What the book records of Moody's yearly default rates."""

from itertools import product

import numpy as np
import pandas as pd
from numpy.random import default_rng

from credit_lib.econometrics.variants import DRAWS, variant_table
from credit_lib.papers.baa_spread.evidence import placebos, released
from credit_lib.papers.baa_spread.theory import persistence


def default_history(rates: pd.Series) -> dict[str, pd.DataFrame]:
    """What annual Baa default rates (decimals, by year) say about time diversification."""
    named = _eras(rates)
    methods = {"a model": persistence.risk_by_model, "history": persistence.risk_by_spells}
    rows = [
        (method, f"{years} years", sample, *100 * methods[method](span, years))
        for (sample, span), method, years in product(named.items(), methods, (30, 20))
    ]
    papers = next(iter(named.values()))
    facts = {
        "Deviation (bp)": 10_000 * papers.std(ddof=1),
        "Autocorrelation": persistence.autocorrelation(papers),
    }
    return {
        "variants": variant_table(rows, "source of the estimate", "holding period", "sample"),
        "placebo": released.persistent_defaults(papers),
        "facts": pd.DataFrame({"value": facts}),
    }


def default_runs(rates: pd.Series) -> dict[str, pd.DataFrame]:
    """What `default_history` leaves out: two lags, every horizon, and years in shuffled order."""
    named = _eras(rates)
    papers, horizons = next(iter(named.values())), range(1, 31)
    rows = [
        ("two lags", f"{years} years", sample, *100 * persistence.risk_by_two_lags(span, years))
        for (sample, span), years in product(named.items(), (30, 20))
    ]
    spells = {
        sample: [100 * persistence.risk_by_spells(span, years)[0] for years in horizons]
        for sample, span in named.items()
    }
    shuffles = default_rng(0).permuted(np.tile(papers, (DRAWS, 1)), axis=1)
    shuffled = np.array([persistence.risk_by_spells(x, 30)[0] for x in shuffles])
    _, first, second = persistence.fit_lags(papers, 2).params
    facts = {
        "First slope": first,
        "Second slope": second,
        "Autocorrelation at two years": np.corrcoef(papers[2:], papers[:-2])[0, 1],
        "Shuffles": DRAWS,
        "Shuffles that leave as much": sum(shuffled >= persistence.risk_by_spells(papers, 30)[0]),
    }
    return {
        "variants": variant_table(rows, "source of the estimate", "holding period", "sample"),
        "placebo": placebos.half_left(papers, 30),
        "spells": pd.DataFrame(spells, horizons),
        "facts": pd.DataFrame({"value": facts}),
    }


def _eras(rates: pd.Series) -> dict[str, np.ndarray]:
    rates = rates.dropna()
    spans = [rates.loc[:"2008"], rates, rates.loc["1946":]]
    return {f"{span.index[0]}-{span.index[-1]}": span.to_numpy() for span in spans}
