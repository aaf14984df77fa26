// Which of a market's curves depend on which, and the derivatives of sums of flows in their parameters.

import { groupsOf } from "../lists";
import type { Power } from "../market/curves/product-curve";
import type { FlowSums, SlopeSink } from "../market/flow-sums";
import type { Weighted } from "../market/volatility/smile";
import { sumOf } from "../math/vectors";
import type { QuotedInstrument } from "./instruments";
import type { CurveShape } from "./shapes";

/** The weight of a jump in the forward rate beside a miss of a quote. It decides only what the quotes leave open. */
const PENALTY = 1e-5;

export interface CurveEquation {
  readonly row: number;
  /** Without what filled its ladders, which would hold on to every coupon. */
  readonly instrument: Omit<QuotedInstrument, "numerator" | "denominator">;
  readonly numerator: number;
  readonly denominator: number | undefined;
}

export interface SolvedCurve {
  readonly name: string;
  readonly shape: CurveShape;
  /** Where its parameters start among all of them. */
  readonly first: number;
  /** Where the search for its parameters starts, given the quotes by row. */
  guess(quotes: Float64Array): number[];
  /** Has the ladders of its equations. */
  readonly sums: FlowSums;
  readonly equations: readonly CurveEquation[];
}

/** Sums the derivatives of a value in all the parameters. */
export class Gradient implements SlopeSink {
  private readonly values: Float64Array;
  /** Place by place: where its terms start, and each term's parameter and weight. */
  private readonly starts: Int32Array;
  private readonly parameters: Int32Array;
  private readonly weights: Float64Array;

  /** @param slopes For each place of some sums, the derivatives of its ln P. */
  constructor(size: number, slopes: readonly (readonly Weighted<number>[])[]) {
    const starts = (this.starts = new Int32Array(slopes.length + 1));
    slopes.forEach((parts, place) => (starts[place + 1] = starts[place] + parts.length));
    this.values = new Float64Array(size);
    this.parameters = new Int32Array(starts[slopes.length]);
    this.weights = new Float64Array(starts[slopes.length]);
    let next = 0;
    for (const parts of slopes)
      for (const { value, weight } of parts) {
        this.parameters[next] = value;
        this.weights[next++] = weight;
      }
  }

  add(place: number, slope: number): void {
    const { values, starts, parameters, weights } = this;
    for (let i = starts[place], end = starts[place + 1]; i < end; i++) values[parameters[i]] += slope * weights[i];
  }

  /** Returns what has been summed, and starts again. */
  take(into: Float64Array = new Float64Array(this.values.length)): Float64Array {
    into.set(this.values);
    this.values.fill(0);
    return into;
  }
}

/** Curves that depend on each other. */
export interface CurveBlock {
  readonly curves: readonly SolvedCurve[];
  readonly equations: readonly CurveEquation[];
  readonly parameters: readonly number[];
  readonly penalties: readonly (readonly Weighted<number>[])[];
  /** The curves that it reads, its own too, however indirectly. */
  readonly reach: ReadonlySet<SolvedCurve>;
}

/** What does not depend on the quotes' values. */
export class CurveSystem {
  readonly size: number;
  readonly blocks: readonly CurveBlock[];
  readonly byName: ReadonlyMap<string, SolvedCurve>;
  private readonly linearGradients = new Map<SolvedCurve, Gradient>();

  constructor(
    readonly curves: readonly SolvedCurve[],
    readonly productOf: (name: string) => readonly Power<string>[],
    readonly placeOf: (row: number) => string,
  ) {
    this.size = sumOf(curves.map(({ shape }) => shape.size));
    this.byName = new Map(curves.map((curve) => [curve.name, curve]));
    const reaches = new Map(curves.map((curve) => [curve, this.reachOf(curve)]));
    const groups = groupsOf(curves, (curve) =>
      curves.find((other) => reaches.get(curve)!.has(other) && reaches.get(other)!.has(curve))!,
    );
    this.blocks = [...groups.values()]
      .map((own): CurveBlock => ({
        curves: own,
        equations: own.flatMap(({ equations }) => equations),
        parameters: own.flatMap(({ first, shape }) => Array.from({ length: shape.size }, (_, i) => first + i)),
        penalties: own.flatMap(({ first, shape }) =>
          (shape.penalties ?? []).map((terms) =>
            terms.map(({ value, weight }) => ({ value: first + value, weight: PENALTY * weight })),
          ),
        ),
        reach: reaches.get(own[0])!,
      }))
      .sort((a, b) => a.reach.size - b.reach.size);
  }

  /** The solved curves behind a name. */
  partsOf(name: string): SolvedCurve[] {
    return this.productOf(name).flatMap(({ of }) => this.byName.get(of) ?? []);
  }

  /** The rows that can move a curve. */
  rowsBehind(name: string): number[] {
    const blocks = this.blocks.filter(({ curves }) => this.partsOf(name).some((part) => curves.includes(part)));
    return [...new Set(blocks.flatMap(({ reach }) => [...reach]))].flatMap(({ equations }) =>
      equations.map(({ row }) => row),
    );
  }

  /** For sums whose curves all have names. */
  gradientOver(sums: FlowSums, parameters: Float64Array): Gradient {
    const slopes: Weighted<number>[][] = [];
    while (slopes.length < sums.size) slopes.push([]);
    for (const { name, times, places } of sums.curves)
      for (const { of, power } of this.productOf(name!)) {
        const { shape, first } = this.byName.get(of)!;
        shape.slopes(parameters.subarray(first, first + shape.size), times).forEach((parts, i) => {
          for (const { value, weight } of parts)
            if (weight !== 0) slopes[places[i]].push({ value: first + value, weight: power * weight });
        });
      }
    return new Gradient(this.size, slopes);
  }

  /** The same for a curve's own equations. It is kept if it cannot change. */
  gradientOf(curve: SolvedCurve, parameters: Float64Array): Gradient {
    const known = this.linearGradients.get(curve);
    if (known) return known;
    const gradient = this.gradientOver(curve.sums, parameters);
    if (this.readBy(curve).every(({ shape }) => shape.isLinear)) this.linearGradients.set(curve, gradient);
    return gradient;
  }

  private readBy({ sums }: SolvedCurve): SolvedCurve[] {
    return sums.curves.flatMap(({ name }) => this.partsOf(name!));
  }

  private reachOf(curve: SolvedCurve): Set<SolvedCurve> {
    const reach = new Set([curve]);
    for (const next of reach) for (const read of this.readBy(next)) reach.add(read);
    return reach;
  }
}
