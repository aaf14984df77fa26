import { options } from "../../cells/arguments";
import { broadcast, combine } from "../../cells/broadcast";
import type { Results, Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { spread } from "../../cells/quantities";
import { choice, field, optionalField } from "../../cells/reader";
import { stage, type Task } from "../../core/task";
import { notionalField } from "../common";
import { defineFunction } from "../define";
import { BASIS_POINT } from "../vanilla/readers/greeks";
import { correlationOf, smileFields } from "./cdo-market";
import { trancheArguments, trancheKey, tranchesOf } from "./cdo-pricing";
import { cdoFields, cdoOf, trancheOf } from "./cdo-trade";
import { type PositionRisk, positionRisks } from "./tranche-hedges";

const FIGURES = ["Running", "Value", "Index delta", "Index hedge", "Correlation delta"];
const NAME_COLUMNS = ["Name", "Count", "Delta", "Hedge", "Jump to default"];

export const cdoDelta = defineFunction({
  name: "CDO.DELTA",
  summary:
    "The risk of protection bought on a CDO tranche: its spread delta to each name and to the index, the hedges, " +
    "its correlation sensitivity and each name's jump to default.",
  details:
    "Returns `Running`, `Value`, `Index delta`, `Index hedge` and `Correlation delta`, then the columns `Name`, " +
    "`Count`, `Delta`, `Hedge` and `Jump to default`, by the recursion and per unit of the tranche's notional. For " +
    "several tranches it returns a row each: `Attach`, `Detach` and those five figures. A delta " +
    "is a bump, not a derivative: the change in value when spreads rise by 1bp, or the correlation by one point. A hedge is the notional of " +
    "protection to sell on the name or the index, at par, that cancels the delta. A row's figures are for one of " +
    "its `Count` names. Under a smile each strike keeps its base correlation as spreads move, and under " +
    "`arbitrage-free` each state keeps its weight. See [Tranches](../tranches.md).",
  arguments: {
    ...trancheArguments,
    options: options({
      running: optionalField(spread, "The running spread that the tranche pays. By default its par spread.", [
        "coupon",
      ]),
      notional: notionalField,
      output: field(
        choice(["risk", "tranches", "names"]),
        "risk",
        "One tranche's figures and names, or a row for each of several. Or always a row per tranche, or per tranche and name.",
      ),
      ...smileFields,
      ...cdoFields,
    }),
  },
  example: [0.03, "60bp", 5, 0.03, 0.06, 0.3, "notional=1e7"],
  heavy: true,
  *compute({ curve, pool, maturity, attach, detach, correlation, options }): Task<Results> {
    const { rows, columns } = combine([detach, attach], GUARDS.deltaTranches);
    const tranches = yield* tranchesOf(attach, detach);
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const widened = yield* cdoOf(curve, pool, maturity, options, BASIS_POINT);
    const isWhole = options.output === "risk" && rows * columns === 1;
    const byName = isWhole || options.output === "names";
    if (byName) enforce(LIMITS.cellsOut, (tranches.length * cdo.pool.length + 1) * 7, "options", "output");
    const market = yield* stage(correlationOf(cdo, correlation, options), 0, 0.1);
    const found = positionRisks(cdo, widened.pool, tranches, market, { running: options.running, byName });
    const risks = new Map((yield* stage(found, 0.1, 1)).map((risk, i) => [trancheKey(tranches[i]), risk]));

    const scaled = (amount: number | undefined): number | string =>
      amount === undefined ? "" : options.notional * amount;
    const figuresOf = (risk: PositionRisk): Spill[number] => [
      risk.running,
      ...[risk.value, risk.indexDelta, risk.indexHedge, risk.correlationDelta].map(scaled),
    ];
    const namesOf = (risk: PositionRisk): Spill =>
      risk.names.map(({ delta, hedge, jump }, row) => {
        const { label = `Name ${row + 1}`, count } = cdo.pool[row];
        return [label, count, scaled(delta), scaled(hedge), scaled(jump)];
      });
    const riskOf = (from: number, to: number): PositionRisk => risks.get(trancheKey(trancheOf(from, to)))!;
    if (isWhole) {
      const [risk] = risks.values();
      return [...figuresOf(risk).map((figure, i) => [FIGURES[i], figure]), NAME_COLUMNS, ...namesOf(risk)];
    }
    const header = ["Attach", "Detach", ...(byName ? NAME_COLUMNS : FIGURES)];
    const lines = yield* broadcast<[number, number], Results[number]>([attach, detach], (from, to) => [
      from,
      to,
      ...figuresOf(riskOf(from, to)),
    ]);
    return [
      header,
      ...lines.flat().flatMap((line): Results => {
        if (!Array.isArray(line)) return [header.map(() => line)];
        const [from, to] = line as number[];
        return byName ? namesOf(riskOf(from, to)).map((name) => [from, to, ...name]) : [line];
      }),
    ];
  },
});
