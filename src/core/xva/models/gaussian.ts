import { continuationValues } from "../../engines/grid/grid";
import { shiftedCurves } from "../../market/curves/curve";
import { quickExp } from "../../math/exponentials";
import { tabulatedNormalCdf } from "../../math/normal";
import { GaussianBridge } from "../../models/gaussian/bridge";
import { GaussianPaths } from "../../models/gaussian/dynamics";
import { covarianceOf, type Factors, independentAxes, type Moments } from "../../models/gaussian/factors";
import { GaussianModel } from "../../models/gaussian/model";
import type { CashFlows, FlowOption } from "../../products/flow-options";
import { type BondValues, type ExposureModel, type PathValues, tabulated } from "./model";

const ORIGIN: Factors = { x: 0, y: 0 };
const MOST_STEPS = 20;
/** In standard deviations: a boundary that is further out need not be found. */
const REACH = 12;

/**
 * The option is taken where level + normal·(x, y) > 0 at its expiry. That is exact for one factor, as in Jamshidian's
 * decomposition, and for two flows. Otherwise it is the tangent at the likeliest point of a boundary that hardly
 * bends, and the price's error is of the second order in the gap.
 */
export interface ExerciseRegion extends FlowOption {
  readonly level: number;
  readonly normal: Factors;
  /** Of each flow at the expiry. */
  readonly loadings: readonly Factors[];
}

/** Newton's method on ln(gains/losses), which is nearly linear, with each step to the likeliest point of its tangent. */
function exerciseRegion(model: GaussianModel, option: FlowOption): ExerciseRegion {
  const { expiry, flows } = option;
  const moments = model.moments(0, expiry);
  const loadings = flows.times.map((time) => model.loadings(expiry, time));
  const central = flows.times.map((time, i) => flows.amounts[i] * model.bond(expiry, time, ORIGIN, moments));
  const [gains, losses] = [central.some((value) => value > 0), central.some((value) => value < 0)];
  if (!gains || !losses) return { ...option, loadings, level: gains ? 1 : -1, normal: ORIGIN };

  const side = (sign: number, state: Factors): { log: number } & Factors => {
    let [total, x, y] = [0, 0, 0];
    loadings.forEach((load, i) => {
      const value = Math.max(sign * central[i], 0) * Math.exp(-load.x * state.x - load.y * state.y);
      [total, x, y] = [total + value, x - value * load.x, y - value * load.y];
    });
    return { log: Math.log(total), x: x / total, y: y / total };
  };
  const mean = { x: -moments.xI, y: -moments.yI };
  for (let step = 1, state = mean, last = NaN; ; step++) {
    const [up, down] = [side(1, state), side(-1, state)];
    const normal = { x: up.x - down.x, y: up.y - down.y };
    const level = up.log - down.log - normal.x * state.x - normal.y * state.y;
    const deviation = Math.sqrt(covarianceOf(moments, normal));
    const distance = Math.min(Math.max((level + normal.x * mean.x + normal.y * mean.y) / deviation, -REACH), REACH);
    if (!(deviation > 0) || Math.abs(distance - last) < 1e-10 || step === MOST_STEPS)
      return { ...option, loadings, level, normal };
    const stride = (last = distance) / deviation;
    state = {
      x: mean.x - stride * (moments.xx * normal.x + moments.xy * normal.y),
      y: mean.y - stride * (moments.xy * normal.x + moments.yy * normal.y),
    };
  }
}

/** The price at one time is Σ central·exp(−load·z)·N(offset + slope·z), in the factors z then. */
export interface OptionTerms {
  readonly centrals: Float64Array;
  readonly loadsX: Float64Array;
  readonly loadsY: Float64Array;
  readonly offsets: Float64Array;
  readonly slope: Factors;
}

/** Under a flow's forward measure, the factors at the expiry have the mean decay·z − Cov(z, I) − Cov(z)·loading. */
export function optionAt(model: GaussianModel, region: ExerciseRegion, time: number, moments: Moments): OptionTerms {
  const { level, normal, loadings, flows } = region;
  const expiry = Math.max(region.expiry, time);
  const [ahead, decay] = [model.moments(time, expiry), model.decay(time, expiry)];
  const deviation = Math.sqrt(Math.max(covarianceOf(ahead, normal), 1e-200));
  const drift = level - normal.x * ahead.xI - normal.y * ahead.yI;
  const times = flows.times.map((maturity) => Math.max(maturity, time));
  const loads = times.map((maturity) => model.loadings(time, maturity));
  return {
    centrals: Float64Array.from(times, (maturity, i) => flows.amounts[i] * model.bond(time, maturity, ORIGIN, moments)),
    loadsX: Float64Array.from(loads, ({ x }) => x),
    loadsY: Float64Array.from(loads, ({ y }) => y),
    offsets: Float64Array.from(loadings, (loading) => (drift - covarianceOf(ahead, normal, loading)) / deviation),
    slope: { x: (normal.x * decay.x) / deviation, y: (normal.y * decay.y) / deviation },
  };
}

/** A caplet on an overnight rate before its period: Black's formula on the ratio of two bonds, which is linear in z. */
function compoundedAt(
  model: GaussianModel,
  { times, amounts }: CashFlows,
  time: number,
  moments: Moments,
): OptionTerms {
  const [from, to] = [Math.max(times[0], time), times[1]];
  const deviation = Math.sqrt(Math.max(model.compoundingVarianceFrom(time, from, to), 1e-200));
  const centrals = Float64Array.from(
    [from, to],
    (maturity, i) => amounts[i] * model.bond(time, maturity, ORIGIN, moments),
  );
  const [near, far] = [model.loadings(time, from), model.loadings(time, to)];
  const side = Math.sign(centrals[0]);
  const distance = centrals[0] * centrals[1] < 0 ? Math.log(-centrals[0] / centrals[1]) / deviation : 1e9;
  return {
    centrals,
    loadsX: Float64Array.of(near.x, far.x),
    loadsY: Float64Array.of(near.y, far.y),
    offsets: Float64Array.of(side * (distance + deviation / 2), side * (distance - deviation / 2)),
    slope: { x: (side * (far.x - near.x)) / deviation, y: (side * (far.y - near.y)) / deviation },
  };
}

