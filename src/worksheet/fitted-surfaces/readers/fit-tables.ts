import { asBasisPoints, asPercent, plural } from "../../../core/format";
import { sampleQuantiles } from "../../../core/math/quantiles";
import { listDot, meanOf, sumOf } from "../../../core/math/vectors";
import {
  coefficientTests,
  explained,
  priceErrors,
  residualTests,
  tailMean,
  weightedSquare,
} from "../../../core/market/fitted-surfaces/diagnostics";
import { type DateFit, fitDate } from "../../../core/market/fitted-surfaces/fit";
import type { Task } from "../../../core/task";
import { isoDate } from "../../../core/time/day";
import type { Spill } from "../../../cells/cell";
import { termCell } from "../../vanilla/readers/greeks";
import { enforce, LIMITS } from "../../../cells/limits";
import { termLabel } from "./fields";
import { fitHistory, type SurfaceRequest } from "./fitting";
import type { QuoteHistory } from "./history";
import type { PlacedDay } from "./placement";
import { surfaceStrike } from "./quote-terms";
import { surfaceSpill } from "./table";

type Row = Spill[number];
type Tabulate = (history: QuoteHistory, request: SurfaceRequest) => Task<Spill>;

/** A statistic that the data cannot give is an empty cell. */
const orEmpty = (value: number): number | string => (Number.isFinite(value) ? value : "");
const finite = (values: readonly number[]): number[] => values.filter((value) => Number.isFinite(value));
const dateCell = ({ date }: PlacedDay): Row => (date === undefined ? [] : [date]);

export function notesRow(notes: readonly string[]): Row {
  return ["Notes", notes.join(" ") || "none"];
}

export function placeLabels({ isDated, placing: { kind } }: QuoteHistory): string[] {
  const times = kind === "swaption" ? ["Expiry", "Tenor"] : [kind === "cap" ? "Maturity" : "Expiry"];
  return [...(isDated ? ["Date"] : []), ...times, "Strike"];
}

export function placeCells(day: PlacedDay, quote: number): Row {
  const { expiry, tenor, strike } = day.terms(quote);
  return [...dateCell(day), termCell(expiry), ...(tenor ? [termCell(tenor)] : []), surfaceStrike(strike)];
}

/** A date's errors, over the quotes that the user has not given a weight of 0. */
interface Errors {
  readonly size: number;
  readonly volSquares: number;
  readonly priceSquares: number;
  readonly prices: readonly number[];
  readonly weightedVol: number;
  readonly weightedPrice: number;
  /** The weighted mean of the quotes. */
  readonly level: number;
  readonly worst: { readonly error: number; readonly quote: number };
}

function errorsOf({ model, weights }: DateFit, { quotes }: PlacedDay): Errors {
  const isCounted = (_: number, i: number): boolean => quotes.weights?.[i] !== 0;
  const [allVols, allPrices] = [model.map((vol, i) => vol - quotes.values[i]), priceErrors(quotes, model)];
  const [vols, prices] = [allVols.filter(isCounted), allPrices.filter(isCounted)];
  let worst = { error: 0, quote: 0 };
  allVols.forEach((error, quote) => {
    if (Math.abs(error) > worst.error && isCounted(error, quote)) worst = { error: Math.abs(error), quote };
  });
  return {
    size: vols.length,
    volSquares: listDot(vols, vols),
    priceSquares: listDot(prices, prices),
    prices,
    weightedVol: Math.sqrt(weightedSquare(allVols, weights)),
    weightedPrice: Math.sqrt(weightedSquare(allPrices, weights)),
    level: listDot(weights, quotes.values),
    worst,
  };
}

/** A fit is poor if its RMSE, plain or weighted, is above these shares of the quotes' level. */
const POOR = { plain: 0.2, weighted: 0.1 };

