import reference from "../reference/markets.json";
import { down, expectClose, number, numbers, refusal } from "../support/sheet";

const MARKET = [0.028, -0.003, 1.18];

test.each(reference.fx)(
  "strikes and $deltaType deltas are QuantLib's for $inputs",
  async ({ inputs, vol, deltaType, deltas, strikes, neutral }) => {
    const found = await numbers("FX.STRIKE", ...inputs, down(...deltas, "ATM"), vol, `deltaType=${deltaType}`);
    expectClose(found, [...strikes, neutral], 1e-8);
    const deltaAt = (strike, type) =>
      number("FX.OPTION", ...inputs, strike, vol, `${type}; deltaType=${deltaType}; output=delta`);
    for (const [i, delta] of deltas.entries())
      expectClose(await deltaAt(found[i], delta > 0 ? "call" : "put"), delta, 1e-12);
    expectClose(await deltaAt("ATM", "call"), -(await deltaAt("ATM", "put")), 1e-12);
  },
);

test.each([
  ["spot", 1.288994294479, 1.156694743972],
  ["forward", 1.288751111089, 1.15691300873],
  ["spot-pa", 1.285096414555, 1.15326710551],
  ["forward-pa", 1.28484447195, 1.153476869308],
])("the 25-delta strikes in %s terms are the published ones", async (type, call, put) => {
  expectClose(
    await numbers("FX.STRIKE", ...MARKET, 1, down("25C", "P25"), 0.08, `deltaType=${type}`),
    [call, put],
    1e-12,
  );
});

test("ATM may be the forward or the spot", async () => {
  const atm = (kind) => number("FX.STRIKE", ...MARKET, 1, "ATM", 0.08, `atm=${kind}`);
  expectClose([await atm("forward"), await atm("spot")], [1.18 * Math.exp(0.031), 1.18], 1e-15);
  expectClose(await number("FX.STRIKE", 0, 0, 1.21, 0.5, "ATM", 0.1), 1.213, 0, 5e-5);
});

