export interface CellStyle {
  readonly color: string;
  readonly fill?: string;
  readonly bold?: boolean;
  /** In points. */
  readonly size?: number;
  readonly align: "left" | "right";
}

const INK = "#242424";
const BRAND = "#0F548C";

/** Inputs are blue on yellow, as in most financial models. What a formula gives is on green. */
const styles = {
  title: { color: BRAND, bold: true, size: 16, align: "left" },
  heading: { color: "#FFFFFF", fill: BRAND, bold: true, align: "left" },
  note: { color: "#616161", align: "left" },
  label: { color: INK, align: "left" },
  name: { color: BRAND, bold: true, align: "left" },
  caption: { color: BRAND, bold: true, align: "left" },
  header: { color: INK, fill: "#EBEFF4", bold: true, align: "right" },
  input: { color: "#0000C8", fill: "#FFF9E3", align: "right" },
  output: { color: INK, fill: "#E3F4E6", align: "right" },
  outputLabel: { color: INK, fill: "#E3F4E6", align: "left" },
  outputHeader: { color: INK, fill: "#C9E8CF", bold: true, align: "right" },
} as const;

export type Role = keyof typeof styles;
export const STYLES: Readonly<Record<Role, CellStyle>> = styles;

/** Number formats. */
export const GENERAL = "General";
export const DATE = "yyyy-mm-dd";
export const AMOUNT = "#,##0";
export const SCIENTIFIC = "0.00E+00";
const fraction = (places: number): string => (places > 0 ? `.${"0".repeat(places)}` : "");
export const decimals = (places: number): string => `${AMOUNT}${fraction(places)}`;
export const percent = (places: number): string => `0${fraction(places)}%`;
export const repeated = (size: number, format: string): string[] => new Array<string>(size).fill(format);
