// The equations of a market's solved curves. They follow from its rows but for the values of the quotes, so a market
// whose quotes tick keeps them.

import { isAudited } from "../audit";
import { BoundedCache } from "../cache";
import { BadInput, located } from "../errors";
import { groupsOf, risingDistinct } from "../lists";
import { FlowSums, type NettedFlows } from "../market/flow-sums";
import { SAME_TIME } from "../time/timeline";
import { type SolvedCurve, type CurveEquation, CurveSystem } from "./curve-system";
import { instrumentOfRow } from "./instruments";
import { QuotedNames, pillarsName } from "./names";
import { type MarketRow, type MarketTable, type RowType, instrumentKey } from "./rows";
import { SPOT_SHAPE, turnShape, pillarShape } from "./shapes";

/** A row's part in the solved curves. */
export interface RowEquation {
  readonly curve: SolvedCurve;
  readonly equation: CurveEquation;
  /** The earlier row that has its pillar. It is then only checked. */
  readonly repeats?: number;
  /** Whether it ends before the last meeting, where quotes are fitted as well as they can be. */
  readonly isFitted: boolean;
}

export interface CurveLayout {
  /** Of the table that it was made for. */
  readonly names: QuotedNames;
  readonly system: CurveSystem;
  readonly equations: ReadonlyMap<number, RowEquation>;
}

/** By name. */
export function rowsOfType({ rows }: MarketTable, type: RowType): Map<string, number[]> {
  return groupsOf(
    [...rows.keys()].filter((row) => rows[row].type === type),
    (row) => rows[row].name,
  );
}

/** What `read` makes of a row. On a day after the quotes' own, a row that has ended gives nothing. */
export function readLiveRow<T>(table: MarketTable, row: number, read: (row: MarketRow) => T | undefined): T[] {
  const given = table.rows[row];
  try {
    const value = read(given);
    return value === undefined ? [] : [value];
  } catch (error) {
    if (table.isRolled && error instanceof BadInput) return [];
    throw located(error, given.place);
  }
}

/** A row with an equation takes about a hundred times the room of one without. */
const recent = new BoundedCache<string, CurveLayout & { readonly rows: number }>(
  200_000,
  ({ rows, equations }) => 5_000 + rows + 100 * equations.size,
);

export function curveLayoutOf(table: MarketTable): CurveLayout {
  if (table.otherFixings || isAudited()) return laidOut(table);
  const rows = table.rows.map((row) => (row.type === "fixing" ? row : { ...row, quote: 0 }));
  return recent.remember(JSON.stringify({ ...table, rows }), () => ({
    ...laidOut({ ...table, rows }),
    rows: rows.length,
  }));
}

function laidOut(table: MarketTable): CurveLayout {
  const { rows, interpolation } = table;
  const names = new QuotedNames(table);
  const equations = new Map<number, RowEquation>();
  const quoted = rows.flatMap((_, row) =>
    readLiveRow(table, row, (given) => instrumentOfRow(given, names)).map((instrument) => ({ row, instrument })),
  );
  const meetings = meetingTimes(table, names);
  let first = 0;
  const curves = [...groupsOf(quoted, ({ instrument }) => instrument.curve)].map(([name, given]): SolvedCurve => {
    const own = given.sort((a, b) => a.instrument.pillar - b.instrument.pillar);
    const { type, name: owner } = rows[own[0].row];
    const flatUntil = (name === pillarsName(owner) && meetings.get(owner)) || [];
    const sums = new FlowSums();
    const ladderOf = (fill: (ladder: NettedFlows) => void): number => {
      const ladder = sums.ladder();
      fill(ladder);
      return sums.add(ladder);
    };
    const all = own.map(({ row, instrument: { numerator, denominator, ...instrument } }, i) => {
      const isFitted = instrument.pillar < (flatUntil.at(-1) ?? 0) + SAME_TIME && flatUntil.length > 0;
      const isRival = (other: (typeof own)[number]): boolean =>
        other.instrument.pillar === instrument.pillar &&
        (!isFitted || instrumentKey(rows[other.row]) === instrumentKey(rows[row]));
      const equation = {
        row,
        instrument,
        numerator: ladderOf(numerator),
        denominator: denominator && ladderOf(denominator),
      };
      return { equation, isFitted, repeats: own.slice(0, i).find(isRival)?.row };
    });
    const solved = all.filter(({ repeats }) => repeats === undefined);
    const pillars = solved.filter(({ isFitted }) => !isFitted).map(({ equation }) => equation);
    const [{ instrument: shortest }] = own;
    const { timeline } = names.indices[0];
    const times = [...flatUntil, ...pillars.map(({ instrument }) => instrument.pillar)];
    const method = type === "dividend" || type === "inflation" ? "log-linear" : interpolation;
    const shape =
      type === "spot"
        ? SPOT_SHAPE
        : type === "turn"
          ? turnShape(timeline.timeOf(shortest.start!), shortest.pillar)
          : pillarShape(times, method, flatUntil.length);
    const guess = guessFrom(pillars, flatUntil, all[0].equation);
    const curve = { name, shape, first, guess, sums, equations: solved.map(({ equation }) => equation) };
    first += shape.size;
    for (const one of all) equations.set(one.equation.row, { curve, ...one });
    return curve;
  });
  const system = new CurveSystem(
    curves,
    (name) => names.productOf(name),
    (row) => rows[row].place,
  );
  return { names, system, equations };
}

/** Up to the meetings, the rate is that of the shortest quote. */
function guessFrom(
  pillars: readonly CurveEquation[],
  meetings: readonly number[],
  shortest: CurveEquation,
): SolvedCurve["guess"] {
  return (quotes) => {
    const guessOf = ({ row, instrument }: CurveEquation): number => instrument.guess?.(quotes[row]) ?? 0;
    return [
      ...meetings.map((time) => (guessOf(shortest) * time) / shortest.instrument.pillar),
      ...pillars.map(guessOf),
    ];
  };
}

/** The times of each index's meetings that are still to come. */
function meetingTimes(table: MarketTable, names: QuotedNames): Map<string, number[]> {
  const times = [...rowsOfType(table, "meeting")].map(([name, rows]) => {
    const own = rows.flatMap((row) =>
      readLiveRow(table, row, ({ start }) => {
        const { timeline } = names.index(name);
        if (timeline.conventions.index === "term")
          throw new BadInput(`${name} is a term rate, which does not step on a meeting. Name the overnight rate.`);
        return timeline.timeOf(timeline.fromSpot(start!));
      }),
    );
    return [name, risingDistinct(own.filter((time) => time > 0))] as const;
  });
  return new Map(times);
}
