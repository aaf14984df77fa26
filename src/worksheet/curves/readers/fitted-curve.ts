import type { Cell, Grid, Spill } from "../../../cells/cell";
import { listed, Vocabulary } from "../../../cells/labels";
import { normalVol, quantity, readable } from "../../../cells/quantities";
import {
  choice,
  type Field,
  type Fields,
  FieldSet,
  optionalField,
  type Reader,
  text,
  type ValuesOf,
} from "../../../cells/reader";
import { settingEntries, someLines, toFrame, transposed } from "../../../cells/table/frame";
import { sortedRows, tableReader, unitField } from "../../../cells/table/table";
import { date } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import type { Curve } from "../../../core/market/curves/curve";
import {
  BETA_NAMES,
  betaNames,
  type FitParameter,
  LAMBDA_DOMAIN,
  LAMBDA_TYPES,
  type LambdaType,
  timeScale,
} from "../../../core/market/curves/fit";
import {
  afnsConvexity,
  type CurveFamily,
  type FormName,
  FORMS,
  NelsonSiegelCurve,
  type Sigma,
  SIGMA_NAMES,
} from "../../../core/market/curves/nelson-siegel";
import { type Day, isoDate } from "../../../core/time/day";
import { conventionFields, curveNameFields, valuationDateField } from "../../shared/conventions";
import { projectionFields } from "./interpolation";

export const FORM_NAMES = Object.keys(FORMS) as FormName[];
export const FORM_SYNONYMS = {
  nss: ["Svensson", "Nelson-Siegel-Svensson"],
  ns: ["Nelson-Siegel"],
  christensen: ["Bjork-Christensen"],
  afns: ["arbitrage-free Nelson-Siegel"],
};

const beta = quantity({ noun: "a coefficient", example: "0.03 or 3%", min: -1e4, max: 1e4, bareAtMost: 1 });
const scale = quantity({
  noun: "a time scale or decay rate",
  example: "2",
  min: LAMBDA_DOMAIN[0],
  max: LAMBDA_DOMAIN[1],
});
// A table's Unit setting is about its rates.
const lambda: Reader<number> = { accepts: scale.accepts, read: (cell) => scale.read(cell) };
const covolatility = quantity({ noun: "a volatility", example: "-0.004 or -40bp", min: -10, max: 10, bareAtMost: 0.1 });

export const FIT_READERS: Readonly<Record<FitParameter, { reader: Reader<number>; synonyms?: string[] }>> = {
  beta0: { reader: beta, synonyms: ["b0", "β0"] },
  beta1: { reader: beta, synonyms: ["b1", "β1"] },
  beta2: { reader: beta, synonyms: ["b2", "β2"] },
  beta3: { reader: beta, synonyms: ["b3", "β3"] },
  beta4: { reader: beta, synonyms: ["b4", "β4"] },
  lambda: { reader: lambda, synonyms: ["λ"] },
  lambda1: { reader: lambda, synonyms: ["λ1", "tau1"] },
  lambda2: { reader: lambda, synonyms: ["λ2", "tau2"] },
};
export const FIT_PARAMETERS = Object.keys(FIT_READERS) as FitParameter[];

type SigmaName = (typeof SIGMA_NAMES)[number];
type NumberFields<Name extends string> = Record<Name, Field<number | undefined>>;

const sigmaReader = (name: SigmaName): Reader<number> => (name.at(-1) === name.at(-2) ? normalVol : covolatility);
export const sigmaFields = Object.fromEntries(
  SIGMA_NAMES.map((name) => [name, optionalField(sigmaReader(name), "For afns, an entry of Σ, held as given.")]),
) as NumberFields<SigmaName>;

export const lambdaTypeField = optionalField(
  choice(LAMBDA_TYPES, { "time scale": ["years"], "decay rate": ["decay"] }),
  "Whether a lambda is a time scale in years (t/λ, the default) or a decay rate (λt, the default of afns).",
);

