import { type Limit, LIMITS } from "../cells/limits";
import { BadInput } from "../core/errors";
import { type Content, ContentKey } from "./content-key";
import { Intake } from "./intake";
import { CANCELLED, failed, type Job, type Outcome, type Progress, type Runnable } from "./job";
import { OutcomeCache } from "./outcome-cache";
import { type PoolOptions, WorkerPool } from "./pool";
import { Scheduler } from "./scheduler";

export interface Call {
  /** Always resolves, never rejects. */
  readonly outcome: Promise<Outcome>;
  /** The outcome, if the call has settled. A light function has usually done so by the time `call` returns. */
  peek(): Outcome | undefined;
  /** Settles `outcome` at once, and stops the work unless another call waits for the same result. */
  cancel(): void;
}

export interface EngineOptions {
  /** Without it, heavy functions run on this thread too, in slices. */
  readonly workers?: PoolOptions;
  /** The cache's bound, in cells of results and small arguments. Tables have as many again. */
  readonly cacheCells?: number;
  /** On the cells of one argument, for a host that can pass more than a workbook should. */
  readonly cellLimit?: Limit;
}

interface Waiter {
  readonly resolve: (outcome: Outcome) => void;
  readonly onProgress: ((progress: Progress) => void) | undefined;
}

/** One calculation, shared by all the calls that ask for the same thing while it runs. */
interface SharedJob extends Job {
  readonly key: ContentKey;
  waiters: Waiter[];
  cancelled: boolean;
}

const DEFAULT_CACHE_CELLS = 2_000_000;

/** The one way in to the worksheet functions, for formulas, the pane and the playground alike. */
export class Engine {
  private readonly intakes: ReadonlyMap<string, Intake>;
  private readonly cache: OutcomeCache;
  private readonly scheduler = new Scheduler();
  private readonly pool: WorkerPool | undefined;
  private readonly running = new Map<number, SharedJob>();

  constructor(
    runnables: readonly Runnable[],
    { workers, cacheCells = DEFAULT_CACHE_CELLS, cellLimit = LIMITS.cellsIn }: EngineOptions = {},
  ) {
    this.intakes = new Map(runnables.map((runnable) => [runnable.name, new Intake(runnable, cellLimit)]));
    this.cache = new OutcomeCache(cacheCells);
    this.pool = workers && new WorkerPool(workers, (job) => this.scheduler.submit(job));
  }

  /**
   * @param args Each a matrix of cells or one value. Null or undefined leaves an argument out.
   * @param afresh Calculates even if the result is remembered.
   */
  call(
    name: string,
    args: readonly unknown[],
    onProgress?: (progress: Progress) => void,
    { afresh = false } = {},
  ): Call {
    const intake = this.intakes.get(name);
    let contents: Content[];
    try {
      if (!intake) throw new BadInput(`There is no function named ${name}.`);
      contents = intake.contentsOf(args);
    } catch (error) {
      return settled(failed(error));
    }
    const { runnable } = intake;
    const key = new ContentKey(name, contents);
    this.cache.hold(contents);
    const known = afresh ? undefined : this.cache.get(key);
    if (known) return settled(copied(known));

    const twin = this.running.get(key.hash);
    const job = twin?.key.equals(key) ? twin : this.newJob(runnable, key, contents);
    let waiter: Waiter;
    let result: Outcome | undefined;
    const outcome = new Promise<Outcome>((resolve) => {
      job.waiters.push((waiter = { resolve: (ended) => resolve((result = ended)), onProgress }));
    });
    if (job !== twin) {
      this.running.set(key.hash, job);
      (runnable.heavy && this.pool ? this.pool : this.scheduler).submit(job);
    }
    return { outcome, peek: () => result, cancel: () => this.withdraw(job, waiter) };
  }

  private newJob(runnable: Runnable, key: ContentKey, contents: readonly Content[]): SharedJob {
    const job: SharedJob = {
      runnable,
      grids: contents.map(({ grid }) => grid),
      key,
      waiters: [],
      cancelled: false,
      progress(progress) {
        for (const { onProgress } of job.waiters) onProgress?.(progress);
      },
      settle: (outcome) => {
        this.forget(job);
        if (!outcome.error?.interrupted) this.cache.set(key, outcome);
        for (const { resolve } of job.waiters.splice(0)) resolve(copied(outcome));
      },
    };
    return job;
  }

  private withdraw(job: SharedJob, waiter: Waiter): void {
    if (!job.waiters.includes(waiter)) return;
    job.waiters = job.waiters.filter((other) => other !== waiter);
    waiter.resolve(CANCELLED);
    if (job.waiters.length > 0) return;
    job.cancelled = true;
    this.forget(job);
    this.pool?.abandon(job);
  }

  private forget(job: SharedJob): void {
    if (this.running.get(job.key.hash) === job) this.running.delete(job.key.hash);
  }
}

function settled(outcome: Outcome): Call {
  return { outcome: Promise.resolve(outcome), peek: () => outcome, cancel: () => undefined };
}

/** Callers own what they get, so that none can change what the cache holds. */
function copied(outcome: Outcome): Outcome {
  return outcome.spill ? { ...outcome, spill: outcome.spill.map((row) => row.slice()) } : outcome;
}
