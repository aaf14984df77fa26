// The one dictionary of labels: the synonyms that every table takes, and the words that make a label a term of a trade
// or a market. A table reads such a term or refuses it. Any other label is a note.

import { BadInput } from "../../core/errors";
import { type Topic, OR_A_NOTE, claim, noteLabel } from "../call-record";
import { type Cell, quoted } from "../cell";
import { parseLabel, isMarkedNote } from "../labels";
import { parseAmount } from "../number-text";

const VOL_WORDS = ["vol", "vols", "volatility", "volatilities"];
const VOL_KINDS = [
  "Implied",
  "Market",
  "Flat",
  "Cap",
  "Caplet",
  "Swaption",
  "Normal",
  "Lognormal",
  "Black",
  "Bachelier",
];
export const VOL_SYNONYMS = [...VOL_WORDS, ...VOL_KINDS.flatMap((kind) => VOL_WORDS.map((word) => `${kind} ${word}`))];

/** A column that goes by the first label of a group takes the others too. */
const SYNONYMS: readonly (readonly string[])[] = [
  ["Issuer", "Obligor", "Entity", "Reference entity", "Ref entity", "Reference name", "Ticker", "Company"],
  ["Vol", "IV", "IVol", "Imp vol", "Impl vol", "ATM vol", ...VOL_SYNONYMS],
  ["Maturity", "Maturity date", "Mat", "Mat date", "Mty", "Termination", "Termination date", "Final maturity"],
  ["Expiry", "Expiry date", "Expiration", "Expiration date", "Exp", "Exp date", "Option expiry"],
  ["Start", "Start date", "Effective", "Effective date", "Eff date", "Value date"],
  ["Notional", "Nominal", "Principal", "Notional amount", "Face", "Face value", "Face amount", "Ntl", "Notl"],
  ["Strike", "Strike rate", "Strike price", "Exercise price"],
  ["Spread", "Sprd", "Spd"],
  ["Coupon", "Cpn", "Coupon rate"],
  ["Price", "Px"],
  ["Upfront", "Up front", "Upfront fee"],
  ["Recovery", "Recovery rate", "RR", "Recov"],
  ["Hazard", "Hazard rate", "Intensity", "Default intensity"],
  ["Frequency", "Freq"],
  ["Day count", "Day count convention", "DCC"],
  ["Currency", "Ccy", "Curr"],
  ["Counterparty", "Cpty", "CP", "Counterparty name"],
  ["Convexity", "Convexity adjustment", "Convexity adj", "Conv adj", "Cvx adj", "Cvx"],
  ["Weight", "Weights", "Wgt"],
];
/** What a screen calls the figure that a table is about, whichever that is. */
const QUOTE_LABELS = ["Mid", "Mid quote", "Mid market", "Px mid", "Px last"];

/** The spellings that a column takes beyond its own. */
export function sharedSynonyms(spellings: readonly string[], isQuote: boolean): string[] {
  const [name] = spellings;
  const shared = SYNONYMS.filter(([first]) => spellings.includes(first)).flat();
  return isQuote ? [...shared, ...QUOTE_LABELS, `Mid ${name}`, `${name} mid`] : shared;
}

interface Term {
  /** Matches a whole word of a label, or its whole key. */
  readonly words: RegExp;
  /** Matches inside a label that is typed with no spaces. */
  readonly stems?: RegExp;
  /** Whether a filled cell asks for nothing but what is done anyway. */
  readonly isNeutral?: (cell: Cell) => boolean;
  /** Set if one value throughout is in order, as long as the rest of the call agrees with it. */
  readonly topic?: Topic;
  /** Whether its values are words. Beside a figure's label, a word makes the line a title. */
  readonly isWorded?: boolean;
  /** Whether it only says again, in other terms, which row this is. */
  readonly placesRow?: boolean;
  readonly remedy?: string;
}

const NOTHING = /^(none|no|n|false|na|nil|null|)$/;
const isOneOf =
  (words: RegExp) =>
  (cell: Cell): boolean =>
    words.test(parseLabel(String(cell)).key);

