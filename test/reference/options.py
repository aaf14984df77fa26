"""Time values at 60 digits (mpmath), and dated swaptions, caps and SABR volatilities (QuantLib). Writes options.json."""
import json
import pathlib

import mpmath as mp
import QuantLib as ql

mp.mp.dps = 60


def bachelier(gap, v):
    d = mp.mpf(gap) / v
    return v * (mp.npdf(d) - d * mp.ncdf(-d))


def black_call(f, k, v):
    d = mp.log(mp.mpf(f) / k) / v + mp.mpf(v) / 2
    return f * mp.ncdf(d) - k * mp.ncdf(d - v)


DISTANCES = [0, 1e-9, 0.01, 0.5, 1.1, 1.3, 3, 8, 20, 35]
normal = [[d * v, v, float(bachelier(d * v, v))] for v in [1e-6, 0.01] for d in DISTANCES]
strikes = [(0.03 * float(mp.exp(d * v)), v) for v in [1e-6, 0.003, 0.2, 0.499, 0.51, 2, 6] for d in DISTANCES]
lognormal = [[k, v, float(black_call(0.03, k, v))] for k, v in strikes]

today = ql.Date(27, 3, 2024)
ql.Settings.instance().evaluationDate = today
PILLARS = [(365, 0.031, 0.034), (1825, 0.024, 0.0265), (3650, 0.026, 0.028), (18250, 0.022, 0.023)]


def curve(column):
    dates = [today] + [today + row[0] for row in PILLARS]
    factors = [1] + [float(mp.exp(-row[column] * row[0] / 365)) for row in PILLARS]
    return ql.YieldTermStructureHandle(ql.DiscountCurve(dates, factors, ql.Actual365Fixed()))


discount, index = curve(1), ql.Euribor6M(curve(2))
target, roll = ql.TARGET(), ql.ModifiedFollowing
quote = lambda vol: ql.QuoteHandle(ql.SimpleQuote(vol))


def schedule(start, tenor, period):
    return ql.Schedule(start, start + ql.Period(tenor), ql.Period(period), target, roll, roll, ql.DateGeneration.Forward, False)


def swaption(expiry, tenor, strike, side):
    exercise = target.advance(today, ql.Period(expiry), roll)
    start = target.advance(exercise, 2, ql.Days)
    kind = ql.VanillaSwap.Payer if side == "payer" else ql.VanillaSwap.Receiver
    fixed, floating = schedule(start, tenor, "1Y"), schedule(start, tenor, "6M")
    swap = ql.VanillaSwap(kind, 1, fixed, strike, ql.Thirty360(ql.Thirty360.BondBasis), floating, index, 0, ql.Actual360())
    physical = ql.Swaption(swap, ql.EuropeanExercise(exercise))
    cash = ql.Swaption(swap, ql.EuropeanExercise(exercise), ql.Settlement.Cash, ql.Settlement.ParYieldCurve)
    row = {"terms": [expiry, tenor, strike], "side": side}
    for option in (physical, cash):
        option.setPricingEngine(ql.BachelierSwaptionEngine(discount, quote(0.0085)))
    row.update(normal=physical.NPV(), vega=physical.vega(), delta=physical.delta(), cash=cash.NPV())
    physical.setPricingEngine(ql.BlackSwaptionEngine(discount, quote(0.22), ql.Actual365Fixed(), 0.01))
    return {**row, "shifted": physical.NPV()}


def cap(maturity, strike, side):
    leg = ql.IborLeg([1], schedule(target.advance(today, 2, ql.Days), maturity, "6M"), index)[1:]
    option = (ql.Cap if side == "cap" else ql.Floor)(leg, [strike])
    option.setPricingEngine(ql.BachelierCapFloorEngine(discount, quote(0.0085)))
    row = {"terms": [maturity, strike], "side": side, "normal": option.NPV(), "atm": option.atmRate(discount.currentLink())}
    option.setPricingEngine(ql.BlackCapFloorEngine(discount, quote(0.22), ql.Actual365Fixed(), 0.01))
    return {**row, "shifted": option.NPV()}


SMILES = [(0.04, 0.5, -0.3, 0.45), (0.25, 1, 0.6, 0.9), (0.008, 0, -0.95, 0.2)]
result = {
    "normal": normal,
    "lognormal": lognormal,
    "curve": [["Valuation date", today.ISO(), ""], ["Convention", "EUR", ""], ["Maturity", "Zero", "Projection"]]
    + [[(today + days).ISO(), zero, projection] for days, zero, projection in PILLARS],
    "swaptions": [
        swaption(*terms)
        for terms in [("1M", "2Y", 0.03, "payer"), ("5Y", "10Y", 0.02, "receiver"), ("9M", "30Y", 0.025, "payer"), ("20Y", "5Y", -0.002, "receiver")]
    ],
    "caps": [cap(*terms) for terms in [("1Y", 0.033, "cap"), ("5Y", 0.02, "floor"), ("30Y", 0.04, "cap")]],
    "sabr": [[p, k, ql.sabrVolatility(k, 0.03, 3, p[0], p[1], p[3], p[2])] for p in SMILES for k in (0.004, 0.0299, 0.03, 0.12)],
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result, separators=(",", ":")) + "\n")
