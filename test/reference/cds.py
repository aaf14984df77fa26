"""Legs of standard CDS from QuantLib's IsdaCdsEngine. Run: python3 cds.py > cds.json"""
import json
import math

import QuantLib as ql

DAYS = [30, 200, 730, 1500, 2600, 4000]
ZEROS = [0.011, 0.014, 0.021, 0.026, 0.024, 0.031]
HAZARD_DAYS = [400, 1100, 1900, 3900]
HAZARDS = [0.01, 0.035, 0.02, 0.3]
RECOVERY = 0.35
# QuantLib reads the last survival on the day before the payment, and ISDA at maturity. They agree on a Sunday.
TRADES = [("2016-02-05", "2021-06-20"), ("2019-09-23", "2020-12-20"), ("2021-03-22", "2026-12-20")]

cases = []
for trade, maturity in TRADES:
    today = ql.DateParser.parseISO(trade)
    ql.Settings.instance().evaluationDate = today
    time = ql.Actual365Fixed()
    discounts = [math.exp(-zero * days / 365) for zero, days in zip(ZEROS, DAYS)]
    curve = ql.DiscountCurve([today + days for days in [0] + DAYS], [1] + discounts, time)
    credit = ql.HazardRateCurve([today + days for days in [0] + HAZARD_DAYS], HAZARDS[:1] + HAZARDS, time)
    schedule = ql.Schedule(
        today, ql.DateParser.parseISO(maturity), ql.Period("3M"), ql.WeekendsOnly(),
        ql.Following, ql.Unadjusted, ql.DateGeneration.CDS, False,
    )
    cds = ql.CreditDefaultSwap(
        ql.Protection.Buyer, 1, 1.0, schedule, ql.Following, ql.Actual360(), True, True,
        today, ql.FaceValueClaim(), ql.Actual360(True), True, today,
    )
    cds.setPricingEngine(
        ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(credit), RECOVERY, ql.YieldTermStructureHandle(curve))
    )
    annuity = -cds.couponLegNPV() - cds.accrualRebateNPV()
    cases.append({"trade": trade, "maturity": maturity, "protection": cds.defaultLegNPV(), "annuity": annuity})

print(json.dumps({"days": DAYS, "zeros": ZEROS, "hazardDays": HAZARD_DAYS, "hazards": HAZARDS, "recovery": RECOVERY, "cases": cases}))
