import { refuseOptions } from "../../cells/arguments";
import { quoted, type Spill } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { choice, field, flag, listField, optionalField, type Reader, type ValuesOf } from "../../cells/reader";
import { time, yearsAhead } from "../../cells/times";
import { at, BadInput, taskAt } from "../../core/errors";
import { counted, figure } from "../../core/format";
import { WEIGHTINGS } from "../../core/market/fitted-surfaces/fit";
import { intensityCurve, LMN_PARAMETERS } from "../../core/models/lmn/calibration";
import { termMaturity } from "../../core/models/lmn/grid";
import {
  calibrateHistory,
  creditFactor,
  type HistoryRequest,
  intensitiesOn,
  largestIntensity,
} from "../../core/models/lmn/history";
import { fitLiquidity, LIQUIDITY_CURVES } from "../../core/models/lmn/liquidity";
import { inShards, stage, type Task } from "../../core/task";
import { checkTerms, term } from "../fitted-surfaces/readers/fields";
import { calibrator, weighingFields } from "../shared/calibration";
import { BOND_HEADER, factorTable, type NameFit, PANEL_TABLES } from "./lmn-results";
import { contractFields, LMN_FIELDS, LMN_READERS, type Premium, premiumFrequency } from "./readers/lmn";
import { type BondRow, matchBonds, type MatchedBond } from "./readers/lmn-bonds";
import type { CdsPanel, NameQuotes } from "./readers/lmn-history";
import { intensityBound } from "./readers/lmn-table";
import { usualRecovery } from "./readers/pool";

export const lmnCalibrator = calibrator(LMN_PARAMETERS, LMN_READERS);

/** A number, or one word. */
function orWord<Word extends string>(reader: Reader<number>, word: Word): Reader<number | Word> {
  return {
    accepts: `${word}, or ${reader.accepts}`,
    read: (cell) => (typeof cell === "string" && cell.toLowerCase() === word ? word : reader.read(cell)),
  };
}

/** None is a value of two options, so it may not stand alone. */
const byNameOnly = <T>(reader: Reader<T>): Reader<T> => ({ ...reader, recognises: undefined });

export const lmnFields = {
  ...lmnCalibrator.fields,
  ...weighingFields,
  output: field(
    choice(["params", "fit", "quotes", "intensities", "bonds", "factor"]),
    "params",
    "The parameters; market against model for each CDS; the tenors' names and weights; each date's lambda0 by tenor; " +
      "each bond's gamma0 and fit; or the panel's credit factor b on each date.",
  ),
  feller: field(flag, false, "Whether to keep sigma² ≤ 2·alpha, so that the intensity never reaches 0."),
  ...contractFields,
  frequency: optionalField(premiumFrequency, "How often the premium is paid. Continuously by default."),
  method: optionalField(
    choice(["staged", "single", "classic"]),
    "A lambda0 for each tenor, the default for a history; one for all tenors, the default for one date; or one that " +
      "reprices the 5Y quote.",
  ),
  anchor: optionalField(
    orWord({ accepts: "years or a tenor, such as 100Y", read: (cell) => yearsAhead(time.read(cell)) }, "none"),
    "For staged: the maturity of the limit spread that holds the long end. 100Y by default, or none.",
  ),
  smoothing: optionalField(
    byNameOnly(choice(["none", "christensen"])),
    "For staged: whether lambda0 runs in straight lines between the tenors (the default), or along a Christensen curve near them.",
  ),
  eta: optionalField(
    orWord(LMN_FIELDS.eta.reader, "fit"),
    "With bonds: the liquidity spread's volatility, or fit. 0 by default.",
  ),
  liquidityCurve: optionalField(
    choice(LIQUIDITY_CURVES),
    "With bonds: a Christensen curve of gamma0's logit or of gamma0 itself, over all dates; straight lines through the " +
      "latest date's bonds; or one gamma0 a date. For staged, the first of these that the bonds allow; otherwise flat.",
  ),
  bound: optionalField(
    intensityBound,
    "U, which the credit factor keeps lambda0 below. By default 1, or twice the largest lambda0 if that is more.",
  ),
  terms: listField(
    term,
    "For output=factor: the regression's terms in T and M, the Y of the date before. By default M alone, whose coefficient is b.",
  ),
  weighting: optionalField(
    byNameOnly(choice(WEIGHTINGS)),
    "For output=factor: weights of 1, of the spread's slope in the logit (vega, the default), or of its square.",
  ),
  chainRule: optionalField(
    flag,
    "For output=factor: whether that slope includes the √T by which Y is scaled. False by default.",
  ),
};
export type LmnOptions = ValuesOf<typeof lmnFields>;

type Options = LmnOptions & { readonly method: NonNullable<LmnOptions["method"]> };

const DEFAULT_ANCHOR = 100;
const CLASSIC_YEARS = 5;
/** A standard contract ends up to half a year after its tenor. */
const CLASSIC_SLACK = 0.5;

function requestFor({ terms, weights }: CdsPanel, given: Options): HistoryRequest {
  refuseOptions(given, ["lambda0", "lambda0Min", "lambda0Max"], "is solved for each date here. Leave it out.");
  const { method, anchor = DEFAULT_ANCHOR, feller } = given;
  const maturities = terms.map(termMaturity);
  const longest = maturities[maturities.length - 1];
  if (method === "staged" && anchor !== "none" && anchor <= longest + 1)
    throw new BadInput(
      `must be over a year past the longest quote, at ${figure(longest)} years. Raise it, or set anchor=none.`,
      "options",
      "anchor",
    );
  const gaps = maturities.map((years, k) => (weights[k] > 0 ? Math.abs(years - CLASSIC_YEARS) : Infinity));
  if (method === "classic" && Math.min(...gaps) > CLASSIC_SLACK)
    throw new BadInput("can be classic only with a 5Y quote. Add one, or use method=single.", "options", "method");
  return {
    controls: lmnCalibrator.controls(given),
    feller,
    pivot: method === "classic" ? gaps.indexOf(Math.min(...gaps)) : undefined,
    byTenor: method === "staged",
    anchor: method === "staged" && anchor !== "none" ? anchor : undefined,
    smooths: given.smoothing === "christensen",
  };
}

