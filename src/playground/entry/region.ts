import type { DateOrder, DecimalMark } from "../../worksheet/delimited/spelling";

/** How a part of the world writes numbers and dates. */
export interface Region {
  /** Such as en-US. */
  readonly tag: string;
  readonly decimal: DecimalMark;
  readonly group: string;
  /** Undefined where the year comes first, which says nothing of 09/10/2026. */
  readonly dates: DateOrder | undefined;
  /** From January, in lower case: each month's names in English and in the region's language. */
  readonly months: readonly (readonly string[])[];
}

const PLAIN = { calendar: "gregory", numberingSystem: "latn", timeZone: "UTC" } as const;
const NUMERIC_DATE = { ...PLAIN, day: "2-digit", month: "2-digit", year: "numeric" } as const;

function namesOf(month: number, tag: string): string[] {
  const nameIn = (language: string, length: "long" | "short"): string =>
    new Intl.DateTimeFormat(language, { ...PLAIN, month: length }).format(Date.UTC(2001, month, 15));
  const names = ["en", tag].flatMap((language) => [nameIn(language, "long"), nameIn(language, "short")]);
  // Excel writes March in German as Mrz.
  if (month === 2 && tag.startsWith("de")) names.push("mrz");
  return names.map((name) => name.toLowerCase().replace(".", ""));
}

export function regionOf(tag: string): Region {
  const parts = new Intl.NumberFormat(tag, PLAIN).formatToParts(1234567.5);
  const [decimal, group = ","] = ["decimal", "group"].map((type) => parts.find((part) => part.type === type)?.value);
  const first = new Intl.DateTimeFormat(tag, NUMERIC_DATE).formatToParts(0).find(({ type }) => type !== "literal");
  return {
    tag,
    decimal: decimal === "," ? "," : ".",
    group,
    dates: first?.type === "day" ? "dmy" : first?.type === "month" ? "mdy" : undefined,
    months: Array.from({ length: 12 }, (_, month) => namesOf(month, tag)),
  };
}

/** Such as "en-GB: 31/12/2026, 1,234.5". */
export function regionLabel(tag: string): string {
  const date = new Intl.DateTimeFormat(tag, NUMERIC_DATE).format(Date.UTC(2026, 11, 31));
  return `${tag}:  ${date}  ${new Intl.NumberFormat(tag, PLAIN).format(12345.6)}`;
}

/** A number that JavaScript has written, with the region's decimal mark. */
export const inRegion = (text: string, { decimal }: Region): string => text.toUpperCase().replace(".", decimal);
