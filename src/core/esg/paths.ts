import { RandomStream } from "../math/random";
import { isDifferenced, origin, shockLoadings, type VarModel } from "./model";

/** Equations that are summed together, so that each input is loaded once for all of them. */
const LANES = 4;

/**
 * Simulates one path at a time, and holds nothing of the others. Each path has a random stream of its own, so it is the
 * same however many paths, steps or workers there are.
 */
export class PathGenerator {
  /** Of each series at the current step, on the model's scale. */
  readonly level: Float64Array;
  /** Multiplications in one step. */
  readonly cost: number;
  private readonly size: number;
  private readonly pastSize: number;
  /** The last p values of y, latest first, then the step's normal draws. */
  private readonly inputs: Float64Array;
  private readonly draws: Float64Array;
  /** [Φ₁ … Φₚ L], in groups of `LANES` rows that stop at L's diagonal. */
  private readonly weights: Float64Array;
  private readonly constant: Float64Array;
  private readonly next: Float64Array;
  /** 1 for a series that adds up its changes. */
  private readonly memory: Float64Array;
  private readonly start: { readonly level: readonly number[]; readonly past: readonly number[] };
  private random: RandomStream;

  constructor(
    model: VarModel,
    private readonly seed: number,
  ) {
    const size = (this.size = model.names.length);
    const { level, past } = origin(model);
    this.start = { level, past: past.flat() };
    this.pastSize = this.start.past.length;
    const padded = LANES * Math.ceil(size / LANES);
    const rows = shockLoadings(model).map((loadings, i) => [...model.lags.flatMap((phi) => phi[i]), ...loadings]);
    const weights: number[] = [];
    for (let first = 0; first < size; first += LANES)
      for (let j = 0; j < this.pastSize + Math.min(first + LANES, size); j++)
        for (let lane = 0; lane < LANES; lane++) weights.push(rows[first + lane]?.[j] ?? 0);
    this.weights = Float64Array.from(weights);
    this.cost = weights.length + 20 * size;
    this.constant = Float64Array.from({ length: padded }, (_, i) => model.constant[i] ?? 0);
    this.next = new Float64Array(padded);
    this.memory = Float64Array.from(model.transforms, (transform) => Number(isDifferenced(transform)));
    this.inputs = new Float64Array(this.pastSize + size);
    this.draws = this.inputs.subarray(this.pastSize);
    this.level = new Float64Array(size);
    this.random = new RandomStream(seed);
  }

  /** Goes back to today, on the path of this number. */
  begin(path: number): void {
    this.random = new RandomStream(this.seed, path);
    this.level.set(this.start.level);
    this.inputs.set(this.start.past);
  }

  step(): void {
    const { size, pastSize, inputs, next, level, memory } = this;
    this.random.fillNormals(this.draws);
    multiply(this.weights, inputs, this.constant, next, pastSize);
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
