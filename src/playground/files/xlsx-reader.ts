import { convertBinary, type Workbook } from "@borgar/xlsx-convert";
import { ZipArchive } from "@borgar/zip";
import { THEMES } from "@jsfkit/utils";
import type { IDefinedNamesServiceParam } from "@univerjs/preset-sheets-core";
import { generateRandomId, type IWorkbookData, LocaleType } from "@univerjs/presets";
import { parseReference } from "../../taskpane/workbook/references";
import {
  enforceCells,
  FILE_LIMITS,
  Omissions,
  RESOURCES,
  SHEET_IDS_KEY,
  WHOLE_WORKBOOK,
  type WorkbookFile,
} from "./workbook-file";
import { extrasOfSheets, struckStyles } from "./xlsx-extras";
import { listFeatures } from "./xlsx-features";
import { settingsIn } from "./xlsx-settings";
import { SheetConversion } from "./xlsx-sheets";
import { DIGIT_WIDTH, gridStyle } from "./xlsx-styles";

/** Excel's own names are for printing and filters, or stand in for functions that an older Excel lacks. */
const EXCELS_NAME = /^_xl(nm|fn|pm|dudf|eta)/i;

type IsFunction = (name: string) => boolean;

async function unlessDamaged<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`It is damaged, or is no .xlsx workbook (${reason}). Save it again from Excel as .xlsx.`, {
      cause,
    });
  }
}

/** Refuses, before it is parsed, a file that would take too long or too much memory. */
async function enforceSize(zip: ZipArchive): Promise<void> {
  const bytes = zip.files.reduce((sum, path) => sum + (zip.info(path)?.size ?? 0), 0);
  if (bytes > FILE_LIMITS.unpackedMegabytes * 1e6)
    throw new Error(`It unpacks to more than ${FILE_LIMITS.unpackedMegabytes} MB. Save only the sheets that you need.`);
  let cells = 0;
  // Reading a part checks its checksum.
  for (const path of zip.files.filter((name) => name.endsWith(".xml"))) {
    const xml = await unlessDamaged(() => zip.readText(path));
    if (path.startsWith("xl/worksheets/")) enforceCells((cells += xml?.match(/<(?:\w+:)?c[ >]/g)?.length ?? 0));
  }
}

function namesOf(
  book: Workbook,
  ids: ReadonlyMap<unknown, string>,
  conversion: SheetConversion,
  omissions: Omissions,
): IDefinedNamesServiceParam[] {
  return (book.names ?? [])
    .filter(({ name }) => !EXCELS_NAME.test(name))
    .map(({ name, value, scope, hidden, comment }) => {
      const formula = conversion.formula(value, name);
      if (formula === undefined) omissions.add("Names that read other workbooks give #REF!", name);
      const formulaOrRefString = formula && parseReference(formula)?.area ? formula : `=${formula ?? "#REF!"}`;
      const localSheetId = ids.get(scope) ?? WHOLE_WORKBOOK;
      return { id: generateRandomId(), name, formulaOrRefString, localSheetId, hidden, comment };
    });
}

async function convert(
  bytes: ArrayBuffer,
  zip: ZipArchive,
  isFunction: IsFunction,
  omissions: Omissions,
): Promise<WorkbookFile> {
  const options = { cellFormulas: true, reportUnsupported: true, resolveMdw: () => DIGIT_WIDTH };
  const book = await convertBinary(bytes, "workbook.xlsx", options);
  if (book.sheets.every((sheet) => sheet.hidden)) throw new Error("it has no sheet to show");
  const { [SHEET_IDS_KEY]: keptIds = "[]", ...custom } = await settingsIn(zip);
  const [extras, struck] = [await extrasOfSheets(zip, omissions), await struckStyles(zip)];
  const kept = new Map(JSON.parse(keptIds) as [name: string, id: string][]);

  const conversion = new SheetConversion(book, isFunction, omissions);
  const [ids, sheets, rules] = [new Map<string, string>(), new Map<string, object>(), new Map<string, unknown>()];
  for (const sheet of book.sheets) {
    const { uid, tabColor = "", lists = [] } = extras.get(sheet.name) ?? {};
    const known = kept.get(sheet.name) ?? uid;
    const id = known && !sheets.has(known) ? known : generateRandomId();
    ids.set(sheet.name, id);
    sheets.set(id, { ...conversion.sheet(sheet, id), tabColor });
    rules.set(id, lists);
  }
  const names = namesOf(book, ids, conversion, omissions);
  listFeatures(book, omissions);

  const { iterate = false, iterateCount = 100, iterateDelta = 0.001 } = book.calculationProperties ?? {};
  const [theme, styles] = [book.theme ?? THEMES[book.themeId ?? ""], book.styles ?? []];
  const workbook: IWorkbookData = {
    id: generateRandomId(),
    name: "",
    appVersion: "",
    locale: LocaleType.EN_US,
    sheetOrder: [...sheets.keys()],
    sheets: Object.fromEntries(sheets),
    styles: Object.fromEntries(styles.map((style, i) => [i, gridStyle(style, styles[0], theme, struck[i])])),
    calculationSettings: { iterativeCalculation: iterate, maxIterations: iterateCount, maxChange: iterateDelta },
    custom,
    resources: [
      { name: RESOURCES.names, data: JSON.stringify(Object.fromEntries(names.map((name) => [name.id, name]))) },
      { name: RESOURCES.rules, data: JSON.stringify(Object.fromEntries(rules)) },
    ],
  };
  return { workbook, spills: conversion.spills, activeSheetId: workbook.sheetOrder[book.views?.[0]?.activeSheet ?? 0] };
}

/** Rejects, with a message for the user, if the file cannot be opened. */
export async function workbookIn(
  bytes: ArrayBuffer,
  isFunction: IsFunction,
): Promise<{ file: WorkbookFile; omissions: string[] }> {
  const zip = await unlessDamaged(() => Object.assign(new ZipArchive(bytes), { checkCrc: true }));
  await enforceSize(zip);
  const omissions = new Omissions();
  const file = await unlessDamaged(() => convert(bytes, zip, isFunction, omissions));
  return { file, omissions: omissions.lines };
}
