"""Stochastic recovery, baskets, index options and bounds, by numpy and scipy. Writes credit_desk.json.

Every curve is flat, and every premium quarterly. Nothing here uses a grid of losses.
"""

import itertools
import json
import pathlib

import numpy as np
from scipy import optimize, sparse, stats
from scipy.special import ndtr, ndtri

np.seterr(divide="ignore")

RATE, YEARS = 0.03, 5
ENDS = np.arange(1, 4 * YEARS + 1) / 4


def time_rule(nodes):
    """Times, weights and each time's premium date. The first quarter crowds towards 0."""
    rules = []
    for end in ENDS:
        x, w = np.polynomial.legendre.leggauss(3 * nodes if end == ENDS[0] else nodes)
        x, w = (x + 1) / 2, w / 2
        if end == ENDS[0]:
            x, w = x**3, 3 * x**2 * w
        rules += [(end - 0.25 + u / 4, v / 4, end) for u, v in zip(x, w)]
    return rules


def factor_rule(step):
    z = np.arange(-7, 7, step)
    return z, stats.norm.pdf(z) / stats.norm.pdf(z).sum()


def given(p, rho, z):
    return ndtr((ndtri(p) - np.sqrt(rho) * z) / np.sqrt(1 - rho))


def floor_spreads(rows, rho, floor, strikes):
    """rows: count, notional, recovery, hazard. Lists every count of defaults in every row."""
    total = sum(count * notional for count, notional, _, _ in rows)
    strikes = np.array(strikes)

    def expected(t, step):
        z, w = factor_rule(step)
        mass, lost, gone = w[:, None], np.zeros((len(z), 1)), np.zeros((len(z), 1))
        for count, notional, recovery, hazard in rows:
            p = -np.expm1(-hazard * t)
            g = np.clip(given(p, rho, z), 1e-200, 1 - 1e-16)
            each = notional / total * (1 - floor) * given(p * (1 - recovery) / (1 - floor), rho, z) / g
            k = np.arange(count + 1)
            mass = (mass[:, :, None] * stats.binom.pmf(k, count, g[:, None])[:, None, :]).reshape(len(z), -1)
            lost = (lost[:, :, None] + (each[:, None] * k)[:, None, :]).reshape(len(z), -1)
            gone = (gone[:, :, None] + k * notional / total).reshape(len(z), -1)
        paid = np.array([(mass * np.minimum(lost, k)).sum() for k in strikes])
        shed = np.array([(mass * np.maximum(gone - lost - 1 + k, 0)).sum() for k in strikes])
        return paid, strikes - paid - shed

    protection, annuity = np.exp(-RATE * YEARS) * expected(YEARS, 0.002)[0], 0
    for t, w, end in time_rule(2):
        paid, left = expected(t, 0.025)
        protection = protection + w * RATE * np.exp(-RATE * t) * paid
        annuity = annuity + w * np.exp(-RATE * end) * left
    return list(np.diff(protection) / np.diff(annuity))


def basket_spreads(rows, rho):
    """rows: recovery, hazard. Lists which of the others have defaulted when each name does."""
    z, weights = factor_rule(0.02)
    protection, annuity = np.zeros(len(rows)), np.zeros(len(rows))
    for t, w, end in time_rule(4):
        p = [-np.expm1(-hazard * t) for _, hazard in rows]
        g = [given(own, rho, z) for own in p]
        for states in itertools.product([0, 1], repeat=len(rows)):
            chances = [g[i] if state else 1 - g[i] for i, state in enumerate(states)]
            annuity[sum(states) :] += w * np.exp(-RATE * end) * (weights * np.prod(chances, axis=0)).sum()
            for i, (recovery, hazard) in enumerate(rows):
                if states[i]:
                    continue
                later = -np.expm1(-hazard * t * (1 + 1e-6))
                slope = (given(later, rho, z) - g[i]) / (t * 1e-6)
                others = np.prod(chances[:i] + chances[i + 1 :], axis=0)
                protection[sum(states)] += w * np.exp(-RATE * t) * (1 - recovery) * (weights * slope * others).sum()
    return list(protection / annuity)


def cds_legs(hazard, start):
    """At `start`, for a name that is alive then and recovers 40%."""
    ends = ENDS[ENDS > start] - start
    starts = np.concatenate([[0], ends[:-1]])
    x, length = hazard + RATE, ends - starts
    accrued = hazard * np.exp(-x * starts) * (1 - np.exp(-x * length) * (1 + x * length)) / x**2
    return 0.6 * hazard / x * -np.expm1(-x * ends[-1]), (length * np.exp(-x * ends) + accrued).sum()


