import { BadInput } from "../../../../core/errors";
import type { Quoting } from "../../../../core/market/quoting/option";
import type { Side, Strike } from "../../../../core/market/quoting/strike";
import { readWeights } from "../../../shared/calibration";
import { type Cell, type Grid, isBlankOrZero } from "../../../../cells/cell";
import { labelKey, Vocabulary } from "../../../../cells/labels";
import { LIMITS } from "../../../../cells/limits";
import { plainText } from "../../../../cells/number-text";
import { quantity } from "../../../../cells/quantities";
import { choice, orBlank } from "../../../../cells/reader";
import { offset, strike } from "../../../shared/strike";
import { VOL_SYNONYMS } from "../../../../cells/table/dictionary";
import { type ColumnSpec, ColumnLabels } from "../../../../cells/table/header";
import { type Column, type Table, tableReader } from "../../../../cells/table/table";
import { time } from "../../../../cells/times";
import { MARKET_VOLS, type QuotingHint, chooseQuoting, statedBy } from "./quoting";
import { volSettings } from "./rows";
import { type VolRow, AT_THE_MONEY } from "../../../../core/market/volatility/quote-rows";

export const EXPIRY: ColumnSpec = {
  synonyms: ["Option expiry", "Expiry date", "Expiration", "Option tenor", "Exercise", "Fixing", "Fixing date"],
};
export const TENOR: ColumnSpec = { synonyms: ["Swap tenor", "Swap length", "Length", "Underlying", "Term"] };

export const VOL: ColumnSpec = { synonyms: VOL_SYNONYMS, takesUnit: true, required: true, isQuote: true };

/** The columns of one smile. */
export const SMILE_COLUMNS = {
  Strike: { synonyms: ["Strike rate", "K"] },
  Offset: { synonyms: ["Strike offset", "Strike spread", "Spread", "Relative strike", "Moneyness"] },
  Vol: VOL,
  Weight: {},
} satisfies Record<string, ColumnSpec>;

const readTable = tableReader({
  columns: {
    Expiry: EXPIRY,
    Tenor: TENOR,
    Maturity: { synonyms: ["Cap maturity"] },
    Type: { synonyms: ["Instrument"] },
    ...SMILE_COLUMNS,
    Vol: { ...VOL, required: false },
    Price: { synonyms: ["Premium", "Market price"] },
  },
  settings: volSettings,
  headless: [
    ["Expiry", "Tenor", "Vol"],
    ["Expiry", "Tenor", "Strike", "Vol"],
    ["Expiry", "Tenor", "Strike", "Vol", "Weight"],
  ],
  limit: LIMITS.volQuotes,
  restated: ["Forward"],
});
type List = ReturnType<typeof readTable>;

const TIME_LABELS = new Vocabulary([["Expiry", [...EXPIRY.synonyms!, "Tenor", "Maturity", "Strike"]]]);
const VOL_LABELS = new ColumnLabels({ Vol: VOL }).all;

export function isListHeader(line: readonly Cell[]): boolean {
  const has = (labels: Vocabulary): boolean => line.some((cell) => labels.find(cell));
  return has(VOL_LABELS) && has(TIME_LABELS);
}

/** A grid or a list, as read. */
export interface VolRows {
  readonly quoting: Quoting;
  readonly capMonths: number | undefined;
  readonly rows: readonly VolRow[];
}

const instrumentType = choice(["swaption", "cap", "caplet"], {
  swaption: ["payer", "receiver", "straddle"],
  cap: ["floor"],
  caplet: ["floorlet"],
});

/** Whose price a row has, by its Type. Any other is a payer's or a cap's. */
const SIDES: Partial<Record<string, readonly Side[]>> = {
  receiver: [-1],
  floor: [-1],
  floorlet: [-1],
  straddle: [1, -1],
};
const premium = quantity({
  noun: "a price per unit of notional",
  example: "0.0215 or 215bp",
  above: 0,
  max: 100,
  bareAtMost: 1,
  likelyBpFrom: 20,
});

