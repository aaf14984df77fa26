import type { Grid } from "../../../cells/cell";
import { listed } from "../../../cells/labels";
import { enforce, GUARDS } from "../../../cells/limits";
import { optionalField, type ValuesOf } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import { count, plural } from "../../../core/format";
import { isRateKind, type MoneynessRule } from "../../../core/market/fitted-surfaces/moneyness";
import type { Task } from "../../../core/task";
import { capLeg } from "../../../core/time/conventions";
import { type Day, isoDate } from "../../../core/time/day";
import { tenorYears } from "../../../core/time/timeline";
import { quotingFields } from "../../vanilla/readers/volatility/quoting";
import { surfaceKind } from "./fields";
import { hasCarry, type MarketInputs, Markets, uncovered } from "./markets";
import { placeDay, type PlacedDay } from "./placement";
import { deltaFields, deltaOptions, Placer, type Placing } from "./placer";
import { readQuoteTable } from "./quote-table";
import type { QuotedDay, QuoteTable } from "./quote-terms";

/** The options that say how to read quotes. */
export const quoteFields = {
  kind: optionalField(
    surfaceKind,
    "What the volatilities are of. Needed where the table and the arguments leave it open.",
  ),
  ...quotingFields,
  ...deltaFields,
};

/** Quotes as options on each date's market, oldest first. */
export interface QuoteHistory {
  readonly placing: Placing;
  /** Whether the quotes have dates of their own, if only one. */
  readonly isDated: boolean;
  /** None is empty. */
  readonly days: readonly PlacedDay[];
  /** What was done about gaps and the like, a sentence each. */
  readonly notes: readonly string[];
}

/** "Left out 2 dates without quotes (first: 2024-12-25)." */
export function leftOutNote(dates: readonly (Day | undefined)[], reason: string): string[] {
  if (dates.length === 0) return [];
  return [
    `Left out ${plural(dates.length, "date")} ${reason} (${dates.length > 1 ? "first: " : ""}${isoDate(dates[0]!)}).`,
  ];
}

function hasStrikes({ terms }: QuotedDay, kind: string): boolean {
  return terms.some(({ strike }) => "kind" in strike && strike.kind === kind);
}

function refuseIdleOptions({ days }: QuoteTable, { deltas }: Placing): void {
  const has = (kind: string): boolean => days.some((day) => hasStrikes(day, kind));
  const idle = (name: string, what: string): BadInput =>
    new BadInput(`would do nothing, as no strike is ${what}. Leave it out.`, "options", name);
  if (deltas.atm && !has("atm")) throw idle("atm", "ATM");
  for (const name of ["pair", "deltaType"] as const)
    if (deltas[name] && !has("delta") && !has("atm")) throw idle(name, "a delta");
}

function refuseWrongSpot({ days }: QuoteTable, { spot }: MarketInputs): void {
  if (spot && days.some((day) => day.spot !== undefined))
    throw new BadInput("is given twice, as the quotes have a Spot column. Keep one of the two.", "spot");
  if (spot?.isOne && days.length > 1 && days.some((day) => !day.forwards && hasStrikes(day, "level")))
    throw new BadInput(
      "is one price, but the quotes are a history with fixed strikes. Give a history of Date and Spot.",
      "spot",
    );
}

/** The lengths of each date's caps, added up. Caps that differ only in strike share their caplets. */
function capYears({ days }: QuoteTable): number {
  let sum = 0;
  for (const { date, terms } of days) {
    const lengths = new Set<number>();
    for (const { expiry } of terms)
      if (expiry.kind === "date") lengths.add(date === undefined ? 0 : (expiry.day - date) / 365);
      else lengths.add(expiry.kind === "years" ? expiry.years : tenorYears(expiry));
    for (const years of lengths) sum += Math.max(years, 0);
  }
  return sum;
}

const DAYS_BETWEEN_YIELDS = 16;

