import { bachelierTimeValue } from "../../src/core/market/quoting/bachelier";
import { normalCdf, normalDensity, normalQuantile } from "../../src/core/math/normal";
import { gaussLegendre } from "../../src/core/math/quadrature";
import type { Workload } from "../workload";

const RATE = 0.03;
const CORRELATION = 0.3;
const YEARS = 5;
/** They stop at the largest loss, above which recoveries would write a tranche down. QuantLib leaves that out. */
const POINTS = [0, 0.03, 0.06, 0.09, 0.12, 0.22, 0.6];
const FACTOR_STEP = 0.05;
const NEGLIGIBLE = 1e-16;

/** Names of one notional that share a recovery. */
interface Sector {
  readonly recovery: number;
  readonly hazards: readonly number[];
}

/** Illustrative: spreads from about 15bp to 300bp, with the recoveries dealt out in turn. */
function sectorsOf(names: number, recoveries: readonly number[]): Sector[] {
  const hazards = Array.from({ length: names }, (_, i) => 0.0025 * 20 ** ((i / (names - 1)) ** 2));
  return recoveries.map((recovery, s) => ({
    recovery,
    hazards: hazards.filter((_, i) => i % recoveries.length === s),
  }));
}

/** The law of the number of defaults, given the factor. */
function countLaw(thresholds: readonly number[], factor: number): Float64Array {
  const law = new Float64Array(thresholds.length + 1);
  law[0] = 1;
  let most = 0;
  for (const threshold of thresholds) {
    const chance = normalCdf((threshold - Math.sqrt(CORRELATION) * factor) / Math.sqrt(1 - CORRELATION));
    for (let k = ++most; k > 0; k--) law[k] += chance * (law[k - 1] - law[k]);
    law[0] *= 1 - chance;
    if (law[most] < NEGLIGIBLE) law[most--] = 0;
  }
  return law.subarray(0, most + 1);
}

/** E[min(loss, point)] for each point, over every count of defaults in every sector. It needs no loss unit. */
function cappedLosses(sectors: readonly Sector[], time: number): number[] {
  const names = sectors.reduce((sum, { hazards }) => sum + hazards.length, 0);
  const thresholds = sectors.map(({ hazards }) => hazards.map((hazard) => normalQuantile(-Math.expm1(-hazard * time))));
  const means = POINTS.map(() => 0);
  for (let factor = -7; factor < 7; factor += FACTOR_STEP) {
    const laws = thresholds.map((own) => countLaw(own, factor));
    const add = (sector: number, loss: number, mass: number): void => {
      if (mass < NEGLIGIBLE) return;
      if (sector === sectors.length) return POINTS.forEach((point, k) => (means[k] += mass * Math.min(loss, point)));
      const each = (1 - sectors[sector].recovery) / names;
      laws[sector].forEach((chance, defaults) => add(sector + 1, loss + defaults * each, mass * chance));
    };
    add(0, 0, FACTOR_STEP * normalDensity(factor));
  }
  return means;
}

/** The same when recoveries fall to 0. Given the factor and the count of defaults, the loss is taken to be normal. */
function flooredLosses({ recovery, hazards }: Sector, time: number): number[] {
  const thresholdsAt = (share: number): number[] =>
    hazards.map((hazard) => normalQuantile(-share * Math.expm1(-hazard * time)));
  const [own, shrunk] = [thresholdsAt(1), thresholdsAt(1 - recovery)];
  const means = POINTS.map(() => 0);
  for (let factor = -7; factor < 7; factor += FACTOR_STEP) {
    const given = (threshold: number): number =>
      normalCdf((threshold - Math.sqrt(CORRELATION) * factor) / Math.sqrt(1 - CORRELATION));
    // For each count: its probability, and its parts of the mean loss and of the mean square.
    const [mass, first, second] = [0, 1, 2].map(() => new Float64Array(hazards.length + 1));
    mass[0] = 1;
    let most = 0;
    own.forEach((threshold, i) => {
      const chance = given(threshold);
      const loss = given(shrunk[i]) / chance / hazards.length;
      for (let k = ++most; k > 0; k--) {
        second[k] += chance * (second[k - 1] + loss * (2 * first[k - 1] + loss * mass[k - 1]) - second[k]);
        first[k] += chance * (first[k - 1] + loss * mass[k - 1] - first[k]);
        mass[k] += chance * (mass[k - 1] - mass[k]);
      }
      mass[0] *= 1 - chance;
      if (mass[most] < NEGLIGIBLE) mass[most] = first[most] = second[most--] = 0;
    });
    for (let k = 1; k <= most; k++) {
      if (mass[k] < NEGLIGIBLE) continue;
      const mean = first[k] / mass[k];
      const deviation = Math.sqrt(Math.max(second[k] / mass[k] - mean * mean, 0));
      for (let p = 1; p < POINTS.length; p++) {
        const capped = Math.min(mean, POINTS[p]) - bachelierTimeValue(Math.abs(mean - POINTS[p]), deviation);
        means[p] += FACTOR_STEP * normalDensity(factor) * mass[k] * capped;
      }
    }
  }
  return means;
}

