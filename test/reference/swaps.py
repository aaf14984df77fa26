"""Swaps, FRAs and bonds from QuantLib. Run: python3 swaps.py > swaps.json"""
import json
import math
import random

import QuantLib as ql

random.seed(3)
DAYS = [30, 182, 365, 730, 1826, 3652, 7305, 14610]
ZEROS = [0.018, 0.0194, 0.0198, 0.0209, 0.0238, 0.0271, 0.029, 0.027]
PROJECTIONS = [0.0201, 0.0213, 0.0218, 0.023, 0.0258, 0.0288, 0.0301, 0.0278]
TARGET, A360, BASIS = ql.TARGET(), ql.Actual360(), ql.Thirty360(ql.Thirty360.BondBasis)
MF = ql.ModifiedFollowing


def curve(today, zeros):
    factors = [math.exp(-z * d / 365) for z, d in zip(zeros, DAYS)]
    return ql.YieldTermStructureHandle(ql.DiscountCurve([today] + [today + d for d in DAYS], [1] + factors, ql.Actual365Fixed()))


def set_today(today):
    ql.Settings.instance().evaluationDate = today
    ql.IndexManager.instance().clearHistories()
    return today


def some_day():
    return set_today(TARGET.adjust(ql.Date(1, 1, 2026) + random.randint(0, 700)))


def months(n):
    return ql.Period(n, ql.Months)


