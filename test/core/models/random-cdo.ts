import { LogLinearCurve } from "../../../src/core/market/curves/log-linear";

/** Quarterly periods rolled back from the maturity. */
export function quarterly(maturity) {
  const count = Math.ceil(4 * maturity - 1e-9);
  const ends = Array.from({ length: count }, (_, i) => maturity - (count - 1 - i) / 4);
  const starts = [0, ...ends.slice(0, -1)];
  const accruals = ends.map((end, i) => end - starts[i]);
  return { starts, ends, payments: ends, accruals, rebate: 0, settlement: 0, defaultOffset: 0 };
}

/** The curve with each of the `rates` in force up to its knot. */
export function stepCurve(knots, rates) {
  let log = 0;
  return new LogLinearCurve(
    knots,
    knots.map((knot, i) => (log -= rates[i] * (knot - (knots[i - 1] ?? 0)))),
  );
}

/** Rows, and names per row, of pools that the brute-force pricer can still manage. */
export const SHAPES = {
  few: { rows: [1, 8], count: [1, 1], isAwkward: false },
  awkward: { rows: [2, 8], count: [1, 1], isAwkward: true },
  awkwardGroups: { rows: [2, 2], count: [3, 70], isAwkward: true },
  groups: { rows: [2, 4], count: [1, 25], isAwkward: false },
  different: { rows: [15, 125], count: [1, 1], isAwkward: false },
  equal: { rows: [1, 1], count: [20, 3000], isAwkward: false },
};

/** A seeded CDO: 0.3 to 30 years, hazards from 2bp to 300%, correlation from 0 to 0.99, tranches down to 0.1%. */
export function randomCdo(seed, { rows, count, isAwkward }) {
  let state = seed * 7919 + 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let i = 0; i < 5; i++) uniform();
  const between = (low, high) => low * (high / low) ** uniform();
  const pick = (...choices) => choices[Math.floor(uniform() * choices.length)];

  const knots = pick([1], [1], [3, 5, 7, 10], [0.5, 1, 2, 5]);
  const level = between(2e-4, pick(0.05, 0.3, 3));
  const [spread, jaggedness] = [pick(1, 3, 30), pick(1.3, 1.3, 10)];
  const [hasLoadings, isMixed] = [uniform() < 0.2, uniform() < 0.5];
  const pool = Array.from({ length: Math.round(between(...rows)) }, () => {
    const hazard = level * between(1 / spread, spread);
    return {
      count: Math.round(between(...count)),
      notional: isAwkward ? pick(1, between(1, 3)) : isMixed ? pick(1, 2) : 1,
      recovery: isAwkward ? between(0.2, 0.6) : isMixed ? pick(0.2, 0.4, 0.6) : 0.4,
      loading: hasLoadings ? pick(0, uniform(), uniform(), uniform()) * 0.98 : undefined,
      survival: stepCurve(
        knots,
        knots.map(() => Math.min(hazard * between(1 / jaggedness, jaggedness), 5)),
      ),
    };
  });
  const pillars = [0.5, 1, 2, 3, 5, 7, 10, 20, 30];
  const rate = pick(-0.01, 0.02, 0.04, 0.1);
  const discount = stepCurve(
    pillars,
    pillars.map(() => rate + 0.02 * (uniform() - 0.5)),
  );
  const points = [0, 0.03, 0.06, 0.09, 0.12, 0.22, 0.7, 1];
  const thin = [0, between(0.005, 0.1), between(0.05, 0.6)].map((attach) => ({ attach, detach: attach + 0.001 }));
  return {
    cdo: { discount, schedule: quarterly(pick(5, between(0.3, 30), between(0.3, 30))), pool },
    tranches: [...points.slice(1).map((detach, i) => ({ attach: points[i], detach })), ...thin],
    correlation: pick(0, between(0.001, 0.1), 0.99 * uniform(), 0.99 * uniform(), 0.99),
  };
}

/** The error as a share of the promise: 0.01bp or 1e-4 relative, whichever is larger. */
export function shareOfTolerance(value, reference) {
  return Math.abs(value - reference) / Math.max(1e-6, 1e-4 * Math.abs(reference));
}
