import { type Endpoint, proxy, type Remote, wrap } from "comlink";
import { crashed, type Job } from "./job";
import { Queue } from "./queue";
import type { WorkerService } from "./worker-service";

export interface WorkerHandle {
  readonly endpoint: Endpoint;
  terminate(): void;
}

export interface PoolOptions {
  readonly size: number;
  /** Starts a worker that runs `serve`, and calls `onCrash` if it fails to load or dies. May throw. */
  readonly spawn: (onCrash: (reason: string) => void) => WorkerHandle;
  /** How often workers are checked on. A test may shorten it. */
  readonly tickMs?: number;
}

/** How many checks in a row may pass without a word. Ticks are counted, not time, so a computer's sleep does no harm. */
const PATIENCE = { starting: 15, running: 60, cancelling: 2 };

interface Member {
  readonly handle: WorkerHandle;
  readonly service: Remote<WorkerService>;
  isReady: boolean;
  job: Job | undefined;
  silentTicks: number;
}

/** Runs jobs in workers, one at a time in each. Workers start on demand, and one that dies or hangs is replaced. */
export class WorkerPool {
  private readonly members = new Set<Member>();
  private readonly waiting = new Queue<Job>();
  private size: number;
  private watchdog: ReturnType<typeof setInterval> | undefined;

  /** @param fallback Takes the jobs if no worker can be started. */
  constructor(
    private readonly options: PoolOptions,
    private readonly fallback: (job: Job) => void,
  ) {
    this.size = options.size;
  }

  submit(job: Job): void {
    this.waiting.push(job);
    this.dispatch();
  }

  /** Stops the work on a job that was cancelled. */
  abandon(job: Job): void {
    for (const member of this.members)
      if (member.job === job && member.isReady) {
        member.silentTicks = 0;
        void member.service.cancel();
      }
  }

  private dispatch(): void {
    for (let job = this.waiting.peek(); job; job = this.waiting.peek()) {
      const member = job.cancelled ? undefined : this.freeMember();
      if (!job.cancelled && !member && this.size > 0) break;
      this.waiting.shift();
      if (member) this.assign(member, job);
      else if (!job.cancelled) this.fallback(job);
    }
    this.watch();
  }

  private freeMember(): Member | undefined {
    for (const member of this.members) if (!member.job) return member;
    return this.members.size < this.size ? this.recruit() : undefined;
  }

  private recruit(): Member | undefined {
    try {
      const handle = this.options.spawn((reason) => this.lose(member, reason));
      const service = wrap<WorkerService>(handle.endpoint);
      const member: Member = { handle, service, isReady: false, job: undefined, silentTicks: 0 };
      this.members.add(member);
      return member;
    } catch {
      this.size = this.members.size;
      return undefined;
    }
  }

  private assign(member: Member, job: Job): void {
    member.job = job;
    member.silentTicks = 0;
    this.run(member, job).catch((error: unknown) => this.lose(member, String(error)));
  }

  private async run(member: Member, job: Job): Promise<void> {
    if (!member.isReady) {
      await member.service.connect(
        proxy((progress) => {
          member.silentTicks = 0;
          if (progress) member.job?.progress(progress);
        }),
      );
      member.isReady = true;
    }
    if (!job.cancelled) job.settle(await member.service.run(job.runnable.name, job.grids));
    member.job = undefined;
    this.dispatch();
  }

  private lose(member: Member, reason: string): void {
    if (!this.members.delete(member)) return;
    member.handle.terminate();
    const { job, isReady } = member;
    member.job = undefined;
    // A worker that never started says nothing about its job, but much about the next worker.
    if (!isReady) this.size = this.members.size;
    if (job && !isReady) this.waiting.push(job);
    else job?.settle(crashed(reason));
    this.dispatch();
  }

  private watch(): void {
    if ([...this.members].some(({ job }) => job))
      this.watchdog ??= setInterval(() => this.check(), this.options.tickMs ?? 1000);
    else {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
    }
  }

  private check(): void {
    for (const member of [...this.members]) {
      if (!member.job) continue;
      const state = !member.isReady ? "starting" : member.job.cancelled ? "cancelling" : "running";
      if (++member.silentTicks > PATIENCE[state]) this.lose(member, "its worker stopped answering");
    }
  }
}