/** A row with no volatility and no price is a missing quote, and is left out. */
export function readVolList(grid: Grid, hint: QuotingHint): VolRows {
  const list = readTable(grid);
  const prices = list.find("Price")?.read(orBlank(premium)) ?? [];
  const volColumn = list.find("Price") ? list.find("Vol") : list.column("Vol");
  const quoting = chooseQuoting(statedBy(list.settings, volColumn?.label ?? ""), hint);
  const given = volColumn?.read(orBlank(MARKET_VOLS[quoting.type])) ?? [];
  const vols = Array.from({ length: list.size }, (_, row) => given[row] ?? (prices[row] && NaN));
  const isQuoted = (row: number): boolean => vols[row] !== undefined;
  const typeCells = list.find("Type")?.cells;

  // Without a header, three columns are a cap's if the second holds strikes.
  const isBareCaps = !list.hasHeader && !list.find("Strike") && looksLikeStrikes(list.column("Tenor").cells);
  if (!list.hasHeader && !isBareCaps && list.column("Tenor").cells.some(isOddFraction))
    throw new BadInput("looks like a grid without its tenors. Select its top row too, or add the labels of a list.");
  const kinds = isBareCaps ? vols.map(() => "cap" as const) : kindsOf(list, isQuoted);
  const timesIn = (column: () => Column, kind: VolRow["kind"]): VolRow["tenor"][] =>
    kinds.includes(kind) ? column().readWhere(time, (row) => isQuoted(row) && kinds[row] === kind) : [];
  const expiries = isBareCaps ? [] : readExpiries(list, kinds, isQuoted);
  const tenors = timesIn(() => list.column("Tenor"), "swaption");
  const maturities = timesIn(() => list.find("Maturity") ?? list.column(isBareCaps ? "Expiry" : "Tenor"), "cap");
  const periods = list.find("Tenor")?.readWhere(orBlank(time), (row) => kinds[row] === "caplet");
  const strikes = isBareCaps
    ? list.column("Tenor").readWhere(strike, isQuoted)
    : readStrikes(list, isQuoted, !kinds.includes("swaption"));
  const weights = readWeights(list.find("Weight"), list.size, isQuoted);

  const rows: VolRow[] = [];
  vols.forEach((vol, row) => {
    if (vol === undefined) return;
    const [expiry, tenor] = [expiries[row], tenors[row] ?? maturities[row] ?? periods?.[row]];
    const source = list.place(row);
    rows.push({
      kind: kinds[row]!,
      expiry,
      tenor,
      strike: strikes?.[row] ?? AT_THE_MONEY,
      vol,
      weight: weights[row],
      source,
      price: prices[row],
      sides: SIDES[labelKey(typeCells?.[row])] ?? [1],
    });
  });
  return { quoting, capMonths: list.settings.frequency, rows };
}

type Kinds = readonly (VolRow["kind"] | undefined)[];

/** A Type column says what each row quotes. Without one, the times that it has do. */
function kindsOf(list: List, isQuoted: (row: number) => boolean): Kinds {
  const types = list.find("Type")?.readWhere(instrumentType, isQuoted);
  if (types) return types;
  const [expiries, tenors, maturities] = (["Expiry", "Tenor", "Maturity"] as const).map(
    (name) => list.find(name)?.cells,
  );
  if (!expiries && !tenors && !maturities)
    throw new BadInput("has no times. Add Expiry and Tenor for swaptions, or Maturity for caps.");
  return Array.from({ length: list.size }, (_, row) => {
    if (!isQuoted(row)) return undefined;
    const [hasExpiry, hasTenor, hasMaturity] = [expiries, tenors, maturities].map(
      (cells) => !isBlankOrZero(cells?.[row]),
    );
    if (hasMaturity && hasExpiry !== hasTenor)
      throw new BadInput(
        "could be a swaption or a cap. Label a swaption's times Expiry and Tenor, and give a cap only a Maturity.",
        list.place(row),
      );
    if (!expiries || (hasMaturity && !hasExpiry)) return "cap";
    return tenors ? "swaption" : "caplet";
  });
}

function readExpiries(list: List, kinds: Kinds, isQuoted: (row: number) => boolean): VolRow["expiry"][] {
  const column = kinds.some((kind) => kind === "swaption" || kind === "caplet")
    ? list.column("Expiry")
    : list.find("Expiry");
  const forward = column?.cells.findIndex((cell, row) => kinds[row] === "cap" && !isBlankOrZero(cell)) ?? -1;
  if (forward >= 0)
    throw new BadInput(
      "is a cap with an Expiry, but caps are quoted from spot. Give only its Maturity.",
      list.place(forward),
    );
  return column?.readWhere(time, (row) => isQuoted(row) && kinds[row] !== "cap") ?? [];
}

/**
 * Each row's strike from a Strike or an Offset column, or nothing if the table has neither.
 * @param zerosAreReal Whether a Strike column of zeros means 0%. Where the column is optional, it is an empty one.
 */
export function readStrikes(
  table: Pick<Table<"Strike" | "Offset", never>, "find">,
  isQuoted: (row: number) => boolean,
  zerosAreReal: boolean,
  reader = strike,
): (Strike | undefined)[] | undefined {
  const isEmpty = (cell: Cell): boolean => cell === null || (cell === 0 && !zerosAreReal);
  const [strikes, offsets] = [table.find("Strike"), table.find("Offset")];
  const hasOffsets = offsets !== undefined && !offsets.cells.every(isBlankOrZero);
  if (!strikes || strikes.cells.every(hasOffsets ? isBlankOrZero : isEmpty))
    return hasOffsets ? offsets.readWhere(offset, isQuoted) : undefined;
  if (hasOffsets) throw new BadInput("has both a Strike and an Offset column. Keep one.");
  return strikes.readWhere(reader, isQuoted);
}

/** Whether cells that could hold tenors or strikes hold strikes: ATM, a unit, or numbers all too small for tenors. */
export function looksLikeStrikes(cells: readonly Cell[]): boolean {
  const isMarked = (cell: Cell): boolean => typeof cell === "string" && /^atm|(%|bps?)$/.test(plainText(cell));
  return cells.some(isMarked) || cells.every((cell) => cell === null || Number(cell) < 0.2);
}

/** Less than a year, and no whole number of months: a volatility rather than a tenor. */
function isOddFraction(cell: Cell): boolean {
  return typeof cell === "number" && cell < 1 && Math.abs(12 * cell - Math.round(12 * cell)) > 0.005;
}
