// Tranche spreads by QuantLib's bucketed loss model, which its Python module lacks.
// Reads: rate, correlation, years, then the points, the hazard rates and the recoveries, each after their count.
#include <ql/currencies/europe.hpp>
#include <ql/experimental/credit/inhomogeneouspooldef.hpp>
#include <ql/experimental/credit/midpointcdoengine.hpp>
#include <ql/experimental/credit/pool.hpp>
#include <ql/experimental/credit/syntheticcdo.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/credit/flathazardrate.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/thirty360.hpp>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iomanip>
#include <iostream>

using namespace QuantLib;

constexpr Size BUCKETS = 100;
constexpr int MOST_RUNS = 5;
constexpr double ENOUGH_SECONDS = 4;
constexpr double SHIFT_PER_CALL = 1e-10;

struct Inputs {
  double rate, correlation;
  int years;
  std::vector<double> points, hazards, recoveries;
};

std::vector<double> readList() {
  std::size_t size;
  std::cin >> size;
  std::vector<double> values(size);
  for (double& value : values) std::cin >> value;
  return values;
}

std::vector<double> spreads(const Inputs& in, const Date& today, double shift) {
  // With 30/360 and no holidays, every period is exactly a quarter.
  const Thirty360 time(Thirty360::BondBasis);
  const Schedule schedule(today, today + in.years * Years, 3 * Months, NullCalendar(), Unadjusted, Unadjusted,
                          DateGeneration::Backward, false);
  const Handle<YieldTermStructure> curve(ext::make_shared<FlatForward>(today, in.rate + shift, time));
  const NorthAmericaCorpDefaultKey key(EURCurrency(), SeniorSec, Period(), 1.0);
  const auto pool = ext::make_shared<Pool>();
  std::vector<std::string> names;
  for (double hazard : in.hazards) {
    const Handle<DefaultProbabilityTermStructure> credit(ext::make_shared<FlatHazardRate>(today, hazard + shift, time));
    names.push_back(std::to_string(names.size()));
    pool->add(names.back(), Issuer({{key, credit}}), key);
  }
  const auto copula = ext::make_shared<GaussianConstantLossLM>(
      Handle<Quote>(ext::make_shared<SimpleQuote>(in.correlation + shift)), in.recoveries,
      LatentModelIntegrationType::GaussianQuadrature, names.size(), GaussianCopulaPolicy::initTraits());

  std::vector<double> results;
  for (std::size_t k = 1; k < in.points.size(); k++) {
    const auto basket = ext::make_shared<Basket>(today, names, std::vector<Real>(names.size(), 100.0), pool,
                                                 in.points[k - 1], in.points[k]);
    basket->setLossModel(ext::make_shared<IHGaussPoolLossModel>(copula, BUCKETS));
    SyntheticCDO tranche(basket, Protection::Seller, schedule, 0.0, 0.01, time, Unadjusted);
    tranche.setPricingEngine(ext::make_shared<MidPointCDOEngine>(curve));
    results.push_back(tranche.fairPremium());
  }
  return results;
}

long peakKilobytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {}
  long peak = 0;
  status >> peak;
  return peak;
}

int main() {
  Inputs in;
  std::cin >> in.rate >> in.correlation >> in.years;
  in.points = readList();
  in.hazards = readList();
  in.recoveries = readList();
  const Date today(2, March, 2026);
  Settings::instance().evaluationDate() = today;

  std::vector<double> figures, seconds;
  double spent = 0;
  for (int run = 0; run < MOST_RUNS && spent < ENOUGH_SECONDS; run++) {
    const auto start = std::chrono::steady_clock::now();
    const std::vector<double> results = spreads(in, today, run * SHIFT_PER_CALL);
    seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    spent += seconds.back();
    if (run == 0) figures = results;
  }
  std::sort(seconds.begin(), seconds.end());

  std::cout << std::setprecision(17) << "{\"seconds\": " << seconds[(seconds.size() - 1) / 2] << ", \"figures\": [";
  for (std::size_t k = 0; k < figures.size(); k++) std::cout << (k > 0 ? ", " : "") << figures[k];
  std::cout << "], \"peakKilobytes\": " << peakKilobytes() << "}\n";
}
