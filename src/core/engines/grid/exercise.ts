import type { Payoffs } from "../../products/stages";
import type { GridFrame } from "./frame";
import { BEHIND, cutWeights, lagrangeWeights, STENCIL, weighted } from "./stencil";

/** The smooth functions that a stage's value is pieced together from. */
const [FREE, FLOORED, CAPPED, EXERCISED] = [0, 1, 2, 3];
type Branches = readonly [Float64Array, ...(Float64Array | undefined)[]];

// Used within one call only.
let choices = new Uint8Array(512);
const weights = new Float64Array(STENCIL);
const gaps = new Float64Array(STENCIL);

function choose(free: number, floored: number, capped: number, exercised: number): number {
  if (exercised > Math.min(Math.max(free, floored), capped)) return EXERCISED;
  return capped < Math.max(free, floored) ? CAPPED : floored > free ? FLOORED : FREE;
}

/**
 * Sets `values` to the stage's value at each node, given the value `held` of the later stages, which it may change.
 *
 * The value has a kink where the branch changes, which would cost a plain sum over the nodes its accuracy. So the six
 * nodes around each kink are adjusted, until the sum against any smooth density is the integral, to the sixth order.
 */
export function applyStage(frame: GridFrame, held: Float64Array, payoffs: Payoffs, values: Float64Array): void {
  const { size, u, v } = frame;
  const { exercise, coupon, floor, cap } = payoffs;
  if (floor) for (let i = 0; i < size; i++) floor[i] += held[i];
  if (cap) for (let i = 0; i < size; i++) cap[i] += held[i];
  if (coupon) for (let i = 0; i < size; i++) held[i] += coupon[i];
  if (size > choices.length) choices = new Uint8Array(2 * size);
  const chosen = choices;
  const branches: Branches = [held, floor, cap, exercise];
  if (exercise && !floor && !cap)
    for (let i = 0; i < size; i++) {
      const isExercised = exercise[i] > held[i];
      chosen[i] = isExercised ? EXERCISED : FREE;
      values[i] = isExercised ? exercise[i] : held[i];
    }
  else
    for (let i = 0; i < size; i++) {
      chosen[i] = choose(held[i], floor?.[i] ?? -Infinity, cap?.[i] ?? Infinity, exercise?.[i] ?? -Infinity);
      values[i] = branches[chosen[i]]![i];
    }

  const columns = u.count;
  const edge = v.count > 1 ? BEHIND : 0;
  const ahead = STENCIL - BEHIND - 1;
  for (let j = edge; j < v.count - edge; j++)
    for (let i = BEHIND, node = j * columns + BEHIND; i < columns - BEHIND; i++, node++) {
      if (i + ahead < columns && chosen[node] !== chosen[node + 1])
        mendCell(branches, values, node, 1, edge && columns);
      if (j + ahead < v.count && chosen[node] !== chosen[node + columns]) mendCell(branches, values, node, columns, 1);
    }
}

/** Mends each kink between `node` and the next one along. `across` is the stride of the other axis, or 0. */
function mendCell(branches: Branches, values: Float64Array, node: number, along: number, across: number): void {
  const crossings: number[] = [];
  for (let p = 0; p < branches.length; p++)
    for (let q = p + 1; q < branches.length; q++) {
      const first = branches[p];
      const second = branches[q];
      if (!first || !second) continue;
      setGaps(first, second, node, along);
      const left = gaps[BEHIND];
      const right = gaps[BEHIND + 1];
      if (left * right <= 0 && left !== right) crossings.push(crossing());
    }
  if (crossings.length > 1) crossings.sort((first, second) => first - second);

  let branch = choices[node];
  for (let k = 0; k < crossings.length; k++) {
    const next =
      k + 1 < crossings.length
        ? choiceAt(branches, node, along, (crossings[k] + crossings[k + 1]) / 2)
        : choices[node + along];
    if (next === branch) continue;
    const from = branches[branch]!;
    const to = branches[next]!;
    setGaps(from, to, node, along);
    const share = across === 0 ? 1 : shareOfAxis(from, to, node, along, across, crossings[k]);
    cutWeights(crossings[k], weights);
    for (let i = 0; i < STENCIL; i++) values[node + (i - BEHIND) * along] += share * weights[i] * gaps[i];
    branch = next;
  }
}

function setGaps(from: Float64Array, to: Float64Array, node: number, along: number): void {
  for (let i = 0, at = node - BEHIND * along; i < STENCIL; i++, at += along) gaps[i] = to[at] - from[at];
}

/** Where the polynomial through the gaps is 0, by false position. The result is stationary in it. */
function crossing(): number {
  let low = 0;
  let high = 1;
  let atLow = gaps[BEHIND];
  let atHigh = gaps[BEHIND + 1];
  for (let step = 0; ; step++) {
    const t = low + ((high - low) * atLow) / (atLow - atHigh);
    if (step === 3) return t;
    lagrangeWeights(t, weights);
    const gap = weighted(weights, gaps, 0, 1);
    if (gap === 0 || atLow === 0 || atHigh === 0) return t;
    if (gap > 0 === atLow > 0) {
      low = t;
      atLow = gap;
    } else {
      high = t;
      atHigh = gap;
    }
  }
}

function choiceAt(branches: Branches, node: number, along: number, t: number): number {
  lagrangeWeights(t, weights);
  const [free, floored, capped, exercised] = branches.map(
    (branch) => branch && weighted(weights, branch, node - BEHIND * along, along),
  );
  return choose(free!, floored ?? -Infinity, capped ?? Infinity, exercised ?? -Infinity);
}

/** On a plane, lines along either axis can mend a kink. They share it by how squarely they cross it. */
function shareOfAxis(
  from: Float64Array,
  to: Float64Array,
  node: number,
  along: number,
  across: number,
  t: number,
): number {
  const slopeAt = (at: number): number =>
    (to[at + across] - from[at + across] - to[at - across] + from[at - across]) / 2;
  const sideways = (1 - t) * slopeAt(node) + t * slopeAt(node + along);
  const rise = gaps[BEHIND + 1] - gaps[BEHIND];
  return rise === 0 ? 0 : 1 / (1 + (sideways / rise) ** 2);
}
