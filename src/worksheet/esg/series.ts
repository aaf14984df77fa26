import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { FRACTION, integer, quantity } from "../../cells/quantities";
import { field, flag, listField, optionalField, type Reader, type ValuesOf } from "../../cells/reader";
import { at, BadInput } from "../../core/errors";
import { isDifferenced, type SeriesTransform, suggestedTransform, transformed } from "../../core/esg/model";
import { completeRows } from "../../core/esg/sample";
import {
  LEAST_TESTED,
  mostTestLags,
  type Significance,
  SIGNIFICANCES,
  stationarity,
  whiteNoiseLags,
} from "../../core/esg/stationarity";
import { boxPierce, jarqueBera, ljungBox } from "../../core/math/statistics/residual-tests";
import { defineFunction } from "../define";
import { EXAMPLE_SERIES } from "./esg-examples";
import {
  chooseTransforms,
  factorsArgument,
  type ModelHistory,
  orDash,
  requirePositive,
  transformChoice,
} from "./readers/series";

const probability = quantity({ ...FRACTION, noun: "a significance", example: "5%" });
const significance: Reader<Significance> = {
  accepts: "1%, 5% or 10%",
  read(cell) {
    const level = SIGNIFICANCES.find((known) => Math.abs(known - probability.read(cell)) < 1e-12);
    if (level === undefined) throw new BadInput(`has no critical values. Enter ${significance.accepts}.`);
    return level;
  },
};

const fields = {
  transform: listField(transformChoice, "What is tested of each series: by default none. With auto, as in ESG.FIT."),
  trend: field(flag, false, "Whether a series may be stationary about a straight line."),
  significance: field(significance, "5%", "Of the critical values and the verdict."),
  adfLags: optionalField(
    integer(0, 100),
    "The Dickey-Fuller regression's lags. By default Akaike's criterion chooses.",
  ),
  kpssLags: optionalField(integer(0, 1000), "The lags of KPSS's long-run variance. By default 12·(rows/100)^¼."),
  ljungBoxLags: optionalField(integer(1, 1000), "The lags of Ljung-Box and Box-Pierce. 10, or a fifth of few rows."),
};

const HEADER = [
  ["Series", "Transform", "Observations", "Verdict"],
  ["ADF", "ADF critical", "ADF lags"],
  ["KPSS", "KPSS critical", "KPSS lags"],
  ["Ljung-Box", "Ljung-Box p", "Box-Pierce", "Jarque-Bera p"],
].flat();

function tested(
  history: ModelHistory,
  j: number,
  wanted: SeriesTransform | "auto",
  chosen: ValuesOf<typeof fields>,
): Spill[number] {
  const name = history.names[j];
  at("history", () => requirePositive(history, j, wanted));
  const { series, gaps } = completeRows(
    history.rows.map((row) => [row[j]]),
    history.dates,
  );
  const transform = wanted === "auto" ? suggestedTransform(series[0]) : wanted;
  const values = transformed(transform, series[0]).filter((_, t) => !isDifferenced(transform) || (t > 0 && !gaps[t]));
  const size = values.length;
  if (size < LEAST_TESTED)
    throw new BadInput(
      `has too little data: ${size} values, where the tests need ${LEAST_TESTED}. Add rows.`,
      "history",
      name,
    );
  for (const option of ["adfLags", "kpssLags", "ljungBoxLags"] as const)
    if ((chosen[option] ?? 0) > mostTestLags(size))
      throw new BadInput(
        `is too many for the ${size} values of ${name}. Enter ${mostTestLags(size)} at most.`,
        "options",
        option,
      );

  const { adf, kpss, verdict } = stationarity(values, chosen);
  const lags = chosen.ljungBoxLags ?? whiteNoiseLags(size);
  const { statistic, pValue } = ljungBox(values, lags);
  const figures = [
    ...[adf, kpss].flatMap((test) => [test.statistic, test.critical, test.lags]),
    ...[statistic, pValue, boxPierce(values, lags).statistic, jarqueBera(values).pValue],
  ];
  return [name, transform, size, verdict, ...figures.map(orDash)];
}

export const testSeries = defineFunction({
  name: "SERIES.TEST",
  summary: "Tests each series of a history for a unit root (ADF and KPSS), for autocorrelation and for normality.",
  details:
    "Returns a row for each series. `Verdict` is `stationary` if ADF is below its critical value and KPSS is too, " +
    "`unit root` if both are above, and otherwise `unclear`. A dash stands for what the data cannot tell. See " +
    "[Scenarios](../scenarios.md).",
  arguments: { history: factorsArgument, options: options(fields) },
  example: [EXAMPLE_SERIES],
  heavy: true,
  *compute({ history, options }) {
    const transforms = at("options", () => at("transform", () => chooseTransforms(history, options.transform, "none")));
    const rows: Spill = [HEADER];
    for (const [j, transform] of transforms.entries()) {
      rows.push(tested(history, j, transform, options));
      yield { fraction: (j + 1) / transforms.length };
    }
    return rows;
  },
});
