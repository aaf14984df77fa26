import { optional, options } from "../../cells/arguments";
import { listed } from "../../cells/labels";
import { enforce, GUARDS } from "../../cells/limits";
import {
  choice,
  field,
  type Field,
  flag,
  listField,
  optionalField,
  type Reader,
  type ValuesOf,
} from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { asPercent, figure } from "../../core/format";
import { risingDistinct } from "../../core/lists";
import { zeroRate } from "../../core/market/curves/curve";
import type { Market } from "../../core/market/market";
import type { Calibration } from "../../core/math/calibration/calibrate";
import type { Controls } from "../../core/math/calibration/parameters";
import type { MarketQuote } from "../../core/models/option-targets";
import { fitToCurve, fitToOptions, type ShortRateSearch } from "../../core/models/short-rate/fit";
import type { Task } from "../../core/task";
import { EXAMPLE_CURVE, marketFor } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { maturityCell } from "../curves/readers/curve-spill";
import { defineFunction } from "../define";
import {
  type CalibrationLayout,
  type Calibrator,
  calibrator,
  weighed,
  weighedTable,
  weighingFields,
} from "../shared/calibration";
import { conventionFields } from "../shared/conventions";
import { strike } from "../shared/strike";
import { quoteKeys, volQuoteName } from "../vanilla/readers/volatility/rows";
import { calibrationVolsArgument, type VolInput } from "../vanilla/readers/volatility/vol";
import { capsArgument, marketQuotes, optionTargets } from "./readers/option-targets";
import { SHORT_RATE_KINDS, type ShortRateKind, type ShortRateName } from "./readers/rate-model";

const KINDS = Object.entries<ShortRateKind>(SHORT_RATE_KINDS);
const NAMES = ["r0", "x0", "k", "theta", "a", "sigma"] as const;
const SUFFIXES = ["", "Min", "Max"] as const;
type ControlName = `${(typeof NAMES)[number]}${(typeof SUFFIXES)[number]}`;

/** A cell that waits to be read: what sigma may be depends on the model. */
type Unread = Parameters<Reader<number>["read"]>;
const unread: Reader<Unread> = {
  accepts: "a number, such as 0.05 or 5%",
  ambiguousBelow: 0.2,
  read: (...cell) => cell,
};

const controlFields = NAMES.flatMap((name) => {
  const owners = KINDS.filter(([, { parameters }]) => name in parameters);
  const where =
    owners.length < KINDS.length
      ? ` For ${listed(
          owners.map(([model]) => model),
          "and",
        )}.`
      : "";
  const { synonyms } = owners[0][1].parameters[name];
  return [
    [name, optionalField(unread, `A start value for ${name}, or its value if it is fixed.${where}`, synonyms)],
    [`${name}Min`, optionalField(unread, `The lower bound of ${name}. Each model has its own default.`)],
    [`${name}Max`, optionalField(unread, `The upper bound of ${name}. Each model has its own default.`)],
  ] as const;
});

const CALIBRATORS = Object.fromEntries(
  KINDS.map(([name, { fit, parameters }]) => [name, calibrator(fit.parameters, parameters)]),
);

const shortRateName = choice(
  Object.keys(SHORT_RATE_KINDS) as ShortRateName[],
  Object.fromEntries(KINDS.map(([name, { synonyms }]) => [name, synonyms])),
);

/** The options that every calibrator has, for the parameters of all the models at once. */
const shortRateControlFields = {
  output: CALIBRATORS.CIR.fields.output,
  fix: listField<string>({ ...choice(NAMES), recognises: undefined }, CALIBRATORS.CIR.fields.fix.help, ["fixed"]),
  ...(Object.fromEntries(controlFields) as Record<ControlName, Field<Unread | undefined>>),
};

type ChosenControls = Readonly<Record<ControlName, Unread | undefined>> & {
  readonly fix: readonly string[] | undefined;
};

