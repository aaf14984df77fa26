// The notionals of a market's own instruments that cancel a book's risk. An instrument at par moves with its own quote
// alone. An option moves with the curves too, and an FX swap with its spot, so options are hedged first and spots last.

import type { MarkedBook } from "../book/pricer";
import { at } from "../errors";
import { cdsLegs } from "../market/credit/cds";
import { type CurveNames, marketOn, survivalName, monomialValue } from "../market/market-data";
import { strikeRate } from "../market/quoting/strike";
import { forwardOf } from "../market/volatility/quotes";
import { type OptionForm, compile } from "../products/compile";
import { assetCurves } from "../products/kinds/asset";
import type { TradePart, Book } from "../products/trade";
import type { QuotedMarket } from "../quoted-market/quoted-market";
import { isAmong, VOL_TYPES } from "../quoted-market/rows";
import type { Task } from "../task";
import { type RowSlopes, quoteSlopes } from "./quote-risk";

const SWEEPS = 100;

/** A notional of 1 of the option that a row quotes: a payer swaption, a cap, or a call unless its delta is a put's. */
function quotedOption(quoted: QuotedMarket, row: number): TradePart[] {
  const { name, type } = quoted.rows[row];
  const { names } = quoted;
  const part = (on: CurveNames, options: OptionForm[]): TradePart[] => [
    { on, options, flows: [], indexed: [], product: {} },
  ];
  if (type === "option") {
    const options = quoted.smilesOf(name).options.get(row) ?? [];
    return part(
      assetCurves(names, names.asset(name)),
      options.map((option) => ({ kind: "assetOption", ...option })),
    );
  }
  const index = names.index(name);
  const { quotes, rows } = quoted.layout.rateVols.get(`${name} ${type}`)!;
  const { instrument, strike: given } = quotes[rows.indexOf(row)];
  const strike = strikeRate(given, forwardOf(marketOn(quoted, index).curves, instrument));
  if (instrument.kind === "swaption")
    return part(index.curves, [...compile({ rights: [{ swaption: instrument.swaption, strike, side: 1 }] }).options]);
  const { periods } = instrument;
  return part(index.curves, [{ kind: "caplets", weight: 1, strike, side: 1, periods, whole: periods, first: 0 }]);
}

/** The gain on a notional of 1 of a row's instrument, for a rise of 1 in its quote, and the currency of that. */
function parGain(quoted: QuotedMarket, row: number): { gain: number; currency: string } | undefined {
  const { layout, solution, names, rows } = quoted;
  if (rows[row].type === "cds") {
    const { currency, recovery, pillars, rows: own } = layout.credits.get(survivalName(rows[row].name))!;
    const { schedule } = pillars[own.indexOf(row)];
    return {
      gain: cdsLegs(
        quoted.curve(names.discountIndex(currency).name),
        schedule,
        quoted.survival(rows[row].name),
        recovery,
      ).annuity,
      currency,
    };
  }
  const own = layout.equations.get(row);
  const hedge = own?.equation.instrument.hedge;
  if (!hedge) return undefined;
  return {
    gain: hedge.gain?.(solution.curve, quoted.quotes[row]) ?? solution.reprice(own.curve, own.equation).denominator,
    currency: hedge.currency,
  };
}

/** By row. A row with no instrument of its own, as a dividend or a correlation is, has none. */
export function* hedgesOf(
  marked: MarkedBook,
  quoted: QuotedMarket,
  slopes: RowSlopes,
): Task<Map<number, number | undefined>> {
  const { rows, names } = quoted;
  const left = new Map(slopes);
  const hedges = new Map<number, number | undefined>();
  const add = (to: Map<number, number | undefined>, row: number, size: number): unknown =>
    to.set(row, (to.get(row) ?? 0) + size);

  // A risk reversal and a butterfly move with the at-the-money quote too.
  const assets = new Set([...slopes.keys()].filter((row) => rows[row].type === "option").map((row) => rows[row].name));
  const options = rows.flatMap(({ type, name }, row) =>
    (type === "option" ? assets.has(name) : isAmong(VOL_TYPES, type) && slopes.has(row)) ? row : [],
  );
  const book: Book = {
    size: options.length,
    trade: (i) => ({ id: "", type: "option", notional: 1, parts: quotedOption(quoted, options[i]) }),
    within: (i, action) => at(rows[options[i]].place, action),
  };
  const risks = options.length > 0 ? yield* quoteSlopes({ ...marked, book }, quoted, "trades") : [];
  for (let sweep = 0; sweep < (assets.size > 0 ? SWEEPS : 1); sweep++)
    options.forEach((row, i) => {
      const own = risks[i].get(row);
      if (!own) return void (left.get(row) && hedges.set(row, undefined));
      const notional = -(left.get(row) ?? 0) / own;
      add(hedges, row, notional);
      for (const [other, slope] of risks[i]) add(left, other, notional * slope);
    });

  const inTotals = (currency: string): number => monomialValue(quoted, names.exchange(currency, marked.currency!));
  const others = rows.flatMap(({ type }, row) => (isAmong(VOL_TYPES, type) ? [] : row));
  for (const row of others.sort((a, b) => Number(rows[a].type === "spot") - Number(rows[b].type === "spot"))) {
    if (!left.get(row)) continue;
    const par = parGain(quoted, row);
    const notional = par && -left.get(row)! / (par.gain * inTotals(par.currency));
    hedges.set(row, notional);
    const spotGain = quoted.layout.equations.get(row)?.equation.instrument.hedge?.spotGain?.(quoted.solution.curve);
    const spot = rows.findIndex(({ type, name }) => type === "spot" && name === rows[row].name);
    if (spotGain && spot >= 0) add(left, spot, notional! * spotGain * inTotals(par!.currency));
  }
  return hedges;
}
