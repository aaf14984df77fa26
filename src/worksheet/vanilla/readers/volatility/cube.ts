import type { Cell, Grid } from "../../../../cells/cell";
import { parseLabel, type Unit, Vocabulary } from "../../../../cells/labels";
import { LIMITS } from "../../../../cells/limits";
import { FRACTION, quantity } from "../../../../cells/quantities";
import { orBlank, type Reader } from "../../../../cells/reader";
import { VOL_SYNONYMS } from "../../../../cells/table/dictionary";
import { firstFilled, type Frame, someLines } from "../../../../cells/table/frame";
import { tableReader } from "../../../../cells/table/table";
import { time } from "../../../../cells/times";
import { at, BadInput } from "../../../../core/errors";
import type { Market } from "../../../../core/market/market";
import type { Quoting, VolType } from "../../../../core/market/quoting/option";
import { swaptionOn, swaptionOptionlet } from "../../../../core/market/underlyings/swaption";
import { type VolRow, AT_THE_MONEY } from "../../../../core/market/volatility/quote-rows";
import { type SabrShape, SabrSmile } from "../../../../core/market/volatility/sabr";
import { tenorYears, type When } from "../../../../core/time/timeline";
import { paramsReader } from "../../../shared/params";
import { termCell } from "../greeks";
import {
  cornerUnit,
  expiriesDown,
  findMatrix,
  type Matrix,
  type MatrixCell,
  matrixCells,
  matrixSettings,
} from "./grid";
import { EXPIRY, TENOR } from "./list";
import {
  chooseQuoting,
  lognormalVol,
  MARKET_VOLS,
  type QuotingHint,
  quotingSettings,
  shift,
  type StatedQuoting,
  volType,
} from "./quoting";

export const SABR_READERS = {
  alpha: { reader: quantity({ noun: "an alpha", example: "0.04", above: 0, max: 1e9 }), synonyms: ["α"] },
  beta: { reader: quantity({ ...FRACTION, noun: "a beta", example: "0.5" }), synonyms: ["β"] },
  rho: {
    reader: quantity({
      ...FRACTION,
      noun: "a correlation",
      example: "-0.3 or -30%",
      min: undefined,
      max: undefined,
      above: -1,
      below: 1,
    }),
    synonyms: ["ρ"],
  },
  nu: {
    reader: quantity({
      noun: "a volatility of volatility",
      example: "0.4 or 40%",
      min: 0,
      max: 1000,
      bareAtMost: 20,
      ambiguousBelow: 2,
    }),
    synonyms: ["ν", "volvol", "vol of vol"],
  },
};

const ATM_VOL_SYNONYMS = ["ATM vols", "ATM volatility", "At-the-money vol", "At-the-money volatility"];

// Parameters are numbers, so the type is read as its place in this list.
const VOL_TYPES: readonly VolType[] = ["normal", "lognormal"];
const volTypeIndex: Reader<number> = {
  accepts: volType.accepts,
  read: (cell) => VOL_TYPES.indexOf(volType.read(cell)),
};

const readParams = paramsReader({
  model: ["SABR"],
  parameters: {
    ...SABR_READERS,
    alpha: { ...SABR_READERS.alpha, optional: true },
    atmVol: { reader: lognormalVol, synonyms: ATM_VOL_SYNONYMS, optional: true, named: true },
    volType: { reader: volTypeIndex, synonyms: ["volatility type"], optional: true, named: true },
    shift: { reader: shift, optional: true, named: true },
  },
});

/** One of `alpha` and `atmVol` is there. */
export interface SabrInput extends SabrShape, StatedQuoting {
  readonly alpha?: number;
  readonly atmVol?: number;
}

