import type { Spill } from "../../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../../cells/limits";
import { FRACTION, quantity } from "../../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../../cells/reader";
import { defaulted } from "../../../core/audit";
import { type MarkedBook, totalOf } from "../../../core/book/pricer";
import { BadInput } from "../../../core/errors";
import { contributions, type MarketRisk, marketRisk, RISK_METHODS } from "../../../core/market-risk/market-risk";
import { type Confidences, measuresOf } from "../../../core/market-risk/measures";
import type { Scenarios } from "../../../core/market-risk/scenarios";
import { stage, type Task } from "../../../core/task";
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
  ...confidenceFields,
  output: field(
    choice(["figures", "pnl", "scenarios", "repriced", "contributions"], { pnl: ["P&L"] }),
    "figures",
    "The figures; a bare column of each scenario's P&L; the figures and then Scenario, P&L, Proxy and Full, for all " +
      "scenarios or for those that were repriced in full; or the figures and then each trade's Id, PV and share of ES.",
  ),
};

/** Rows above a table's data, at most. */
const TOP_ROWS = 8;

/** Refuses, before any work, what would be too long to run or to spill. */
export function checkRiskSize(
  scenarios: number,
  trades: TradeTable,
  { method, tolerance, output }: ValuesOf<typeof revaluationFields>,
): void {
  if (tolerance !== undefined && method !== "chebyshev")
    throw new BadInput(`is for method=chebyshev, not ${method}. Leave one out.`, "options", "tolerance");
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

export function* riskResult(run: RiskRun, options: ValuesOf<typeof revaluationFields>): Task<Spill> {
  const { marked, trades, scenarios } = run;
  const { method, output, tolerance = defaulted("tolerance", USUAL_TOLERANCE) } = options;
  const confidences = confidencesOf(options);
  const share = output !== "contributions" ? 1 : method === "chebyshev" ? 0.3 : 0.9;
  const risk = yield* stage(marketRisk(marked, scenarios, method, { confidences, tolerance }), 0, share);
  const { pnl } = risk;
  if (output === "pnl") return Array.from(pnl, (profit) => [profit]);

  const { valueAtRisk, shortfall } = measuresOf(pnl, confidences);
  const figures = (expectedShortfall: number, pricings: number): Spill => [
    ["Value", risk.value],
    ["VaR", valueAtRisk],
    ["ES", expectedShortfall],
    ["Pricings", pricings],
    ["Proxy error", risk.error],
    ...(run.more?.(pnl, confidences) ?? []),
  ];
  if (output === "figures") return figures(shortfall, risk.pricings);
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
