import { type Argument, table } from "../../../cells/arguments";
import { type Cell, type Grid, isBlankOrZero } from "../../../cells/cell";
import { listed, parseLabel, Vocabulary } from "../../../cells/labels";
import { normalVol, quantity, rate } from "../../../cells/quantities";
import { choice, type Reader } from "../../../cells/reader";
import { isFigure } from "../../../cells/table/frame";
import { at, BadInput } from "../../../core/errors";
import { asPercent } from "../../../core/format";
import type { Curves } from "../../../core/market/curves/curve";
import type { Market } from "../../../core/market/market";
import type { GaussianModel } from "../../../core/models/gaussian/model";
import type { RateModel } from "../../../core/models/rate-model";
import { cir } from "../../../core/models/short-rate/cir";
import { blackKarasinski, dothan, exponentialVasicek } from "../../../core/models/short-rate/lognormal";
import type { AnyShortRateModel, ShortRateModel } from "../../../core/models/short-rate/model";
import { vasicek } from "../../../core/models/short-rate/vasicek";
import { type ParamSpec, paramsReader } from "../../shared/params";
import { oneFactorParams, reversion, twoFactorParams } from "./gaussian";
import { LMM_NAMES, marketModelParams } from "./lmm";
import * as fits from "../../../core/models/short-rate/fit-parameters";

const RATE = { example: "0.025 or 2.5%", max: 100, bareAtMost: 1, likelyBpFrom: 20 };
const cirRate = quantity({ ...RATE, noun: "a rate in the CIR model, where none is negative,", min: 0 });
const lognormalRate = quantity({ ...RATE, noun: "a lognormal rate, never 0 or negative,", above: 0 });
const speed = (max: number): Reader<number> => quantity({ noun: "a mean reversion", example: "0.3", min: 0, max });
const cirVol = quantity({ noun: "a CIR volatility", example: "0.05 or 5%", min: 0, max: 5, bareAtMost: 2 });
const logVol = quantity({ noun: "a lognormal volatility", example: "0.25 or 25%", min: 0, max: 3, bareAtMost: 3 });
const drift = quantity({ noun: "a relative drift", example: "0.02 or 2%", min: -2, max: 2, bareAtMost: 2 });

const r0 = (reader: Reader<number>): ParamSpec => ({ reader, synonyms: ["r", "short rate"], optional: true });
const k = (reader: Reader<number>): ParamSpec => ({ reader, synonyms: ["kappa", "κ"] });
const theta = (reader: Reader<number>): ParamSpec => ({ reader, synonyms: ["θ"] });
const sigma = (reader: Reader<number>): ParamSpec => ({ reader, synonyms: ["σ"] });

export type ShortRateValues = Readonly<Record<string, number>>;

export interface ShortRateKind {
  readonly synonyms: readonly string[];
  /** A model with r0 among them makes its own curve. The others are fitted to the market's. */
  readonly parameters: Readonly<Record<string, ParamSpec>>;
  readonly build: (values: ShortRateValues, curves: Curves) => AnyShortRateModel;
  readonly fit: fits.FitPlan;
}

