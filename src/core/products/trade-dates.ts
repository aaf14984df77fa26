import { BadInput } from "../errors";
import { capLeg, chooseConventions, type RateIndex } from "../time/conventions";
import { lengthInYears, type Timeline, type When } from "../time/timeline";
import type { DateRules, TradeTerms } from "./trade";

/**
 * The book's timeline with a trade's own frequencies and day counts. A cap's or a FRA's only leg floats.
 * @param index The trade's rate, unless the timeline is already that rate's own.
 */
export function timelineFor(timeline: Timeline, terms: TradeTerms, index?: RateIndex): Timeline {
  const { shape, frequency, dayCount, floatFrequency, floatDayCount, dateRules } = terms;
  const convention = terms.features.bondMarket;
  if ((frequency ?? dayCount ?? floatFrequency ?? floatDayCount ?? index ?? dateRules ?? convention) === undefined)
    return timeline;
  const { valuationDate, conventions } = timeline;
  if (valuationDate === undefined && (dayCount ?? floatDayCount) !== undefined)
    throw new BadInput("a day count means nothing without dates. Give the curve a Valuation date, or leave it out.");
  if (dateRules) checkDateRules(timeline, dateRules);
  const hasOneLeg = shape.legs === "floating";
  const floatMonths = floatFrequency ?? (hasOneLeg ? frequency : undefined);
  if (floatMonths && index?.months && floatMonths !== index.months)
    throw new BadInput(
      `is a ${index.months}M rate, but the floating leg pays every ${floatMonths}M. Make them agree.`,
      "Index",
    );
  const becomesOvernight = index?.index === "overnight" && conventions.index === "term";
  const choices = {
    convention,
    ...dateRules,
    ...(hasOneLeg ? { floatDayCount: floatDayCount ?? dayCount } : { frequency, dayCount, floatDayCount }),
    floatFrequency: floatMonths ?? index?.months,
    index: index?.index,
  };
  return timeline.under(
    chooseConventions(choices, becomesOvernight ? { ...conventions, floating: conventions.overnight } : conventions),
  );
}

const DATE_LABELS = {
  calendar: "Calendar",
  roll: "Roll",
  rollDay: "Roll day",
  endOfMonth: "End of month",
  paymentLag: "Payment lag",
  spotLag: "Spot lag",
};

function checkDateRules({ valuationDate, conventions }: Timeline, rules: DateRules): void {
  if (valuationDate === undefined) {
    const given = (Object.keys(DATE_LABELS) as (keyof typeof DATE_LABELS)[]).find((name) => rules[name]);
    if (given)
      throw new BadInput(
        "means nothing without dates. Give the curve a Valuation date, or leave it out.",
        DATE_LABELS[given],
      );
    return;
  }
  const usual = { paymentLag: conventions.fixed.paymentLag, spotLag: conventions.spotLag };
  const doubtful = rules.doubtfulLags?.find((name) => usual[name] !== 0);
  if (doubtful)
    throw new BadInput(
      `is 0, which may be an empty cell. Enter the usual ${usual[doubtful]}, or type '0 as text to insist.`,
      DATE_LABELS[doubtful],
    );
}

/** About how many periods a trade has to come, from its terms alone: no schedule is built. */
export function roughPeriods({ valuationDate, conventions }: Timeline, terms: TradeTerms): number {
  const yearsTo = (when: When): number => {
    if (when.kind === "date") return (when.day - (valuationDate ?? when.day)) / 365;
    return lengthInYears(when);
  };
  const { shape, frequency, floatFrequency } = terms;
  const start = yearsTo(terms.start);
  const last = terms.maturity ?? terms.tenor;
  if (!last) return 1;
  const end = yearsTo(last) + (terms.maturity || last.kind === "date" ? 0 : start);
  const months = 12 * Math.max(end - Math.max(start, 0), 0);
  if (shape.legs === "floating") return months / (floatFrequency ?? frequency ?? capLeg(conventions).months);
  return months / (frequency ?? conventions.fixed.months) + months / (floatFrequency ?? conventions.floating.months);
}
