import { hardBooks } from "../../bench/hard-books";
import { CUBE, CURVE, EXPIRIES, referenceBook, SCENARIO_MODEL, VOL_SHOCK } from "../../bench/reference-book";
import { RandomStream } from "../../src/core/math/random";
import { bookOf } from "../support/book";
import { describeMarket, marketCells } from "../support/market";
import { beside, spill } from "../support/sheet";

const BOOKS = hardBooks(spill, 0.06);

/** Checks that the proxy is within the error that it reports, and that within the tolerance. Returns its pricings. */
async function checked(name, [curve, book, vols, scenarios], options = "", tolerance = 1e-3, ...more) {
  const run = (method) => spill(name, curve, book, vols, scenarios, `${options}; ${method}`, ...more);
  const [proxy, full] = [await run(`tolerance=${tolerance}`), await run("full")];
  const reported = beside(proxy, "Proxy error") as number;
  expect(reported).toBeLessThanOrEqual(tolerance);
  for (const label of ["VaR", "ES"])
    expect(Math.abs(Number(beside(proxy, label)) / Number(beside(full, label)) - 1)).toBeLessThanOrEqual(
      reported + 1e-12,
    );
  return beside(proxy, "Pricings") as number;
}

describe.each(Object.entries(BOOKS))("a book that is %s", (kind, bookFor) => {
  test("over 10,000 two-factor scenarios takes a few percent of the pricings", async () => {
    const args = [CURVE, await bookFor(1), CUBE, [[0.5, 0.012, 0.05, 0.009, -0.7]]] as const;
    expect(await checked("RISK.MONTECARLO", args, VOL_SHOCK)).toBeLessThan(500);
  });

  describeMarket("on real histories", () => {
    const history = (file) => [["Unit", "%"], ...marketCells(file)];
    test.each([1, 2, 3])("holds on the ECB's curves, with book %i", async (seed) => {
      const args = [CURVE, await bookFor(seed), CUBE, history("ecb_aaa_spot_daily_2006_2009.csv")] as const;
      expect(await checked("RISK.HISTORICAL", args)).toBeLessThan(kind === "plain" ? 645 / 4 : 645);
    });
    test("holds on the Treasury's", async () => {
      const args = [CURVE, await bookFor(1), CUBE, history("ust_par_daily_2007_2024.csv")] as const;
      expect(await checked("RISK.HISTORICAL", args)).toBeLessThan(4494 / (kind === "plain" ? 15 : 2));
    });
  });
});

test("holds with Bermudans, and takes more pricings for a finer tolerance", async () => {
  const args = [CURVE, referenceBook(0.06), CUBE, SCENARIO_MODEL] as const;
  const pricings = (tolerance) => checked("RISK.MONTECARLO", args, `paths=1000; ${VOL_SHOCK}`, tolerance);
  const [rough, usual, exact] = [await pricings(0.02), await pricings(1e-3), await pricings(0)];
  expect(rough).toBeLessThan(usual);
  expect(usual).toBeLessThan(Math.min(exact, 100));
});

test("finds a sold option that pays only in the farthest scenarios", async () => {
  const book = bookOf(["swap", "payer", 1e6, 0, 10, 0.03], ["swaption", "payer", -1e8, 0.003, 10, "ATM+40bp"]);
  await checked("RISK.MONTECARLO", [CURVE, book, 0.007, SCENARIO_MODEL]);
});

test("holds where thirty volatilities move apart, and the book has no delta", async () => {
  const random = new RandomStream(5);
  const walk = (labels, start, step) => {
    const rows = [labels.map(() => start)];
    while (rows.length < 510) {
      const common = random.normal();
      rows.push(rows.at(-1).map((level) => level + step * (common + 0.5 * random.normal())));
    }
    return [labels, ...rows];
  };
  const rates = walk(["1Y", "2Y", "5Y", "10Y", "30Y"], 0.05, 4e-4);
  const vols = walk(
    EXPIRIES.flatMap((expiry) => [2, 10, 20].map((tenor) => `${expiry}Yx${tenor}Y`)),
    0.01,
    6e-5,
  );
  const args = [CURVE, await BOOKS.hedged(1), CUBE, rates] as const;
  expect(await checked("RISK.HISTORICAL", args, "", 1e-3, vols)).toBeLessThan(250);
});
