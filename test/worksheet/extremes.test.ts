import { beside, expectClose, number, refusal, spill } from "../support/sheet";
import { agreement, columns } from "../support/xva";

describe("long, volatile trades", () => {
  const CASES = [
    ["HW1F", [0, 0.02], 30, 50],
    ["HW1F", [-0.02, 0.02], 50, 2],
    ["HW1F", [-0.05, 0.01], 10, 30],
    ["HW2F", [0.5, 0.01, 0, 0.02, -0.7], 30, 20],
    ["HW2F", [0.05, 0.02, -0.01, 0.015, 0.5], 10, 30],
  ] as const;

  test.each(CASES)("%s %j, %d into %d, keeps its mass on every engine", async (model, values, expiry, tenor) => {
    for (const side of ["payer", "receiver"]) {
      const terms = [0.03, [values], expiry, tenor, 0.03];
      const exact = await number(`${model}.SWAPTION`, ...terms, side);
      expectClose(await number(`${model}.SWAPTION`, ...terms, `${side}; grid`), exact, 1e-4);
      expectClose(await number(`${model}.SWAPTION`, ...terms, `${side}; tree`), exact, 5e-3);
      const bermudan = await number(`${model}.BERMUDAN`, ...terms, side);
      expect(bermudan).toBeGreaterThan(exact);
      const params = values.map((value, i) => [["a", "sigma", "b", "eta", "rho"][i], value]);
      const trades = [
        ["Type", "Side", "Notional", "Start", "Tenor", "Strike"],
        ["bermudan", side, 1, expiry, tenor, 0.03],
      ];
      expectClose(
        (await columns("XVA.EXPOSURE", 0.03, trades, params, "paths=64; step=1Y; horizon=1"))("EE")[0],
        bermudan,
        1e-5,
      );
    }
  });

  test("a tree that cannot follow its bonds says so", async () => {
    const args = [0.03, [[0.1, 0.04, 0.01, 0.03, -0.99]], 80, 10, 0.01, "receiver; tree"];
    expect(await refusal("HW2F.SWAPTION", ...args)).toMatch(
      /^#N\/A options, method: the tree gives 0.037.* the grid 0.0358/,
    );
  });
});

describe("an amortising Bermudan on market volatilities", () => {
  const VOLS = [
    ["", "1Y", "2Y", "5Y", "10Y"],
    ["1Y", 0.007, 0.009, 0.011, 0.012],
    ["5Y", 0.0065, 0.008, 0.009, 0.009],
  ];

  async function overBullets(vols) {
    let bullets = 0;
    for (let tenor = 1; tenor <= 5; tenor++)
      bullets += 0.2 * (await number("HW1F.BERMUDAN", 0.03, vols, 1, tenor, 0.03));
    return (await number("HW1F.BERMUDAN", 0.03, vols, 1, 5, 0.03, "notionals=1,0.8,0.6,0.4,0.2")) / bullets;
  }

  test("is worth a little less than the bullets that replicate it, which are exercised one by one", async () => {
    const share = await overBullets(0.009);
    expect(share).toBeLessThan(1);
    expect(share).toBeGreaterThan(0.95);
  });

  test("stays close to them on a steep grid, where each bullet has a model of its own", async () => {
    expectClose(await overBullets(VOLS), 1, 0.02);
  });

  test("with one exercise is the sum of its layers' swaptions", async () => {
    const layer = (tenor) => number("SWAPTION.BACH", 0.03, 1, tenor, "ATM", VOLS);
    const european = await number("HW1F.BERMUDAN", 0.03, VOLS, 1, 5, "ATM", "notionals=3,3,1,1,1; exercises=1");
    expectClose(european, 2 * (await layer(2)) + (await layer(5)), 1e-6);
  });
});

