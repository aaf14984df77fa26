import { readFileSync } from "node:fs";
import { CFB, read } from "@e965/xlsx";
import { examples } from "../../src/worksheet/examples/examples";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { Playground } from "./playground";

const fixture = (name) => readFileSync(require.resolve(`../playground/fixtures/${name}`));

let site: Site, playground: Playground;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site, { locale: "en-US" });
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const dialog = () => playground.page.getByRole("dialog");
const choose = (name, buffer) => playground.page.locator("#file").setInputFiles({ name, mimeType: "", buffer });
const setting = (key) => playground.page.evaluate(`workbook.setting("${key}")`);
const showSheet = (name) => playground.inUniver(`book.getSheetByName("${name}").activate()`);

async function reloadedBy(action: () => Promise<unknown>, tab = playground) {
  await Promise.all([tab.page.waitForEvent("load"), action()]);
  await tab.ready();
}

async function downloadedBy(button) {
  const [download] = await Promise.all([playground.page.waitForEvent("download"), playground.click(button)]);
  return readFileSync(await download.path());
}

describe("a workbook that the first release stored", () => {
  const stored = JSON.parse(String(fixture("stored-1.json")));
  async function isWhole() {
    await showSheet("My desk");
    const discounts = [0.0215, 5 * 0.0256, 10 * 0.029].map((exponent) => Math.exp(-exponent));
    await playground.holds(
      "D1:D3",
      discounts.map((value) => [value]),
    );
    await playground.holds("E1:F1", [[discounts[0] + discounts[1] + discounts[2], 5e6]]);
    expect((await playground.read("A6:A10")).flat()).toEqual([46304, "007", true, 2_500_000, "Société <b>&"]);
    expect(Object.keys(await playground.drawn())).toEqual(expect.arrayContaining(["2026-10-09", "2.56%"]));
    await showSheet("Quick start");
    expect(await playground.value("F8")).toBe("70bp");
    await playground.number("I20");
    await playground.unfold("Set-ups");
    await playground.button("Open Morning").click();
    await playground.pane.getByText("6 maturities, 1Y to 10Y").waitFor();
  }

  /** All that a user can see of each cell, sheet and name. */
  const contents = () =>
    playground.inUniver(`
      const colour = (given) => given?.rgb?.toUpperCase();
      const looks = ({ n, bl, it, st, fs = 11, cl, bg, ht, vt, bd }) =>
        [n?.pattern, !!bl, !!it, !!st?.s, fs, colour(cl), colour(bg), ht, vt, bd?.t?.s].map((part) => part ?? null);
      const cellsOf = (each) => Array.from({ length: 30 * 14 }, (_, i) => {
        const cell = each.getRange(Math.floor(i / 14), i % 14);
        const choices = cell.getDataValidation()?.rule.formula1;
        return [cell.getFormula(), cell.getDisplayValue(), cell.getRawValue() ?? null, choices, looks(cell.getCellStyleData() ?? {})];
      });
      const names = JSON.parse(book.save().resources.find(({ name }) => name.includes("DEFINED_NAME")).data);
      return [
        book.getSheets().map((each) => [
          [each.getSheetId(), each.getSheetName(), each.getFreeze(), each.hasHiddenGridLines(), each.getRowHeight(0)],
          Array.from({ length: 14 }, (_, column) => each.getColumnWidth(column)),
          each.getMergedRanges().map((range) => range.getA1Notation()),
          cellsOf(each),
        ]),
        Object.values(names).map((name) => [name.name, name.formulaOrRefString, name.localSheetId, !!name.hidden]),
        book.getCustomMetadata(),
      ];`);

  test("opens whole", async () => {
    await playground.saved();
    await playground.onStore(`put(${JSON.stringify(stored)}, "workbook")`);
    await playground.reload();
    expect(await setting("numeraire.setups")).toBe(stored.workbook.custom["numeraire.setups"]);
    await isWhole();
  });

  test("is saved as .xlsx, and opens again unchanged", async () => {
    await showSheet("My desk");
    await playground.fill({ H3: 1 / 3 });
    await playground.inUniver(`
      sheet.setFrozenRows(1).getRange("H3").setFontLine("line-through").setBorder("top", 8, "#ff0000");
      sheet.getRange("H4").setDataValidation(univer.newDataValidation().requireValueInList(["a", "b"]).build());
      const name = book.newDefinedNameBuilder().setName("Kept").setRef("'My desk'!$A$9").setHidden(true);
      sheet.insertDefinedName("Local", "'My desk'!$A$1");
      book.insertDefinedNameBuilder(name.build());`);
    await playground.fill({ H1: "=LET(x,D1#,XLOOKUP(1,{1;2;3},x))", H2: "=Kept*2" });
    await playground.holds("H1:H2", [[Math.exp(-0.0215)], [5e6]]);
    const before = await contents();
    const file = await downloadedBy("Save .xlsx");
    await dialog().getByText("Excel needs the Numeraire add-in").waitFor();
    await playground.click("Close");

    const other = read(file, { cellNF: true });
    expect(other.Sheets["My desk"]).toMatchObject({
      D1: { f: "CURVE.DF(DeskCurve,{1;5;10})", F: "D1:D3", D: true },
      D3: { v: expect.closeTo(Math.exp(-0.29), 14) },
      A6: { v: 46304, z: "yyyy-mm-dd" },
      A7: { t: "s", v: "007" },
    });
    expect(other.Workbook.Names).toContainEqual({ Name: "Kept", Ref: "'My desk'!$A$9", Hidden: true });
    const settings = CFB.find(CFB.read(file, { type: "buffer" }), "/xl/webextensions/webextension1.xml").content;
    const [, addIn] = /<Id>(.*)<\/Id>/.exec(readFileSync("manifest.xml", "utf8"));
    expect(String(Buffer.from(settings))).toContain(`<we:reference id="${addIn}"`);

    await playground.fill({ A9: 1 });
    await choose("Mine.xlsx", file);
    await dialog().getByText("Open Mine?").waitFor();
    expect(await dialog().getByRole("listitem").allTextContents()).toEqual([]);
    await reloadedBy(() => playground.click("Open"));
    await eventually(async () => expect(await contents()).toEqual(before));
    await isWhole();
  });
});

