import { beside, expectClose, number, refusal, spill } from "../support/sheet";
import { book, HW1F } from "../support/xva";

const CURVE = [
  ["Maturity", "Zero"],
  [1, 0.021],
  [5, 0.025],
  [20, 0.03],
];
const HISTORY = [
  ["1Y", "10Y"],
  ...Array.from({ length: 60 }, (_, t) => [0.02 + 0.001 * Math.sin(t), 0.03 + 0.002 * Math.cos(t * t)]),
];
const straddle = (side = "", size = 1e6) => book(["straddle", side, size, "2Y", "5Y", "ATM"]);
const PAIR = book(...["payer", "receiver"].map((side) => ["swaption", side, 1e6, "2Y", "5Y", "ATM"]));

test("at the money it is worth annuity × σ√(2T/π), and as much less if it is sold", async () => {
  const value = 1e6 * (await number("SWAP.RATE", CURVE, "2Y", "5Y", "annuity")) * 0.007 * Math.sqrt(4 / Math.PI);
  const total = async (trades) => beside(await spill("PORTFOLIO.PV", CURVE, trades, 0.007), "Total") as number;
  expectClose([await total(straddle()), await total(straddle("sell"))], [value, -value], 1e-12);
});

test.each([
  ["PORTFOLIO.DELTA", "Total", [0.007]],
  ["RISK.HISTORICAL", "VaR", [0.007, HISTORY, "horizon=1; confidence=90%"]],
  ["XVA.CVA", "Total", [HW1F, 0.01, "step=6M; paths=500"]],
])("%s is that of its two swaptions", async (name, label, rest) => {
  const [own, pair] = [await spill(name, CURVE, straddle(), ...rest), await spill(name, CURVE, PAIR, ...rest)];
  expect(Math.abs(beside(own, label) as number)).toBeGreaterThan(1);
  const figures = (table) => table.flat().filter((cell) => typeof cell === "number");
  expectClose(figures(own), figures(pair), 1e-9, 1e-7);
});

test("it is neither a payer nor a receiver", async () =>
  expect(await refusal("PORTFOLIO.PV", CURVE, straddle("payer"), 0.007)).toMatch(
    /Side: "payer" contradicts the Type, straddle/,
  ));
