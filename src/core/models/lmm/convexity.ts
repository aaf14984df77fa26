import { dot } from "../../math/vectors";
import type { GridRate } from "./rate";
import { type Dynamics, eachStretch, factorVols } from "./volatility";

/** ln(volatility / frozen volatility) = level + slope·z + curvature·z², at z frozen deviations above the money. */
export interface Correction {
  readonly level: number;
  readonly slope: number;
  readonly curvature: number;
}

/**
 * The next order in variance beyond frozen weights. Under the annuity's measure the rate is a martingale, whose
 * cumulants give its implied volatility by Edgeworth's expansion. The correction is what that has over the same
 * expansion of a shifted lognormal rate, and so is 0 for a caplet on the grid.
 */
export function convexityCorrection(dynamics: Dynamics, rate: GridRate): Correction {
  const { frozen, extra, third, fourth } = cumulants(dynamics, rate);
  const lognormal = frozen / (rate.forward + rate.shift) ** 2;
  const skewness = third / frozen ** 1.5;
  const kurtosisGap = fourth / frozen ** 2 - 16 * lognormal;
  const squareGap = skewness ** 2 - 9 * lognormal;
  return {
    level: extra / (2 * frozen) - lognormal / 4 + (squareGap - kurtosisGap) / 24,
    slope: (skewness - 3 * Math.sqrt(lognormal)) / 6,
    curvature: (kurtosisGap - 2 * squareGap) / 24,
  };
}

/** A stretch of constant volatilities. With y = ln(L + s), the rate moves by dS = v(y)·dW. */
interface Stretch {
  readonly index: number;
  readonly years: number;
  /** For each factor, the volatilities σ of y. */
  readonly sigmas: Float64Array[];
  /** v at today's curve. */
  readonly vol: Float64Array;
  /** For each factor, the first and second derivatives of ∂S/∂y along σ. The first is ∂v/∂y. */
  readonly bends: Derivatives[];
  /** d Cov(y, S)/dt. */
  readonly pull: Float64Array;
  /** ∂|v|²/∂y. */
  readonly varianceSlopes: Float64Array;
}

/**
 * With q = |v|², m and C the mean and covariance of y's move, c = Cov(y, S), and w = σᵀ∫ₜᵀ ∂q/∂y the volatility of the
 * variance still to come:
 *
 *     variance = ∫ q + ∂q·m + ½ tr(∂²q C)      third = 3 ∫ v·w      fourth = ∫ 3|w|² + 12 (∂v c)·w + 6 cᵀ ∂²q c
 *
 * Terms that are linear in time are taken at the middle of each stretch, and the others by Gauss's two points.
 */
function cumulants(dynamics: Dynamics, rate: GridRate): Record<"frozen" | "extra" | "third" | "fourth", number> {
  const { size, first } = rate;
  const along = slopeDerivatives(rate);
  const stretches: Stretch[] = [];
  eachStretch(dynamics.grid, 0, rate.expiry, (index, years) =>
    stretches.push(stretchOf(dynamics, rate, along, index, years)),
  );
  const [mean, withRate, laterPull, laterSlopes] = [0, 1, 2, 3].map(() => new Float64Array(size));
  const covariance = Array.from({ length: size }, () => new Float64Array(size));
  for (const { years, pull, varianceSlopes } of stretches) {
    addTo(laterPull, years, pull);
    addTo(laterSlopes, years, varianceSlopes);
  }
  const varianceVol = new Float64Array(dynamics.factors.count);
  let [frozen, extra, third, fourth] = [0, 0, 0, 0];
  for (const { index, years, sigmas, vol, bends, pull, varianceSlopes } of stretches) {
    const drift = annuityDrift(rate, sigmas);
    const halfStep = (): void => {
      addTo(mean, years / 2, drift);
      addTo(laterPull, -years / 2, pull);
      for (const sigma of sigmas) covariance.forEach((row, i) => addTo(row, (years / 2) * sigma[i], sigma));
    };
    halfStep();
    frozen += years * dot(vol, vol);
    extra += years * dot(varianceSlopes, mean);
    for (const { slope, curvature } of bends) {
      // The part of tr(∂²q C) in S's third derivatives, with the two integrals over time swapped.
      extra += years * dot(curvature, laterPull);
      for (let i = 0; i < size; i++) extra += years * slope[i] * dot(covariance[i], slope);
    }
    halfStep();
    for (const [node, share] of GAUSS_GAPS.entries()) {
      addTo(withRate, share * years, pull);
      addTo(laterSlopes, -share * years, varianceSlopes);
      if (node === 2) break;
      factorVols(dynamics, index, first, laterSlopes, varianceVol);
      const volMove = Float64Array.from(bends, ({ slope }) => dot(slope, withRate));
      const varianceBend = 2 * (dot(volMove, volMove) + dot(along(withRate).curvature, pull));
      third += 1.5 * years * dot(vol, varianceVol);
      fourth += years * (1.5 * dot(varianceVol, varianceVol) + 6 * dot(volMove, varianceVol) + 3 * varianceBend);
    }
  }
  return { frozen, extra, third, fourth };
}

