// An annual payer Bermudan by finite differences, repriced after sigma moves. Five parameters mean two factors.
#include "peer.hpp"

#include <ql/currencies/europe.hpp>
#include <ql/exercise.hpp>
#include <ql/indexes/iborindex.hpp>
#include <ql/pricingengines/swaption/fdg2swaptionengine.hpp>
#include <ql/pricingengines/swaption/fdhullwhiteswaptionengine.hpp>
#include <ql/time/calendars/nullcalendar.hpp>

int main() {
  // With 30/360 and no holidays every year is exactly 1, as on an undated curve.
  const Date today = readToday();
  const auto curve = readCurve(today, THIRTY_360);
  const double expiry = readNumber(), tenor = readNumber(), strike = readNumber();
  const Numbers params = readList();

  const auto every = [&](int months) {
    return Schedule(today + inYears(expiry), today + inYears(expiry + tenor), months * Months, NullCalendar(),
                    Unadjusted, Unadjusted, DateGeneration::Backward, false);
  };
  const Schedule annual = every(12);
  const auto index = ext::make_shared<IborIndex>("6M", 6 * Months, 0, EURCurrency(), NullCalendar(), Unadjusted, false,
                                                 THIRTY_360, curve);
  Swaption swaption(
      ext::make_shared<VanillaSwap>(Swap::Payer, 1.0, annual, strike, THIRTY_360, every(6), index, 0.0, THIRTY_360),
      ext::make_shared<BermudanExercise>(std::vector<Date>(annual.begin(), annual.end() - 1)));

  ext::shared_ptr<CalibratedModel> model;
  if (params.size() == 5) {
    const auto twoFactors = ext::make_shared<G2>(curve, params[0], params[1], params[2], params[3], params[4]);
    swaption.setPricingEngine(ext::make_shared<FdG2SwaptionEngine>(twoFactors));
    model = twoFactors;
  } else {
    const auto oneFactor = ext::make_shared<HullWhite>(curve, params[0], params[1]);
    swaption.setPricingEngine(ext::make_shared<FdHullWhiteSwaptionEngine>(oneFactor, 200, 200));
    model = oneFactor;
  }

  report([&](double shift) {
    Array moved(params.begin(), params.end());
    moved[1] += shift;
    model->setParams(moved);
    return Numbers{swaption.NPV()};
  });
}
