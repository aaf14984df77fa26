import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { utils, write } from "@e965/xlsx";
import iconv from "iconv-lite";
import { readRange } from "../../src/cli/files/range-file";
import { FORMATS } from "../../src/cli/formats";

const folder = mkdtempSync(join(tmpdir(), "numeraire-"));
afterAll(() => rmSync(folder, { recursive: true }));

let warnings = [];
function read(content, options = {}, source = "data.csv") {
  warnings = [];
  writeFileSync(join(folder, source.split("!")[0]), content);
  return readRange(join(folder, source), options, (message) => warnings.push(message));
}

const CLEAN = "Name,Date,Notional,Spread\nSociété €,2030-02-05,1250.5,0.0125\nB,2030-03-20,1250,-0.5\n";
const CELLS = [
  ["Name", "Date", "Notional", "Spread"],
  ["Société €", "2030-02-05", 1250.5, 0.0125],
  ["B", "2030-03-20", 1250, -0.5],
];
const GERMAN = "Name;Date;Notional;Spread\r\nSociété €;05.02.2030;1.250,5;0,0125\r\nB;20.03.2030;1.250;-0,5\r\n";

test.each([
  ["clean", CLEAN],
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
  ["UTF-16 with no mark", iconv.encode(CLEAN, "utf-16be")],
  ["tabs", CLEAN.replaceAll(",", "\t")],
  ["semicolons, decimal commas and days first", GERMAN],
  ["old Mac line ends, empty columns and Ctrl+Z", `${CLEAN.replaceAll("\n", ",,\r")},,,\r\x1a`],
  ["spaces before quotes", CLEAN.replaceAll(",", ", ").replace("0.0125", '"0.0125"')],
  [
    "months first, thousands and brackets",
    'Name,Date,Notional,Spread\nSociété €,2/5/2030,"1,250.5",0.0125\nB,3/20/2030 9:30 AM,"1,250",(0.5)',
  ],
])("%s", async (_, content) => {
  expect(await read(content)).toEqual(CELLS);
  expect(warnings).toEqual([]);
});

test("a Windows code page is assumed aloud, or named", async () => {
  expect(await read(iconv.encode(GERMAN, "windows-1252"))).toEqual(CELLS);
  expect(warnings).toEqual([expect.stringMatching(/read as Windows-1252.*--encoding/)]);
  expect(await read(iconv.encode("Газ,1\n", "windows-1251"), { encoding: "windows-1251" })).toEqual([["Газ", 1]]);
});

test("titles and empty rows keep their lines, and do not choose the delimiter", async () => {
  expect(await read(`Pool, as of today\n\n${GERMAN}`)).toEqual([["Pool, as of today"], [], ...CELLS]);
  expect(await read(`Pool; final\n${CLEAN}`)).toEqual([["Pool; final"], ...CELLS]);
  expect(await read("sep=|\na,b|1")).toEqual([[], ["a,b", 1]]);
});

test("text that a number would change stays text", async () => {
  const ids = ["007", "12345678901234567890", "1e5", "1.2.3", "1,5%"];
  expect(await read(ids.join(";"))).toEqual([[...ids.slice(0, -1), "1.5%"]]);
});

test.each([
  ["Date,Rate\n01/02/2030,1\n", /row 2 has 01\/02\/2030.*--dates/, { dates: "mdy" }, ["2030-01-02", 1]],
  ["Name;Spread\nA;1,250\n", /row 2 has 1,250.*--decimal/, { decimal: "," }, ["A", 1.25]],
  ["Name;Spread\nA;1.250\n", /row 2 has 1.250.*--decimal/, { decimal: "," }, ["A", 1250]],
  ["Loss\n1,5\n-2,25\n", /two numbers, or one.*--delimiter/, { delimiter: ";" }, [1.5]],
])("%j is ambiguous until a flag settles it", async (content, message, flags, row) => {
  await expect(read(content)).rejects.toThrow(message);
  expect((await read(content, flags))[1]).toEqual(row);
});

test.each([
  ["13/01/2030,1\n01/13/2030,2\n", /some dates with the day first/],
  ['a,b\n"c,1\n', /row 2 has a quotation mark/],
  [Buffer.from([1, 2, 0, 0, 3, 200, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]), /not a text file/],
  ["\n", /is empty/],
  ["PK\x03\x04 cut short", /cannot be read as a workbook/],
])("%j is refused", (content, message) => expect(read(content)).rejects.toThrow(message));

test("text like a formula is guarded in CSV, and reads back as it was", async () => {
  const row = ["=1+1", "+x", "-25bp", "@a", "'=b", 'say "c", d', -0.1 - 0.2];
  const csv = FORMATS.csv([row]);
  expect(csv).toBe(`"'=1+1","'+x","'-25bp","'@a","''=b","say ""c"", d",-0.30000000000000004`);
  expect(await read(csv)).toEqual([row]);
});

