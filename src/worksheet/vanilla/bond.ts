import { each, options, refuseIdle, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { rate } from "../../cells/quantities";
import { choice, field, optionalField, text } from "../../cells/reader";
import { time } from "../../cells/times";
import { valueOfParts } from "../../core/book/holdings";
import { at, BadInput } from "../../core/errors";
import { singleCurve } from "../../core/market/curves/curve";
import { ForwardCurve } from "../../core/market/curves/smooth-curve";
import type { Market } from "../../core/market/market";
import { MARKET_INDEX, curvesOn } from "../../core/market/market-data";
import { atYield, compoundingPeriod, dirtyPrice, spreadOf } from "../../core/market/underlyings/bond";
import { knownFlow } from "../../core/market/underlyings/cash-flows";
import { compile } from "../../core/products/compile";
import type { DiscountTerms } from "../../core/products/features";
import { withRecovery, assetSwapSpread } from "../../core/products/kinds/bond";
import { discountedOn } from "../../core/products/placement";
import { BOND_MARKET_NAMES, type BondMarket } from "../../core/time/conventions";
import type { Timeline } from "../../core/time/timeline";
import { EXAMPLE_CURVE, notionalField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import type { compounding } from "../shared/conventions";
import { signedSpread } from "../shared/features";
import {
  bondFields,
  bondMarketFor,
  bondPrice,
  coupon,
  resolveBond,
  YIELD_FIGURES,
  yieldFields,
  yieldValuation,
} from "./readers/bond";
import { pricerOutput } from "./readers/greeks";
import { flowValuation, RATE_MOVES } from "./readers/swap";

const MATURITY = "The bond's last date, or years or a tenor from settlement.";
const COUPON = "The annual coupon rate, such as 0.04 or 4%. 0 gives a zero-coupon bond.";

const priceOutput = pricerOutput(
  { dirty: 1, accrued: 1, ...YIELD_FIGURES, ...RATE_MOVES },
  "The price is clean. Delta and gamma are per basis point on every zero rate. Theta is the dirty price's, per day.",
);

function idleCompounding(hasSpread: boolean): BadInput {
  const remedy = hasSpread ? "The Z-spread is continuous, unless spreadCompounding says otherwise." : "Leave it out.";
  return new BadInput(`is that of the yield, which this output does not use. ${remedy}`, "options", "compounding");
}

/** The dirty price of a bond that pays while its issuer survives, and recovers part of its principal on default. */
function riskyPrice(market: Market, bond: ReturnType<typeof resolveBond>, terms: DiscountTerms): number {
  const index = market.part?.(MARKET_INDEX);
  if (!index)
    throw new BadInput(
      "needs its cds quotes. Give a market as the curve, or use the option spread.",
      "options",
      "issuer",
    );
  const on = at("options", () => discountedOn(market, index, terms));
  const { options } = compile({ protections: withRecovery(bond.product, on).protections });
  const part = { on, product: bond.product, flows: bond.flows, indexed: [], options };
  return (
    valueOfParts({ market, currency: on.currency }, [part]) / curvesOn(market, on).discount.discount(bond.settlement)
  );
}

const price = defineFunction({
  name: "BOND.PRICE",
  summary: "The clean price of a fixed-rate bond per unit of principal, on a curve or at a yield.",
  details:
    "The price is for settlement, by default at spot. `duration` is Macaulay's; `modifiedDuration` and `convexity` " +
    "are relative derivatives of the dirty price in the yield. `notional` scales none of those, nor the yield.",
  arguments: {
    curve: curveArgument,
    maturity: each(time, MATURITY),
    coupon: each(coupon, COUPON),
    options: options({
      output: priceOutput.field,
      notional: notionalField,
      spread: optionalField(signedSpread, "Added to every continuous zero rate: the Z-spread.", [
        "Z-spread",
        "credit spread",
      ]),
      spreadCompounding: optionalField(
        yieldFields.compounding.reader as typeof compounding,
        "How the rates that the spread is added to compound. By default, continuously.",
      ),
      issuer: optionalField(
        text,
        "A name with cds quotes in the market. The bond pays while it survives, and recovers on its principal.",
      ),
      yield: optionalField(rate, "Prices at this yield, in place of the curve's rates.", ["YTM"]),
      ...yieldFields,
    }),
  },
  example: [EXAMPLE_CURVE, "7Y6M", 0.04],
  compute({ curve, maturity, coupon, options }) {
    const market = bondMarketFor(curve, options);
    const { curves, timeline } = market;
    const { output, notional, yield: quoted, compounding, issuer, spreadCompounding } = options;
    if (quoted !== undefined && (options.spread ?? issuer) !== undefined)
      throw new BadInput(
        `yield and ${issuer === undefined ? "spread" : "issuer"} each settle the price. Keep one.`,
        "options",
      );
    if (options.spread === undefined || issuer !== undefined)
      refuseIdle(options, ["spreadCompounding"], "without a spread, or beside an issuer");
    if (compounding && quoted === undefined && output !== "all" && !(output in YIELD_FIGURES))
      throw idleCompounding(options.spread !== undefined);

    return priceOutput.spill([maturity, coupon], { output }, (end, couponRate) => {
      const bond = resolveBond(timeline, end, couponRate, options);
      const period = compoundingPeriod(bond, compounding);
      const dirty =
        quoted !== undefined
          ? at("options", () => at("yield", () => atYield(bond, quoted, period).dirty))
          : issuer !== undefined
            ? riskyPrice(market, bond, { ...options, creditSpread: options.spread })
            : dirtyPrice(curves.discount, bond, options.spread, spreadCompounding);
      const risk = (name: keyof typeof RATE_MOVES) => (): number => {
        const spread =
          (quoted ?? issuer ?? spreadCompounding) === undefined
            ? options.spread
            : at("options", () => spreadOf(curves.discount, bond, dirty));
        // Theta is the dirty price's: the clean one also loses the coupon that accrues.
        const flows = bond.flows.map(({ payment, known }) => knownFlow(payment - bond.settlement, known));
        const atSettlement = singleCurve(new ForwardCurve(curves.discount, bond.settlement, spread));
        return notional * flowValuation(atSettlement, flows)[name]();
      };
      return {
        price: () => notional * (dirty - bond.accrued),
        dirty: () => notional * dirty,
        accrued: () => notional * bond.accrued,
        ...yieldValuation(bond, dirty, period, "maturity"),
        delta: risk("delta"),
        gamma: risk("gamma"),
        theta: risk("theta"),
      };
    });
  },
});

const bondYield = defineFunction({
  name: "BOND.YIELD",
  summary:
    "The yield to maturity of a fixed-rate bond at a clean price. Or its duration, convexity, Z-spread or asset-swap spread.",
  details:
    "The curve gives the valuation date and the conventions. Its rates matter only to `output=spread`, which is what " +
    "must be added to every zero rate to give the price, and to `output=assetSwap`, the spread of a par asset swap over the " +
    "curve's floating rate. The Z-spread is continuous unless `compounding` says otherwise.",
  arguments: {
    curve: curveArgument,
    maturity: each(time, MATURITY),
    coupon: each(coupon, COUPON),
    price: each(
      bondPrice,
      "The price per unit of principal, such as 0.985 or 98.5%, or in 32nds per 100, such as 98-16+.",
    ),
    options: options({
      output: field(
        choice(["yield", "duration", "modifiedDuration", "convexity", "spread", "assetSwap"], {
          spread: ["Z-spread"],
          assetSwap: ["ASW", "asset swap spread"],
        }),
        "yield",
        "What to return. The duration is Macaulay's.",
      ),
      quote: field(choice(["clean", "dirty"]), "clean", "Whether the price leaves out accrued interest."),
      ...yieldFields,
    }),
  },
  example: [EXAMPLE_CURVE, "7Y6M", 0.04, "103.25%"],
  compute({ curve, maturity, coupon, price, options }) {
    const { curves, timeline } = bondMarketFor(curve, options);
    const { output, compounding } = options;
    if (output === "assetSwap") refuseIdle(options, ["compounding", "notionals"], "to an asset swap at par");
    const isOfBonds = BOND_MARKET_NAMES.includes(options.convention as BondMarket);
    const floating = (): Timeline =>
      bondMarketFor(curve, {
        ...options,
        convention: isOfBonds ? undefined : options.convention,
        paymentLag: undefined,
      }).timeline;
    return broadcast([maturity, coupon, price], (end, couponRate, quoted) => {
      const bond = resolveBond(timeline, end, couponRate, options);
      const dirty = options.quote === "dirty" ? quoted : quoted + bond.accrued;
      if (output === "spread") return at("price", () => spreadOf(curves.discount, bond, dirty, compounding));
      if (output === "assetSwap") return assetSwapSpread(curves, floating(), bond, dirty);
      return yieldValuation(bond, dirty, compoundingPeriod(bond, compounding), "price")[output]();
    });
  },
});

const cashFlows = defineFunction({
  name: "BOND.CASHFLOWS",
  summary: "The payments that the buyer of a fixed-rate bond gets, with their values at settlement.",
  details:
    "Returns Total (the dirty price) and Accrued, then Payment, Amount, Discount, PV. The last amount includes the " +
    "principal. Dates are serials, or years on an undated curve.",
  arguments: {
    curve: curveArgument,
    maturity: value(time, MATURITY),
    coupon: value(coupon, COUPON),
    options: options({ notional: notionalField, ...bondFields }),
  },
  example: [EXAMPLE_CURVE, "2Y6M", 0.04, "notional=100"],
  compute({ curve, maturity, coupon, options }) {
    const { curves, timeline } = bondMarketFor(curve, options);
    const bond = resolveBond(timeline, maturity, coupon, options);
    const rows = bond.flows.map(({ payment, known }, i) => {
      const discount = curves.discount.discount(payment) / curves.discount.discount(bond.settlement);
      return [bond.paymentPoints[i], options.notional * known, discount, options.notional * known * discount];
    });
    return [
      ["Total", options.notional * dirtyPrice(curves.discount, bond)],
      ["Accrued", options.notional * bond.accrued],
      ["Payment", "Amount", "Discount", "PV"],
      ...rows,
    ];
  },
});

export const bondFunctions = [price, bondYield, cashFlows];
