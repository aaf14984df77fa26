import type { Curve, Curves } from "../market/curves/curve";
import type { CashFlow } from "../market/underlyings/cash-flows";

/** The distinct times at which a curve is read, and its discount factors there. */
class Discounts {
  readonly times: number[] = [];
  values = new Float64Array(0);
  private readonly places = new Map<number, number>();

  placeOf(time: number): number {
    let place = this.places.get(time);
    if (place === undefined) this.places.set(time, (place = this.times.push(time) - 1));
    return place;
  }

  read(curve: Curve): void {
    const { times } = this;
    if (this.values.length < times.length) this.values = new Float64Array(times.length);
    for (let i = 0; i < times.length; i++) this.values[i] = curve.discount(times[i]);
  }
}

/** Cash flows netted by date: known amounts, and amounts of P(from)/P(to) on the projection curve. */
export class NettedFlows {
  readonly known = new Map<number, number>();
  readonly geared = new Map<string, { flow: CashFlow; size: number }>();

  constructor(private readonly hasOneCurve: boolean) {}

  add(flow: CashFlow, notional: number): void {
    const { payment, known, gearing, from, to } = flow;
    this.addKnown(payment, notional * (known - gearing));
    if (gearing === 0) return;
    if (this.hasOneCurve && payment === to) return this.addKnown(from, notional * gearing);
    const key = `${from} ${to} ${payment}`;
    const entry = this.geared.get(key);
    if (entry) entry.size += notional * gearing;
    else this.geared.set(key, { flow, size: notional * gearing });
  }

  addKnown(time: number, amount: number): void {
    this.known.set(time, (this.known.get(time) ?? 0) + amount);
  }
}

/** Many ladders, valued together on one set of curves after another. Each discount factor is computed once. */
export class FlowSums {
  /** By ladder, on the curves that were last read. */
  values = new Float64Array(0);
  private readonly discounts = new Discounts();
  private readonly projections: Discounts;
  private readonly knownEnds: number[] = [];
  private readonly knownPlaces: number[] = [];
  private readonly knownSizes: number[] = [];
  private readonly gearedEnds: number[] = [];
  /** Three for each term: from, to and the payment. */
  private readonly gearedPlaces: number[] = [];
  private readonly gearedSizes: number[] = [];

  constructor(private readonly hasOneCurve: boolean) {
    this.projections = hasOneCurve ? this.discounts : new Discounts();
  }

  /** Roughly the microseconds that `read` takes. */
  get cost(): number {
    const times = this.discounts.times.length + (this.hasOneCurve ? 0 : this.projections.times.length);
    return times / 25 + (this.knownSizes.length + 2 * this.gearedSizes.length) / 400;
  }

  ladder(): NettedFlows {
    return new NettedFlows(this.hasOneCurve);
  }

  /** Returns the ladder's place in `values`. */
  add({ known, geared }: NettedFlows): number {
    const { discounts, projections } = this;
    for (const [time, size] of known) {
      if (size === 0) continue;
      this.knownPlaces.push(discounts.placeOf(time));
      this.knownSizes.push(size);
    }
    for (const { flow, size } of geared.values()) {
      const { from, to, payment } = flow;
      this.gearedPlaces.push(projections.placeOf(from), projections.placeOf(to), discounts.placeOf(payment));
      this.gearedSizes.push(size);
    }
    this.gearedEnds.push(this.gearedSizes.length);
    return this.knownEnds.push(this.knownSizes.length) - 1;
  }

  read({ discount, projection }: Curves): void {
    const { knownEnds, knownPlaces, knownSizes, gearedEnds, gearedPlaces, gearedSizes } = this;
    this.discounts.read(discount);
    if (!this.hasOneCurve) this.projections.read(projection);
    if (this.values.length < knownEnds.length) this.values = new Float64Array(knownEnds.length);
    const discounts = this.discounts.values;
    const projections = this.projections.values;
    for (let ladder = 0, i = 0, j = 0; ladder < knownEnds.length; ladder++) {
      let value = 0;
      for (; i < knownEnds[ladder]; i++) value += knownSizes[i] * discounts[knownPlaces[i]];
      for (; j < gearedEnds[ladder]; j++) {
        const growth = projections[gearedPlaces[3 * j]] / projections[gearedPlaces[3 * j + 1]];
        value += gearedSizes[j] * growth * discounts[gearedPlaces[3 * j + 2]];
      }
      this.values[ladder] = value;
    }
  }
}
