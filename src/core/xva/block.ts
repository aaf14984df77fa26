import type { Paths } from "../models/rate-model";
import type { Task } from "../task";

/** Paths that are valued together. Their arrays stay in the processor's cache. */
export const BLOCK = 1024;

/** Something that happens between exposure dates, and that paths must remember: a fixing, an exercise, a margin call. */
export interface Stop {
  readonly time: number;
  /** Nothing later asks for its record. */
  readonly until: number;
  /** How many numbers it adds to what each path keeps. */
  readonly width: number;
  /** True if it values trades, and so needs the records of other stops. */
  readonly isValuation?: boolean;
  /** True if its record is one of the block's spares, which it gives back. */
  readonly usesSpares?: boolean;
  /** Does the work that all blocks share, and returns what makes each one's record, if it has one. */
  prepare(): (block: PathBlock) => Float64Array | Task<Float64Array> | undefined;
}

/** The same states as they are now, read on other curves or in another currency. */
export type PathView = (paths: Paths) => Paths;

/** The stop for a block that is seen through a view. */
export function stopThrough(view: PathView, stop: Stop): Stop {
  const { time, until, width } = stop;
  return {
    time,
    until,
    width,
    prepare() {
      const record = stop.prepare();
      return (block) => {
        const made = record(block.through(view));
        if (made instanceof Float64Array) block.keep(stop, made);
        return undefined;
      };
    },
  };
}

export class PathBlock {
  private readonly records: Map<Stop, Float64Array>;
  private readonly spares: Float64Array[];
  private readonly views = new Map<PathView, PathBlock>();
  private discounted: { time: number; readonly values: Float64Array } | undefined;
  /** The block that this is a view of, or else itself. */
  readonly whole: PathBlock;
  readonly size: number;

  /**
   * @param index Among all the blocks of the simulation. It picks the random numbers.
   * @param offset The place of its first path among those that move with it.
   */
  constructor(
    public paths: Paths,
    readonly index: number,
    readonly offset: number,
    whole?: PathBlock,
  ) {
    this.size = paths.size;
    this.whole = whole ?? this;
    this.records = whole?.records ?? new Map<Stop, Float64Array>();
    this.spares = whole?.spares ?? [];
  }

  /** Always the same block for one view. It shares this one's records, and holds until the paths move. */
  through(view: PathView): PathBlock {
    const paths = view(this.paths);
    if (!this.views.has(view)) this.views.set(view, new PathBlock(paths, this.index, this.offset, this));
    return Object.assign(this.views.get(view)!, { paths });
  }

  /** The paths' discount factors as they are now. They are worked out once, and must not be changed. */
  discounts(): Float64Array {
    const known = (this.discounted ??= { time: NaN, values: new Float64Array(this.size) });
    if (known.time !== this.paths.time) this.paths.discounts(known.values);
    known.time = this.paths.time;
    return known.values;
  }

  /** An array for a record, with anything in it. New ones would set off the garbage collector all the time. */
  spare(): Float64Array {
    return this.spares.pop() ?? new Float64Array(this.size);
  }

  keep(stop: Stop, record: Float64Array): void {
    this.records.set(stop, record);
  }

  recall(stop: Stop): Float64Array {
    return this.records.get(stop)!;
  }

  forgetBefore(time: number): void {
    for (const [stop, record] of this.records) {
      if (stop.until >= time) continue;
      this.records.delete(stop);
      if (stop.usesSpares) this.spares.push(record);
    }
  }

  /** This block's part of an array with a place for every path that moves with it. */
  partOf(values: Float64Array): Float64Array {
    return values.subarray(this.offset, this.offset + this.size);
  }
}

/** A block's worth of room, for each of `count` arrays. */
export function scratch(count: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(BLOCK));
}

/** An amount of 1 on every path. */
export const ONES = new Float64Array(BLOCK).fill(1);
