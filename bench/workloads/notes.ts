import { toGrid } from "../../src/cells/cell";
import { runToEnd } from "../../src/core/task";
import { noteFunctions } from "../../src/worksheet/notes/note";
import { type LargeWorkload, measureLarge, printLarge } from "../large";
import type { Argument, Result, Workload } from "../workload";
import { twoFactorBermudan } from "./bermudans";

// Illustrative.
const YEARS = [0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];
const MODEL = { a: 0.4, sigma: 0.0098, b: 0.045, eta: 0.0097, rho: -0.71 };
const STEEPENER = {
  Tenor: "10Y",
  Coupon: "IF(N<=2, 6%, MIN(MAX(8*(CMS10Y-CMS2Y), 0), 7%))",
  Funding: "RATE+40bp",
  "First call": "2Y",
};
const RATCHET = { Tenor: "10Y", Coupon: "MAX(PREV, RATE)" };
const SNOWBALL = { Tenor: "10Y", Coupon: "IF(N=1, 4%, MAX(PREV+3.5%-RATE, 0))", "First call": "2Y" };

function noteArguments(terms: Record<string, string>, options: string, shift = 0): Argument[] {
  return [
    [["Maturity", "Zero"], ...YEARS.map((years) => [years, 0.038 - 0.011 * Math.exp(-years / 6) + shift])],
    Object.entries(terms),
    Object.entries(MODEL),
    options,
  ];
}

interface NoteJob {
  readonly name: string;
  readonly title: string;
  readonly terms: Record<string, string>;
  readonly options?: string;
  readonly goalMilliseconds: number;
  /** What makes the same call far more exact. */
  readonly finer: string;
}

/** No peer prices these, so each is timed against the Bermudan in the same model, and checked on a finer grid or more paths. */
function noteWorkload({ name, title, terms, options = "", goalMilliseconds, finer }: NoteJob): Workload {
  const figures: Workload["figures"] = ([first]) => [Number(first.at(-1))];
  return {
    name,
    title,
    goalMilliseconds,
    functionName: "NOTE.PRICE",
    arguments: (shift) => noteArguments(terms, options, shift),
    figures,
    figuresAre: options.includes("deltas") ? "the total delta" : "the price",
    reference: () => figures(runToEnd(noteFunctions[0].run(noteArguments(terms, finer).map(toGrid))) as Result),
    baseline: twoFactorBermudan,
  };
}

const JOBS: readonly NoteJob[] = [
  {
    name: "steepener",
    title: "a 10Y callable steepener in HW2F",
    terms: STEEPENER,
    goalMilliseconds: 15,
    finer: "refinement=3",
  },
  {
    name: "steepener-deltas",
    title: "the same, with its delta to each of 10 pillars",
    terms: STEEPENER,
    options: "output=deltas",
    goalMilliseconds: 60,
    finer: "output=delta; refinement=2",
  },
  {
    name: "ratchet",
    title: "a 10Y ratchet in HW2F, on 100,000 paths of 10 dates",
    terms: RATCHET,
    options: "paths=100000",
    goalMilliseconds: 50,
    finer: "paths=1000000; seed=2",
  },
  {
    name: "snowball",
    title: "a 10Y callable snowball in HW2F, to a standard error of 0.5 bp",
    terms: SNOWBALL,
    goalMilliseconds: 1000,
    finer: "paths=1000000; seed=2",
  },
];

const PATHS = 100_000;

const bySize: LargeWorkload = {
  name: "note-sizes",
  title: "term sheets of 10 quarterly periods, and of 100,000 paths",
  report(scale) {
    const measure = (who: string, terms: Record<string, string>, paths = 0): void => {
      const on = (count: number, shift?: number): Argument[] =>
        noteArguments(terms, paths ? `paths=${count}` : "", shift);
      printLarge(
        who,
        measureLarge({ functionName: "NOTE.PRICE", arguments: on(paths), warmUp: on(PATHS / 10, 0.001) }),
      );
    };
    const periods = Math.max(Math.round(10 * scale), 3);
    const quarterly = { Tenor: `${3 * periods}M`, Frequency: "quarterly" };
    console.log(`  With ${periods} periods:`);
    measure("Steepener", { ...STEEPENER, ...quarterly, "First call": "6M" });
    measure("Ratchet", { ...RATCHET, ...quarterly }, PATHS);
    measure("Snowball", { ...SNOWBALL, ...quarterly, "First call": "6M" }, PATHS);
    const paths = Math.round(PATHS * scale);
    console.log(`  With ${paths.toLocaleString("en")} paths of 10 annual periods:`);
    measure("Ratchet", RATCHET, paths);
    measure("Snowball", SNOWBALL, paths);
  },
};

export const noteWorkloads = [...JOBS.map(noteWorkload), bySize];
