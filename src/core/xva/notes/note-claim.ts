import { noteMethod } from "../../audit";
import { drawPlan } from "../../engines/draw-plan";
import { powerOfTwoWithin } from "../../engines/notes/by-simulation";
import type { NoteSetting } from "../../engines/notes/setting";
import { RandomStream } from "../../math/random";
import { BridgedStream, ScrambledSobol } from "../../math/sobol";
import type { RateModel } from "../../models/rate-model";
import type { Note } from "../../products/notes/note";
import { SAME_TIME } from "../../time/timeline";
import type { PathBlock, Stop } from "../block";
import type { Simulation } from "../simulation";
import type { Claim } from "../valuation";
import { distinctTimes, NoteRegression } from "./fit";
import { type NoteProgress, NoteWalk } from "./walk";

const FITTING_PATHS = { usual: 4096, least: 1024 };
/** About how many numbers a fitting path keeps for each date, and all of them may keep. */
const FITTING_ROOM = { date: 8, all: 8e6 };
/** Apart from those of the exposure's own paths. */
const FITTING_STREAM = 2 ** 31;
/** About how many numbers each of the exposure's paths keeps. */
const WIDTH = 16;

/** A note with a call, a target or a coupon that is no plain payment. It is valued while its issuer survives. */
export function noteClaim(
  simulation: Simulation,
  note: Note,
  setting: NoteSetting,
  rates: RateModel,
  edge: number,
): Claim {
  noteMethod("regression, for notes");
  const walk = new NoteWalk(note, setting);
  const end = Math.max(...walk.payments);
  const byBlock = new WeakMap<PathBlock, NoteProgress & { decided: number }>();
  let regression: NoteRegression;

  function progressOf(block: PathBlock): NoteProgress {
    if (!byBlock.has(block)) byBlock.set(block, { ...walk.start(block.paths), decided: 0 });
    const progress = byBlock.get(block)!;
    walk.catchUp(progress, block.paths);
    while (note.calls[progress.decided]?.time < block.paths.time + SAME_TIME)
      regression.decide(progress, note.calls[progress.decided++].after);
    return progress;
  }

  return {
    stops: distinctTimes(walk.times).map((time, i): Stop => ({
      time,
      until: end,
      width: i === 0 ? WIDTH : 0,
      prepare: () => (block) => void progressOf(block),
    })),
    payments: walk.payments,
    *prepare(times) {
      // The hedge is reset with every coupon, however far apart the dates of valuation are.
      const own = [...note.calls.map(({ time }) => time), ...note.periods.map(({ coupon }) => coupon.payment)];
      regression = new NoteRegression(
        walk,
        distinctTimes([0, end, ...own, ...times.filter((time) => time < end)]),
        edge,
      );
      const plan = drawPlan(rates, regression.stops);
      const dimensions = (plan.times.length - 1) * plan.width;
      const room = FITTING_ROOM.date * regression.times.length + dimensions;
      const paths = powerOfTwoWithin(FITTING_ROOM.all / room, FITTING_PATHS.least, FITTING_PATHS.usual);
      simulation.limit("memory", paths * room);
      const { seed } = simulation;
      const points = new ScrambledSobol(dimensions, new RandomStream(seed, FITTING_STREAM));
      yield* regression.fitOn(
        rates.paths(paths),
        new BridgedStream(plan, points, { first: 0, paths, seed, stream: FITTING_STREAM + 1 }),
      );
    },
    at:
      ({ time, paidBy }) =>
      (block, into) => {
        if (end <= paidBy) return void into.fill(0, 0, block.size);
        const [values, credit] = [regression.valuesOf(progressOf(block)), setting.credit(time)];
        for (let path = 0; path < block.size; path++) into[path] = values[path] / credit;
      },
  };
}
