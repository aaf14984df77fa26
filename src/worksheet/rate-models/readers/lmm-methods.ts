import { type Range, refuseOptions } from "../../../cells/arguments";
import { broadcast, combine } from "../../../cells/broadcast";
import { enforce, GUARDS } from "../../../cells/limits";
import { integer } from "../../../cells/quantities";
import { choice, type Field, field, optionalField, type Reader } from "../../../cells/reader";
import { defaulted } from "../../../core/audit";
import { BadInput } from "../../../core/errors";
import { count } from "../../../core/format";
import { approximatePrices, optionsOn, type OptionTrade } from "../../../core/models/lmm/approximation";
import type { MarketModel } from "../../../core/models/lmm/model";
import { type Estimate, pathWork, simulatedPrices } from "../../../core/models/lmm/monte-carlo";
import type { Task } from "../../../core/task";
import { seedField } from "../../common";

type Method = "montecarlo" | "convexity" | "frozen";

export const APPROXIMATIONS_HELP =
  "`frozen` holds the rate's weights on the forwards at today's curve. `convexity` adds the next order in variance.";
const USUAL_PATHS = 10_000;

export interface MethodChoices {
  readonly method: Method;
  readonly paths: number | undefined;
  readonly seed: number | undefined;
  readonly output: string;
}

export function methodFields(usual: Method): { [Name in "method" | "paths" | "seed"]: Field<MethodChoices[Name]> } {
  return {
    method: field(
      choice<Method>(["montecarlo", "convexity", "frozen"], { montecarlo: ["mc", "simulation"] }),
      usual,
      `\`montecarlo\` simulates. ${APPROXIMATIONS_HELP}`,
    ),
    // With no defaults of their own, so that another method can refuse them.
    paths: optionalField(
      integer(100, 10_000_000),
      `How many paths to simulate. For montecarlo only: ${count(USUAL_PATHS)} by default.`,
    ),
    seed: optionalField(seedField.reader as Reader<number>, `${seedField.help} For montecarlo only: 1 by default.`),
  };
}

export function refuseUnused({ method, paths, seed, output }: MethodChoices): void {
  if (method === "montecarlo") return;
  if (output === "stdError")
    throw new BadInput("stdError is for a simulation. Use method=montecarlo.", "options", "output");
  refuseOptions({ paths, seed }, ["paths", "seed"], "is for a simulation. Use method=montecarlo, or leave it out.");
}

/** The trade of each cell that has one, row by row. They are gathered first, so that one set of paths prices all. */
export function* tradesOf<const Values extends readonly unknown[], Trade extends OptionTrade>(
  ranges: { readonly [K in keyof Values]: Range<Values[K]> },
  tradeOf: (...values: Values) => Trade,
): Task<Trade[]> {
  combine(ranges, GUARDS.lmmTrades);
  const [{ name }] = ranges as readonly Range<unknown>[];
  const trades: Trade[] = [];
  let options = 0;
  yield* broadcast<Values>(ranges, (...values) => {
    const trade = tradeOf(...values);
    options += trade.rates.length;
    return options > GUARDS.lmmOptions.most ? 0 : trades.push(trade);
  });
  enforce(GUARDS.lmmOptions, options, name);
  return trades;
}

/** An approximation has no standard error, and gives NaN. */
export function* estimates(
  model: MarketModel,
  trades: readonly OptionTrade[],
  { method, paths = defaulted("paths", USUAL_PATHS), seed = seedField.absent }: MethodChoices,
): Task<Estimate[]> {
  const options = yield* optionsOn(model.grid, trades);
  if (method !== "montecarlo")
    return (yield* approximatePrices(model, options, method)).map((price) => ({ price, standardError: NaN }));
  enforce(GUARDS.lmmWork, paths * pathWork(model, options), "options", "paths");
  return yield* simulatedPrices(model, options, { paths, seed });
}
