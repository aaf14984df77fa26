import { optional, options, table, value } from "../../cells/arguments";
import { type Grid, isBlankOrZero } from "../../cells/cell";
import { Vocabulary } from "../../cells/labels";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { integer, quantity } from "../../cells/quantities";
import { choice, field, optionalField, orBlank } from "../../cells/reader";
import { tableReader } from "../../cells/table/table";
import { at, BadInput } from "../../core/errors";
import { asPercent } from "../../core/format";
import { LIQUIDITY_HORIZONS, liquidityAdjusted, type Measures, measuresOf } from "../../core/market-risk/measures";
import { rateChanges } from "../../core/market-risk/curve-scenarios";
import { lessMean, principalComponents } from "../../core/math/principal-components";
import { dot } from "../../core/math/vectors";
import { defineFunction, type WorksheetFunction } from "../define";
import { modelTestFunctions } from "./model-tests";
import { lineOf, pnlArgument } from "./readers/pnl";
import { historyArgument, horizonField, horizonRows } from "./readers/risk-history";
import { confidence, USUAL_CONFIDENCES } from "./readers/value-at-risk";

/** Illustrative. */
export const EXAMPLE_HISTORY: Grid = [
  ["1Y", "5Y", "20Y"],
  [0.0205, 0.0243, 0.0296],
  [0.0208, 0.0249, 0.0301],
  [0.0204, 0.0241, 0.0297],
  [0.0203, 0.0244, 0.0302],
  [0.0209, 0.0252, 0.0304],
  [0.021, 0.025, 0.03],
];

function measure(
  name: keyof Measures,
  description: Pick<WorksheetFunction, "name" | "summary" | "details">,
): WorksheetFunction {
  const usual = USUAL_CONFIDENCES[name];
  return defineFunction({
    ...description,
    arguments: { pnl: pnlArgument, confidence: optional(value(confidence, `${asPercent(usual)} by default.`)) },
    example: [[[120], [-340], [75], [-60], [210], [-150], [30], [-15], [95], [-220]], 0.75],
    compute: ({ pnl, confidence = usual }) => measuresOf(pnl, { valueAtRisk: confidence, shortfall: confidence })[name],
  });
}

const valueAtRisk = measure("valueAtRisk", {
  name: "RISK.VAR",
  summary: "The value at risk of a list of profits and losses. It is positive for a loss.",
  details: "With n scenarios and the confidence α, it is the ⌈αn⌉-th smallest loss. Nothing is interpolated.",
});

const shortfall = measure("shortfall", {
  name: "RISK.ES",
  summary: "The expected shortfall of a list of profits and losses. It is positive for a loss.",
  details: "It is the mean of the worst (1 − α)n losses, with the last one weighted by the fraction that is left over.",
});

const shortfallSize = orBlank(quantity({ noun: "an expected shortfall", example: "1.2e6", min: 0 }));
const HORIZON_LABEL = { synonyms: ["Liquidity horizon", "Days", "LH"], required: true };
const horizonLabel = new Vocabulary([["Horizon", HORIZON_LABEL.synonyms]]);
const readHorizonRows = tableReader({
  columns: { Horizon: HORIZON_LABEL, ES: { synonyms: ["Expected shortfall"], required: true } },
  settings: {},
  headless: [["Horizon", "ES"]],
  prefersDown: true,
});

