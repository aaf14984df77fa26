// The names in a market, and how each curve that a trade may ask for is made of those that are solved.

import { BadInput, at } from "../errors";
import { groupsOf, risingDistinct } from "../lists";
import type { CurrencyPair } from "../market/assets/fx";
import type { Power } from "../market/curves/product-curve";
import { type FixingHistory, publishedOn } from "../market/fixings";
import {
  type MarketNames,
  type MarketIndex,
  type MarketAsset,
  type MarketCredit,
  type PriceIndex,
  type CurveNames,
  type Monomial,
  type CurveFactor,
  monomialRatio,
} from "../market/market-data";
import { sumOf } from "../math/vectors";
import { type Calendar, calendarOf } from "../time/calendar";
import { type Conventions, chooseConventions } from "../time/conventions";
import { DatedTimeline } from "../time/dated-timeline";
import { type Day, civil, dayOf, isoDate } from "../time/day";
import type { DayCount } from "../time/day-count";
import { type IndexDefinition, marketName } from "../time/indices";
import { indexDefinitions, fixingsOf } from "./definitions";
import { type MarketRow, type MarketTable, type RowType, OUTRIGHT_TYPES } from "./rows";

export const pillarsName = (index: string): string => `${index} pillars`;
export const turnName = (index: string, day: Day): string => `${index} turn ${day}`;
export const spotName = (asset: string): string => `${asset} spot`;
export const dividendsName = (asset: string): string => `${asset} dividends`;
export const inflationName = (index: string): string => `${index} inflation`;
/** One currency's curve under collateral in the other. */
export const basisName = (pair: string): string => `${pair} basis`;

const CURRENCIES = new Set(
  "USD EUR GBP JPY CHF CAD AUD NZD SEK NOK DKK CZK PLN HUF TRY MXN BRL ZAR ILS SGD HKD CNY CNH KRW INR".split(" "),
);
const USUAL_RECOVERY = 0.4;

/** Months from the year 0. */
export function monthOf(day: Day): number {
  const { year, month } = civil(day);
  return 12 * year + month - 1;
}

function firstOf(month: number): Day {
  return dayOf(Math.floor(month / 12), (month % 12) + 1, 1);
}

/** What gives a currency its curve under collateral in another. */
interface BasisLink {
  readonly pair: string;
  readonly collateral: string;
}

export class QuotedNames implements MarketNames {
  readonly valuationDate: Day;
  readonly currency: string;
  readonly indices: readonly MarketIndex[];
  readonly assets: readonly MarketAsset[];
  readonly credits: readonly MarketCredit[];
  readonly priceIndices: readonly PriceIndex[];
  /** The convexity of each quoted future, by its index and dates. It is known once the curves are. */
  convexityOf: (index: string, start: Day, end: Day) => number = () => 0;
  /** By the currency whose curve it gives. */
  readonly links = new Map<string, BasisLink>();
  private readonly definitions: ReadonlyMap<string, IndexDefinition>;
  private readonly fixings: ReadonlyMap<string, ReadonlyMap<Day, MarketRow>>;
  private readonly products: Map<string, readonly Power<string>[]>;
  private readonly byName: ReadonlyMap<string, readonly MarketRow[]>;

  /** @param like Those of the same rows with other quotes. A curve that either of them names is then known to both. */
  constructor(
    private readonly table: MarketTable,
    like?: QuotedNames,
  ) {
    const { rows } = table;
    this.products = like?.products ?? new Map<string, readonly Power<string>[]>();
    this.valuationDate = table.valuationDate;
    this.byName = groupsOf(rows, ({ name }) => name);
    this.definitions = indexDefinitions(table);
    const firsts = (...types: RowType[]): MarketRow[] =>
      [...this.byName.values()].flatMap((own) => own.find(({ type }) => types.includes(type)) ?? []);
    const quoted = firsts(...OUTRIGHT_TYPES, "basis").map(({ name }) => name);
    if (quoted.length === 0)
      throw new BadInput("has no quote of a rate. Add at least one, such as SOFR, ois, 1Y and 4%.");
    this.indices = quoted.map((name) => this.newIndex(name, quoted));
    this.fixings = fixingsOf(
      rows,
      (name) => !this.definitions.has(name) && firsts("inflation").some((row) => row.name === name),
    );
    this.currency = table.currency ?? this.indices[0].currency;
    this.assets = firsts("spot").map((row) => at(row.place, () => this.newAsset(row)));
    this.credits = firsts("cds").map(({ name }) => ({
      name,
      currency: this.currencyOf(name, "cds"),
      recovery: this.agreed(name, "cds", "recovery") ?? USUAL_RECOVERY,
    }));
    this.priceIndices = firsts("inflation").map(({ name }) => this.newPriceIndex(name));
    const isInDollars = ({ name }: MarketRow): number => Number(name.includes("USD"));
    for (const row of firsts("fxswap", "xccy").sort((a, b) => isInDollars(b) - isInDollars(a)))
      at(row.place, () => this.link(row.name));
  }

