import { CallRecord, claim, declareTopic, noteLabel } from "../../src/cells/call-record";
import { toGrid } from "../../src/cells/cell";
import { at, BadInput } from "../../src/core/errors";
import { QuotedMarket } from "../../src/core/quoted-market/quoted-market";
import { runToEnd } from "../../src/core/task";
import { Engine } from "../../src/runtime/engine";
import { catalogue } from "../../src/worksheet/catalogue";
import { readMarket } from "../../src/worksheet/market/readers/market";
import { readOnce } from "../../src/worksheet/shared/by-content";

function inCall(action, observer?) {
  const record = new CallRecord(observer);
  // eslint-disable-next-line require-yield
  function* task() {
    record.argument = "table";
    const value = action();
    record.close();
    return value;
  }
  return runToEnd(record.drive(task()));
}
const inEuros = () =>
  declareTopic(
    "currency",
    () => "EUR",
    (cell) => cell === "EUR",
  );

describe("readOnce", () => {
  let reads;
  const counted = (read) => {
    reads = 0;
    return readOnce((...args) => (reads++, read(...args)));
  };

  test("reads equal cells once on each of their terms", () => {
    const read = counted((grid, scale) => grid[0][0] * scale);
    expect([read([[2]], 3), read([[2]], 4), read([[2]], 3), read([[5]], 3), read([[2]], 4)]).toEqual([6, 8, 6, 15, 8]);
    expect(reads).toBe(3);
  });

  test("remembers a refusal, but not a crash", () => {
    const read = counted(([[cell]]) => {
      throw cell ? new BadInput("will not do.") : new Error("broke");
    });
    for (const cell of [1, 1, 0, 0]) expect(() => read([[cell]])).toThrow(cell ? "will not do." : "broke");
    expect(reads).toBe(3);
  });

  test("holds each call to what the table says, and names the place of a contradiction", () => {
    const inner = counted(([[cell]]) => at("row 2", () => claim("currency", "Ccy", cell)));
    const read = readOnce((grid) => inner(grid));
    inCall(() => read([["USD"]]));
    expect(() => inCall(() => (read([["USD"]]), inEuros()))).toThrow(/^table, Ccy: "USD" is not EUR/);
    expect(reads).toBe(1);
    expect(() => inCall(() => (inEuros(), read([["USD"]])))).toThrow(/^row 2, Ccy: "USD" is not EUR/);
    expect(() => inCall(() => read([["USD"]]))).not.toThrow();
  });

  test("lets an audit hear of every label", () => {
    const read = counted(() => noteLabel("Desk", "ignored"));
    const label = jest.fn();
    inCall(() => read([[1]]));
    inCall(() => read([[1]]), { label });
    expect(label).toHaveBeenCalledWith("table", "Desk", "ignored", null);
  });
});

