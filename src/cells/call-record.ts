import { type Auditor, setAuditor } from "../core/audit";
import { BadInput, at } from "../core/errors";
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

/** What the arguments of one call have said so far. */
export class CallRecord {
  /** The argument that is being read, where that is known. */
  argument: string | undefined;
  /** While a reading is being remembered: what it has said to this record. */
  tape: ((record: CallRecord) => void)[] | undefined;
  private claims: Claim[] = [];
  private readonly facts: Partial<Record<Topic, Fact>> = {};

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
    this.tape?.push((record) => record.claim(topic, label, cell, argument));
    const fact = this.facts[topic];
    if (fact) check(fact, { topic, label, cell, argument: undefined });
    else this.claims.push({ topic, label, cell, argument: argument ?? this.argument });
  }

  /** The first word on a topic stands. */
  declare(topic: Topic, fact: Fact): void {
    this.tape?.push((record) => record.declare(topic, fact));
    if (this.facts[topic]) return;
    this.facts[topic] = fact;
    if (this.claims.length === 0) return;
    for (const claim of this.claims) if (claim.topic === topic) check(fact, claim);
    this.claims = this.claims.filter((claim) => claim.topic !== topic);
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

let current: CallRecord | undefined;

function enter(record: CallRecord | undefined, auditor: Auditor | undefined): void {
  current = record;
  setAuditor(auditor);
}

/** What `read` gives, and a way to tell a later call all that it told this one.  */
export function taped<T>(read: () => T): () => T {
  const record = current;
  const [outer, tape] = [record?.tape, [] as NonNullable<CallRecord["tape"]>];
  const own = record ?? new CallRecord();
  try {
    [current, own.tape] = [own, tape];
    const value = read();
    return () => {
      if (current) for (const say of tape) say(current);
      return value;
    };
  } finally {
    [current, own.tape] = [record, outer];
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
