import { each, options, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { anyNumber, quantity } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { noteMethod, resolved } from "../../core/audit";
import { at, BadInput, NoSolution } from "../../core/errors";
import { asBasisPoints, figure } from "../../core/format";
import { cdsLegs, maturityOf, parSpread } from "../../core/market/credit/cds";
import { forwardSchedule } from "../../core/market/credit/contract";
import { HazardBootstrap } from "../../core/market/credit/hazard-bootstrap";
import { type ForwardCds, HIGHEST_DEVIATION, SpreadOptions } from "../../core/market/credit/spread-option";
import type { LogLinearCurve } from "../../core/market/curves/log-linear";
import type { Market } from "../../core/market/market";
import { type Strike, strikeRate } from "../../core/market/quoting/strike";
import { CENTRAL_SLOPE, CURVATURE, type Difference, differenced, ONE_SIDED_SLOPE } from "../../core/math/differences";
import { solveRising } from "../../core/math/roots";
import { runToEnd } from "../../core/task";
import type { When } from "../../core/time/timeline";
import { EXAMPLE_CURVE, notionalField, SIDES } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { strike } from "../shared/strike";
import { LOGNORMAL_MOVES, pricerOutput } from "../vanilla/readers/greeks";
import { MARKET_VOLS } from "../vanilla/readers/volatility/quoting";
import { EXAMPLE_CREDIT, riskPillars } from "./cds-value";
import { cdsFields, COUPON } from "./readers/credit-terms";
import { type CreditInput, creditOrIssuer } from "./readers/issuer";

/** Of the forward spread, and of the volatility: the steps of the differences. */
const SPREAD_STEP = 2e-4;
const VOL_STEP = 1e-4;
/** A price this near the intrinsic value, relatively, is that value but for rounding. */
const ROUNDING = 1e-12;

const optionArguments = {
  curve: curveArgument,
  credit: creditOrIssuer,
  expiry: each(time, "When the option expires and its CDS starts: years, a tenor or a date."),
  maturity: value(time, "When that CDS ends, counted from today. On a dated curve, 5Y is today's standard contract."),
  strike: each(strike, "The spread, ATM, or an offset from the forward such as ATM+25bp."),
};

const optionFields = {
  type: field(
    choice(["payer", "receiver"], { payer: ["pay"], receiver: ["receive", "rec"] }),
    "payer",
    "The right to buy protection, or to sell it.",
  ),
  underlying: field(
    choice(["name", "index"], { name: ["single name"] }),
    "name",
    "A default before expiry cancels an option on a name. On an index its loss is paid on exercise.",
  ),
  coupon: optionalField(
    quantity(COUPON),
    "The contract's fixed coupon, if exercise is at the upfront of the strike (Pedersen's model).",
    ["running"],
  ),
  notional: notionalField,
  ...cdsFields,
};

/** One option, per unit of notional. */
interface OptionTrade {
  readonly options: SpreadOptions;
  readonly expiry: number;
  valueAt(vol: number, options?: SpreadOptions): number;
  /** The options, and today's CDS of the same maturity struck at par, once every par spread has risen by `shift`. */
  widened(shift: number): { options: SpreadOptions; cds: number };
}

function tradesOf(
  curve: Market,
  credit: CreditInput,
  maturity: When,
  choices: ValuesOf<typeof optionFields>,
): { factor: number; tradeAt: (expiry: When, strike: Strike) => OptionTrade } {
  const { context, creditFor } = credit(curve, choices);
  const { discount, timeline } = context;
  const spot = at("maturity", () => context.contractTo(maturity));
  const name = creditFor(spot);
  const { survival, recovery } = name;
  const { coupon } = choices;
  noteMethod(coupon === undefined ? "Black's formula on the forward spread" : "Pedersen's model, by quadrature");

  const spreadTo = (schedule: typeof spot.schedule): number =>
    parSpread(cdsLegs(discount, schedule, survival, recovery));
  function widen(shift: number): LogLinearCurve {
    const schedules = riskPillars(context, name, maturityOf(spot.schedule));
    const pillars = schedules.map((schedule) => ({ label: `${figure(maturityOf(schedule))}Y`, schedule }));
    const spreads = schedules.map((schedule) => spreadTo(schedule) + shift);
    return at("credit", () => new HazardBootstrap(discount, pillars).fit(spreads, recovery));
  }

  function tradeAt(when: When, given: Strike): OptionTrade {
    const start = at("expiry", () => timeline.fromToday(when));
    const expiry = timeline.timeOf(start);
    const schedule = at("expiry", () => forwardSchedule(timeline, start, spot.schedule, choices));
    const cds: ForwardCds = {
      discount,
      schedule,
      expiry,
      survival,
      recovery,
      isIndex: choices.underlying === "index",
      coupon,
    };
    const options = new SpreadOptions(cds);
    const level = strikeRate(given, resolved("Forward spread", options.forward));
    if (level < 0) throw new BadInput(`${asBasisPoints(level)} is below 0. Enter a spread of 0 or more.`, "strike");
    return {
      options,
      expiry,
      valueAt: (vol, own = options) => own.value(level, vol * Math.sqrt(expiry), SIDES[choices.type]),
      widened(shift) {
        const wider = widen(shift);
        const { protection, annuity } = cdsLegs(discount, spot.schedule, wider, recovery);
        return {
          options: new SpreadOptions({ ...cds, survival: wider }),
          cds: protection - spreadTo(spot.schedule) * annuity,
        };
      },
    };
  }
  return { factor: creditFor.factor, tradeAt };
}

const output = pricerOutput(
  { ...LOGNORMAL_MOVES, hedge: 1, forward: 1, annuity: 1, frontEnd: 1 },
  "Delta and gamma are per basis point on all par spreads, vega per point, and theta per day with the forward held. " +
    "details has the hedge, the forward, its annuity and the loss before expiry.",
  { unscaled: ["forward"], details: ["hedge", "forward", "annuity", "frontEnd"] },
);

export const cdsOption = defineFunction({
  name: "CDS.OPTION",
  summary: "The value of an option to buy or sell protection on a name or an index, with a lognormal spread.",
  details:
    "On a name it is A·Black(F, K), where A is today's value of the forward annuity. On an index the loss before " +
    "expiry, `frontEnd`, is paid on exercise and so raises F. With `coupon` the strike becomes an upfront on its own " +
    "flat hazard rate. `hedge` is the notional of today's CDS of the same maturity to sell, at par, that cancels the " +
    "delta. See [Options](../cds.md#options).",
  arguments: {
    ...optionArguments,
    vol: each(MARKET_VOLS.lognormal, "The lognormal volatility of the spread, such as 0.5 or 50%."),
    options: options({ output: output.field, ...optionFields }),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_CREDIT, "6M", "5Y", "100bp", 0.5, "notional=1e7; output=all"],
  compute({ curve, credit, expiry, maturity, strike, vol, options }) {
    const { factor, tradeAt } = tradesOf(curve, credit, maturity, options);
    const notional = options.notional * factor;
    return output.spill([expiry, strike, vol], { output: options.output, notional }, (when, level, sigma) => {
      const trade = tradeAt(when, level);
      const { forward, annuity, frontEnd } = trade.options;
      const bySpreads = (difference: Difference): Float64Array =>
        runToEnd(
          differenced(difference, SPREAD_STEP * Math.max(forward, 1e-4), (shift) => {
            const { options, cds } = trade.widened(shift);
            return [trade.valueAt(sigma, options), cds];
          }),
        );
      const byVol = sigma > VOL_STEP ? CENTRAL_SLOPE : ONE_SIDED_SLOPE;
      const vega = (): number => runToEnd(differenced(byVol, VOL_STEP, (move) => [trade.valueAt(sigma + move)]))[0];
      return {
        price: () => trade.valueAt(sigma),
        delta: () => bySpreads(CENTRAL_SLOPE)[0],
        gamma: () => bySpreads(CURVATURE)[0],
        vega,
        theta: () => (trade.expiry > 0 ? (-vega() * sigma) / (2 * trade.expiry) : 0),
        hedge: () => bySpreads(CENTRAL_SLOPE).reduce((delta, cds) => delta / cds) / factor,
        forward: () => forward,
        annuity: () => annuity,
        frontEnd: () => frontEnd,
      };
    });
  },
});

function volOfPrice(trade: OptionTrade, price: number, notional: number): number {
  if (trade.expiry === 0)
    throw new NoSolution("does not depend on volatility, as the option expires today. Enter a later time.", "price");
  const target = price / notional;
  const intrinsic = trade.valueAt(0);
  if (Math.abs(target - intrinsic) <= ROUNDING * intrinsic) return 0;
  const highest = ((1 - ROUNDING) * HIGHEST_DEVIATION) / Math.sqrt(trade.expiry);
  const search = { guess: 0.5, step: 0.1, min: 0, max: highest, tolerance: 1e-14 };
  const vol = solveRising((trial) => trade.valueAt(trial) - target, search);
  if (vol !== undefined) return vol;
  const [least, most] = [intrinsic, trade.valueAt(highest)].map((bound) => figure(notional * bound));
  throw new NoSolution(
    `${figure(price)} is outside the range that a volatility can give, ${least} to ${most}. Check the price, the strike and the type.`,
    "price",
  );
}

export const cdsImpliedVol = defineFunction({
  name: "CDS.IMPLIEDVOL",
  summary: "The lognormal spread volatility at which CDS.OPTION gives a price.",
  details:
    "A price equal to intrinsic value gives 0. One that no volatility reaches gives #N/A, with the range that can be reached.",
  arguments: {
    ...optionArguments,
    price: each(anyNumber, "The option's value today: a share of the notional, or cash if notional is given."),
    options: options(optionFields),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_CREDIT, "6M", "5Y", "100bp", 0.0055],
  compute({ curve, credit, expiry, maturity, strike, price, options }) {
    const { factor, tradeAt } = tradesOf(curve, credit, maturity, options);
    return broadcast([expiry, strike, price], (when, level, paid) =>
      volOfPrice(tradeAt(when, level), paid, options.notional * factor),
    );
  },
});
