import { BoundedCache } from "../cache";
import type { CalendarName } from "./calendar";
import {
  type Conventions,
  type ConventionName,
  chooseConventions,
  overnightMarket,
  legConvention,
} from "./conventions";

/** A floating rate that a market can have a curve of. */
export interface IndexDefinition {
  /** Those of its swaps. They always name a currency. */
  readonly conventions: Conventions;
  /** The days on which it is published, where they are not the business days of its swaps. */
  readonly published?: readonly CalendarName[];
  /** It is discounted on the first of these that the market has, and otherwise on itself. */
  readonly discountedOn: readonly string[];
  /** Set for a government's curve, which has bonds and no floating rate. */
  readonly isOfBonds?: boolean;
}

const named = (convention: ConventionName, floatFrequency?: number): Conventions =>
  chooseConventions({ convention, floatFrequency });

const IN_EUROS = ["ESTR", "EONIA"];
const AONIA = overnightMarket("AUD", "AU", 1, legConvention(12, "ACT/365F", 2));

/** Both legs pay as often as the rate is fixed, which is on the day that its period starts. */
function bankBills(months: number): IndexDefinition {
  const leg = legConvention(months, "ACT/365F");
  return { conventions: { ...AONIA, index: "term", fixingLag: 0, fixed: leg, floating: leg }, discountedOn: ["AONIA"] };
}

const alone = (conventions: Conventions): IndexDefinition => ({ conventions, discountedOn: [] });

export const KNOWN_INDICES: ReadonlyMap<string, IndexDefinition> = new Map<string, IndexDefinition>([
  ["SOFR", { ...alone(named("SOFR")), published: ["SOFR"] }],
  ["FEDFUNDS", { conventions: named("SOFR"), discountedOn: ["SOFR"] }],
  ...IN_EUROS.map((name) => [name, { conventions: named("ESTR"), discountedOn: IN_EUROS }] as const),
  ...[1, 3, 6, 12].map(
    (months) => [`EURIBOR${months}M`, { conventions: named("EUR", months), discountedOn: IN_EUROS }] as const,
  ),
  ["SONIA", alone(named("SONIA"))],
  ["SARON", alone(overnightMarket("CHF", "CH", 2, legConvention(12, "ACT/360", 2)))],
  ["TONA", alone(overnightMarket("JPY", "JP", 2, legConvention(12, "ACT/365F", 2)))],
  ["CORRA", alone(overnightMarket("CAD", "CA", 1, legConvention(12, "ACT/365F", 1)))],
  ["AONIA", alone(AONIA)],
  ...[1, 3, 6].map((months) => [`BBSW${months}M`, bankBills(months)] as const),
  ...(["UST", "GILT", "BUND", "OAT"] as const).map(
    (name) => [name, { ...alone(named(name)), isOfBonds: true }] as const,
  ),
]);

const OTHER_SPELLINGS: Readonly<Partial<Record<string, string>>> = {
  STR: "ESTR",
  ESTER: "ESTR",
  EFFR: "FEDFUNDS",
  FEDFUND: "FEDFUNDS",
  TONAR: "TONA",
  EURIBOR1Y: "EURIBOR12M",
  BBSW: "BBSW3M",
};

const spellings = new BoundedCache<string, string>(1024);

/** What tells one name in a market from another: "Euribor 6M", "6M Euribor" and "EUR-EURIBOR-6M" are all EURIBOR6M. */
export function marketName(text: string): string {
  return spellings.remember(text, usualSpelling);
}

function usualSpelling(text: string): string {
  const plain = text.toUpperCase().replace(/[^\p{L}\p{N}+]/gu, "");
  for (const spelling of [plain, plain.slice(3)]) {
    const turned = spelling.replace(/^(\d+[MY])(.+)$/, "$2$1");
    const name = OTHER_SPELLINGS[turned] ?? turned;
    const known = KNOWN_INDICES.get(name);
    if (known && (spelling === plain || plain.startsWith(known.conventions.currency!))) return name;
  }
  return plain;
}