function amountIn(cell: Cell): number | undefined {
  try {
    return typeof cell === "number" ? cell : typeof cell === "string" ? parseAmount(cell)?.value : undefined;
  } catch {
    return NaN;
  }
}

const isZero = (cell: Cell): boolean => amountIn(cell) === 0 || isOneOf(/^0b?d(ays)?$/)(cell);
const DEAD = /^(default(ed)?|indefault|creditevent|cancell?ed|terminated|unwound|matured|expired|exercised|dead)$/;

/** The first that matches a label speaks for it. */
const TERMS: readonly Term[] = [
  {
    words: /^(valuationdate|valdate|asof(date)?|curvedate|referencedate|pricingdate|marketdate|cob(date)?|today)$/,
    topic: "valuation date",
    isWorded: true,
  },
  { words: /^status$/, isNeutral: (cell) => !isOneOf(DEAD)(cell), remedy: "Take out the rows that are no longer live" },
  {
    words: /^(rate|quote|curve)?type$/,
    isNeutral: (cell) => !isOneOf(/^(par|forward)(swap)?(rates?|yields?)?$/)(cell),
    isWorded: true,
    remedy: "Pass quotes through CURVE.BOOTSTRAP",
  },
  {
    words: /^floor(s|ed)?$|^min(imum)?rate$/,
    stems: /floor/,
    remedy: "Write none where there is no floor",
  },
  {
    words: /^(caps?|capped|ceiling|collar|max(imum)?rate)$/,
    stems: /^cap(rate|strike|level)/,
    isNeutral: (cell) => cell === 0,
    remedy: "Enter a cap as a trade of its own",
  },
  {
    words: /^(gearing|leverage|multiplier|mult|participation|factors?|quantity|qty|lots|contracts)$/,
    stems: /gearing|leverage|multiplier|factor/,
    isNeutral: (cell) => cell === 0 || amountIn(cell) === 1,
  },
  {
    words: /^(spreads?|sprds?|spd|margins?|oas|asw|dm|zs)$/,
    stems: /spread|margin/,
    isNeutral: isZero,
    remedy: "Add it to the rates themselves",
  },
  {
    words:
      /^(shifts?|shifted|bump|shock|stress|displacement|va|cra|ma|adj|adjustments?|addon|haircut|turns?|seasonality|ufr|llp|div|dividends?|repo|borrow)$/,
    stems: /shift|adjustment|adj$/,
    isNeutral: isZero,
    remedy: "Add it to the figures themselves",
  },
  {
    words: /^(amort\w*|accret\w*|sink\w*|schedule|profile)$/,
    stems: /amorti/,
    isNeutral: (cell) => isZero(cell) || isOneOf(/^(bullet|constant|flat)$/)(cell),
    isWorded: true,
    remedy: "Enter each step of the notional as a trade of its own",
  },
  {
    words: /^(notionals?|nominals?|principal|ntl|notl|outstanding|redemption|residual|balloon)$/,
    stems: /notional/,
    isNeutral: (cell) => cell === 0,
    remedy: "Enter each step of a notional as a trade of its own",
  },
  { words: /^(recover(y|ies)|rr)$/, stems: /recovery/, topic: "recovery" },
  { words: /^(lgd|lossgivendefault)$/, remedy: "Give Recovery, which is 1 − LGD, instead" },
  {
    words: /^(default(s|ed)?|dflt|creditevents?|loss(es)?|pd|hazards?|auction|writedown)$/,
    stems: /default/,
    isNeutral: isZero,
    isWorded: true,
    remedy: "Mark defaulted names in a pool's Defaulted column",
  },
  {
    words: /^(ccy|curr|currenc(y|ies))$/,
    stems: /currenc/,
    topic: "currency",
    isWorded: true,
    remedy: "Keep to one currency",
  },
  { words: /^(fx|quanto)$/, isNeutral: (cell) => cell === 0 || amountIn(cell) === 1 },
  { words: /^(calendars?|cal|holidays?|centres?|centers?)$/, stems: /calendar/, topic: "calendar", isWorded: true },
  { words: /^(daycount\w*|dcc|dcf)$/, stems: /daycount/, topic: "day count", isWorded: true },
  { words: /^(frequency|freq)$/, stems: /frequency/, topic: "frequency", isWorded: true },
  { words: /^conventions?$/, topic: "convention", isWorded: true },
  {
    words: /^(lags?|delay|lookback|lockout|cutoff|notice|offset|basis)$/,
    stems: /lookback|lockout|lag$|delay/,
    isNeutral: isZero,
    isWorded: true,
  },
  {
    words:
      /^(averag(e|ing)|compound(ing|ed)?|arrears|resets?|fixings?|stub|roll|bdc|eom|endofmonth|interpolation|extrapolation|observation|observed)$/,
    stems: /arrears|fixing/,
    isNeutral: (cell) => cell === 0,
    isWorded: true,
  },
  {
    words:
      /^(index|indices|indexes|idx|benchmark|underlying|(ref|reference|float|floating)rate|collateral|csa|discountcurve|forwardcurve|projectioncurve)$/,
    stems: /index/,
    topic: "index",
    isWorded: true,
    remedy: "Give each a table of its own",
  },
  {
    words:
      /^(calls?|callable|puts?|putt?able|exercises?|style|cancel\w*|breaks?|bermudan|american|optionality|extend\w*|barrier|knock\w*|trigger|digital|target)$/,
    stems: /callable|exercise|(first|next|non)call|call(date|schedule|price)/,
    isNeutral: (cell) => cell === 0,
    isWorded: true,
  },
  {
    words: /^(rebates?|monitoring|ko|ki)$/,
    isNeutral: (cell) => cell === 0 || isOneOf(/^continuous(ly)?$/)(cell),
    isWorded: true,
  },
  {
    words: /^(vols?|volatilit(y|ies)|iv|ivol|sigma)$/,
    stems: /volatilit|(implied|normal|black)vol/,
    isNeutral: (cell) => cell === 0,
    remedy: "Give volatilities in their own argument",
  },
  { words: /^(prices?|px|premium|upfront|puf|uf|points|pts|fees?)$/, stems: /price|upfront/, isNeutral: isZero },
  {
    words: /^(coupons?|cpn|running|strikes?|stepup|fixed|float|floating|legs?)$/,
    stems: /coupon|strike/,
    isNeutral: (cell) => cell === 0,
  },
  { words: /^(correlations?|corr|loadings?|beta)$/, stems: /correlation/, isNeutral: (cell) => cell === 0 },
  {
    words: /^(side|direction|position|buysell|longshort|pay|payment|receive)$/,
    isNeutral: (cell) => cell === 0 || isOneOf(/^(mid|long)$/)(cell),
    isWorded: true,
  },
  {
    words: /^(maturity|mat|mty|tenor|termination|enddate)$/,
    stems: /maturit/,
    topic: "maturity",
    isWorded: true,
    placesRow: true,
  },
  { words: /^(expiry|expiration|start|effective)$/, isNeutral: (cell) => cell === 0, isWorded: true, placesRow: true },
];