const fields = {
  model: optionalField(choice(FORM_NAMES, FORM_SYNONYMS), ""),
  lambdaType: lambdaTypeField,
  ...(Object.fromEntries(
    Object.entries(FIT_READERS).map(([name, { reader, synonyms }]) => [name, optionalField(reader, "", synonyms)]),
  ) as NumberFields<FitParameter>),
  ...sigmaFields,
  // Known only so that they can be refused.
  compounding: optionalField(text, ""),
  interpolation: optionalField(text, ""),
  valuationDate: valuationDateField,
  ...conventionFields,
  ...curveNameFields,
};
export type FittedSettings = ValuesOf<typeof fields> & { readonly lastRow?: Day };

/** A curve of the Nelson-Siegel family, as a table gives it. */
export interface FittedModel {
  readonly model: FormName;
  readonly lambdaType: LambdaType;
  readonly betas: readonly number[];
  readonly lambdas: readonly number[];
  readonly sigma?: Sigma;
}

export function defaultLambdaType(model: FormName): LambdaType {
  return model === "afns" ? "decay rate" : "time scale";
}

/** Σ, if any entry is given. The others are 0. */
export function givenSigma(values: Readonly<Record<SigmaName, number | undefined>>): Sigma | undefined {
  return SIGMA_NAMES.some((name) => values[name] !== undefined)
    ? SIGMA_NAMES.map((name) => values[name] ?? 0)
    : undefined;
}

/** The parameters of other models, which `model` has no use for. */
export function foreignParameters(model: FormName): (FitParameter | SigmaName)[] {
  const own: string[] = [...betaNames(FORMS[model]), ...FORMS[model].scales];
  return [...FIT_PARAMETERS.filter((name) => !own.includes(name)), ...(model === "afns" ? [] : SIGMA_NAMES)];
}

const BETAS = new Vocabulary(BETA_NAMES.map((name) => [name, FIT_READERS[name].synonyms]));
const isBeta = (cell: Cell): boolean => BETAS.find(cell) !== undefined;
/** Settings are few, so the coefficients are looked for only this far in. */
const REACH = 60;

export function isFittedCurve(grid: Grid): boolean {
  let looked = 0;
  for (const row of grid) {
    if (row.some(isBeta)) return true;
    if (row.some(Boolean) && ++looked === REACH) break;
  }
  return false;
}

const pairFields = new FieldSet({ ...fields, unit: unitField });
/** The table under the parameters reads these. */
const OF_PROJECTION = new FieldSet(projectionFields).vocabulary;
const readDatedBetas = tableReader<string, Fields>({
  columns: {
    Date: {},
    ...Object.fromEntries(BETA_NAMES.map((name) => [name, { synonyms: FIT_READERS[name].synonyms, takesUnit: true }])),
  },
  settings: Object.fromEntries(Object.entries(fields).filter(([name]) => !isBeta(name))),
  headless: [],
});

/** @param isHeader Whether a row starts a table of pillars, which the parameters stand above. */
export function readFittedSettings(grid: Grid, isHeader: (row: readonly Cell[]) => boolean): FittedSettings {
  const frame = toFrame(grid);
  const names = frame.lines.findIndex((line) => line.filter(isBeta).length > 1);
  const hasScale = (cell: Cell): boolean => /^lambda\d?$/.test(pairFields.vocabulary.find(String(cell)) ?? "");
  const runsAcross = names === frame.lines.length - 2 && names >= 0 && frame.lines[names].some(hasScale);
  if (names >= 0 && !runsAcross) return fromHistory(grid);
  const end = runsAcross ? names : frame.lines.findIndex(isHeader);
  const parts = [someLines(frame, (_, i) => end < 0 || i < end)];
  if (runsAcross) parts.push(transposed(someLines(frame, (_, i) => i >= end)));
  const entries = parts.flatMap((part) => settingEntries(part, pairFields, OF_PROJECTION));
  return pairFields.values(entries, pairFields.values(entries.filter(({ name }) => name === "unit")).unit);
}