describe("a workbook as Excel saves it", () => {
  const file = fixture("as-excel-saves.xlsx");

  test("lists what does not carry over, and calculates under every prefix", async () => {
    await choose("Desk.xlsx", file);
    await dialog().getByText("Open Desk?").waitFor();
    expect(await dialog().getByRole("listitem").allTextContents()).toEqual([
      "NUMERAIRE_CURVE_DF is taken to be CURVE.DF: My desk!F2.",
      "Formulas that read other workbooks become their last values: My desk!F8.",
      "BDP is not a function here, and gives #NAME?: My desk!F9.",
      "Charts, pictures and shapes are left out: My desk.",
      "Tables become plain ranges, which do not grow: Zeros.",
      "Dates move from the 1904 system to that of 1900. Check any that has no date format.",
    ]);
    await reloadedBy(() => playground.click("Open"));
    const [one, two, three, four] = [1, 2, 3, 4].map((years) => Math.exp(-0.03 * years));
    const results = [one + two + three, one, two, three, Math.exp(-0.1), four, 0.04, 9, { code: "#NAME?" }];
    await playground.holds(
      "F1:F9",
      results.map((value) => [value]),
    );
    await playground.holds("A5:A7", [[0.03], [46275], ["=1+1"]]);
    expect(await playground.inUniver(`return sheet.getRange("A5").getCellStyleData()`)).toMatchObject({
      bl: 1,
      bg: { rgb: "#FFFF00" },
      n: { pattern: "0.00%" },
    });
    expect(await setting("numeraire.setups")).toBe('{"version":99,"name":"<Later> & more"}\nsecond line');
    await playground.type("A5", "4%");
    await playground.holds("F2", [[Math.exp(-0.04)]]);
  });

  function withCells(count) {
    const zip = CFB.read(file, { type: "buffer" });
    CFB.utils.cfb_add(zip, "/xl/worksheets/sheet1.xml", Buffer.from("<c></c>".repeat(count)));
    return Buffer.from(CFB.write(zip, { fileType: "zip", type: "buffer", compression: true }));
  }

  test.each([
    ["cut short", file.subarray(0, 3000), "It is damaged"],
    [
      "with a byte changed",
      Buffer.from(file).fill(7, file.indexOf("sheet2.xml") + 200, file.indexOf("sheet2.xml") + 201),
      "It is damaged",
    ],
    ["with a password", Buffer.from("d0cf11e0a1b11ae1", "hex"), "It has a password"],
    ["of too many cells", withCells(1_000_001), "more than 1,000,000 cells"],
  ])("is refused if %s, and the open work stays", async (_, buffer, reason) => {
    await choose("Bad.xlsx", buffer);
    await dialog().getByText(reason).waitFor();
    await playground.click("Close");
    expect(await playground.value("A5")).toBe(0.04);
  });

  test("is refused if it is too large, when it is dropped on the page", async () => {
    await playground.page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(25_000_001)], "Large.xlsx"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }`);
    await dialog().getByText("past the limit of 25 MB").waitFor();
    await playground.click("Close");
  });
});

test("a .csv file becomes a sheet, and a sheet a .csv file", async () => {
  await choose("Kurse.csv", Buffer.from("Id;Tag;Satz\n1.10;09.10.2026;2,75%\nMüller;=1+1;1.250\n", "latin1"));
  await playground.status("Notice").getByText("Added as the sheet Kurse.").waitFor();
  await playground.holds("A2:C3", [
    ["1.10", 46304, 0.0275],
    ["Müller", "=1+1", 1250],
  ]);
  await playground.fill({ D2: "={1;2}/3" });
  await playground.number("D3");
  expect(String(await downloadedBy("Save .csv"))).toBe(
    `\ufeffId,Tag,Satz,\r\n1.10,2026-10-09,0.0275,${1 / 3}\r\nMüller,'=1+1,1250,${2 / 3}\r\n`,
  );
});

