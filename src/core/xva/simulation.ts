import type { Market } from "../market/market";
import type { Book } from "../products/trade";
import type { Timeline } from "../time/timeline";
import type { ExposureModel } from "./models/model";

/** When each side posts collateral. A side that never does has an infinite threshold. */
export interface Agreement {
  readonly threshold: number;
  readonly ownThreshold: number;
  readonly minimumTransfer: number;
  /** Years from the last margin call that is met to the close-out. */
  readonly marginPeriod: number;
}

export interface Counterparty {
  readonly name: string;
  /** Its trades' places in the book. */
  readonly rows: readonly number[];
  /** Whether collateral on any of its netting sets lags behind their value. */
  readonly hasMarginPeriod?: boolean;
}

/** `agreed` nets within the trades' own sets, and `full` all of a counterparty's trades. */
export type Netting = "agreed" | "none" | "full";

/** What is known only once trades are resolved, and must stay within a limit. */
export type Size = "dates" | "flows" | "memory" | "steps";

export interface Simulation {
  readonly model: ExposureModel;
  readonly timeline: Timeline;
  /** With the model's curves. */
  readonly market: Market;
  readonly book: Book;
  readonly netting: Netting;
  agreementOf(nettingSet: string, counterparty: string): Agreement | undefined;
  /** The exposure dates, from 0 on, that cover the time up to `end`, or up to the user's horizon. */
  datesTo(end: number): number[];
  readonly paths: number;
  readonly seed: number;
  /** Whether paths jump from today to each date afresh. */
  readonly isDirect: boolean;
  /** Refuses a size that is past its limit. */
  limit(size: Size, count: number): void;
}

/** Names of counterparties and netting sets match as they do in Excel: whatever their case. */
export function nameKey(name: string): string {
  return name.toLowerCase();
}
