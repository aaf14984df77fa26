import { options, refuseOptions, value } from "../../cells/arguments";
import type { Grid, Spill } from "../../cells/cell";
import { Vocabulary } from "../../cells/labels";
import { enforce, GUARDS } from "../../cells/limits";
import { integer } from "../../cells/quantities";
import { choice, field, optionalField } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import {
  cdsLegs,
  type CdsPosition,
  type CreditSchedule,
  type Legs,
  maturityOf,
  parSpread,
  rebateValue,
} from "../../core/market/credit/cds";
import { simulateCds } from "../../core/models/copula/cds-simulation";
import {
  cirDefaults,
  cirStepsPerYear,
  cirSurvivalCurve,
  deterministicDefaults,
} from "../../core/models/copula/default-times";
import { rateDelta, spreadDeltas } from "../../core/sensitivity/cds-risk";
import { inYears, onDate, type When } from "../../core/time/timeline";
import { EXAMPLE_CURVE, notionalField, pathsField, seedField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { BASIS_POINT, pricerOutput } from "../vanilla/readers/greeks";
import type { Credit } from "./readers/credit";
import {
  CDS_MATURITY,
  couponArgument,
  type CreditContext,
  creditContext,
  cdsFields,
  maturitiesArgument,
  pointAt,
} from "./readers/credit-terms";
import { type CreditInput, creditOrIssuer, readCreditInput } from "./readers/issuer";
import { LMN_READERS, type LmnParams, lmnParams } from "./readers/lmn";
import { usualRecovery } from "./readers/pool";

/** For the functions' examples. Illustrative. */
export const EXAMPLE_CREDIT: Grid = [
  ["Maturity", "Spread (bp)"],
  ["1Y", 52],
  ["3Y", 77],
  ["5Y", 93],
  ["10Y", 114],
];

const positionFields = {
  type: field(
    choice(["buyer", "seller"], { buyer: ["buy", "payer"], seller: ["sell", "receiver"] }),
    "buyer",
    "Whether the holder buys or sells protection.",
    ["side"],
  ),
  notional: { ...notionalField, help: "Scales the result. A negative one turns the side round." },
};

function signedNotional({ type, notional }: { type: "buyer" | "seller"; notional: number }): number {
  return type === "buyer" ? notional : -notional;
}

/** To the buyer, who pays the whole of the current period's premium. */
function dirtyValue({ discount, schedule, coupon }: CdsPosition, { protection, annuity }: Legs): number {
  return protection - coupon * (annuity + rebateValue(discount, schedule));
}

/** The contracts whose par spreads stand for the curve, up to the first that covers `maturity`. */
export function riskPillars(context: CreditContext, { survival, quotes }: Credit, maturity: number): CreditSchedule[] {
  const knots = Array.from(survival.knots).filter((_, i) => i === 0 || survival.knots[i - 1] < maturity);
  if (quotes) return knots.map((_, i) => quotes.pillars[i].schedule);
  enforce(GUARDS.cdsQuotes, knots.length, "credit");
  const { timeline } = context;
  return knots.map((knot, i) => {
    const point = pointAt(timeline, knot);
    if (timeline.timeOf(point) <= (knots[i - 1] ?? 0))
      throw new BadInput("has maturities under a day apart, so their spreads are the same. Keep fewer.", "credit");
    const end = timeline.valuationDate === undefined ? inYears(point) : onDate(point);
    return at("credit", () => context.contractTo(end).schedule);
  });
}

const output = pricerOutput(
  {
    clean: 1,
    accrued: 1,
    protection: 1,
    premium: 1,
    annuity: 1,
    CS01: BASIS_POINT,
    IR01: BASIS_POINT,
    jumpToDefault: 1,
  },
  "CS01 and IR01 are per basis point. buckets gives one trade's CS01 by quote.",
);
type Output = typeof output.field.absent | "buckets";

export const pv = defineFunction({
  name: "CDS.PV",
  summary: "The value today of a credit default swap, its legs, its CS01 and its jump to default.",
  details:
    "`price` is `protection` less `premium`, and includes the whole of the current period's premium. `clean` adds " +
    "back `accrued`, discounted from cash settlement. `annuity` is the clean value of a premium of 1 a year. `CS01` " +
    "is for a rise in all par spreads, and `IR01` for a rise in all zero rates with the par spreads held. " +
    "`jumpToDefault` is the gain on a default now: the loss paid, less `accrued` and `price`. Every figure changes " +
    "sign for a seller. `output=buckets` returns Maturity and CS01 for each of the credit curve's maturities.",
  arguments: {
    curve: curveArgument,
    credit: creditOrIssuer,
    maturity: maturitiesArgument,
    coupon: couponArgument,
    options: options({
      output: field(choice([...output.field.reader.choices!, "buckets"] as Output[]), "price", output.field.help),
      ...positionFields,
      ...cdsFields,
    }),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_CREDIT, "4Y", "100bp", "notional=1e7; output=all"],
  compute({ curve, credit, maturity, coupon, options }) {
    const { context, creditFor } = credit(curve, options);
    const { discount, timeline } = context;
    const notional = signedNotional(options) * creditFor.factor;
    const resolve = (when: When): [CdsPosition, () => CreditSchedule[]] => {
      const trade = at("maturity", () => context.contractTo(when));
      const name = creditFor(trade);
      const { schedule } = trade;
      return [{ ...name, discount, schedule, coupon }, () => riskPillars(context, name, maturityOf(schedule))];
    };

    if (options.output === "buckets") {
      if (maturity.values.length > 1)
        throw new BadInput("takes one value with output=buckets. Select one.", "maturity");
      const [position, pillars] = resolve(maturity.values[0]);
      const deltas = spreadDeltas(position, pillars());
      const rows = Array.from(position.survival.knots, (knot, i) => [
        pointAt(timeline, knot),
        notional * BASIS_POINT * (deltas[i] ?? 0),
      ]);
      return [["Maturity", "CS01"], ...rows];
    }
    return output.spill([maturity], { output: options.output, notional }, (when) => {
      const [position, pillars] = resolve(when);
      const { schedule, survival, recovery } = position;
      const legs = cdsLegs(discount, schedule, survival, recovery);
      const price = dirtyValue(position, legs);
      return {
        price: () => price,
        clean: () => legs.protection - coupon * legs.annuity,
        accrued: () => coupon * schedule.rebate,
        protection: () => legs.protection,
        premium: () => legs.protection - price,
        annuity: () => legs.annuity,
        CS01: () => spreadDeltas(position, pillars()).reduce((sum, delta) => sum + delta),
        IR01: () => rateDelta(position, pillars()),
        jumpToDefault: () => 1 - recovery - coupon * schedule.rebate - price,
      };
    });
  },
});

const cirLabels = new Vocabulary([["alpha", LMN_READERS.alpha.synonyms]]);

function readIntensity(grid: Grid, name: string): CreditInput | LmnParams {
  const isCir = grid.some((row) => row.some((cell) => typeof cell === "string" && cirLabels.find(cell)));
  return isCir ? lmnParams.read(grid, name) : readCreditInput(grid, name);
}

export const monteCarlo = defineFunction({
  name: "CDS.MONTECARLO",
  summary: "Checks a CDS's value and par spread by simulating default times, from a deterministic or a CIR intensity.",
  details:
    "Returns Price, Std error, Exact price, Spread, Spread std error, Exact spread, and the number of Defaults. " +
    "With few defaults the errors are themselves unreliable. The contract is that of CDS.PV, whatever Frequency " +
    "the parameters were fitted with. A CIR intensity follows dλ = (alpha − beta·λ)dt + sigma·√λ dW from lambda0.",
  arguments: {
    curve: curveArgument,
    credit: {
      kind: "table",
      read: readIntensity,
      help: "As for CDS.PV. Or a CIR intensity: the names alpha, beta, sigma and lambda0, with their values.",
    },
    maturity: value(time, CDS_MATURITY),
    coupon: couponArgument,
    options: options({
      paths: pathsField(100_000, 100_000_000),
      seed: seedField,
      steps: optionalField(
        integer(1, 10_000),
        "Steps a year of a CIR intensity. By default 24, or more if it moves fast.",
      ),
      ...positionFields,
      ...cdsFields,
    }),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_CREDIT, "5Y", "100bp", "paths=20000"],
  heavy: true,
  *compute({ curve, credit, maturity, coupon, options }) {
    const isCir = typeof credit !== "function";
    if (isCir) refuseOptions(options, ["issuer"], "and credit each give the credit. Leave one of them out.");
    const { context, creditFor } = isCir ? { context: creditContext(curve, options) } : credit(curve, options);
    const { discount } = context;
    const trade = at("maturity", () => context.contractTo(maturity));
    const { schedule } = trade;
    const horizon = maturityOf(schedule);
    if (!isCir && options.steps !== undefined)
      throw new BadInput("is for a CIR intensity: these default times are exact. Leave it out.", "options", "steps");
    const steps = isCir ? Math.ceil(horizon * (options.steps ?? cirStepsPerYear(credit.intensity))) : 1;
    enforce(GUARDS.cdsPathSteps, options.paths * steps, "options", "paths");

    const { survival, recovery } = isCir
      ? {
          survival: cirSurvivalCurve(credit.intensity, horizon),
          recovery: options.recovery ?? credit.recovery ?? usualRecovery(),
        }
      : creditFor!(trade);
    const position = { discount, schedule, survival, recovery, coupon };
    const defaults = isCir ? cirDefaults(credit.intensity, horizon, steps) : deterministicDefaults(survival);
    const simulated = yield* simulateCds(position, defaults, { ...options, steps });
    const exact = cdsLegs(discount, schedule, survival, recovery);
    const notional = signedNotional(options) * (creditFor?.factor ?? options.factor ?? 1);
    const spread = parSpread(simulated);
    return [
      ["Price", notional * dirtyValue(position, simulated)],
      ["Std error", Math.abs(notional) * simulated.errorAt(coupon)],
      ["Exact price", notional * dirtyValue(position, exact)],
      ["Spread", spread],
      ["Spread std error", simulated.errorAt(spread) / simulated.annuity],
      ["Exact spread", parSpread(exact)],
      ["Defaults", simulated.defaults],
    ] satisfies Spill;
  },
});
