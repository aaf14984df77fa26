/** Illustrative tables of any size. */

export const sequence = <T>(size: number, at: (i: number) => T) => Array.from({ length: size }, (_, i) => at(i));
export const column = (size: number, at: (i: number) => unknown) => sequence(size, (i) => [at(i)]);
export const table = (header: unknown[], size: number, row: (i: number) => unknown[]) => [
  header,
  ...sequence(size, row),
];
/** The values of an option that takes a list. */
export const list = (size: number, at: (i: number) => unknown) => sequence(size, at).join(",");

/** Rising times, from just above 1 year to `last`. */
export const years =
  (size: number, last = 30) =>
  (i: number) =>
    1 + ((last - 1) * (i + 1)) / size;
/** Rising numbers between 0 and 1. */
export const shares = (size: number) => (i: number) => (i + 1) / (size + 1);
/** Consecutive days from 2000, as serials. */
export const day = (i: number) => 36_529 + i;
const wobble = (i: number, j: number) => ((i * i * 31 + i * j * 17 + j * 7) % 101) / 101;

export const curve = (size: number) => table(["Maturity", "Zero"], size, (i) => [years(size)(i), 0.03]);
export const spreads = (size: number) => table(["Maturity", "Spread"], size, (i) => [`${3 * (i + 1)}M`, 0.01]);
export const swapQuotes = (size: number) => table(["Type", "Tenor", "Rate"], size, (i) => ["swap", `${i + 1}Y`, 0.03]);
export const points = (size: number) => table(["X", "Y"], size, (i) => [i + 1, wobble(i, 1)]);

export const swaptionVols = (expiries: number, tenors: number, firstTenor = 1) =>
  table(["Expiry", ...sequence(tenors, (j) => `${firstTenor + j}Y`)], expiries, (i) => [
    `${i + 1}M`,
    ...sequence(tenors, () => 0.007),
  ]);

export const trades = (size: number, tenor: (i: number) => unknown = () => "5Y", type = "swap") =>
  table(["Type", "Side", "Notional", "Start", "Tenor", "Strike"], size, (i) => [
    type,
    "payer",
    1e6,
    type === "swap" ? 0 : "1Y",
    tenor(i),
    0.03,
  ]);

const rows = (header: unknown[], size: number) =>
  table(header, size, (i) => header.map((_, j) => 0.02 + 0.001 * wobble(i, j)));
export const history = (size: number, series: number) =>
  rows(
    sequence(series, (j) => `Series ${j + 1}`),
    size,
  );
export const curveHistory = (size: number, tenors: number) =>
  rows(
    sequence(tenors, (j) => `${j + 1}M`),
    size,
  );

/** The same swaptions or caps on each of many dates. */
export function volPanel(dates: number, quotes: number, headers: Record<string, (j: number) => unknown>) {
  const vols = sequence(quotes, () => 0.007);
  return [
    ...Object.entries(headers).map(([label, at]) => [label, ...sequence(quotes, at)]),
    ...sequence(dates, (i) => [day(i), ...vols]),
  ];
}

/** A function, and the arguments that differ from its example's. */
export type Case = [name: string, changes: Record<string, unknown>, host?: "command line"];

/** For each limit, a call that is past it. Each is given the least size that is too large. */
export type Cases = Record<string, (size: number) => Case>;
