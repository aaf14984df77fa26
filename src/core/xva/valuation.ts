import { CHEBYSHEV_NODES, nodeWeights } from "../math/chebyshev";
import { countAtMost } from "../math/search";
import { addScaled } from "../math/vectors";
import { type CashFlows, payment } from "../products/flow-options";
import type { Task } from "../task";
import { SAME_TIME } from "../time/timeline";
import { BLOCK, ONES, type PathBlock, scratch, type Stop } from "./block";
import { type Amounts, COUPON_TERMS, type Ladder, type PathCoupon, type Registry, Tally } from "./ladder";
import { bondsOnPaths, type ExposureModel } from "./models/model";

const NODES = CHEBYSHEV_NODES.length;
/** The relative error allowed in a bond's price, in the model's extreme states. */
const TOLERANCE = 1e-9;
/** Halfway between nodes, where the error is largest. */
const CHECKS = CHEBYSHEV_NODES.slice(1).map((_, k) => Math.cos(((k + 0.5) * Math.PI) / (NODES - 1)));

/**
 * A few bonds that stand for all of a book's at one time. On any path, a bond's price over its forward price today is
 * smooth in the maturity, so it is interpolated. That makes the cost of a path independent of the number of flows.
 */
class BondBasis {
  readonly maturities: number[] = [];
  /** By place in the registry: the first bond that stands for it, and whether the next ones do too. */
  private readonly firsts: Int32Array;
  private readonly isSpread: Uint8Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly model: ExposureModel,
    private readonly registry: Registry,
    private readonly time: number,
    extremes: (maturity: number) => number[],
    workspace: Workspace,
  ) {
    const order = registry.inOrder();
    this.firsts = new Int32Array(order.length);
    this.isSpread = new Uint8Array(order.length);
    if (workspace.weights.length < NODES * order.length) workspace.weights = new Float64Array(NODES * order.length);
    this.weights = workspace.weights;
    const times = order.map((place) => registry.maturities[place]);
    const cover = (from: number, to: number): void => {
      if (to - from <= NODES) for (let i = from; i < to; i++) this.keep(order[i]);
      else if (!this.interpolate(order.slice(from, to), times[from], times[to - 1], extremes)) {
        // Prices bend most at the short end.
        const cut = Math.max(countAtMost(times, times[from] + (times[to - 1] - times[from]) / 3), from + 1);
        cover(from, Math.min(cut, to - 1));
        cover(Math.min(cut, to - 1), to);
      }
    };
    cover(countAtMost(times, time - 2 * SAME_TIME), order.length);
  }

  /** The holdings of each of the few bonds that are worth as much as the amounts. */
  project({ places, amounts }: Amounts): Float64Array {
    const { firsts, isSpread, weights } = this;
    const holdings = new Float64Array(this.maturities.length);
    for (let i = 0; i < places.length; i++) {
      const first = firsts[places[i]];
      const amount = amounts[i];
      if (!isSpread[places[i]]) holdings[first] += amount;
      else for (let k = 0, at = NODES * places[i]; k < NODES; k++) holdings[first + k] += amount * weights[at + k];
    }
    return holdings;
  }

  private keep(place: number): void {
    this.firsts[place] = this.maturities.push(Math.max(this.registry.maturities[place], this.time)) - 1;
  }

  /** False if the prices from `low` to `high` are not smooth enough. */
  private interpolate(places: number[], low: number, high: number, extremes: (maturity: number) => number[]): boolean {
    const { weights, registry } = this;
    const { discount } = this.model.rates.curves;
    const [middle, radius] = [(low + high) / 2, (high - low) / 2];
    const maturityAt = (x: number): number => Math.max(middle + radius * x, this.time);
    const ratiosAt = (x: number): number[] =>
      extremes(maturityAt(x)).map((bond) => bond / discount.discount(maturityAt(x)));
    const atNodes = CHEBYSHEV_NODES.map(ratiosAt);
    const trial = new Float64Array(NODES);
    const isSmooth = CHECKS.every((x) => {
      nodeWeights(x, trial, 0);
      return ratiosAt(x).every((ratio, state) => {
        const interpolated = atNodes.reduce((sum, ratios, k) => sum + trial[k] * ratios[state], 0);
        return Math.abs(interpolated - ratio) <= TOLERANCE * ratio;
      });
    });
    if (!isSmooth) return false;

    const first = this.maturities.length;
    this.maturities.push(...CHEBYSHEV_NODES.map(maturityAt));
    const growths = CHEBYSHEV_NODES.map((x) => 1 / discount.discount(maturityAt(x)));
    for (const place of places) {
      this.firsts[place] = first;
      this.isSpread[place] = 1;
      nodeWeights((registry.maturities[place] - middle) / radius, weights, NODES * place);
      for (let k = 0; k < NODES; k++) weights[NODES * place + k] *= registry.discounts[place] * growths[k];
    }
    return true;
  }
}

