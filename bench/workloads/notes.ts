import { toGrid } from "../../src/cells/cell";
import { runToEnd } from "../../src/core/task";
import { noteFunctions } from "../../src/worksheet/notes/note";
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

interface NoteJob {
  readonly name: string;
  readonly title: string;
  readonly terms: Record<string, string>;
  readonly options?: string;
  /** What makes the same call far more exact. */
  readonly finer: string;
}

/** No peer prices these, so each is timed against the Bermudan in the same model, and checked on a finer grid or more paths. */
function noteWorkload({ name, title, terms, options = "", finer }: NoteJob): Workload {
  const argumentsAt = (shift: number, chosen: string): Argument[] => [
    [["Maturity", "Zero"], ...YEARS.map((years) => [years, 0.038 - 0.011 * Math.exp(-years / 6) + shift])],
    Object.entries(terms),
    Object.entries(MODEL),
    chosen,
  ];
  const figures: Workload["figures"] = ([first]) => [Number(first.at(-1))];
  return {
    name,
    title,
    functionName: "NOTE.PRICE",
    arguments: (shift) => argumentsAt(shift, options),
    figures,
    figuresAre: options.includes("deltas") ? "the total delta" : "the price",
    reference: () => figures(runToEnd(noteFunctions[0].run(argumentsAt(0, finer).map(toGrid))) as Result),
    baseline: twoFactorBermudan,
  };
}

const JOBS: readonly NoteJob[] = [
  { name: "steepener", title: "a 10Y callable steepener in HW2F", terms: STEEPENER, finer: "refinement=3" },
  {
    name: "steepener-deltas",
    title: "the same, with its delta to each of 10 pillars",
    terms: STEEPENER,
    options: "output=deltas",
    finer: "output=delta; refinement=2",
  },
  {
    name: "ratchet",
    title: "a 10Y ratchet in HW2F, on 100,000 paths of 10 dates",
    terms: { Tenor: "10Y", Coupon: "MAX(PREV, RATE)" },
    options: "paths=100000",
    finer: "paths=1000000; seed=2",
  },
  {
    name: "snowball",
    title: "a 10Y callable snowball in HW2F, to a standard error of 0.5 bp",
    terms: { Tenor: "10Y", Coupon: "IF(N=1, 4%, MAX(PREV+3.5%-RATE, 0))", "First call": "2Y" },
    finer: "paths=1000000; seed=2",
  },
];

export const noteWorkloads = JOBS.map(noteWorkload);
