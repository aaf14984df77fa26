import { type Argument, loneCell } from "../../../cells/arguments";
import { type Cell, type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import { Vocabulary } from "../../../cells/labels";
import { isFigure } from "../../../cells/table/frame";
import { ColumnLabels } from "../../../cells/table/header";
import { at, BadInput } from "../../../core/errors";
import { HazardBootstrap } from "../../../core/market/credit/hazard-bootstrap";
import { parallelShift } from "../../../core/market/curves/curve";
import type { Market } from "../../../core/market/market";
import { lmnSurvival } from "../../../core/models/lmn/model";
import { quotedMarketOf } from "../../../core/quoted-market/quoted-market";
import type { Task } from "../../../core/task";
import { inMonths } from "../../../core/time/timeline";
import type { DefaultLaw } from "../../../core/xva/losses";
import { type Counterparty, nameKey } from "../../../core/xva/simulation";
import { type CreditSource, readCredit } from "../../credit/readers/credit";
import type { CreditContext } from "../../credit/readers/credit-terms";
import { isIssuerName, marketCredit } from "../../credit/readers/issuer";
import { lmnTable } from "../../credit/readers/lmn-table";
import { NAME_LABELS, readPool } from "../../credit/readers/pool";

const BENCHMARK_TENOR = inMonths(60);
const NAME = new ColumnLabels({ Name: { synonyms: NAME_LABELS } }).all;
const LMN_START = new Vocabulary([["lambda0", ["λ0"]]]);
const MATURITY = new Vocabulary([["Maturity", ["Tenor", "Date", "Time", "Term", "Maturity date"]]]);

/**
 * Each counterparty's default law, with `spreadShift` added to every spread.
 * @param curve The function's own, and `rateShift` what the context's discount curve has been raised by.
 */
export type CounterpartyCredit = (
  context: CreditContext,
  counterparties: readonly Counterparty[],
  spreadShift: number,
  curve: Market,
  rateShift: number,
) => Task<(counterparty: Counterparty) => DefaultLaw>;

/**
 * A table of names has a label for them, or else no header, and a name and a spread in each row. A lone name beside
 * its label, above a table by maturity, is a title.
 */
function isPool(grid: Grid): boolean {
  const rows = grid.map((row) => row.filter((cell) => !isBlankOrZero(cell))).filter((row) => row.length > 0);
  const has = (labels: Vocabulary, width = 1): boolean =>
    rows.some((row) => row.length >= width && row.some((cell) => labels.find(cell) !== undefined));
  if (has(NAME, 3) && has(MATURITY))
    throw new BadInput(
      "has both names and maturities in its rows. Give each name one row, with a column for each tenor: 3Y, 5Y and so on. " +
        "For one curve that serves every counterparty, take the names out.",
    );
  if (has(NAME)) return !has(MATURITY);
  const isNameAndSpread = (row: (typeof rows)[number]): boolean =>
    row.length === 2 && !isFigure(row[0]) && isFigure(row[1]);
  return rows.length > 0 && rows.every(isNameAndSpread) && !has(MATURITY);
}

/** Without quotes to shift, the hazard rate rises by the shift over the loss at default. */
function lawFrom(source: CreditSource, context: CreditContext, spreadShift = 0): DefaultLaw {
  const { survival, recovery, quotes } = source(context)();
  if (spreadShift === 0) return { survival, recovery };
  if (!quotes) return { survival: parallelShift(survival, spreadShift / (1 - recovery)), recovery };
  const spreads = quotes.spreads.map((spread) => spread + spreadShift);
  const bootstrap = new HazardBootstrap(context.discount, quotes.pillars);
  return { survival: at("credit", () => bootstrap.fit(spreads, recovery, quotes.upfronts)), recovery };
}

/** The laws of names, for the counterparties that have those names. */
function lawsByName(
  named: readonly (DefaultLaw & { readonly label?: string })[],
  counterparties: readonly Counterparty[],
  name: string,
): (counterparty: Counterparty) => DefaultLaw {
  const laws = new Map<string, DefaultLaw>();
  for (const { label, survival, recovery } of named) {
    if (label === undefined) throw new BadInput("has a row with no Name. Fill it in.", name);
    if (laws.has(nameKey(label))) throw new BadInput(`has ${quoted(label)} twice. Give a name one row.`, name);
    laws.set(nameKey(label), { survival, recovery });
  }
  if (counterparties[0].name === "") {
    if (named.length === 1) return () => named[0];
    throw new BadInput("has several names, but no trade has a Counterparty. Add that column to the trades.", name);
  }
  const missing = counterparties.find((counterparty) => !laws.has(nameKey(counterparty.name)));
  if (missing) throw new BadInput(`has no row for the counterparty ${quoted(missing.name)}. Add one.`, name);
  return (counterparty) => laws.get(nameKey(counterparty.name))!;
}

/** The cds rows of the name that is given, for all counterparties. Or else those of each one's own name. */
function marketCredits(name: string, given?: string): CounterpartyCredit {
  return function* ({ recovery }, counterparties, spreadShift, curve, rateShift) {
    if ((given ?? counterparties[0].name) === "")
      throw new BadInput(
        "is empty. Enter a spread, or give the trades a Counterparty that has cds rows in the market.",
        name,
      );
    const laws = new Map<string, DefaultLaw>();
    for (const issuer of given ? [given] : counterparties.map((counterparty) => counterparty.name)) {
      const { context, creditFor } = marketCredit(curve, issuer, { recovery }, name);
      const { quotes, recovery: own } = creditFor();
      const bootstrap = new HazardBootstrap(parallelShift(context.discount, rateShift), quotes!.pillars);
      const spreads = quotes!.spreads.map((spread) => spread + spreadShift);
      laws.set(issuer, { survival: bootstrap.fit(spreads, own), recovery: own });
      yield;
    }
    return (counterparty) => laws.get(given ?? counterparty.name)!;
  };
}

function lmnCredits(grid: Grid, name: string): CounterpartyCredit {
  const { issuers } = lmnTable.read(grid, name);
  return function* ({ timeline, recovery: given }, counterparties, spreadShift) {
    const laws = [...issuers].map(([label, source]) => {
      const { alpha, beta, sigma, lambda0, recovery } = at(name, () => source((when) => timeline.time(when), given));
      if (new Set(lambda0.values).size > 1)
        throw new BadInput(
          "has a lambda0 for each maturity, but a default needs one process. Give one, or the name's spreads.",
          name,
        );
      const intensity = { alpha, beta, sigma, lambda0: lambda0.values[0] };
      const discount = (time: number): number =>
        lmnSurvival(intensity, time) * Math.exp((-spreadShift * time) / (1 - recovery));
      return { label, survival: { discount }, recovery };
    });
    yield;
    return laws[0].label === "" ? () => laws[0] : lawsByName(laws, counterparties, name);
  };
}

function oneCredit(grid: Grid, name: string): CounterpartyCredit {
  const source = readCredit(grid, name);
  return function* (context, _, spreadShift) {
    const law = lawFrom(source, context, spreadShift);
    yield;
    return () => law;
  };
}

/** What one cell means depends on the curve. */
function loneCredit(cell: Cell, grid: Grid, name: string): CounterpartyCredit {
  return (context, counterparties, spreadShift, curve, rateShift) => {
    const given = typeof cell === "string" && isIssuerName(curve, cell) ? cell : undefined;
    const isInMarket = given !== undefined || (isBlankOrZero(cell) && quotedMarketOf(curve) !== undefined);
    const credit = isInMarket ? marketCredits(name, given) : at(name, () => oneCredit(grid, name));
    return credit(context, counterparties, spreadShift, curve, rateShift);
  };
}

function readCounterpartyCredit(grid: Grid, name: string): CounterpartyCredit {
  const lone = loneCell(grid);
  if (lone !== undefined) return loneCredit(lone, grid, name);
  if (grid.some((row) => row.some((cell) => LMN_START.find(cell)))) return lmnCredits(grid, name);
  if (!isPool(grid)) return oneCredit(grid, name);
  const source = readPool(grid, name);
  return function* (context, counterparties, spreadShift) {
    const scheduleTo: Parameters<typeof source>[0]["scheduleTo"] = (end) => context.contractTo(end).schedule;
    const pool = yield* source({ ...context, names: undefined, maturity: BENCHMARK_TENOR, scheduleTo, spreadShift });
    return lawsByName(pool, counterparties, name);
  };
}

export const counterpartyCreditArgument: Argument<CounterpartyCredit> = {
  kind: "table",
  read: readCounterpartyCredit,
  help:
    "For every counterparty: a flat 5Y spread, a table of Maturity, then Spread, Hazard or Survival, or LMN parameters. " +
    "Or a row per counterparty: Name, optional Recovery, then Spread, Hazard, or a column of spreads per tenor. " +
    "Left empty, each counterparty has the market's cds rows of its name.",
};