test("a table for the terminal holds no control characters", () => {
  expect(
    FORMATS.table([
      ["a\x1b[2J", 1 / 3],
      ["b", 2],
    ]),
  ).toBe("a [2J  0.3333333333\nb      2");
});

describe("workbooks", () => {
  function book({ date1904 = false, extra = {} } = {}) {
    const workbook = utils.book_new();
    const date = { t: "n", v: date1904 ? 46057 : 47519, z: "yyyy-mm-dd" };
    const sheet = utils.aoa_to_sheet([["Title"], [], [null, "Date", "Zero"], [null, date, 0.02]]);
    utils.book_append_sheet(workbook, utils.aoa_to_sheet([["other"]]), "Notes");
    utils.book_append_sheet(workbook, Object.assign(sheet, extra), "My curve");
    workbook.Workbook = { WBProps: { date1904 }, Names: [{ Name: "Pillars", Ref: "'My curve'!$B$3:$C$4" }] };
    return write(workbook, { type: "buffer", bookType: "xlsx" });
  }
  const PILLARS = [
    ["Date", "Zero"],
    [47519, 0.02],
  ];

  test("give a sheet, a range or a name", async () => {
    expect((await read(book(), {}, "book.xlsx!my curve")).slice(2)).toEqual(PILLARS.map((row) => [null, ...row]));
    expect(await read(book(), {}, "book.xlsx!My curve!B3:C4")).toEqual(PILLARS);
    expect(await read(book(), {}, "book.xlsx!Pillars")).toEqual(PILLARS);
  });

  test("in the 1904 system give the same dates", async () => {
    expect(await read(book({ date1904: true }), {}, "book.xlsx!Pillars")).toEqual(PILLARS);
  });

  test("keep their error cells, and refuse a formula that was never calculated", async () => {
    expect((await read(book({ extra: { C4: { t: "e", v: 0x07 } } }), {}, "book.xlsx!Pillars"))[1][1]).toBe("#DIV/0!");
    const unsaved = book({ extra: { C4: { t: "n", f: "1+1" } } });
    await expect(read(unsaved, {}, "book.xlsx!Pillars")).rejects.toThrow(/C4 has a formula with no saved value/);
  });

  test.each(["book.xlsx", "book.xlsx!Curve"])("%s is refused with the sheets' names", (source) =>
    expect(read(book(), {}, source)).rejects.toThrow(/Notes and My curve/),
  );
});

test("a file or a pipe of more than 400 MB is refused", async () => {
  const path = join(folder, "huge.csv");
  writeFileSync(path, "");
  truncateSync(path, 400e6 + 1);
  await expect(readRange(path, {}, jest.fn())).rejects.toThrow("past the limit of 400 MB");

  const pipe = Readable.from(new Array(401).fill(Buffer.alloc(1e6)));
  const stdin = jest.spyOn(process, "stdin", "get").mockReturnValue(pipe as never);
  await expect(readRange("-", {}, jest.fn())).rejects.toThrow("Standard input: is past the limit of 400 MB");
  stdin.mockRestore();
});

test.each([
  [
    "Id,Type,Strike,Netting set\n1.10,swap,0.030,1.1\n(12),swap,(0.5),1.10\n+44,swap,+1,01/02/2030\n",
    [
      ["1.10", "swap", 0.03, "1.1"],
      ["(12)", "swap", -0.5, "1.10"],
      ["+44", "swap", 1, "01/02/2030"],
    ],
  ],
  ["Name,3Y,5Y\n1.10,0.010,0.02\n", [["1.10", 0.01, 0.02]]],
  ["Notional,1.0,2.0\nNetting set,1.1,1.10\n", [["Netting set", "1.1", "1.10"]]],
  [
    "Id,A,B\nType,swap,swap\nNotional,1.0,2.0\nNetting set,1.1,1.10\n",
    [
      ["Type", "swap", "swap"],
      ["Notional", 1, 2],
      ["Netting set", "1.1", "1.10"],
    ],
  ],
  ["1.1,swap,payer,1,0,5Y,0.030\n1.10,swap,payer,1,0,5Y,0.030\n", [["1.10", "swap", "payer", 1, 0, "5Y", 0.03]]],
])("a name stays as it was typed: %#", async (text, rows) => {
  expect((await read(text)).slice(1)).toEqual(rows);
});

test("a name with a semicolon starts no formula, and reads back", async () => {
  const table = [
    ["Id", "Counterparty"],
    ["a;=3+3", "b;=3+3;c"],
  ];
  const text = FORMATS.csv(table);
  expect(text).toBe(`Id,Counterparty\n"a;=3+3","b;'=3+3;c"`);
  expect(await read(text)).toEqual(table);
});