/** Reads the `vols` argument, and matches each of its dates with a market. */
export function* readQuoteHistory(
  grid: Grid,
  inputs: MarketInputs,
  given: ValuesOf<typeof quoteFields>,
  moneyness: MoneynessRule = "forward",
): Task<QuoteHistory> {
  const hint = {
    kind: given.kind,
    model: given.model,
    shift: given.shift,
    hasSpot: !!inputs.spot,
    hasCarry: hasCarry(inputs),
  };
  const table = at("vols", () => readQuoteTable(grid, hint));
  const { kind, quoting, capMonths } = table;
  if (moneyness === "legacy" && isRateKind(kind))
    throw new BadInput("has no legacy form for caps and swaptions. Leave it out.", "options", "moneyness");
  const placing = { kind, quoting, capMonths, moneyness, deltas: deltaOptions(kind, given) };
  const hasForwards = table.days.some(({ forwards }) => forwards);
  const markets = new Markets(inputs, kind, hasForwards);
  refuseIdleOptions(table, placing);
  refuseWrongSpot(table, inputs);
  if (kind === "cap") {
    const months = capMonths ?? capLeg(inputs.curve.timeline.conventions).months;
    enforce(GUARDS.surfaceCaplets, Math.round((12 * capYears(table)) / months), "vols");
  }

  const sorted = [...table.days].sort((a, b) => a.date! - b.date!);
  const placer = new Placer(placing);
  const days: PlacedDay[] = [];
  const empty: (Day | undefined)[] = [];
  const unmatched = new Map<string, (Day | undefined)[]>();
  let expired = 0;
  for (const [index, day] of sorted.entries()) {
    if (index % DAYS_BETWEEN_YIELDS === 0) yield { fraction: index / sorted.length };
    const market = day.vols.length > 0 ? markets.on(day.date, day.spot) : undefined;
    if (typeof market === "string") {
      if (!unmatched.has(market)) unmatched.set(market, []);
      unmatched.get(market)!.push(day.date);
      continue;
    }
    const placed = market && at("vols", () => placeDay(placer, market, day));
    expired += placed?.expired ?? 0;
    if (placed && placed.quotes.values.length > 0) days.push(placed);
    else empty.push(day.date);
  }
  if (days.length === 0) {
    const [name] = unmatched.keys();
    if (name) throw uncovered(name);
    throw new BadInput(
      `holds no volatility${expired > 0 ? " that has not expired" : ""}. Fill in at least one.`,
      "vols",
    );
  }

  const isDated = days[0].date !== undefined;
  const takesLatest = !isDated && inputs.curve.timeline.valuationDate === undefined;
  const [constants, histories] = [markets.named(true), markets.named(false)];
  const noteIf = (isTrue: boolean, note: string): string[] => (isTrue ? [note] : []);
  const sizes = days.map(({ quotes }) => quotes.values.length).sort((a, b) => a - b);
  const notes = [
    ...noteIf(
      sorted.some((day, i) => day !== table.days[i]),
      "Sorted the dates, oldest first.",
    ),
    ...leftOutNote(empty, "without quotes"),
    ...[...unmatched].flatMap(([name, dates]) => leftOutNote(dates, `that ${name} does not cover`)),
    ...noteIf(table.blanks > 0, `Skipped ${plural(table.blanks, "missing quote")}.`),
    ...noteIf(expired > 0, `Skipped ${plural(expired, "expired option")}.`),
    ...noteIf(sizes[0] < sizes.at(-1)!, `Dates have from ${count(sizes[0])} to ${count(sizes.at(-1)!)} quotes.`),
    ...[...markets.carriedForward].map(([name, size]) => `Used an earlier date's ${name} on ${plural(size, "date")}.`),
    ...noteIf(days.length > 1 && constants.length > 0, `Used the same ${listed(constants, "and")} on every date.`),
    ...noteIf(
      takesLatest && histories.length > 0,
      `Used the latest ${listed(histories, "and")}, as the quotes have no date.`,
    ),
    ...noteIf(kind === "equity" && !inputs.carry && !hasForwards, "Assumed no dividends."),
  ];
  return { placing, isDated, days, notes };
}

/** The history with only the day that the option `date` names, if it names one. */
export function onlyDate(history: QuoteHistory, day: Day | undefined): QuoteHistory {
  if (day === undefined) return history;
  const days = history.days.filter((one) => one.date === day);
  if (days.length > 0) return { ...history, days };
  const found = history.isDated
    ? `vols has no quotes on ${isoDate(day)}. Use a date that it has.`
    : "vols has no dates. Leave it out.";
  throw new BadInput(found, "options", "date");
}
