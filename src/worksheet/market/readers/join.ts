// Turns each table that MARKET.JOIN takes into rows of a market.

import { type Cell, type Grid, isBlankOrZero, type Spill } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { readable, quantity } from "../../../cells/quantities";
import { type ValuesOf, optionalField, text, FieldSet, type Reader, unreadable } from "../../../cells/reader";
import { VOL_SYNONYMS } from "../../../cells/table/dictionary";
import { someLines, toFrame, settingEntries, firstFilled } from "../../../cells/table/frame";
import { tableReader } from "../../../cells/table/table";
import { BadInput, at } from "../../../core/errors";
import { asPercent } from "../../../core/format";
import { type RowType, isAmong, UNQUOTED_TYPES, VOL_TYPES, OUTRIGHT_TYPES } from "../../../core/quoted-market/rows";
import { isoDate } from "../../../core/time/day";
import { marketName } from "../../../core/time/indices";
import type { When } from "../../../core/time/timeline";
import { strikeQuoteReader, type StrikeAxis } from "../../assets/readers/quote-grid";
import { conventionRows } from "../../shared/conventions";
import { readHistory } from "../../shared/history";
import { termCell } from "../../vanilla/readers/greeks";
import { findMatrix, readVolGrid } from "../../vanilla/readers/volatility/grid";
import { readVolList, isListHeader } from "../../vanilla/readers/volatility/list";
import { MARKET_VOLS } from "../../vanilla/readers/volatility/quoting";
import { type MarketLabel, MARKET_COLUMNS, isMarket } from "./columns";
import { rowType, assetStrike } from "./quote-cells";
import { marketSettings, marketRows } from "./rows";

type Line = Partial<Record<MarketLabel, Cell>>;
type Settings = Partial<ValuesOf<typeof marketSettings>>;

interface Piece {
  readonly settings?: Settings;
  readonly lines: readonly Line[];
}

const ownFields = { name: optionalField(text, "", ["index"]), type: optionalField(rowType, "") };
const OWN_SETTINGS = new FieldSet({ ...ownFields, ...marketSettings });
const readList = tableReader({ columns: MARKET_COLUMNS, settings: marketSettings, headless: [] });
const readAssetQuotes = strikeQuoteReader("Vol", VOL_SYNONYMS);

/** The settings that say what a table is, and the table with those rows blank. */
function withoutSettings(grid: Grid): { given: ValuesOf<typeof OWN_SETTINGS.fields>; rest: Grid } {
  const isSetting = (line: readonly Cell[]): boolean => {
    const [label, value, ...others] = line.filter((cell) => !isBlankOrZero(cell));
    const name = OWN_SETTINGS.vocabulary.find(label);
    return (
      name !== undefined &&
      value !== undefined &&
      (others.length === 0 || name === "holidays") &&
      !(name in ownFields && /^(type|quote)$/.test(labelKey(value)))
    );
  };
  const frame = someLines(toFrame(grid), isSetting);
  const rest = grid.map((line, row) =>
    frame.lineNumbers.includes(row) ? line.map((cell) => (cell === null ? null : 0)) : line,
  );
  return { given: OWN_SETTINGS.values(settingEntries(frame, OWN_SETTINGS)), rest };
}

/** A number under a unit is written with it, since the joined table has none. */
const withUnit: Reader<Cell> = {
  accepts: "a quote",
  ambiguousBelow: 0.2,
  read: (cell, unit) =>
    typeof cell === "number" && cell !== 0 && unit && unit !== "decimal" ? `${cell}${unit}` : cell,
};
const IS_A_PRICE: readonly RowType[] = ["spot", "future", "fxswap", "correlation"];

