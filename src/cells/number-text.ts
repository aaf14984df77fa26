import { BadInput } from "../core/errors";
import { quoted } from "./cell";
import type { Unit } from "./labels";

export interface Amount {
  /** The number as written, before its unit scales it. */
  readonly written: number;
  readonly value: number;
  readonly unit: Unit | undefined;
  /** Whether it ends in k, mm or bn. */
  readonly isScaled?: boolean;
}

const EXPONENTS: Record<Unit, number> = { "%": -2, bp: -4, decimal: 0 };
const NUMBER =
  /^([+-]?) ?([\d.,][\d.,' ]*?)(?:e([+-]?\d{1,3}))? ?(%|pct|percent|bps?|k|mm|mn|mio|mln|million|bn|bln|billion)?$/;
const GROUPED = /^[1-9]\d{0,2}([,.' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d*))?$/;

/** Lower case, with one kind of space and one kind of minus. */
export function plainText(text: string): string {
  return text
    .replace(/[\u200b-\u200f\u2060-\u2064]/g, "")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/\s+/g, " ")
    .trim()
    .toLowerCase();
}

export function inUnit(value: number, unit: Unit | undefined): number {
  return unit === "%" ? value / 100 : unit === "bp" ? value / 10_000 : value;
}

/** Reads `1.25%`, `125 bps`, `1,25 %`, `1e6` or `2.5bn`. Gives undefined for text that is no number. */
export function parseAmount(text: string): Amount | undefined {
  const parts = text.length < 100 ? NUMBER.exec(plainText(text)) : null;
  if (!parts) return undefined;
  const [, sign, body, exponent = "0", suffix] = parts;
  const digits = plainDigits(body, text);
  if (digits === undefined) return undefined;
  if (suffix !== undefined && /^(k|m|b[^p])/.test(suffix)) {
    const value =
      Number(`${sign}${digits}e${Number(exponent) + { k: 3, m: 6, b: 9 }[suffix[0] as "k" | "m" | "b"]}`) + 0;
    return Number.isFinite(value) ? { written: value, value, unit: undefined, isScaled: true } : undefined;
  }
  const unit = suffix === undefined ? undefined : suffix.startsWith("bp") ? "bp" : "%";
  const written = Number(`${sign}${digits}e${exponent}`) + 0;
  // Scaled in decimal, so that 1.1% is the very same number as 0.011.
  const value = unit ? Number(`${sign}${digits}e${Number(exponent) + EXPONENTS[unit]}`) + 0 : written;
  return Number.isFinite(written) ? { written, value, unit } : undefined;
}

function plainDigits(body: string, text: string): string | undefined {
  if (/^(\d+\.?\d*|\.\d+)$/.test(body)) return body;
  if (/^[1-9]\d{0,2},\d{3}$/.test(body))
    throw new BadInput(
      `${quoted(text)} is ambiguous. Write ${body.replace(",", "")} or ${body.replace(",", ".")}, whichever you mean.`,
    );
  if (/^\d*,\d+$/.test(body)) return body.replace(",", ".");
  const grouped = GROUPED.exec(body);
  if (!grouped) return undefined;
  const fraction = grouped[2];
  const whole = fraction === undefined ? body : body.slice(0, -fraction.length - 1);
  return `${whole.replace(/\D/g, "")}.${fraction ?? ""}`;
}
