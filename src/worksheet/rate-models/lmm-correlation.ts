import { each, options, table } from "../../cells/arguments";
import { enforce, LIMITS } from "../../cells/limits";
import { choice, field } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { figure } from "../../core/format";
import { dot } from "../../core/math/vectors";
import { principalFactors } from "../../core/models/lmm/correlation";
import { defineFunction } from "../define";
import { termCell } from "../vanilla/readers/greeks";
import { lengthOf, LMM_PARAMS_HELP, readMarketModel, reductionRows } from "./readers/lmm";

export const forwardCorrelation = defineFunction({
  name: "LMM.CORRELATION",
  summary: "The correlations between forward rates in the LIBOR market model, after its reduction to a few factors.",
  details:
    "`output=factors` gives Variance explained and Least eigenvalue, and then each forward's loadings. A negative " +
    "eigenvalue means that beta, rhoInf and nu made no valid correlation matrix, and that it was repaired.",
  arguments: {
    params: table(readMarketModel, LMM_PARAMS_HELP),
    fixings: each(time, "When the forwards fix: years or tenors. Each stands for the forward in whose period it lies."),
    options: options({
      output: field(choice(["matrix", "factors"]), "matrix", "The correlations, or the loadings on each factor."),
    }),
  },
  example: [
    [
      ["sigma", 0.2],
      ["beta", 0.1],
      ["rhoInf", 0.3],
    ],
    [["1Y", "5Y", "20Y"]],
  ],
  heavy: true,
  compute({ params, fixings, options }) {
    const { period, forwards } = params;
    enforce(LIMITS.cellsOut, (fixings.values.length + 1) ** 2, "fixings");
    const factors = principalFactors(params.correlation, period, forwards + 1, params.factors);
    const rows = fixings.values.map((when) => {
      const years = at("fixings", () => lengthOf(when));
      const index = Math.floor(years / period + 1e-6);
      if (index > forwards)
        throw new BadInput(
          `${figure(years)} years is past the Horizon of ${figure(forwards * period)}. Leave it out, or raise that.`,
          "fixings",
        );
      return factors.loadings.subarray(index * factors.count, (index + 1) * factors.count);
    });
    const labels = fixings.values.map(termCell);
    if (options.output === "matrix")
      return [
        ["Fixing", ...labels],
        ...rows.map((row, i) => [labels[i], ...rows.map((other) => Math.max(Math.min(dot(row, other), 1), -1))]),
      ];
    const places = Array.from({ length: params.factors }, (_, f) => f);
    return [
      ...reductionRows(factors),
      ["Fixing", ...places.map((f) => `Factor ${f + 1}`)],
      ...rows.map((row, i) => [labels[i], ...places.map((f) => row[f] ?? 0)]),
    ];
  },
});
