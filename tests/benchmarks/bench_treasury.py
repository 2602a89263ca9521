"""Matching-Treasury prices against a QuantLib loop, which is timed on a sample and scaled up.

Both start from the same month-end par yields. The loop builds one QuantLib curve a month and one
bond a row; only the rows are timed and scaled, whereas our time includes the curves. An optional
argument replaces the 800,000 bond-months.
"""

import sys
from functools import partial

import numpy as np
import pandas as pd
from harness import agree, at_least, measure, show

from credit_lib import data
from credit_lib.finance import treasury

SAMPLE = 10_000


def make_panel(rows):
    rng = np.random.default_rng(0)
    par = data.embedded("treasury_curve").frame["1973-01":"2011-12"]
    months = par.index[rng.integers(0, len(par), rows)]
    due = (months + rng.integers(1, 361, rows)).to_timestamp()
    maturity = due + pd.to_timedelta(rng.choice([0, 14], rows), unit="D")
    return par, months, rng.integers(16, 113, rows) / 800, maturity


def price_ours(panel):
    par, months, coupon, maturity = panel
    days = treasury.days_to_maturity(months, maturity)
    frequency = np.full(len(days), 2)
    curves = treasury.zero_curves(par)
    return treasury.matching_treasury(curves, months, coupon, days, frequency).price[:SAMPLE]


def schedule(ql, start, end, month_ends):
    rule = (ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, month_ends)
    return ql.Schedule(start, end, ql.Period(ql.Semiannual), ql.NullCalendar(), *rule)


def quantlib_inputs(rows):
    """The sample's rows, each with its month's curve as QuantLib bootstraps it."""
    import QuantLib as ql

    par, months, coupon, maturity = make_panel(rows)
    clock, curves = ql.Thirty360(ql.Thirty360.German), {}
    for month, yields in par.iterrows():
        today = ql.Date.endOfMonth(ql.Date(1, month.month, month.year))
        ql.Settings.instance().evaluationDate = today
        spline = ql.CubicNaturalSpline(list(yields.dropna().index), list(yields.dropna()))
        helpers = []
        for n in range(1, 61):
            dates = schedule(
                ql, today, ql.Date.endOfMonth(today + ql.Period(6 * n, ql.Months)), True
            )
            quote = ql.QuoteHandle(ql.SimpleQuote(100))
            terms = (dates, [spline(n / 2, True)], clock, ql.Unadjusted)
            helpers.append(ql.FixedRateBondHelper(quote, 0, 100, *terms))
        nodes = ql.PiecewiseLogLinearDiscount(today, helpers, clock).nodes()
        curves[month] = today, ql.DiscountCurve(*zip(*nodes, strict=True), clock)
    sample = zip(months[:SAMPLE], coupon, maturity, strict=False)
    return [(*curves[month], float(c), ql.Date(d.day, d.month, d.year)) for month, c, d in sample]


def price_quantlib(sample):
    import QuantLib as ql

    clock, prices = ql.Thirty360(ql.Thirty360.German), []
    for today, curve, coupon, maturity in sample:
        bond = ql.FixedRateBond(
            0, 1.0, schedule(ql, today - 200, maturity, False), [coupon], clock, ql.Unadjusted
        )
        prices.append(ql.CashFlows.npv(bond.cashflows(), curve, False, today, today))
    return prices


def main(rows=800_000) -> bool:
    ours = measure(price_ours, setup=partial(make_panel, rows), repeats=3)
    loop = measure(price_quantlib, setup=partial(quantlib_inputs, rows), repeats=2)
    scaled = loop.scaled(rows / len(loop.value))
    show(
        f"Matching Treasuries, {rows:,} bond-months",
        {"ours": ours, "QuantLib loop, scaled": scaled},
    )
    same = agree("Prices per unit of face", ours.value, loop.value, atol=1e-8)
    return at_least("Speed", scaled.cpu_seconds / ours.cpu_seconds, 50) and same


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
