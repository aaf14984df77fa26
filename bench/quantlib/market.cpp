// Six curves in two currencies, bootstrapped again after a SOFR and an ESTR quote move. The figures are the quotes as
// the curves reprice them, in the order read.
#include "peer.hpp"

#include <ql/experimental/termstructures/crosscurrencyratehelpers.hpp>
#include <ql/indexes/ibor/estr.hpp>
#include <ql/indexes/ibor/euribor.hpp>
#include <ql/indexes/ibor/sofr.hpp>
#include <ql/termstructures/yield/oisratehelper.hpp>
#include <ql/termstructures/yield/piecewiseyieldcurve.hpp>
#include <ql/time/calendars/jointcalendar.hpp>

using Curve = Handle<YieldTermStructure>;
using Helper = ext::shared_ptr<RateHelper>;
using HelperOf = std::function<Helper(const Handle<Quote>&, const Period&)>;

/** Telescopic value dates spare QuantLib a date for every night. */
HelperOf overnightSwaps(const ext::shared_ptr<OvernightIndex>& index, int paymentLag, const Curve& discount = {}) {
  return [=](const auto& rate, const auto& tenor) {
    return ext::make_shared<OISRateHelper>(2, tenor, rate, index, discount, true, paymentLag);
  };
}

HelperOf euriborSwaps(int months, const Curve& discount) {
  const auto index = ext::make_shared<Euribor>(months * Months);
  return [=](const auto& rate, const auto& tenor) {
    return ext::make_shared<SwapRateHelper>(rate, tenor, index->fixingCalendar(), Annual, ModifiedFollowing, THIRTY_360,
                                            index, Handle<Quote>(), 0 * Days, discount);
  };
}

/** FX swaps up to a year, and then basis swaps. A quarter's compounded overnight rate is that curve's 3M forward. */
HelperOf currencySwaps(double spot, const Curve& euros, const Curve& dollars) {
  const JointCalendar both(Estr().fixingCalendar(), Sofr().fixingCalendar());
  const auto quarterly = [&](const IborIndex& overnight, const Curve& curve) {
    return ext::make_shared<IborIndex>(overnight.familyName(), 3 * Months, 2, overnight.currency(), both,
                                       ModifiedFollowing, false, overnight.dayCounter(), curve);
  };
  const auto base = quarterly(Estr(), euros), other = quarterly(Sofr(), dollars);
  return [=](const auto& quote, const auto& tenor) -> Helper {
    if (tenor < 1 * Years)
      return ext::make_shared<FxSwapRateHelper>(quote, MovingQuote(spot).handle(), tenor, 2, both, ModifiedFollowing,
                                                false, false, dollars);
    return ext::make_shared<ConstNotionalCrossCurrencyBasisSwapRateHelper>(quote, tenor, 2, both, ModifiedFollowing,
                                                                           false, base, other, dollars, false, true);
  };
}

int main() {
  const Date today = readToday();
  const double spot = readNumber();
  std::vector<Helper> all;
  std::vector<MovingQuote> firstQuotes;
  std::vector<Curve> curves;
  const auto readCurveOf = [&](const HelperOf& helperOf) {
    const Numbers months = readList();
    const auto quotes = readQuotes();
    std::vector<Helper> own;
    for (Size i = 0; i < months.size(); i++) own.push_back(helperOf(quotes[i].handle(), inMonths(months[i])));
    all.insert(all.end(), own.begin(), own.end());
    firstQuotes.push_back(quotes.front());
    return curves.emplace_back(ext::make_shared<PiecewiseYieldCurve<Discount, LogLinear>>(today, own, ACT_365));
  };
  const Curve sofr = readCurveOf(overnightSwaps(ext::make_shared<Sofr>(), 2));
  const Curve estr = readCurveOf(overnightSwaps(ext::make_shared<Estr>(), 1));
  // Fed funds, whose swaps have SOFR's conventions.
  readCurveOf(overnightSwaps(ext::make_shared<Sofr>(), 2, sofr));
  readCurveOf(euriborSwaps(6, estr));
  readCurveOf(euriborSwaps(3, estr));
  readCurveOf(currencySwaps(spot, estr, sofr));

  report([&](double shift) {
    firstQuotes[0].move(shift);
    firstQuotes[1].move(shift);
    for (const Curve& curve : curves) curve->discount(1.0);
    Numbers repriced;
    for (const Helper& helper : all) repriced.push_back(helper->impliedQuote());
    return repriced;
  });
}
