"""Writes curves.json: QuantLib's bootstraps of illustrative quotes, and scipy's fits. Run it with Python 3."""
import json
import math
import pathlib

import numpy as np
import QuantLib as ql
from scipy.integrate import quad
from scipy.optimize import lsq_linear

TARGET, TIME, A360 = ql.TARGET(), ql.Actual365Fixed(), ql.Actual360()
FIXED, MF = ql.Thirty360(ql.Thirty360.BondBasis), ql.ModifiedFollowing
TIMES = [0.003, 0.1, 0.4, 0.9, 1.3, 2.7, 6.1, 9.5, 14.2, 19.9, 33]
P = ql.Period


def handle(value):
    return ql.QuoteHandle(ql.SimpleQuote(value))


def helper(row, discount):
    kind, start, tenor, rate = row
    if kind == "deposit" and tenor == "ON":
        return ql.DepositRateHelper(rate, P("1D"), 0, TARGET, ql.Following, False, A360)
    if kind == "deposit":
        return ql.DepositRateHelper(rate, ql.Euribor(P(tenor)))
    if kind == "fra":
        return ql.FraRateHelper(rate, P(start).length(), ql.Euribor(P(tenor)))
    if kind == "future":
        day = ql.DateParser.parseISO(start)
        end = TARGET.advance(day, P(tenor), MF)
        return ql.FuturesRateHelper(rate, day, end, A360, 0.00004)
    if kind == "ois":
        return ql.OISRateHelper(2, P(tenor), handle(rate), ql.Eonia(), discount, False, 1, MF, ql.Annual, TARGET)
    return ql.SwapRateHelper(handle(rate), P(tenor), TARGET, ql.Annual, MF, FIXED, ql.Euribor6M(), handle(0), P("0D"), discount)


def build(rows, today, kind=ql.PiecewiseLogLinearDiscount, over=None):
    ql.Settings.instance().evaluationDate = today
    discount = ql.YieldTermStructureHandle(over) if over else ql.YieldTermStructureHandle()
    curve = kind(today, [helper(row, discount) for row in rows], TIME)
    curve.enableExtrapolation()
    return curve


def sample(curve):
    return [curve.discount(time) for time in TIMES]


def quotes(kind, tenors, level):
    return [[kind, "", f"{n}Y", round(level + 0.012 * (1 - math.exp(-n / 7)), 6)] for n in tenors]


def market(day, level):
    today = ql.DateParser.parseISO(day)
    ois = [["deposit", "", "ON", level - 0.002], ["ois", "", "1W", level - 0.0019], ["ois", "", "6M", level - 0.0015]]
    ois += [["ois", "", "18M", level]] + quotes("ois", [2, 5, 10, 15, 20], level - 0.002)
    term = [["deposit", "", "6M", level + 0.0004], ["fra", "3M", "6M", level + 0.001], ["fra", "9M", "6M", level + 0.002]]
    term += quotes("swap", [2, 3, 5, 7, 10, 15, 20], level)
    discount = build(ois, today)
    result = {"today": day, "ois": ois, "term": term, "oisDiscounts": sample(discount)}
    result["termDiscounts"] = sample(build(term, today))
    result["projected"] = sample(build(term, today, over=discount))
    result["linearZero"] = sample(build(term, today, ql.PiecewiseLinearZero))
    single = build(term, today)
    spot = TARGET.advance(today, 2, ql.Days)
    result["forward"] = single.forwardRate(TARGET.advance(spot, P("1Y"), MF), TARGET.advance(spot, P("18M"), MF), A360, ql.Simple).rate()
    result["semiannualZero"] = single.zeroRate(TARGET.advance(today, P("7Y"), MF), TIME, ql.Compounded, ql.Semiannual).rate()
    return result


def futures():
    rows = [["deposit", "", "1M", 0.021]]
    rows += [["future", day, "3M", price] for day, price in [("2026-03-18", 97.86), ("2026-06-17", 97.8), ("2026-09-16", 97.71)]]
    rows += quotes("swap", [2, 5], 0.021)
    bias = [[a, ql.HullWhite.convexityBias(94, 5, 5.25, 0.015, a)] for a in [0.03, 0.2]]
    return {"rows": rows, "discounts": sample(build(rows, ql.Date(2, 3, 2026))), "bias": bias}


def bonds():
    today = ql.Date(2, 3, 2026)
    ql.Settings.instance().evaluationDate = today
    rows = [["2026-11-15", 0.0, 0.985], ["2028-02-15", 0.025, 1.0021], ["2031-08-15", 0.01, 0.9215], ["2046-07-04", 0.0475, 1.23]]
    helpers = []
    for day, coupon, price in rows:
        end = ql.DateParser.parseISO(day)
        dates = ql.Schedule(end - P("25Y"), end, P("1Y"), TARGET, ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
        count = ql.ActualActual(ql.ActualActual.ISMA)
        helpers.append(ql.FixedRateBondHelper(handle(100 * price), 2, 100, dates, [coupon], count, ql.Following))
    curve = ql.PiecewiseLogLinearDiscount(today, helpers, TIME)
    curve.enableExtrapolation()
    return {"rows": rows, "discounts": sample(curve)}


def smith_wilson():
    """By the kernels, as Smith and Wilson state it."""
    u, zeros = np.array([0.5, 1, 2, 5, 10, 20]), np.array([-0.004, -0.002, 0.003, 0.011, 0.019, 0.018])
    alpha, omega = 0.13, math.log(1.036)

    def kernel(t):
        low, high = np.minimum.outer(t, u), np.maximum.outer(t, u)
        return np.exp(-omega * np.add.outer(t, u)) * (alpha * low - np.exp(-alpha * high) * np.sinh(alpha * low))

    weights = np.linalg.solve(kernel(u), np.exp(-zeros * u) - np.exp(-omega * u))
    t = np.array(TIMES)
    return {"rows": np.c_[u, zeros].tolist(), "discounts": (np.exp(-omega * t) + kernel(t) @ weights).tolist()}


def afns():
    sigma, decay = np.array([[0.005, 0, 0], [-0.004, 0.008, 0], [0.003, -0.006, 0.02]]), 0.5

    def loadings(t):
        slope = -math.expm1(-decay * t) / (decay * t)
        return np.array([1, slope, slope - math.exp(-decay * t)])

    def zero(t):
        adjustment = quad(lambda u: np.sum((sigma.T @ loadings(u) * u) ** 2), 0, t, epsabs=1e-15)[0] / (2 * t)
        return loadings(t) @ [0.03, -0.025, -0.01] - adjustment

    return [zero(t) for t in TIMES]


def regressions():
    random = np.random.default_rng(1)
    cases = []
    for _ in range(8):
        design, values = (random.normal(size=(6, 4)) + 2 * random.normal(size=(6, 1))).round(2), random.normal(size=6).round(2)
        best = lsq_linear(design, values, (-0.2, 0.3), method="bvls", tol=1e-14).x
        cases.append({"columns": design.T.tolist(), "values": values.tolist(), "best": best.tolist()})
    return cases


result = {
    "times": TIMES,
    "markets": [market("2026-03-02", 0.021), market("2020-08-06", -0.0055), market("2023-12-22", 0.039)],
    "futures": futures(),
    "bonds": bonds(),
    "smithWilson": smith_wilson(),
    "afns": afns(),
    "regressions": regressions(),
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result, separators=(",", ":")) + "\n")
