// Hazard rates from standard CDS, bootstrapped again after one spread moves.
#include "peer.hpp"

#include <ql/instruments/creditdefaultswap.hpp>
#include <ql/math/interpolations/backwardflatinterpolation.hpp>
#include <ql/termstructures/credit/defaultprobabilityhelpers.hpp>
#include <ql/termstructures/credit/piecewisedefaultcurve.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/weekendsonly.hpp>
#include <ql/time/daycounters/actual360.hpp>

int main() {
  const Date today = readToday();
  const double rate = readNumber(), recovery = readNumber();
  const Numbers months = readList();
  const auto spreads = readQuotes();

  const Handle<YieldTermStructure> discount(ext::make_shared<FlatForward>(today, rate, ACT_365));
  std::vector<ext::shared_ptr<DefaultProbabilityHelper>> swaps;
  for (Size i = 0; i < months.size(); i++)
    swaps.push_back(ext::make_shared<SpreadCdsHelper>(
        spreads[i].handle(), inMonths(months[i]), 0, WeekendsOnly(), Quarterly, Following, DateGeneration::CDS2015,
        Actual360(), recovery, discount, true, true, Date(), Actual360(true), true, CreditDefaultSwap::ISDA));
  const PiecewiseDefaultCurve<HazardRate, BackwardFlat> curve(today, swaps, ACT_365);

  report([&](double shift) {
    spreads.front().move(shift);
    const Numbers& hazards = curve.data();
    return Numbers(hazards.begin() + 1, hazards.end());
  });
}
