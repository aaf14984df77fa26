import { ZipArchive } from "@borgar/zip";
import type { IDefinedNamesServiceParam } from "@univerjs/preset-sheets-core";
import {
  BooleanNumber,
  DataValidationErrorStyle,
  type ICellData,
  type IColumnData,
  type ISheetDataValidationRule,
  type IStyleData,
  type IWorkbookData,
  type IWorksheetData,
  type Nullable,
  ObjectMatrix,
} from "@univerjs/presets";
import { type Cell, type DataValidation, type WriteSheet, writeXlsx } from "hucre/xlsx";
import { addressOf } from "../../cells/address";
import { areaOfGridRange, cellKey, type GridArea, plainValue, WAITING } from "../grid";
import { asExcelStores, mayUseArrays } from "./excel-formulas";
import { NEW_SHEET, Omissions, resourceOf, RESOURCES, SHEET_IDS_KEY, type WorkbookFile } from "./workbook-file";
import { type AddInSettings, addSettings, changePart, xmlText } from "./xlsx-settings";
import { DIGIT_WIDTH, fileColour, fileStyle, PIXELS_PER_POINT, PLAIN_FONT } from "./xlsx-styles";

/** The most characters that Excel takes in a list of choices. */
const LONGEST_LIST = 255;

interface Writing {
  readonly workbook: IWorkbookData;
  readonly spills: ReadonlyMap<string, GridArea>;
  readonly stored: (formula: string) => string;
  readonly omissions: Omissions;
}

function cellsOf(sheet: IWorksheetData, { workbook, spills, stored, omissions }: Writing): Map<string, Partial<Cell>> {
  const cells = new Map<string, Partial<Cell>>();
  const looks = (style: ICellData["s"]): Nullable<IStyleData> =>
    typeof style === "string" ? workbook.styles[style] : style;
  new ObjectMatrix(sheet.cellData).forValue((row, column, cell) => {
    if (!cell) return;
    const parts = [sheet.rowData[row]?.s, sheet.columnData[column]?.s, cell.s].map(looks);
    const style = parts.some(Boolean) ? fileStyle(Object.assign({}, ...parts) as IStyleData) : undefined;
    const value = cell.v === WAITING ? null : plainValue(cell);
    if (cell.p?.body?.textRuns?.length)
      omissions.add("Formats within a cell’s text are left out", `${sheet.name}!${addressOf({ row, column })}`);
    const formulaRef = addressOf(spills.get(cellKey({ sheetId: sheet.id, row, column })) ?? { row, column });
    const array = cell.f && mayUseArrays(cell.f) && { formulaType: "array" as const, formulaDynamic: true, formulaRef };
    const content = cell.f ? { formula: stored(cell.f), formulaResult: value, ...array } : { value };
    cells.set(`${row},${column}`, { ...content, style });
  });
  return cells;
}

