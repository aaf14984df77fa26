import { readLmnPanel } from "../../src/worksheet/credit/readers/lmn-table";
import { rolledBond, rolledDefault, rolledIntensity, rolledSpread } from "../../src/core/models/lmn/panel";
import { flatCurve } from "../../src/core/market/curves/log-linear";
import reference from "../reference/lmn_bonds.json";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

describe.each(reference)("the $name case", ({ params, rate, coupon, cds, bonds }) => {
  const column = (rows, j, scale = 1) => rows.map((row) => scale * row[j]);

  test("has the textbook's legs, spreads and slopes", async () => {
    const table = await spill("LMN.CDS", rate, params, down(...column(cds, 0)), "output=all");
    expectClose(await numbers("LMN.SURVIVAL", params, down(...column(cds, 0))), column(cds, 1), 1e-12);
    for (const [j, label] of ["Annuity", "Protection", "Spread"].entries())
      expectClose(under(table, label), column(cds, j + 2), 1e-12);
    expectClose(under(table, "Intensity delta"), column(cds, 5, 1e-4), 1e-11);
  });

  test("has its bond prices and slopes", async () => {
    const table = await spill("LMN.BOND", rate, params, down(...column(bonds, 0)), coupon, "output=all");
    expectClose(under(table, "Price"), column(bonds, 1), 1e-12);
    expectClose(under(table, "Liquidity delta"), column(bonds, 2, 1e-4), 1e-11);
    expectClose(under(table, "Intensity delta"), column(bonds, 3, 1e-4), 1e-11);
  });
});

const [, STRESSED, ITALY] = reference.map(({ params }) => params);

test("the coupons are weighted by survival, as in the published prices", async () => {
  expectClose(
    await numbers("LMN.BOND", 0.03, STRESSED, down(5, 10), 0.07),
    [0.95984714989312, 0.95140056938792],
    1e-13,
  );
});

test("a bond's delta is its slope in the curve, and a riskless one at its yield is at par", async () => {
  const price = (rate, options = "") => number("LMN.BOND", rate, STRESSED, 7, 0.05, `notional=100; ${options}`);
  expectClose(await price(0.03, "delta"), (await price(0.03005)) - (await price(0.02995)), 1e-7);
  expectClose(await numbers("LMN.BOND", 0.03, [[0, 0, 0, 0, 0, 0.01]], down(0, 12), 0.04), [1, 1], 1e-14);
});

test("a large eta is flagged, and an explosive one refused unless the user insists", async () => {
  const statuses = under(await spill("LMN.BOND", 0.01, ITALY, down(5, 10), 0.03, "all"), "Status");
  expect(statuses).toEqual(["ok", expect.stringMatching(/^eta²T³\/6 is 0.347523/)]);
  expect(await refusal("LMN.BOND", 0.01, ITALY, 30, 0.03)).toMatch(/params: an eta of 0.0456.*explosive=true/);
  expect(await number("LMN.BOND", 0.01, ITALY, 30, 0.03, "explosive")).toBeGreaterThan(1000);
});

const process = [
  ["alpha", 0.004],
  ["beta", 0.4],
  ["sigma", 0.06],
  ["eta", 0.002],
];
const constant = (lambda0, gamma0 = 0) => [...process, ["lambda0", lambda0], ["gamma0", gamma0]];

