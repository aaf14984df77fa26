import { type Argument, table } from "../../../cells/arguments";
import { type Grid, quoted, type Spill } from "../../../cells/cell";
import { listed, parseLabel } from "../../../cells/labels";
import { likelyBlank, quantity, readable } from "../../../cells/quantities";
import { choice, type Fields, optionalField, type Reader, text } from "../../../cells/reader";
import type { ColumnSpec } from "../../../cells/table/header";
import { MATURITY, sortedRows, tableReader } from "../../../cells/table/table";
import { date, time, yearsAhead } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { groupsOf, risingDistinct } from "../../../core/lists";
import { LAMBDA_DOMAIN } from "../../../core/market/curves/fit";
import { flatStructure, type TermStructure } from "../../../core/models/lmn/calibration";
import type { LmnIssuer, LmnPanel } from "../../../core/models/lmn/panel";
import { type Day, isoDate } from "../../../core/time/day";
import type { When } from "../../../core/time/timeline";
import { NO_PILLAR } from "../../curves/readers/curve";
import {
  completeLmnParams,
  CONTINUOUS,
  isLmnTable,
  ISSUER,
  LMN_FIELDS,
  type LmnParams,
  lmnParams,
  premiumCell,
  premiumFrequency,
} from "./lmn";
import { usualRecovery } from "./pool";

export const intensityBound = quantity({ noun: "a bound of lambda0", example: "1", above: 0, max: 1e5, zero: "blank" });
const scale = quantity({ noun: "a time scale", example: "2", min: LAMBDA_DOMAIN[0], max: LAMBDA_DOMAIN[1] });

/** Each may be a setting, for all names, or a column. */
const VALUES: Readonly<Record<string, { readonly reader: Reader<number>; readonly synonyms?: string[] }>> = {
  ...Object.fromEntries(Object.entries(LMN_FIELDS).filter(([name]) => name !== "frequency")),
  scale: { reader: scale, synonyms: ["Smoothing scale"] },
};
const BY_MATURITY = ["lambda0", "gamma0"];

const readTable = tableReader<string, Fields>({
  columns: {
    Name: ISSUER,
    Maturity: { ...MATURITY, required: false },
    ...Object.fromEntries(
      Object.entries(VALUES).map(([name, { synonyms }]): [string, ColumnSpec] => [name, { synonyms }]),
    ),
  },
  settings: {
    ...Object.fromEntries(
      Object.entries(VALUES).map(([name, of]) => [name, optionalField(of.reader, "", of.synonyms)]),
    ),
    model: optionalField(choice(["LMN"], { LMN: ["Longstaff-Mithal-Neis"] }), ""),
    frequency: optionalField(premiumFrequency, ""),
    bound: optionalField(intensityBound, ""),
    lastDate: optionalField(date, ""),
  },
  headless: [],
});

/** One name, once its maturities can be turned into years. A `recovery` that is given wins over the table's. */
export type IssuerSource = (yearsOf: (when: When) => number, recovery?: number) => LmnIssuer;

/** Constant parameters, term structures of λ₀ and γ₀, or a panel of names. */
export interface LmnTable {
  /** A table without names has one, which is "". */
  readonly issuers: ReadonlyMap<string, IssuerSource>;
  readonly frequency?: number;
  readonly bound?: number;
  readonly lastDate?: Day;
}

function issuerOf(name: string, { intensity, eta = 0, gamma0 = 0, recovery }: LmnParams, given?: number): LmnIssuer {
  return {
    ...intensity,
    name,
    eta,
    recovery: given ?? recovery ?? usualRecovery(),
    lambda0: flatStructure(intensity.lambda0),
    gamma0: flatStructure(gamma0),
  };
}

function orDash(reader: Reader<number>, zerosAreReal: boolean): Reader<number | undefined> {
  return {
    ...reader,
    read(cell, unit) {
      if (cell === 0 && !zerosAreReal) throw likelyBlank();
      return cell === NO_PILLAR ? undefined : reader.read(cell, unit);
    },
  };
}

function readLmnTable(grid: Grid): LmnTable {
  if (!isLmnTable(grid)) {
    const params = lmnParams.read(grid, "params");
    const source: IssuerSource = (_, recovery) => issuerOf("", params, recovery);
    return { issuers: new Map([["", source]]), frequency: params.frequency };
  }
  const rows = readTable(grid);
  const settings = rows.settings as Readonly<Record<string, number | undefined>>;
  const maturities = rows.find("Maturity")?.read(time);
  const columns = new Map<string, (number | undefined)[]>();
  for (const [key, { reader }] of Object.entries(VALUES)) {
    const column = rows.find(key)?.read(orDash(reader, !maturities || !BY_MATURITY.includes(key)));
    if (column && settings[key] !== undefined) throw new BadInput("is both a setting and a column. Keep one.", key);
    if (column) columns.set(key, column);
  }

  function source(name: string, own: readonly number[]): IssuerSource {
    const filled = (key: string): number[] => own.filter((row) => columns.get(key)?.[row] !== undefined);
    const constant = (key: string): number | undefined => {
      const [column, [first, ...others]] = [columns.get(key), filled(key)];
      const rival = others.find((row) => column![row] !== column![first]);
      if (rival === undefined || (maturities && BY_MATURITY.includes(key))) return column?.[first] ?? settings[key];
      throw new BadInput(
        `differs from ${rows.place(first)}, but a name has one ${key}. Make them agree.`,
        rows.place(rival),
        key,
      );
    };
    const values = Object.fromEntries(Object.keys(VALUES).map((key) => [key, constant(key)]));
    const params = name ? at(quoted(name), () => completeLmnParams(values)) : completeLmnParams(values);
    return (yearsOf, recovery) => {
      const structure = (key: string): TermStructure | undefined => {
        const given = filled(key);
        if (!maturities || given.length === 0) return undefined;
        const place = (i: number): string => rows.place(given[i]);
        const years = given.map((row, i) => at(place(i), () => yearsOf(maturities[row])));
        const levels = given.map((row) => columns.get(key)![row]!);
        const order = sortedRows({ place }, "maturity", years, levels);
        return { maturities: order.map((i) => years[i]), values: order.map((i) => levels[i]) };
      };
      const flat = issuerOf(name, params, recovery);
      const lambda0 = { ...(structure("lambda0") ?? flat.lambda0), scale: values.scale };
      return { ...flat, lambda0, gamma0: structure("gamma0") ?? flat.gamma0 };
    };
  }

  const groups = rowsByName(rows.find("Name")?.read(text) ?? new Array<string>(rows.size).fill(""));
  const issuers = new Map([...groups].map(([name, own]) => [name, source(name, own)]));
  return { issuers, frequency: settings.frequency, bound: settings.bound, lastDate: settings.lastDate };
}

