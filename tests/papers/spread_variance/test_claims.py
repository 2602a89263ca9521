"""The claims' tests, on made-up indices and panels whose answer is known."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from credit_lib import data
from credit_lib.data.bonds.layout import checked
from credit_lib.data.bonds.merge import merge
from credit_lib.econometrics import variants
from credit_lib.errors import InputError
from credit_lib.papers.spread_variance.checks import simulation
from credit_lib.papers.spread_variance.display import sentences
from credit_lib.papers.spread_variance.evidence import claims, samples
from credit_lib.papers.spread_variance.evidence.estimates import forecasts, method, portfolios
from credit_lib.report.claims import variants_of, weigh
from credit_lib.spec import load_paper

CLAIMS = load_paper("spread_variance").claims


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    monkeypatch.setattr(portfolios, "_DRAWS", 60)
    monkeypatch.setattr(variants, "DRAWS", 60)


def finding(name, variants, placebo):
    return weigh("", CLAIMS[name], variants_of(variants), variants_of(placebo), "proxy")


def indices(lost, months=360, duration=5.0):
    """Seven indices that each lose their share `lost` of the spread as it accrues."""
    rng = np.random.default_rng(0)
    moves = np.zeros((months, 7))
    for t in range(1, months):
        moves[t] = 0.9 * moves[t - 1] + 0.02 * rng.standard_normal(7)
    spread = np.array([0.5, 1, 1.5, 2, 3.5, 5.5, 11]) / 100 * np.exp(moves)
    y = spread + 0.04 + 0.002 * rng.standard_normal((months, 1))
    loss = lost * spread[:-1] / 12 + 1e-4 * rng.standard_normal((months - 1, 7))
    total = y[:-1] / 12 - duration * np.diff(y, axis=0) - loss
    level = 100 * np.exp(np.vstack([np.zeros(7), total.cumsum(axis=0)]))
    names = [f"{kind}_{r}" for kind in ("yield", "spread", "level") for r in portfolios.RATINGS]
    return pd.DataFrame(
        np.hstack([y, spread, level]), pd.period_range("1995-01", periods=months, freq="M"), names
    )


@pytest.mark.parametrize("lost", [0.0, 0.6, 1.0])
def test_the_indices_give_back_the_share_that_is_lost(lost):
    found = portfolios.study(indices(lost), seed=0)
    assert found["means"]["Duration"].tolist() == pytest.approx([5] * 7, rel=0.01)
    means = found["means"]
    assert (means["Loss"] / means["Spread"]).tolist() == pytest.approx([lost] * 7, abs=0.04)
    assert found["ratios"].loc["All ratings", "ρ"] == pytest.approx(1 - 1 / 60, abs=0.001)
    assert found[claims.RETURNS]["estimate"].iloc[0] == pytest.approx(1 - lost, abs=0.05)
    half = finding(claims.HALF, found[claims.HALF], found[f"{claims.HALF}, placebo"])
    assert half.rows[0][-1] == (lost == 0.6)
    for name, false in {claims.RETURNS: 0, claims.RATINGS: 0, claims.MARKET: 0.5}.items():
        assert found[f"{name}, placebo"]["estimate"].median() == pytest.approx(false, abs=0.1)


def test_a_gap_between_the_grades_is_found_with_its_sign():
    found = portfolios.study(indices(np.repeat([0.1, 0.8], [4, 3])), seed=0)
    assert found[claims.RATINGS]["estimate"].iloc[0] == pytest.approx(0.7, abs=0.1)


def test_the_later_estimates_ignore_the_years_before_them():
    losing, earning = indices(0.9), indices(0.2)
    levels = losing.filter(like="level").pct_change()
    levels.loc["2012":] = earning.filter(like="level").pct_change().loc["2012":]
    losing[levels.columns] = (1 + levels.fillna(0)).cumprod()
    found = {k: t.loc[claims.RETURNS, "estimate"] for k, t in portfolios.later(losing).items()}
    assert found["from 2012"] == pytest.approx(0.8, abs=0.05)
    assert found["from 1998-04"] == pytest.approx(0.45, abs=0.1)


def test_the_var_on_the_page_is_least_squares():
    X = np.random.default_rng(0).standard_normal((30, 4, 2))
    fit = sm.OLS(X[1:].reshape(-1, 2), X[:-1].reshape(-1, 2)).fit()
    assert portfolios.var_matrix(X) == pytest.approx(fit.params.T)


def test_indices_that_are_short_or_lack_a_rating_are_refused():
    whole = indices(0.5, months=100)
    assert not portfolios.shortfall(whole)
    assert "they have 50" in portfolios.shortfall(whole.drop(whole.index[50]))
    with pytest.raises(InputError, match="they have 0"):
        portfolios.study(whole.drop(columns="level_CCC"), seed=0)


def test_the_ice_indices_give_the_ratios_found_apart_from_this_code(real_data, monkeypatch):
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(real_data))
    found = portfolios.study(data.load("ice_ratings").frame, seed=0)
    # Those were found with an unknown rho, so they need only lie between our two, or close by.
    apart = np.array([[0.44, 0.56], [0.03, 0.98], [0.75, 0.26]])
    ours = [
        found[key][["Loss", "Return"]][:3] for key in ("ratios", "ratios by duration, remainder")
    ]
    assert apart.clip(np.min(ours, axis=0), np.max(ours, axis=0)) == pytest.approx(apart, abs=0.04)


def test_the_words_say_where_estimates_lean_and_how_many_draws_do_as_well():
    claim = claims.RETURNS
    variants = claims.intervals([(0.3, 0.1), (0.1, 0.1), (-0.1, 0.1)])
    assert "estimates lean his way: 2 of 3" in sentences.leaning(claim, variants)
    assert "do not lean" in sentences.leaning(claim, variants[::-1])
    for passing in (50, 108):
        # The first three pass with a smaller estimate than ours, but a larger t.
        draws = [(0.2, 0.05)] * 3 + [(0.5, 0.2)] * (passing - 3) + [(0, 0.1)] * (1000 - passing)
        placebo = claims.intervals(draws)
        words = sentences.in_words(claim, variants, placebo, 1, passing / 1000)
        assert "Of all 1000, 3 lie as many standard errors above 0 " in words
        assert "limit" not in words


def test_hedging_removes_a_lead_that_is_only_interest_rate_risk():
    par = data.embedded("treasury_curve").frame.loc["1982":"2011"]
    treasury = forecasts.par_bond_return(par[10.0], 10) - par[0.5].shift() / 12
    noise = 0.001 * np.random.default_rng(0).standard_normal((len(par), 10))
    ten = pd.DataFrame(np.outer(treasury, np.arange(10) / 9) + noise, par.index)
    found = forecasts.decile_study(ten, par, seed=0)
    assert found["variants"].loc["Tenth less first", "low"] > 0
    assert found["variants"].loc["Hedged with Treasuries", "low"] < 0
    assert abs(found["variants"].loc["Hedged with Treasuries", "estimate"]) < 0.02


def study_of(history, curves, pricing, matrix=False):
    raw = simulation.raw_files(history, pricing, 0.992)
    panel = raw["bond_panel_2"] = raw["bond_panel_2"].drop(columns="share_price")
    if matrix:  # Trades too: a bond that changes its kind of price loses months in both samples.
        modelled = panel.loc[panel["coupon"] > 0.1, "bond"].unique()
        raw = {name: file.assign(matrix=file["bond"].isin(modelled)) for name, file in raw.items()}
    files = [checked(*item) for item in raw.items()]
    return method.on_panel(files, merge, curves, 0.992, seed=0)


@pytest.mark.slow
def test_a_priced_panel_bears_out_what_was_planted_and_not_the_anomaly(history, curves):
    study = study_of(history, curves, "priced risk", matrix=True)
    found = {name: finding(name, *both) for name, both in study.evidence.items()}
    for name in (claims.RETURNS, claims.RATINGS, claims.MARKET):
        assert found[name].verdict == "holds", name
    distress = found[claims.DISTRESS]
    assert distress.verdict in ("fails", "unclear") and distress.low > distress.paper
    typical = {name: draws["estimate"].median() for name, (_, draws) in study.evidence.items()}
    assert [typical[claims.RETURNS], typical[claims.RATINGS]] == pytest.approx([0, 0], abs=0.06)
    assert 0.5 < typical[claims.MARKET] < 0.65  # One short history is biased towards return.
    halves = study.evidence[claims.HALF][1].groupby("boundary")["estimate"].median()
    assert halves.tolist() == pytest.approx([0.25, 0.75], abs=0.03)

    rows = study.record["samples"].eval("`Bond-months` - Defaults")
    assert rows[samples.QUOTES] + rows[samples.MATRIX] == rows[samples.MAIN]
    assert rows[samples.QUOTES] > rows[samples.MATRIX]  # Most coupons are under 10%.
    votes = study.evidence[claims.RETURNS][0]["vote"]
    assert votes[samples.NO_SAFE_MATRIX] == 0
    assert samples.MATRIX not in votes  # It has too few defaults.
    assert votes[[samples.MAIN, "ρ of 0.991", "ρ of 0.993"]].sum() == votes[samples.QUOTES] == 1

    annual, monthly = (
        claims.Test(claims.DISTRESS, study.record, 0.992, rho_eq).variants()["estimate"].iloc[0]
        for rho_eq in (0.967, 0.99)
    )
    assert annual == distress.estimate != pytest.approx(monthly, rel=0.1)


@pytest.mark.slow
def test_a_panel_with_no_premium_bears_out_none(history, curves):
    evidence = study_of(history, curves, "all expected loss").evidence
    for name in (claims.RETURNS, claims.HALF, claims.RATINGS, claims.MARKET):
        assert finding(name, *evidence[name]).verdict not in ("holds", "leans"), name
