import { type Endpoint, expose } from "comlink";
import type { Grid } from "../cells/cell";
import { CANCELLED, type Outcome, type Progress, type Runnable } from "./job";
import { Scheduler } from "./scheduler";

/** What a worker offers its pool. It runs one call at a time. */
export interface WorkerService {
  /** @param report Hears from the worker after every slice of work, with the latest progress if there is any. */
  connect(report: (progress: Progress | undefined) => void): void;
  run(name: string, grids: readonly Grid[]): Promise<Outcome>;
  cancel(): void;
}

/** The whole of a worker's program. */
export function serve(runnables: readonly Runnable[], endpoint?: Endpoint): void {
  let report: (progress: Progress | undefined) => void = () => undefined;
  let latest: Progress | undefined;
  let cancel = (): void => undefined;
  const scheduler = new Scheduler(() => report(latest));

  const service: WorkerService = {
    connect: (listener) => void (report = listener),
    run: (name, grids) =>
      new Promise((settle) => {
        const runnable = runnables.find((candidate) => candidate.name === name);
        if (!runnable) throw new Error(`the worker has no function ${name}`);
        const job = { runnable, grids, cancelled: false, settle, progress: (news: Progress) => void (latest = news) };
        latest = undefined;
        cancel = () => {
          job.cancelled = true;
          settle(CANCELLED);
        };
        scheduler.submit(job);
      }),
    cancel: () => cancel(),
  };
  expose(service, endpoint);
}
