import { normalCdf, normalDensity, normalQuantile } from "../../src/core/math/normal";
import { gaussLegendre } from "../../src/core/math/quadrature";
import type { Workload } from "../workload";

// Illustrative: spreads from about 15bp to 300bp.
const HAZARDS = Array.from({ length: 125 }, (_, i) => 0.0025 * 20 ** ((i / 124) ** 2));
const RATE = 0.03;
const RECOVERY = 0.4;
const CORRELATION = 0.3;
const YEARS = 5;
/** They stop at the largest loss, above which recoveries would write a tranche down. QuantLib leaves that out. */
const POINTS = [0, 0.03, 0.06, 0.09, 0.12, 0.22, 0.6];
const FACTOR_STEP = 0.05;

/** E[min(loss, point)] for each point, from the whole law of the number of defaults. */
function cappedLosses(time: number): number[] {
  const thresholds = HAZARDS.map((hazard) => normalQuantile(-Math.expm1(-hazard * time)));
  const law = new Float64Array(HAZARDS.length + 1);
  for (let factor = -8; factor < 8; factor += FACTOR_STEP) {
    const given = new Float64Array(law.length);
    given[0] = FACTOR_STEP * normalDensity(factor);
    thresholds.forEach((threshold, i) => {
      const chance = normalCdf((threshold - Math.sqrt(CORRELATION) * factor) / Math.sqrt(1 - CORRELATION));
      for (let k = i + 1; k > 0; k--) given[k] += chance * (given[k - 1] - given[k]);
      given[0] *= 1 - chance;
    });
    given.forEach((mass, k) => (law[k] += mass));
  }
  const loss = (1 - RECOVERY) / HAZARDS.length;
  return POINTS.map((point) => law.reduce((sum, mass, k) => sum + mass * Math.min(k * loss, point), 0));
}

export const tranches: Workload = {
  name: "tranches",
  title: "six 5Y tranches on 125 different names",
  goal: 50,
  functionName: "CDO.SPREAD",
  arguments: (shift) => [
    RATE + shift,
    [["Name", "Recovery", "Hazard"], ...HAZARDS.map((hazard, i) => [`Name ${i + 1}`, RECOVERY, hazard + shift])],
    YEARS,
    [POINTS.slice(0, -1)],
    [POINTS.slice(1)],
    CORRELATION + shift,
  ],
  figures: (result) => result[0].map(Number),
  figuresAre: "the spreads",
  reference() {
    const protection = cappedLosses(YEARS).map((lost) => Math.exp(-RATE * YEARS) * lost);
    const annuity = POINTS.map(() => 0);
    for (let end = 0.25; end <= YEARS; end += 0.25) {
      // Losses are not smooth at time 0, so the first quarter needs more nodes.
      const { nodes, weights } = gaussLegendre(end === 0.25 ? 40 : 5);
      nodes.forEach((node, q) => {
        const time = end - node / 4;
        cappedLosses(time).forEach((lost, k) => {
          protection[k] += (weights[q] / 4) * RATE * Math.exp(-RATE * time) * lost;
          annuity[k] += (weights[q] / 4) * Math.exp(-RATE * end) * (POINTS[k] - lost);
        });
      });
    }
    return POINTS.slice(1).map((_, k) => (protection[k + 1] - protection[k]) / (annuity[k + 1] - annuity[k]));
  },
  quantlib: {
    program: "tranches.cpp",
    method: "bucketed loss model",
    input: [RATE, RECOVERY, CORRELATION, YEARS, POINTS.length, ...POINTS, HAZARDS.length, ...HAZARDS].join(" "),
  },
};
