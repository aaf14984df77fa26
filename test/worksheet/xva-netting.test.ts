import { DATED } from "../support/gaussian";
import { expectClose, onEveryPlatform } from "../support/sheet";
import { agreement, book, columns, expectWithinNoise, HW2F } from "../support/xva";

const exposure = (curve, trades, params, options, agreements?) =>
  columns("XVA.EXPOSURE", curve, trades, params, options, agreements);

describe("netting and collateral", () => {
  const PAYER = ["swap", "payer", 100, 0, 5, 0.026];
  const RECEIVER = ["swap", "receiver", 60, "1M", 4, 0.025];
  const OPTIONS = "step=5M; paths=2000; horizon=4";
  const ee = async (trades, options = "", agreements?) =>
    (await exposure(DATED, trades, HW2F, `${OPTIONS}; ${options}`, agreements))("EE");
  const IN_A = book([...PAYER, "Alder", "A"]);

  test("trades net within one counterparty's set, and nowhere else", async () => {
    const [payer, receiver] = [await ee(book(PAYER)), await ee(book(RECEIVER))];
    const pair = (first, second) => book([...PAYER, ...first], [...RECEIVER, ...second]);
    const netted = await ee(pair(["Alder", "A"], ["ALDER", "a"]));
    const gross = await ee(pair(["Alder", "A"], ["Alder", "B"]));
    // The states at the dates are the same in any book. Only the fixings in between are drawn anew, which
    // leaves a tenth of the 3% noise of other paths.
    expectClose(
      gross,
      payer.map((one, k) => one + receiver[k]),
      0.01,
    );
    expect(netted[4]).toBeLessThan(0.45 * gross[4]);
    expectClose(await ee(pair(["Alder", "A"], ["Birch", "A"])), gross, 1e-9);
    expectClose(await ee(pair(["Alder"], ["Alder"])), gross, 1e-9);
    expectClose(await ee(pair(["Alder", "A"], ["Alder", "A"]), "netting=none"), gross, 1e-9);
    expectClose(await ee(pair(["Alder", "A"], ["Alder", "B"]), "netting=full"), netted, 1e-9);
    expectClose(await ee(pair(["Alder", "A"], ["Birch", "B"]), "counterparty=birch"), receiver, 1e-9);
    expectClose(await ee(pair(["Alder", "A"], ["Alder", "B"]), "nettingSet=A"), payer, 1e-9);
  });

  test("with no margin period, exposure stops at the threshold plus the minimum transfer, on either side", async () => {
    const column = (terms) => exposure(DATED, IN_A, HW2F, `${OPTIONS}; quantile=100%`, agreement("A", ...terms));
    const [oneWay, twoWay, none] = [
      await column([0.5, "none", 0.1, 0]),
      await column([0, 0, 0, 0]),
      await column(["none", "none", 0, 0]),
    ];
    expectClose(oneWay("PFE").slice(1), new Array(9).fill(0.6), 1e-12);
    expect(oneWay("ENE")).toEqual(none("ENE"));
    expect(Math.max(...twoWay("PFE"), ...twoWay("ENE"))).toBe(0);
    expect(none("EE")).toEqual(await ee(IN_A));
  });

  test("over a margin period, a fully collateralised bond is exposed to its move", async () => {
    const trades = book(["zc", "", 1, 0, 5, "", "Alder", "A"]);
    const column = await exposure("0%", trades, [[0, 0.005]], "step=1Y; paths=20000", agreement("A", 0, 0, 0, 14));
    // The move is nearly normal, with the deviation σ(T − t)√s.
    const expected = (0.005 * (3 + 7 / 365) * Math.sqrt(14 / 365)) / Math.sqrt(2 * Math.PI);
    expectWithinNoise(column("EE")[2], expected, column("Std error")[2]);
  });

  test("posting collateral can raise exposure, even after the last payment", async () => {
    const sold = book(["zc", "", -1, 0, 2, "", "Alder", "A"]);
    const column = await exposure(0.02, sold, [[0, 0]], "step=1Y; paths=2", agreement("A", 0, 0, 0, "2W"));
    expectClose(column("EE"), [0, 0, Math.exp((-0.02 * 14) / 365), 0], 1e-12);
  });

  test("a margin period that is longer than the step looks back over several dates", async () => {
    const trades = book(["zc", "", 1, 0, 3, "", "Alder", "A"]);
    const column = await exposure(
      0.05,
      trades,
      [[0, 0]],
      "step=1M; horizon=6M; paths=2",
      agreement("A", 0, "none", 0, 73),
    );
    const bond = (time) => Math.exp(-0.05 * (3 - Math.max(time, 0)));
    expectClose(
      column("EE"),
      column("Time").map((time) => bond(time) - bond(time - 0.2)),
      1e-10,
    );
  });

  test("output=netting shows the three profiles", async () => {
    const trades = book([...PAYER, "Alder", "A"], [...RECEIVER, "Alder", "A"]);
    const terms = agreement("A", 0.2, 0.2, 0, 14);
    const column = await exposure(DATED, trades, HW2F, `${OPTIONS}; output=netting`, terms);
    expect(column("Gross EE")).toEqual(await ee(trades, "netting=none"));
    expect(column("Netted EE")).toEqual(await ee(trades));
    expect(column("Collateralised EE")).toEqual(await ee(trades, "", terms));
  });

  test("blanks mean the same on every platform", async () => {
    const expected = await ee(IN_A, "", agreement("A", 0.5, "none", 0, 0));
    for (const terms of onEveryPlatform(agreement("A", 0.5, "none", "", "")))
      expect(await ee(IN_A, "", terms)).toEqual(expected);
    for (const [[blank]] of onEveryPlatform([[""]])) expect(await ee(IN_A, "", blank)).toEqual(await ee(IN_A));
  });
});
