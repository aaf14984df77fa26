import { BadInput } from "../errors";
import { neighbours, Nodes, type Place, weightedSum } from "../market/volatility/nodes";
import type { Scenarios, VolChanges } from "./scenarios";

type Rows = readonly (readonly number[])[];

/** Observations at even steps, oldest first. */
export interface MarketHistory {
  /** Rising, in years. */
  readonly tenors: readonly number[];
  /** Continuous zero rates by observation and tenor: NaN where one is missing. */
  readonly rates: Rows;
  readonly vols?: { readonly places: readonly Place[]; readonly rows: Rows; readonly changes: VolChanges };
  /** How a refusal names an observation. */
  place(row: number): string;
}

/**
 * For each tenor, its change over every window of `steps` observations. Where a rate is missing at either end, the change
 * is that of its neighbours: linear between them, and flat beyond.
 */
export function rateChanges(history: MarketHistory, steps: number): Float64Array[] {
  const { tenors, rates } = history;
  const changes = tenors.map(() => new Float64Array(rates.length - steps));
  for (let start = 0; start + steps < rates.length; start++) {
    const known: number[] = [];
    for (let j = 0; j < tenors.length; j++)
      if (!Number.isNaN((changes[j][start] = rates[start + steps][j] - rates[start][j]))) known.push(j);
    if (known.length === tenors.length) continue;
    if (known.length === 0)
      throw new BadInput(
        `has no tenor in common with ${history.place(start)}. Fill in the rates, or remove one of the two.`,
        history.place(start + steps),
      );
    const knots = known.map((j) => tenors[j]);
    tenors.forEach((tenor, j) => {
      changes[j][start] = weightedSum(neighbours(knots, tenor), (k) => changes[known[k]][start]);
    });
  }
  return changes;
}

function volFactors({ places, rows, changes }: NonNullable<MarketHistory["vols"]>, steps: number): Scenarios["vols"] {
  const nodes = new Nodes(places.map((place, factor) => ({ ...place, factor })));
  const change = (from: number, to: number): number => (changes === "absolute" ? to - from : Math.log(to / from));
  return {
    changes,
    moves: places.map((_, j) => Float64Array.from(rows.slice(steps), (row, start) => change(rows[start][j], row[j]))),
    loadings: (place) => nodes.around(place).map(({ value, weight }) => ({ value: value.factor, weight })),
  };
}

/** A scenario for each window of `steps` observations. The windows overlap. */
export function historicalScenarios(history: MarketHistory, steps: number): Scenarios {
  const { tenors, rates, vols } = history;
  return {
    count: rates.length - steps,
    rates: { moves: rateChanges(history, steps), loadings: (maturity) => neighbours(tenors, maturity) },
    tenors,
    vols: vols && volFactors(vols, steps),
    describe: (scenario) =>
      `the scenario from ${history.place(scenario)} to ${history.place(scenario + steps)} of history`,
  };
}
