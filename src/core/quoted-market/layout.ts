// All that follows from a market's rows but for the values of their quotes: dates, ladders, and which row goes where.

import { BadInput, located, at } from "../errors";
import { groupsOf, risingDistinct, sortedRows } from "../lists";
import { maturityOf } from "../market/credit/cds";
import { creditSchedule } from "../market/credit/contract";
import type { CdsPillar } from "../market/credit/hazard-bootstrap";
import { FlowSums, type NettedFlows } from "../market/flow-sums";
import { type MarketCredit, survivalName } from "../market/market-data";
import { type Quoting, isSameQuoting } from "../market/quoting/option";
import { type VolRow, quotesOf } from "../market/volatility/quote-rows";
import type { VolQuote } from "../market/volatility/quotes";
import { isoDate } from "../time/day";
import { SAME_TIME, describeWhen } from "../time/timeline";
import { AssetSmiles } from "./asset-smiles";
import { type SolvedCurve, type CurveEquation, CurveSystem } from "./curve-system";
import { instrumentOfRow } from "./instruments";
import { QuotedNames, pillarsName } from "./names";
import { type MarketTable, type RowType, type MarketRow, instrumentKey, contradiction } from "./rows";
import { SPOT_SHAPE, turnShape, pillarShape } from "./shapes";

/** A row's part in the solved curves. */
export interface RowEquation {
  readonly curve: SolvedCurve;
  readonly equation: CurveEquation;
  /** The earlier row that has its pillar. It is then only checked. */
  readonly repeats?: number;
  /** Whether it ends before the last meeting, where quotes are fitted as well as they can be. */
  readonly isFitted: boolean;
}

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
  readonly equations = new Map<number, RowEquation>();
  /** By index and kind: "SOFR cap". */
  readonly rateVols = new Map<string, QuotedVols>();
  readonly assetSmiles = new Map<string, AssetSmiles>();
  /** By the name of the survival curve. */
  readonly credits = new Map<string, IssuerQuotes>();
  /** The row of each correlation, by its two names in either order. */
  readonly correlations = new Map<string, number>();

  constructor(readonly table: MarketTable) {
    const { rows } = table;
    this.names = new QuotedNames(table);
    this.quotes = Float64Array.from(rows, ({ quote }) => quote);
    const curves = this.solvedCurves();
    this.system = new CurveSystem(
      curves,
      (name) => this.names.productOf(name),
      (row) => rows[row].place,
    );
    for (const kind of ["swaption", "cap"] as const)
      for (const [name, own] of this.rowsOf(kind)) this.addRateVols(name, kind, own);
    for (const [name, own] of this.rowsOf("option")) this.addAssetSmiles(name, own);
    for (const [name, own] of this.rowsOf("cds")) this.addCredit(name, own);
    for (const [name, own] of this.rowsOf("correlation")) this.addCorrelation(name, own);
    for (const [name, own] of this.rowsOf("fixing")) this.checkFixings(name, own);
  }

  private rowsOf(type: RowType): Map<string, number[]> {
    const { rows } = this.table;
    return groupsOf(
      rows.flatMap((row, i) => (row.type === type ? i : [])),
      (row) => rows[row].name,
    );
  }

  /** What `read` makes of a row. On a day after the quotes' own, a row that has ended gives nothing. */
  private readRow<T>(row: number, read: (row: MarketRow) => T | undefined): T[] {
    const given = this.table.rows[row];
    try {
      const value = read(given);
      return value === undefined ? [] : [value];
    } catch (error) {
      if (this.table.isRolled && error instanceof BadInput) return [];
      throw located(error, given.place);
    }
  }

  private solvedCurves(): SolvedCurve[] {
    const { rows, interpolation } = this.table;
    const quoted = rows.flatMap((_, row) =>
      this.readRow(row, (given) => instrumentOfRow(given, this.names)).map((instrument) => ({ row, instrument })),
    );
    const meetings = this.meetings();
    let first = 0;
    return [...groupsOf(quoted, ({ instrument }) => instrument.curve)].map(([name, given]) => {
      const own = given.sort((a, b) => a.instrument.pillar - b.instrument.pillar);
      const { type, name: owner } = rows[own[0].row];
      const flatUntil = (name === pillarsName(owner) && meetings.get(owner)) || [];
      const sums = new FlowSums();
      const ladderOf = (fill: (ladder: NettedFlows) => void): number => {
        const ladder = sums.ladder();
        fill(ladder);
        return sums.add(ladder);
      };
      const all = own.map(({ row, instrument }, i) => {
        this.quotes[row] = instrument.quote ?? rows[row].quote;
        const isFitted = instrument.pillar < (flatUntil.at(-1) ?? 0) + SAME_TIME && flatUntil.length > 0;
        const isRival = (other: (typeof own)[number]): boolean =>
          other.instrument.pillar === instrument.pillar &&
          (!isFitted || instrumentKey(rows[other.row]) === instrumentKey(rows[row]));
        const equation = {
          row,
          instrument,
          numerator: ladderOf(instrument.numerator),
          denominator: instrument.denominator && ladderOf(instrument.denominator),
        };
        return { equation, isFitted, repeats: own.slice(0, i).find(isRival)?.row };
      });
      const solved = all.filter(({ repeats }) => repeats === undefined);
      const pillars = solved.filter(({ isFitted }) => !isFitted).map(({ equation }) => equation.instrument);
      const [{ instrument: shortest }] = own;
      const { timeline } = this.names.indices[0];
      const times = [...flatUntil, ...pillars.map(({ pillar }) => pillar)];
      const method = type === "dividend" || type === "inflation" ? "log-linear" : interpolation;
      const shape =
        type === "spot"
          ? SPOT_SHAPE
          : type === "turn"
            ? turnShape(timeline.timeOf(shortest.start!), shortest.pillar)
            : pillarShape(times, method, flatUntil.length);
      const guess = [
        ...flatUntil.map((time) => ((shortest.guess ?? 0) * time) / shortest.pillar),
        ...pillars.map((one) => one.guess ?? 0),
      ];
      const curve = { name, shape, first, guess, sums, equations: solved.map(({ equation }) => equation) };
      first += shape.size;
      for (const one of all) this.equations.set(one.equation.row, { curve, ...one });
      return curve;
    });
  }

  /** The times of each index's meetings that are still to come. */
  private meetings(): Map<string, number[]> {
    const times = [...this.rowsOf("meeting")].map(([name, rows]) => {
      const own = rows.flatMap((row) =>
        this.readRow(row, ({ start }) => {
          const { timeline } = this.names.index(name);
          if (timeline.conventions.index === "term")
            throw new BadInput(`${name} is a term rate, which does not step on a meeting. Name the overnight rate.`);
          return timeline.timeOf(timeline.fromSpot(start!));
        }),
      );
      return [name, risingDistinct(own.filter((time) => time > 0))] as const;
    });
    return new Map(times);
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
      ? given.filter((row) => this.readRow(row, (one) => quotesOf(timeline, [volRow(one)])).length > 0)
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
      this.readRow(row, ({ start }) => {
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
      this.readRow(row, ({ tenor }) => ({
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
