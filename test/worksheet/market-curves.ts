import { marketRecords } from "../support/market";
import { spill } from "../support/sheet";

/** The curve table of a day in ../shared/market: `discount`, with `projection` bootstrapped over it if named. */
export async function marketCurves(day: string, convention: string, discount: string, projection?: string) {
  const quotes = (name: string) => [
    ["Type", "Start", "Tenor", "Rate"],
    ...marketRecords(`${day}_curves.csv`)
      .filter(({ curve }) => curve === name)
      .map(({ instrument, start, tenor, rate }) => [instrument, start, tenor, rate]),
  ];
  const options = `valuationDate=${day.slice(4)}; convention=${convention}`;
  const base = await spill("CURVE.BOOTSTRAP", quotes(discount), options);
  return projection ? spill("CURVE.BOOTSTRAP", quotes(projection), options, base) : base;
}
