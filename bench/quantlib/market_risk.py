"""Revalues a book in one scenario after another. The trades are built once, on a curve that is then relinked.

It does less than Numeraire: volatilities are at the money, and a Bermudan's model has one sigma, fitted to its
co-terminal swaptions, where ours has one for each exercise date.
"""
import json
import math
import sys

import QuantLib as ql

from timing import report

data = json.load(sys.stdin)
# With 30/360 and no holidays every month is exactly 1/12, as on an undated curve.
TODAY, CALENDAR, YEARS = ql.Date(15, 1, 2026), ql.NullCalendar(), ql.Thirty360(ql.Thirty360.BondBasis)
ql.Settings.instance().evaluationDate = TODAY
curve = ql.RelinkableYieldTermStructureHandle()
index = ql.IborIndex("6M", ql.Period(6, ql.Months), 0, ql.EURCurrency(), CALENDAR, ql.Unadjusted, False, YEARS, curve)


def months(years):
    return ql.Period(round(12 * years), ql.Months)


def move_curve(shift):
    discounts = [math.exp(-(zero + shift) * years) for zero, years in zip(data["zeros"], data["years"])]
    dates = [TODAY + months(years) for years in data["years"]]
    curve.linkTo(ql.DiscountCurve([TODAY, *dates], [1.0, *discounts], YEARS))


def swap_of(side, start, tenor, strike):
    fixed, floating = (
        ql.Schedule(TODAY + months(start), TODAY + months(start + tenor), ql.Period(step, ql.Months), CALENDAR,
                    ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
        for step in (12, 6)
    )
    kind = ql.Swap.Payer if side == "payer" else ql.Swap.Receiver
    return ql.VanillaSwap(kind, 1.0, fixed, strike, YEARS, floating, index, 0.0, YEARS), list(fixed)


def build(kind, side, start, tenor, strike, vol):
    """A function that gives the trade's value on the linked curve."""
    swap, dates = swap_of(side, start, tenor, strike)
    quote = ql.QuoteHandle(ql.SimpleQuote(vol))
    if kind == "swap":
        swap.setPricingEngine(ql.DiscountingSwapEngine(curve))
        return swap.NPV
    if kind == "swaption":
        swaption = ql.Swaption(swap, ql.EuropeanExercise(dates[0]))
        swaption.setPricingEngine(ql.BachelierSwaptionEngine(curve, quote, YEARS))
        return swaption.NPV
    model = ql.HullWhite(curve, 0.01, vol)
    helpers = [
        ql.SwaptionHelper(months(start + i), months(tenor - i), quote, index, months(1), YEARS, YEARS, curve,
                          ql.BlackCalibrationHelper.RelativePriceError, strike, 1.0, ql.Normal)
        for i in range(tenor)
    ]
    for helper in helpers:
        helper.setPricingEngine(ql.JamshidianSwaptionEngine(model))
    bermudan = ql.Swaption(swap, ql.BermudanExercise(dates[:-1]))
    bermudan.setPricingEngine(ql.FdHullWhiteSwaptionEngine(model, 200, 200))

    def value():
        model.calibrate(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(100, 10, 1e-8, 1e-8, 1e-8),
                        ql.NoConstraint(), [], [True, False])
        return bermudan.NPV()

    return value


move_curve(0.0)
book = [(kind, notional, build(kind, side, *terms)) for _, kind, side, notional, *terms in data["trades"]]


def revalue(shift):
    move_curve(shift)
    values = [(kind, notional * value()) for kind, notional, value in book]
    return [sum(value for kind, value in values if kind == "swap")]


report(revalue)
