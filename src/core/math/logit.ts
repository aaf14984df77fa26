/** ln(x/(bound − x)), for x between 0 and the bound. */
export function logit(x: number, bound = 1): number {
  return Math.log(x / (bound - x));
}

/** The inverse of `logit`. Its slope is x·(bound − x)/bound. */
export function logistic(y: number, bound = 1): number {
  return bound / (1 + Math.exp(-y));
}
