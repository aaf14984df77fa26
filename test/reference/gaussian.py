"""Hull-White prices by QuantLib, on dated EUR curves. Run with /usr/bin/python3; it writes gaussian.json."""
import json
import math
import pathlib

import QuantLib as ql
from scipy.integrate import quad

TODAY = ql.Date(2, 3, 2026)
ql.Settings.instance().evaluationDate = TODAY
TARGET, TIME, FIXED = ql.TARGET(), ql.Actual365Fixed(), ql.Thirty360(ql.Thirty360.BondBasis)
# Illustrative.
PILLARS = [TODAY + ql.Period(years, ql.Years) for years in (1, 3, 7, 20)]
ZEROS, PROJECTED = [0.012, 0.016, 0.021, 0.026], [0.016, 0.0195, 0.0235, 0.0275]
A, SIGMAS, STEPS = 0.04, [0.011, 0.007, 0.009], [TODAY + ql.Period(years, ql.Years) for years in (2, 5)]
G2 = [0.45, 0.011, 0.06, 0.009, -0.75]
STRIKE, NOTIONALS = 0.027, [1, 1, 0.8, 0.6, 0.6, 0.25]


def curve(zeros):
    discounts = [math.exp(-zero * TIME.yearFraction(TODAY, date)) for zero, date in zip(zeros, PILLARS)]
    return ql.YieldTermStructureHandle(ql.DiscountCurve([TODAY, *PILLARS], [1.0, *discounts], TIME))


def schedule(start, years, months, roll=ql.ModifiedFollowing):
    return ql.Schedule(start, start + ql.Period(years, ql.Years), ql.Period(months, ql.Months), TARGET,
                       roll, roll, ql.DateGeneration.Backward, False)


def priced(instrument, engine):
    instrument.setPricingEngine(engine)
    return instrument.NPV()


def g2_bond(t, maturity, x, y):
    """The Python module lacks G2's bond, so this is the textbook formula, with V by quadrature."""
    a, sigma, b, eta, rho = G2

    def loadings(span):
        return (1 - math.exp(-a * span)) / a, (1 - math.exp(-b * span)) / b

    def variance(span):
        rate = lambda bx, by: (sigma * bx) ** 2 + (eta * by) ** 2 + 2 * rho * sigma * eta * bx * by
        return quad(lambda u: rate(*loadings(u)), 0, span, epsabs=1e-17)[0]

    bx, by = loadings(maturity - t)
    convexity = (variance(maturity - t) - variance(maturity) + variance(t)) / 2
    return discount.discount(float(maturity)) / discount.discount(t) * math.exp(convexity - bx * x - by * y)


discount, projection = curve(ZEROS), curve(PROJECTED)
expiry = TARGET.advance(TODAY, 3, ql.Years, ql.ModifiedFollowing)
start = TARGET.advance(expiry, 2, ql.Days)
# The Gaussian1d engines fix a rate over the index's own dates. Only unadjusted ones are those of the periods.
fixed, floating = (schedule(start, 6, months, ql.Unadjusted) for months in (12, 6))
regular = [TARGET.advance(date, -2, ql.Days) for date in list(fixed)[:-1]]
odd = [ql.Date(17, 10, 2028), ql.Date(9, 7, 2030), ql.Date(21, 1, 2033)]
gsr = ql.Gsr(discount, STEPS, [ql.QuoteHandle(ql.SimpleQuote(s)) for s in SIGMAS], [ql.QuoteHandle(ql.SimpleQuote(A))], 12)
index, annual_index = (
    ql.IborIndex("plain", ql.Period(months, ql.Months), 0, ql.EURCurrency(), ql.NullCalendar(), ql.Unadjusted, False,
                 ql.Actual360(), projection)
    for months in (6, 12))
swap = ql.VanillaSwap(ql.Swap.Payer, 1.0, fixed, STRIKE, FIXED, floating, index, 0.0, ql.Actual360())
amortising = ql.NonstandardSwap(
    ql.Swap.Receiver, NOTIONALS, [n for n in NOTIONALS for _ in range(2)], fixed, [STRIKE] * 6, FIXED, floating, index,
    [1.0] * 12, [0.0] * 12, ql.Actual360())


def integrated(dates):
    return priced(ql.Swaption(swap, ql.BermudanExercise(dates)), ql.Gaussian1dSwaptionEngine(gsr, 512, 7, True, False, discount))


hull_white, g2 = ql.HullWhite(discount, A, SIGMAS[0]), ql.G2(discount, *G2)
single = ql.Euribor6M(discount)
single_swap = ql.VanillaSwap(ql.Swap.Payer, 1.0, schedule(start, 6, 12), STRIKE, FIXED, schedule(start, 6, 6), single, 0.0, ql.Actual360())
# These two engines know no spot lag, and G2's takes the fixed leg's accruals to be model time.
same_day = ql.IborIndex("6M", ql.Period(6, ql.Months), 0, ql.EURCurrency(), TARGET, ql.ModifiedFollowing, False, ql.Actual360(), discount)
cap = ql.Cap(ql.IborLeg([1.0], schedule(TODAY, 5, 6), same_day)[1:], [STRIKE])
same_day_swap = ql.VanillaSwap(ql.Swap.Payer, 1.0, schedule(expiry, 6, 12), STRIKE, TIME, schedule(expiry, 6, 6), same_day, 0.0, ql.Actual360())
result = {
    "today": TODAY.ISO(),
    "pillars": [[date.ISO(), zero, projected] for date, zero, projected in zip(PILLARS, ZEROS, PROJECTED)],
    "piecewise": [[date.ISO(), A, sigma] for date, sigma in zip([*STEPS, PILLARS[-1]], SIGMAS)],
    "g2": G2,
    "strike": STRIKE,
    "notionals": NOTIONALS,
    "oddDates": [date.ISO() for date in odd],
    "oneCurve": {
        "hw1fCap": priced(cap, ql.AnalyticCapFloorEngine(hull_white, discount)),
        "hw2fBond": g2_bond(2.5, 8, 0.01, -0.004),
        "hw2fSwaption": priced(ql.Swaption(same_day_swap, ql.EuropeanExercise(expiry)), ql.G2SwaptionEngine(g2, 10, 2000)),
        "hw1fSwaption": priced(ql.Swaption(single_swap, ql.EuropeanExercise(expiry)), ql.JamshidianSwaptionEngine(hull_white)),
    },
    "twoCurves": {
        "european": integrated([expiry]),
        "bermudan": integrated(regular),
        "amortising": priced(ql.NonstandardSwaption(amortising, ql.BermudanExercise(regular)),
                             ql.Gaussian1dNonstandardSwaptionEngine(gsr, 512, 7, True, False, ql.QuoteHandle(), discount)),
        # Annual on both legs, or QuantLib would enter the floating one half a year before the fixed one.
        "oddDates": priced(
            ql.Swaption(ql.VanillaSwap(ql.Swap.Payer, 1.0, fixed, STRIKE, FIXED, fixed, annual_index, 0.0, ql.Actual360()),
                        ql.BermudanExercise(odd)),
            ql.Gaussian1dSwaptionEngine(gsr, 512, 7, True, False, discount)),
    },
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")
