// A netting set's exposure is max(ΣV − C, 0), where the collateral C follows the value a margin period earlier (Pykhtin
// and Zhu, 2007).

// For one margin period after a payment, collateral still answers to the value before it, so exposure has a spike
// (Andersen, Pykhtin and Sokol, 2017). A sum over regular dates would give a spike a whole step's weight, or miss it.

import { BadInput } from "../errors";
import { risingDistinct } from "../lists";
import { addScaled } from "../math/vectors";
import type { Task } from "../task";
import { SAME_TIME } from "../time/timeline";
import { type PathBlock, scratch, type Stop } from "./block";
import { type Holding, Portfolio } from "./portfolio";
import { type Route, routeThrough } from "./path-sweep";
import { type Agreement, type Counterparty, nameKey, type Simulation } from "./simulation";

/** Whether a step's exposure is that at its end, or the mean of both ends. */
export type TimeRule = "end" | "trapezoid";

/** Years, about half a minute: how long before a jump its last value is taken. */
const INSTANT = 1e-6;
const MOST_EVEN_DATES = 2_000;
/** Between spikes, exposure is that of a few days' move, and falls as the trades run off. A month follows that. */
const LONGEST_GAP = 1 / 12;

function evenDates(spacing: number, end: number): number[] {
  return Array.from({ length: Math.ceil(end / spacing - SAME_TIME) + 1 }, (_, i) => Math.min(i * spacing, end));
}

/**
 * The regular dates with the edges of every spike. Where payments are too many for that, dates no further apart than a
 * margin period do as well: each spike then has its share of them.
 * @param payments The times at which collateralised trades may pay, by their margin period.
 */
function datesAcrossSpikes(
  regular: readonly number[],
  payments: ReadonlyMap<number, readonly number[]>,
  rule: TimeRule,
): number[] {
  const end = regular[regular.length - 1];
  const jumps = risingDistinct(
    [...payments].flatMap(([period, times]) => risingDistinct(times).flatMap((time) => [time, time + period])),
  );
  const edges = jumps.flatMap((time) => (rule === "end" ? [time - INSTANT] : [time - INSTANT, time + INSTANT]));
  const shortest = Math.min(...payments.keys());
  const spacing = Math.max(
    shortest / Math.ceil(shortest / Math.min(regular[1], LONGEST_GAP) - SAME_TIME),
    end / MOST_EVEN_DATES,
  );
  const evenCount = Math.ceil(end / spacing - SAME_TIME);
  if (edges.length > Math.min(2 * evenCount, MOST_EVEN_DATES))
    return regular.length > evenCount ? [...regular] : evenDates(spacing, end);
  const filling = regular[1] > 1.2 * LONGEST_GAP ? evenDates(LONGEST_GAP * Math.max(end / 50, 1), end) : [];
  const dates = risingDistinct([...regular, ...filling, ...edges.filter((time) => time > 0 && time < end)]);
  return dates.filter((time, i) => i === 0 || time > dates[i - 1] + INSTANT / 4);
}

export interface NettingSet {
  /** Its trades' places in the book. */
  readonly rows: readonly number[];
  /** One for the whole set, or one for each trade. */
  readonly holdings: readonly Holding[];
  readonly agreement: Agreement | undefined;
}

/** A counterparty's figures on a block's paths. */
export interface Exposures {
  /** What we would lose at its default, and what it would lose at ours, before any recovery. */
  readonly positive: Float64Array;
  readonly negative: Float64Array;
  /** Of all its trades, without collateral. */
  readonly value: Float64Array;
}

/** What we hold against a set that was worth `value` at the last margin call. It is negative if we have posted. */
export function collateralFor({ threshold, ownThreshold, minimumTransfer }: Agreement, value: number): number {
  return Math.max(value - threshold - minimumTransfer, 0) - Math.max(-value - ownThreshold - minimumTransfer, 0);
}

/** The places among `sets` of the trades that net with each other. */
export function nettedTogether({ netting }: Simulation, sets: readonly (string | undefined)[]): number[][] {
  const groups = new Map<string | number, number[]>();
  sets.forEach((name, i) => {
    const key = netting === "full" ? "" : netting === "none" || name === undefined ? i : nameKey(name);
    if (!groups.get(key)?.push(i)) groups.set(key, [i]);
  });
  return [...groups.values()];
}

const SETS_BETWEEN_YIELDS = 64;
const [ofSet] = scratch(1);

/** Counterparties on the same paths, each with its netting sets. */
export class NettedBook {
  /** By holding: the calls of its margin period, for each date after today, and its place in their records. */
  private readonly calls = new Map<Holding, { readonly byDate: readonly Stop[]; readonly slot: number }>();
  route!: Route;

  private constructor(
    readonly portfolio: Portfolio,
    readonly parties: readonly (readonly NettingSet[])[],
  ) {}

