import { type BookPricer, bookPricer, type MarkedBook, pricingsPerShard } from "../book/pricer";
import { BadInput, NoSolution, Refusal } from "../errors";
import type { Market } from "../market/market";
import { inShards, shardRanges, type Task } from "../task";
import { allMoves, type Scenarios, type Shock } from "./scenarios";

const MICROSECONDS_BETWEEN_NEWS = 2_000;

/** A book's profit under shocks, over all workers. It counts how often it has priced the book under one. */
export class Revaluation {
  pricings = 0;
  /** Its cost counts the making of each market too. */
  readonly pricer: BookPricer;
  readonly stateOf: (shock: Shock) => Market;
  private readonly moves: readonly Float64Array[];

  private constructor(
    private readonly marked: MarkedBook,
    private readonly ofBook: BookPricer,
    readonly scenarios: Scenarios,
    /** Today's value of the book, or of each trade. */
    readonly today: Float64Array,
  ) {
    const cost = ofBook.cost + scenarios.cost;
    this.pricer = { ...ofBook, cost, allow: (valuations) => marked.allow?.((valuations * cost) / 1e6) };
    this.stateOf = scenarios.shocker(ofBook.volPlaces);
    this.moves = allMoves(scenarios);
  }

  static *of(marked: MarkedBook, scenarios: Scenarios, detail: "total" | "trades" = "total"): Task<Revaluation> {
    const pricer = yield* bookPricer(marked, detail);
    return new Revaluation(marked, pricer, scenarios, yield* pricer.values(marked.market));
  }

  /** The same book in other scenarios, with a count of its own. */
  under(scenarios: Scenarios): Revaluation {
    return new Revaluation(this.marked, this.ofBook, scenarios, this.today);
  }

  /** The book's profit in each of the chosen scenarios, or in all. */
  inScenarios(chosen?: readonly number[]): Task<Float64Array> {
    return this.profits(chosen?.length ?? this.scenarios.count, (i) => this.valuesIn(chosen ? chosen[i] : i));
  }

  /** The book's profit under shocks that are no scenarios. It is NaN where the book has no price. */
  underShocks(shocks: readonly Shock[]): Task<Float64Array> {
    return this.profits(shocks.length, (i) => orNaN(() => this.pricer.values(this.stateOf(shocks[i]))));
  }

  /** For each of `today`, the weighted sum of its profits in the chosen scenarios. */
  *weighted(chosen: readonly number[], weights: readonly number[]): Task<Float64Array> {
    const { today } = this;
    const parts = yield* this.shared(
      chosen.length,
      (i) => this.valuesIn(chosen[i]),
      () => new Float64Array(today.length),
      (sums, values, i) => values.forEach((value, trade) => (sums[trade] += weights[i] * (value - today[trade]))),
    );
    return parts.reduce((total, part) => total.map((sum, trade) => sum + part[trade]));
  }

  private *valuesIn(scenario: number): Task<Float64Array> {
    try {
      return yield* this.pricer.values(this.stateOf(this.moves.map((moves) => moves[scenario])));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const Kind = error instanceof NoSolution ? NoSolution : BadInput;
      throw new Kind(`in ${this.scenarios.describe(scenario)}: ${error.problem}`, ...error.places);
    }
  }

  private *profits(count: number, price: (i: number) => Task<Float64Array>): Task<Float64Array> {
    const parts = yield* this.shared(
      count,
      price,
      (size) => new Float64Array(size),
      (part, [value], i, from) => (part[i - from] = value - this.today[0]),
    );
    const profits = new Float64Array(count);
    parts.reduce((from, part) => (profits.set(part, from), from + part.length), 0);
    return profits;
  }

  /** Prices `count` states in shards, each of which gathers its values into one array. */
  private shared(
    count: number,
    price: (i: number) => Task<Float64Array>,
    start: (size: number) => Float64Array,
    gather: (part: Float64Array, values: Float64Array, i: number, from: number) => void,
  ): Task<Float64Array[]> {
    this.pricings += count;
    const ranges = shardRanges(count, pricingsPerShard(this.pricer));
    this.pricer.allow(count);
    const stride = Math.ceil(MICROSECONDS_BETWEEN_NEWS / this.pricer.cost);
    return inShards(ranges.length, function* (shard) {
      const [from, to] = ranges[shard];
      const part = start(to - from);
      for (let i = from; i < to; i++) {
        gather(part, yield* price(i), i, from);
        if (i % stride === 0) yield { fraction: (i + 1 - from) / (to - from) };
      }
      return part;
    });
  }
}

function* orNaN(price: () => Task<Float64Array>): Task<Float64Array> {
  try {
    return yield* price();
  } catch (error) {
    if (error instanceof Refusal) return Float64Array.of(NaN);
    throw error;
  }
}
