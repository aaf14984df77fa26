import { choice, field, type Field, flag, optionalField } from "../../../cells/reader";
import { frequency } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import { MARKET_INDEX } from "../../../core/market/market-data";
import { type Strike, struck } from "../../../core/market/quoting/strike";
import { type Caplets, compile, type Compiled } from "../../../core/products/compile";
import { type StepTerms, checkStrikes } from "../../../core/products/features";
import { capCoupons, capParRate, capProduct } from "../../../core/products/kinds/cap";
import type { OvernightTerms } from "../../../core/products/overnight";
import type { When } from "../../../core/time/timeline";
import { marketFor } from "../../common";
import { conventionFields, dayCount, type ConventionOptions } from "../../shared/conventions";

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
export function capMarketFor(curve: Market, options: ConventionOptions): Market {
  const either = <T>(name: string, plain: T | undefined, floating: T | undefined): T | undefined => {
    if (plain === undefined || floating === undefined || plain === floating) return plain ?? floating;
    throw new BadInput("is given twice, as a cap has only a floating leg. Keep one.", name);
  };
  const floating = at("options", () => ({
    floatFrequency: either("frequency", options.frequency, options.floatFrequency),
    floatDayCount: either("dayCount", options.dayCount, options.floatDayCount),
  }));
  return marketFor(curve, { ...options, ...floating });
}

/** The cap of a formula, which starts at spot. It is caplets, and the payoff of a first period that fixed today. */
export function compiledCap(
  market: Market,
  maturity: When,
  strike: Strike,
  terms: { readonly type: "cap" | "floor"; readonly firstPeriod?: boolean } & StepTerms & OvernightTerms,
): Compiled & { readonly options: readonly Caplets[] } {
  const leg = capCoupons(
    market.timeline,
    maturity,
    { ...terms, history: market.part?.(MARKET_INDEX)?.fixings },
    "maturity",
  );
  return at("options", () => {
    checkStrikes(terms, strike);
    const rate = struck(strike, () => capParRate(market.curves, leg, terms));
    return compile(capProduct(leg, rate, CAP_SIDES[terms.type], terms)) as ReturnType<typeof compiledCap>;
  });
}

/** The same for a cap with one strike and one notional, none of whose rates has fixed. */
export function resolveCap(
  market: Market,
  maturity: When,
  strike: Strike,
  { type, firstPeriod }: Parameters<typeof compiledCap>[3],
): Caplets {
  const { flows, options } = compiledCap(market, maturity, strike, { type, firstPeriod });
  if (flows.length === 0) return options[0];
  throw new BadInput("its rate fixed today, so it is no option. Leave it out.", "options", "firstPeriod");
}
