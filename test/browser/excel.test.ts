import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { overflow, violations } from "./accessibility";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { openInExcel } from "./excel/excel-page";
import { workbookContract } from "./workbook-contract";

let site: Site, excel: Awaited<ReturnType<typeof openInExcel>>;

beforeAll(async () => {
  site = await Site.start();
  excel = await openInExcel(site);
  const adapter = 'globalThis.workbook = require("./src/taskpane/excel/excel-workbook").excelWorkbook';
  // esbuild's own API hangs inside jest.
  await excel.page.evaluate(
    execFileSync("node_modules/.bin/esbuild", ["--bundle"], { input: adapter, encoding: "utf8" }),
  );
});
afterEach(() => expect(excel.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const sheetOf = (sheetId) => excel.book.worksheets.getItem(sheetId);

workbookContract(() => ({
  page: excel.page,
  defineName: (name, { sheetId, row, column, rows, columns }) =>
    excel.act(({ names }) => names.define(name, sheetOf(sheetId).getRangeByIndexes(row, column, rows, columns))),
  renameSheet: (sheetId, name) => excel.act(() => (sheetOf(sheetId).name = name)),
  insertRow: (sheetId, row) => excel.act(() => sheetOf(sheetId).insertRow(row)),
  deleteSheet: (sheetId) => excel.act((book) => (book.sheets = book.sheets.filter(({ id }) => id !== sheetId))),
  async looks({ sheetId, row, column }) {
    const { style } = sheetOf(sheetId).cell(row, column);
    const choices = style["validation.rule"]?.list.source.split(",");
    return { format: style.numberFormat, fill: style["fill.color"], choices };
  },
}));

const tab = (name) => excel.page.getByRole("tab", { name });
const button = (name) => excel.page.getByRole("button", { name, exact: true });
const selectCell = (row, column) => excel.act((book) => book.selected.worksheet.getCell(row, column).select());
const background = (page) => page.locator("#pane > div").evaluate((pane) => getComputedStyle(pane).backgroundColor);

/** Checks the screen in view in the light theme and the dark. */
async function expectAccessible() {
  const { page } = excel;
  for (const [isDark, colour] of [
    [true, "rgb(41, 41, 41)"],
    [false, "rgb(255, 255, 255)"],
  ] as const) {
    await excel.setTheme(isDark);
    await eventually(async () => expect(await background(page)).toBe(colour));
    expect(await violations(page)).toEqual([]);
  }
  expect(await overflow(page)).toBe(0);
}

describe("the pane in Excel's page, 320 pixels wide", () => {
  test("inserts Quick start", async () => {
    await tab("Examples").click();
    await excel.page.getByRole("searchbox").fill("quick");
    await button("Insert Quick start").click();
    await excel.page.getByText("Added as the sheet Quick start.").waitFor();
    expect(sheetOf("Quick start").cell(10, 5)).toMatchObject({ formula: /SWAPTION/, value: expect.any(Number) });
    await expectAccessible();
  });

  test("calibrates from the keyboard alone", async () => {
    const { page } = excel;
    const { keyboard } = page;
    const press = async (...keys) => {
      for (const key of keys) await keyboard.press(key);
    };
    await tab("Examples").focus();
    await press("Home", "Enter");
    await page.getByLabel("Model", { exact: true }).selectOption({ label: "LMN credit model" });
    await page.getByRole("textbox", { name: "Curve" }).focus();
    await keyboard.type("B5:C11");
    await press("Tab");
    await page.getByText("6 pillars to 30 years").waitFor();
    await press("Tab", "Tab");
    await keyboard.type("B14:C20");
    await press("Enter");
    await eventually(async () => expect(await button("Calibrate").getAttribute("aria-disabled")).toBeNull());
    await button("Calibrate").press("Enter");
    await page.getByRole("img", { name: "Market against model" }).waitFor();
    await selectCell(4, 1);
    await button("Write to sheet").press("Enter");
    await button("Keep").waitFor();
    await expectAccessible();
    await button("Keep").press("Enter");
    await selectCell(13, 10);
    await press("Enter");
    await page.getByText(/^Written to 'Quick start'!K14/).waitFor();
    expect(sheetOf("Quick start").cell(13, 10).value).toBe("alpha");
  });

  test("says what to select when a chart is selected", async () => {
    const { selected } = excel.book;
    await excel.act((book) => (book.selected = undefined));
    await button("Use selection for Curve").click();
    await excel.page.getByText("Select one rectangle of cells.").waitFor();
    await excel.act(() => selected.select());
  });

  test("lists the functions, describes one, and follows the selection", async () => {
    const { page } = excel;
    await tab("Functions").click();
    await page.getByRole("searchbox").fill("lmn");
    await expectAccessible();
    await page.getByRole("button", { name: /^LMN.CALIBRATE/ }).click();
    await page.getByRole("cell", { name: "lambda0" }).waitFor();
    await expectAccessible();
    await tab("Selected cell").click();
    await page.getByText("This cell has no formula").waitFor();
    await selectCell(16, 8);
    await page.getByRole("heading", { name: "I15:I20" }).waitFor();
    await expectAccessible();
  });

  test("keeps light text off a light page under forced colours, whatever Office's theme", async () => {
    await excel.setTheme(true);
    await excel.page.emulateMedia({ forcedColors: "active", colorScheme: "light" });
    const dots = excel.page.getByRole("img", { name: "Value against Position" }).locator("circle").first();
    await eventually(async () =>
      expect(await dots.evaluate((dot) => getComputedStyle(dot).fill)).toBe("rgb(15, 108, 189)"),
    );
    await excel.page.emulateMedia({ forcedColors: "none" });
  });

  test("puts the tabs that do not fit in a menu", async () => {
    await excel.page.setViewportSize({ width: 200, height: 720 });
    await button("More").click();
    await excel.page.getByRole("menuitem", { name: "Examples" }).click();
    await excel.page.getByRole("tab", { name: "Examples", selected: true }).waitFor();
  });
});

test("each function's help link leads to its entry in the reference", async () => {
  const { functions } = JSON.parse(readFileSync("dist/functions.json", "utf8"));
  for (const { name, helpUrl } of functions) {
    const { origin, pathname, hash } = new URL(helpUrl);
    expect(origin).toBe("https://localhost:3000");
    expect(readFileSync(`dist${pathname}`, "utf8")).toContain(`<h2 id="${hash.slice(1)}">${name}</h2>`);
  }
  const { page, faults } = await site.newPage();
  await page.goto(`${site.url}docs/reference/README.html`);
  await page.getByRole("link", { name: "CDO.SPREAD", exact: true }).click();
  await page.getByRole("heading", { name: "CDO.SPREAD", exact: true }).waitFor();
  expect(faults).toEqual([]);
});
