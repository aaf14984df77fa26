import { catalogue } from "../../src/worksheet/catalogue";
import { toGrid } from "../../src/cells/cell";
import { CURVE, DUAL } from "../support/gaussian";
import { beside, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";
import { agreement, book, CIR, CIRPP, columns, expectWithinNoise, hazard, HW1F, HW2F, LMM } from "../support/xva";

const cva = (...args) => columns("XVA.CVA", ...args);
const total = async (...args) => beside(await spill("XVA.CVA", ...args), "Total") as number;
const sum = (values) => values.reduce((all, value) => all + value, 0);
const swap = (side, notional = 1) => book(["swap", side, notional, 0, 5, 0.026]);
const STILL = [[0, 0]];
const SET = book(
  ["swap", "payer", 100, 0, 5, 0.02, "Alder", "A"],
  ["swap", "receiver", 60, "1M", 4, 0.025, "Alder", "A"],
  ["floor", "", 50, 0, 3, 0.02, "Alder", "A"],
  ["swaption", "payer", 30, "1Y", 2, 0.02, "Birch"],
);

test.each(Object.entries({ HW2F, CIRPP, LMM }))(
  "CVA and DVA are sums over the profile of the same seed: %s",
  async (_, params) => {
    const options = "step=4M; paths=1500; seed=7";
    // With a margin period CVA has more dates than the profile.
    const terms = agreement("A", 0.5, 1, 0.1, 0);
    const profile = await columns("XVA.EXPOSURE", DUAL, SET, params, `${options}; output=all`, terms);
    const times = profile("Time");
    const over = (label, rate, start, other = 0) =>
      0.6 *
      sum(
        times.slice(1).map((time, k) => {
          const exposure = start * profile(label)[k] + (1 - start) * profile(label)[k + 1];
          const alive = (Math.exp(-other * times[k]) + Math.exp(-other * time)) / 2;
          return exposure * (Math.exp(-rate * times[k]) - Math.exp(-rate * time)) * alive;
        }),
      );
    for (const [rule, start] of Object.entries({ end: 0, trapezoid: 0.5 })) {
      const table = await spill(
        "XVA.CVA",
        DUAL,
        SET,
        params,
        hazard(0.03),
        `${options}; rule=${rule}`,
        terms,
        hazard(0.01),
      );
      const bilateral = over("Discounted EE", 0.03, start, 0.01) - over("Discounted ENE", 0.01, start, 0.03);
      expectClose(
        ["Total", "Total DVA", "Total bilateral CVA"].map((label) => beside(table, label) as number),
        [over("Discounted EE", 0.03, start), over("Discounted ENE", 0.01, start), bilateral],
        1e-10,
      );
      expectClose(sum(under(table, "CVA")), beside(table, "Total") as number, 1e-12);
    }
  },
);

test("a swap's CVA is a sum of swaptions, and its standard error is the spread between seeds", async () => {
  const swaptions = await Promise.all([1, 2, 3, 4].map((k) => number("HW1F.SWAPTION", CURVE, HW1F, k, 5 - k, 0.026)));
  const exact = 0.6 * sum(swaptions.map((price, k) => price * (Math.exp(-0.02 * k) - Math.exp(-0.02 * (k + 1)))));
  const misses = [];
  for (let seed = 0; seed < 40; seed++) {
    const column = await cva(CURVE, swap("payer"), HW1F, hazard(0.02), `step=1Y; paths=1500; seed=${seed}`);
    misses.push((column("CVA")[0] - exact) / column("Std error")[0]);
  }
  expect(Math.abs(sum(misses) / Math.sqrt(40))).toBeLessThan(3);
  expectClose(Math.sqrt(sum(misses.map((miss) => miss * miss)) / 40), 1, 0.3);
});

test("each counterparty takes its own row of a pool", async () => {
  const options = "step=6M; paths=500";
  const pool = [
    ["Counterparty", "Recovery", "Spread"],
    ["Cedar", 0.3, "50bp"],
    ["birch", 0.25, "300bp"],
    ["Alder", 0.4, "100bp"],
  ];
  const column = await cva(CURVE, SET, HW1F, pool, options);
  expect(column("Counterparty")).toEqual(["Alder", "Birch"]);
  const [alder] = (await cva(CURVE, SET, HW1F, "100bp", options))("CVA");
  const [, birch] = (await cva(CURVE, SET, HW1F, "300bp", `${options}; recovery=25%`))("CVA");
  expectClose(column("CVA"), [alder, birch], 1e-12);
  expectClose(
    (
      await cva(
        CURVE,
        SET,
        HW1F,
        [
          ["Alder", 0.01],
          ["Birch", 0.03],
        ],
        options,
      )
    )("CVA")[0],
    alder,
    1e-12,
  );
});

test.each([null, agreement("A", 0.5, 1, 0.1, 14)])(
  "marginal CVAs add up, and an incremental one is the change from its trade",
  async (terms) => {
    // Annual dates need no fixings, and the second trade pays only when the first does. So a book without it has the very same paths.
    const trades = SET.map((row) => row.map((cell) => (cell === "1M" ? 0 : cell)));
    const options = "step=1Y; horizon=6; paths=2500; trapezoid; floatFrequency=1Y";
    const of = (rows, agreements = terms) => total(CURVE, [trades[0], ...rows], HW1F, "200bp", options, agreements);
    const column = await cva(CURVE, trades, HW1F, "200bp", `${options}; output=trades`, terms);
    const whole = await of(trades.slice(1));
    expectClose(sum(column("Marginal CVA")), whole, 1e-9);
    expectClose(column("Incremental CVA")[1], whole - (await of(trades.slice(1).toSpliced(1, 1))), 1e-7);
    // Alone and with no agreement, a trade has no dates for the spikes after its payments.

    if (terms) return;
    expectClose(column("Stand-alone CVA")[1], await of([trades[2]]), 1e-9);
    expect(column("Marginal CVA")[1]).toBeLessThan(0);
    const scaled = (factor) => of(trades.slice(1).with(1, trades[2].with(3, 60 * factor)));
    expectClose(column("Marginal CVA")[1], ((await scaled(1 + 1e-7)) - (await scaled(1 - 1e-7))) / 2e-7, 1e-4);
  },
);

test.each(Object.entries({ HW1F, CIRPP, LMM }))(
  "sensitivities are the changes from moved inputs: %s",
  async (_, params) => {
    const at = (rate, spread, more = "") => cva(rate, swap("payer"), params, spread, `step=6M; paths=1000; ${more}`);
    const [column, wider, up, down] = [
      await at(0.03, 0.02, "sensitivities"),
      await at(0.03, 0.0201),
      await at(0.0301, 0.02),
      await at(0.0299, 0.02),
    ];
    expectClose(column("Spread delta"), wider("CVA")[0] - column("CVA")[0], 1e-7);
    expectClose(column("Rate delta"), (up("CVA")[0] - down("CVA")[0]) / 2, 1e-7);
    expect(column("Rate delta error")[0]).toBeLessThan(0.05 * column("Rate delta")[0]);
  },
);

test("a model that makes its own curve has a rate delta too", async () => {
  const [own, fitted] = await Promise.all(
    [CIR, [["Model", "CIR++"], ["x0", 0.02], ...CIR.slice(2)]].map(async (params) => {
      const times = Array.from({ length: 20 }, (_, i) => [(i + 1) / 4]);
      const bonds = await numbers("SHORTRATE.ZC", 0.02, CIR, times);
      const curve = [["Maturity", "Discount"], ...times.map(([time], i) => [time, bonds[i]])];
      return (await cva(curve, swap("payer"), params, hazard(0.02), "step=1Y; paths=500; sensitivities"))("Rate delta");
    }),
  );
  expectClose(own, fitted, 1e-6);
});

describe("Hull and White's wrong-way risk", () => {
  const at = (b, trades = swap("payer"), params = HW1F) =>
    total(CURVE, trades, params, hazard(0.03), `step=6M; paths=4000; wrongWay=${b}`);

  test("b = 0 is the plain CVA, and CVA rises with b", async () => {
    const plain = await total(CURVE, swap("payer"), HW1F, hazard(0.03), "step=6M; paths=4000");
    expect(await at(0)).toBe(plain);
    expectClose(await at(1e-9), plain, 1e-8);
    expect(await at(-10)).toBeLessThan(0.8 * plain);
    expect(await at(10)).toBeGreaterThan(1.2 * plain);
    expectClose(await at(1e-5, swap("payer", 1e6)), 1e6 * (await at(10)), 1e-9);
  });

  test("over one step it is an integral over the rate", async () => {
    // Without reversion, and at a rate of 0, E[discount | x] is exp(−x/2 − σ²/8) at one year.
    const [b, sigma] = [8, 0.02];
    const zs = Array.from({ length: 401 }, (_, i) => (i - 200) / 25);
    const mean = (f) => sum(zs.map((z) => f(z) * Math.exp((-z * z) / 2))) / 25 / Math.sqrt(2 * Math.PI);
    const bond = (z) => Math.exp(-9 * sigma * z - 45 * sigma * sigma);
    const lost = (a, z) => -Math.expm1(-Math.exp(a + b * bond(z)));
    let [low, high] = [-50, 10];
    while (high - low > 1e-10)
      if (mean((z) => lost((low + high) / 2, z)) < -Math.expm1(-0.2)) low = (low + high) / 2;
      else high = (low + high) / 2;
    const expected = 0.6 * mean((z) => lost(low, z) * bond(z) * Math.exp((-sigma * z) / 2 - sigma ** 2 / 8));
    const options = `step=1Y; horizon=1; paths=50000; wrongWay=${b}`;
    const actual = await total("0%", book(["zc", "", 1, 0, 10]), [[0, sigma]], hazard(0.2), options);
    expectClose(actual, expected, 0.004);
    expect(actual).toBeGreaterThan(1.1 * 0.6 * -Math.expm1(-0.2));
  });
});

describe("Xiao's backward valuation", () => {
  const BOND = book(["bond", "", 100, 0, 5, 0.04]);
  const kept = 1 - 0.6 * -Math.expm1(-0.05);
  const ofBond = sum([1, 2, 3, 4, 5].map((k) => Math.exp(-0.03 * k) * (k < 5 ? 4 : 104) * (1 - kept ** k)));

  test("positive flows lose Σ D·X·(1 − Π(1 − q(1 − R)))", async () => {
    expectClose(await total(0.03, BOND, STILL, hazard(0.05), "xiao; step=1Y; paths=2"), ofBond, 1e-12);
    // Payment dates are added to the steps.
    expectClose(await total(0.03, BOND, STILL, hazard(0.05), "xiao; step=10Y; paths=2"), ofBond, 1e-12);
    for (const params of [HW2F, CIRPP]) {
      const column = await cva(0.03, BOND, params, hazard(0.05), "xiao; step=1Y; paths=4000");
      expectWithinNoise(column("CVA")[0], ofBond, column("Std error")[0], 0.002);
    }
  });

  test("what we owe loses nothing, and it is the risky value's sign that counts", async () => {
    expect(
      await total(0.03, book(["bond", "", -100, 0, 5, 0.04]), HW1F, hazard(0.05), "xiao; step=1Y; paths=100"),
    ).toBe(0);
    // The later 100 is worth less than 98 once it is risky, so the first year loses nothing.
    const trades = book(["zc", "", -98, 0, 1], ["zc", "", 100, 0, 2]);
    expectClose(
      await total("0%", trades, STILL, hazard(0.05), "xiao; step=1Y; paths=2; full"),
      100 * (1 - kept),
      1e-12,
    );
  });

  test("at a small hazard rate a swap's is the sum of options on the flows from each payment on", async () => {
    const options = "step=1Y; floatFrequency=1Y; paths=20000";
    const column = await cva(CURVE, book(["swap", "payer", 1, 1, 1, 0.025]), HW1F, hazard(1e-4), `xiao; ${options}`);
    const caplet = await number("HW1F.SWAPTION", CURVE, HW1F, 1, 1, 0.025);
    expectWithinNoise(column("CVA")[0], 0.6 * 2e-4 * caplet, column("Std error")[0]);
  });

  test("a hazard rate that rises with rates costs a payer, and spares a receiver", async () => {
    const at = (side, rho) =>
      total(CURVE, swap(side), HW1F, hazard(0.03), `xiao; step=6M; paths=3000; hazardVol=50%; correlation=${rho}`);
    expectClose(
      await at("payer", 0),
      await total(CURVE, swap("payer"), HW1F, hazard(0.03), "xiao; step=6M; paths=3000"),
      0.06,
    );
    expect(await at("payer", 0.8)).toBeGreaterThan(1.3 * (await at("payer", 0)));
    expect(await at("receiver", 0.8)).toBeLessThan(0.7 * (await at("receiver", 0)));
  });
});

test("groups of counterparties and runs of paths add up, in any number of workers", async () => {
  const trades = book(
    ...Array.from({ length: 130 }, (_, i) => ["swap", "payer", 1 + (i % 2), 0, 2, 0.02, `Name ${i}`]),
  );
  const args = [CURVE, trades, HW1F, "100bp", "step=1Y; paths=8192"];
  const table = await spill("XVA.CVA", ...args);
  const one = await cva(CURVE, trades.slice(0, 2), ...args.slice(2));
  expectClose(
    under(table, "CVA"),
    trades.slice(1).map((row) => (row[3] as number) * one("CVA")[0]),
    1e-12,
  );
  expectClose(beside(table, "Total std error") as number, 195 * one("Std error")[0], 1e-9);
  expect((await outcomeInWorkers(2, "XVA.CVA", ...args)).spill).toEqual(table);
}, 60_000);

test.each(["", "xiao", "output=trades", "sensitivities", "wrongWay=0.1"])(
  "progress rises in small steps: %s",
  (options) => {
    const args = [CURVE, SET, HW1F, "100bp", `step=3M; paths=1100; ${options}`];
    const fractions = [...catalogue.find(({ name }) => name === "XVA.CVA")!.run(args.map(toGrid))].flatMap(
      (news) => news?.fraction ?? [],
    );
    const rises = fractions.slice(1).map((fraction, i) => fraction - fractions[i]);
    expect([Math.min(...rises) > -1e-12, Math.max(...rises) < 0.1, fractions.at(-1)]).toEqual([true, true, 1]);
  },
);

test.each([
  [
    [
      ["Name", "Spread"],
      ["Alder", 0.01],
    ],
    "",
    /credit: has no row for the counterparty "Birch"/,
  ],
  [
    [
      ["Name", "Spread"],
      ["Alder", 0.01],
      ["ALDER", 0.02],
    ],
    "",
    /credit: has "ALDER" twice/,
  ],
  [120, "", /credit: 120 is too large for a spread/],
  [0.01, "wrongWay=50", /options, wrongWay: 50 is per unit of value/],
  [0.01, "hazardVol=50%", /options, hazardVol: belongs to method=xiao/],
  [0.01, "xiao; correlation=0.5", /options, correlation: needs a hazard rate that moves/],
  [0.01, "xiao; wrongWay=1", /options, wrongWay: cannot go with method=xiao/],
  [0.01, "output=trades; wrongWay=1", /options, wrongWay: cannot be shared out/],
  [0.01, "step=10Y", /options, step: leaves no exposure date/],
])("refusal %#", async (credit, options, message) => {
  expect(await refusal("XVA.CVA", CURVE, SET, HW1F, credit, `paths=100; ${options}`)).toMatch(message);
});
