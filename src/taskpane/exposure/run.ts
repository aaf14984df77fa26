import { toGrid } from "../../cells/cell";
import { modelCell } from "../../worksheet/rate-models/readers/rate-model";
import { functionNamed } from "../functions/help";
import type { Reading } from "../inputs/call";
import { callOn, only } from "../inputs/form";
import type { Answer, Steps } from "../inputs/use-steps";

export const EXPOSURE = functionNamed("XVA.EXPOSURE")!;
export const CVA = functionNamed("XVA.CVA")!;

/** Each takes more off the exposure than the one before. */
export const BASES = ["Gross", "Netted", "Collateralised"] as const;
export type Basis = (typeof BASES)[number];

/** The book under one model, on one basis. */
export interface Case {
  readonly model: string;
  readonly basis: Basis;
  readonly profile: Answer;
  readonly fan: Answer;
  readonly cva?: Answer;
}

export interface ExposureRun {
  /** What was asked for. `cases` has those that have finished. */
  readonly models: readonly string[];
  readonly bases: readonly Basis[];
  readonly cases: readonly Case[];
}

const LONGEST_NAME = 30;

export function modelName({ cells, problem }: Pick<Reading, "cells" | "problem">): string {
  return String((problem ? undefined : modelCell(toGrid(cells))) ?? "Hull-White").slice(0, LONGEST_NAME);
}

/** Every case has the same seed, so that what differs between bases is not noise. */
export async function simulate(bases: readonly Basis[], steps: Steps<ExposureRun>): Promise<void> {
  const { readings, choices, ask, show } = steps;
  const params = [readings.params, readings.secondParams].filter((reading) => reading !== undefined);
  const names = params.map(modelName);
  const models = names[0] === names[1] ? names.map((name, i) => `${name} ${i + 1}`) : names;
  const calls = params.length * bases.length * (readings.credit ? 3 : 2);

  let cases: Case[] = [];
  // The fullest basis reads every input, so a fault in one shows at once.
  for (const basis of bases.toReversed())
    for (const [i, model] of models.entries()) {
      const agreements = basis === "Collateralised" ? readings.agreements : undefined;
      const given = { ...readings, params: params[i], agreements };
      const chosen = { ...choices, netting: basis === "Gross" ? "none" : "" };
      const label = `${model}, ${basis.toLowerCase()}`;
      const exposure = (output: string, idle: readonly string[]): Promise<Answer> =>
        ask(label, callOn(EXPOSURE, given, { ...only(chosen, (name) => !idle.includes(name)), output }), calls);
      const profile = await exposure("all", ["quantiles"]);
      const fan = await exposure("exposures", ["quantile", "alpha"]);
      const cva = readings.credit && (await ask(`${label}, CVA`, callOn(CVA, given, chosen), calls));
      cases = [...cases, { model, basis, profile, fan, cva }];
      show({ models, bases, cases });
    }
}
