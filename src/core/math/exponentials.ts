/** (eˣ − 1)/x, which is 1 at 0. */
export function expm1Over(x: number): number {
  return x === 0 ? 1 : Math.expm1(x) / x;
}

/** eˣ for hot loops. Near 0, where a bond's exponent mostly is, the series is as exact and several times quicker. */
export function quickExp(x: number): number {
  if (!(x < 0.125 && x > -0.125)) return Math.exp(x);
  const square = x * x;
  const even = 1 / 2 + square * (1 / 24 + square * (1 / 720 + square * (1 / 40320)));
  const odd = 1 / 6 + square * (1 / 120 + square * (1 / 5040 + square * (1 / 362880)));
  return 1 + (x + square * (even + x * odd));
}

/** Adds scale·exp(slope·x) for each of the xs: a bond's prices in a one-factor model. */
export function addExponentials(into: Float64Array, scale: number, slope: number, xs: Float64Array): void {
  for (let i = 0; i < xs.length; i++) into[i] += scale * quickExp(slope * xs[i]);
}

/** (e^(−x) − 1 + x)/x², which is ½ at 0. The series spares the cancellation, and an exponential. */
export function expTail(x: number): number {
  if (Math.abs(x) > 0.25) return (Math.expm1(-x) + x) / (x * x);
  const far = 1 / 362880 - x * (1 / 3628800 - x * (1 / 39916800 - x * (1 / 479001600 - x / 6227020800)));
  const middle = 1 / 720 - x * (1 / 5040 - x * (1 / 40320 - x * far));
  return 1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * middle)));
}

/** ∫₀ᵗ e^(−rate·u) du, for any rate. */
export function decayIntegral(rate: number, time: number): number {
  return time * expm1Over(-rate * time);
}

/** ∫₀ᵗ e^(−a·u) · decayIntegral(b, u) du, for any rates: t² times a second divided difference of exp. */
export function nestedDecayIntegral(a: number, b: number, time: number): number {
  const [p, q] = [-a * time, -(a + b) * time];
  const [low, high] = [Math.min(0, p, q), Math.max(0, p, q)];
  if (high - low > 1) {
    // Dividing by the widest of the three gaps loses no digits.
    const middle = p + q - low - high;
    const slope = (from: number, to: number): number => Math.exp(to) * expm1Over(from - to);
    return (time * time * (slope(middle, high) - slope(low, middle))) / (high - low);
  }
  // Σ hₙ(p, q)/(n + 2)!, where hₙ = Σ pⁱqⁿ⁻ⁱ.
  let [sum, symmetric, power, factorial] = [0.5, 1, 1, 2];
  for (let n = 1; n < 20; n++) {
    power *= p;
    symmetric = symmetric * q + power;
    factorial *= n + 2;
    sum += symmetric / factorial;
  }
  return time * time * sum;
}