/** Sets a value on each of a block's paths. */
export type BlockValues = (block: PathBlock, into: Float64Array) => void;

/** Values that are worked out once for a block, for as long as the next is not asked for. */
export function rememberedValues(compute: BlockValues): (block: PathBlock) => Float64Array {
  const unit: Unit = { compute, values: new Float64Array(BLOCK), block: undefined };
  return (block) => valuesOf(unit, block);
}

/** The value on a block's paths of one bond or one fixed coupon, which is worked out once for all who hold it. */
interface Unit {
  readonly compute: BlockValues;
  readonly values: Float64Array;
  block: PathBlock | undefined;
}

/** What one valuation after another uses again. So only the latest is valid. */
export class Workspace {
  readonly tally = new Tally();
  readonly arrays: Float64Array[] = [];
  weights = new Float64Array(0);
}

/** Values ladders at one time. It is quickest to finish with one block before the next. */
export class PathValuation {
  private readonly basis: BondBasis | undefined;
  private readonly bonds: (Unit | undefined)[] = [];
  private readonly coupons: (Unit | undefined)[];
  private unitCount = 0;

  /** @param paidBy Payments up to this time are left out. */
  constructor(
    private readonly model: ExposureModel,
    private readonly registry: Registry,
    private readonly workspace: Workspace,
    readonly time: number,
    readonly paidBy: number,
  ) {
    this.coupons = new Array<Unit | undefined>(registry.coupons.length);
    const extremes = model.extremeBonds?.(time);
    this.basis = extremes && new BondBasis(model, registry, time, extremes, workspace);
  }

  /** Whether something that happens at `time` has left a record. At its very time, it is valued as still to come. */
  isPast(time: number): boolean {
    return time < this.time - SAME_TIME;
  }

  of({ known, floating }: Ladder): BlockValues {
    const { registry, paidBy, basis } = this;
    const { tally } = this.workspace;
    const units: Unit[] = [];
    const weights: number[] = [];
    for (let i = 0; i < known.places.length; i++)
      if (registry.maturities[known.places[i]] > paidBy) tally.add(known.places[i], known.amounts[i]);
    const { terms } = registry;
    const growing: [coupon: PathCoupon, weight: number][] = [];
    for (let i = 0; i < floating.places.length; i++) {
      const at = COUPON_TERMS * floating.places[i];
      const gearing = floating.amounts[i];
      if (terms[at] <= paidBy) continue;
      const coupon = registry.coupons[floating.places[i]];
      if (!this.isPast(terms[at + 1])) tally.add(terms[at + 2], gearing * terms[at + 3]);
      else if (coupon.close && !this.isPast(coupon.close.time)) growing.push([coupon, gearing * terms[at + 3]]);
      else {
        units.push((this.coupons[floating.places[i]] ??= this.unit(this.couponValues(coupon))));
        weights.push(gearing);
        continue;
      }
      tally.add(terms[at + 4], gearing * terms[at + 5]);
    }
    const bonds = tally.take();
    if (!basis) {
      const rows = Array.from(bonds.places, (place, i) => [
        Math.max(registry.maturities[place], this.time),
        bonds.amounts[i],
      ]);
      rows.sort(([first], [second]) => first - second);
      const flows: CashFlows = { times: rows.map(([time]) => time), amounts: rows.map(([, amount]) => amount) };
      return (block, into) => {
        addUnits(block, units, weights, block.paths.worth(flows, into));
        addGrowth(block, growing, into);
      };
    }
    basis.project(bonds).forEach((holding, i) => {
      if (holding === 0) return;
      units.push((this.bonds[i] ??= this.unit(this.bondValues(basis.maturities[i]))));
      weights.push(holding);
    });
    return (block, into) => {
      addUnits(block, units, weights, into.fill(0, 0, block.size));
      addGrowth(block, growing, into);
    };
  }

