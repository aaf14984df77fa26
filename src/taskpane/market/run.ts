import { toGrid } from "../../cells/cell";
import { isoDate } from "../../cells/wording";
import { readMarket } from "../../worksheet/market/readers/market";
import { functionNamed } from "../functions/help";
import { readingOf } from "../inputs/call";
import { callOn } from "../inputs/form";
import type { BuiltMarket } from "../inputs/market";
import { optionValues } from "../inputs/understand";
import type { Answer, Steps } from "../inputs/use-steps";

export const [CHECK, MARKET_CURVE, QUOTE_RISK] = ["MARKET.CHECK", "MARKET.CURVE", "PORTFOLIO.RISK"].map((name) =>
  functionNamed(name)!,
);
const FORWARD = functionNamed("CURVE.FORWARD")!;

/** An index's rate from each of some business days to the next, as far as its last pillar. */
export interface IndexForwards {
  readonly index: string;
  readonly points: readonly (readonly [day: number, rate: number])[];
}

export interface MarketRun {
  readonly market: BuiltMarket;
  readonly check: Answer;
  readonly forwards: readonly IndexForwards[];
  readonly risk?: Answer & { readonly currency: string };
}

/** Steps grow from a day to a month as the curve goes on. Both sides of each knot are there, so no spike is missed. */
function forwardDays(market: BuiltMarket, index: string): [start: number, end: number][] {
  const { valuationDate } = market.names;
  const { calendar } = market.names.index(index).fixings;
  const { knots, pillars } = market.curve(index);
  const offsets = [...Array.from(knots), ...Array.from(pillars)].map((time) => Math.round(365 * time));
  const last = Math.max(...offsets);
  const days = offsets.flatMap((offset) => [
    calendar.addBusinessDays(valuationDate + offset, -1),
    valuationDate + offset,
  ]);
  for (let offset = 0; offset < last; offset += Math.min(1 + (offset >> 5), 30)) days.push(valuationDate + offset);
  const starts = new Set(days.filter((day) => day >= valuationDate).map((day) => calendar.adjust(day, "following")));
  return [...starts].sort((a, b) => a - b).map((day) => [day, calendar.addBusinessDays(day, 1)]);
}

/** For the progress bar, until the market has been read. */
const USUAL_CALLS = 4;

/** The market is shown before the book is valued, and stays if a trade is refused. */
export async function inspectMarket({ readings, choices, ask, show }: Steps<MarketRun>): Promise<void> {
  if (readings.vols && !readings.trades)
    throw new Error("vols: these value the trades, and there are none. Give trades too, or empty this input.");
  const check = await ask("Building the market", callOn(CHECK, readings, {}), USUAL_CALLS);
  const market = readMarket(toGrid(readings.market!.cells));
  const { indices } = market.names;
  const calls = 1 + indices.length + (readings.trades ? 1 : 0);

  const forwards: IndexForwards[] = [];
  for (const { name: index } of indices) {
    const days = forwardDays(market, index);
    const [start, end] = [0, 1].map((side) => readingOf(days.map((period) => [isoDate(period[side])])));
    const call = callOn(FORWARD, { curve: readings.market, start, end }, { index });
    const { table } = await ask(`${index} forwards`, call, calls);
    forwards.push({ index, points: days.map(([day], i) => [day, Number(table[i][0])]) });
  }
  show({ market, check, forwards });
  if (!readings.trades) return;

  const risk = await ask("The book's risk", callOn(QUOTE_RISK, readings, choices), calls);
  const { currency = market.names.currency } = optionValues(QUOTE_RISK, risk.call.options);
  show({ market, check, forwards, risk: { ...risk, currency: currency as string } });
}
