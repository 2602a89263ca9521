"""The whole pipeline on a small simulated economy."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from credit_lib.data.cds.layout import check_panel
from credit_lib.finance import cds, default_curves
from credit_lib.papers.cds_premia.checks import simulation, trials, truth
from credit_lib.papers.cds_premia.evidence.estimates import regressions, summaries
from credit_lib.papers.cds_premia.evidence.samples import firm_days, macro
from credit_lib.papers.cds_premia.theory import losses, ratings


@pytest.fixture(scope="module")
def run(make_economy, rates):
    economy = make_economy(firms=60, maturity_years=5, seed=1)
    kept = firm_days.build_sample(check_panel(economy.panel, "simulated"), 5)
    days = pd.DatetimeIndex(kept.rows["date"].unique()).sort_values()
    daily = macro.daily_macro(economy.series, economy.market, days)
    loss = losses.LossModel(kept.rows, daily, rates, 5).benchmark()
    model = regressions.Regressions(kept.rows, loss, daily, lags=8)
    population = truth.Population(model, economy.truth["log_cds"], kept.rows[[]], simulation.NOISE)
    return SimpleNamespace(**locals())


def test_the_filters_drop_exactly_the_spoilt_rows(run):
    fault = run.economy.truth["fault"]
    assert (fault.value_counts() > 0).all()
    assert run.kept.rows.index.equals(fault.index[fault.isna()])


def test_fitted_curves_find_the_true_expected_loss(run):
    miss = run.loss / run.economy.truth["loss_bp"][run.loss.index] - 1
    assert miss.abs().median() < 0.02


def test_the_counts_and_quotes_of_tables_i_and_ii_equal_their_truth(run):
    rows = run.kept.rows
    counts = summaries.firm_counts(rows)[["NR", "All"]]
    assert counts.to_dict() == run.economy.firm_counts.to_dict()
    ours = summaries.group_medians(losses.BP * rows[["cds"]], rows)
    for part, true in trials.quote_medians(run.economy).items():
        assert ours[part].loc["cds"].to_dict() == true.loc["CDS"].to_dict()


@pytest.mark.parametrize(("error", "recovered"), [(1.0, True), (1.1, False), (0.9, False)])
def test_a_tenth_too_much_or_too_little_loss_misses_the_truth_in_every_rating(
    run, error, recovered
):
    rows = run.kept.rows
    splits = (
        summaries.decompose(losses.BP * rows["cds"], error * run.loss),
        trials.split(run.economy, rows),
    )
    ours, true = (
        summaries.group_medians(split[["ExpL", "Prem/ExpL"]], rows)["By rating"].loc[:, :"B"]
        for split in splits
    )
    near = (ours - true).abs() <= trials.loss_tolerance(true)
    assert set(near.to_numpy().ravel()) == {recovered}


def test_pricing_each_rating_once_a_day_equals_pricing_every_row(run, rates):
    rows = run.kept.rows.iloc[::7]
    found = losses.LossModel(rows, run.daily, rates, 5).alternatives()[0]["Ratings"]
    short, day = rates.loc[:, :5], run.daily.loc[rows["date"]]
    curve = default_curves.interpolated_curve(
        ratings.look_up(short, rows["rating"]), list(short), 5
    )
    discount = cds.discount_factors(day["rate_1y"], day["rate_5y"], cds.payment_times(5))
    each = cds.expected_loss_rate(curve, 1 - rows[["recovery"]].to_numpy(), discount)
    np.testing.assert_allclose(found, losses.BP * each)


def test_without_noise_specification_ix_gives_back_what_was_planted(run, printed):
    true = run.economy.truth.loc[run.loss.index]
    model = regressions.Regressions(run.kept.rows, true["loss_bp"], run.daily, lags=8)
    population = truth.Population(model, true["log_cds"], true[[]], simulation.NOISE)
    found = population.project("IX")["truth"]
    planted = printed("Table VII")["IX / coef."].drop(["R²", "RMSE"]).to_dict()
    planted |= {f"rating[{k}]": effect for k, effect in simulation.RATING_EFFECTS.items()}
    planted |= {f"sector[{k}]": effect for k, effect in simulation.SECTOR_EFFECTS.items()}
    assert len(found) > 35
    assert found.to_dict() == pytest.approx({k: planted.get(k, 0) for k in found.index}, abs=0.005)


@pytest.mark.parametrize("name", regressions.SPECIFICATIONS)
def test_each_specification_recovers_its_truth(run, name):
    true = run.population.project(name)
    estimate = run.model.fit(name)[name].params.rename({"const": "Constant"})[true.index]
    assert ((estimate - true["truth"]).abs() < 4 * true["sd"]).all()


def test_the_bound_on_the_standard_deviation_is_nearly_tight(run):
    design, rng = run.model.design, np.random.default_rng(0)
    x = design["log(ExpL)"].to_numpy() - design["log(ExpL)"].mean()
    day = pd.factorize(design["date"], sort=True)[0]
    deviation = np.std([x @ simulation.NOISE.draw(day, rng) / (x @ x) for _ in range(150)])
    assert deviation == pytest.approx(run.population.project("I").loc["log(ExpL)", "sd"], rel=0.2)


def test_specification_iv_equals_statsmodels_with_explicit_dummies(run):
    design = run.model.design
    groups = pd.get_dummies(design[["rating", "sector"]], dtype=float)
    x = design[["log(ExpL)", "log(IV)", "log(smirk)"]].assign(const=1.0)
    x = x.join(groups.drop(columns=["rating_Baa2", "sector_Consumer goods"]))
    theirs, ours = sm.OLS(design[regressions.LOG_RATIO], x).fit(), run.model.fit("IV")["IV"]
    assert ours.params[x.columns[:4]].tolist() == pytest.approx(theirs.params.iloc[:4].tolist())
    multiplier = run.model.multipliers(ours, "sector")["Utilities"]
    assert np.log(multiplier) == pytest.approx(theirs.params["sector_Utilities"])


def test_log_cds_as_the_outcome_adds_one_to_the_slope(run):
    ratio, level = run.model.fit("IX")["IX"], run.model.refit("IX", loss_bp=run.loss)["IX"]
    assert level.params["log(ExpL)"] == pytest.approx(ratio.params["log(ExpL)"] + 1)
    assert level.rmse == pytest.approx(ratio.rmse)


@pytest.mark.parametrize(
    ("column", "left", "needed"),
    [
        ("refined", "I I(F) I(FM)", "rating"),
        ("iv_otm", "I I(F) I(FM) II", "iv_otm"),
        ("sector", "I I(F) I(FM) II III", "sector"),
        ("cds_notional", "I I(F) I(FM) II III IV V VI VII", "cds_market.csv"),
    ],
)
def test_a_missing_column_switches_off_only_what_needs_it(run, column, left, needed):
    rows, daily = (
        frame.assign(**{column: frame[column].where(pd.Series(False, frame.index))})
        if column in frame
        else frame
        for frame in (run.kept.rows.iloc[::10], run.daily)
    )
    model = regressions.Regressions(rows, run.loss[rows.index], daily, lags=8)
    assert list(model.fit(*regressions.SPECIFICATIONS)) == left.split()
    assert needed in model.skipped["IX"]


def test_only_driscoll_kraay_with_enough_lags_comes_near_nominal_coverage(run):
    design = run.model.design.query("firm < 4")
    rng = np.random.default_rng(0)
    found = truth.coverage(design, ["Trsy rate"], simulation.NOISE, lags=[0, 63], draws=60, rng=rng)
    plain, no_lags, many_lags = found["Trsy rate"]
    assert plain <= no_lags < 60 and many_lags > 80


def test_the_seed_fixes_the_economy(make_economy):
    first, again, other = (make_economy(firms=5, maturity_years=10, seed=s) for s in (3, 3, 4))
    assert first.panel.equals(again.panel) and not first.panel.equals(other.panel)
