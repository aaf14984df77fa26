import {
  WRITTEN_AMOUNT,
  type DecimalMark,
  EITHER_WAY,
  markProvedBy,
  signAndSuffix,
  withPoint,
} from "../../worksheet/delimited/spelling";
import type { EnteredValue, TextReading } from "./reading";

const CURRENCY = /^([(+\-−]?)([$€£¥])\s?|\s?([$€£¥])(?=\)?$)/;
const SPACED_GROUPS = /(?<![\d.,])[1-9]\d{0,2}(?:[\s'’]\d{3})+(?!\d)/;
/** What a number would not give back: an Id such as 007, or one with more digits than a cell holds. */
const IDENTIFIER = /^(0\d+|\d{16,})$/;
const MOST_DECIMALS = 15;

/** Reads such as `1.234,50`, `(2,75%)`, `$1 000` and `65bp`. */
export function amountReading(text: string): TextReading<DecimalMark> | undefined {
  const symbol = CURRENCY.exec(text)?.slice(2).join("");
  const bare = text.replace(CURRENCY, "$1");
  const ungrouped = bare.replace(SPACED_GROUPS, (groups) => groups.replace(/\D/g, ""));
  const [, before, digits, after] = WRITTEN_AMOUNT.exec(ungrouped) ?? [];
  const parts = digits && !IDENTIFIER.test(text) ? signAndSuffix(before, after) : undefined;
  if (!parts) return undefined;
  const [proves, isAmbiguous] = [markProvedBy(digits), EITHER_WAY.test(digits)];
  if (!proves && !isAmbiguous && /[.,]/.test(digits)) return undefined;
  const [, exponent, unit] = /^(?:e([+-]?\d+))?\s?(.*)$/i.exec(parts.suffix) as (string | undefined)[];

  function read(mark: DecimalMark): EnteredValue | undefined {
    const plain = withPoint(digits, mark);
    // The functions read basis points from text, and know no region. The added 0 keeps 1.125bp from being read again.
    if (unit && unit !== "%")
      return isAmbiguous
        ? { value: `${parts?.sign}${plain}${plain.includes(".") ? "0" : ""}${parts?.suffix}` }
        : undefined;
    // Scaled in decimal, so that 2.9% is the very same number as 0.029.
    const value = Number(`${parts?.sign}${plain}e${Number(exponent ?? 0) - (unit ? 2 : 0)}`) + 0;
    if (!Number.isFinite(value)) return undefined;
    const decimals = Math.min(plain.split(".").at(1)?.length ?? 0, MOST_DECIMALS);
    const fraction = decimals > 0 ? `.${"0".repeat(decimals)}` : "";
    if (unit) return { value, format: `0${fraction}%` };
    if (symbol) return { value, format: `"${symbol}"#,##0${fraction}` };
    return plain.length < digits.length || ungrouped !== bare ? { value, format: `#,##0${fraction}` } : { value };
  }
  return { proves, isAmbiguous, read: (mark) => read(proves ?? mark ?? ".") };
}
