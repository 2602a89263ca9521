"""The model's truth against what then happens, with no VAR between them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.linalg import inv, matrix_power

from credit_lib.papers.spread_variance.checks import economy, simulation
from credit_lib.papers.spread_variance.checks.truth import Truth
from credit_lib.papers.spread_variance.evidence.estimates import summaries
from credit_lib.papers.spread_variance.theory import var
from credit_lib.papers.spread_variance.theory.decomposition import ERROR, ESTIMATE, Decomposition
from credit_lib.papers.spread_variance.theory.measures import (
    LOSS,
    RETURN,
    RISK,
    SPREAD,
    STOCK_RETURN,
)

RHO = 0.992


def test_backward_steps_equal_the_mean_of_simulated_lives():
    rng, count, months, start = np.random.default_rng(0), 40_000, 48, (15, 12, 7)
    chains = (economy.MIGRATION, economy.MARKET_MOVES, economy.EXPOSURE_MOVES)
    state = [np.full(count, level) for level in start]
    alive = np.ones(count, dtype=bool)
    value, loss = np.zeros((2, count))
    for month in range(months):
        fails = alive & (rng.random(count) < economy.HAZARD[*state])
        recovery = rng.choice(economy.RECOVERIES, count)
        value += fails * recovery
        loss -= fails * RHO**month * np.log(recovery)
        alive &= ~fails
        falls = rng.random(count) < economy.FALL[*state]
        state = [
            (rng.random((count, 1)) > moves.cumsum(axis=1)[now, :-1]).sum(axis=1)
            for moves, now in zip(chains, state, strict=True)
        ]
        state[0] = np.where(falls, economy.DISTRESS, state[0])
    tables = (economy.payment_values(0 * economy.PREMIUM), economy.expected_losses(RHO))
    for table, draws in zip(tables, (value + alive, loss), strict=True):
        assert table[months, *start] == pytest.approx(draws.mean(), abs=3 * draws.std() / 200)


@pytest.fixture(scope="module")
def null(history, sample_of):
    frame = sample_of(simulation.raw_files(history, "all expected loss", RHO)).frame
    return var.fit_var(frame, var.basic_state(frame))


def test_the_pipeline_recovers_the_models_spreads_and_losses(history, null):
    loss, _, spread = Truth(history, null, RHO).raw.T
    assert np.abs(spread - loss).max() < 1e-12
    recovery = history.recovery[np.isfinite(history.recovery)].repeat(3)
    losses = null.frame[LOSS][null.frame["default"]]
    assert np.sort(losses) == pytest.approx(np.sort(-np.log(recovery)))


def test_no_premium_is_found_where_spreads_are_all_expected_loss(null):
    table = Decomposition(null, RHO).ratios()[:2]
    assert (abs(table[ESTIMATE] - [1, 0]) < 3 * table[ERROR]).all()


def test_true_expectations_are_unbiased_for_the_sums_that_follow(history, frame):
    fitted = var.fit_var(frame, var.basic_state(frame))
    truth = Truth(history, fitted, RHO).raw
    month = frame["month"].array.asi8
    flows = frame[[LOSS, RETURN]].fillna(0).mul(RHO**month, axis="index")
    later = (flows[::-1].groupby(frame["bond"]).cumsum() - flows).div(RHO ** (month + 1), axis=0)
    ends = (month + frame["months_left"] <= month.max()).to_numpy()[fitted.rows]
    firms = {"groups": history.locate(frame)[1][fitted.rows][ends] // 3}
    for k, name in enumerate([LOSS, RETURN]):
        realised = later[name].to_numpy()[fitted.rows][ends]
        fit = sm.OLS(realised, sm.add_constant(truth[ends, k])).fit(
            cov_type="cluster", cov_kwds=firms
        )
        assert 3 * fit.bse[1] < 1  # or a slope of zero would pass
        assert fit.params[1] == pytest.approx(1, abs=3 * fit.bse[1])


def test_stock_returns_load_on_exposure_as_the_truth_assumes(history, frame):
    month, place = history.locate(frame)
    once = (place % 3 == 0) & (month > 0)
    exposure = economy.EXPOSURE[history.state(month - 1, place)[2]]
    fit = sm.OLS(frame[STOCK_RETURN][once].to_numpy(), sm.add_constant(exposure[once])).fit()
    assert fit.params[1] == pytest.approx(simulation.STOCK_PREMIUM_SLOPE, abs=3 * fit.bse[1])
    next_level = economy.EXPOSURE_MOVES @ economy.EXPOSURE
    assert next_level == pytest.approx(economy.EXPOSURE_PERSISTENCE * economy.EXPOSURE)


def test_the_filters_remove_every_misprint_that_they_aim_at(frame):
    assert frame[SPREAD].between(0, np.log(5)).mean() > 0.9999
    assert frame[SPREAD].min() >= 0


def test_a_small_history_with_no_default_still_makes_a_sample(curves, sample_of):
    history = simulation.draw_history(curves, 30_000, 2)
    history = replace(history, recovery=np.nan * history.recovery)
    files = simulation.raw_files(history, "priced risk", RHO)
    assert not sample_of(files).frame[LOSS].any()


@pytest.mark.slow
def test_the_seed_fixes_the_files(curves):
    first, again, other = (
        simulation.raw_files(simulation.draw_history(curves, 30_000, seed), "priced risk", RHO)
        for seed in (1, 1, 3)
    )
    for name in first:
        pd.testing.assert_frame_equal(first[name], again[name])
    assert not first["bond_panel_2"].equals(other["bond_panel_2"])


def test_the_pipeline_agrees_with_a_few_lines_of_least_squares(history, frame):
    """Exact model prices, no files or filters, plain least squares and the paper's closed form."""
    price, matching = simulation.model_prices(history, "priced risk", RHO)
    recovery = history.recovery.repeat(3, axis=1)
    default = np.isfinite(recovery)
    price = np.where(default, recovery * matching, price)
    paid = history.coupon / 2 * (history.months_left % 6 == 0)
    growth = (price + paid * np.where(default, recovery, 1)) / (matching + paid)
    same = history.bond[1:] == history.bond[:-1]
    r = np.where(same, np.log(growth[1:] * matching[:-1] / price[:-1]), np.nan)
    s = np.where(same, np.where(default, 0, np.log(matching / price))[1:], np.nan)
    r, s = (values - np.nanmean(values, axis=1, keepdims=True) for values in (r, s))
    grade = np.digitize(np.where(default, 16, history.notch.repeat(3, axis=1))[1:], [7, 10, 13])
    state = np.stack([r, s, *(s * (grade == k) for k in (1, 2, 3))], axis=-1)
    pairs = same[:-1] & same[1:]
    x, left = state[:-1][pairs], history.months_left[1:-1][pairs]
    A, e = np.linalg.lstsq(x, state[1:][pairs])[0].T, np.eye(5)
    rows = np.array([-RHO * e[1] + e[1] @ inv(A) - e[0], e[0]]) @ A @ inv(e - RHO * A)
    sums = np.array([rows @ (e - matrix_power(RHO * A, months)) for months in range(361)])
    plain = np.einsum("nrk,nk->nr", sums[left], x).std(axis=0) / x[:, 1].std()

    frame = frame.drop(columns=RISK)
    fitted = var.fit_var(frame, var.basic_state(frame))
    table = Decomposition(fitted, RHO).ratios()[:2]
    assert (abs(table[ESTIMATE] - plain) < table[ERROR] / 2).all()


