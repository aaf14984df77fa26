// A note on a market: its curves, its issuer and its volatilities.

import { ERROR_AIM } from "../engines/notes/by-simulation";
import { noteMethodOf, noteValue, type NoteValue } from "../engines/notes/note-value";
import type { NoteVols } from "../engines/notes/on-smile";
import type { NoteSetting } from "../engines/notes/setting";
import { asBasisPoints, figure } from "../format";
import { type Market, VOL_SHOCK } from "../market/market";
import { curveFinder, type CurveNames, curvesOn, discountCurveOn, MARKET_DATA } from "../market/market-data";
import type { VolType } from "../market/quoting/option";
import type { Smiles, VolSurface } from "../market/volatility/surface";
import { recoveryUntil } from "../products/kinds/bond";
import { couponsOf, type Note, readingsOf } from "../products/notes/note";
import { runToEnd } from "../task";
import { protectionOn } from "./market-claims";
import type { MarketOption } from "./option-value";

export function noteSetting(market: Market, on: CurveNames): NoteSetting {
  const { issuer } = on;
  const curves = curvesOn(market, { discount: on.discount, projection: on.projection });
  const projection = curveFinder(market);
  const risky = discountCurveOn(projection, on);
  const recovery =
    issuer === undefined
      ? undefined
      : (time: number): number =>
          protectionOn({ kind: "protection", ...recoveryUntil(issuer, time, 1) }, { on }).value(market);
  const credit = (time: number): number =>
    risky === curves.discount ? 1 : Math.exp(risky.logDiscount(time) - curves.discount.logDiscount(time));
  return { curves, projection, credit, recovery };
}

/** Given an option's place, what becomes of its volatility at a strike and a forward. */
export type VolMove = (
  expiry: number,
  tenor: number,
  type: VolType,
) => (vol: number, strike: number, forward: number) => number;

export function movedSurface(surface: VolSurface, move: VolMove): VolSurface {
  const moved = (smiles: Smiles | undefined): Smiles | undefined =>
    smiles &&
    ((expiry, tenor, today) => {
      const [smile, change] = [smiles(expiry, tenor, today), move(expiry, tenor, surface.quoting.type)];
      return { vol: (strike, forward) => change(smile.vol(strike, forward), strike, forward) };
    });
  return {
    ...surface,
    swaptions: moved(surface.swaptions),
    caplets: moved(surface.caplets),
    caps: moved(surface.caps),
  };
}

export function marketCorrelation(market: Market): NoteVols["correlation"] {
  const data = market.part?.(MARKET_DATA);
  return (first, second) => data?.correlation(first, second) ?? data?.correlation(second, first);
}

/** A calibrated model that misses by more than these has a poor fit. */
const POOR_FIT = { vol: 3e-4, correlation: 0.05 };

/** What must be said beside a price, if anything. */
export function noteWarning({ fits, error }: NoteValue): string | undefined {
  const vol = Math.max(0, ...fits.map(({ volError }) => volError));
  const correlation = Math.max(0, ...fits.map(({ correlationError }) => correlationError));
  const rounded = (value: number): number => Number(value.toPrecision(2));
  const faults = [
    vol > POOR_FIT.vol && `poor fit: the model misses a volatility by ${asBasisPoints(rounded(vol))}`,
    correlation > POOR_FIT.correlation &&
      `poor fit: the model misses the correlation by ${figure(rounded(correlation))}`,
    error > ERROR_AIM &&
      `the standard error is ${asBasisPoints(rounded(error))}, above the aim of ${asBasisPoints(ERROR_AIM)}`,
  ];
  return faults.filter(Boolean).join("; ") || undefined;
}

/** Roughly, for each rate that is read and each call. A simulation's is for each path too. */
const MICROSECONDS = { discounting: 1, replication: 100, grid: 500, simulation: 0.3 };

export interface NoteMarket {
  readonly on: CurveNames;
  readonly reversion: number;
  surface(state: Market, kind: "swaption" | "cap", index?: string): VolSurface;
  /** The number of a place at which a scenario may move the volatility. */
  placeOf(expiry: number, tenor: number): number;
}

/** It is valued at once on today's market. That names its places, and fixes its paths for all other states. */
export function noteOn(note: Note, today: Market, within: NoteMarket): MarketOption {
  const valueOn = (state: Market, paths?: number): NoteValue => {
    const shock = state.part?.(VOL_SHOCK);
    const move: VolMove = (expiry, tenor, type) => {
      // A range reads a volatility on every day, and the days of a month share a place.
      const place = within.placeOf(
        Math.ceil(12 * expiry - 0.5) / 12 || 1 / 12,
        Math.max(Math.round(12 * tenor), 1) / 12,
      );
      return (vol) => shock?.(vol, place, type) ?? vol;
    };
    const vols: NoteVols = {
      surface: (kind, index) => movedSurface(within.surface(state, kind, index), move),
      correlation: marketCorrelation(state),
      reversion: within.reversion,
    };
    return runToEnd(noteValue(note, { setting: noteSetting(state, within.on), vols, seed: 1, paths }, "price"));
  };
  const first = valueOn(today);
  const { price, paths } = first;
  const dates = couponsOf(note).reduce((sum, coupon) => sum + readingsOf(coupon).length, note.calls.length + 1);
  return {
    cost: dates * MICROSECONDS[noteMethodOf(note, {})] * (paths ?? 1),
    warning: noteWarning(first),
    value: (state) => (state === today ? price : valueOn(state, paths).price),
  };
}
