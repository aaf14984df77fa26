import { quoteHistory } from "../../src/worksheet/examples/quote-history";
import reference from "../reference/afns.json";
import { beside, expectClose, number, refusal, spill, under } from "../support/sheet";

const CURVE = { Model: "afns", beta0: 0.045, beta1: -0.015, beta2: -0.01, lambda: 0.55 };
const SIGMA = { sigma11: 0.006, sigma21: -0.004, sigma22: 0.009, sigma31: 0.003, sigma32: -0.005, sigma33: 0.022 };
const AFNS = Object.entries({ ...CURVE, ...SIGMA });

test("bonds and options are those of the model's differential equations", async () => {
  expectClose(await number("SHORTRATE.ZC", 0, AFNS, 10), reference.bond, 1e-11);
  expectClose(await number("SHORTRATE.ZCOPTION", 0, AFNS, 2, 7, 0.83, "put"), reference.put, 1e-8);
  expectClose(await number("SHORTRATE.CAP", 0, AFNS, 3, 0.035), reference.cap, 1e-8);
  for (const [expiry, tenor, strike, price] of reference.payers)
    expectClose(await number("SHORTRATE.SWAPTION", 0, AFNS, expiry, tenor, strike), price, 1e-8);
});

test("with only the slope random it is Hull-White, in its sensitivities and overnight caps too", async () => {
  const params = Object.entries({ ...CURVE, sigma22: 0.01 });
  const hullWhite = [[0.55, 0.01]];
  for (const [name, ...terms] of [
    ["SWAPTION", 2, 5, 0.04, "output=all"],
    ["CAP", 3, 0.035, "convention=SOFR; output=all"],
  ]) {
    const [own, expected] = [
      await spill(`SHORTRATE.${name}`, 0, params, ...terms),
      await spill(`HW1F.${name}`, params, hullWhite, ...terms),
    ];
    for (const label of ["Price", "Delta", "Gamma", "Theta"])
      expectClose(beside(own, label) as number, beside(expected, label) as number, 1e-6);
  }
});

test("vega moves each diagonal entry of Σ by a basis point", async () => {
  // At the money, the price over that of the bond depends on Σ and not on the curve.
  const share = async (move: number) => {
    const { sigma11, sigma22, sigma33 } = SIGMA;
    const params = Object.entries({
      ...CURVE,
      ...SIGMA,
      sigma11: sigma11 + move,
      sigma22: sigma22 + move,
      sigma33: sigma33 + move,
    });
    return (await number("SHORTRATE.ZCOPTION", 0, params, 2, 7, "ATM")) / (await number("SHORTRATE.ZC", 0, params, 7));
  };
  const slope = ((await share(1e-6)) - (await share(-1e-6))) * 50 * (await number("SHORTRATE.ZC", 0, AFNS, 7));
  expectClose(await number("SHORTRATE.ZCOPTION", 0, AFNS, 2, 7, "ATM", "vega"), slope, 1e-5);
});

test("paths reprice the curve, and their rates have the factors' own means", async () => {
  const simulate = async (options) => {
    const table = await spill("SHORTRATE.SIMULATE", 0, AFNS, [[3, 10]], `paths=40000; ${options}`);
    return [under(table, "Mean")[1], 3.5 * under(table, "Std error")[1]];
  };
  const [discount, error] = await simulate("quantity=discount");
  expectClose(discount, reference.bond, 0, error);
  const decay = Math.exp(-5.5);
  const means = { beta1: decay * (-0.015 - 5.5 * 0.01), beta2: -0.01 * decay };
  const [rate, rateError] = await simulate("quantity=rate");
  expectClose(rate, 0.045 + means.beta1, 0, rateError);
  const [zero, zeroError] = await simulate("quantity=zero; tenor=20Y");
  expectClose(zero, await number("CURVE.ZERO", Object.entries({ ...CURVE, ...SIGMA, ...means }), 20), 0, zeroError);
});

test("what CURVE.FIT spills for a history is a model, on its last curve", async () => {
  const fit = await spill("CURVE.FIT", quoteHistory(30).zeroRates, "afns");
  const [payer, receiver] = await Promise.all(
    ["payer", "receiver"].map((side) => number("SHORTRATE.SWAPTION", fit, fit, 2, 5, 0.03, side)),
  );
  expect(Math.min(payer, receiver)).toBeGreaterThan(1e-4);
  expectClose(payer - receiver, await number("SWAP.PV", fit, 2, 5, 0.03), 0, 1e-12);
});

test("a curve without dynamics is refused, and so is a bond given the short rate alone", async () => {
  expect(await refusal("SHORTRATE.CAP", 0, Object.entries(CURVE), 3, 0.03)).toMatch(/params: has no volatilities/);
  expect(await refusal("SHORTRATE.CAP", 0, Object.entries({ ...CURVE, Model: "ns" }), 3, 0.03)).toMatch(
    /Fit again with model=afns/,
  );
  expect(await refusal("SHORTRATE.ZC", 0, AFNS, 10, 2, 0.03)).toMatch(/params: has three factors/);
});
