"""Builds standard CDS from plain numbers, as a worksheet function must, and bootstraps their hazard rates."""
import json
import sys

import QuantLib as ql

from timing import report

data = json.load(sys.stdin)
today = ql.DateParser.parseISO(data["today"])
ql.Settings.instance().evaluationDate = today
WEEKENDS, TIME = ql.WeekendsOnly(), ql.Actual365Fixed()


def hazard_rates(shift):
    curve = ql.YieldTermStructureHandle(ql.FlatForward(today, data["rate"] + shift, TIME))
    quotes = [
        ql.SpreadCdsHelper(
            spread + shift, ql.Period(months, ql.Months), 0, WEEKENDS, ql.Quarterly, ql.Following,
            ql.DateGeneration.CDS2015, ql.Actual360(), data["recovery"], curve, True, True,
            ql.Date(), ql.Actual360(True), True, ql.CreditDefaultSwap.ISDA,
        )
        for months, spread in zip(data["months"], data["spreads"])
    ]
    return [hazard for _, hazard in ql.PiecewiseFlatHazardRate(today, quotes, TIME).nodes()[1:]]


report(hazard_rates)
