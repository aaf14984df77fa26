"""Markets and trades on them from QuantLib. Run: python3 market.py > market.json

Each curve has its pillars at the ends of its swaps, and is solved so that QuantLib's own swaps are at par.
"""
import json
import math
import random

import QuantLib as ql
from scipy.optimize import fsolve

random.seed(5)
TODAY = ql.Date(16, 4, 2026)
ql.Settings.instance().evaluationDate = TODAY
MF, A360, A365, BASIS = ql.ModifiedFollowing, ql.Actual360(), ql.Actual365Fixed(), ql.Thirty360(ql.Thirty360.BondBasis)
TARGET, UK, US = ql.TARGET(), ql.UnitedKingdom(), ql.UnitedStates(ql.UnitedStates.GovernmentBond)
HANDLES = {name: ql.RelinkableYieldTermStructureHandle() for name in ["SOFR", "SONIA", "ESTR", "EURIBOR3M", "EURIBOR6M"]}
# The index, its calendar, spot lag, payment lag and discount curve.
INDICES = {
    "SOFR": (ql.OvernightIndex("SOFR", 0, ql.USDCurrency(), US, A360, HANDLES["SOFR"]), US, 2, 2, "SOFR"),
    "SONIA": (ql.Sonia(HANDLES["SONIA"]), UK, 0, 0, "SONIA"),
    "ESTR": (ql.OvernightIndex("ESTR", 0, ql.EURCurrency(), TARGET, A360, HANDLES["ESTR"]), TARGET, 2, 1, "ESTR"),
    "EURIBOR3M": (ql.Euribor3M(HANDLES["EURIBOR3M"]), TARGET, 2, 0, "ESTR"),
    "EURIBOR6M": (ql.Euribor6M(HANDLES["EURIBOR6M"]), TARGET, 2, 0, "ESTR"),
}


def schedule(name, start, tenor, period):
    return ql.Schedule(start, start + ql.Period(tenor), ql.Period(period), INDICES[name][1], MF, MF, ql.DateGeneration.Backward, False)


def value(name, flows):
    return ql.CashFlows.npv(flows, HANDLES[INDICES[name][4]], False, TODAY)


def fixed_leg(name, start, tenor, notionals, rates):
    index, calendar, _, lag, _ = INDICES[name]
    dates = list(schedule(name, start, tenor, "1Y"))
    count = BASIS if name.startswith("EURIBOR") else index.dayCounter()
    pick = lambda values, i: values[min(i, len(values) - 1)]
    return [
        ql.FixedRateCoupon(calendar.advance(end, lag, ql.Days), pick(notionals, i), pick(rates, i), count, begin, end)
        for i, (begin, end) in enumerate(zip(dates, dates[1:]))
    ]


def floating_leg(name, start, tenor, notionals=(1,), gearing=1.0, spread=0.0, averaged=False):
    index, calendar, _, lag, _ = INDICES[name]
    if name.startswith("EURIBOR"):
        repeats = 12 // index.tenor().length()
        each = [notional for notional in notionals for _ in range(repeats)] if len(notionals) > 1 else list(notionals)
        return ql.IborLeg(each, schedule(name, start, tenor, str(index.tenor())), index, A360, MF, [2], [gearing], [spread])
    dates = list(schedule(name, start, tenor, "1Y"))
    method = ql.RateAveraging.Simple if averaged else ql.RateAveraging.Compound
    return [
        ql.OvernightIndexedCoupon(
            calendar.advance(end, lag, ql.Days), notionals[min(i, len(notionals) - 1)], begin, end, index, gearing, spread,
            ql.Date(), ql.Date(), index.dayCounter(), False, method,
        )
        for i, (begin, end) in enumerate(zip(dates, dates[1:]))
    ]


def spot(name):
    return INDICES[name][1].advance(TODAY, INDICES[name][2], ql.Days)


def par_rate(name, tenor):
    return value(name, floating_leg(name, spot(name), tenor)) / value(name, fixed_leg(name, spot(name), tenor, [1], [1]))


rows = []


def solve(name, kind, quotes, model):
    pillars = [list(schedule(name, spot(name), tenor, "1Y"))[-1] for tenor in quotes]

    def misses(logs):
        curve = ql.DiscountCurve([TODAY] + pillars, [1] + [math.exp(log) for log in logs], A365)
        curve.enableExtrapolation()
        HANDLES[name].linkTo(curve)
        return [model(tenor) - quote for tenor, quote in quotes.items()]

    solved = fsolve(misses, [-0.03 * (pillar - TODAY) / 365 for pillar in pillars], xtol=1e-14, full_output=True)[0]
    assert max(map(abs, misses(solved))) < 1e-13
    rows.extend([name, kind, "", tenor, quote] for tenor, quote in quotes.items())