/** One model's calibrator, and what the options ask of its parameters. Those of another model are refused. */
function shortRateCalibrator(
  model: ShortRateName,
  chosen: ChosenControls,
): { readonly calibrator: Calibrator<string>; readonly controls: Controls<string> } {
  const { parameters }: ShortRateKind = SHORT_RATE_KINDS[model];
  const stray = (name: string, option: string): BadInput =>
    new BadInput(
      `${name} has no place in the ${model} model, which has ${listed(Object.keys(parameters), "and")}. Leave it out.`,
      "options",
      option,
    );
  const values: Record<string, unknown> = { fix: chosen.fix };
  for (const name of NAMES) {
    if (chosen.fix?.includes(name) && !(name in parameters)) throw stray(name, "fix");
    for (const option of SUFFIXES.map((suffix) => `${name}${suffix}` as const)) {
      const cell = chosen[option];
      if (!cell) continue;
      if (!(name in parameters)) throw stray(name, option);
      values[option] = at("options", () => at(option, () => parameters[name].reader.read(...cell)));
    }
  }
  const own = CALIBRATORS[model];
  return { calibrator: own, controls: own.controls(values as Parameters<typeof own.controls>[0]) };
}

const fields = {
  model: field(
    shortRateName,
    "Vasicek",
    "CIR++ and Black-Karasinski are fitted to `vols`. The others make their own curve, and are fitted to `curve`.",
  ),
  ...shortRateControlFields,
  ...weighingFields,
  feller: field(
    flag,
    false,
    "For CIR and CIR++: whether to keep sigma² ≤ 2·k·theta, so that the process never reaches 0.",
  ),
  errors: optionalField(
    choice(["rate", "vol", "price", "relative"], {
      rate: ["zero", "zero rate"],
      vol: ["normal vol", "volatility"],
      relative: ["relative price"],
    }),
    "What is fitted: continuous zero rates (the default for a curve), normal volatilities (the default for options), " +
      "prices per unit of notional, or prices relative to the market's.",
    ["error", "measure"],
  ),
  maturities: listField(time, "The bonds of a fit to the curve, separated by commas. Its pillars by default."),
  strike: optionalField(strike, "Fits each option once, at this strike of its smile. By default as quoted."),
  ...conventionFields,
};
type Chosen = ValuesOf<typeof fields>;
type Tables = Readonly<{ vols: VolInput | undefined; caps: VolInput | undefined }>;
type Fit = CalibrationLayout & { readonly result: Calibration };

function bondTimes({ curves, timeline }: Market, { maturities }: Chosen): number[] {
  if (!maturities) {
    enforce(GUARDS.shortRateQuotes, curves.discount.pillars.length, "curve");
    return Array.from(curves.discount.pillars);
  }
  return at("options", () =>
    at("maturities", () => {
      enforce(GUARDS.shortRateQuotes, maturities.length);
      const times = risingDistinct(maturities.map((when) => timeline.time(when)));
      if (!(times[0] > 0)) throw new BadInput("is empty or holds today. List later times, such as 1Y,5Y,10Y,30Y.");
      return times;
    }),
  );
}

function* curveFit(search: ShortRateSearch, market: Market, tables: Tables, chosen: Chosen): Task<Fit> {
  const { model, errors = "rate" } = chosen;
  const why = `${model} makes its own curve, and is fitted to the market's bonds.`;
  for (const name of ["vols", "caps"] as const)
    if (tables[name])
      throw new BadInput(`would be ignored: ${why} Leave it out, or add model=CIR++ or model=Black-Karasinski.`, name);
  const idle = (["strike", "weights", "exclude", ...Object.keys(conventionFields)] as (keyof Chosen)[]).find(
    (name) => chosen[name] !== undefined,
  );
  if (idle) throw new BadInput(`belongs to a fit to options, but ${why} Leave it out.`, "options", idle);
  if (errors === "vol") throw new BadInput(`${why} Use rate, price or relative.`, "options", "errors");

  const { discount } = market.curves;
  const times = bondTimes(market, chosen);
  const negative = search.plan.isPositive ? times.find((time) => zeroRate(discount, time) < 0) : undefined;
  if (negative !== undefined)
    throw new BadInput(
      `has a negative zero rate, ${asPercent(zeroRate(discount, negative))} at ${figure(negative)} years, and ${model} ` +
        "has none. Use Vasicek or CIR++, or leave that bond out with the option maturities.",
      "curve",
    );
  return {
    result: yield* fitToCurve(search, discount, times, errors),
    keys: { Maturity: times.map((years) => maturityCell(years, market.timeline.valuationDate)) },
  };
}

