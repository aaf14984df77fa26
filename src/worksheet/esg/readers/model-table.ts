import { type Argument, table } from "../../../cells/arguments";
import { noteLabel } from "../../../cells/call-record";
import { type Cell, type Grid, isBlankOrZero, quoted, type Spill } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { enforce, GUARDS } from "../../../cells/limits";
import { anyNumber, integer, quantity } from "../../../cells/quantities";
import { choice, type Reader } from "../../../cells/reader";
import { date } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { isLogged, type Rows, SERIES_TRANSFORMS, shockLoadings, type VarModel } from "../../../core/esg/model";
import { type Day, isoDate } from "../../../core/time/day";
import { blockRows, fromLabel, type SeriesBlock, splitBlocks } from "./block-history";

/** A fitted model, with what it takes to turn its steps into time and its series into prices. */
export interface ScenarioModel extends VarModel {
  readonly blocks: readonly SeriesBlock[];
  readonly lastDate: Day | undefined;
  readonly stepsPerYear: number | undefined;
}

export const lagCount = integer(0, 60);
export const stepRate = quantity({ noun: "a number of steps a year", example: "252", min: 0.01, max: 1e6 });
const modelName = choice(["VAR"]);
const transform = choice(SERIES_TRANSFORMS);

const UNKNOWN = "unknown";
const lastLabel = (back: number): string => (back === 0 ? "Last" : `Last - ${back}`);
export const lagLabel = (lag: number, name: string): string => `Lag ${lag}: ${name}`;
const covarianceLabel = (name: string): string => `Covariance: ${name}`;

/** Under the header, a column is one series and its equation. */
export function modelSpill(model: ScenarioModel, diagnostics: Spill): Spill {
  const { names, lastDate } = model;
  return [
    ["Model", "VAR"],
    ["Lags", model.lags.length],
    ["Last date", lastDate === undefined ? UNKNOWN : isoDate(lastDate)],
    ["Steps a year", model.stepsPerYear ?? UNKNOWN],
    ...diagnostics,
    ...blockRows(model.blocks),
    ["Term", ...names],
    ["Transform", ...model.transforms],
    ...model.recent.map((row, back) => [lastLabel(back), ...row]),
    ["Constant", ...model.constant],
    ...model.lags.flatMap((phi, lag) => names.map((name, j) => [lagLabel(lag + 1, name), ...phi.map((row) => row[j])])),
    ...names.map((name, j) => [covarianceLabel(name), ...model.covariance[j]]),
  ];
}

const SELECT_ALL = "Select all that ESG.FIT spills.";
const termKey = (label: Cell): string => String(label).toLowerCase().replace(/\s+/g, " ");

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

function checkValues(model: VarModel): void {
  const { names, covariance, recent, transforms } = model;
  names.forEach((name, i) => {
    if (isLogged(transforms[i]) && recent.some((row) => row[i] <= 0))
      throw new BadInput(`its last values must be above 0 for ${transforms[i]}. Change its Transform.`, name);
    const isMirrored = (value: number, j: number): boolean =>
      (value - covariance[j][i]) ** 2 <= 1e-18 * Math.abs(covariance[i][i] * covariance[j][j]);
    const j = covariance[i].findIndex((value, place) => !isMirrored(value, place));
    if (j >= 0) throw new BadInput(`has two different covariances of ${name} and ${names[j]}. Make them agree.`);
  });
  shockLoadings(model);
}

export function readModel(grid: Grid): ScenarioModel {
  const { blocks, rest } = splitBlocks(grid) ?? { blocks: [], rest: grid };
  const lines = rest.map(fromLabel).filter(([label]) => !isBlankOrZero(label));
  const header = lines.findIndex(([label]) => labelKey(label) === "term");
  if (header < 0) throw new BadInput(`is no fitted model, as it has no header that starts with Term. ${SELECT_ALL}`);
  const setting = <T>(label: string, reader: Reader<T>): T | undefined => {
    const line = lines.slice(0, header).find(([first]) => labelKey(first) === labelKey(label));
    return line && line[1] !== UNKNOWN ? at(label, () => reader.read(line[1] ?? null)) : undefined;
  };
  for (const [label, cell = null] of lines.slice(0, header))
    if (typeof label !== "string" || isBlankOrZero(cell)) continue;
    else if (/^(model|lags|lastdate|stepsayear)$/.test(labelKey(label))) noteLabel(label, "read", cell);
    else noteLabel(label, "diagnostic", cell);
  setting("Model", modelName);
  const lags = setting("Lags", lagCount);
  if (lags === undefined) throw new BadInput(`has no setting Lags. ${SELECT_ALL}`);
  const labels = lines[header].slice(1);
  const names = labels.slice(0, labels.findLastIndex((label) => !isBlankOrZero(label)) + 1).map(String);
  if (names.length === 0) throw new BadInput(`has no series. ${SELECT_ALL}`);
  enforceSize(names.length, lags);

  const terms = new Terms(names, lines.slice(header + 1));
  const byRegressor = (lag: number): Rows => names.map((name) => terms.take(lagLabel(lag + 1, name), anyNumber));
  const model = {
    names,
    transforms: terms.take("Transform", transform),
    recent: Array.from({ length: lags + 1 }, (_, back) => terms.take(lastLabel(back), anyNumber)),
    constant: terms.take("Constant", anyNumber),
    lags: Array.from({ length: lags }, (_, lag) => byRegressor(lag)).map((rows) =>
      names.map((_, i) => rows.map((row) => row[i])),
    ),
    covariance: names.map((name) => terms.take(covarianceLabel(name), anyNumber)),
  };
  terms.requireAllTaken();
  checkValues(model);
  return { ...model, blocks, lastDate: setting("Last date", date), stepsPerYear: setting("Steps a year", stepRate) };
}

export function enforceSize(series: number, lags: number): void {
  enforce(GUARDS.modelSeries, series);
  enforce(GUARDS.modelRegressors, series * lags);
}

export const modelArgument: Argument<ScenarioModel> = table(readModel, "The table that ESG.FIT spills.");
