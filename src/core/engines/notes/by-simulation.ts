// Any note in any model. Independent scramblings of the Sobol points give the standard error. The rule for calls is fitted
// on other paths than those that price, so it has no foresight.

import { RandomStream } from "../../math/random";
import { BridgedStream, ScrambledSobol } from "../../math/sobol";
import { addScaled, meanOf } from "../../math/vectors";
import type { RateModel } from "../../models/rate-model";
import type { Note } from "../../products/notes/note";
import type { Task } from "../../task";
import { drawPlan } from "../draw-plan";
import { GainEstimate } from "./exercise-rule";
import { type CallPaths, NotePaths, type PathFlows, type PeriodPaths } from "./note-paths";
import { pathsWhere } from "./path-regression";
import type { NoteOutcome, NoteSetting } from "./setting";

export interface NoteSampling {
  readonly seed: number;
  /** By default they double until the standard error meets its aim. */
  readonly paths?: number;
  /** May refuse so many paths × steps × rates. */
  readonly allow?: (work: number) => void;
}

/** Per unit of notional. */
export const ERROR_AIM = 5e-5;
const SCRAMBLINGS = 16;
const FIRST_POINTS = 512;
/** Past either of these, paths double no more. */
const USUAL_MOST = { paths: 2 ** 21, work: 2e8 };
/** How many numbers a batch of paths, and all the paths that the rule is fitted on, may hold. */
const ROOM = { batch: 1e6, fitting: 6e6 };
const MOST_FITTING_PATHS = 16_384;

export const powerOfTwoWithin = (size: number, least: number, most: number): number =>
  Math.min(Math.max(2 ** Math.floor(Math.log2(size)), least), most);

/** All that the rule needs of one call on some paths. */
interface CallLesson extends CallPaths {
  /** Those from the call up to the next. */
  readonly flows: Float64Array;
  /** 1 where no target has ended the trade. */
  readonly open: Float64Array;
}

function lessonsOf({ calls }: Note, flows: PathFlows): CallLesson[] {
  return calls.map(({ after }, call) => {
    const own = flows.periods.slice(after + 1, (calls.at(call + 1)?.after ?? Infinity) + 1);
    const sum = new Float64Array(own[0].alive.length);
    for (const { coupon, funding } of own) for (const leg of [coupon, funding]) addScaled(sum, 1, leg, sum.length);
    return { ...flows.calls[call], flows: sum, open: own[0].alive };
  });
}

function* fittedRule(note: Note, batches: readonly CallLesson[][]): Task<GainEstimate[]> {
  const side = note.isHolderCall ? 1 : -1;
  const rule: GainEstimate[] = [];
  let going: Float64Array | undefined;
  for (let call = note.calls.length - 1; call >= 0; call--) {
    const joined = (pick: (one: CallLesson) => Float64Array): Float64Array => {
      const parts = batches.map((batch) => pick(batch[call]));
      const all = new Float64Array(parts.length * parts[0].length);
      parts.forEach((part, i) => all.set(part, i * part.length));
      return all;
    };
    const [flows, open, repaid, discount] = (["flows", "open", "repaid", "discount"] as const).map((name) =>
      joined((one) => one[name]),
    );
    const variables = batches[0][call].variables.map((_, k) => joined((one) => one.variables[k]));
    if (going) addScaled(flows, 1, going, flows.length);
    const paths = pathsWhere(open.length, (i) => open[i] === 1);
    const gains = flows.map((value, i) => (value - repaid[i]) / discount[i]);
    const estimates = (rule[call] = new GainEstimate(variables, gains, paths)).on(variables, paths);
    for (let k = 0; k < paths.length; k++) if (side * estimates[k] < 0) flows[paths[k]] = repaid[paths[k]];
    going = flows;
    yield;
  }
  return rule;
}

/** Sums over paths, by period. */
type Sums = Record<"rate" | "unit" | "coupon" | "funding" | "value" | "ended", number>[];

/** Adds a period as it is if the trade is never called. */
function addLegs(sums: Sums[number], { alive, rate, unit, coupon, funding }: PeriodPaths): void {
  let rates = 0;
  let units = 0;
  let coupons = 0;
  let fundings = 0;
  for (let i = 0; i < alive.length; i++) {
    const weight = alive[i] * unit[i];
    rates += weight * rate[i];
    units += weight;
    coupons += coupon[i];
    fundings += funding[i];
  }
  sums.rate += rates;
  sums.unit += units;
  sums.coupon += coupons;
  sums.funding += fundings;
}