/** A label with one of these is about a term, and is not the term: "Price source", "Spread duration", "Bid vol". */
const ABOUT_A_TERM =
  /^(source|src|comments?|notes?|remarks?|description|desc|rating|mtm|pnl|pv|npv|dv|cs|duration|sensitivity|change|chg|bid|ask|offer|error|rmse|timestamp|updated|marketcap|mktcap|callput|putcall|costcent(re|er)|profitcent(re|er))$/;

function termOf(label: string): Term | undefined {
  const { key } = parseLabel(label);
  if (isMarkedNote(label) || (DIAGNOSTIC.test(key) && key !== "status")) return undefined;
  const spaced = label
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/([a-z])([A-Z])/g, "$1 $2");
  const words = [key, ...(spaced.toLowerCase().match(/[a-z]+/g) ?? [])];
  if (words.some((word) => ABOUT_A_TERM.test(word))) return undefined;
  const isTerm = ({ words: pattern, stems }: Term, i: number): boolean =>
    (i < WHOLE_LABELS ? [key] : words).some((word) => pattern.test(word)) ||
    (words.length <= 2 && stems?.test(key) === true);
  return TERMS.find(isTerm);
}
/** Z-spread and Notionals are terms in their own right, and no slips for Spread and Notional. */
export function isEconomic(label: string): boolean {
  return termOf(label) !== undefined;
}

