"""Builds the curve and the swaption from plain numbers, as a worksheet function must, and prices it."""
import json
import math
import sys

import QuantLib as ql

from timing import report

data = json.load(sys.stdin)
today = ql.DateParser.parseISO(data["today"])
ql.Settings.instance().evaluationDate = today
TARGET, TIME, FIXED, FLOATING = ql.TARGET(), ql.Actual365Fixed(), ql.Thirty360(ql.Thirty360.BondBasis), ql.Actual360()
dates = [today] + [ql.Date(serial) for serial in data["pillars"]]
times = [TIME.yearFraction(today, date) for date in dates[1:]]


def price(shift):
    discounts = [1.0] + [math.exp(-(zero + shift) * time) for zero, time in zip(data["zeros"], times)]
    curve = ql.YieldTermStructureHandle(ql.DiscountCurve(dates, discounts, TIME))
    expiry = TARGET.advance(today, 5, ql.Years, ql.ModifiedFollowing)
    start = TARGET.advance(expiry, 2, ql.Days)
    end = start + ql.Period(10, ql.Years)
    fixed, floating = (
        ql.Schedule(start, end, ql.Period(months, ql.Months), TARGET, ql.ModifiedFollowing, ql.ModifiedFollowing,
                    ql.DateGeneration.Backward, False)
        for months in (12, 6)
    )
    swap = ql.VanillaSwap(ql.Swap.Payer, 1.0, fixed, data["strike"] + shift, FIXED, floating, ql.Euribor6M(curve), 0.0, FLOATING)
    swaption = ql.Swaption(swap, ql.EuropeanExercise(expiry))
    swaption.setPricingEngine(ql.BachelierSwaptionEngine(curve, ql.QuoteHandle(ql.SimpleQuote(data["vol"] + shift))))
    return [swaption.NPV()]


report(price)