test("a delta that no strike has is refused with the largest, which one has", async () => {
  const message = await refusal("FX.STRIKE", ...MARKET, 4, 0.6, 0.3, "forward-pa");
  const largest = Number(/^#N\/A delta.*never passes ([\d.]+\d)/.exec(message)![1]);
  const scan = await numbers(
    "FX.OPTION",
    ...MARKET,
    4,
    down(...Array.from({ length: 2000 }, (_, i) => 0.2 + i / 1000)),
    0.3,
    "forward-pa; output=delta",
  );
  expectClose(largest, Math.max(...scan), 1e-5);
  expect(await refusal("FX.STRIKE", 0.01, 0.1, 1.18, 5, 0.7, 0.1)).toMatch(/never passes 0.606531/);
  expect(await refusal("FX.STRIKE", ...MARKET, 1, 25, 0.1)).toMatch(/Did you mean 25%/);
  expect(await refusal("FX.STRIKE", ...MARKET, 1, 0.25, 4.5)).toMatch(/vol: .*Did you mean 4.5%/);
  expect(await refusal("FX.STRIKE", ...MARKET, 0, 0.25, 0.1)).toMatch(/no time or no volatility/);
});

test("a premium converts as in the textbook example, and each form gives its volatility back", async () => {
  const vol = await number("FX.IMPLIEDVOL", 0.02, 0.03, 1.39, 1, 1.35, 0.1024);
  const quotations = { pips: 1024, "% foreign": 0.073669, "domestic-share": 0.075852, "foreign-per-domestic": 0.05457 };
  for (const [premium, expected] of Object.entries(quotations)) {
    const price = await number("FX.OPTION", 0.02, 0.03, 1.39, 1, 1.35, vol, `premium=${premium}`);
    expectClose(price, expected, 0, 5e-7);
    expectClose(await number("FX.IMPLIEDVOL", 0.02, 0.03, 1.39, 1, 1.35, price, `premium=${premium}`), vol, 1e-12);
  }
  expect(await refusal("FX.OPTION", ...MARKET, 1, 1.2, 0.1, "pips; notional=1e6")).toMatch(/notional: means nothing/);
});

test("a call on one currency is a put on the other", async () => {
  const call = await number("FX.OPTION", 0.04, 0.01, 1.25, 3, 1.3, 0.1, "premium=foreign-per-domestic");
  expectClose(await number("FX.OPTION", 0.01, 0.04, 1 / 1.25, 3, 1 / 1.3, 0.1, "put"), call, 1e-13);
});

test.each([
  ["EURUSD", 1, "spot", "pips"],
  ["GBP/USD", 2, "forward", "pips"],
  ["USD-JPY", 1, "spot-pa", "foreign-share"],
  ["EURGBP", 0.5, "spot-pa", "pips"],
  ["AUDJPY", 3, "forward-pa", "foreign-share"],
  ["EURCHF", 1, "spot-pa", "foreign-share"],
  ["USDBRL", 0.5, "forward-pa", "foreign-share"],
])("%s at %d years has its market's conventions", async (pair, expiry, deltaType, premium) => {
  const price = (options) => number("FX.OPTION", ...MARKET, expiry, "25D", 0.1, options);
  expect(await price(`${pair}; premium=market`)).toBe(await price(`deltaType=${deltaType}; premium=${premium}`));
  expect(await price(`${pair}; deltaType=spot`)).toBe(await price("deltaType=spot"));
});

test("a smile by delta prices each quoted delta at its own volatility, and others consistently", async () => {
  const smile = [
    ["Expiry", "10P", "25P", "ATM", "25C", "10C"],
    ["6M", 0.098, 0.088, 0.08, 0.078, 0.081],
    ["2Y", 0.11, 0.097, 0.086, 0.084, 0.089],
  ];
  const figures = (expiry, strikes, output) =>
    numbers("FX.OPTION", ...MARKET, expiry, strikes, smile, `pair=USDJPY; output=${output}`);
  expectClose(await figures("2Y", [smile[0].slice(1)], "vol"), smile[2].slice(1) as number[], 1e-10);
  expectClose(await figures("1Y", down("15C", "40D"), "delta"), [0.15, 0.4], 1e-10);
  expect(
    await refusal("FX.OPTION", ...MARKET, 1, 1.2, smile.with(0, ["Expiry", "10D", "25D", "ATM", "25C", "10C"])),
  ).toMatch(/delta with its side/);
  expect(
    await refusal("FX.OPTION", ...MARKET, 1, 1.2, smile.with(0, ["Expiry", "10RR", "25RR", "ATM", "25BF", "10BF"])),
  ).toMatch(/^#VALUE! vol/);
});

test("on dated curves the forward runs from spot to delivery, and the price is discounted from delivery", async () => {
  const curve = (rate, date = "2025-01-09") => [
    ["Valuation date", date],
    ["Maturity", "Zero"],
    ["1Y", rate],
  ];
  // Thursday's spot is Monday the 13th. The option expires on Monday 10 March, and delivers on the 12th.
  const value = (type) =>
    number("FX.OPTION", curve(0.05), curve(0.02), 1.1, "2025-03-10", 1.05, 0.1, `${type}; spotLag=2`);
  expectClose(
    (await value("call")) - (await value("put")),
    Math.exp((-0.05 * 62) / 365) * (1.1 * Math.exp((0.03 * 58) / 365) - 1.05),
    1e-12,
  );
  expect(await refusal("FX.OPTION", curve(0.05), curve(0.02, "2025-01-10"), 1.1, 1, 1, 0.1)).toMatch(
    /foreignCurve: is dated 2025-01-10/,
  );
});

test("each rho is the price's slope in its curve", async () => {
  const price = (domestic, foreign, output = "price") =>
    number("FX.OPTION", domestic, foreign, 1.18, 2, 1.2, 0.1, `pips; output=${output}`);
  expectClose(await price(0.03, 0.01, "rho"), (await price(0.03005, 0.01)) - (await price(0.02995, 0.01)), 1e-6);
  expectClose(await price(0.03, 0.01, "foreignRho"), (await price(0.03, 0.01005)) - (await price(0.03, 0.00995)), 1e-6);
});
