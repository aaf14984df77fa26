import type { Legs } from "../../../market/credit/cds";
import { findRoot } from "../../../math/roots";
import { countAtMost } from "../../../math/search";
import type { Task } from "../../../task";
import type { Cdo } from "../tranche-terms";
import {
  CORRELATION_TOLERANCE,
  legsBetween,
  modelLevel,
  NO_VALUE,
  strikesOf,
  type TrancheQuote,
  valueAtQuote,
} from "./base-correlation";
import { correlationAt, type CorrelationTable, correlationTable } from "./correlation-table";

/** Fine enough that a mezzanine's peak is found to about a millionth of its size. */
const SCAN_STEPS = 1200;
/** Of the pool's notional: values closer to 0 than this are within the table's error, and have no sign. */
const NOISE = 1e-10;

export interface CompoundSolutions {
  /** Rising. */
  readonly correlations: readonly number[];
  /** The lowest and the highest level that a correlation gives. */
  readonly reach: readonly [number, number];
  /** True if a whole range of correlations gives the quote. */
  readonly isUndetermined: boolean;
}

/** Every single correlation at which each tranche is worth its quote. */
export function* compoundCorrelations(cdo: Cdo, quotes: readonly TrancheQuote[]): Task<CompoundSolutions[]> {
  const table = yield* correlationTable(cdo, strikesOf(quotes));
  const scan = Array.from({ length: SCAN_STEPS + 1 }, (_, i) => correlationAt(i / SCAN_STEPS));
  for (const [i, correlation] of scan.entries())
    if (!table.built(correlation)) {
      yield { fraction: i / SCAN_STEPS };
      yield* table.panelAt(correlation);
    }
  const solutions: CompoundSolutions[] = [];
  for (const quote of quotes) {
    solutions.push(solve(cdo, table, scan, quote));
    yield;
  }
  return solutions;
}

function solve(cdo: Cdo, table: CorrelationTable, scan: readonly number[], quote: TrancheQuote): CompoundSolutions {
  const [lower, upper] = [quote.attach, quote.detach].map((strike) => countAtMost(table.strikes, strike) - 1);
  function legsAt(correlation: number): Legs {
    const panel = table.built(correlation)!;
    return legsBetween(quote, panel.legs(lower, correlation), panel.legs(upper, correlation));
  }
  const valueAt = (correlation: number): number => valueAtQuote(cdo, quote, legsAt(correlation));
  const scanned = scan.map(legsAt);
  const levels = scanned.map((legs) => modelLevel(cdo, quote, legs));
  const values = scanned.map((legs) => valueAtQuote(cdo, quote, legs));
  const noise = Math.max(NOISE / (quote.detach - quote.attach), NO_VALUE);
  const signed = [...scan.keys()].filter((i) => Math.abs(values[i]) > noise);

  const correlations = signed.slice(1).flatMap((after, k) => {
    const before = signed[k];
    if (values[before] * values[after] > 0) return [];
    const bracket = { low: scan[before], high: scan[after], atLow: values[before], atHigh: values[after] };
    return [findRoot(valueAt, bracket, CORRELATION_TOLERANCE)];
  });
  return {
    correlations: [...(signed[0] === 0 ? [] : [0]), ...correlations, ...(signed.at(-1) === SCAN_STEPS ? [] : [1])],
    reach: [Math.min(...levels), Math.max(...levels)],
    isUndetermined: signed.length < SCAN_STEPS * 0.98,
  };
}
