"""Builds the curve, the model and an annual payer Bermudan, and prices it by finite differences."""
import json
import math
import sys

import QuantLib as ql

from timing import report

data = json.load(sys.stdin)
params = data["params"]
# With 30/360 and no holidays every year is exactly 1, as on an undated curve.
TODAY, CALENDAR, YEARS = ql.Date(15, 1, 2026), ql.NullCalendar(), ql.Thirty360(ql.Thirty360.BondBasis)
ql.Settings.instance().evaluationDate = TODAY


def after(years):
    return TODAY + ql.Period(years, ql.Years)


def price(shift):
    discounts = [math.exp(-(zero + shift) * years) for zero, years in zip(data["zeros"], data["years"])]
    curve = ql.YieldTermStructureHandle(ql.DiscountCurve([TODAY, *map(after, data["years"])], [1.0, *discounts], YEARS))
    fixed, floating = (
        ql.Schedule(after(data["expiry"]), after(data["expiry"] + data["tenor"]), ql.Period(months, ql.Months),
                    CALENDAR, ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
        for months in (12, 6)
    )
    index = ql.IborIndex("6M", ql.Period(6, ql.Months), 0, ql.EURCurrency(), CALENDAR, ql.Unadjusted, False, YEARS, curve)
    swap = ql.VanillaSwap(ql.Swap.Payer, 1.0, fixed, data["strike"] + shift, YEARS, floating, index, 0.0, YEARS)
    swaption = ql.Swaption(swap, ql.BermudanExercise(list(fixed)[:-1]))
    a, sigma = params["a"], params["sigma"] + shift
    if "eta" in params:
        engine = ql.FdG2SwaptionEngine(ql.G2(curve, a, sigma, params["b"], params["eta"], params["rho"]))
    else:
        engine = ql.FdHullWhiteSwaptionEngine(ql.HullWhite(curve, a, sigma), 200, 200)
    swaption.setPricingEngine(engine)
    return [swaption.NPV()]


report(price)
