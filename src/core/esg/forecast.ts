import { normalQuantile } from "../math/normal";
import { listDot } from "../math/vectors";
import type { Task } from "../task";
import type { Rows } from "../math/loadings";
import {
  fromScale,
  isDifferenced,
  isLogged,
  origin,
  type SeriesTransform,
  shockLoadings,
  type VarModel,
} from "./model";

/** The law of one series at one step: normal on the model's scale, so lognormal if the series is logged. */
export class Marginal {
  constructor(
    private readonly transform: SeriesTransform,
    readonly centre: number,
    readonly spread: number,
  ) {}

  get mean(): number {
    return isLogged(this.transform) ? Math.exp(this.centre + this.spread ** 2 / 2) : this.centre;
  }

  get deviation(): number {
    return isLogged(this.transform) ? this.mean * Math.sqrt(Math.expm1(this.spread ** 2)) : this.spread;
  }

  /** The value that lies `score` standard deviations from the centre. */
  at(score: number): number {
    return fromScale(this.transform, this.centre + score * this.spread);
  }

  quantile(level: number): number {
    return this.at(normalQuantile(level));
  }
}

/** One sequence that follows the model's recursion, with the levels that it adds up to. */
class Recursion {
  constructor(
    private readonly model: VarModel,
    readonly level: number[],
    private readonly past: (readonly number[])[],
  ) {}

  advance(push: readonly number[]): void {
    const [{ transforms }, { lags }] = [this.model, this.model.regimes[0]];
    const next = push.slice();
    for (let lag = 0; lag < lags.length; lag++)
      for (let i = 0; i < next.length; i++) next[i] += listDot(lags[lag][i], this.past[lag]);
    for (let i = 0; i < next.length; i++) this.level[i] = next[i] + (isDifferenced(transforms[i]) ? this.level[i] : 0);
    this.past.unshift(next);
    this.past.pop();
  }
}

/**
 * Each series' law at steps 1 to `steps`, in a normal model. A variance is the sum of the squared responses to all
 * earlier shocks.
 */
export function* forecast(model: VarModel, steps: number): Task<Marginal[][]> {
  const { level, past } = origin(model);
  const mean = new Recursion(model, level, past);
  const zeros = model.names.map(() => 0);
  const [regime] = model.regimes;
  const loadings = shockLoadings(model.names, regime);
  const shocks: Rows = zeros.map((_, j) => loadings.map((row) => row[j] ?? 0));
  const responses = shocks.map(() => new Recursion(model, [...zeros], Array.from(past).fill(zeros)));
  const variances = [...zeros];
  const laws: Marginal[][] = [];
  for (let step = 0; step < steps; step++) {
    mean.advance(regime.constant);
    responses.forEach((response, j) => {
      response.advance(step === 0 ? shocks[j] : zeros);
      response.level.forEach((move, i) => (variances[i] += move * move));
    });
    laws.push(model.transforms.map((transform, i) => new Marginal(transform, level[i], Math.sqrt(variances[i]))));
    if (step % 8 === 7) yield { fraction: step / steps };
  }
  return laws;
}
