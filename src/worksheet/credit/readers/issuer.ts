// The credit of a CDS function: its own spread or table, or a name of the market that is its curve.

import { type Argument, loneCell, refuseOptions } from "../../../cells/arguments";
import { type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import type { ValuesOf } from "../../../cells/reader";
import { resolved } from "../../../core/audit";
import { at, BadInput } from "../../../core/errors";
import { asPercent } from "../../../core/format";
import { type Market, partOf } from "../../../core/market/market";
import { MARKET_INDEX, marketOn, survivalName } from "../../../core/market/market-data";
import { quotedMarketOf } from "../../../core/quoted-market/quoted-market";
import { marketName } from "../../../core/time/indices";
import { type Credit, creditArgument, type CreditSource, readCredit } from "./credit";
import { type cdsFields, type CreditContext, creditContext } from "./credit-terms";

/** `index` is the option that every `curve` argument adds. */
type CdsChoices = Partial<ValuesOf<typeof cdsFields>> & { readonly index?: unknown };

/** A credit, with the curve and the terms that it is priced on. */
export interface PricedCredit {
  readonly context: CreditContext;
  readonly creditFor: ReturnType<CreditSource>;
}

/** A `credit` argument, which waits for its curve and its options. */
export type CreditInput = (curve: Market, options: CdsChoices) => PricedCredit;

const placed = <T>([place, ...inner]: readonly string[], action: () => T): T =>
  at(place, inner.length > 0 ? () => placed(inner, action) : action);

/**
 * A name as a book's `cds` row has it: the market's survival curve and recovery, on its currency's overnight curve.
 * @param places Where the user gave the name.
 */
export function marketCredit(curve: Market, given: string, options: CdsChoices, ...places: string[]): PricedCredit {
  const market = quotedMarketOf(curve);
  if (!market)
    throw new BadInput(
      `${quoted(given)} needs a market with cds rows as the curve. Give one, or its spreads.`,
      ...places,
    );
  const { names, layout } = market;
  const { name, currency, recovery } = placed(places, () => names.credit(given));
  if (options.recovery !== undefined && options.recovery !== recovery)
    throw new BadInput(
      `is not the market's for ${name}, ${asPercent(recovery)}. Leave it out, or change the market's Recovery.`,
      "options",
      "recovery",
    );
  if (options.index !== undefined && partOf(curve, MARKET_INDEX).currency !== currency)
    throw new BadInput(`is not in the currency of ${name}, ${currency}. Leave it out.`, "options", "index");
  const index = names.discountIndex(currency);
  resolved(`Discount curve of ${name}`, index.name);
  const { pillars, rows } = layout.credits.get(survivalName(name))!;
  const quotes = { pillars, spreads: rows.map((row) => market.quotes[row]) };
  const credit: Credit = { survival: market.survival(name), recovery, quotes };
  return {
    context: creditContext(marketOn(market, index), options),
    creditFor: Object.assign(() => credit, { factor: options.factor ?? 1 }),
  };
}

/** Text that is one of the market's names, such as 3M, or that no spread could be. */
export function isIssuerName(curve: Market, text: string): boolean {
  const credits = quotedMarketOf(curve)?.names.credits ?? [];
  return credits.some(({ name }) => name === marketName(text)) || (credits.length > 0 && /^\s*\p{L}/u.test(text));
}

/** The market's name that these cells or the option `issuer` give, if either does. */
export function issuerIn(grid: Grid, argument: string, curve: Market, options: CdsChoices): PricedCredit | undefined {
  const lone = loneCell(grid);
  if (options.issuer !== undefined && lone !== undefined && isBlankOrZero(lone))
    return marketCredit(curve, options.issuer, options, "options", "issuer");
  refuseOptions(options, ["issuer"], `and ${argument} each give the credit. Leave one of them out.`);
  return typeof lone === "string" && isIssuerName(curve, lone)
    ? marketCredit(curve, lone, options, argument)
    : undefined;
}

export function ownCredit(source: CreditSource, curve: Market, options: CdsChoices): PricedCredit {
  const context = creditContext(curve, options);
  return { context, creditFor: source(context) };
}

export function readCreditInput(grid: Grid, argument: string): CreditInput {
  // What one cell means depends on the curve and the options.
  const table = loneCell(grid) === undefined ? readCredit(grid, argument) : undefined;
  return (curve, options) =>
    issuerIn(grid, argument, curve, options) ??
    ownCredit(table ?? at(argument, () => readCredit(grid, argument)), curve, options);
}

export const creditOrIssuer: Argument<CreditInput> = {
  kind: "table",
  read: readCreditInput,
  help: `${creditArgument.help} Or a name that has cds rows in the market.`,
};
