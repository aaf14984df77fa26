// G2++ fitted to at-the-money swaptions from QuantLib's default start. The figure is the RMSE in normal volatility.
#include "peer.hpp"

#include <ql/indexes/ibor/euribor.hpp>
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/models/shortrate/calibrationhelpers/swaptionhelper.hpp>
#include <ql/pricingengines/swaption/g2swaptionengine.hpp>

int main() {
  const Date today = readToday();
  const auto curve = readCurve(today, ACT_365);
  const Numbers expiries = readList(), tenors = readList();
  const auto vols = readQuotes();

  const auto index = ext::make_shared<Euribor6M>(curve);
  const auto model = ext::make_shared<G2>(curve);
  const auto engine = ext::make_shared<G2SwaptionEngine>(model, 6.0, 16);
  const Array start = model->params();
  std::vector<ext::shared_ptr<CalibrationHelper>> swaptions;
  Numbers weights;
  for (Size i = 0; i < vols.size(); i++) {
    const auto swaption = ext::make_shared<SwaptionHelper>(
        inYears(expiries[i]), inYears(tenors[i]), vols[i].handle(), index, 1 * Years, THIRTY_360, index->dayCounter(),
        curve, BlackCalibrationHelper::RelativePriceError, Null<Real>(), 1.0, Normal);
    swaption->setPricingEngine(engine);
    swaptions.push_back(swaption);
    // At the money a price is proportional to its normal volatility, so these weights give errors in percent of that.
    weights.push_back(std::pow(100 * vols[i].handle()->value(), 2));
  }

  report([&](double shift) {
    vols.front().move(shift);
    model->setParams(start);
    LevenbergMarquardt method;
    model->calibrate(swaptions, method, EndCriteria(1000, 100, 1e-8, 1e-8, 1e-8), NoConstraint(), weights);
    return Numbers{Norm2(model->problemValues()) / 100 / std::sqrt(vols.size())};
  });
}
