import subprocess
import sys
from functools import partial

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from linearmodels import PanelOLS
from numpy.testing import assert_allclose

from credit_lib.econometrics import panel_ols
from credit_lib.errors import InputError

X = ["a", "b", "flag"]


def make_panel(seed=0, firms=14, periods=30, keep=0.6):
    """An unbalanced, shuffled panel whose regressors are correlated with the effects."""
    rng = np.random.default_rng(seed)
    data = pd.MultiIndex.from_product([range(firms), range(periods)], names=["firm", "t"])
    data = data.to_frame(index=False).sample(frac=keep, random_state=seed)
    n = len(data)
    firm, shock = rng.normal(size=firms)[data.firm], rng.normal(size=periods).cumsum()[data.t]
    data = data.assign(
        a=rng.normal(size=n) + firm + shock,
        b=rng.normal(5, 2, n) - firm,
        flag=rng.random(n) < 0.3,
        desk=rng.integers(4, size=n),
        sector=data.firm % 3,
    )
    return data.assign(y=1 + data.a - 2 * data.b + firm + shock + rng.normal(size=n))


def dummy_design(data, effects):
    dummies = [pd.get_dummies(data[name], prefix=name, drop_first=True) for name in effects]
    return pd.concat([data[X].assign(const=1), *dummies], axis=1).astype(float)


def written_out(data, effects, lags):
    """Slopes, errors and residuals from full dummies and a weight for every pair of rows."""
    design = dummy_design(data, effects).to_numpy()
    solver = np.linalg.pinv(design, rcond=1e-10)
    params = solver @ data.y.to_numpy()
    resid = data.y.to_numpy() - design @ params
    t = data.t.to_numpy()
    weights = np.maximum(1 - abs(t[:, None] - t) / (lags + 1), 0)
    factor = len(data) / (len(data) - np.linalg.matrix_rank(design))
    cov = factor * (solver[:3] * resid) @ weights @ (solver[:3] * resid).T
    return params[:3], np.sqrt(cov.diagonal()), resid


def assert_written_out(data, effects, lags):
    fit = panel_ols(data, "y", X, time="t", effects=effects, lags=lags)
    params, bse, resid = written_out(data, effects, lags)
    assert_allclose(fit.params[X], params, rtol=1e-8)
    assert_allclose(fit.bse[X], bse, rtol=1e-8)
    assert_allclose(fit.resid, resid, atol=1e-9)


def test_case_solved_by_hand():
    # y = 1 + 2x leaves residuals (1, -1, -1, 1); the slope's scores are (-1, 1, -1, 1), X'X = 4.
    data = pd.DataFrame({"t": [1, 2, 3, 4], "x": [-1, -1, 1, 1], "y": [0, -2, 2, 4]})
    fit = panel_ols(data, "y", "x", time="t", lags=1)
    assert fit.params.to_dict() == pytest.approx({"const": 1, "x": 2})
    assert fit.cov.loc["x", "x"] == pytest.approx(4 / 2 * (4 + 2 * 0.5 * -3) / 16)
    assert (fit.rsquared, fit.rmse) == pytest.approx((0.8, 2**0.5))
    assert "4 rows, 1 lags" in repr(fit)


@given(
    seed=st.integers(0, 10_000),
    effects=st.lists(st.sampled_from(["firm", "t", "desk", "sector"]), unique=True),
    lags=st.integers(0, 40),
    gaps=st.sets(st.integers(0, 29), max_size=12),
)
def test_equals_the_formula_written_out(seed, effects, lags, gaps):
    data = make_panel(seed)
    assert_written_out(data[~data.t.isin(gaps)], effects, lags)


def test_panel_in_two_disconnected_parts():
    data = make_panel(keep=0.9)
    assert_written_out(data[(data.firm < 7) == (data.t < 15)], ["firm", "t"], 2)


def test_thinly_connected_panel():
    data = make_panel(firms=80, periods=80, keep=1)
    assert_written_out(data[(data.t - data.firm).between(0, 3)], ["firm", "t"], 2)


