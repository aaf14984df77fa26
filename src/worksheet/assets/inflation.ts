import { each, options } from "../../cells/arguments";
import { quantity } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { LOGNORMAL } from "../../core/market/assets/asset";
import {
  indexGrowth,
  inflationCaplet,
  inflationCapletPrice,
  type InflationPeriod,
  parInflationRate,
  strikeGrowth,
} from "../../core/market/assets/inflation";
import { inflationAnchor } from "../../core/market/fitted-surfaces/moneyness";
import { optionGreeks } from "../../core/market/quoting/option";
import { type Strike, strikeRate } from "../../core/market/quoting/strike";
import type { When } from "../../core/time/timeline";
import { EXAMPLE_CURVE, notionalField, SIDES } from "../common";
import { defineFunction } from "../define";
import { yearsToGo } from "../vanilla/option";
import { BASIS_POINT, POINT, pricerOutput } from "../vanilla/readers/greeks";
import { realCurve } from "./inflation-curve";
import { strip } from "./inflation-strip";
import {
  annualEnds,
  inflationCurveArguments,
  type InflationMarket,
  inflationMarket,
  inflationStrike,
  inflationStrikes,
  type InflationTerm,
  inflationTerm,
} from "./readers/inflation";
import { marketVolArgument, type MarketVols, type VolPoint } from "./readers/vol";

const style = choice(["zero-coupon", "year-on-year"], { "zero-coupon": ["ZC", "zero"], "year-on-year": ["YoY"] });
const STYLE_HELP = "One payment of all the inflation up to maturity, or a payment each year of that year's.";

const contractFields = {
  notional: notionalField,
  strikeType: field(
    choice(["annual", "total"]),
    "annual",
    "Whether a zero-coupon strike k stands for (1 + k)^years, or for 1 + k.",
  ),
  indexRatio: optionalField(
    quantity({ noun: "a ratio of index levels", example: "1.035", min: 0.01, max: 1e6, bareAtMost: 50 }),
    "For a seasoned trade: today's index over that at the start of the current period.",
  ),
  elapsed: optionalField(yearsToGo, "For a seasoned trade: the time since then, over which the strike compounds too."),
};
type Contract = ValuesOf<typeof contractFields> & { readonly style: "zero-coupon" | "year-on-year" };

const terms = {
  ...inflationCurveArguments,
  maturity: each(time, "Years, a tenor from the valuation date, or a date."),
  strike: each(inflationStrike, "The annual rate of inflation; ATM, which is the swap's par rate; or ATM+50bp."),
};

function checkContract({ style, strikeType, indexRatio, elapsed }: Contract): void {
  if (style === "year-on-year" && strikeType === "total")
    throw new BadInput("can be total only for style=zero-coupon. Leave it out.", "options", "strikeType");
  if (elapsed && (indexRatio === undefined || strikeType === "total"))
    throw new BadInput("needs indexRatio and an annual strike. Add indexRatio, or leave it out.", "options", "elapsed");
  if (indexRatio !== undefined && elapsed === undefined && strikeType === "annual")
    throw new BadInput(
      "needs elapsed too, as the strike has compounded since. Add it, as in elapsed=9M.",
      "options",
      "indexRatio",
    );
}

interface Period extends InflationPeriod {
  readonly end: number;
}

function periodsTo(market: InflationMarket, ends: readonly InflationTerm[], contract?: Contract): Period[] {
  return ends.map(({ time: end, years }, i) => {
    const caplet = inflationCaplet(market, ends[i - 1]?.time ?? 0, end);
    if (i > 0 || !contract) return { ...caplet, end, years: years - (ends[i - 1]?.years ?? 0) };
    const { indexRatio = 1, elapsed = 0, strikeType } = contract;
    return {
      ...caplet,
      end,
      forward: indexRatio * caplet.forward,
      years: strikeType === "total" ? 1 : years + elapsed,
    };
  });
}

function resolve(
  market: InflationMarket,
  contract: Contract,
  when: When,
  strike: Strike,
): { term: InflationTerm; periods: Period[]; par: () => number; rate: number } {
  const term = at("maturity", () => inflationTerm(market.timeline, when));
  const periods = periodsTo(
    market,
    contract.style === "zero-coupon" ? [term] : annualEnds(market.timeline, term),
    contract,
  );
  const par = (): number => parInflationRate(periods);
  const rate = strike.fromForward ? strikeRate(strike, par()) : strike.rate;
  if (!(rate > -1)) throw new BadInput("is -100% or less, which no index can fall by. Enter a higher one.", "strike");
  return { term, periods, par, rate };
}

const sum = <T>(items: readonly T[], of: (item: T) => number): number =>
  items.reduce((total, item) => total + of(item), 0);

const DELTA = "Delta is per basis point of expected inflation: a parallel fall in real rates.";
const SWAP_OUTPUT = pricerOutput({ rate: 1, delta: BASIS_POINT }, `rate is the par rate. ${DELTA}`, {
  unscaled: ["rate"],
});
const CAP_OUTPUT = pricerOutput({ delta: BASIS_POINT, vega: POINT }, `${DELTA} Vega is per point.`);
const SEE = "See [Inflation](../inflation.md).";

