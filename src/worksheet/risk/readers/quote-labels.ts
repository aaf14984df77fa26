// The label of a history's column beside a market: a quote's Name, then as much of its Type, Start, Tenor and Strike as is needed.

import { quoted } from "../../../cells/cell";
import { didYouMean, listed, parseLabel, Vocabulary } from "../../../cells/labels";
import { OR_A_NOTE } from "../../../cells/call-record";
import { BadInput, Refusal } from "../../../core/errors";
import { groupsOf } from "../../../core/lists";
import { CURVE_AND_SPOT_TYPES, isSmileSpread, strikeKey } from "../../../core/market-risk/quote-families";
import { monthOf } from "../../../core/quoted-market/names";
import { isAmong, type MarketRow, UNQUOTED_TYPES, VOL_TYPES } from "../../../core/quoted-market/rows";
import { marketName } from "../../../core/time/indices";
import { inMonths, isSpot, lengthInYears, SAME_TIME, type When } from "../../../core/time/timeline";
import { parseContract } from "../../curves/readers/futures-quotes";
import { quotedTerm } from "../../curves/readers/quotes";
import { rowTerms } from "../../market/market";
import { assetStrike, rowType } from "../../market/readers/quote-cells";
import { strike } from "../../shared/strike";

const UNIT_AT_END = /(?:\s+|\s*[([]\s*)(?:in\s+)?(?:%|pct|percent|bps?|decimal)\s*[)\]]?\s*$/i;
const MOST_SUGGESTED = 4;
const MONTHS_IN_A_DECADE = 120;

/** The label that names this row in full. */
export function quoteLabel(row: MarketRow): string {
  const [start, tenor] = rowTerms(row);
  return [row.name, row.type === "spot" ? "" : row.type, start, tenor].filter(Boolean).join(" ");
}

function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The one or two times in a word: 5Y, 3x9, 5Yx10Y, M26 or SR3M6. */
function timesInWord(word: string): When[] {
  const contract = parseContract(word);
  if (contract) return contract.months ? [contract.start, inMonths(contract.months)] : [contract.start];
  return word.split(/(?<=[dwmy])[x×](?=\d)/i).flatMap((part) => {
    const { start, length } = quotedTerm.read(part);
    return start && !isSpot(start) ? [start, length] : [length];
  });
}

function isSameWhen(asked: When, own: When, { type }: MarketRow): boolean {
  if (asked.kind !== "date" && own.kind !== "date")
    return Math.abs(lengthInYears(asked) - lengthInYears(own)) < SAME_TIME;
  if (asked.kind !== "date" || own.kind !== "date") return false;
  // A contract's code gives its month, and perhaps only the last digit of its year.
  const isByMonth = type === "future" && asked.isImm;
  return isByMonth ? (monthOf(asked.day) - monthOf(own.day)) % MONTHS_IN_A_DECADE === 0 : asked.day === own.day;
}

function timesOf({ start, tenor }: MarketRow): When[] {
  return [...(start && !isSpot(start) ? [start] : []), ...(tenor ? [tenor] : [])];
}

/** Finds the rows that labels name. */
export class QuoteLabels {
  private readonly byName: Map<string, number[]>;

  /** @param usualName That of a label which has none, such as 5Y. */
  constructor(
    private readonly rows: readonly MarketRow[],
    private readonly usualName: string,
  ) {
    const quotes = rows.flatMap(({ type }, row) => (isAmong(UNQUOTED_TYPES, type) ? [] : row));
    this.byName = groupsOf(quotes, (row) => rows[row].name);
  }

  /** The rows of one quote. Those of a volatility with no strike, and none at the money, are all its strikes. */
  rowsOf(label: string): number[] {
    const { rows } = this;
    const text = label.replace(UNIT_AT_END, "").trim();
    if (text === label.trim() && parseLabel(label).unit)
      throw new BadInput(`${quoted(label)} has a unit inside it. Write a strike as a decimal, and any unit last.`);
    const [own, rest] = this.named(label, text.split(/\s+/));
    const typeWords = [2, 1].find((size) => rest.length >= size && rowType.recognises!(rest.slice(0, size).join(" ")));
    const type = typeWords && rowType.read(rest.slice(0, typeWords).join(" "));
    const ofType = own.filter((row) => isAmong(type ? [type] : CURVE_AND_SPOT_TYPES, rows[row].type));
    const terms = rest.slice(typeWords ?? 0);
    const found = this.atStrike(ofType, terms) ?? this.atTimes(ofType, terms);
    const labelsOf = (some: readonly number[]): string[] => [...new Set(some.map((row) => quoteLabel(rows[row])))];
    const suggested = (some: readonly number[]): string => listed(labelsOf(some).slice(0, MOST_SUGGESTED));
    if (found.length === 0)
      throw new BadInput(
        `${quoted(label)} is no quote of the market. Name one, such as ${suggested(ofType.length > 0 ? ofType : own)}, ${OR_A_NOTE}`,
      );
    if (labelsOf(found).length > 1)
      throw new BadInput(`${quoted(label)} could be several quotes. Say which, such as ${suggested(found)}.`);
    const atTheMoney = found.filter((row) => strikeKey(rows[row]) === "");
    const levels = found.filter((row) => !isSmileSpread(rows[row]));
    return [atTheMoney, levels, found].find((some) => some.length > 0)!;
  }

  /** The rows of the longest name that the words start with, and the words after it. */
  private named(label: string, words: readonly string[]): [rows: number[], rest: string[]] {
    for (let size = words.length; size > 0; size--) {
      const text = words.slice(0, size).join(" ");
      const halves = text.split("/").map(marketName);
      const names = [halves.join("/"), halves.toReversed().join("/"), marketName(text)];
      const own = names.map((name) => this.byName.get(name)).find(Boolean);
      if (own) return [own, words.slice(size)];
    }
    if (unlessRefused(() => timesInWord(words[0]))) return [this.byName.get(this.usualName)!, [...words]];
    const known = new Vocabulary([...this.byName.keys()].map((name) => [name, []]));
    throw new BadInput(
      `${quoted(label)} starts with no Name of the market.${didYouMean(known.nearest(words[0]))} Correct it, ${OR_A_NOTE}`,
    );
  }

  /** Those with just these times, or failing that those that have them among theirs. */
  private atTimes(among: readonly number[], words: readonly string[]): number[] {
    const asked = unlessRefused(() => words.flatMap(timesInWord));
    if (!asked) return [];
    const having = (test: (own: When[], row: MarketRow) => boolean): number[] =>
      among.filter((row) => test(timesOf(this.rows[row]), this.rows[row]));
    const exact = having(
      (own, row) => own.length === asked.length && own.every((when, i) => isSameWhen(asked[i], when, row)),
    );
    if (exact.length > 0 || asked.length > 1) return exact;
    return having((own, row) => asked.every((when) => own.some((other) => isSameWhen(when, other, row))));
  }

  /** Undefined unless the last word is the strike of a volatility. */
  private atStrike(among: readonly number[], words: readonly string[]): number[] | undefined {
    const [type, last] = [this.rows.at(among.at(0) ?? this.rows.length)?.type, words.at(-1)];
    if (!type || !last || !isAmong(VOL_TYPES, type)) return undefined;
    const key = unlessRefused(() =>
      strikeKey(type === "option" ? { assetStrike: assetStrike.read(last) } : { strike: strike.read(last) }),
    );
    const struck = among.filter((row) => strikeKey(this.rows[row]) === key);
    const found = this.atTimes(struck, words.slice(0, -1));
    return found.length > 0 ? found : undefined;
  }
}
