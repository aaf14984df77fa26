import { Site } from "./browser";
import { eventually } from "./eventually";
import { Playground } from "./playground";

let site: Site, playground: Playground;
let sheets = 0;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site, { locale: "en-US" });
});
beforeEach(() => playground.newSheet(`Test ${++sheets}`));
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const BUSY = { code: "#BUSY!" };
const [SEPTEMBER_10, OCTOBER_9, JUNE_18, JANUARY_15] = [46275, 46304, 46191, 46402];
const column = (...values) => values.map((value) => [value]);
const discounts = (rate, ...years) => column(...years.map((year) => Math.exp(-rate * year)));
const paste = (address, text) => playground.paste(address, { "text/plain": text });
const shows = (...texts) =>
  eventually(async () => expect(Object.keys(await playground.drawn())).toEqual(expect.arrayContaining(texts)));
const press = (keys) => playground.page.keyboard.press(keys);

describe("numbers and dates", () => {
  const region = () => playground.page.getByRole("combobox", { name: "Region" });
  afterAll(() => region().selectOption("en-US"));

  test("a US browser reads them the US way", async () => {
    expect(await region().inputValue()).toBe("en-US");
    await paste("A1", "09/10/2026");
    await paste("B1", "09/10/2026\t1,250\n6/18/2026\t2,500,000.00\n15-Jan-27\t2.9%\n");
    await playground.holds("A1:C3", [
      [SEPTEMBER_10, SEPTEMBER_10, 1250],
      [null, JUNE_18, 2_500_000],
      [null, JANUARY_15, 0.029],
    ]);
    for (const [i, text] of ["09/10/2026", "2,75%", "15-Jan-27", "007"].entries())
      await playground.type(`E${i + 1}`, text);
    await playground.holds("E1:E4", column(SEPTEMBER_10, 0.0275, JANUARY_15, "007"));
    await shows("10-Sep-2026", "2,500,000.00", "2.75%");
  });

  test("a column's own evidence wins, and is reported", async () => {
    await paste("A1", "09/10/2026\t1.250\t09/10/2026\n18/06/2026\t2,75%\t06/18/2026");
    await playground.holds("A1:C2", [
      [OCTOBER_9, 1250, SEPTEMBER_10],
      [JUNE_18, 0.0275, JUNE_18],
    ]);
    await playground.status("Notice").getByText("09/10/2026 was read with the day first").waitFor();
    await paste("E1", "09/10/2026\n18/06/2026\n06/18/2026");
    await playground.holds("E1:E3", column("09/10/2026", JUNE_18, JUNE_18));
  });

  test("a UK paste from Excel is read day first", async () => {
    await region().selectOption("en-GB");
    const style = `<style>.a {mso-number-format:"Short Date";} .b {mso-number-format:"mm\\\\/dd\\\\/yyyy";}</style>`;
    const html = `${style}<table><tr><td class=a>09/10/2026</td><td class=b>09/10/2026</td><td><b>£1,250</b></td></tr></table>`;
    await playground.paste("A1", { "text/html": html, "text/plain": "" });
    await playground.holds("A1:C1", [[OCTOBER_9, OCTOBER_9, 1250]]);
  });

  test("a German browser reads, shows and edits them the German way", async () => {
    const german = await Playground.open(site, { locale: "de-DE" });
    await german.newSheet("Blatt", { E1: 1.125 });
    await german.paste("A1", { "text/plain": "09.10.2026\t2.500.000,00\n15. Jan 27\t1.250" });
    await german.type("C1", "1,250");
    await german.type("C2", "2,75%");
    await german.select("E1");
    for (const key of ["F2", "5", "Backspace", "Enter"]) await german.page.keyboard.press(key);
    await german.type("E2", "=E1*2");
    await german.holds("A1:E2", [
      [OCTOBER_9, 2_500_000, 1.25, null, 1.125],
      [JANUARY_15, 1250, 0.0275, null, 2.25],
    ]);
    expect(Object.keys(await german.drawn())).toEqual(expect.arrayContaining(["2.500.000,00", "2,75%", "1,125"]));
    expect(german.faults).toEqual([]);
    await german.page.context().close();
  });
});

test("a cell with no format shows what Excel's General would", async () => {
  await playground.fill({ A1: "=0.0499812345678", A2: "=-30898.123456789", A3: "=1/3*1E-12", A4: "=1.5E+15" });
  await shows("0.04998123", "-30898.1235", "3.3333E-13", "1.5E+15");
});

