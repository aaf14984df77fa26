import { type Auditor, setAuditor } from "../core/audit";
import { BadInput, at, Refusal } from "../core/errors";
import type { Task, Progress } from "../core/task";
import { type Cell, quoted } from "./cell";

/** What one argument may say of the whole call. Another argument, or a default, decides it. */
export type Topic =
  | "valuation date"
  | "currency"
  | "convention"
  | "calendar"
  | "index"
  | "maturity"
  | "recovery"
  | "frequency"
  | "day count";

/** A table's word on a topic that it does not decide itself. */
interface Claim {
  readonly topic: Topic;
  readonly argument: string | undefined;
  readonly label: string;
  readonly cell: Cell;
}

interface Fact {
  /** Completes "is not …": "the curve's, 2026-03-02". */
  readonly describe: () => string;
  readonly agrees: (cell: Cell) => boolean;
}

/** A claim on one of these is harmless where nothing else speaks of it. On the others it would be ignored. */
const HARMLESS_ALONE: readonly Topic[] = ["valuation date", "currency", "convention", "calendar", "index"];

/** How a column or a setting fared. A diagnostic is one of our own results, which is there to be ignored. */
export type LabelUse = "read" | "ignored" | "diagnostic";

export interface LabelObserver {
  readonly auditor: Auditor | undefined;
  label(argument: string | undefined, label: string, use: LabelUse, value: Cell): void;
}

/** What a reader speaks to. */
interface Hearer {
  readonly observer?: LabelObserver;
  readonly argument?: string;
  claim(topic: Topic, label: string, cell: Cell, argument?: string): void;
  declare(topic: Topic, fact: Fact): void;
  /** Hears all that was said. If some of it is refused, it gives false, and has heard none. */
  hears(said: readonly Saying[]): boolean;
}

type Saying = (hearer: Hearer) => void;

/** What the arguments of one call have said so far. */
export class CallRecord implements Hearer {
  /** The argument that is being read, where that is known. */
  argument: string | undefined;
  private claims: Claim[] = [];
  private facts: Partial<Record<Topic, Fact>> = {};

  constructor(readonly observer?: LabelObserver) {}

  /** Runs the call, with this as the record that its readers find. */
  *drive<T>(task: Task<T>): Task<T> {
    const auditor = this.observer?.auditor;
    for (;;) {
      let step: IteratorResult<Progress | undefined, T>;
      try {
        enter(this, auditor);
        step = task.next();
      } finally {
        enter(undefined, undefined);
      }
      if (step.done) return step.value;
      // What other workers noted would be lost, so an audit asks for none.
      yield auditor && step.value?.request ? undefined : step.value;
    }
  }

  claim(topic: Topic, label: string, cell: Cell, argument?: string): void {
    const fact = this.facts[topic];
    if (fact) check(fact, { topic, label, cell, argument: undefined });
    else this.claims.push({ topic, label, cell, argument: argument ?? this.argument });
  }

  /** The first word on a topic stands. */
  declare(topic: Topic, fact: Fact): void {
    if (this.facts[topic]) return;
    this.facts[topic] = fact;
    if (this.claims.length === 0) return;
    for (const claim of this.claims) if (claim.topic === topic) check(fact, claim);
    this.claims = this.claims.filter((claim) => claim.topic !== topic);
  }

  hears(said: readonly Saying[]): boolean {
    const [claims, facts] = [this.claims.slice(), { ...this.facts }];
    try {
      for (const say of said) say(this);
      return true;
    } catch {
      [this.claims, this.facts] = [claims, facts];
      return false;
    }
  }

  /** Refuses the claims that nothing has answered. */
  close(): void {
    for (const { topic, label, argument } of this.claims)
      if (!HARMLESS_ALONE.includes(topic))
        throw new BadInput(
          `is not read here, and would be ignored. Remove it, ${OR_A_NOTE}`,
          ...placesOf(argument, label),
        );
  }
}

export const OR_A_NOTE = "or put # before its label to keep it as a note.";

function placesOf(argument: string | undefined, label: string): string[] {
  return argument === undefined ? [label] : [argument, label];
}

function check({ agrees, describe }: Fact, { argument, label, cell }: Claim): void {
  const places = placesOf(argument, label);
  const isTrue = places.reduceRight(
    (test, place) => () => at(place, test),
    () => agrees(cell),
  );
  if (!isTrue()) throw new BadInput(`${quoted(cell)} is not ${describe()}. Make them agree, ${OR_A_NOTE}`, ...places);
}

let current: Hearer | undefined;

function enter(record: CallRecord | undefined, auditor: Auditor | undefined): void {
  current = record;
  setAuditor(auditor);
}

/** Keeps what is said, and checks none of it. */
class Tape implements Hearer {
  readonly said: Saying[] = [];

  claim(topic: Topic, label: string, cell: Cell, argument?: string): void {
    this.said.push((hearer) => hearer.claim(topic, label, cell, argument));
  }

  declare(topic: Topic, fact: Fact): void {
    this.said.push((hearer) => hearer.declare(topic, fact));
  }

  hears(said: readonly Saying[]): boolean {
    this.said.push(...said);
    return true;
  }
}

/** A reading that was made apart from any call: what it gave or why it was refused, and all that it said on the way. */
export class Taped<T> {
  private readonly tape = new Tape();
  private readonly ending: { readonly value: T } | Refusal;

  constructor(read: () => T) {
    const outer = current;
    try {
      current = this.tape;
      this.ending = { value: read() };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.ending = error;
    } finally {
      current = outer;
    }
  }

  /**
   * Ends as the reading would in this call.
   * @param read The same reading. It is made if it contradicts the call, since only it knows the place of the fault.
   */
  replay(read: () => T): T {
    if (current && !current.hears(this.tape.said)) return read();
    if (this.ending instanceof Refusal) throw this.ending;
    return this.ending.value;
  }
}

export function isWatched(): boolean {
  return current?.observer !== undefined;
}

export function noteLabel(label: string, use: LabelUse, value: Cell = null): void {
  current?.observer?.label(current.argument, label, use, value);
}

/** @param argument Whose label it is, once the arguments have been read. */
export function claim(topic: Topic, label: string, cell: Cell, argument?: string): void {
  current?.claim(topic, label, cell, argument);
}

/** Says what holds for the whole call, so that a table which says otherwise is refused. */
export function declareTopic(topic: Topic, describe: Fact["describe"], agrees: Fact["agrees"]): void {
  current?.declare(topic, { describe, agrees });
}
