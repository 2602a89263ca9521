"""The measures of `spreads`, worked out by QuantLib with none of our code."""

from typing import NamedTuple

import QuantLib as ql

from credit_lib.finance.spreads import SHIFT, Floats


class Measures(NamedTuple):
    """The yield compounds yearly and the spreads continuously. Durations are in years."""

    bond_yield: float
    z_spread: float
    z_duration: float
    oas: float
    oas_duration: float


def by_quantlib(
    price: float, curve: Floats, coupon: float, years: int, first_call: int, volatility: float
) -> Measures:
    """The plain bond's yield and Z-spread, and its OAS if it were callable at par."""
    today, clock = ql.Date(15, 1, 2019), ql.Thirty360(ql.Thirty360.BondBasis)
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = today
        dates = [today + ql.Period(year, ql.Years) for year in range(years + 1)]
        treasuries = ql.DiscountCurve(dates, list(curve[:: (len(curve) - 1) // years]), clock)
        handle = ql.YieldTermStructureHandle(treasuries)
        terms = (0, 100.0, ql.Schedule(dates), [coupon], clock, ql.Unadjusted, 100.0, today)
        plain, quote = ql.FixedRateBond(*terms), ql.BondPrice(100 * price, ql.BondPrice.Clean)
        smooth = (clock, ql.Continuous, ql.Annual)
        z = ql.BondFunctions.zSpread(plain, quote, treasuries, *smooth)
        around = [
            ql.BondFunctions.cleanPrice(plain, treasuries, z + shift, *smooth)
            for shift in (-SHIFT, SHIFT)
        ]
        par = ql.BondPrice(100, ql.BondPrice.Clean)
        calls = [ql.Callability(par, ql.Callability.Call, day) for day in dates[first_call:-1]]
        bond = ql.CallableFixedRateBond(*terms, ql.CallabilitySchedule(calls))
        ho_lee = ql.HullWhite(handle, 1e-6, volatility)  # With no pull towards a mean.
        bond.setPricingEngine(ql.TreeCallableFixedRateBondEngine(ho_lee, 12 * years))
        oas = bond.OAS(100 * price, handle, *smooth)
        return Measures(
            plain.bondYield(quote, clock, ql.Compounded, ql.Annual),
            z,
            (around[0] - around[1]) / (2 * SHIFT * 100 * price),
            oas,
            bond.effectiveDuration(oas, handle, *smooth, SHIFT),
        )
