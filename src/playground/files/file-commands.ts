import { IFunctionService, NEW_EXCEL_FUNCTIONS } from "@univerjs/preset-sheets-core";
import type { Region } from "../entry/region";
import { type OpenGrid, WAITING } from "../grid";
import { askUser, element, keepPreference, showNotice } from "../page";
import type { WorkbookStorage } from "../storage";
import { csvOf, entriesInCsv } from "./csv-file";
import { addEntries, entriesInView, wholeWorkbook } from "./grid-contents";
import { FILE_LIMITS } from "./workbook-file";
import type * as Xlsx from "./xlsx";

const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
/** The first four bytes of each. */
const [ZIP_START, COMPOUND_FILE_START] = ["80,75,3,4", "208,207,17,224"];
/** Univer's parser reads these itself, and has them in none of its lists. */
const DEFINING_FUNCTIONS = ["LET", "LAMBDA"];
const NEWER_FUNCTIONS = new Set([
  ...[...NEW_EXCEL_FUNCTIONS].map(String),
  ...DEFINING_FUNCTIONS,
  "CONCAT",
  "ISOMITTED",
  "IMAGE",
]);
const IN_EXCEL =
  "Excel needs the Numeraire add-in to calculate this file, and will show #NAME? in Numeraire’s formulas until they " +
  "are entered again. In the Numeraire pane there, choose Functions, Re-enter, and click Re-enter the formulas.";
/** The browser has begun to write the file by then. */
const DOWNLOAD_MS = 60_000;

const xlsxFormat = (): Promise<typeof Xlsx> => import("./xlsx");

function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

async function reportingFailure(title: string, work: () => Promise<void> | void): Promise<void> {
  try {
    await work();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    const body = [reason.charAt(0).toUpperCase() + reason.slice(1), "The open workbook is as it was."];
    await askUser({ title, body, choices: ["Close"] });
  }
}

/** Opens and saves .xlsx and .csv files, from the page's buttons or by a file dropped on it. */
export class FileCommands {
  constructor(
    private readonly grid: OpenGrid,
    private readonly storage: WorkbookStorage,
    private readonly region: () => Region,
  ) {}

  listen(): void {
    const chooser = element("file") as HTMLInputElement;
    element("open").addEventListener("click", () => chooser.click());
    element("save-xlsx").addEventListener("click", () => void this.saveXlsx());
    element("save-csv").addEventListener("click", () => void this.saveCsv());
    chooser.addEventListener("change", () => {
      const file = chooser.files?.item(0);
      chooser.value = "";
      if (file) void this.open(file);
    });
    // Left to the browser, a dropped file would take the page's place.
    const takeFiles = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      const file = event.dataTransfer.files.item(0);
      if (file && event.type === "drop") void this.open(file);
    };
    for (const type of ["dragover", "drop"] as const) addEventListener(type, takeFiles, { capture: true });
  }

  saveXlsx(): Promise<void> {
    return reportingFailure("The workbook was not saved", async () => {
      const { bytes, omissions } = await (await xlsxFormat()).xlsxOf(wholeWorkbook(this.grid), NEWER_FUNCTIONS);
      const name = `${this.grid.book.getName() || "Numeraire"}.xlsx`;
      download(name, bytes, XLSX_TYPE);
      const leftOut = omissions.length > 0 ? ["These did not carry over:", omissions] : [];
      await askUser({ title: `${name} is in your downloads`, body: [IN_EXCEL, ...leftOut], choices: ["Close"] });
    });
  }

  private saveCsv(): Promise<void> {
    return reportingFailure("The sheet was not saved", () => {
      const entries = entriesInView(this.grid);
      if (entries.some((row) => row.some(({ value }) => value === WAITING)))
        throw new Error("Some of its cells are still being calculated. Save it when they are done, or cancel them.");
      const name = `${this.grid.book.getActiveSheet().getSheetName()}.csv`;
      download(name, csvOf(entries, this.region()), "text/csv");
      showNotice([`${name} holds this sheet’s values, and no formulas, formats or other sheets.`]);
    });
  }

  private open(file: File): Promise<void> {
    return reportingFailure(`${file.name} was not opened`, async () => {
      if (file.size > FILE_LIMITS.megabytes * 1e6)
        throw new Error(`It is past the limit of ${FILE_LIMITS.megabytes} MB. Split it, or use the command line.`);
      showNotice([`Reading ${file.name}…`]);
      const bytes = await file.arrayBuffer();
      const [start, stem] = [new Uint8Array(bytes.slice(0, 4)).join(), file.name.replace(/\.\w+$/, "")];
      if (start === COMPOUND_FILE_START)
        throw new Error("It has a password, or is in the old .xls format. Save it as .xlsx, with no password.");
      if (start === ZIP_START || /\.xls[xm]$/i.test(file.name)) return this.openWorkbook(bytes, stem);
      const { entries, notes } = entriesInCsv(new Uint8Array(bytes), this.region());
      showNotice([`Added as the sheet ${addEntries(this.grid, stem, entries)}.`, ...notes]);
    });
  }

  private async openWorkbook(bytes: ArrayBuffer, name: string): Promise<void> {
    const functions = this.grid.injector.get(IFunctionService);
    const isFunction = (called: string): boolean =>
      functions.hasExecutor(called) || DEFINING_FUNCTIONS.includes(called);
    const { file, omissions } = await (await xlsxFormat()).workbookIn(bytes, isFunction);
    const question = {
      title: `Open ${name}?`,
      body: [
        "It takes the place of the workbook that is open, which is lost unless you save it first.",
        ...(omissions.length > 0 ? ["These do not carry over as they are:", omissions] : []),
      ],
      choices: ["Cancel", "Save the open workbook", "Open"] as const,
    };
    let choice;
    while ((choice = await askUser(question)) === "Save the open workbook") await this.saveXlsx();
    if (choice !== "Open") return;
    keepPreference("sheet", file.activeSheetId);
    await this.storage.replaceWith({ workbook: { ...file.workbook, name }, spills: file.spills });
  }
}
