"""LMN legs, bonds and slopes from the textbook closed form at 50 digits. Run: python3 lmn_bonds.py > lmn_bonds.json"""
import json

import mpmath as mp

mp.mp.dps = 50
NAMES = ["alpha", "beta", "sigma2", "lambda0", "eta2", "gamma0"]
# The parameters, the flat rate, the coupon and the longest bond.
CASES = {
    "base": ([0.003, 0.3, 0.004, 0.01, 1e-5, 0.002], 0.02, 0.04, 30),
    "stressed": ([0.02, 0.25, 0.03, 0.08, 1e-4, 0.005], 0.03, 0.07, 10),
    "Italy": ([0.009166559, 0.625637366, 0.011235215, 0.015, 0.00208514, 0.04], 0.01, 0.03, 10),
    "AA": ([0.00381332, 0.95872195, 1.77e-11, 0.002, 0.000569052, 0.01], -0.003, 0.01, 10),
}
MATURITIES = [0.5, 1, 5, 10, 30, 100]
STEP = mp.mpf("1e-12")


def figures(values, rate, coupon, longest):
    alpha, beta, variance, lambda0, eta2, gamma0 = map(mp.mpf, values)
    psi = mp.sqrt(beta**2 + 2 * variance)
    kappa = (beta + psi) / (beta - psi)

    def survival_and_density(t, start):
        growth = mp.exp(psi * t)
        z = (1 - kappa) / (1 - kappa * growth)
        b = (beta - psi) / variance + 2 * psi / (variance * (1 - kappa * growth))
        survival = mp.exp(alpha * ((beta + psi) * t + 2 * mp.log(z)) / variance + b * start)
        return survival, survival * (alpha / psi * (growth - 1) * z + growth * z * z * start)

    def integral(f, end):
        with mp.workdps(30):
            return mp.quad(mp.workdps(50)(f), [t for t in (0, 3, 10, 30) if t < end] + [end], method="gauss-legendre", maxdegree=3)

    def legs(end, start=lambda0):
        return [share * integral(lambda t: mp.exp(-rate * t) * survival_and_density(t, start)[i], end) for i, share in enumerate([1, 0.6])]

    def bond(end, start=lambda0, gamma=gamma0):
        discount = lambda t: mp.exp(-(rate + gamma) * t + eta2 * t**3 / 6)
        cash = lambda t: discount(t) * mp.fdot([coupon, 0.4], survival_and_density(t, start))
        return integral(cash, end) + discount(end) * survival_and_density(end, start)[0]

    slope = lambda f, x: (f(x + STEP) - f(x - STEP)) / (2 * STEP)
    spread = lambda end, start: mp.fdiv(*reversed(legs(end, start)))
    cds = [
        [end, survival_and_density(end, lambda0)[0], *legs(end), spread(end, lambda0), slope(lambda x: spread(end, x), lambda0)]
        for end in MATURITIES
    ]
    bonds = [
        [end, bond(end), slope(lambda x: bond(end, gamma=x), gamma0), slope(lambda x: bond(end, x), lambda0)]
        for end in MATURITIES
        if end <= longest
    ]
    return {"params": list(zip(NAMES, values)), "rate": rate, "coupon": coupon, "cds": cds, "bonds": bonds}


print(json.dumps([{"name": name, **figures(*case)} for name, case in CASES.items()], default=float))
