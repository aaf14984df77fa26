import type { Engine } from "../../runtime/engine";
import type { Workbook } from "../workbook/workbook";
import { excelWorkbook } from "./excel-workbook";

/** Set by functions.js, which the page loads first. */
declare const numeraireEngine: Engine;

/** Read from the theme's text colour, which every version gives. Some hosts have no theme at all. */
function isDark(): boolean | undefined {
  const theme = Office.context.officeTheme as Office.OfficeTheme | undefined;
  const green = /^#?..(..)..$/.exec(theme?.bodyForegroundColor ?? "")?.[1];
  return green === undefined ? undefined : parseInt(green, 16) > 127;
}

async function workbookOfPage(): Promise<Workbook> {
  const namespace = /[?&]namespace=([a-z\d]+)/i.exec(location.search)?.[1];
  if (namespace === undefined) return excelWorkbook;
  const { withNamespace } = await import(/* webpackChunkName: "pane" */ "./namespace");
  return withNamespace(excelWorkbook, namespace);
}

/** The pane's code is fetched only once Office is ready, so that formulas never wait for it. */
async function showPane(container: Element): Promise<void> {
  const { host } = await Office.onReady();
  if (!host) {
    container.textContent = "This page is Numeraire's pane, which runs in Excel. The playground is index.html.";
    return;
  }
  const { mountPane } = await import(/* webpackChunkName: "pane" */ "../pane");
  mountPane(container, { engine: numeraireEngine, workbook: await workbookOfPage(), isDark });
}

const container = document.querySelector("#pane");
if (container)
  showPane(container).catch((error: unknown) => {
    container.textContent = `The pane could not load (${String(error)}). Check the connection, then reload the add-in.`;
  });
