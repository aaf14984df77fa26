"""Writes barriers.json: barrier options by QuantLib's AnalyticBarrierEngine, with Greeks by Richardson's differences of it.

    /usr/bin/python3 test/reference/barriers.py > test/reference/barriers.json
"""

import itertools
import json

import QuantLib as ql

TODAY = ql.Date(16, 4, 2026)
ql.Settings.instance().evaluationDate = TODAY
SIDES = {"call": ql.Option.Call, "put": ql.Option.Put}
KNOCKS = {"up-in": ql.Barrier.UpIn, "up-out": ql.Barrier.UpOut, "down-in": ql.Barrier.DownIn, "down-out": ql.Barrier.DownOut}


def price(rate, income, spot, days, strike, vol, side, barrier, knock):
    basis = ql.Actual365Fixed()
    curves = [ql.YieldTermStructureHandle(ql.FlatForward(TODAY, level, basis)) for level in (income, rate)]
    vols = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, basis))
    process = ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(spot)), *curves, vols)
    payoff = ql.PlainVanillaPayoff(SIDES[side], strike)
    option = ql.BarrierOption(KNOCKS[knock], barrier, 0, payoff, ql.EuropeanExercise(TODAY + days))
    option.setPricingEngine(ql.AnalyticBarrierEngine(process))
    return option.NPV()


def figures(terms):
    def moved(name, by):
        return price(**{**terms, name: terms[name] + by})

    def slope(name, h):
        return (8 * (moved(name, h) - moved(name, -h)) - moved(name, 2 * h) + moved(name, -2 * h)) / (12 * h)

    value, h = price(**terms), 0.05
    around = 16 * (moved("spot", h) + moved("spot", -h)) - moved("spot", 2 * h) - moved("spot", -2 * h)
    return {
        "Price": value,
        "Delta": slope("spot", h),
        "Gamma": (around - 30 * value) / (12 * h * h),
        "Vega": slope("vol", 1e-4) / 100,
        "Theta": -slope("days", 1),
        "Rho": slope("rate", 1e-4) / 1e4,
        "Dividend rho": slope("income", 1e-4) / 1e4,
    }


cases = []
for (rate, income, days, vol), strike, side, knock in itertools.product(
    [(0.04, 0.015, 730, 0.18), (-0.005, 0.06, 146, 0.35)], [75, 102, 130], SIDES, KNOCKS
):
    barrier = 120 if knock.startswith("up") else 85
    terms = dict(rate=rate, income=income, spot=100, days=days, strike=strike, vol=vol, side=side, barrier=barrier, knock=knock)
    cases.append({"inputs": list(terms.values()), **figures(terms)})
print("[\n" + ",\n".join(json.dumps(case) for case in cases) + "\n]")