  index(given: string): MarketIndex {
    return found(this.indices, given, "quotes of the index");
  }

  discountIndex(currency: string): MarketIndex {
    const own = this.indices.filter((index) => index.currency === currency);
    const first =
      own.find(({ isOfBonds, timeline }) => !isOfBonds && timeline.conventions.index === "overnight") ??
      own.find(({ isOfBonds }) => !isOfBonds) ??
      own.at(0);
    if (first) return this.index(first.curves.discount);
    throw new BadInput(`the market has no curve in ${currency}. Add the quotes of its overnight rate.`);
  }

  under(index: MarketIndex, collateral: string): CurveNames {
    const adjustments = [...this.basisOf(index.currency, 1), ...this.basisOf(collateral, -1)];
    const own = index.curves.discount;
    const product = simplified([...this.productOf(own), ...adjustments]);
    if (collateral === index.currency || adjustments.length === 0) return index.curves;
    const discount = `${own} under ${collateral}`;
    this.products.set(discount, product);
    return { ...index.curves, discount };
  }

  /** The solved curves that a curve is the product of. */
  productOf(name: string): readonly Power<string>[] {
    return this.products.get(name) ?? [{ of: name, power: 1 }];
  }

  asset(given: string): MarketAsset {
    const name = marketName(given);
    const pair = this.pairOf(name);
    const isCross = pair && !this.assets.some((asset) => asset.name === name);
    return isCross ? this.newPair(name, pair) : found(this.assets, given, "spot of");
  }

  priceIndex(given: string): PriceIndex {
    return given === "" && this.priceIndices.length === 1
      ? this.priceIndices[0]
      : found(this.priceIndices, given, "inflation swaps on");
  }

  credit(given: string): MarketCredit {
    return found(this.credits, given, "cds quotes of");
  }

  exchange(from: string, to: string): Monomial {
    const reached = new Map<string, CurveFactor[]>([[from, []]]);
    for (const [currency, factors] of reached) {
      if (currency === to) return { size: 1, factors };
      for (const { name, pair } of this.assets) {
        const power = pair?.foreign === currency ? 1 : pair?.domestic === currency ? -1 : 0;
        const next = power > 0 ? pair!.domestic : pair?.foreign;
        if (power !== 0 && !reached.has(next!))
          reached.set(next!, [...factors, { curve: spotName(name), time: 0, power }]);
      }
    }
    throw new BadInput(
      `the market has no spot between ${from} and ${to}. Add a row of Type spot, such as ${from}${to}.`,
    );
  }

  convexity(index: string, start: Day, end: Day): number {
    return this.convexityOf(index, start, end);
  }

  pairOf(name: string): CurrencyPair | undefined {
    const [foreign, domestic] = [name.slice(0, 3), name.slice(3)];
    const isCurrency = (code: string): boolean =>
      CURRENCIES.has(code) || this.indices.some(({ currency }) => currency === code);
    return foreign !== domestic && isCurrency(foreign) && isCurrency(domestic) ? { foreign, domestic } : undefined;
  }

  /** Whether a row of Type fixing is of something that the market knows. */
  hasFixingsOf(name: string): boolean {
    return this.definitions.has(name) || [...this.assets, ...this.priceIndices].some((one) => one.name === name);
  }

