// EUR swap dates for the references, worked out apart from the add-in's. Early March has no TARGET holiday.

export const VALUATION_DATE = "2026-03-02";
const DAY = 86_400_000;

/** That day of March, or the Monday after. */
export function inMarch(year: number, day: number): Date {
  const weekday = new Date(Date.UTC(year, 2, day)).getUTCDay();
  return new Date(Date.UTC(year, 2, day + (weekday === 6 ? 2 : weekday === 0 ? 1 : 0)));
}

/** ACT/365F from the valuation date. */
export function modelTime(date: Date): number {
  return (date.getTime() - Date.parse(VALUATION_DATE)) / DAY / 365;
}

/** The annual 30/360 periods of a swap that starts on that day of March. */
export function fixedLeg(year: number, day: number, years: number): { end: number; accrual: number }[] {
  return Array.from({ length: years }, (_, i) => {
    const [from, to] = [inMarch(year + i, day), inMarch(year + i + 1, day)];
    return { end: modelTime(to), accrual: 1 + (to.getUTCDate() - from.getUTCDate()) / 360 };
  });
}

/** As Excel and QuantLib both count days. */
export function serialOf(date: Date): number {
  return (date.getTime() - Date.UTC(1899, 11, 30)) / DAY;
}
