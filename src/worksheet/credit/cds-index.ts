import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { quantity, readable, recovery } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { at, BadInput, taskAt } from "../../core/errors";
import { risingDistinct } from "../../core/lists";
import {
  cdsLegs,
  cleanUpfront,
  hazardsOf,
  type CreditSchedule,
  type Legs,
  maturityOf,
  parSpread,
} from "../../core/market/credit/cds";
import { adjustToIndex, indexKnots, indexLegs, type IndexName } from "../../core/market/credit/index-legs";
import { indexNamesOf } from "../../core/models/copula/pool";
import type { Task } from "../../core/task";
import type { When } from "../../core/time/timeline";
import { EXAMPLE_CURVE, notionalField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { pricerOutput } from "../vanilla/readers/greeks";
import {
  BENCHMARK_TENOR,
  COUPON,
  type CreditContext,
  creditContext,
  creditFields,
  maturitiesArgument,
  maturityLabel,
  pillarMaturity,
  pointAt,
} from "./readers/credit-terms";
import { indexQuotesArgument } from "./readers/index-quotes";
import {
  declareRecovery,
  type ListedName,
  liveNames,
  loading,
  poolArgument,
  poolFields,
  type PoolSource,
} from "./readers/pool";
import { quotedSpread } from "./readers/pool-spreads";
import { priceOf } from "./readers/run";

const SEE_INDICES = "See [Indices](../cds.md#indices).";
const indexFields = { ...creditFields, ...poolFields };

/** Illustrative. */
const EXAMPLE_POOL = [
  ["Name", "Recovery", "3Y (bp)", "5Y (bp)"],
  ["Utility", 0.4, 35, 50],
  ["Carmaker", 0.4, 110, 145],
  ["Airline", 0.25, 380, 430],
];

interface ListedIndex {
  readonly listed: readonly ListedName[];
  readonly names: readonly IndexName[];
  readonly factor: number;
}

function* indexOf(
  context: CreditContext,
  source: PoolSource,
  maturity: When,
  { names, recovery }: ValuesOf<typeof indexFields>,
): Task<ListedIndex> {
  const scheduleTo = (end: When): CreditSchedule => context.contractTo(end).schedule;
  const listed = yield* source({
    discount: context.discount,
    maturity,
    scheduleTo,
    names,
    recovery,
    takesDefaults: true,
  });
  const { pool, factor } = liveNames(listed);
  declareRecovery(pool);
  return { listed, names: indexNamesOf(pool, factor), factor };
}

const indexOutput = pricerOutput({ upfront: 1, price: 1, protection: 1, annuity: 1, factor: 1 }, "", {
  main: "spread",
  unscaled: ["spread", "price", "factor"],
});

export const cdsIndex = defineFunction({
  name: "CDS.INDEX",
  summary: "The intrinsic spread of a CDS index from its names' curves, or its upfront or price at a coupon.",
  details:
    "The spread is the sum of the live names' protection legs over the sum of their annuities, by notional. The " +
    "upfront is clean and per unit of the original notional, and the price is 100 less it in points. `factor` is the " +
    `share of that notional that has not defaulted. ${SEE_INDICES}`,
  arguments: {
    curve: curveArgument,
    pool: poolArgument,
    maturity: maturitiesArgument,
    options: options({
      output: {
        ...indexOutput.field,
        help: "The spread, the upfront, the price, a leg, the index factor, or all of them as a table.",
      },
      coupon: optionalField(quantity(COUPON), "The index's running premium, which an upfront and a price need.", [
        "running",
      ]),
      notional: {
        ...notionalField,
        help: "The original notional, which scales the upfront and the legs. Negative if sold.",
      },
      ...indexFields,
    }),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_POOL, "5Y", "coupon=100bp; output=all"],
  heavy: true,
  compute({ curve, pool, maturity, options }) {
    const context = creditContext(curve, options);
    const { discount } = context;
    const { output, coupon } = options;
    if (coupon === undefined && ["upfront", "price", "all"].includes(output))
      throw new BadInput(`${output} needs the index's coupon. Add coupon=100bp, say.`, "options", "output");
    return indexOutput.spill([maturity], options, (when) => {
      const { schedule } = at("maturity", () => context.contractTo(when));
      let index: (Legs & { factor: number }) | undefined;
      // A lone spread is a name's par spread at each maturity in turn, so the pool is read for each.
      const figure = (of: (found: Legs & { factor: number }) => number): (() => Task<number>) =>
        function* (): Task<number> {
          if (index) return of(index);
          const { names, factor } = yield* indexOf(context, pool, when, options);
          return of((index = { ...indexLegs(discount, schedule, names), factor }));
        };
      const upfront = (legs: Legs): number => cleanUpfront(discount, schedule, legs, coupon!);
      return {
        spread: figure(parSpread),
        upfront: figure(upfront),
        price: figure((legs) => priceOf(upfront(legs))),
        protection: figure(({ protection }) => protection),
        annuity: figure(({ annuity }) => annuity),
        factor: figure(({ factor }) => factor),
      };
    });
  },
});

/** A column's label, which `tenorInLabel` reads back to the last digit. */
function tenorLabel(maturity: When): string {
  return maturity.kind === "years" ? `${maturity.years}Y` : maturityLabel(maturity);
}

export const cdsHazards = defineFunction({
  name: "CDS.HAZARDS",
  summary: "The hazard rates that every name of a pool is given by its spreads, a row per name.",
  details:
    "Returns `Name`, then for each of the pool's tenors the hazard rate in force up to it. A lone spread is that of a " +
    "5Y CDS, and gives one rate. A defaulted name has none. The table is for reading: price from the spreads.",
  arguments: { curve: curveArgument, pool: poolArgument, options: options(indexFields) },
  example: [EXAMPLE_CURVE, EXAMPLE_POOL],
  heavy: true,
  *compute({ curve, pool, options }) {
    const context = creditContext(curve, options);
    const { listed, names } = yield* indexOf(context, pool, BENCHMARK_TENOR, options);
    const labels = indexKnots(names).map((knot) => `Hazard to ${tenorLabel(pillarMaturity(context.timeline, knot))}`);
    return [
      ["Name", ...(labels.length > 0 ? labels : ["Hazard"])],
      ...listed.map(({ label, isDefaulted, survival }, row) => [
        label ?? `Name ${row + 1}`,
        ...(isDefaulted ? [] : hazardsOf(survival)),
      ]),
    ];
  },
});

/** The pool as a table that reads back. Par spreads at every knot hold its hazard rates exactly. */
function* poolTable(
  context: CreditContext,
  listed: readonly ListedName[],
  live: readonly IndexName[],
  knots: readonly number[],
): Task<Spill> {
  const maturities = knots.map((knot) => pillarMaturity(context.timeline, knot));
  const schedules = maturities.map((when) => context.contractTo(when).schedule);
  const cellsByLabel: Record<string, (name: ListedName) => Spill[number][number]> = {
    Name: ({ label = "" }) => label,
    Count: ({ count }) => count,
    Notional: ({ notional }) => notional,
    Recovery: (name) => readable(name.recovery, recovery),
    Loading: (name) => (name.loading === undefined ? "" : readable(name.loading, loading)),
    Defaulted: ({ isDefaulted }) => (isDefaulted ? true : ""),
  };
  const columns = Object.entries(cellsByLabel).filter(([, cellOf]) => listed.some((name) => cellOf(name) !== ""));
  const table: Spill = [[...columns.map(([label]) => label), ...maturities.map(tenorLabel)]];
  let next = 0;
  for (const name of listed) {
    const survival = name.isDefaulted ? undefined : live[next++].survival;
    const spreads = schedules.map((schedule) =>
      survival ? readable(parSpread(cdsLegs(context.discount, schedule, survival, name.recovery)), quotedSpread) : "",
    );
    if (table.push([...columns.map(([, cellOf]) => cellOf(name)), ...spreads]) % 256 === 0) yield;
  }
  return table;
}

export const cdsIndexAdjust = defineFunction({
  name: "CDS.INDEXADJUST",
  summary: "Scales a pool's hazard rates so that it reprices its index's quotes. Any pool argument takes the result.",
  details:
    "Returns the pool again, defaulted names included, with a column of par spreads for each of its tenors and each " +
    "quoted maturity. One factor scales every name from the maturity before to its own, and the last runs on. " +
    `\`output=factors\` returns \`Maturity\` and \`Factor\`. ${SEE_INDICES}`,
  arguments: {
    curve: curveArgument,
    pool: poolArgument,
    quotes: indexQuotesArgument,
    options: options({
      output: field(choice(["pool", "factors"]), "pool", "The adjusted pool, or the factor for each quoted maturity."),
      ...indexFields,
    }),
  },
  example: [
    EXAMPLE_CURVE,
    EXAMPLE_POOL,
    [
      ["Maturity", "Spread (bp)"],
      ["3Y", 165],
      ["5Y", 195],
    ],
  ],
  heavy: true,
  *compute({ curve, pool, quotes: run, options }) {
    const context = creditContext(curve, options);
    const maturity = run.maturities.length === 1 ? run.maturities[0] : BENCHMARK_TENOR;
    at("quotes", () => context.contractTo(maturity));
    const { listed, names } = yield* indexOf(context, pool, maturity, options);
    const quotes = at("quotes", () => run.on(context, names));
    const ends = quotes.map(({ schedule }) => maturityOf(schedule));
    const knots = risingDistinct([...ends, ...indexKnots(names)]);
    enforce(GUARDS.poolTenors, knots.length, "quotes");
    const adjusted = yield* taskAt("quotes", adjustToIndex(context.discount, names, quotes, knots));
    if (options.output === "pool") return yield* poolTable(context, listed, adjusted.names, knots);
    return [["Maturity", "Factor"], ...ends.map((end, i) => [pointAt(context.timeline, end), adjusted.factors[i]])];
  },
});
