import type { CashFlows } from "../../products/flows";
import type { GaussianModel } from "../../models/gaussian/model";
import { dot, type Frame, TODAY } from "./frame";
import type { States } from "../../products/stages";

/** Arrays of this length serve nearly every line of nodes. They are kept from one pricing for the next. */
const SHORT = 512;
const spare: Float64Array[] = [];

/** The nodes of one frame after another. The arrays that it hands out are used again at the next. */
export class GridStates implements States {
  time = 0;
  size = 1;
  private frame = TODAY;
  private readonly buffers: Float64Array[] = [];
  private used = 0;
  private row: Float64Array | undefined;
  private readonly borrowed: Float64Array[] = [];

  /** @param capacity The size of the largest frame. Every array is at least that long. */
  constructor(
    private readonly model: GaussianModel,
    private readonly capacity: number,
  ) {}

  moveTo(frame: Frame): void {
    this.frame = frame;
    this.time = frame.time;
    this.size = frame.size;
    this.used = 0;
  }

  /** An array that stays the caller's until `release`. It holds leftovers. */
  borrow(): Float64Array {
    if (this.capacity > SHORT) return new Float64Array(this.capacity);
    const array = spare.pop() ?? new Float64Array(SHORT);
    this.borrowed.push(array);
    return array;
  }

  /** Gives up every array that was handed out. */
  release(): void {
    spare.push(...this.borrowed.splice(0));
  }

  /** A bond is worth its forward price times exp(−loading·u − loading²/2), and the same in v. */
  worth({ times, amounts }: CashFlows, into: Float64Array = this.buffer()): Float64Array {
    const { model, time } = this;
    const { u, v } = this.frame;
    const { discount } = model.curves;
    const columns = u.count;
    const logDiscount = discount.logDiscount(time);
    into.fill(0, 0, this.size);
    for (let flow = 0; flow < times.length; flow++) {
      const load = model.loadings(time, times[flow]);
      const onU = dot(load, u.direction);
      const onV = dot(load, v.direction);
      const corner = onU * (u.half * u.spacing - onU / 2) + onV * (v.half * v.spacing - onV / 2);
      let value = amounts[flow] * Math.exp(discount.logDiscount(times[flow]) - logDiscount + corner);
      const ratio = Math.exp(-onU * u.spacing);
      if (v.count === 1) {
        // Two nodes at a time, so that no product waits for the last. The count is odd.
        const square = ratio * ratio;
        for (let i = 1, next = value * ratio; i < columns; i += 2, value *= square, next *= square) {
          into[i - 1] += value;
          into[i] += next;
        }
        into[columns - 1] += value;
        continue;
      }
      const row = (this.row ??= this.borrow());
      for (let i = 0; i < columns; i++, value *= ratio) row[i] = value;
      const rowRatio = Math.exp(-onV * v.spacing);
      for (let j = 0, node = 0, scale = 1; j < v.count; j++, scale *= rowRatio)
        for (let i = 0; i < columns; i++) into[node++] += scale * row[i];
    }
    return into;
  }

  private buffer(): Float64Array {
    if (this.used === this.buffers.length) this.buffers.push(this.borrow());
    return this.buffers[this.used++];
  }
}