function statusOf({ isDated, placing }: QuoteHistory, days: readonly PlacedDay[], errors: readonly Errors[]): string {
  const isPoor = ({ volSquares, size, weightedVol, level }: Errors): boolean =>
    Math.sqrt(volSquares / size) > POOR.plain * level || weightedVol > POOR.weighted * level;
  const poor = [...errors.keys()].filter((i) => isPoor(errors[i]));
  if (poor.length === 0) return "converged";
  const index = poor.reduce((a, b) => (errors[b].worst.error > errors[a].worst.error ? b : a));
  const { error, quote } = errors[index].worst;
  const size = (placing.quoting.type === "normal" ? asBasisPoints : asPercent)(Number(error.toPrecision(3)));
  const [when, day] = isDated ? [` on ${plural(poor.length, "date")}`, ` (${isoDate(days[index].date!)})`] : ["", ""];
  return `poor fit${when}: ${days[index].source(quote)}${day} is missed by ${size}. Check the quotes with VOL.ARBITRAGE, or add terms.`;
}

const params: Tabulate = function* (history, request) {
  enforce(LIMITS.cellsOut, history.days.length * (request.terms.length + 1), "vols");
  const { form, days, summaries, notes } = yield* fitHistory(history, request, (fit, day) => ({
    ...errorsOf(fit, day),
    prices: [],
    coefficients: fit.coefficients,
    r2: explained(fit, request.terms).adjustedR2,
  }));
  const size = sumOf(summaries.map((day) => day.size));
  const table = {
    form,
    rows: summaries.map(({ coefficients }) => coefficients),
    dates: history.isDated ? days.map(({ date }) => date!) : undefined,
    capMonths: history.placing.capMonths,
  };
  return surfaceSpill(table, [
    ["Weights", request.weighting],
    ["Quotes", size],
    ["RMSE", Math.sqrt(sumOf(summaries.map(({ volSquares }) => volSquares)) / size)],
    ["Max error", summaries.reduce((most, { worst }) => Math.max(most, worst.error), 0)],
    ["Price RMSE", Math.sqrt(sumOf(summaries.map(({ priceSquares }) => priceSquares)) / size)],
    ["Adjusted R2", orEmpty(meanOf(finite(summaries.map(({ r2 }) => r2))))],
    ["Status", statusOf(history, days, summaries)],
    notesRow([...history.notes, ...notes]),
  ]);
};

const fit: Tabulate = function* (history, request) {
  const header = [...placeLabels(history), "Market", "Model", "Error", "Price error", "Weight", "Time", "Moneyness"];
  const cells = header.length * sumOf(history.days.map(({ quotes }) => quotes.values.length));
  enforce({ ...LIMITS.cellsOut, of: `${LIMITS.cellsOut.of} (the option date shows one date)` }, cells, "vols");
  const { summaries } = yield* fitHistory(history, request, ({ model, weights }, day) => {
    const { values, t, m } = day.quotes;
    const prices = priceErrors(day.quotes, model);
    return model.map((vol, i) => [
      ...placeCells(day, i),
      values[i],
      vol,
      vol - values[i],
      prices[i],
      weights[i],
      t[i],
      m[i],
    ]);
  });
  return [header, ...summaries.flat()];
};

const coefficients: Tabulate = function* (history, request) {
  const { summaries } = yield* fitHistory(history, request, (result, day) =>
    coefficientTests(result, explained(result, request.terms)).map(({ standardError, statistic, pValue }, j) => [
      ...dateCell(day),
      termLabel(request.terms[j], history.placing.kind),
      ...[result.coefficients[j], standardError, statistic, pValue].map(orEmpty),
    ]),
  );
  return [[...(history.isDated ? ["Date"] : []), "Term", "Coefficient", "Std error", "t", "p"], ...summaries.flat()];
};

