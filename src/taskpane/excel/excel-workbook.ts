import { widthsFor } from "../../worksheet/examples/widths";
import { absoluteReference } from "../workbook/references";
import {
  type NamedArea,
  ONE_RECTANGLE,
  partToRead,
  type Reentered,
  type Workbook,
  type WorkbookEvent,
} from "../workbook/workbook";
import { areaOfRange, asOneUndo, codeOf, excelRange, firstFound, inExcel, onSheet, stripsOf } from "./requests";
import { checkWritable, drawChart, entryOf, protectedSheet, setWidths, writeBlocks } from "./writing";

/** Set by functions.js, which the page loads first. */
declare const numeraireUsesDates1904: () => Promise<boolean>;

async function valuesOf(range: Excel.Range): Promise<unknown[][]> {
  await range.load("values, valueTypes").context.sync();
  const { values, valueTypes } = range;
  return values.map((row: unknown[], r) =>
    row.map((value, c) => {
      const type: string = valueTypes[r][c];
      return type === "Error" ? { code: value } : type === "Empty" ? null : value;
    }),
  );
}

async function tableArea(table: Excel.Table): Promise<NamedArea> {
  const area = await areaOfRange(table.load("showTotals").getRange());
  return { ...area, rows: area.rows - Number(table.showTotals), isTable: true };
}

async function findName(
  context: Excel.RequestContext,
  name: string,
  sheet?: Excel.Worksheet,
): Promise<NamedArea | undefined> {
  const scopes = [...(sheet ? [sheet.names] : []), context.workbook.names];
  const item = await firstFound(...scopes.map((names) => names.getItemOrNullObject(name)));
  const range = item && (await firstFound(item.getRangeOrNullObject()));
  if (item) return range && areaOfRange(range);
  const table = await firstFound(context.workbook.tables.getItemOrNullObject(name));
  return table && tableArea(table);
}

async function reenterAll(
  context: Excel.RequestContext,
  rewrite: (formula: string) => string | undefined,
): Promise<Reentered> {
  const sheets = context.workbook.worksheets.load("items/id, items/name");
  await context.sync();
  const protectedSheets = new Set<string>();
  let formulas = 0;
  for (const sheet of sheets.items) {
    const protection = sheet.protection.load("protected");
    for (const strip of stripsOf(await areaOfRange(sheet.getUsedRange()))) {
      const range = excelRange(sheet, strip).load("formulas, values");
      await context.sync();
      const { values } = range;
      range.formulas.forEach((row: unknown[], r) =>
        row.forEach((entry, c) => {
          const formula = isFormula(entry, values[r][c]) ? rewrite(entry) : undefined;
          if (formula === undefined) return;
          if (protection.protected) return void protectedSheets.add(sheet.name);
          sheet.getCell(strip.row + r, strip.column + c).formulas = [[formula]];
          formulas++;
        }),
      );
      await context.sync();
    }
  }
  return { formulas, protectedSheets: [...protectedSheets] };
}

/** For a cell without a formula Excel gives its value, which may be text that starts with =. */
const isFormula = (entry: unknown, value: unknown): entry is string =>
  typeof entry === "string" && entry.startsWith("=") && entry !== value;

const listeners: Record<WorkbookEvent, Set<() => void>> = {
  cells: new Set(),
  selection: new Set(),
  explain: new Set(),
};
let listening: Promise<void> | undefined;

/** The menu's command may be what loads the pane, which then listens only later. */
let isExplanationOwed = false;

export function askToExplain(): void {
  isExplanationOwed = listeners.explain.size === 0;
  for (const listener of listeners.explain) listener();
}

let was1904: boolean | undefined;

/** A switch of the date system changes what every date means, so it is told as a change of the cells. */
async function countsFrom1904(): Promise<boolean> {
  const is1904 = await numeraireUsesDates1904();
  const isSwitched = was1904 === !is1904;
  was1904 = is1904;
  if (isSwitched) for (const listener of listeners.cells) listener();
  return is1904;
}

/** Excel has no event for that switch, but the user leaves the pane to make it. */
function checkDateSystem(): void {
  // A failure is shown by the next reading.
  if (listeners.cells.size > 0) countsFrom1904().catch(() => undefined);
}

/** Excel's events are taken once, when first wanted, and kept for the life of the page. */
function listenToExcel(): Promise<void> {
  const tell = (event: WorkbookEvent) => (): Promise<void> => {
    for (const listener of listeners[event]) listener();
    return Promise.resolve();
  };
  addEventListener("focus", checkDateSystem);
  return inExcel<void>((context) => {
    const { worksheets } = context.workbook;
    worksheets.onChanged.add(tell("cells"));
    worksheets.onCalculated.add(tell("cells"));
    worksheets.onDeleted.add(tell("cells"));
    worksheets.onSelectionChanged.add(tell("selection"));
    worksheets.onActivated.add(tell("selection"));
    return context.sync();
  }).catch((error: unknown) => {
    listening = undefined;
    throw error;
  });
}

