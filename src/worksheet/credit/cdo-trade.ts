import { refuseOptions, value } from "../../cells/arguments";
import { declareTopic } from "../../cells/call-record";
import { enforce, GUARDS } from "../../cells/limits";
import { recovery as recoveryRate } from "../../cells/quantities";
import { choice, field, optionalField, type Reader, type ValuesOf } from "../../cells/reader";
import { SAME_KEY } from "../../cells/table/table";
import { time } from "../../cells/times";
import { defaulted, noteMethod } from "../../core/audit";
import { at, BadInput, NoSolution } from "../../core/errors";
import { asPercent, count } from "../../core/format";
import { type CreditSchedule, type Legs, maturityOf, parSpread } from "../../core/market/credit/cds";
import type { Market } from "../../core/market/market";
import type { Cdo, Tranche, TrancheMethod } from "../../core/models/copula/tranche-terms";
import type { Task } from "../../core/task";
import { describeWhen, type When } from "../../core/time/timeline";
import { pathsField, seedField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { THINNEST } from "./readers/correlation";
import { creditContext, creditFields } from "./readers/credit-terms";
import { poolArgument, poolFields, type PoolSource } from "./readers/pool";

const USUAL_PATHS = 100_000;

export const ATTACH_HELP = "The loss at which the tranche starts to lose, as a share of the pool's notional.";
export const DETACH_HELP = "The loss at which the tranche is wiped out, as a share of the pool's notional.";

/** The arguments with which every CDO function starts. */
export const cdoArguments = {
  curve: curveArgument,
  pool: poolArgument,
  maturity: value(time, "When the protection ends: years, a tenor or a date."),
};

export const cdoFields = { ...creditFields, ...poolFields };

const paths = pathsField(USUAL_PATHS, 10_000_000);

export const lossMethodFields = {
  method: field(
    choice(["recursion", "montecarlo", "beta", "lhp"], { montecarlo: ["mc", "simulation"], lhp: ["large pool"] }),
    "recursion",
    "The law of losses: exact, simulated, a Beta law with the exact mean and variance, or an infinitely granular pool's.",
  ),
  // With no defaults of their own, so that another method can refuse them.
  paths: optionalField(
    paths.reader as Reader<number>,
    `${paths.help} For montecarlo only: ${count(paths.absent)} by default.`,
  ),
  seed: optionalField(
    seedField.reader as Reader<number>,
    `${seedField.help} For montecarlo only: ${seedField.absent} by default.`,
  ),
};

type CdoChoices = ValuesOf<typeof cdoFields> & Partial<ValuesOf<typeof lossMethodFields>>;

function methodOf({ method: name = "recursion", ...given }: CdoChoices): TrancheMethod {
  if (name === "montecarlo")
    return {
      name,
      paths: given.paths ?? defaulted("paths", paths.absent),
      seed: given.seed ?? defaulted("seed", seedField.absent),
    };
  refuseOptions(given, ["paths", "seed"], "is for a simulation. Add method=montecarlo, or leave it out.");
  return { name };
}

/** @param spreadShift Added to every name's spreads. */
export function* cdoOf(
  curve: Market,
  source: PoolSource,
  maturity: When,
  choices: CdoChoices,
  spreadShift = 0,
): Task<Cdo> {
  const method = methodOf(choices);
  const context = creditContext(curve, choices);
  const { discount } = context;
  const scheduleTo = (end: When): CreditSchedule => context.contractTo(end).schedule;
  const schedule = at("maturity", () => scheduleTo(maturity));
  const { names, recovery } = choices;
  const pool = yield* source({ discount, maturity, scheduleTo, names, recovery, spreadShift });
  declareTopic(
    "maturity",
    () => `the formula's maturity, ${describeWhen(maturity)}`,
    (cell) => {
      const gap = maturityOf(scheduleTo(time.read(cell))) - maturityOf(schedule);
      return Math.abs(gap) < SAME_KEY;
    },
  );
  declareTopic(
    "recovery",
    () => "the recovery of the pool's names",
    (cell) => pool.every((name) => name.recovery === recoveryRate.read(cell)),
  );
  if (method.name !== "montecarlo")
    noteMethod(`${method.name} law of losses, integrated over the factor and time`, "on a grid");
  return { discount, schedule, pool, method };
}

/** Refuses a simulation that would run for many minutes. */
export function limitSimulation({ pool, method }: Cdo, tranches: number, correlations: number): void {
  if (method?.name !== "montecarlo") return;
  const names = pool.reduce((sum, name) => sum + name.count, 0);
  enforce(GUARDS.cdoDraws, method.paths * (names * correlations + tranches), "options", "paths");
}

export function trancheOf(attach: number, detach: number): Tranche {
  if (detach - attach >= THINNEST * (1 - 1e-9)) return { attach, detach };
  const gap = detach > attach ? `less than the limit of ${asPercent(THINNEST)} above` : "not above";
  throw new BadInput(`${asPercent(detach)} is ${gap} attach, ${asPercent(attach)}. Enter a higher point.`, "detach");
}

export function trancheSpread(legs: Legs): number {
  if (legs.annuity <= 0)
    throw new NoSolution("wipes the tranche out before it earns any premium. Check the spreads' unit.", "pool");
  return parSpread(legs);
}
