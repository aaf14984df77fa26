import type { Grid } from "../../../cells/cell";
import { at, BadInput } from "../../../core/errors";
import { strikeOnSmile } from "../../../core/market/assets/fx";
import { moneyness, strikeAt } from "../../../core/market/fitted-surfaces/moneyness";
import { type ExpirySlice, pricingOf, SurfaceQuotes } from "../../../core/market/fitted-surfaces/quotes";
import { type FittedSpan, type FittedSurface, volAtStrike } from "../../../core/market/fitted-surfaces/surface";
import { capLeg } from "../../../core/time/conventions";
import type { Day } from "../../../core/time/day";
import { inMonths, inYears, type When } from "../../../core/time/timeline";
import { needsVol } from "../../assets/readers/fx";
import { type DayMarket, type MarketInputs, Markets, uncovered } from "./markets";
import type { PlacedDay } from "./placement";
import { type DeltaOptions, deltaOptions, type Placed, Placer } from "./placer";
import type { QuotedStrike, QuoteTerms } from "./quote-terms";
import { isFittedSurface, readSurfaceTable, surfaceOn } from "./table";

/** What VOL.FIT spills, on one date's market. */
export class SurfaceOnMarket {
  readonly surface: FittedSurface;
  readonly market: DayMarket;
  readonly placer: Placer;

  /** @param name The argument that holds the cells. */
  constructor(name: string, grid: Grid, inputs: MarketInputs, given: DeltaOptions & { readonly date?: Day }) {
    if (!isFittedSurface(grid)) throw new BadInput("is no fitted surface. Select all that VOL.FIT spills.", name);
    const table = at(name, () => readSurfaceTable(grid));
    const { form, capMonths, dates } = table;
    if (given.date !== undefined && !dates?.includes(given.date))
      throw new BadInput(`is not among the dates of ${name}. Use one that is, or leave it out.`, "options", "date");
    const chosen = given.date ?? table.chosen;
    const { timeline, lastRow = Infinity } = inputs.curve;
    const latest = dates && Math.min(dates[dates.length - 1], lastRow);
    const market = new Markets(inputs, form.kind).on(chosen ?? timeline.valuationDate ?? latest);
    if (typeof market === "string") throw uncovered(market);
    this.market = market;
    this.surface = at(name, () => surfaceOn({ ...table, chosen }, market.date));
    this.placer = new Placer({ ...form, capMonths, deltas: deltaOptions(form.kind, given) });
  }

  vol({ anchor, t, l }: Placed, strike: number): number {
    return volAtStrike(this.surface.form, this.surface.coefficients, strike, anchor, t, l);
  }

  /** A delta is that of the surface's own volatility at the strike. */
  strike(placed: Placed, given: QuotedStrike): number {
    const strikeFor = (vol: number): number => this.placer.strike(placed, given, vol);
    if (!("kind" in given && needsVol(given, placed.asset!))) return strikeFor(0);
    return strikeOnSmile(placed.asset!, (strike) => this.vol(placed, strike), strikeFor);
  }

  isInside({ anchor, t, l }: Placed, strike: number): boolean {
    const { kind, range } = this.surface.form;
    const within = (x: number, { min, max }: FittedSpan): boolean => x >= min - 1e-9 && x <= max + 1e-9;
    return within(moneyness(kind, strike, anchor, t, l), range.m) && within(t, range.t) && within(l, range.l);
  }
}

const [EXPIRIES, TENORS, STRIKES] = [24, 5, 41];
/** Strikes reach this many at-the-money deviations from the forward. */
const DEVIATIONS = 3;
/** For a table typed without its range. */
const USUAL_TIMES = { min: 1 / 12, max: 30 };

/** Times over a range, closer at its short end, in whole steps of years if there is a step. */
function timesOver(range: FittedSpan, size: number, step?: number): number[] {
  const min = Number.isFinite(range.min) && range.min > 0 ? range.min : Math.min(USUAL_TIMES.min, range.max);
  const max = Number.isFinite(range.max) ? range.max : Math.max(USUAL_TIMES.max, min);
  const times = Array.from({ length: size }, (_, i) => min * (max / min) ** (i / (size - 1)));
  return [...new Set(times.map((t) => (step ? Math.max(Math.round(t / step), 1) * step : Number(t.toPrecision(10)))))];
}

function placesOf({ surface, market, placer }: SurfaceOnMarket): { expiry: When; tenor?: When }[] {
  const { kind, range } = surface.form;
  const whole = (years: number): When => inMonths(Math.round(12 * years));
  if (kind === "swaption")
    return timesOver(range.t, EXPIRIES / 2, 1 / 12).flatMap((t) =>
      timesOver(range.l, TENORS, 1).map((l) => ({ expiry: whole(t), tenor: whole(l) })),
    );
  if (kind === "inflation") return timesOver(range.t, EXPIRIES, 1).map((t) => ({ expiry: whole(t) }));
  if (kind !== "cap") return timesOver(range.t, EXPIRIES).map((t) => ({ expiry: inYears(t) }));
  const period = (placer.placing.capMonths ?? capLeg(market.timeline.conventions).months) / 12;
  const maturities = timesOver(
    { min: Math.max(range.t.min, 2 * period), max: Math.max(range.t.max, 2 * period) },
    EXPIRIES,
    period,
  );
  return maturities.map((t) => ({ expiry: whole(t) }));
}

/** The surface's own volatilities on a fine grid over its fitted range, as if they were quotes. */
export function sampled(source: SurfaceOnMarket): PlacedDay {
  const { surface, market, placer } = source;
  const { kind, quoting, range } = surface.form;
  const { type, shift } = pricingOf(kind, quoting);
  const terms: QuoteTerms[] = [];
  const slices = placesOf(source).map(({ expiry, tenor }): ExpirySlice => {
    const underlying = placer.underlying(market, expiry, tenor);
    const { anchor, forward, t, l, options } = underlying;
    const reach = DEVIATIONS * source.vol(underlying, forward) * Math.sqrt(options[options.length - 1].expiry);
    const away = (x: number): number => (type === "normal" ? forward + x : (forward + shift) * Math.exp(x) - shift);
    const [lowest, highest] = [range.m.min, range.m.max].map((m) => strikeAt(kind, m, anchor, t, l));
    const strikes = Array.from({ length: STRIKES }, (_, i) => away(reach * ((2 * i) / (STRIKES - 1) - 1)))
      .map((strike) => Math.min(Math.max(strike, lowest), highest))
      .filter((strike, i, all) => strike !== all[i - 1])
      .map((rate) => placer.strike(underlying, { rate, fromForward: false }, 0));
    for (const rate of strikes) terms.push({ expiry, tenor, strike: { rate, fromForward: false } });
    return { underlying, strikes, vols: strikes.map((strike) => source.vol(underlying, strike)) };
  });
  const quotes = new SurfaceQuotes(kind, quoting, slices);
  return { date: undefined, quotes, expired: 0, terms: (quote) => terms[quote], source: () => "" };
}