/** Of a fitted history, the curve of its Valuation date, or else the latest. */
function fromHistory(grid: Grid): FittedSettings {
  const table = readDatedBetas(grid);
  const settings = table.settings as FittedSettings;
  const dates = table.find("Date")?.read(date);
  const columns = BETA_NAMES.map((name) => table.find(name)?.read(beta));
  const rows = dates && sortedRows(table, "date", dates, ...columns.filter((column) => column !== undefined));
  const row = dates && rows ? rowOf(dates, settings.valuationDate ?? dates[rows.at(-1)!]) : table.size - 1;
  const lastRow = settings.valuationDate === undefined ? dates?.[row] : undefined;
  return { ...settings, lastRow, ...Object.fromEntries(BETA_NAMES.map((name, j) => [name, columns[j]?.[row]])) };
}

/** Every row of a fitted history, oldest first; or undefined for one curve. */
export function datedBetas(grid: Grid): { dates: Day[] | undefined; rows: number[][] } | undefined {
  const header = grid.findIndex((line) => line.filter(isBeta).length > 1);
  if (header < 0 || grid.slice(header + 1).filter((line) => line.some(Boolean)).length < 2) return undefined;
  const table = readDatedBetas(grid);
  const dates = table.find("Date")?.read(date);
  const columns = BETA_NAMES.map((name) => table.find(name)?.read(beta)).filter((column) => column !== undefined);
  const order = dates ? sortedRows(table, "date", dates, ...columns) : [...columns[0].keys()];
  return {
    dates: dates && order.map((row) => dates[row]),
    rows: order.map((row) => columns.map((column) => column[row])),
  };
}

function rowOf(dates: readonly Day[], day: Day): number {
  if (dates.includes(day)) return dates.indexOf(day);
  throw new BadInput(`has no row for its Valuation date, ${isoDate(day)}. Use a date that it has.`);
}

export function fittedModel(settings: FittedSettings): FittedModel {
  const { model } = settings;
  if (model === undefined) throw new BadInput(`has coefficients but no Model. Add a Model row: ${listed(FORM_NAMES)}.`);
  const form: CurveFamily = FORMS[model];
  const needed = [...betaNames(form), ...form.scales];
  const missing = needed.filter((name) => settings[name] === undefined);
  if (missing.length > 0) throw new BadInput(`lacks ${listed(missing, "and")}. Give ${listed(needed, "and")}.`);
  const foreign = foreignParameters(model).find((name) => settings[name] !== undefined);
  if (foreign) throw new BadInput(`is no parameter of ${model}. Remove it, or change the Model.`, foreign);
  return {
    model,
    lambdaType: settings.lambdaType ?? defaultLambdaType(model),
    betas: betaNames(form).map((name) => settings[name]!),
    lambdas: form.scales.map((name) => settings[name]!),
    sigma: givenSigma(settings),
  };
}

export function fittedCurve({ model, lambdaType, betas, lambdas, sigma }: FittedModel): Curve {
  const scales = lambdas.map((value) => timeScale(value, lambdaType));
  return new NelsonSiegelCurve(FORMS[model], betas, scales, sigma && afnsConvexity(sigma, scales[0]));
}

export function betaCells(betas: readonly number[]): (number | string)[] {
  return betas.map((value) => readable(value, beta));
}

/** Rows of name and value that read back as the model. */
export function fittedRows({ model, lambdaType, betas, lambdas, sigma }: FittedModel): Spill {
  return [
    ["Model", model],
    ...betaCells(betas).map((cell, j) => [BETA_NAMES[j], cell]),
    ...lambdas.map((value, k) => [FORMS[model].scales[k], value]),
    ["Lambda type", lambdaType],
    ...(model === "afns" ? SIGMA_NAMES.map((name, i) => [name, readable(sigma?.[i] ?? 0, sigmaReader(name))]) : []),
  ];
}
