import { violations } from "./accessibility";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { Playground } from "./playground";

let site: Site, playground: Playground;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site, { viewport: { width: 1280, height: 720 } });
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const screen = () => playground.pane.getByRole("tabpanel");
const text = (words) => screen().getByText(words);
const box = (name) => screen().getByRole("textbox", { name: new RegExp(`^${name}( \\(optional\\))?$`) });
const inUniver = (code) => playground.page.evaluate(`void univer.getActiveWorkbook().${code}`);
const undo = () => playground.page.evaluate("univer.undo()");

test("a tenor without quotes is told so, from the cell's own menu", async () => {
  const { page } = playground;
  await playground.type("B30", "=SWAPTION.BACH(B5:C11,5Y,10Y,3%,65bp)");
  await playground.select("B30");
  await playground.message.getByText("needs quotes").waitFor();
  await playground.select("B28:L32");
  await inUniver("getActiveSheet().scrollToCell(26, 0)");
  await page.mouse.click(300, 210, { button: "right" });
  await page.getByText("Explain this cell").click();
  await playground.select("B30");
  await text('Type =SWAPTION.BACH(B5:C11,"5Y","10Y",3%,"65bp")').waitFor();
});

test("a spill is read whole once the cell that blocked it is cleared", async () => {
  await playground.type("D33", "x");
  await playground.type("D32", "=CURVE.DF(3%,{1;2})");
  await eventually(async () => expect(await playground.value("D32")).toEqual({ code: "#SPILL!" }));
  await playground.select("D33");
  await playground.page.keyboard.press("Delete");
  expect(await playground.number("D33")).toBeCloseTo(Math.exp(-0.06), 12);
});

test("an insert is one step to undo", async () => {
  await playground.tab("Browse").click();
  await screen().getByRole("searchbox").fill("swaption.bach");
  await screen().getByRole("searchbox").press("Enter");
  await playground.select("F40");
  await playground.button("Insert at the selected cell").click();
  await text(/^Written to/).waitFor();
  await undo();
  await eventually(async () => expect((await playground.read("F40:I70")).flat().filter(Boolean)).toEqual([]));
  expect(await playground.value("B30")).not.toBeNull();
});

test("an optional input that cannot be read stops the run, in view, until it is mended", async () => {
  await playground.show("Calibrate");
  await playground.chooseModel("LMN credit model");
  await playground.bind("Curve", "B5:C11");
  await playground.bind("CDS quotes", "B14:C20");
  await playground.enter("Bonds", "Nowhere");
  await text('No range is named "Nowhere"').waitFor();
  await playground.button("Calibrate").click();
  const refusal = text('bonds: No range is named "Nowhere"');
  const { y, height } = (await refusal.boundingBox())!;
  expect(y + height).toBeLessThanOrEqual(720);
  await box("Bonds").fill("");
  await refusal.waitFor({ state: "hidden" });

  await playground.select("C15");
  await playground.page.keyboard.type("0.005");
  await playground.button("Calibrate").click();
  await text("A cell is still being edited").waitFor();
  await playground.page.evaluate("univer.getActiveWorkbook().endEditingAsync(true)");
});

test("What if gives what typing each value would, and puts the inputs back", async () => {
  await playground.show("What if");
  const inputs = {
    Results: "F11",
    "Input cell": "F8",
    Values: "65bp to 130bp step 65bp",
    "Second input cell": "F10",
    "Second values": "1000000, 3000000",
  };
  for (const [label, typed] of Object.entries(inputs)) await playground.enter(label, typed);
  const price = await playground.number("F11");
  await playground.button("Tabulate").click();
  await playground.button("Write to sheet").waitFor();
  expect([await playground.value("F8"), await playground.value("F10")]).toEqual(["65bp", 1e6]);
  await playground.writeAt("N5");
  await playground.type("F8", "130bp");
  const dearer = await eventually(async () => {
    expect(await playground.value("F11")).toBeGreaterThan(price);
    return playground.number("F11");
  });
  expect(await playground.read("N5:P7")).toEqual([
    ["Normal vol \\ Notional", 1e6, 3e6],
    [0.0065, expect.closeTo(price, 6), expect.closeTo(3 * price, 6)],
    [0.013, expect.closeTo(dearer, 6), expect.closeTo(3 * dearer, 6)],
  ]);
  expect(await violations(playground.page)).toEqual([]);
});

