import { each, options, refuseOptions, table } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import type { Spill } from "../../cells/cell";
import { quantity, readable, recovery } from "../../cells/quantities";
import { choice, optionalField } from "../../cells/reader";
import { date, time } from "../../cells/times";
import { at, BadInput, located, NoSolution } from "../../core/errors";
import { figure } from "../../core/format";
import { cdsLegs, cleanUpfront, hazardsOf, maturityOf, parSpread } from "../../core/market/credit/cds";
import { standardMaturity } from "../../core/market/credit/contract";
import { quotedSpreadOf, TwoSpreads } from "../../core/market/credit/hazard-bootstrap";
import { isoDate, LAST_DAY } from "../../core/time/day";
import { describeWhen } from "../../core/time/timeline";
import { EXAMPLE_CURVE, notionalField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { chosenWeights, excludingFields, quotesTable } from "../shared/calibration";
import { cdsHazards, cdsIndex, cdsIndexAdjust } from "./cds-index";
import { cdsImpliedVol, cdsOption } from "./cds-option";
import { EXAMPLE_CREDIT, monteCarlo, pv } from "./cds-value";
import { type Credit, creditQuoteNames, type CreditQuotes, readCredit } from "./readers/credit";
import {
  couponArgument,
  type CreditContext,
  creditContext,
  cdsFields,
  maturitiesArgument,
  pointAt,
} from "./readers/credit-terms";
import { creditOrIssuer, issuerIn, marketCredit, ownCredit } from "./readers/issuer";
import { usualRecovery } from "./readers/pool";

const spread = defineFunction({
  name: "CDS.SPREAD",
  summary: "The par spread of a credit default swap, on piecewise constant hazard rates.",
  details: "The premium that has accrued is paid at default. On a dated curve this is the ISDA standard model.",
  arguments: {
    curve: curveArgument,
    credit: creditOrIssuer,
    maturity: maturitiesArgument,
    options: options(cdsFields),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_CREDIT, [["2Y"], ["4Y"], ["7Y"]]],
  compute({ curve, credit, maturity, options }) {
    const { context, creditFor } = credit(curve, options);
    return broadcast([maturity], (when) => {
      const trade = at("maturity", () => context.contractTo(when));
      const { survival, recovery } = creditFor(trade);
      return parSpread(cdsLegs(context.discount, trade.schedule, survival, recovery));
    });
  },
});

const survival = defineFunction({
  name: "CDS.SURVIVAL",
  summary: "The risk-neutral probability of no default up to a maturity, implied by CDS quotes.",
  details:
    "A lone spread is that of a 5Y CDS. Here a tenor counts from the valuation date, and is not moved to a CDS " +
    "maturity: use DATES.CDSMATURITY for that. The last hazard rate runs on.",
  arguments: {
    curve: curveArgument,
    credit: creditOrIssuer,
    maturity: each(time, "Years, a tenor or a date."),
    options: options(cdsFields),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_CREDIT, [["1Y"], ["5Y"], ["10Y"]]],
  compute({ curve, credit, maturity, options }) {
    const { context, creditFor } = credit(curve, options);
    const { survival } = creditFor();
    return broadcast([maturity], (when) => survival.discount(at("maturity", () => context.timeline.time(when))));
  },
});

const upfront = defineFunction({
  name: "CDS.UPFRONT",
  summary: "The clean upfront of a CDS with a fixed coupon. It is positive when the buyer of protection pays.",
  details:
    "A lone spread is a quoted spread: it gives one flat hazard rate, as in the ISDA standard model. On a dated " +
    "curve the amount is paid three business days after the trade, less the accrued premium.",
  arguments: {
    curve: curveArgument,
    credit: creditOrIssuer,
    maturity: maturitiesArgument,
    coupon: couponArgument,
    options: options({ notional: notionalField, ...cdsFields }),
  },
  example: [EXAMPLE_CURVE, "185bp", "5Y", "100bp"],
  compute({ curve, credit, maturity, coupon, options }) {
    const { context, creditFor } = credit(curve, options);
    const { discount } = context;
    return broadcast([maturity], (when) => {
      const trade = at("maturity", () => context.contractTo(when));
      const { survival, recovery } = creditFor(trade);
      const legs = cdsLegs(discount, trade.schedule, survival, recovery);
      return options.notional * creditFor.factor * cleanUpfront(discount, trade.schedule, legs, coupon);
    });
  },
});

/** Beside a notional of this size or more, an upfront below 1 is a share of it and not cash. */
const CASH_NOTIONAL = 1000;

const quotedSpread = defineFunction({
  name: "CDS.QUOTEDSPREAD",
  summary: "The quoted spread of a CDS with a fixed coupon, from its clean upfront. It undoes CDS.UPFRONT.",
  details:
    "It is the par spread on the flat hazard rate that gives the upfront. With negative rates two can give a very " +
    "high one: the error then names both, and `root` picks one.",
  arguments: {
    curve: curveArgument,
    upfront: each(
      quantity({ noun: "an upfront", example: "0.035 or 3.5%" }),
      "The clean upfront that the buyer of protection pays: a share of the notional, or cash if notional is given.",
    ),
    maturity: maturitiesArgument,
    coupon: couponArgument,
    options: options({
      notional: { ...notionalField, help: "The notional that a cash upfront is for. Negative if sold." },
      ...cdsFields,
      recovery: { ...cdsFields.recovery, help: "The share of par recovered at default. 40% by default." },
      issuer: {
        ...cdsFields.issuer,
        help: "Where the curve is a market: the name whose recovery and currency to use.",
      },
      root: optionalField(choice(["lower", "upper"]), "Which spread to return where two give the upfront."),
    }),
  },
  example: [EXAMPLE_CURVE, "3.5%", "5Y", "100bp"],
  compute({ curve, upfront, maturity, coupon, options }) {
    const { issuer } = options;
    const named = issuer === undefined ? undefined : marketCredit(curve, issuer, options, "options", "issuer");
    const context = named?.context ?? creditContext(curve, options);
    const { notional, factor = 1 } = options;
    const recovery = named?.creditFor().recovery ?? options.recovery ?? usualRecovery();
    return broadcast([upfront, maturity], (amount, when) => {
      const trade = at("maturity", () => context.contractTo(when));
      if (Math.abs(notional) >= CASH_NOTIONAL && Math.abs(amount) < 1 && Math.abs(amount) > 1e-6)
        throw new BadInput(
          `${figure(amount)} looks like a share, but beside a notional it is cash. Leave the notional out.`,
          "upfront",
        );
      try {
        return quotedSpreadOf(
          context.discount,
          trade,
          { coupon, recovery },
          amount / (notional * factor),
          options.root,
        );
      } catch (error) {
        if (!(error instanceof TwoSpreads)) throw located(error, "upfront");
        throw new NoSolution(`${error.finding} Say which, with root=lower or root=upper.`, "upfront");
      }
    });
  },
});

function fitTable({ discount, timeline }: CreditContext, credit: Credit, quotes: CreditQuotes): Spill {
  const { pillars, spreads, upfronts } = quotes;
  const rows = pillars.map(({ schedule }, i) => {
    const legs = cdsLegs(discount, schedule, credit.survival, credit.recovery);
    const model = upfronts ? cleanUpfront(discount, schedule, legs, spreads[i]) : parSpread(legs);
    const market = (upfronts ?? spreads)[i];
    return [pointAt(timeline, maturityOf(schedule)), market, model, model - market];
  });
  return [["Maturity", "Market", "Model", "Error"], ...rows];
}

const bootstrap = defineFunction({
  name: "CDS.BOOTSTRAP",
  summary: "The hazard rates that reprice a name's CDS quotes exactly. Any credit argument takes the result.",
  details:
    "Returns the setting Recovery, then Maturity, Hazard (in force up to that maturity) and Survival. A dated " +
    "Maturity is a serial. With `output=fit` it returns Maturity, Market, Model and Error: par spreads, or upfronts " +
    "if the quotes are upfronts or quoted spreads. A quote that no hazard rate reaches gives #N/A, with the range " +
    "that can be reached.",
  arguments: {
    curve: curveArgument,
    quotes: table(
      (grid) => grid,
      "A table of Maturity and par Spread, or of Maturity, Coupon and Upfront, Points, Price or quoted Spread. A Recovery " +
        "setting may stand above it. Or one 5Y spread, or a name that has cds rows in the market.",
    ),
    options: options({
      ...excludingFields,
      ...cdsFields,
    }),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_CREDIT],
  compute({ curve, quotes, options }) {
    const named = issuerIn(quotes, "quotes", curve, options);
    if (named)
      refuseOptions(options, ["exclude"], "cannot leave out a market's quote. Take its row out of the market.");
    const listedNames = (): string[] =>
      named?.creditFor().quotes!.pillars.map(({ label }) => label) ?? at("quotes", () => creditQuoteNames(quotes));
    const names = options.exclude || options.output === "quotes" ? listedNames() : [];
    const weights = chosenWeights(names, options);
    if (options.output === "quotes") return quotesTable(names, weights);
    const keep = options.exclude && ((row: number) => weights[row] > 0);
    const { context, creditFor } =
      named ??
      ownCredit(
        at("quotes", () => readCredit(quotes, "quotes", keep)),
        curve,
        options,
      );
    const credit = creditFor();
    if (!credit.quotes)
      throw new BadInput("holds a default law, not quotes. Select a table of Maturity and Spread.", "quotes");
    if (options.output === "fit") return fitTable(context, credit, credit.quotes);
    const { survival } = credit;
    const rows = hazardsOf(survival).map((hazard, i) => [
      pointAt(context.timeline, survival.knots[i]),
      hazard,
      Math.exp(survival.logDiscounts[i]),
    ]);
    const factor = creditFor.factor === 1 ? [] : [["Factor", creditFor.factor]];
    return [["Recovery", readable(credit.recovery, recovery)], ...factor, ["Maturity", "Hazard", "Survival"], ...rows];
  },
});

const standardTenor: typeof time = {
  ...time,
  read(cell) {
    if (cell === 0) throw new BadInput("0 is likely an empty cell. Enter 5Y, say, or 0M.");
    return time.read(cell);
  },
};

export const cdsMaturity = defineFunction({
  name: "DATES.CDSMATURITY",
  summary: "The maturity of a standard CDS. It rolls on 20 March and 20 September, and is never moved for a holiday.",
  details:
    "Returns a date serial: format the cell as a date. This is the semi-annual roll, in use since December 2015.",
  arguments: {
    tradeDate: each(date, "The trade date."),
    tenor: each(standardTenor, "A whole number of quarters, such as 0M, 6M or 5Y."),
  },
  example: ["2026-03-02", "5Y"],
  compute: ({ tradeDate, tenor }) =>
    broadcast([tradeDate, tenor], (day, length) => {
      const refusal = (fault: string): BadInput => new BadInput(`${describeWhen(length)} ${fault}`, "tenor");
      const maturity = standardMaturity(day, length);
      if (maturity === undefined) throw refusal("is no whole number of quarters. Enter a tenor such as 6M or 5Y.");
      if (maturity <= day) throw new BadInput(`has matured by ${isoDate(day)}. Enter a longer one.`, "tenor");
      if (maturity > LAST_DAY) throw refusal(`ends past the limit of ${isoDate(LAST_DAY)}. Enter a shorter one.`);
      return maturity;
    }),
});

export const cdsFunctions = [
  spread,
  survival,
  upfront,
  quotedSpread,
  bootstrap,
  pv,
  monteCarlo,
  cdsIndex,
  cdsIndexAdjust,
  cdsHazards,
  cdsOption,
  cdsImpliedVol,
];
