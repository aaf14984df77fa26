"""Merton, CreditGrades and exponential integrals by mpmath. Run: python3 structural.py > structural.json"""
import json

from mpmath import exp, findroot, inf, log, mp, mpf, ncdf, npdf, quad, sqrt

mp.dps = 40


def merton(equity, vol, debt, rate, years):
    riskless = debt * exp(-mpf(rate) * years)

    def d1(assets, sigma):
        return log(assets / riskless) / (sigma * sqrt(years)) + sigma * sqrt(years) / 2

    def call(assets, sigma):
        return assets * ncdf(d1(assets, sigma)) - riskless * ncdf(d1(assets, sigma) - sigma * sqrt(years))

    def assets_at(sigma):
        return findroot(lambda assets: call(assets, sigma) - equity, equity + riskless, solver="newton", maxsteps=200)

    def gap(sigma):
        assets = assets_at(sigma)
        return ncdf(d1(assets, sigma)) * sigma * assets - mpf(vol) * equity

    sigma = findroot(gap, (vol * equity / (equity + riskless), mpf(vol)), solver="anderson", maxsteps=200)
    assets = assets_at(sigma)
    d2 = d1(assets, sigma) - sigma * sqrt(years)
    figures = [assets, sigma, debt, d2, ncdf(-d2), assets - equity, -log((assets - equity) / riskless) / years]
    return {"inputs": [rate, equity, vol, debt, years], "figures": [float(x) for x in figures]}


def credit_grades(spot, vol, debt, years, recovery, lam):
    assets = spot + mpf(recovery) * debt
    s = vol * spot / assets * sqrt(years)
    d = assets / (recovery * debt) * exp(mpf(lam) ** 2)
    a = sqrt(s**2 + lam**2)
    approximate = ncdf(-a / 2 + log(d) / a) - d * ncdf(-a / 2 - log(d) / a)

    def survives(b):
        # The barrier lies b below the assets, in logarithms.
        density = npdf(b, log(d) - mpf(lam) ** 2 / 2, lam)
        return density * (ncdf(b / s - s / 2) - exp(b) * ncdf(-b / s - s / 2))

    points = sorted([0, s, 4 * s] + [x for x in (log(d) + k * lam for k in range(-8, 15)) if x > 0])
    exact = quad(survives, points)
    return {"inputs": [spot, vol, debt, years, recovery, lam], "approximate": float(approximate), "exact": float(exact)}


def nested(a, b, t):
    return quad(lambda u: exp(-a * u) * (u if b == 0 else -mp.expm1(-b * u) / b), [0, t / 8, t])


FIRMS = [(3, 0.8, 10, 0.05, 1), (40, 0.45, 100, 0.03, 5), (1, 1.5, 100, 0.02, 2), (100, 0.25, 20, -0.005, 1), (5, 1.2, 50, 0.04, 30)]
SHARES = [(25, 0.45, 40, 5, 0.5, 0.3), (2, 0.9, 40, 0.01, 0.5, 0.3), (50, 0.3, 10, 30, 0.7, 0.01), (5, 2, 20, 10, 0.3, 1.5)]
TAILS = [-30, -0.26, -0.25, -1e-9, 1e-4, 0.05, 0.25, 0.26, 1, 800]
RATES = [(0, 0, 2), (1e-9, -1e-9, 5), (0.1, 0.05, 3), (0.3, -0.3, 10), (-0.2, 1e-8, 20), (4, 9, 7)]
print(json.dumps({
    "merton": [merton(*firm) for firm in FIRMS],
    "creditGrades": [credit_grades(*share) for share in SHARES],
    "expTail": [[x, float((mp.expm1(-x) + x) / mpf(x) ** 2)] for x in TAILS],
    "nestedDecay": [[a, b, t, float(nested(mpf(a), mpf(b), mpf(t)))] for a, b, t in RATES],
}))
