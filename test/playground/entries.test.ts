import { readEntries } from "../../src/playground/entry/entries";
import { regionOf } from "../../src/playground/entry/region";

const [SEPTEMBER_10, OCTOBER_9, JUNE_18, JANUARY_15] = [46275, 46304, 46191, 46402];
const read = (tag, rows) => readEntries(rows, regionOf(tag));
const values = (tag, rows) => read(tag, rows).entries.map((row) => row.map(({ value }) => value));

test.each([
  ["en-US", "09/10/2026", SEPTEMBER_10, "d-mmm-yyyy"],
  ["en-GB", "09/10/2026", OCTOBER_9, "d-mmm-yyyy"],
  ["en-GB", "6/18/26", JUNE_18, "d-mmm-yyyy"],
  ["en-US", "09.10.2026", OCTOBER_9, "d-mmm-yyyy"],
  ["en-US", "15-Jan-27", JANUARY_15, "d-mmm-yyyy"],
  ["en-US", "15JAN2027", JANUARY_15, "d-mmm-yyyy"],
  ["en-US", "January 15, 2027", JANUARY_15, "d-mmm-yyyy"],
  ["en-US", "1-Jan-50", 54789, "d-mmm-yyyy"],
  ["en-US", "1-Jan-99", 36161, "d-mmm-yyyy"],
  ["de-DE", "9. Okt. 2026", OCTOBER_9, "d-mmm-yyyy"],
  ["fr-FR", "18 juin 2026", JUNE_18, "d-mmm-yyyy"],
  ["ja-JP", "2026/09/10", SEPTEMBER_10, "yyyy-mm-dd"],
  ["en-US", "9/10/2026 6:00 PM", SEPTEMBER_10 + 0.75, "d-mmm-yyyy hh:mm"],
  ["en-US", "12:00", 0.5, "hh:mm"],
  ["en-US", "2,75%", 0.0275, "0.00%"],
  ["en-US", "2.9%", 0.029, "0.0%"],
  ["en-US", "1,250", 1250, "#,##0"],
  ["de-DE", "1,250", 1.25, undefined],
  ["de-DE", "1.250", 1250, "#,##0"],
  ["de-DE", "0.125", 0.125, undefined],
  ["de-DE", "1.234,50 €", 1234.5, '"€"#,##0.00'],
  ["fr-FR", "1\u202f234,567", 1234.567, "#,##0.000"],
  ["de-CH", "1’234.5", 1234.5, "#,##0.0"],
  ["en-US", "($2,500.00)", -2500, '"$"#,##0.00'],
  ["en-US", "−1.5e-3", -0.0015, undefined],
  ["en-US", "true", true, undefined],
  ["de-DE", "1.250bp", "1250bp", undefined],
  ["de-DE", "1,125bp", "1.1250bp", undefined],
])("in %s, %s is %s", (tag, text, value, format) => {
  expect(read(tag, [[text]]).entries).toEqual([[{ value, format }]]);
});

test.each([
  "5Y",
  "65bp",
  "3-6",
  "3-6%",
  "1/2",
  "007",
  "1234567890123456",
  "1.2.10",
  "31/02/2026",
  "13/13/2026",
  "Dec26",
  "25:00",
  "1e999",
  "1,23,4",
])("%s stays text", (text) => expect(values("en-US", [[text]])).toEqual([[text]]));

test("a field follows its column, then the table, then the region", () => {
  const rows = [
    ["09/10/2026", "09/10/2026", "09/10/2026"],
    ["18/06/2026", "", "06/18/2026"],
  ];
  expect(values("en-US", rows)[0]).toEqual([OCTOBER_9, SEPTEMBER_10, SEPTEMBER_10]);
  expect(
    values(
      "en-US",
      rows.map((row) => row.slice(0, 2)),
    )[0],
  ).toEqual([OCTOBER_9, OCTOBER_9]);
});

test("what nothing settles stays text, and is reported", () => {
  const { entries, notes } = read("ja-JP", [["09/10/2026", "26/09/10"]]);
  expect(entries).toEqual([[{ value: "09/10/2026" }, { value: "26/09/10" }]]);
  expect(notes).toEqual([expect.stringMatching(/^09\/10\/2026 can be read in two ways/)]);
});

test("an Id stays as it is written, and is no evidence", () => {
  const rows = [
    ["Id", "Type", "Notional"],
    ["1.10", "swap", "1.250"],
  ];
  expect(values("de-DE", rows)[1]).toEqual(["1.10", "swap", 1250]);
});
