import { cdsLegs, parSpread } from "../../../src/core/market/credit/cds";
import { flatCurve } from "../../../src/core/market/curves/log-linear";
import { normalCdf, tabulatedNormalCdf } from "../../../src/core/math/normal";
import { lossGrid } from "../../../src/core/models/copula/loss-grid";
import { baseLegs, trancheLegs } from "../../../src/core/models/copula/tranche";
import { trancheRisk } from "../../../src/core/sensitivity/tranche-risk";
import { runToEnd } from "../../../src/core/task";
import { bruteForceSpreads } from "./brute-force";
import { quarterly, randomCdo, SHAPES, shareOfTolerance, stepCurve } from "./random-cdo";

/** Random CDOs of each shape. Set TRANCHE_SWEEP for a long run, which prints the worst errors. */
const SWEEP = Number(process.env.TRANCHE_SWEEP ?? 0);

const legs = (cdo, tranches, correlation) => runToEnd(trancheLegs(cdo, tranches, correlation));
const spreads = (...args) => legs(...args).map(parSpread);
const name = (hazard, rest) => ({ count: 1, notional: 1, recovery: 0.4, survival: flatCurve(hazard), ...rest });
const cdoOf = (pool) => ({ discount: stepCurve([1, 3, 10], [0.02, 0.04, 0.03]), schedule: quarterly(5), pool });
const mixed = cdoOf(
  Array.from({ length: 30 }, (_, i) => name(0.003 + 0.002 * i, { notional: 1 + (i % 2), recovery: i % 3 ? 0.4 : 0.2 })),
);

describe("against brute force", () => {
  const quick = { few: 10, awkward: 4, groups: 6 };
  const shapes = Object.keys(SWEEP ? SHAPES : quick);
  test.each(shapes)(
    "random pools: %s",
    (shape) => {
      let worst = 0;
      for (let seed = 1; seed <= (SWEEP || quick[shape]); seed++) {
        const { cdo, tranches, correlation } = randomCdo(seed, SHAPES[shape]);
        const reference = bruteForceSpreads(cdo, tranches, correlation);
        worst = Math.max(
          worst,
          ...spreads(cdo, tranches, correlation).map((s, i) => shareOfTolerance(s, reference[i])),
        );
      }
      if (SWEEP) console.log(`${shape}: the worst error is ${worst.toFixed(3)} of the tolerance`);
      expect(worst).toBeLessThan(1);
    },
    1e8,
  );
});

test.each([0, 0.3, 0.99, 0.9999, 1])("at correlation %d, 0-100%% has the names' own protection", (correlation) => {
  const total = mixed.pool.reduce((sum, { notional }) => sum + notional, 0);
  const index = mixed.pool.reduce(
    (sum, { notional, survival, recovery }) =>
      sum + (notional / total) * cdsLegs(mixed.discount, mixed.schedule, survival, recovery).protection,
    0,
  );
  expect(legs(mixed, [{ attach: 0, detach: 1 }], correlation)[0].protection / index).toBeCloseTo(1, 6);
});

test("at correlation 1 equal names default as one, and at 0 the first default comes at the sum of the hazards", () => {
  const cdo = { discount: flatCurve(0), schedule: quarterly(5), pool: [name(0.02, { count: 50 })] };
  expect(spreads(cdo, [{ attach: 0.1, detach: 0.2 }], 1)[0]).toBeCloseTo(0.02, 7);
  expect(spreads(cdo, [{ attach: 0, detach: 0.01 }], 0)[0]).toBeCloseTo(1, 5);
});

test("at correlation 1 different names default in order of their hazards", () => {
  const cdo = { discount: flatCurve(0), schedule: quarterly(5), pool: [name(0.01), name(0.05), name(0.03)] };
  const tranches = [0, 0.2, 0.4].map((attach) => ({ attach, detach: attach + 0.2 }));
  spreads(cdo, tranches, 1).forEach((spread, i) => expect(spread).toBeCloseTo([0.05, 0.03, 0.01][i], 7));
});

test("the two rules for the factor agree where they meet", () => {
  const tranches = [{ attach: 0.03, detach: 0.07 }];
  const [below, above] = [-1e-10, 1e-10].map((shift) => spreads(mixed, tranches, 256 / 257 + shift)[0]);
  expect(above / below).toBeCloseTo(1, 6);
});

test("spreads are smooth in the correlation", () => {
  const cdo = cdoOf([name(0.01, { count: 125 })]);
  const path = Array.from({ length: 200 }, (_, i) => spreads(cdo, [{ attach: 0, detach: 0.03 }], 0.2 + i / 1000)[0]);
  for (let i = 3; i < path.length; i++)
    expect(Math.abs(path[i] - 3 * path[i - 1] + 3 * path[i - 2] - path[i - 3])).toBeLessThan(1e-7);
});

test("a pool that cannot lose has no spread", () => {
  const tranches = [{ attach: 0, detach: 0.03 }];
  expect(spreads(cdoOf([name(0, { count: 10 })]), tranches, 0.3)).toEqual([0]);
  expect(spreads(cdoOf([name(0.02, { recovery: 1 })]), tranches, 0.3)).toEqual([0]);
});

