import { type CashFlow, isCompounded } from "../market/underlyings/cash-flows";
import { SAME_TIME } from "../time/timeline";
import { ONES, type PathBlock, type Stop } from "./block";
import { bondsOnPaths, type ExposureModel } from "./models/model";

/** Amounts by place in one of the registry's lists. */
export interface Amounts {
  readonly places: Int32Array;
  readonly amounts: Float64Array;
}

/** Any number of linear trades as one: an amount for each maturity, and a gearing for each floating coupon. */
export interface Ladder {
  readonly known: Amounts;
  readonly floating: Amounts;
}

/**
 * A floating amount G − 1, where G = basis × P(from)/P(to) on the path's discount curve at the fixing. An overnight
 * rate's G is the growth of the path's bank account instead.
 */
export class PathCoupon implements Stop {
  /** Until then it is worth lag × (basis × P(from) − P(to)), where the lag is discounted at today's forward rates. */
  readonly time: number;
  readonly until: number;
  readonly width = 1;
  readonly usesSpares = true;
  readonly basis: number;
  readonly lag: number;
  /** For an overnight rate: the end of its compounding. */
  readonly close: Stop | undefined;

  constructor(
    readonly flow: CashFlow,
    private readonly model: ExposureModel,
  ) {
    const { discount, projection } = model.rates.curves;
    const { from, to, fixing } = flow;
    const isOvernight = isCompounded(flow);
    this.time = isOvernight ? from : fixing;
    this.until = flow.payment;
    const logTo = discount.logDiscount(to);
    this.basis = Math.exp(
      projection.logDiscount(from) - projection.logDiscount(to) - (discount.logDiscount(from) - logTo),
    );
    this.lag = Math.exp(discount.logDiscount(flow.payment) - logTo);
    const compounded = (block: PathBlock): Float64Array => {
      const [starts, ends, amounts] = [block.recall(this), block.discounts(), block.spare()];
      for (let path = 0; path < block.size; path++) amounts[path] = (this.basis * starts[path]) / ends[path] - 1;
      return amounts;
    };
    this.close = isOvernight
      ? { time: to, until: this.until, width: 1, usesSpares: true, prepare: () => compounded }
      : undefined;
  }

  /** A term rate's record is G − 1. An overnight rate's is the discount factor at its start. */
  prepare(): (block: PathBlock) => Float64Array {
    if (this.close)
      return (block) => {
        const starts = block.spare();
        starts.set(block.discounts());
        return starts;
      };
    const { time, basis, flow } = this;
    const growths = bondsOnPaths(this.model, time, Math.max(flow.from, time), Math.max(flow.to, time));
    return (block) => {
      const amounts = block.spare();
      growths(block.paths, ONES, amounts);
      for (let path = 0; path < amounts.length; path++) amounts[path] = basis * amounts[path] - 1;
      return amounts;
    };
  }
}

export const COUPON_TERMS = 6;
/** Times are filed by this many to a year, which keeps the keys small integers. */
const TICKS = 1_000_000;

/** Sums by place, which can be handed over and emptied in the time that it took to fill them. */
export class Tally {
  private sums = new Float64Array(0);
  private isUsed = new Uint8Array(0);
  private used = new Int32Array(0);
  private taken = new Float64Array(0);
  private count = 0;

  add(place: number, amount: number): void {
    const at = place | 0;
    if (at >= this.sums.length) this.grow(2 * at + 64);
    if (this.isUsed[at] === 0) {
      this.isUsed[at] = 1;
      this.used[this.count++] = at;
    }
    this.sums[at] += amount;
  }

  /** The sums that are not 0. They are valid until the next call. */
  take(): Amounts {
    const { sums, isUsed, used, taken } = this;
    let size = 0;
    for (let i = 0; i < this.count; i++) {
      const place = used[i];
      used[size] = place;
      taken[size] = sums[place];
      if (sums[place] !== 0) size++;
      sums[place] = isUsed[place] = 0;
    }
    this.count = 0;
    return { places: used.subarray(0, size), amounts: taken.subarray(0, size) };
  }

  private grow(size: number): void {
    const { sums, isUsed, used } = this;
    (this.sums = new Float64Array(size)).set(sums);
    (this.isUsed = new Uint8Array(size)).set(isUsed);
    (this.used = new Int32Array(size)).set(used);
    this.taken = new Float64Array(size);
  }
}

/** The distinct maturities and coupons of all ladders, so that each is valued once on a path. */
export class Registry {
  readonly maturities: number[] = [];
  /** Today's, of each maturity. */
  readonly discounts: number[] = [];
  readonly coupons: PathCoupon[] = [];
  /** For each coupon: when it is paid and fixed, and the two places and amounts that it is worth until it is fixed. */
  readonly terms: number[] = [];
  /** Of all ladders together. */
  entries = 0;
  private readonly byTick = new Map<number, number>();
  /** By the place of their end. */
  private readonly couponsTo: number[][] = [];
  private readonly known = new Tally();
  private readonly floating = new Tally();
  private order: number[] = [];

  constructor(private readonly model: ExposureModel) {}

  /** Adds to the ladder that `take` will return. */
  add(flows: readonly CashFlow[], notional: number): void {
    for (const flow of flows) {
      if (flow.known !== 0) this.known.add(this.placeOf(flow.payment), notional * flow.known);
      if (flow.gearing !== 0) this.floating.add(this.couponOf(flow), notional * flow.gearing);
    }
  }

  take(): Ladder {
    const [known, floating] = [this.known.take(), this.floating.take()].map(({ places, amounts }) => {
      this.entries += places.length;
      return { places: places.slice(), amounts: amounts.slice() };
    });
    return { known, floating };
  }

  /** The places of the maturities, earliest first. */
  inOrder(): readonly number[] {
    const { maturities } = this;
    if (this.order.length < maturities.length)
      this.order = maturities.map((_, place) => place).sort((a, b) => maturities[a] - maturities[b]);
    return this.order;
  }

  placeOf(time: number): number {
    let key = Math.round(time * TICKS) | 0;
    let place = this.byTick.get(key);
    if (place !== undefined && Math.abs(this.maturities[place] - time) > SAME_TIME)
      place = this.byTick.get((key = -1 - time));
    if (place !== undefined) return place;
    this.byTick.set(key, this.maturities.length);
    this.discounts.push(this.model.rates.curves.discount.discount(time));
    this.couponsTo.push([]);
    return this.maturities.push(time) - 1;
  }

  private couponOf(flow: CashFlow): number {
    const to = this.placeOf(flow.to);
    for (const place of this.couponsTo[to]) {
      const { from, fixing, payment } = this.coupons[place].flow;
      if (Math.abs(from - flow.from) + Math.abs(fixing - flow.fixing) + Math.abs(payment - flow.payment) < SAME_TIME)
        return place;
    }
    const coupon = new PathCoupon(flow, this.model);
    this.terms.push(coupon.until, coupon.time, this.placeOf(flow.from), coupon.lag * coupon.basis, to, -coupon.lag);
    this.couponsTo[to].push(this.coupons.length);
    return this.coupons.push(coupon) - 1;
  }
}
