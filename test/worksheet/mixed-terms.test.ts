import { expectClose, number, numbers, refusal } from "../support/sheet";

test.each([
  [["Discount", 0.98, 0.9], [0.03, 0.03], "discount factors"],
  [["Zero", 0.02, 0.02], [0.97, 0.85], "zero rates"],
  [["Zero (%)", 0.3, 0.6], [0.5, 0.8], "zero rates"],
])("a Projection in other terms than %j is refused", async ([label, short, long], projection, terms) => {
  const curve = [
    ["Maturity", label, "Projection"],
    [1, short, projection[0]],
    [5, long, projection[1]],
  ];
  expect(await refusal("SWAP.RATE", curve, 0, 5)).toMatch(
    `Projection: lies over 25% a year from the discount curve. Give it as ${terms}`,
  );
});

describe("a history in percent whose yields are all below 1", () => {
  const book = [
    ["Id", "Type", "Notional", "Tenor"],
    ["Z", "zc", 1, 5],
  ];
  const history = [
    ["1Y", "10Y"],
    [0.51, 0.71],
    [0.53, 0.73],
    [0.5, 0.7],
  ];

  test.each(["RISK.HISTORICAL", "RISK.PARAMETRIC"])("is refused by %s", async (name) => {
    expect(await refusal(name, 0.006, book, "", history, "horizon=1")).toMatch(/history, row 2: holds a rate of 51%/);
  });

  test.each([
    [0.006, [["Unit", "%"]], 0.0002],
    [0.006, [["Unit", "decimal"]], 0.02],
    [0.45, [], 0.02],
  ])("is read on a curve of %d with the settings %j", async (rate, settings, move) => {
    const [first] = await numbers(
      "RISK.HISTORICAL",
      rate,
      book,
      "",
      [...settings, ...history],
      "horizon=1; output=pnl",
    );
    expectClose(first, (await number("CURVE.DF", rate, 5)) * Math.expm1(-5 * move), 1e-9);
  });
});
