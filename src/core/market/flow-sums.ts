// Every linear value is a sum of products of discount factors. Here many are valued together, with their derivatives.

import type { Curve } from "./curves/curve";
import { type Monomial, type CurveFinder, type CurveNames, OWN_CURVES, discountCurveOn } from "./market-data";
import type { DailyRates, CashFlow } from "./underlyings/cash-flows";
import { TermList } from "./term-list";
import { TimePlaces } from "./time-places";

/** An amount that is a forward price or the level of a price index, times a size. */
export interface IndexedFlow extends Monomial {
  readonly payment: number;
}

/** The distinct times at which one curve is read. */
export interface CurveReadings {
  /** Unset for a curve with a credit spread or an issuer, which has no name of its own. */
  readonly name: string | undefined;
  readonly times: number[];
  /** Where each time's discount factor is kept. */
  readonly places: number[];
}

interface Readings {
  readonly name: string | undefined;
  readonly at: TimePlaces;
  readonly curveOn: (curveOf: CurveFinder) => Curve;
  last?: Curve;
}

/** Takes ∂value/∂ln P at a place. */
export interface SlopeSink {
  add(place: number, slope: number): void;
}

interface ProductTerm {
  readonly size: number;
  readonly places: readonly number[];
  readonly powers: readonly number[];
}

interface DailyTerm {
  readonly size: number;
  readonly payment: number;
  readonly froms: readonly number[];
  readonly tos: readonly number[];
  readonly daily: DailyRates;
}

/** In place of the from and the to of a known amount. */
const KNOWN = -1;
const UNMARKED = -1;
const LEAST_NETTED = 4096;

/** Cash flows netted by date: known amounts, amounts of P(from)/P(to), and the few that are neither. */
export class NettedFlows {
  /** Three for each term: from, to and the payment. Like terms stand apart until `net` joins them. */
  readonly places: number[] = [];
  readonly sizes: number[] = [];
  private netAt = LEAST_NETTED;
  readonly others: (ProductTerm | DailyTerm)[] = [];

  constructor(private readonly sums: FlowSums) {}

  add(flows: readonly CashFlow[], notional: number, names: CurveNames): this {
    const { sums } = this;
    const [discount, projection] = [sums.discounting(names), sums.readings(names.projection)];
    for (const { payment, known, gearing, from, to, daily } of flows) {
      const paid = sums.placeOf(discount, payment);
      this.addTerm(KNOWN, KNOWN, paid, notional * (daily ? known : known - gearing));
      if (gearing === 0) continue;
      const size = notional * gearing;
      if (daily) {
        const [froms, tos] = [daily.froms, daily.tos].map((times) =>
          times.map((time) => sums.placeOf(projection, time)),
        );
        this.others.push({ size, payment: paid, froms, tos, daily });
      } else if (discount === projection && payment === to)
        this.addTerm(KNOWN, KNOWN, sums.placeOf(discount, from), size);
      else this.addTerm(sums.placeOf(projection, from), sums.placeOf(projection, to), paid, size);
    }
    if (this.sizes.length > this.netAt) this.net();
    return this;
  }

  addIndexed(flows: readonly IndexedFlow[], notional: number, names: CurveNames): this {
    for (const flow of flows)
      this.addMonomial(flow, notional, this.sums.placeOf(this.sums.discounting(names), flow.payment));
    return this;
  }

  /** @param paid The place of a discount factor to multiply it by. */
  addMonomial({ size, factors }: Monomial, notional = 1, paid?: number): this {
    const places = factors.map(({ curve, time }) => this.sums.placeOf(this.sums.readings(curve), time));
    const powers: number[] = factors.map(({ power }) => power);
    if (paid !== undefined) powers[places.push(paid) - 1] = 1;
    this.others.push({ size: notional * size, places, powers });
    return this;
  }

