import { choice, field, type Field, flag, optionalField } from "../../../cells/reader";
import { frequency } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import { type Strike, struck } from "../../../core/market/quoting/strike";
import { type Caplets, compile } from "../../../core/products/compile";
import { capCoupons, capParRate, capProduct } from "../../../core/products/kinds/cap";
import type { ConventionChoices } from "../../../core/time/conventions";
import type { When } from "../../../core/time/timeline";
import { conventionFields, dayCount, declareConventions, withConventions } from "../../shared/conventions";

export const capTypeField = field(
  choice(["cap", "floor"], { cap: ["call"], floor: ["put"] }),
  "cap",
  "A cap pays when the rate is above the strike, and a floor when it is below.",
  ["side"],
);

export const CAP_SIDES = { cap: 1, floor: -1 } as const;

export const CAP_TERMS =
  "It starts at spot. On a term rate it leaves out its first period, and each rate is fixed as its period starts. On an " +
  "overnight rate it is quarterly and has its first period, and each rate compounds to its period's end.";

/** Left out, it is undefined: the default is a term rate's alone. */
export const firstPeriodField: Field<boolean | undefined> = {
  ...field(
    flag,
    false,
    "Whether to include the first period. A cap on an overnight rate includes it unless told not to.",
  ),
  absent: undefined,
};

/** A cap has one leg, so `frequency` and `dayCount` are those of the floating rate. */
export const capConventionFields = {
  ...conventionFields,
  frequency: optionalField(
    frequency,
    "How often the rate is fixed and paid. As the floating leg by default, but quarterly for an overnight rate.",
  ),
  dayCount: optionalField(dayCount, "The day count of the rate. As the floating leg by default."),
};

/** The `curve` argument with a cap's options laid over the conventions of its floating leg. */
export function capMarketFor(curve: Market, options: ConventionChoices): Market {
  const either = <T>(name: string, plain: T | undefined, floating: T | undefined): T | undefined => {
    if (plain === undefined || floating === undefined || plain === floating) return plain ?? floating;
    throw new BadInput("is given twice, as a cap has only a floating leg. Keep one.", name);
  };
  const market = at("options", () =>
    withConventions(curve, {
      ...options,
      floatFrequency: either("frequency", options.frequency, options.floatFrequency),
      floatDayCount: either("dayCount", options.dayCount, options.floatDayCount),
    }),
  );
  declareConventions(market.timeline);
  return market;
}

/** The cap of a formula, which starts at spot and so has only caplets. */
export function resolveCap(
  { curves, timeline }: Market,
  maturity: When,
  strike: Strike,
  { type, firstPeriod }: { readonly type: "cap" | "floor"; readonly firstPeriod?: boolean },
): Caplets {
  const coupons = capCoupons(timeline, maturity, { firstPeriod }, "maturity");
  const rate = struck(strike, () => capParRate(curves, coupons));
  return compile(capProduct(coupons, rate, CAP_SIDES[type])).options[0] as Caplets;
}
