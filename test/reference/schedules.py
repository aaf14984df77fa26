"""Schedules, accruals and tenors from QuantLib. Run: python3 schedules.py > schedules.json"""
import json
import random

import QuantLib as ql

random.seed(2)
TARGET = ql.TARGET()
ROLLS = {
    "modified following": ql.ModifiedFollowing,
    "following": ql.Following,
    "preceding": ql.Preceding,
    "modified preceding": ql.ModifiedPreceding,
    "unadjusted": ql.Unadjusted,
}


def some_day():
    """Half lie within a few days of a month's end."""
    first = ql.Date(1, random.randint(1, 12), random.randint(2024, 2032))
    return first + random.choice([random.randint(-4, 1), random.randint(0, 27)])


def add():
    day, roll, eom = TARGET.adjust(some_day()), random.choice(list(ROLLS)), random.random() < 0.5
    tenor = f"{random.choice([-7, -1, 1, 2, 3, 6, 18])}{random.choice('DWMMMY')}"
    if roll == "unadjusted":  # QuantLib would move a month's end to a business day all the same.
        eom = False
    return [day.serialNumber(), tenor, f"roll={roll}; endOfMonth={eom}", TARGET.advance(day, ql.Period(tenor), ROLLS[roll], eom).serialNumber()]


def schedule():
    months, stub = random.choice([1, 3, 6, 12]), random.choice(["short first", "long first", "short last", "long last"])
    eom, backward = random.random() < 0.3, stub.endswith("first")
    roll = random.choice(["modified following", "unadjusted"] if eom else list(ROLLS))
    start = some_day()
    end = start + ql.Period(months * random.randint(3, 5), ql.Months) + random.choice([0, random.randint(8, 20), -random.randint(8, 20)])
    if eom:  # The rule is tried from a month's last day. QuantLib moves both ends to month ends, so the stub is whole months.
        start = ql.Date.endOfMonth(start)
        end = ql.Date.endOfMonth(start + ql.Period(months * 3 + random.randint(0, 5), ql.Months))
    # An end that is whole periods away rolls from the start, even if a short month has cut its day.
    backward = backward and not any(start + ql.Period(months * n, ql.Months) == end for n in range(1, 6))
    rule = ql.DateGeneration.Backward if backward else ql.DateGeneration.Forward
    plan = ql.Schedule(start, end, ql.Period(months, ql.Months), TARGET, ROLLS[roll], ROLLS[roll], rule, eom)
    dates = [d.serialNumber() for d in plan]
    if stub.startswith("long") and not plan.isRegular(1 if backward else len(dates) - 1):
        del dates[1 if backward else -2]
    return [start.serialNumber(), end.serialNumber(), f"{months}M", f"roll={roll}; endOfMonth={eom}; stub={stub}", dates]


def icma():
    """Coupons on any day of the month, and a short stub at either end."""
    months, backward = random.choice([3, 6, 12]), random.random() < 0.5
    start = ql.Date(random.randint(1, 28), random.randint(1, 12), 2026)
    end = ql.Date(random.randint(1, 28), random.randint(1, 12), 2029)
    rule = ql.DateGeneration.Backward if backward else ql.DateGeneration.Forward
    plan = ql.Schedule(start, end, ql.Period(months, ql.Months), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, rule, False)
    leg = ql.FixedRateLeg(plan, ql.ActualActual(ql.ActualActual.ISMA), [1], [1])
    accruals = [ql.as_coupon(c).accrualPeriod() for c in leg]
    return [start.serialNumber(), end.serialNumber(), f"{months}M", f"stub=short {'first' if backward else 'last'}", [accruals[0], accruals[-1]]]


def euribor_swap():
    """A swap as the market quotes it: a forward start from spot, then a tenor."""
    today = TARGET.adjust(some_day())
    ql.Settings.instance().evaluationDate = today
    start, tenor = random.choice(["0M", "0M", "6M", "2Y"]), random.choice(["1Y", "2Y", "3Y"])
    first = TARGET.advance(TARGET.advance(today, 2, ql.Days), ql.Period(start), ql.ModifiedFollowing)
    swap = ql.MakeVanillaSwap(ql.Period(tenor), ql.Euribor6M(), 0.02, ql.Period(0, ql.Days), effectiveDate=first)
    return {
        "today": today.serialNumber(), "start": start, "tenor": tenor,
        "fixed": [d.serialNumber() for d in swap.fixedSchedule()],
        "floating": [d.serialNumber() for d in swap.floatingSchedule()],
        "accruals": [ql.as_coupon(c).accrualPeriod() for c in swap.fixedLeg()],
        "fixing": ql.Euribor6M().fixingDate(first).serialNumber(),
        "depositEnd": ql.Euribor6M().maturityDate(first).serialNumber(),
    }


print(json.dumps({
    "version": ql.__version__,
    "added": [add() for _ in range(200)],
    "schedules": [schedule() for _ in range(400)],
    "icma": [icma() for _ in range(40)],
    "swaps": [euribor_swap() for _ in range(60)],
}, separators=(",", ":")))
