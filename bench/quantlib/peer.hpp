// What the peers share. Each reads numbers from standard input, builds its objects once, and hands `report` a job that
// moves a quote and gets new figures.
#pragma once
#include <ql/quotes/simplequote.hpp>
#include <ql/settings.hpp>
#include <ql/termstructures/yield/discountcurve.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include <ql/time/daycounters/thirty360.hpp>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <functional>
#include <iomanip>
#include <iostream>

using namespace QuantLib;
using Numbers = std::vector<double>;

inline const Actual365Fixed ACT_365;
inline const Thirty360 THIRTY_360(Thirty360::BondBasis);

inline double readNumber() {
  double value;
  QL_REQUIRE(std::cin >> value, "The input has too few numbers.");
  return value;
}

/** A list comes after its length. */
inline Numbers readList() {
  Numbers values(static_cast<Size>(readNumber()));
  for (double& value : values) value = readNumber();
  return values;
}

inline Date dateOf(double serial) { return Date(static_cast<Date::serial_type>(serial)); }
inline Period inYears(double count) { return Period(static_cast<Integer>(count), Years); }
inline Period inMonths(double count) { return Period(static_cast<Integer>(count), Months); }

inline Date readToday() {
  const Date today = dateOf(readNumber());
  Settings::instance().evaluationDate() = today;
  return today;
}

/** Log-linear discount factors, from a list of dates and a list of continuous zero rates. */
inline Handle<YieldTermStructure> readCurve(const Date& today, const DayCounter& time) {
  const Numbers pillars = readList(), zeros = readList();
  std::vector<Date> dates{today};
  Numbers discounts{1.0};
  for (Size i = 0; i < pillars.size(); i++) {
    dates.push_back(dateOf(pillars[i]));
    discounts.push_back(std::exp(-zeros[i] * time.yearFraction(today, dates.back())));
  }
  return Handle<YieldTermStructure>(ext::make_shared<DiscountCurve>(dates, discounts, time));
}

/** A quote that a job moves from where it began. */
class MovingQuote {
 public:
  explicit MovingQuote(double value) : start_(value), quote_(ext::make_shared<SimpleQuote>(value)) {}
  Handle<Quote> handle() const { return Handle<Quote>(quote_); }
  void move(double shift) const { quote_->setValue(start_ + shift); }

 private:
  double start_;
  ext::shared_ptr<SimpleQuote> quote_;
};

inline std::vector<MovingQuote> readQuotes() {
  const Numbers values = readList();
  return std::vector<MovingQuote>(values.begin(), values.end());
}

inline long peakKilobytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {}
  long peak = 0;
  status >> peak;
  return peak;
}

/**
 * Prints, as JSON, the figures with no shift and the median time of the calls after that one. The quote moves by real
 * ticks of several sizes: a tiny move would leave a bootstrap's last solution standing, and an optimiser's time varies.
 */
inline void report(const std::function<Numbers(double shift)>& job) {
  constexpr double ENOUGH_SECONDS = 1.5, BASIS_POINT = 1e-4;
  const Numbers ticks{0.5, -1, 2, -0.5, 1.5, -2, 1, -1.5};
  const Numbers figures = job(0);
  Numbers seconds, moved;
  for (double spent = 0; spent < ENOUGH_SECONDS; spent += seconds.back()) {
    const auto start = std::chrono::steady_clock::now();
    moved = job(ticks[seconds.size() % ticks.size()] * BASIS_POINT);
    seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  QL_REQUIRE(moved != figures, "The figures did not move with the quote, so a stored result was timed.");
  std::sort(seconds.begin(), seconds.end());

  std::cout << std::setprecision(17) << "{\"seconds\": " << seconds[(seconds.size() - 1) / 2] << ", \"figures\": [";
  for (Size k = 0; k < figures.size(); k++) std::cout << (k > 0 ? ", " : "") << figures[k];
  std::cout << "], \"peakKilobytes\": " << peakKilobytes() << "}\n";
}