/** From the start of a stretch to its first Gauss point, to its second, and to its end. */
const GAUSS_GAPS = [0.5 - Math.sqrt(1 / 12), Math.sqrt(1 / 3), 0.5 - Math.sqrt(1 / 12)];

function stretchOf(dynamics: Dynamics, rate: GridRate, along: Along, index: number, years: number): Stretch {
  const { vols, scales, factors } = dynamics;
  const { first, size, slopes } = rate;
  const sigmas = Array.from({ length: factors.count }, (_, f) =>
    slopes.map((_, i) => scales[index] * vols[first + i - index] * factors.loadings[(first + i) * factors.count + f]),
  );
  const vol = Float64Array.from(sigmas, (sigma) => dot(sigma, slopes));
  const bends = sigmas.map(along);
  const [pull, varianceSlopes] = [new Float64Array(size), new Float64Array(size)];
  sigmas.forEach((sigma, f) => {
    addTo(pull, vol[f], sigma);
    addTo(varianceSlopes, 2 * vol[f], bends[f].slope);
  });
  return { index, years, sigmas, vol, bends, pull, varianceSlopes };
}

/** The drift of y under the annuity's measure, at today's curve. */
function annuityDrift({ grid, first, size, annuitySlopes }: GridRate, sigmas: readonly Float64Array[]): Float64Array {
  const drift = new Float64Array(size);
  for (const sigma of sigmas) {
    let numeraireVol = dot(annuitySlopes, sigma);
    for (let i = 0; i < size; i++) {
      numeraireVol += sigma[i] * grid.elasticity(first + i);
      drift[i] += sigma[i] * (numeraireVol - sigma[i] / 2);
    }
  }
  return drift;
}

interface Derivatives {
  readonly slope: Float64Array;
  readonly curvature: Float64Array;
}
type Along = (direction: Float64Array) => Derivatives;

/** In y. Truncation and rounding are then both about 1e-8 of the second derivative. */
const DIFFERENCE = 3e-4;

/** The derivatives of ∂S/∂y along any direction, by central differences, each in time linear in the forwards. */
function slopeDerivatives(rate: GridRate): Along {
  const { size, slopes, first, grid } = rate;
  const moved = new Float64Array(size);
  return (direction) => {
    const step = DIFFERENCE / (Math.sqrt(dot(direction, direction) / size) || 1);
    const [up, down] = [step, -step].map((move) => {
      const movedSlopes = new Float64Array(size);
      for (let i = 0; i < size; i++) moved[i] = grid.shifted[first + i] * Math.exp(move * direction[i]);
      rate.at(moved, movedSlopes);
      return movedSlopes;
    });
    return {
      slope: up.map((value, i) => (value - down[i]) / (2 * step)),
      curvature: up.map((value, i) => (value + down[i] - 2 * slopes[i]) / step ** 2),
    };
  };
}

function addTo(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}
