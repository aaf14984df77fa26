import { RandomStream } from "../src/core/math/random";

// A market and a book of the size of a bank's rates desk. All of it is illustrative.

type Table = (number | string)[][];

export const PILLARS = [0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 25, 30];
export const zeroAt = (years: number): number => 0.034 - 0.012 * Math.exp(-years / 5);
export const CURVE: Table = [["Maturity", "Zero"], ...PILLARS.map((years) => [years, zeroAt(years)])];

export const EXPIRIES = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20];
export const TENORS = [1, 2, 3, 4, 5, 7, 10, 15, 20, 30];
export const atmVolAt = (expiry: number, tenor: number): number =>
  0.0062 + 0.002 * Math.exp(-expiry / 12) * Math.exp(-tenor / 25);

/** Normal SABR with β = 0.5 and a shift, so that the volatilities move with the forwards. */
export const CUBE: Table = [
  ["Vol type", "normal", "", "", "", ""],
  ["Shift", 0.02, "", "", "", ""],
  ["Expiry", "Tenor", "ATM vol", "Beta", "Rho", "Nu"],
  ...EXPIRIES.flatMap((expiry) =>
    TENORS.map((tenor) => [expiry, tenor, atmVolAt(expiry, tenor), 0.5, -0.1, 0.45 / (1 + expiry) ** 0.35]),
  ),
];

export const SCENARIO_MODEL: Table = [
  ["a", 0.05],
  ["sigma", 0.008],
];
export const VOL_SHOCK = "volOfVol=40%; volCorrelation=0.3";

/** 625 swaps, 425 European swaptions and 25 Bermudans, times `scale`. */
export function referenceBook(scale = 1, seed = 1): Table {
  const random = new RandomStream(seed);
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random.uniform() * choices.length)];
  const trades = (type: string, count: number, starts: number[], tenors: number[]): Table =>
    Array.from({ length: Math.round(count * scale) }, (_, i) => [
      `${type} ${i + 1}`,
      type,
      pick(["payer", "receiver"]),
      pick([-1, 1]) * Math.ceil(50 * random.uniform()) * 1e6,
      pick(starts),
      pick(tenors),
      Math.round(320 + 60 * random.normal()) / 1e4,
    ]);
  return [
    ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike"],
    ...trades("swap", 625, [0, 0, 0, 0.5, 1, 2, 5], [2, 3, 5, 7, 10, 12, 15, 20, 25]),
    ...trades("swaption", 425, [0.25, 0.5, 1, 2, 3, 5, 7, 10], [1, 2, 5, 7, 10, 15, 20]),
    ...trades("bermudan", 25, [1, 2, 3, 5], [5, 7, 10, 10, 15]),
  ];
}
