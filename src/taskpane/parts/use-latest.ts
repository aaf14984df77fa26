import { useEffect, useMemo, useState } from "react";

export type Work<T> = (signal: AbortSignal) => Promise<T>;

/**
 * Follows a stream of requests, as from a slider. The one in hand is finished and delivered, since cancelling it for
 * each new one would show nothing until the stream ends. Of those that came meanwhile, only the last is started.
 */
export class Latest<T> {
  private running: AbortController | undefined;
  private waiting: Work<T> | undefined;

  constructor(private readonly deliver: (value: T, work: Work<T>) => void) {}

  ask(work: Work<T>): void {
    this.waiting = work;
    if (!this.running) void this.next();
  }

  /** Drops the work in hand, and any that waits. */
  stop(): void {
    this.running?.abort();
    this.running = this.waiting = undefined;
  }

  private async next(): Promise<void> {
    const work = this.waiting;
    this.running = this.waiting = undefined;
    if (!work) return;
    const { signal } = (this.running = new AbortController());
    try {
      const value = await work(signal);
      if (!signal.aborted) this.deliver(value, work);
    } finally {
      if (!signal.aborted) void this.next();
    }
  }
}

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