export function readSabrParams(grid: Grid): SabrInput {
  const { alpha, beta, rho, nu, atmVol, volType: index, shift: size } = readParams(grid);
  if ((nu as number | undefined) === undefined) throw new BadInput("holds 3 numbers. Give alpha, beta, rho and nu.");
  if (alpha === undefined && !atmVol) throw new BadInput("lacks alpha. Give it, or an ATM vol to solve it from.");
  if (alpha !== undefined && atmVol)
    throw new BadInput("has both alpha and ATM vol, and each fixes the other. Keep one.");
  return { alpha, beta, rho, nu, atmVol, volType: index === undefined ? undefined : VOL_TYPES[index], shift: size };
}

/** One smile is lognormal unless its table or the options say otherwise. */
export function sabrQuoting(stated: StatedQuoting, options: QuotingHint): Quoting {
  return chooseQuoting(stated, { ...options, usual: "lognormal", shiftsNormal: true });
}

const PARTS = {
  "ATM vol": { synonyms: [...ATM_VOL_SYNONYMS, "ATM", ...VOL_SYNONYMS.slice(0, 4)], takesUnit: true },
  Beta: { synonyms: SABR_READERS.beta.synonyms, required: true },
  Rho: { synonyms: SABR_READERS.rho.synonyms, required: true },
  Nu: { synonyms: SABR_READERS.nu.synonyms, required: true },
};
type Part = keyof typeof PARTS;
const PART_NAMES = Object.keys(PARTS) as Part[];
const partLabels = new Vocabulary(PART_NAMES.map((name) => [name, PARTS[name].synonyms]));
const partOf = (cell: Cell): Part | undefined => partLabels.find(cell);

const readTable = tableReader({
  columns: {
    Expiry: { ...EXPIRY, required: true },
    Tenor: { ...TENOR, required: true },
    Alpha: { synonyms: SABR_READERS.alpha.synonyms },
    ...PARTS,
  },
  settings: quotingSettings,
  headless: [],
  limit: LIMITS.volQuotes,
  restated: ["Forward"],
});

/** The at-the-money quote of each node, and its shape by the quote's `source`. */
export interface CubeRows {
  readonly quoting: Quoting;
  readonly rows: readonly VolRow[];
  readonly shapes: ReadonlyMap<string, SabrShape>;
}

export function isCube(grid: Grid): boolean {
  const isShape = (cell: Cell): boolean =>
    typeof cell === "string" && !/^\d/.test(cell) && /^(Rho|Nu)/.test(partOf(cell) ?? "");
  return grid.some((row) => row.some(isShape));
}

/** A row for each node, or four grids one under another. */
export function readCube(grid: Grid, frame: Frame, market: Market, hint: QuotingHint): CubeRows {
  const titles = frame.lines.flatMap((line, i) => (partOf(firstFilled(line)) ? [i] : []));
  const blocks = titles.map((from, i) =>
    someLines(frame, (_, line) => line >= from && line < (titles[i + 1] ?? Infinity)),
  );
  const matrices = blocks.map((part) => findMatrix(part));
  if (blocks.length < 2 || matrices.includes(undefined)) return readNodes(grid, market, hint);
  const above = someLines(frame, (_, line) => line < titles[0]);
  const labels = blocks.map(({ lines }) => String(firstFilled(lines[0])));
  return readGrids(above, labels, matrices as Matrix[], hint);
}

function atTheMoney(expiry: When, tenor: When, vol: number, source: string): VolRow {
  return { kind: "swaption", expiry, tenor, strike: AT_THE_MONEY, vol, weight: 1, source };
}