describe("a slow formula", () => {
  const SLOW = (cell) => `=CDO.SPREAD(3%,"60bp",5,3%,6%,30%,"method=montecarlo; paths="&${cell})`;
  const calculating = () => playground.page.getByRole("timer", { name: "Calculation" });

  test("shows that it waits, as its readers do, while quick ones pass", async () => {
    await playground.fill({ A1: 1e7, A2: 9e6, B1: SLOW("A1"), B2: SLOW("A2"), C1: "=IFERROR(B1,0)" });
    await playground.holds("B1:C1", [[BUSY, BUSY]]);
    await playground.fill({ A4: 0.02, B4: "=CURVE.DF(A4,1)", C4: '=CDO.SPREAD(A4,"60bp",5,3%,6%,30%)' });
    await playground.type("A4", "0.04");
    await playground.holds("B4", discounts(0.04, 1));
    await playground.number("C4");
    expect(await playground.read("B1:B2")).toEqual(column(BUSY, BUSY));
    await shows("#BUSY!");
    await calculating().getByText("Calculating 3 formulas").waitFor();

    // Its new input takes the place of the old, wherever it has moved to.
    await playground.inUniver(`sheet.insertRowBefore(0)`);
    await playground.fill({ A2: 1000 });
    await playground.number("C2");
    await calculating().getByText("Calculating 1 formula…").waitFor();
    await playground.fill({ B3: 1 });
    await eventually(async () => expect(await calculating().textContent()).toBe(""));
  });

  test("stops when it is cancelled, until it is asked for again", async () => {
    await playground.fill({ A1: 1e7, B1: SLOW("A1") });
    await calculating().getByText(/%$/).waitFor();
    await playground.click("Cancel");
    await playground.select("B1");
    await playground.message.getByText("B1 is #N/A The calculation was cancelled").waitFor();
    // A worker at work reports every 25 ms.
    const reports = (worker) =>
      worker.evaluate(`new Promise((done) => {
        const [post, sent] = [postMessage, []];
        self.postMessage = (...message) => (sent.push(0), post(...message));
        setTimeout(() => ((self.postMessage = post), done(sent.length)), 200);
      })`);
    const total = async () => (await Promise.all(playground.page.workers().map(reports))).reduce((a, b) => a + b);
    await eventually(async () => expect(await total()).toBe(0));
    await playground.click("Calculate again");
    await playground.holds("B1", [[BUSY]]);
    await eventually(async () => expect(await total()).toBeGreaterThan(0));
    await playground.fill({ A1: 1000 });
    await playground.number("B1");
  });
});

