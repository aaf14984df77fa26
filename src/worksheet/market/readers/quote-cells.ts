// The cells of a market that only it has: a row's type, and quotes and strikes as screens give them.

import { isBlankOrZero } from "../../../cells/cell";
import { plainText, parseAmount } from "../../../cells/number-text";
import { quantity } from "../../../cells/quantities";
import { choice, type Reader, unreadable } from "../../../cells/reader";
import { pipOf } from "../../../core/market/assets/fx";
import { ROW_TYPES, type AssetStrike } from "../../../core/quoted-market/rows";
import { ASSET_STRIKES } from "../../assets/readers/levels";
import { bondPrice } from "../../vanilla/readers/bond";

export const rowType = choice(ROW_TYPES, {
  deposit: ["depo", "cash", "MM"],
  future: ["futures", "fut"],
  swap: ["IRS"],
  basis: ["basis swap"],
  fxswap: ["FX forward", "forward points", "points"],
  xccy: ["cross currency", "CCS"],
  cap: ["floor"],
  dividend: ["dividends", "dividend yield"],
  inflation: ["inflation swap", "ZCIS"],
  correlation: ["corr"],
  fixing: ["fixings"],
});

const RISK_QUOTE = /^(?:(\d{1,2}) ?(?:d|δ|delta)? ?(rr|bf|fly)|(rr|bf|fly) ?(\d{1,2})d?)$/;

export const assetStrike: Reader<AssetStrike> = {
  accepts: "a price, ATM, a delta such as 25C or 10P, or 25RR or 25BF",
  read(cell) {
    if (isBlankOrZero(cell)) return { kind: "atm" };
    const parts = (typeof cell === "string" && RISK_QUOTE.exec(plainText(cell))) || undefined;
    if (parts) {
      const size = Number(parts[1] ?? parts[4]) / 100;
      if (!(size > 0 && size < 0.5)) throw unreadable(cell, assetStrike.accepts);
      return { kind: (parts[2] ?? parts[3]) === "rr" ? "RR" : "BF", size };
    }
    const name = ASSET_STRIKES.fx.read(cell);
    if (name.kind === "atm") return { kind: "atm" };
    if (name.kind !== "delta") return { kind: name.kind, size: name.size };
    if (name.side) return { kind: "delta", size: name.size, side: name.side };
    throw unreadable(cell, "a delta with its side, such as 25C or 10P");
  },
};

export const volSpread = quantity({
  noun: "a risk reversal or a butterfly",
  example: "-0.005 or -0.5%",
  min: -1,
  max: 1,
  bareAtMost: 0.15,
});

/** The forward less the spot, as a number or in pips. */
export function forwardPoints(name: string): Reader<number> {
  const accepts = "the forward less the spot, such as 0.0045 or 45pips";
  return {
    accepts,
    read(cell) {
      const pips = typeof cell === "string" ? /^(.*?) ?(pips?|pts|points)$/.exec(plainText(cell)) : null;
      const amount = typeof cell === "string" ? parseAmount(pips?.[1] ?? cell) : { value: cell, unit: undefined };
      if (typeof amount?.value !== "number" || amount.unit) throw unreadable(cell, accepts);
      return pips
        ? Number((amount.value * pipOf({ foreign: name.slice(0, 3), domestic: name.slice(3) })).toPrecision(15))
        : amount.value;
    },
  };
}

/** A screen gives a bond's price per 100. */
export const screenPrice: Reader<number> = {
  ...bondPrice,
  read: (cell) => bondPrice.read(typeof cell === "number" && cell > 5 ? cell / 100 : cell),
};

/** The same reader for a figure that the table's unit of rates does not scale. */
export function unscaled(reader: Reader<number>): Reader<number> {
  return { ...reader, read: (cell) => reader.read(cell) };
}
