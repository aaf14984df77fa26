// A market's rows, laid out: their dates and ladders, and which row goes where.

import { BadInput, at } from "../errors";
import { sortedRows } from "../lists";
import { maturityOf } from "../market/credit/cds";
import { creditSchedule } from "../market/credit/contract";
import type { CdsPillar } from "../market/credit/hazard-bootstrap";
import { type MarketCredit, survivalName } from "../market/market-data";
import { type Quoting, isSameQuoting } from "../market/quoting/option";
import { type VolRow, quotesOf } from "../market/volatility/quote-rows";
import type { VolQuote } from "../market/volatility/quotes";
import { isoDate } from "../time/day";
import { describeWhen } from "../time/timeline";
import { AssetSmiles } from "./asset-smiles";
import { curveLayoutOf, readLiveRow, type RowEquation, rowsOfType } from "./curve-layout";
import type { CurveSystem } from "./curve-system";
import { QuotedNames } from "./names";
import { type MarketTable, type MarketRow, contradiction } from "./rows";

export interface QuotedVols {
  readonly quoting: Quoting;
  readonly quotes: readonly VolQuote[];
  /** Each quote's row. */
  readonly rows: readonly number[];
}

export interface IssuerQuotes extends MarketCredit {
  /** In order of maturity. */
  readonly rows: readonly number[];
  readonly pillars: readonly CdsPillar[];
}

export class QuoteLayout {
  readonly names: QuotedNames;
  readonly system: CurveSystem;
  /** By row, in the terms that they move in: a future's is its rate, and a bond's its yield. */
  readonly quotes: Float64Array;
  readonly equations: ReadonlyMap<number, RowEquation>;
  /** By index and kind: "SOFR cap". */
  readonly rateVols = new Map<string, QuotedVols>();
  readonly assetSmiles = new Map<string, AssetSmiles>();
  /** By the name of the survival curve. */
  readonly credits = new Map<string, IssuerQuotes>();
  /** The row of each correlation, by its two names in either order. */
  readonly correlations = new Map<string, number>();

  constructor(readonly table: MarketTable) {
    const { rows } = table;
    const { names, system, equations } = curveLayoutOf(table);
    this.names = new QuotedNames(table, names);
    this.system = system;
    this.equations = equations;
    this.quotes = Float64Array.from(rows, ({ quote, place }, row) =>
      at(place, () => equations.get(row)?.equation.instrument.moved?.(quote) ?? quote),
    );
    for (const kind of ["swaption", "cap"] as const)
      for (const [name, own] of rowsOfType(table, kind)) this.addRateVols(name, kind, own);
    for (const [name, own] of rowsOfType(table, "option")) this.addAssetSmiles(name, own);
    for (const [name, own] of rowsOfType(table, "cds")) this.addCredit(name, own);
    for (const [name, own] of rowsOfType(table, "correlation")) this.addCorrelation(name, own);
    for (const [name, own] of rowsOfType(table, "fixing")) this.checkFixings(name, own);
  }

  private addRateVols(name: string, kind: "swaption" | "cap", given: readonly number[]): void {
    const { rows } = this.table;
    const first = rows[given[0]];
    const { timeline } = at(first.place, () => this.names.index(name));
    const other = given.find((row) => !isSameQuoting(rows[row].quoting!, first.quoting!));
    if (other !== undefined)
      throw new BadInput(
        `has another Vol type or Shift than ${first.place}. Quote all of an index's ${kind}s in one way.`,
        rows[other].place,
      );
    const volRow = ({ start, tenor, strike, quote, place }: MarketRow): VolRow => ({
      kind,
      expiry: start,
      tenor,
      strike: strike!,
      vol: quote,
      weight: 1,
      source: place,
    });
    const live = this.table.isRolled
      ? given.filter((row) => readLiveRow(this.table, row, (one) => quotesOf(timeline, [volRow(one)])).length > 0)
      : given;
    const quotes = quotesOf(
      timeline,
      live.map((row) => volRow(rows[row])),
    );
    const byPlace = new Map(live.map((row) => [rows[row].place, row]));
    if (quotes.length > 0)
      this.rateVols.set(`${name} ${kind}`, {
        quoting: first.quoting!,
        quotes,
        rows: quotes.map(({ source }) => byPlace.get(source)!),
      });
  }

  private addAssetSmiles(name: string, given: readonly number[]): void {
    const asset = at(this.table.rows[given[0]].place, () => this.names.asset(name));
    const days = given.flatMap((row) =>
      readLiveRow(this.table, row, ({ start }) => {
        const day = at("Start", () => asset.timeline.fromToday(start!));
        if (day === this.table.valuationDate) throw new BadInput("is today. Enter a later expiry.", "Start");
        return [row, day] as const;
      }),
    );
    if (days.length > 0) this.assetSmiles.set(name, new AssetSmiles(asset, this.table.rows, new Map(days)));
  }

  private addCredit(name: string, given: readonly number[]): void {
    const { rows } = this.table;
    const credit = this.names.credit(name);
    const { timeline } = this.names.discountIndex(credit.currency);
    const quoted = given.flatMap((row) =>
      readLiveRow(this.table, row, ({ tenor }) => ({
        row,
        label: describeWhen(tenor!),
        schedule: at("Tenor", () => creditSchedule(timeline, tenor!, {})),
      })),
    );
    const places = { place: (i: number) => rows[quoted[i].row].place };
    const order = sortedRows(
      places,
      "maturity",
      quoted.map(({ schedule }) => maturityOf(schedule)),
      quoted.map(({ row }) => rows[row].quote),
    );
    this.credits.set(survivalName(name), {
      ...credit,
      rows: order.map((i) => quoted[i].row),
      pillars: order.map((i) => quoted[i]),
    });
  }

  private addCorrelation(name: string, given: readonly number[]): void {
    const { rows } = this.table;
    for (const row of given) {
      const earlier = this.correlations.get(name);
      if (earlier !== undefined && rows[earlier].quote !== rows[row].quote)
        throw contradiction(rows[row], rows[earlier], "two names");
      for (const key of [name, name.split("/").reverse().join("/")]) this.correlations.set(key, earlier ?? row);
    }
  }

  private checkFixings(name: string, given: readonly number[]): void {
    const { rows, valuationDate } = this.table;
    if (!this.names.hasFixingsOf(name))
      throw new BadInput(
        `${name} is no known index, and no spot or inflation swap has that name. Check it, or add its quotes.`,
        rows[given[0]].place,
        "Name",
      );
    const late = given.map((row) => rows[row]).find(({ start }) => start?.kind === "date" && start.day > valuationDate);
    if (late)
      throw new BadInput(
        `is after the valuation date, ${isoDate(valuationDate)}, so it cannot have been published. Take it out.`,
        late.place,
        "Start",
      );
  }
}
