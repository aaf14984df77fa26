import { type Argument, loneCell, table } from "../../../cells/arguments";
import { type Grid, quoted, type Spill } from "../../../cells/cell";
import { listed } from "../../../cells/labels";
import { enforce, GUARDS } from "../../../cells/limits";
import { correlation, integer, likelyBlank, quantity } from "../../../cells/quantities";
import type { Reader } from "../../../cells/reader";
import { isFigure } from "../../../cells/table/frame";
import { time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import type { FactorLoadings } from "../../../core/models/lmm/correlation";
import { type MarketModel, marketModel, type MarketModelTerms } from "../../../core/models/lmm/model";
import type { VolatilityShape } from "../../../core/models/lmm/volatility";
import { tenorYears, type When } from "../../../core/time/timeline";
import { type Piece, piecewiseReader } from "../../shared/params";
import { LIKELY_NORMAL } from "../../vanilla/readers/volatility/quoting";

export const LMM_NAMES = ["LMM", "BGM", "LIBOR market model", "Market model"] as const;
export const USUAL_TERMS = { period: 0.5, horizon: 30, factors: 3 } as const;

/** The model's times are lengths, the same on any curve. */
export function lengthOf(when: When): number {
  if (when.kind === "date")
    throw new BadInput("is a date, but a length is needed. Enter years, or a tenor such as 5Y.");
  return when.kind === "years" ? when.years : tenorYears(when);
}

export const length: Reader<number> = {
  accepts: "years, or a tenor such as 5Y",
  read(cell) {
    const years = lengthOf(time.read(cell));
    if (years > 0) return years;
    throw new BadInput("is empty or 0. Enter years, or a tenor such as 5Y.");
  },
};

export const PERIODS = [1 / 12, 0.25, 0.5, 1];

export const gridPeriod: Reader<number> = {
  accepts: "1M, 3M, 6M or 1Y",
  read(cell) {
    const years = length.read(cell);
    const period = PERIODS.find((one) => Math.abs(one - years) < 1e-4);
    if (period === undefined) throw new BadInput(`${quoted(cell)} will not do. Enter 1M, 3M, 6M or 1Y.`);
    return period;
  },
};

export const factorCount = integer(1, 20);
export const modelShift = quantity({
  noun: "a shift",
  example: "0.02 or 2%",
  min: 0,
  below: 1,
  bareAtMost: 0.5,
  likelyBpFrom: 50,
});

const VOL = { example: "0.2 or 20%", max: 3, bareAtMost: 3, ambiguousBelow: 1 };
const vol = quantity({ ...VOL, noun: "a lognormal volatility", min: 0 });
const signedVol = quantity({ ...VOL, noun: "a term of a lognormal volatility", min: -3 });
const decay = (min: number, max: number): Reader<number> =>
  quantity({ noun: "a rate of decay", example: "0.1", min, max });

/** What a calibration fits. */
export const LMM_READERS = {
  sigma: { reader: vol, synonyms: ["σ"] },
  scale: { reader: quantity({ noun: "a scale", example: "0.9", min: 0, max: 5, ambiguousBelow: 5 }) },
  lambda: { reader: decay(-0.1, 5), synonyms: ["λ"] },
  a: { reader: signedVol },
  b: { reader: signedVol },
  c: { reader: decay(0, 10) },
  d: { reader: vol },
  rhoInf: { reader: correlation, synonyms: ["ρ∞", "rho infinity"] },
  beta: { reader: decay(0, 5), synonyms: ["β"] },
  nu: { reader: decay(0, 100), synonyms: ["ν"] },
};

const BY_NAME = { optional: true, named: true } as const;
const PARAMETERS = {
  sigma: { ...LMM_READERS.sigma, optional: true },
  scale: { ...LMM_READERS.scale, ...BY_NAME },
  lambda: { ...LMM_READERS.lambda, ...BY_NAME },
  a: { ...LMM_READERS.a, ...BY_NAME },
  b: { ...LMM_READERS.b, ...BY_NAME },
  c: { ...LMM_READERS.c, ...BY_NAME },
  d: { ...LMM_READERS.d, ...BY_NAME },
  rhoInf: { ...LMM_READERS.rhoInf, ...BY_NAME },
  beta: { ...LMM_READERS.beta, ...BY_NAME },
  nu: { ...LMM_READERS.nu, ...BY_NAME },
  Shift: { reader: modelShift, synonyms: ["displacement"] as string[], ...BY_NAME },
  Period: { reader: gridPeriod, ...BY_NAME },
  Horizon: { reader: length, ...BY_NAME },
  Factors: { reader: factorCount, ...BY_NAME },
  // Read so that they can be refused, not ignored.
  rho: { reader: signedVol, synonyms: ["correlation"] as string[], ...BY_NAME },
  Frequency: { reader: { accepts: "nothing", read: (): number => 0 }, ...BY_NAME },
} as const;
type Row = Piece<typeof PARAMETERS>;

const readTable = piecewiseReader({ model: LMM_NAMES, parameters: PARAMETERS });
const ABCD = ["a", "b", "c", "d"] as const;

function volatilityOf(rows: readonly Row[]): VolatilityShape {
  const [{ sigma, scale, lambda, a, b, c, d }] = rows;
  const given = ABCD.filter((name) => rows[0][name] !== undefined);
  if (given.length > 0 && (sigma ?? scale ?? lambda) !== undefined)
    throw new BadInput(
      `has ${listed(given, "and")} beside sigma, scale or lambda. The market model takes ` +
        `either sigma, with lambda if it decays, or a, b, c and d.`,
    );
  if (sigma !== undefined)
    return {
      lambda: lambda ?? 0,
      pieces: rows.map((row) => ({ until: row.until, sigma: row.sigma!, scale: row.scale ?? 1 })),
    };
  if (a === undefined || b === undefined || c === undefined || d === undefined)
    throw new BadInput("lacks a volatility. Give sigma, such as 20%, or all of a, b, c and d.");
  return { a, b, c, d };
}

/** The forwards that fix up to the horizon. */
export function forwardsTo(horizon: number, period: number): number {
  const forwards = Math.max(Math.ceil(horizon / period - 1e-6), 1);
  enforce(GUARDS.lmmForwards, forwards);
  return forwards;
}

/** One number is a lognormal sigma. A tiny one is more likely a normal volatility, and 0 an empty cell. */
function refuseDoubtfulNumber(grid: Grid): void {
  const cell = loneCell(grid);
  if (cell === 0) throw likelyBlank();
  if (cell === undefined || !isFigure(cell)) return;
  const sigma = at("sigma", () => vol.read(cell));
  if (sigma > 0 && sigma < LIKELY_NORMAL)
    throw new BadInput(
      `${quoted(cell)} looks like a normal volatility, but sigma is lognormal, such as 20%. To insist, label it sigma.`,
    );
}

export function readMarketModel(grid: Grid): MarketModelTerms {
  refuseDoubtfulNumber(grid);
  const rows = readTable(grid)(lengthOf);
  const [first] = rows;
  for (const name of Object.keys(PARAMETERS) as (keyof typeof PARAMETERS)[])
    if (name !== "sigma" && name !== "scale" && rows.some((row) => row[name] !== first[name]))
      throw new BadInput(
        "changes from row to row, which only sigma and scale may. Give one value, above the header.",
        name,
      );
  if (first.rho !== undefined)
    throw new BadInput("has one correlation, but the market model's has a shape. Give beta, rhoInf and nu.");
  if (first.Frequency !== undefined)
    throw new BadInput("has a Frequency. Give the length of the forwards as a Period, such as 3M.");
  if (first.beta === undefined && (first.rhoInf ?? first.nu) !== undefined)
    throw new BadInput("lacks beta, without which rhoInf and nu do nothing. Add it, such as 0.1.");
  const { Period: period = USUAL_TERMS.period, rhoInf = 0, beta = 0, nu = 0 } = first;
  const horizon = first.Horizon ?? Math.min(USUAL_TERMS.horizon, GUARDS.lmmForwards.most * period);
  return {
    period,
    forwards: at("Horizon", () => forwardsTo(horizon, period)),
    shift: first.Shift ?? 0,
    factors: first.Factors ?? USUAL_TERMS.factors,
    volatility: volatilityOf(rows),
    correlation: { rhoInf, beta, nu },
  };
}

/** What the reduction to factors kept, and what it repaired. */
export function reductionRows({ explained, leastEigenvalue }: FactorLoadings): Spill {
  return [
    ["Variance explained", explained],
    ["Least eigenvalue", leastEigenvalue],
  ];
}

export const LMM_PARAMS_HELP =
  "What LMM.CALIBRATE spills; one lognormal volatility; or names and values: sigma and lambda (or a, b, c and d), " +
  "beta, rhoInf, nu, Shift, Period, Horizon and Factors.";

export const marketModelParams: Argument<(market: Market) => MarketModel> = table((grid) => {
  const terms = readMarketModel(grid);
  return ({ curves }) => at("params", () => marketModel(curves, terms));
}, LMM_PARAMS_HELP);

export { ABCD_NAMES, CORRELATION_NAMES, PIECEWISE_NAMES } from "../../../core/models/lmm/fit";
