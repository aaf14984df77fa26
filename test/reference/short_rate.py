"""Writes short_rate.json: χ² tails from mpmath, affine models from textbook formulas, lognormal ones from a separate PDE solver."""
import json
import math
import pathlib

import mpmath as mp
import numpy as np
import QuantLib as ql
from scipy.linalg import expm
from scipy.stats import ncx2, norm

mp.mp.dps = 70


def chi_squared_tails(d, lam, x):
    """The Poisson mixture of gamma laws, in 70 digits."""
    a, m, y = mp.mpf(d) / 2, mp.mpf(lam) / 2, mp.mpf(x) / 2
    reach = int(20 * math.sqrt(m) + 60)
    first = max(int(m) - reach, 0)
    above = mp.gammainc(a + first, y, regularized=True) if a + first > 0 else mp.mpf(0)
    step = mp.exp((a + first) * mp.log(y) - y - mp.loggamma(a + first + 1))
    weight = mp.exp(first * mp.log(m) - m - mp.loggamma(first + 1)) if m > 0 else mp.mpf(1)
    upper = 0
    for j in range(first + 1, int(m) + reach):
        upper += weight * above
        above += step
        step *= y / (a + j)
        weight *= m / j
    return [d, lam, x, float(1 - upper), float(upper)]


def chi_squared():
    laws = [(0, 3), (0.02, 0.5), (1, 0), (4, 30), (0.3, 480), (470, 20), (0.3, 510), (510, 0), (341, 900), (6000, 2), (5000, 40000)]
    for d, lam in laws:
        for z in (-9, -2.5, -0.3, 0, 0.01, 1.9, 11):
            x = float(f"{d + lam + z * math.sqrt(2 * d + 4 * lam):.8g}")
            if x > 0:
                yield chi_squared_tails(d, lam, x)


def own_bond(params, rate, span):
    """Vasicek's from QuantLib. CIR's from the textbook formula."""
    k, theta, sigma = params["k"], params["theta"], params["sigma"]
    if params["Model"] == "Vasicek":
        return ql.Vasicek(rate, k, theta, sigma).discountBond(0, span, rate)
    h = math.sqrt(k * k + 2 * sigma**2)
    below = 2 * h + (k + h) * math.expm1(h * span)
    return (2 * h * math.exp((k + h) * span / 2) / below) ** (2 * k * theta / sigma**2) * math.exp(-2 * math.expm1(h * span) / below * rate)


def own_call(params, rate, strike, expiry, maturity):
    """The textbook formulas, with scipy's distributions."""
    k, theta, sigma = params["k"], params["theta"], params["sigma"]
    near, far = own_bond(params, rate, expiry), own_bond(params, rate, maturity)
    a = own_bond(params, 0, maturity - expiry)
    b = math.log(a / own_bond(params, 1, maturity - expiry))
    if params["Model"] == "Vasicek":
        width = b * sigma * math.sqrt(-math.expm1(-2 * k * expiry) / (2 * k))
        d = math.log(far / near / strike) / width + width / 2
        return far * norm.cdf(d) - strike * near * norm.cdf(d - width)
    h = math.sqrt(k * k + 2 * sigma**2)
    rho = 2 * h / (sigma**2 * math.expm1(h * expiry))
    below = lambda c: ncx2.cdf(2 * math.log(a / strike) / b * c, 4 * k * theta / sigma**2, 2 * rho**2 * rate * math.exp(h * expiry) / c)
    return far * below(rho + (k + h) / sigma**2 + b) - strike * near * below(rho + (k + h) / sigma**2)


def affine():
    """The 9-year bond today and in 2 years at a short rate of 5%, and a 2-year call on it. CIR++ is on a flat 4% curve."""
    for name, rate, k, theta, sigma in [("Vasicek", -0.004, 0.2, 0.03, 0.011), ("CIR", 0.02, 0.3, 0.045, 0.12), ("CIR", 0.01, 0.1, 0.03, 0.3)]:
        params = dict(Model=name, r0=rate, k=k, theta=theta, sigma=sigma)
        bond = own_bond(params, rate, 9)
        strike = round(bond / own_bond(params, rate, 2), 3)
        yield dict(params=params, strike=strike, bond=bond, later=own_bond(params, 0.05, 7), call=own_call(params, rate, strike, 2, 9))
    params = dict(Model="CIR++", x0=0.015, k=0.25, theta=0.03, sigma=0.08)
    near, far = (math.exp(-0.04 * t) / own_bond(params, 0.015, t) for t in (2, 9))
    shift = 0.04 - math.log(own_bond(params, 0.015, 2 - 1e-4) / own_bond(params, 0.015, 2 + 1e-4)) / 2e-4
    later = far / near * own_bond(params, 0.05 - shift, 7)
    yield dict(params=params, strike=0.76, bond=math.exp(-0.36), later=later, call=far * own_call(params, 0.015, 0.76 * near / far, 2, 9))