const swap = defineFunction({
  name: "INFLATION.SWAP",
  summary:
    "The value or the par rate of an inflation swap, zero-coupon by default. The payer pays the fixed rate and receives inflation.",
  details: `For the breakeven rate, enter the strike ATM and \`output=rate\`. ${SEE}`,
  arguments: {
    ...terms,
    options: options({
      style: field(style, "zero-coupon", STYLE_HELP),
      type: field(choice(["payer", "receiver"]), "payer", "Whether the holder pays or receives the fixed rate.", [
        "side",
      ]),
      ...contractFields,
      output: SWAP_OUTPUT.field,
    }),
  },
  example: [EXAMPLE_CURVE, 0.006, "10Y", "2%", "notional=1e6"],
  compute({ curve, realCurve, maturity, strike, options }) {
    const market = inflationMarket(curve, realCurve);
    checkContract(options);
    const side = SIDES[options.type];
    return SWAP_OUTPUT.spill([maturity, strike], options, (when, given) => {
      const { periods, par, rate } = resolve(market, options, when, given);
      return {
        price: () => side * sum(periods, (period) => period.annuity * (period.forward - strikeGrowth(period, rate))),
        rate: par,
        delta: () => side * sum(periods, ({ annuity, forward, expiry }) => annuity * forward * expiry),
      };
    });
  },
});

function capletVol(market: InflationMarket, vols: MarketVols, { end, expiry, annuity }: Period, rate: number): number {
  const forward = indexGrowth(market, end - expiry, end) ** (expiry > 0 && expiry < 0.98 ? 1 / expiry : 1) - 1;
  const point: VolPoint = {
    time: end,
    place: (strike) => strike,
    anchor: (rule) => inflationAnchor(rule, forward, annuity, market.real.discount(end)),
  };
  return vols.at(point, rate);
}

/** Each period's volatility, with its slope in a parallel move of the quoted ones. */
function periodVols(
  market: InflationMarket,
  vols: MarketVols,
  contract: Contract,
  trade: ReturnType<typeof resolve>,
): { vol: number; slope: number }[] {
  const { term, periods } = trade;
  const rate = contract.strikeType === "total" ? (1 + trade.rate) ** (1 / term.years) - 1 : trade.rate;
  const own = (period: Period): number => capletVol(market, vols, period, rate);
  if (!vols.ofCaplets || contract.style === "year-on-year")
    return periods.map((period) => ({ vol: own(vols.ofCaplets ? period : periods[periods.length - 1]), slope: 1 }));
  // The years are independent, so their variances add up.
  const years = periodsTo(market, annualEnds(market.timeline, term));
  const vol = Math.sqrt(sum(years, (year) => year.expiry * own(year) ** 2) / term.time);
  return [{ vol, slope: sum(years, (year) => year.expiry * own(year)) / (term.time * vol) }];
}

const cap = defineFunction({
  name: "INFLATION.CAP",
  summary: "The value of an inflation cap or floor on a lognormal index, year-on-year by default, or zero-coupon.",
  details: `A year-on-year cap includes its first year. Volatilities by Expiry are caplets' own, and by Maturity one for the whole cap. ${SEE}`,
  arguments: {
    ...terms,
    vol: marketVolArgument(
      "The index's lognormal volatility, such as 1%; a grid or a list by Expiry or Maturity, and Strike; what INFLATION.STRIP spills",
    ),
    options: options({
      style: field(style, "year-on-year", STYLE_HELP),
      type: field(
        choice(["cap", "floor"]),
        "cap",
        "Whether it pays inflation above the strike, or the shortfall below it.",
        ["side"],
      ),
      ...contractFields,
      output: CAP_OUTPUT.field,
    }),
  },
  example: [EXAMPLE_CURVE, 0.006, "10Y", "3%", "1.1%", "notional=1e6"],
  compute({ curve, realCurve, maturity, strike, vol, options }) {
    const market = inflationMarket(curve, realCurve);
    checkContract(options);
    const side = options.type === "cap" ? 1 : -1;
    const vols = vol({
      kind: "inflation",
      today: market.today,
      terms: [curve, realCurve],
      strikes: inflationStrikes,
      locate(when, quoted) {
        if (quoted?.fromForward)
          throw new BadInput("has a strike that is ATM, which differs by style. Enter it as a rate.");
        return { time: inflationTerm(market.timeline, when).time, place: quoted?.rate ?? 0 };
      },
    });
    return CAP_OUTPUT.spill([maturity, strike], options, (when, given) => {
      const trade = resolve(market, options, when, given);
      const levels = periodVols(market, vols, options, trade);
      const caplets = trade.periods.map(
        (period, i) => ({ ...period, ...levels[i], strike: strikeGrowth(period, trade.rate), side }) as const,
      );
      return {
        price: () => sum(caplets, (one) => inflationCapletPrice(one, one.strike, one.vol, side)),
        delta: () => sum(caplets, (one) => one.annuity * optionGreeks(LOGNORMAL, one).delta * one.forward * one.expiry),
        vega: () => sum(caplets, (one) => one.annuity * optionGreeks(LOGNORMAL, one).vega * one.slope),
      };
    });
  },
});

export const inflationFunctions = [realCurve, swap, cap, strip];