def pedersen_payer(hazard, expiry, strike, vol, coupon):
    def upfront(spread):
        excess = lambda h: np.divide(*cds_legs(h, expiry)) - spread
        protection, annuity = cds_legs(optimize.brentq(excess, 0, 1e4, xtol=1e-16), expiry)
        return protection - coupon * annuity

    deviation = vol * np.sqrt(expiry)

    def mean(median, cost, start):
        x, w = np.polynomial.legendre.leggauss(100)
        z = start + (8 - start) * (x + 1) / 2
        payoffs = np.array([upfront(median * np.exp(deviation * u)) - cost for u in z])
        return (8 - start) / 2 * (w * stats.norm.pdf(z) * payoffs).sum()

    protection, annuity = cds_legs(hazard, expiry)
    survival = np.exp(-hazard * expiry)
    forward = survival * (protection - coupon * annuity) + 0.6 * (1 - survival)
    median = optimize.brentq(lambda m: mean(m, forward, -8), 1e-4, 0.5, xtol=1e-16)
    return np.exp(-RATE * expiry) * mean(median, upfront(strike), np.log(strike / median) / deviation)


def bounds(hazard, quotes, target):
    """The primal programme, in the chance that each layer is lost by each date, scaled by Charnes and Cooper's method."""
    strikes = [k for tranche in [*quotes, target] for k in tranche[:2]]
    levels = np.unique([0, 0.6, *[k for k in strikes if k < 0.6], *[1.5 * (1 - k) for k in strikes if k > 0.6]])
    times = np.linspace(0, YEARS, 16 * YEARS + 1)
    after = np.array([(np.exp(-RATE * ENDS) * np.clip(ENDS - t, 0, 0.25)).sum() for t in times])
    steps = lambda values: values - np.append(values[1:], 0)

    def legs(attach, detach):
        lost = np.diff(np.clip(levels, attach, detach)) / (detach - attach)
        shed = lost - np.diff(np.clip(1 - levels / 1.5, attach, detach)) / (detach - attach)
        protection = np.outer(lost, steps(np.exp(-RATE * times)))
        return np.append(protection, 0), np.append(-np.outer(shed, steps(after)), after[0])

    layers, dates = len(levels) - 1, len(times)
    at = np.arange(layers * dates).reshape(layers, dates)
    pairs = [*zip(at[:, :-1].flat, at[:, 1:].flat), *zip(at[1:].flat, at[:-1].flat), (at[0, -1], at.size)]
    order = sparse.lil_matrix((len(pairs), at.size + 1))
    for row, (lower, upper) in enumerate(pairs):
        order[row, lower], order[row, upper] = 1, -1

    index_annuity = sum(w * np.exp(-RATE * end - hazard * t) for t, w, end in time_rule(4))
    fair = []
    for attach, detach, running, upfront in [*quotes, (0, 1, cds_legs(hazard, 0)[0] / index_annuity, 0)]:
        protection, annuity = legs(attach, detach)
        fair.append(protection - running * annuity - upfront * (np.arange(at.size + 1) == at.size))
    protection, annuity = legs(*target)
    equal = {"A_eq": np.array([*fair, annuity]), "b_eq": [0] * len(fair) + [1]}
    return [s * optimize.linprog(s * protection, order, np.zeros(len(pairs)), **equal).fun for s in (1, -1)]


STRIKES = [0, 0.03, 0.07, 0.15, 0.3, 0.6, 1]
MIXED = [[1, 1 + i % 3, 0.2 + 0.07 * (i % 4), 0.01 + 0.007 * i] for i in range(7)]
FLOORS = [
    ([[125, 1, 0.4, 0.01]], 0.3, 0),
    ([[125, 1, 0.4, 0.03]], 0.9, 0.1),
    ([[5, 1, 0.4, 0.03]], 0.5, 0),
    ([[90, 1, 0.4, 0.005], [35, 1, 0.4, 0.03]], 0.4, 0),
    ([[20, 1, 0.4, 0.013], [12, 2.3, 0.25, 0.03]], 0.7, 0.1),
    (MIXED, 0.35, 0.05),
]
BASKET = [[0.1, 0.056], [0.25, 0.003], [0.55, 0.02], [0.7, 0.043]]
OPTIONS = [[0.015, 0.5, 0.009, 0.5, 0.01], [0.07, 0.6, 0.06, 0.8, 0.05], [0.03, 2, 0.012, 0.4, 0.01]]
QUOTES = [[0, 0.03, 0.05, 0.32], [0.03, 0.06, 0.047, 0], [0.06, 0.09, 0.01, 0.054], [0.09, 0.12, 0.012, 0]]
TARGETS = [[0.04, 0.08], [0.01, 0.02], [0.1, 0.3], [0.3, 1], [0.7, 0.9]]

reference = {
    "strikes": STRIKES,
    "floors": [
        {"rows": rows, "correlation": rho, "floor": floor, "spreads": floor_spreads(rows, rho, floor, STRIKES)}
        for rows, rho, floor in FLOORS
    ],
    "basket": {"rows": BASKET, "spreads": {rho: basket_spreads(BASKET, rho) for rho in (0, 0.4, 0.9)}},
    "options": [[*terms, pedersen_payer(*terms)] for terms in OPTIONS],
    "bounds": {"hazard": 0.01, "quotes": QUOTES, "targets": [[*k, *bounds(0.01, QUOTES, k)] for k in TARGETS]},
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
