import { optional, options, refuseOptions } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { quantity, signedCorrelation, spread } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { BadInput } from "../../core/errors";
import { parallelShift } from "../../core/market/curves/curve";
import { type Market, withCurves } from "../../core/market/market";
import { withRates } from "../../core/market/market-data";
import { CENTRAL_SLOPE, differenced, FORWARD_CHANGE } from "../../core/math/differences";
import { type Sample, standardError } from "../../core/math/sample";
import { runToEnd, stage, type Task } from "../../core/task";
import { allocatedLosses } from "../../core/xva/allocation";
import { backwardLosses } from "../../core/xva/backward";
import { type DefaultLaw, type LossTerms, pathLosses } from "../../core/xva/losses";
import { estimate, type Measure, type PathFigures } from "../../core/xva/path-sweep";
import type { Counterparty, Simulation } from "../../core/xva/simulation";
import { EXAMPLE_CURVE } from "../common";
import { creditContext, creditFields } from "../credit/readers/credit-terms";
import { type CreditInput, creditOrIssuer } from "../credit/readers/issuer";
import { defineFunction } from "../define";
import { BASIS_POINT } from "../vanilla/readers/greeks";
import { withStatusCell } from "./book-status";
import { agreementsArgument } from "./readers/agreements";
import { type CounterpartyCredit, counterpartyCreditArgument } from "./readers/counterparty-credit";
import {
  type BookInputs,
  enforceHeld,
  refuseLongStep,
  regressionRows,
  simulationFields,
  simulationOf,
  XVA_BOOK,
  XVA_MODEL,
  xvaArguments,
} from "./xva-simulation";

const fields = {
  output: field(
    choice(["counterparties", "trades", "sensitivities"], {
      trades: ["marginal", "incremental"],
      sensitivities: ["delta"],
    }),
    "counterparties",
    "The CVA of the `counterparties`; each of the `trades`' share in it; or its `sensitivities` to spreads and rates. " +
      "Those are bumps: spreads 1 bp up, and half the change from rates 1 bp down to 1 bp up.",
  ),
  method: field(
    choice(["exposure", "xiao"], { xiao: ["backward"] }),
    "exposure",
    "Sums discounted `exposure` over default probabilities, or values each netting set backwards as `xiao` does.",
  ),
  rule: optionalField(
    choice(["end", "trapezoid"]),
    "Whether a default meets the exposure at the `end` of its step, the default, or the mean of both ends.",
  ),
  wrongWay: optionalField(
    quantity({ noun: "a number", example: "1e-6", min: -1e12, max: 1e12 }),
    "Hull and White's b: the hazard rate on a path is exp(a(t) + b × the value of the counterparty's trades).",
  ),
  hazardVol: optionalField(
    quantity({ noun: "a lognormal volatility", example: "0.5 or 50%", min: 0, max: 3, bareAtMost: 3 }),
    "For xiao: the lognormal volatility of the hazard rate. 0 by default.",
  ),
  correlation: optionalField(signedCorrelation, "For xiao: that of the hazard rate with the short rate. 0 by default."),
  fundingSpread: optionalField(
    spread,
    "What funding costs over the discount rate, such as 50bp. It adds the funding cost `FCA` and benefit `FBA`.",
  ),
  recovery: { ...creditFields.recovery, help: "The counterparties' recovery rate. By default the table's, or 40%." },
  ...simulationFields,
};

interface Inputs extends BookInputs {
  readonly options: ValuesOf<typeof fields>;
  readonly credit: CounterpartyCredit;
  readonly ownCredit: CreditInput | undefined;
}

function refuseIgnored({ options: chosen, agreements, ownCredit }: Inputs): void {
  const { method, output } = chosen;
  if (method === "exposure")
    refuseOptions(chosen, ["hazardVol", "correlation"], "belongs to method=xiao. Add that, or leave it out.");
  else {
    const problem = "cannot go with method=xiao. Leave one of the two out.";
    refuseOptions(chosen, ["rule", "wrongWay", "fundingSpread"], problem);
    if (!chosen.hazardVol)
      refuseOptions(chosen, ["correlation"], "needs a hazard rate that moves. Add hazardVol=50%, say.");
    if (output === "trades") refuseOptions(chosen, ["output"], `trades ${problem}`);
    if (agreements ?? ownCredit) throw new BadInput(problem, agreements ? "agreements" : "ownCredit");
  }
  if (output === "trades")
    refuseOptions(chosen, ["wrongWay"], "cannot be shared out among trades. Leave out output=trades.");
  if (output !== "counterparties")
    refuseOptions(chosen, ["fundingSpread"], `plays no part in output=${output}. Leave it out.`);
  if (ownCredit && output !== "counterparties")
    throw new BadInput(`plays no part in output=${output}. Leave it out.`, "ownCredit");
  if (chosen.simulation === "direct" && (method === "xiao" || chosen.wrongWay))
    refuseOptions(
      chosen,
      ["simulation"],
      "a hazard rate that follows the path needs simulation=path. Leave direct out.",
    );
}

const ownLaw = (credit: CreditInput, market: Market): DefaultLaw => credit(market, {}).creditFor();

