import { BadInput } from "../../../core/errors";
import { isRateKind, type SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import type { Quoting } from "../../../core/market/quoting/option";
import { type QuotingHint, settleQuoting, type StatedQuoting } from "../../vanilla/readers/volatility/quoting";

/** What a function knows of its quotes before it reads them. */
export interface QuoteHint extends QuotingHint {
  readonly kind?: SurfaceKind;
  readonly hasSpot: boolean;
  readonly hasCarry: boolean;
}

export const SET_KIND = "Set kind to equity, fx, inflation, cap or swaption.";

/** The kind that the options say, or else the one that a table with these labels must be. */
export function settleKind(hint: QuoteHint, has: (label: string) => boolean): SurfaceKind {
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
  const quoting = settleQuoting(stated, { ...hint, usual: isRateKind(kind) ? "normal" : "lognormal" });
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
