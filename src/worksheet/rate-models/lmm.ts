import { each, options, type Range } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import type { Grid, Results } from "../../cells/cell";
import { choice, field } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput, NoSolution } from "../../core/errors";
import { asPercent } from "../../core/format";
import type { Market } from "../../core/market/market";
import { type Optionlet, volOfTimeValue } from "../../core/market/quoting/implied";
import { checkAboveShift, optionGreeks, type Quoting } from "../../core/market/quoting/option";
import { type Side, type Strike, strikeRate } from "../../core/market/quoting/strike";
import { swaptionOn, swaptionOptionlet } from "../../core/market/underlyings/swaption";
import type { OptionTrade } from "../../core/models/lmm/approximation";
import type { MarketModel } from "../../core/models/lmm/model";
import type { Estimate } from "../../core/models/lmm/monte-carlo";
import type { Bump } from "../../core/models/rate-model";
import { optionStrip } from "../../core/products/compile";
import { capletOption } from "../../core/products/flow-options";
import { byBumping } from "../../core/sensitivity/model-risk";
import type { Task } from "../../core/task";
import type { When } from "../../core/time/timeline";
import { EXAMPLE_CURVE, marketFor, notionalField, SIDES, swaptionTerms, swapTypeField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { conventionFields } from "../shared/conventions";
import { strike } from "../shared/strike";
import {
  CAP_TERMS,
  capConventionFields,
  capMarketFor,
  capTypeField,
  firstPeriodField,
  resolveCap,
} from "../vanilla/readers/cap";
import { BASIS_POINT, BUMPS, POINT, pricerOutput } from "../vanilla/readers/greeks";
import { shiftField, volType } from "../vanilla/readers/volatility/quoting";
import { calibrateMarketModel } from "./lmm-calibrate";
import { forwardCorrelation } from "./lmm-correlation";
import { simulateFunction } from "./rate-simulation";
import { marketModelParams } from "./readers/lmm";
import { estimates, type MethodChoices, methodFields, refuseUnused, tradesOf } from "./readers/lmm-methods";

const LMM_TITLE = "the LIBOR market model";
const LMM_EXAMPLE: Grid = [
  ["Model", "LMM"],
  ["sigma", 0.16],
  ["lambda", 0.02],
  ["beta", 0.1],
  ["Shift", 0.02],
];
const SEE = "See [The LIBOR market model](../market-model.md).";

const UNITS =
  "Delta is per basis point of all zero rates, and vega per point of every forward's lognormal volatility, before its scale. " +
  `stdError is for montecarlo. ${BUMPS}`;
const MOVES = { delta: BASIS_POINT, vega: POINT };
const formulaOutput = pricerOutput(MOVES, UNITS);
const simulatedOutput = pricerOutput({ stdError: 1, ...MOVES }, UNITS);
const pricerFields = { notional: notionalField, output: simulatedOutput.field, ...methodFields("montecarlo") };

function* spillPrices<const Values extends readonly (When | Strike)[]>(
  model: MarketModel,
  ranges: { readonly [K in keyof Values]: Range<Values[K]> },
  chosen: MethodChoices & { readonly output: typeof simulatedOutput.field.absent; readonly notional: number },
  tradeOf: (...values: Values) => OptionTrade,
): Task<Results> {
  refuseUnused(chosen);
  const trades = yield* tradesOf<Values, OptionTrade>(ranges, tradeOf);
  const known = new Map<string, Estimate[]>();
  function* under(bump: Bump): Task<Estimate[]> {
    const key = JSON.stringify(bump);
    if (!known.has(key))
      known.set(
        key,
        yield* estimates(
          at("params", () => model.bumped(bump)),
          trades,
          chosen,
        ),
      );
    return known.get(key)!;
  }
  if (chosen.output === "price" || chosen.output === "stdError" || chosen.output === "all") yield* under({});
  let next = 0;
  const output = chosen.method === "montecarlo" ? simulatedOutput : formulaOutput;
  return yield* output.spill<Values>(ranges, chosen, (...values) => {
    // A cell that gave no trade is refused again, and takes no place.
    tradeOf(...values);
    const place = next++;
    return {
      ...byBumping(
        (bump) => bump,
        function* (bump) {
          return (yield* under(bump))[place].price;
        },
      ),
      *stdError() {
        return Math.sign(chosen.notional) * (yield* under({}))[place].standardError;
      },
    };
  });
}

const swaptionArguments = {
  curve: curveArgument,
  params: marketModelParams,
  ...swaptionTerms,
};

/** Without a side, the one that is out of the money. */
function swaptionTrade(market: Market, expiry: When, tenor: When, level: Strike, side?: Side): OptionTrade & Optionlet {
  const swaption = swaptionOn(market.timeline, expiry, tenor);
  const optionlet = swaptionOptionlet(market.curves, swaption);
  const rate = strikeRate(level, optionlet.forward);
  return {
    ...optionlet,
    rates: [
      {
        key: `${swaption.expiry} ${swaption.legs.fixed.ends.join()}`,
        optionAt: (curves, strike, side) => optionStrip({ rights: [{ swaption, strike, side }] })(curves)[0],
      },
    ],
    strike: rate,
    side: side ?? (rate >= optionlet.forward ? 1 : -1),
  };
}

const SIMULATED = `All the cells of a result are priced on one set of paths. \`output=all\` shows the \`Std error\`. ${SEE}`;

const swaption = defineFunction({
  name: "LMM.SWAPTION",
  summary: `The price of a European swaption in ${LMM_TITLE}, per unit of notional, by simulation or by formula.`,
  details: SIMULATED,
  arguments: {
    ...swaptionArguments,
    options: options({ type: swapTypeField, ...pricerFields, ...conventionFields }),
  },
  example: [EXAMPLE_CURVE, LMM_EXAMPLE, "2Y", "5Y", "ATM", "receiver; paths=2000; output=all"],
  heavy: true,
  compute({ curve, params, expiry, tenor, strike, options }) {
    const market = marketFor(curve, options);
    return spillPrices<[When, When, Strike]>(params(market), [expiry, tenor, strike], options, (...terms) =>
      swaptionTrade(market, ...terms, SIDES[options.type]),
    );
  },
});

const cap = defineFunction({
  name: "LMM.CAP",
  summary: `The price of a cap or a floor in ${LMM_TITLE}, per unit of notional, by simulation or by formula.`,
  details: `${CAP_TERMS} ${SIMULATED}`,
  arguments: {
    curve: curveArgument,
    params: marketModelParams,
    maturity: each(time, "The length of the cap, or its last date."),
    strike: each(strike, "The strike rate, ATM, or an offset such as ATM+25bp."),
    options: options({ type: capTypeField, firstPeriod: firstPeriodField, ...pricerFields, ...capConventionFields }),
  },
  example: [EXAMPLE_CURVE, LMM_EXAMPLE, "5Y", 0.03, "paths=2000"],
  heavy: true,
  compute({ curve, params, maturity, strike, options }) {
    const market = capMarketFor(curve, options);
    return spillPrices<[When, Strike]>(params(market), [maturity, strike], options, (length, level) => {
      const { periods, strike: rate, side } = resolveCap(market, length, level, options);
      return {
        rates: periods.map((period) => ({
          key: `${period.fixing} ${period.start} ${period.end} ${period.accrual}`,
          optionAt: (curves, ...terms) => capletOption(curves, period, ...terms),
        })),
        strike: rate,
        side,
      };
    });
  },
});

/** The volatility of an out-of-the-money price, and its standard error. */
function impliedBy(
  quoting: Quoting,
  trade: OptionTrade & Optionlet,
  { price, standardError }: Estimate,
  isStill: boolean,
): Record<"vol" | "stdError", number> {
  const { forward, strike, expiry, annuity } = trade;
  const vol = volOfTimeValue(quoting, forward, strike, expiry, price / annuity);
  if (Number.isNaN(vol))
    throw new NoSolution("no lognormal volatility gives so high a price. Use a larger shift, or model=normal.");
  if (vol === 0 && !isStill)
    throw new NoSolution(
      `${asPercent(strike)} is so far from the money that the model or its paths give it no time value. Move it closer.`,
      "strike",
    );
  return { vol, stdError: vol === 0 ? 0 : standardError / (annuity * optionGreeks(quoting, { ...trade, vol }).vega) };
}

const swaptionVol = defineFunction({
  name: "LMM.SWAPTIONVOL",
  summary: `The implied volatility of a European swaption in ${LMM_TITLE}, by either approximation or by simulation.`,
  details: `Expiries down and tenors across give a grid. ${SEE}`,
  arguments: {
    ...swaptionArguments,
    options: options({
      model: field(volType, "normal", "The type of volatility to return.", ["vol type"]),
      shift: { ...shiftField, help: "The shift of a lognormal volatility. 0 by default, whatever the model's is." },
      output: field(choice(["vol", "stdError"]), "vol", "The volatility, or with montecarlo its standard error."),
      ...methodFields("convexity"),
      ...conventionFields,
    }),
  },
  example: [EXAMPLE_CURVE, LMM_EXAMPLE, [["1Y"], ["5Y"]], [["2Y", "10Y"]], "ATM"],
  heavy: true,
  *compute({ curve, params, expiry, tenor, strike, options }) {
    refuseUnused(options);
    if (options.model === "normal" && options.shift !== undefined)
      throw new BadInput("means nothing to a normal volatility. Add model=lognormal.", "options", "shift");
    const quoting = { type: options.model, shift: options.shift ?? 0 };
    const market = marketFor(curve, options);
    const model = params(market);
    const ranges = [expiry, tenor, strike] as const;
    const tradeOf = (expires: When, length: When, level: Strike): OptionTrade & Optionlet => {
      const trade = swaptionTrade(market, expires, length, level);
      if (trade.expiry === 0) throw new BadInput("is today, so there is no volatility. Enter a later time.", "expiry");
      if (quoting.type === "lognormal") checkAboveShift(trade.forward, trade.strike, quoting.shift);
      return trade;
    };
    const prices = yield* estimates(model, yield* tradesOf(ranges, tradeOf), options);
    const isStill = model.vols.every((vol) => vol === 0);
    let next = 0;
    return yield* broadcast(
      ranges,
      (...terms) => impliedBy(quoting, tradeOf(...terms), prices[next++], isStill)[options.output],
    );
  },
});

export const lmmFunctions = [
  calibrateMarketModel,
  swaptionVol,
  swaption,
  cap,
  simulateFunction({ prefix: "LMM", title: LMM_TITLE, params: marketModelParams, exampleParams: LMM_EXAMPLE }),
  forwardCorrelation,
];