describe("CVA under a margin period", () => {
  const EUR = [
    ["Valuation date", "2024-03-19"],
    ["Convention", "EUR"],
    ["Maturity", "Zero"],
    ["10Y", 0.03],
  ];
  const HEADER = ["Type", "Side", "Notional", "Start", "Tenor", "Strike", "Fixing", "Counterparty", "Netting set"];
  const SWAP = ["swap", "payer", 1e8, "2024-03-11", "5Y", 0.0305, 0.03, "Alder", "A"];
  const MODEL = [
    ["a", 0.03],
    ["sigma", 0.0105],
  ];
  const cva = (trades, options, period: unknown = 14) =>
    spill(
      "XVA.CVA",
      EUR,
      [HEADER, ...trades],
      MODEL,
      "150bp",
      `paths=4000; ${options}`,
      agreement("A", 0, 0, 0, period),
    );
  const total = async (...args: Parameters<typeof cva>) => beside(await cva(...args), "Total") as number;

  /** Over a profile on every business day, which needs no knowledge of the spikes. */
  async function daily(trades) {
    const profile = await columns(
      "XVA.EXPOSURE",
      EUR,
      [HEADER, ...trades],
      MODEL,
      "paths=4000; step=1D",
      agreement("A", 0, 0, 0, 14),
    );
    const [times, exposures] = [profile("Time"), profile("Discounted EE")];
    const survival = (
      await spill(
        "CDS.SURVIVAL",
        EUR,
        "150bp",
        times.map((time) => [time]),
      )
    ).flat() as number[];
    return 0.6 * times.reduce((sum, _, k) => sum + (k > 0 ? (survival[k - 1] - survival[k]) * exposures[k] : 0), 0);
  }

  test("does not depend on the step", async () => {
    const expected = await daily([SWAP]);
    for (const options of ["step=1Y", "step=6M", "step=3M", "step=1W", "step=6M; trapezoid", "step=6M; output=trades"])
      expectClose(await total([SWAP], options), expected, 0.04);
  });

  test("does not where payments are too many to list", async () => {
    const small = Array.from({ length: 40 }, (_, i) =>
      SWAP.with(2, 1e4)
        .with(3, `${i + 1}W`)
        .with(4, "4Y")
        .with(6, ""),
    );
    expectClose(await total([SWAP, ...small], "step=6M"), await daily([SWAP]), 0.04);
  });

  test("leaves other counterparties as they were", async () => {
    const other = SWAP.with(7, "Birch").with(8, "B");
    const alone = await spill("XVA.CVA", EUR, [HEADER, other], MODEL, "150bp", "paths=4000; step=6M");
    const both = await cva([SWAP, other], "step=6M");
    expect(both.slice(-2).map(([name]) => name)).toEqual(["Alder", "Birch"]);
    expect(beside(both, "Birch")).toBe(beside(alone, "Birch"));
  });

  test("counts ten business days as two weeks", async () => {
    expect(await total([SWAP], "step=6M", "10BD")).toBe(await total([SWAP], "step=6M", 14));
  });
});

test("where two spreads give one upfront, both are named", async () => {
  const terms = [30, "100bp"];
  const upfront = await number("CDS.UPFRONT", -0.012, "3000bp", ...terms, "recovery=3.5%");
  expect(await refusal("CDS.QUOTEDSPREAD", -0.012, upfront, ...terms, "recovery=3.5%")).toMatch(
    /^#N\/A upfront: two spreads .* and 3000bp.*root=lower/,
  );
  expectClose(await number("CDS.QUOTEDSPREAD", -0.012, upfront, ...terms, "recovery=3.5%; root=upper"), 0.3, 1e-9);
  const lower = await number("CDS.QUOTEDSPREAD", -0.012, upfront, ...terms, "recovery=3.5%; root=lower");
  expect(lower).toBeLessThan(0.25);
  expectClose(await number("CDS.UPFRONT", -0.012, lower, ...terms, "recovery=3.5%"), upfront, 1e-12);
  expect(await refusal("CDS.QUOTEDSPREAD", -0.012, 0.98, ...terms, "recovery=3.5%")).toMatch(
    /too high.* to 97\.\d+% can be reached/,
  );
});

describe("a poor fit says so", () => {
  const status = async (name, ...args) => beside(await spill(name, ...args), "Status");
  const smile = (...vols) => [["Strike", "Vol"], ...vols.map((vol, i) => [0.01 * (i + 1), vol])];

  test("in SABR and Hull-White", async () => {
    expect(await status("SABR.CALIBRATE", 0.03, 2, smile(0.4, 0.3, 0.45, 0.22, 0.3))).toMatch(
      /^poor fit: RMSE is \d+% of the mean quote/,
    );
    expect(await status("SABR.CALIBRATE", 0.03, 2, smile(0.4, 0.32, 0.28, 0.27, 0.275))).toBe("converged");
    const vols = [
      ["Expiry", "Tenor", "Vol"],
      [1, 5, 0.004],
      [2, 5, 0.012],
      [3, 5, 0.004],
    ];
    expect(await status("HW1F.CALIBRATE", 0.03, vols)).toMatch(/^poor fit/);
  });

  test("in a curve that runs wild past its last quote", async () => {
    const curve = [
      ["Maturity", "Zero"],
      [0.25, 0.05],
      [0.5, 0.051],
      [1, 0.049],
      [2, 0.045],
      [3, 0.041],
      [5, 0.03],
    ];
    expect(await status("CURVE.FIT", curve)).toMatch(/^poor fit past the last quote: .*discount factors rise/);
  });
});

test("a seasoned tranche is a fresh one on the live names, with its strikes restated as the manual says", async () => {
  // Of 100 names, 4 have defaulted and recovered 40%. Names that are sure to default at once stand in for them.
  const pool = [
    ["Count", "Hazard"],
    [96, 0.01],
    [4, 10_000],
  ];
  const [loss, live] = [0.024, 0.96];
  const restated = [0.03, 0.07].map((strike) => (strike - loss) / live);
  const expected = await number("CDO.SPREAD", 0.03, pool, 5, 0.03, 0.07, 0.3);
  expectClose(await number("CDO.SPREAD", 0.03, pool.slice(0, 2), 5, ...restated, 0.3), expected, 1e-3);
});
