import { OR_A_NOTE } from "../../../cells/call-record";
import { type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import { LIMITS } from "../../../cells/limits";
import { isFigure } from "../../../cells/table/frame";
import { tableReader, type Column } from "../../../cells/table/table";
import { BadInput } from "../../../core/errors";
import { FEATURE_COLUMNS } from "./trade-features";

export const TRADE_COLUMNS = {
  Id: { synonyms: ["Trade id", "Trade", "Deal", "Deal id", "Ref", "Reference", "Name"] },
  Type: { synonyms: ["Trade type", "Product", "Instrument"], required: true },
  Side: { synonyms: ["Direction", "Pay/Receive", "Pay/Rec", "Payer/Receiver", "Call/Put", "Put/Call"] },
  Notional: { synonyms: ["Nominal", "Principal", "Amount", "Face"], required: true, isSole: true },
  Start: { synonyms: ["Start date", "Effective", "Effective date"] },
  Expiry: { synonyms: ["Expiry date", "Exercise date"] },
  Tenor: { synonyms: ["Term", "Length"] },
  Maturity: { synonyms: ["Maturity date", "End", "End date"] },
  Strike: { synonyms: ["Rate", "Fixed rate"], takesUnit: true, isSole: true },
  Coupon: { takesUnit: true },
  Position: { synonyms: ["Buy/Sell", "Long/Short"] },
  Frequency: { synonyms: ["Fixed frequency", "Fixed freq", "Payment frequency", "Pay freq"] },
  Fixing: { synonyms: ["Current fixing", "Last fixing"], takesUnit: true },
  "Next fixing": { takesUnit: true },
  Spread: {
    synonyms: ["Margin", "Floating spread", "Float spread", "Float margin", "Floating margin"],
    takesUnit: true,
  },
  "Day count": { synonyms: ["Fixed day count"] },
  "Float frequency": { synonyms: ["Floating frequency", "Float freq", "Funding frequency"] },
  "Float day count": { synonyms: ["Floating day count", "Funding day count"] },
  "First period": {},
  Settlement: { synonyms: ["Settlement type"] },
  Style: { synonyms: ["Exercise style", "Exercise type", "Option style"] },
  Index: { synonyms: ["Float index", "Floating index", "Rate index", "Reference rate", "Benchmark"] },
  Calendar: { synonyms: ["Calendars"] },
  Roll: { synonyms: ["Business day convention", "BDC"] },
  Stub: {},
  "End of month": { synonyms: ["EOM"] },
  "Payment lag": { synonyms: ["Pay lag", "Payment delay", "Pay delay"] },
  "Spot lag": { synonyms: ["Fixing lag", "Fixing days"] },
  "Roll day": {},
  Convention: {},
  Currency: { synonyms: ["Ccy"] },
  Counterparty: { synonyms: ["Cpty", "Client"] },
  "Netting set": { synonyms: ["Netting", "Netting set id"] },
};
export const BOOK_COLUMNS = {
  ...TRADE_COLUMNS,
  ...FEATURE_COLUMNS,
  Notional: { synonyms: ["Nominal", "Amount", "Face"], isSole: true },
};
export type TradeLabel = keyof typeof BOOK_COLUMNS;

const LISTED: readonly TradeLabel[] = ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike"];
const OPTIONAL: readonly TradeLabel[] = ["Frequency", "Fixing", "Counterparty", "Netting set"];

const readTable = tableReader({
  columns: BOOK_COLUMNS,
  settings: {},
  // Without a header, a blank Frequency column could not be told from a missing one.
  headless: [LISTED, [...LISTED, ...OPTIONAL]],
  limit: LIMITS.trades,
});
/** A table that has these columns, or some of them. */
export interface TradeRows {
  readonly size: number;
  /** Whether it shows that an empty cell arrives as one, and not as 0. */
  readonly sendsBlanks?: boolean;
  find(label: TradeLabel): Column | undefined;
  column(label: "Type"): Column;
  place(row: number): string;
}

/** Principal is a leg's exchange of notionals, but a column of amounts under that label is the Notional. */
export function readTradeRows(grid: Grid): TradeRows {
  const table = readTable(grid);
  const principal = table.find("Principal");
  const isAmounts = principal?.cells.some(isFigure) === true;
  const notional = table.find("Notional") ?? (isAmounts ? principal : undefined);
  if (!notional && !table.find("Notionals")) table.column("Notional");
  const differing = isAmounts
    ? principal.cells.findIndex((cell, row) => !isBlankOrZero(cell) && cell !== notional!.cells[row])
    : -1;
  if (differing >= 0)
    throw new BadInput(
      `"Principal" and ${quoted(notional!.label)} mean the same, but differ. Keep one, ${OR_A_NOTE}`,
      table.place(differing),
    );
  return {
    ...table,
    sendsBlanks: grid.some((line) => line.includes(null)),
    find: (label) =>
      label === "Notional" ? notional : label === "Principal" && isAmounts ? undefined : table.find(label),
  };
}