/** Adds a batch to the sums, and returns the sum of its values. */
function addBatch(sums: Sums, note: Note, { periods, calls }: PathFlows, rule: readonly GainEstimate[]): number {
  const side = note.isHolderCall ? 1 : -1;
  // The paths on which neither a call nor the target has ended the trade.
  const open = pathsWhere(periods[0].alive.length, () => true);
  let total = 0;
  for (let period = 0, call = 0; period < periods.length; period++) {
    const { alive, coupon, funding } = periods[period];
    addLegs(sums[period], periods[period]);
    const isCallable = note.calls[call]?.after === period;
    const gains = isCallable ? rule[call].on(calls[call].variables, open) : undefined;
    const repaid = isCallable ? calls[call++].repaid : undefined;
    const after = periods.at(period + 1)?.alive ?? alive;
    let value = 0;
    let left = 0;
    for (let k = 0; k < open.length; k++) {
      const i = open[k];
      value += coupon[i] + funding[i];
      if (after[i] === 0) continue;
      if (gains && side * gains[k] < 0) value += repaid![i];
      else open[left++] = i;
    }
    sums[period].value += value;
    sums[period].ended += open.length - left;
    open.length = left;
    total += value;
  }
  return total;
}

export function* simulatedNote(
  note: Note,
  setting: NoteSetting,
  model: RateModel,
  sampling: NoteSampling,
  aim = ERROR_AIM,
): Task<NoteOutcome> {
  const { seed } = sampling;
  const { periods, calls } = note;
  const notePaths = new NotePaths(note, setting, model);
  const plan = drawPlan(model, notePaths.times);
  const dimensions = (plan.times.length - 1) * plan.width;
  const work = Math.max(plan.times.length, plan.dates) * (model.pathWidth ?? Math.max(plan.width, 2));
  const batchSize = powerOfTwoWithin(ROOM.batch / (dimensions + 12 * periods.length), 64, 2048);
  const fitting =
    calls.length === 0
      ? 0
      : powerOfTwoWithin(ROOM.fitting / Math.max(8 * calls.length, work / 8), 2048, MOST_FITTING_PATHS);
  let points = sampling.paths === undefined ? FIRST_POINTS : Math.ceil(sampling.paths / SCRAMBLINGS);
  sampling.allow?.((fitting + points * SCRAMBLINGS) * work);

  const sequences = Array.from(
    { length: SCRAMBLINGS + 1 },
    (_, k) => new ScrambledSobol(dimensions, new RandomStream(seed, k)),
  );
  const batch = (k: number, first: number, paths: number): Task<PathFlows> => {
    const stream = (first + 1) * sequences.length + k;
    return notePaths.flows(paths, new BridgedStream(plan, sequences[k], { first, paths, seed, stream }));
  };
  const lessons: CallLesson[][] = [];
  for (let first = 0; first < fitting; first += batchSize)
    lessons.push(lessonsOf(note, yield* batch(SCRAMBLINGS, first, batchSize)));
  const rule = yield* fittedRule(note, lessons.splice(0));

  const sums: Sums = periods.map(() => ({ rate: 0, unit: 0, coupon: 0, funding: 0, value: 0, ended: 0 }));
  const totals = new Float64Array(SCRAMBLINGS);
  for (let done = 0; ; [done, points] = [points, 2 * points]) {
    for (let k = 0; k < SCRAMBLINGS; k++)
      for (let first = done; first < points; first += batchSize)
        totals[k] += addBatch(sums, note, yield* batch(k, first, Math.min(batchSize, points - first)), rule);
    const [paths, mean] = [points * SCRAMBLINGS, meanOf(totals)];
    const error = Math.sqrt(meanOf(totals.map((total) => (total - mean) ** 2)) / (SCRAMBLINGS - 1)) / points;
    const mayDouble = sampling.paths === undefined && 2 * paths <= Math.min(USUAL_MOST.paths, USUAL_MOST.work / work);
    if (mayDouble && error > aim) continue;
    const [chances, last] = [sums.map(({ ended }) => ended / paths), periods.at(-1)!.coupon.end];
    return {
      price: mean / points,
      error,
      paths,
      legs: sums.map(({ rate, unit, coupon, funding }) => ({
        rate: unit && rate / unit,
        coupon: coupon / paths,
        funding: funding / paths,
      })),
      life: chances.reduce((life, chance, i) => life - chance * (last - periods[i].coupon.end), last),
      values: sums.map(({ value }) => value / paths),
      chances,
    };
  }
}
