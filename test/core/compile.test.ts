import { BoundedCache } from "../../src/core/cache";
import { timelineOf } from "../../src/core/market/market";
import { compile } from "../../src/core/products/compile";
import { swapCoupons } from "../../src/core/products/kinds/swap";
import { constant, expand, INDEX, plus, positivePart, times } from "../../src/core/products/expression";
import { chooseConventions } from "../../src/core/time/conventions";
import { inYears } from "../../src/core/time/timeline";
import { expectClose } from "../support/sheet";

/** max(2 × index + 1%, 3%). */
const FLOORED = plus(constant(0.03), positivePart(plus(times(2, INDEX), constant(-0.02))));

test.each([-0.02, 0.005, 0.01, 0.04])("a geared and floored rate expands to what it pays at %d", (index) => {
  const { level, gearing, kinks } = expand(FLOORED, -5);
  const options = kinks.map(({ weight, strike, side }) => weight * Math.max(side * (index - strike), 0));
  expectClose(level + gearing * index + options[0], -5 * Math.max(2 * index + 0.01, 0.03), 1e-14);
});

test("a seasoned floored leg is known amounts, and caplets on the periods that have yet to fix", () => {
  const timeline = timelineOf(undefined, chooseConventions({}));
  const { floating } = swapCoupons(timeline, inYears(-0.25), inYears(2), { fixing: 0.025 });
  const { flows, options } = compile({ legs: [{ coupons: floating, notional: 1, rate: FLOORED }] });
  const paidAt = (time) => flows.reduce((sum, { payment, known }) => sum + (payment === time ? known : 0), 0);
  expectClose([0.25, 0.75].map(paidAt), [0.06 / 2, 0.03 / 2], 1e-14);
  expect(options).toMatchObject([
    { kind: "caplets", weight: 2, strike: 0.01, side: 1, periods: [0.25, 0.75, 1.25].map((start) => ({ start })) },
  ]);
});

test("the cache keeps what is in use, and drops the rest", () => {
  const cache = new BoundedCache<number, string>(10);
  for (let key = 0; key < 100; key++) [0, key].forEach((each) => cache.remember(each, () => `made at ${key}`));
  expect([0, 50, 99].map((key) => cache.get(key))).toEqual(["made at 0", undefined, "made at 99"]);
});
