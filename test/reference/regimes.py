"""Writes regimes.json: made-up histories that switch regimes, with the fits of statsmodels and SciPy.

    python3 test/reference/regimes.py      (needs numpy, scipy and statsmodels)
"""
import json
import warnings
from pathlib import Path

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.stats import multivariate_t
from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression

warnings.simplefilter("ignore")
random = np.random.default_rng(5)


def case(size, transitions, constants, slopes, deviations):
    count, lags = len(constants), int(any(slopes))
    y, regime = [0.0], 0
    for _ in range(size):
        regime = random.choice(count, p=transitions[regime])
        y.append(constants[regime] + slopes[regime] * y[-1] + deviations[regime] * random.standard_normal())
    y = np.round(y[1:], 3)
    model = MarkovRegression(y[lags:], count, exog=y[:-1] if lags else None, switching_variance=True)
    truth = np.r_[np.array(transitions).T[:-1].ravel(), constants, slopes if lags else [], np.square(deviations)]
    fit = model.fit(start_params=truth, em_iter=0, maxiter=500, gtol=1e-9)
    return {
        "history": y.tolist(),
        "lags": lags,
        "logLikelihood": fit.llf,
        "transitions": fit.regime_transition[:, :, 0].T.tolist(),
        "constants": fit.params[count * (count - 1):][:count].tolist(),
        "slopes": fit.params[count * count:-count].tolist(),
        "variances": fit.params[-count:].tolist(),
        "smoothed": fit.smoothed_marginal_probabilities[:, 0].round(6).tolist(),
    }


cases = [
    case(300, [[0.95, 0.05], [0.1, 0.9]], [0.5, -0.5], [0.6, -0.1], [0.5, 2.0]),
    case(400, [[0.9, 0.06, 0.04], [0.07, 0.87, 0.06], [0.08, 0.07, 0.85]], [2, -1, 0], [0, 0, 0], [0.4, 1.0, 4.0]),
]

fat = multivariate_t([0, 0], [[1, 0.5], [0.5, 2]], df=5, seed=random).rvs(300).round(3)
covariance = np.cov(fat.T, bias=True)
loss = lambda df: -multivariate_t(fat.mean(0), covariance * (df - 2) / df, df=df).logpdf(fat).sum()
degrees = minimize_scalar(loss, bounds=(3, 200), method="bounded", options={"xatol": 1e-9}).x

Path(__file__).with_suffix(".json").write_text(
    json.dumps({"cases": cases, "student": {"history": fat.tolist(), "degrees": degrees}}) + "\n"
)
