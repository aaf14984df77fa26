"""Tranche spreads and laws of losses by scipy. Run: /usr/bin/python3 tranches.py > tranches.json"""
import json

import numpy as np
from scipy import optimize, special, stats

POOL = [[12, 1, 0.4, 0.02], [5, 2, 0.2, 0.05], [3, 1, 0.6, 0.1]]  # count, notional, recovery, hazard
RATE, YEARS = 0.03, 5
POINTS = np.array([0, 0.03, 0.1, 0.3, 0.75, 1])
COUNT, NOTIONAL, RECOVERY, HAZARD = np.array(POOL).T
LOSS, RECOVERED = (NOTIONAL * part / (COUNT @ NOTIONAL) for part in (1 - RECOVERY, RECOVERY))


def gauss(edges, size):
    x, w = special.roots_legendre(size)
    half = np.diff(edges)[:, None] / 2
    return (np.array(edges)[:-1, None] + half * (1 + x)).ravel(), (half * w).ravel()


def factor(low=-8.0):
    z, w = gauss(np.linspace(low, 8, 61), 8)
    return z, w * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)


def chances(time, rho, z):
    threshold = special.ndtri(-np.expm1(-HAZARD * time))
    return special.ndtr((threshold - np.sqrt(rho) * np.asarray(z)[..., None]) / np.sqrt(1 - rho))


def beta_shape(time, rho, amounts):
    z, w = factor()
    p, share = chances(time, rho, z), amounts / (COUNT @ amounts)
    mean = w @ p @ (COUNT * share)
    variance = w @ ((p @ (COUNT * share)) ** 2 + p * (1 - p) @ (COUNT * share**2)) - mean**2
    chi = mean * (1 - mean) / variance - 1
    return mean * chi, (1 - mean) * chi


def beta_capped(time, rho, amounts, caps):
    (a, b), total = beta_shape(time, rho, amounts), COUNT @ amounts
    k = np.minimum(caps / total, 1)
    return total * (a / (a + b) * special.betainc(a + 1, b, k) + k * (1 - special.betainc(a, b, k)))


def crossing(time, rho, amounts, cap):
    excess = lambda z: chances(time, rho, z) @ (COUNT * amounts) - cap
    return -8 if excess(-8) <= 0 else 8 if excess(8) >= 0 else optimize.brentq(excess, -8, 8)


def lhp_capped(time, rho, amounts, caps):
    def one(cap):
        root = crossing(time, rho, amounts, cap)
        z, w = factor(root)
        return cap * special.ndtr(root) + w @ chances(time, rho, z) @ (COUNT * amounts)

    return np.array([one(cap) if cap > 0 else 0 for cap in caps])


def spreads(capped, rho):
    lost = lambda time: np.diff(capped(time, rho, LOSS, POINTS))
    protection, annuity = np.exp(-RATE * YEARS) * lost(YEARS), 0
    for time, weight in zip(*gauss([0, *0.25 / 2.0 ** np.arange(12, 0, -1), *np.arange(1, 4 * YEARS + 1) / 4], 4)):
        loss, written = lost(time), -np.diff(capped(time, rho, RECOVERED, 1 - POINTS))
        protection += weight * RATE * np.exp(-RATE * time) * loss
        annuity += weight * np.exp(-RATE * np.ceil(4 * time) / 4) * (np.diff(POINTS) - loss - written)
    return list(protection / annuity)


def exact_law(levels, rho):
    z, w = factor()
    p = chances(YEARS, rho, z)
    defaults = np.indices((COUNT + 1).astype(int)).reshape(len(POOL), -1).T
    masses = w @ stats.binom.pmf(defaults, COUNT, p[:, None, :]).prod(axis=2)
    return [masses[defaults @ LOSS <= level + 1e-12].sum() for level in levels]


LEVELS = 0.04 * np.arange(11)
print(json.dumps({
    "pool": POOL, "rate": RATE, "years": YEARS, "points": list(POINTS),
    "spreads": [
        {"method": method, "correlation": rho, "spreads": spreads(capped, rho)}
        for method, capped in [("beta", beta_capped), ("lhp", lhp_capped)]
        for rho in [0.02, 0.3, 0.9, 0.99]
    ],
    "laws": [
        {"method": "recursion", "cumulative": exact_law(LEVELS, 0.3)},
        {"method": "beta", "cumulative": list(special.betainc(*beta_shape(YEARS, 0.3, LOSS), LEVELS / (COUNT @ LOSS)))},
        {"method": "lhp", "cumulative": [special.ndtr(-crossing(YEARS, 0.3, LOSS, level)) for level in LEVELS]},
    ],
}))
