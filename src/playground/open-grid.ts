import { CalculationMode, FormulaDataModel, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { UniverSheetsDataValidationPreset } from "@univerjs/preset-sheets-data-validation";
import "@univerjs/preset-sheets-data-validation/lib/index.css";
import validationEnglish from "@univerjs/preset-sheets-data-validation/locales/en-US";
import { createUniver, LifecycleStages, LocaleType, mergeLocales } from "@univerjs/presets";
import { engine } from "../addin/engine";
import { catalogue } from "../worksheet/catalogue";
import { examples } from "../worksheet/examples/examples";
import { Calculation } from "./calculation/calculation";
import { executorFor, helpFor } from "./calculation/functions";
import { showCalculation } from "./calculation/status";
import { lightenDarkText } from "./display/dark-colours";
import { showErrorMessages } from "./display/error-message";
import { drawGeneralNumbers, drawInRegion, widenOnEntry } from "./display/numbers";
import { copySpills } from "./entry/copying";
import { readPastes } from "./entry/pasting";
import type { Region } from "./entry/region";
import type { RegionSetting } from "./entry/region-setting";
import { readTyping } from "./entry/typing";
import type { OpenGrid } from "./grid";
import { element, keepPreference, preference } from "./page";
import { sheetData } from "./sheet-data";
import type { StoredWorkbook } from "./storage";
import { addDropDowns } from "./univer-workbook";

function showLastSheet({ book }: OpenGrid): void {
  const last = book.getSheetBySheetId(preference("sheet") ?? "");
  if (last && !last.isSheetHidden()) book.getWorkbook().setActiveSheet(last.getSheet());
  book.getWorkbook().activeSheet$.subscribe((sheet) => sheet && keepPreference("sheet", sheet.getSheetId()));
}

/** Starts Univer on the stored workbook, or on Quick start, and resolves once it is drawn. */
export async function openGrid(
  stored: StoredWorkbook | undefined,
  setting: RegionSetting,
): Promise<{ grid: OpenGrid; calculation: Calculation }> {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const region = (): Region => setting.region;
  const executor = executorFor((...call) => calculation.outcomeOf(...call));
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
          // A stored workbook holds no spilled values, and its results may be those of an older version.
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

  const quickStart = { sheetOrder: ["first"], sheets: { first: { ...sheetData(examples[0]), id: "first" } } };
  // Left to itself Univer marks a workbook as Chinese, and reads dates in formulas' text accordingly.
  const book = api.createWorkbook({ ...(stored?.workbook ?? quickStart), locale: LocaleType.EN_US });
  const injector = univer.__getInjector();
  const grid = { api, book, injector, formulas: injector.get(FormulaDataModel) };
  showLastSheet(grid);
  const calculation: Calculation = new Calculation(grid, engine, stored?.spills ?? []);
  showCalculation(calculation);
  lightenDarkText(grid, () => dark.matches);
  drawGeneralNumbers(grid, region);

  await isDrawn;
  setting.follow((chosen) => drawInRegion(grid, chosen));
  showErrorMessages(grid, element("message"));
  widenOnEntry(grid);
  readTyping(grid, region);
  readPastes(grid, region);
  copySpills(grid, region);
  if (!stored) addDropDowns(api, book.getActiveSheet(), examples[0].blocks);
  return { grid, calculation };
}
