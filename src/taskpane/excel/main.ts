import type { Engine } from "../../runtime/engine";
import type { Workbook } from "../workbook/workbook";
import type * as ExcelWorkbook from "./excel-workbook";
import { PaneVisibility } from "./visibility";

/** Set by functions.js, which the page loads first. */
declare const numeraireEngine: Engine;

/** Read from the theme's text colour, which every version gives. Some hosts have no theme at all. */
function isDark(): boolean | undefined {
  const theme = Office.context.officeTheme as Office.OfficeTheme | undefined;
  const green = /^#?..(..)..$/.exec(theme?.bodyForegroundColor ?? "")?.[1];
  return green === undefined ? undefined : parseInt(green, 16) > 127;
}

const loadWorkbook = (): Promise<typeof ExcelWorkbook> => import("./excel-workbook");

async function workbookOfPage(): Promise<Workbook> {
  const { excelWorkbook } = await loadWorkbook();
  const namespace = /[?&]namespace=([a-z\d]+)/i.exec(location.search)?.[1];
  if (namespace === undefined) return excelWorkbook;
  const { withNamespace } = await import("./namespace");
  return withNamespace(excelWorkbook, namespace);
}

/** The manifest names this for Explain this cell, in a cell's menu. Excel waits until it is told of the end. */
function explainCell(event?: Office.AddinCommands.Event): void {
  void Promise.all([Office.addin.showAsTaskpane(), loadWorkbook().then(({ askToExplain }) => askToExplain())]).finally(
    () => event?.completed(),
  );
}

/** Excel loads this page for the formulas' sake too. The pane's code is fetched only once the pane is opened. */
async function showPane(container: Element): Promise<void> {
  const { host } = await Office.onReady();
  if (!host) {
    container.textContent = "This page is Numeraire's pane, which runs in Excel. The playground is index.html.";
    return;
  }
  Office.actions.associate("explainCell", explainCell);
  const visibility = new PaneVisibility();
  await visibility.firstOpened;
  const { mountPane } = await import("../pane");
  mountPane(container, { engine: numeraireEngine, workbook: await workbookOfPage(), isDark, visibility });
}

const container = document.querySelector("#pane");
if (container)
  showPane(container).catch((error: unknown) => {
    container.textContent = `The pane could not load (${String(error)}). Check the connection, then reload the add-in.`;
  });
