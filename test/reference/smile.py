"""Tranches of 125 equal names under a base correlation smile, by scipy. Run: python3 smile.py > smile.json"""
import json
import numpy as np
from scipy import interpolate, stats

RATE, HAZARD, YEARS, NAMES, LOSS = 0.04, 0.007, 5, 125, 0.6
STRIKES = [0.03, 0.06, 0.09, 0.12, 0.22]
CORRELATIONS = [0.17, 0.26, 0.34, 0.41, 0.57]
FACTOR = np.arange(-8, 8, 0.02)
LOSSES = np.arange(NAMES + 1) * LOSS / NAMES


def law(time, correlation):
    threshold = stats.norm.ppf(-np.expm1(-HAZARD * time))
    chance = stats.norm.cdf((threshold - np.sqrt(correlation) * FACTOR) / np.sqrt(1 - correlation))
    return stats.binom.pmf(np.arange(NAMES + 1)[:, None], NAMES, chance) @ (0.02 * stats.norm.pdf(FACTOR))


def capped(time, strike, correlation):
    return law(time, correlation) @ np.minimum(LOSSES, strike)


def legs(strike, correlation):
    protection, annuity = np.exp(-RATE * YEARS) * capped(YEARS, strike, correlation), 0
    for end in np.arange(1, 4 * YEARS + 1) / 4:
        for node, weight in zip(*np.polynomial.legendre.leggauss(16 if end == 0.25 else 3)):
            time = end - (node + 1) / 8
            lost = capped(time, strike, correlation)
            protection += weight / 8 * RATE * np.exp(-RATE * time) * lost
            annuity += weight / 8 * np.exp(-RATE * end) * (strike - lost)
    return np.array([protection, annuity])


smile = interpolate.CubicSpline(STRIKES, CORRELATIONS, bc_type="natural")
grid = [0.04, 0.07, 0.10, 0.13]
bases = np.diff([legs(strike, smile(strike)) for strike in grid], axis=0)
# The market law is 1 less the whole derivative of E[min(L, K)] along the smile.
along = lambda strike: capped(YEARS, strike, smile(strike))
print(json.dumps({
    "spreads": list(bases[:, 0] / bases[:, 1]),
    "correlations": list(smile(grid[1:])),
    "probabilities": [1 - (along(strike + 1e-6) - along(strike - 1e-6)) / 2e-6 for strike in grid[1:]],
}))
