import { RandomStream } from "../math/random";
import { isDifferenced, isNormalModel, origin, shockLoadings, type VarModel } from "./model";
import type { Rows } from "../math/loadings";
import { regimeSampler, sampleChances, type StepLaw } from "./posterior";
import { shockShaper } from "./shocks";

/** Equations that are summed together, so that each input is loaded once for all of them. */
const LANES = 4;
/** Regimes, parameters and tails draw on a stream apart, so that a seed's normal draws are the same in every model. */
const OTHER_DRAWS = 0x5bd1e995;

interface PackedLaw {
  /** [Φ₁ … Φₚ L], in groups of `LANES` rows that stop at L's diagonal. */
  readonly weights: Float64Array;
  readonly constant: Float64Array;
}

function packed({ constant, lags, loadings }: StepLaw): PackedLaw {
  const size = constant.length;
  const rows = loadings.map((row, i) => [...lags.flatMap((phi) => phi[i]), ...row]);
  const weights: number[] = [];
  for (let first = 0; first < size; first += LANES)
    for (let j = 0; j < lags.length * size + Math.min(first + LANES, size); j++)
      for (let lane = 0; lane < LANES; lane++) weights.push(rows[first + lane]?.[j] ?? 0);
  const padded = new Float64Array(LANES * Math.ceil(size / LANES));
  padded.set(constant);
  return { weights: Float64Array.from(weights), constant: padded };
}

function drawRegime(chances: readonly number[], random: RandomStream): number {
  let regime = 0;
  for (let left = random.uniform(); regime < chances.length - 1 && left >= chances[regime];) left -= chances[regime++];
  return regime;
}

/** About the multiplications in drawing one path's parameters. Most go to the check that they are not explosive. */
export function samplingCost(regimes: number, series: number, lags: number): number {
  return regimes * (5000 + series ** 3 + 20 * (series * lags) ** 3);
}

/**
 * Simulates one path at a time, and holds nothing of the others. Each path has a random stream of its own, so it is the
 * same however many paths, steps or workers there are.
 */
export class PathGenerator {
  /** Of each series at the current step, on the model's scale. */
  readonly level: Float64Array;
  private readonly size: number;
  private readonly pastSize: number;
  /** The last p values of y, latest first, then the step's normal draws. */
  private readonly inputs: Float64Array;
  private readonly draws: Float64Array;
  private readonly next: Float64Array;
  /** 1 for a series that adds up its changes. */
  private readonly memory: Float64Array;
  private readonly start: { readonly level: readonly number[]; readonly past: readonly number[] };
  private readonly samplers: readonly ((random: RandomStream) => StepLaw)[];
  private laws: readonly PackedLaw[];
  private transitions: Rows;
  private regime = 0;
  private random: RandomStream;
  private otherRandom: RandomStream;
  private shape: ReturnType<typeof shockShaper>;

  constructor(
    private readonly model: VarModel,
    private readonly seed: number,
  ) {
    const size = (this.size = model.names.length);
    const { level, past } = origin(model);
    this.start = { level, past: past.flat() };
    this.pastSize = this.start.past.length;
    this.laws = model.regimes.map((regime) => packed({ ...regime, loadings: shockLoadings(model.names, regime) }));
    this.samplers = model.regimes.flatMap((regime) => (regime.evidence ? regimeSampler(regime, regime.evidence) : []));
    this.transitions = model.transitions;
    this.next = new Float64Array(this.laws[0].constant.length);
    this.memory = Float64Array.from(model.transforms, (transform) => Number(isDifferenced(transform)));
    this.inputs = new Float64Array(this.pastSize + size);
    this.draws = this.inputs.subarray(this.pastSize);
    this.level = new Float64Array(size);
    this.random = this.otherRandom = new RandomStream(seed);
  }

  /** Multiplications in a path of so many steps. */
  cost(steps: number): number {
    const { laws, size, samplers, pastSize } = this;
    return steps * (laws[0].weights.length + 20 * size) + samplingCost(samplers.length, size, pastSize / size);
  }

  /** Goes back to today, on the path of this number. */
  begin(path: number): void {
    this.random = new RandomStream(this.seed, path);
    this.level.set(this.start.level);
    this.inputs.set(this.start.past);
    const { model } = this;
    if (isNormalModel(model)) return;
    const random = (this.otherRandom = new RandomStream(this.seed ^ OTHER_DRAWS, path));
    this.regime = drawRegime(model.chances, random);
    this.shape = shockShaper(model.shocks, random);
    if (this.samplers.length === 0) return;
    this.laws = this.samplers.map((sample) => packed(sample(random)));
    this.transitions = model.transitions.map((row, r) => sampleChances(row, model.regimes[r].evidence!.rows, random));
  }

  step(): void {
    const { size, pastSize, inputs, next, level, memory } = this;
    this.random.fillNormals(this.draws);
    this.shape?.(this.draws);
    if (this.laws.length > 1) this.regime = drawRegime(this.transitions[this.regime], this.otherRandom);
    const { weights, constant } = this.laws[this.regime];
    multiply(weights, inputs, constant, next, pastSize);
    for (let j = pastSize - 1; j >= size; j--) inputs[j] = inputs[j - size];
    for (let j = 0; j < size; j++) {
      inputs[j] = next[j];
      level[j] = memory[j] * level[j] + next[j];
    }
  }
}

/** next = constant + weights·inputs, four rows at a time. `| 0` spares the checks for overflow. */
function multiply(
  weights: Float64Array,
  inputs: Float64Array,
  constant: Float64Array,
  next: Float64Array,
  pastSize: number,
): void {
  for (let first = 0, w = 0; first < next.length; first += 4) {
    let a = constant[first];
    let b = constant[first + 1];
    let c = constant[first + 2];
    let d = constant[first + 3];
    const reach = Math.min(pastSize + first + 4, inputs.length);
    for (let j = 0; j < reach; j++, w = (w + 4) | 0) {
      const input = inputs[j];
      a += weights[w] * input;
      b += weights[(w + 1) | 0] * input;
      c += weights[(w + 2) | 0] * input;
      d += weights[(w + 3) | 0] * input;
    }
    next[first] = a;
    next[first + 1] = b;
    next[first + 2] = c;
    next[first + 3] = d;
  }
}

/** Multiplications between two yields. */
const WORK = 4e6;

/** How many paths to simulate between two yields, if each costs so many multiplications. */
export function pathsPerYield(cost: number): number {
  return Math.ceil(WORK / cost);
}

/** The fewest paths that are worth a shard. */
export function pathsPerShard(cost: number): number {
  return 8 * pathsPerYield(cost);
}