export const SHORT_RATE_KINDS = {
  Vasicek: {
    synonyms: [],
    parameters: { r0: r0(rate), k: k(reversion), theta: theta(rate), sigma: sigma(normalVol) },
    build: ({ r0, k, theta, sigma }) => vasicek(r0, { k, theta, sigma }),
    fit: fits.VASICEK_FIT,
  },
  CIR: {
    synonyms: ["Cox-Ingersoll-Ross"],
    parameters: { r0: r0(cirRate), k: k(speed(100)), theta: theta(cirRate), sigma: sigma(cirVol) },
    build: ({ r0, k, theta, sigma }) => cir(r0, { k, theta, sigma }),
    fit: fits.CIR_FIT,
  },
  "CIR++": {
    synonyms: ["CIRPP", "Shifted CIR", "Extended CIR"],
    parameters: { x0: { reader: cirRate }, k: k(speed(100)), theta: theta(cirRate), sigma: sigma(cirVol) },
    build: ({ x0, k, theta, sigma }, curves) => cir(x0, { k, theta, sigma }, curves),
    fit: fits.SHIFTED_CIR_FIT,
  },
  Dothan: {
    synonyms: [],
    parameters: { r0: r0(lognormalRate), a: { reader: drift }, sigma: sigma(logVol) },
    build: ({ r0, a, sigma }) => dothan(r0, a, sigma),
    fit: fits.DOTHAN_FIT,
  },
  "Exponential Vasicek": {
    synonyms: ["Exp Vasicek", "EV"],
    parameters: { r0: r0(lognormalRate), k: k(speed(20)), theta: theta(lognormalRate), sigma: sigma(logVol) },
    build: ({ r0, k, theta, sigma }) => exponentialVasicek(r0, { k, theta, sigma }),
    fit: fits.EXPONENTIAL_VASICEK_FIT,
  },
  "Black-Karasinski": {
    synonyms: ["BK"],
    parameters: { a: { reader: speed(20) }, sigma: sigma(logVol) },
    build: ({ a, sigma }, curves) => blackKarasinski(curves, { reversion: a, sigma }),
    fit: fits.BLACK_KARASINSKI_FIT,
  },
} satisfies Record<string, ShortRateKind>;

export type ShortRateName = keyof typeof SHORT_RATE_KINDS;

/** The curve's own short rate, for a model whose r0 is left out. */
function rateToday(name: string, { reader }: ParamSpec, { discount }: Curves): number {
  const today = discount.forward(0);
  return at("params", () => {
    try {
      return reader.read(today);
    } catch {
      throw new BadInput(
        `lacks r0, and the curve's short rate, ${asPercent(today)}, is ${today < 0 ? "negative, and so " : ""}` +
          `out of reach of the ${name} model. Add r0, or use another model.`,
      );
    }
  });
}

/** A model that a `Model` setting can name. */
export interface NamedModel<Model extends RateModel> {
  readonly synonyms: readonly string[];
  /** Reads the whole table, its Model setting included. */
  readonly read: (grid: Grid) => (market: Market) => Model;
}

/** The names of every short-rate model's parameters. One that belongs to another model is refused, not ignored. */
const PARAMETERS = new Vocabulary([
  ...Object.values<ShortRateKind>(SHORT_RATE_KINDS).flatMap(({ parameters }) =>
    Object.entries(parameters).map(([name, { synonyms }]) => [name, synonyms] as const),
  ),
  ["b", []],
  ["eta", ["η"]],
  ["rho", ["ρ"]],
  ["Until", ["up to"]],
]);
const GAUSSIAN_PARAMETERS = ["a", "sigma", "b", "eta", "rho", "Until"];

/** A label, and the value after it if the cell is `label: value`. */
function labelled(cell: Cell): readonly [label?: string, value?: string] {
  if (typeof cell !== "string") return [];
  const inline = /^([^:=]{1,40})[:=]\s*(.+)$/.exec(cell);
  return inline ? [inline[1], inline[2]] : [cell];
}

function parameterNames(grid: Grid): string[] {
  return grid.flatMap((row) => row.flatMap((cell) => PARAMETERS.find(labelled(cell)[0] ?? "") ?? []));
}

/** The value of the Model setting: in its cell, beside it, or under it. */
export function modelCell(grid: Grid): Cell | undefined {
  for (const [i, row] of grid.entries())
    for (const [j, cell] of row.entries()) {
      const [label, value] = labelled(cell);
      if (label === undefined || parseLabel(label).key !== "model") continue;
      const near = [row[j + 1], grid[i + 1]?.[j]];
      return value ?? near.find((next) => !isBlankOrZero(next) && !PARAMETERS.find(String(next))) ?? null;
    }
  return undefined;
}

