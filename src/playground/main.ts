import { CalculationMode, FormulaDataModel, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { UniverSheetsDataValidationPreset } from "@univerjs/preset-sheets-data-validation";
import "@univerjs/preset-sheets-data-validation/lib/index.css";
import validationEnglish from "@univerjs/preset-sheets-data-validation/locales/en-US";
import { createUniver, type IWorkbookData, LifecycleStages, LocaleType, mergeLocales } from "@univerjs/presets";
import { engine } from "../addin/engine";
import { examples } from "../worksheet/examples/examples";
import { catalogue } from "../worksheet/catalogue";
import { showErrorMessages } from "./error-message";
import { executorFor, helpFor } from "./functions";
import "./playground.css";
import { sheetData } from "./sheet-data";
import { WorkbookStorage } from "./storage";
import { addDropDowns, isEdit, type Spreadsheet, univerWorkbook } from "./univer-workbook";

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

async function openSpreadsheet(saved: IWorkbookData | undefined): Promise<Spreadsheet> {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const executor = executorFor(engine);
  const { univer, univerAPI: api } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: mergeLocales(english as object, validationEnglish) },
    darkMode: dark.matches,
    presets: [
      UniverSheetsCorePreset({
        container: element("sheet"),
        ribbonType: "simple",
        formula: {
          function: catalogue.map(({ name }) => [executor, name]),
          description: catalogue.map(helpFor),
          // A saved workbook holds no spills, and its results may be those of an older version.
          initialFormulaComputing: CalculationMode.FORCED,
        },
      }),
      UniverSheetsDataValidationPreset({ showEditOnDropdown: false, showSearchOnDropdown: false }),
    ],
  });
  dark.addEventListener("change", () => api.toggleDarkMode(dark.matches));

  const isDrawn = new Promise<void>((resolve) => {
    api.addEvent(api.Event.LifeCycleChanged, ({ stage }) => stage === LifecycleStages.Rendered && resolve());
  });
  const book = api.createWorkbook(
    saved ?? { sheetOrder: ["first"], sheets: { first: { ...sheetData(examples[0]), id: "first" } } },
  );
  showErrorMessages(api, book, element("message"));
  await isDrawn;
  if (!saved) addDropDowns(api, book.getActiveSheet(), examples[0].blocks);
  return { api, book, formulas: univer.__getInjector().get(FormulaDataModel) };
}

async function start(): Promise<void> {
  const storage = new WorkbookStorage(element("saved"));
  element("reset").addEventListener("click", () => {
    if (confirm("Delete this workbook from the browser, and open Quick start?"))
      void storage.erase().finally(() => location.reload());
  });
  const [spreadsheet, { mountPane }] = await Promise.all([
    storage.load().then(openSpreadsheet),
    import(/* webpackChunkName: "pane" */ "../taskpane/pane"),
  ]);
  const { api, book } = spreadsheet;
  const save = (): void => storage.saveSoon(() => book.save());
  api.addEvent(api.Event.CommandExecuted, (command) => isEdit(command) && save());

  const workbook = univerWorkbook(spreadsheet, save);
  // For the browser's console, and for tests: the grid is a canvas, which nothing else can read.
  Object.assign(globalThis, { workbook, univer: api });
  mountPane(element("pane"), { engine, workbook, lacksSpillReferences: true });
}

start().catch((error: unknown) => {
  element("message").textContent = `The playground could not start (${String(error)}). Reload it, or start afresh.`;
});
