import type { Market } from "../market/market";

/** Takes a value's derivatives: in sums of flows, and in whatever volatility is read next from `heard`. */
export interface OptionSlopes {
  ladder(ladder: number, slope: number): void;
  readonly heard: Market;
  vega: number;
}

/** An option per unit of its weight, in its own currency. */
export interface MarketOption {
  /** Roughly the microseconds that `value` takes. */
  readonly cost: number;
  /** What must be said beside its value on today's market. */
  readonly warning?: string;
  /** The flow sums must have read the state's curves. */
  value(state: Market): number;
  /** Gives `weight` times its derivatives. Only those that `hasSlopes` accepts have it. */
  slopes?(state: Market, weight: number, sink: OptionSlopes): void;
}
