import { BadInput } from "../errors";
import type { CurveNames } from "../market/market-data";
import { countAtMost } from "../math/search";
import { addScaled } from "../math/vectors";
import type { HybridPaths } from "../models/hybrid/paths";
import type { Trade, TradePart } from "../products/trade";
import type { Task } from "../task";
import { SAME_TIME } from "../time/timeline";
import { BLOCK, type PathBlock, scratch, type Stop, stopThrough } from "./block";
import type { Ladder } from "./ladder";
import { Segment, segmentKey, type WeightedClaim } from "./segment";
import type { Simulation } from "./simulation";
import { type BlockValues, type Claim, PathValuation, rememberedValues } from "./valuation";

/** What some trades hold in one segment. */
interface Share {
  readonly segment: Segment;
  readonly ladder: Ladder;
  readonly claims: readonly WeightedClaim[];
}

/** Trades whose values are wanted only as a sum. */
export interface Holding {
  readonly shares: readonly Share[];
  readonly hasClaims: boolean;
  /** Whether its value depends on the path, and not only on where that is now. */
  readonly hasMemory: boolean;
}

const TRADES_BETWEEN_YIELDS = 128;
/** About how many bonds a segment keeps for a block. */
const SEGMENT_BONDS = 40;
const [ofClaim, ofShare] = scratch(2);

/** Trades that are valued on the same paths. */
export class Portfolio {
  lastPayment = 0;
  private readonly segments = new Map<string, Segment>();
  private readonly byNames = new WeakMap<CurveNames, Segment>();
  private readonly claims: { readonly segment: Segment; readonly claim: Claim }[] = [];
  /** A payment this long after a time of valuation is the last to be left out. */
  private readonly edge: number;

  /** @param countsPaymentsDue Whether a value at some time includes what is paid then. */
  constructor(
    private readonly simulation: Simulation,
    countsPaymentsDue = false,
  ) {
    this.edge = countsPaymentsDue ? -SAME_TIME : SAME_TIME;
  }

  /** Resolves the trades in these rows of the book. */
  *resolve(rows: readonly number[]): Task<Trade[]> {
    const trades: Trade[] = [];
    for (const row of rows) if (trades.push(this.checked(row)) % TRADES_BETWEEN_YIELDS === 0) yield;
    return trades;
  }

  /** @param rows Each trade's row in the book. */
  *hold(trades: readonly Trade[], rows: readonly number[]): Task<Holding> {
    const { book } = this.simulation;
    const claims = new Map<Segment, WeightedClaim[]>();
    const claimsIn = (segment: Segment): WeightedClaim[] =>
      claims.get(segment) ?? claims.set(segment, []).get(segment)!;
    this.limitFlows(trades.reduce((sum, trade) => sum + exerciseFlows(trade), 0));
    // Options take their own ladders from a registry, so they come before any flow is added to it.
    for (const [i, { type, notional, parts }] of trades.entries())
      for (const part of parts) {
        if (part.options.length + part.indexed.length === 0) continue;
        for (const { segment, weight, claim } of book.within(rows[i], () => this.claimsOf(part, type))) {
          claimsIn(segment).push({ weight: notional * weight, claim });
          this.claims.push({ segment, claim });
          this.lastPayment = Math.max(this.lastPayment, ...claim.payments);
        }
        this.limitFlows();
        yield;
      }
    for (const [i, { type, notional, parts }] of trades.entries()) {
      if (i % TRADES_BETWEEN_YIELDS === TRADES_BETWEEN_YIELDS - 1) yield;
      for (const part of parts) {
        const segment = this.byNames.get(part.on) ?? book.within(rows[i], () => this.segmentOn(part.on, type));
        const flows = segment.flowsOf(part);
        claimsIn(segment);
        segment.registry.add(flows, notional);
        for (const { payment } of flows) if (payment > this.lastPayment) this.lastPayment = payment;
      }
    }
    const shares = [...claims].map(([segment, own]) => ({ segment, claims: own, ladder: segment.registry.take() }));
    this.limitFlows();
    return { shares, hasClaims: shares.some((share) => share.claims.length > 0), hasMemory: trades.some(hasMemory) };
  }

  /** The times at which a holding may pay, in no order. */
  payments({ shares }: Holding): number[] {
    return shares.flatMap(({ segment: { registry }, ladder, claims }) => [
      ...Array.from(ladder.known.places, (place) => registry.maturities[place]),
      ...Array.from(ladder.floating.places, (place) => registry.coupons[place].until),
      ...claims.flatMap(({ claim }) => claim.payments),
    ]);
  }