  /** The month from which a price index is projected: the last one published, or else the base of today's swaps. */
  lastMonth(name: string, swapLag: number, spot: Day): number {
    const months = [...(this.fixings.get(name)?.keys() ?? [])].map(monthOf);
    return months.length > 0 ? months.reduce((last, month) => Math.max(last, month)) : monthOf(spot) - swapLag;
  }

  private history(name: string, calendar: Calendar, dayCount: DayCount): FixingHistory {
    return {
      name,
      calendar,
      dayCount,
      on: (day) => this.fixings.get(name)?.get(day)?.quote ?? this.table.otherFixings?.(name, day),
    };
  }

  private timelineOn(conventions: Conventions): DatedTimeline {
    return new DatedTimeline(this.valuationDate, { ...conventions, holidays: this.table.holidays ?? [] });
  }

  private newIndex(name: string, quoted: readonly string[]): MarketIndex {
    const { conventions, published, discountedOn, isOfBonds } = this.definitions.get(name)!;
    const timeline = this.timelineOn(conventions);
    const currency = conventions.currency!;
    const turns = this.byName.get(name)!.flatMap((row) => (row.type === "turn" ? (turnDay(timeline, row) ?? []) : []));
    this.products.set(
      name,
      [pillarsName(name), ...risingDistinct(turns).map((day) => turnName(name, day))].map((of) => ({ of, power: 1 })),
    );
    return {
      name,
      currency,
      timeline,
      isOfBonds,
      fixings: this.history(
        name,
        published ? calendarOf(published, this.table.holidays) : timeline.calendar,
        conventions.floating.dayCount,
      ),
      curves: {
        index: name,
        currency,
        projection: name,
        discount: discountedOn.find((other) => quoted.includes(other)) ?? name,
      },
    };
  }

  /** The one value that a name's rows of a type give in a column. */
  private agreed<Key extends "currency" | "recovery">(
    name: string,
    type: RowType,
    key: Key,
  ): MarketRow[Key] | undefined {
    const given = this.byName.get(name)!.filter((row) => row.type === type && row[key] !== undefined);
    const other = given.find((row) => row[key] !== given[0][key]);
    if (other)
      throw new BadInput(`has another ${key} than ${given[0].place}, for the same name. Make them agree.`, other.place);
    return given.at(0)?.[key];
  }

  /** It may be left out where the market has rates in one currency only. */
  private currencyOf(name: string, type: RowType): string {
    const { place } = this.byName.get(name)!.find((row) => row.type === type)!;
    const only = this.indices.every(({ currency }) => currency === this.indices[0].currency)
      ? this.indices[0].currency
      : undefined;
    const currency = this.agreed(name, type, "currency") ?? only ?? (type === "cds" ? this.currency : undefined);
    if (currency === undefined) throw new BadInput(`${name} needs its currency. Enter it in a Currency column.`, place);
    return at(place, () => this.discountIndex(currency)).currency;
  }

  private newAsset({ name }: MarketRow): MarketAsset {
    const pair = this.pairOf(name);
    if (pair) return this.newPair(name, pair);
    const currency = this.currencyOf(name, "spot");
    const index = this.discountIndex(currency);
    const timeline = this.timelineOn({ ...index.timeline.conventions, spotLag: 0 });
    const pays = this.byName.get(name)!.some(({ type }) => type === "dividend");
    const forward = (time: number): Monomial => ({
      size: 1,
      factors: [
        { curve: spotName(name), time: 0, power: 1 },
        { curve: index.name, time, power: -1 },
        ...(pays ? [{ curve: dividendsName(name), time, power: 1 } as const] : []),
      ],
    });
    return { name, currency, timeline, fixings: this.history(name, timeline.calendar, "ACT/365F"), forward };
  }

