import { type Cell, type Grid, isBlankOrZero } from "../../../cells/cell";
import type { Vocabulary } from "../../../cells/labels";
import { GUARDS } from "../../../cells/limits";
import { choice } from "../../../cells/reader";
import { ColumnLabels, type ColumnSpec } from "../../../cells/table/header";
import { type Column, tableReader } from "../../../cells/table/table";
import { date, time } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import type { Side } from "../../../core/market/quoting/strike";
import type { Day } from "../../../core/time/day";
import { priceLevel } from "../../assets/readers/levels";
import { readWeights } from "../../shared/calibration";
import { EXPIRY, TENOR, VOL } from "../../vanilla/readers/volatility/list";
import { statedBy } from "../../vanilla/readers/volatility/quoting";
import { volSettings } from "../../vanilla/readers/volatility/rows";
import {
  atTheMoney,
  chooseKind,
  isAssetKind,
  isDelta,
  type QuotedDay,
  type QuoteHint,
  quoteReader,
  type QuoteTable,
  type QuoteTerms,
  quotingOf,
  STRIKE_LABELS,
  strikeReader,
  timeLabel,
} from "./quote-terms";

/** The labels that place a quote. */
export const PLACES = {
  Expiry: EXPIRY,
  Tenor: TENOR,
  Maturity: { synonyms: ["Cap maturity"] },
  Strike: { synonyms: ["Strike rate", "Strike price", "K"] },
  Offset: { synonyms: ["Strike offset", "Strike spread", "Spread"] },
  Moneyness: { synonyms: ["Relative strike", "K/S"] },
  Delta: {},
};
const VOLS = {
  Vol: { ...VOL, required: false },
  "Call vol": { takesUnit: true },
  "Put vol": { takesUnit: true },
};

const readTable = tableReader({
  columns: {
    Date: { synonyms: ["As of", "As of date", "Quote date", "Observation date"] },
    ...PLACES,
    ...VOLS,
    Type: { synonyms: ["Instrument"] },
    Forward: {},
    Spot: {},
    Weight: {},
  },
  settings: volSettings,
  headless: [],
  limit: GUARDS.surfaceQuotes,
  // An option chain shows each quote as a price too.
  restated: ["Call", "Put", "Call price", "Put price"],
});
type List = ReturnType<typeof readTable>;
type Label = Parameters<List["find"]>[0];

export function labelsOf(columns: Readonly<Record<string, ColumnSpec>>): Vocabulary {
  return new ColumnLabels(columns).all;
}
const [PLACE_LABELS, VOL_LABELS] = [labelsOf(PLACES), labelsOf(VOLS)];

/** Whether a row or a column holds the labels of a list. */
export function isQuoteHeader(line: readonly Cell[]): boolean {
  const has = (labels: Vocabulary): boolean => line.some((cell) => labels.find(cell));
  return has(VOL_LABELS) && has(PLACE_LABELS);
}

const optionSide = choice(["call", "put"], { call: ["C"], put: ["P"] });
const OWN_TYPES = {
  cap: choice(["cap"], { cap: ["floor"] }),
  swaption: choice(["swaption"], { swaption: ["payer", "receiver"] }),
  inflation: choice(["caplet"], { caplet: ["floorlet"] }),
};

function volColumns(list: List): { column: Column; side?: Side }[] {
  const [plain, calls, puts] = [list.find("Vol"), list.find("Call vol"), list.find("Put vol")];
  if (plain && (calls ?? puts)) throw new BadInput("has both a Vol and a Call vol or Put vol. Keep one of the two.");
  if (!calls && !puts) return [{ column: list.column("Vol") }];
  return [
    ...(calls ? [{ column: calls, side: 1 as const }] : []),
    ...(puts ? [{ column: puts, side: -1 as const }] : []),
  ];
}

