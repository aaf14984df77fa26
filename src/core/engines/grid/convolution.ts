import type { GridAxis, GridFrame } from "./frame";
import type { NodeSpan } from "./stencil";

/** A step reaches this many of its standard deviations past where a bond's value lies. */
const REACH = 6;
/** The taps that are adjusted to give the normal distribution's moments. */
const CENTRAL = 3;
/** From this many nodes per standard deviation on, the sampled density has them by itself. */
const RESOLVED = 1.2;

// Used within one call only.
let taps = new Float64Array(64);
let padded = new Float64Array(512);

/**
 * Sets the weights, from the centre out, of a normal step of `deviation` nodes, and returns the last one's place. They
 * sample its density, and have its moments up to the seventh even if it is narrower than a cell.
 */
function setTaps(deviation: number, reach: number): number {
  const last = Math.max(Math.ceil(reach * deviation), CENTRAL);
  if (last >= taps.length) taps = new Float64Array(2 * last);
  const variance = deviation * deviation;
  const fall = Math.exp(-0.5 / variance);
  let second = variance;
  let fourth = 3 * variance * variance;
  let sixth = 5 * variance * fourth;
  let centre = 1;
  let tap = fall && 1 / (deviation * Math.sqrt(2 * Math.PI));
  for (let i = 1, ratio = fall; i <= last; i++, ratio *= fall * fall) {
    taps[i] = tap *= ratio;
    const square = i * i;
    centre -= 2 * tap;
    second -= 2 * tap * square;
    fourth -= 2 * tap * square * square;
    sixth -= 2 * tap * square * square * square;
  }
  taps[0] = centre;
  if (deviation >= RESOLVED) return last;
  const one = (sixth - 13 * fourth + 36 * second) / 48;
  const two = (10 * fourth - sixth - 9 * second) / 120;
  const three = (sixth - 5 * fourth + 4 * second) / 720;
  taps[0] -= 2 * (one + two + three);
  taps[1] += one;
  taps[2] += two;
  taps[3] += three;
  return last;
}

/**
 * Replaces each value in the `columns` and `rows` by its mean over the step that leads to the frame: one pass along each
 * axis. The other values are spoilt.
 */
export function convolve({ u, v }: GridFrame, values: Float64Array, columns: NodeSpan, rows: NodeSpan): void {
  if (u.step > 0) pass(values, u, columns, 1, { first: 0, end: v.count }, u.count);
  if (v.step > 0) pass(values, v, rows, u.count, columns, 1);
}

/** Past the ends of a line, its end values run on. */
function pass(
  values: Float64Array,
  { step, spacing, loading, count }: GridAxis,
  nodes: NodeSpan,
  stride: number,
  lines: NodeSpan,
  lineStride: number,
): void {
  const { end } = nodes;
  const last = setTaps(step / spacing, REACH + loading * step);
  if (count + 2 * last + 4 > padded.length) padded = new Float64Array(2 * (count + 2 * last));
  const line = padded;
  const weights = taps;
  for (let k = lines.first; k < lines.end; k++) {
    const first = k * lineStride;
    for (let i = 0; i < last; i++) line[i] = values[first];
    for (let i = 0; i < count; i++) line[last + i] = values[first + i * stride];
    for (let i = 0; i < last + 4; i++) line[last + count + i] = line[last + count - 1];
    // Four nodes at a time share their loads, and their sums do not wait for each other.
    for (let i = nodes.first; i < end; i += 4) {
      const at = last + i;
      let left1 = line[at];
      let left2 = line[at + 1];
      let left3 = line[at + 2];
      let right0 = left2;
      let right1 = left3;
      let right2 = line[at + 3];
      let sum0 = weights[0] * left1;
      let sum1 = weights[0] * left2;
      let sum2 = weights[0] * left3;
      let sum3 = weights[0] * right2;
      for (let tap = 1; tap <= last; tap++) {
        const weight = weights[tap];
        const left0 = line[at - tap];
        const right3 = line[at + 3 + tap];
        sum0 += weight * (left0 + right0);
        sum1 += weight * (left1 + right1);
        sum2 += weight * (left2 + right2);
        sum3 += weight * (left3 + right3);
        left3 = left2;
        left2 = left1;
        left1 = left0;
        right0 = right1;
        right1 = right2;
        right2 = right3;
      }
      const to = first + i * stride;
      values[to] = sum0;
      if (i + 1 < end) values[to + stride] = sum1;
      if (i + 2 < end) values[to + 2 * stride] = sum2;
      if (i + 3 < end) values[to + 3 * stride] = sum3;
    }
  }
}
