import { BadInput, located, NoSolution } from "../errors";
import type { Market } from "../market/market";
import { inShards, shardRanges, type Task } from "../task";
import type { Timeline } from "../time/timeline";
import { type Conversion, type Instrument, type MarketLayout, ScenarioMarket, type Valuer } from "./market";
import { isLogged, type VarModel } from "./model";
import { PathGenerator, pathsPerShard, pathsPerYield } from "./paths";

/** A row of the user's table, on today's market. */
export interface ScenarioHolding {
  readonly instrument: Instrument;
  readonly layout: MarketLayout;
  readonly conversion: Conversion;
  /** Undefined for a quote, such as a rate or a volatility, which is no part of the total. */
  readonly notional: number | undefined;
  /** How a refusal names it. */
  readonly places: readonly string[];
}

export interface Horizon {
  readonly step: number;
  /** The years by which instruments have aged: 0 if they keep their terms. */
  readonly age: number;
}

export interface ScenarioBook {
  readonly timeline: Timeline;
  readonly holdings: readonly ScenarioHolding[];
  readonly horizons: readonly Horizon[];
  readonly withCash: boolean;
}

export const NO_HORIZON: Horizon = { step: 0, age: 0 };
/** About the multiplications in one price, to size shards by. */
const PRICE_COST = 5000;

function exchangeRate(conversion: Conversion, levels: ArrayLike<number>): number {
  let rate = 1;
  for (const { series, power } of conversion) {
    if (!(levels[series] > 0))
      throw new BadInput("its exchange rate falls to 0 or below on a path. Fit the pair with transform=logdifference.");
    rate *= levels[series] ** power;
  }
  return rate;
}

/** What `make` gives for a key is made once. */
function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => known.get(key) ?? known.set(key, make(key)).get(key)!;
}

/** Prices everything on one path. A cell is a holding at a horizon, and each horizon ends with its total. */
export class PathPricer {
  readonly cells: number;
  private readonly valuers: readonly (readonly Valuer[])[];

  constructor(private readonly valuation: ScenarioBook) {
    const { holdings, horizons, withCash } = valuation;
    this.cells = horizons.length * (holdings.length + 1);
    this.valuers = horizons.map(({ age }) => holdings.map(({ instrument }) => instrument({ age, withCash })));
  }

  /** @param valuesAt The path's series at a step, in their own units. */
  price(
    valuesAt: (step: number) => ArrayLike<number>,
    into: Float64Array = new Float64Array(this.cells),
  ): Float64Array {
    const { timeline, holdings, horizons } = this.valuation;
    const levelsAt = remembered(valuesAt);
    const scenariosOn = remembered((layout: MarketLayout) =>
      remembered((step: number): Market => new ScenarioMarket(layout, timeline, levelsAt(step))),
    );
    let cell = 0;
    horizons.forEach(({ step, age }, h) => {
      let total = 0;
      for (let i = 0; i < holdings.length; i++) {
        const { notional, places, layout, conversion } = holdings[i];
        const scenarioAt = scenariosOn(layout);
        const now = scenarioAt(step);
        const earlier = (time: number): Market => (time < age ? scenarioAt(Math.round((step * time) / age)) : now);
        try {
          into[cell] = (notional ?? 1) * this.valuers[h][i](now, earlier) * exchangeRate(conversion, levelsAt(step));
          if (!Number.isFinite(into[cell]))
            throw new NoSolution("has no finite value on a scenario. Check its terms, or look less far ahead.");
        } catch (error) {
          throw places.reduceRight(located, error);
        }
        if (notional !== undefined) total += into[cell];
        cell++;
      }
      into[cell++] = total;
    });
    return into;
  }
}

/** Every path's cells, path after path, in shards. The paths are those of a simulation of the series with this seed. */
export function priceScenarios(
  model: VarModel,
  valuation: ScenarioBook,
  paths: number,
  seed: number,
): Task<Float64Array[]> {
  const last = Math.max(...valuation.horizons.map(({ step }) => step));
  const size = model.names.length;
  const cost =
    new PathGenerator(model, seed).cost(last) + PRICE_COST * valuation.horizons.length * valuation.holdings.length;
  const shards = shardRanges(paths, pathsPerShard(cost));
  return inShards(shards.length, function* (shard) {
    const [from, to] = shards[shard];
    const [generator, pricer] = [new PathGenerator(model, seed), new PathPricer(valuation)];
    const logged = model.transforms.map(isLogged);
    const levels = new Float64Array(last * size);
    const valuesAt = (step: number): readonly number[] =>
      step === 0
        ? model.recent[0]
        : logged.map((isLog, j) => (isLog ? Math.exp(levels[(step - 1) * size + j]) : levels[(step - 1) * size + j]));
    const prices = new Float64Array((to - from) * pricer.cells);
    for (let path = from; path < to; path++) {
      generator.begin(path);
      for (let step = 0; step < last; step++) {
        generator.step();
        levels.set(generator.level, step * size);
      }
      pricer.price(valuesAt, prices.subarray((path - from) * pricer.cells));
      if ((path + 1) % pathsPerYield(cost) === 0) yield { fraction: (path - from) / (to - from) };
    }
    return prices;
  });
}