/** Uses nothing above the manifest's ExcelApi 1.12, which spills need. */
export const excelWorkbook: Workbook = {
  sheets: () =>
    inExcel(async (context) => {
      const sheets = context.workbook.worksheets.load("items/id, items/name");
      await context.sync();
      return sheets.items.map(({ id, name }) => ({ sheetId: id, sheetName: name }));
    }),

  selection: () =>
    inExcel((context) => areaOfRange(context.workbook.getSelectedRange())).catch((error: unknown) => {
      // Several rectangles are selected, or a chart.
      throw codeOf(error) === "InvalidSelection" ? new Error(ONE_RECTANGLE) : error;
    }),

  select: (area) =>
    onSheet(area.sheetId, (sheet) => {
      sheet.activate();
      excelRange(sheet, area).select();
      return sheet.context.sync();
    }),

  namedArea: (name, sheetId) =>
    sheetId === undefined
      ? inExcel((context) => findName(context, name))
      : onSheet(sheetId, (sheet) => findName(sheet.context, name, sheet)),

  addHiddenName: (name, area) =>
    inExcel((context) => {
      context.workbook.names.add(name, `=${absoluteReference(area)}`).visible = false;
      return context.sync();
    }),

  deleteHiddenNames: (isUnused) =>
    inExcel(async (context) => {
      const { names } = context.workbook;
      await names.load("items/name, items/visible").context.sync();
      for (const { name, visible } of names.items) if (!visible && isUnused(name)) names.getItem(name).delete();
      await context.sync();
    }),

  formulaAt: ({ sheetId, row, column }) =>
    onSheet(sheetId, async (sheet) => {
      const cell = sheet.getCell(row, column);
      const anchor = (await firstFound(cell.getSpillParentOrNullObject())) ?? cell;
      anchor.load("formulas, values");
      const spill = await firstFound(anchor.getSpillingToRangeOrNullObject());
      const formula: unknown = anchor.formulas[0][0];
      if (!isFormula(formula, anchor.values[0][0])) return undefined;
      return { formula, area: await areaOfRange(spill ?? anchor) };
    }),

  read: (area) =>
    onSheet(area.sheetId, async (sheet) => {
      const last = sheet.getUsedRange().getLastCell().load("rowIndex, columnIndex");
      await sheet.context.sync();
      const part = partToRead(area, { row: last.rowIndex, column: last.columnIndex });
      const strips: unknown[][][] = [];
      for (const strip of stripsOf(part)) strips.push(await valuesOf(excelRange(sheet, strip)));
      return strips.flat();
    }),

  isEmpty: (area) =>
    onSheet(area.sheetId, async (sheet) => {
      for (const strip of stripsOf(area)) {
        const range = excelRange(sheet, strip).load("formulas, hasSpill");
        await sheet.context.sync();
        // hasSpill is null if only some of the cells are in a spill.
        if (range.hasSpill !== false || range.formulas.flat().some((entry) => entry !== "")) return false;
      }
      return true;
    }),

  // A request that is not told to wait for the edit is refused.
  isEditing: () =>
    Excel.run((context) => context.workbook.worksheets.load("items/id").context.sync()).then(
      () => false,
      (error: unknown) => codeOf(error) === "InvalidOperationInCellEditMode",
    ),

  isCalculating: () =>
    inExcel(async ({ workbook: { application } }) => {
      await application.load("calculationState").context.sync();
      const state: string = application.calculationState;
      return state === "Calculating";
    }),

  isManual: () =>
    inExcel(async ({ workbook: { application } }) => {
      await application.load("calculationMode").context.sync();
      const mode: string = application.calculationMode;
      return mode === "Manual";
    }),

  usesDates1904: countsFrom1904,

  drawsCharts: true,

  async write(sheetId, blocks, { clear, chart } = {}) {
    const is1904 = await countsFrom1904();
    const work = async (sheet: Excel.Worksheet): Promise<void> => {
      await checkWritable(sheet, blocks);
      if (clear) excelRange(sheet, clear).clear();
      await writeBlocks(sheet, blocks, is1904);
      await setWidths(sheet, widthsFor(blocks));
      if (chart) await drawChart(sheet, chart);
    };
    return onSheet(sheetId, work, asOneUndo);
  },

  enter: ({ sheetId, row, column }, value) =>
    onSheet(sheetId, async (sheet) => {
      const cell = sheet.getCell(row, column);
      const [ofSheet, ofCell] = [
        sheet.load("name").protection.load("protected"),
        cell.format.protection.load("locked"),
      ];
      await sheet.context.sync();
      if (ofSheet.protected && ofCell.locked) throw protectedSheet(sheet.name);
      cell.formulas = [[entryOf({ value })]];
      sheet.context.workbook.application.calculate("Recalculate");
      await sheet.context.sync();
    }),

  widen: (sheetId, widths) => onSheet(sheetId, (sheet) => setWidths(sheet, widths), asOneUndo),

  async addSheet({ name, columnWidths, blocks }) {
    const is1904 = await countsFrom1904();
    return asOneUndo(async (context) => {
      const { worksheets } = context.workbook;
      // It is there already if this is a second try.
      const sheet = (await firstFound(worksheets.getItemOrNullObject(name))) ?? worksheets.add(name);
      sheet.showGridlines = false;
      await setWidths(sheet, widthsFor(blocks, columnWidths), true);
      await writeBlocks(sheet, blocks, is1904);
      sheet.activate();
      await context.sync();
    });
  },

  reenter: (rewrite) => asOneUndo((context) => reenterAll(context, rewrite)),

  setting: (key) =>
    inExcel(async (context) => {
      const setting = await firstFound(context.workbook.settings.getItemOrNullObject(key).load("value"));
      return setting && String(setting.value);
    }),

  saveSetting: (key, text) =>
    inExcel(async (context) => {
      const { settings } = context.workbook;
      if (text === undefined) (await firstFound(settings.getItemOrNullObject(key)))?.delete();
      else settings.add(key, text);
      await context.sync();
    }),

  async watch(event, listener) {
    await (listening ??= listenToExcel());
    listeners[event].add(listener);
    if (event === "explain" && isExplanationOwed) askToExplain();
    return () => void listeners[event].delete(listener);
  },
};
