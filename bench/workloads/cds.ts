import { modelTime, VALUATION_DATE } from "../eur-dates";
import type { Workload } from "../workload";

/** Illustrative. */
const MONTHS = [6, 12, 24, 36, 60, 84, 120];
const SPREADS = [0.0045, 0.0052, 0.0066, 0.0077, 0.0093, 0.0104, 0.0114];
const RATE = 0.03;
const RECOVERY = 0.4;
const DAY = 1 / 365;

/** The 20th of the month that many quarters after December 2025, in days from today; or the Monday after. */
function rollDay(quarter: number, adjusted: boolean): number {
  const date = new Date(Date.UTC(2025, 11 + 3 * quarter, 20));
  return Math.round(modelTime(date) / DAY) + (adjusted ? [1, 0, 0, 0, 0, 0, 2][date.getUTCDay()] : 0);
}

/** The standard contract's value to the buyer, summed a day at a time. Today is a Monday, so cash settles in 3 days. */
function valueOf(quarters: number, spread: number, hazardOn: (day: number) => number): number {
  let value = ((spread * (1 - rollDay(0, true))) / 360) * Math.exp(-RATE * 3 * DAY);
  let survival = 1;
  for (let quarter = 1; quarter <= quarters; quarter++) {
    const [first, paid] = [rollDay(quarter - 1, true), rollDay(quarter, true)];
    const last = quarter < quarters ? paid - 1 : rollDay(quarter, false);
    for (let day = Math.max(first, 1); day <= last; day++) {
      const next = survival * Math.exp(-hazardOn(day) * DAY);
      const defaults = (survival - next) * Math.exp(-RATE * (day - 0.5) * DAY);
      value += defaults * (1 - RECOVERY - (spread * (day - first + 1)) / 360);
      survival = next;
    }
    value -= ((spread * (last - first + 1)) / 360) * survival * Math.exp(-RATE * paid * DAY);
  }
  return value;
}

export const cds: Workload = {
  name: "cds",
  title: "hazard rates from 7 standard CDS quotes",
  goal: 40,
  functionName: "CDS.BOOTSTRAP",
  arguments: (shift) => [
    [
      ["Valuation date", VALUATION_DATE],
      ["Maturity", "Zero"],
      ["30Y", RATE + shift],
    ],
    [["Maturity", "Spread"], ...SPREADS.map((spread, i) => [`${MONTHS[i]}M`, spread + shift])],
    `recovery=${RECOVERY}`,
  ],
  figures: (result) => result.slice(-SPREADS.length).map(([, hazard]) => Number(hazard)),
  figuresAre: "the hazard rates",
  reference() {
    const lastDays = MONTHS.map((months) => rollDay(months / 3, false));
    const hazards: number[] = [];
    const hazardOn = (day: number): number => hazards[lastDays.findIndex((last) => day <= last)];
    for (const [i, spread] of SPREADS.entries()) {
      let [low, high] = [0, 1];
      for (let halving = 0; halving < 50; halving++) {
        hazards[i] = (low + high) / 2;
        if (valueOf(MONTHS[i] / 3, spread, hazardOn) > 0) high = hazards[i];
        else low = hazards[i];
      }
    }
    return hazards;
  },
  quantlib: { program: "cds", method: "piecewise flat hazard, ISDA engine", input: [RATE, RECOVERY, MONTHS, SPREADS] },
};
