// All of a market's curves, solved by Newton's method with an analytic Jacobian. The Jacobian is block triangular, so curves
// that depend on each other are solved as one block, after the blocks that they depend on. Where meetings leave more quotes
// than parameters, or fewer, the steps are Gauss-Newton's, with a small penalty on the jumps between meetings.

import { NoSolution, Refusal } from "../errors";
import { asBasisPoints } from "../format";
import type { Curve } from "../market/curves/curve";
import { productCurve } from "../market/curves/product-curve";
import type { FlowSums } from "../market/flow-sums";
import type { CurveFinder } from "../market/market-data";
import { weightedSum } from "../market/volatility/nodes";
import { QrFactors } from "../math/qr";
import { addScaled, listDot } from "../math/vectors";
import type { CurveBlock, CurveSystem, SolvedCurve, CurveEquation } from "./curve-system";

const MOST_STEPS = 60;
/** In the logarithm of a discount factor. */
const [SETTLED, ROUNDING, NOISE, NEAR] = [2e-14, 1e-12, 1e-9, 1e-3];
/** A quote that is missed by more than this has not been repriced. */
export const REPRICED = 1e-10;

/** A block's derivatives at some parameters. */
interface Linearised {
  /** For each equation, those of its quote in all the parameters. */
  readonly rows: readonly Float64Array[];
  /** Of those in the block's own parameters, over the penalties'. */
  readonly factors: QrFactors;
}

/** The curves that reprice one set of quotes. */
export class CurveSolution {
  readonly parameters: Float64Array;
  private readonly solved: Map<string, Curve>;
  private readonly products: Map<string, Curve>;
  private readonly linearised: Map<CurveBlock, Linearised>;

  /** @param near The solution for other quotes. It gives the start, and every curve whose quotes are the same. */
  constructor(
    readonly system: CurveSystem,
    private readonly quotes: Float64Array,
    near?: CurveSolution,
  ) {
    this.parameters = near
      ? near.parameters.slice()
      : Float64Array.from(system.curves.flatMap((curve) => curve.guess(quotes)));
    [this.solved, this.products, this.linearised] = [
      new Map(near?.solved),
      new Map(near?.products),
      new Map<CurveBlock, Linearised>(),
    ];
    const moved = new Set<SolvedCurve>();
    for (const block of system.blocks) {
      const isSame =
        near &&
        block.equations.every(({ row }) => quotes[row] === near.quotes[row]) &&
        ![...block.reach].some((curve) => moved.has(curve));
      if (isSame) continue;
      this.solve(block, near?.linearisation(block).factors);
      for (const curve of block.curves) moved.add(curve);
    }
  }

  readonly curve: CurveFinder = (name) => {
    let curve = this.products.get(name);
    if (!curve)
      this.products.set(
        name,
        (curve = productCurve(
          this.system.productOf(name).map(({ of, power }) => ({ of: this.solved.get(of)!, power })),
        )),
      );
    return curve;
  };

  /** The quote that the curves give an equation of `curve`, and its denominator. */
  reprice(
    { sums }: SolvedCurve,
    equation: CurveEquation,
    curveOf = this.curve,
  ): { quote: number; denominator: number } {
    sums.read(curveOf);
    return { quote: quoteAndSlope(sums, equation)[0], denominator: denominatorOf(sums, equation) };
  }

  /** Turns a value's derivatives in the parameters, which it uses up, into those in the quotes. */
  quoteSlopes(slopes: Float64Array, add: (row: number, slope: number) => void): void {
    for (const block of this.system.blocks.toReversed()) {
      if (block.parameters.every((parameter) => slopes[parameter] === 0)) continue;
      const { rows, factors } = this.linearisation(block);
      const inQuotes = factors.solveTransposed(block.parameters.map((parameter) => slopes[parameter]));
      block.equations.forEach(({ row }, i) => {
        add(row, inQuotes[i]);
        addScaled(slopes, -inQuotes[i], rows[i], slopes.length);
      });
    }
  }

  private linearisation(block: CurveBlock): Linearised {
    if (!this.linearised.has(block)) this.linearised.set(block, this.linearise(block));
    return this.linearised.get(block)!;
  }

