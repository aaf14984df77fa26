import type { Results } from "../cells/cell";
import type { Task } from "../core/task";
import { failed, succeeded, type Job } from "./job";
import { Queue } from "./queue";

const SLICE_MS = 25;
/** A light job that is still at work after this many slices lets the others pass. */
const PATIENCE = 10;

/** Runs `action` once the thread has had its turn. Timers will not do: a hidden page gets one a second. */
function later(action: () => void): void {
  if (typeof setImmediate === "function") setImmediate(action);
  else if (typeof MessageChannel === "function") {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      action();
    };
    port2.postMessage(null);
  } else setTimeout(action, 0);
}

interface Slot {
  readonly job: Job;
  readonly task: Task<Results>;
  slices: number;
}

/** Runs jobs on this thread, and hands the thread back after every slice, however many jobs arrive at once. */
export class Scheduler {
  private readonly light = new Queue<Slot>();
  /** Light functions on very large ranges. */
  private readonly long = new Queue<Slot>();
  private readonly heavy = new Queue<Slot>();
  /** When the open slice ends. It closes only when the thread has had its turn. */
  private sliceEnd: number | undefined;
  private isDraining = false;

  /** @param onSlice Called whenever a slice is used up with work still in hand. */
  constructor(private readonly onSlice?: () => void) {}

  submit(job: Job): void {
    this.enqueue({ job, task: job.runnable.run(job.grids), slices: 0 });
  }

  private enqueue(slot: Slot): void {
    (slot.job.runnable.heavy ? this.heavy : this.light).push(slot);
    this.drain();
  }

  private drain(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    for (let queue = this.nextQueue(); queue && this.hasTime(); queue = this.nextQueue()) {
      const slot = queue.peek()!;
      const state = step(slot);
      if (state !== "going") queue.shift();
      if (typeof state === "object")
        state.then(
          () => this.enqueue(slot),
          (error: unknown) => slot.job.settle(failed(error)),
        );
    }
    this.isDraining = false;
  }

  /** Light jobs go first, so that a long calibration does not hold up the sheet. */
  private nextQueue(): Queue<Slot> | undefined {
    return this.light.peek() ? this.light : this.long.peek() ? this.long : this.heavy.peek() ? this.heavy : undefined;
  }

  private hasTime(): boolean {
    if (this.sliceEnd !== undefined) return performance.now() < this.sliceEnd;
    this.sliceEnd = performance.now() + SLICE_MS;
    later(() => {
      this.sliceEnd = undefined;
      const first = this.light.peek();
      if (first && ++first.slices > PATIENCE) this.long.push(this.light.shift()!);
      if (this.nextQueue()) this.onSlice?.();
      this.drain();
    });
    return true;
  }
}

/** Takes one step of a job. A promise is what the job waits for. */
function step({ job, task }: Slot): "going" | "over" | Promise<void> {
  if (job.cancelled) return "over";
  try {
    const result = task.next();
    if (result.done) {
      job.settle(succeeded(result.value));
      return "over";
    }
    const request = result.value?.request;
    if (request && "waitFor" in request) return request.waitFor;
    if (request) request.crew = job.crewFor?.(request.shards);
    else if (result.value) job.progress(result.value);
    return "going";
  } catch (error) {
    job.settle(failed(error));
    return "over";
  }
}
