import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { day } from "./blocks";
import type { Value } from "./sheet";

/** Made-up weekly quotes of every market that the scenario generator has a block for. Each table has its header. */
export interface ExampleHistory {
  readonly zeroRates: Value[][];
  /** The first is the one that options are on. */
  readonly indices: Value[][];
  readonly forwards: Value[][];
  readonly equityVols: Value[][];
  readonly capVols: Value[][];
  readonly swaptionVols: Value[][];
  readonly sovereignSpreads: Value[][];
  readonly ratingSpreads: Value[][];
}

const LAST_DATE = "2025-12-26";
const tenor = (years: number): string => (years < 1 ? `${12 * years}M` : `${years}Y`);
const rounded = (value: number, places: number): number => Number(value.toFixed(places));
const pairs = <A, B>(firsts: readonly A[], seconds: readonly B[]): [A, B][] =>
  firsts.flatMap((first) => seconds.map((second): [A, B] => [first, second]));

function svensson(
  [level, slope, hump, twist]: readonly number[],
  [near, far]: readonly number[],
  years: number,
): number {
  const fade = (scale: number): number => -Math.expm1(-years / scale) / (years / scale);
  const bump = (scale: number): number => fade(scale) - Math.exp(-years / scale);
  return level + slope * fade(near) + hump * bump(near) + twist * bump(far);
}

/** Slow random drivers, a value for each week. */
class Drivers {
  private readonly random: { next(): number };

  constructor(
    readonly weeks: number,
    seed: number,
  ) {
    this.random = xoroshiro128plus(seed);
  }

  /** Starts at 0 and moves by about `step` a week, with the correlation `rho` to the moves of `leader`. */
  walk(step: number, leader?: readonly number[], rho = 0): number[] {
    const moves = leader?.map((value, t) => value - (leader[t - 1] ?? 0));
    const size = moves ? Math.hypot(...moves) / Math.sqrt(moves.length) : 1;
    let level = 0;
    return Array.from({ length: this.weeks }, (_, t) => {
      const shock = (rho * (moves?.[t] ?? 0)) / size + Math.sqrt(1 - rho * rho) * this.normal();
      return (level = 0.985 * level + step * shock);
    });
  }

  /** A sum of twelve uniform numbers: near enough to normal, and the same to the last bit on every machine. */
  private normal(): number {
    let sum = 0;
    for (let i = 0; i < 12; i++) sum += this.random.next() / 2 ** 32;
    return sum;
  }
}

/** A row for each week under the header rows, and in it a quote for each column, with a small life of its own. */
function panel<Column>(
  drivers: Drivers,
  headers: Value[][],
  columns: readonly Column[],
  quote: (column: Column, week: number) => number,
  places: number,
  noise = 0.002,
): Value[][] {
  const own = columns.map(() => drivers.walk(noise));
  const rows = Array.from({ length: drivers.weeks }, (_, t) => [
    day(LAST_DATE) - 7 * (drivers.weeks - 1 - t),
    ...columns.map((column, j) => rounded(quote(column, t) * (1 + own[j][t]), places)),
  ]);
  return [...headers, ...rows];
}

function rateTables(
  drivers: Drivers,
  zero: (years: number, week: number) => number,
  level: readonly number[],
): Pick<ExampleHistory, "zeroRates" | "capVols" | "swaptionVols"> {
  const size = drivers.walk(0.02, level, 0.3);
  const [hump, skew, byTenor] = [drivers.walk(0.012), drivers.walk(0.25), drivers.walk(0.001)];
  const normalVol = (years: number, offset: number, t: number): number =>
    0.0072 *
    Math.exp(size[t]) *
    (1 + (0.22 + hump[t]) * Math.exp(-years / 6) + ((5 + skew[t]) * offset) / Math.sqrt(1 + years));

  const maturities = [0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];
  const caps = pairs([2, 5, 10, 15, 20], [0.02, 0.04]);
  const swaptions = pairs(pairs([1, 2, 5, 10], [5, 20]), [-0.01, 0.01]);
  const capHeaders = [
    ["Maturity", ...caps.map(([years]) => tenor(years))],
    ["Strike", ...caps.map(([, strike]) => `${100 * strike}%`)],
  ];
  const swaptionHeaders = [
    ["Expiry", ...swaptions.map(([[expiry]]) => tenor(expiry))],
    ["Tenor", ...swaptions.map(([[, length]]) => tenor(length))],
    ["Offset", ...swaptions.map(([, offset]) => `${1e4 * offset}bp`)],
  ];
  const swaptionVol = ([[expiry, length], offset]: (typeof swaptions)[number], t: number): number =>
    normalVol(expiry, offset, t) * (1 - (0.006 + byTenor[t]) * length);
  return {
    zeroRates: panel(drivers, [["Date", ...maturities.map(tenor)]], maturities, zero, 6, 0.0005),
    capVols: panel(
      drivers,
      capHeaders,
      caps,
      ([years, strike], t) => normalVol(years / 2, strike - zero(years, t), t),
      6,
    ),
    swaptionVols: panel(drivers, swaptionHeaders, swaptions, swaptionVol, 6),
  };
}