export function addOption(terms: OptionTerms, xs: Float64Array, ys: Float64Array, into: Float64Array): void {
  const { centrals, loadsX, loadsY, offsets, slope } = terms;
  for (let path = 0; path < xs.length; path++) {
    const x = xs[path];
    const y = ys[path];
    const tilt = slope.x * x + slope.y * y;
    let price = 0;
    let forward = 0;
    for (let i = 0; i < centrals.length; i++) {
      const value = centrals[i] * quickExp(-loadsX[i] * x - loadsY[i] * y);
      forward += value;
      price += value * tabulatedNormalCdf(offsets[i] + tilt);
    }
    into[path] += Math.max(price, forward, 0);
  }
}

/** In standard deviations. */
const EXTREME = 6;
const GRID_NODES = { oneFactor: 500, twoFactors: 20_000 };

/** Up to this exponent, the series of degree 5 is within 2e-10 of a bond's price. */
const SHORT_SERIES = 0.07;

/** Most bonds are those of running coupons, whose exponents stay small even in extreme states. */
function oneFactorBonds(model: GaussianModel, time: number, maturity: number, unit: number): BondValues {
  const moments = model.moments(0, time);
  const scale = model.bond(time, maturity, ORIGIN, moments) / model.bond(time, unit, ORIGIN, moments);
  const slope = model.loadings(time, unit).x - model.loadings(time, maturity).x;
  const isShort = Math.abs(slope) * EXTREME * Math.sqrt(moments.xx) < SHORT_SERIES;
  return ({ factors: [xs] }, amounts, into) => (isShort ? setSeries : setExponentials)(into, amounts, scale, slope, xs);
}

function setSeries(into: Float64Array, amounts: Float64Array, scale: number, slope: number, xs: Float64Array): void {
  const first = scale * slope;
  const second = (first * slope) / 2;
  const third = (second * slope) / 3;
  const fourth = (third * slope) / 4;
  const fifth = (fourth * slope) / 5;
  for (let path = 0, size = xs.length; path < size; path++) {
    const x = xs[path];
    const square = x * x;
    into[path] = amounts[path] * (scale + first * x + square * (second + third * x + square * (fourth + fifth * x)));
  }
}

/** A quarter of the exponent is nearly always within the reach of the quick series. */
function setExponentials(
  into: Float64Array,
  amounts: Float64Array,
  scale: number,
  slope: number,
  xs: Float64Array,
): void {
  for (let path = 0, size = xs.length; path < size; path++) {
    const root = quickExp((slope / 4) * xs[path]);
    const square = root * root;
    into[path] = amounts[path] * scale * square * square;
  }
}

/** Hull-White with one or two factors, and Vasicek. */
export function gaussianExposure(model: GaussianModel): ExposureModel {
  const isOneFactor = model.pieces.every(({ eta }) => eta === 0);
  return {
    name: "Gaussian",
    rates: model,
    isOneFactor,
    shifted: (shift) => gaussianExposure(new GaussianModel(shiftedCurves(model.curves, shift), model.pieces)),

    on(curves) {
      const other = new GaussianModel(curves, model.pieces);
      return {
        model: gaussianExposure(other),
        view: (paths) => new GaussianPaths(other, paths.size, paths as GaussianPaths),
      };
    },

    bridge(paths, to, random) {
      const bridge = new GaussianBridge(paths as GaussianPaths);
      paths.advance(to, random);
      return bridge;
    },

    bonds: isOneFactor ? (time, maturity, unit) => oneFactorBonds(model, time, maturity, unit) : undefined,

    extremeBonds(time) {
      const moments = model.moments(0, time);
      const states = independentAxes(moments).flatMap(({ x, y }) =>
        [-EXTREME, EXTREME].map((reach) => ({ x: reach * x, y: reach * y })),
      );
      return (maturity) => states.map((state) => model.bond(time, maturity, state, moments));
    },

    options(options) {
      const regions = options.map((option) => option.compounded ?? exerciseRegion(model, option));
      return (time, first) => {
        const moments = model.moments(0, time);
        const terms = regions
          .slice(first)
          .map((region) =>
            "level" in region ? optionAt(model, region, time, moments) : compoundedAt(model, region, time, moments),
          );
        const price = (xs: Float64Array, ys: Float64Array, into: Float64Array): void => {
          into.fill(0, 0, xs.length);
          for (const option of terms) addOption(option, xs, ys, into);
        };
        if (!isOneFactor) return ({ factors: [xs, ys] }, into) => price(xs, ys, into);
        const [point, zero, value] = [0, 1, 2].map(() => new Float64Array(1));
        const reach = EXTREME * Math.sqrt(moments.xx);
        return tabulated((x) => (price(point.fill(x), zero, value), value[0]), -reach, reach);
      };
    },

    *continuations(product) {
      const { continuations } = yield* continuationValues(model, product);
      return continuations.map((held): PathValues => ({ factors: [xs, ys], size }, into) => {
        for (let path = 0; path < size; path++) into[path] = Math.max(held(xs[path], ys[path]), 0);
      });
    },
    continuationSize: isOneFactor ? GRID_NODES.oneFactor : GRID_NODES.twoFactors,
  };
}
