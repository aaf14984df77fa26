"""Surface fits, their diagnostics and a search of terms, by numpy and scipy. The quotes are illustrative.

/usr/bin/python3 test/reference/surfaces.py > test/reference/surfaces.json
"""
import itertools
import json

import numpy as np
from scipy import stats

N, n = stats.norm.cdf, stats.norm.pdf
random = np.random.default_rng(7)
zero = lambda t: np.interp(t, [0, 2, 60], [0, 0.04, 0.04 + 58 * 0.035]) / t
P = lambda t: np.exp(-zero(t) * t)
CURVE = [["Maturity", "Zero"], [2, 0.02], [60, float(zero(60.0))]]


def black(f, k, s):
    d = np.log(f / k) / s + s / 2
    return f * N(d) - k * N(d - s)


def bachelier(f, k, s):
    return (f - k) * N((f - k) / s) + s * n((f - k) / s)


def vega(price, x):
    h = 1e-4 * x
    return (8 * (price(x + h) - price(x - h)) - price(x + 2 * h) + price(x - 2 * h)) / (12 * h)


def solve(X, y, w):
    return np.linalg.lstsq(X * np.sqrt(w)[:, None], y * np.sqrt(w), rcond=None)[0]


def case(quotes, X, x, price, bound, importance=None):
    y = np.log(x / (bound - x))
    w = (vega(price, x) if importance is None else importance) * x * (bound - x)
    w /= w.sum()
    beta = solve(X, y, w)
    model = bound / (1 + np.exp(-X @ beta))
    e = np.sqrt(w) * (y - X @ beta)
    m, k = X.shape
    total = w @ (y - w @ y) ** 2
    variance = e @ e / (m - k)
    errors = np.sqrt(variance * np.diag(np.linalg.inv(X.T @ (X * w[:, None]))))
    lags = np.arange(1, min(10, m // 5) + 1)
    c = e - e.mean()
    rho = np.array([c[j:] @ c[:-j] / (c @ c) for j in lags])
    squares = e**2
    explained = 1 - np.var(squares - X @ solve(X, squares, np.ones(m))) / np.var(squares)
    miss = price(model) - price(x)
    return {
        "quotes": quotes,
        "coefficients": beta.tolist(),
        "errors": errors.tolist(),
        "p": (2 * stats.t.sf(abs(beta / errors), m - k)).tolist(),
        "model": model.tolist(),
        "diagnostics": {
            "RMSE": np.sqrt(np.mean((model - x) ** 2)),
            "Price RMSE": np.sqrt(np.mean(miss**2)),
            "Weighted price RMSE": np.sqrt(w @ miss**2),
            "Adjusted R2": 1 - variance / (total / (m - 1)),
            "F p": stats.f.sf((total - e @ e) / (k - 1) / variance, k - 1, m - k),
            "Jarque-Bera p": stats.jarque_bera(e).pvalue,
            "Breusch-Pagan p": stats.chi2.sf(m * explained, k - 1),
            "Ljung-Box p": stats.chi2.sf(m * (m + 2) * np.sum(rho**2 / (m - lags)), len(lags)),
            "Box-Pierce p": stats.chi2.sf(m * rho @ rho, len(lags)),
            "Durbin-Watson": np.sum(np.diff(e) ** 2) / (e @ e),
        },
    }


def grid(*axes):
    return np.array(list(itertools.product(*axes)), dtype=float).T


def noisy(x):
    return np.round(x * (1 + 0.01 * random.standard_normal(len(x))), 6)


def table(labels, *columns):
    return [labels] + np.array(columns).T.tolist()


out = {"curve": CURVE}

T, K = grid([0.25, 0.5, 1, 2, 3, 5], [80, 90, 100, 110, 125])
F = 100 * np.exp(-0.01 * T) / P(T)
equity_vols = lambda level: noisy(level - 0.2 * np.log(K / 100) / np.sqrt(T + 0.3) + 0.2 * np.log(K / 100) ** 2 + 0.01 * np.sqrt(T))
call = lambda v: P(T) * black(F, K, v * np.sqrt(T))
x = equity_vols(0.2)
for name, anchor in [("equity", F), ("legacy", 100 * (np.exp(0.01 * T) + 1 / P(T) - 1))]:
    M = np.log(K / anchor) / np.sqrt(T)
    out[name] = case(table(["Expiry", "Strike", "Vol"], T, K, x), np.c_[T**0, M, T, M * T, T**2, T**3], x, call, 1)

# Every subset on 25 dates, fitted to all the quotes. The worst 5% are two dates.
M = np.log(K / F) / np.sqrt(T)
terms = {"1": T**0, "M": M, "T": T, "MT": M * T, "M2": M**2, "T2": T**2}
days = [equity_vols(0.2 + 0.05 * np.sin(day)) for day in range(25)]
scores = {}
for size in range(1, 7):
    for subset in itertools.combinations(terms, size):
        X = np.array([terms[name] for name in subset]).T
        errors = []
        for x in days:
            w = vega(call, x) * x * (1 - x)
            model = 1 / (1 + np.exp(-X @ solve(X, np.log(x / (1 - x)), w)))
            errors.append(w @ (call(model) - call(x)) ** 2 / w.sum())
        scores[", ".join(subset)] = (np.mean(errors), np.mean(sorted(errors)[-2:]), size)
beats = lambda a, b: a != b and all(i <= j for i, j in zip(a, b))
front = [[name, *np.sqrt(s[:2])] for name, s in scores.items() if not any(beats(o, s) for o in scores.values())]
out["search"] = {"expiries": T.tolist(), "strikes": K.tolist(), "days": [x.tolist() for x in days], "front": sorted(front, key=lambda row: row[1])}

T, K = grid([2, 3, 5, 7, 10], [0.01, 0.02, 0.03, 0.05])
forward = lambda t: 2 * (P(t) / P(t + 0.5) - 1)


def caps(vols):
    fixings = [np.arange(0.5, t - 0.25, 0.5) for t in T]
    return np.array([np.sum(0.5 * P(t + 0.5) * bachelier(forward(t), k, v * np.sqrt(t))) for t, k, v in zip(fixings, K, vols)])


M = (K - forward(T - 0.5)) / np.sqrt(T)
x = noisy(0.008 + 0.05 * (K - 0.02) - 0.0001 * T + 0.002 / T)
out["cap"] = case(table(["Maturity", "Strike", "Vol"], T, K, x), np.c_[T**0, M, T, M * T, T**2, T**3], x, caps, 0.02)

E, L, offset = grid([0.5, 1, 2, 5, 10], [2, 5, 10], [-0.005, 0, 0.005])
annuity = np.array([P(e + np.arange(1, l + 1)).sum() for e, l in zip(E, L)])
M = offset / np.sqrt(E + L)
x = noisy(0.009 + 0.04 * offset - 0.0001 * L + 0.001 / (1 + E))
X = np.c_[E**0, M, E, L, M * L, E * L, E**2, E**3, E**2 * L]
out["swaption"] = case(table(["Expiry", "Tenor", "Offset", "Vol"], E, L, offset, x), X, x, lambda v: annuity * bachelier(0, offset, v * np.sqrt(E)), 0.02)

T, K = grid(range(1, 7), [0.01, 0.02, 0.03, 0.04])
growth = np.exp(-0.005) * np.where(T > 1, P(np.maximum(T - 1, 1)), 1) / P(T)
M = np.log((1 + K) / growth) / np.sqrt(T)
x = noisy(0.012 + 0.0005 * T + 4 * (K - 0.02) ** 2)
caplets = lambda v: P(T) * black(growth, 1 + K, v)
cumulated = np.cumsum(vega(caplets, x).reshape(6, 4), axis=0).ravel()
X = np.c_[T**0, T, T**2, T**3, M**2 * T, M * T**2]
out["inflation"] = case(table(["Expiry", "Strike", "Vol"], T, K, x), X, x, caplets, 0.05, cumulated)

print(json.dumps(out))
