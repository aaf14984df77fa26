// The rows of a table of instruments that show a market's quote, at a maturity that stays the same.

import { time } from "../../../cells/times";
import { assetVolOn, forwardOn } from "../../../core/esg/asset-instruments";
import { cdsSpread, defaultProbability, startingIntensity } from "../../../core/esg/credit-instruments";
import type { Valuer } from "../../../core/esg/market";
import { capVol, swaptionVol } from "../../../core/esg/rate-instruments";
import { zeroRate } from "../../../core/market/curves/curve";
import { DIVIDENDS, partOf } from "../../../core/market/market";
import type { Strike } from "../../../core/market/quoting/strike";
import { capPeriods } from "../../../core/market/underlyings/caplets";
import { swaptionOn, swaptionOptionlet } from "../../../core/market/underlyings/swaption";
import { inYears, type Timeline } from "../../../core/time/timeline";
import { ASSET_STRIKES, levelOf, type StrikeName } from "../../assets/readers/levels";
import { chooseTimeline } from "../../shared/conventions";
import { strike } from "../../shared/strike";
import type { QuoteType } from "./instrument-columns";
import type { InstrumentRow } from "./instrument-row";
import type { Venue } from "./roles";

export type EquityStrike = Exclude<StrikeName, { kind: "delta" }>;
type Quote = (row: InstrumentRow, type: QuoteType) => { readonly venue: Venue; readonly valuer: Valuer };

const AT_THE_MONEY: Strike = { rate: 0, fromForward: true };
const rateStrikeOf = (row: InstrumentRow): Strike => row.filled("Strike", strike) ?? AT_THE_MONEY;

function ofRates(valuerOf: (row: InstrumentRow, timeline: Timeline, venue: Venue) => Valuer): Quote {
  return (row, type) => {
    const { venue, rateName } = row.rates();
    if (rateName !== undefined) row.refuse(type, "Underlying", "Index");
    return { venue, valuer: valuerOf(row, row.timeline(venue), venue) };
  };
}

function ofCredit(valuerOf: typeof cdsSpread): Quote {
  return (row) => {
    const credit = row.credit();
    return { venue: credit, valuer: valuerOf(credit, row.maturity()) };
  };
}

export const QUOTES: Record<QuoteType, Quote> = {
  "zero rate": ofRates((row) => {
    const years = row.maturity();
    return (now) => zeroRate(now.curves.discount, years);
  }),
  "swap rate": ofRates((row, timeline) => {
    const start = row.filled("Start", time) ?? row.filled("Expiry", time) ?? inYears(0);
    const swap = swaptionOn(timeline, start, row.needed("Tenor", time));
    return (now) => swaptionOptionlet(now.curves, swap).forward;
  }),
  "cap vol": ofRates((row, { valuationDate, conventions }, { layout }) => {
    const quoted = chooseTimeline(valuationDate, { floatFrequency: layout.vols.cap?.capMonths }, conventions);
    return capVol(capPeriods(quoted, row.when("Maturity", "Tenor")), rateStrikeOf(row));
  }),
  "swaption vol": ofRates((row, timeline) =>
    swaptionVol(swaptionOn(timeline, row.when("Expiry", "Start"), row.needed("Tenor", time)), rateStrikeOf(row)),
  ),
  "dividend yield"(row) {
    const [venue, years] = [row.tradedAsset(), row.maturity()];
    return { venue, valuer: (now) => zeroRate(partOf(now, DIVIDENDS), years) };
  },
  "equity forward"(row) {
    const [venue, years] = [row.tradedAsset(), row.expiry()];
    const asset = row.onScenario(venue);
    return { venue, valuer: (now) => forwardOn(now, asset, asset.spotTime + years).forward };
  },
  "equity vol"(row) {
    const [venue, years] = [row.tradedAsset(), row.expiry()];
    const [asset, name] = [
      row.onScenario(venue),
      row.filled("Strike", ASSET_STRIKES.equity) as EquityStrike | undefined,
    ];
    const valuer: Valuer = (now) => {
      const delivery = forwardOn(now, asset, asset.spotTime + years);
      return assetVolOn(now, delivery, name ? levelOf(name, delivery) : delivery.forward, years);
    };
    return { venue, valuer };
  },
  breakeven(row) {
    const [venue, years] = [row.priceIndex(), row.maturity()];
    return {
      venue,
      valuer: (now) => Math.expm1(zeroRate(now.curves.discount, years) - zeroRate(partOf(now, DIVIDENDS), years)),
    };
  },
  "cds spread": ofCredit(cdsSpread),
  "default probability": ofCredit(defaultProbability),
  lambda0: ofCredit(startingIntensity),
};
