import { expTail } from "./exponentials";

/** The square-root process dx = (alpha − beta·x)dt + sigma·√x dW. None of the three is negative. */
export interface CirProcess {
  readonly alpha: number;
  readonly beta: number;
  readonly sigma: number;
}

/** E[exp(−∫₀ᵗ x)] = exp(logA + b·x₀). The slope of logA in t is alpha·b. */
export interface CirTerms {
  readonly logA: number;
  readonly b: number;
  /** db/dt. */
  readonly bSlope: number;
}

/** ψ = √(beta² + 2·sigma²): the rate at which the terms settle to their long-run form. */
export function cirSettlingRate({ beta, sigma }: CirProcess): number {
  return Math.sqrt(beta * beta + 2 * sigma * sigma);
}

/**
 * Solves b′ = −1 − βb + σ²b²/2 and (ln A)′ = αb. The textbook form raises a ratio to the power 2α/σ² and overflows
 * for small σ. This one neither overflows nor cancels, down to β = σ = 0:
 *
 *     u = (1 − e^(−ψt))/ψ      x = σ²u/(ψ + β) ≤ ½      k = ψ/(ψ + β)
 *     b = −u/(1 − x)           ln A = −2α·[k·t²·expTail(ψt) − (k − ½)·u²·logTail(x)]
 */
export function cirTerms(process: CirProcess, time: number): CirTerms {
  const { alpha, beta, sigma } = process;
  const psi = cirSettlingRate(process);
  if (psi === 0) return { logA: (-alpha * time * time) / 2, b: -time, bSlope: -1 };
  const z = psi * time;
  const decay = Math.exp(-z);
  const tail = expTail(z);
  const u = z < 1 ? time * (1 - z * tail) : (1 - decay) / psi;
  const x = (sigma * sigma * u) / (psi + beta);
  const k = psi / (psi + beta);
  return {
    logA: -2 * alpha * (k * time * time * tail - (k - 0.5) * u * u * logTail(x)),
    b: -u / (1 - x),
    bSlope: -decay / ((1 - x) * (1 - x)),
  };
}

const LOG_TAIL_SERIES = Array.from({ length: 12 }, (_, n) => 1 / (n + 2));

/** (−ln(1 − x) − x)/x². */
export function logTail(x: number): number {
  return Math.abs(x) < 0.05 ? polynomial(LOG_TAIL_SERIES, x) : (-Math.log1p(-x) - x) / (x * x);
}

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let n = coefficients.length - 1; n >= 0; n--) sum = sum * x + coefficients[n];
  return sum;
}
