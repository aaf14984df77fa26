import { engine } from "../../addin/engine";
import { excelWorkbook } from "./excel-workbook";

/** The pane's code is fetched only once Office is ready, so that formulas never wait for it. */
async function showPane(container: Element): Promise<void> {
  const { host } = await Office.onReady();
  if (!host) {
    container.textContent = "This page is Numeraire's pane, which runs in Excel. The playground is index.html.";
    return;
  }
  const { mountPane } = await import(/* webpackChunkName: "pane" */ "../pane");
  mountPane(container, { engine, workbook: excelWorkbook });
}

const container = document.querySelector("#pane");
if (container)
  showPane(container).catch((error: unknown) => {
    container.textContent = `The pane could not load (${String(error)}). Check the connection, then reload the add-in.`;
  });
