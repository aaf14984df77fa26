export type DecimalMark = "." | ",";
export type DateOrder = "dmy" | "mdy";

/** Digits and separators, with what stands before and after them. */
export const WRITTEN_AMOUNT = /^([(+\-−]?\s?)([.,]?\d[\d.,]*)((?:e[+-]?\d+)?\s?(?:%|bps?)?[)-]?)$/i;
/** Its mark may be a decimal one, or may group thousands. */
export const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = { ".": /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ",": /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
const UNGROUPED = { ".": /^\d*\.\d*$/, ",": /^\d*,\d*$/ };
const MARKS = [".", ","] as const;
/** What our CSV files have before text that a spreadsheet would take for a formula. */
export const FORMULA_GUARD = /^'(?='*[=+\-@\t\r])|(?<=[;\t|\r\n] *)'(?=['"]*[=+\-@])/g;

const fits = (digits: string, mark: DecimalMark): boolean => UNGROUPED[mark].test(digits) || GROUPED[mark].test(digits);

/** The decimal mark that an amount's digits can only have. */
export function markProvedBy(digits: string): DecimalMark | undefined {
  return EITHER_WAY.test(digits) ? undefined : MARKS.find((mark) => fits(digits, mark));
}

/** The order that the first two numbers of a date can only have. */
export function orderProvedBy(first: number, second: number): DateOrder | undefined {
  return first > 12 ? "dmy" : second > 12 ? "mdy" : undefined;
}

export function withPoint(digits: string, mark: DecimalMark): string {
  return mark === "." ? digits.replaceAll(",", "") : digits.replaceAll(".", "").replace(",", ".");
}

/** An amount's sign, and its exponent and unit. Accounts write a negative as (5) or 5-. Undefined for such as (5. */
export function signAndSuffix(before: string, after: string): { sign: "-" | ""; suffix: string } | undefined {
  const [opening, closing] = [before.trim(), after.at(-1)];
  if ((opening === "(") !== (closing === ")") || (closing === "-" && opening !== "")) return undefined;
  const isWrapped = closing === ")" || closing === "-";
  const sign = isWrapped || opening === "-" || opening === "−" ? "-" : "";
  return { sign, suffix: isWrapped ? after.slice(0, -1) : after };
}
