"""Holidays, rolls and year fractions from QuantLib. Run: python3 dates.py > dates.json"""
import json
import random

import QuantLib as ql

random.seed(1)
CALENDARS = {
    "TARGET": ql.TARGET(),
    "US": ql.UnitedStates(ql.UnitedStates.GovernmentBond),
    "UK": ql.UnitedKingdom(),
    "JP": ql.Japan(),
    "CH": ql.Switzerland(),
    "weekends": ql.WeekendsOnly(),
}
ROLLS = {
    "modified following": ql.ModifiedFollowing,
    "following": ql.Following,
    "preceding": ql.Preceding,
    "modified preceding": ql.ModifiedPreceding,
    "unadjusted": ql.Unadjusted,
}
DAY_COUNTS = {
    "ACT/360": ql.Actual360(),
    "ACT/365F": ql.Actual365Fixed(),
    "ACT/ACT ISDA": ql.ActualActual(ql.ActualActual.ISDA),
    "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
    "30/360 US": ql.Thirty360(ql.Thirty360.USA),
    "30E/360": ql.Thirty360(ql.Thirty360.European),
    "30E/360 ISDA": ql.Thirty360(ql.Thirty360.ISDA),
}


def near_month_end():
    return ql.Date(1, random.choice([1, 2, 3, 3, 3, 4, 5, 6, 9]), random.randint(2024, 2033)) + random.randint(-3, 2)


def moves():
    calendar = ql.JointCalendar(CALENDARS["TARGET"], CALENDARS["CH"])
    day, count = near_month_end(), random.randint(-6, 6)
    return {
        "day": day.serialNumber(),
        "count": count,
        "added": calendar.advance(day, count, ql.Days).serialNumber(),
        "last": calendar.endOfMonth(day).serialNumber(),
        "rolled": [calendar.adjust(day, roll).serialNumber() for roll in ROLLS.values()],
    }


def fractions():
    start, end = sorted([near_month_end(), near_month_end()])
    end += start == end
    return [start.serialNumber(), end.serialNumber(), *(c.yearFraction(start, end) for c in DAY_COUNTS.values())]


def icma_stub():
    """A short or long stub, at the front or the back."""
    months = random.choice([3, 6, 12])
    start = ql.Date(random.randint(1, 28), random.randint(1, 12), random.randint(2020, 2030))
    end = start + ql.Period(months, ql.Months)
    days = random.randint(1, 55 * months)
    first, last = random.choice([(end - days, end), (start, start + days)])
    fraction = ql.ActualActual(ql.ActualActual.ISMA).yearFraction(first, last, start, end)
    return [first.serialNumber(), last.serialNumber(), months, start.serialNumber(), end.serialNumber(), fraction]


DAYS = range(ql.Date(1, 1, 1990).serialNumber(), ql.Date(1, 1, 2100).serialNumber())
print(json.dumps({
    "version": ql.__version__,
    "holidays": {
        name: [d for d in DAYS if c.isHoliday(ql.Date(d)) and not c.isWeekend(ql.Date(d).weekday())]
        for name, c in CALENDARS.items()
    },
    "rolls": list(ROLLS),
    "moves": [moves() for _ in range(150)],
    "dayCounts": list(DAY_COUNTS),
    "fractions": [fractions() for _ in range(300)],
    "icma": [icma_stub() for _ in range(100)],
}, separators=(",", ":")))
