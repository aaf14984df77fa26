import { BadInput } from "../errors";
import { countAtMost } from "../math/search";
import { addScaled } from "../math/vectors";
import { asRateTrade, type RateTrade } from "../products/trade";
import type { Task } from "../task";
import { SAME_TIME } from "../time/timeline";
import { scratch, type Stop } from "./block";
import { claimOf } from "./claims";
import { type Ladder, Registry } from "./ladder";
import type { Simulation } from "./simulation";
import { type BlockValues, type Claim, PathValuation, Workspace } from "./valuation";

/** Trades whose values are wanted only as a sum. */
export interface Holding {
  readonly ladder: Ladder;
  readonly claims: readonly { readonly notional: number; readonly claim: Claim }[];
  /** Whether its value depends on the path, and not only on where that is now. */
  readonly hasMemory: boolean;
}

const TRADES_BETWEEN_YIELDS = 128;
const [ofClaim] = scratch(1);

/** Trades that are valued on the same paths. */
export class Portfolio {
  lastPayment = 0;
  private readonly registry: Registry;
  private readonly claims: Claim[] = [];
  private readonly workspace = new Workspace();
  /** A payment this long after a time of valuation is the last to be left out. */
  private readonly edge: number;

  /** @param countsPaymentsDue Whether a value at some time includes what is paid then. */
  constructor(
    private readonly simulation: Simulation,
    countsPaymentsDue = false,
  ) {
    this.registry = new Registry(simulation.model.rates.curves);
    this.edge = countsPaymentsDue ? -SAME_TIME : SAME_TIME;
  }

  /** Resolves the trades in these rows of the book. */
  *resolve(rows: readonly number[]): Task<RateTrade[]> {
    const trades: RateTrade[] = [];
    for (const row of rows) if (trades.push(this.checked(row)) % TRADES_BETWEEN_YIELDS === 0) yield;
    return trades;
  }

  /** @param rows Each trade's row in the book. */
  *hold(trades: readonly RateTrade[], rows: readonly number[]): Task<Holding> {
    const { registry, simulation } = this;
    const claims: Holding["claims"][number][] = [];
    for (const [i, { type, notional, options }] of trades.entries())
      for (const option of options) {
        const claim = simulation.book.within(rows[i], () => claimOf(option, type, simulation.model, registry));
        claims.push({ notional: notional * option.weight, claim });
        this.claims.push(claim);
        this.lastPayment = Math.max(this.lastPayment, ...claim.payments);
        simulation.limit("flows", registry.entries);
        yield;
      }
    for (const [i, { flows, notional }] of trades.entries()) {
      if (i % TRADES_BETWEEN_YIELDS === TRADES_BETWEEN_YIELDS - 1) yield;
      registry.add(flows, notional);
      for (const { payment } of flows) if (payment > this.lastPayment) this.lastPayment = payment;
    }
    const ladder = registry.take();
    simulation.limit("flows", registry.entries);
    return { ladder, claims, hasMemory: trades.some(hasMemory) };
  }

  /** The times at which a holding may pay, in no order. */
  payments({ ladder, claims }: Holding): number[] {
    const { maturities, coupons } = this.registry;
    return [
      ...Array.from(ladder.known.places, (place) => maturities[place]),
      ...Array.from(ladder.floating.places, (place) => coupons[place].until),
      ...claims.flatMap(({ claim }) => claim.payments),
    ];
  }

  /** Gets ready to be valued at the rising times, and returns the stops that those need. */
  *prepare(times: readonly number[]): Task<Stop[]> {
    const { model } = this.simulation;
    const grids = this.claims.reduce(
      (sum, claim) => sum + (claim.prepare ? claim.stops.length + countAtMost(times, claim.stops.at(-1)!.time) : 0),
      0,
    );
    this.simulation.limit("memory", grids * (model.continuationSize ?? 0));
    for (const claim of this.claims) if (claim.prepare) yield* claim.prepare(times);
    const stops = [
      ...this.registry.coupons.flatMap((coupon) => (coupon.close ? [coupon, coupon.close] : coupon)),
      ...this.claims.flatMap((claim) => claim.stops),
    ];
    return stops.filter(({ time, until }) => times[countAtMost(times, time + SAME_TIME)] + this.edge < until);
  }

  /** Gives any holding's values at `time`, until this is called again. */
  valuesAt(time: number): (holding: Holding) => BlockValues {
    const valuation = new PathValuation(this.simulation.model, this.registry, this.workspace, time, time + this.edge);
    return ({ ladder, claims }) => {
      const linear = valuation.of(ladder);
      const options = claims.map(({ claim }) => claim.at(valuation));
      return (block, into) => {
        linear(block, into);
        options.forEach((values, i) => {
          values(block, ofClaim);
          addScaled(into, claims[i].notional, ofClaim, block.size);
        });
      };
    };
  }

  private checked(row: number): RateTrade {
    const { book, isDirect, market } = this.simulation;
    const booked = book.trade(row);
    const trade = book.within(row, () => asRateTrade(booked, market));
    if (!isDirect || !hasMemory(trade)) return trade;
    return book.within(row, () => {
      throw new BadInput(
        `a ${trade.type} depends on past fixings or exercises, which a direct jump cannot know. Use simulation=path.`,
      );
    });
  }
}

function hasMemory({ flows, options }: RateTrade): boolean {
  const isFixedEarly = flows.some(
    ({ gearing, fixing, from, payment }) => gearing !== 0 && Math.min(fixing, from) < payment,
  );
  return isFixedEarly || options.some(({ kind }) => kind !== "bondOption");
}
