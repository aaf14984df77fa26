import { options } from "../../cells/arguments";
import { enforce, GUARDS } from "../../cells/limits";
import { FRACTION, quantity } from "../../cells/quantities";
import { optionalField } from "../../cells/reader";
import { BadInput } from "../../core/errors";
import { contractStrike } from "../../core/models/copula/live-range";
import { expectedLoss, lossDistribution, lossRange } from "../../core/models/copula/loss-distribution";
import { mixtureExpectedLoss } from "../../core/models/copula/smile/arbitrage-free";
import { marketLaw } from "../../core/models/copula/smile/smile";
import type { Cdo } from "../../core/models/copula/tranche-terms";
import { defineFunction } from "../define";
import { correlationOf, smileFields } from "./cdo-market";
import { cdoArguments, cdoFields, cdoOf, limitSimulation, lossMethodFields } from "./cdo-trade";
import { correlationArgument, tidyStrike } from "./readers/correlation";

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

/** Steps up to the first that reaches `to`. They start at 0, or if they are the loss unit, at the loss already paid. */
function lossLevels(cdo: Cdo, step: number | undefined, to: number | undefined): Float64Array {
  const { largest, unit } = lossRange(cdo);
  const isByUnit = step === undefined && unit !== undefined && largest / unit < MOST_USUAL_STEPS + 0.5;
  const [first, width] = isByUnit ? [contractStrike(cdo, 0), unit] : [0, step ?? USUAL_STEP];
  const rows = 1 + Math.max(Math.ceil(((to ?? largest) - first) / width - 1e-9), 0);
  enforce(GUARDS.lossLevels, rows, "options", "step");
  return Float64Array.from({ length: rows }, (_, i) => first + i * width);
}

export const cdoLosses = defineFunction({
  name: "CDO.LOSSES",
  summary: "The law of a pool's loss by the maturity in the one-factor Gaussian copula, as a share of its notional.",
  details:
    "Returns `Expected loss`, then the columns `Loss`, `Probability` and `Cumulative`. `Cumulative` is the probability " +
    "of a loss up to and including the row's, and `Probability` is its rise from the row before. `method=montecarlo` " +
    "adds the `Std error` of `Cumulative`. A smile or quotes give the market law, in which a negative `Probability` " +
    "is an arbitrage. The loss includes that of `Defaulted` names. See [Tranches](../tranches.md).",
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
          levels.map((level) => Math.min(tidyStrike(level), contractStrike(cdo, 1))),
        );
    const paths = cdo.method?.name === "montecarlo" ? [cdo.method.paths] : [];
    return [
      [
        "Expected loss",
        contractStrike(cdo, isFlat || market.kind === "base" ? expectedLoss(cdo) : mixtureExpectedLoss(cdo, market)),
      ],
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
