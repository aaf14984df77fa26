import { type Argument, each, options, value } from "../../cells/arguments";
import type { OptionValues } from "../../cells/audit";
import { GUARDS } from "../../cells/limits";
import type { Fields } from "../../cells/reader";
import { time } from "../../cells/times";
import { at } from "../../core/errors";
import type { Market } from "../../core/market/market";
import { SwapLegs } from "../../core/market/underlyings/swap-rate";
import { swaptionOn } from "../../core/market/underlyings/swaption";
import type { RateModel } from "../../core/models/rate-model";
import { bermudan, type CallableSwap, cancellable } from "../../core/products/callable";
import { type BermudanSwaption, compile } from "../../core/products/compile";
import { byBumping, type ModelUnder } from "../../core/sensitivity/model-risk";
import { rollingFrom } from "../../core/time/timeline";
import { EXAMPLE_CURVE, marketFor, notionalField, SIDES, swapTypeField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { startTime } from "../curves/readers/futures-quotes";
import { defineFunction, type WorksheetFunction } from "../define";
import { conventionFields } from "../shared/conventions";
import { currencyFields, tradeMarket } from "../shared/features";
import { strike } from "../shared/strike";
import { callableFields, callableSwap, futureStart } from "./readers/callable";
import { engineChoice, type RateFamily } from "./readers/methods";

/** The `params` of a callable product. The model may depend on the trade, as one that is calibrated to it does. */
export interface CallableParams<Model> {
  readonly argument: Argument<(market: Market, swap: CallableSwap, options: OptionValues) => ModelUnder<Model>>;
  /** Options that the argument reads. */
  readonly fields: Fields;
}

/** The family's own parameters, whatever the trade. */
export function givenParams<Model extends RateModel>({ params, bumped }: RateFamily<Model>): CallableParams<Model> {
  return {
    argument: {
      help: params.help,
      kind: params.kind,
      read(grid, name) {
        const modelOn = params.read(grid, name);
        return (market) => {
          const model = modelOn(market);
          return (bump) => bumped(model, bump);
        };
      },
    },
    fields: {},
  };
}

/** BERMUDAN and CANCELLABLE. */
export function callableFunctions<Model extends RateModel>(
  family: RateFamily<Model>,
  params = givenParams(family),
): WorksheetFunction[] {
  const { prefix, title, exampleParams, output } = family;
  const method = engineChoice(family.methods);
  const strikes = each(strike, "The fixed rate, ATM (the whole swap's par rate), or an offset such as ATM+25bp.");
  const callableOptions = options({
    type: swapTypeField,
    notional: notionalField,
    ...callableFields,
    ...currencyFields,
    output: output.field,
    ...method.fields,
    ...params.fields,
    ...conventionFields,
  });

  const bermudanSwaption = defineFunction({
    name: `${prefix}.BERMUDAN`,
    summary: `The price of a Bermudan swaption in ${title}, per unit of notional.`,
    details:
      "The holder may enter the rest of the swap at the expiry, and as each later fixed period is fixed: the spot lag " +
      "before it starts.",
    arguments: {
      curve: curveArgument,
      params: params.argument,
      expiry: value(time, "The first exercise date: years or a tenor from the valuation date, or a date."),
      tenor: value(time, "The length of the swap, which starts at spot from the expiry. Or its last date."),
      strike: strikes,
      options: callableOptions,
    },
    example: [EXAMPLE_CURVE, exampleParams, "2Y", "5Y", "ATM", "receiver"],
    heavy: true,
    compute({ curve, params, expiry, tenor, strike, options }) {
      const market = tradeMarket(curve, options, (own) => marketFor(own, options));
      const engine = method.chosen(options);
      const first = swaptionOn(market.timeline, expiry, tenor);
      const swapAt = callableSwap(market, first.legs, SIDES[options.type], options, first.expiry);
      return output.spill([strike], { ...options, limit: GUARDS.latticePrices }, (level) => {
        const [{ swap }] = compile({ rights: [swapAt(level)] }).options as BermudanSwaption[];
        return byBumping(params(market, swap, options), (model) => engine(model, bermudan(model.curves, swap)));
      });
    },
  });

  const cancellableSwap = defineFunction({
    name: `${prefix}.CANCELLABLE`,
    summary: `The value in ${title} of a swap that its holder may cancel, per unit of notional.`,
    details:
      "The holder may cancel the rest as each fixed period is fixed, the first included. It is worth the swap plus " +
      "the Bermudan swaption on the other side. If the counterparty has the right, price their side with a negative " +
      "`notional`.",
    arguments: {
      curve: curveArgument,
      params: params.argument,
      start: value(startTime, "When the swap starts: years or a tenor from spot, or a date."),
      tenor: value(time, "The length of the swap, or its last date."),
      strike: strikes,
      options: callableOptions,
    },
    example: [EXAMPLE_CURVE, exampleParams, "1Y", "5Y", 0.03],
    heavy: true,
    compute({ curve, params, start, tenor, strike, options }) {
      const market = tradeMarket(curve, options, (own) => marketFor(own, options));
      const engine = method.chosen(options);
      const from = futureStart(market.timeline, start);
      const legs = at("tenor", () => new SwapLegs(rollingFrom(market.timeline, start, tenor), from, tenor));
      const swapAt = callableSwap(market, legs, SIDES[options.type], options);
      return output.spill([strike], { ...options, limit: GUARDS.latticePrices }, (level) => {
        const [{ swap }] = compile({ rights: [swapAt(level)] }).options as BermudanSwaption[];
        return byBumping(params(market, swap, options), (model) => engine(model, cancellable(model.curves, swap)));
      });
    },
  });

  return [bermudanSwaption, cancellableSwap];
}
