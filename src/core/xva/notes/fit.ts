// A note's value at each date, fitted backwards on paths of its own, with its calls decided by the same fits (Longstaff
// and Schwartz, 2001; Cesari and others, 2009). What is known and unpaid is valued exactly, and only the rest is fitted.

import type { RandomStream } from "../../math/random";
import { countAtMost } from "../../math/search";
import type { Paths } from "../../models/rate-model";
import { payment } from "../../products/flow-options";
import type { Task } from "../../task";
import { SAME_TIME } from "../../time/timeline";
import { ValueEstimate } from "./estimate";
import { ENDING, type NoteProgress, type NoteWalk, type Owed } from "./walk";

/** The fitting paths at one date. */
interface Look {
  readonly time: number;
  readonly variables: readonly Float64Array[];
  readonly discounts: Float64Array;
  /** Today's value of the longest bond, as seen then. */
  readonly hedge: Float64Array;
  /** Each path's last period as far as is known, if there is a target. */
  readonly lasts: Float64Array | undefined;
  /** By the last period that a path may have. */
  readonly known: ReadonlyMap<number, Float64Array>;
  /** By the period with which a call would end the trade: the value of its repayment. */
  readonly repaid: ReadonlyMap<number, Float64Array>;
}

/** In order, with one for each run that lies within rounding of each other. */
export function distinctTimes(times: readonly number[]): number[] {
  const kept: number[] = [];
  for (const time of times.toSorted((a, b) => a - b)) if (!(time < kept.at(-1)! + SAME_TIME)) kept.push(time);
  return kept;
}

export class NoteRegression {
  /** When the fitting paths stop. */
  readonly stops: readonly number[];
  /** By date, then by the last period that a path may have. */
  private readonly estimates: Map<number, ValueEstimate>[];

  /**
   * @param times Rising. They include those of the calls.
   * @param edge A payment this long after a date is the last to be left out.
   */
  constructor(
    private readonly walk: NoteWalk,
    readonly times: readonly number[],
    private readonly edge: number,
  ) {
    this.stops = distinctTimes([...times, ...walk.times, ...walk.payments]);
    this.estimates = times.map(() => new Map<number, ValueEstimate>());
  }

  *fitOn(paths: Paths, random: RandomStream): Task<void> {
    const { walk, edge } = this;
    const { looks, paid } = yield* this.forwards(paths, random);
    // Today's value of all that is paid after the date, less the gains of the hedge.
    const later = new Map<number, Float64Array>();
    for (let k = looks.length - 1; k >= 0; k--) {
      const { time, variables, discounts, hedge, lasts, known, repaid } = looks[k];
      for (const last of known.keys()) if (!later.has(last)) later.set(last, new Float64Array(paths.size));
      while (paid.length > 0 && paid.at(-1)!.payment > time + edge) {
        const { period, amounts } = paid.pop()!;
        for (const [last, sums] of later) for (let i = 0; period <= last && i < sums.length; i++) sums[i] += amounts[i];
      }
      const next = looks.at(k + 1)?.hedge ?? hedge;
      for (const [last, sums] of later) {
        const exact = known.get(last);
        const members = exact ? [...sums.keys()].filter((i) => !lasts || lasts[i] >= last) : [];
        if (!exact) later.delete(last);
        if (members.length === 0) continue;
        const gains = hedge.map((value, i) => (next[i] - value) / discounts[i]);
        const values = sums.map((sum, i) => sum / discounts[i] - exact![i]);
        this.estimates[k].set(last, new ValueEstimate(variables, values, gains, members));
        for (const i of members) sums[i] -= gains[i] * discounts[i];
      }
      for (const [after, repayment] of [...repaid].reverse()) {
        const [going, ended] = [later.get(walk.final)!, later.get(after)];
        const isCalled = this.calledIn(time, after, variables, (last) => known.get(last), repayment);
        for (let i = 0; i < going.length; i++)
          if (isCalled(i) && (!lasts || lasts[i] === walk.final))
            going[i] = (ended?.[i] ?? 0) + repayment[i] * discounts[i];
      }
      yield;
    }
  }

