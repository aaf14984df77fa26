import { equal } from "node:assert/strict";
import type { Page } from "playwright-core";
import { type Place, placeOfAddress } from "../../src/cells/address";
import type { Site } from "./browser";
import { eventually } from "./eventually";

/** The page is many megabytes of script. */
const STARTING = { timeout: 100_000 };

/** The playground, worked as a user works it. Only `read` goes behind the page, as the grid is a canvas. */
export class Playground {
  private constructor(
    readonly page: Page,
    readonly faults: string[],
  ) {}

  static async open(site: Site, ...options: Parameters<Site["newPage"]>) {
    const { page, faults } = await site.newPage(...options);
    const playground = new Playground(page, faults);
    await page.goto(site.url, STARTING);
    await playground.ready().catch((error) => {
      throw new Error(`The playground did not start:\n${faults.join("\n")}`, { cause: error });
    });
    return playground;
  }

  /** Another tab of the same browser. */
  async secondTab() {
    const page = await this.page.context().newPage();
    page.on("pageerror", (error) => this.faults.push(error.stack || error.message));
    const playground = new Playground(page, this.faults);
    await page.goto(this.page.url(), STARTING);
    await playground.ready();
    return playground;
  }

  get pane() {
    return this.page.getByRole("complementary", { name: "Numeraire pane" });
  }

  get message() {
    return this.page.getByRole("status", { name: "Cell message" });
  }

  async ready() {
    await this.page
      .locator('#pane [role="tab"]')
      .first()
      .waitFor({ ...STARTING, state: "attached" });
  }

  /** Runs code on Univer's `book` and its `sheet` in view, to set a scene. */
  inUniver<T = unknown>(code: string) {
    return this.page.evaluate<T>(`((book, sheet = book.getActiveSheet()) => { ${code} })(univer.getActiveWorkbook())`);
  }

  /** Adds a plain sheet and shows it, with these values and formulas by address. */
  async newSheet(name: string, cells: Record<string, unknown> = {}) {
    await this.inUniver(`book.insertSheet(${JSON.stringify(name)}).activate()`);
    await this.fill(cells);
  }

  fill(cells: Record<string, unknown>) {
    return this.inUniver(
      `for (const [address, value] of Object.entries(${JSON.stringify(cells)})) sheet.getRange(address).setValue(value)`,
    );
  }

  /** Draws the sheet in view again, and gives the colour of each text that went on the canvas. */
  drawn() {
    return this.inUniver<Record<string, string>>(`
      const [texts, canvas] = [{}, CanvasRenderingContext2D.prototype];
      const { fillText } = canvas;
      canvas.fillText = function (text, ...rest) {
        texts[text] = this.fillStyle;
        fillText.call(this, text, ...rest);
      };
      sheet.refreshCanvas();
      const frame = () => new Promise(requestAnimationFrame);
      return frame().then(frame).then(() => ((canvas.fillText = fillText), texts));`);
  }

  /** Makes a request of the browser's store, such as `get("workbook")`. */
  onStore(request: string) {
    return this.page.evaluate(`new Promise((done) => {
      indexedDB.open("numeraire").onsuccess = ({ target: { result: db } }) => {
        const transaction = db.transaction("playground", "readwrite");
        const request = transaction.objectStore("playground").${request};
        transaction.oncomplete = () => done(request.result);
      };
    })`);
  }

  status(name: "Saving" | "Notice") {
    return this.page.getByRole("status", { name });
  }

  /** Clicks a button of the page or of its dialog. */
  click(name: string) {
    return this.page.locator("header, footer, dialog").getByRole("button", { name, exact: true }).click();
  }

  /** Waits until the cells hold these values, to within rounding. */
  holds(address: string, expected: unknown[][]) {
    const snapped = (value: unknown, wanted: unknown) =>
      typeof value === "number" && typeof wanted === "number" && Math.abs(value - wanted) < 1e-14 ? wanted : value;
    return eventually(async () => {
      const rows = await this.read(address);
      equal(
        JSON.stringify(rows.map((row, r) => row.map((value, c) => snapped(value, expected[r]?.[c])))),
        JSON.stringify(expected),
      );
    });
  }

  button(name: string) {
    return this.pane.getByRole("button", { name, exact: true });
  }

  tab(name: string) {
    return this.pane.getByRole("tab", { name, exact: true });
  }

