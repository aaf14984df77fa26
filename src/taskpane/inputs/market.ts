import { groupsOf, isoDate, plural } from "../../cells/wording";
import type { readMarket } from "../../worksheet/market/readers/market";

export type BuiltMarket = ReturnType<typeof readMarket>;
export type MarketRowType = BuiltMarket["rows"][number]["type"];

/** The rows of one name that belong together, and whose sensitivities add up. */
const FAMILIES: Readonly<Record<MarketRowType, string>> = {
  deposit: "rates",
  fra: "rates",
  future: "rates",
  swap: "rates",
  ois: "rates",
  bond: "rates",
  basis: "basis",
  turn: "turns",
  meeting: "meetings",
  index: "definition",
  fixing: "fixings",
  spot: "spot",
  fxswap: "forward points",
  xccy: "cross-currency basis",
  swaption: "swaption vols",
  cap: "cap vols",
  option: "option vols",
  dividend: "dividends",
  cds: "CDS spreads",
  inflation: "inflation swaps",
  correlation: "correlation",
};

/** Such as "SOFR rates". */
export const familyOf = (name: string, type: MarketRowType): string => `${name} ${FAMILIES[type]}`;

/** The one that an `index` option names, or the first. */
export function chosenIndex({ names }: BuiltMarket, option: unknown): { readonly name: string } {
  const isNamed = typeof option === "string" && option !== "term" && option !== "overnight";
  return isNamed ? names.index(option) : names.indices[0];
}

const MOST_NAMES = 6;

function someOf(names: readonly string[]): string {
  const rest = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** @param index The one that the function works on, where that matters. */
export function describeMarket({ rows, names }: BuiltMarket, index?: string): string {
  const byType = groupsOf(rows, ({ type }) => type);
  const ofTypes = (...types: MarketRowType[]): BuiltMarket["rows"] => types.flatMap((type) => byType.get(type) ?? []);
  const named = (what: string, ...types: MarketRowType[]): string[] => {
    const own = [...new Set(ofTypes(...types).map(({ name }) => name))];
    return own.length > 0 ? [`${what} ${someOf(own)}`] : [];
  };
  const fixings = ofTypes("fixing").length;
  const holds = [
    `curves of ${someOf(names.indices.map(({ name }) => name))}`,
    ...named("volatilities of", "swaption", "cap", "option"),
    ...named("spot of", "spot"),
    ...named("CDS on", "cds"),
    ...named("inflation of", "inflation"),
    ...(fixings > 0 ? [plural(fixings, "fixing")] : []),
  ];
  const used = index !== undefined && names.indices.length > 1 ? `. Read on ${index}` : "";
  return `A market of ${plural(rows.length, "row")} as of ${isoDate(names.valuationDate)}: ${holds.join("; ")}${used}`;
}
