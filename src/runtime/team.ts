import type { Crew, Order } from "../core/task";

export type ShardResults = ReadonlyMap<number, unknown>;

/** One call of `inShards`. */
interface Round<Hand> {
  readonly shards: number;
  readonly results: Map<number, unknown>;
  /** Who is helping, and which shard each has in hand. */
  readonly hands: Map<Hand, number | undefined>;
  next: number;
  onIdle?: () => void;
}

/** Deals out the shards of one job to the worker that leads it, and to those that help. */
export class Team<Hand> {
  /** The results of the rounds that are over, which a helper needs to catch up. */
  readonly earlier: ShardResults[] = [];
  private round: Round<Hand> | undefined;
  private takesHelpers = true;

  /** @param dismiss Stops a helper that came too late to be of use. */
  constructor(
    readonly lead: Hand,
    private readonly dismiss: (helper: Hand) => void,
  ) {}

  get wantsHelp(): boolean {
    const { round } = this;
    if (!round || !this.takesHelpers) return false;
    return round.shards - round.next > [...round.hands.values()].filter((shard) => shard === undefined).length;
  }

  get isLeadWaiting(): boolean {
    return this.round?.onIdle !== undefined;
  }

  has(hand: Hand): boolean {
    return hand === this.lead || this.round?.hands.has(hand) === true;
  }

  join(helper: Hand): void {
    this.round?.hands.set(helper, undefined);
  }

  /** The lead runs whatever a lost helper had in hand. The next helper would likely fail too. */
  lose(helper: Hand): void {
    if (!this.round?.hands.delete(helper)) return;
    this.takesHelpers = false;
    this.wakeLead(this.round);
  }

  async orderForLead(shards: number, last: Parameters<Crew>[0]): Promise<Order> {
    const round: Round<Hand> = (this.round ??= { shards, results: new Map(), hands: new Map(), next: 0 });
    this.record(round, this.lead, last);
    if (round.next < round.shards) return this.deal(round, this.lead);
    await new Promise<void>((resolve) => {
      round.onIdle = resolve;
      this.wakeLead(round);
    });
    this.close();
    this.earlier.push(round.results);
    return { results: round.results };
  }

  /** Undefined tells the helper to stop. */
  orderForHelper(helper: Hand, last: Parameters<Crew>[0], mayStay: boolean): Order | undefined {
    const { round } = this;
    if (!round?.hands.has(helper)) return undefined;
    this.record(round, helper, last);
    if (mayStay && round.next < round.shards) return this.deal(round, helper);
    this.wakeLead(round);
    return undefined;
  }

  close(): void {
    const helpers = [...(this.round?.hands.keys() ?? [])].filter((hand) => hand !== this.lead);
    this.round = undefined;
    helpers.forEach(this.dismiss);
  }

  private record(round: Round<Hand>, hand: Hand, last: Parameters<Crew>[0]): void {
    if (last === "failed") round.next = round.shards;
    else if (last) round.results.set(round.hands.get(hand)!, last.result);
    round.hands.delete(hand);
  }

  private deal(round: Round<Hand>, hand: Hand): Order {
    round.hands.set(hand, round.next);
    return { shard: round.next++, done: round.results.size };
  }

  private wakeLead(round: Round<Hand>): void {
    if ([...round.hands.values()].every((shard) => shard === undefined)) round.onIdle?.();
  }
}
