import { each, options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { integer } from "../../cells/quantities";
import { choice, field, listField, optionalField, type ValuesOf } from "../../cells/reader";
import { time, yearsAhead } from "../../cells/times";
import { at, BadInput, NoSolution, taskAt } from "../../core/errors";
import { count } from "../../core/format";
import { risingDistinct } from "../../core/lists";
import { standardError } from "../../core/math/sample";
import { atTheMoneyQuotes, isModelled } from "../../core/models/hybrid/calibration";
import { martingaleTests } from "../../core/models/hybrid/martingales";
import { eachScenario, type ScenarioPlan, scenarioSeries } from "../../core/models/hybrid/scenarios";
import type { QuotedMarket } from "../../core/quoted-market/quoted-market";
import type { Task } from "../../core/task";
import { describeWhen, inMonths, SAME_TIME, type When } from "../../core/time/timeline";
import { seedField } from "../common";
import { defineFunction, type RowWriter } from "../define";
import { HYBRID_MARKET, hybridOn, hybridParams, wholeMarket } from "./readers/hybrid";
import { exposureDates } from "./xva-simulation";

const USUAL_PATHS = { paths: 20, test: 10_000 };
const USUAL_TENORS = [inMonths(12), inMonths(120)];

const scenarioFields = {
  output: field(
    choice(["paths", "test"], { paths: ["scenarios"], test: ["martingale"] }),
    "paths",
    "The scenarios' `paths`, or the `test` that they price today's bonds, spots and options.",
  ),
  tenors: listField(time, "The lengths of each currency's zero rates. 1Y and 10Y by default.", ["tenor"]),
  step: optionalField(time, "Adds every multiple of this, such as 1M, up to the last of the times."),
  paths: optionalField(integer(1, 100_000_000), "How many scenarios. 20 by default, or 10,000 with output=test.", [
    "scenarios",
  ]),
  seed: seedField,
};
type ScenarioChoices = ValuesOf<typeof scenarioFields>;

function scenarioTimes({ names }: QuotedMarket, given: readonly When[], { step }: ScenarioChoices): number[] {
  const { timeline } = names.indices[0];
  const times = risingDistinct(at("times", () => given.map((when) => timeline.time(when))));
  enforce(GUARDS.exposureDates, times.length, "times");
  const last = times.at(-1)!;
  const steps = step ? exposureDates(timeline, { step, horizon: undefined })(last).slice(1) : [];
  if (steps[0] > last + SAME_TIME)
    throw new BadInput("is longer than the last of the times. Enter a shorter one.", "options", "step");
  return risingDistinct([...times, ...steps.filter((one) => one < last - SAME_TIME)]);
}

function* testTable(plan: ScenarioPlan, quoted: QuotedMarket): Task<Spill> {
  const { model, times, paths } = plan;
  if (paths < 2) throw new BadInput("a standard error needs two paths or more. Enter 10000, say.", "options", "paths");
  enforce(GUARDS.ratePathSteps, paths * times.length, "options", "paths");
  enforce(LIMITS.cellsOut, 7 * times.length * scenarioSeries(plan).length, "times");
  const quotes = at("market", () => atTheMoneyQuotes(quoted)).filter(({ subject }) =>
    isModelled(model.factors, model.currency, subject),
  );
  const tests = yield* taskAt("params", martingaleTests(plan, quotes));
  return [
    ["Test", "Name", "Time", "Market", "Model", "Simulated", "Std error"],
    ...tests.map((one) => [
      one.kind,
      one.name,
      one.time,
      one.market,
      one.model,
      one.simulated.mean,
      standardError(one.simulated),
    ]),
  ];
}

function* scenarioTable(plan: ScenarioPlan, write: RowWriter | undefined): Task<Spill> {
  const header = ["Path", "Time", ...scenarioSeries(plan).map(({ label }) => label)];
  const cells = (plan.paths * plan.times.length + 1) * header.length;
  const table: Spill = [header];
  const isLong = cells > LIMITS.cellsOut.most;
  if (isLong && !write)
    throw new BadInput(
      `give ${count(cells)} cells, and a result may have ${count(LIMITS.cellsOut.most)}. Use fewer, or the command line, which has no limit.`,
      "options",
      "paths",
    );
  enforce(LIMITS.cellsOut, (plan.times.length + 1) * header.length, "times");
  yield* taskAt(
    "params",
    eachScenario(plan, (rows) => {
      // The last scenario is the call's own result.
      if (isLong && table.length > 1) write!(table.splice(0));
      table.push(...rows);
    }),
  );
  return table;
}

export const hybridSimulate = defineFunction({
  name: "HYBRID.SIMULATE",
  summary:
    "Generates risk-neutral scenarios of rates in several currencies, exchange rates and equities, with their deflator.",
  details:
    "A row for each scenario and time: `Path`, `Time` in years, `Deflator`, each currency's continuous zero rates, and " +
    "each spot. `output=test` gives `Test`, `Name`, `Time`, and today's price by `Market`, `Model` and as `Simulated`, " +
    "with its `Std error`. See [the hybrid model](../hybrid.md).",
  arguments: {
    market: wholeMarket,
    params: hybridParams,
    times: each(time, "When to look: years or tenors from the valuation date, or dates."),
    options: options(scenarioFields),
  },
  example: [HYBRID_MARKET, "", [["1Y"], ["5Y"]], "paths=2"],
  heavy: true,
  streams: true,
  formats: { Time: "number", "*": "level" },
  *compute({ market: quoted, params, times, options: chosen }, write) {
    const { output, seed, paths = USUAL_PATHS[output] } = chosen;
    const tenors = (chosen.tenors ?? USUAL_TENORS).map((when) => {
      const years = at("options", () => at("tenors", () => yearsAhead(when)));
      if (years < 1e-6) throw new BadInput("a zero rate needs a length above 0. Enter 1Y, say.", "options", "tenors");
      return { label: describeWhen(when) + (when.kind === "years" ? "Y" : ""), years };
    });
    const { model, misfit } = yield* hybridOn(quoted, params, "market");
    // A file of scenarios has no place for a warning, and the test shows the miss itself.
    if (misfit && output === "paths")
      throw new NoSolution(`is empty, and ${misfit}. To go on, give its table here.`, "params");
    const plan = { model, times: scenarioTimes(quoted, times.values, chosen), tenors, paths, seed };
    return yield* output === "test" ? testTable(plan, quoted) : scenarioTable(plan, write);
  },
});