function shortRateModel(name: string, kind: ShortRateKind): NamedModel<GaussianModel | ShortRateModel> {
  const { synonyms, parameters, build } = kind;
  const readValues = paramsReader({ model: [name, ...synonyms], parameters });
  return {
    synonyms,
    read(grid) {
      const stray = parameterNames(grid).find((found) => !(found in parameters));
      if (stray)
        throw new BadInput(
          `${stray} has no place in the ${name} model. Give one value each for ${listed(Object.keys(parameters), "and")}.`,
        );
      const values = readValues(grid) as ShortRateValues;
      const lacksRate = "r0" in parameters && (values.r0 as number | undefined) === undefined;
      return ({ curves }) =>
        build(lacksRate ? { ...values, r0: rateToday(name, parameters.r0, curves) } : values, curves);
    },
  };
}

const SHORT_RATE_MODELS: Readonly<Record<string, NamedModel<GaussianModel | ShortRateModel>>> = {
  ...Object.fromEntries(Object.entries(SHORT_RATE_KINDS).map(([name, kind]) => [name, shortRateModel(name, kind)])),
  HW1F: { synonyms: ["Hull-White", "HW", "LGM"], read: (grid) => oneFactorParams.read(grid, "params") },
  HW2F: { synonyms: ["G2++", "G2"], read: (grid) => twoFactorParams.read(grid, "params") },
};

/** Without a Model setting, a and sigma mean HW1F, and with b, eta and rho, HW2F. So do two or five bare numbers. */
function unnamedModel(grid: Grid, choices: string): string {
  const names = parameterNames(grid);
  const stray = names.find((name) => !GAUSSIAN_PARAMETERS.includes(name));
  const figures = grid.flat().filter(isFigure).length;
  const words = grid.flat().filter((cell) => typeof cell === "string" && !isFigure(cell));
  const named = words.find((word) => KNOWN_MODELS.find(String(word)));
  if (stray ?? named)
    throw new BadInput(
      `has ${String(stray ?? named)}, but no Model setting. Add a row with Model and then ${choices}.`,
    );
  const hasTwo = names.length > 0 ? names.some((name) => ["b", "eta", "rho"].includes(name)) : figures > 2;
  return hasTwo ? "HW2F" : "HW1F";
}

/** A title that names one of these is no setting, but a and sigma under it are surely not Hull-White's. */
const KNOWN_MODELS = new Vocabulary([
  ...Object.entries(SHORT_RATE_KINDS).map(([name, kind]) => [name, kind.synonyms] as const),
  ["LMM", LMM_NAMES.slice(1)],
  ["afns", []],
]);

function modelArgument<Model extends RateModel>(
  models: Readonly<Record<string, NamedModel<Model>>>,
): Argument<(market: Market) => Model> {
  const names = Object.keys(models);
  const modelName = choice(names, Object.fromEntries(names.map((name) => [name, models[name].synonyms])));
  return table(
    (grid) => {
      const cell = modelCell(grid);
      const name = cell === undefined ? unnamedModel(grid, listed(names)) : at("Model", () => modelName.read(cell));
      return models[name].read(grid);
    },
    `Names and values: Model (${listed(names)}), then its parameters. Without a Model they are Hull-White's.`,
  );
}

/** The `params` of the SHORTRATE functions. Vasicek comes as a Gaussian model. */
export const shortRateParams = modelArgument(SHORT_RATE_MODELS);

/** The `params` of a function that runs on any model of rates. Price on the model's `curves`, which may be its own. */
export const rateModelParams = modelArgument<RateModel>({
  ...SHORT_RATE_MODELS,
  LMM: { synonyms: LMM_NAMES.slice(1), read: (grid) => marketModelParams.read(grid, "params") },
});

const PARAMETER_LABELS = new Vocabulary([["a", ["sigma", "σ", "until"]]]);

/** One cell is a volatility. A range that holds two figures at most is a and sigma, of which either may be 0. */
export function holdsParameters(grid: Grid): boolean {
  const cells = grid.flat();
  if (cells.length === 1) return cells[0] === null;
  if (grid.length === 1 || grid[0].length === 1 || cells.filter((cell) => !isBlankOrZero(cell)).length <= 2)
    return true;
  if (KNOWN_MODELS.find(modelCell(grid))) return true;
  return cells.some((cell) => typeof cell === "string" && PARAMETER_LABELS.find(cell) !== undefined);
}
