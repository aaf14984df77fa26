import { BadInput } from "../../core/errors";
import type { Strike } from "../../core/market/quoting/strike";
import { quoted } from "../../cells/cell";
import { parseAmount, plainText } from "../../cells/number-text";
import { quantity, rate } from "../../cells/quantities";
import { type Reader, unreadable } from "../../cells/reader";

const AT_THE_MONEY = /^(?:atmf?|par) ?(?:([+-]) ?(.+))?$/;
/** ATM+0.25 could be 0.25% as well as 25%, and ATM+25 could be basis points. */
const LARGEST_BARE_OFFSET = 0.1;

export const strike: Reader<Strike> = {
  accepts: "a rate, ATM, or an offset such as ATM+25bp",
  ambiguousBelow: rate.ambiguousBelow,
  read(cell, unit) {
    const relative = typeof cell === "string" ? AT_THE_MONEY.exec(plainText(cell)) : null;
    if (!relative) {
      if (typeof cell !== "number" && !(typeof cell === "string" && parseAmount(cell)))
        throw unreadable(cell, strike.accepts);
      return { rate: rate.read(cell, unit), fromForward: false };
    }
    const [, sign, size = "0"] = relative;
    const amount = parseAmount(size);
    if (!amount) throw unreadable(cell, strike.accepts);
    if (!amount.unit && Math.abs(amount.value) > LARGEST_BARE_OFFSET)
      throw new BadInput(
        `${quoted(cell)} needs a unit. Did you mean ATM${sign}${size}${amount.value < 5 ? "%" : "bp"}?`,
      );
    return { rate: sign === "-" ? -amount.value : amount.value, fromForward: true };
  },
};

const distance = quantity({
  noun: "an offset from the forward",
  example: "-0.0025 or -25bp",
  min: -100,
  max: 100,
  bareAtMost: LARGEST_BARE_OFFSET,
  likelyBpFrom: 10,
});

/** A strike given as its distance from the forward. */
export const offset: Reader<Strike> = {
  ...distance,
  read: (cell, unit) =>
    typeof cell === "string" && AT_THE_MONEY.test(plainText(cell))
      ? strike.read(cell)
      : { rate: distance.read(cell, unit), fromForward: true },
};