@pytest.mark.parametrize("effects", [[], ["firm"], ["firm", "t"]])
def test_equals_statsmodels(effects):
    data = make_panel().query("t != 7")
    model = sm.OLS(data.y, dummy_design(data, effects))
    options = {"time": data.t.to_numpy(), "maxlags": 3, "use_correction": "hac"}
    robust, plain = model.fit(cov_type="hac-groupsum", cov_kwds=options), model.fit()
    fit = panel_ols(data, "y", X, time="t", effects=effects, lags=3)
    names = X if effects else ["const", *X]
    assert_allclose(fit.params[names], plain.params[names], rtol=1e-9)
    assert_allclose(fit.cov.loc[names, names], robust.cov_params().loc[names, names], rtol=1e-8)
    assert_allclose(fit.plain_bse[names], plain.bse[names], rtol=1e-9)
    assert (fit.rsquared, fit.rmse**2) == pytest.approx((plain.rsquared, plain.scale))
    assert (fit.nobs, fit.df_resid, fit.periods) == (plain.nobs, plain.df_resid, 29)


@pytest.mark.parametrize("effects", [[], ["firm"], ["t"], ["firm", "t"]])
def test_equals_linearmodels_constant_included(effects):
    data = make_panel(firms=150, periods=60)
    indexed = data.assign(const=1).set_index(["firm", "t"]).sort_index().astype(float)
    switches = {"entity_effects": "firm" in effects, "time_effects": "t" in effects}
    model = PanelOLS(indexed.y, indexed[["const", *X]], **switches)
    peer = model.fit(cov_type="kernel", bandwidth=4)
    fit = panel_ols(data, "y", X, time="t", effects=effects, lags=4)
    assert_allclose(fit.params, peer.params, rtol=1e-8)
    assert_allclose(fit.bse, peer.std_errors, rtol=1e-8)
    assert fit.rsquared_within == pytest.approx(peer.rsquared)


def test_parts_add_up_to_the_outcome():
    data = make_panel()
    fit = panel_ols(data, "y", X, time="t", effects=["firm", "t"], lags=1)
    firm, time = data.firm.map(fit.effects["firm"]), data.t.map(fit.effects["t"])
    fitted = fit.params["const"] + data[X].astype(float) @ fit.params[X] + firm + time
    assert_allclose(fitted + fit.resid, data.y)
    assert_allclose([firm.mean(), time.mean()], 0, atol=1e-12)


@pytest.mark.parametrize("order", [["firm", "t"], ["t", "firm"]])
def test_row_order_is_irrelevant(order):
    data = make_panel()
    shuffled, ordered = (
        panel_ols(rows, "y", X, time="t", effects="firm", lags=3)
        for rows in (data, data.sort_values(order))
    )
    assert_allclose(shuffled.cov, ordered.cov, rtol=1e-9)
    pd.testing.assert_series_equal(shuffled.resid.sort_index(), ordered.resid.sort_index())


def test_periods_keep_their_gaps_and_dates_are_a_trading_calendar():
    data = make_panel().query("t not in [4, 5, 20]")
    data["month"] = pd.period_range("2001-01", periods=30, freq="M")[data.t]
    data["date"] = data.month.dt.to_timestamp()
    data["rank"] = data.t.rank(method="dense")
    bse = {t: panel_ols(data, "y", X, time=t, lags=3).bse for t in ["t", "month", "date", "rank"]}
    assert_allclose(bse["month"], bse["t"])
    assert_allclose(bse["date"], bse["rank"])
    assert not np.allclose(bse["t"], bse["rank"])


def test_categories_become_dummies_against_the_first_that_occurs():
    data = make_panel()
    grades = pd.Categorical.from_codes(data.desk + 1, ["Aaa", "Baa", "Aa", "B", "A"])
    data = data.assign(grade=grades, **{name: grades == name for name in ["Aa", "B", "A"]})
    options = {"time": "t", "effects": ["firm", "t"], "lags": 2}
    coded = panel_ols(data, "y", ["grade", "a"], **options)
    spelled = panel_ols(data, "y", ["Aa", "B", "A", "a"], **options)
    assert list(coded.params.index) == ["const", "grade[Aa]", "grade[B]", "grade[A]", "a"]
    assert_allclose(coded.params, spelled.params)
    assert_allclose(coded.bse, spelled.bse)


