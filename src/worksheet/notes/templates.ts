export interface NoteTemplate {
  readonly name: string;
  readonly terms: readonly (readonly [key: string, value: string])[];
  /** Its Coupon, with X for the figure that is usually solved for. */
  readonly unknown: string;
}

const template = (name: string, unknown: string, usual: string, others: Record<string, string>): NoteTemplate => ({
  name,
  terms: Object.entries({ Tenor: others.Tenor, Coupon: unknown.replace(/\bX\b/, usual), ...others }),
  unknown,
});

/** Term sheets to start from, in the pane and on the example sheet. Illustrative. */
export const NOTE_TEMPLATES: readonly NoteTemplate[] = [
  template("Callable fixed", "X", "3.25%", { Tenor: "10Y", "First call": "2Y" }),
  // Each coupon is lent again as the notional rises, so nothing is paid until the end.
  template("Callable zero", "X", "3%", {
    Tenor: "5Y",
    Notionals: "1, 1.03, 1.0609, 1.092727, 1.12550881",
    "First call": "2Y",
  }),
  template("Capped floater", "MIN(RATE+X, 4%)", "40bp", { Tenor: "7Y", Frequency: "semiannual" }),
  template("Inverse floater", "MAX(X-RATE, 0)", "5.5%", { Tenor: "7Y", "First call": "2Y" }),
  template("Steepener", "IF(N<=2, X, MIN(MAX(8*(CMS10Y-CMS2Y), 0), 7%))", "6%", {
    Tenor: "10Y",
    Funding: "RATE+40bp",
    "First call": "2Y",
  }),
  template("Range accrual", "X*RANGE(RATE, 1%, 4%)", "3.25%", { Tenor: "3Y", Frequency: "quarterly" }),
  template("Snowball", "IF(N=1, 4%, MAX(PREV+X-RATE, 0))", "2.5%", { Tenor: "7Y", "First call": "2Y" }),
  template("Target redemption", "MAX(X-2*RATE, 0)", "8%", { Tenor: "10Y", Target: "12%" }),
];