describe("term structures", () => {
  const table = [
    ...process.map((row) => [...row, ""]),
    ["Maturity", "lambda0", "gamma0"],
    ["5Y", 0.02, 0.004],
    ["1Y", 0.01, "-"],
    [9, "-", 0.008],
  ];

  test("give each maturity its own lambda0 and gamma0, in straight lines and flat outside", async () => {
    for (const params of onEveryPlatform(table))
      for (const [maturity, lambda0, gamma0] of [
        [0.5, 0.01, 0.004],
        [2, 0.0125, 0.004],
        [7, 0.02, 0.006],
      ]) {
        expectClose(
          await number("LMN.CDS", 0.02, params, maturity),
          await number("LMN.CDS", 0.02, constant(lambda0), maturity),
          1e-14,
        );
        expectClose(
          await number("LMN.SURVIVAL", params, maturity),
          await number("LMN.SURVIVAL", constant(lambda0), maturity),
          1e-14,
        );
        expectClose(
          await number("LMN.BOND", 0.02, params, maturity, 0.03),
          await number("LMN.BOND", 0.02, constant(lambda0, gamma0), maturity, 0.03),
          1e-14,
        );
      }
  });

  test("follow Christensen's form if they have a Scale", async () => {
    const form = (t) => 0.01 + 0.0004 * t - 0.003 * (2 / t) * (1 - Math.exp(-t / 2)) + 0.001 * Math.exp(-t / 2);
    const smoothed = [
      ...process,
      ["Scale", 2],
      ["Maturity", "lambda0"],
      ...[0.5, 1, 2, 3, 5, 7, 10].map((t) => [t, form(t)]),
    ];
    expectClose(
      await numbers("LMN.CDS", 0.02, smoothed, down(1.5, 8.5, 30), "output=lambda0"),
      [1.5, 8.5, 10].map(form),
      1e-10,
    );
  });

  test("refuse a likely blank, and a use that needs one process", async () => {
    expect(await refusal("LMN.CDS", 0.02, table.with(5, ["5Y", 0, 0.004]), 5)).toMatch(/params, row 6, lambda0: is 0/);
    expect(await refusal("CDS.MONTECARLO", 0.02, table, 5, 0.01)).toMatch(/varies by maturity/);
  });
});

describe("a panel", () => {
  const table = [
    ["Bound", 0.5, "", "", "", "", "", ""],
    ["Name", "Maturity", "lambda0", "gamma0", "alpha", "beta", "sigma", "eta"],
    ["North", 1, 0.01, 0.003, 0.004, 0.4, 0.06, 0.002],
    ["North", 5, 0.02, 0.003, 0.004, 0.4, 0.06, 0.002],
    ["South", 5, 0.08, "-", 0.02, 0.25, 0.1, 0],
  ];

  test("prices the name that is asked for", async () => {
    expect(beside(await spill("LMN.BOND", 0.02, table, 3, 0.04, "name=south; all"), "Lambda0")).toBe(0.08);
    expect(await refusal("LMN.CDS", 0.02, table, 3)).toMatch(/name: is needed.*"North" or "South"/);
    expect(await refusal("LMN.SURVIVAL", table.with(3, table[3].with(5, 0.5)), 3, "name=North")).toMatch(
      /row 4, beta: differs from row 3/,
    );
  });

  test("rolls each lambda0 by the product of the credit factors, and prices as the exact pricers do", async () => {
    const {
      issuers: [north],
      bound,
    } = readLmnPanel(onEveryPlatform(table)[1] as never);
    const rolled = (lambda0, t) =>
      0.5 / (1 + Math.exp(-Math.sqrt(t) * 0.9 * (Math.log(lambda0 / (0.5 - lambda0)) / Math.sqrt(t))));
    const lambda0 = (rolled(0.01, 1) + rolled(0.02, 5)) / 2;
    expectClose([1, 0.9].map(rolledIntensity(north, bound, 3)), [0.015, lambda0], 1e-14);
    expectClose(rolledDefault(north, bound, 3)(0.9), 1 - (await number("LMN.SURVIVAL", constant(lambda0), 3)), 1e-12);
    const priced = ({ grid, price }) => price(grid.discounts(flatCurve(0.02)), 0.9);
    expectClose(priced(rolledSpread(north, bound, 3)), await number("LMN.CDS", 0.02, constant(lambda0), 3), 1e-10);
    const long = await number("LMN.BOND", 0.02, constant(rolled(0.02, 5), 0.003), 30, 0.04);
    expectClose(priced(rolledBond(north, bound, { maturity: 30, coupon: 0.04 })), long, 1e-10);
  });
});