  private linearise({ curves, equations: allEquations, parameters, penalties }: CurveBlock): Linearised {
    const { size } = this.system;
    // One array for all the rows, since making one costs more than filling it.
    const all = new Float64Array(size * allEquations.length);
    let filled = 0;
    const rows = curves.flatMap((curve) => {
      const { sums, equations } = curve;
      const gradient = this.system.gradientOf(curve, this.parameters);
      sums.read(this.curve);
      return equations.map((equation) => {
        const { numerator, denominator } = equation;
        const weight = quoteAndSlope(sums, equation)[1] / denominatorOf(sums, equation);
        sums.slopes(numerator, weight, gradient);
        if (denominator !== undefined)
          sums.slopes(denominator, (-weight * sums.values[numerator]) / sums.values[denominator], gradient);
        return gradient.take(all.subarray(filled, (filled += size)));
      });
    });
    const columns = parameters.map((parameter) => {
      const column: number[] = [];
      for (const row of rows) column.push(row[parameter]);
      for (const terms of penalties) column.push(weightedSum(terms, (other) => Number(other === parameter)));
      return column;
    });
    return { rows, factors: new QrFactors(columns) };
  }

  /** Builds the block's curves from the parameters, and gives each equation's miss and then each penalty. */
  private misses({ curves, penalties }: CurveBlock): number[] {
    const { parameters, products, system } = this;
    for (const { name, shape, first } of curves)
      this.solved.set(name, shape.curve(parameters.slice(first, first + shape.size)));
    for (const name of products.keys())
      if (system.partsOf(name).some((part) => curves.includes(part))) products.delete(name);
    const misses: number[] = [];
    for (const { sums, equations } of curves) {
      sums.read(this.curve);
      for (const equation of equations)
        misses.push(orNaN(() => quoteAndSlope(sums, equation)[0]) - this.quotes[equation.row]);
    }
    for (const terms of penalties) misses.push(weightedSum(terms, (parameter) => parameters[parameter]));
    return misses;
  }

  /** @param start The factors of a Jacobian nearby. A Jacobian is kept for as long as the steps shrink fast. */
  private solve(block: CurveBlock, start?: QrFactors): void {
    const { parameters } = this;
    let [misses, factors, last] = [this.misses(block), start, Infinity];
    for (let count = 0; count < MOST_STEPS; count++) {
      const isFresh = factors === undefined;
      factors ??= this.linearise(block).factors;
      const step = factors.solve(factors.sweep(misses.slice()));
      const size = step.reduce((most, move) => Math.max(most, Math.abs(move)), 0);
      if (size < SETTLED || (size < NOISE && size > last / 2)) break;
      const [from, error] = [block.parameters.map((parameter) => parameters[parameter]), listDot(misses, misses)];
      let share = Math.min(1, 2 / size);
      for (; share > NOISE; share /= 2) {
        block.parameters.forEach((parameter, i) => (parameters[parameter] = from[i] - share * step[i]));
        misses = this.misses(block);
        if (size < NEAR * NEAR || listDot(misses, misses) < error) break;
      }
      if (!(share > NOISE) && isFresh) break;
      if (size > Math.max(last / 10, ROUNDING) || (size > NEAR && isFresh) || share < 1) factors = undefined;
      last = size;
    }
    this.check(block, misses);
  }

  private check({ equations, penalties, parameters }: CurveBlock, misses: readonly number[]): void {
    const sizes = equations.map(({ row }, i) =>
      Number.isNaN(misses[i]) ? Infinity : Math.abs(misses[i]) / Math.max(1, Math.abs(this.quotes[row])),
    );
    const worst = sizes.indexOf(Math.max(...sizes));
    const hasMeetings = penalties.length > 0 || equations.length > parameters.length;
    if (sizes[worst] <= (hasMeetings ? MOST_MISFIT : REPRICED)) return;
    const place = this.system.placeOf(equations[worst].row);
    if (!hasMeetings) throw new NoSolution("no curve reprices it. Check it and its neighbours.", place);
    throw new NoSolution(
      `rates that are flat between the meetings miss it by ${asBasisPoints(sizes[worst])}. Check it, and that no meeting is left out.`,
      place,
    );
  }
}

/** A quote before the last meeting may be missed by this much. More is a wrong quote, or a missing meeting. */
const MOST_MISFIT = 0.0025;

function denominatorOf({ values }: FlowSums, { denominator }: CurveEquation): number {
  return denominator === undefined ? 1 : values[denominator];
}

function quoteAndSlope(sums: FlowSums, equation: CurveEquation): readonly [number, number] {
  const ratio = sums.values[equation.numerator] / denominatorOf(sums, equation);
  return equation.instrument.transform?.(ratio) ?? [ratio, 1];
}

function orNaN(value: () => number): number {
  try {
    return value();
  } catch (error) {
    if (error instanceof Refusal) return NaN;
    throw error;
  }
}