def test_threads_and_blocks_change_nothing(monkeypatch):
    data = make_panel().astype({"desk": "category"})
    fit = partial(panel_ols, data, "y", [*X, "desk"], time="t", effects=["firm", "t"], lags=2)
    whole = fit()
    monkeypatch.setattr("credit_lib.econometrics.threads._WORTH_THREADS", 0)
    monkeypatch.setattr("credit_lib.econometrics.panel._BLOCK_ROWS", 7)
    split = fit()
    assert_allclose(split.params, whole.params)
    assert_allclose(split.bse, whole.bse)
    assert_allclose(split.resid, whole.resid)


def test_incomplete_rows_are_left_out():
    data = make_panel().astype({"a": "Float64", "flag": "boolean", "firm": "str"})
    for row, name in enumerate(["y", "a", "flag", "firm", "t"]):
        data[name] = data[name].mask(np.arange(len(data)) == row)
    fit = panel_ols(data, "y", X, time="t", effects=["firm"], lags=2)
    params, bse, _ = written_out(make_panel().iloc[5:], ["firm"], 2)
    assert fit.resid.index.equals(data.index[5:])
    assert_allclose([fit.params[X], fit.bse[X]], [params, bse], rtol=1e-8)


def test_units_offsets_and_single_precision_cost_no_accuracy():
    data = make_panel().astype({"y": "float32"})
    odd = data.assign(a=data.a * 1e-9, b=data.b + 1e7)
    fit = panel_ols(odd, "y", X, time="t", effects=["firm", "t"], lags=2)
    params, bse, _ = written_out(data, ["firm", "t"], 2)
    assert_allclose([fit.params[X], fit.bse[X]], np.array([params, bse]) * [1e9, 1, 1], rtol=1e-6)


def test_effects_alone():
    data = make_panel()
    fit = panel_ols(data, "y", [], time="t", effects=["firm"], lags=0)
    assert_allclose(fit.params["const"] + fit.effects["firm"], data.groupby("firm").y.mean())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"regressors": ["a", "flag", "b", "total"]}, "each other.*: 'a', 'b', 'total'$"),
        ({"regressors": ["a", "sector"], "effects": ["t", "firm"]}, "or effects: 'sector'$"),
        ({"regressors": ["a", "tenth", "zero"]}, "or effects: 'tenth', 'zero'$"),
        ({"regressors": ["a", "a"]}, "'a' occurs twice"),
        ({"regressors": ["absent"]}, "no columns named 'absent'"),
        ({"regressors": ["text"]}, "'text' holds str"),
        ({"regressors": ["empty"]}, "no row"),
        ({"outcome": "infinite"}, "'infinite' holds an infinite"),
        ({"time": "text"}, "'text' must hold dates"),
        ({"time": "a"}, "'a' must hold dates"),
        ({"time": "zero"}, "two periods"),
        ({"effects": ["b"]}, "too few"),
        ({"lags": -1}, "lags must be"),
        ({"lags": 1.5}, "lags must be"),
    ],
)
def test_bad_input_is_named(change, message):
    data = make_panel().assign(tenth=0.1, zero=0, text="x", empty=np.nan, infinite=np.inf)
    data["total"] = data.a + 0.3 * data.b + 7
    with pytest.raises(InputError, match=message):
        panel_ols(data, **{"outcome": "y", "regressors": X, "time": "t", "lags": 1} | change)


def test_two_huge_effects_are_refused():
    data = pd.DataFrame({"y": 1.0, "t": range(10_001), "firm": range(10_001)})
    with pytest.raises(InputError, match="limit is 10,000"):
        panel_ols(data, "y", [], time="t", effects=["firm", "t"], lags=0)


def test_import_does_not_load_statsmodels():
    code = "import sys, credit_lib.econometrics; sys.exit('statsmodels' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
