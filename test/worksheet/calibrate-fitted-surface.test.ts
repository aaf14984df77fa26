import { beside, expectClose, number, refusal, spill, under } from "../support/sheet";

const CURVE = [
  ["Valuation date", "2026-03-31", ""],
  ["Convention", "EUR", ""],
  ["Maturity", "Zero", "Projection"],
  ["1Y", 0.02, 0.023],
  ["10Y", 0.03, 0.032],
];
const swaptionVol = (expiry, tenor) => 0.007 + 0.0001 * expiry - 0.00005 * tenor;
const grid = (expiries, tenors) => [
  ["Expiry", ...tenors.map((tenor) => `${tenor}Y`)],
  ...expiries.map((expiry) => [`${expiry}Y`, ...tenors.map((tenor) => swaptionVol(expiry, tenor))]),
];
const CAPS = [
  ["Frequency", "3M", ""],
  ["Maturity", "Strike", "Vol"],
  ...[2, 4, 6].flatMap((years) => [0.02, 0.03, 0.04].map((k) => [`${years}Y`, k, 0.004 + 0.0002 * years + 0.08 * k])),
];
const swaptionSurface = () => spill("VOL.FIT", CURVE, grid([2, 3, 4], [4, 5, 6]), "terms=1,E,L; transform=none");

describe("a fitted surface as the quotes of a rate model", () => {
  test.each([
    ["HW1F.CALIBRATE", ""],
    ["HW2F.CALIBRATE", ""],
    ["SHORTRATE.CALIBRATE", "model=CIR++"],
    ["LMM.CALIBRATE", ""],
  ])("%s reads the ends of the range and the standard times between", async (name, options) => {
    const quotes = await spill(name, CURVE, await swaptionSurface(), `${options}; output=quotes`);
    expect(under(quotes, "Quote")).toEqual([2, 3, 4].flatMap((e) => [4, 5, 6].map((l) => `${e}Yx${l}Y`)));
  });

  test("gives the model of the quotes that it fits", async () => {
    const direct = await spill("HW1F.CALIBRATE", CURVE, grid([2, 3, 4], [4, 5, 6]));
    const fitted = await spill("HW1F.CALIBRATE", CURVE, await swaptionSurface());
    for (const name of ["a", "sigma"])
      expectClose(beside(fitted, name) as number, beside(direct, name) as number, 2e-3);
  });

  test.each(["ATM", "3.5%"])("quotes caps at %s as the pricer reads them, in the surface's period", async (strike) => {
    const surface = await spill("VOL.FIT", CURVE, CAPS, "terms=1,M,T");
    const fit = await spill(
      "HW1F.CALIBRATE",
      CURVE,
      surface,
      `output=fit; ${strike === "ATM" ? "" : `strike=${strike}`}`,
    );
    expect(under(fit, "Maturity")).toEqual(["2Y", "3Y", "5Y", "6Y"]);
    for (const [i, maturity] of under(fit, "Maturity").entries()) {
      const price = await number("CAP.BACH", CURVE, maturity, strike, surface, "frequency=3M");
      const vol = await number("CAP.IMPLIEDVOL", CURVE, maturity, strike, price, "frequency=3M");
      expectClose(under(fit, "Market")[i], vol, 1e-9);
    }
  });

  test("is refused where the quotes' own strikes are needed", async () => {
    expect(await refusal("SABR.CUBE", CURVE, await swaptionSurface())).toMatch(/vols: is a fitted surface, but quotes/);
    expect(await refusal("HW2F.CALIBRATE", CURVE, "70bp")).toMatch(/vols: is one number, but quotes/);
  });
});
