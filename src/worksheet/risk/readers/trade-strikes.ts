import { labelKey } from "../../../cells/labels";
import { type Reader, unreadable } from "../../../cells/reader";
import { BadInput } from "../../../core/errors";
import type { Strike } from "../../../core/market/quoting/strike";
import type { TradeKind } from "../../../core/products/booking";
import { strike } from "../../shared/strike";
import { bondPrice } from "../../vanilla/readers/bond";
import { AT_THE_MONEY } from "../../../core/market/volatility/quote-rows";
import type { Features } from "../../../core/products/features";
import { ASSET_STRIKES, levelOf, priceLevel, type StrikeName } from "../../assets/readers/levels";
import { futuresPrice } from "../../curves/readers/futures-quotes";
import type { TradeRows } from "./trade-columns";
import { missing, tradeCells } from "./trade-cells";

const priceStrike: Reader<Strike> = {
  accepts: `${bondPrice.accepts}, or ATM`,
  ambiguousBelow: strike.ambiguousBelow,
  read: (cell, unit) =>
    typeof cell === "string" && /^\s*atm/i.test(cell)
      ? strike.read(cell)
      : { rate: bondPrice.read(cell, unit), fromForward: false },
};

/** As an equity option's. The unit of a table's rates does not scale it. */
const levelStrike: Reader<Strike> = {
  accepts: ASSET_STRIKES.equity.accepts,
  ambiguousBelow: 0,
  read(cell) {
    const name = ASSET_STRIKES.equity.read(cell) as Exclude<StrikeName, { kind: "delta" }>;
    const levelOn: Strike["levelOn"] = (prices) => levelOf(name, prices);
    return name.kind === "level"
      ? { rate: priceLevel.read(cell), fromForward: false, levelOn }
      : { ...AT_THE_MONEY, levelOn };
  },
};

const exchangeRate: Reader<Strike> = {
  accepts: "an exchange rate, or ATM for the spot",
  ambiguousBelow: 0,
  read(cell) {
    if (labelKey(cell) === "atm") return AT_THE_MONEY;
    if (typeof cell === "string" && /atm|%/i.test(cell)) throw unreadable(cell, exchangeRate.accepts);
    return { rate: priceLevel.read(cell), fromForward: false };
  },
};

const tradedPrice: Reader<Strike> = {
  accepts: `${futuresPrice.accepts}, or ATM`,
  ambiguousBelow: 0,
  read: (cell) => (labelKey(cell) === "atm" ? AT_THE_MONEY : { rate: futuresPrice.read(cell), fromForward: false }),
};

const NO_STRIKE: Strike = { rate: 0, fromForward: false };

/** Reads a row's Strike or Coupon as the rate, the price or the level that its type has. */
export function tradeStrikeReader(rows: TradeRows): (row: number, kind: TradeKind, features: Features) => Strike {
  const { column, filled } = tradeCells(rows);
  const strikeAt = {
    rate: column("Strike", strike),
    price: column("Strike", priceStrike),
    level: column("Strike", levelStrike),
    futuresPrice: column("Strike", tradedPrice),
  };
  const [couponAt, givenStrikeAt, exchangeRateAt] = [
    filled("Coupon", strike),
    filled("Strike", strike),
    filled("Strike", exchangeRate),
  ];
  return (row, kind, { strikes }) => {
    const stray = kind.strike === "none" && kind.legs === "floating" && (givenStrikeAt(row) ?? couponAt(row));
    if (stray) throw new BadInput(`a ${kind.name} has no fixed rate. Enter what it pays over its index as its Spread.`);
    if (kind.strike === "none" || kind.strike === "formula") return NO_STRIKE;
    if (kind.strike === "exchangeRate") return exchangeRateAt(row) ?? AT_THE_MONEY;
    if (kind.strike !== "rate")
      return (
        strikeAt[kind.strike](row) ?? missing("Strike", kind.strike === "price" ? priceStrike.accepts : "its price")
      );
    const coupon = couponAt(row);
    if (coupon && (givenStrikeAt(row) ?? coupon).rate !== coupon.rate)
      throw new BadInput("its Strike and its Coupon differ. Keep one.");
    if (strikes) return coupon ?? givenStrikeAt(row) ?? NO_STRIKE;
    return coupon ?? strikeAt.rate(row) ?? missing("Strike", strike.accepts);
  };
}
