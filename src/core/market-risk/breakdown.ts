// A book's risk with only some of the market moved: by kind of factor, and by liquidity horizon.

import { stage, type Task } from "../task";
import { LIQUIDITY_HORIZONS, type Measures } from "./measures";
import { FACTOR_KINDS, type FactorKind, type Scenarios } from "./scenarios";

export type Measurer = (scenarios: Scenarios) => Task<Measures>;

/** Selections are nested or apart, so each set of parts is measured once. One that moves nothing has no risk. */
function* measuresOfEach(selections: readonly Scenarios[], measure: Measurer): Task<Measures[]> {
  const found: Measures[] = [];
  for (const [i, scenarios] of selections.entries()) {
    const { parts } = scenarios;
    const last = selections[i - 1]?.parts as typeof parts | undefined;
    if (parts.length === 0) found.push({ valueAtRisk: 0, shortfall: 0 });
    else if (parts.length === last?.length && parts[0] === last[0]) found.push(found[i - 1]);
    else found.push(yield* stage(measure(scenarios), i / selections.length, (i + 1) / selections.length));
  }
  return found;
}

/** For each kind that the scenarios move, the measures with it moved alone. */
export function* measuresByKind(scenarios: Scenarios, measure: Measurer): Task<(Measures & { kind: FactorKind })[]> {
  const kinds = FACTOR_KINDS.filter((kind) => scenarios.parts.some((part) => part.kind === kind));
  const selections = kinds.map((kind) => scenarios.only((part) => part.kind === kind));
  return (yield* measuresOfEach(selections, measure)).map((measures, i) => ({ ...measures, kind: kinds[i] }));
}

/** For each liquidity horizon, the shortfall with those parts moved whose own is no shorter. A sure gain counts as 0. */
export function* shortfallsByHorizon(scenarios: Scenarios, measure: Measurer): Task<number[]> {
  const selections = LIQUIDITY_HORIZONS.map((days) => scenarios.only((part) => part.liquidityHorizon >= days));
  return (yield* measuresOfEach(selections, measure)).map(({ shortfall }) => Math.max(shortfall, 0));
}
