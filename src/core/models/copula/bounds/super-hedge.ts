import { type Solution, solve } from "yalps";
import { NoSolution } from "../../../errors";
import { listDot } from "../../../math/vectors";
import type { Task } from "../../../task";
import { type LegPosition, type LossLimits, LossPaths } from "./loss-paths";

/** What a hedge is charged for each unit of a quote. A law may misprice a quote by this much, which is rounding. */
const FRICTION = 1e-9;
/** A shortfall this small, for each unit of the hedge, is none. */
const COVERED = 1e-10;
/** The simplex method's zero. If rounding defeats it, it tries the next. */
const PRECISIONS = [1e-11, 1e-10, 1e-9];
const MOST_PATHS = 5000;
const COST = -1;

/**
 * The least amount of `funding`, from 0 up, that covers `claim` on every path of losses, together with any amounts of
 * the `quotes`, which are free. Infinity if no amount does.
 *
 * This linear programme is the dual of the search for the law that values the claim highest. It has a constraint for
 * every path, but few bind. So the path on which the last hedge falls shortest is added, until none does (Kelley, 1960).
 */
export function* leastFunding(
  kinds: readonly LossLimits[],
  claim: LegPosition,
  funding: LegPosition,
  quotes: readonly LegPosition[],
): Task<number> {
  const families = kinds.map((limits) => new LossPaths(limits, [claim, funding, ...quotes]));
  const seen = new Set<string>();
  // The funding, and then each quote bought and sold: its cost, and its value on each path so far.
  const columns = Array.from({ length: 1 + 2 * quotes.length }, (_, i): [number, number][] => [
    [COST, i === 0 ? 1 : FRICTION],
  ]);
  const needs: [number, { min: number }][] = [];
  let hedge = [0, ...quotes.map(() => 0)];
  while (seen.size < MOST_PATHS) {
    const amounts = [1, ...hedge.map((amount) => -amount)];
    const worstOfEach = families.map((paths, kind) => {
      const path = paths.bestFor(amounts);
      const values = paths.valuesOn(path);
      return { key: `${kind}: ${path.join()}`, values, shortfall: listDot(amounts, values) };
    });
    const worst = worstOfEach.reduce((a, b) => (b.shortfall > a.shortfall ? b : a));
    const [owed, ...values] = worst.values;
    const size = hedge.slice(1).reduce((sum, amount) => sum + Math.abs(amount), 1);
    if (worst.shortfall <= COVERED * size || seen.has(worst.key)) return hedge[0];

    const row = seen.add(worst.key).size;
    needs.push([row, { min: owed }]);
    columns.forEach((column, i) => column.push([row, i === 0 ? values[0] : (i % 2 ? 1 : -1) * values[(i + 1) >> 1]]));
    const { status, variables } = cheapest(needs, columns);
    if (status === "infeasible") return Infinity;
    if (status !== "optimal") break;
    const held = variables.map(([, amount]) => amount);
    hedge = [held[0], ...quotes.map((_, q) => held[2 * q + 1] - held[2 * q + 2])];
    yield;
  }
  throw new NoSolution(
    "leave the linear programme too near to having no solution. Leave out a quote that others imply.",
  );
}

function cheapest(needs: [number, { min: number }][], columns: [number, number][][]): Solution<number> {
  const model = {
    direction: "minimize",
    objective: COST,
    constraints: needs,
    variables: [...columns.entries()],
  } as const;
  const attempt = (precision: number): Solution<number> => solve(model, { precision, includeZeroVariables: true });
  return PRECISIONS.slice(1).reduce(
    (found, precision) => (found.status === "optimal" ? found : attempt(precision)),
    attempt(PRECISIONS[0]),
  );
}
