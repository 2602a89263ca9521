import numpy as np
import pandas as pd
import pytest
from scipy import stats

from credit_lib.claims import verdict_on
from credit_lib.papers.diversification import theory
from credit_lib.papers.diversification.evidence import released, samples
from credit_lib.report.claims import variants_of
from credit_lib.spec import load_paper

P = pd.Series([0.0002, 0.0004, 0.0009, 0.0035, 0.017, 0.045, 0.106], samples.RATINGS)
SAFE = P[samples.INVESTMENT]
DEFAULTS = pd.DataFrame({"Table I": P, "Table III": P, "S&P": P})
TRUTHS = {
    "Square root": P + 0.3 * np.sqrt(P * (1 - P)),
    "Proportional": 5 * P,
    "Constant": P + 0.008,
    "Merton": 1 - stats.norm.sf(stats.norm.ppf(1 - (1 - P) ** 5) + 0.9) ** 0.2 + 0 * P,
}


def market(law):
    """Twenty years of spreads, at a loss given default of one, with 2% of noise."""
    noise = np.random.default_rng(0).lognormal(0, 0.02, (20, 7))
    return pd.DataFrame(TRUTHS[law].to_numpy() * noise, range(1997, 2017), samples.RATINGS)


def verdict(name, study):
    claim = load_paper("diversification").released_claims[name]
    return verdict_on(claim, variants_of(study[name]), p=0)


def test_the_exponent_and_its_interval_agree_with_scipy():
    premium = pd.Series([0.0048, 0.0068, 0.0093, 0.0172], SAFE.index)
    line = stats.linregress(np.log(SAFE * (1 - SAFE)), np.log(premium))
    expected = [line.slope, *stats.t.interval(0.95, 2, line.slope, line.stderr)]
    assert theory.exponent_interval(SAFE, premium) == pytest.approx(expected)
    assert np.isnan(theory.exponent(SAFE, premium - 0.005))


@pytest.mark.parametrize("truth", TRUTHS)
def test_each_law_fits_its_own_spreads_and_no_others(truth):
    scaled = TRUTHS[truth][SAFE.index].to_frame().T
    misses = {law: theory.miss(law, P, scaled).item() for law in TRUTHS}
    assert misses.pop(truth) < 1e-4
    assert min(misses.values()) > 5


@pytest.mark.slow
@pytest.mark.parametrize(("law", "rivals"), [("Square root", "holds"), ("Merton", "depends")])
def test_the_contest_tells_a_square_root_from_a_rival(law, rivals):
    spreads = market(law)
    his = pd.DataFrame({"Table I": spreads.iloc[0], "Table III": spreads.iloc[1]})
    study = released.bond_study(spreads, his, DEFAULTS, lgd=1)
    assert verdict("beats_rivals", study) == rivals
    assert study["beats_rivals"]["default table"].nunique() == len(DEFAULTS.columns)
    if law == "Square root":
        assert study["junk_earns_less"].estimate.to_numpy() == pytest.approx(1, abs=0.03)
        assert study["by year"].g.mean() == pytest.approx(0.3, abs=0.005)
        assert study["slopes"]["Premium, all"].to_numpy() == pytest.approx(0.5, abs=0.01)


def test_a_proportional_premium_fails_the_square_root():
    spreads = market("Proportional")
    his = pd.DataFrame({"Table I": spreads.iloc[0], "Table III": spreads.iloc[1]})
    variants = released.exponent_variants(samples.split_at(spreads, 2006), his, DEFAULTS)
    assert verdict("square_root", {"square_root": variants}) == "fails"


def test_the_exponents_interval_holds_a_half_when_defaults_are_miscounted():
    spreads = market("Square root")[SAFE.index]
    counts = np.random.default_rng(1).poisson(released.DEFAULTS_A_RATING, (200, 4)).clip(1)
    tables = [SAFE * count / released.DEFAULTS_A_RATING for count in counts]
    _, low, high = np.array([released.mean_exponent(p, spreads) for p in tables]).T
    assert 0.9 <= ((low < 0.5) & (high > 0.5)).mean() < 1


def test_index_spreads_average_whole_years_only():
    months = pd.period_range("2000-12", "2002-06", freq="M")
    monthly = pd.DataFrame({f"spread_{r}": np.arange(19.0) for r in samples.SP_RATINGS}, months)
    assert samples.index_spreads(monthly).Baa.to_dict() == {2001: 6.5, 2002: 15.5}
    assert samples.index_spreads(monthly.drop(columns="spread_B")).empty
    assert released.bond_study(samples.index_spreads(monthly), DEFAULTS, DEFAULTS, 0.6) is None


def test_a_panel_with_one_agency_and_no_aaa_firms():
    notches = {"Aa": (2, 3, 4), "A": (5, 6, 7), "Baa": (8, 9, 10), "Ba": (11, 13)}
    rows = [
        (notch, date, TRUTHS["Square root"][letter] * (0.5, 1, 3)[place], notch, np.nan)
        for letter, three in notches.items()
        for place, notch in enumerate(three)
        for date in pd.date_range("2010-01-31", "2014-02-28", freq="ME")
    ]
    panel = pd.DataFrame(rows, columns=["firm", "date", "cds_5y", "rating", "rating_sp"])
    rates = {agency: samples.swap_rates(panel, agency) for agency in ("rating", "rating_sp")}
    assert rates["rating"].index.tolist() == [2010, 2011, 2012, 2013]
    assert rates["rating"].dropna(axis=1).columns.tolist() == ["Aa", "A", "Baa"]
    assert samples.fewest_firms(panel, "rating", rates["rating"]) == 3
    assert samples.swap_rates(panel, "rating", fewest_firms=4).empty
    variants = released.swap_study(rates, DEFAULTS, lgd=1)["square_root_cds"]
    assert variants.estimate.tolist() == pytest.approx([0.5, 0.5])


def test_the_interval_of_a_mean_allows_for_persistence():
    shocks = np.random.default_rng(0).normal(size=(500, 47))
    for year in range(1, 47):
        shocks[:, year] += 0.5 * shocks[:, year - 1]
    _, low, high = np.array([samples.mean_interval(row) for row in shocks[:, 30:]]).T
    naive = stats.ttest_1samp(shocks[:, 30:], 0, axis=1).pvalue > 0.05
    assert ((low < 0) & (high > 0)).mean() > naive.mean() + 0.1


@pytest.mark.parametrize("law", ["Square root", "Merton", "Any power"])
def test_a_fit_does_not_magnify_the_rounding_in_which_processors_differ(law):
    rng = np.random.default_rng(0)
    exact = theory.merton(P, 1.0).to_numpy()
    scaled = pd.DataFrame(exact * rng.lognormal(0, 0.2, (30, len(P))), columns=P.index)
    first, second = (theory.fitted(law, P, scaled * k).to_numpy() for k in (1, 1 + 1e-15))
    assert second == pytest.approx(first, rel=1e-9, abs=0)
