import { BadInput } from "../errors";
import type { FuturesConvexity } from "../market/curves/futures";
import type { Quoting } from "../market/quoting/option";
import type { Side, Strike } from "../market/quoting/strike";
import type { ConventionChoices } from "../time/conventions";
import type { Day } from "../time/day";
import { type When, whenKey } from "../time/timeline";

/** Rates in themselves, and not spreads between two. */
export const OUTRIGHT_TYPES = ["deposit", "fra", "future", "swap", "ois", "bond"] as const;
export const VOL_TYPES = ["swaption", "cap", "option"] as const;
/** They say something of the market, but are no price in it. */
export const UNQUOTED_TYPES = ["fixing", "meeting", "index"] as const;
export const ROW_TYPES = [
  ...OUTRIGHT_TYPES,
  "basis",
  "turn",
  "spot",
  "fxswap",
  "xccy",
  ...VOL_TYPES,
  "dividend",
  "cds",
  "inflation",
  "correlation",
  ...UNQUOTED_TYPES,
] as const;
export type RowType = (typeof ROW_TYPES)[number];

export function isAmong(types: readonly RowType[], type: RowType): boolean {
  return types.includes(type);
}

/** The rows that are on a floating rate. */
export const INDEX_TYPES: readonly RowType[] = [
  ...OUTRIGHT_TYPES,
  "basis",
  "turn",
  "meeting",
  "swaption",
  "cap",
  "index",
];

/** Where an option on an asset lies along its smile. RR and BF are the risk reversal and the butterfly at a delta. */
export type AssetStrike =
  | { readonly kind: "atm" }
  | { readonly kind: "level" | "ofSpot" | "ofForward" | "fromForward" | "RR" | "BF"; readonly size: number }
  | { readonly kind: "delta"; readonly size: number; readonly side: Side };

/** One row of a market, as it was read. */
export interface MarketRow {
  /** As `marketName` spells it. A correlation's has a slash between its two. */
  readonly name: string;
  readonly type: RowType;
  /** Where the user's table has it: "row 3". */
  readonly place: string;
  readonly start?: When;
  readonly tenor?: When;
  /** For a future, the rate that its price implies. For a bond with a coupon, its clean price. 0 in a row that has none. */
  readonly quote: number;
  readonly strike?: Strike;
  readonly assetStrike?: AssetStrike;
  readonly quoting?: Quoting;
  readonly against?: string;
  readonly currency?: string;
  readonly recovery?: number;
  readonly coupon?: number;
  readonly convexity?: FuturesConvexity;
  /** In days, for the expected shortfall of the trading book. */
  readonly liquidityHorizon?: number;
  /** What a row of Type index says of its swaps. */
  readonly choices?: ConventionChoices;
}

export type MarketInterpolation = "log-linear" | "linear zero" | "monotone cubic";

export interface MarketTable {
  readonly valuationDate: Day;
  readonly currency?: string;
  readonly interpolation: MarketInterpolation;
  readonly holidays?: readonly Day[];
  readonly rows: readonly MarketRow[];
  /** Stands in for a fixing that no row has. */
  readonly otherFixings?: (name: string, day: Day) => number | undefined;
  /** Set where the quotes are an earlier day's. Rows that have since ended are then passed over. */
  readonly isRolled?: boolean;
}

/** The same for two rows only if they quote one thing. */
export function instrumentKey({ name, type, start, tenor, strike, assetStrike, against, coupon }: MarketRow): string {
  return JSON.stringify([name, type, whenKey(start), whenKey(tenor), strike, assetStrike, against, coupon]);
}

export function contradiction(row: MarketRow, earlier: MarketRow, what: string): BadInput {
  return new BadInput(`contradicts ${earlier.place}, which has the same ${what}. Keep one.`, row.place);
}
