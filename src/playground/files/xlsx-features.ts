import type { Workbook } from "@borgar/xlsx-convert";
import type { Omissions } from "./workbook-file";

/** By how the library's tag for it starts. Its other tags are for how a window looks, or for what we read ourselves. */
const FEATURES = Object.entries({
  "asset-vba": "Macros are left out",
  "asset-p": "Queries and Python are left out",
  "asset-oo": "Embedded objects are left out",
  "calc-precision": "Numbers are calculated in full, and not to the precision that is displayed",
  "cell-checkbox": "Check boxes become TRUE and FALSE",
  "cell-indent": "Indents are left out",
  "cell-rtf": "Formats within a cell’s text are left out",
  "col-group": "Groups of rows and columns are left out",
  "row-group": "Groups of rows and columns are left out",
  "print-": "Settings for printing are left out",
  scenario: "Scenarios are left out",
  "sheet-autofilter": "Filters are left out, and the rows that they hid stay hidden",
  "sheet-lock": "Protection is left out",
  "workbook-lock": "Protection is left out",
  sparkline: "Sparklines are left out",
});

/** Lists what a workbook has that the playground has not. */
export function listFeatures(book: Workbook, omissions: Omissions): void {
  for (const [start, what] of FEATURES) if (book.unsupported?.some((tag) => tag.startsWith(start))) omissions.add(what);
  for (const { name, drawings, notes, comments, conditionalFormatting, cells } of book.sheets) {
    if (drawings?.length) omissions.add("Charts, pictures and shapes are left out", name);
    if (notes?.length || comments?.length) omissions.add("Notes and comments are left out", name);
    if (conditionalFormatting?.length) omissions.add("Conditional formats are left out", name);
    if (Object.values(cells).some((cell) => cell.l !== undefined)) omissions.add("Links become plain text", name);
  }
  for (const { name } of book.tables ?? []) omissions.add("Tables become plain ranges, which do not grow", name);
  for (const { name } of book.pivotTables ?? []) omissions.add("Pivot tables become values", name);
  const { calcMode, epoch } = book.calculationProperties ?? {};
  if (calcMode === "manual") omissions.add("Calculation is automatic here, and not manual");
  if (epoch === 1904)
    omissions.add("Dates move from the 1904 system to that of 1900. Check any that has no date format");
}