  private unit(compute: BlockValues): Unit {
    const values = (this.workspace.arrays[this.unitCount++] ??= new Float64Array(BLOCK));
    return { compute, values, block: undefined };
  }

  private couponValues(coupon: PathCoupon): BlockValues {
    return this.bondValues(Math.max(coupon.until, this.time), coupon.close ?? coupon);
  }

  /** @param amounts Whose record says what is paid on each path. Without one, 1 is. */
  private bondValues(maturity: number, amounts?: Stop): BlockValues {
    const bonds = bondsOnPaths(this.model, this.time, maturity);
    return (block, into) => bonds(block.paths, amounts ? block.recall(amounts) : ONES, into);
  }
}

// Used within one call only.
const [lent] = scratch(1);

/** Adds what the start of each overnight coupon has grown to in the bank account. */
function addGrowth(block: PathBlock, coupons: readonly [PathCoupon, number][], into: Float64Array): void {
  if (coupons.length === 0) return;
  lent.fill(0);
  for (const [coupon, weight] of coupons) addScaled(lent, weight, block.recall(coupon), block.size);
  const discounts = block.discounts();
  for (let path = 0; path < block.size; path++) into[path] += lent[path] / discounts[path];
}

function valuesOf(unit: Unit, block: PathBlock): Float64Array {
  if (unit.block !== block) unit.compute((unit.block = block), unit.values);
  return unit.values;
}

/** A large book spends most of its time here. Eight at a time spares most of the reads and writes of the sums. */
function addUnits(block: PathBlock, units: readonly Unit[], weights: readonly number[], into: Float64Array): void {
  const { size } = block;
  let i = 0;
  for (; i + 8 <= units.length; i += 8) {
    const [a, b, c, d, e, f, g, h] = units.slice(i, i + 8).map((unit) => valuesOf(unit, block));
    const [wa, wb, wc, wd] = [weights[i], weights[i + 1], weights[i + 2], weights[i + 3]];
    const [we, wf, wg, wh] = [weights[i + 4], weights[i + 5], weights[i + 6], weights[i + 7]];
    for (let path = 0; path < size; path++)
      into[path] +=
        wa * a[path] +
        wb * b[path] +
        (wc * c[path] + wd * d[path]) +
        (we * e[path] + wf * f[path] + (wg * g[path] + wh * h[path]));
  }
  for (; i < units.length; i++) addScaled(into, weights[i], valuesOf(units[i], block), size);
}

/** A trade's option, per unit of notional. */
export interface Claim {
  /** They are read after `prepare`. */
  readonly stops: readonly Stop[];
  /** The times of all that it may pay. */
  readonly payments: readonly number[];
  /** For a claim that must know beforehand at which rising times it will be valued. */
  prepare?(times: readonly number[]): Task<void>;
  /** How many of the model's grids it would keep for those times. */
  gridCount?(times: readonly number[]): number;
  at(valuation: PathValuation): BlockValues;
}

/** Adds the value at `time` of the amounts that a stop has fixed. */
export function addOwed(block: PathBlock, stop: Stop, time: number, into: Float64Array): void {
  const [amounts, bonds] = [block.recall(stop), block.paths.worth(payment(Math.max(stop.until, time)))];
  for (let path = 0; path < block.size; path++) into[path] += amounts[path] * bonds[path];
}
