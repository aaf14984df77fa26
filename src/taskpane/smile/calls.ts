import { type Spill, toGrid } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import { type BasePoint, correlationArgument, correlationCell } from "../../worksheet/credit/readers/correlation";
import { functionNamed, optionsOf } from "../functions/help";
import { bodyOf, type FormCall, optionsText, readingOf, type Readings, tableOf } from "../inputs/call";
import { messageOf } from "../parts/action";
import type { RunControls } from "../parts/use-run";

const NAMES = ["BASECORR", "TRANCHELETS", "SMILE", "OPTIMISE", "BOUNDS"];
export const [BASECORR, TRANCHELETS, SMILE, OPTIMISE, BOUNDS] = NAMES.map((name) => functionNamed(`CDO.${name}`)!);
export const SMILE_METHODS: readonly string[] = optionsOf(OPTIMISE).interpolation.reader.choices ?? [];
export const ARBITRAGE_FREE = "arbitrage-free";
export const OPTIMISED = "optimised";

/** What the lab works on. Each function is given those of the options that it has. */
export interface SmileMarket {
  readonly readings: Readings;
  readonly options: Readonly<Record<string, string>>;
}

export function smileCall(
  { readings, options }: SmileMarket,
  description: FormCall["description"],
  method?: string,
): FormCall {
  const known = optionsOf(description);
  const applies = (name: string): boolean => name in known && !(name === "extrapolation" && method === ARBITRAGE_FREE);
  const given = Object.entries(options).filter(([name]) => applies(name));
  const output = description === TRANCHELETS ? "all" : undefined;
  return { description, readings, options: optionsText([["interpolation", method], ...given, ["output", output]]) };
}

/** Status says why a point has no correlation, and is there only if one has none. */
export function smileTable(points: readonly BasePoint[]): Spill {
  const width = points.some(({ correlation }) => correlation === undefined) ? 3 : 2;
  const rows = points.map(({ detach, correlation, status }) => [
    detach,
    correlationCell(correlation),
    correlation === undefined ? status : "",
  ]);
  return [["Detach", "Correlation", "Status"], ...rows].map((row) => row.slice(0, width));
}

/** The market with this table in place of the user's smile or quotes. */
export function withSmile(market: SmileMarket, cells: Spill): SmileMarket {
  return { ...market, readings: { ...market.readings, correlation: { source: { typed: "" }, cells } } };
}

/** Fine enough to meet every gap in a smile. It leaves out 0%, which would hide a point there. */
const EVERY_STRIKE = { from: "0.1%", to: "100%", width: "0.1%" };

/** Of a smile with a Maturity column, the points at the lab's maturity, which may lie between two of its own. */
async function pointsAtMaturity(
  engine: Engine,
  market: SmileMarket,
  all: readonly BasePoint[],
  signal?: AbortSignal,
): Promise<BasePoint[]> {
  const call = smileCall({ ...market, options: { ...market.options, ...EVERY_STRIKE } }, SMILE);
  const rows = bodyOf(await tableOf(engine, call, { signal }), "Detach");
  const quoted = rows
    .filter(([, , status]) => status === "quoted")
    .map(([detach, correlation]) => ({ detach: Number(detach), correlation: correlationIn(correlation), status: "" }));
  const gaps = all.filter(
    ({ correlation, status }) => correlation === undefined && rows.some((row) => row[2] === status),
  );
  const byStrike = new Map([...gaps, ...quoted].map((point) => [point.detach, point]));
  return [...byStrike.values()].sort((a, b) => a.detach - b.detach);
}

/** A correlation of 0 is spilled as "0%". NaN where there is none. */
const correlationIn = (cell: unknown): number => parseFloat(String(cell));

/** A smile's own points, or those that quotes imply. */
export async function quotedPoints(
  engine: Engine,
  market: SmileMarket,
  signal?: AbortSignal,
): Promise<readonly BasePoint[]> {
  const { correlation } = market.readings;
  const read = (cells: unknown): ReturnType<typeof correlationArgument.read> =>
    correlationArgument.read(toGrid(cells), "correlation");
  let input = read(correlation?.cells);
  if (input.kind === "quotes") {
    const call = smileCall({ ...market, readings: { ...market.readings, quotes: correlation } }, BASECORR);
    input = read(await tableOf(engine, call, { signal }));
  }
  if (input.kind !== "smile") throw new Error("One correlation has no smile. Select a smile or tranche quotes.");
  return input.points[0].maturity ? pointsAtMaturity(engine, market, input.points, signal) : input.points;
}