def test_the_target_is_unbiased_for_the_demeaned_sums_that_follow(history, frame):
    """Equation 14 by brute force. A defaulted bond earns nothing more, less the market's return."""
    fitted = var.fit_var(frame, var.basic_state(frame))
    month = frame["month"].array.asi8 - simulation.MONTHS[0].ordinal
    own = frame[RETURN].fillna(0) * RHO**month
    own = ((own[::-1].groupby(frame["bond"]).cumsum() - own) / RHO ** (month + 1)).to_numpy()
    market = frame[RETURN].groupby(month).mean().fillna(0).to_numpy()
    market = np.cumsum(market * RHO ** np.arange(len(market)))
    last = month + frame["months_left"].to_numpy()
    over_life = (market[last.clip(max=month.max())] - market[month]) / RHO ** (month + 1)
    ends = (last <= month.max())[fitted.rows]
    realised = (own - over_life)[fitted.rows][ends]
    truth = Truth(history, fitted, RHO)
    firms = {"groups": history.locate(frame)[1][fitted.rows][ends] // 3}

    def drift(planted):
        """The t-statistic of how the error grows with the bond's life, within months."""
        both = pd.DataFrame({"error": realised - planted[ends], "life": fitted.maturity[ends]})
        both -= both.groupby(fitted.months[ends]).transform("mean")
        fit = sm.OLS(both["error"], both["life"]).fit(cov_type="cluster", cov_kwds=firms)
        return fit.tvalues.item()

    assert abs(drift(truth.demeaned()[:, 1])) < 3 < abs(drift(truth.raw[:, 1]))


def test_the_state_sees_only_part_of_the_stocks_premium(history, frame):
    joint = var.fit_var(frame, var.basic_state(frame, var.JOINT_NEEDS))
    month, place = (index[joint.rows] for index in history.locate(frame))
    exposure = economy.EXPOSURE[history.state(month, place)[2]]
    seen = joint.x @ np.linalg.lstsq(joint.x, exposure)[0]
    assert 0.5 < seen.std() / exposure.std() < 0.75


def test_the_economy_resembles_table_i(frame):
    """Within three of the paper's standard errors, on a seed that it was not fitted to."""
    fitted = var.fit_var(frame, var.basic_state(frame))
    A = summaries.var_table(fitted)
    assert A.loc["Spread", "Spread"] == pytest.approx(97.76, abs=3 * 0.68)
    assert A.loc["Return", "Spread"] == pytest.approx(2.81, abs=3 * 0.67)
    assert A.loc["Return", "Spread × B-"] == pytest.approx(-2.23, abs=3 * 0.72)
    assert summaries.loss_regressions(fitted, RHO).loc["Loss", "R²"] > 0.02
    assert frame[SPREAD].groupby(frame["month"]).mean().std() == pytest.approx(0.044, rel=0.25)
