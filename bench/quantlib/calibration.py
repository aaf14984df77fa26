"""Calibrates G2++ to at-the-money swaptions from QuantLib's default start, and gives the RMSE in normal volatility."""
import json
import math
import sys

import QuantLib as ql

from timing import report

data = json.load(sys.stdin)
today = ql.DateParser.parseISO(data["today"])
ql.Settings.instance().evaluationDate = today
TIME, FIXED = ql.Actual365Fixed(), ql.Thirty360(ql.Thirty360.BondBasis)
dates = [today] + [ql.Date(serial) for serial in data["pillars"]]
times = [TIME.yearFraction(today, date) for date in dates[1:]]


def calibrate(shift):
    discounts = [1.0] + [math.exp(-(zero + shift) * time) for zero, time in zip(data["zeros"], times)]
    curve = ql.YieldTermStructureHandle(ql.DiscountCurve(dates, discounts, TIME))
    index, model = ql.Euribor6M(curve), ql.G2(curve)
    engine = ql.G2SwaptionEngine(model, 6.0, 16)
    vols = [vol + shift for _, _, vol in data["quotes"]]
    helpers = [
        ql.SwaptionHelper(ql.Period(expiry, ql.Years), ql.Period(tenor, ql.Years), ql.QuoteHandle(ql.SimpleQuote(vol)),
                          index, ql.Period(1, ql.Years), FIXED, ql.Actual360(), curve,
                          ql.BlackCalibrationHelper.RelativePriceError, ql.nullDouble(), 1.0, ql.Normal)
        for (expiry, tenor, _), vol in zip(data["quotes"], vols)
    ]
    for helper in helpers:
        helper.setPricingEngine(engine)
    # At the money a price is proportional to its normal volatility, so these weights give errors in volatility.
    weights = [(vol / 0.01) ** 2 for vol in vols]
    model.calibrate(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(1000, 100, 1e-8, 1e-8, 1e-8), ql.NoConstraint(), weights)
    return [math.sqrt(sum((helper.calibrationError() * vol) ** 2 for helper, vol in zip(helpers, vols)) / len(vols))]


report(calibrate)
