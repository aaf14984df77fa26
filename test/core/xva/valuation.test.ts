import { toGrid } from "../../../src/cells/cell";
import { LogLinearCurve } from "../../../src/core/market/curves/log-linear";
import { swaptionOn } from "../../../src/core/market/underlyings/swaption";
import { quickExp } from "../../../src/core/math/exponentials";
import { sampleQuantiles } from "../../../src/core/math/quantiles";
import { RandomStream } from "../../../src/core/math/random";
import { GaussianBridge } from "../../../src/core/models/gaussian/bridge";
import { GaussianModel } from "../../../src/core/models/gaussian/model";
import { CirModel } from "../../../src/core/models/short-rate/cir";
import { swaptionOption } from "../../../src/core/products/flow-options";
import { runToEnd } from "../../../src/core/task";
import { inYears } from "../../../src/core/time/timeline";
import { exposureModelOf } from "../../../src/core/xva/models/models";
import { exposureProfile } from "../../../src/core/xva/profile";
import { curveArgument } from "../../../src/worksheet/curves/readers/curve";
import { rateModelParams } from "../../../src/worksheet/rate-models/readers/rate-model";
import { readTrades } from "../../../src/worksheet/risk/readers/trades";
import { CURVE, DUAL, PIECEWISE } from "../../support/gaussian";
import { expectClose } from "../../support/sheet";
import { book, CIRPP, HW1F, HW2F } from "../../support/xva";

const marketOf = (curve) => curveArgument.read(toGrid(curve), "curve");
const modelOf = (params, market) => rateModelParams.read(toGrid(params), "params")(market) as any;
const PERFECT = [[0.3, 0.01, 0.3, 0.006, -1]];

test.each([
  ["HW1F", HW1F],
  ["a large volatility and a negative reversion", [[-0.03, 0.025]]],
  ["HW2F", HW2F],
  ["piecewise reversions", PIECEWISE],
  ["CIR++", CIRPP],
])("a few bonds value a ladder as all of its own do: %s", (_, params) => {
  const market = marketOf(DUAL);
  const swaps = Array.from({ length: 12 }, (_, i) => [
    "swap",
    i % 3 ? "payer" : "receiver",
    1,
    `${3 * i}W`,
    3 + 2 * i,
    0.025,
  ]);
  const model = exposureModelOf(modelOf(params, market))!;
  const [quick, plain] = [model, { ...model, extremeBonds: undefined }].map((model) => {
    const simulation = {
      ...{ model, market, timeline: market.timeline, book: readTrades(toGrid(book(...swaps))).on(market) },
      ...{ netting: "full", agreementOf: () => undefined, datesTo: () => [0, 0.3, 2.7, 11], paths: 200, seed: 1 },
      ...{ isDirect: false, limit() {} },
    } as any;
    const { points } = runToEnd(
      exposureProfile(simulation, [{ name: "", rows: [...swaps.keys()] }], [0, 0.5, 1], "value"),
    );
    return points.flatMap(({ quantiles }) => quantiles);
  });
  expectClose(quick, plain, 1e-9, 1e-9);
  expect(quick).not.toEqual(plain);
});

test.each([
  ["HW1F", HW1F, 1e-8],
  ["HW2F", HW2F, 1e-7],
  ["CIR++", CIRPP, 1e-8],
])("a swaption on a path is worth its price on that path's curve: %s", (_, params, tolerance) => {
  const market = marketOf(CURVE);
  const model = modelOf(params, market);
  for (const [time, strike, side] of [
    [1, 0.03, 1],
    [4, 0.045, -1],
    [4.98, 0.03, 1],
  ] as const) {
    const optionAt = (expiry) =>
      swaptionOption(market.curves, swaptionOn(market.timeline, inYears(expiry), inYears(10)), strike, side);
    const paths = model.paths(200);
    paths.advance(time, new RandomStream(3));
    const values = new Float64Array(200);
    exposureModelOf(model)!.options!([optionAt(5)])(time, 0)(paths, values);

    // The parameters are constant, so the model starts afresh from each path's bonds.
    const later = optionAt(5 - time);
    const bonds = later.flows.times.map((maturity) => paths.worth({ times: [time + maturity], amounts: [1] }));
    const expected = Array.from(values, (_, path) => {
      const curve = new LogLinearCurve(
        later.flows.times,
        bonds.map((prices) => Math.log(prices[path])),
      );
      const curves = { discount: curve, projection: curve };
      const fresh =
        model instanceof CirModel
          ? new CirModel(paths.factors[0][path], model.process, curves)
          : new GaussianModel(curves, model.pieces);
      return fresh.option(later);
    });
    expectClose(Array.from(values), expected, 0, tolerance);
  }
});

test.each([
  ["HW1F", HW1F],
  ["HW2F", HW2F],
  ["piecewise", PIECEWISE],
  ["two factors that move as one", PERFECT],
])("a bridge has the model's law, jointly with the ends: %s", (_, params) => {
  const model = modelOf(params, marketOf(CURVE));
  const [size, random] = [40_000, new RandomStream(5)];
  const ends = model.paths(size);
  const bridge = new GaussianBridge(ends);
  ends.advance(5, random);
  const sum = ({ factors: [xs, ys] }) => xs.map((x, path) => x + ys[path]);
  const covariance = (first, second) => first.reduce((total, value, path) => total + value * second[path], 0) / size;
  for (const time of [0.5, 2, 4.99]) {
    bridge.advance(time, random);
    const { xx, xy, yy, xI, yI, II } = model.moments(0, time);
    const [decay, load] = [model.decay(time, 5), model.loadings(time, 5)];
    const rates = sum(bridge as any);
    const [variance, atEnd] = [xx + 2 * xy + yy, model.moments(0, 5)];
    expectClose([covariance(rates, rates), covariance(bridge.integrals, bridge.integrals)], [variance, II], 0.025);
    expectClose(
      covariance(rates, sum(ends)),
      decay.x * (xx + xy) + decay.y * (xy + yy),
      0,
      0.02 * Math.sqrt(variance * (atEnd.xx + 2 * atEnd.xy + atEnd.yy)),
    );
    expectClose(
      covariance(rates, ends.integrals),
      xI + yI + load.x * (xx + xy) + load.y * (xy + yy),
      0,
      0.02 * Math.sqrt(variance * atEnd.II),
    );
  }
});

test("quickExp is exp to the last digit or so", () => {
  const xs = Array.from({ length: 401 }, (_, i) => (i - 200) / 1000);
  expectClose(xs.map(quickExp), xs.map(Math.exp), 5e-16);
});

test.each([
  ["normal", (random) => random.normal()],
  ["mostly zero", (random) => Math.max(random.normal() - 1, 0)],
  ["with an outlier", (random) => (random.uniform() < 1e-4 ? 1e9 : random.uniform())],
  ["constant", () => 3],
])("the quantiles of a large sample are those of sorting it: %s", (_, draw) => {
  const random = new RandomStream(2);
  const values = Float64Array.from({ length: 30_000 }, () => draw(random));
  const sorted = values.toSorted();
  const levels = [0, 0.005, 0.25, 0.25001, 0.5, 0.9, 0.995, 1];
  const expected = levels.map((level) => {
    const rank = Math.floor(level * 29_999);
    return sorted[rank] + (level * 29_999 - rank) * (sorted[Math.min(rank + 1, 29_999)] - sorted[rank]);
  });
  expect(sampleQuantiles(values, levels)).toEqual(expected);
});