describe("formulas on one table of volatilities", () => {
  const engine = new Engine(catalogue);
  const call = async (name, ...args) => {
    const { spill, error } = await engine.call(name, args, undefined, { afresh: true }).outcome;
    return spill ?? error.message;
  };
  const curve = (zero, today = "2026-03-02") => [
    ["Valuation date", today],
    ["Convention", "EUR"],
    ["Maturity", "Zero"],
    ["30Y", zero],
  ];
  // Strikes beside the money make a smile depend on the curve.
  const cube = (...settings) => [
    ...settings,
    ["Expiry", "Tenor", "Strike", "Vol", "Desk"],
    ...["1Y", "5Y", "10Y"].flatMap((expiry) =>
      ["2Y", "10Y"].flatMap((tenor) => [0.01, "ATM", 0.06].map((strike, i) => [expiry, tenor, strike, 0.03 + i / 200])),
    ),
  ];

  test("are those of a fresh reading, whatever the curve, the conventions and the model", async () => {
    const results = [];
    for (const [name, on, options] of [
      ["SWAPTION.BACH", curve(0.02), ""],
      ["SWAPTION.BACH", curve(0.03), ""],
      ["SWAPTION.BACH", curve(0.03, "2027-07-15"), ""],
      ["SWAPTION.BACH", curve(0.03), "dayCount=ACT/360"],
      ["SWAPTION.BLACK", curve(0.03), ""],
      ["SWAPTION.BLACK", curve(0.03), "shift=1%"],
    ] as const) {
      const plain = cube().map((row) => row.slice(0, 4));
      const result = await call(name, on, "3Y", "5Y", "ATM+10bp", plain, options);
      expect(result).toEqual(await call(name, on, "3Y", "5Y", "ATM+10bp", plain, `${options}; strict=true`));
      expect(result).toEqual([[expect.any(Number)]]);
      results.push(result[0][0]);
    }
    expect(new Set(results).size).toBe(6);
  });

  test("are each checked against the table's settings and notes", async () => {
    const price = (on, options?) =>
      call("SWAPTION.BACH", on, "3Y", "5Y", "ATM", cube(["Valuation date", "2026-03-02"]), options);
    expect((await price(curve(0.02)))[0][0]).toBeGreaterThan(0);
    for (let i = 0; i < 2; i++)
      expect(await price(curve(0.02, "2026-03-03"))).toMatch(/^vol, Valuation date: .* is not the curve's valuation/);
    expect(await price(curve(0.02), "output=audit")).toContainEqual(["vol", "Expiry", "read", ""]);
    expect(await price(curve(0.02), "strict=true")).toMatch(/is not read, and strict=true/);
  });
});

describe("a market whose quotes tick", () => {
  const table = (level, fixing) => [
    ["Valuation date", "2026-03-02"],
    ["Name", "Type", "Start", "Tenor", "Quote", "Coupon"],
    ["SOFR", "fixing", "2026-03-02", "", fixing],
    ["SOFR", "ois", "0D", "1M", level],
    ["SOFR", "ois", "", "10Y", level + 0.004],
    ["ESTR", "ois", "", "10Y", level - 0.01],
    ["UST", "bond", "", "2031-02-15", 100 - 50 * level, 0.04],
    ["EURUSD", "spot", "", "", 1.1 + level],
    ["EURUSD", "xccy", "", "10Y", -level / 50],
  ];
  const build = (...args) => readMarket(toGrid(table(...args)));

  test("keeps its equations, and is just what it would be if built alone", () => {
    const [first, next] = [build(0.03, 0.031), build(0.04, 0.031)];
    expect(next.layout.system).toBe(first.layout.system);
    const alone = QuotedMarket.of({ ...next.layout.table, otherFixings: () => undefined });
    expect(alone.layout.system).not.toBe(first.layout.system);
    expect([next.quotes, next.solution.parameters]).toEqual([alone.quotes, alone.solution.parameters]);
    const underEuros = ({ names, solution }) => solution.curve(names.under(names.index("SOFR"), "EUR").discount);
    expect(underEuros(next).discount(7)).toBe(underEuros(alone).discount(7));
  });

  test("is laid out again for another fixing", () => {
    expect(build(0.03, 0.05).curve("SOFR").discount(0.05)).not.toBe(build(0.03, 0.031).curve("SOFR").discount(0.05));
  });
});

test("a table of equity or currency volatilities follows the spot, the dividends and the conventions", async () => {
  const engine = new Engine(catalogue);
  const price = async (name, ...args) => (await engine.call(name, args).outcome).spill[0][0];
  const smile = (...strikes) => [
    ["Expiry", ...strikes],
    ["1Y", 0.14, 0.1, 0.12],
    ["2Y", 0.15, 0.11, 0.12],
  ];
  for (const [spot, income, options] of [
    [1.1, 0.01, ""],
    [1.2, 0.01, ""],
    [1.2, 0.03, ""],
    [1.2, 0.03, "deltaType=forward"],
  ] as const) {
    const equity = ["EQUITY.OPTION", 0.03, income, spot, "18M", 1.25, smile(0.9, 1.1, 1.4)] as const;
    expect(await price(...equity)).toBe(await price(...equity, "strict=true"));
    const fx = ["FX.OPTION", 0.03, income, spot, "18M", 1.25, smile("25P", "ATM", "25C")] as const;
    expect(await price(...fx, options)).toBe(await price(...fx, `${options}; strict=true`));
  }
});

test("caps that share caplets are each worth what they are alone", async () => {
  const engine = new Engine(catalogue);
  const vols = [
    ["Expiry", "3M", "1Y"],
    ["1Y", 0.007, 0.008],
    ["10Y", 0.009, 0.006],
  ];
  const caps = [
    ["cap", 1, "5Y", 0.03, "6M", ""],
    ["floor", 1, "7Y", 0.02, "6M", ""],
    ["cap", 1, "5Y", 0.03, "3M", ""],
    ["cap", 1, "5Y", 0.03, "6M", "1%"],
  ];
  const value = async (rows) => {
    const trades = [["Type", "Notional", "Tenor", "Strike", "Frequency", "Credit spread"], ...rows];
    const { spill } = await engine.call("PORTFOLIO.PV", [0.03, trades, vols]).outcome;
    return spill.flat().find((cell) => typeof cell === "number");
  };
  const alone = await Promise.all(caps.map((cap) => value([cap])));
  expect(await value(caps)).toBeCloseTo(
    alone.reduce((sum, one) => sum + one),
    14,
  );
});