describe("a second tab", () => {
  async function openSecond() {
    await playground.saved();
    const second = await playground.secondTab();
    await second.status("Saving").getByText("open in another tab").waitFor();
    return second;
  }

  test("asks before a reload drops its work, and saves it once the first has closed", async () => {
    const second = await openSecond();
    await second.type("F1", "11");
    await second.holds("F1", [[11]]);
    const [prompt] = await Promise.all([
      second.page.waitForEvent("dialog"),
      second.page.evaluate("void setTimeout(() => location.reload())"),
    ]);
    expect(prompt.type()).toBe("beforeunload");
    await prompt.dismiss();
    await playground.page.close();
    playground = second;
    await playground.saved();
    expect(JSON.stringify(await playground.onStore('get("workbook")'))).toContain('"v":11');
  });

  test("takes up the first one's later work if it has none of its own", async () => {
    const second = await openSecond();
    await playground.fill({ F1: 12 });
    await playground.saved();
    await reloadedBy(() => playground.page.close(), second);
    playground = second;
    await playground.holds("F1", [[12]]);
  });

  test("asks which to keep if both have changed", async () => {
    const second = await openSecond();
    await second.fill({ F1: 13 });
    await playground.fill({ F1: 14 });
    await playground.saved();
    await playground.page.close();
    playground = second;
    await playground.click("Keep this one");
    await playground.reload();
    await playground.holds("F1", [[13]]);
  });
});

test("with every example inserted, the sheet in view is live before the others have calculated", async () => {
  for (const example of examples.toReversed())
    await playground.page.evaluate(`workbook.addSheet(${JSON.stringify(example)})`);
  await playground.reload();
  await playground.fill({ F10: 2e6 });
  await eventually(async () => expect(await playground.value("F11")).toBeGreaterThan(1e5));
  const waiting = await playground.inUniver<boolean[]>(
    `return book.getSheets().map((each) => JSON.stringify(each.getSheet().getSnapshot().cellData).includes("#BUSY!"))`,
  );
  expect(waiting.filter(Boolean).length).toBeGreaterThan(examples.length / 2);
});
