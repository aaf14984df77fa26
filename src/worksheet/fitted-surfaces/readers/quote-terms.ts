import { type Cell, isBlankOrZero } from "../../../cells/cell";
import type { Reader } from "../../../cells/reader";
import { BadInput } from "../../../core/errors";
import { isRateKind, type SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import type { Quoting } from "../../../core/market/quoting/option";
import type { Side, Strike } from "../../../core/market/quoting/strike";
import { AT_THE_MONEY } from "../../../core/market/volatility/quote-rows";
import type { Day } from "../../../core/time/day";
import type { When } from "../../../core/time/timeline";
import { inflationStrike } from "../../assets/readers/inflation";
import { parseDelta, type StrikeName } from "../../assets/readers/levels";
import { assetStrikes, inflationVol } from "../../assets/readers/vol";
import { MISSING } from "../../shared/history";
import { offset, strike } from "../../shared/strike";
import { termCell } from "../../vanilla/readers/greeks";
import {
  chooseQuoting,
  MARKET_VOLS,
  type QuotingHint,
  type StatedQuoting,
} from "../../vanilla/readers/volatility/quoting";

/** Of a rate, or of an asset. */
export type QuotedStrike = Strike | StrikeName;

export function isAssetKind(kind: SurfaceKind): kind is "equity" | "fx" {
  return kind === "equity" || kind === "fx";
}

const ASSET_ATM: StrikeName = { kind: "atm", text: "ATM" };

/** The strike of a quote that names none. */
export function atTheMoney(kind: SurfaceKind): QuotedStrike {
  return isAssetKind(kind) ? ASSET_ATM : AT_THE_MONEY;
}

/** A quote's place as its table has it. A cap's maturity is its `expiry`. */
export interface QuoteTerms {
  readonly expiry: When;
  readonly tenor?: When;
  readonly strike: QuotedStrike;
  /** In a chain that quotes calls and puts apart. */
  readonly side?: Side;
}

/** One date's quotes. Each array has an entry for each. */
export interface QuotedDay {
  readonly date: Day | undefined;
  readonly terms: readonly QuoteTerms[];
  readonly vols: readonly number[];
  readonly weights?: readonly number[];
  readonly forwards?: readonly number[];
  readonly spot?: number;
  /** "row 3", counted in the user's range. */
  source(quote: number): string;
}

export interface QuoteTable {
  readonly kind: SurfaceKind;
  readonly quoting: Quoting;
  readonly capMonths: number | undefined;
  /** In the table's order, and perhaps without quotes. A table without dates has one. */
  readonly days: readonly QuotedDay[];
  /** Cells that should hold a volatility, and are empty. */
  readonly blanks: number;
}

export const STRIKE_LABELS = ["Strike", "Offset", "Moneyness", "Delta"] as const;
export type StrikeLabel = (typeof STRIKE_LABELS)[number];

/** Without its side, 25D could be days. */
export function isDelta(cell: Cell): boolean {
  return parseDelta(cell)?.side !== undefined;
}

export function surfaceStrike(given: QuotedStrike): number | string {
  return "kind" in given ? given.text : termCell(given);
}

/** How a kind reads the strikes under a label. For rates, Moneyness is an offset. */
export function strikeReader(kind: SurfaceKind, label: StrikeLabel): Reader<QuotedStrike> {
  if (label === (isAssetKind(kind) ? "Offset" : "Delta"))
    throw new BadInput(`goes by ${label}, which ${kind} quotes do not. Give a Strike, or change the kind.`);
  if (isAssetKind(kind) && label !== "Offset") return assetStrikes(kind)(label);
  return label !== "Strike" ? offset : kind === "inflation" ? inflationStrike : strike;
}

/** Gives undefined for a missing quote. */
export function quoteReader(kind: SurfaceKind, { type }: Quoting): Reader<number | undefined> {
  const reader = kind === "inflation" ? inflationVol : MARKET_VOLS[type];
  const isMissing = (cell: Cell): boolean => isBlankOrZero(cell) || (typeof cell === "string" && MISSING.test(cell));
  return {
    ...reader,
    read(cell, unit) {
      const vol = isMissing(cell) ? undefined : reader.read(cell, unit);
      if (vol === 0) throw new BadInput("is 0, which no surface reaches. Leave the cell empty.");
      return vol;
    },
  };
}

/** What a function knows of its quotes before it reads them. */
export interface QuoteHint extends QuotingHint {
  readonly kind?: SurfaceKind;
  readonly hasSpot: boolean;
  readonly hasCarry: boolean;
}

export const SET_KIND = "Set kind to equity, fx, inflation, cap or swaption.";

/** The kind that the options say, or else the one that a table with these labels must be. */
export function chooseKind(hint: QuoteHint, has: (label: string) => boolean): SurfaceKind {
  if (hint.kind) return hint.kind;
  if (has("Delta")) return "fx";
  if (hint.hasSpot || has("Spot")) return "equity";
  if (has("Expiry") && has("Tenor")) return "swaption";
  if (has("Maturity") && !has("Expiry") && !hint.hasCarry && !has("Forward")) return "cap";
  throw new BadInput(`could be the volatilities of several things. ${SET_KIND}`);
}

export function quotingOf(
  kind: SurfaceKind,
  stated: StatedQuoting & { readonly frequency?: number },
  hint: QuotingHint,
): Quoting {
  const quoting = chooseQuoting(stated, { ...hint, usual: isRateKind(kind) ? "normal" : "lognormal" });
  if (quoting.type === "normal" && !isRateKind(kind))
    throw new BadInput(`is said to be normal, but ${kind} volatilities are lognormal. Take that out.`);
  if ((quoting.shift > 0 || hint.shift) && (quoting.type === "normal" || !isRateKind(kind)))
    throw new BadInput("has a shift, which only lognormal volatilities of caps and swaptions take. Remove it.");
  if (stated.frequency !== undefined && kind !== "cap")
    throw new BadInput("has a Frequency, which is for caps. Remove it.");
  return quoting;
}

export function notCaplets(): BadInput {
  return new BadInput(
    "has no Expiry, so it quotes whole caps, but an inflation surface holds caplets. Pass their prices through INFLATION.STRIP.",
  );
}

/** The label of the quotes' times. Refuses times that are not the kind's. */
export function timeLabel(kind: SurfaceKind, has: (label: string) => boolean): "Expiry" | "Maturity" | "Tenor" {
  const found = (["Expiry", "Maturity", "Tenor"] as const).filter(has);
  if (kind === "swaption") {
    if (found.join() === "Expiry,Tenor") return "Expiry";
    throw new BadInput("needs an Expiry and a Tenor for swaptions, and no Maturity. Label its times so.");
  }
  if (kind === "cap" && has("Expiry"))
    throw new BadInput("has an Expiry, as caplets do, but a surface holds flat cap volatilities. Give a Maturity.");
  if (kind === "inflation" && !has("Expiry")) throw notCaplets();
  if (found.length === 1) return found[0];
  throw new BadInput(`needs one time for each ${kind} quote, and has ${found.length}. Give an Expiry or a Maturity.`);
}
