import { capLeg } from "../time/conventions";
import type { Timeline } from "../time/timeline";
import { tenorYears, type When } from "../time/when";
import type { TradeTerms } from "./trade";

/** About how many periods a trade has to come, from its terms alone: no schedule is built. */
export function roughPeriods({ valuationDate, conventions }: Timeline, terms: TradeTerms): number {
  const yearsTo = (when: When): number => {
    if (when.kind === "date") return (when.day - (valuationDate ?? when.day)) / 365;
    return when.kind === "years" ? when.years : tenorYears(when);
  };
  const { type, frequency, floatFrequency } = terms;
  const start = yearsTo(terms.start);
  const last = terms.maturity ?? terms.tenor!;
  const end = yearsTo(last) + (terms.maturity || last.kind === "date" ? 0 : start);
  const months = 12 * Math.max(end - Math.max(start, 0), 0);
  if (type === "cap" || type === "floor") return months / (floatFrequency ?? frequency ?? capLeg(conventions).months);
  return months / (frequency ?? conventions.fixed.months) + months / (floatFrequency ?? conventions.floating.months);
}
