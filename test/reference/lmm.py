"""Writes lmm.json: the market model by other means. Run with a Python that has numpy and scipy.

Frozen weights come from finite differences and a full covariance matrix. The simulation is plain: log-Euler in small
steps under the terminal measure, with antithetic paths.
"""

import json
import os

import numpy as np
from scipy.integrate import quad

PERIOD, FORWARDS, SHIFT, FACTORS = 1.0, 12, 0.01, 3
SIGMA, LAMBDA, RHO_INF, BETA, NU = 0.25, 0.04, 0.2, 0.2, 0.1
TIMES = PERIOD * np.arange(FORWARDS + 2)
BONDS = np.exp(np.interp(TIMES, [0, 1, 5, 20], [0, -0.02, -0.15, -0.9]))
TODAY = (BONDS[:-1] / BONDS[1:] - 1) / PERIOD


def correlations(rho_inf, beta, nu):
    s, t = np.meshgrid(TIMES[:-1], TIMES[:-1])
    return rho_inf + (1 - rho_inf) * np.exp(-beta * abs(s - t) / (1 + nu * np.minimum(s, t)))


def reduced(matrix):
    values, vectors = np.linalg.eigh(matrix)
    loadings = vectors[:, -FACTORS:] * np.sqrt(values[-FACTORS:])
    return loadings / np.linalg.norm(loadings, axis=1)[:, None], values


LOADINGS, EIGENVALUES = reduced(correlations(RHO_INF, BETA, NU))
VOLS = np.sqrt([quad(lambda x: (SIGMA * np.exp(-LAMBDA * x)) ** 2, i, i + 1)[0] for i in range(FORWARDS)])


def swap(rates):
    """The swap rate over these forwards, and the annuity in bonds that mature at their end."""
    bonds = np.cumprod(1 / (1 + PERIOD * rates), axis=-1)
    annuity = PERIOD * bonds.sum(axis=-1)
    return (1 - bonds[..., -1]) / annuity, annuity / bonds[..., -1]


def frozen(expiry, tenor):
    live = np.arange(expiry, expiry + tenor)
    rates = TODAY[live]
    slopes = np.array([(swap(rates + step)[0] - swap(rates - step)[0]) / 2e-6 for step in 1e-6 * np.eye(tenor)])
    weights = slopes * (rates + SHIFT) / (swap(rates)[0] + SHIFT)
    rho = LOADINGS[live] @ LOADINGS[live].T
    variance = sum((weights * VOLS[live - k - 1]) @ rho @ (weights * VOLS[live - k - 1]) for k in range(expiry))
    return np.sqrt(variance / expiry)


def simulated(expiry, tenor, strikes, pairs=250_000, steps=8):
    random = np.random.default_rng(1)
    live = np.arange(expiry, expiry + tenor)
    logs = np.tile(np.log(TODAY[live] + SHIFT), (2 * pairs, 1))
    for step in range(expiry * steps):
        vols = VOLS[live - step // steps - 1][:, None] * LOADINGS[live]
        covariance = vols @ vols.T
        shifted = np.exp(logs)
        drift = -(PERIOD * shifted / (1 + PERIOD * (shifted - SHIFT))) @ np.tril(covariance, -1)
        normals = random.standard_normal((pairs, FACTORS))
        logs += (drift - np.diag(covariance) / 2) / steps + np.vstack([normals, -normals]) @ vols.T / np.sqrt(steps)
    rate, annuity = swap(np.exp(logs) - SHIFT)
    for strike in strikes:
        payoffs = BONDS[expiry + tenor] * annuity * np.maximum(strike - rate, 0)
        means = (payoffs[:pairs] + payoffs[pairs:]) / 2
        yield {"strike": strike, "price": means.mean(), "error": means.std() / np.sqrt(pairs)}


with open(os.path.join(os.path.dirname(__file__), "lmm.json"), "w") as file:
    json.dump(
        {
            "correlations": (LOADINGS @ LOADINGS.T)[np.ix_([1, 5, 12], [1, 5, 12])].tolist(),
            "explained": EIGENVALUES[-FACTORS:].sum() / len(EIGENVALUES),
            "leastEigenvalueAtNu20": reduced(correlations(0, 0.2, 20))[1][0],
            "frozen": [{"expiry": e, "tenor": t, "vol": frozen(e, t)} for e, t in [(1, 10), (4, 8), (10, 2)]],
            "receivers4Into8": list(simulated(4, 8, [0.03, 0.05, 0.07])),
        },
        file,
    )
    file.write("\n")
