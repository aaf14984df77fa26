// Tranche spreads by the bucketed loss model, repriced after the correlation moves.
#include "peer.hpp"

#include <ql/currencies/europe.hpp>
#include <ql/experimental/credit/inhomogeneouspooldef.hpp>
#include <ql/experimental/credit/midpointcdoengine.hpp>
#include <ql/experimental/credit/pool.hpp>
#include <ql/experimental/credit/syntheticcdo.hpp>
#include <ql/termstructures/credit/flathazardrate.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>

constexpr Size BUCKETS = 100;

int main() {
  const Date today = readToday();
  const double rate = readNumber(), years = readNumber();
  const MovingQuote correlation(readNumber());
  const Numbers points = readList(), hazards = readList(), recoveries = readList();

  // With 30/360 and no holidays, every period is exactly a quarter.
  const Schedule schedule(today, today + inYears(years), 3 * Months, NullCalendar(), Unadjusted, Unadjusted,
                          DateGeneration::Backward, false);
  const Handle<YieldTermStructure> curve(ext::make_shared<FlatForward>(today, rate, THIRTY_360));
  const NorthAmericaCorpDefaultKey key(EURCurrency(), SeniorSec, Period(), 1.0);
  const auto pool = ext::make_shared<Pool>();
  std::vector<std::string> names;
  for (double hazard : hazards) {
    const Handle<DefaultProbabilityTermStructure> credit(ext::make_shared<FlatHazardRate>(today, hazard, THIRTY_360));
    names.push_back(std::to_string(names.size()));
    pool->add(names.back(), Issuer({{key, credit}}), key);
  }
  const auto copula = ext::make_shared<GaussianConstantLossLM>(correlation.handle(), recoveries,
                                                               LatentModelIntegrationType::GaussianQuadrature,
                                                               names.size(), GaussianCopulaPolicy::initTraits());
  std::vector<ext::shared_ptr<SyntheticCDO>> tranches;
  for (Size k = 1; k < points.size(); k++) {
    const auto basket =
        ext::make_shared<Basket>(today, names, Numbers(names.size(), 100.0), pool, points[k - 1], points[k]);
    basket->setLossModel(ext::make_shared<IHGaussPoolLossModel>(copula, BUCKETS));
    tranches.push_back(
        ext::make_shared<SyntheticCDO>(basket, Protection::Seller, schedule, 0.0, 0.01, THIRTY_360, Unadjusted));
    tranches.back()->setPricingEngine(ext::make_shared<MidPointCDOEngine>(curve));
  }

  report([&](double shift) {
    correlation.move(shift);
    Numbers spreads;
    for (const auto& tranche : tranches) {
      // The loss model does not pass on the copula's changes.
      tranche->update();
      spreads.push_back(tranche->fairPremium());
    }
    return spreads;
  });
}
