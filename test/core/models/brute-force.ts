// A slow tranche pricer that shares no grid, recursion or interpolation with the real one.
import { normalCdf, normalDensity, normalQuantile } from "../../../src/core/math/normal";
import { gaussLegendre } from "../../../src/core/math/quadrature";

/** Gauss nodes and weights over each interval between `edges`. */
function composite(edges, size) {
  const { nodes, weights } = gaussLegendre(size);
  return edges.slice(1).flatMap((to, i) => {
    const length = to - edges[i];
    return Array.from(nodes, (node, k) => [edges[i] + node * length, weights[k] * length]);
  });
}

/** Every distinct sum of the amounts, and for each row where `k` of its defaults lead from each sum before it. */
function outcomes(pool, amounts) {
  let sums = [0];
  const moves = pool.map(({ count }, i) => {
    const places = new Map();
    const next = [];
    const targets = new Int32Array(sums.length * (count + 1));
    sums.forEach((sum, s) => {
      for (let k = 0; k <= count; k++) {
        const key = Math.round((sum + k * amounts[i]) * 1e11 + 0.123);
        if (!places.has(key)) places.set(key, next.push(sum + k * amounts[i]) - 1);
        targets[s * (count + 1) + k] = places.get(key);
      }
    });
    sums = next;
    return { targets, law: new Float64Array(next.length) };
  });
  return { sums, moves };
}

function addLaw({ moves }, binomials, weight, total) {
  let law = Float64Array.of(weight);
  for (let i = 0; i < moves.length; i++) {
    const { targets, law: next } = moves[i];
    const chances = binomials[i];
    next.fill(0);
    for (let s = 0; s < law.length; s++)
      if (law[s] > 1e-22)
        for (let k = 0; k < chances.length; k++) next[targets[s * chances.length + k]] += law[s] * chances[k];
    law = next;
  }
  for (let s = 0; s < law.length; s++) total[s] += law[s];
}

function fillBinomial(chances, logChoose, x) {
  const count = chances.length - 1;
  const [logP, logQ] = [normalCdf(x), normalCdf(-x)].map((p) => Math.log(Math.max(p, 1e-300)));
  for (let k = 0; k <= count; k++) {
    const log = logChoose[k] + k * logP + (count - k) * logQ;
    chances[k] = log > -50 ? Math.exp(log) : 0;
  }
}

/** Par spreads on a schedule that starts at 0 and accrues in model time, for loadings below 1. */
export function bruteForceSpreads({ discount, schedule, pool }, tranches, correlation) {
  const notional = pool.reduce((sum, name) => sum + name.count * name.notional, 0);
  const names = pool.reduce((sum, name) => sum + name.count, 0);
  const shares = (part) => pool.map((name) => (name.notional * part(name.recovery)) / notional);
  const sides = [shares((r) => 1 - r), shares((r) => r)].map((amounts) => outcomes(pool, amounts));
  const loadings = pool.map((name) => name.loading ?? Math.sqrt(correlation));
  const binomials = pool.map(({ count }) => new Float64Array(count + 1));
  const logChoose = pool.map(({ count }) => {
    const logs = [0];
    for (let k = 1; k <= count; k++) logs.push(logs[k - 1] + Math.log((count - k + 1) / k));
    return logs;
  });
  const steepest = Math.max(...loadings.map((loading) => loading / Math.sqrt(1 - loading ** 2)));
  const panels = Math.ceil(6 + 2.5 * steepest * Math.sqrt(names + 3));
  const factors = composite(
    Array.from({ length: panels + 1 }, (_, i) => -7 + (14 * i) / panels),
    10,
  );

  const expected = (time) => {
    const thresholds = pool.map(({ survival }) => normalQuantile(-Math.expm1(survival.logDiscount(time))));
    const laws = sides.map(({ sums }) => new Float64Array(sums.length));
    const pending = { weight: 0, xs: [] };
    const flush = () => {
      pending.xs.forEach((x, i) => fillBinomial(binomials[i], logChoose[i], x));
      if (pending.weight > 0) sides.forEach((side, s) => addLaw(side, binomials, pending.weight, laws[s]));
    };
    for (const [z, weight] of factors) {
      const xs = loadings.map((b, i) => Math.min(Math.max((thresholds[i] - b * z) / Math.sqrt(1 - b * b), -9), 9));
      if (xs.some((x, i) => x !== pending.xs[i])) {
        flush();
        Object.assign(pending, { weight: 0, xs });
      }
      pending.weight += weight * normalDensity(z);
    }
    flush();
    const layer = (s, from, to) =>
      sides[s].sums.reduce((mean, sum, k) => mean + laws[s][k] * Math.min(Math.max(sum - from, 0), to - from), 0);
    return tranches.map(({ attach, detach }) => {
      const lost = layer(0, attach, detach);
      return { lost, outstanding: detach - attach - lost - layer(1, 1 - detach, 1 - attach) };
    });
  };

  const { ends, payments } = schedule;
  const maturity = ends.at(-1);
  const hazardKnots = [...new Set(pool.flatMap(({ survival }) => Array.from(survival.knots).slice(0, -1)))];
  const graded = [0, ...hazardKnots].flatMap((knot) =>
    Array.from({ length: knot === 0 ? 36 : 10 }, (_, k) => knot + (knot === 0 ? 2 * 1.5 ** -k : 0.25 * 2 ** -k)),
  );
  const edges = [...new Set([0, ...ends, ...Array.from(discount.knots), ...hazardKnots, ...graded])]
    .filter((time) => time <= maturity)
    .sort((a, b) => a - b);
  const legs = expected(maturity).map(({ lost }) => ({ protection: discount.discount(maturity) * lost, annuity: 0 }));
  const isSharp = names * (1 - Math.min(...loadings) ** 2) > 200 && Math.min(...loadings) < 0.2;
  for (const [time, weight] of composite(edges, isSharp ? 24 : 4)) {
    const paid = discount.discount(payments[ends.findIndex((end) => end > time)]);
    expected(time).forEach(({ lost, outstanding }, k) => {
      legs[k].protection += weight * discount.forward(time) * discount.discount(time) * lost;
      legs[k].annuity += weight * paid * outstanding;
    });
  }
  return legs.map(({ protection, annuity }) => protection / annuity);
}
