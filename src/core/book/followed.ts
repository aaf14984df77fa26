// A book that was resolved on a later market, with its tenors counted from its own day, still holds what it has been paid since.

import type { OptionForm } from "../products/compile";
import type { TradePart, Book } from "../products/trade";
import { SAME_TIME } from "../time/timeline";

function partOfTime(part: TradePart, keeps: (isPaid: boolean) => boolean): TradePart {
  const isPaid = (payment: number): boolean => payment < SAME_TIME && !part.product.isMargined;
  const kept = <Flow extends { readonly payment: number }>(flows: readonly Flow[]): Flow[] =>
    flows
      .filter(({ payment }) => keeps(isPaid(payment)))
      .map((flow) => (flow.payment < 0 ? { ...flow, payment: 0 } : flow));
  const options = part.options.flatMap((form): OptionForm[] =>
    form.kind === "assetOption" ? kept([form]) : keeps(false) ? [form] : [],
  );
  return { ...part, flows: kept(part.flows), indexed: kept(part.indexed), options };
}

/** The book's cash so far, undiscounted, what it has left, or both. */
export function followedBook(book: Book, what: "paid" | "left" | "both"): Book {
  const keeps = (isPaid: boolean): boolean => what === "both" || isPaid === (what === "paid");
  return {
    size: book.size,
    within: (row, action) => book.within(row, action),
    trade(row) {
      const trade = book.trade(row);
      return { ...trade, parts: trade.parts.map((part) => partOfTime(part, keeps)) };
    },
  };
}