/** A row for each quote. A row with no volatility is a missing quote. */
export function readQuoteList(grid: Grid, hint: QuoteHint): QuoteTable {
  const list = readTable(grid);
  const filled = (label: Label): Column | undefined => {
    const column = list.find(label);
    // Strikes of 0% are real.
    return column?.cells.some((cell) => (label === "Strike" ? cell !== null : !isBlankOrZero(cell)))
      ? column
      : undefined;
  };
  const has = (label: string): boolean => filled(label as Label) !== undefined;
  const kind = chooseKind(
    hint,
    (label) => has(label) || (label === "Delta" && isDelta(filled("Strike")?.cells[0] ?? null)),
  );
  const columns = volColumns(list);
  const quoting = quotingOf(kind, { ...list.settings, ...statedBy(list.settings, columns[0].column.label) }, hint);
  const vols = columns.map(({ column }) => column.read(quoteReader(kind, quoting)));
  const isQuoted = (row: number): boolean => vols.some((column) => column[row] !== undefined);

  const expiries = list.column(timeLabel(kind, has)).readWhere(time, isQuoted);
  const tenors = kind === "swaption" ? list.column("Tenor").readWhere(time, isQuoted) : undefined;
  // Beside other strikes, or for swaptions, a column of zeros is an empty one.
  const hasZeroStrikes = has("Strike") && list.column("Strike").cells.every(isBlankOrZero);
  const others = STRIKE_LABELS.filter((label) => label !== "Strike" && has(label));
  const labels =
    has("Strike") && !(hasZeroStrikes && (others.length > 0 || kind === "swaption"))
      ? ["Strike" as const, ...others]
      : others;
  if (labels.length > 1) throw new BadInput(`has both a ${labels[0]} and a ${labels[1]} column. Keep one.`);
  const strikes = labels.map((label) => list.column(label).readWhere(strikeReader(kind, label), isQuoted)).at(0);
  const sides = list.find("Type")?.readWhere<string>(isAssetKind(kind) ? optionSide : OWN_TYPES[kind], isQuoted);
  const weights = has("Weight") ? readWeights(list.find("Weight"), list.size, isQuoted) : undefined;
  // On rates these columns are notes: the curve gives the forwards.
  const prices = (label: Label): (number | undefined)[] | undefined =>
    !isAssetKind(kind) ? undefined : filled(label)?.readWhere(priceLevel, isQuoted);
  const [forwards, spots] = [prices("Forward"), prices("Spot")];
  const dateCells = list.find("Date")?.cells;
  const dates = filled("Date")?.readWhere(date, (row) => isQuoted(row) || !isBlankOrZero(dateCells![row]));

  const rowsOf = new Map<Day | undefined, number[]>();
  for (let row = 0; row < list.size; row++) {
    if (dates && dates[row] === undefined) continue;
    const rows = rowsOf.get(dates?.[row]) ?? [];
    if (rows.length === 0) rowsOf.set(dates?.[row], rows);
    if (isQuoted(row)) rows.push(row);
  }
  const days = [...rowsOf].map(([day, all]): QuotedDay => {
    const [rows, terms, values]: [number[], QuoteTerms[], number[]] = [[], [], []];
    for (const row of all)
      columns.forEach(({ side: columnSide }, j) => {
        const vol = vols[j][row];
        if (vol === undefined) return;
        const side = columnSide ?? (sides?.[row] === "call" ? 1 : sides?.[row] === "put" ? -1 : undefined);
        const strike = strikes?.[row] ?? atTheMoney(kind);
        rows.push(row);
        terms.push({ expiry: expiries[row]!, tenor: tenors?.[row], strike, side });
        values.push(vol);
      });
    const other = spots && rows.find((row) => spots[row] !== spots[rows[0]]);
    if (other !== undefined)
      throw new BadInput(
        `differs from that of ${list.place(rows[0])}. Give one for each date.`,
        list.place(other),
        "Spot",
      );
    return {
      date: day,
      terms,
      vols: values,
      weights: weights && rows.map((row) => weights[row]),
      forwards: forwards && rows.map((row) => forwards[row]!),
      spot: spots?.[rows[0]],
      source: (quote) => list.place(rows[quote]),
    };
  });
  const blanks = expiries.filter((_, row) => !isQuoted(row)).length;
  return { kind, quoting, capMonths: list.settings.frequency, days, blanks };
}