  /** Adds each term to the first that is like it. Those of one payment form a chain, from the latest back. */
  net(): void {
    const { places, sizes } = this;
    const latest = this.sums.marks();
    const earlier: number[] = [];
    for (let i = 0; i < sizes.length; i++) {
      const [from, to, paid] = [places[3 * i], places[3 * i + 1], places[3 * i + 2]];
      let like = latest[paid];
      while (like !== UNMARKED && (places[3 * like] !== from || places[3 * like + 1] !== to)) like = earlier[like];
      if (like !== UNMARKED) {
        sizes[like] += sizes[i];
        continue;
      }
      const next = earlier.push(latest[paid]) - 1;
      latest[paid] = next;
      sizes[next] = sizes[i];
      places[3 * next] = from;
      places[3 * next + 1] = to;
      places[3 * next + 2] = paid;
    }
    sizes.length = earlier.length;
    places.length = 3 * earlier.length;
    for (let i = 2; i < places.length; i += 3) latest[places[i]] = UNMARKED;
    this.netAt = LEAST_NETTED + 2 * sizes.length;
  }

  private addTerm(from: number, to: number, paid: number, size: number): void {
    this.places.push(from, to, paid);
    this.sizes.push(size);
  }
}

const NO_TERMS: readonly (ProductTerm | DailyTerm)[] = [];

/** Many ladders, valued together on one market after another. Each discount factor is computed once. */
export class FlowSums {
  /** By ladder, on the market that was last read. */
  values = new Float64Array(0);
  /** How many discount factors are read. */
  size = 0;
  private factors = new Float64Array(0);
  private readonly byName = new Map<string, Readings>();
  private readonly knownEnds: number[] = [];
  private readonly known = new TermList(1);
  private readonly gearedEnds: number[] = [];
  /** Its places are from, to and the payment. */
  private readonly geared = new TermList(3);
  private readonly others: (readonly (ProductTerm | DailyTerm)[])[] = [];
  private otherReads = 0;
  private readonly marked: number[] = [];

  /** @param hasOneCurve Whether the market's own two curves are one. */
  constructor(private readonly hasOneCurve = false) {}

  /** Roughly the microseconds that `read` takes. */
  get cost(): number {
    return this.size / 25 + (this.known.length + 2 * this.geared.length + 2 * this.otherReads) / 400;
  }

  get curves(): CurveReadings[] {
    return [...this.byName.values()].flatMap(({ name, at: { times, places } }) =>
      times.length > 0 ? { name, times, places } : [],
    );
  }

  readings(given: string): Readings {
    const name = this.hasOneCurve && given === OWN_CURVES.projection ? OWN_CURVES.discount : given;
    return this.byName.get(name) ?? this.newReadings(name, name, (curveOf) => curveOf(name));
  }

  discounting(names: CurveNames): Readings {
    if (!names.creditSpread && names.issuer === undefined) return this.readings(names.discount);
    const key = `${names.discount}\n${names.creditSpread}\n${names.issuer}`;
    return this.byName.get(key) ?? this.newReadings(key, undefined, (curveOf) => discountCurveOn(curveOf, names));
  }

  placeOf(readings: Readings, time: number): number {
    const place = readings.at.placeOf(time, this.size);
    if (place === this.size) this.size++;
    return place;
  }

  /** Room for a number at each place, which is left unmarked after use. */
  marks(): number[] {
    while (this.marked.length < this.size) this.marked.push(UNMARKED);
    return this.marked;
  }

  ladder(): NettedFlows {
    return new NettedFlows(this);
  }

  /** Returns the ladder's place in `values`. */
  add(ladder: NettedFlows): number {
    ladder.net();
    const { places, sizes, others } = ladder;
    for (let i = 0; i < sizes.length; i++) {
      if (sizes[i] === 0) continue;
      if (places[3 * i] === KNOWN) this.known.add(sizes[i], places, 3 * i + 2);
      else this.geared.add(sizes[i], places, 3 * i);
    }
    for (const term of others) this.otherReads += ("daily" in term ? term.froms : term.places).length;
    this.others.push(others.length > 0 ? others : NO_TERMS);
    this.gearedEnds.push(this.geared.length);
    return this.knownEnds.push(this.known.length) - 1;
  }

