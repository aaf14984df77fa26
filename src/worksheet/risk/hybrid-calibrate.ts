import { options, refuseIdle } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { normalVol } from "../../cells/quantities";
import { field, optionalField, type ValuesOf } from "../../cells/reader";
import { time, yearsAhead } from "../../cells/times";
import { at, BadInput, taskAt } from "../../core/errors";
import { joinedStatus } from "../../core/math/calibration/calibrate";
import {
  atTheMoneyQuotes,
  calibratedFactors,
  HYBRID_DEFAULTS,
  hybridQuoteName,
  isModelled,
  missedQuotes,
  volInModel,
} from "../../core/models/hybrid/calibration";
import type { QuotedMarket } from "../../core/quoted-market/quoted-market";
import type { Task } from "../../core/task";
import { defineFunction } from "../define";
import { chosenWeights, excludingFields, fitTable, quotesTable } from "../shared/calibration";
import { hybridTable, HYBRID_MARKET, hybridModel, hybridReversion, wholeMarket } from "./readers/hybrid";

const calibrationFields = {
  ...excludingFields,
  a: field(hybridReversion, HYBRID_DEFAULTS.reversion, "The mean reversion of every currency's rates.", [
    "mean reversion",
  ]),
  tenor: field(
    time,
    `${HYBRID_DEFAULTS.tenor}Y`,
    "At each expiry, the swaption whose swap is nearest to this length is fitted.",
  ),
  rateVol: optionalField(
    normalVol,
    "The sigma of a currency that has no swaptions or caps. By default it is left out.",
  ),
};

function* calibrateHybrid(quoted: QuotedMarket, chosen: ValuesOf<typeof calibrationFields>): Task<Spill> {
  const { names } = quoted;
  const tenor = at("options", () => at("tenor", () => yearsAhead(chosen.tenor)));
  const all = at("market", () => atTheMoneyQuotes(quoted, tenor));
  if (tenor !== HYBRID_DEFAULTS.tenor && !all.some(({ type }) => type === "swaption"))
    refuseIdle(chosen, ["tenor"], "where the market has no swaptions");
  const weights = chosenWeights(all.map(hybridQuoteName), chosen);
  if (chosen.output === "quotes") return quotesTable(all.map(hybridQuoteName), weights);
  const fitted = all.filter((_, i) => weights[i] > 0);
  const factors = yield* taskAt("market", calibratedFactors(quoted, fitted, chosen.a, chosen.rateVol));
  const hasRates = (currency: string): boolean =>
    factors.some((one) => one.kind === "rates" && one.currency === currency);
  if (!hasRates(names.currency))
    throw new BadInput(
      `has no swaptions or caps in its own currency, ${names.currency}. Add some, or the option rateVol.`,
      "market",
    );
  if (
    names.indices.every(({ currency }) =>
      fitted.some(({ subject }) => subject.kind === "rates" && subject.currency === currency),
    )
  )
    refuseIdle(chosen, ["rateVol"], "where every currency has its options");
  const model = hybridModel(quoted, factors, true, "market");
  const priced = all.filter(({ subject }) =>
    subject.kind === "rates" ? hasRates(subject.currency) : isModelled(factors, names.currency, subject),
  );
  const vols = priced.map((quote) => volInModel(model, quote));
  if (chosen.output === "fit") {
    const keys = {
      Name: priced.map(({ subject }) => subject.name),
      Option: priced.map(({ label }) => label),
      Expiry: priced.map(({ expiry }) => expiry),
    };
    return fitTable({ market: priced.map(({ vol }) => vol), model: vols }, keys);
  }
  const missed = missedQuotes(model, fitted);
  const absent = [
    ...new Set(names.indices.flatMap(({ currency }) => (hasRates(currency) ? [] : names.discountIndex(currency).name))),
    ...names.assets.flatMap((asset) =>
      isModelled(factors, names.currency, { ...asset, kind: "spot" }) ? [] : asset.name,
    ),
    ...names.priceIndices.map(({ name }) => name),
  ];
  const status = joinedStatus([
    missed.length > 0 ? `cannot reach ${missed.map(hybridQuoteName).join(", ")}: see output=fit` : "converged",
    absent.length > 0 ? `left out for want of options: ${absent.join(", ")}` : "converged",
  ]);
  return [["Status", status], ...hybridTable(quoted, factors)];
}

export const hybridCalibrate = defineFunction({
  name: "HYBRID.CALIBRATE",
  summary:
    "Fits Hull-White rates in each currency, and a lognormal volatility for each spot, to a market's at-the-money options.",
  details:
    "A `Status`, then `Name`, `Model`, `a`, `sigma` and `Until`, with a row for each expiry of each factor. `XVA.EXPOSURE`, " +
    "`XVA.CVA` and `HYBRID.SIMULATE` take it as their `params`. See [the hybrid model](../hybrid.md).",
  arguments: { market: wholeMarket, options: options(calibrationFields) },
  example: [HYBRID_MARKET],
  heavy: true,
  formats: { sigma: "rate", Expiry: "number" },
  compute: ({ market, options: chosen }) => calibrateHybrid(market, chosen),
});
