import { type Grid, quoted, type Spill } from "../../cells/cell";
import { Vocabulary } from "../../cells/labels";
import { enforce, GUARDS, type Limit, LIMITS } from "../../cells/limits";
import { choice, field, optionalField, text, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { figure } from "../../core/format";
import { withCurves, type Market } from "../../core/market/market";
import type { Task } from "../../core/task";
import { inYears, SAME_TIME, tenorYears, type Timeline, type When } from "../../core/time/timeline";
import { type Counterparty, nameKey, type Simulation, type Size } from "../../core/xva/simulation";
import { marketFor, pathsField, seedField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { conventionFields } from "../shared/conventions";
import { agreementFor, agreementKey, type Agreements } from "./readers/agreements";
import { exposureParams, type ExposureSource } from "./readers/exposure-model";
import { tradesArgument, type TradeTable } from "./readers/trades";

/** The arguments with which both functions start. */
export const xvaArguments = {
  curve: curveArgument,
  trades: tradesArgument,
  params: exposureParams,
};

export const simulationFields = {
  step: field(time, "1M", "The time between exposure dates: a tenor, or years."),
  horizon: optionalField(time, "No exposure date is later. By default the last is the first with nothing left to pay."),
  paths: pathsField(10_000, 1_000_000),
  seed: seedField,
  simulation: field(
    choice(["path", "direct"]),
    "path",
    "Whether paths step from date to date, or jump from today to each date. A jump serves only bonds and bond options.",
  ),
  netting: field(
    choice(["agreed", "none", "full"], { agreed: ["sets"] }),
    "agreed",
    "Which trades net: those of one netting set, none, or all of a counterparty's.",
  ),
  counterparty: optionalField(text, "Keeps only the trades with this counterparty."),
  nettingSet: optionalField(text, "Keeps only the trades of this netting set."),
  ...conventionFields,
};
type Choices = ValuesOf<typeof simulationFields>;

export interface BookInputs {
  readonly curve: Market;
  readonly trades: TradeTable;
  readonly params: ExposureSource;
  readonly options: Choices;
  readonly agreements: Agreements | undefined;
}

const SIZES: Record<Size, readonly [Limit, ...places: string[]]> = {
  dates: [GUARDS.exposureDates, "trades"],
  flows: [GUARDS.exposureFlows, "trades"],
  memory: [GUARDS.exposureMemory, "options", "paths"],
  steps: [GUARDS.exposureSteps, "options", "paths"],
};
const MOST_NAMED = 10;
const ROWS_BETWEEN_YIELDS = 50_000;

/** Refuses trades that are too many, or too long, to value together. */
export function enforceHeld({ trades }: BookInputs, { timeline }: Simulation, rows: readonly number[]): void {
  enforce(LIMITS.exposureTrades, rows.length, "trades");
  trades.enforcePeriods(timeline, rows);
}

export interface SimulatedBook {
  readonly simulation: Simulation;
  readonly counterparties: Counterparty[];
  /** What must be said beside the result. */
  readonly status: string | undefined;
}

/** The simulation that the arguments describe, and the counterparties of the trades that are kept. */
export function* simulationOf(inputs: BookInputs): Task<SimulatedBook> {
  const { curve, trades, params, options, agreements } = inputs;
  const market = marketFor(curve, options);
  const { model, status } = yield* params(market, trades);
  if (agreements && options.netting !== "agreed")
    throw new BadInput("sets aside the netting sets that the agreements are for. Leave one out.", "options", "netting");
  const counterparties = yield* counterpartiesOf(inputs);
  const size = counterparties.reduce((sum, { rows }) => sum + rows.length, 0);
  const { timeline } = market;
  const modelled = model.hybrid ? market : withCurves(market, model.rates.curves);
  const datesTo = exposureDates(timeline, options);
  const simulation: Simulation = {
    model,
    timeline,
    market: modelled,
    book: trades.on(modelled),
    netting: options.netting,
    agreementOf: (name, party) => agreements && agreementFor(agreements, name, party),
    datesTo(end) {
      const dates = datesTo(end);
      enforce(GUARDS.exposureWork, options.paths * dates.length * size, "options", "paths");
      return dates;
    },
    paths: options.paths,
    seed: options.seed,
    isDirect: options.simulation === "direct",
    limit: (kind, count) => enforce(SIZES[kind][0], count, ...(SIZES[kind].slice(1) as string[])),
  };
  return { simulation, counterparties, status };
}

/** In the order in which they first appear. Without a Counterparty column there is one, with no name. */
function* counterpartiesOf({ curve, trades, options, agreements }: BookInputs): Task<Counterparty[]> {
  const found = new Map<string, { name: string; rows: number[]; hasMarginPeriod?: boolean }>();
  const sets = new Map<string, string>();
  const unmatched = new Map([...(agreements ?? [])].filter(([, { counterparty }]) => counterparty !== undefined));
  const [onlyParty, onlySet] = [options.counterparty, options.nettingSet].map((name) => name && nameKey(name));
  const isNamed = trades.counterparty(0) !== undefined;
  for (let row = 0; row < trades.size; row++) {
    const [name = "", set = ""] = [trades.counterparty(row), trades.nettingSet(row)];
    if (isNamed === (name === ""))
      trades.on(curve).within(isNamed ? row : 0, () => {
        throw new BadInput("has no Counterparty, but other trades have one. Fill it in.");
      });
    const key = nameKey(name);
    if (!found.has(key)) found.set(key, { name, rows: [] });
    const setKey = (agreements ?? onlySet) ? nameKey(set) : "";
    if (setKey !== "") sets.set(setKey, set);
    if (unmatched.size > 0) unmatched.delete(agreementKey(set, name));
    if ((onlyParty ?? key) === key && (onlySet ?? setKey) === setKey) {
      const party = found.get(key)!;
      party.rows.push(row);
      if (agreements && agreementFor(agreements, set, name)?.marginPeriod) party.hasMarginPeriod = true;
    }
    if (row % ROWS_BETWEEN_YIELDS === 0) yield;
  }
  const parties = [...found.values()];
  if (onlyParty && !found.has(onlyParty))
    throw unknown(
      options.counterparty!,
      "Counterparty",
      isNamed ? parties.map(({ name }) => name) : [],
      "options",
      "counterparty",
    );
  if (onlySet && !sets.has(onlySet))
    throw unknown(options.nettingSet!, "Netting set", [...sets.values()], "options", "nettingSet");
  for (const { name, place } of agreements?.values() ?? [])
    if (!sets.has(nameKey(name))) throw unknown(name, "Netting set", [...sets.values()], "agreements", place);
  for (const { counterparty, place } of unmatched.values())
    throw new BadInput(
      `no trade of that set has the Counterparty ${quoted(counterparty!)}. Check the name.`,
      "agreements",
      place,
    );
  const kept = parties.filter(({ rows }) => rows.length > 0);
  if (kept.length > 0) return kept;
  throw new BadInput("has no trade with that counterparty. Leave one of the two out.", "options", "nettingSet");
}

function unknown(name: string, column: string, known: readonly string[], ...places: string[]): BadInput {
  const nearest = new Vocabulary(known.map((other) => [other, []])).nearest(name);
  const remedy =
    known.length === 0
      ? "Add that column to the trades."
      : nearest === undefined
        ? `Enter one that they have, such as ${quoted(known[0])}.`
        : `Did you mean ${quoted(nearest)}?`;
  return new BadInput(`no trade has the ${column} ${quoted(name)}. ${remedy}`, ...places);
}

/** The multiples of the step: up to the horizon, or else up to the first at or past the end. */
export function exposureDates(
  timeline: Timeline,
  { step, horizon }: Pick<Choices, "step" | "horizon">,
): (end: number) => number[] {
  const years = step.kind === "tenor" ? tenorYears(step) : step.kind === "years" ? step.years : 0;
  if (step.kind === "date" || !(years >= 1 / 366))
    throw new BadInput("must be a length of a day or more. Enter one such as 1M, 2W or 0.25.", "options", "step");
  const multiple = (count: number): When =>
    step.kind === "years"
      ? inYears(Number((count * step.years).toPrecision(14)))
      : { ...step, months: count * step.months, weeks: count * step.weeks, days: count * step.days };
  const known = [0];
  const dateAt = (count: number): number =>
    (known[count] ??= at("options", () => at("step", () => timeline.time(multiple(count)))));
  const last = horizon && at("options", () => at("horizon", () => timeline.time(horizon)));
  if (last !== undefined && last < dateAt(1) - SAME_TIME)
    throw new BadInput("comes before the first step. Enter a later one, or a shorter step.", "options", "horizon");
  return (end) => {
    // Steps of business days are at most twice as long, so this many dates are surely too many.
    const estimate = Math.floor((last ?? end) / years);
    if (estimate > 2 * GUARDS.exposureDates.most) enforce(GUARDS.exposureDates, estimate, "options", "step");
    const dates = [0];
    while (last === undefined ? dates[dates.length - 1] < end - SAME_TIME : dateAt(dates.length) < last + SAME_TIME)
      dates.push(dateAt(dates.length));
    enforce(GUARDS.exposureDates, dates.length, "options", "step");
    return dates;
  };
}

/** A setting for the top of a result, if any of these trades are notes that a regression values. */
export function regressionRows(
  { trades }: BookInputs,
  { book }: Simulation,
  counterparties: readonly Counterparty[],
): Spill {
  if (!trades.hasFormulas) return [];
  const rows = counterparties
    .flatMap(({ rows }) => rows)
    .filter((row) => trades.terms(row).features.formula !== undefined);
  const notes = rows.filter((row) =>
    book.trade(row).parts.some(({ options }) => options.some(({ kind }) => kind === "note")),
  );
  const ids = notes.slice(0, MOST_NAMED).map((row) => trades.id(row));
  const others = notes.length > MOST_NAMED ? `, and ${notes.length - MOST_NAMED} more` : "";
  return notes.length > 0 ? [["Valued by regression", ids.join(", ") + others]] : [];
}

/** A step that skips the whole life of the trades would show no exposure at all. */
export function refuseLongStep(simulation: Simulation, lastPayment: number): void {
  if (lastPayment > SAME_TIME && simulation.datesTo(lastPayment)[1] > lastPayment - SAME_TIME)
    throw new BadInput(
      `leaves no exposure date before the last payment, in ${figure(lastPayment)} years. Enter a shorter one.`,
      "options",
      "step",
    );
}

/** For the functions' examples. Illustrative. */
export const XVA_BOOK: Grid = [
  ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike", "Counterparty", "Netting set"],
  ["S1", "swap", "payer", 1e7, 0, "5Y", 0.025, "Alder", "A"],
  ["S2", "swap", "receiver", 4e6, 0, "3Y", 0.024, "Alder", "A"],
  ["C1", "cap", "", 5e6, 0, "4Y", 0.03, "Birch", "B"],
];
export const XVA_MODEL: Grid = [
  ["a", 0.05],
  ["sigma", 0.009],
];
