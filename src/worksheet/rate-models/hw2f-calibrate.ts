import { optional, options, table } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { normalVol, quantity, readable, signedCorrelation } from "../../cells/quantities";
import { choice, listField, optionalField, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { risingDistinct } from "../../core/lists";
import { fitGaussian } from "../../core/models/gaussian/calibration/gaussian-fit";
import { correlationErrors, HW2F_PARAMETERS } from "../../core/models/gaussian/calibration/gaussian-form";
import type { OptionTargets } from "../../core/models/option-targets";
import { describeWhen, type Timeline } from "../../core/time/timeline";
import { EXAMPLE_CURVE, marketFor } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { calibrator, diagnosticRows, weighed, weighedTable, weighingFields } from "../shared/calibration";
import { conventionFields } from "../shared/conventions";
import { strike } from "../shared/strike";
import { quoteKeys, volQuoteName } from "../vanilla/readers/volatility/rows";
import { calibrationVolsArgument } from "../vanilla/readers/volatility/vol";
import { readCorrelationMatrix } from "./readers/correlation-matrix";
import { reversion } from "./readers/gaussian";
import { capsArgument, errorsField, marketQuotes, optionTargets, timeCell } from "./readers/option-targets";

const hw2f = calibrator(HW2F_PARAMETERS, {
  a: { reader: reversion },
  sigma: { reader: normalVol },
  b: { reader: reversion },
  eta: { reader: normalVol },
  rho: { reader: signedCorrelation },
});

const USUAL_SMOOTHNESS = 0.01;
const USUAL_CORRELATION_WEIGHT = 1;
const MOST_USUAL_PIECES = 10;
const weight = quantity({ noun: "a weight", example: "0.1", min: 0, max: 1e6 });

const piecewiseFields = {
  volatility: optionalField(
    choice(["constant", "piecewise"]),
    "Whether sigma and eta change with time. Constant by default, and piecewise if there are `knots`.",
    ["volatilities"],
  ),
  knots: listField(
    time,
    `When piecewise volatilities change. By default at the quotes' expiries, thinned to ${MOST_USUAL_PIECES} pieces.`,
  ),
  smoothness: optionalField(
    weight,
    `The weight of the mean square step in piecewise volatilities. ${USUAL_SMOOTHNESS} by default, at which steps ` +
      "of 10 bp count as errors of 1 bp.",
    ["smoothing"],
  ),
};

/** The end of each piece, the last being the last expiry; or nothing if the volatilities are constant. */
function pieceEnds(
  timeline: Timeline,
  { targets, weights }: OptionTargets,
  { volatility, knots, smoothness }: ValuesOf<typeof piecewiseFields>,
): number[] | undefined {
  if (volatility === "constant" && knots)
    throw new BadInput("means nothing to constant volatilities. Leave one out.", "knots");
  if (volatility !== "piecewise" && !knots) {
    if (smoothness === undefined) return undefined;
    throw new BadInput("belongs to volatility=piecewise. Add that, or leave it out.", "smoothness");
  }
  const expiries = risingDistinct(
    targets.filter((_, i) => weights[i] > 0).map(({ options }) => options.at(-1)!.expiry),
  );
  if (!knots) {
    const count = Math.min(expiries.length, MOST_USUAL_PIECES);
    return Array.from({ length: count }, (_, i) => expiries[Math.ceil(((i + 1) * expiries.length) / count) - 1]);
  }
  const last = expiries.at(-1)!;
  return at("knots", () => {
    enforce(GUARDS.knots, knots.length);
    if (knots.length === 0) throw new BadInput("is empty. Give at least one time, or leave it out.");
    const times = knots.map((when) => {
      const knot = when.kind === "years" ? timeline.time(when) : timeline.timeOf(timeline.fromToday(when));
      if (knot > 0 && knot <= last) return knot;
      throw new BadInput(`${describeWhen(when)} is not between today and the last quote's expiry. Leave it out.`);
    });
    return risingDistinct([...times, last]);
  });
}

export const calibrateTwoFactors = defineFunction({
  name: "HW2F.CALIBRATE",
  summary:
    "Fits the two-factor Hull-White model (G2++) to swaptions, caps or caplets. Every HW2F function takes the result.",
  details:
    "Returns a, sigma, b, eta, rho, RMSE, Max error and Status, with a ≥ b unless your bounds rule that out. " +
    "Piecewise volatilities stand below the rest, as Until, sigma and eta. `correlations` adds Correlation RMSE. " +
    "`output=fit` gives Market, Model and Error for each quote. See [Hull-White calibration](../hull-white-calibration.md).",
  arguments: {
    curve: curveArgument,
    vols: calibrationVolsArgument(),
    options: options({
      ...hw2f.fields,
      ...weighingFields,
      errors: errorsField,
      strike: optionalField(
        strike,
        "Fits each instrument once, at this strike of its smile. By default all quotes count.",
      ),
      ...piecewiseFields,
      correlationWeight: optionalField(
        weight,
        `The weight of the mean square error in \`correlations\`. ${USUAL_CORRELATION_WEIGHT} by default, at which ` +
          "a point of correlation counts as 1 bp of volatility.",
      ),
      ...conventionFields,
    }),
    caps: capsArgument,
    correlations: optional(
      table(
        readCorrelationMatrix,
        "Correlations between changes in zero rates to fit too: a square or a triangle, with its tenors above it.",
      ),
    ),
  },
  example: [
    EXAMPLE_CURVE,
    [
      ["Expiry", "2Y", "10Y"],
      ["1Y", 0.0062, 0.0071],
      ["3Y", 0.0069, 0.0072],
      ["7Y", 0.0074, 0.007],
    ],
  ],
  heavy: true,
  *compute({ curve, vols, options, caps, correlations: correlation }) {
    if (options.correlationWeight !== undefined && !correlation)
      throw new BadInput("needs the correlations argument. Add it, or leave this out.", "options", "correlationWeight");
    const { smoothness = USUAL_SMOOTHNESS, correlationWeight = USUAL_CORRELATION_WEIGHT } = options;
    const market = marketFor(curve, options);
    const controls = hw2f.controls(options);
    const all = marketQuotes(market, { vols: vols(market), caps: caps?.(market) }, options.strike);
    const quotes = weighed(all, volQuoteName, options);
    if (options.output === "quotes") return weighedTable(quotes);
    const targets = optionTargets(market, quotes, options.errors);
    const ends = at("options", () => pieceEnds(market.timeline, targets, options));
    const knots = ends?.slice(0, -1);
    const problem = { parameters: HW2F_PARAMETERS, controls, knots, smoothness, correlation, correlationWeight };
    const result = targets.shown(yield* fitGaussian(targets, problem));

    const settings: Spill = [];
    if (correlation) {
      const errors = correlationErrors(market.curves, result.pieces, correlation);
      settings.push([
        "Correlation RMSE",
        Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length),
      ]);
    }
    if (!ends || options.output === "fit") return hw2f.spill(result, options, { settings, keys: quoteKeys(quotes) });
    const { a, b, rho } = result.parameters;
    return [
      ["a", readable(a, reversion)],
      ["b", readable(b, reversion)],
      ["rho", rho],
      ...settings,
      ...diagnosticRows(result),
      ["Until", "sigma", "eta"],
      ...result.pieces.map(({ sigma, eta }, i) => [
        timeCell(market.timeline, ends[i]),
        readable(sigma, normalVol),
        readable(eta, normalVol),
      ]),
    ];
  },
});