const whyOptions = ({ model }: Chosen): string => `${model} reprices the curve by itself, and is fitted to options.`;

function optionQuotes(market: Market, { vols, caps }: Tables, chosen: Chosen): (MarketQuote & { name: string })[] {
  const why = whyOptions(chosen);
  if (!vols) throw new BadInput(`is empty, but ${why} Select a table of swaption or cap volatilities.`, "vols");
  if (chosen.maturities)
    throw new BadInput(`belongs to a fit to the curve, but ${why} Leave it out.`, "options", "maturities");

  const quotes = marketQuotes(market, { vols: vols(market), caps: caps?.(market) }, chosen.strike);
  enforce(GUARDS.shortRateQuotes, quotes.length, "vols");
  return weighed(quotes, volQuoteName, chosen);
}

function* optionFit(search: ShortRateSearch, curve: Market, tables: Tables, chosen: Chosen): Task<Fit> {
  const { errors = "vol" } = chosen;
  if (errors === "rate") throw new BadInput(`${whyOptions(chosen)} Use vol, price or relative.`, "options", "errors");
  const market = marketFor(curve, chosen);
  const quotes = optionQuotes(market, tables, chosen);
  return { result: yield* fitToOptions(search, optionTargets(market, quotes, errors)), keys: quoteKeys(quotes) };
}

export const calibrateShortRate = defineFunction({
  name: "SHORTRATE.CALIBRATE",
  summary:
    "Fits Vasicek, CIR, Dothan or exponential Vasicek to a curve, or CIR++ or Black-Karasinski to swaptions and caps. " +
    "Every SHORTRATE function takes the result.",
  details:
    "Returns Model, its parameters, RMSE, Max error and Status. `output=fit` gives Market, Model and Error for each " +
    "bond or quote. A curve says little about sigma: fix it before you price options. " +
    "See [Short-rate models](../short-rate-models.md#calibration).",
  arguments: {
    curve: curveArgument,
    vols: optional(
      calibrationVolsArgument(
        "For CIR++ and Black-Karasinski: a grid, a list or a SABR cube of volatilities, normal unless a Vol type setting says lognormal.",
      ),
    ),
    options: options(fields),
    caps: capsArgument,
  },
  example: [EXAMPLE_CURVE, null, "model=CIR; fix=sigma; sigma=5%"],
  heavy: true,
  *compute({ curve, vols, options, caps }) {
    const { model, feller } = options;
    const { fit: plan, build, parameters }: ShortRateKind = SHORT_RATE_KINDS[model];
    if (feller && !plan.hasFeller)
      throw new BadInput(`is a condition of CIR and CIR++, not of ${model}. Leave it out.`, "options", "feller");
    if (options.output === "quotes") {
      if (!("r0" in parameters)) return weighedTable(optionQuotes(marketFor(curve, options), { vols, caps }, options));
      throw new BadInput(
        `${model} is fitted to the curve, whose bonds have no weights. Choose them with the option maturities.`,
        "options",
      );
    }
    const { calibrator, controls } = shortRateCalibrator(model, options);
    const search: ShortRateSearch = { plan, controls, feller, build: (values) => build(values, curve.curves) };
    const { result, keys } = yield* ("r0" in parameters ? curveFit : optionFit)(search, curve, { vols, caps }, options);
    const table = calibrator.spill(result, options, { keys });
    return options.output === "fit" ? table : [["Model", model], ...table];
  },
});
