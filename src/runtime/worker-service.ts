import { type Endpoint, expose, wrap } from "comlink";
import type { Crew, Order } from "../core/task";
import { CANCELLED, type Outcome, type Progress, type Runnable } from "./job";
import { GridReceiver, type SentGrid } from "./packed-grid";
import { Scheduler } from "./scheduler";
import type { ShardResults } from "./team";

export interface WorkerCall {
  readonly ticket: number;
  readonly name: string;
  readonly grids: readonly SentGrid[];
  /** The results of the rounds of shards that are over, for a worker that joins a call late. */
  readonly earlier: readonly ShardResults[];
}

export interface OrderRequest {
  readonly ticket: number;
  readonly shards: number;
  readonly last: Parameters<Crew>[0];
}

/** What a pool offers each worker, over the same endpoint: a channel of its own would keep Node from exiting. */
export interface PoolService {
  /** After every slice of work, with the latest progress if there is any. */
  report(ticket: number, progress: Progress | undefined): void;
  /** Deals out shards. No order means that the worker is not needed any more. */
  askOrder(request: OrderRequest): Promise<Order | undefined>;
}

/** What a worker offers its pool. It runs one call at a time. */
export interface WorkerService {
  /** Answers once the worker has loaded. */
  greet(): void;
  run(call: WorkerCall): Promise<Outcome>;
  cancel(ticket: number): void;
}

/** A helper is sent the results of every earlier round, so rounds past this many are not shared. */
const MOST_SHARED_ROUNDS = 16;

/** The whole of a worker's program. */
export function serve(runnables: readonly Runnable[], endpoint = self as Endpoint): void {
  const pool = wrap<PoolService>(endpoint);
  let current: { ticket: number; latest?: Progress; cancel(): void } | undefined;
  const report = (): void => void (current && pool.report(current.ticket, current.latest));
  const receiver = new GridReceiver();
  const scheduler = new Scheduler(report);

  function start({ ticket, name, grids: sent, earlier }: WorkerCall, settle: (outcome: Outcome) => void): void {
    const grids = receiver.receive(sent);
    const runnable = runnables.find((candidate) => candidate.name === name);
    if (!runnable) throw new Error(`the worker has no function ${name}`);
    const state: NonNullable<typeof current> = (current = {
      ticket,
      cancel() {
        job.cancelled = true;
        settle(CANCELLED);
      },
    });
    let rounds = 0;
    const job = {
      runnable,
      grids,
      cancelled: false,
      settle,
      progress: (news: Progress) => void (state.latest = news),
      crewFor(shards: number): Crew | undefined {
        const results = earlier[rounds++] as ShardResults | undefined;
        if (results) return () => Promise.resolve({ results });
        if (rounds > MOST_SHARED_ROUNDS) return undefined;
        return async (last) => {
          report();
          const order = await pool.askOrder({ ticket, shards, last });
          if (!order) state.cancel();
          return order ?? { results: new Map() };
        };
      },
    };
    scheduler.submit(job);
  }

  const service: WorkerService = {
    greet: () => undefined,
    run: (call) => new Promise((settle) => start(call, settle)),
    cancel: (ticket) => void (current?.ticket === ticket && current.cancel()),
  };
  expose(service, endpoint);
}
