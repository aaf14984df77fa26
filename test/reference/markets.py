"""Writes markets.json: equity and FX options by QuantLib, and inflation options by quadrature in mpmath.

    /usr/bin/python3 test/reference/markets.py > test/reference/markets.json
"""

import itertools
import json
import math

import mpmath as mp
import QuantLib as ql

SIDES = {"call": ql.Option.Call, "put": ql.Option.Put}


def equity():
    for (strike, expiry, rate, income, vol), side in itertools.product(
        [(3400, 2, 0.01, 0.035, 0.18), (5200, 0.25, 0.045, 0, 0.4), (2100, 10, -0.004, 0.02, 0.25)], SIDES
    ):
        spot = 3500
        forward = spot * math.exp((rate - income) * expiry)
        payoff = ql.PlainVanillaPayoff(SIDES[side], strike)
        black = ql.BlackCalculator(payoff, forward, vol * math.sqrt(expiry), math.exp(-rate * expiry))
        yield {
            "inputs": [rate, income, spot, expiry, strike, vol, side],
            "Price": black.value(),
            "Delta": black.delta(spot),
            "Gamma": black.gamma(spot),
            "Vega": black.vega(expiry) / 100,
            "Theta": black.theta(spot, expiry) / 365,
            "Rho": black.rho(expiry) / 1e4,
            "Dividend rho": black.dividendRho(expiry) / 1e4,
        }


def fx():
    quote = ql.DeltaVolQuote
    types = {"spot": quote.Spot, "forward": quote.Fwd, "spot-pa": quote.PaSpot, "forward-pa": quote.PaFwd}
    for (spot, domestic, foreign, expiry, vol), name in itertools.product(
        [(1.18, 0.028, -0.003, 1, 0.08), (151.2, 0.002, 0.05, 5, 0.11), (33.5, 0.4, 0.045, 0.25, 0.3)], types
    ):

        def calculator(side):
            discounts = [math.exp(-rate * expiry) for rate in (domestic, foreign)]
            return ql.BlackDeltaCalculator(SIDES[side], types[name], spot, *discounts, vol * math.sqrt(expiry))

        deltas = [0.35, 0.1, -0.1, -0.35]
        yield {
            "inputs": [domestic, foreign, spot, expiry],
            "vol": vol,
            "deltaType": name,
            "deltas": deltas,
            "strikes": [calculator("call" if delta > 0 else "put").strikeFromDelta(delta) for delta in deltas],
            "neutral": calculator("call").atmStrike(quote.AtmDeltaNeutral),
        }


def inflation():
    """The payoff, integrated over the lognormal growth of the index."""
    nominal, real, vol = 0.03, 0.008, 0.012

    def option(years, strike, side):
        deviation = vol * mp.sqrt(years)
        mean = (nominal - real) * years - deviation**2 / 2
        edge = (mp.log(strike) - mean) / deviation
        return side * mp.quad(
            lambda z: side * (mp.exp(mean + deviation * z) - strike) * mp.npdf(z), [edge, edge + side * 6, side * mp.inf]
        )

    for (strike, years), (name, side) in itertools.product([(0.03, 7), (0, 3)], {"cap": 1, "floor": -1}.items()):
        discount = lambda time: mp.exp(-nominal * time)
        yield {
            "inputs": [nominal, real, years, strike, vol],
            "type": name,
            "zero-coupon": float(discount(years) * option(years, (1 + strike) ** years, side)),
            "year-on-year": float(sum(discount(i + 1) for i in range(years)) * option(1, 1 + strike, side)),
        }


print(json.dumps({"equity": list(equity()), "fx": list(fx()), "inflation": list(inflation())}))
