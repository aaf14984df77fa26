// A 5Y × 10Y payer swaption on Euribor, repriced after its normal volatility moves.
#include "peer.hpp"

#include <ql/exercise.hpp>
#include <ql/indexes/ibor/euribor.hpp>
#include <ql/pricingengines/swaption/blackswaptionengine.hpp>
#include <ql/time/calendars/target.hpp>

int main() {
  const Date today = readToday();
  const auto curve = readCurve(today, ACT_365);
  const double strike = readNumber();
  const MovingQuote vol(readNumber());

  const Date expiry = TARGET().advance(today, 5, Years, ModifiedFollowing), start = TARGET().advance(expiry, 2, Days);
  const auto every = [&](int months) {
    return Schedule(start, start + 10 * Years, months * Months, TARGET(), ModifiedFollowing, ModifiedFollowing,
                    DateGeneration::Backward, false);
  };
  const auto index = ext::make_shared<Euribor6M>(curve);
  const auto swap = ext::make_shared<VanillaSwap>(Swap::Payer, 1.0, every(12), strike, THIRTY_360, every(6), index, 0.0,
                                                  index->dayCounter());
  Swaption swaption(swap, ext::make_shared<EuropeanExercise>(expiry));
  swaption.setPricingEngine(ext::make_shared<BachelierSwaptionEngine>(curve, vol.handle()));

  report([&](double shift) {
    vol.move(shift);
    return Numbers{swaption.NPV()};
  });
}
