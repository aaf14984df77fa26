// The term sheet that the Structure screen edits.

import type { Spill } from "../../cells/cell";
import { NOTE_TEMPLATES } from "../../worksheet/notes/templates";
import type { Choices } from "../inputs/form";

/** Each key, with a value to show in its empty box. Workbooks hold the keys. */
export const TERM_HINTS: Choices = {
  Start: "spot",
  Tenor: "10Y",
  Coupon: "MIN(RATE+30bp, 5%)",
  Frequency: "annual",
  "Day count": "30/360",
  Observed: "advance or arrears",
  Funding: "RATE+40bp",
  "Funding frequency": "semiannual",
  "Funding day count": "ACT/360",
  Index: "SOFR",
  Notional: "10mm",
  Notionals: "1, 0.8, 0.6 or linear",
  "First call": "2Y",
  Exercises: "3Y, 5Y",
  "Called by": "issuer or holder",
  "Call price": "1.02",
  Notice: "10D",
  Target: "15%",
  Issuer: "a name in the market",
  "Credit spread": "90bp",
};

export function termTable(terms: Choices): Spill {
  return Object.entries(terms).flatMap(([key, value]) => (value.trim() ? [[key, value.trim()]] : []));
}

/** The template whose terms these still are. */
export function templateOf(terms: Choices): string | undefined {
  return NOTE_TEMPLATES.find((one) => JSON.stringify(one.terms) === JSON.stringify(termTable(terms)))?.name;
}

/** The key that a function's refusal names, and what it says of it. */
export function blamedTerm(message: string, terms: Choices): { key: string; problem: string } | undefined {
  const [, place = "", problem] = /^terms, ([^:]+): (.*)$/s.exec(message) ?? [];
  const key = Object.keys(terms).find((one) => one.toLowerCase() === place.toLowerCase());
  return key === undefined ? undefined : { key, problem };
}

const UNKNOWN = /\bX\b/gi;

export const hasUnknown = ({ Coupon = "", Funding = "" }: Choices): boolean =>
  `${Coupon} ${Funding}`.search(UNKNOWN) >= 0;

/** The terms with an X: their own, or that of the template whose Coupon they have but for that figure. */
export function withUnknown(terms: Choices): Choices | undefined {
  if (hasUnknown(terms)) return terms;
  const { Coupon = "" } = terms;
  const template = NOTE_TEMPLATES.find(({ unknown }) => {
    const [before, after] = unknown.split(UNKNOWN);
    const middle = Coupon.slice(before.length, Coupon.length - after.length);
    return Coupon.startsWith(before) && Coupon.endsWith(after) && /^-?[\d.]+(%|bp)?$/.test(middle);
  });
  return template && { ...terms, Coupon: template.unknown };
}

/** Beyond this size X is more likely a gearing than a rate. */
const LARGEST_RATE = 0.5;

export function withSolution(terms: Choices, root: number): Choices {
  const text = Math.abs(root) < LARGEST_RATE ? `${Number((100 * root).toFixed(4))}%` : String(Number(root.toFixed(6)));
  const filled = ([key, value]: [string, string]): [string, string] =>
    key === "Coupon" || key === "Funding" ? [key, value.replace(UNKNOWN, text)] : [key, value];
  return Object.fromEntries(Object.entries(terms).map(filled));
}