def wavy(tenors, level, size):
    return {tenor: round(level + size * (i / 4 + random.random()), 6) for i, tenor in enumerate(tenors)}


for name, level in [("SOFR", 0.035), ("SONIA", 0.038), ("ESTR", 0.019)]:
    solve(name, "ois", wavy(["3M", "6M", "1Y", "18M", "2Y", "5Y", "10Y"], level, 0.002), lambda tenor: par_rate(name, tenor))
LONG = ["1Y", "2Y", "3Y", "5Y", "10Y"]
solve("EURIBOR3M", "swap", wavy(LONG, 0.022, 0.002), lambda tenor: par_rate("EURIBOR3M", tenor))
solve("EURIBOR6M", "basis", wavy(LONG, 0.0005, 0.0002), lambda tenor: par_rate("EURIBOR6M", tenor) - par_rate("EURIBOR3M", tenor))

# Overnight fixings start after Good Friday, on which QuantLib 1.29 has no calendar for SOFR.
for name, (index, calendar, *_) in INDICES.items():
    first = ql.Date(7, 4, 2026) if name == "SOFR" else ql.Date(2, 2, 2026)
    for day in calendar.businessDayList(first, TODAY - 1):
        rate = round(0.02 + 0.02 * random.random(), 5)
        index.addFixing(day, rate)
        rows.append([name, "fixing", day.ISO(), "", rate])

trades = []
for name in INDICES:
    begun = ql.Date(8, 4, 2026) if name == "SOFR" else ql.Date(10, 2, 2026)
    # QuantLib 1.29 takes each Good Friday for a holiday of the US market, so no period is to end near one.
    for start in [begun, ql.Date(18, 11, 2026)] if name != "SOFR" else [ql.Date(14, 4, 2026), ql.Date(18, 11, 2026)]:
        for terms in [{}, {"Notionals": [1, 0.8, 0.5, 0.1]}, {"Gearing": 1.5, "Spread": -0.002}, {"Strikes": [0.01, 0.02, 0.03, 0.05]}, {"Averaging": True}]:
            if "Averaging" in terms and name not in ("SONIA", "ESTR"):
                continue
            notionals = terms.get("Notionals", [1])
            floating = floating_leg(name, start, "4Y", notionals, terms.get("Gearing", 1.0), terms.get("Spread", 0.0), "Averaging" in terms)
            price = value(name, floating) - value(name, fixed_leg(name, start, "4Y", notionals, terms.get("Strikes", [0.03])))
            listed = {key: ", ".join(map(str, given)) if isinstance(given, list) else given for key, given in terms.items()}
            strike = {} if "Strikes" in terms else {"Strike": 0.03}
            trades.append([{"Type": "swap", "Side": "payer", "Index": name, "Start": start.ISO(), "Tenor": "4Y", **strike, **listed}, price])
        leg = floating_leg(name, start, "4Y", spread=0.004)
        price = value(name, leg) + HANDLES[INDICES[name][4]].discount(leg[-1].date())
        trades.append([{"Type": "frn", "Index": name, "Start": start.ISO(), "Tenor": "4Y", "Spread": 0.004}, price])
start = ql.Date(10, 2, 2026)
price = sum(
    sign * value("ESTR", leg)
    for sign, leg in [
        (1, floating_leg("EURIBOR6M", start, "6Y")),
        (-1, floating_leg("EURIBOR3M", start, "6Y")),
        (-1, fixed_leg("EURIBOR6M", start, "6Y", [1], [0.001])),
    ]
)
trades.append([{"Type": "basis", "Side": "payer", "Index": "EURIBOR6M", "Start": start.ISO(), "Tenor": "6Y", "Spread": 0.001}, price])

days = [TODAY + ahead for ahead in (1, 40, 300, 800, 2500, 5000)]
holidays = lambda calendar: [day.ISO() for day in calendar.holidayList(ql.Date(1, 1, 2023), ql.Date(31, 12, 2040))]
print(
    json.dumps(
        {
            "today": TODAY.ISO(),
            "rows": rows,
            "days": [day.ISO() for day in days],
            "discounts": {name: [handle.discount(day) for day in days] for name, handle in HANDLES.items()},
            "trades": trades,
            "holidays": {"CA": holidays(ql.Canada()), "AU": holidays(ql.Australia())},
        }
    )
)