// With no correlation and this little risk, [0, K] loses Σ pᵢ min(lossᵢ, K) but for terms of second order.
test.each([31, 300])("thin tranches among the first losses of %d names that share no loss unit", (size) => {
  const pool = Array.from({ length: size }, (_, i) =>
    name(1e-9 * (1 + i / size), { recovery: 0.4 + 0.2 * Math.sin(i), notional: 2 + Math.cos(3 * i) }),
  );
  const total = pool.reduce((sum, { notional }) => sum + notional, 0);
  const losses = pool.map(({ notional, recovery }) => (notional * (1 - recovery)) / total);
  const cdo = { discount: flatCurve(0), schedule: quarterly(5), pool };
  const tranches = losses.slice(0, 3).map((attach) => ({ attach, detach: attach + 0.01 / size }));
  legs(cdo, tranches, 0).forEach(({ protection }, k) => {
    const { attach, detach } = tranches[k];
    const shareLost = (i) => Math.min(Math.max((losses[i] - attach) / (detach - attach), 0), 1);
    const expected = pool.reduce((sum, { survival }, i) => sum - survival.logDiscount(5) * shareLost(i), 0);
    expect(protection / expected).toBeCloseTo(1, 4);
  });
});

// Hazards a rounding error apart keep names from being grouped, and such notionals keep them from being counted together.
test.each([
  ["counting the defaults of each amount", 0],
  ["the bounded grid", 1e-15],
])("%s agrees with brute force on names that share no loss unit", (_, gap) => {
  const groups = [name(0.01, { count: 12, recovery: 0.37317 }), name(0.03, { count: 9, recovery: 0.41103 })];
  const singles = groups.flatMap(({ count, recovery, survival }) =>
    Array.from({ length: count }, (_, i) => name(survival.forward(0) + i * 1e-15, { recovery, notional: 1 + i * gap })),
  );
  const tranches = [0, 0.03, 0.058, 0.2].map((attach) => ({ attach, detach: attach + 0.01 }));
  const reference = bruteForceSpreads(cdoOf(groups), tranches, 0.3);
  spreads(cdoOf(singles), tranches, 0.3).forEach((spread, i) =>
    expect(shareOfTolerance(spread, reference[i])).toBeLessThan(1),
  );
});

test("the loss unit is the common divisor despite rounding, or else bounded", () => {
  const counts = Int32Array.of(60, 65);
  const exact = lossGrid(Float64Array.of((1 - 0.4) / 125, (1 - 0.3) / 125), counts);
  expect([...exact.steps, ...exact.offsets]).toEqual([6, 7, 0, 0]);
  const bounded = lossGrid(Float64Array.of(0.6271, 0.5893), counts);
  expect(bounded.steps[0]).toBeLessThan(100);
  expect((bounded.steps[0] + bounded.offsets[0]) * bounded.unit).toBeCloseTo(0.6271, 14);
});

test("the tabulated normal law is within 1e-10", () => {
  let worst = 0;
  for (let x = -9; x < 9; x += 0.00137) worst = Math.max(worst, Math.abs(tabulatedNormalCdf(x) - normalCdf(x)));
  expect(worst).toBeLessThan(1e-10);
});

describe("with a correlation for each strike", () => {
  const smile = (strike) => 0.1 + 2 * strike;
  const tranche = { attach: 0.05, detach: 0.15 };

  test.each([{ name: "recursion" }, { name: "beta" }, { name: "lhp" }, { name: "montecarlo", paths: 2000, seed: 3 }])(
    "$name prices a tranche as the difference of two base tranches",
    (method) => {
      const cdo = { ...mixed, method };
      const [low, high] = [0.05, 0.15].map((K) => runToEnd(baseLegs(cdo, Float64Array.of(0, K), smile(K)))[1]);
      const [got] = legs(cdo, [tranche], smile);
      for (const leg of ["protection", "annuity"]) expect(got[leg]).toBeCloseTo((high[leg] - low[leg]) / 0.1, 11);
    },
  );

  test("a name's delta is that of repricing", () => {
    const wider = mixed.pool.map((row) => ({ ...row, survival: flatCurve(row.survival.forward(0) + 1e-4) }));
    const value = (pool) => legs({ ...mixed, pool }, [tranche], smile).map((l) => l.protection - 0.01 * l.annuity)[0];
    const trade = { ...tranche, running: 0.01, legs: legs(mixed, [tranche], smile)[0] };
    const { names } = runToEnd(trancheRisk(mixed, wider, trade, smile));
    expect(names[7].delta / (value(mixed.pool.with(7, wider[7])) - value(mixed.pool))).toBeCloseTo(1, 4);
  });
});

test("very thin tranches on a bounded grid keep the promised accuracy", () => {
  const groups = [name(0.01, { count: 60, recovery: 0.37317 }), name(0.03, { count: 45, recovery: 0.41103 })];
  const singles = groups.flatMap(({ count, recovery, survival }) =>
    Array.from({ length: count }, (_, i) => name(survival.forward(0), { recovery, notional: 1 + i * 1e-15 })),
  );
  const tranches = Array.from({ length: 40 }, (_, i) => 0.0112 + i * 0.00283).map((attach) => ({
    attach,
    detach: attach + 0.0005,
  }));
  // The two groups' outcomes are listed, which is exact.
  const reference = spreads(cdoOf(groups), tranches, 0.3);
  const shares = spreads(cdoOf(singles), tranches, 0.3).map((spread, i) => shareOfTolerance(spread, reference[i]));
  expect(Math.max(...shares)).toBeLessThan(1);
});
