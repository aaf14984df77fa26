"""LMN spreads from the textbook closed form at 60 digits, and best fits by scipy. Run: python3 lmn.py > lmn.json"""
import json

import mpmath as mp
import numpy as np
from scipy.optimize import least_squares

mp.mp.dps = 60
KNOTS, LOG_DISCOUNTS = [0.3, 1.7, 4.1, 12], [0.0015, -0.04, -0.07, -0.45]
PERIODS = {
    "starts": [-0.1, 0.15, 0.66, 1.15],
    "ends": [0.15, 0.66, 1.15, 2.16],
    "payments": [0.15, 0.67, 1.15, 2.17],
    "accruals": [0.253, 0.517, 0.497, 1.024],
}
MATURITIES = [0.01, 1, 5, 30]
CASES = {
    "ordinary": (0.004, 0.35, 0.07, 0.012),
    "far from Feller": (0.001, 0.05, 1.5, 0.2),
    "almost no volatility": (0.004, 0.9, 1e-7, 0.002),
    "almost no reversion": (0.01, 1e-9, 1e-9, 0.002),
    "very fast reversion": (100, 10000, 3, 2),
    "huge intensity": (0.5, 0.2, 0.4, 10000),
    "huge drift": (10000, 0.01, 0.1, 0),
    "huge volatility": (3, 0.1, 10000, 5),
}


def discount(t):
    times, logs = [0, *KNOTS], [0, *LOG_DISCOUNTS]
    i = min(sum(t > knot for knot in KNOTS), len(KNOTS) - 1)
    return mp.exp(logs[i] + (mp.mpf(logs[i + 1]) - logs[i]) * (t - times[i]) / (mp.mpf(times[i + 1]) - times[i]))


def survival_and_density(t, alpha, beta, sigma, lambda0, lib=mp):
    """Longstaff, Mithal and Neis (2005), with the powers taken through logarithms."""
    psi = lib.sqrt(beta**2 + 2 * sigma**2)
    kappa, growth = (beta + psi) / (beta - psi), lib.exp(psi * t)
    z = (1 - kappa) / (1 - kappa * growth)
    b = (beta - psi) / sigma**2 + 2 * psi / (sigma**2 * (1 - kappa * growth))
    survival = lib.exp(alpha * ((beta + psi) * t + 2 * lib.log(z)) / sigma**2 + b * lambda0)
    return survival, survival * (alpha / psi * (growth - 1) * z + growth * z * z * lambda0)


def integral(f, start, end):
    breaks = sorted(t for t in KNOTS + [4.0**k for k in range(-8, 3)] if start < t < end)
    with mp.workdps(25):
        return mp.quad(mp.workdps(60)(f), [start, *breaks, end], method="gauss-legendre", maxdegree=4)


def priced(name, values):
    terms = lambda t: survival_and_density(mp.mpf(t), *map(mp.mpf, values))
    surviving, defaulting = lambda t: discount(t) * terms(t)[0], lambda t: discount(t) * terms(t)[1]
    annuity = sum(
        accrual * (
            discount(payment) * terms(end)[0]
            + (integral(lambda t: (t - start) * defaulting(t), max(start, 0), end) + min(start, 0)) / (end - start)
        )
        for start, end, payment, accrual in zip(*PERIODS.values())
    )
    return {
        "name": name,
        "intensity": dict(zip(["alpha", "beta", "sigma", "lambda0"], values)),
        "survival": [float(terms(t)[0]) for t in MATURITIES],
        "spreads": [float(0.6 * integral(defaulting, 0, t) / integral(surviving, 0, t)) for t in MATURITIES],
        "periodic": float(0.6 * integral(defaulting, 0, PERIODS["ends"][-1]) / annuity),
    }


TENORS = np.array([0.5, 1, 2, 3, 4, 5, 7, 10])
ILLUSTRATIVE_BP = {
    "rising": [20, 25, 38, 52, 68, 83, 105, 120],
    "convex": [8, 10, 15, 22, 31, 42, 60, 75],
    "humped": [300, 380, 450, 470, 465, 450, 420, 390],
    "inverted": [2500, 2200, 1800, 1550, 1400, 1300, 1180, 1080],
    "distressed": [21000, 19500, 17800, 17000, 16600, 16400, 16200, 16100],
}


def best_fit(name, quotes, feller):
    """The lowest error from 20 random starts, at a 3% rate. Sigma stays above 0.001, where the closed form holds."""
    nodes, weights = np.polynomial.legendre.leggauss(24)
    widths = np.diff(TENORS, prepend=0)[:, None]
    times = TENORS[:, None] - widths * (1 - nodes) / 2

    def errors(x):
        sigma = max(x[2] / 2 * min(2, np.sqrt(2 * x[0])) if feller else x[2], 1e-3)
        legs = survival_and_density(times, x[0], x[1], sigma, x[3], np)
        annuity, defaults = (np.cumsum((leg * np.exp(-0.03 * times) * widths) @ weights) for leg in legs)
        return 6000 * defaults / annuity - quotes

    random, level = np.random.default_rng(1), quotes[-1] / 6000
    starts = random.uniform(0.01, 1, (20, 4)) * [2 * level, 3, 2, 2 * level]
    cost = min(least_squares(errors, x, bounds=(0, [100, 20, 2, 100]), x_scale="jac", max_nfev=150).cost for x in starts)
    return {"name": name, "feller": feller, "quotesBp": quotes, "rmseBp": np.sqrt(2 * cost / len(quotes))}


print(json.dumps({
    "knots": KNOTS,
    "logDiscounts": LOG_DISCOUNTS,
    "periods": PERIODS,
    "maturities": MATURITIES,
    "cases": [priced(*case) for case in CASES.items()],
    "tenors": list(TENORS),
    "fits": [best_fit(*curve, feller) for curve in ILLUSTRATIVE_BP.items() for feller in (False, True)],
}))
