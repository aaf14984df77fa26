import type { Curves } from "../curves/curve";
import { BadInput } from "../../errors";
import { interpolate } from "../../math/interpolation/interpolate";
import type { Task } from "../../task";
import { type Caplet, capletsOn, capRate } from "../underlyings/caplets";
import { flatTimeValue, flatVolOfTimeValue } from "../quoting/implied";
import { type Quoting, timeValue } from "../quoting/option";
import { strikeRate } from "../quoting/strike";
import { byInstrument, type VolQuote } from "./quotes";
import type { Smile } from "./smile";
import type { VolSurface } from "./surface";

/** Between quoted maturities: a spline through the flat volatilities, or one volatility for all the new caplets. */
export type StripMethod = "spline" | "constant";

export interface StrippedCaplet {
  readonly caplet: Caplet;
  readonly strike: number;
  readonly vol: number;
  /** `ok`, or what went wrong. */
  readonly status: string;
}

/** A quoted cap is the first `size` caplets of the longest. */
interface QuotedCap {
  readonly size: number;
  readonly rate: number;
  readonly smile: Smile;
  readonly strikes: readonly number[];
}

/** One sequence of caplets to solve for. */
interface Ladder {
  /** The strike for each quoted maturity. */
  readonly strikes: readonly number[];
  /** How many of the maturities it runs through. */
  readonly reach: number;
}

export interface CapQuotes {
  readonly quoting: Quoting;
  readonly caplets: readonly Caplet[];
  readonly caps: readonly QuotedCap[];
  readonly ladders: readonly Ladder[];
}

/**
 * Each quoted strike gets a ladder, up to the last maturity that quotes it. At-the-money and offset quotes count as
 * the strikes they come to. But where each maturity has one quote, a single ladder follows their strikes.
 * @param quotes Of caps, in order of maturity.
 */
export function arrangeCaps(curves: Curves, surface: VolSurface, quotes: readonly VolQuote[]): CapQuotes {
  const groups = byInstrument(quotes).map((group) => {
    const [{ instrument, source }] = group;
    if (instrument.kind !== "cap")
      throw new BadInput(`quotes a ${instrument.kind}, not a cap. Give only Maturity, Strike and Vol.`, source);
    return { group, periods: instrument.periods };
  });
  const caplets = capletsOn(curves, groups[groups.length - 1].periods);
  const caps = groups.map(({ group, periods }): QuotedCap => {
    if (periods.some(({ end }, i) => !(Math.abs(end - caplets[i]?.end) < 1e-9)))
      throw new BadInput(
        "has periods that the longest cap does not share. Quote whole numbers of periods, or change the frequency.",
        group[0].source,
      );
    const size = periods.length;
    const rate = capRate(caplets.slice(0, size));
    const smile = surface.caps!(caplets[size - 1].end, 0, rate);
    return { size, rate, smile, strikes: group.map(({ strike }) => strikeRate(strike, rate)) };
  });
  return { quoting: surface.quoting, caplets, caps, ladders: laddersOf(caps) };
}

/** Strikes closer than this, a thousandth of a basis point, are one. */
const SAME_STRIKE = 1e-7;

function laddersOf(caps: readonly QuotedCap[]): Ladder[] {
  if (caps.every(({ strikes }) => strikes.length === 1))
    return [{ strikes: caps.map(({ strikes }) => strikes[0]), reach: caps.length }];
  const quoted = caps.flatMap(({ strikes }, m) => strikes.map((strike) => ({ strike, reach: m + 1 })));
  const distinct: typeof quoted = [];
  for (const next of quoted.sort((a, b) => a.strike - b.strike)) {
    const last = distinct[distinct.length - 1];
    if (last && next.strike - last.strike < SAME_STRIKE) last.reach = Math.max(last.reach, next.reach);
    else distinct.push(next);
  }
  return distinct.map(({ strike, reach }) => ({ strikes: caps.map(() => strike), reach }));
}

/** The volatilities of caplets that reprice every quoted cap, in order of fixing and then strike. */
export function* stripCaplets(market: CapQuotes, method: StripMethod): Task<StrippedCaplet[]> {
  const stripped: StrippedCaplet[] = [];
  for (const [index, ladder] of market.ladders.entries()) {
    stripped.push(...stripLadder(market, ladder, method));
    yield { fraction: (index + 1) / market.ladders.length };
  }
  return stripped.sort((a, b) => a.caplet.end - b.caplet.end);
}

function stripLadder(
  { quoting, caplets, caps }: CapQuotes,
  { strikes, reach }: Ladder,
  method: StripMethod,
): StrippedCaplet[] {
  const xs = caps.map(({ size }) => caplets[size - 1].end);
  const flatVols = caps.map(({ smile, rate }, m) => smile.vol(strikes[m], rate));
  const flatVolAt = interpolate({ xs, ys: flatVols }, { method: "spline", extrapolation: "flat" });
  const strikeAt = interpolate({ xs, ys: strikes }, { method: "linear", extrapolation: "flat" });
  const done: StrippedCaplet[] = [];

  /** The one volatility of the caplets after those done at which the cap of `size` has its flat volatility's price. */
  function solveUpTo(size: number): { strike: number; vol: number } {
    const { end } = caplets[size - 1];
    const [strike, flat] = [strikeAt.value(end), flatVolAt.value(end)];
    if (!(flat > 0)) return { strike, vol: 0 };
    const next = caplets.slice(done.length, size);
    let change = 0;
    for (const { caplet, vol } of done) {
      const valueAt = (sigma: number): number =>
        timeValue(quoting, caplet.forward, strike, sigma * Math.sqrt(caplet.expiry));
      change += caplet.annuity * (valueAt(flat) - valueAt(vol));
    }
    const value = flatTimeValue(quoting, next, strike, flat) + change;
    return { strike, vol: change === 0 ? flat : flatVolOfTimeValue(quoting, next, strike, value) };
  }

  function followSpline(size: number): boolean {
    const before = done.length;
    while (done.length < size) {
      const solution = solveUpTo(done.length + 1);
      if (!(solution.vol > 0)) break;
      done.push({ caplet: caplets[done.length], ...solution, status: "ok" });
    }
    if (done.length < size) done.length = before;
    return done.length === size;
  }

  for (const [m, { size }] of caps.slice(0, reach).entries()) {
    if (method === "spline" && followSpline(size)) continue;
    const { strike, vol } = solveUpTo(size);
    const solved = method === "spline" ? "held constant: the spline has an arbitrage" : "ok";
    const fault = vol === 0 ? "arbitrage: below intrinsic value" : "arbitrage: above any lognormal price";
    // The next maturity makes up for an arbitrage where it can, so that only this cap is mispriced.
    const result = { strike, vol: Number.isNaN(vol) ? flatVols[m] : vol, status: vol > 0 ? solved : fault };
    while (done.length < size) done.push({ caplet: caplets[done.length], ...result });
  }
  return done;
}