function listPiece(grid: Grid, name?: string, given?: RowType): Piece {
  const table = readList(grid);
  const type = given ?? (table.find("Type") || table.find("Tenor") || !table.find("Start") ? undefined : "fixing");
  const rows = marketRows(table, grid, { name, type });
  const sendsBlanks = grid.some((line) => line.includes(null));
  const columns = (Object.keys(MARKET_COLUMNS) as MarketLabel[]).flatMap((label) => {
    const column = table.find(label);
    return column ? [{ label, cells: column.cells, scaled: column.read(withUnit) }] : [];
  });
  const lines = rows.map((row, i): Line => {
    const isPrice =
      isAmong(IS_A_PRICE, row.type) || row.coupon !== undefined || (row.type === "fixing" && Math.abs(row.quote) > 1);
    const cellsOf = columns.map(({ label, cells, scaled }) => {
      const isQuote = label === "Quote" || label === "Bid" || label === "Ask";
      const cell = isQuote && isPrice ? cells[i] : scaled[i];
      // A 0 that is no quote was a blank, unless blanks arrive as such.
      return [
        label,
        cell === 0 && !sendsBlanks
          ? label === "Quote" && row.quote === 0 && !isAmong(UNQUOTED_TYPES, row.type)
            ? "0"
            : null
          : cell,
      ];
    });
    const line = Object.fromEntries(cellsOf) as Line;
    return { ...line, Name: line.Name ?? name, Type: line.Type ?? type };
  });
  return { settings: table.settings, lines };
}

function timeCellOf(when: When | undefined): Cell {
  return when === undefined ? null : termCell(when);
}

function rateVolsPiece(grid: Grid, name: string, type?: RowType): Piece {
  const matrix = findMatrix(toFrame(grid));
  const { quoting, rows, capMonths } = matrix ? readVolGrid(matrix, {}) : readVolList(grid, {});
  if (capMonths !== undefined)
    throw new BadInput("a market's caps pay as their index does. Leave it out.", "Frequency");
  const lines = rows.map(({ kind, expiry, tenor, strike, vol, source }): Line => {
    if (kind === "caplet" || Number.isNaN(vol))
      throw new BadInput("a market holds the volatilities of swaptions and of whole caps. Give those.", source);
    if ((type ?? kind) !== kind)
      throw new BadInput(`is read as a ${kind}, but the Type setting says ${type}. Make them agree.`, source);
    const isLognormal = quoting.type === "lognormal";
    return {
      Name: name,
      Type: kind,
      Start: timeCellOf(expiry),
      Tenor: timeCellOf(tenor),
      Strike: strike.rate !== 0 ? termCell(strike) : strike.fromForward ? null : "0%",
      Quote: readable(vol, MARKET_VOLS[quoting.type]),
      "Vol type": isLognormal ? quoting.type : null,
      Shift: quoting.shift || null,
    };
  });
  return { lines };
}

function assetVolsPiece(grid: Grid, name: string): Piece {
  const asTyped = (axis: StrikeAxis): Reader<Cell> => ({
    accepts: assetStrike.accepts,
    read(cell) {
      assetStrike.read(cell);
      if (axis === "Delta" && typeof cell === "number")
        throw unreadable(cell, "a delta with its side, such as 25C or 10P");
      return axis === "Moneyness" && typeof cell === "number" ? asPercent(cell) : cell;
    },
  });
  const signed = quantity({ noun: "a volatility", example: "0.08 or 8%", min: -1, max: 1000, bareAtMost: 5 });
  const { quotes, settings } = readAssetQuotes(
    grid,
    asTyped,
    signed,
    (cell) => typeof cell === "string" && /rr|bf|fly/i.test(cell),
  );
  if (settings.volType === "normal" || settings.shift)
    throw new BadInput("an option on a spot is quoted by its plain lognormal volatility. Give that.");
  return {
    lines: quotes.map(({ when, strike, value }) => ({
      Name: name,
      Type: "option",
      Start: timeCellOf(when),
      Strike: strike,
      Quote: value,
    })),
  };
}

function historyPiece(grid: Grid): Piece {
  const { names, rows, dates } = readHistory(grid);
  if (!dates)
    throw new BadInput(
      "is no list of quotes, grid of volatilities or history of fixings. Give it a Type column, or a Date column.",
    );
  const labelOf = (name: string): string => name.replace(/\s*[([]?(%|bps?)[)\]]?$/i, "");
  const lines = names.flatMap((name, j) =>
    rows.flatMap((row, i): Line[] =>
      Number.isNaN(row[j])
        ? []
        : [{ Name: labelOf(name), Type: "fixing", Start: isoDate(dates[i]), Quote: row[j] || "0%" }],
    ),
  );
  return { lines };
}