test("a live formula keeps a spill as a spill", async () => {
  await playground.show("Calibrate");
  await playground.chooseModel("CDS bootstrap");
  await playground.type("N12", '=CURVE.BOOTSTRAP({"swap","1Y",0.02;"swap","10Y",0.03})');
  await playground.enter("Curve", "N12#");
  await playground.enter("CDS quotes", "B14:C20");
  await playground.calibrate();
  await screen().getByLabel("Write as").selectOption("Live formula");
  await playground.writeAt("N22");
  const { formula } = await playground.page.evaluate<{ formula: string }>(
    "workbook.selection().then(workbook.formulaAt)",
  );
  expect(formula).toBe("=CDS.BOOTSTRAP(N12#, B14:C20)");
  await playground.number("O25");
  await playground.chooseModel("LMN credit model");
});

test("an input follows a deleted row and its undoing, an inserted column, and a move", async () => {
  await playground.show("Calibrate");
  await playground.enter("Bonds", "S:T");
  const isAt = (label, address) =>
    eventually(async () => expect(await box(label).inputValue()).toBe(`'Quick start'!${address}`));
  await isAt("Bonds", "S:T");
  await inUniver("getActiveSheet().deleteRow(16)");
  await isAt("CDS quotes", "B14:C19");
  await undo();
  await isAt("CDS quotes", "B14:C20");
  await inUniver("getActiveSheet().insertColumnBefore(0)");
  await isAt("CDS quotes", "C14:D20");
  await isAt("Bonds", "T:U");
  const [fromRange, toRange] = [13, 49].map((row) => ({
    startRow: row,
    endRow: row + 6,
    startColumn: 2,
    endColumn: 3,
  }));
  await playground.page.evaluate(
    `univer.executeCommand("sheet.command.move-range", ${JSON.stringify({ fromRange, toRange })})`,
  );
  await isAt("CDS quotes", "C50:D56");
  await text("6 maturities, 1Y to 10Y").waitFor();
});

test("screens follow an inserted row, and are as they were after a reload", async () => {
  await playground.tryExample("Risk");
  await screen().getByRole("checkbox", { name: "Full" }).uncheck();
  await inUniver("getActiveSheet().insertRowBefore(8)");
  const valueAtRisk = await playground.number("F21");
  await playground.tryExample("Smile lab");
  const slider = () => screen().getByRole("slider", { name: "Base correlation at 9%" });
  await slider().press("ArrowRight");
  const moved = await slider().inputValue();
  await playground.unfold("Inputs");
  await playground.enter("Curve", "3.6%");
  await playground.unfold("Spreads");
  await screen()
    .getByRole("row", { name: /^12-12.5% [\d.]+ [\d.]+$/ })
    .waitFor();
  expect(await slider().inputValue()).toBe(moved);

  await playground.reload();
  await playground.show("Smile lab");
  expect([await slider().inputValue(), await box("Curve").inputValue()]).toEqual([moved, "3.6%"]);
  await playground.show("Risk");
  await text("9 trades").waitFor();
  await playground.button("Run").click();
  await screen()
    .getByRole("row", { name: `VaR ${Math.round(valueAtRisk).toLocaleString("en-US")}`, exact: true })
    .waitFor();
});

test("the lab drops a question about a smile that is no longer on screen", async () => {
  await playground.show("Smile lab");
  await playground.select("B5");
  await playground.button("Write to sheet").click();
  await playground.button("Overwrite").waitFor();
  await screen().getByRole("slider").first().press("ArrowLeft");
  await playground.button("Overwrite").waitFor({ state: "hidden" });
});