  /**
   * @param byTrade Whether each trade's own value is wanted.
   * @param rule How exposure will be added up over time, if it will.
   */
  static *of(
    simulation: Simulation,
    counterparties: readonly Counterparty[],
    byTrade = false,
    rule?: TimeRule,
  ): Task<NettedBook> {
    const portfolio = new Portfolio(simulation);
    const parties: NettingSet[][] = [];
    for (const { name: party, rows } of counterparties) {
      const trades = yield* portfolio.resolve(rows);
      const sets: NettingSet[] = [];
      for (const members of nettedTogether(
        simulation,
        trades.map(({ nettingSet }) => nettingSet),
      )) {
        const holdings: Holding[] = [];
        for (const held of byTrade ? members.map((i) => [i]) : [members])
          holdings.push(
            yield* portfolio.hold(
              held.map((i) => trades[i]),
              held.map((i) => rows[i]),
            ),
          );
        const name = trades[members[0]].nettingSet;
        const agreement = name === undefined ? undefined : simulation.agreementOf(name, party);
        sets.push({ rows: members.map((i) => rows[i]), holdings, agreement });
      }
      parties.push(sets);
    }
    const book = new NettedBook(portfolio, parties);
    yield* book.layRoute(simulation, rule);
    return book;
  }

  /** A holding's values at the last margin call before a date, unless that call is on the date itself. */
  calledOn(holding: Holding, date: number, block: PathBlock): Float64Array | undefined {
    const calls = date === 0 ? undefined : this.calls.get(holding);
    return (
      calls && block.recall(calls.byDate[date - 1]).subarray(calls.slot * block.size, (calls.slot + 1) * block.size)
    );
  }

  /** What sets each counterparty's exposures at a date. Each netting set must be one holding. */
  exposuresAt(date: number): ((block: PathBlock, into: Exposures) => Task<void>)[] {
    const valuesOf = this.portfolio.valuesAt(this.route.dates[date]);
    const calledOn = (holding: Holding, block: PathBlock): Float64Array => this.calledOn(holding, date, block) ?? ofSet;
    return this.parties.map((sets) => {
      const values = sets.map(({ holdings }) => valuesOf(holdings[0]));
      return function* (block, { positive, negative, value }) {
        const { size } = block;
        for (const figures of [positive, negative, value]) figures.fill(0, 0, size);
        for (const [i, { holdings, agreement }] of sets.entries()) {
          values[i](block, ofSet);
          addScaled(value, 1, ofSet, size);
          if (agreement) takeCollateral(ofSet, agreement, calledOn(holdings[0], block), size);
          addParts(ofSet, positive, negative, size);
          if (i % SETS_BETWEEN_YIELDS === 0 || holdings[0].hasClaims) yield;
        }
      };
    });
  }

  private *layRoute(simulation: Simulation, rule?: TimeRule): Task<void> {
    const { portfolio } = this;
    const byPeriod = new Map<number, Holding[]>();
    for (const { agreement, holdings } of this.parties.flat()) {
      const period = agreement?.marginPeriod ?? 0;
      if (period > 0 && !byPeriod.get(period)?.push(...holdings)) byPeriod.set(period, [...holdings]);
    }
    if (simulation.isDirect && byPeriod.size > 0)
      throw new BadInput(
        "a Margin period needs the value at an earlier time, which a direct jump cannot know. Use simulation=path.",
        "agreements",
      );
    const regular = simulation.datesTo(portfolio.lastPayment + Math.max(0, ...byPeriod.keys()));
    const paid = new Map(
      [...byPeriod].map(([period, holdings]) => [
        period,
        rule ? holdings.flatMap((holding) => portfolio.payments(holding)) : [],
      ]),
    );
    const dates = rule && paid.size > 0 ? datesAcrossSpikes(regular, paid, rule) : regular;
    const calls: Stop[] = [];
    for (const [period, holdings] of byPeriod) {
      const byDate = dates.slice(1).map((date) => marginCall(portfolio, holdings, Math.max(date - period, 0), date));
      holdings.forEach((holding, slot) => this.calls.set(holding, { byDate, slot }));
      calls.push(...byDate);
    }
    const times = risingDistinct([...dates, ...calls.map(({ time }) => time)]);
    this.route = routeThrough(simulation, dates, [...(yield* portfolio.prepare(times)), ...calls]);
  }
}

function marginCall(portfolio: Portfolio, holdings: readonly Holding[], time: number, date: number): Stop {
  return {
    time,
    until: date + SAME_TIME,
    width: holdings.length,
    isValuation: true,
    prepare() {
      const values = holdings.map(portfolio.valuesAt(time));
      return function* (block) {
        const record = new Float64Array(holdings.length * block.size);
        for (const [slot, valueInto] of values.entries()) {
          valueInto(block, record.subarray(slot * block.size, (slot + 1) * block.size));
          if (slot % SETS_BETWEEN_YIELDS === 0) yield;
        }
        return record;
      };
    },
  };
}

function takeCollateral(values: Float64Array, agreement: Agreement, called: Float64Array, size: number): void {
  for (let path = 0; path < size; path++) values[path] -= collateralFor(agreement, called[path]);
}

function addParts(values: Float64Array, positive: Float64Array, negative: Float64Array, size: number): void {
  for (let path = 0; path < size; path++) {
    // Without a branch, which paths would take at random.
    const absolute = Math.abs(values[path]);
    positive[path] += (absolute + values[path]) / 2;
    negative[path] += (absolute - values[path]) / 2;
  }
}
