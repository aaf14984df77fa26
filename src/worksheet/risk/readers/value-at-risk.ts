import { refuseOptions } from "../../../cells/arguments";
import type { Spill } from "../../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../../cells/limits";
import { FRACTION, integer, quantity } from "../../../cells/quantities";
import { choice, field, listField, optionalField, type ValuesOf } from "../../../cells/reader";
import { defaulted } from "../../../core/audit";
import { type MarkedBook, totalOf } from "../../../core/book/pricer";
import { BadInput } from "../../../core/errors";
import { type Measurer, measuresByKind, shortfallsByHorizon } from "../../../core/market-risk/breakdown";
import { contributions, type MarketRisk, RISK_METHODS, riskMeter } from "../../../core/market-risk/market-risk";
import { type Confidences, LIQUIDITY_HORIZONS, measuresOf } from "../../../core/market-risk/measures";
import { allMoves, type Scenarios } from "../../../core/market-risk/scenarios";
import { quotedMarketOf } from "../../../core/quoted-market/quoted-market";
import { stage, type Task } from "../../../core/task";
import { BookStatus } from "../book-status";
import { pointCount } from "./chebyshev";
import { tradeTable } from "./marked-book";
import type { TradeTable } from "./trades";

/** From a half up: 1% is more likely a tail's size than a confidence. */
export const confidence = quantity({
  ...FRACTION,
  noun: "a confidence",
  example: "0.99 or 99%",
  min: 0.5,
  max: undefined,
  below: 1,
  zero: "blank",
});

export const USUAL_CONFIDENCES: Confidences = { valueAtRisk: 0.99, shortfall: 0.975 };
const USUAL_TOLERANCE = 1e-3;

export const confidenceFields = {
  confidence: field(confidence, USUAL_CONFIDENCES.valueAtRisk, "Of the value at risk.", ["VaR confidence"]),
  esConfidence: field(confidence, USUAL_CONFIDENCES.shortfall, "Of the expected shortfall."),
};

export function confidencesOf(options: ValuesOf<typeof confidenceFields>): Confidences {
  return { valueAtRisk: options.confidence, shortfall: options.esConfidence };
}

/** Ends the help of an `output`. */
export const BREAKDOWN_HELP =
  "`kinds` gives the figures and then Kind, VaR and ES, with each kind of factor moved alone. `frtb` gives Horizon and " +
  "ES, for RISK.FRTB.";

export const revaluationFields = {
  method: field(
    choice(RISK_METHODS, { chebyshev: ["proxy"] }),
    "chebyshev",
    "A Chebyshev proxy that controls its own error; every trade in every scenario; or that with each Bermudan taken " +
      "as its dearest European plus a constant.",
  ),
  tolerance: optionalField(
    quantity({ noun: "a tolerance", example: "0.001 or 0.1%", min: 0, max: 0.2, bareAtMost: 0.05 }),
    "The error that the proxy may leave in VaR and ES, as a share of each. 0.1% by default.",
  ),
  points: listField(
    pointCount,
    "Fixes the Chebyshev grid: its points along each of the first principal components, such as 7,5,3. The other " +
      "components are dropped, and no error is corrected.",
  ),
  components: optionalField(
    integer(1, GUARDS.chebyshevDimensions.most),
    "How many principal components a fixed grid has, where points is one number for them all.",
  ),
  ...confidenceFields,
  output: field(
    choice(["figures", "pnl", "scenarios", "repriced", "contributions", "kinds", "frtb"], { pnl: ["P&L"] }),
    "figures",
    "The figures; a bare column of each scenario's P&L; the figures and then Scenario, P&L, Proxy and Full, for all " +
      "scenarios or for those that were repriced in full; or the figures and then each trade's Id, PV and share of ES. " +
      BREAKDOWN_HELP,
  ),
};

type RevaluationChoices = ValuesOf<typeof revaluationFields>;

/** Rows above a table's data, at most. */
const TOP_ROWS = 8;

/** The points along each component, if the options fix the grid. */
function fixedPoints({ points, components }: RevaluationChoices): readonly number[] | undefined {
  if (!points?.length) {
    if (components === undefined) return undefined;
    throw new BadInput("needs the points along each. Add points=5, say.", "options", "components");
  }
  if (components === undefined || components === points.length) return points;
  if (points.length === 1) return new Array<number>(components).fill(points[0]);
  throw new BadInput(`is ${components}, but points lists ${points.length}. Make them agree.`, "options", "components");
}

/** Refuses, before any work, options that would be ignored, and what would be too long to run or to spill. */
export function checkRiskSize(scenarios: number, trades: TradeTable, options: RevaluationChoices): void {
  const { method, output } = options;
  if (method !== "chebyshev")
    refuseOptions(
      options,
      ["tolerance", "points", "components"],
      `is for method=chebyshev, not ${method}. Leave one out.`,
    );
  const points = fixedPoints(options);
  if (points) {
    refuseOptions(options, ["tolerance"], "is not kept by a grid that points fixes. Leave one out.");
    const nodes = points.reduce((product, size) => product * size);
    enforce(GUARDS.chebyshevDimensions, points.length, "options", "points");
    enforce(GUARDS.chebyshevNodes, nodes, "options", "points");
    enforce(GUARDS.chebyshevWork, nodes * scenarios, "options", "points");
  }
  enforce(GUARDS.scenarioTrades, scenarios * trades.size, "trades");
  const isListed = output === "scenarios" || (output === "repriced" && method === "full");
  if (isListed || output === "pnl")
    enforce(LIMITS.cellsOut, isListed ? 4 * (scenarios + TOP_ROWS) : scenarios, "options", "output");
}

