import { spill, under } from "./sheet";

// Illustrative models and helpers for the tests of the XVA functions.
const named = (Model, values) => [["Model", Model], ...Object.entries(values)];
export const HW1F = named("HW1F", { a: 0.05, sigma: 0.01 });
export const HW2F = named("HW2F", { a: 0.5, sigma: 0.01, b: 0.05, eta: 0.008, rho: -0.7 });
export const VASICEK = named("Vasicek", { r0: 0.02, k: 0.2, theta: 0.035, sigma: 0.01 });
export const CIR = named("CIR", { r0: 0.02, k: 0.2, theta: 0.035, sigma: 0.07 });
export const CIRPP = named("CIR++", { x0: 0.015, k: 0.15, theta: 0.02, sigma: 0.08 });
export const LMM = named("LMM", { sigma: 0.2, rhoInf: 0.5, beta: 0.1, Shift: 0.02, Horizon: 6, Factors: 2 });

const HEADER = ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike", "Counterparty", "Netting set"];

/** A table of trades, from rows of Type, Side, Notional, Start, Tenor, Strike and perhaps Counterparty and Netting set. */
export const book = (...rows: unknown[][]) => [HEADER, ...rows.map((row, i) => [`T${i + 1}`, ...row])];

export const agreement = (...terms: unknown[]) => [
  ["Netting set", "Threshold", "Own threshold", "MTA", "Margin period"],
  terms,
];

export const hazard = (rate: number) => [
  ["Maturity", "Hazard"],
  [30, rate],
];

/** A function that gives any column of what the formula spills. */
export async function columns(name: string, ...args: unknown[]) {
  const table = await spill(name, ...args);
  return (label: string) => under(table, label);
}

/** Within 3.5 standard errors, which must themselves be small enough to tell a fault. */
export function expectWithinNoise(actual: number, expected: number, error: number, sharpness = 0.03) {
  expect(error).toBeLessThan(sharpness * Math.abs(expected));
  expect(Math.abs(actual - expected)).toBeLessThan(3.5 * error);
}
