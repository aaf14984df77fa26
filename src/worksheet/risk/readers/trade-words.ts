// The words that say what a trade is, and which way it faces: its Type, Style, Side and Position.

import type { Cell } from "../../../cells/cell";
import { choice, orBlank, type Reader } from "../../../cells/reader";
import { BoundedCache } from "../../../core/cache";
import { BadInput } from "../../../core/errors";
import type { Side } from "../../../core/market/quoting/strike";
import type { TradeKind } from "../../../core/products/booking";
import { KINDS_BY_NAME, TRADE_KINDS } from "../../../core/products/resolve";

/** A long column holds few different words, so each is looked up once. */
function remembering<T>(reader: Reader<T>): Reader<T> {
  const known = new BoundedCache<Cell, T>(2000);
  const read = (cell: Cell): T => reader.read(cell);
  return { ...reader, read: (cell) => known.remember(cell, read) };
}

const TRADE_TYPES = TRADE_KINDS.map(({ name }) => name);
export const TRADE_SYNONYMS = Object.fromEntries(TRADE_KINDS.map(({ name, synonyms = [] }) => [name, synonyms]));
export const tradeType = remembering(choice(TRADE_TYPES, TRADE_SYNONYMS));

const HOLDINGS = { long: ["buy", "bought", "buyer"], short: ["sell", "sold", "seller"] };
export const holding = remembering(orBlank(choice(["long", "short"], HOLDINGS)));
export const sideWord = remembering(
  orBlank(
    choice(["payer", "receiver", "call", "put", "cap", "floor", "long", "short"], {
      payer: ["pay", "pay fixed"],
      receiver: ["receive", "rec", "receive fixed"],
      ...HOLDINGS,
    }),
  ),
);

export const style = remembering(
  choice(["european", "bermudan", "zero-coupon", "year-on-year"], {
    european: ["E", "Euro"],
    bermudan: ["B", "Berm", "Bermuda"],
    "zero-coupon": ["ZC"],
    "year-on-year": ["YoY"],
  }),
);
export type Style = ReturnType<typeof style.read>;

/** The type that a Style makes of a row's. */
export function styled(kind: TradeKind, given: Style | undefined): TradeKind {
  if (given === "bermudan" && kind.asBermudan) return KINDS_BY_NAME.get(kind.asBermudan)!;
  const isOfInflation =
    given === "zero-coupon" ? kind.isOnInflation : given === "year-on-year" && kind.takes?.includes("isZeroCoupon");
  if (isOfInflation) return kind;
  if (given === undefined || given === (kind.isBermudan ? "bermudan" : "european")) return kind;
  throw new BadInput(`a ${kind.name} cannot be ${given}. Change its Type, or leave it out.`, "Style");
}

export function sideOf({ name: type, sides, usualSide, contradictions }: TradeKind, word: string | undefined): Side {
  if (word !== undefined && contradictions?.includes(word))
    throw new BadInput(`"${word}" contradicts the Type, ${type}. Make them agree.`, "Side");
  if (typeof sides === "number") return sides;
  if (word !== undefined && word in sides) return sides[word];
  if (usualSide && (word === undefined || word === "long" || word === "short")) return usualSide;
  const [first, second] = Object.keys(sides);
  const found = word === undefined ? "is empty" : `"${word}" does not say which ${type} it is`;
  throw new BadInput(`${found}. Enter ${first} or ${second}, with a negative Notional if it is sold.`, "Side");
}

/** Side and Position may both say bought or sold. A sold FRA is a receiver, so its side already has the sign. */
export function heldNotional(
  kind: TradeKind,
  size: number,
  word: string | undefined,
  position: string | undefined,
): number {
  if (word !== "long" && word !== "short") return signed(size, position === "short");
  if ((position ?? word) !== word) throw new BadInput("its Side and its Position contradict each other. Keep one.");
  const held = signed(size, word === "short");
  return typeof kind.sides === "number" || kind.usualSide ? held : size;
}

export function signed(size: number, isShort: boolean): number {
  if (isShort && size < 0) throw new BadInput("is sold, and its Notional is negative too. Say it once.");
  return isShort ? -size : size;
}