/** A horizon that is left out has no factors, and so no shortfall. */
function readShortfalls(grid: Grid): number[] {
  const isFilled = (cells: Grid[number]): boolean => !cells.every(isBlankOrZero);
  const isTable =
    grid.filter(isFilled).length > 1 && grid.some((row) => row.filter((cell) => !isBlankOrZero(cell)).length > 1);
  if (!isTable) {
    const line = lineOf(grid);
    const size = line.cells.findLastIndex((cell) => !isBlankOrZero(cell)) + 1;
    if (
      size > LIQUIDITY_HORIZONS.length ||
      line.cells.every((cell) => cell === null) ||
      horizonLabel.find(line.label ?? "")
    )
      throw new BadInput("needs one to five figures. Give the ES for 10, 20, 40, 60 and 120 days, in that order.");
    return LIQUIDITY_HORIZONS.map((_, j) => line.read(j, (cell) => shortfallSize.read(cell) ?? 0));
  }
  const rows = readHorizonRows(grid);
  const sizes = rows.column("ES").read(shortfallSize);
  const byHorizon = new Map<number, number>();
  rows.column("Horizon").map(integer(1, 1000), (days, row) => {
    if (!LIQUIDITY_HORIZONS.includes(days) || byHorizon.has(days))
      throw new BadInput(`${days} will not do. Enter each of 10, 20, 40, 60 and 120 once at most.`);
    byHorizon.set(days, sizes[row] ?? 0);
  });
  return LIQUIDITY_HORIZONS.map((days) => byHorizon.get(days) ?? 0);
}

const frtb = defineFunction({
  name: "RISK.FRTB",
  summary: "The FRTB expected shortfall, adjusted for liquidity horizons.",
  details:
    "√(ES₁² + Σ ESⱼ² (hⱼ − hⱼ₋₁)/10), with h = 10, 20, 40, 60 and 120 days. ESⱼ is the 10-day ES with only those " +
    "factors shocked whose liquidity horizon is at least hⱼ.",
  arguments: {
    esByHorizon: table(
      readShortfalls,
      "The 10-day ES for each liquidity horizon: up to five figures in order, or a table of Horizon and ES, as RISK.HISTORICAL gives with output=frtb.",
    ),
  },
  example: [[[100], [80], [55], [30], [10]]],
  compute: ({ esByHorizon }) => liquidityAdjusted(esByHorizon),
});

const USUAL_COMPONENTS = 3;

const pca = defineFunction({
  name: "RISK.PCA",
  summary: "The principal components of the changes in a history of rates: level, slope, curvature and so on.",
  details:
    "Returns a row for each component: Component, Std deviation (over the horizon), Share and Cumulative (of the " +
    "variance), then its loading on each tenor. Loadings have length 1, and the largest is positive. The mean change " +
    "is taken out.",
  arguments: {
    history: historyArgument,
    options: options({
      components: optionalField(
        integer(1, GUARDS.riskFactors.most),
        "How many to show, 3 by default. Those with no variance are left out.",
      ),
      horizon: horizonField,
      output: field(
        choice(["loadings", "scores"]),
        "loadings",
        "The components, or each window's Scenario and its coordinate along each of them.",
      ),
    }),
  },
  example: [EXAMPLE_HISTORY, "horizon=1"],
  heavy: true,
  *compute({ history, options: { components: most = USUAL_COMPONENTS, horizon, output } }) {
    const { tenors, rows: rates, names, dates } = history;
    const steps = horizonRows(history, horizon);
    const place = (row: number): string => history.place(row);
    const changes = at("history", () => rateChanges({ tenors, rates, place }, steps)).map(lessMean);
    const count = rates.length - steps;
    if (output === "scores") enforce(LIMITS.cellsOut, (count + 1) * (Math.min(most, tenors.length) + 1), "history");
    const components = yield* principalComponents(changes, most);
    if (components.length === 0)
      throw new BadInput("has the same change in every window. Select more of it.", "history");
    const labels = components.map((_, k) => `PC${k + 1}`);
    if (output === "scores")
      return [
        ["Scenario", ...labels],
        ...Array.from({ length: count }, (_, i) => [
          dates?.[i + steps] ?? i + 1,
          ...components.map(({ scores }) => scores[i]),
        ]),
      ];
    const total = changes.reduce((sum, series) => sum + dot(series, series), 0) / count;
    let cumulative = 0;
    return [
      ["Component", "Std deviation", "Share", "Cumulative", ...names],
      ...components.map(({ variance, direction }, k) => [
        labels[k],
        Math.sqrt((variance * count) / (count - 1)),
        variance / total,
        Math.min((cumulative += variance / total), 1),
        ...direction,
      ]),
    ];
  },
});

export const riskMeasureFunctions = [valueAtRisk, shortfall, frtb, pca, ...modelTestFunctions];