  /** Spot is two business days on, in the calendars of both currencies. */
  private newPair(name: string, pair: CurrencyPair): MarketAsset {
    const calendars = this.indices
      .filter(({ currency }) => name.includes(currency))
      .flatMap(({ currency }) => this.discountIndex(currency).timeline.conventions.calendar);
    const plain = chooseConventions({ calendar: [...new Set(calendars)], spotLag: 2 });
    const timeline = this.timelineOn({ ...plain, depositEndOfMonth: true, endOfMonth: true });
    const spot = timeline.timeOf(timeline.spotAfter(this.valuationDate));
    const forward = (time: number): Monomial => {
      const [foreign, domestic] = [
        this.under(this.discountIndex(pair.foreign), pair.domestic).discount,
        this.discountIndex(pair.domestic).name,
      ];
      const growthTo = (end: number): Monomial => ({
        size: 1,
        factors: [
          { curve: foreign, time: end, power: 1 },
          { curve: domestic, time: end, power: -1 },
        ],
      });
      const carry = monomialRatio(growthTo(time), growthTo(spot));
      return { size: 1, factors: [...this.exchange(pair.foreign, pair.domestic).factors, ...carry.factors] };
    };
    return {
      name,
      currency: pair.domestic,
      pair,
      timeline,
      fixings: this.history(name, timeline.calendar, "ACT/365F"),
      forward,
    };
  }

  private newPriceIndex(name: string): PriceIndex {
    const currency = this.currencyOf(name, "inflation");
    const { timeline } = this.discountIndex(currency);
    const swapLag = currency === "GBP" ? 2 : 3;
    const last = this.lastMonth(name, swapLag, timeline.spotAfter(this.valuationDate));
    const history = this.history(name, calendarOf([]), "ACT/365F");
    const hasLevels = this.fixings.has(name);
    const published = (month: number): number =>
      month === last && !hasLevels ? 1 : publishedOn(history, firstOf(month));
    const level = (day: Day, lag: number): Monomial => {
      const month = monthOf(day) - lag;
      if (month <= last) return { size: published(month), factors: [] };
      return { size: published(last), factors: [{ curve: inflationName(name), time: (month - last) / 12, power: 1 }] };
    };
    return { name, currency, swapLag, hasLevels, level };
  }

  /** P(currency under its link's collateral)/P(currency), times the same for that collateral, and so on. */
  private basisOf(currency: string, power: number): Power<string>[] {
    const link = this.links.get(currency);
    if (!link) return [];
    const own = this.productOf(this.discountIndex(currency).name).map((part) => ({
      of: part.of,
      power: -power * part.power,
    }));
    return [{ of: basisName(link.pair), power }, ...own, ...this.basisOf(link.collateral, power)];
  }

  private link(name: string): void {
    const pair = this.pairOf(name);
    if (!pair) throw new BadInput(`${name} is no currency pair. Enter one such as EURUSD.`);
    this.exchange(pair.foreign, pair.domestic);
    const rootOf = (currency: string): string =>
      this.links.has(currency) ? rootOf(this.links.get(currency)!.collateral) : currency;
    const both = [pair.foreign, pair.domestic].map((currency) => this.discountIndex(currency).currency);
    const own = both.find((currency) => currency !== "USD" && !this.links.has(currency));
    if (own === undefined || rootOf(both[0]) === rootOf(both[1]))
      throw new BadInput(
        `the forwards of ${name} follow from those of other pairs. Take out its fxswap and xccy rows.`,
      );
    this.links.set(own, { pair: name, collateral: both.find((currency) => currency !== own)! });
  }
}

/** Undefined for a turn that has passed. */
export function turnDay(timeline: DatedTimeline, { start, place }: MarketRow): Day | undefined {
  const day = at(place, () => timeline.fromSpot(start!));
  if (!timeline.calendar.isBusinessDay(day))
    throw new BadInput(`${isoDate(day)} is no business day. Enter the last one before it.`, place, "Start");
  return day >= timeline.valuationDate ? day : undefined;
}

function simplified(parts: readonly Power<string>[]): Power<string>[] {
  return [...groupsOf(parts, ({ of }) => of)]
    .map(([of, same]) => ({ of, power: sumOf(same.map(({ power }) => power)) }))
    .filter(({ power }) => power !== 0);
}

function found<Named extends { readonly name: string }>(all: readonly Named[], given: string, what: string): Named {
  const name = all.some((one) => one.name === given) ? given : marketName(given);
  const one = all.find((candidate) => candidate.name === name);
  if (one) return one;
  const others =
    all.length > 0
      ? `Enter ${all
          .slice(0, 8)
          .map((other) => other.name)
          .join(", ")}, or add its rows.`
      : "Add its rows.";
  throw new BadInput(`the market has no ${what} "${given.slice(0, 40)}". ${others}`);
}
