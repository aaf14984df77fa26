import type { Curves } from "../../../core/market/curves/curve";
import { at, BadInput } from "../../../core/errors";
import { asPercent } from "../../../core/format";
import { cir } from "../../../core/models/short-rate/cir";
import * as fits from "../../../core/models/short-rate/fit-parameters";
import { blackKarasinski, dothan, exponentialVasicek } from "../../../core/models/short-rate/lognormal";
import type { AnyShortRateModel } from "../../../core/models/short-rate/model";
import { vasicek } from "../../../core/models/short-rate/vasicek";
import { reversion } from "./gaussian";
import type { Parameter } from "../../shared/params";
import { normalVol, quantity, rate } from "../../../cells/quantities";
import type { Reader } from "../../../cells/reader";

const RATE = { example: "0.025 or 2.5%", max: 100, bareAtMost: 1, likelyBpFrom: 20 };
const cirRate = quantity({ ...RATE, noun: "a rate in the CIR model, where none is negative,", min: 0 });
const lognormalRate = quantity({ ...RATE, noun: "a lognormal rate, never 0 or negative,", above: 0 });
const speed = (max: number): Reader<number> => quantity({ noun: "a mean reversion", example: "0.3", min: 0, max });
const cirVol = quantity({ noun: "a CIR volatility", example: "0.05 or 5%", min: 0, max: 5, bareAtMost: 2 });
const logVol = quantity({ noun: "a lognormal volatility", example: "0.25 or 25%", min: 0, max: 3, bareAtMost: 3 });
const drift = quantity({ noun: "a relative drift", example: "0.02 or 2%", min: -2, max: 2, bareAtMost: 2 });

const r0 = (reader: Reader<number>): Parameter => ({ reader, synonyms: ["r", "short rate"], optional: true });
const k = (reader: Reader<number>): Parameter => ({ reader, synonyms: ["kappa", "κ"] });
const theta = (reader: Reader<number>): Parameter => ({ reader, synonyms: ["θ"] });
const sigma = (reader: Reader<number>): Parameter => ({ reader, synonyms: ["σ"] });

export type ShortRateValues = Readonly<Record<string, number>>;

export interface ShortRateKind {
  readonly synonyms: readonly string[];
  /** A model with r0 among them makes its own curve. The others are fitted to the market's. */
  readonly parameters: Readonly<Record<string, Parameter>>;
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
export function rateToday(name: string, { reader }: Parameter, { discount }: Curves): number {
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