function equityTables(
  drivers: Drivers,
  zero: (years: number, week: number) => number,
  market: readonly number[],
): Pick<ExampleHistory, "indices" | "forwards" | "equityVols"> {
  const property = drivers.walk(0.024, market, 0.6);
  const spot = (t: number): number => rounded(4000 * Math.exp(market[t] + 0.0008 * t), 2);
  const levels = [
    spot,
    (t: number) => spot(t) * 0.3 * Math.exp(0.0006 * t),
    (t: number) => 1500 * Math.exp(property[t]),
  ];
  const indices = panel(drivers, [["Date", "Equity", "Total return", "Property"]], levels, (level, t) => level(t), 2);

  const payout = [drivers.walk(0.015, market, -0.6), ...[0.015, 0.02, 0.02].map((step) => drivers.walk(step))];
  const dividends = (years: number, t: number): number =>
    Math.exp(
      svensson(
        [-3.75, 0.35, 0.3, 0.4].map((beta, j) => beta + payout[j][t]),
        [1, 5],
        years,
      ),
    );
  const deliveries = [0.25, 1, 2, 3, 5, 7, 10];
  const carried = (years: number, t: number): number =>
    (indices[t + 1][1] as number) * Math.exp((zero(years, t) - dividends(years, t)) * years);
  const forwards = panel(drivers, [["Date", ...deliveries.map(tenor)]], deliveries, carried, 2, 0.000005);

  const [fear, lasting, skew] = [drivers.walk(0.05, market, -0.75), drivers.walk(0.01), drivers.walk(0.008)];
  const options = pairs([0.25, 1, 2, 5, 10], [0.8, 1.1]);
  const headers = [
    ["Expiry", ...options.map(([years]) => tenor(years))],
    ["Moneyness", ...options.map(([, share]) => `${Math.round(100 * share)}%`)],
  ];
  const vol = ([years, share]: [number, number], t: number): number =>
    0.19 *
    Math.exp(lasting[t] + fear[t] / (1 + years / 3) - ((0.7 + skew[t]) * Math.log(share)) / Math.sqrt(0.25 + years));
  return {
    indices,
    forwards: forwards.map(([date, ...rest], row) => [date, row === 0 ? "Spot" : indices[row][1], ...rest]),
    equityVols: panel(drivers, headers, options, vol, 4),
  };
}

/** @param names Each with its usual five-year spread. */
function spreadTable(drivers: Drivers, names: Record<string, number>, market: readonly number[]): Value[][] {
  const stress = drivers.walk(0.05, market, -0.5);
  const maturities = [1, 3, 5, 10];
  const rows = Object.entries(names).flatMap(([name, spread]) => {
    const own = drivers.walk(0.008);
    const quote = (years: number, t: number): number =>
      spread * Math.exp((stress[t] + own[t]) / (1 + years / 8)) * (1.15 - 0.6 * Math.exp(-years / 3));
    return panel(drivers, [], maturities, quote, 6).map(([date, ...quotes]) => [date, name, ...quotes]);
  });
  return [["Date", "Name", ...maturities.map(tenor)], ...rows];
}

/** The same for the same arguments. It is illustrative, and fitted to no real market. */
export function quoteHistory(weeks: number, seed = 1): ExampleHistory {
  const drivers = new Drivers(weeks, seed);
  const moves = [0.0007, 0.0006, 0.001, 0.001].map((step) => drivers.walk(step));
  const [level] = moves;
  const zero = (years: number, t: number): number =>
    svensson(
      [0.03, -0.008, -0.005, 0.008].map((beta, j) => beta + moves[j][t]),
      [2, 9],
      years,
    );
  const market = drivers.walk(0.022, level, 0.2);
  return {
    ...rateTables(drivers, zero, level),
    ...equityTables(drivers, zero, market),
    sovereignSpreads: spreadTable(drivers, { Northland: 0.003, Southland: 0.012 }, market),
    ratingSpreads: spreadTable(drivers, { A: 0.006, BBB: 0.011 }, market),
  };
}
