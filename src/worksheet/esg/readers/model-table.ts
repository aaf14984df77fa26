import { type Argument, table } from "../../../cells/arguments";
import { noteLabel } from "../../../cells/call-record";
import { type Cell, type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { enforce, GUARDS, LIMITS } from "../../../cells/limits";
import { anyNumber, FRACTION, integer, quantity } from "../../../cells/quantities";
import { choice, type Reader } from "../../../cells/reader";
import { date } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { loadingsOf, type Rows } from "../../../core/math/loadings";
import {
  type Evidence,
  isLogged,
  type Regime,
  SERIES_TRANSFORMS,
  shockLoadings,
  type VarModel,
} from "../../../core/esg/model";
import { spareRows } from "../../../core/esg/posterior";
import { DEGREES, SHOCK_KINDS, type ShockLaw } from "../../../core/esg/shocks";
import { figure } from "../../../core/format";
import { sumOf } from "../../../core/math/vectors";
import {
  covarianceLabel,
  drawLabel,
  inRegime,
  lagLabel,
  lastLabel,
  meanLabel,
  momentLabel,
  type ScenarioModel,
  transitionLabel,
  UNKNOWN_SETTING,
} from "../model-spill";
import { fromLabel, splitBlocks } from "./block-history";

export const lagCount = integer(0, 60);
export const stepRate = quantity({ noun: "a number of steps a year", example: "252", min: 0.01, max: 1e6 });
export const regimeCount = integer(1, 3);
export const shockKind = choice(SHOCK_KINDS, { normal: ["gaussian"], student: ["student-t"] });
export const tailDegrees = quantity({ noun: "a number of degrees of freedom", example: "5", ...DEGREES });
export const meanRunLength = integer(1, GUARDS.scenarioSteps.most);
export const parameterChoice = choice(["fitted", "sampled"]);
const modelName = choice(["VAR"]);
const transform = choice(SERIES_TRANSFORMS);
const drift = choice(["fitted", "zero"]);
const chance = quantity({ ...FRACTION, noun: "a probability", example: "0.9 or 90%", min: 0, max: 1 });
const sampleSize = quantity({ noun: "a number of rows", example: "250", min: 1, max: 1e9 });

const SELECT_ALL = "Select all that ESG.FIT spills.";
const termKey = (label: Cell): string => String(label).toLowerCase().replace(/\s+/g, " ");

/** Settings that mean something only beside another, such as Regimes or Shocks. */
const DEPENDENT = /^(chancestoday|fromregime\d+|degreesoffreedom|draws|runlength|drift|samplesize)$/;

/** The rows above the header. Those that are not asked for are diagnostics. */
class ModelSettings {
  private readonly taken = new Set<string>();

  constructor(private readonly lines: Grid) {}

  private line(label: string): readonly Cell[] | undefined {
    this.taken.add(labelKey(label));
    return this.lines.find(([first]) => labelKey(first) === labelKey(label));
  }

  optional<T>(label: string, reader: Reader<T>): T | undefined {
    const line = this.line(label);
    return line && line[1] !== UNKNOWN_SETTING ? at(label, () => reader.read(line[1] ?? null)) : undefined;
  }

  needed<T>(label: string, reader: Reader<T>, length = 1): T[] {
    const line = this.line(label);
    if (!line) throw new BadInput(`has no setting ${label}. ${SELECT_ALL}`);
    return at(label, () => Array.from({ length }, (_, i) => reader.read(line[i + 1] ?? null)));
  }

  chances(label: string, regimes: number): number[] {
    if (regimes === 1) return [1];
    const chances = this.needed(label, chance, regimes);
    const total = sumOf(chances);
    if (Math.abs(total - 1) > 1e-6) throw new BadInput(`adds up to ${figure(total)}. Make that 1.`, label);
    return chances;
  }

  noteAll(): void {
    for (const [label, cell = null] of this.lines) {
      if (typeof label !== "string") continue;
      const isRead = this.taken.has(labelKey(label));
      if (!isRead && DEPENDENT.test(labelKey(label)))
        throw new BadInput(
          `has a setting ${quoted(label)} that its Regimes, Shocks and Parameters have no use for. Take it out.`,
        );
      if (!isBlankOrZero(cell)) noteLabel(label, isRead ? "read" : "diagnostic", cell);
    }
  }
}

/** The rows under the header, each of which has to be asked for. */
class Terms {
  private readonly rows = new Map<string, readonly Cell[]>();

  constructor(
    private readonly names: readonly string[],
    lines: Grid,
  ) {
    for (const line of lines) {
      if (this.rows.has(termKey(line[0]))) throw new BadInput(`has two rows ${quoted(line[0])}. Keep one.`);
      this.rows.set(termKey(line[0]), line);
    }
  }

  take<T>(label: string, reader: Reader<T>): T[] {
    const line = this.rows.get(termKey(label));
    if (!line) throw new BadInput(`has no row ${quoted(label)}. ${SELECT_ALL}`);
    this.rows.delete(termKey(label));
    return at(label, () => this.names.map((name, j) => at(name, () => reader.read(line[j + 1] ?? null))));
  }

  requireAllTaken(): void {
    for (const [label] of this.rows.values())
      throw new BadInput(`has a row ${quoted(label)} that its series and Lags have no use for. ${SELECT_ALL}`);
  }
}

function checkLastValues({ names, recent, transforms }: VarModel): void {
  names.forEach((name, i) => {
    if (isLogged(transforms[i]) && recent.some((row) => row[i] <= 0))
      throw new BadInput(`its last values must be above 0 for ${transforms[i]}. Change its Transform.`, name);
  });
}

function checkRegime(names: readonly string[], regime: Regime): void {
  const { covariance, evidence } = regime;
  names.forEach((name, i) => {
    const isMirrored = (value: number, j: number): boolean =>
      (value - covariance[j][i]) ** 2 <= 1e-18 * Math.abs(covariance[i][i] * covariance[j][j]);
    const j = covariance[i].findIndex((value, place) => !isMirrored(value, place));
    if (j >= 0) throw new BadInput(`has two different covariances of ${name} and ${names[j]}. Make them agree.`);
  });
  shockLoadings(names, regime);
  if (!evidence) return;
  if (loadingsOf(evidence.moments).length < evidence.moments.length)
    throw new BadInput("the products of its lags are not those of any history. Take them from ESG.FIT.");
  if (spareRows(regime, evidence) < 1)
    throw new BadInput("is too small for so many series and lags. Take it from ESG.FIT.", "Sample size");
}

/** @param row The figures under a label, one for each series. */
function readRegime(
  names: readonly string[],
  lagCount: number,
  row: (label: string) => number[],
  sample: Pick<Evidence, "rows" | "hasConstant"> | undefined,
): Regime {
  const lags = Array.from({ length: lagCount }, (_, lag) => lag + 1);
  const transposed = (rows: Rows): Rows => rows.map((_, i) => rows.map((values) => values[i]));
  const moments = (): Rows => {
    const lower = lags.flatMap((lag) =>
      names.map((name) => lags.slice(0, lag).flatMap((other) => row(momentLabel(lag, other, name)))),
    );
    return lower.map((values, a) => lower.map((others, b) => (b <= a ? values[b] : others[a])));
  };
  return {
    constant: row("Constant"),
    lags: lags.map((lag) => transposed(names.map((name) => row(lagLabel(lag, name))))),
    covariance: names.map((name) => row(covarianceLabel(name))),
    evidence: sample && { ...sample, means: lags.flatMap((lag) => row(meanLabel(lag))), moments: moments() },
  };
}

function readShocks(settings: ModelSettings, terms: Terms): ShockLaw {
  const kind = settings.optional("Shocks", shockKind) ?? "normal";
  if (kind === "normal") return { kind };
  if (kind === "student") return { kind, degrees: settings.needed("Degrees of freedom", tailDegrees)[0] };
  const [length] = settings.needed("Draws", integer(2, LIMITS.rows.most));
  const draws = Array.from({ length }, (_, t) => terms.take(drawLabel(t), anyNumber));
  return { kind, draws, runLength: settings.needed("Run length", meanRunLength)[0] };
}

export function readModel(grid: Grid): ScenarioModel {
  const { blocks, rest } = splitBlocks(grid) ?? { blocks: [], rest: grid };
  const lines = rest.map(fromLabel).filter(([label]) => !isBlankOrZero(label));
  const header = lines.findIndex(([label]) => labelKey(label) === "term");
  if (header < 0) throw new BadInput(`is no fitted model, as it has no header that starts with Term. ${SELECT_ALL}`);
  const settings = new ModelSettings(lines.slice(0, header));
  settings.optional("Model", modelName);
  const [lags] = settings.needed("Lags", lagCount);
  const labels = lines[header].slice(1);
  const names = labels.slice(0, labels.findLastIndex((label) => !isBlankOrZero(label)) + 1).map(String);
  if (names.length === 0) throw new BadInput(`has no series. ${SELECT_ALL}`);
  enforceSize(names.length, lags);

  const terms = new Terms(names, lines.slice(header + 1));
  const count = settings.optional("Regimes", regimeCount) ?? 1;
  const samples =
    settings.optional("Parameters", parameterChoice) === "sampled"
      ? settings
          .needed("Sample size", sampleSize, count)
          .map((rows) => ({ rows, hasConstant: settings.optional("Drift", drift) !== "zero" }))
      : undefined;
  const model = {
    names,
    transforms: terms.take("Transform", transform),
    recent: Array.from({ length: lags + 1 }, (_, back) => terms.take(lastLabel(back), anyNumber)),
    regimes: Array.from({ length: count }, (_, r) =>
      readRegime(names, lags, (label) => terms.take(inRegime(r, count, label), anyNumber), samples?.[r]),
    ),
    transitions: Array.from({ length: count }, (_, r) => settings.chances(transitionLabel(r), count)),
    chances: settings.chances("Chances today", count),
    shocks: readShocks(settings, terms),
    blocks,
    lastDate: settings.optional("Last date", date),
    stepsPerYear: settings.optional("Steps a year", stepRate),
  };
  terms.requireAllTaken();
  settings.noteAll();
  checkLastValues(model);
  for (const [r, regime] of model.regimes.entries())
    if (count > 1) at(`Regime ${r + 1}`, () => checkRegime(names, regime));
    else checkRegime(names, regime);
  return model;
}

/** @param paths Those of all origins together. */
export function enforceSampling(paths: number, sampledRegimes: number, series: number, lags: number): void {
  enforce(GUARDS.sampledWork, paths * sampledRegimes * (series * (lags + 1)) ** 3, "options", "paths");
}

export function enforcePaths({ names, regimes }: VarModel, paths: number, steps: number): void {
  enforce(GUARDS.scenarioDraws, paths * steps * names.length, "options", "paths");
  if (regimes[0].evidence) enforceSampling(paths, regimes.length, names.length, regimes[0].lags.length);
}

export function enforceSize(series: number, lags: number): void {
  enforce(GUARDS.modelSeries, series);
  enforce(GUARDS.modelRegressors, series * lags);
}

export const modelArgument: Argument<ScenarioModel> = table(readModel, "The table that ESG.FIT spills.");
