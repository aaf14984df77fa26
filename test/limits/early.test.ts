import { Range } from "../../src/cells/arguments";
import { broadcast } from "../../src/cells/broadcast";
import { refusal, spill } from "../support/sheet";
import { curveHistory, day, sequence, table } from "./tables";

const cube = table(["Expiry", "Tenor", "Offset", "Vol"], 34_000, (i) => [
  1 + (i % 34),
  5,
  Math.floor(i / 34) / 1e5,
  0.007,
]);
const yields = table(["Date", "Maturity", "Yield"], 40_000, (i) => [day(Math.floor(i / 20)), 1 + (i % 20), 0.02]);

const cds = table(["Date", "1Y", "3Y", "5Y", "7Y", "10Y"], 2, (i) => [day(i), 0.01, 0.011, 0.012, 0.013, 0.014]);
const bonds = table(["Date", "Maturity", "Coupon", "Price"], 29_000, (i) => [day(i % 2), 1 + i / 1000, 0.04, 1]);

// One that is refused only after the work is blamed on "result".
test.each([
  ["CURVE.FIT", "options, output", [curveHistory(2000, 20), "output=fit"]],
  ["CURVE.FIT", "curve", [curveHistory(50_001, 6), "model=ns"]],
  ["LMN.CALIBRATE", "options, output", [0.03, cds, "output=bonds", bonds]],
  ["SABR.CUBE", "options, output", [0.03, cube, "output=fit"]],
  ["EQUITY.DIVIDENDS", "options, output", [0.03, yields, null, "output=fit"]],
])("%s refuses a result that is too large before it fits, and blames %s", async (name, place, args) => {
  expect(await refusal(name, ...args)).toMatch(new RegExp(`^#VALUE! ${place}: .* cells in one result`));
});

test("a range of slow cells yields after each", () => {
  let now = 0;
  const clock = jest.spyOn(Date, "now").mockImplementation(() => now);
  const range = new Range(
    "strike",
    5,
    1,
    sequence(5, (i) => i),
  );
  const steps = [...broadcast([range], () => (now += 100))];
  clock.mockRestore();
  expect(steps).toHaveLength(4);
});

test("a long table is not turned because a column repeats a word that is also a label", async () => {
  const model = [
    ["Lags", 0],
    ["Steps a year", 12],
    ["Term", "Index"],
    ["Transform", "logdifference"],
    ["Last", 115],
    ["Constant", 0.005],
    ["Covariance: Index", 0.0016],
  ];
  const shares = (size: number) => table(["Id", "Type", "Notional"], size, (i) => [`Lot ${i}`, "index", 8 / size]);
  const total = (size: number) => spill("ESG.PRICE", model, shares(size), "3M", "output=total; paths=100; rate=3%");
  expect(await total(8)).toEqual(
    (await total(1)).map((row) => row.map((x) => (typeof x === "number" ? expect.closeTo(x, 6) : x))),
  );
});