/** The first terms count only as a whole label. */
const WHOLE_LABELS = 3;

/** The rows that our own calibrators add to what they spill. */
const DIAGNOSTIC =
  /^(status|notes|violations(before)?|defect(before)?|indexbasis|negative(density)?|rising|concave|conditionnumber|varianceexplained|quotes|dates|weights|fp|(adjusted)?r2|lastdate)$|rmse|error$|eigenvalue/;

function unsupported(label: string, { remedy }: Term, ...places: string[]): BadInput {
  const advice = remedy ? `${remedy}. Then remove it,` : "Remove it,";
  return new BadInput(
    `${quoted(label)} would change the result, but is not supported here. ${advice} ${OR_A_NOTE}`,
    ...places,
  );
}

function isSilent(cell: Cell, term: Term): boolean {
  if (cell === null || isOneOf(NOTHING)(cell)) return true;
  return term.isNeutral?.(cell) ?? (cell === 0 && term.topic !== undefined);
}

/** 0, 1, 2, … under Index is what a data frame writes beside its rows. */
export function isRowCounter(cells: readonly Cell[]): boolean {
  return (cells[0] === 0 || cells[0] === 1) && cells.every((cell, i) => cell === Number(cells[0]) + i);
}

function judge(label: string, term: Term, cells: readonly Cell[], place: (row: number) => string): void {
  const first = cells.findIndex((cell) => !isSilent(cell, term));
  if (first < 0 || (term.topic === "index" && isRowCounter(cells))) return;
  if (!term.topic || (term.topic === "index" && amountIn(cells[first]) !== undefined))
    throw unsupported(label, term, place(first));
  const same = (cell: Cell): string => String(cell).toLowerCase();
  const other = cells.findIndex((cell) => !isSilent(cell, term) && same(cell) !== same(cells[first]));
  if (other < 0) return claim(term.topic, label, cells[first]);
  throw new BadInput(
    `${quoted(cells[other])} differs from ${quoted(cells[first])} in ${place(first)}, but this table takes one for all ` +
      `its rows. ${term.remedy ?? "Keep the rows of one"}, ${OR_A_NOTE}`,
    place(other),
    label,
  );
}

/**
 * Passes a column that no reader takes as a note, or refuses it as a term that would be ignored.
 * @param beside The column that is read in its place, if its label is another name for that.
 */
export function passColumn(
  label: string,
  cells: readonly Cell[],
  place: (row: number) => string,
  beside?: readonly Cell[],
): void {
  noteLabel(label, DIAGNOSTIC.test(parseLabel(label).key) ? "diagnostic" : "ignored");
  const term = termOf(label);
  if (!term || (beside && term.placesRow)) return;
  const isRepeat = (cell: Cell, row: number): boolean =>
    beside !== undefined && (cell === beside[row] || amountIn(cell) === (amountIn(beside[row]) ?? NaN));
  judge(
    label,
    term,
    cells.map((cell, row) => (isRepeat(cell, row) ? null : cell)),
    place,
  );
}

/** Serials of dates from 1982 to 2064. */
const isLikelyDate = (amount: number): boolean => Number.isInteger(amount) && amount > 30_000 && amount < 60_000;
/** A longer label beside a word is a title. */
const MOST_WORDS = 3;

/** The same for a label beside a value above a table. "Cap vols" beside a date or a name is a title, and no term. */
export function passSetting(label: string, cell: Cell, place: string): void {
  noteLabel(label, DIAGNOSTIC.test(parseLabel(label).key) ? "diagnostic" : "ignored", cell);
  const term = termOf(label);
  if (!term) return;
  const amount = amountIn(cell);
  const isValue = cell === true || (amount !== undefined && !isLikelyDate(amount));
  if (
    isValue ||
    (term.isWorded &&
      label.split(/\s+/).length <= MOST_WORDS &&
      !/ (vols?|volatilities|spreads|quotes|prices|rates|curve)$/i.test(label))
  )
    judge(label, term, [cell], () => place);
}
