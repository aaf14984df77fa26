import { quickExp } from "../../math/exponentials";
import type { RandomStream } from "../../math/random";
import { addScaled } from "../../math/vectors";
import { type GaussianDynamics, GaussianPaths } from "../gaussian/dynamics";
import type { HybridModel, LogPrice } from "./model";

// Used within one step only.
let drawn = new Float64Array(0);

/** Exact steps of all the factors. As `Paths` they are those of the market's own currency. */
export class HybridPaths extends GaussianPaths {
  private readonly states: readonly Float64Array[];

  constructor(
    readonly hybrid: HybridModel,
    size: number,
  ) {
    const home = hybrid.ratesOf(hybrid.currency);
    super(hybrid.dynamics[home], size);
    this.states = hybrid.parts.map(({ factor, isIntegral }) =>
      factor !== home ? new Float64Array(size) : isIntegral ? this.integrals : this.factors[0],
    );
  }

  override advance(to: number, random: RandomStream): void {
    const { states, size, time } = this;
    if (to === time) return;
    const { decays, gains, drifts, shocks } = this.hybrid.step(time, to);
    if (drawn.length < states.length * size) drawn = new Float64Array(states.length * size);
    random.fillNormals(drawn.subarray(0, states.length * size));
    // Backwards, so that an integral reads its factor before that moves.
    for (let i = states.length - 1; i >= 0; i--) {
      if (gains[i] !== 0) addScaled(states[i], gains[i], states[i - 1], size);
      shock(states[i], decays[i], drifts[i], shocks[i]);
    }
    this.moments = this.model.moments(time, to, this.moments);
    this.time = to;
  }

  /** One currency's paths as they are now, for a model of it on any curves. */
  inCurrency(currency: string, model: GaussianDynamics): GaussianPaths {
    const { hybrid, states, time } = this;
    const place = hybrid.placeOf(hybrid.factors[hybrid.ratesOf(currency)]);
    const factors = [states[place], this.factors[1]] as const;
    const moments = currency === hybrid.currency ? this.moments : model.moments(0, time);
    return new GaussianPaths(model, this.size, { factors, integrals: states[place + 1], time, moments });
  }

  logs({ level, loads }: LogPrice, into: Float64Array = new Float64Array(this.size)): Float64Array {
    into.fill(level, 0, this.size);
    for (const [i, load] of loads.entries()) if (load !== 0) addScaled(into, load, this.states[i], this.size);
    return into;
  }

  prices(price: LogPrice, into: Float64Array = new Float64Array(this.size)): Float64Array {
    const scale = Math.exp(price.level);
    this.logs({ level: 0, loads: price.loads }, into);
    for (let path = 0; path < this.size; path++) into[path] = scale * quickExp(into[path]);
    return into;
  }
}

/** Four normal variables at a time spare most of the reads and writes of the state. */
function shock(state: Float64Array, decay: number, drift: number, weights: readonly number[]): void {
  const [size, normals, last] = [state.length, drawn, weights.length - 1];
  for (let j = 0; j <= last; j += 4) {
    const [a, b, c, d] = [0, 1, 2, 3].map((k) => weights[j + k] ?? 0);
    const [p, q, r, s] = [0, 1, 2, 3].map((k) => Math.min(j + k, last) * size);
    const [scale, shift] = j === 0 ? [decay, drift] : [1, 0];
    if (j > 0 && a === 0 && b === 0 && c === 0 && d === 0) continue;
    for (let path = 0; path < size; path++)
      state[path] =
        scale * state[path] +
        shift +
        (a * normals[p + path] + b * normals[q + path] + (c * normals[r + path] + d * normals[s + path]));
  }
}
