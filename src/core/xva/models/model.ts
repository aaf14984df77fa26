import type { Curves } from "../../market/curves/curve";
import { CHEBYSHEV_NODES, chebyshevSeries, sumSeries } from "../../math/chebyshev";
import type { RandomStream } from "../../math/random";
import type { HybridModel } from "../../models/hybrid/model";
import type { Paths, RateModel } from "../../models/rate-model";
import { type FlowOption, payment } from "../../products/flow-options";
import type { StagedProduct } from "../../products/stages";
import type { Task } from "../../task";
import { type PathView, scratch } from "../block";

/** Sets a value on each of the paths. */
export type PathValues = (paths: Paths, into: Float64Array) => void;

/** Sets each path's amount times a bond's price. */
export type BondValues = (paths: Paths, amounts: Float64Array, into: Float64Array) => void;

/** What a simulation of exposure needs of a model. Paths alone serve linear trades; the rest adds products, or speed. */
export interface ExposureModel {
  /** For a refusal: "CIR". */
  readonly name: string;
  readonly rates: RateModel;
  /** True if values depend on the first factor alone, and that may be overwritten to look at other states. */
  readonly isOneFactor: boolean;
  /** The same dynamics, with every zero rate raised by `shift`. */
  shifted(shift: number): ExposureModel;
  /** Moves the paths on to `to`, and returns others that go over that step again, to the same ends. */
  bridge?(paths: Paths, to: number, random: RandomStream): Paths;
  /** A bond's price at `time` in a few states that paths hardly ever pass. They tell how smooth it is in its maturity. */
  extremeBonds?(time: number): (maturity: number) => number[];
  /** The same as `bondsOnPaths`, more quickly than the paths give it. */
  bonds?(time: number, maturity: number, unit: number): BondValues;
  /** The value of the options from `first` on, at a time by which none of those has expired. */
  options?(options: readonly FlowOption[]): (time: number, first: number) => PathValues;
  /** At each stage of the product, the value of the later ones. */
  continuations?(product: StagedProduct): Task<PathValues[]>;
  /** About how many numbers each of those holds. */
  readonly continuationSize?: number;
  /** The model of other curves on the same paths. They keep today's spread to their currency's own. */
  on?(curves: Curves, currency: string): { readonly model: ExposureModel; readonly view: PathView };
  /** Set if its paths are `HybridPaths`, with several currencies and spots. */
  readonly hybrid?: HybridModel;
}

// Used within one call only.
const [units] = scratch(1);

/** The price at `time` of the bond to `maturity`: in cash, or in bonds to the later time `unit`. */
export function bondsOnPaths(model: ExposureModel, time: number, maturity: number, unit = time): BondValues {
  if (model.bonds) return model.bonds(time, maturity, unit);
  return (paths, amounts, into) => {
    paths.worth(payment(maturity), into);
    if (unit > time) paths.worth(payment(unit), units);
    for (let path = 0; path < paths.size; path++)
      into[path] *= unit > time ? amounts[path] / units[path] : amounts[path];
  };
}

/** Per unit of notional: the last coefficients of a piece that needs no halving. */
const SETTLED = 1e-9;
/** Only a kink, as at an expiry, goes this deep. */
const MOST_HALVINGS = 26;
/** Fewer paths than this are priced one by one. */
const FEW_PATHS = 64;

/** A stretch of the factor, with its series or else its two halves. It is fitted when a path first falls in it. */
class Piece {
  readonly series: Float64Array | undefined;
  below: Piece | undefined;
  above: Piece | undefined;

  constructor(
    price: (x: number) => number,
    readonly middle: number,
    readonly radius: number,
    readonly depth: number,
  ) {
    const series = chebyshevSeries(CHEBYSHEV_NODES.map((node) => price(middle + radius * node)));
    const isRough = Math.abs(series.at(-1)!) + Math.abs(series.at(-2)!) > SETTLED * Math.max(Math.abs(series[0]), 1);
    this.series = isRough && depth < MOST_HALVINGS ? undefined : series;
  }
}

/** Values on paths by a dear function of their one factor, which is interpolated from `low` to `high`. */
export function tabulated(price: (x: number) => number, low: number, high: number): PathValues {
  let whole: Piece | undefined;
  const half = ({ middle, radius, depth }: Piece, side: number): Piece =>
    new Piece(price, middle + (side * radius) / 2, radius / 2, depth + 1);
  return ({ factors: [xs], size }, into) => {
    if (low === high) return void into.fill(price(xs[0]), 0, size);
    for (let path = 0; path < size; path++) {
      const x = xs[path];
      if (size < FEW_PATHS || x < low || x > high) {
        into[path] = price(x);
        continue;
      }
      let piece = (whole ??= new Piece(price, (low + high) / 2, (high - low) / 2, 0));
      while (!piece.series)
        piece = x < piece.middle ? (piece.below ??= half(piece, -1)) : (piece.above ??= half(piece, 1));
      into[path] = Math.max(sumSeries(piece.series, (x - piece.middle) / piece.radius), 0);
    }
  };
}
