import { engine } from "../addin/engine";
import type { Workbook } from "../taskpane/workbook/workbook";
import { RegionSetting } from "./entry/region-setting";
import { FileCommands } from "./files/file-commands";
import { onUserEdit, spillsOf } from "./grid";
import { openGrid } from "./open-grid";
import { askUser, element, showNotice } from "./page";
import { paneSwitch } from "./pane-switch";
import "./playground.css";
import { WorkbookStorage } from "./storage";
import { univerWorkbook } from "./univer-workbook";

function startAfresh(storage: WorkbookStorage): void {
  if (storage.isAnotherTabSaving) showNotice(["The stored workbook is open in another tab. Close that one first."]);
  else if (confirm("Delete this workbook from the browser, and open Quick start?")) void storage.startAfresh();
}

/** Two tabs have changed the workbook, and only one can be kept. There is no way out but to choose. */
async function prefersThisTab(files: FileCommands): Promise<boolean> {
  for (;;) {
    const choice = await askUser({
      title: "Which workbook should be kept?",
      body: [
        "The other tab has closed. Its workbook and this one have both changed, and the browser keeps only one.",
        "To have both, save this one as a file, and then keep the other.",
      ],
      choices: ["Save this one as .xlsx", "Keep this one", "Keep the other"],
    });
    if (choice === "Save this one as .xlsx") await files.saveXlsx();
    else if (choice) return choice === "Keep this one";
  }
}

async function start(): Promise<void> {
  const storage = new WorkbookStorage(element("saved"));
  const setting = new RegionSetting();
  element("reset").addEventListener("click", () => startAfresh(storage));
  const visibility = paneSwitch();
  const [{ grid, calculation }, { mountPane }] = await Promise.all([
    storage.load().then((stored) => openGrid(stored, setting)),
    import("../taskpane/pane"),
  ]);
  const files = new FileCommands(grid, storage, () => setting.region);
  files.listen();
  onUserEdit(grid, () => storage.edited());
  storage.keep({
    snapshot: () => ({ workbook: grid.book.save(), spills: spillsOf(grid) }),
    isCellEditing: () => grid.book.isCellEditing(),
    isPreferred: () => prefersThisTab(files),
  });

  const cells = univerWorkbook(grid, () => storage.edited());
  const workbook: Workbook = {
    ...cells,
    isCalculating: async (area) => (await cells.isCalculating(area)) || calculation.isFollowingSpills,
  };
  await workbook.watch("explain", visibility.show);
  // For the browser's console, and for tests: the grid is a canvas, which nothing else can read.
  Object.assign(globalThis, { workbook, univer: grid.api });
  mountPane(element("pane"), { engine, workbook, visibility });
}

start().catch((error: unknown) => {
  element("message").textContent = `The playground could not start (${String(error)}). Reload it, or start afresh.`;
});
