import { each, options } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { outOfRange, type Results } from "../../cells/cell";
import { field, flag, optionalField, text } from "../../cells/reader";
import { time, yearsAhead } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { figure } from "../../core/format";
import { LARGE_CONVEXITY, liquidityConvexity, liquidValue, LmnBond } from "../../core/models/lmn/bond";
import { intensityCurve, termCurve } from "../../core/models/lmn/calibration";
import { lmnSpeed, termMaturity } from "../../core/models/lmn/grid";
import { exactCds, type LmnIntensity, lmnSurvival } from "../../core/models/lmn/model";
import type { LmnIssuer } from "../../core/models/lmn/panel";
import type { Timeline, When } from "../../core/time/timeline";
import { EXAMPLE_CURVE, marketFor, notionalField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { calendarFields } from "../shared/conventions";
import { coupon } from "../vanilla/readers/bond";
import { BASIS_POINT, pricerOutput } from "../vanilla/readers/greeks";
import { lmnCalibrate } from "./lmn-calibrate";
import { cdsTerm, contractFields, premiumFor } from "./readers/lmn";
import { chooseName, type LmnTable, lmnTable } from "./readers/lmn-table";

const EXAMPLE_PARAMS = [[0.004, 0.35, 0.07, 0.008]];
const nameField = optionalField(text, "Which name to price, where params has several.", ["issuer"]);

/** A name's parameters, with its intensity for a contract of any maturity. */
function issuerIn(
  { issuers }: LmnTable,
  { name, recovery }: { readonly name?: string; readonly recovery?: number },
  yearsOf: (when: When) => number,
): LmnIssuer & { intensityTo(maturity: number): LmnIntensity } {
  const chosen = at("options", () => at("name", () => chooseName([...issuers.keys()], name)));
  const issuer = at("params", () => issuers.get(chosen)!(yearsOf, recovery));
  const { alpha, beta, sigma } = issuer;
  const lambda0 = intensityCurve(issuer.lambda0);
  return { ...issuer, intensityTo: (maturity) => ({ alpha, beta, sigma, lambda0: lambda0(maturity) }) };
}

const yearsOn =
  (timeline: Timeline) =>
  (when: When): number =>
    timeline.timeOf(timeline.fromToday(when));

const CDS_OUTPUT = pricerOutput(
  { annuity: 1, protection: 1, intensityDelta: BASIS_POINT, lambda0: 1 },
  "annuity is the value of a premium of 1 a year, and protection that of the loss. intensityDelta is the spread's " +
    "move for a basis point of lambda0, and lambda0 is the one that was used.",
  { main: "spread" },
);

const cds = defineFunction({
  name: "LMN.CDS",
  summary: "The par spread of a credit default swap in the Longstaff-Mithal-Neis model.",
  details:
    "The default intensity follows dλ = (alpha − beta·λ)dt + sigma·√λ dW from lambda0. Protection runs from today. " +
    "A periodic premium is paid in arrears, and what has accrued is paid at default.",
  arguments: {
    curve: curveArgument,
    params: lmnTable,
    maturity: each(time, "When protection ends: years or a tenor from the valuation date, or a date."),
    options: options({ ...contractFields, name: nameField, output: CDS_OUTPUT.field }),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_PARAMS, [["1Y"], ["5Y"], ["10Y"]]],
  compute({ curve, params, maturity, options }) {
    const premium = premiumFor(curve, options, params.frequency);
    const issuer = issuerIn(params, options, yearsOn(premium.timeline));
    const { discount } = curve.curves;
    return CDS_OUTPUT.spill([maturity], options, (when) => {
      const term = at("maturity", () => cdsTerm(premium, when));
      const intensity = issuer.intensityTo(termMaturity(term));
      const pricer = exactCds(discount, intensity, issuer.recovery, [term]);
      const spread = pricer.spread(pricer.grid.discounts(discount), intensity.lambda0);
      return {
        spread: () => spread,
        annuity: () => pricer.annuity,
        protection: () => pricer.protection,
        intensityDelta: () => pricer.slope,
        lambda0: () => intensity.lambda0,
      };
    });
  },
});

const survival = defineFunction({
  name: "LMN.SURVIVAL",
  summary: "The risk-neutral probability of no default up to a maturity in the Longstaff-Mithal-Neis model.",
  details: "For a date, enter its days from the valuation date divided by 365.",
  arguments: { params: lmnTable, maturity: each(time, "Years, or a tenor."), options: options({ name: nameField }) },
  example: [EXAMPLE_PARAMS, "5Y"],
  compute({ params, maturity, options }) {
    const issuer = issuerIn(params, options, yearsAhead);
    return broadcast([maturity], (when) => {
      const years = at("maturity", () => yearsAhead(when));
      return lmnSurvival(issuer.intensityTo(years), years);
    });
  },
});

const BOND_OUTPUT = pricerOutput(
  { delta: BASIS_POINT, intensityDelta: BASIS_POINT, liquidityDelta: BASIS_POINT, lambda0: 1, gamma0: 1 },
  "The deltas are per basis point of all zero rates, of lambda0 and of gamma0. lambda0 and gamma0 are those that were used.",
  { unscaled: ["lambda0", "gamma0"] },
);

/** The log of the factor by which liquidity may raise the principal's value before the price is refused. */
const EXPLOSIVE = 1;

function withStatus(table: Results, statuses: readonly string[]): Results {
  if (table[0].length === 2) return [...table, ["Status", statuses[0]]];
  let next = 0;
  return table.map((row, i) => [...row, i === 0 ? "Status" : typeof row.at(-1) === "number" ? statuses[next++] : ""]);
}

const bond = defineFunction({
  name: "LMN.BOND",
  summary: "The clean price of a bond that may default, in the Longstaff-Mithal-Neis model with its liquidity process.",
  details:
    "Per unit of par. The coupon is paid continuously, and the recovery at default. The liquidity spread follows " +
    "dγ = eta·dW from gamma0, and both are 0 unless params has them. `output=all` ends with a Status, which warns " +
    "once eta²T³/6 passes 0.1. See [LMN](../lmn.md).",
  arguments: {
    curve: curveArgument,
    params: lmnTable,
    maturity: each(time, "Years or a tenor from the valuation date, or a date."),
    coupon: each(coupon, "The coupon a year, such as 4%."),
    options: options({
      recovery: contractFields.recovery,
      name: nameField,
      notional: notionalField,
      explosive: field(
        flag,
        false,
        "Whether to price even where eta, net of gamma0, multiplies the principal's value by more than e.",
      ),
      ...calendarFields,
      output: BOND_OUTPUT.field,
    }),
  },
  example: [EXAMPLE_CURVE, [[...EXAMPLE_PARAMS[0], 0.003, 0.002]], "7Y", "4%"],
  *compute({ curve, params, maturity, coupon, options }) {
    const yearsOf = yearsOn(marketFor(curve, options).timeline);
    const issuer = issuerIn(params, options, yearsOf);
    const { eta, recovery } = issuer;
    const { discount } = curve.curves;
    const gammaAt = termCurve(issuer.gamma0);
    const statuses: string[] = [];
    const result = yield* BOND_OUTPUT.spill([maturity, coupon], options, (when, rate) => {
      const years = at("maturity", () => yearsOf(when));
      const [intensity, gamma0, convexity] = [
        issuer.intensityTo(years),
        gammaAt(years),
        liquidityConvexity(eta, years),
      ];
      const lift = convexity - Math.max(gamma0, 0) * years;
      if (lift > EXPLOSIVE && !options.explosive)
        throw new BadInput(
          `an eta of ${figure(eta)} multiplies the principal's value by exp(${figure(lift)}) over ${figure(years)} years, net of ` +
            `gamma0. Lower eta, use the gamma0 that was fitted with it, or set explosive=true.`,
          "params",
        );

      const { lambda0 } = intensity;
      const speed = lmnSpeed(intensity, lambda0 + Math.abs(gamma0));
      const pricer = new LmnBond(
        intensity,
        { maturity: years, coupon: rate, recovery },
        { knots: discount.knots, speed },
      );
      const discounts = pricer.grid.discounts(discount);
      const slope = new Float64Array(1);
      const price = liquidValue(pricer.flows(discounts, lambda0), gamma0, eta, slope);
      if (!Number.isFinite(price)) throw outOfRange();
      statuses.push(
        convexity > LARGE_CONVEXITY ? `eta²T³/6 is ${figure(convexity)}, so the price owes much to eta` : "ok",
      );
      return {
        price: () => price,
        // Rates and the liquidity spread discount alike.
        delta: () => slope[0],
        intensityDelta: () => liquidValue(pricer.flows(discounts, lambda0, true), gamma0, eta),
        liquidityDelta: () => slope[0],
        lambda0: () => lambda0,
        gamma0: () => gamma0,
      };
    });
    return options.output === "all" ? withStatus(result, statuses) : result;
  },
});

export const lmnFunctions = [cds, survival, bond, lmnCalibrate];
