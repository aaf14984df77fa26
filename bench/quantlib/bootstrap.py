"""Builds the swaps from plain numbers, as a worksheet function must, and bootstraps their curve."""
import json
import math
import sys

import QuantLib as ql

from timing import report

data = json.load(sys.stdin)
today = ql.DateParser.parseISO(data["today"])
ql.Settings.instance().evaluationDate = today
TARGET, TIME, FIXED, INDEX = ql.TARGET(), ql.Actual365Fixed(), ql.Thirty360(ql.Thirty360.BondBasis), ql.Euribor6M()


def zero_rates(shift):
    swaps = [
        ql.SwapRateHelper(rate + shift, ql.Period(i + 1, ql.Years), TARGET, ql.Annual, ql.ModifiedFollowing, FIXED, INDEX)
        for i, rate in enumerate(data["rates"])
    ]
    nodes = ql.PiecewiseLogLinearDiscount(today, swaps, TIME).nodes()
    return [-math.log(discount) / TIME.yearFraction(today, date) for date, discount in nodes[1:]]


report(zero_rates)
