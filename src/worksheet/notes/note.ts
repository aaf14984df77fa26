import { options, refuseIdle } from "../../cells/arguments";
import type { Grid, Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { quantity } from "../../cells/quantities";
import { choice, field, optionalField } from "../../cells/reader";
import { noteWarning } from "../../core/book/market-notes";
import type { NoteValue } from "../../core/engines/notes/note-value";
import { BadInput } from "../../core/errors";
import { risingDistinct } from "../../core/lists";
import { type Curve, parallelShift } from "../../core/market/curves/curve";
import { rateCurves } from "../../core/market/market-data";
import { CENTRAL_SLOPE, differenced } from "../../core/math/differences";
import { sumOf } from "../../core/math/vectors";
import { GaussianModel } from "../../core/models/gaussian/model";
import { typedFormula } from "../../core/products/formula/leg-formula";
import { namesIn } from "../../core/products/formula/parser";
import { raisedAt } from "../../core/sensitivity/flow-risk";
import { byBumping } from "../../core/sensitivity/model-risk";
import { inShards, silently, type Task } from "../../core/task";
import { EXAMPLE_CURVE } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { HW1F } from "../rate-models/gaussian";
import { BASIS_POINT, BUMPS, POINT } from "../vanilla/readers/greeks";
import { pillarPoints } from "../vanilla/readers/swap";
import { noteFields, NotePricer } from "./note-pricer";
import { solvedNote } from "./note-solver";
import { noteModelArgument } from "./readers/note-model";
import { termSheetArgument } from "./readers/term-sheet";

const noteArguments = { curve: curveArgument, terms: termSheetArgument, model: noteModelArgument };
const price = quantity({
  noun: "a price per unit of notional",
  example: "0.98 or 98%",
  min: -100,
  max: 100,
  bareAtMost: 10,
});
const SEE = "See [Term sheets](../notes.md).";
const WARNING = "A poor fit, or a standard error above 0.5 bp, is said in the cell beside it.";
/** No round number, so that no formula divides by zero there. */
const FIRST_GUESS = 0.0213;

const exampleTerms = (coupon: string): Grid => [
  ["Tenor", "5Y"],
  ["Coupon", coupon],
  ["First call", "2Y"],
];

/** One figure. Paths that the user chose have the error that they have. */
function withWarning(figure: number, value: NoteValue, paths: number | undefined): Spill {
  const warning = noteWarning(paths === undefined ? value : { ...value, error: 0 });
  return [warning ? [figure, warning] : [figure]];
}

/** Per unit of notional, and for the moves that they are quoted for. */
function greeksOf(pricer: NotePricer, { paths, method }: NoteValue): Record<"delta" | "vega", () => Task<number>> {
  const bumps = byBumping(
    (bump) => bump,
    function* ({ rates, volatility = 0 }) {
      const move = rates ? (curve: Curve): Curve => parallelShift(curve, rates) : undefined;
      return (yield* silently(pricer.value("price", { move, volatility, paths }))).price;
    },
  );
  const isNormal = !pricer.model || pricer.model instanceof GaussianModel;
  return {
    *delta() {
      return BASIS_POINT * (yield* bumps.delta());
    },
    *vega() {
      return method === "discounting" ? 0 : (isNormal ? BASIS_POINT : POINT) * (yield* bumps.vega());
    },
  };
}

function* figuresOf(pricer: NotePricer): Task<Spill> {
  const value = yield* pricer.value("figures");
  const { notional } = pricer.terms;
  const [coupon, funding] = (["coupon", "funding"] as const).map((leg) => sumOf(value.legs!.map((one) => one[leg])));
  const call = pricer.note().calls.length > 0 ? value.price - coupon - funding : 0;
  const { delta, vega } = greeksOf(pricer, value);
  return [
    ["Price", notional * value.price],
    ["Without call", notional * (value.price - call)],
    ["Call value", notional * call],
    ["Coupon leg", notional * coupon],
    ["Funding leg", notional * funding],
    ["Expected life", value.life!],
    ["Method", value.method],
    ["Std error", Math.abs(notional) * value.error],
    ["Delta", notional * (yield* delta())],
    ["Vega", notional * (yield* vega())],
    ["Status", noteWarning(value) ?? "ok"],
  ];
}

function* deltasOf(pricer: NotePricer, { paths }: NoteValue): Task<Spill> {
  const { market, model, terms } = pricer;
  const times = risingDistinct(
    (model ? [model.curves.discount, ...rateCurves(market)] : rateCurves(market)).flatMap(({ pillars }) =>
      Array.from(pillars),
    ),
  );
  enforce(GUARDS.buckets, times.length, "curve");
  const deltas = yield* inShards(times.length, function* (pillar) {
    const [slope] = yield* differenced(CENTRAL_SLOPE, BASIS_POINT, function* (size) {
      const move = (curve: Curve): Curve => raisedAt(curve, times[pillar], size);
      return [(yield* silently(pricer.value("price", { move, paths }))).price];
    });
    return terms.notional * BASIS_POINT * slope;
  });
  const rows = pillarPoints(market.timeline, times).map((point, i) => [point, deltas[i]]);
  return [["Total", sumOf(deltas)], ["Maturity", "Delta"], ...rows];
}

const notePrice = defineFunction({
  name: "NOTE.PRICE",
  summary:
    "The holder's value of a term sheet whose coupon is a formula: a bond or a swap, with any calls or a target.",
  details:
    `${WARNING} \`output=all\` gives Price, Without call, Call value, Coupon leg, Funding leg, Expected life, Method, ` +
    `Std error, Delta, Vega and Status. ${SEE}`,
  arguments: {
    ...noteArguments,
    options: options({
      output: field(
        choice(["price", "all", "delta", "vega", "deltas", "oas"]),
        "price",
        "The price; all the figures; delta for 1 bp on every zero rate; vega for 1 bp on normal volatilities, or a " +
          `point on a model's others; delta by pillar; or the spread over the discount curve that gives \`price\`. ${BUMPS}`,
      ),
      price: optionalField(price, "For output=oas: the price to match, per unit of notional."),
      ...noteFields,
    }),
  },
  example: [EXAMPLE_CURVE, exampleTerms("MIN(RATE+50bp, 4%)"), HW1F.exampleParams],
  heavy: true,
  formats: { oas: "rate" },
  *compute(inputs) {
    const { output, price, paths } = inputs.options;
    if (output !== "oas") refuseIdle(inputs.options, ["price"], "without output=oas");
    else if (price === undefined)
      throw new BadInput("oas needs a price. Add one, such as price=0.98.", "options", "output");
    const pricer = new NotePricer(inputs);
    pricer.checkOptions();
    if (output === "all") return yield* figuresOf(pricer);
    if (output === "oas") {
      const valueAt = (spread: number, paths?: number): Task<NoteValue> => pricer.value("price", { spread, paths });
      const { root, value } = yield* solvedNote({ name: "spread", guess: 0, reach: 2, valueAt }, price!);
      return withWarning(root, value, paths);
    }
    const value = yield* pricer.value("price");
    if (output === "deltas") return yield* deltasOf(pricer, value);
    const figure = output === "price" ? value.price : yield* greeksOf(pricer, value)[output]();
    return withWarning(pricer.terms.notional * figure, value, paths);
  },
});

const noteCashFlows = defineFunction({
  name: "NOTE.CASHFLOWS",
  summary: "A term sheet period by period: the expected coupon, the chance of a call, and the value of its flows.",
  details:
    "Returns Start, End, Coupon, Called, Alive and PV. Coupon is the expected rate if the trade is never called, in the " +
    "measure of its payment date. Called is the risk-neutral chance that a call or the target ends the trade with that " +
    `period, and Alive that it reaches the period. The PVs add up to the price. ${SEE}`,
  arguments: { ...noteArguments, options: options(noteFields) },
  example: [EXAMPLE_CURVE, exampleTerms("MAX(6%-RATE, 0)"), HW1F.exampleParams],
  heavy: true,
  formats: { Called: "rate", Alive: "rate" },
  *compute(inputs) {
    const pricer = new NotePricer(inputs);
    pricer.checkOptions();
    const { legs, values, chances } = yield* pricer.value("periods");
    const rows = pricer.note().periods.map(({ start, end }, i) => {
      const alive = Math.max(1 - sumOf(chances!.slice(0, i)), 0);
      return [start, end, legs![i].rate, chances![i], alive, pricer.terms.notional * values![i]];
    });
    return [["Start", "End", "Coupon", "Called", "Alive", "PV"], ...rows];
  },
});

const noteSolve = defineFunction({
  name: "NOTE.SOLVE",
  summary: "The X in a term sheet's Coupon or Funding at which it is worth par, or any other price.",
  details: `X may be a rate, a spread, a gearing or a barrier. ${WARNING} ${SEE}`,
  arguments: {
    ...noteArguments,
    options: options({
      price: optionalField(
        price,
        "The price to match, per unit of notional. By default 1 for a bond and 0 for a swap.",
      ),
      ...noteFields,
    }),
  },
  example: [EXAMPLE_CURVE, exampleTerms("X"), HW1F.exampleParams],
  heavy: true,
  formats: { Result: "rate" },
  *compute(inputs) {
    const pricer = new NotePricer(inputs);
    pricer.checkOptions(FIRST_GUESS);
    const { formula, funding } = pricer.terms.features;
    const names = [formula!, funding ?? 0].flatMap((typed) => namesIn(typedFormula(pricer.market, "Coupon", typed, 0)));
    if (!names.some(({ kind }) => kind === "X"))
      throw new BadInput("has no X. Write X for the unknown in the Coupon or the Funding, such as RATE+X.", "terms");
    const valueAt = (unknown: number, paths?: number): Task<NoteValue> => pricer.value("price", { unknown, paths });
    const aim = inputs.options.price ?? (funding === undefined ? 1 : 0);
    const { root, value } = yield* solvedNote({ name: "X", guess: FIRST_GUESS, reach: 1000, valueAt }, aim);
    return withWarning(root, value, inputs.options.paths);
  },
});

export const noteFunctions = [notePrice, noteCashFlows, noteSolve];