/** The rows of each name, in order of appearance. Names that differ only in case are one. */
export function rowsByName(names: readonly string[]): Map<string, number[]> {
  const groups = groupsOf(names.keys(), (row) => names[row].toLowerCase());
  return new Map([...groups.values()].map((rows) => [names[rows[0]], rows]));
}

/** The one of `names` that the user means. With only one, none need be given. */
export function chooseName(names: readonly string[], wanted: string | undefined): string {
  const shown = listed(names.slice(0, 6).map(quoted)) + (names.length > 6 ? ", among others" : "");
  if (wanted === undefined && names.length === 1) return names[0];
  if (wanted === undefined) throw new BadInput(`is needed, as there are ${names.length} names. Enter ${shown}.`);
  if (names[0] === "") throw new BadInput("means nothing, as the table has no Name column. Leave it out.");
  const found = names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  if (found === undefined) throw new BadInput(`${quoted(wanted)} is not in the table. Enter ${shown}.`);
  return found;
}

export const lmnTable: Argument<LmnTable> = table(
  readLmnTable,
  "alpha, beta, sigma (or sigma2) and lambda0, and for bonds eta (or eta2) and gamma0: as names with values, as " +
    "numbers in that order, or as LMN.CALIBRATE spills them. lambda0 and gamma0 may be columns beside Maturity.",
);

/** What LMN.CALIBRATE spills for a history: all that stays frozen while a credit factor moves the names. */
export interface FrozenPanel extends LmnPanel {
  /** The months in a period of the CDS premium, or `CONTINUOUS`. */
  readonly frequency: number;
  readonly lastDate?: Day;
}

export function readLmnPanel(grid: Grid): FrozenPanel {
  const { issuers: sources, bound, frequency = CONTINUOUS, lastDate } = readLmnTable(grid);
  if (bound === undefined)
    throw new BadInput(
      "has no Bound, which the credit factor needs. Select all that LMN.CALIBRATE spills for a history.",
    );
  const issuers = [...sources.values()].map((source) => source(yearsAhead));
  const largest = issuers.flatMap(({ lambda0 }) => lambda0.values).reduce((most, value) => Math.max(most, value));
  if (largest >= bound) throw new BadInput(`must be above the largest lambda0, ${figure(largest)}. Raise it.`, "Bound");
  return { issuers, bound, frequency, lastDate };
}

/** A table that reads back as the panel. Without names, the one issuer's constants stand above the header. */
export function panelSpill({ issuers, bound, frequency, lastDate }: FrozenPanel, diagnostics: Spill): Spill {
  const cell = (key: string, value: number | undefined): number | string => {
    const { reader } = VALUES[parseLabel(key).key];
    return value === undefined
      ? NO_PILLAR
      : readable(value, orDash(reader, !BY_MATURITY.includes(key)) as Reader<number>);
  };
  const constants = ({ alpha, beta, sigma, eta, recovery, lambda0 }: LmnIssuer): [string, number | string][] =>
    Object.entries({ alpha, beta, sigma, eta, Recovery: recovery, Scale: lambda0.scale }).map(([key, value]) => [
      key,
      cell(key, value),
    ]);
  const curves = ({ lambda0, gamma0 }: LmnIssuer): Spill => {
    const liquid = gamma0.values.some((value) => value !== 0) ? gamma0 : { maturities: [], values: [] };
    const valueAt = ({ maturities, values }: TermStructure, years: number): number | undefined =>
      values[maturities.indexOf(years)];
    return risingDistinct([...lambda0.maturities, ...liquid.maturities]).map((years) => [
      years,
      cell("lambda0", valueAt(lambda0, years)),
      cell("gamma0", valueAt(liquid, years)),
    ]);
  };
  const settings = [
    ["Frequency", premiumCell(frequency)],
    ["Bound", bound],
    ...(lastDate === undefined ? [] : [["Last date", isoDate(lastDate)]]),
    ...diagnostics,
  ];
  const [first] = issuers;
  if (first.name === "") {
    const own = constants(first).filter(([, value]) => value !== NO_PILLAR);
    return [...own, ...settings, ["Maturity", ...BY_MATURITY], ...curves(first)];
  }
  return [
    ...settings,
    ["Name", "Maturity", ...BY_MATURITY, ...constants(first).map(([label]) => label)],
    ...issuers.flatMap((issuer) => {
      const own = constants(issuer).map(([, value]) => value);
      return curves(issuer).map((row) => [issuer.name, ...row, ...own]);
    }),
  ];
}
