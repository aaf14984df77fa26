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

  /** Those that read the call beside the lead, before it has any shards to deal. */
  private readonly early = new Set<Hand>();

  /**
   * @param dismiss Stops a helper that came too late to be of use.
   * @param startsEarly Whether the call takes so long to read that helpers should not wait for its first shards.
   */
  constructor(
    readonly lead: Hand,
    private readonly dismiss: (helper: Hand) => void,
    private startsEarly = false,
  ) {}

  get wantsHelp(): boolean {
    const { round } = this;
    if (!round || !this.takesHelpers) return this.takesHelpers && this.startsEarly;
    return round.shards - round.next > [...round.hands.values()].filter((shard) => shard === undefined).length;
  }

  get isLeadWaiting(): boolean {
    return this.round?.onIdle !== undefined;
  }

  has(hand: Hand): boolean {
    return hand === this.lead || this.early.has(hand) || this.round?.hands.has(hand) === true;
  }

  join(helper: Hand): void {
    if (this.round) this.round.hands.set(helper, undefined);
    else this.early.add(helper);
  }

  /** The lead runs whatever a lost helper had in hand. The next helper would likely fail too. */
  lose(helper: Hand): void {
    if (!this.early.delete(helper) && !this.round?.hands.delete(helper)) return;
    this.takesHelpers = false;
    if (this.round) this.wakeLead(this.round);
  }

  async orderForLead(shards: number, last: Parameters<Crew>[0]): Promise<Order> {
    const round = this.round ?? this.open(shards);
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
  orderForHelper(helper: Hand, shards: number, last: Parameters<Crew>[0], mayStay: boolean): Order | undefined {
    const round = this.early.has(helper) ? this.open(shards) : this.round;
    if (!round?.hands.has(helper)) return undefined;
    this.record(round, helper, last);
    if (mayStay && round.next < round.shards) return this.deal(round, helper);
    this.wakeLead(round);
    return undefined;
  }

  close(): void {
    const helpers = [...(this.round?.hands.keys() ?? this.early)].filter((hand) => hand !== this.lead);
    this.round = undefined;
    this.startsEarly = false;
    this.early.clear();
    helpers.forEach(this.dismiss);
  }

  /** Whoever comes first to the shards opens their round. */
  private open(shards: number): Round<Hand> {
    const hands = new Map<Hand, number | undefined>([...this.early].map((hand) => [hand, undefined]));
    this.early.clear();
    this.startsEarly = false;
    return (this.round = { shards, results: new Map(), hands, next: 0 });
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
