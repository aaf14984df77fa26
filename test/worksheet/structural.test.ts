import mpmath from "../reference/structural.json";
import { beside, down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const YEARS = down(1, 2, 3, 5);

describe("Merton", () => {
  test.each(mpmath.merton)("solves $inputs as mpmath does", async ({ inputs, figures }) => {
    const table = await spill("MERTON.SOLVE", ...inputs);
    expectClose(
      table.map(([, value]) => value),
      figures,
      1e-10,
    );
    const survival = await number("MERTON.SURVIVAL", inputs[0], table, inputs[4]);
    expectClose(survival, 1 - beside(table, "Default probability"), 1e-12);
  });

  test("does not depend on the unit of money", async () => {
    const [small, large] = await Promise.all([1, 1e12].map((k) => spill("MERTON.SOLVE", 0.03, 4 * k, 0.5, 9 * k, 3)));
    expectClose(beside(large, "Spread"), beside(small, "Spread"), 1e-12);
  });

  test("first passage with no drift in the logarithm doubles the chance of default", async () => {
    const args = ["MERTON.SURVIVAL", 0.02, [[130, 0.2, 100]], YEARS];
    const atMaturity = await numbers(...args);
    expectClose(
      await numbers(...args, "first passage"),
      atMaturity.map((survival) => 2 * survival - 1),
      1e-13,
    );
  });

  test("first passage to a barrier that the assets drift away from has the known limit", async () => {
    const survival = await number("MERTON.SURVIVAL", 0.1, [[130, 0.2, 100]], 900, "first passage");
    expectClose(survival, 1 - 1.3 ** -4, 1e-12);
  });

  test("refuses a table whose survival rises, and the remedy works", async () => {
    const args = ["MERTON.SURVIVAL", 0.08, [[110, 0.15, 100]], down(1, 30)];
    expect(await refusal(...args, "table")).toMatch(/#N\/A maturity: survival rises.*at 30 years/);
    expect(await spill(...args, "table; model=first passage")).toHaveLength(3);
  });

  test("names bad input", async () => {
    expect(await refusal("MERTON.SOLVE", 0.03, 40, 45, 100, 5)).toMatch(/equityVol: .*45%/);
    expect(await refusal("MERTON.SOLVE", 0.03, 40, 0.45, 0, 5)).toMatch(/debt: is empty/);
    expect(await refusal("MERTON.SOLVE", 0.03, 40, 0.45, 100, 0)).toMatch(/maturity: is today/);
    expect(await refusal("MERTON.SOLVE", 0.03, 40, 0.45, 1e12, 5)).toMatch(/#N\/A equity: .*units/);
  });
});

describe("CreditGrades", () => {
  test.each(mpmath.creditGrades)("matches mpmath on $inputs", async ({ inputs, approximate, exact }) => {
    const args = ["CREDITGRADES.SURVIVAL", ...inputs.slice(0, 4)];
    const options = `meanRecovery=${inputs[4]}; barrierVol=${inputs[5]}`;
    expectClose(await number(...args, options), approximate, 0, 1e-13);
    expectClose(await number(...args, `${options}; exact`), exact, 0, 1e-13);
  });

  test("both methods meet as the barrier becomes certain", async () => {
    const args = ["CREDITGRADES.SURVIVAL", 25, 0.45, 40, YEARS];
    expectClose(await numbers(...args, "exact; barrierVol=1e-7"), await numbers(...args, "barrierVol=0%"), 1e-12);
  });

  test("a date is refused", async () => {
    expect(await refusal("CREDITGRADES.SURVIVAL", 25, 0.45, 40, "2030-01-01")).toMatch(/maturity: .*is a date/);
  });
});

test.each([
  ["MERTON.SURVIVAL", 0.03, [[150, 0.25, 100]]],
  ["CREDITGRADES.SURVIVAL", 25, 0.45, 40],
])("%s spills a sorted table that the CDS functions read", async (...call) => {
  const table = await spill(...call, [[5, "1Y", 0, 3, 2, 5]], "output=table");
  expect(under(table, "Maturity")).toEqual([1, 2, 3, 5]);
  expectClose(await numbers("CDS.SURVIVAL", 0.03, table, YEARS), await numbers(...call, YEARS), 1e-14);
});
