import { toGrid } from "../../cells/cell";
import { isMarket } from "../../worksheet/market/readers/columns";
import { optionsOf } from "../functions/help";
import { type Reading, readingOf } from "../inputs/call";
import { callOn, only } from "../inputs/form";
import type { Answer, Steps } from "../inputs/use-steps";
import { messageOf } from "../parts/action";
import { CVA, EXPOSURE, isEmptyInput, modelName } from "./inputs";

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
  /** Why there is no CVA, where Credit was left empty and nothing could stand in. */
  readonly creditProblem?: string;
}

/** A formula cannot leave out params or credit, so it has "" for them. */
const LEFT_EMPTY = readingOf([[""]]);
const isFilled = (reading: Reading | undefined): reading is Reading =>
  reading !== undefined && !isEmptyInput(toGrid(reading.cells));

/** A market may have the credit. An option that only CVA reads must not be dropped without a word. */
function wantsCva({ readings, choices }: Steps<ExposureRun>): boolean {
  const isForCva = ([name, value]: [string, string]): boolean => value.trim() !== "" && !(name in optionsOf(EXPOSURE));
  return isFilled(readings.credit) || isMarket(toGrid(readings.curve?.cells)) || Object.entries(choices).some(isForCva);
}

/** Every case has the same seed, so that what differs between bases is not noise. */
export async function simulate(bases: readonly Basis[], steps: Steps<ExposureRun>): Promise<void> {
  const { readings, choices, ask, show } = steps;
  const params = [readings.params ?? LEFT_EMPTY, ...[readings.secondParams].filter(isFilled)];
  const names = params.map(({ cells }) => modelName(cells));
  const models = names[0] === names[1] ? names.map((name, i) => `${name} ${i + 1}`) : names;
  const hasCva = wantsCva(steps);
  const calls = params.length * bases.length * (hasCva ? 3 : 2);

  let creditProblem: string | undefined;
  /** Exposure needs no credit, so it stands even if the market has none for a counterparty. */
  function excuseCredit(error: unknown): undefined {
    const [, problem] = /^credit[,:] (.*)/s.exec(messageOf(error)) ?? [];
    if (isFilled(readings.credit) || !problem) throw error;
    creditProblem = problem;
  }

  let cases: Case[] = [];
  // The fullest basis reads every input, so a fault in one shows at once.
  for (const basis of bases.toReversed())
    for (const [i, model] of models.entries()) {
      const agreements = basis === "Collateralised" ? readings.agreements : undefined;
      const given = { ...readings, params: params[i], agreements, credit: readings.credit ?? LEFT_EMPTY };
      const chosen = { ...choices, netting: basis === "Gross" ? "none" : "" };
      const label = `${model}, ${basis.toLowerCase()}`;
      const exposure = (output: string, idle: readonly string[]): Promise<Answer> =>
        ask(label, callOn(EXPOSURE, given, { ...only(chosen, (name) => !idle.includes(name)), output }), calls);
      const profile = await exposure("all", ["quantiles"]);
      const fan = await exposure("exposures", ["quantile", "alpha"]);
      const cva =
        hasCva && !creditProblem
          ? await ask(`${label}, CVA`, callOn(CVA, given, chosen), calls).catch(excuseCredit)
          : undefined;
      cases = [...cases, { model, basis, profile, fan, cva }];
      show({ models, bases, cases, creditProblem });
    }
}
