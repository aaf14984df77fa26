import { refuseOptions } from "../../cells/arguments";
import type { Cell } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { correlation, FRACTION, quantity } from "../../cells/quantities";
import { choice, field, optionalField, unreadable, type ValuesOf } from "../../cells/reader";
import { defaulted } from "../../core/audit";
import { BadInput, located } from "../../core/errors";
import { asPercent } from "../../core/format";
import {
  INTERPOLATION_METHODS,
  type InterpolationChoices,
  type InterpolationMethod,
} from "../../core/math/interpolation/interpolate";
import { fitMixture } from "../../core/models/copula/smile/arbitrage-free";
import {
  type BasePoint,
  bootstrapBaseCorrelation,
  type TrancheQuote,
} from "../../core/models/copula/smile/base-correlation";
import { BaseSmile, type CorrelationSmile, smileQuotes } from "../../core/models/copula/smile/smile";
import type { BaseCorrelation, Cdo } from "../../core/models/copula/tranche-terms";
import type { Task } from "../../core/task";
import { enforcePointLimit, extrapolation, METHOD_SYNONYMS } from "../curves/readers/interpolation";
import { type MaturitySlice, slicesAround, maturitySlices, smileAt } from "./cdo-maturities";
import type { SheetCdo } from "./cdo-trade";
import {
  checkLadder,
  type CorrelationInput,
  liveQuotes,
  type QuoteRow,
  tidyStrike,
  trancheStrike,
} from "./readers/correlation";

const ARBITRAGE_FREE = "arbitrage-free";
const interpolation = choice([...INTERPOLATION_METHODS, ARBITRAGE_FREE], METHOD_SYNONYMS);

/** With no defaults of their own, so that they can be refused where they would do nothing. */
export const smileFields = {
  interpolation: optionalField(
    interpolation,
    "How a smile or quotes price other strikes. steffen by default. arbitrage-free fits one law of losses instead.",
  ),
  extrapolation: optionalField(
    { ...extrapolation, recognises: (word: string) => word.toLowerCase() === "flat" },
    "Base correlation beyond the first and last strikes, kept within 0 to 1. flat by default.",
  ),
};
/** For functions that need base correlations. */
export const plainSmileFields = {
  ...smileFields,
  interpolation: optionalField(
    {
      ...choice(INTERPOLATION_METHODS, METHOD_SYNONYMS),
      recognises: (word: string) => interpolation.recognises?.(word) ?? false,
      read(cell: Cell): InterpolationMethod {
        const method = interpolation.read(cell);
        if (method !== ARBITRAGE_FREE) return method;
        throw new BadInput(
          "arbitrage-free has no base correlations to work on. Give the table of CDO.SMILE as correlation.",
        );
      },
    },
    "How a smile or quotes give the base correlation at other strikes. steffen by default.",
  ),
};
export type SmileChoices = ValuesOf<typeof smileFields>;

/** For functions that solve for correlation, or differentiate by it, which a simulation's noise would spoil. */
export const lawField = field(
  choice(["recursion", "beta", "lhp"], { lhp: ["large pool"] }),
  "recursion",
  "The law of losses: exact, a Beta law with the exact mean and variance, or an infinitely granular pool's.",
);

export function refuseLoadings({ pool }: Cdo, argument = "pool"): void {
  if (pool.some(({ loading }) => loading !== undefined))
    throw new BadInput("has a Loading column, so no correlation would move it. Leave that column out.", argument);
}

/** Only a pool whose names have their own loadings can do without. */
export function flatCorrelation({ pool }: Cdo, given: number | undefined): number {
  if (given !== undefined || pool[0].loading !== undefined) return given ?? 0;
  throw unreadable(null, `${correlation.accepts}, or give the pool a Loading column`).within("correlation");
}

/** One correlation as it is, or the smile that a table makes. */
export function* correlationOf(
  cdo: SheetCdo,
  input: CorrelationInput,
  choices: SmileChoices,
): Task<number | CorrelationSmile> {
  if (input.kind !== "flat") return yield* correlationSmile(cdo, input, choices);
  refuseSmileOptions(choices);
  return flatCorrelation(cdo, input.correlation);
}

export function baseCorrelationOf(market: number | BaseSmile): BaseCorrelation {
  return typeof market === "number" ? market : (point) => market.value(point);
}

function refuseSmileOptions(choices: SmileChoices): void {
  refuseOptions(
    choices,
    ["interpolation", "extrapolation"],
    "is for a smile or for quotes, but correlation is one number. Leave it out.",
  );
}

