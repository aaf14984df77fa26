// The table of a fitted model. `readers/model-table.ts` reads it back, by the same labels.

import type { Spill } from "../../cells/cell";
import type { Evidence, Regime, VarModel } from "../../core/esg/model";
import type { ShockLaw } from "../../core/esg/shocks";
import { type Day, isoDate } from "../../core/time/day";
import { blockRows, type SeriesBlock } from "./readers/block-history";

/** A fitted model, with what it takes to turn its steps into time and its series into prices. */
export interface ScenarioModel extends VarModel {
  readonly blocks: readonly SeriesBlock[];
  readonly lastDate: Day | undefined;
  readonly stepsPerYear: number | undefined;
}

export const UNKNOWN_SETTING = "unknown";
export const lastLabel = (back: number): string => (back === 0 ? "Last" : `Last - ${back}`);
export const lagLabel = (lag: number, name: string): string => `Lag ${lag}: ${name}`;
export const covarianceLabel = (name: string): string => `Covariance: ${name}`;
export const meanLabel = (lag: number): string => `Mean at lag ${lag}`;
export const momentLabel = (lag: number, other: number, name: string): string =>
  `Lag ${other} × ${lagLabel(lag, name)}`;
export const drawLabel = (row: number): string => `Draw ${row + 1}`;
export const transitionLabel = (regime: number): string => `From regime ${regime + 1}`;

export function inRegime(regime: number, regimes: number, label: string): string {
  return regimes > 1 ? `Regime ${regime + 1}: ${label}` : label;
}

function switchingSettings({ regimes, transitions, chances }: VarModel): Spill {
  if (regimes.length === 1) return [];
  return [
    ["Regimes", regimes.length],
    ["Chances today", ...chances],
    ...transitions.map((row, r) => [transitionLabel(r), ...row]),
  ];
}

function shockSettings(shocks: ShockLaw): Spill {
  if (shocks.kind === "normal") return [];
  const own: Spill =
    shocks.kind === "student"
      ? [["Degrees of freedom", shocks.degrees]]
      : [
          ["Draws", shocks.draws.length],
          ["Run length", shocks.runLength],
        ];
  return [["Shocks", shocks.kind], ...own];
}

function samplingSettings({ regimes }: VarModel): Spill {
  const evidence = regimes.flatMap((regime) => regime.evidence ?? []);
  if (evidence.length === 0) return [];
  return [
    ["Parameters", "sampled"],
    ["Drift", evidence[0].hasConstant ? "fitted" : "zero"],
    ["Sample size", ...evidence.map(({ rows }) => rows)],
  ];
}

/** The moments are symmetric, so each pair of lags stands once. */
function evidenceRows(names: readonly string[], lags: number, { means, moments }: Evidence): Spill {
  const atLag = (values: readonly number[], lag: number): number[] =>
    names.map((_, j) => values[lag * names.length + j]);
  const all = Array.from({ length: lags }, (_, lag) => lag);
  return all.flatMap((lag) => [
    [meanLabel(lag + 1), ...atLag(means, lag)],
    ...all
      .slice(0, lag + 1)
      .flatMap((other) =>
        names.map((name, j) => [
          momentLabel(lag + 1, other + 1, name),
          ...atLag(moments[lag * names.length + j], other),
        ]),
      ),
  ]);
}

function regimeRows(names: readonly string[], { constant, lags, covariance, evidence }: Regime): Spill {
  return [
    ["Constant", ...constant],
    ...lags.flatMap((phi, lag) => names.map((name, j) => [lagLabel(lag + 1, name), ...phi.map((row) => row[j])])),
    ...names.map((name, j) => [covarianceLabel(name), ...covariance[j]]),
    ...(evidence ? evidenceRows(names, lags.length, evidence) : []),
  ];
}

/** Under the header, a column is one series and its equation. */
export function modelSpill(model: ScenarioModel, diagnostics: Spill): Spill {
  const { names, lastDate, regimes, shocks } = model;
  return [
    ["Model", "VAR"],
    ["Lags", regimes[0].lags.length],
    ["Last date", lastDate === undefined ? UNKNOWN_SETTING : isoDate(lastDate)],
    ["Steps a year", model.stepsPerYear ?? UNKNOWN_SETTING],
    ...diagnostics,
    ...switchingSettings(model),
    ...shockSettings(shocks),
    ...samplingSettings(model),
    ...blockRows(model.blocks),
    ["Term", ...names],
    ["Transform", ...model.transforms],
    ...model.recent.map((row, back) => [lastLabel(back), ...row]),
    ...regimes.flatMap((regime, r) =>
      regimeRows(names, regime).map(([label, ...values]) => [inRegime(r, regimes.length, String(label)), ...values]),
    ),
    ...(shocks.kind === "bootstrap" ? shocks.draws.map((row, t) => [drawLabel(t), ...row]) : []),
  ];
}