function pieceOf(whole: Grid, before: readonly Line[]): Piece {
  if (isMarket(whole)) return listPiece(whole);
  const { given, rest: grid } = withoutSettings(whole);
  const { name, type, ...settings } = given;
  const frame = toFrame(grid);
  const withSettings = (piece: Piece): Piece => ({
    lines: piece.lines,
    settings: { ...piece.settings, ...definedOf(settings) },
  });
  if (frame.lines.length === 0) return { settings, lines: [] };
  const hasVols = isAmong(VOL_TYPES, type ?? "index") || frame.lines.some(isListHeader);
  const isOfDates = frame.lines.some((line) => labelKey(firstFilled(line)) === "date");
  const isGrid =
    !isOfDates && !frame.lines.some((line) => line.some((cell) => /^(quote|rate|bid|mid|price)$/.test(labelKey(cell))));
  if (!hasVols && !isGrid)
    return withSettings(
      name === undefined && type === undefined && isOfDates ? historyPiece(grid) : listPiece(grid, name, type),
    );

  const namesOf = (types: readonly RowType[]): string[] => [
    ...new Set(
      before.filter(({ Type }) => isAmong(types, rowType.read(Type!))).map(({ Name }) => marketName(String(Name))),
    ),
  ];
  const indices = namesOf([...OUTRIGHT_TYPES, "basis"]);
  const titled = frame.lines
    .slice(0, 2)
    .map((line) => marketName(String(firstFilled(line))))
    .find((title) => [...indices, ...namesOf(["spot"])].includes(title));
  const own = name ?? titled ?? (indices.length === 1 && type !== "option" ? indices[0] : undefined);
  if (own === undefined)
    throw new BadInput(
      "does not say whose volatilities it holds. Put Name above it, with the index or the spot beside that.",
    );
  const isOnSpot = type === "option" || (type === undefined && namesOf(["spot"]).includes(marketName(own)));
  return withSettings(isOnSpot ? assetVolsPiece(grid, own) : rateVolsPiece(grid, own, type));
}

function definedOf(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

const SETTING_LABELS: Record<keyof Settings, string> = {
  valuationDate: "Valuation date",
  currency: "Currency",
  interpolation: "Interpolation",
  holidays: "Holidays",
  futuresVol: "Futures vol",
  meanReversion: "Mean reversion",
};
const ALWAYS: readonly MarketLabel[] = ["Name", "Type", "Start", "Tenor", "Strike", "Quote"];

/** @param tables Each argument's name, and its cells. */
export function joinedMarket(tables: readonly (readonly [string, Grid | undefined])[]): Spill {
  let lines: Line[] = [];
  const settings: Record<string, unknown> = {};
  for (const [argument, grid] of tables) {
    if (!grid) continue;
    const piece = at(argument, () => pieceOf(grid, lines));
    for (const key of Object.keys(SETTING_LABELS) as (keyof Settings)[]) {
      const [value, earlier] = [piece.settings?.[key], settings[key]];
      if (value === undefined) continue;
      if (key !== "holidays" && earlier !== undefined && earlier !== value)
        throw new BadInput("differs from that of an earlier table. Make them agree.", argument, SETTING_LABELS[key]);
      settings[key] = key === "holidays" ? [earlier ?? [], value].flat() : value;
    }
    lines = lines.concat(piece.lines);
  }
  const { valuationDate, holidays, ...others } = settings as Settings;
  if (valuationDate === undefined)
    throw new BadInput(
      "no table has a Valuation date. Put that label above the first, with the date beside it.",
      "table",
    );
  const labels = (Object.keys(MARKET_COLUMNS) as MarketLabel[]).filter(
    (label) => ALWAYS.includes(label) || lines.some((line) => (line[label] ?? null) !== null),
  );
  return [
    ...conventionRows(valuationDate, { holidays }),
    ...Object.entries(others).map(([key, value]) => [SETTING_LABELS[key as keyof Settings], value]),
    labels,
    ...lines.map((line) => labels.map((label) => line[label] ?? "")),
  ];
}
