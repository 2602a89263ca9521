"""`panel_ols` against linearmodels and pyfixest, and against itself on ten times the rows.

The panel is unbalanced: firm-days of 505 firms over 168 months, sorted by firm and day, with
45 dense regressors, firm and month effects, and Driscoll-Kraay errors over days. An optional
argument replaces the 1,000,000 rows.
"""

import sys
from functools import partial
from importlib.util import find_spec

import numpy as np
import pandas as pd
from harness import agree, at_least, at_most, measure, show

REGRESSORS = [f"x{i}" for i in range(45)]
MONTHS, DAYS_A_MONTH, LAGS = 168, 21, 21


def make_panel(rows):
    rng = np.random.default_rng(0)
    firms, days = max(2, rows * 505 // 1_000_000), MONTHS * DAYS_A_MONTH
    firm, day = np.divmod(np.sort(rng.choice(firms * days, rows, replace=False)), days)
    month = day // DAYS_A_MONTH
    effects = rng.normal(size=firms)[firm] + rng.normal(size=MONTHS)[month]
    columns = {name: rng.normal(size=rows) + rng.normal() * effects for name in REGRESSORS}
    y = sum(columns.values()) + effects + rng.normal(size=days)[day] + rng.normal(size=rows)
    return pd.DataFrame({**columns, "y": y, "firm": firm, "day": day, "month": month}, copy=False)


def fit_ours(data):
    from credit_lib.econometrics import panel_ols

    fit = panel_ols(data, "y", REGRESSORS, time="day", effects=["firm", "month"], lags=LAGS)
    # The last item is the small-sample factor, which pyfixest is asked to leave out.
    return fit.params[REGRESSORS], fit.bse[REGRESSORS], fit.nobs / fit.df_resid


def fit_linearmodels(data):
    from linearmodels import PanelOLS

    data = data.set_index(["firm", "day"])
    model = PanelOLS(data.y, data[REGRESSORS], entity_effects=True, other_effects=data.month)
    fit = model.fit(cov_type="kernel", bandwidth=LAGS)
    return fit.params, fit.std_errors


def fit_pyfixest(data):
    import pyfixest

    fit = pyfixest.feols(
        f"y ~ {' + '.join(REGRESSORS)} | firm + month",
        data,
        vcov="DK",
        vcov_kwargs={"time_id": "day", "panel_id": "firm", "lag": LAGS},
        ssc=pyfixest.ssc(k_adj=False, G_adj=False),
    )
    return fit.coef()[REGRESSORS], fit.se()[REGRESSORS]


def warm_up(fit, rows):
    """Make the panel after a small fit, so that no import or compilation is timed."""
    fit(make_panel(20_000))
    return make_panel(rows)


def measure_ours(rows):
    return measure(fit_ours, setup=partial(warm_up, fit_ours, rows), repeats=3)


def beats(ours, rows, name, fit, *, speed, factor, repeats):
    if not find_spec(name):
        print(f"\n  MISS  {name} is not installed, so nothing was compared with it")
        return False
    peer = measure(fit, setup=partial(warm_up, fit, rows), repeats=repeats)
    show(f"Panel regression on {rows:,} rows, against {name}", {"panel_ols": ours, name: peer})
    checks = [
        agree("slopes", ours.value[0], peer.value[0], rtol=1e-6),
        agree("standard errors", ours.value[1], peer.value[1] * factor**0.5, rtol=1e-6),
        at_least("speed", peer.seconds / ours.seconds, speed),
        at_most("memory", ours.peak_mib / peer.peak_mib, 0.5),
    ]
    return all(checks)


def scales(ours, rows):
    large = measure_ours(10 * rows)
    show("Panel regression, ten times the firms", {f"{rows:,}": ours, f"{10 * rows:,}": large})
    checks = [
        at_most("time", large.seconds / ours.seconds, 12),
        at_most("memory", large.peak_mib / ours.peak_mib, 12),
    ]
    return all(checks)


def main(rows=1_000_000) -> bool:
    ours = measure_ours(rows)
    checks = [
        beats(ours, rows, "linearmodels", fit_linearmodels, speed=25, factor=1, repeats=1),
        beats(ours, rows, "pyfixest", fit_pyfixest, speed=10, factor=ours.value[2], repeats=3),
        scales(ours, rows),
    ]
    return all(checks)


if __name__ == "__main__":
    sys.exit(0 if main(*map(int, sys.argv[1:])) else 1)
