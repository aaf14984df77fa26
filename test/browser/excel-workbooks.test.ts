import { readFileSync } from "node:fs";
import { addressOf, placeOfAddress } from "../../src/cells/address";
import { spill } from "../support/sheet";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { openInExcel } from "./excel/excel-page";

// What Excel does that a plain grid does not, on Microsoft's own office.js.

let site: Site, excel: Awaited<ReturnType<typeof openInExcel>>;

beforeAll(async () => {
  site = await Site.start();
  excel = await openInExcel(site, { isClosed: true, sets: { customfunctionsruntime: "1.4" } });
});
afterEach(() => expect(excel.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const sheet = () => excel.book.sheets[0];
const text = (words) => excel.page.getByText(words).filter({ visible: true });
const button = (name) => excel.page.getByRole("button", { name, exact: true });
const box = (name) => excel.page.getByRole("textbox", { name: new RegExp(`^${name}( \\(optional\\))?$`) });
const choose = (name, label) => excel.page.getByRole("combobox", { name, exact: true }).selectOption({ label });
const cell = (address) => sheet().cells.get(address) ?? ({} as any);

function range(address: string) {
  const [first, last = first] = address.split(":").map(placeOfAddress);
  return sheet().getRangeByIndexes(first.row, first.column, last.row - first.row + 1, last.column - first.column + 1);
}
const put = (address, rows) =>
  excel.act(
    () =>
      (range(addressOf({ ...placeOfAddress(address), rows: rows.length, columns: rows[0].length })).formulas = rows),
  );
const select = (address) => excel.act(() => range(address).select());
const close = (table) =>
  table.map((row) => row.map((value) => (typeof value === "number" ? expect.closeTo(value, 9) : value)));

async function enter(label, typed) {
  await box(label).fill(typed);
  await box(label).press("Enter");
}

async function show(title) {
  const tab = excel.page.getByRole("tab", { name: title, exact: true });
  if (await tab.isVisible()) return tab.click();
  await button("More").click();
  await excel.page.getByRole("menuitem", { name: title }).click();
}

async function calibrate() {
  await button("Calibrate").click();
  await text(/^Status: /).waitFor();
  await excel.page.getByRole("progressbar").waitFor({ state: "hidden" });
  await text("Calibrate again").waitFor({ state: "hidden" });
}

async function write(address, answer?) {
  await select(address);
  await button("Write to sheet").click();
  if (answer) await button(answer).click();
  await text(/^Written to/).waitFor();
}

const QUOTES = [
  ["Maturity", "Spread"],
  ["1Y", 0.005],
  ["3Y", 0.007],
  ["5Y", 0.009],
  ["10Y", 0.011],
];

test("a closed pane loads nothing, while formulas give formatted numbers", async () => {
  expect(await excel.invoke("DATES.ADD", [[["2026-03-02"]], [["1W"]], null])).toEqual([
    [{ type: "FormattedNumber", basicValue: 46090, numberFormat: "yyyy-mm-dd" }],
  ]);
  const loads = `performance.getEntriesByType("resource").filter(({ name }) => name.includes("/chunks/pane-")).length`;
  expect(await excel.page.evaluate(loads)).toBe(0);
  await excel.setOpen(true);
  await excel.page.getByRole("tablist", { name: "Screens" }).waitFor();
  expect(await excel.page.evaluate(loads)).toBe(1);
});

test("an input grows with a row inserted inside it, and a closed pane does not look", async () => {
  await put("B5", QUOTES);
  await choose("Model", "CDS bootstrap");
  await enter("Curve", "3%");
  await select("B5:C9");
  await button("Use selection for CDS quotes").click();
  await text("4 maturities, 1Y to 10Y").waitFor();
  expect(excel.book.names.items).toMatchObject([{ visible: false }]);

  await excel.setOpen(false);
  await excel.page.waitForTimeout(300);
  const requests = excel.host.requests.length;
  await excel.act(() => sheet().insertRow(8));
  await put("B9", [["7Y", 0.01]]);
  await excel.page.waitForTimeout(400);
  expect(excel.host.requests).toHaveLength(requests);

  await excel.setOpen(true);
  await text("5 maturities, 1Y to 10Y").waitFor();
  expect(await box("CDS quotes").inputValue()).toBe("Sheet1!B5:C10");
});

test("a result has a title, formats and a chart, and a shorter one leaves no tail", async () => {
  await calibrate();
  await excel.page.getByRole("checkbox", { name: "With an Excel chart" }).check();
  await write("F5");
  expect(range("F5:H11").values).toEqual(close(await spill("CDS.BOOTSTRAP", 0.03, range("B5:C10").values)));
  expect([cell("F4").value, cell("G7").style.numberFormat]).toEqual(["CDS bootstrap · CDS.BOOTSTRAP", "0.0000%"]);
  expect(sheet().charts.all).toMatchObject([{ at: "J5:P20", lines: [{ name: "Hazard", x: "F7:F11", y: "G7:G11" }] }]);

  await enter("CDS quotes", "B5:C8");
  await calibrate();
  await write("F5", "Overwrite");
  expect(range("F9:F11").values.flat()).toEqual([5, "", ""]);
  expect(sheet().charts.all).toMatchObject([{ lines: [{ y: "G7:G9" }] }]);
  await excel.page.getByRole("checkbox", { name: "With an Excel chart" }).uncheck();
});

test("a table and a spill are inputs that a live formula keeps, where blanks come as 0 too", async () => {
  await put("B20", [
    ["Maturity", "Spread", "Note"],
    ...QUOTES.slice(1).map((row, r) => [...row, r === 0 ? "stale" : ""]),
  ]);
  await put("R2", [['=CURVE.BOOTSTRAP({"swap","1Y",0.02;"swap","10Y",0.03})']]);
  await excel.act((book) => {
    book.tables.add("Quotes", range("B20:D24"));
    book.blanksAsZero = true;
  });
  await enter("CDS quotes", "Quotes");
  const curve = range("R2").getSpillingToRangeOrNullObject();
  await select(curve.address);
  await button("Use selection for Curve").click();
  await eventually(async () => expect(await box("Curve").inputValue()).toBe("Sheet1!R2#"));
  await calibrate();
  await choose("Write as", "Live formula");
  await excel.act((book) => book.tables.add("Other", range("F30:G33")));
  await select("F31");
  await button("Write to sheet").click();
  await text("A formula cannot spill into the table Other").waitFor();
  await write("F20");
  expect(cell("F20").formula).toBe("=CDS.BOOTSTRAP(R2#, Quotes[[#Headers],[#Data]])");
  expect(range("F20:H25").values).toEqual(close(await spill("CDS.BOOTSTRAP", curve.values, QUOTES)));
  expect(await text("cannot spill").count()).toBe(0);
  excel.book.blanksAsZero = false;
});

test("a protected sheet, a cell being edited, a refused payload and manual calculation are each put in words", async () => {
  await select("F40");
  sheet().protection.protected = true;
  await button("Write to sheet").click();
  await text("The sheet Sheet1 is protected").waitFor();
  sheet().protection.protected = false;

  excel.host.mostRequestBytes = 4000;
  await button("Write to sheet").click();
  await text("Excel refused so much at once").waitFor();
  excel.host.mostRequestBytes = 5e6;
  expect(cell("F40").formula).toBeUndefined();

  excel.book.isEditing = true;
  await button("Calibrate").click();
  await text("A cell is still being edited").waitFor();
  excel.book.isEditing = false;
  excel.book.application.calculationMode = "Manual";
  await select("F41");
  await text("still being edited").waitFor({ state: "hidden" });
  await text("Calculation is manual").waitFor();
  excel.book.application.calculationMode = "Automatic";
});

test("an input that is being calculated is waited for, with no error", async () => {
  Object.assign(cell("C21"), { value: "#BUSY!", isError: true });
  await button("Calibrate").click();
  await text("Waiting for the sheet").first().waitFor();
  expect(await text("#BUSY!").count()).toBe(0);
  await put("C21", [[0.005]]);
  await excel.page.getByRole("progressbar").waitFor({ state: "hidden" });
  expect(await excel.page.getByRole("alert").count()).toBe(0);
});

test("the workbook is opened again as it was left, with set-ups of both versions", async () => {
  const stored = [1, 2].map((version) =>
    readFileSync(`test/taskpane/fixtures/setups-version-${version}.jsonl`, "utf8"),
  );
  const { book } = excel;
  book.settings.add("numeraire.setups", stored.join(""));
  book.names.add("_numeraire_cds", "=Sheet1!$B$20:$C$24").visible = false;
  sheet().name = "Market";
  await excel.page.close();
  excel = await openInExcel(site, { book });
  await text("4 maturities, 1Y to 10Y").waitFor();
  expect(await box("Curve").inputValue()).toBe("Market!R2#");
  // The names of the inputs that were replaced have gone.
  await eventually(() => expect(book.names.items).toHaveLength(2));

  await excel.page.getByRole("button", { name: /^Set-ups/ }).click();
  await button("Open Second version").click();
  await eventually(async () => expect(await box("CDS quotes").inputValue()).toBe("Market!B20:C24"));
  await button("Open Credit, close").click();
  await text("Check its addresses").waitFor();
  await excel.act(() => sheet().insertRow(0));
  await eventually(async () => expect(await box("CDS quotes").inputValue()).toBe("Market!B6:C12"));
  await text("1 left out, 1 weighted").waitFor();
  expect(book.settings.getItemOrNullObject("numeraire.setups").value).toMatch(
    /^\{"version":2,"name":"Credit, close".*_numeraire_/,
  );
});

describe("in a new workbook", () => {
  beforeAll(async () => {
    await excel.page.close();
    excel = await openInExcel(site);
  });

  test("formulas from a file are entered again, and Explain this cell gives the audit", async () => {
    await put("B2", [[0.03, '=_xll.SWAP.PV(B2, 0, "5Y", 0.02)', "'=_xll.SWAP.PV(1)"]]);
    await select("C2");
    await excel.page.evaluate(
      `new Promise((completed) => Office.actions._association.mappings.EXPLAINCELL({ completed }))`,
    );
    await text("C2 is #VALUE!").waitFor();
    await excel.page.getByRole("tab", { name: "Re-enter" }).click();
    await button("Re-enter the formulas").click();
    await text("Re-entered 1 formula.").waitFor();
    expect([cell("C2").formula, cell("D2").value]).toEqual(['=SWAP.PV(B2, 0, "5Y", 0.02)', "=_xll.SWAP.PV(1)"]);
    await excel.page.getByRole("tab", { name: "Selected cell" }).click();
    await excel.page
      .getByRole("region", { name: "Audit" })
      .getByText(/type: payer/)
      .waitFor();
  });

  test("Solve finds the rate at which the swap is worth nothing", async () => {
    await show("Solve");
    for (const [label, typed] of Object.entries({ "Set cell": "C2", "To value": "0", "By changing cell": "B2" }))
      await enter(label, typed);
    await button("Solve").click();
    await text("was set to").waitFor();
    // An annual par rate of 2% on a flat curve.
    expect(cell("B2").value).toBeCloseTo(Math.log(1.02), 10);
    await button("Put back 0.03").click();
    await eventually(() => expect(cell("B2").value).toBe(0.03));
  });

  test("dates that count from 1904 are read and given so, in cells and in the pane", async () => {
    // The serial is Tuesday 1 March 2022, or from 1904 Monday 2 March 2026, whose last business day was a Friday.
    const dayBefore = () => excel.invoke("DATES.ADD", [[[44621]], [["-1D"]], null]);
    expect(await dayBefore()).toEqual([[44620]]);
    excel.book.use1904DateSystem = true;
    expect(await dayBefore()).toEqual([[44618]]);
    await put("F2", [
      ["Valuation date", 44621],
      ["Maturity", "Zero"],
      ["10Y", 0.03],
    ]);
    await put("I2", QUOTES);
    await show("Calibrate");
    await choose("Model", "CDS bootstrap");
    await enter("Curve", "F2:G4");
    await text("as of 2026-03-02").waitFor();
    await enter("CDS quotes", "I2:J6");
    await calibrate();
    await write("L2");
    const expected = await spill(
      "CDS.BOOTSTRAP",
      [
        ["Valuation date", "2026-03-02"],
        ["Maturity", "Zero"],
        ["10Y", 0.03],
      ],
      QUOTES,
    );
    const last = range(`L${1 + expected.length}:N${1 + expected.length}`).values[0];
    expect([last]).toEqual(close([expected.at(-1).with(0, Number(expected.at(-1)[0]) - 1462)]));
  });

  test("the pane reads its dates again when the user comes back from switching the system", async () => {
    for (const [is1904, date] of [
      [false, "2022-03-01"],
      [true, "2026-03-02"],
    ] as const) {
      excel.book.use1904DateSystem = is1904;
      await excel.page.evaluate(`dispatchEvent(new Event("focus"))`);
      await text(`as of ${date}`).waitFor();
    }
  });

  test("a result that is too large for a cell is refused by its size, and the pane writes it in parts", async () => {
    const [times, rates] = [
      Array.from({ length: 400 }, (_, i) => [(i + 1) / 10]),
      [Array.from({ length: 280 }, (_, i) => 41 + i / 10)],
    ];
    const curve = [
      [1, 0.02],
      [70, 0.03],
    ];
    expect(await excel.invoke("CURVE.FORWARD", [curve, times, rates, null])).toMatch(
      /^result: 2\.\d MB is more than Excel takes.*Explain this cell/,
    );
    await put("A101", times);
    await put("B100", rates);
    await put("A98", curve);
    await excel.act(() => {
      Object.assign(sheet().cell(101, 1), {
        formula: "=CURVE.FORWARD(A98:B99, A101:A500, B100:JU100)",
        value: "#VALUE!",
        isError: true,
      });
      range("B102").select();
    });
    await show("Functions");
    await show("Selected cell");
    await text("400 rows × 280 columns, is too large").waitFor();
    await button("Write to sheet").click();
    await button("Overwrite").click();
    await text("This cell has no formula").waitFor();
    await eventually(() => expect(cell("JU501").value).toBeDefined());
    expect(cell("JU501").value).toBeCloseTo(Number((await spill("CURVE.FORWARD", curve, 40, 68.9))[0][0]), 12);
    expect(Math.max(...excel.host.requests)).toBeLessThan(2e6);
  });
});

test("an example is inserted as one undo group, and its columns are fitted as a second", async () => {
  await excel.page.close();
  excel = await openInExcel(site, { sets: { excelapi: "1.20" } });
  await show("Examples");
  const entries = () =>
    excel.book.sheets
      .slice(1)
      .flatMap(({ cells }) =>
        [...cells].flatMap(([address, { formula, value, spill, style }]) =>
          Object.keys(style).length > 0 ? JSON.stringify([address, formula ?? (spill ? null : value), style]) : [],
        ),
      );
  const edges = [];
  await excel.page.exposeFunction("atEdgeOfGroup", () => void edges.push([excel.book.sheets.length, entries()]));
  // This office.js is older than undo groups, and tells the host nothing of them. So they are seen at `Excel.run`.
  await excel.page.evaluate(`{
    const { run } = Excel;
    Excel.run = (...args) =>
      args[0].mergeUndoGroup ? atEdgeOfGroup().then(() => run(...args)).finally(atEdgeOfGroup) : run(...args);
  }`);
  await button("Insert Quick start").click();
  await eventually(() => expect(edges).toHaveLength(4));
  expect(entries().join()).toContain("SWAPTION.BACH");
  expect(edges).toEqual([[1, []], ...Array(3).fill([2, entries()])]);
});