function referenceSpreads(lossesBy: (time: number) => number[]): number[] {
  const protection = lossesBy(YEARS).map((lost) => Math.exp(-RATE * YEARS) * lost);
  const annuity = POINTS.map(() => 0);
  for (let end = 0.25; end <= YEARS; end += 0.25) {
    // Losses are not smooth at time 0, so the first quarter needs more nodes.
    const { nodes, weights } = gaussLegendre(end === 0.25 ? 30 : end <= 1 ? 5 : 3);
    nodes.forEach((node, q) => {
      const time = end - node / 4;
      lossesBy(time).forEach((lost, k) => {
        protection[k] += (weights[q] / 4) * RATE * Math.exp(-RATE * time) * lost;
        annuity[k] += (weights[q] / 4) * Math.exp(-RATE * end) * (POINTS[k] - lost);
      });
    });
  }
  return POINTS.slice(1).map((_, k) => (protection[k + 1] - protection[k]) / (annuity[k + 1] - annuity[k]));
}

function sixTranches(name: string, pool: string, sectors: readonly Sector[], goal?: number): Workload {
  const hazards = sectors.flatMap((sector) => sector.hazards);
  const recoveries = sectors.flatMap((sector) => sector.hazards.map(() => sector.recovery));
  return {
    name,
    title: `six 5Y tranches on ${pool}`,
    goal,
    functionName: "CDO.SPREAD",
    arguments: (shift) => [
      RATE + shift,
      [["Name", "Recovery", "Hazard"], ...hazards.map((hazard, i) => [`Name ${i + 1}`, recoveries[i], hazard + shift])],
      YEARS,
      [POINTS.slice(0, -1)],
      [POINTS.slice(1)],
      CORRELATION + shift,
    ],
    figures: (result) => result[0].map(Number),
    figuresAre: "the spreads",
    reference: () => referenceSpreads((time) => cappedLosses(sectors, time)),
    quantlib: {
      program: "tranches",
      method: "bucketed loss model",
      input: [RATE, YEARS, CORRELATION, POINTS, hazards, recoveries],
    },
  };
}

const INDEX = sectorsOf(125, [0.4]);
const fixedRecovery = sixTranches("tranches", "125 different names", INDEX, 140);

const stochasticRecovery: Workload = {
  ...fixedRecovery,
  name: "stochastic-recovery",
  title: `${fixedRecovery.title}, with recoveries that fall to 0`,
  goal: 1 / 4,
  arguments: (shift) => [...fixedRecovery.arguments(shift), "recoveryFloor=0"],
  reference: () => referenceSpreads((time) => flooredLosses(INDEX[0], time)),
  quantlib: undefined,
  baseline: fixedRecovery,
};

export const trancheWorkloads = [
  fixedRecovery,
  stochasticRecovery,
  sixTranches("awkward-tranches", "125 different names that recover 37.3% or 41.1%", sectorsOf(125, [0.373, 0.411])),
  sixTranches(
    "gridded-tranches",
    "125 different names with three recoveries and no loss unit",
    sectorsOf(125, [0.3731, 0.4113, 0.3529]),
  ),
  sixTranches("large-tranches", "1,250 different names", sectorsOf(1250, [0.4])),
];
