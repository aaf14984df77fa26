import { BadInput } from "../core/errors";
import type { Strike } from "../core/vanilla/strike";
import { quoted } from "./cell";
import { parseAmount, plainText } from "./number-text";
import { rate } from "./quantities";
import { type Reader, unreadable } from "./reader";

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
    const offset = parseAmount(size);
    if (!offset) throw unreadable(cell, strike.accepts);
    if (!offset.unit && Math.abs(offset.value) > LARGEST_BARE_OFFSET)
      throw new BadInput(
        `${quoted(cell)} needs a unit. Did you mean ATM${sign}${size}${offset.value < 5 ? "%" : "bp"}?`,
      );
    return { rate: sign === "-" ? -offset.value : offset.value, fromForward: true };
  },
};
