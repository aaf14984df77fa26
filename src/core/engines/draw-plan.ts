import { RandomStream } from "../math/random";
import type { DrawPlan } from "../math/sobol";
import type { RateModel } from "../models/rate-model";
import { SAME_TIME } from "../time/timeline";

class DrawCounter extends RandomStream {
  draws = 0;
  width = 0;

  override fillNormals(target: Float64Array): void {
    this.draws++;
    this.width = target.length;
    target.fill(0);
  }
}

/** How a model draws its normal variables along the rising `stops`, and how many dates those are. */
export function drawPlan(model: RateModel, stops: readonly number[]): DrawPlan & { readonly dates: number } {
  const [paths, counter, times] = [model.paths(1), new DrawCounter(0), [0]];
  let dates = 0;
  for (const time of stops) {
    const from = paths.time;
    if (time < from + SAME_TIME) continue;
    counter.draws = 0;
    paths.advance(time, counter);
    for (let draw = 1; draw <= counter.draws; draw++) times.push(from + ((time - from) * draw) / counter.draws);
    dates++;
  }
  return { times, width: counter.width, dates };
}