/** Alpha is read only without an ATM vol. A row with neither is a node that could not be fitted, and is left out. */
function readNodes(grid: Grid, { curves, timeline }: Market, hint: QuotingHint): CubeRows {
  const table = readTable(grid);
  const quoting = chooseQuoting(table.settings, hint);
  const alphas = table.find("ATM vol") ? undefined : table.find("Alpha")?.read(orBlank(SABR_READERS.alpha.reader));
  const levels = alphas ?? table.column("ATM vol").read(orBlank(MARKET_VOLS[quoting.type]));
  const read = <T>(name: Part | "Expiry" | "Tenor", reader: Reader<T>): T[] =>
    table.column(name).readWhere(reader, (row) => levels[row] !== undefined) as T[];
  const [expiries, tenors] = [read("Expiry", time), read("Tenor", time)];
  const [betas, rhos, nus] = [
    read("Beta", SABR_READERS.beta.reader),
    read("Rho", SABR_READERS.rho.reader),
    read("Nu", SABR_READERS.nu.reader),
  ];

  const shapes = new Map<string, SabrShape>();
  const rows = levels.flatMap((level, row) => {
    if (level === undefined) return [];
    const [source, shape] = [table.place(row), { beta: betas[row], rho: rhos[row], nu: nus[row] }];
    shapes.set(source, shape);
    const volOfAlpha = (): number => {
      const { forward, expiry } = swaptionOptionlet(curves, swaptionOn(timeline, expiries[row], tenors[row]));
      return new SabrSmile(quoting, expiry, { alpha: level, ...shape }).vol(forward, forward);
    };
    return [atTheMoney(expiries[row], tenors[row], alphas ? at(source, volOfAlpha) : level, source)];
  });
  return { quoting, rows, shapes };
}

/** Each grid has its name above it or in its corner, and covers the nodes of the grid of ATM vols. */
function readGrids(above: Frame, labels: readonly string[], matrices: readonly Matrix[], hint: QuotingHint): CubeRows {
  const preambles = [above, ...matrices.map(({ preamble }) => preamble)];
  const lines = preambles.flatMap((frame) => frame.lines);
  const lineNumbers = preambles.flatMap((frame) => frame.lineNumbers);
  const settings = matrixSettings({ ...matrices[0], preamble: { ...above, lines, lineNumbers } });
  const quoting = chooseQuoting(settings, hint);
  const cellsOf = (part: Part, reader: Reader<number | undefined>): MatrixCell<When>[] => {
    const found = labels.flatMap((label, i) => (partOf(label) === part ? [i] : []));
    if (found.length !== 1)
      throw new BadInput(`has ${found.length} grids of ${part}. Give one each of ATM vol, Beta, Rho and Nu.`);
    const body = expiriesDown(matrices[found[0]].body);
    const setting = part === "ATM vol" ? settings.unit : undefined;
    return matrixCells(body, time, reader, {
      values: setting ?? cornerUnit(body, parseLabel(labels[found[0]]).unit, reader),
    });
  };
  const keyOf = ({ down, across }: MatrixCell<When>): string =>
    [down, across].map((when) => (when.kind === "tenor" ? tenorYears(when) : termCell(when))).join();
  const lookUp = (part: Part, reader: Reader<number>): ((node: MatrixCell<When>) => number) => {
    const filled = {
      ...reader,
      read: (cell: Cell, unit?: Unit): number | undefined => (cell === null ? undefined : reader.read(cell, unit)),
    };
    const values = new Map(cellsOf(part, filled).map((cell) => [keyOf(cell), cell.value]));
    return (node) => {
      const value = values.get(keyOf(node));
      if (value !== undefined) return value;
      throw new BadInput(
        `has no ${part} for ${termCell(node.down)} into ${termCell(node.across)}. Give the four grids the same expiries and tenors.`,
      );
    };
  };
  const nodes = cellsOf("ATM vol", orBlank(MARKET_VOLS[quoting.type]));
  const [beta, rho, nu] = [
    lookUp("Beta", SABR_READERS.beta.reader),
    lookUp("Rho", SABR_READERS.rho.reader),
    lookUp("Nu", SABR_READERS.nu.reader),
  ];
  return {
    quoting,
    rows: nodes.map(({ down, across, value, source }) => atTheMoney(down, across, value, source)),
    shapes: new Map(nodes.map((node) => [node.source, { beta: beta(node), rho: rho(node), nu: nu(node) }])),
  };
}
