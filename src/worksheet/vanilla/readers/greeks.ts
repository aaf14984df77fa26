import type { Range } from "../../../cells/arguments";
import { broadcast, combine, type Ranges } from "../../../cells/broadcast";
import type { Results } from "../../../cells/cell";
import { enforce, type Limit, LIMITS } from "../../../cells/limits";
import { choice, type Field, field } from "../../../cells/reader";
import { asBasisPoints } from "../../../core/format";
import type { Strike } from "../../../core/market/quoting/strike";
import type { Task } from "../../../core/task";
import { describeWhen, type When } from "../../../core/time/timeline";

/** The moves that sensitivities are quoted for. A gamma's is the square of its delta's. */
export const BASIS_POINT = 1e-4;
export const POINT = 1e-2;
export const DAY = 1 / 365;

/** Rates and normal volatilities. */
export const NORMAL_MOVES = { delta: BASIS_POINT, gamma: BASIS_POINT ** 2, vega: BASIS_POINT, theta: DAY } as const;
/** Rates and lognormal volatilities. */
export const LOGNORMAL_MOVES = { ...NORMAL_MOVES, vega: POINT } as const;

/** One trade per unit of notional: its price and plain derivatives, theta's by the year. Only those asked for run. */
export type Valuation<Greek extends string, Main extends string = "price"> = Readonly<
  Record<Main | Greek, () => number | Task<number>>
>;

type Term = number | string | When | Strike | { readonly text: number | string };

type TableName = "all" | "details";

const DERIVATIVES = "Each sensitivity is a derivative, scaled to its move, and not the change after a bump.";
/** For pricers that take their sensitivities from `byBumping`. */
export const BUMPS = "Delta is a bump: half the change from 1 bp down to 1 bp up.";

/** A pricer's `output` option, and the results that it picks from. */
export interface PricerOutput<Greek extends string, Main extends string = "price"> {
  readonly field: Field<Main | Greek | TableName>;
  /**
   * The chosen figure for each combination of the ranges, or the table of them all.
   * @param limit On the combinations, where each is slow.
   */
  spill<const Values extends readonly Term[]>(
    ranges: Ranges<Values>,
    options: { readonly output: Main | Greek | TableName; readonly notional?: number; readonly limit?: Limit },
    value: (...values: Values) => Valuation<Greek, Main>,
  ): Task<Results>;
}

/**
 * @param moves The sensitivities on offer, in the order of `all`, each with the move that it is quoted for.
 * @param units Those moves in words, for the option's help.
 * @param main The name of the default figure.
 * @param unscaled The figures that a notional does not scale, such as a forward.
 * @param details The figures that stand in the table `details`, and not in `all`.
 */
export function pricerOutput<Greek extends string, Main extends string = "price">(
  moves: Readonly<Record<Greek, number>>,
  units: string,
  {
    main = "price" as Main,
    unscaled = [],
    details = [],
  }: { main?: Main } & Partial<Record<"unscaled" | "details", readonly NoInfer<Main | Greek>[]>> = {},
): PricerOutput<Greek, Main> {
  type Name = Main | Greek;
  const sizes = { [main]: 1, ...moves } as Record<Name, number>;
  const figures = Object.keys(sizes) as Name[];
  const tables = { all: figures.filter((name) => !details.includes(name)), details: [main, ...details] };
  const hasDerivatives = figures.some((name) => /delta|CS01/i.test(name)) && !units.includes(BUMPS);

  function figureOf(valuation: Valuation<Greek, Main>, name: Name, notional: number): number | Task<number> {
    const result = valuation[name]();
    const factor = (unscaled.includes(name) ? 1 : notional) * sizes[name];
    return typeof result === "number" ? factor * result : scaled(result, factor);
  }

  function* tableOf<Values extends readonly Term[]>(
    names: readonly Name[],
    ranges: Ranges<Values>,
    notional: number,
    value: (...values: Values) => Valuation<Greek, Main>,
  ): Task<Results> {
    const labels = names.map(capitalised);
    const header = [...(ranges as readonly Range<Term>[]).map(({ name }) => capitalised(name)), ...labels];
    const { rows, columns } = combine(ranges);
    enforce(LIMITS.cellsOut, (rows * columns + 1) * header.length, "options", "output");
    const answers = yield* broadcast<Values, Results[number]>(ranges, function* (...values) {
      const valuation = value(...values);
      const row = values.map(termCell);
      for (const name of names) {
        const result = figureOf(valuation, name, notional);
        row.push(typeof result === "number" ? result : yield* result);
      }
      return row;
    });
    const table = answers.flat().map((row) => (Array.isArray(row) ? row : header.map(() => row)));
    return table.length > 1 ? [header, ...table] : labels.map((label, i) => [label, table[0][ranges.length + i]]);
  }

  return {
    field: field(
      choice<Name | TableName>([...figures, "all", ...(details.length > 0 ? (["details"] as const) : [])]),
      main,
      `The ${main}, a sensitivity, or all of them as a table. ${units}${hasDerivatives ? ` ${DERIVATIVES}` : ""}`,
    ),
    spill(ranges, { output, notional = 1, limit }, value) {
      if (limit) combine(ranges, limit);
      if (output === "all" || output === "details")
        return tableOf(tables[output as TableName], ranges, notional, value);
      return broadcast(ranges, (...values) => figureOf(value(...values), output, notional));
    },
  };
}

function* scaled(task: Task<number>, factor: number): Task<number> {
  return factor * (yield* task);
}

/** `longTenor` becomes `Long tenor`, and `CS01` stays. */
function capitalised(name: string): string {
  return name[0].toUpperCase() + name.slice(1).replace(/[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** A trade's term as a cell that reads back. */
export function termCell(term: Term): number | string {
  if (typeof term !== "object") return term;
  if ("text" in term) return term.text;
  if ("kind" in term) return term.kind === "years" ? term.years : describeWhen(term);
  if (!term.fromForward) return term.rate;
  return term.rate === 0 ? "ATM" : `ATM${term.rate > 0 ? "+" : ""}${asBasisPoints(term.rate)}`;
}
