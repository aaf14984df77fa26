import { options, value } from "../../cells/arguments";
import { enforce, GUARDS } from "../../cells/limits";
import { FRACTION, quantity, spread } from "../../cells/quantities";
import { optionalField } from "../../cells/reader";
import { BadInput } from "../../core/errors";
import { expectedLoss, lossDistribution, lossRange } from "../../core/models/copula/loss-distribution";
import { mixtureExpectedLoss } from "../../core/models/copula/smile/arbitrage-free";
import { type BaseSmile, marketLaw } from "../../core/models/copula/smile/smile";
import { trancheLegs } from "../../core/models/copula/tranche";
import type { Cdo } from "../../core/models/copula/tranche-terms";
import { trancheRisk } from "../../core/sensitivity/tranche-risk";
import { notionalField } from "../common";
import { defineFunction } from "../define";
import { BASIS_POINT } from "../vanilla/readers/greeks";
import { baseCorrelationOf, correlationOf, plainSmileFields, smileFields } from "./cdo-market";
import {
  ATTACH_HELP,
  cdoArguments,
  cdoFields,
  cdoOf,
  DETACH_HELP,
  limitSimulation,
  lossMethodFields,
  trancheOf,
  trancheSpread,
} from "./cdo-trade";
import { correlationArgument, tidyStrike, trancheStrike } from "./readers/correlation";

const USUAL_STEP = 0.005;
/** A loss unit that needs more rows than this is no use as a step. */
const MOST_USUAL_STEPS = 1000;

const lossStep = quantity({
  ...FRACTION,
  noun: "a share of the pool",
  example: "0.01 or 1%",
  min: undefined,
  above: 0,
});

/** From 0 to the first multiple of the step that reaches `to`. */
function lossLevels({ pool }: Cdo, step: number | undefined, to: number | undefined): Float64Array {
  const { largest, unit } = lossRange(pool);
  const width = step ?? (unit !== undefined && largest / unit < MOST_USUAL_STEPS + 0.5 ? unit : USUAL_STEP);
  const rows = 1 + Math.ceil((to ?? largest) / width - 1e-9);
  enforce(GUARDS.lossLevels, rows, "options", "step");
  return Float64Array.from({ length: rows }, (_, i) => i * width);
}

export const cdoLosses = defineFunction({
  name: "CDO.LOSSES",
  summary: "The law of a pool's loss by the maturity in the one-factor Gaussian copula, as a share of its notional.",
  details:
    "Returns `Expected loss`, then the columns `Loss`, `Probability` and `Cumulative`. `Cumulative` is the probability " +
    "of a loss up to and including the row's, and `Probability` is its rise from the row before. `method=montecarlo` " +
    "adds the `Std error` of `Cumulative`. A smile or quotes give the market law, in which a negative `Probability` " +
    "is an arbitrage. See [Tranches](../tranches.md).",
  arguments: {
    ...cdoArguments,
    correlation: correlationArgument,
    options: options({
      step: optionalField(
        lossStep,
        "From one row's loss to the next. By default the unit of which every loss is a multiple, or 0.5% if there " +
          "is none or it needs over 1,000 steps.",
        ["width"],
      ),
      to: optionalField(lossStep, "The loss that the rows reach. By default the largest that the pool can have."),
      ...smileFields,
      ...lossMethodFields,
      ...cdoFields,
    }),
  },
  example: [0.03, "200bp", 5, 0.3, "names=5"],
  heavy: true,
  *compute({ curve, pool, maturity, correlation, options }) {
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const levels = lossLevels(cdo, options.step, options.to);
    limitSimulation(cdo, 0, 1);
    if (correlation.kind !== "flat") {
      enforce(GUARDS.smileTranches, levels.length - 1, "options", "step");
      if (options.method === "montecarlo")
        throw new BadInput("montecarlo cannot give a smile's law of losses. Leave it out.", "options", "method");
    }
    const market = yield* correlationOf(cdo, correlation, options);
    const isFlat = typeof market === "number";
    const cumulative = isFlat
      ? yield* lossDistribution(cdo, levels, market)
      : yield* marketLaw(
          cdo,
          market,
          levels.map((level) => Math.min(tidyStrike(level), 1)),
        );
    const paths = cdo.method?.name === "montecarlo" ? [cdo.method.paths] : [];
    return [
      ["Expected loss", isFlat || market.kind === "base" ? expectedLoss(cdo) : mixtureExpectedLoss(cdo, market)],
      ["Loss", "Probability", "Cumulative", ...paths.map(() => "Std error")],
      ...Array.from(cumulative, (chance, i) => [
        levels[i],
        chance - (cumulative[i - 1] ?? 0),
        chance,
        ...paths.map((size) => Math.sqrt((chance * (1 - chance)) / (size - 1))),
      ]),
    ];
  },
});

export const cdoDelta = defineFunction({
  name: "CDO.DELTA",
  summary:
    "The risk of protection bought on a CDO tranche: its spread delta to each name and to the index, the hedges, " +
    "its correlation sensitivity and each name's jump to default.",
  details:
    "Returns `Running`, `Value`, `Index delta`, `Index hedge` and `Correlation delta`, then the columns `Name`, " +
    "`Count`, `Delta`, `Hedge` and `Jump to default`, by the recursion and per unit of the tranche's notional. A delta " +
    "is a bump, not a derivative: the change in value when spreads rise by 1bp, or the correlation by one point. A hedge is the notional of " +
    "protection to sell on the name or the index, at par, that cancels the delta. A row's figures are for one of " +
    "its `Count` names. Under a smile each strike keeps its base correlation as spreads move. See [Tranches](../tranches.md).",
  arguments: {
    ...cdoArguments,
    attach: value(trancheStrike, ATTACH_HELP),
    detach: value(trancheStrike, DETACH_HELP),
    correlation: correlationArgument,
    options: options({
      running: optionalField(spread, "The running spread that the tranche pays. By default its par spread.", [
        "coupon",
      ]),
      notional: notionalField,
      ...plainSmileFields,
      ...cdoFields,
    }),
  },
  example: [0.03, "60bp", 5, 0.03, 0.06, 0.3, "notional=1e7"],
  heavy: true,
  *compute({ curve, pool, maturity, attach, detach, correlation, options }) {
    const tranche = trancheOf(attach, detach);
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const widened = yield* cdoOf(curve, pool, maturity, options, BASIS_POINT);
    const base = baseCorrelationOf((yield* correlationOf(cdo, correlation, options)) as number | BaseSmile);
    const [legs] = yield* trancheLegs(cdo, [tranche], base);
    const running = options.running ?? trancheSpread(legs);
    const risk = yield* trancheRisk(cdo, widened.pool, { ...tranche, running, legs }, base);
    const scaled = (amount: number | undefined): number | string =>
      amount === undefined ? "" : options.notional * amount;
    return [
      ["Running", running],
      ["Value", options.running === undefined ? 0 : scaled(risk.value)],
      ["Index delta", scaled(risk.indexDelta)],
      ["Index hedge", scaled(risk.indexHedge)],
      ["Correlation delta", scaled(risk.correlationDelta)],
      ["Name", "Count", "Delta", "Hedge", "Jump to default"],
      ...risk.names.map(({ delta, hedge, jump }, row) => {
        const { label = `Name ${row + 1}`, count } = cdo.pool[row];
        return [label, count, scaled(delta), scaled(hedge), scaled(jump)];
      }),
    ];
  },
});