  /** Opens a screen, through the More menu if its tab does not fit. */
  async show(title: string) {
    if (await this.tab(title).isVisible()) return this.tab(title).click();
    await this.button("More").click();
    await this.page.getByRole("menuitem", { name: title }).click();
  }

  async insertExample(name: string) {
    await this.show("Examples");
    await this.button(`Insert ${name}`).click();
    await this.pane.getByText(`Added as the sheet ${name}`).waitFor();
  }

  /** Opens a screen on its example, and waits until the inputs are bound and folded. */
  async tryExample(title: string) {
    await this.show(title);
    await this.button("Try an example").click();
    await this.pane.getByRole("button", { name: /^Inputs/, expanded: false }).waitFor();
  }

  /** Adds an option to the screen in view, whose Options are unfolded. */
  async addOption(name: string, value: string) {
    await this.pane.getByRole("combobox", { name: "Add an option" }).selectOption(name);
    await this.pane.getByRole("combobox", { name, exact: true }).fill(value);
  }

  saved() {
    return this.page.getByRole("status", { name: "Saving" }).getByText("Saved", { exact: true }).waitFor();
  }

  /** Reloads the page, once the workbook is saved. */
  async reload() {
    await this.saved();
    await this.page.reload(STARTING);
    await this.ready();
  }

  /** Pastes as from another program. `clipboard` has a text for each media type. */
  async paste(address: string, clipboard: Record<string, string>) {
    await this.select(address);
    await this.page.evaluate(`navigator.clipboard.write([new ClipboardItem(${JSON.stringify(clipboard)})])`);
    await this.page.keyboard.press("ControlOrMeta+V");
  }

  /** Selects cells of the sheet in view, through the name box. */
  async select(address: string) {
    const box = this.page.locator('[data-u-comp="defined-name"] input');
    await box.click();
    await box.fill(address);
    await box.press("Enter");
    const first = placeOfAddress(address.split(":")[0]);
    await eventually(async () => {
      const { row, column } = await this.page.evaluate<Place>("workbook.selection()");
      if (row !== first.row || column !== first.column) throw new Error(`${address} is not selected`);
    });
  }

  async type(address: string, text: string) {
    await this.select(address);
    await this.page.keyboard.type(text);
    await this.page.keyboard.press("Enter");
  }

  /** The values of cells of the sheet in view. An error is an object with its `code`. */
  read(address: string): Promise<unknown[][]> {
    const [first, last = first] = address.split(":").map(placeOfAddress);
    const area = { ...first, rows: last.row - first.row + 1, columns: last.column - first.column + 1 };
    return this.page.evaluate(
      `workbook.selection().then((at) => workbook.read({ ...at, ...${JSON.stringify(area)} }))`,
    );
  }

  async value(address: string) {
    return (await this.read(address))[0][0];
  }

  /** Waits until the cell holds a number. */
  number(address: string) {
    return eventually(async () => {
      const value = await this.value(address);
      if (typeof value !== "number") throw new Error(`${address} holds ${JSON.stringify(value)}`);
      return value;
    });
  }

  chooseModel(label: string) {
    return this.pane.getByLabel("Model", { exact: true }).selectOption({ label });
  }

  /** Types into one of the pane's boxes. */
  async enter(label: string, text: string) {
    const input = this.pane.getByRole("textbox", { name: new RegExp(`^${label}( \\(optional\\))?$`) });
    await input.fill(text);
    await input.press("Enter");
  }

  /** Opens a folded section of the screen in view. */
  unfold(title: string) {
    return this.pane.getByRole("button", { name: new RegExp(`^${title}`), expanded: false }).click();
  }

  /** Clicks Calibrate, and waits for a result that is up to date. */
  async calibrate() {
    await this.button("Calibrate").click();
    await this.pane.getByRole("region", { name: "Result" }).waitFor();
    await this.pane.getByRole("progressbar").waitFor({ state: "hidden" });
    await this.pane.getByText("Calibrate again").waitFor({ state: "hidden" });
  }

  async writeAt(address: string) {
    await this.select(address);
    await this.button("Write to sheet").click();
    await this.pane.getByText(new RegExp(`^Written to .*!${address}:`)).waitFor();
  }

  /** Gives cells to the pane's range input with this label. */
  async bind(label: string, address: string) {
    await this.select(address);
    await this.button(`Use selection for ${label}`).click();
    const input = this.pane.getByRole("textbox", { name: label });
    await eventually(async () => {
      if (!(await input.inputValue()).endsWith(address)) throw new Error(`${label} is not ${address}`);
    });
  }
}
