import { FormulaDataModel, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { createUniver, LifecycleStages, LocaleType } from "@univerjs/presets";
import { engine } from "../addin/engine";
import { examples } from "../examples/examples";
import { catalogue } from "../functions/catalogue";
import { showErrorMessages } from "./error-message";
import { executorFor, helpFor } from "./functions";
import "./playground.css";
import { sheetData, univerWorkbook } from "./univer-workbook";

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

const executor = executorFor(engine);
const { univer, univerAPI } = createUniver({
  locale: LocaleType.EN_US,
  locales: { [LocaleType.EN_US]: english },
  presets: [
    UniverSheetsCorePreset({
      container: element("sheet"),
      ribbonType: "simple",
      formula: { function: catalogue.map(({ name }) => [executor, name]), description: catalogue.map(helpFor) },
    }),
  ],
});

const book = univerAPI.createWorkbook({
  sheetOrder: ["first"],
  sheets: { first: { ...sheetData(examples[0]), id: "first" } },
});
univerAPI.addEvent(univerAPI.Event.LifeCycleChanged, ({ stage }) => {
  if (stage === LifecycleStages.Steady) document.body.dataset.ready = "";
});
showErrorMessages(univerAPI, book, element("message"));

const workbook = univerWorkbook(book, univer.__getInjector().get(FormulaDataModel));
// For the browser's console, and for tests: the grid is a canvas, which nothing else can read.
Object.assign(globalThis, { workbook });
void import(/* webpackChunkName: "pane" */ "../taskpane/pane").then(({ mountPane }) =>
  mountPane(element("pane"), { engine, workbook }),
);
