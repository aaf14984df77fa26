import { BadInput } from "../core/errors";
import { count, figure } from "../core/format";
import { type Cell, quoted } from "./cell";
import type { Unit } from "./labels";
import { inUnit, parseAmount } from "./number-text";
import { type Reader, unreadable } from "./reader";

export interface Quantity {
  /** With its article: "a normal volatility". */
  readonly noun: string;
  readonly example: string;
  readonly min?: number;
  readonly max?: number;
  /** Bounds that the value may not touch. */
  readonly above?: number;
  readonly below?: number;
  /** A bare number larger in size than this is almost surely in the wrong unit. */
  readonly bareAtMost?: number;
  /** Such a number was likely meant in basis points from this size on, and in percent below it. */
  readonly likelyBpFrom?: number;
  /** See `Reader.ambiguousBelow`; 0.2 unless given. */
  readonly ambiguousBelow?: number;
  /** "blank" if 0 means nothing here; "suspect" if it is valid, but more likely an empty cell. */
  readonly zero?: "blank" | "suspect";
}

export function quantity(kind: Quantity): Reader<number> {
  const accepts = `${kind.noun}, such as ${kind.example}`;
  const { bareAtMost = Infinity, zero } = kind;
  return {
    accepts,
    ambiguousBelow: kind.ambiguousBelow ?? 0.2,
    read(cell, labelUnit) {
      if (cell === 0 && zero === "blank") throw unreadable(null, accepts);
      if (cell === 0 && zero === "suspect") throw likelyBlank();
      const amount = typeof cell === "string" ? parseAmount(cell) : undefined;
      const written = amount?.written ?? cell;
      if (typeof cell === "string" && bareAtMost > 1e9 && /^[-\d.,\s]+m$/i.test(cell))
        throw new BadInput(`${quoted(cell)} may be thousands or millions. Write k or mm.`);
      if (typeof written !== "number") throw unreadable(cell, accepts);
      const unit = amount?.unit ?? labelUnit;
      if (unit === undefined && Math.abs(written) > bareAtMost) throw wrongUnit(written, kind);
      const value = amount?.unit ? amount.value : inUnit(written, unit);
      checkRange(value, cell, kind);
      return value;
    },
  };
}

export function likelyBlank(...places: string[]): BadInput {
  return new BadInput(`is 0, which is likely an empty cell. Fill it in, or type '0% as text to insist.`, ...places);
}

function wrongUnit(written: number, kind: Quantity): BadInput {
  const unit: Unit = Math.abs(written) >= (kind.likelyBpFrom ?? Infinity) ? "bp" : "%";
  const meant = inUnit(written, unit);
  const remedy = rangeOf(meant, kind)
    ? `Enter a decimal, such as ${kind.example}.`
    : `Did you mean ${figure(written)}${unit} (${figure(meant)})?`;
  return new BadInput(`${figure(written)} is too large for ${kind.noun}. ${remedy}`);
}

/** The bound that `value` breaks, in words. */
function rangeOf(value: number, { min, max, above, below }: Quantity): string | undefined {
  if (min !== undefined && value < min) return max === undefined ? `at least ${min}` : `from ${min} to ${max}`;
  if (max !== undefined && value > max) return min === undefined ? `at most ${max}` : `from ${min} to ${max}`;
  if (above !== undefined && value <= above) return `above ${above}`;
  if (below !== undefined && value >= below) return `below ${below}`;
  return undefined;
}

function checkRange(value: number, cell: Cell, kind: Quantity): void {
  const range = rangeOf(value, kind);
  if (range) throw new BadInput(`${quoted(cell)} is out of range. Enter ${kind.noun} that is ${range}.`);
}

export function integer(min: number, max: number): Reader<number> {
  const accepts = `a whole number from ${count(min)} to ${count(max)}`;
  return {
    accepts,
    read(cell) {
      const value = typeof cell === "string" ? parseAmount(cell)?.value : cell;
      if (typeof value !== "number") throw unreadable(cell, accepts);
      if (Number.isInteger(value) && value >= min && value <= max) return value;
      throw new BadInput(`${quoted(cell)} ${value > max ? "is past the limit" : "will not do"}. Enter ${accepts}.`);
    },
  };
}

/** A value to spill, as text with a unit where the bare number would be refused on its way back in. */
export function readable(value: number, reader: Reader<number>): number | string {
  try {
    reader.read(value);
    return value;
  } catch {
    const [digits, exponent] = value.toExponential().split("e");
    return Number.isFinite(value) ? `${Number(`${digits}e${Number(exponent) + 2}`)}%` : value;
  }
}

export const anyNumber = quantity({ noun: "a number", example: "1.5" });

export const rate = quantity({
  noun: "a rate",
  example: "0.025 or 2.5%",
  min: -100,
  max: 100,
  bareAtMost: 1,
  likelyBpFrom: 20,
});

export const spread = quantity({
  noun: "a spread",
  example: "0.006 or 60bp",
  min: 0,
  max: 1000,
  bareAtMost: 1,
  likelyBpFrom: 10,
});

export const hazard = quantity({ noun: "a hazard rate", example: "0.01 or 1%", min: 0, max: 10_000 });

const NORMAL_VOL: Quantity = {
  noun: "a normal volatility",
  example: "0.0065 or 65bp",
  min: 0,
  max: 10,
  bareAtMost: 0.1,
  likelyBpFrom: 5,
};
/** A quoted one, for which 0 is an empty cell. */
export const marketNormalVol = quantity({ ...NORMAL_VOL, zero: "blank" });
/** A model's parameter, which may be 0. */
export const normalVol = quantity(NORMAL_VOL);

// Formatted as percentages, these reach 1 and not just 0.2.
export const FRACTION = { min: 0, max: 1, bareAtMost: 1, ambiguousBelow: 1 + Number.EPSILON } as const;
export const correlation = quantity({ ...FRACTION, noun: "a correlation", example: "0.3 or 30%" });
export const signedCorrelation = quantity({ ...FRACTION, noun: "a correlation", example: "-0.7 or -70%", min: -1 });
export const recovery = quantity({
  ...FRACTION,
  noun: "a recovery rate",
  example: "0.4 or 40%",
  max: undefined,
  below: 1,
  zero: "suspect",
});

export const notional = quantity({ noun: "a notional", example: "1e6", min: -1e18, max: 1e18, zero: "blank" });
export const discountQuote = quantity({
  ...FRACTION,
  noun: "a discount factor",
  example: "0.97",
  above: 0,
  max: undefined,
  bareAtMost: 10,
  zero: "blank",
});
