import type { Spill } from "../cells/cell";
import type { Task } from "../core/task";
import { failed, type Job } from "./job";
import { Queue } from "./queue";

const SLICE_MS = 25;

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
  readonly task: Task<Spill>;
}

/** Runs jobs on this thread, and hands the thread back after every slice, however many jobs arrive at once. */
export class Scheduler {
  private readonly light = new Queue<Slot>();
  private readonly heavy = new Queue<Slot>();
  /** When the open slice ends. It closes only when the thread has had its turn. */
  private sliceEnd: number | undefined;
  private isDraining = false;

  /** @param onSlice Called whenever a slice is used up with work still in hand. */
  constructor(private readonly onSlice?: () => void) {}

  submit(job: Job): void {
    (job.runnable.heavy ? this.heavy : this.light).push({ job, task: job.runnable.run(job.grids) });
    this.drain();
  }

  private drain(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    for (let queue = this.nextQueue(); queue && this.hasTime(); queue = this.nextQueue())
      if (step(queue.peek()!)) queue.shift();
    this.isDraining = false;
  }

  /** Light jobs go first, so that a long calibration does not hold up the sheet. */
  private nextQueue(): Queue<Slot> | undefined {
    return this.light.peek() ? this.light : this.heavy.peek() ? this.heavy : undefined;
  }

  private hasTime(): boolean {
    if (this.sliceEnd !== undefined) return performance.now() < this.sliceEnd;
    this.sliceEnd = performance.now() + SLICE_MS;
    later(() => {
      this.sliceEnd = undefined;
      if (this.nextQueue()) this.onSlice?.();
      this.drain();
    });
    return true;
  }
}

/** Takes one step of a job, and says whether it is over. */
function step({ job, task }: Slot): boolean {
  if (job.cancelled) return true;
  try {
    const result = task.next();
    if (result.done) job.settle({ spill: result.value });
    else if (result.value) job.progress(result.value);
    return result.done === true;
  } catch (error) {
    job.settle(failed(error));
    return true;
  }
}
