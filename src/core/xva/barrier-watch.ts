// Between two dates, a log spot that stands a and then b short of a barrier has touched it with the chance exp(−2ab/v),
// where v is its variance over the step (the Brownian bridge; Glasserman, 2004, section 6.4).

import type { Barrier } from "../market/assets/barrier";
import type { FactorSubject } from "../models/hybrid/factors";
import type { HybridModel } from "../models/hybrid/model";
import type { HybridPaths } from "../models/hybrid/paths";
import { SAME_TIME } from "../time/timeline";
import { type PathBlock, scratch, type Stop } from "./block";
import { randomFor } from "./path-sweep";
import type { Simulation } from "./simulation";

// Used within one call only.
const [latest] = scratch(1);
/** A touch that is less likely than exp(−this) changes nothing. */
const UNLIKELY = 36;
/** How many streams of random numbers the spots share out. */
const STREAMS = 32_749;

interface Watched {
  time: number;
  readonly logSpots: Float64Array;
  /** The chance of no touch so far, over a uniform number that the path has drawn. Below 1, it has touched. */
  readonly chances: Float64Array;
}

/** Barriers on one side of one spot share their uniform numbers, so a nearer one is touched whenever a further one is. */
export class BarrierWatch {
  private readonly byBlock = new WeakMap<PathBlock, Watched>();

  constructor(
    private readonly simulation: Simulation,
    private readonly hybrid: HybridModel,
    private readonly underlying: FactorSubject,
    private readonly barrier: Barrier,
    private readonly expiry: number,
  ) {}

  /** It looks at each time of valuation and at the expiry. */
  stopsAt(times: readonly number[], until: number): Stop[] {
    const looks = [...times.filter((time) => time > 0 && time < this.expiry - SAME_TIME), this.expiry];
    return looks.map((time, i) => ({
      time,
      until,
      width: i === 0 ? 2 : 0,
      prepare: () => (block) => void this.upTo(time, block.whole),
    }));
  }

  /** @param time Where the paths are. They must have been here at each earlier look. */
  upTo(time: number, block: PathBlock): Watched {
    const { hybrid, underlying, barrier } = this;
    const watched = this.byBlock.get(block) ?? this.started(block);
    if (Math.min(time, this.expiry) < watched.time + SAME_TIME) return watched;
    const { logSpots, chances } = watched;
    const variance = hybrid.spotVariance(underlying, time) - hybrid.spotVariance(underlying, watched.time);
    const [level, { direction }] = [Math.log(barrier.level), barrier];
    (block.paths as HybridPaths).logs(hybrid.logSpot(underlying.name, time), latest);
    for (let path = 0; path < block.size; path++) {
      const gap = direction * (level - latest[path]);
      const exponent = (2 * gap * direction * (level - logSpots[path])) / variance;
      if (gap <= 0) chances[path] = 0;
      else if (exponent < UNLIKELY && chances[path] >= 1) chances[path] *= -Math.expm1(-exponent);
      logSpots[path] = latest[path];
    }
    watched.time = time;
    return watched;
  }

  private started(block: PathBlock): Watched {
    const { name } = this.underlying;
    const stream = [...name].reduce((sum, letter) => (31 * sum + letter.codePointAt(0)!) % STREAMS, 0);
    const random = randomFor(this.simulation, block.index, 2 * stream + Number(this.barrier.direction > 0), "barrier");
    const watched = {
      time: 0,
      logSpots: new Float64Array(block.size).fill(this.hybrid.logSpot(name, 0).level),
      chances: Float64Array.from({ length: block.size }, () => 1 / random.uniform()),
    };
    this.byBlock.set(block, watched);
    return watched;
  }
}