function* measureOf(
  inputs: Inputs,
  simulation: Simulation,
  all: Counterparty[],
  spreadShift = 0,
  rateShift = 0,
): Task<Measure> {
  const { output, method, rule, wrongWay, hazardVol = 0, correlation = 0, recovery, fundingSpread } = inputs.options;
  const market = { curves: simulation.model.rates.curves, timeline: simulation.timeline };
  const lawOf = yield* inputs.credit(creditContext(market, { recovery }), all, spreadShift, inputs.curve, rateShift);
  if (method === "xiao")
    return { on: (group, blocks) => backwardLosses(simulation, { lawOf, hazardVol, correlation }, group, blocks) };
  const own = inputs.ownCredit && ownLaw(inputs.ownCredit, withCurves(simulation.market, market.curves));
  const terms: LossTerms = { lawOf, startWeight: rule === "trapezoid" ? 0.5 : 0, wrongWay, own, fundingSpread };
  const losses = output === "trades" ? allocatedLosses : pathLosses;
  return {
    isByTrade: output === "trades",
    needsAllPaths: Boolean(wrongWay),
    on: (group, blocks) => losses(simulation, terms, group, blocks),
  };
}

/** Differences path by path, on the same random numbers. Trades keep today's strikes, and credit its spreads. */
function* withSensitivities(inputs: Inputs, simulation: Simulation, all: Counterparty[], base: Measure): Task<Measure> {
  const wider = yield* measureOf(inputs, simulation, all, BASIS_POINT);
  const shifted = new Map<number, Measure>();
  for (const size of [-1, 1]) {
    const model = simulation.model.shifted(size * BASIS_POINT);
    const market = withRates(simulation.market, (curve) => parallelShift(curve, size * BASIS_POINT));
    shifted.set(size, yield* measureOf(inputs, { ...simulation, model, market }, all, 0, size * BASIS_POINT));
  }
  return {
    ...base,
    *on(group, blocks) {
      const runs = new Map<Measure, PathFigures>();
      for (const measure of [base, wider, ...shifted.values()])
        runs.set(measure, yield* stage(measure.on(group, blocks), runs.size / 4, (runs.size + 1) / 4));
      const rows = group.map((_, party) => {
        const lossesOf = (measure: Measure): Float64Array => runs.get(measure)!.rows[party][0];
        const widening = differenced(FORWARD_CHANGE, 1, (size) => lossesOf(size === 0 ? base : wider));
        const rates = differenced(CENTRAL_SLOPE, 1, (size) => lossesOf(shifted.get(size)!));
        return [lossesOf(base), runToEnd(widening), runToEnd(rates)];
      });
      return { rows, lastPayment: runs.get(base)!.lastPayment };
    },
  };
}

const withErrors = (samples: readonly Sample[]): number[] =>
  samples.flatMap((sample) => [sample.mean, standardError(sample)]);

function labelsOf({ options: { output, fundingSpread }, ownCredit }: Inputs): string[] {
  const figures = {
    counterparties: [
      "CVA",
      ...(ownCredit ? ["DVA", "Bilateral CVA"] : []),
      ...(fundingSpread === undefined ? [] : ["FCA", "FBA"]),
    ],
    trades: ["Marginal CVA", "Incremental CVA", "Stand-alone CVA"],
    sensitivities: ["CVA", "Spread delta", "Rate delta"],
  }[output];
  return figures.flatMap((figure, i) => [figure, i === 0 ? "Std error" : `${figure} error`]);
}

function* cva(inputs: Inputs): Task<Spill> {
  refuseIgnored(inputs);
  const { output, method } = inputs.options;
  const { simulation, counterparties, status } = yield* simulationOf(inputs);
  for (const { rows } of counterparties) enforceHeld(inputs, simulation, rows);
  const nameOf = ({ name }: Counterparty): string => name || "All trades";
  const keys =
    output === "trades"
      ? counterparties.flatMap((party) => party.rows.map((row) => [inputs.trades.id(row), nameOf(party)]))
      : counterparties.map((party) => [nameOf(party)]);
  const labels = labelsOf(inputs);
  enforce(LIMITS.cellsOut, (keys.length + labels.length + 2) * (labels.length + keys[0].length), "trades");

  let measure = yield* measureOf(inputs, simulation, counterparties);
  if (output === "sensitivities") measure = yield* withSensitivities(inputs, simulation, counterparties, measure);
  const { rows, totals, lastPayment } = yield* estimate(simulation, counterparties, measure);
  if (method !== "xiao") refuseLongStep(simulation, lastPayment);
  // Incremental and stand-alone figures add up to nothing that has a meaning.
  const sums = withErrors(output === "trades" ? totals.slice(0, 1) : totals);
  const table = [
    ...sums.map((sum, i) => [
      i === 0 ? "Total" : `Total ${labels[i].replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`,
      sum,
    ]),
    ...regressionRows(inputs, simulation, counterparties),
    [...(output === "trades" ? ["Id"] : []), "Counterparty", ...labels],
    ...rows.map((samples, i) => [...keys[i], ...withErrors(samples)]),
  ];
  return withStatusCell(table, status);
}

export const xvaCva = defineFunction({
  name: "XVA.CVA",
  summary:
    "The credit valuation adjustment of each counterparty, by simulation: the value today of losses at its default.",
  details:
    "The settings `Total` and `Total std error`, then `Counterparty`, `CVA` and `Std error`. A loss is positive. With " +
    "`ownCredit`, `DVA` and `Bilateral CVA` follow, and with `fundingSpread`, `FCA` and `FBA`, each with its error and its total. See " +
    "[counterparty risk](../counterparty-risk.md) for the methods and the other outputs.",
  arguments: {
    ...xvaArguments,
    credit: counterpartyCreditArgument,
    options: options(fields),
    agreements: agreementsArgument,
    ownCredit: optional({
      ...creditOrIssuer,
      help: "Our own credit, for DVA: a flat 5Y spread, or a table of Maturity, then Spread, Hazard or Survival. Or our name in the market.",
    }),
  },
  example: [EXAMPLE_CURVE, XVA_BOOK, XVA_MODEL, "120bp", "step=6M; paths=1000"],
  heavy: true,
  compute: cva,
});
