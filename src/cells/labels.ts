import { distance } from "fastest-levenshtein";
import { BoundedCache } from "../core/cache";

export type Unit = "%" | "bp" | "decimal";

export interface Label {
  /** The label without case, accents, spaces, punctuation or unit. */
  readonly key: string;
  readonly unit: Unit | undefined;
}

const UNIT_WORDS = new Map<string, Unit>([
  ["%", "%"],
  ["pct", "%"],
  ["percent", "%"],
  ["bp", "bp"],
  ["bps", "bp"],
  ["decimal", "decimal"],
]);
const IN_YEARS = /[([]\s*(in )?(y|yr|yrs|years?)\s*[)\]]/;
const remembered = new BoundedCache<string, Label>(8192);

export function parseLabel(text: string): Label {
  let label = remembered.get(text);
  if (label) return label;
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(IN_YEARS, "");
  // A plus tells CIR++ from CIR, and a decimal point 1.5Y from 15Y.
  const words: string[] = plain.match(/%|(?:[\p{L}\p{N}+]|(?<=\d)[.,](?=\d))+/gu) ?? [];
  const unitAt = words.length > 1 ? words.findIndex((word) => UNIT_WORDS.has(word)) : -1;
  const kept = words.filter((word, i) => i !== unitAt && !(word === "in" && i === unitAt - 1));
  label = { key: kept.join(""), unit: UNIT_WORDS.get(words[unitAt]) };

  if (text.length < 100) remembered.set(text, label);
  return label;
}

/** The key of a cell that holds a label, and "" for any other. */
export function labelKey(cell: unknown): string {
  return typeof cell === "string" ? parseLabel(cell).key : "";
}

/** A label that starts with # is the user's own, whatever it says. */
export function isMarkedNote(label: string): boolean {
  return label.startsWith("#");
}

/** Finds named things by any of their spellings. */
export class Vocabulary<Name extends string = string> {
  private keys: Map<string, Name> | undefined;

  /** @param spellings Each name with its synonyms. */
  constructor(private readonly spellings: readonly (readonly [Name, readonly string[] | undefined])[]) {}

  /** Made on first use, since a workbook needs few of the vocabularies that are loaded. */
  private get byKey(): ReadonlyMap<string, Name> {
    if (this.keys) return this.keys;
    this.keys = new Map();
    for (const [name, synonyms = []] of this.spellings)
      for (const spelling of [name, ...synonyms]) this.keys.set(parseLabel(spelling).key, name);
    return this.keys;
  }

  /** The name that a cell spells. Only text spells one. */
  find(cell: unknown): Name | undefined {
    return typeof cell === "string" && !isMarkedNote(cell) ? this.byKey.get(parseLabel(cell).key) : undefined;
  }

  /** The name that `text` is most like, if any is close: one of them starts the other, or a third of it differs at most. */
  nearest(text: string): Name | undefined {
    const key = parseLabel(text).key.slice(0, 60);
    let best: Name | undefined;
    let least = Infinity;
    for (const [known, name] of this.byKey) {
      const isStart = key.length > 2 && known.startsWith(key);
      const gap = distance(key, known) - (isStart ? known.length : 0);
      const isClose =
        gap <= Math.max(Math.floor(key.length / 3), 1) ||
        isSlip(key, known) ||
        (known.length > 3 && key.startsWith(known));
      if (isClose && gap < least) [best, least] = [name, gap];
    }
    return best;
  }

  /** The name that `text` was surely meant to be: a slip of the hand, or the name with a remark in brackets. */
  nearMiss(text: string): Name | undefined {
    if (isMarkedNote(text)) return undefined;
    const { key } = parseLabel(text);
    if (!REAL_WORDS.has(key)) for (const [known, name] of this.byKey) if (isSlip(key, known)) return name;
    const bracket = text.search(/[([]/);
    return bracket > 0 ? this.find(text.slice(0, bracket)) : undefined;
  }
}

/** Words that lie within a slip of some label, and that a desk might head a note with. */
const REAL_WORDS = new Set(
  `account bond bonds connection conversion conviction correction county current data date dated dealer director
  exposition fact fall field filing fund funding game gate grade grading heading height holding inference integrity
  issue issued issues late lead leading leasing lending lever list loser loss losses lower majority meeting mind mode
  model national note notes obliged optional owner paid pace part point portion post power preference prime
  principle prize producer production project projects protection quality quota race rank ranking rating ratings
  real redemption referee rejection role round rule sale same seller setting settings shaft site size slide slot
  state states statute stop stripe survey survivor tape team teams testing ticket tier tile timer title toll
  tower trace traded trader traders trading transfer variance vesting voting wide winning wording`.split(/\s+/),
);

function isSlip(typed: string, known: string): boolean {
  if (known.length < 4 || Math.abs(typed.length - known.length) > 2) return false;
  const gap = distance(typed, known);
  return gap <= 1 || (gap === 2 && (known.length >= 7 || [...typed].sort().join() === [...known].sort().join()));
}

/** A sentence to follow another, or nothing. */
export function didYouMean(nearest: string | undefined): string {
  return nearest === undefined ? "" : ` Did you mean ${nearest}?`;
}

/** `a, b or c` */
export function listed(items: readonly string[], last = "or"): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}` : items.join();
}