  read(curveOf: CurveFinder): void {
    const { knownEnds, gearedEnds, others } = this;
    const { places: knownPlaces, sizes: knownSizes } = this.known;
    const { places: gearedPlaces, sizes: gearedSizes } = this.geared;
    const factors = this.readFactors(curveOf);
    if (this.values.length < knownEnds.length) this.values = new Float64Array(knownEnds.length);
    for (let ladder = 0, i = 0, j = 0; ladder < knownEnds.length; ladder++) {
      let value = 0;
      for (; i < knownEnds[ladder]; i++) value += knownSizes[i] * factors[knownPlaces[i]];
      for (; j < gearedEnds[ladder]; j++) {
        const growth = factors[gearedPlaces[3 * j]] / factors[gearedPlaces[3 * j + 1]];
        value += gearedSizes[j] * growth * factors[gearedPlaces[3 * j + 2]];
      }
      if (others[ladder] !== NO_TERMS) for (const term of others[ladder]) value += this.valueOf(term);
      this.values[ladder] = value;
    }
  }

  /** Gives `weight` times the ladder's derivative in each logarithm that it reads, on the market last read. */
  slopes(ladder: number, weight: number, sink: SlopeSink): void {
    const { knownEnds, gearedEnds, factors } = this;
    const { places: knownPlaces, sizes: knownSizes } = this.known;
    const { places: gearedPlaces, sizes: gearedSizes } = this.geared;
    for (let i = ladder > 0 ? knownEnds[ladder - 1] : 0; i < knownEnds[ladder]; i++)
      sink.add(knownPlaces[i], weight * knownSizes[i] * factors[knownPlaces[i]]);
    for (let j = ladder > 0 ? gearedEnds[ladder - 1] : 0; j < gearedEnds[ladder]; j++) {
      const [from, to, paid] = [gearedPlaces[3 * j], gearedPlaces[3 * j + 1], gearedPlaces[3 * j + 2]];
      const value = (weight * gearedSizes[j] * factors[from] * factors[paid]) / factors[to];
      sink.add(from, value);
      sink.add(to, -value);
      sink.add(paid, value);
    }
    for (const term of this.others[ladder]) {
      const value = weight * this.valueOf(term);
      if ("daily" in term) this.dailySlopes(term, weight, value, sink);
      else term.places.forEach((place, i) => sink.add(place, term.powers[i] * value));
    }
  }

  private dailySlopes(
    { size, payment, froms, tos, daily }: DailyTerm,
    weight: number,
    value: number,
    sink: SlopeSink,
  ): void {
    const { factors } = this;
    const unit = weight * size * factors[payment];
    sink.add(payment, value);
    daily.weights.forEach((share, i) => {
      const ratio = factors[froms[i]] / factors[tos[i]];
      const slope = share * ratio * (daily.isAveraged ? unit : (unit + value) / (1 + share * (ratio - 1)));
      sink.add(froms[i], slope);
      sink.add(tos[i], -slope);
    });
  }

  private valueOf(term: ProductTerm | DailyTerm): number {
    const { factors } = this;
    if (!("daily" in term))
      return term.places.reduce(
        (value, place, i) => (term.powers[i] > 0 ? value * factors[place] : value / factors[place]),
        term.size,
      );
    const { weights, isAveraged } = term.daily;
    let growth = 0;
    for (let i = 0; i < weights.length; i++)
      growth += weights[i] * (factors[term.froms[i]] / factors[term.tos[i]] - 1) * (isAveraged ? 1 : 1 + growth);
    return term.size * growth * factors[term.payment];
  }

  private readFactors(curveOf: CurveFinder): Float64Array {
    const hasGrown = this.factors.length < this.size;
    if (hasGrown) this.factors = new Float64Array(this.size);
    const { factors } = this;
    for (const readings of this.byName.values()) {
      const { times, places } = readings.at;
      const curve = times.length > 0 ? readings.curveOn(curveOf) : undefined;
      if (!curve || (curve === readings.last && !hasGrown)) continue;
      readings.last = curve;
      for (let i = 0; i < times.length; i++) factors[places[i]] = curve.discount(times[i]);
    }
    return factors;
  }

  private newReadings(key: string, name: string | undefined, curveOn: Readings["curveOn"]): Readings {
    const readings: Readings = { name, at: new TimePlaces(), curveOn };
    this.byName.set(key, readings);
    return readings;
  }
}
