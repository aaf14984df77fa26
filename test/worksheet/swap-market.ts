import reference from "../reference/swaps.json";

/** The two curves of test/reference/swaps.py, seen from `today`, with every zero rate raised by `shift`. */
export const referenceCurve = (today: number, convention = "EUR", shift = 0) => [
  ["Valuation date", today, ""],
  ["Convention", convention, ""],
  ["Maturity", "Zero", "Projection"],
  ...reference.days.map((days, i) => [today + days, reference.zeros[i] + shift, reference.projections[i] + shift]),
];

export const fixingOptions = (fixings: number[]) =>
  fixings.map((rate, i) => `${["fixing", "nextFixing"][i]}=${rate}`).join("; ");
