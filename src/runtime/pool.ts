import { type Endpoint, expose, type Remote, wrap } from "comlink";
import type { Order } from "../core/task";
import { crashed, type Job } from "./job";
import { GridSender } from "./packed-grid";
import { Queue } from "./queue";
import { Team } from "./team";
import type { OrderRequest, PoolService, WorkerService } from "./worker-service";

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
/** A job that has run through this many checks is a slow one. */
const SLOW_TICKS = 2;
/** Rows. Only a CVA takes a table this long, and every helper needs seconds to read it. */
const LONG_TO_READ = 100_000;

interface Member {
  readonly handle: WorkerHandle;
  readonly service: Remote<WorkerService>;
  readonly sender: GridSender;
  isReady: boolean;
  assignment: Assignment | undefined;
  silentTicks: number;
}

/** A job that a member leads, or helps with. */
interface Assignment {
  /** Tells this assignment's messages from late ones of the last. */
  readonly ticket: number;
  readonly job: Job;
  readonly team: Team<Member>;
  /** How many checks it has run through. */
  ticks: number;
  /** Set while it runs on the spare worker, over the pool's size. */
  isOnTrial: boolean;
}

/**
 * Runs jobs in workers, one at a time in each. A worker with no job of its own helps with another's shards.
 * Workers start on demand, and one that dies or hangs is replaced.
 *
 * While slow jobs fill the pool, a spare worker gives each waiting job a trial, so that quick ones pass. One that proves
 * slow makes way for the next, and starts again when a worker is free.
 */