export interface RiskRun {
  readonly marked: MarkedBook;
  readonly trades: TradeTable;
  readonly scenarios: Scenarios;
  /** What stands for a scenario in a table. */
  label(scenario: number): number;
  /** Further figures. */
  more?(pnl: Float64Array, confidences: Confidences): Spill;
}

export function* kindTable(scenarios: Scenarios, measure: Measurer): Task<Spill> {
  const kinds = yield* measuresByKind(scenarios, measure);
  return [["Kind", "VaR", "ES"], ...kinds.map(({ kind, valueAtRisk, shortfall }) => [kind, valueAtRisk, shortfall])];
}

export function* horizonTable({ market }: MarkedBook, scenarios: Scenarios, measure: Measurer): Task<Spill> {
  const odd = quotedMarketOf(market)?.rows.find(
    ({ liquidityHorizon: days }) => days !== undefined && !LIQUIDITY_HORIZONS.includes(days),
  );
  if (odd)
    throw new BadInput(
      `${odd.liquidityHorizon} is none of Basel's. Enter 10, 20, 40, 60 or 120.`,
      "curve",
      odd.place,
      "Liquidity horizon",
    );
  const shortfalls = yield* shortfallsByHorizon(scenarios, measure);
  return [["Horizon", "ES"], ...LIQUIDITY_HORIZONS.map((days, j) => [days, shortfalls[j]])];
}

/** Of the time that an output takes, the share of the whole book's P&L. */
function firstShare({ method, output }: RevaluationChoices): number {
  if (output === "contributions") return method === "chebyshev" ? 0.3 : 0.9;
  return output === "kinds" ? 0.3 : 1;
}

export function* riskResult(run: RiskRun, options: RevaluationChoices): Task<Spill> {
  const status = new BookStatus(run.marked);
  const table = yield* riskTable({ ...run, marked: status.marked }, options);
  // Other functions read the bare column of profits, so only the audit can speak for it.
  return options.output === "pnl" ? table : status.beside(table);
}

function* riskTable(run: RiskRun, options: RevaluationChoices): Task<Spill> {
  const { marked, trades, scenarios } = run;
  const { method, output, tolerance = defaulted("tolerance", USUAL_TOLERANCE) } = options;
  const [confidences, points, share] = [confidencesOf(options), fixedPoints(options), firstShare(options)];
  if (points) enforce(GUARDS.riskFactors, allMoves(scenarios).length, "options", "points");
  const riskIn = yield* riskMeter(marked, scenarios, { method, points, confidences, tolerance });
  const ofParts: MarketRisk[] = [];
  const measure: Measurer = function* (part) {
    const found = yield* riskIn(part);
    ofParts.push(found);
    return measuresOf(found.pnl, confidences);
  };
  if (output === "frtb") return yield* horizonTable(marked, scenarios, measure);
  const risk = yield* stage(riskIn(scenarios), 0, share);
  const { pnl } = risk;
  if (output === "pnl") return Array.from(pnl, (profit) => [profit]);

  const { valueAtRisk, shortfall } = measuresOf(pnl, confidences);
  const figures = (expectedShortfall: number, pricings: number, error = risk.error): Spill => [
    ["Value", risk.value],
    ["VaR", valueAtRisk],
    ["ES", expectedShortfall],
    ["Pricings", pricings],
    ["Proxy error", error],
    ...(run.more?.(pnl, confidences) ?? []),
  ];
  if (output === "figures") return figures(shortfall, risk.pricings);
  if (output === "kinds") {
    const table = yield* stage(kindTable(scenarios, measure), share, 1);
    const all = [risk, ...ofParts];
    const pricings = totalOf(all.map((one) => one.pricings));
    return [...figures(shortfall, pricings, Math.max(...all.map(({ error }) => error))), ...table];
  }
  if (output !== "contributions")
    return [...figures(shortfall, risk.pricings), ...scenarioTable(run, risk, output === "repriced")];

  const priced = { ...marked, holdsSwitch: method === "switch" };
  const parts = yield* stage(contributions(priced, scenarios, pnl, confidences.shortfall), share, 1);
  return [
    ...figures(totalOf(parts.shortfalls), risk.pricings + parts.pricings),
    ...tradeTable(trades, ["PV", "ES contribution"], [parts.values, parts.shortfalls]),
  ];
}

function scenarioTable(run: RiskRun, { pnl, proxy, full }: MarketRisk, isRepricedOnly: boolean): Spill {
  const table: Spill = [["Scenario", "P&L", "Proxy", "Full"]];
  pnl.forEach((profit, i) => {
    const isRepriced = !Number.isNaN(full[i]);
    if (isRepriced || !isRepricedOnly) table.push([run.label(i), profit, proxy?.[i] ?? "", isRepriced ? full[i] : ""]);
  });
  return table;
}