def lognormal_bonds(drift, sigma, rate, low, high, size=160):
    """Chebyshev collocation in ln r, and the exact exponential in time. It gives bonds at 1, 10 and 30 years."""
    t = np.cos(np.pi * np.arange(size + 1) / size)
    y = low + (high - low) * (t + 1) / 2
    c = np.r_[2, np.ones(size - 1), 2] * (-1) ** np.arange(size + 1)
    d = np.outer(c, 1 / c) / (y[:, None] - y[None, :] + np.eye(size + 1))
    d -= np.diag(d.sum(axis=1))
    operator = sigma**2 / 2 * d @ d + drift(y)[:, None] * d - np.diag(np.exp(y))
    ends, inside = [0, size], slice(1, size)
    edge = -np.linalg.solve(d[np.ix_(ends, ends)], d[ends, inside])  # No slope at either end.
    year = expm(operator[inside, inside] + operator[inside, :][:, ends] @ edge)
    bonds = []
    for years in (1, 10, 30):
        values = np.linalg.matrix_power(year, years) @ np.ones(size - 1)
        top, bottom = edge @ values
        weights = 1 / c / (math.log(rate) - y)
        bonds.append(float(weights @ np.r_[top, values, bottom] / weights.sum()))
    return bonds


def lognormal():
    for r0, a, sigma, low in [(0.03, 0.02, 0.2, -12), (0.05, 0.1, 0.6, -24), (0.4, -0.1, 0.35, -18), (0.02, 0.4, 1, -34)]:
        bonds = [lognormal_bonds(lambda y: 0 * y + a - sigma**2 / 2, sigma, r, low, 6) for r in (r0, 0.15)]
        yield dict(params=dict(Model="Dothan", r0=r0, a=a, sigma=sigma), bonds=bonds[0], at15=bonds[1])
    for r0, k, theta, sigma in [(0.001, 0.5, 0.06, 0.3), (0.2, 3, 0.02, 1.2), (0.03, 0.03, 0.05, 0.5), (0.04, 0.2, 0.1, 0.9)]:
        bonds = [lognormal_bonds(lambda y: k * (math.log(theta) - y), sigma, r, -20, 6) for r in (r0, 0.15)]
        yield dict(params=dict(Model="Exponential Vasicek", r0=r0, k=k, theta=theta, sigma=sigma), bonds=bonds[0], at15=bonds[1])


def black_karasinski():
    """A payer swaption, 2 years into 5, on a flat 4% curve, from QuantLib's trinomial tree."""
    today = ql.Date(1, 1, 2020)
    ql.Settings.instance().evaluationDate = today
    count, calendar = ql.SimpleDayCounter(), ql.NullCalendar()
    flat = ql.YieldTermStructureHandle(ql.FlatForward(today, 0.04, count))
    start, end = ql.Date(1, 1, 2022), ql.Date(1, 1, 2027)
    dates = ql.MakeSchedule(start, end, ql.Period("1Y"), calendar=calendar)
    index = ql.IborIndex("Annual", ql.Period("1Y"), 0, ql.EURCurrency(), calendar, ql.Unadjusted, False, count, flat)
    for strike in (0.03, 0.041, 0.06):
        swap = ql.VanillaSwap(ql.VanillaSwap.Payer, 1, dates, strike, count, dates, index, 0, count)
        swaption = ql.Swaption(swap, ql.EuropeanExercise(start))
        swaption.setPricingEngine(ql.TreeSwaptionEngine(ql.BlackKarasinski(flat, 0.1, 0.3), 1400))
        yield [strike, swaption.NPV()]


figures = dict(chiSquared=list(chi_squared()), affine=list(affine()), lognormal=list(lognormal()), blackKarasinski=list(black_karasinski()))
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(figures, separators=(",", ":")) + "\n")
