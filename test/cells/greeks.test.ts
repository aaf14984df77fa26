import { Range } from "../../src/cells/arguments";
import { BASIS_POINT, pricerOutput } from "../../src/worksheet/vanilla/readers/greeks";
import { runToEnd } from "../../src/core/task";

const output = pricerOutput({ delta: BASIS_POINT }, "Delta is per basis point.");
const strikes = (...values: number[]) => new Range("strike", values.length, 1, values);
const square = (x: number) => ({
  price: () => x * x,
  *delta() {
    yield;
    return 2 * x;
  },
});

test("computes only what is asked, scaled by the notional and the move", () => {
  const price = jest.fn();
  const task = output.spill([strikes(3)], { output: "delta", notional: 1e4 }, (x) => ({ ...square(x), price }));
  expect(runToEnd(task)).toEqual([[6]]);
  expect(price).not.toHaveBeenCalled();
});

test("all is names and values for one trade, and a row each for several", () => {
  const all = (...values: number[]) =>
    runToEnd(output.spill([strikes(...values)], { output: "all", notional: 1e4 }, square));
  expect(all(3)).toEqual([
    ["Price", 9e4],
    ["Delta", 6],
  ]);
  expect(all(1, 2)).toEqual([
    ["Strike", "Price", "Delta"],
    [1, 1e4, 2],
    [2, 4e4, 4],
  ]);
});

test("refuses a sensitivity that the pricer does not offer", () => {
  expect(() => output.field.reader.read("vega")).toThrow("Enter price, delta or all.");
});
