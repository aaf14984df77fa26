// Every type of trade, new and seasoned, on each kind of rate, with and without dates, by every route to its value.
import { TRADE_KINDS } from "../../src/core/products/resolve";
import { beside, expectClose, number, spill, under } from "../support/sheet";
import { HW1F } from "../support/xva";

const [VOL, RATE, STRIKE, FIXING] = [0.008, 0.03, 0.031, 0.042];
/** On paths, options read the normal distribution from a table. */
const TABULATED = 2e-10;
const TODAY = "2026-03-16";

/** Illustrative. Scenarios have one curve, which is flat here. */
const CURVES = {
  flat: [
    ["Maturity", "Zero"],
    [1, RATE],
    [30, RATE],
  ],
  "two sloping": [
    ["Maturity", "Zero", "Projection"],
    [1, 0.021, 0.024],
    [5, 0.028, 0.0305],
    [30, 0.035, 0.036],
  ],
};
const SCENARIOS = [
  ["Lags", 0],
  ["Steps a year", 12],
  ["Term", "Index"],
  ["Transform", "logdifference"],
  ["Last", 100],
  ["Constant", 0],
  ["Covariance: Index", 0.001],
];
const HISTORY = [
  ["1Y", "10Y"],
  [0.02, 0.03],
  [0.021, 0.0305],
  [0.0205, 0.0301],
];

const CASES = [true, false].flatMap((isDated) =>
  ["term", "overnight"].flatMap((index) =>
    Object.keys(CURVES).flatMap((shape) => [true, false].map((isSeasoned) => ({ isDated, index, shape, isSeasoned }))),
  ),
);

