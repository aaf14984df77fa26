import { number, refusal } from "../support/sheet";

const pool = (last) => [["Name", "Notional", "Spread"], ["A", 10, "50bp"], ["B", 30, "70bp"], last];

test("a total under a table is refused, not priced as one more record", async () => {
  expect(await refusal("CDO.SPREAD", 0.03, pool(["Total", 40, "65bp"]), 5, 0, 0.3, 0.3)).toMatch(
    /pool, row 4: "Total"/,
  );
});

test("a firm called Total is a firm", async () => {
  const spreadWith = (name) => number("CDO.SPREAD", 0.03, pool([name, 20, "65bp"]), 5, 0, 0.3, 0.3);
  expect(await spreadWith("Total")).toBe(await spreadWith("C"));
});
