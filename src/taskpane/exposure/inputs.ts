// The screen's inputs, and what stands in for those that are left empty.

import { optional } from "../../cells/arguments";
import { type Grid, isBlankOrZero, toGrid } from "../../cells/cell";
import type { CurveSource } from "../../worksheet/curves/readers/curve";
import { modelCell } from "../../worksheet/rate-models/readers/rate-model";
import type { Agreements } from "../../worksheet/risk/readers/agreements";
import { isFactorTable } from "../../worksheet/risk/readers/hybrid";
import type { TradeTable } from "../../worksheet/risk/readers/trades";
import { functionNamed } from "../functions/help";
import { withArguments } from "../inputs/form";
import { type Context, curveInput, describeCells, type InputKind, plural } from "../inputs/kinds";
import type { InputKinds } from "../inputs/understand";

export const EXPOSURE = functionNamed("XVA.EXPOSURE")!;
export const CVA = functionNamed("XVA.CVA")!;

const { curve, trades, params, agreements, options } = EXPOSURE.arguments;
export const EXPOSURE_INPUTS = withArguments(EXPOSURE, {
  curve,
  trades,
  params: { ...params, optional: true },
  secondParams: optional({ ...params, help: "Another model, to show beside the first." }),
  agreements,
  credit: { ...CVA.arguments.credit, optional: true },
  options,
});

export const isEmptyInput = (grid: Grid): boolean => grid.every((row) => row.every(isBlankOrZero));

const LONGEST_NAME = 30;

export function modelName(cells: unknown): string {
  const grid = toGrid(cells);
  if (isEmptyInput(grid)) return "Fitted hybrid";
  return isFactorTable(grid) ? "Hybrid" : String(modelCell(grid) ?? "Hull-White").slice(0, LONGEST_NAME);
}

const isOnMarket = ({ others }: Omit<Context, "value">): boolean =>
  (others.curve as CurveSource | undefined)?.part !== undefined;

/** An input that a market supplies where it has no cells, or only empty ones. */
function suppliedByMarket(
  describe: (grid: Grid) => string,
  onMarket: string,
  otherwise: string,
): Omit<InputKind, "label"> {
  return {
    describe: (grid, context) => (isEmptyInput(grid) ? (isOnMarket(context) ? onMarket : otherwise) : describe(grid)),
    describeEmpty: (context) => (isOnMarket(context) ? onMarket : undefined),
  };
}

export const EXPOSURE_KINDS: InputKinds = {
  curve: curveInput("Curve or market"),
  trades: { label: "Trades", describe: (_, { value }) => plural((value as TradeTable).size, "trade") },
  params: {
    label: "Model",
    help:
      "A rate model's parameters, or a row for each factor of the hybrid model. Only with a market may it be left " +
      "empty: the hybrid model is then fitted to the market's options.",
    ...suppliedByMarket(
      modelName,
      "Left empty, the hybrid model is fitted to the market's at-the-money options.",
      "Empty, which needs a market as the curve",
    ),
  },
  secondParams: { label: "Second model", describe: modelName },
  agreements: { label: "Collateral", describe: (_, { value }) => plural((value as Agreements).size, "agreement") },
  credit: {
    label: "Credit",
    help:
      "For CVA: a flat spread, a credit curve, LMN parameters, or a row per name. Left empty, a market's cds rows " +
      "are used, and with a plain curve there is no CVA.",
    ...suppliedByMarket(
      describeCells,
      "Left empty, each counterparty has the market's cds rows of its name.",
      "Empty, so there is no CVA",
    ),
  },
};