  /** Gets ready to be valued at the rising times, and returns the stops that those need. */
  *prepare(times: readonly number[]): Task<Stop[]> {
    const grids = this.claims.reduce(
      (sum, { segment, claim }) => sum + (claim.gridCount?.(times) ?? 0) * (segment.model.continuationSize ?? 0),
      0,
    );
    this.simulation.limit("memory", grids);
    for (const { claim } of this.claims) if (claim.prepare) yield* claim.prepare(times);
    const seenIn = ({ view }: Segment, own: readonly Stop[]): readonly Stop[] =>
      view ? own.map((stop) => stopThrough(view, stop)) : own;
    const stops = [
      ...[...this.segments.values()].flatMap((segment) =>
        seenIn(
          segment,
          segment.registry.coupons.flatMap((coupon) => (coupon.close ? [coupon, coupon.close] : coupon)),
        ),
      ),
      ...this.claims.flatMap(({ segment, claim }) => seenIn(segment, claim.stops)),
    ];
    return stops.filter(({ time, until }) => times[countAtMost(times, time + SAME_TIME)] + this.edge < until);
  }

  /** Gives any holding's values at `time`, in the currency of the results, until this is called again. */
  valuesAt(time: number): (holding: Holding) => BlockValues {
    const valuers = new Map<Segment, (share: Share) => BlockValues>();
    return ({ shares }) => {
      const [first, ...others] = shares.map((share) => {
        if (!valuers.has(share.segment)) valuers.set(share.segment, this.valuerAt(share.segment, time));
        return valuers.get(share.segment)!(share);
      });
      return (block, into) => {
        first(block, into);
        for (const values of others) {
          values(block, ofShare);
          addScaled(into, 1, ofShare, block.size);
        }
      };
    };
  }

  private valuerAt(
    { model, registry, workspace, view, exchangeAt }: Segment,
    time: number,
  ): (share: Share) => BlockValues {
    const valuation = new PathValuation(model, registry, workspace, time, time + this.edge);
    const price = exchangeAt?.(time);
    const exchangeOn = price && rememberedValues(({ paths }, into) => (paths as HybridPaths).prices(price, into));
    return ({ ladder, claims }) => {
      const linear = valuation.of(ladder);
      const options = claims.map(({ claim }) => claim.at(valuation));
      return (whole: PathBlock, into) => {
        const block = view ? whole.through(view) : whole;
        linear(block, into);
        options.forEach((values, i) => {
          values(block, ofClaim);
          addScaled(into, claims[i].weight, ofClaim, block.size);
        });
        const rates = exchangeOn?.(whole);
        for (let path = 0; rates && path < block.size; path++) into[path] *= rates[path];
      };
    };
  }

  private claimsOf(part: TradePart, type: string): (WeightedClaim & { readonly segment: Segment })[] {
    const segment = this.segmentOn(part.on, type);
    const options = part.options.map((option) => {
      // A note reads rates that are free of its issuer's credit, and allows for that itself.
      const own =
        option.kind === "note"
          ? this.segmentOn({ ...part.on, creditSpread: undefined, issuer: undefined }, type)
          : segment;
      return { segment: own, weight: option.weight, claim: own.claimOf(option, part, type, this.edge) };
    });
    return [...options, ...segment.flowClaims(part, type).map((claim) => ({ ...claim, segment }))];
  }

  private segmentOn(names: CurveNames, type: string): Segment {
    const { segments, simulation } = this;
    const key = segmentKey(names);
    if (!segments.has(key)) segments.set(key, new Segment(simulation, names, type));
    simulation.limit("memory", segments.size * SEGMENT_BONDS * BLOCK);
    this.byNames.set(names, segments.get(key)!);
    return segments.get(key)!;
  }

  private limitFlows(entries = 0): void {
    for (const { registry } of this.segments.values()) entries += registry.entries;
    this.simulation.limit("flows", entries);
  }

  private checked(row: number): Trade {
    const { book, isDirect } = this.simulation;
    const trade = book.trade(row);
    if (!isDirect || !hasMemory(trade)) return trade;
    return book.within(row, () => {
      throw new BadInput(
        `a ${trade.type} depends on past fixings or exercises, which a direct jump cannot know. Use simulation=path.`,
      );
    });
  }
}

/** The fixed payments of the swap that each exercise would enter. Counted beforehand, too many are refused at once. */
function exerciseFlows({ parts }: Trade): number {
  let count = 0;
  for (const { options } of parts)
    for (const option of options)
      if (option.kind === "bermudan" && option.swap.strike !== 0)
        for (const { period } of option.swap.exercises) count += option.swap.legs.fixed.ends.length - period;
  return count;
}

function hasMemory({ parts }: Trade): boolean {
  return parts.some(
    ({ flows, indexed, options }) =>
      indexed.length > 0 ||
      flows.some(({ gearing, fixing, from, payment }) => gearing !== 0 && Math.min(fixing, from) < payment) ||
      options.some(({ kind }) => kind !== "bondOption"),
  );
}