function listsOf(sheet: IWorksheetData, { workbook, stored, omissions }: Writing): DataValidation[] {
  const rules = resourceOf<ISheetDataValidationRule[] | undefined>(workbook, RESOURCES.rules)[sheet.id] ?? [];
  return rules.flatMap(({ type, formula1 = "", ranges, errorStyle }): DataValidation | [] => {
    const range = ranges.map((each) => addressOf(areaOfGridRange(each))).join(" ");
    const rule = { range, allowBlank: true, showErrorMessage: errorStyle === DataValidationErrorStyle.STOP };
    if (type === "list" && formula1.startsWith("=")) return { ...rule, type: "list", formula1: stored(formula1) };
    const values = formula1.startsWith("[") ? (JSON.parse(formula1) as string[]) : formula1.split(",");
    if (type === "list" && values.join().length <= LONGEST_LIST && !values.some((value) => /[,"]/.test(value)))
      return { ...rule, type: "list", values };
    omissions.add("Rules of validation, other than short lists, are left out", `${sheet.name}!${range}`);
    return [];
  });
}

function sheetOf(sheet: IWorksheetData, writing: Writing): WriteSheet {
  const columnData = sheet.columnData as Record<number, Partial<IColumnData> | undefined>;
  const columnCount = Math.max(-1, ...Object.keys(columnData).map(Number)) + 1;
  const { xSplit: columns, ySplit: rows } = sheet.freeze;
  const lines = [sheet.rowData, columnData].flatMap<unknown>(Object.values) as Nullable<Partial<IColumnData>>[];
  if (lines.some((line) => line?.s))
    writing.omissions.add("Formats of whole rows and columns are kept only for the cells in use", sheet.name);
  return {
    name: sheet.name,
    hidden: Boolean(sheet.hidden),
    cells: cellsOf(sheet, writing),
    dataValidations: listsOf(sheet, writing),
    columns: Array.from({ length: columnCount }, (_, column) => {
      const { w: width, hd: hidden } = columnData[column] ?? {};
      return { width: width && width / DIGIT_WIDTH, hidden: Boolean(hidden) };
    }),
    rowDefs: new Map(
      Object.keys(sheet.rowData).map((key) => {
        const { h: pixels, ia: isAutomatic, hd: hidden } = sheet.rowData[Number(key)] ?? {};
        const height = pixels && !isAutomatic ? pixels / PIXELS_PER_POINT : undefined;
        return [Number(key), { height, hidden: Boolean(hidden) }];
      }),
    ),
    merges: sheet.mergeData.map((range) => ({ ...range, startCol: range.startColumn, endCol: range.endColumn })),
    freezePane: rows + columns > 0 ? { rows, columns } : undefined,
    view: { showGridLines: sheet.showGridlines !== BooleanNumber.FALSE, tabColor: fileColour({ rgb: sheet.tabColor }) },
  };
}

/** What the library cannot write: hidden names, the sheets' plain sizes, and the add-in's settings. */
async function complete(
  zip: ZipArchive,
  sheets: IWorksheetData[],
  hidden: string[],
  settings: AddInSettings,
): Promise<void> {
  const starts = new Set(hidden.map((name) => `<definedName name="${xmlText(name)}"`));
  await changePart(zip, "xl/workbook.xml", (xml) =>
    xml.replace(/<definedName name="[^"]*"/g, (start) => (starts.has(start) ? `${start} hidden="1"` : start)),
  );
  const [width, height] = [NEW_SHEET.defaultColumnWidth / DIGIT_WIDTH, NEW_SHEET.defaultRowHeight / PIXELS_PER_POINT];
  const sizes = `<sheetFormatPr defaultColWidth="${width}" defaultRowHeight="${height}" customHeight="1"/>`;
  for (const i of sheets.keys())
    await changePart(zip, `xl/worksheets/sheet${i + 1}.xml`, (xml) => xml.replace(/<sheetFormatPr [^>]*>/, sizes));
  const ids = JSON.stringify(sheets.map(({ name, id }) => [name, id]));
  if (Object.keys(settings).length > 0) await addSettings(zip, { ...settings, [SHEET_IDS_KEY]: ids });
}

/**
 * @param file Its cells hold the spilled values, and each formula in full.
 * @param newerFunctions Those that Excel stores with a prefix.
 */
export async function xlsxOf(
  { workbook, spills = [], activeSheetId }: WorkbookFile,
  newerFunctions: ReadonlySet<string>,
): Promise<{ bytes: ArrayBuffer; omissions: string[] }> {
  const omissions = new Omissions();
  const writing: Writing = {
    workbook,
    spills: new Map(spills.map((spill) => [cellKey(spill), spill])),
    stored: (formula) => asExcelStores(formula, newerFunctions),
    omissions,
  };
  if (workbook.resources?.some(({ name, data }) => name.endsWith("PROTECTION_PLUGIN") && data.includes("permissionId")))
    omissions.add("The protection of sheets and ranges is left out");
  if (workbook.calculationSettings?.iterativeCalculation) omissions.add("Iterative calculation is switched off");
  const sheets = workbook.sheetOrder.map((id) => workbook.sheets[id] as IWorksheetData);
  const names = Object.values(resourceOf<IDefinedNamesServiceParam>(workbook, RESOURCES.names));
  const written = await writeXlsx({
    sheets: sheets.map((sheet) => sheetOf(sheet, writing)),
    namedRanges: names.map(({ name, formulaOrRefString, localSheetId, comment }) => ({
      name,
      range: writing.stored(formulaOrRefString),
      scope: sheets.find(({ id }) => id === localSheetId)?.name,
      comment,
    })),
    defaultFont: PLAIN_FONT,
    activeSheet: workbook.sheetOrder.indexOf(activeSheetId),
  });
  const zip = new ZipArchive(written.slice().buffer);
  const settings = Object.entries(workbook.custom ?? {}).filter(([, text]) => typeof text === "string");
  const hidden = names.filter((name) => name.hidden).map(({ name }) => name);
  await complete(zip, sheets, hidden, Object.fromEntries(settings));
  await zip.done();
  return { bytes: zip.toArrayBuffer(), omissions: omissions.lines };
}
