"""Writes scenarios.json: a made-up VAR(2) history, and what statsmodels makes of it.

    python3 test/reference/scenarios.py      (needs numpy and statsmodels)
"""
import json
import warnings
from pathlib import Path

import numpy as np
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import jarque_bera
from statsmodels.tsa.api import VAR
from statsmodels.tsa.stattools import adfuller, kpss

warnings.simplefilter("ignore")
random = np.random.default_rng(7)
first = np.array([[0.4, 0.1, 0.0], [-0.2, 0.2, 0.3], [0.1, 0.0, -0.3]])
second = np.array([[-0.4, 0.0, 0.1], [0.0, 0.3, 0.0], [0.3, -0.2, 0.2]])
loadings = np.array([[1.0, 0, 0], [0.5, 0.8, 0], [-0.3, 0.2, 0.7]])
y = np.zeros((180, 3))
for t in range(2, len(y)):
    y[t] = [2, -1, 0.3] + first @ y[t - 1] + second @ y[t - 2] + loadings @ random.standard_normal(3)
y = y[20:].round(4)

fit = VAR(y).fit(2)
orders = VAR(y).select_order(4)
tests = []
for series in (y[:, 0], np.cumsum(y[:, 2] - y[:, 2].mean() + 0.05).round(4)):
    for regression in ("c", "ct"):
        lags = int(np.ceil(12 * (len(series) / 100) ** 0.25))
        adf = adfuller(series, maxlag=lags, regression=regression, autolag="AIC")
        level = kpss(series, regression=regression, nlags=lags)
        box = acorr_ljungbox(series, lags=[10], boxpierce=True).iloc[0]
        tests.append({
            "series": series.tolist(),
            "trend": regression == "ct",
            "figures": {
                "ADF": adf[0], "ADF lags": int(adf[2]), "ADF critical": adf[4]["5%"],
                "KPSS": level[0], "KPSS lags": lags, "KPSS critical": level[3]["5%"],
                "Ljung-Box": box["lb_stat"], "Ljung-Box p": box["lb_pvalue"], "Box-Pierce": box["bp_stat"],
                "Jarque-Bera p": jarque_bera(series)[1],
            },
        })

Path(__file__).with_suffix(".json").write_text(json.dumps({
    "history": y.tolist(),
    "coefficients": fit.params.T.tolist(),
    "errors": fit.stderr.T.tolist(),
    "covariance": fit.sigma_u_mle.tolist(),
    "logLikelihood": fit.llf,
    "radius": float(max(1 / abs(fit.roots))),
    "criteria": {name: list(map(float, orders.ics[name])) for name in ("aic", "bic", "hqic")},
    "means": fit.forecast(y[-2:], 6).tolist(),
    "deviations": [np.sqrt(np.diag(mse)).tolist() for mse in fit.mse(6)],
    "residuals": fit.resid[:, 1].tolist(),
    "ljungBoxP": acorr_ljungbox(fit.resid[:, 1], lags=[12], model_df=2).iloc[0]["lb_pvalue"],
    "tests": tests,
}) + "\n")