export interface TrancheletRow {
  readonly attach: number;
  readonly detach: number;
  readonly spread: number;
  /** NaN where there is none. */
  readonly correlation: number;
  readonly lossProbability: number;
  /** The rules that it breaks. */
  readonly breaches: readonly string[];
}

/** One method's smile as `CDO.TRANCHELETS` gives it, or its refusal. */
export interface SmileCurve {
  readonly name: string;
  readonly rows: readonly TrancheletRow[];
  readonly violations?: number;
  readonly defect?: number;
  readonly indexBasis?: number;
  readonly problem?: string;
}

function curveIn(name: string, table: Spill): SmileCurve {
  const header = table.findIndex(([label]) => label === "Attach");
  const figure = (wanted: string): number => Number(table.find(([label]) => label === wanted)?.[1]);
  const rows = table.slice(header + 1).map(([attach, detach, spread, correlation, probability, arbitrage]) => ({
    attach: Number(attach),
    detach: Number(detach),
    spread: Number(spread),
    correlation: correlationIn(correlation),
    lossProbability: Number(probability),
    breaches: arbitrage ? String(arbitrage).split("; ") : [],
  }));
  return { name, rows, violations: figure("Violations"), defect: figure("Defect"), indexBasis: figure("Index basis") };
}

/** Never rejects: one method's refusal leaves the others to be drawn. */
export function curveOf(engine: Engine, market: SmileMarket, name: string, signal?: AbortSignal): Promise<SmileCurve> {
  return tableOf(engine, smileCall(market, TRANCHELETS, name), { signal }).then(
    (table) => curveIn(name, table),
    (error: unknown) => ({ name, rows: [], problem: messageOf(error) }),
  );
}

export interface Strikes {
  readonly attach: number;
  readonly detach: number;
}

/** What `CDO.BOUNDS` gives for some tranchelets, or its refusal. */
export interface Bounds {
  readonly call: FormCall;
  readonly table?: Spill;
  /** `upper` is infinite where the tranchelet could be lost at once. */
  readonly rows: readonly (Strikes & { readonly lower: number; readonly upper: number })[];
  readonly problem?: string;
}

/** Never rejects: quotes in conflict still have smiles to draw. */
export async function modelFreeBounds(
  engine: Engine,
  market: SmileMarket,
  tranches: readonly Strikes[],
  signal?: AbortSignal,
): Promise<Bounds> {
  const { correlation: quotes, ...trade } = market.readings;
  const [attach, detach] = (["attach", "detach"] as const).map((end) => readingOf(tranches.map((one) => [one[end]])));
  const call = smileCall({ ...market, readings: { ...trade, attach, detach, quotes } }, BOUNDS);
  try {
    const table = await tableOf(engine, call, { signal });
    // One tranche has its two bounds as rows.
    const pairs = tranches.length > 1 ? table.slice(1).map((row) => row.slice(2)) : [table.map((row) => row[1])];
    const rows = pairs.map(([lower, upper], i) => ({
      ...tranches[i],
      lower: Number(lower),
      upper: typeof upper === "number" ? upper : Infinity,
    }));
    return { call, table, rows };
  } catch (error) {
    return { call, rows: [], problem: messageOf(error) };
  }
}

export interface Optimised {
  /** The method that it started from. */
  readonly start: string;
  readonly smile: Spill;
  readonly tranchelets: Spill;
  readonly curve: SmileCurve;
}

export async function optimise(
  engine: Engine,
  market: SmileMarket,
  start: string,
  controls: RunControls = {},
): Promise<Optimised> {
  const smile = await tableOf(engine, smileCall(market, OPTIMISE, start), controls);
  // Read back as the optimiser reads it, so that the scores are the ones it reports.
  const result = withSmile({ ...market, options: { ...market.options, extrapolation: "" } }, smile);
  const tranchelets = await tableOf(engine, smileCall(result, TRANCHELETS), { signal: controls.signal });
  return { start, smile, tranchelets, curve: curveIn(OPTIMISED, tranchelets) };
}
