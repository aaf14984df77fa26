import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { listed } from "../../cells/labels";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { FRACTION, integer, quantity } from "../../cells/quantities";
import { choice, field, flag, listField, optionalField, type ValuesOf } from "../../cells/reader";
import { defaulted } from "../../core/audit";
import { BadInput } from "../../core/errors";
import { asPercent } from "../../core/format";
import { risingDistinct } from "../../core/lists";
import { standardError } from "../../core/math/sample";
import { stage, type Task } from "../../core/task";
import { onePath, pathFactors } from "../../core/xva/one-path";
import {
  effectiveExposures,
  exposureProfile,
  firstYearMean,
  type Profile,
  tradeQuantiles,
} from "../../core/xva/profile";
import type { Counterparty, Simulation } from "../../core/xva/simulation";
import { EXAMPLE_CURVE } from "../common";
import { defineFunction } from "../define";
import { withStatusCell } from "./book-status";
import { agreementsArgument } from "./readers/agreements";
import {
  type BookInputs,
  enforceHeld,
  refuseLongStep,
  regressionRows,
  type SimulatedBook,
  simulationFields,
  simulationOf,
  XVA_BOOK,
  XVA_MODEL,
  xvaArguments,
} from "./xva-simulation";

const USUAL = { quantile: 0.95, quantiles: [0.05, 0.25, 0.5, 0.75, 0.95], alpha: 1.4 };
const probability = quantity({ ...FRACTION, noun: "a probability", example: "0.95 or 95%" });

const OUTPUTS = ["profile", "all", "netting", "exposures", "values", "trades", "path"] as const;
type Output = (typeof OUTPUTS)[number];

const outputChoice = choice(OUTPUTS, { exposures: ["quantiles", "fan"] });

const fields = {
  output: field(
    // The bare word path is the option simulation's.
    { ...outputChoice, recognises: (word) => outputChoice.recognises!(word) && outputChoice.read(word) !== "path" },
    "profile",
    "The `profile`; `all` of it, with EEPE and EAD; what `netting` and collateral each take off; or the quantiles of " +
      "the book's `exposures`, of its `values`, or of the values of its `trades`; or one `path`, with its factors and each trade's value.",
  ),
  quantile: optionalField(probability, "The level of the PFE. 95% by default.", ["confidence"]),
  quantiles: listField(probability, "Which quantiles to show. 5%, 25%, 50%, 75% and 95% by default."),
  alpha: optionalField(
    quantity({ noun: "a multiplier", example: "1.4", above: 0, max: 10 }),
    "EAD over EEPE. 1.4 by default.",
  ),
  shortRate: optionalField(flag, "Whether the short rate's quantiles come before the trades'."),
  pathNumber: optionalField(integer(1, 1_000_000), "Which path output=path shows. The first by default."),
  ...simulationFields,
  simulation: { ...simulationFields.simulation, synonyms: ["method"] },
};
type Inputs = BookInputs & { readonly options: ValuesOf<typeof fields> };

const READ_BY: Partial<Record<keyof typeof fields, readonly Output[]>> = {
  quantile: ["profile", "all", "netting"],
  quantiles: ["exposures", "values", "trades"],
  alpha: ["all"],
  shortRate: ["trades"],
  pathNumber: ["path"],
};

function refuseIgnored({ options: chosen, agreements }: Inputs): void {
  const { output, netting } = chosen;
  for (const [name, outputs] of Object.entries(READ_BY))
    if (chosen[name as keyof typeof fields] !== undefined && !outputs.includes(output))
      throw new BadInput(`belongs to output=${listed(outputs)}. Add that, or leave it out.`, "options", name);
  const isOfValues = output === "values" || output === "trades" || output === "path";
  if (isOfValues && agreements) throw new BadInput(`play no part in output=${output}. Leave them out.`, "agreements");
  if (isOfValues && netting !== "agreed")
    throw new BadInput(`plays no part in output=${output}. Leave it out.`, "options", "netting");
}

function profileTable(profile: Profile, { output, alpha = USUAL.alpha }: Inputs["options"], notes: Spill): Spill {
  const header = ["Time", "EE", "Discounted EE", "ENE", "PFE", "Std error"];
  const rows = profile.points.map(({ time, positive, discountedPositive, negative, quantiles }) => [
    ...[time, positive.mean, discountedPositive.mean, negative.mean, quantiles[0], standardError(positive)],
  ]);
  if (output === "profile") return [header, ...rows];
  const effective = effectiveExposures(profile);
  const eepe = firstYearMean(profile, effective);
  const expected = profile.points.map(({ positive }) => positive.mean);
  return [
    ["EPE", firstYearMean(profile, expected)],
    ["EEPE", eepe],
    ["EAD", alpha * eepe],
    ["Peak PFE", Math.max(...profile.points.map(({ quantiles }) => quantiles[0]))],
    ...notes,
    [...header, "Effective EE", "Discounted ENE", "Discounted EE error", "Expected value"],
    ...profile.points.map(({ discountedNegative, discountedPositive, value }, k) => [
      ...rows[k],
      ...[effective[k], discountedNegative.mean, standardError(discountedPositive), value.mean],
    ]),
  ];
}