describe("a spill", () => {
  const FOUR = discounts(0.03, 1, 2, 3, 4);
  async function copy(address) {
    await playground.select(address);
    await playground.page.evaluate(`navigator.clipboard.writeText("")`);
    await press("ControlOrMeta+C");
    return eventually(async () => {
      const text = await playground.page.evaluate<string>("navigator.clipboard.readText()");
      expect(text).not.toBe("");
      return text;
    });
  }
  async function pasteAt(address, keys) {
    await playground.select(address);
    await press(keys);
  }

  test("is copied whole, with all its digits", async () => {
    await playground.fill({ A1: "=CURVE.DF(3%,{1;2;3;4})" });
    await playground.holds("A1:A4", FOUR);
    const exact = await playground.read("A1:A4");
    expect((await copy("A1:A4")).split(/\r?\n/).map((text) => [Number(text)])).toEqual(exact);
    await pasteAt("C1", "ControlOrMeta+Shift+V");
    await eventually(async () => expect(await playground.read("C1:C4")).toEqual(exact));
    await pasteAt("D1", "ControlOrMeta+V");
    await playground.holds("D1:D4", FOUR);
    await pasteAt("A1", "ControlOrMeta+Shift+V");
    const formulas = () => playground.inUniver(`return sheet.getRange("A1:D1").getFormulas()[0]`);
    await eventually(async () => expect(await formulas()).toEqual(["", "", "", "=CURVE.DF(3%,{1;2;3;4})"]));
    await copy("D3:D4");
    await pasteAt("F1", "ControlOrMeta+V");
    await playground.holds("F1:F2", FOUR.slice(2));
    expect(await playground.read("A1:A4")).toEqual(exact);
  });

  test("says what blocks it, and is read once that is cleared", async () => {
    await playground.fill({ A1: "=CURVE.DF(3%,{1;2;3;4})" });
    await playground.holds("A1:A4", FOUR);
    await playground.type("A3", "x");
    await playground.select("A1");
    await playground.message.getByText("The result needs A1:A4").waitFor();
    await playground.select("A3");
    await press("Delete");
    await playground.holds("A1:A4", FOUR);
  });

  test("is followed by H2#, as it grows, moves and is copied", async () => {
    await playground.fill({ A1: 2, H2: "=CURVE.DF(3%,SEQUENCE(A1))", K1: "=SUM(A1#)" });
    await playground.type("J2", "=CURVE.DF(3%,-LN(H2#)/3%)");
    await playground.holds("J2:J4", [...FOUR.slice(0, 2), [null]]);
    await playground.type("A1", "4");
    await playground.holds("J2:J5", FOUR);
    await playground.inUniver(`sheet.insertRowBefore(1)`);
    await playground.fill({ A1: 3, L1: `=ROWS('Test ${sheets}'!$H$3#)`, J1: "=ROWS(H3#)" });
    await playground.holds("J3:J6", [...FOUR.slice(0, 3), [null]]);
    await playground.holds("J1:L1", [[3, { code: "#REF!" }, 3]]);
    await copy("J1");
    await pasteAt("L1", "ControlOrMeta+V");
    await eventually(async () =>
      expect(await playground.inUniver(`return sheet.getRange("L1").getFormula()`)).toBe("=ROWS(J3#)"),
    );
    await playground.holds("L1", [[3]]);
  });

  test("passes a change down a chain that reads only its later cells", async () => {
    await playground.fill({ E1: "=D2:D3*2", D1: "=C2:C4*2", C1: "=B2:B5*2", B1: "=SEQUENCE(5,1,A1,0)", A1: 1 });
    await playground.holds("E2", [[8]]);
    await playground.fill({ A1: 2 });
    await playground.holds("E2", [[16]]);
  });

  test("past the last column or row makes the sheet grow", async () => {
    await playground.fill({ S1: "=CURVE.DF(3%,{1,2,3,4})", A999: "=SEQUENCE(4)", B1: "=IFERROR(SUM(A1:A5000),0)" });
    await playground.holds("S1:V1", [FOUR.flat()]);
    await playground.holds("B1", [[10]]);
  });
});

test("the pop-up on an error gives its reason", async () => {
  await playground.type("B2", '=SWAPTION.BACH(3%,5,10,"ATM",65)');
  await playground.select("B2");
  const popUp = playground.page.locator('[data-u-comp="rect-popup"]');
  await popUp.getByText("vol: 65 is too large").waitFor();
});

test("inputs can be read in the dark", async () => {
  await playground.page.emulateMedia({ colorScheme: "dark" });
  await playground.page.getByRole("tab", { name: "Quick start" }).click();
  await eventually(async () => {
    const channels = (await playground.drawn())["ATM+25bp"]
      .match(/\w\w/g)
      .map((hex) => (parseInt(hex, 16) / 255) ** 2.2);
    // WCAG's 4.5 to 1, on a fill as light as #333.
    expect(0.2126 * channels[0] + 0.7152 * channels[1] + 0.0722 * channels[2]).toBeGreaterThan(0.32);
  });
  await playground.page.emulateMedia({ colorScheme: "light" });
});

test("Quick start fits beside the pane at 1280 pixels", async () => {
  await playground.page.setViewportSize({ width: 1280, height: 900 });
  const [headers, scrollBar] = [46, 10];
  const used = await playground.inUniver<number>(`
    const first = book.getSheetByName("Quick start");
    return Array.from({ length: first.getLastColumn() + 1 }, (_, c) => first.getColumnWidth(c)).reduce((a, b) => a + b);`);
  expect(headers + used + scrollBar).toBeLessThanOrEqual((await playground.page.locator("#sheet").boundingBox()).width);
});

test("the pane can be hidden, and on a phone leaves the sheet the whole width", async () => {
  const { page } = playground;
  const widthOf = async (selector) => (await page.locator(selector).boundingBox()).width;
  await playground.click("Hide pane");
  expect(await widthOf("#sheet")).toBe(page.viewportSize().width);
  await page.setViewportSize({ width: 390, height: 800 });
  await playground.click("Show pane");
  expect(await widthOf("#pane")).toBe(390);
  await playground.reload();
  expect([await playground.pane.isVisible(), await widthOf("#sheet")]).toEqual([false, 390]);
});
