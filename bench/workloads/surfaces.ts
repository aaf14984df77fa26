import { RandomStream } from "../../src/core/math/random";
import { figureOf, type LargeMeasurement, type LargeWorkload, measureLarge, printLarge } from "../large";
import type { Argument } from "../workload";

const MONTHS = [1, 2, 3, 6, 9, 12, 18, 24, 36, 48, 60, 84, 120];
const SHARES = [0.6, 0.8, 0.9, 0.95, 0.975, 1, 1.025, 1.05, 1.1, 1.2];
const FIRST_DAY = 38_000;

/** An equity surface that no polynomial fits, whose level and skew wander, with noise on each quote. */
export function equityQuoteHistory(dates: number, seed = 1): Argument {
  const random = new RandomStream(seed);
  const places = MONTHS.flatMap((months) => SHARES.map((share) => ({ months, share })));
  let [level, skew] = [0, 0];
  const rows = Array.from({ length: dates }, (_, day) => {
    level = 0.99 * level + 0.04 * random.normal();
    skew = 0.98 * skew + 0.02 * random.normal();
    const vols = places.map(({ months, share }) => {
      const m = Math.log(share) / Math.sqrt(months / 12 + 0.2);
      const atTheMoney = 0.22 * Math.exp(level * Math.exp(-months / 30));
      return atTheMoney * (1 - (0.7 + skew) * m + 0.8 * (Math.hypot(m, 0.3) - 0.3) + 0.005 * random.normal());
    });
    return [FIRST_DAY + day, ...vols];
  });
  return [
    ["Expiry", ...places.map(({ months }) => `${months}M`)],
    ["Moneyness", ...places.map(({ share }) => share)],
    ...rows,
  ];
}

export const termSearch: LargeWorkload = {
  name: "term-search",
  title: "The search of 1,023 subsets of terms over 3,000 dates of 130 equity quotes",
  report(scale) {
    const [dates, few] = [Math.round(3000 * scale), equityQuoteHistory(30, 2)];
    const measure = (who: string, functionName: string, size: number, options: string): LargeMeasurement => {
      const call = (vols: Argument): Argument[] => [0.02, vols, `kind=equity; ${options}`, 0.03];
      const measurement = measureLarge({ functionName, arguments: call(equityQuoteHistory(size)), warmUp: call(few) });
      printLarge(who, measurement);
      return measurement;
    };
    measure("One fit", "VOL.FIT", dates, "");
    measure("1 draw", "VOL.SELECT", dates, "draws=1; method=screen");
    const { result } = measure("10 draws", "VOL.SELECT", dates, "draws=10; method=screen");
    console.log(`  ${figureOf(result, "Subsets")} subsets on ${figureOf(result, "Dates")} dates. On a tenth of them:`);
    const [found, all] = ["screen", "full"].map((method) =>
      measure(method, "VOL.SELECT", Math.ceil(dates / 10), `draws=1; method=${method}`)
        .result.slice(8)
        .map(([terms]) => terms),
    );
    const shared = all.filter((terms) => found.includes(terms)).length;
    console.log(`  Screening finds ${shared} of the ${all.length} subsets on the full search's front.`);
  },
};