  /** Ends the trade on the paths where it is called now, at the end of the period `after`. */
  decide(progress: NoteProgress, after: number): void {
    const { walk, edge } = this;
    const { paths, lasts, owed } = progress;
    const { time, amount } = walk.repayment(after);
    const known = (last: number): Float64Array => walk.owedValue(progress, paths.time + edge, last);
    const repayment = paths.worth(payment(Math.max(time, paths.time), amount));
    const isCalled = this.calledIn(paths.time, after, walk.variables(progress), known, repayment);
    const amounts = new Float64Array(paths.size);
    for (let i = 0; i < paths.size; i++)
      if (lasts[i] === walk.final && isCalled(i)) [lasts[i], amounts[i]] = [after, amount];
    owed.push({ period: after + ENDING, payment: time, amounts });
  }

  valuesOf(progress: NoteProgress): Float64Array {
    const { paths, lasts } = progress;
    const values = this.walk.owedValue(progress, paths.time + this.edge);
    const variables = this.walk.variables(progress);
    for (const [last, estimate] of this.estimatesAt(paths.time)) {
      const rest = estimate.on(variables);
      for (let i = 0; i < paths.size; i++) if (lasts[i] === last) values[i] += rest[i];
    }
    return values;
  }

  private estimatesAt(time: number): ReadonlyMap<number, ValueEstimate> {
    return this.estimates[countAtMost(this.times, time + SAME_TIME) - 1];
  }

  private calledIn(
    time: number,
    after: number,
    variables: readonly Float64Array[],
    known: (last: number) => Float64Array | undefined,
    repayment: Float64Array,
  ): (path: number) => boolean {
    const [going, ended] = [this.walk.final, after].map((last) => {
      const [exact, rest] = [known(last), this.estimatesAt(time).get(last)?.on(variables)];
      return repayment.map((_, i) => (exact?.[i] ?? 0) + (rest?.[i] ?? 0));
    });
    const side = this.walk.note.isHolderCall ? 1 : -1;
    return (path) => side * (going[path] - ended[path] - repayment[path]) < 0;
  }

  /** The trade if it is never called. Each payment comes as today's value on each path. */
  private *forwards(paths: Paths, random: RandomStream): Task<{ looks: Look[]; paid: Owed[] }> {
    const { walk, times, edge } = this;
    const { note } = walk;
    const progress = walk.start(paths);
    const { discounts, lasts } = progress;
    const [looks, paid]: [Look[], Owed[]] = [[], []];
    const isNow = (time: number): boolean => Math.abs(time - paths.time) < SAME_TIME;
    for (const time of this.stops) {
      if (time >= paths.time + SAME_TIME) paths.advance(time, random);
      walk.catchUp(progress, paths);
      for (const one of progress.owed.filter((owed) => isNow(owed.payment)))
        paid.push({
          ...one,
          amounts: one.amounts.map((amount, i) => (one.period <= lasts[i] + ENDING ? amount * discounts[i] : 0)),
        });
      yield;
      if (!isNow(times[looks.length])) continue;
      const repayment = (after: number): Float64Array => {
        const { time: due, amount } = walk.repayment(after);
        return paths.worth(payment(Math.max(due, time), amount));
      };
      looks.push({
        time,
        variables: walk.variables(progress),
        discounts: discounts.slice(),
        hedge: paths.worth(payment(Math.max(walk.horizon, time))).map((bond, i) => bond * discounts[i]),
        lasts: note.target === undefined ? undefined : lasts.slice(),
        known: new Map(
          walk.lastsAt(time, time + edge).map((last) => [last, walk.owedValue(progress, time + edge, last)]),
        ),
        repaid: new Map(note.calls.filter((call) => isNow(call.time)).map(({ after }) => [after, repayment(after)])),
      });
    }
    return { looks, paid };
  }
}