export class WorkerPool {
  private readonly members = new Set<Member>();
  private readonly waiting = new Queue<Job>();
  private readonly provenSlow = new Queue<Job>();
  private size: number;
  private tickets = 0;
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
    for (const member of this.members) if (member.assignment?.job === job) this.stop(member);
  }

  private stop(member: Member): void {
    if (!member.isReady || !member.assignment) return;
    member.silentTicks = 0;
    void member.service.cancel(member.assignment.ticket);
  }

  private dispatch(): void {
    if (this.assignments().length <= this.size) for (const each of this.assignments()) each.isOnTrial = false;
    for (const queue of [this.waiting, this.provenSlow])
      for (let job = firstWanted(queue); job; job = firstWanted(queue)) {
        const member = this.freeMember();
        if (!member && this.size > 0) break;
        queue.shift();
        if (member) this.lead(member, job);
        else this.fallback(job);
      }
    this.startTrial();
    for (const assignment of this.assignments()) this.findHelp(assignment);
    this.watch();
  }

  private assignments(): Assignment[] {
    return [...this.members].flatMap(({ assignment }) => assignment ?? []);
  }

  private startTrial(): void {
    const job = firstWanted(this.waiting);
    if (!job || this.assignments().some(({ ticks, isOnTrial }) => isOnTrial || ticks < SLOW_TICKS)) return;
    const spare = this.freeMember(this.size + 1);
    if (!spare) return;
    this.waiting.shift();
    this.lead(spare, job).isOnTrial = true;
  }

  private lead(member: Member, job: Job): Assignment {
    const startsEarly = job.grids.some((grid) => grid.length > LONG_TO_READ);
    return this.assign(member, job, new Team(member, (helper) => this.stop(helper), startsEarly));
  }

  private findHelp({ job, team }: Assignment): void {
    while (!job.cancelled && team.wantsHelp) {
      const helper = this.freeMember();
      if (!helper) return;
      team.join(helper);
      this.assign(helper, job, team);
    }
  }

  private freeMember(mostAtWork = this.size): Member | undefined {
    if (this.assignments().length >= mostAtWork) return undefined;
    return [...this.members].find(({ assignment }) => !assignment) ?? this.recruit();
  }

  private recruit(): Member | undefined {
    try {
      const handle = this.options.spawn((reason) => this.lose(member, reason));
      const service = wrap<WorkerService>(handle.endpoint);
      const member: Member = {
        handle,
        service,
        sender: new GridSender(),
        isReady: false,
        assignment: undefined,
        silentTicks: 0,
      };
      expose(this.serviceFor(member), handle.endpoint);
      this.members.add(member);
      return member;
    } catch {
      this.size = this.members.size;
      return undefined;
    }
  }

  private serviceFor(member: Member): PoolService {
    return {
      report(ticket, progress) {
        member.silentTicks = 0;
        const { assignment } = member;
        if (progress && assignment?.ticket === ticket && assignment.team.lead === member)
          assignment.job.progress(progress);
      },
      askOrder: (request) => this.orderFor(member, request),
    };
  }

  private assign(member: Member, job: Job, team: Team<Member>): Assignment {
    const assignment = (member.assignment = { ticket: ++this.tickets, job, team, ticks: 0, isOnTrial: false });
    member.silentTicks = 0;
    this.run(member, assignment).catch((error: unknown) => this.lose(member, String(error)));
    return assignment;
  }

  private async run(member: Member, { ticket, job, team }: Assignment): Promise<void> {
    if (!member.isReady) {
      await member.service.greet();
      member.isReady = true;
    }
    if (!job.cancelled && team.has(member)) {
      const outcome = await member.service.run({
        ticket,
        name: job.runnable.name,
        grids: member.sender.send(job.grids),
        earlier: team.earlier,
      });
      const hasMadeWay = outcome.error?.interrupted === "cancelled" && !job.cancelled;
      if (member === team.lead && hasMadeWay) this.provenSlow.push(job);
      else if (member === team.lead) job.settle(outcome);
    }
    this.release(member);
    this.dispatch();
  }

  private async orderFor(member: Member, { ticket, shards, last }: OrderRequest): Promise<Order | undefined> {
    if (member.assignment?.ticket !== ticket) return undefined;
    const { team } = member.assignment;
    // Jobs that wait come before help with one that runs.
    if (member !== team.lead)
      return team.orderForHelper(member, shards, last, !firstWanted(this.waiting) && !firstWanted(this.provenSlow));
    const order = team.orderForLead(shards, last);
    this.dispatch();
    return order;
  }

  private release(member: Member): void {
    const team = member.assignment?.team;
    member.assignment = undefined;
    if (member === team?.lead) team.close();
    else team?.lose(member);
  }

  private lose(member: Member, reason: string): void {
    if (!this.members.delete(member)) return;
    member.handle.terminate();
    const { assignment, isReady } = member;
    const job = assignment?.team.lead === member ? assignment.job : undefined;
    this.release(member);
    // A worker that never started says nothing about its job, but much about the next worker.
    if (!isReady) this.size = this.members.size;
    if (job && !isReady) this.waiting.push(job);
    else job?.settle(crashed(reason));
    this.dispatch();
  }

  private watch(): void {
    if (this.assignments().length > 0) this.watchdog ??= setInterval(() => this.check(), this.options.tickMs ?? 1000);
    else {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
    }
  }

  private check(): void {
    for (const member of [...this.members]) {
      const { assignment } = member;
      if (!assignment) continue;
      const { job, team, ticket, isOnTrial } = assignment;
      if (member.isReady && ++assignment.ticks >= SLOW_TICKS && isOnTrial && firstWanted(this.waiting))
        void member.service.cancel(ticket);
      const state = !member.isReady ? "starting" : job.cancelled ? "cancelling" : "running";
      if (state === "running" && member === team.lead && team.isLeadWaiting) member.silentTicks = 0;
      if (++member.silentTicks > PATIENCE[state]) this.lose(member, "its worker stopped answering");
    }
    this.dispatch();
  }
}

/** Drops the cancelled jobs at the head of the queue. */
function firstWanted(queue: Queue<Job>): Job | undefined {
  while (queue.peek()?.cancelled) queue.shift();
  return queue.peek();
}
