import { useEffect, useMemo, useState } from "react";
import { Latest, type Work } from "./latest";

export interface Followed<T> {
  readonly value?: T;
  /** Whether newer work than that of `value` has yet to finish. */
  readonly isBehind: boolean;
}

/**
 * The result of `work`, which may be a new function many times a second and must not reject. A new `subject` stops
 * the work in hand. The last result stands until the next is in, or until there is no work.
 */
export function useLatest<T>(work: Work<T> | undefined, subject: unknown): Followed<T> {
  const [done, setDone] = useState<{ value: T; work: Work<T> }>();
  const latest = useMemo(() => new Latest<T>((value, from) => setDone({ value, work: from })), []);
  useEffect(() => () => latest.stop(), [latest, subject]);
  useEffect(() => (work ? latest.ask(work) : latest.stop()), [latest, subject, work]);
  if (!work && done) setDone(undefined);
  return { value: work && done?.value, isBehind: work !== done?.work };
}
