// A trade's marginal share of an exposure is its own value on the paths where the netting set is exposed (Pykhtin and
// Rosen, 2010).

import { addScaled } from "../math/vectors";
import type { Task } from "../task";
import { type PathBlock, scratch } from "./block";
import type { LossTerms } from "./losses";
import { collateralFor, NettedBook } from "./netting";
import { pathCount, type PathFigures, type Span, sweepPaths } from "./path-sweep";
import type { Agreement, Counterparty, Simulation } from "./simulation";

/** One trade's values on a block's paths, now and at the last margin call, and where its figures add up. */
interface Member {
  readonly values: Float64Array;
  readonly called: Float64Array;
  readonly figures: readonly Float64Array[];
}

// Used within one call only.
const [ofSet, ofCall, discounts] = scratch(3);

/**
 * Each trade's marginal, incremental and stand-alone CVA on each path of the blocks.
 *
 * The marginal figure is the trade's value where its set has an exposure, less collateral in proportion to its value
 * at the margin call, so a set's add up to its CVA. The incremental one is the set's CVA less that without the trade.
 */
export function* allocatedLosses(
  simulation: Simulation,
  { lawOf, startWeight }: LossTerms,
  counterparties: readonly Counterparty[],
  blocks: Span,
): Task<PathFigures> {
  const book = yield* NettedBook.of(simulation, counterparties, true, startWeight ? "trapezoid" : "end");
  const { dates } = book.route;
  const size = pathCount(simulation, blocks);
  const rows = counterparties.flatMap((counterparty) => counterparty.rows);
  const figures = new Map(rows.map((row) => [row, [0, 1, 2].map(() => new Float64Array(size))]));
  const room = scratch(book.parties.flat().reduce((most, { holdings }) => Math.max(most, holdings.length), 0));

  yield* sweepPaths(simulation, book.route, { blocks }, function* (date, moving) {
    const valuesOf = book.portfolio.valuesAt(dates[date]);
    const sets = book.parties.flatMap((own, party) => {
      const { survival, recovery } = lawOf(counterparties[party]);
      const [before, now, after] = [date - 1, date, date + 1].map((k) => survival.discount(dates[k] ?? dates[date]));
      const weight = (1 - recovery) * ((1 - startWeight) * (before - now) + startWeight * (now - after));
      return own.map((set) => ({ ...set, weight, values: set.holdings.map(valuesOf) }));
    });
    for (const block of moving) {
      block.paths.discounts(discounts);
      for (const set of sets) {
        const members: Member[] = [];
        for (const [i, holding] of set.holdings.entries()) {
          set.values[i](block, room[i]);
          const called = book.calledOn(holding, date, block) ?? room[i];
          members.push({ values: room[i], called, figures: figures.get(set.rows[i])! });
          yield;
        }
        allocate(members, set.agreement, set.weight, block);
      }
    }
  });
  return { rows: [...figures.values()], lastPayment: book.portfolio.lastPayment };
}

function allocate(
  members: readonly Member[],
  agreement: Agreement | undefined,
  weight: number,
  block: PathBlock,
): void {
  const { size, offset } = block;
  ofSet.fill(0);
  ofCall.fill(0);
  for (const { values, called } of members) {
    addScaled(ofSet, 1, values, size);
    addScaled(ofCall, 1, called, size);
  }
  for (const { values, called, figures } of members) {
    const [marginal, incremental, alone] = figures;
    for (let path = 0; path < size; path++) {
      const held = agreement ? collateralFor(agreement, ofCall[path]) : 0;
      const heldWithout = agreement ? collateralFor(agreement, ofCall[path] - called[path]) : 0;
      const exposure = Math.max(ofSet[path] - held, 0);
      const without = Math.max(ofSet[path] - values[path] - heldWithout, 0);
      const share = values[path] - (held === 0 ? 0 : (held / ofCall[path]) * called[path]);
      const scale = weight * discounts[path];
      if (exposure > 0) marginal[offset + path] += scale * share;
      incremental[offset + path] += scale * (exposure - without);
      alone[offset + path] += scale * Math.max(values[path], 0);
    }
  }
}