/** The panel without the dates, and then the names, that have no quote to set λ₀ by. */
function fittable(panel: CdsPanel, { pivot }: HistoryRequest): CdsPanel {
  const isUsed = (quote: number, k: number): boolean => quote > 0 && panel.weights[k] > 0 && (pivot ?? k) === k;
  let dropped = 0;
  const names = panel.names.flatMap((own): NameQuotes[] => {
    const isKept = (_: unknown, t: number): boolean => own.rows[t].some(isUsed);
    const dates = own.dates.filter(isKept);
    dropped += own.dates.length - dates.length;
    return dates.length > 0
      ? [{ ...own, dates, rows: own.rows.filter(isKept), curves: own.curves.filter(isKept) }]
      : [];
  });
  if (names.length === 0) throw new BadInput("has no quote left to fit. Keep a tenor that is quoted.", "cds");
  const reason = `left out for want of a ${pivot === undefined ? "quote to fit" : "5Y quote"}`;
  return { ...panel, names, notes: [...panel.notes, ...counted(dropped, "row", reason)] };
}

function* fitName(
  panel: CdsPanel,
  own: NameQuotes,
  bonds: readonly MatchedBond[],
  request: HistoryRequest,
  given: Options,
): Task<NameFit> {
  const recovery = given.recovery ?? own.recovery ?? usualRecovery();
  const history = { ...own, terms: panel.terms, weights: panel.weights, recovery };
  const intensities = yield* stage(
    taskAt("options", calibrateHistory(history, request)),
    0,
    bonds.length > 0 ? 0.6 : 1,
  );
  const fit = { ...intensities, dates: own.dates, recovery };
  if (bonds.length === 0) return fit;
  const curves = own.dates.map((_, t) => intensityCurve(intensitiesOn(intensities, t)));
  const prices = bonds.map((bond) => ({ ...bond, lambda0: curves[bond.date](bond.maturity) }));
  const curve = given.liquidityCurve ?? (given.method === "staged" ? undefined : "flat");
  const task = fitLiquidity(
    prices.map((bond) => ({ ...bond, curve: own.curves[bond.date] })),
    { process: intensities.process, recovery, eta: given.eta ?? 0, curve },
  );
  return { ...fit, bonds: { prices, liquidity: yield* stage(task, 0.6, 1) } };
}

/** Names are calibrated apart, so each is a shard. Only the bound and the credit factor join them. */
export function* calibratePanel(
  quotes: CdsPanel,
  premium: Premium,
  bondRows: readonly BondRow[] | undefined,
  given: Options,
): Task<Spill> {
  const { output } = given;
  const request = requestFor(quotes, given);
  const fitted = fittable(quotes, request);
  const matched = bondRows && at("bonds", () => matchBonds(bondRows, fitted, premium.timeline));
  const panel = { ...fitted, notes: [...fitted.notes, ...(matched?.notes ?? [])] };
  const terms = at("options", () => at("terms", () => checkTerms(given.terms ?? [{ m: 1, t: 0, l: 0 }], "equity")));
  const rows = panel.names.reduce((sum, { dates }) => sum + dates.length, 0);
  if (output === "factor" && panel.names.every(({ dates }) => dates.length < 2))
    throw new BadInput("can be factor only for two dates or more. Give cds a row for each date.", "options", "output");
  if (output === "fit" || output === "intensities")
    enforce(LIMITS.cellsOut, rows * panel.terms.length * (output === "fit" ? 4 : 1), "options", "output");
  if (output === "bonds" && matched)
    enforce(LIMITS.cellsOut, BOND_HEADER.length * matched.bonds.flat().length, "options", "output");

  const needsBonds = output === "params" || output === "bonds";
  const fits = yield* inShards(panel.names.length, (n) => {
    const { name } = panel.names[n];
    const task = fitName(panel, panel.names[n], (needsBonds && matched?.bonds[n]) || [], request, given);
    return name ? named(name, task) : task;
  });
  const largest = largestIntensity(fits);
  // With U at twice the largest λ₀ or more, every Y is negative, so the factor moves all names the same way.
  const { bound = Math.max(1, 2 * largest) } = given;
  if (bound <= largest)
    throw new BadInput(`must be above the largest lambda0, ${figure(largest)}. Raise it.`, "options", "bound");
  if (output !== "factor")
    return PANEL_TABLES[output as keyof typeof PANEL_TABLES]({
      panel,
      fits,
      bound,
      frequency: premium.months,
      smooths: request.smooths,
    });
  const { weighting = "vega", chainRule = false } = given;
  return factorTable(panel, yield* creditFactor(fits, { bound, terms, weighting, chainRule }), terms, bound);
}

/** Says whose calibration a refusal comes from. */
function* named<Result>(name: string, task: Task<Result>): Task<Result> {
  try {
    return yield* task;
  } catch (error) {
    throw error instanceof BadInput ? new BadInput(`${error.problem} (For ${quoted(name)}.)`, ...error.places) : error;
  }
}
