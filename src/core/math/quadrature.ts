export interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

const legendreRules = new Map<number, Rule>();

/** The Gauss-Legendre rule of `size` rising points on [0, 1]. */
export function gaussLegendre(size: number): Rule {
  let rule = legendreRules.get(size);
  if (rule) return rule;
  rule = { nodes: new Float64Array(size), weights: new Float64Array(size) };
  for (let i = 0; i < size; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (size + 0.5));
    for (let step = 0; step < 6; step++) {
      const { value, slope } = legendre(size, x);
      x -= value / slope;
    }
    rule.nodes[i] = (1 + x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * legendre(size, x).slope ** 2);
  }
  legendreRules.set(size, rule);
  return rule;
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let [before, value] = [1, x];
  for (let k = 2; k <= degree; k++) [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
  return { value, slope: (degree * (x * value - before)) / (x * x - 1) };
}
