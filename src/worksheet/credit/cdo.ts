import { each, options } from "../../cells/arguments";
import { enforce, GUARDS } from "../../cells/limits";
import { spread as runningSpread } from "../../cells/quantities";
import { BadInput } from "../../core/errors";
import { cleanUpfront } from "../../core/market/credit/cds";
import { noPremium } from "../../core/models/copula/smile/smile";
import { type Tranche, type TrancheLegs, valueError } from "../../core/models/copula/tranche-terms";
import type { Task } from "../../core/task";
import { notionalField } from "../common";
import { defineFunction } from "../define";
import { type PricerOutput, pricerOutput } from "../vanilla/readers/greeks";
import { nthToDefault } from "./cdo-basket";
import { cdoBounds } from "./cdo-bounds";
import { cdoDelta } from "./cdo-delta";
import { cdoLosses } from "./cdo-losses";
import { cdoMap } from "./cdo-map";
import { correlationOf, type SmileChoices, smileFields } from "./cdo-market";
import { legsUnder, trancheArguments, trancheKey, tranchesOf, withStatus } from "./cdo-pricing";
import { cdoFields, cdoOf, lossMethodFields, type SheetCdo, trancheOf, trancheSpread } from "./cdo-trade";
import type { CorrelationInput } from "./readers/correlation";

const UNITS = "The legs are protection, and annuity: the value of a running spread of 1. stdError is for montecarlo.";
const exactOutput = pricerOutput({ protection: 1, annuity: 1 }, UNITS);
const simulatedOutput = pricerOutput({ protection: 1, annuity: 1, stdError: 1 }, UNITS);
const outputField = {
  ...simulatedOutput.field,
  help: `The price, a leg, the price's standard error, or all of them as a table. ${UNITS}`,
};

/** Only a simulation has a standard error. A 0 in its place would pass an approximation off as exact. */
function outputFor(choices: { method: string; output: string }): PricerOutput<"protection" | "annuity" | "stdError"> {
  if (choices.method === "montecarlo") return simulatedOutput;
  if (choices.output !== "stdError") return exactOutput;
  throw new BadInput("stdError is for a simulation. Add method=montecarlo.", "options", "output");
}

/** Prices the tranches, and returns the way to look up each one's legs. */
function* priced(
  cdo: SheetCdo,
  tranches: readonly Tranche[],
  input: CorrelationInput,
  choices: SmileChoices,
): Task<(attach: number, detach: number) => TrancheLegs> {
  if (input.kind !== "flat") enforce(GUARDS.smileTranches, tranches.length, "detach");
  const legs = yield* legsUnder(cdo, tranches, yield* correlationOf(cdo, input, choices));
  const byStrikes = new Map(tranches.map((tranche, i) => [trancheKey(tranche), legs[i]]));
  return (attach, detach) => {
    const tranche = trancheOf(attach, detach);
    const own = byStrikes.get(trancheKey(tranche))!;
    if (input.kind !== "flat" && own.annuity < 0) throw noPremium(tranche);
    return own;
  };
}

const spread = defineFunction({
  name: "CDO.SPREAD",
  summary: "The par running spread of a synthetic CDO tranche in the one-factor Gaussian copula.",
  details:
    "`correlation` is pairwise, as the market quotes it: every name's loading on the common factor is its square " +
    "root. A `Loading` column replaces that for every name, so that two names' correlation is the product of their " +
    "loadings and `correlation` has no effect. A lone `Spread` is the name's par spread at the tranche's maturity. " +
    "Recoveries write the structure down from the top. On a dated curve the tranche and the names' CDS follow the " +
    "ISDA standard dates, so that 5Y ends on a 20 June or a 20 December. The legs are per unit of the tranche's " +
    "original notional. If the pool has `Defaulted` names, `output=all` adds what is `Outstanding` and a `Status`. " +
    "Under a smile a tranche is the difference of two base tranches, each at its own correlation, unless " +
    "`interpolation=arbitrage-free`. See [Tranches](../tranches.md) and [The correlation smile](../smile.md).",
  arguments: {
    ...trancheArguments,
    options: options({ ...smileFields, ...lossMethodFields, output: outputField, ...cdoFields }),
  },
  example: [0.03, "60bp", 5, 0.03, 0.06, 0.3],
  heavy: true,
  *compute({ curve, pool, maturity, attach, detach, correlation, options }) {
    const output = outputFor(options);
    const tranches = yield* tranchesOf(attach, detach);
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const legsOf = yield* priced(cdo, tranches, correlation, options);
    const results = yield* output.spill([attach, detach], options, (from, to) => {
      const legs = legsOf(from, to);
      const price = (): number => trancheSpread(cdo, { attach: from, detach: to }, legs);
      return {
        price,
        protection: () => legs.protection,
        annuity: () => legs.annuity,
        stdError: () => valueError(legs, price()) / (legs.annuity || 1),
      };
    });
    return options.output === "all" ? withStatus(cdo, tranches, results) : results;
  },
});

const upfront = defineFunction({
  name: "CDO.UPFRONT",
  summary:
    "The clean upfront of a CDO tranche that also pays a running spread, per unit of the tranche's original notional. " +
    "Positive when the buyer of protection pays.",
  details:
    "It is protection − `running` × annuity, in the model of `CDO.SPREAD`. On a dated curve it is paid on the cash " +
    "settlement date, three business days on, while the legs are values today. See [Tranches](../tranches.md).",
  arguments: {
    ...trancheArguments,
    running: each(runningSpread, "The running spread, such as 500bp. 0 makes the whole premium upfront."),
    options: options({
      ...smileFields,
      ...lossMethodFields,
      output: outputField,
      notional: notionalField,
      ...cdoFields,
    }),
  },
  example: [0.03, "60bp", 5, 0, 0.03, 0.3, "500bp"],
  heavy: true,
  *compute({ curve, pool, maturity, attach, detach, correlation, running, options }) {
    const output = outputFor(options);
    const tranches = yield* tranchesOf(attach, detach);
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const legsOf = yield* priced(cdo, tranches, correlation, options);
    const { discount, schedule } = cdo;
    const results = yield* output.spill([attach, detach, running], options, (from, to, coupon) => {
      const legs = legsOf(from, to);
      return {
        price: () => cleanUpfront(discount, schedule, legs, coupon),
        protection: () => legs.protection,
        annuity: () => legs.annuity,
        // The sign undoes that of a sold notional.
        stdError: () =>
          (Math.sign(options.notional) * valueError(legs, coupon)) / discount.discount(schedule.settlement),
      };
    });
    return options.output === "all" ? withStatus(cdo, tranches, results) : results;
  },
});

export const cdoFunctions = [spread, upfront, cdoLosses, cdoDelta, nthToDefault, cdoMap, cdoBounds];
