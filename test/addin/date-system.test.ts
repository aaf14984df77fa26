import { countedFrom1904, FROM_1904, markedAs1904, mayHoldSerials } from "../../src/cells/date-system";
import { catalogue } from "../../src/worksheet/catalogue";
import { DATE } from "../../src/worksheet/examples/styles";
import { resultFormats } from "../../src/worksheet/result-formats";
import { runExample } from "../../tools/examples";
import { spill } from "../support/sheet";

/** 2 March 2026, which is 46083 where dates count from 1900. */
const MONDAY = 44621;
const curveOn = (today, pillar) => [
  ["Valuation date", today],
  ["Maturity", "Zero"],
  ["1Y", 0.02],
  [pillar, 0.03],
];

test("serials are dates in cells, in options and in lists, while amounts of the same size stay amounts", async () => {
  const options = (holiday, next) => `notional=44621; holidays=${holiday}, ${next}`;
  const expected = await spill(
    "SWAP.PV",
    curveOn("2026-03-02", "2036-03-02"),
    "2027-03-02",
    "5Y",
    0.02,
    options("2028-03-02", "2028-03-03"),
  );
  const args = [curveOn(MONDAY, MONDAY + 3653), MONDAY + 365, "5Y", 0.02, options(MONDAY + 731, MONDAY + 732)];
  expect(await spill("SWAP.PV", ...markedAs1904(args))).toEqual(expected);
  expect(await spill("SWAP.PV", ...args)).not.toEqual(expected);
});

test("only what could be a serial is marked", () => {
  const plain = [
    "2026-03-02",
    "Trade 44621",
    "1500bp",
    "strike=1500bp; notional=10,000,000",
    "to=2030-06-20",
    999,
    1e6,
    null,
  ];
  expect(plain.filter(mayHoldSerials)).toEqual([]);
  expect(markedAs1904([{ type: "FormattedNumber", basicValue: MONDAY }, "44621"])).toEqual(
    Array(2).fill(`44621${FROM_1904}`),
  );
});

const isSerial = (cell) => Number.isInteger(cell) && cell > 40_000 && cell < 70_000;
const movedBack = (cells) => (Array.isArray(cells) ? cells.map(movedBack) : isSerial(cells) ? cells - 1462 : cells);

// No example's input is an amount of a serial's size, so each such number is a date.
test.each(catalogue.filter(({ example }) => mayHoldSerials(example)))(
  "$name gives the same in a 1904 workbook",
  (description) => {
    const [expected, found] = [description.example, markedAs1904(movedBack(description.example))].map((args) =>
      runExample(description, args),
    );
    const formats = resultFormats(found, { description });
    const shown = found.map((row, r) => row.map((cell, c) => countedFrom1904(cell, formats[r][c] === DATE)));
    const isDated = String(description.example) !== String(movedBack(description.example));
    expect(shown).toEqual(isDated ? movedBack(expected) : expected);
  },
);
