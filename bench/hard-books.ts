import { CUBE, CURVE, referenceBook } from "./reference-book";

type Cells = readonly (readonly unknown[])[];
/** Calls a worksheet function. */
export type Call = (name: string, ...args: unknown[]) => Cells | Promise<Cells>;

/** The book with zero-coupon bonds that cancel its delta at every pillar of an undated curve. */
export async function hedged(call: Call, curve: Cells, book: Cells, vols: unknown): Promise<Cells> {
  const deltas = (await call("PORTFOLIO.DELTA", curve, book, vols)).slice(2) as number[][];
  const pillars = deltas.map(([years]) => [years]);
  const discounts = (await call("CURVE.DF", curve, pillars)).flat() as number[];
  const notionals = deltas.map(([years, delta], i) => (1e4 * delta) / (years * discounts[i]));
  const hedges = notionals.map((notional, i) => [`H${i}`, "zc", "", notional, 0, pillars[i][0]]);
  return [...book, ...hedges.filter((_, i) => notionals[i] !== 0)];
}

/** Random books of swaps and swaptions on the reference market, each harder for a proxy than the last. */
export function hardBooks(call: Call, scale: number): Record<string, (seed: number) => Promise<Cells>> {
  const plain = (seed: number): Cells => referenceBook(scale, seed).filter(([, type]) => type !== "bermudan");
  const nearExpiry = (seed: number): Cells =>
    plain(seed).map((row, i) => (row[1] === "swaption" && i % 3 === 0 ? row.with(4, 0.02) : row));
  return {
    plain: (seed) => Promise.resolve(plain(seed)),
    hedged: (seed) => hedged(call, CURVE, plain(seed), CUBE),
    "hedged, near expiry": (seed) => hedged(call, CURVE, nearExpiry(seed), CUBE),
  };
}
