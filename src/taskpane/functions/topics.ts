import { catalogue } from "../../worksheet/catalogue";
import type { WorksheetFunction } from "../../worksheet/define";
import { search } from "../parts/search";
import { optionsOf } from "./help";

/** What desks call things, where a function's own help has other words. The search reads these too. */
const TOPICS: readonly (readonly [functions: RegExp, words: string])[] = [
  [
    /\.(BERMUDAN|CANCELLABLE|SPREADSWAP)\b/,
    "callable puttable putable cancelable early exercise American multi-callable",
  ],
  [/\.DELTA\b|\b(SWAP|FRA|CDS|PORTFOLIO)\.PV\b|\bBOND\.PRICE\b/, "DV01 PV01 BPV IR01 sensitivity greeks hedge risk"],
  [/\b(SWAP|PORTFOLIO)\.DELTA\b/, "key rate bucketed ladder"],
  [/\b(CDS\.PV|CDO\.DELTA)\b/, "CS01 spread DV01 credit DV01 JTD"],
  [/\b(SWAP|FRA)\./, "IRS OIS NPV mark to market MTM"],
  [/\.BACH\b/, "Bachelier normal bp vol greeks"],
  [/\.BLACK\b|\b(EQUITY|FX)\.OPTION\b/, "Black-Scholes Black 76 Garman-Kohlhagen lognormal greeks"],
  [/\.SPREAD(OPTION|SWAP)\b/, "CMS spread steepener"],
  [/\bNOTE\./, "structured MTN callable CMS steepener range accrual snowball TARN inverse floater OAS"],
  [/\bCURVE\./, "yield curve term structure stripping discount factor"],
  [/\bHW[12]F\./, "Hull-White G2++ Gaussian short rate"],
  [/\bLMM\./, "BGM LIBOR market model"],
  [/\bCDO\./, "tranche iTraxx CDX Gaussian copula correlation"],
  [/\bCDS\.(SURVIVAL|BOOTSTRAP)\b/, "probability of default PD hazard rate"],
  [/\bRISK\./, "value at risk expected shortfall CVaR market risk"],
  [/\bXVA\./, "counterparty risk PFE EPE EAD DVA FVA funding CSA collateral netting"],
  [/\bHYBRID\./, "cross-asset multi-currency ESG economic scenario generator market-consistent martingale actuarial"],
];

/** Other words for what the functions do that are named in `text`. */
export function topicsIn(text: string): string {
  return TOPICS.flatMap(([functions, words]) => (functions.test(text) ? words : [])).join(" ");
}

export function searchFunctions(query: string): WorksheetFunction[] {
  return search(catalogue, query, (description) => {
    const { name, summary, details = "", argumentNames } = description;
    return [
      name,
      summary,
      topicsIn(name),
      [details, ...argumentNames, ...Object.keys(optionsOf(description))].join(" "),
    ];
  });
}