def term_swap(case):
    today = some_day()
    start = TARGET.adjust(today + random.randint(-900, 400))
    if case % 6 == 0:  # The next period has just fixed, or fixes today.
        start = TARGET.adjust(TARGET.advance(today, 1 + case % 12 // 6, ql.Days) - months(12))
    eom, backward = case % 6 == 1, case % 4 < 2
    if eom:
        start = TARGET.endOfMonth(start)
    length = random.choice([36, 60, 120, 360]) if case % 6 == 0 else random.choice([36, 41, 60, 87, 120, 360])
    end = ql.Date.endOfMonth(start + months(length)) if eom else start + months(length)
    rule = ql.DateGeneration.Backward if backward else ql.DateGeneration.Forward
    legs = [ql.Schedule(start, end, months(m), TARGET, MF, MF, rule, eom) for m in (12, 6)]
    strike, spread = round(random.uniform(-0.005, 0.05), 4), random.choice([0, 0.0015, -0.002])

    def priced(zeros, projections):
        index = ql.Euribor6M(curve(today, projections))
        swap = ql.VanillaSwap(ql.Swap.Payer, 1, legs[0], strike, BASIS, legs[1], index, spread, A360)
        swap.setPricingEngine(ql.DiscountingSwapEngine(curve(today, zeros), False))
        return swap, index

    swap, index = priced(ZEROS, PROJECTIONS)
    unpaid = [ql.as_floating_rate_coupon(c) for c in swap.floatingLeg() if c.date() > today]
    fixings = [0.031 + 0.004 * i for i, c in enumerate(unpaid) if c.fixingDate() <= today]
    for c, rate in zip(unpaid, fixings):
        index.addFixing(c.fixingDate(), rate)

    def moved(rates, i, h):
        return [r + h * (j == i) for j, r in enumerate(rates)]

    def slope(value):
        return (value(1e-6) - value(-1e-6)) / 2e-6 * 1e-4

    result = {
        "today": today.serialNumber(), "start": start.serialNumber(), "end": end.serialNumber(), "strike": strike,
        "spread": spread, "eom": eom, "backward": backward, "fixings": fixings, "pv": swap.NPV(), "rate": swap.fairRate(),
    }
    if case < 8:
        flows = [(c, -1) for c in swap.fixedLeg() if c.date() > today] + [(c, 1) for c in unpaid]
        result["payments"] = [c.date().serialNumber() for c, _ in flows]
        result["amounts"] = [sign * c.amount() for c, sign in flows]
        result["fixingDates"] = [c.fixingDate().serialNumber() for c in unpaid]
        pillars = range(len(DAYS))
        result["discountDelta"] = [slope(lambda h: priced(moved(ZEROS, i, h), PROJECTIONS)[0].NPV()) for i in pillars]
        result["projectionDelta"] = [slope(lambda h: priced(ZEROS, moved(PROJECTIONS, i, h))[0].NPV()) for i in pillars]
    return result


def overnight_swap(case):
    today = some_day()
    # Every fourth has a period that ends today and is paid tomorrow; or ended yesterday, with a lag of two days.
    start = TARGET.adjust(today + random.randint(-900, 200))
    if case % 4 == 0:
        start = TARGET.adjust(TARGET.advance(today, -(case % 8 // 4), ql.Days) - months(12))
    index = ql.OvernightIndex("ON", 0, ql.EURCurrency(), TARGET, A360, curve(today, PROJECTIONS))
    daily, day = {}, start
    while day < today:
        daily[day.serialNumber()] = random.uniform(0.01, 0.04)
        index.addFixing(day, daily[day.serialNumber()])
        day = TARGET.advance(day, 1, ql.Days)
    dates = ql.Schedule(start, start + months(60), months(12), TARGET, MF, MF, ql.DateGeneration.Backward, False)
    swap = ql.OvernightIndexedSwap(ql.Swap.Payer, 1, dates, 0.025, A360, index, 0.001, 2)
    swap.setPricingEngine(ql.DiscountingSwapEngine(curve(today, ZEROS), False))
    fixings = []
    for c in map(ql.as_coupon, swap.overnightLeg()):
        first, last = c.accrualStartDate(), min(c.accrualEndDate(), today)
        if c.date() > today and first < today:
            days = [d for d in daily if first.serialNumber() <= d < last.serialNumber()] + [last.serialNumber()]
            growth = math.prod(1 + daily[d] * (e - d) / 360 for d, e in zip(days, days[1:]))
            fixings.append((growth - 1) * 360 / (last - first))
    return {"today": today.serialNumber(), "start": start.serialNumber(), "fixings": fixings, "pv": swap.NPV(), "rate": swap.fairRate()}


def fra(case):
    today = some_day()
    start = TARGET.advance(today, 1 if case % 4 == 0 else random.randint(3, 500), ql.Days)
    index = ql.Euribor6M(curve(today, PROJECTIONS))
    fixings = [0.031] if case % 4 == 0 else []
    for rate in fixings:
        index.addFixing(index.fixingDate(start), rate)
    trade = ql.ForwardRateAgreement(start, index.maturityDate(start), ql.Position.Long, 0.02, 1, index, curve(today, ZEROS))
    return {"today": today.serialNumber(), "start": start.serialNumber(), "fixings": fixings, "pv": trade.NPV()}


def bond(case):
    today = some_day()
    settlement = TARGET.advance(today, 2, ql.Days)
    name = ["ACT/ACT ICMA", "30E/360", "ACT/ACT ICMA", "ACT/365F", "ACT/ACT ICMA"][case % 5]
    maturity = ql.Date(random.randint(1, 27), random.randint(1, 12), today.year() + random.choice([3, 5, 10, 30]))
    eom = case % 5 == 2
    if eom:
        maturity = ql.Date.endOfMonth(maturity)
    period, coupon = random.choice([3, 6, 12]), random.choice([0, 0.0125, 0.04, 0.09])
    stub = ["none", "short first", "long first"][case % 3]
    if eom and stub == "long first":  # QuantLib measures such a stub by a period that leaves the month's end.
        stub = "short first"
    issue = settlement - (2000 if stub == "none" else random.randint(1, 60))

    def lay_out(first=ql.Date()):
        return ql.Schedule(issue, maturity, months(period), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, eom, first)

    dates = lay_out()
    if stub == "long first" and not dates.isRegular(1):
        dates = lay_out(dates[2])
    count = {"ACT/ACT ICMA": ql.ActualActual(ql.ActualActual.ISMA), "30E/360": ql.Thirty360(ql.Thirty360.European), "ACT/365F": ql.Actual365Fixed()}[name]
    paid = ql.FixedRateBond(2, 100, dates, [coupon], count, ql.Following, 100, issue, TARGET)
    due = ql.FixedRateBond(2, 100, dates, [coupon], count, ql.Unadjusted, 100, issue, TARGET)
    discount, functions = curve(today, ZEROS), ql.BondFunctions
    rate = ql.InterestRate(round(random.uniform(-0.01, 0.12), 4), count, ql.Compounded, 12 // period)
    return {
        "today": today.serialNumber(), "maturity": maturity.serialNumber(), "coupon": coupon,
        "options": f"frequency={period}M; dayCount={name}" + ("" if stub == "none" else f"; issue={issue.ISO()}; stub={stub}"),
        "clean": functions.cleanPrice(paid, discount.currentLink(), settlement) / 100,
        "spreadClean": ql.cleanPriceFromZSpread(paid, discount.currentLink(), 0.0075, ql.Actual365Fixed(), ql.Continuous, ql.Annual, settlement) / 100,
        "accrued": paid.accruedAmount(settlement) / 100,
        "yield": rate.rate(),
        "yieldClean": functions.cleanPrice(due, rate, settlement) / 100,
        "duration": functions.duration(due, rate, ql.Duration.Macaulay, settlement),
        "modifiedDuration": functions.duration(due, rate, ql.Duration.Modified, settlement),
        "convexity": functions.convexity(due, rate, settlement),
    }


print(json.dumps({
    "version": ql.__version__, "days": DAYS, "zeros": ZEROS, "projections": PROJECTIONS,
    "swaps": [term_swap(i) for i in range(48)],
    "overnight": [overnight_swap(i) for i in range(24)],
    "fras": [fra(i) for i in range(12)],
    "bonds": [bond(i) for i in range(60)],
}, separators=(",", ":")))
