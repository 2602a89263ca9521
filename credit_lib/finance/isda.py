"""A quoted CDS spread as a price, by QuantLib's engine for the ISDA CDS Standard Model."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date

import QuantLib as ql

from credit_lib.errors import InputError

_CALENDAR = ql.WeekendsOnly()
_MAX_SPREAD = 0.5


def discount_curve(today: date, rates: Mapping[str, float]) -> ql.YieldTermStructureHandle:
    """The model's dollar curve from deposit rates (to "1Y") and swap rates, in decimals."""
    with _valued_on(today) as day:
        helpers = [_rate_helper(ql.Period(tenor), rate) for tenor, rate in rates.items()]
        fitted = ql.PiecewiseFlatForward(day, helpers, ql.Actual365Fixed())
        dates = fitted.dates()
        discounts = [fitted.discount(node) for node in dates]
    curve = ql.DiscountCurve(dates, discounts, ql.Actual365Fixed())
    curve.enableExtrapolation()
    return ql.YieldTermStructureHandle(curve)


def flat_curve(today: date, rate: float) -> ql.YieldTermStructureHandle:
    """A discount curve at one continuously compounded rate."""
    curve = ql.FlatForward(ql.Date.from_date(today), rate, ql.Actual365Fixed())
    return ql.YieldTermStructureHandle(curve)


def clean_price(
    today: date,
    maturity: date,
    spread: float,
    coupon: float,
    curve: ql.YieldTermStructureHandle,
    recovery: float = 0.4,
) -> float:
    """One less the upfront fee that the protection buyer pays, per unit of notional.

    The flat hazard rate is the one at which a contract paying `spread` is worth nothing; the
    contract paying `coupon` is valued at that rate. All three rates are decimals.
    """
    if not 0 < spread < _MAX_SPREAD:
        raise InputError(f"a CDS spread must be a decimal in (0, {_MAX_SPREAD}); got {spread:g}")
    if not 0 <= recovery < 1:
        raise InputError(f"recovery must be a decimal in [0, 1); got {recovery:g}")
    if today.weekday() > 4:
        raise InputError(f"a CDS is priced on a weekday; got {today}")
    if maturity <= today:
        raise InputError(f"a CDS priced on {today} cannot mature on {maturity}")
    with _valued_on(today) as day:
        end, basis = ql.Date.from_date(maturity), ql.Actual365Fixed()
        hazard = _contract(day, end, spread).impliedHazardRate(
            0.0, curve, basis, recovery, 1e-12, ql.CreditDefaultSwap.ISDA
        )
        survival = ql.FlatHazardRate(day, ql.makeQuoteHandle(hazard), basis)
        handle = ql.DefaultProbabilityTermStructureHandle(survival)
        contract = _contract(day, end, coupon)
        contract.setPricingEngine(ql.IsdaCdsEngine(handle, recovery, curve))
        return 1 - float(contract.fairUpfront())


@contextmanager
def _valued_on(today: date) -> Iterator[ql.Date]:
    """Set QuantLib's global valuation date, and put it back afterwards."""
    settings = ql.Settings.instance()
    before, settings.evaluationDate = settings.evaluationDate, ql.Date.from_date(today)
    try:
        yield settings.evaluationDate
    finally:
        settings.evaluationDate = before


def _rate_helper(tenor: ql.Period, rate: float) -> ql.RateHelper:
    following, actual = ql.ModifiedFollowing, ql.Actual360()
    if tenor <= ql.Period("1Y"):
        return ql.DepositRateHelper(rate, tenor, 2, _CALENDAR, following, False, actual)
    floating = ql.IborIndex(
        "ISDA", ql.Period("3M"), 2, ql.USDCurrency(), _CALENDAR, following, False, actual
    )
    fixed = ql.Thirty360(ql.Thirty360.BondBasis)
    return ql.SwapRateHelper(rate, tenor, _CALENDAR, ql.Semiannual, following, fixed, floating)


def _contract(today: ql.Date, maturity: ql.Date, coupon: float) -> ql.CreditDefaultSwap:
    """A standard contract: quarterly coupons, cover from tomorrow, cash settled in three days."""
    schedule = ql.Schedule(
        today,
        maturity,
        ql.Period("3M"),
        _CALENDAR,
        ql.Following,
        ql.Unadjusted,
        ql.DateGeneration.CDS,
        False,
    )
    return ql.CreditDefaultSwap(
        ql.Protection.Buyer,
        1.0,
        0.0,
        coupon,
        schedule,
        ql.Following,
        ql.Actual360(),
        True,  # Accrued premium is paid on default,
        True,  # and so is the protection.
        today + 1,
        _CALENDAR.advance(today, 3, ql.Days),
        ql.FaceValueClaim(),
        ql.Actual360(True),
        True,  # The premium accrued before the trade is rebated.
        today,
    )
