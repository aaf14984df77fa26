import { BadInput } from "../../core/errors";
import { figure } from "../../core/format";
import { isRateKind, type SurfaceKind } from "../../core/surfaces/moneyness";
import type { Day } from "../../core/time/day";
import type { When } from "../../core/time/when";
import type { Quoting } from "../../core/vanilla/option";
import type { Side, Strike } from "../../core/vanilla/strike";
import { type Cell, isBlankOrZero, quoted } from "../cell";
import { termCell } from "../greeks";
import { MISSING } from "../history";
import { parseAmount, plainText } from "../number-text";
import { quantity } from "../quantities";
import { type Reader, unreadable } from "../reader";
import { offset, strike } from "../strike";
import { MARKET_VOLS } from "../vol/quoting";

/** A rate or a price; a distance from the at-the-money strike; a share of the spot price; or a signed delta. */
export interface QuotedStrike {
  readonly type: "level" | "offset" | "share" | "delta";
  readonly value: number;
}

export const AT_THE_MONEY: QuotedStrike = { type: "offset", value: 0 };

/** A quote's place as its table has it. A cap's maturity is its `expiry`. */
export interface QuoteTerms {
  readonly expiry: When;
  readonly tenor?: When;
  readonly strike: QuotedStrike;
  /** In a chain that quotes calls and puts apart. */
  readonly side?: Side;
}

/** One date's quotes. Each array has an entry for each. */
export interface QuotedDay {
  readonly date: Day | undefined;
  readonly terms: readonly QuoteTerms[];
  readonly vols: readonly number[];
  readonly weights?: readonly number[];
  readonly forwards?: readonly number[];
  readonly spot?: number;
  /** "row 3", counted in the user's range. */
  source(quote: number): string;
}

export interface QuoteTable {
  readonly kind: SurfaceKind;
  readonly quoting: Quoting;
  readonly capMonths: number | undefined;
  /** In the table's order, and perhaps without quotes. A table without dates has one. */
  readonly days: readonly QuotedDay[];
  /** Cells that should hold a volatility, and are empty. */
  readonly blanks: number;
}

export const STRIKE_LABELS = ["Strike", "Offset", "Moneyness", "Delta"] as const;
export type StrikeLabel = (typeof STRIKE_LABELS)[number];

export function fromRateStrike({ rate, fromForward }: Strike): QuotedStrike {
  return { type: fromForward ? "offset" : "level", value: rate };
}

export function strikeCell({ type, value }: QuotedStrike): number | string {
  if (type === "share") return `${figure(100 * value)}%`;
  if (type === "delta") return `${figure(100 * Math.abs(value))}${value > 0 ? "C" : "P"}`;
  return termCell({ rate: value, fromForward: type === "offset" });
}

export const price = quantity({ noun: "a price", example: "105", above: 0, max: 1e15, zero: "blank" });
const share = quantity({
  noun: "a share of the spot price",
  example: "0.9 or 90%",
  above: 0,
  max: 100,
  bareAtMost: 5,
  ambiguousBelow: 5,
  zero: "blank",
});
const signedDelta = quantity({
  noun: "a delta",
  example: "25C, 25P or -0.25",
  min: -10,
  max: 10,
  bareAtMost: 1,
  ambiguousBelow: 1,
  zero: "blank",
});

const SIZE = "(?<size>\\d+(?:\\.\\d+)?) ?(?:d|delta)?";
const SIDE = "(?<side>c|p|call|put)";
const DELTA_FORMS = [new RegExp(`^${SIZE} ?${SIDE}$`), new RegExp(`^${SIDE} ?${SIZE}$`)];

/** Reads 25C, P10 or 25D put. */
export function deltaIn(cell: Cell): number | undefined {
  if (typeof cell !== "string") return undefined;
  const parts = DELTA_FORMS.map((form) => form.exec(plainText(cell))?.groups).find((groups) => groups);
  return parts && (Number(parts.size) / 100) * (parts.side.startsWith("c") ? 1 : -1);
}

function assetStrike(label: StrikeLabel): Reader<QuotedStrike> {
  const accepts = "a price, a share of spot such as 90%, a delta such as 25C or 10P, or ATM";
  const [type, bare] = (
    {
      Strike: ["level", price],
      Offset: ["level", price],
      Moneyness: ["share", share],
      Delta: ["delta", signedDelta],
    } as const
  )[label];
  return {
    accepts,
    ambiguousBelow: label === "Strike" ? share.ambiguousBelow : bare.ambiguousBelow,
    read(cell, unit) {
      if (label === "Offset") throw new BadInput("is for rates. Label the strikes Strike, Moneyness or Delta.");
      if (typeof cell !== "string" && !unit) return { type, value: bare.read(cell) };
      if (/^atmf?$/.test(plainText(String(cell)))) return AT_THE_MONEY;
      const delta = deltaIn(cell);
      if (delta !== undefined && (delta === 0 || Math.abs(delta) >= 1))
        throw new BadInput(`${quoted(cell)} is out of range. Enter a delta between 0 and 100, such as 25C.`);
      if (delta !== undefined) return { type: "delta", value: delta };
      if (typeof cell === "string" && !parseAmount(cell)) throw unreadable(cell, accepts);
      const isShare = type === "level" && (unit === "%" || parseAmount(String(cell))?.unit === "%");
      return isShare ? { type: "share", value: share.read(cell, unit) } : { type, value: bare.read(cell, unit) };
    },
  };
}

/** How a kind reads the strikes under a label. For rates, Moneyness is an offset. */
export function strikeReader(kind: SurfaceKind, label: StrikeLabel): Reader<QuotedStrike> {
  if (!isRateKind(kind) && kind !== "inflation") return assetStrike(label);
  if (label === "Delta") throw new BadInput(`has deltas, which ${kind} quotes do not. Give a Strike or an Offset.`);
  const reader = label === "Strike" ? strike : offset;
  return { ...reader, read: (cell, unit) => fromRateStrike(reader.read(cell, unit)) };
}

/** Gives undefined for a missing quote. */
export function quoteReader({ type }: Quoting): Reader<number | undefined> {
  const reader = MARKET_VOLS[type];
  const isMissing = (cell: Cell): boolean => isBlankOrZero(cell) || (typeof cell === "string" && MISSING.test(cell));
  return { ...reader, read: (cell, unit) => (isMissing(cell) ? undefined : reader.read(cell, unit)) };
}
