import { referenceTo } from "../../src/taskpane/workbook/references";
import { spill } from "../support/sheet";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { Playground } from "./playground";
import { workbookContract } from "./workbook-contract";

let site: Site, playground: Playground;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site);
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const holds = (address, expected) =>
  eventually(async () => expect(await playground.value(address)).toBeCloseTo(expected, 10));

test("it opens on Quick start, with all four results", async () => {
  for (const address of ["F11", "I11", "L11", "I15", "I20"])
    expect(await playground.number(address)).toBeGreaterThan(0);
});

test.each([
  ["SWAPTION.BACH", 30, '5,10,"ATM",0.0065'],
  ["HW2F.ZC", 31, "{0.5,0.01,0.05,0.008,-0.7},10"],
  ["LMN.CDS", 32, "{0.004,0.35,0.07,0.008},5"],
  ["CDO.SPREAD", 33, "0.006,5,0.03,0.06,0.3"],
])("%s, typed in, follows its input", async (name, row, rest) => {
  const args = JSON.parse(`[${rest.replace("{", "[[").replace("}", "]]")}]`);
  const [[[before]], [[after]]] = await Promise.all([0.02, 0.04].map((rate) => spill(name, rate, ...args)));
  expect(before).not.toBeCloseTo(after as number, 7);

  await playground.type(`B${row}`, "0.02");
  await playground.type(`C${row}`, `=${name}(B${row},${rest})`);
  await holds(`C${row}`, before);
  await playground.type(`B${row}`, "0.04");
  await holds(`C${row}`, after);
});

test("an error cell shows its message while it is selected", async () => {
  await playground.type("F8", "65");
  await playground.select("F11");
  await playground.message.getByText("F11 is #VALUE! vol: 65 is too large").waitFor();
  await playground.type("F8", "65bp");
  await playground.number("F11");
  await playground.select("F11");
  await eventually(async () => expect(await playground.message.textContent()).toBe(""));
});

test("the pane explains the selected cell's error, and leads to the cell at fault", async () => {
  const { pane } = playground;
  await playground.show("Functions");
  await playground.tab("Selected cell").click();
  await playground.type("C8", "<img src=x>");
  await playground.select("F11");
  await pane.getByRole("heading", { name: "F11 is #VALUE!" }).waitFor();
  await pane
    .getByRole("alert")
    .getByText(/^curve, row 4.*"<img src=x>"/)
    .waitFor();
  await playground.button("Go to B8:C8").click();
  await pane.getByRole("heading", { name: "B8", exact: true }).waitFor();
  await playground.type("C8", "0.0256");
});

test("it plots what the selected cell spills, and follows the inputs", async () => {
  await playground.select("I17");
  const dots = playground.pane.getByRole("img", { name: "Value against Position" }).locator("circle");
  const heights = () => dots.evaluateAll((all) => all.map((dot) => Number(dot.getAttribute("cy"))));
  const rises = async () => (await heights())[5] - (await heights())[0];
  await eventually(async () => expect(await rises()).toBeLessThan(0));
  await playground.page.evaluate(`void univer.getActiveWorkbook().getActiveSheet().getRange("F17").setValue(0.1)`);
  await eventually(async () => expect(await rises()).toBeGreaterThan(0));
});

test("a function is found, and inserted with inputs that drive it", async () => {
  const { pane } = playground;
  await playground.tab("Browse").click();
  await pane.getByRole("searchbox").fill("swaption.bach");
  await pane.getByRole("searchbox").press("Enter");
  await playground.select("F40");
  await playground.button("Insert at the selected cell").click();
  await pane.getByText(/^Written to 'Quick start'!F40/).waitFor();

  const labels = (await playground.read("F40:F80")).flat();
  const [vol, result] = ["vol", "Result"].map((label) => `G${40 + labels.indexOf(label)}`);
  const before = await playground.number(result);
  await playground.type(vol, "200bp");
  await eventually(async () => expect(await playground.value(result)).toBeGreaterThan(before));

  await playground.button("Insert on a new sheet").click();
  await eventually(async () => expect(await playground.value("B2")).toBe("SWAPTION.BACH"));
  await holds(`C${2 + labels.indexOf("Result")}`, before);
});

test("it takes ranges pasted from other spreadsheets", async () => {
  await playground.paste("H2", { "text/plain": "Maturity\tZero\r\n1Y\t2.15%\r\n5Y\t0.0256\r\n" });
  await holds("I3", 0.0215);
  await holds("I4", 0.0256);
  const rows = [
    "<td>Maturity</td><td>Zero</td>",
    "<td>1Y</td><td>2.50%</td>",
    "<td>&lt;img src=x&gt;</td><td>1,000</td>",
  ];
  await playground.paste("H6", { "text/html": `<table><tr>${rows.join("</tr><tr>")}</tr></table>`, "text/plain": "" });
  await holds("I7", 0.025);
  expect(await playground.read("H8:I8")).toEqual([["<img src=x>", 1000]]);
  await playground.type("K2", "=CURVE.DF(H6:I7,1)");
  await holds("K2", Math.exp(-0.025));
});

describe("storage", () => {
  test("a reload keeps cells, spills, settings and the sheet in use", async () => {
    await playground.insertExample("Quick start");
    await playground.type("F17", "0.02");
    await playground.page.evaluate(`workbook.saveSetting("kept", "=1+1")`);
    const [[before]] = await spill("LMN.CDS", await playground.read("B5:C11"), await playground.read("E14:F17"), "10Y");
    await playground.reload();
    expect(await playground.page.evaluate("workbook.selection()")).toMatchObject({ sheetName: "Quick start (2)" });
    await holds("I20", before);
    await playground.type("F17", "0.03");
    await eventually(async () => expect(await playground.value("I20")).toBeGreaterThan(before as number));
    expect(await playground.page.evaluate(`workbook.setting("kept")`)).toBe("=1+1");
  });

  test("a newer workbook is reported and left intact, until the user starts afresh", async () => {
    const { page } = playground;
    await playground.saved();
    await playground.onStore('put({ version: 2 }, "workbook")');
    await playground.reload();
    await playground.type("B30", "1");
    await playground.status("Saving").getByText("from a newer version").waitFor();
    expect(await playground.onStore('get("workbook")')).toEqual({ version: 2 });

    page.on("dialog", (dialog) => dialog.accept());
    await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Start afresh" }).click()]);
    await playground.ready();
    await playground.type("B30", "1");
    await playground.saved();
  });
});

const inUniver = (code) => playground.inUniver(code);

workbookContract(() => ({
  page: playground.page,
  defineName: (name, area) => inUniver(`book.insertDefinedName("${name}", "${referenceTo(area)}")`),
  renameSheet: (sheetId, name) => inUniver(`book.getSheetBySheetId("${sheetId}").setName("${name}")`),
  deleteSheet: (sheetId) => inUniver(`book.deleteSheet("${sheetId}")`),
  looks: ({ sheetId, row, column }) =>
    inUniver(`
      const cell = book.getSheetBySheetId("${sheetId}").getRange(${row}, ${column});
      const [style, list] = [cell.getCellStyleData(), cell.getDataValidation()?.rule.formula1];
      return { format: style.n?.pattern ?? "General", fill: style.bg?.rgb, choices: list && JSON.parse(list) };`),
}));
