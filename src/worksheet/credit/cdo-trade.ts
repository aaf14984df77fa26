import { refuseOptions, value } from "../../cells/arguments";
import { declareTopic } from "../../cells/call-record";
import { enforce, GUARDS } from "../../cells/limits";
import { FRACTION, quantity } from "../../cells/quantities";
import { choice, field, optionalField, type Reader, type ValuesOf } from "../../cells/reader";
import { SAME_KEY } from "../../cells/table/table";
import { time } from "../../cells/times";
import { defaulted, noteMethod } from "../../core/audit";
import { at, BadInput, NoSolution } from "../../core/errors";
import { asPercent, count } from "../../core/format";
import { type CreditSchedule, type Legs, maturityOf, parSpread } from "../../core/market/credit/cds";
import type { Market } from "../../core/market/market";
import { type LiveRange, outstandingShare } from "../../core/models/copula/live-range";
import { notionalOf, type Pool } from "../../core/models/copula/pool";
import type { Cdo, Tranche, TrancheMethod } from "../../core/models/copula/tranche-terms";
import type { Task } from "../../core/task";
import { describeWhen, type Timeline, type When } from "../../core/time/timeline";
import { pathsField, seedField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { THINNEST } from "./readers/correlation";
import { creditContext, creditFields } from "./readers/credit-terms";
import { declareRecovery, type ListedName, liveNames, poolArgument, poolFields, type PoolSource } from "./readers/pool";

const USUAL_PATHS = 100_000;

/** The arguments with which every CDO function starts. */
export const cdoArguments = {
  curve: curveArgument,
  pool: poolArgument,
  maturity: value(time, "When the protection ends: years, a tenor or a date."),
};

export const cdoFields = {
  ...creditFields,
  ...poolFields,
  recoveryFloor: optionalField(
    quantity({ ...FRACTION, noun: "a recovery rate", example: "0 or 10%", max: undefined, below: 1 }),
    "Makes recoveries fall towards this in bad states, and keeps each name's expected loss. They are fixed by default.",
  ),
  strikeBase: optionalField(
    { ...choice(["notional", "loss"]), recognises: undefined },
    "What every strike is a share of: the pool's notional, by default, or its largest loss, Σ notional × (1 − recovery).",
  ),
};

/** A CDO as a formula gives it. */
export interface SheetCdo extends Cdo {
  readonly maturity: When;
  readonly timeline: Timeline;
  /** With the defaulted names. */
  readonly listed: readonly ListedName[];
  /** The share of the pool's notional that has not defaulted. */
  readonly factor: number;
  /** The model time at which a tranche of this maturity ends. Its refusals name no argument. */
  endAt(maturity: When): number;
  /** The same at another maturity, for which the pool is read again. */
  at(maturity: When): Task<SheetCdo>;
}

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

type CdoChoices = ValuesOf<typeof creditFields & typeof poolFields> &
  Partial<ValuesOf<typeof cdoFields & typeof lossMethodFields>>;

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

/** Where the live names lie among the strikes, unless those are plain shares of their notional. */
function liveRangeIn(listed: readonly ListedName[], live: Pool, { strikeBase }: CdoChoices): LiveRange | undefined {
  if (live === listed && strikeBase !== "loss") return undefined;
  const lossOf = (names: Pool): number =>
    notionalOf(names.map((name) => ({ ...name, notional: name.notional * (1 - name.recovery) })));
  const base = strikeBase === "loss" ? lossOf(listed) : notionalOf(listed);
  return { from: lossOf(listed.filter(({ isDefaulted }) => isDefaulted)) / base, width: notionalOf(live) / base };
}

/** A floor that is every name's recovery leaves them fixed. */
function floorFor(pool: Pool, { recoveryFloor: floor }: CdoChoices): number | undefined {
  if (floor === undefined) return undefined;
  const row = pool.findIndex(({ recovery }) => recovery < floor);
  if (row < 0) return pool.some(({ recovery }) => recovery > floor) ? floor : undefined;
  const { label = pool.length > 1 ? `name ${row + 1}` : "the names", recovery } = pool[row];
  throw new BadInput(
    `${asPercent(floor)} is above the recovery of ${label}, ${asPercent(recovery)}. Lower it.`,
    "options",
    "recoveryFloor",
  );
}

/** @param spreadShift Added to every name's spreads. */
export function* cdoOf(
  curve: Market,
  source: PoolSource,
  maturity: When,
  choices: CdoChoices,
  spreadShift = 0,
): Task<SheetCdo> {
  const method = methodOf(choices);
  const context = creditContext(curve, choices);
  const { discount, timeline } = context;
  const scheduleTo = (end: When): CreditSchedule => context.contractTo(end).schedule;
  const schedule = at("maturity", () => scheduleTo(maturity));
  const { names, recovery } = choices;
  const listed = yield* source({ discount, maturity, scheduleTo, names, recovery, spreadShift, takesDefaults: true });
  const { pool, factor } = liveNames(listed);
  const endAt = (end: When): number => maturityOf(scheduleTo(end));
  declareTopic(
    "maturity",
    () => `the formula's maturity, ${describeWhen(maturity)}`,
    (cell) => Math.abs(endAt(time.read(cell)) - maturityOf(schedule)) < SAME_KEY,
  );
  declareRecovery(pool);
  if (method.name !== "montecarlo")
    noteMethod(`${method.name} law of losses, integrated over the factor and time`, "on a grid");
  return {
    discount,
    schedule,
    pool,
    method,
    live: liveRangeIn(listed, pool, choices),
    recoveryFloor: floorFor(pool, choices),
    maturity,
    timeline,
    listed,
    factor,
    endAt,
    at: (other) => cdoOf(curve, source, other, choices, spreadShift),
  };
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

/** A tranche that defaults have used up pays nothing. */
export function trancheSpread(cdo: Cdo, tranche: Tranche, legs: Legs): number {
  if (outstandingShare(cdo, tranche) === 0) return 0;
  if (legs.annuity <= 0)
    throw new NoSolution("wipes the tranche out before it earns any premium. Check the spreads' unit.", "pool");
  return parSpread(legs);
}
