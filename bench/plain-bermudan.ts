export interface PlainBermudan {
  readonly discount: (time: number) => number;
  readonly params: { a: number; sigma: number; b: number; eta: number; rho: number };
  /** Whole years. It is a payer, with annual periods and exercises. */
  readonly expiry: number;
  readonly tenor: number;
  readonly strike: number;
}

const REACH = 6;

/**
 * A Bermudan swaption by brute force, which shares nothing with the product's grid: one fixed, very fine grid under the
 * forward measure of the last payment, and no care for the kink. With η = 0 the grid is a line.
 * @param spacing In standard deviations of a year's step.
 */
export function plainBermudan({ discount, params, expiry, tenor, strike }: PlainBermudan, spacing: number): number {
  const { a, sigma, b, eta, rho } = params;
  const end = expiry + tenor;
  const integral = (rate: number, time: number): number => (1 - Math.exp(-rate * time)) / rate;
  const covariance = (time: number): number[] => [
    sigma * sigma * integral(2 * a, time),
    rho * sigma * eta * integral(a + b, time),
    eta * eta * integral(2 * b, time),
  ];
  // Node (i, j) is x = i·xi and y = i·yi + j·yj, so that a year's step is independent in i and j.
  const [xx, xy, yy] = covariance(1);
  const [xi, yi, yj] = [Math.sqrt(xx), xy / Math.sqrt(xx), Math.sqrt(yy - (xy * xy) / xx)].map((x) => x * spacing);
  const indexCovariance = (time: number): number[] => {
    const [cxx, cxy, cyy] = covariance(time);
    const lean = yi / xi;
    if (eta === 0) return [cxx / xi ** 2, 0, 1e-9];
    return [cxx / xi ** 2, (cxy - lean * cxx) / (xi * yj), (cyy - 2 * lean * cxy + lean * lean * cxx) / yj ** 2];
  };
  const [halfI, , halfJ] = indexCovariance(end).map((variance) => Math.floor(REACH * Math.sqrt(variance)));
  const [columns, rows] = [2 * halfI + 1, 2 * halfJ + 1];
  const onGrid = (value: (i: number, j: number) => number): Float64Array =>
    Float64Array.from({ length: columns * rows }, (_, node) =>
      value((node % columns) - halfI, Math.floor(node / columns) - halfJ),
    );
  const at = (grid: Float64Array, i: number, j: number): number =>
    grid[Math.min(Math.max(j + halfJ, 0), rows - 1) * columns + Math.min(Math.max(i + halfI, 0), columns - 1)];

  const half = Math.ceil(REACH / spacing);
  const taps = Array.from({ length: 2 * half + 1 }, (_, k) => Math.exp(-0.5 * ((k - half) * spacing) ** 2));
  const smoothed = (grid: Float64Array, di: number, dj: number): Float64Array =>
    onGrid((i, j) => {
      let sum = 0;
      for (let k = -half; k <= half; k++) sum += taps[k + half] * at(grid, i + k * di, j + k * dj);
      return (sum * spacing) / Math.sqrt(2 * Math.PI);
    });

  let values = onGrid(() => 0);
  for (let time = end - 1; time >= expiry; time--) {
    const means = eta === 0 ? smoothed(values, 1, 0) : smoothed(smoothed(values, 1, 0), 0, 1);
    const [cxx, cxy, cyy] = covariance(time);
    const flows = Array.from({ length: end - time + 1 }, (_, year) => {
      const [bx, by] = [a, b].map((rate) => integral(rate, end - time) - integral(rate, year));
      const amount = year === 0 ? 1 : -strike - Number(time + year === end);
      return {
        bx,
        by,
        size: amount * discount(time + year) * Math.exp(-(bx * bx * cxx + 2 * bx * by * cxy + by * by * cyy) / 2),
      };
    });
    values = onGrid((i, j) => {
      const [x, y] = [i * xi, i * yi + j * yj];
      const nextI = i * Math.exp(-a);
      const nextJ = eta === 0 ? 0 : (y * Math.exp(-b) - nextI * yi) / yj;
      const held = cubic((row) => cubic((column) => at(means, column, row), nextI), nextJ);
      const swap = flows.reduce((sum, { bx, by, size }) => sum + size * Math.exp(bx * x + by * y), 0);
      return Math.max(held, swap);
    });
  }

  const [ii, ij, jj] = indexCovariance(expiry);
  const density = onGrid((i, j) => Math.exp((-0.5 * (jj * i * i - 2 * ij * i * j + ii * j * j)) / (ii * jj - ij * ij)));
  return density.reduce((sum, weight, node) => sum + weight * values[node], 0) / density.reduce((sum, x) => sum + x);
}

function cubic(value: (node: number) => number, place: number): number {
  const node = Math.floor(place);
  const t = place - node;
  return (
    ((t * (t - 1)) / 6) * ((t + 1) * value(node + 2) - (t - 2) * value(node - 1)) +
    (((t + 1) * (t - 2)) / 2) * ((t - 1) * value(node) - t * value(node + 1))
  );
}