/** One correlation makes a flat smile. */
export function* correlationSmile(
  cdo: SheetCdo,
  input: CorrelationInput,
  choices: SmileChoices,
): Task<CorrelationSmile> {
  refuseLoadings(cdo);
  if (input.kind === "flat") {
    flatCorrelation(cdo, input.correlation);
    refuseSmileOptions(choices);
  }
  const { interpolation: method = defaulted("interpolation", "steffen"), extrapolation = "flat" } = choices;
  if (method === ARBITRAGE_FREE) {
    if (choices.extrapolation !== undefined)
      throw new BadInput(
        "does not apply: arbitrage-free extrapolates by itself. Leave it out.",
        "options",
        "extrapolation",
      );
    if ((cdo.method?.name ?? "recursion") !== "recursion")
      throw new BadInput(
        "does not apply: arbitrage-free has its own law of losses. Leave it out.",
        "options",
        "method",
      );
  }
  try {
    if (method === ARBITRAGE_FREE) return yield* mixtureOf(cdo, input);
    const points = yield* pointsOf(cdo, input, { method, extrapolation });
    enforcePointLimit(method, points.length);
    return new BaseSmile(points, { method, extrapolation });
  } catch (error) {
    throw located(error, "correlation");
  }
}

/** For a strike that one of two maturities lacks, where no option says how. */
export const USUAL_INTERPOLATION: InterpolationChoices = { method: "steffen", extrapolation: "flat" };

/** The base correlations of one maturity's quotes. */
function* calibrated({ cdo, rows }: MaturitySlice<QuoteRow>): Task<MaturitySlice<BasePoint>> {
  checkLadder(cdo, rows);
  // A simulation is centred on the recursion, so that solves for it.
  const solver = cdo.method?.name === "montecarlo" ? { ...cdo, method: undefined } : cdo;
  return { cdo, rows: yield* bootstrapBaseCorrelation(solver, rows) };
}

/** The base correlations at the formula's maturity. Its refusals name no argument. */
export function* pointsOf(
  cdo: SheetCdo,
  input: CorrelationInput,
  choices = USUAL_INTERPOLATION,
): Task<readonly BasePoint[]> {
  if (input.kind === "flat") return [{ detach: 1, correlation: input.correlation, status: "" }];
  if (input.kind === "smile") return smileAt(cdo, slicesAround(cdo, yield* maturitySlices(cdo, input.points)), choices);
  const smiles: MaturitySlice<BasePoint>[] = [];
  for (const slice of slicesAround(cdo, yield* maturitySlices(cdo, input.quotes)))
    smiles.push(yield* calibrated(slice));
  return smileAt(cdo, smiles, choices);
}

/** The par spreads that a smile gives the tranches between its points. Its refusals name no argument. */
export function* quotesOfSmile(cdo: Cdo, points: readonly BasePoint[]): Task<TrancheQuote[]> {
  enforce(GUARDS.trancheQuotes, points.length);
  const smile = new BaseSmile(points, { method: "linear", extrapolation: "flat" });
  if (smile.missing.length > 0)
    throw new BadInput(
      `has none at ${asPercent(smile.missing[0].detach)}, so that tranche would be left out of the fit. ` +
        "Select the quotes themselves, or leave that row out.",
    );
  return yield* smileQuotes(cdo, smile);
}

/** Between two quoted maturities it fits the spreads that the base correlations there give. */
function* mixtureOf(cdo: SheetCdo, input: CorrelationInput): Task<CorrelationSmile> {
  const quoted = input.kind === "quotes" ? slicesAround(cdo, yield* maturitySlices(cdo, input.quotes)) : [];
  const quotes =
    quoted.length === 1 ? liveQuotes(cdo, quoted[0].rows) : yield* quotesOfSmile(cdo, yield* pointsOf(cdo, input));
  return { kind: "mixture", xs: quotes.map(({ detach }) => detach), ...(yield* fitMixture(cdo, quotes)) };
}

const width = quantity({ ...FRACTION, noun: "a share of the pool", example: "0.005 or 0.5%", min: 1e-4 });

export const gridFields = {
  width: field(width, "0.5%", "The width of each tranchelet, as a share of the pool's notional.", ["step"]),
  from: field(trancheStrike, 0, "Where the first tranchelet attaches."),
  to: field(
    trancheStrike,
    "30%",
    "Where the tranchelets stop. They are of equal width, so the last ends at or below it.",
  ),
};

/** The tranchelets' rising strikes. */
export function gridOf({ width, from, to }: ValuesOf<typeof gridFields>): Float64Array {
  const size = Math.floor((to - from) / width + 1e-9);
  if (size < 1)
    throw new BadInput(
      `${asPercent(to)} leaves no room for a tranchelet of ${asPercent(width)} above ${asPercent(from)}. Raise it.`,
      "options",
      "to",
    );
  enforce(GUARDS.smileTranches, size, "options", "width");
  return Float64Array.from({ length: size + 1 }, (_, i) => Math.min(tidyStrike(from + i * width), 1));
}