/** Three runs on the same dates. The last has the most, if a margin period outlasts the trades. */
function* nettingTable(simulation: Simulation, counterparties: Counterparty[], level: number): Task<Spill> {
  const last = yield* stage(exposureProfile(simulation, counterparties, [level]), 0, 1 / 3);
  refuseLongStep(simulation, last.lastPayment);
  const dates = last.points.map(({ time }) => time);
  const unsecured: Simulation = { ...simulation, agreementOf: () => undefined, datesTo: () => dates };
  const netted = yield* stage(exposureProfile(unsecured, counterparties, [level]), 1 / 3, 2 / 3);
  const gross = yield* stage(exposureProfile({ ...unsecured, netting: "none" }, counterparties, [level]), 2 / 3, 1);
  const kinds = ["Gross", "Netted", "Collateralised"];
  return [
    ["Time", ...["EE", "PFE"].flatMap((figure) => kinds.map((kind) => `${kind} ${figure}`))],
    ...dates.map((time, k) => {
      const points = [gross, netted, last].map(({ points }) => points[k]);
      return [time, ...points.map(({ positive }) => positive.mean), ...points.map(({ quantiles }) => quantiles[0])];
    }),
  ];
}

function* tradesTable(inputs: Inputs, simulation: Simulation, rows: number[], levels: number[]): Task<Spill> {
  const { shortRate = false } = inputs.options;
  const ids = [...(shortRate ? ["Short rate"] : []), ...rows.map((row) => inputs.trades.id(row))];
  const checkDates = (count: number): void =>
    enforce(LIMITS.cellsOut, (ids.length * count + 1) * (levels.length + 2), "options", "step");
  const { dates, quantiles } = yield* tradeQuantiles(simulation, rows, levels, { shortRate, checkDates });
  return [
    ["Id", "Time", ...levels.map(asPercent)],
    ...ids.flatMap((id, series) => dates.map((time, k) => [id, time, ...quantiles[k][series]])),
  ];
}

function* pathTable(
  { trades, options: { pathNumber = 1 } }: Inputs,
  simulation: Simulation,
  rows: number[],
): Task<Spill> {
  if (pathNumber > simulation.paths)
    throw new BadInput(
      `is past the last path, ${simulation.paths}. Enter a lower one, or more paths.`,
      "options",
      "pathNumber",
    );
  const header = [
    "Time",
    "Deflator",
    ...pathFactors(simulation).map(({ name }) => name),
    ...rows.map((row) => trades.id(row)),
  ];
  const checkDates = (count: number): void => enforce(LIMITS.cellsOut, (count + 1) * header.length, "options", "step");
  return [header, ...(yield* onePath(simulation, rows, pathNumber - 1, checkDates))];
}

function* exposureTable(inputs: Inputs, { simulation, counterparties }: SimulatedBook): Task<Spill> {
  const { output, quantile = defaulted("quantile", USUAL.quantile), quantiles = USUAL.quantiles } = inputs.options;
  const levels = risingDistinct(quantiles);
  enforce(GUARDS.quantiles, levels.length, "options", "quantiles");
  const rows = counterparties.flatMap((counterparty) => counterparty.rows).sort((first, second) => first - second);
  enforceHeld(inputs, simulation, rows);
  if (output === "trades") return yield* tradesTable(inputs, simulation, rows, levels);
  if (output === "path") return yield* pathTable(inputs, simulation, rows);
  if (output === "netting") return yield* nettingTable(simulation, counterparties, quantile);

  const isFan = output === "exposures" || output === "values";
  const shown = output === "values" ? "value" : "positive";
  const profile = yield* exposureProfile(simulation, counterparties, isFan ? levels : [quantile], shown);
  refuseLongStep(simulation, profile.lastPayment);
  if (!isFan)
    return profileTable(
      profile,
      inputs.options,
      output === "all" ? regressionRows(inputs, simulation, counterparties) : [],
    );
  return [
    ["Time", "Mean", "Std error", ...levels.map(asPercent)],
    ...profile.points.map((point) => [point.time, point[shown].mean, standardError(point[shown]), ...point.quantiles]),
  ];
}

export const xvaExposure = defineFunction({
  name: "XVA.EXPOSURE",
  summary: "Simulates a book's exposure to its counterparties at each date, after netting and collateral.",
  details:
    "There is a row for each multiple of `step`, from 0: `Time` in years, `EE`, `Discounted EE`, `ENE` (as a " +
    "positive number), `PFE`, and the `Std error` of EE. A value leaves out what is paid on its date. Trades in no " +
    "netting set do not net. See [counterparty risk](../counterparty-risk.md) for the other outputs.",
  arguments: { ...xvaArguments, options: options(fields), agreements: agreementsArgument },
  example: [EXAMPLE_CURVE, XVA_BOOK, XVA_MODEL, "step=1Y; paths=1000"],
  heavy: true,
  *compute(inputs) {
    refuseIgnored(inputs);
    const book = yield* simulationOf(inputs);
    return withStatusCell(yield* exposureTable(inputs, book), book.status);
  },
});
