import type { CashFlows } from "../../flows";
import type { States } from "../../model";
import type { GaussianModel } from "../model";
import { dot, type Frame, TODAY } from "./frame";

/** The nodes of one frame after another. The arrays that it hands out are used again at the next. */
export class GridStates implements States {
  time = 0;
  size = 1;
  private frame = TODAY;
  private readonly buffers: Float64Array[] = [];
  private used = 0;
  private row: Float64Array | undefined;

  /** @param capacity The size of the largest frame. Every array is that long. */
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
        for (let i = 0; i < columns; i++, value *= ratio) into[i] += value;
        continue;
      }
      const row = (this.row ??= new Float64Array(this.capacity));
      for (let i = 0; i < columns; i++, value *= ratio) row[i] = value;
      const rowRatio = Math.exp(-onV * v.spacing);
      for (let j = 0, node = 0, scale = 1; j < v.count; j++, scale *= rowRatio)
        for (let i = 0; i < columns; i++) into[node++] += scale * row[i];
    }
    return into;
  }

  private buffer(): Float64Array {
    if (this.used === this.buffers.length) this.buffers.push(new Float64Array(this.capacity));
    return this.buffers[this.used++];
  }
}
