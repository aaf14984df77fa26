// The zero rates of a curve of yearly EUR swaps, bootstrapped again after one quote moves.
#include "peer.hpp"

#include <ql/indexes/ibor/euribor.hpp>
#include <ql/termstructures/yield/piecewiseyieldcurve.hpp>
#include <ql/termstructures/yield/ratehelpers.hpp>
#include <ql/time/calendars/target.hpp>

int main() {
  const Date today = readToday();
  const auto rates = readQuotes();
  const auto index = ext::make_shared<Euribor6M>();
  std::vector<ext::shared_ptr<RateHelper>> swaps;
  for (const auto& rate : rates)
    swaps.push_back(ext::make_shared<SwapRateHelper>(rate.handle(), inYears(swaps.size() + 1), TARGET(), Annual,
                                                     ModifiedFollowing, THIRTY_360, index));
  const PiecewiseYieldCurve<Discount, LogLinear> curve(today, swaps, ACT_365);

  report([&](double shift) {
    rates.front().move(shift);
    const Numbers &discounts = curve.data(), &times = curve.times();
    Numbers zeros;
    for (Size i = 1; i < times.size(); i++) zeros.push_back(-std::log(discounts[i]) / times[i]);
    return zeros;
  });
}