/** The p-values of a date, by their labels. */
function testsOf(
  result: DateFit,
  { terms }: SurfaceRequest,
): { r2: number; durbinWatson: number; pValues: Record<string, number> } {
  const shares = explained(result, terms);
  const tests = residualTests(result, shares);
  const pValues = {
    F: shares.f.pValue,
    "Jarque-Bera": tests.jarqueBera.pValue,
    "Breusch-Pagan": tests.breuschPagan.pValue,
    "Ljung-Box": tests.ljungBox.pValue,
    "Box-Pierce": tests.boxPierce.pValue,
  };
  return { r2: shares.adjustedR2, durbinWatson: tests.durbinWatson, pValues };
}

const diagnostics: Tabulate = function* (history, request) {
  const { days, summaries } = yield* fitHistory(history, request, (result, day) => {
    const { size, volSquares, priceSquares, weightedVol, weightedPrice, worst } = errorsOf(result, day);
    const { r2, durbinWatson, pValues } = testsOf(result, request);
    return {
      Quotes: size,
      RMSE: Math.sqrt(volSquares / size),
      "Weighted RMSE": weightedVol,
      "Max error": worst.error,
      "Price RMSE": Math.sqrt(priceSquares / size),
      "Weighted price RMSE": weightedPrice,
      "Adjusted R2": r2,
      ...Object.fromEntries(Object.entries(pValues).map(([name, p]) => [`${name} p`, p])),
      "Durbin-Watson": durbinWatson,
    };
  });
  if (!history.isDated) return Object.entries(summaries[0]).map(([label, value]) => [label, orEmpty(value)]);
  return [
    ["Date", ...Object.keys(summaries[0])],
    ...summaries.map((row, i) => [days[i].date!, ...Object.values(row).map(orEmpty)]),
  ];
};

const LEVEL = 0.05;

const summary: Tabulate = function* (history, request) {
  const { link, terms } = request;
  const { summaries } = yield* fitHistory(history, request, (result, day) => ({
    ...testsOf(result, request),
    termPValues: coefficientTests(result, explained(result, terms)).map(({ pValue }) => pValue),
    errors: errorsOf(result, day),
    unweighted: errorsOf(fitDate(day.quotes, link, terms, "none"), day).prices,
  }));
  const r2 = Float64Array.from(finite(summaries.map((day) => day.r2)));
  const [least, high, most] = r2.length > 0 ? sampleQuantiles(r2, [0, 0.95, 1]) : [NaN, NaN, NaN];
  const shareBelow = (pValues: readonly number[]): number => meanOf(finite(pValues).map((p) => Number(p < LEVEL)));
  const spread = (label: string, errors: readonly number[]): [string, number][] => [
    [`${label} RMSE`, Math.sqrt(listDot(errors, errors) / errors.length)],
    [`${label} TVaR95`, tailMean(Float64Array.from(errors, Math.abs))],
  ];
  const rows: [string, number][] = [
    ["Dates", summaries.length],
    ["Mean adjusted R2", meanOf([...r2])],
    ["Min adjusted R2", least],
    ["Max adjusted R2", most],
    ["95% quantile of adjusted R2", high],
    ...spread(
      "Weighted price",
      summaries.map(({ errors }) => errors.weightedPrice),
    ),
    ...spread(
      "Price",
      summaries.flatMap(({ errors }) => errors.prices),
    ),
    ...spread(
      "Unweighted fit's price",
      summaries.flatMap(({ unweighted }) => unweighted),
    ),
    ...Object.keys(summaries[0].pValues).map((name): [string, number] => {
      const share = shareBelow(summaries.map(({ pValues }) => pValues[name]));
      return name === "F" ? ["F significant", share] : [`${name} passed`, 1 - share];
    }),
    ...terms.map((term, j): [string, number] => [
      `${termLabel(term, history.placing.kind)} significant`,
      shareBelow(summaries.map(({ termPValues }) => termPValues[j])),
    ]),
  ];
  return rows.map(([label, value]) => [label, orEmpty(value)]);
};

/** The tables of VOL.FIT, by its `output`. */
export const FIT_TABLES = { params, fit, coefficients, diagnostics, summary };
