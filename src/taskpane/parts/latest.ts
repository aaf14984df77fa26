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