describe.each(CASES)(
  "dated: $isDated, $index rate, $shape curve, seasoned: $isSeasoned",
  ({ isDated, index, shape, isSeasoned }) => {
    const convention = index === "term" ? "EUR" : "SOFR";
    const curve = [...(isDated ? [["Valuation date", TODAY]] : []), ["Convention", convention], ...CURVES[shape]];
    const Start = !isSeasoned ? "1Y" : isDated ? "2025-01-15" : -1.2;
    // An option's Start is its expiry, which is the spot lag before its swap starts.
    const expiry = isSeasoned && isDated ? "2025-01-13" : Start;
    const past = isSeasoned ? { Fixing: FIXING } : {};
    const fixing = isSeasoned ? `fixing=${FIXING}` : "";
    const rated = { Start, Tenor: "5Y", Strike: STRIKE };
    const tableOf = (trade) => [
      ["Notional", ...Object.keys(trade)],
      [1, ...Object.values(trade)],
    ];

    const inBook = async (trade) => beside(await spill("PORTFOLIO.PV", curve, tableOf(trade), VOL), "Total") as number;
    const unshocked = async (trade) =>
      beside(
        await spill("RISK.HISTORICAL", curve, tableOf(trade), VOL, HISTORY, "horizon=1; confidence=50%"),
        "Value",
      ) as number;
    const onPaths = async (trade) =>
      under(
        await spill("XVA.EXPOSURE", curve, tableOf(trade), HW1F, "paths=100; step=1D; horizon=1D; output=all"),
        "Expected value",
      )[0];
    async function onScenario(trade) {
      const model = [...(isDated ? [["Last date", TODAY]] : []), ...SCENARIOS];
      const isOption = /cap|floor|swaption|straddle/.test(trade.Type);
      const table = tableOf(isOption ? { ...trade, Vol: VOL } : trade);
      return beside(
        await spill("ESG.PRICE", model, table, 1, `rate=${RATE}; paths=2; convention=${convention}`),
        "Total today",
      ) as number;
    }

    const swap = (options = "", strike = STRIKE) =>
      number("SWAP.PV", curve, Start, "5Y", strike, `${fixing}; ${options}`);
    const lastPayment = async () =>
      under(await spill("SWAP.CASHFLOWS", curve, Start, "5Y", 0, fixing), "Payment").at(-1);
    const option = (name, params, side) => number(name, curve, ...params("1Y", "5Y", STRIKE), side);
    const [onVol, inModel] = [(...terms) => [...terms, VOL], (...terms) => [HW1F, ...terms]];
    const capAlone = (type) => ({
      trade: isSeasoned ? { ...rated, ...past } : { Tenor: "5Y", Strike: STRIKE },
      onMarket: !isSeasoned && (() => number("CAP.BACH", curve, "5Y", STRIKE, VOL, type)),
      inModel: !isSeasoned && (() => number("HW1F.CAP", curve, HW1F, "5Y", STRIKE, type)),
    });

    /** Each type's row, and its own functions where they take those terms. An option that has expired is no trade. */
    const TRADES = {
      swap: { trade: { ...rated, ...past, Side: "payer", Spread: 0.002 }, linear: () => swap("spread=20bp") },
      // Without dates there is no spot lag, and so no FRA that has fixed and is yet to settle.
      fra: (isDated || !isSeasoned) && {
        trade: { Side: "payer", Start: isSeasoned ? 0 : "1Y", Tenor: "6M", Strike: STRIKE, ...past },
        linear: () => number("FRA.PV", curve, isSeasoned ? 0 : "1Y", "6M", STRIKE, fixing),
      },
      cap: capAlone("cap"),
      floor: capAlone("floor"),
      swaption: !isSeasoned && {
        trade: { ...rated, Side: "receiver" },
        onMarket: () => option("SWAPTION.BACH", onVol, "receiver"),
        inModel: () => option("HW1F.SWAPTION", inModel, "receiver"),
      },
      straddle: !isSeasoned && {
        trade: rated,
        onMarket: async () =>
          (await option("SWAPTION.BACH", onVol, "payer")) + (await option("SWAPTION.BACH", onVol, "receiver")),
        inModel: async () =>
          (await option("HW1F.SWAPTION", inModel, "payer")) + (await option("HW1F.SWAPTION", inModel, "receiver")),
      },
      bermudan: {
        trade: { ...rated, Side: "payer" },
        needsModel: true,
        onMarket: !isSeasoned && (async () => number("HW1F.BERMUDAN", curve, await coterminal(), "1Y", "5Y", STRIKE)),
        inModel: !isSeasoned && (() => option("HW1F.BERMUDAN", inModel, "payer")),
      },
      cancellable: {
        trade: { ...rated, ...past, Side: "payer" },
        needsModel: true,
        inModel: !isSeasoned && (() => option("HW1F.CANCELLABLE", inModel, "payer")),
      },
      bond: {
        trade: { Start: isSeasoned ? Start : "", Tenor: "5Y", Strike: 0.04 },
        async linear() {
          const issue = isSeasoned ? `issue=${Start}; ${isDated ? "settlement=0D" : ""}` : "";
          const dirty = await number("BOND.PRICE", curve, "5Y", 0.04, `output=dirty; ${issue}`);
          return dirty * (isDated && !isSeasoned ? await number("CURVE.DF", curve, "2026-03-18") : 1);
        },
      },
      zc: {
        trade: { Start: isSeasoned ? Start : "", Maturity: isDated ? "2031-03-17" : 5 },
        linear: () => number("CURVE.DF", curve, isDated ? "2031-03-17" : 5),
      },
      digital: { trade: { ...rated, ...past, Side: "put" }, needsModel: true },
      frn: {
        trade: { Start, Tenor: "5Y", ...past, Spread: 0.002 },
        linear: async () => (await swap("spread=20bp", 0)) + (await number("CURVE.DF", curve, await lastPayment())),
      },
      note: {
        trade: { Start, Tenor: "5Y", ...past, Coupon: STRIKE, Funding: "RATE" },
        needsModel: true,
        linear: () => swap("receiver", STRIKE),
      },
      leg: {
        trade: { Start, Tenor: "5Y", ...past, Side: "receive", Coupon: "RATE" },
        needsModel: true,
        linear: () => swap("", 0),
      },
      // It is margined, so it has no exposure.
      future: isDated && !isSeasoned && { trade: { Start: "Z26", Tenor: "3M", Strike: 97 }, needsModel: true },
      bondoption: !isSeasoned && {
        trade: { Side: "put", Start: "1Y", Maturity: isDated ? "2031-03-17" : 5, Strike: 0.89, Coupon: "0%" },
        needsModel: true,
        inModel: () => number("HW1F.ZCOPTION", curve, HW1F, "1Y", isDated ? "2031-03-17" : 5, 0.89, "put"),
      },
      zcoption: !isSeasoned && {
        trade: { Side: "put", Start: "1Y", Maturity: isDated ? "2031-03-17" : 5, Strike: 0.89 },
        needsModel: true,
        inModel: () => number("HW1F.ZCOPTION", curve, HW1F, "1Y", isDated ? "2031-03-17" : 5, 0.89, "put"),
      },
    };
    const coterminal = () =>
      spill("HW1F.CALIBRATE", curve, VOL, `bootstrap; a=1%; expiry=1Y; tenor=5Y; strike=${STRIKE}`);

    // Those that need a market are crossed with its routes in market/book.test.ts.
    test("no type is left out", () =>
      expect(Object.keys(TRADES).sort()).toEqual(
        TRADE_KINDS.flatMap(({ name, needsMarket }) => (needsMarket ? [] : name)).sort(),
      ));

    test.each(Object.keys(TRADES).filter((type) => TRADES[type]))("a %s has one value", async (Type) => {
      const { linear, onMarket = linear, inModel = linear, needsModel } = TRADES[Type];
      const trade = { Type, ...TRADES[Type].trade };
      // Per unit of notional. A grid is good to a thousandth of a basis point.
      const tolerance = /bermudan|cancellable/.test(Type) ? 2e-7 : 1e-11;
      const value = await inBook(trade);
      expectClose(await unshocked(trade), value, 0, 1e-13);
      if (onMarket) expectClose(await onMarket(), value, 0, tolerance);
      if (shape === "flat" && !needsModel) expectClose(await onScenario(trade), value, 0, tolerance);
      if (inModel)
        expectClose(await onPaths(trade), await inModel(), 0, linear ? tolerance : Math.max(tolerance, TABULATED));
    });

    test.each([
      ["in a book", inBook],
      ["on paths", onPaths],
    ])("parities hold %s", async (_, value) => {
      const periods =
        index === "term" ? { Frequency: "6M", ...(isDated && { "Day count": "ACT/360" }) } : { Frequency: "3M" };
      const strip = { ...rated, ...past, ...periods, "First period": true };
      const floater = { ...rated, ...past, ...periods, "Float frequency": periods.Frequency };
      expectClose(
        (await value({ Type: "cap", ...strip })) - (await value({ Type: "floor", ...strip })),
        await value({ Type: "swap", Side: "payer", ...floater }),
        0,
        1e-11,
      );
      expectClose(
        await value({ Type: "cancellable", Side: "payer", ...rated, ...past }),
        (await swap()) + (await value({ Type: "bermudan", Side: "receiver", ...rated, Start: expiry })),
        0,
        2e-7,
      );
      if (isSeasoned) return;
      const [payer, receiver] = await Promise.all(
        ["payer", "receiver"].map((Side) => value({ Type: "swaption", Side, ...rated })),
      );
      expectClose(payer - receiver, await swap(), 0, 1e-11);
    });
  },
);
