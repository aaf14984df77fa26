import { each, options, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { anyNumber } from "../../cells/quantities";
import { choice, field, type Reader } from "../../cells/reader";
import { time, yearsAhead } from "../../cells/times";
import { impliedVol } from "../../core/market/quoting/implied";
import { NORMAL, type Quoting } from "../../core/market/quoting/option";
import { notionalField } from "../common";
import { defineFunction } from "../define";
import { impliedFields, impliedQuoting, OPTION_OUTPUTS, valuationOf } from "./readers/volatility/pricing";
import { lognormalVol, shiftField } from "./readers/volatility/quoting";
import {
  forwardLevel,
  normalVolCell,
  normalVolOn,
  onForward,
  strikeCell,
  strikeOn,
} from "./readers/volatility/underlying";

/** A time that needs no curve. */
export const yearsToGo: Reader<number> = {
  accepts: "years or a tenor, such as 2.5 or 18M",
  read: (cell) => yearsAhead(time.read(cell)),
};

const SIDES = { call: 1, put: -1 } as const;

const terms = {
  forward: value(forwardLevel, "The forward rate or price."),
  strike: each(strikeCell, "The strike, ATM, or an offset such as ATM+25bp."),
  expiry: each(yearsToGo, "The time to expiry, in years or as a tenor."),
};

const tradeFields = {
  type: field(
    choice(["call", "put"], { call: ["payer", "cap"], put: ["receiver", "floor"] }),
    "call",
    "The right to buy, or to sell.",
    ["side"],
  ),
  notional: notionalField,
};

function valuation(quoting: Quoting, forward: number, type: "call" | "put") {
  return (strike: number, expiry: number, vol: number): ReturnType<typeof valuationOf> =>
    valuationOf(
      quoting,
      { options: [{ forward, expiry, annuity: 1 }], strike, side: SIDES[type], vols: [vol], quoting },
      (sum) => sum(),
    );
}

const DETAILS = "Multiply by a discount factor or an annuity for today's value. See [options](../options.md).";

const bach = defineFunction({
  name: "OPTION.BACH",
  summary: "The undiscounted value of a European option in the Bachelier (normal) model.",
  details: DETAILS,
  arguments: {
    ...terms,
    vol: each(normalVolCell, "The normal volatility, such as 0.0065 or 65bp. On a price it is in the price's units."),
    options: options({ ...tradeFields, output: OPTION_OUTPUTS.normal.field }),
  },
  example: [0.03, "ATM+25bp", "5Y", "65bp", "put"],
  compute: ({ forward, strike, expiry, vol, options }) =>
    OPTION_OUTPUTS.normal.spill(
      [onForward(strike, forward, strikeOn), expiry, onForward(vol, forward, normalVolOn)],
      options,
      valuation(NORMAL, forward, options.type),
    ),
});

const black = defineFunction({
  name: "OPTION.BLACK",
  summary: "The undiscounted value of a European option in Black's (lognormal) model, shifted or not.",
  details: DETAILS,
  arguments: {
    ...terms,
    vol: each(lognormalVol, "The lognormal volatility, such as 0.25 or 25%."),
    options: options({ ...tradeFields, shift: shiftField, output: OPTION_OUTPUTS.lognormal.field }),
  },
  example: [0.01, -0.0025, "5Y", "20%", "put; shift=3%"],
  compute: ({ forward, strike, expiry, vol, options }) =>
    OPTION_OUTPUTS.lognormal.spill(
      [onForward(strike, forward, strikeOn), expiry, vol],
      options,
      valuation({ type: "lognormal", shift: options.shift ?? 0 }, forward, options.type),
    ),
});

const implied = defineFunction({
  name: "OPTION.IMPLIEDVOL",
  summary: "The normal or lognormal volatility at which a European option has a given undiscounted value.",
  details:
    "A price equal to intrinsic value, to within rounding, gives 0. Far from the money, give the price of the side " +
    "that is out of the money, as the other's time value is lost in its last digits.",
  arguments: {
    ...terms,
    price: each(anyNumber, "The undiscounted value."),
    options: options({ ...tradeFields, ...impliedFields }),
  },
  example: [0.03, "ATM+25bp", "5Y", 0.0046],
  compute({ forward, strike, expiry, price, options }) {
    const quoting = impliedQuoting(options);
    const [side, notional] = [SIDES[options.type], options.notional];
    return broadcast([onForward(strike, forward, strikeOn), expiry, price], (level, years, paid) =>
      impliedVol(quoting, [{ forward, expiry: years, annuity: 1 }], { strike: level, side, price: paid, notional }),
    );
  },
});

export const optionFunctions = [bach, black, implied];
