import { options } from "../../src/cells/arguments";
import { toGrid } from "../../src/cells/cell";
import { recovery } from "../../src/cells/quantities";
import { optionalField } from "../../src/cells/reader";
import { notionalField, swapTypeField } from "../../src/worksheet/common";
import { compounding, conventionFields } from "../../src/worksheet/shared/conventions";
import { onEveryPlatform } from "../support/sheet";

const argument = options({
  type: swapTypeField,
  notional: notionalField,
  recovery: optionalField(recovery, ""),
  compounding: optionalField(compounding, ""),
  ...conventionFields,
});
const read = (cells) => argument.read(toGrid(cells), "options");

test.each([
  ["type=receiver; notional=1e6"],
  [" TYPE = Receiver ;; notional=1,000,000;"],
  ["receiver, notional=1e6"],
  ["side=rec\nnotional=1e6"],
  [
    [
      ["Type", "Receiver"],
      ["", ""],
      ["Notional", 1e6],
    ],
  ],
  [
    [
      ["", "Type", "receiver", "a note"],
      ["", "Notional", "1e6", ""],
    ],
  ],
  [
    [
      ["receiver", ""],
      ["notional", 1e6],
    ],
  ],
  [[["receiver"], [""], ["notional=1e6"]]],
  [[["type=receiver", "notional=1e6"]]],
])("%j", (cells) => {
  for (const sent of Array.isArray(cells) ? onEveryPlatform(cells) : [cells])
    expect(read(sent)).toMatchObject({ type: "receiver", notional: 1e6 });
});

test("every kind of blank gives the defaults", () => {
  for (const cells of [
    null,
    "",
    0,
    [
      [0, 0],
      [0, 0],
    ],
  ])
    expect(read(cells)).toMatchObject({ type: "payer", notional: 1 });
});

test("bare words find their option", () => {
  expect(read("SOFR; TARGET+UK; act/360; eom; following")).toMatchObject({
    convention: "SOFR",
    calendar: ["TARGET", "UK"],
    dayCount: "ACT/360",
    endOfMonth: true,
    roll: "following",
  });
});

test("holidays gather from text, from a row and from a column", () => {
  const forms = [
    "holidays=2026-01-05, 2026-01-06",
    [["Holidays", 46027, 46028]],
    [
      ["Holidays", 46027],
      ["", 46028],
    ],
    [
      ["Holiday", 46027],
      ["Holiday", "2026-01-06"],
    ],
  ];
  for (const cells of forms) expect(read(cells).holidays).toEqual([46027, 46028]);
});

test("a unit in a key scales its number, and a zero is real only where it means something", () => {
  expect(
    read([
      ["Recovery (%)", 35],
      ["Spot lag", 0],
    ]),
  ).toMatchObject({ recovery: 0.35, spotLag: 0 });
  expect(read("recovery=0").recovery).toBe(0);
});

test.each([
  ["notinal=100", `"notinal" is not an option here. Did you mean notional?`],
  ["type=reciever", `type: "reciever" is not known. Did you mean receiver?`],
  ["reciever", "Did you mean receiver?"],
  ["annual", "Write compounding=annual or frequency=annual"],
  ["payer; receiver", "type: is given twice"],
  ["notional", "notional: is empty"],
  [[["Notional", 0]], "notional: is empty"],
  [[["Recovery", 0]], "likely an empty cell"],
  [[["Recovery (%)", 0.4]], "formatted as a percentage"],
  [[["Notinal", 5]], "Did you mean notional?"],
  [[["type", "receiver", "notional", 5]], "a row of its own"],
  [100, "100 has no name"],
  [[["receiver", 100]], "100 has no name"],
])("%j is refused", (cells, message) => expect(() => read(cells)).toThrow(message));
