"""Writes afns.json: options in the arbitrage-free Nelson-Siegel model, from its differential equations alone.

    python3 test/reference/afns.py      (needs numpy and scipy)
"""
import json
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp
from scipy.stats import norm

DECAY = 0.55
BETAS = np.array([0.045, -0.015, -0.01])
SIGMA = np.array([[0.006, 0, 0], [-0.004, 0.009, 0], [0.003, -0.005, 0.022]])
K = DECAY * np.array([[0, 0, 0], [0, 1, -1], [0, 0, 1]])
OMEGA, RATE = SIGMA @ SIGMA.T, np.array([1.0, 1, 0])


def solve(slope, start, span):
    return solve_ivp(slope, (0, span), start, method="DOP853", rtol=1e-13, atol=1e-16, dense_output=True).sol


# P = exp(A - B.X).
bond = solve(lambda _, y: np.r_[y[1:] @ OMEGA @ y[1:] / 2, RATE - K.T @ y[1:]], np.zeros(4), 40)
price = lambda t: np.exp(bond(t)[0] - bond(t)[1:] @ BETAS)


def option(expiry, times, amounts):
    """Under the forward measure: bisection along the level, and Gauss-Hermite over the slope and the hump."""
    mean = solve(lambda t, m: -K @ m - OMEGA @ bond(expiry - t)[1:], BETAS, expiry)(expiry)
    spread = lambda _, v: (OMEGA - K @ v.reshape(3, 3) - v.reshape(3, 3) @ K.T).ravel()
    covariance = solve(spread, np.zeros(9), expiry)(expiry).reshape(3, 3)
    root = np.linalg.cholesky(covariance[::-1, ::-1])[::-1, ::-1]
    terms = bond(np.array(times) - expiry)
    loadings = terms[1:].T @ root
    nodes, weights = np.polynomial.hermite_e.hermegauss(80)
    grid = np.stack(np.meshgrid(nodes, nodes), -1).reshape(-1, 2)
    sizes = amounts * np.exp(terms[0] - mean @ terms[1:] - grid @ loadings[:, 1:].T)
    low, high, along = np.full(len(grid), -80.0), np.full(len(grid), 80.0), loadings[:, 0]
    for _ in range(60):
        middle = (low + high) / 2
        gains = (sizes * np.exp(-np.outer(middle, along))).sum(1) > 0
        low, high = np.where(gains, low, middle), np.where(gains, middle, high)
    values = (sizes * np.exp(along**2 / 2) * norm.sf(low[:, None] + along)).sum(1)
    return price(expiry) * np.outer(weights, weights).ravel() @ values / (2 * np.pi)


def payer(expiry, tenor, strike):
    return option(expiry, expiry + np.arange(tenor + 1), np.r_[1, [-strike] * (tenor - 1), -1 - strike])


Path(__file__).with_suffix(".json").write_text(json.dumps({
    "bond": price(10),
    "put": option(2, [2, 7], np.array([0.83, -1])),
    "cap": sum(option(t, [t, t + 0.5], np.array([1, -1 - 0.035 / 2])) for t in np.arange(1, 6) / 2),
    "payers": [[*terms, payer(*terms)] for terms in ((1, 5, 0.04), (5, 10, 0.03), (10, 25, 0.05))],
}) + "\n")
